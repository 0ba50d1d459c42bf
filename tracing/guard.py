"""Read an untrusted file in a child process, which is ended if it takes too much."""

import base64
import json
import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

import psutil

from hydraulics.findings import Finding
from tracing.doubts import Refused
from tracing.limits import Limits, is_chart_file
from tracing.results import Page, from_json
from tracing.scratch import scratch_folder

SCRATCH_PREFIX = "recalque-tracing-"
_WATCH_SECONDS = 0.05
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def count_pages(content: bytes, limits: Limits | None = None) -> int:
    limits = limits or Limits()
    with _stored(content, limits) as path, _Child(path, limits, ocr=False) as child:
        return child.open()


def read_pages(
    content: bytes,
    pages: Iterable[int] | None = None,
    limits: Limits | None = None,
    ocr: bool = True,
) -> Iterator[Page]:
    """Each page, or each of `pages` (counted from 1), in order and as soon as it is read."""
    limits = limits or Limits()
    with _stored(content, limits) as path:
        waiting: list[int] | None = None
        surveying = True
        while waiting is None or waiting:
            with _Child(path, limits, ocr) as child:
                count = child.open()
                if waiting is None:
                    waiting = _chosen(pages, count, limits)
                if surveying and not (surveying := child.survey()):
                    continue
                while waiting:
                    number = waiting.pop(0)
                    try:
                        answer = child.ask(number, limits.page_seconds)
                    except _Lost as lost:
                        yield Page(number, notes=[lost.args[0]])
                        break
                    yield from_json(answer["page"], base64.b64decode(answer["picture"]))


def _chosen(pages: Iterable[int] | None, count: int, limits: Limits) -> list[int]:
    chosen = set()
    for number in range(1, count + 1) if pages is None else pages:
        if not 1 <= number <= count:
            raise Refused(Finding("no_such_page", {"page": number, "pages": count}))
        chosen.add(number)
    if len(chosen) > limits.pages:
        raise Refused(Finding("too_many_pages", {"pages": len(chosen), "limit": limits.pages}))
    return sorted(chosen)


@contextmanager
def _stored(content: bytes, limits: Limits) -> Iterator[Path]:
    if len(content) > limits.megabytes * 2**20:
        raise Refused(Finding("file_too_large", {"megabytes": limits.megabytes}))
    if not is_chart_file(content):
        raise Refused(Finding("not_a_chart_file"))
    with scratch_folder(SCRATCH_PREFIX) as folder:
        path = Path(folder, "upload")
        path.write_bytes(content)
        yield path


class _Lost(Exception):
    """The child died or had to be ended. The argument is the page's note."""


class _Child:
    """`tracing.child`, which answers each page number with a line of JSON."""

    def __init__(self, path: Path, limits: Limits, ocr: bool) -> None:
        self.limits = limits
        search_path = os.pathsep.join([str(Path(__file__).parents[1]), *filter(None, sys.path)])
        request = json.dumps({"path": str(path), "limits": asdict(limits), "ocr": ocr})
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "tracing.child", request],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": search_path},
        )
        self.answers: queue.Queue[bytes] = queue.Queue()
        self.listener = threading.Thread(target=self._listen, daemon=True)
        self.listener.start()

    def __enter__(self) -> "_Child":
        return self

    def __exit__(self, *_: object) -> None:
        for process in self._processes():
            with suppress(psutil.Error):
                process.kill()
        self.listener.join()
        with suppress(OSError):
            self.process.__exit__(None, None, None)

    def open(self) -> int:
        """The number of pages."""
        try:
            # Starting Python on a busy machine is not the file's fault.
            answer = self._answer(max(self.limits.page_seconds, 60))
        except _Lost:
            raise Refused(Finding("file_damaged")) from None
        if "refused" in answer:
            raise Refused(Finding(**answer["refused"]))
        return answer["pages"]

    def survey(self) -> bool:
        """Whether the child lived through every page's text. If not, pages are read without it."""
        try:
            self.ask(0, min(self.limits.page_seconds, 30))
        except _Lost:
            return False
        return True

    def ask(self, number: int, seconds: float) -> dict[str, Any]:
        assert self.process.stdin
        with suppress(OSError):
            self.process.stdin.write(b"%d\n" % number)
            self.process.stdin.flush()
        return self._answer(seconds)

    def _listen(self) -> None:
        for line in self.process.stdout or ():
            self.answers.put(line)
        self.answers.put(b"")

    def _answer(self, seconds: float) -> dict[str, Any]:
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            try:
                return json.loads(self.answers.get(timeout=_WATCH_SECONDS))
            except ValueError:
                raise _Lost(Finding("page_damaged")) from None
            except queue.Empty:
                if self._megabytes() > (most := self.limits.memory_megabytes):
                    raise _Lost(Finding("page_too_large", {"megabytes": most})) from None
        raise _Lost(Finding("page_too_slow", {"seconds": seconds}))

    def _processes(self) -> list[psutil.Process]:
        """On Windows, a virtual environment's Python is a launcher with the real one under it."""
        with suppress(psutil.Error):
            child = psutil.Process(self.process.pid)
            return [*(child.children() if psutil.WINDOWS else ()), child]
        return []

    def _megabytes(self) -> float:
        with suppress(psutil.Error):
            return sum(process.memory_info().rss for process in self._processes()) / 2**20
        return 0
