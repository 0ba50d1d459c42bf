"""Timings inside one process: the search beside the baseline, and a datasheet's rendering."""

import statistics
from collections.abc import Callable, Iterable
from time import perf_counter
from typing import Any

from benchmarks.baseline import Baseline, answers_of, same_answers
from benchmarks.duties import KINDS, random_duties
from catalog.index import current_index
from catalog.motors import motor_range
from catalog.records import FamilyRecord
from reports.render import render_pdf
from selection.schema.request import SelectionRequest
from selection.search import search, shortlist

DUTIES = 40


def timed(action: Callable[[Any], Any], inputs: Iterable[Any]) -> tuple[float, list[Any]]:
    """The median of the seconds that each input takes, and the results."""
    seconds, results = [], []
    for each in inputs:
        start = perf_counter()
        results.append(action(each))
        seconds.append(perf_counter() - start)
    return statistics.median(seconds), results


def measure_search(families: list[FamilyRecord]) -> dict[str, str]:
    requests = [SelectionRequest.parse(duty) for duty in random_duties(DUTIES)]
    baseline = Baseline(families, current_index(), motor_range())
    snapshot = search(requests[0])
    render_pdf(snapshot)

    ours, found = timed(shortlist, requests * 5)
    theirs, expected = timed(baseline.search, requests[: 10 if len(families) > 10_000 else None])
    same = sum(map(same_answers, expected, (answers_of(answer.picks) for answer in found)))
    return {
        "Search and ranking, ms": f"{ours * 1000:.1f}",
        "SciPy baseline, ms": f"{theirs * 1000:.0f}",
        "Times faster": f"{theirs / ours:.0f}",
        "Duties with the same ten answers": f"{same} of {len(expected)}",
        "Datasheet rendered, s": f"{timed(render_pdf, [snapshot] * 9)[0]:.2f}",
    }


def measure_kinds() -> dict[str, str]:
    """Each duty is searched every way in turn, so that the ratios meet the same machine."""
    kinds = {"": {}} | KINDS
    rounds = [
        [timed(shortlist, [SelectionRequest.parse(duty | kind)])[0] for kind in kinds.values()]
        for duty in random_duties(DUTIES) * 3
    ]
    plain, *others = (statistics.median(each) for each in zip(*rounds, strict=True))
    return {"Search and ranking, ms": f"{plain * 1000:.1f}"} | {
        f"A search {name}, times as long": f"{seconds / plain:.1f}"
        for name, seconds in zip(KINDS, others, strict=True)
    }
