"""The process that `tracing.guard` starts: page numbers in, a line of JSON for each out.

Page 0 asks for a survey of the whole file's text.
"""

import base64
import json
import os
import queue
import sys
import threading
import traceback
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from hydraulics.findings import Finding
from tracing.documents import Document
from tracing.doubts import Refused
from tracing.limits import Limits
from tracing.results import Page, to_json


def main(path: str, limits: Limits, ocr: bool) -> None:
    # Whatever a library prints must not mix with the answers.
    answers = os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(2, 1)
    # On Windows, loading a library hangs while a thread reads standard input itself.
    requests = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    _cap_memory(limits)
    numbers: queue.Queue[int] = queue.Queue()
    threading.Thread(target=_listen, args=(requests, numbers), daemon=True).start()

    def answer(**message: object) -> None:
        print(json.dumps(message), file=answers, flush=True)

    try:
        document = Document(Path(path).read_bytes(), limits, ocr)
    except Refused as refused:
        return answer(refused=asdict(refused.finding))
    answer(pages=document.count)
    while True:
        if not (number := numbers.get()):
            document.survey()
            answer()
            continue
        page = _read(document, number, limits)
        answer(page=to_json(page), picture=base64.b64encode(page.picture).decode())


def _read(document: Document, number: int, limits: Limits) -> Page:
    """A page that fails keeps its picture, on which a person can still trace it."""
    page = Page(number)
    try:
        document.read_into(page)
    except MemoryError:
        note = Finding("page_too_large", {"megabytes": limits.memory_megabytes})
    except Exception:
        traceback.print_exc()
        note = Finding("page_damaged")
    else:
        return page
    page.charts, page.tables, page.notes = [], [], [note]
    return page


def _listen(pipe: int, numbers: queue.Queue[int]) -> None:
    """The pipe closes if the parent dies, and then this process must not work on."""
    while line := os.read(pipe, 64):
        numbers.put(int(line))
    os._exit(0)


def _cap_memory(limits: Limits) -> None:
    """The parent watches the memory in use; this stops one huge request between its looks."""
    if sys.platform != "win32":
        import resource

        most = (1024 + 2 * limits.memory_megabytes) * 2**20
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (most, most))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


if __name__ == "__main__":
    request = json.loads(sys.argv[1])
    main(request["path"], Limits(**request["limits"]), request["ocr"])
