"""Timings inside one process: the search beside the baseline, and a datasheet's rendering."""

import statistics
from collections.abc import Callable, Iterable
from time import perf_counter
from typing import Any

from benchmarks.baseline import Baseline, answers_of, same_answers
from benchmarks.duties import random_duties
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
    theirs, expected = timed(baseline.search, requests)
    same = sum(map(same_answers, expected, (answers_of(answer.picks) for answer in found)))
    driven = [request.model_copy(update={"control": "speed"}) for request in requests]
    return {
        "Search and ranking, ms": f"{ours * 1000:.1f}",
        "SciPy baseline, ms": f"{theirs * 1000:.0f}",
        "Times faster": f"{theirs / ours:.0f}",
        "Duties with the same ten answers": f"{same} of {DUTIES}",
        "Search with speed control, ms": f"{timed(shortlist, driven)[0] * 1000:.0f}",
        "Datasheet rendered, s": f"{timed(render_pdf, [snapshot] * 9)[0]:.2f}",
    }
