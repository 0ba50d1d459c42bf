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
from itertools import product
from pathlib import Path
from time import perf_counter

from benchmarks.duties import KINDS, random_duties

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
            **{
                f"A search of {size:,} families {kind}".strip() + ", ms": seconds
                for kind, seconds in _searches(trees, size).items()
            },
            "`recalque select` from a cold start, ms": _cold_starts(trees, Path(name)),
        }
    return [
        [name, f"{then * 1000:.1f}", f"{now * 1000:.1f}", f"{now / then:.2f}"]
        for name, (then, now) in timings.items()
    ]


def _searches(trees: list[Path], size: int) -> dict[str, list[float]]:
    kinds = {"": {}} | KINDS
    seconds = defaultdict(list)
    with ExitStack() as stack:
        command, pipe = [sys.executable, "-c", _SEARCHER, str(size)], subprocess.PIPE
        searchers = [
            stack.enter_context(
                subprocess.Popen(command, cwd=tree, stdin=pipe, stdout=pipe, text=True)
            )
            for tree in trees
        ]
        for duty, (kind, changes) in product(random_duties(40) * 4, kinds.items()):
            for searcher in searchers:
                assert searcher.stdin
                assert searcher.stdout
                print(json.dumps(duty | changes), file=searcher.stdin, flush=True)
                seconds[kind, searcher].append(float(searcher.stdout.readline()))
    return {kind: [statistics.median(seconds[kind, each]) for each in searchers] for kind in kinds}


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
