"""This version beside an earlier one, turn and turn about, so that both meet the same machine."""

import io
import json
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path
from time import perf_counter

from benchmarks.duties import random_duties

ROOT = Path(__file__).resolve().parents[1]
# It answers each duty with the seconds taken, using only names that every release has.
_SEARCHER = """
import json, sys, time
from benchmarks.common import start_django
start_django(scratch=True)
from catalog.demo import generate_families
from catalog.store import save_families
from selection.schema.request import SelectionRequest
from selection.search import shortlist
save_families(generate_families(int(sys.argv[1])))
for line in sys.stdin:
    request, start = SelectionRequest.parse(json.loads(line)), time.perf_counter()
    shortlist(request)
    print(time.perf_counter() - start, flush=True)
"""


def compare_with(revision: str, size: int) -> list[list[str]]:
    """Rows of a name, the revision's figure, today's, and their ratio."""
    with tempfile.TemporaryDirectory() as name:
        archive = subprocess.check_output(["git", "archive", revision], cwd=ROOT)
        earlier = Path(name, "earlier")
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(earlier, filter="data")
        trees = [earlier, ROOT]
        timings = {
            f"Search and ranking of {size:,} families, ms": _searches(trees, size),
            "`recalque select` from a cold start, ms": _cold_starts(trees, Path(name)),
        }
    return [
        [name, f"{then * 1000:.1f}", f"{now * 1000:.1f}", f"{now / then:.2f}"]
        for name, (then, now) in timings.items()
    ]


def _searches(trees: list[Path], size: int) -> list[float]:
    seconds = defaultdict(list)
    with ExitStack() as stack:
        command, pipe = [sys.executable, "-c", _SEARCHER, str(size)], subprocess.PIPE
        searchers = [
            stack.enter_context(
                subprocess.Popen(command, cwd=tree, stdin=pipe, stdout=pipe, text=True)
            )
            for tree in trees
        ]
        for duty in random_duties(40) * 10:
            for searcher in searchers:
                assert searcher.stdin
                assert searcher.stdout
                print(json.dumps(duty), file=searcher.stdin, flush=True)
                seconds[searcher].append(float(searcher.stdout.readline()))
    return [statistics.median(each) for each in seconds.values()]


def _cold_starts(trees: list[Path], folder: Path) -> list[float]:
    def run(number: int, *arguments: str) -> float:
        own = {"RECALQUE_DATA_DIR": str(folder / f"data-{number}"), "PYTHONDONTWRITEBYTECODE": ""}
        environment = os.environ | own
        del environment["DJANGO_SETTINGS_MODULE"]
        command, start = [sys.executable, "manage.py", *arguments], perf_counter()
        subprocess.run(command, cwd=trees[number], env=environment, check=True, capture_output=True)
        return perf_counter() - start

    numbers = range(len(trees))
    for number in numbers:
        run(number, "load_demo")
    rounds = [[run(n, "select", "--flow=50", "--head=58") for n in numbers] for _ in range(9)]
    return [statistics.median(each) for each in zip(*rounds, strict=True)]
