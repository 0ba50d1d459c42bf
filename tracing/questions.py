"""What to ask a person: wherever the next best reading is close, and would change a figure."""

import numpy as np

from tracing import parameters as p
from tracing.candidates import lines as shapes
from tracing.candidates.chart import Candidates
from tracing.candidates.labels import Name
from tracing.candidates.plots import Plot
from tracing.doubts import add_doubt
from tracing.evidence import Evidence, Reading
from tracing.extract.marks import Stroke, holds
from tracing.results import Curve
from tracing.solve import BARRED, Solution, assign

# Of a followed line's length: with more of it unseen, it may have joined two lines.
_MOST_BRIDGED = 0.45
_SHORT = 0.55


def doubt_axes(plot: Plot, curves: list[Curve], solution: Solution) -> None:
    doubts = list(plot.doubts)
    for measure in (plot.across, plot.up):
        axis = solution.chosen[measure].axis
        if measure.doubt and min(solution.margins[measure].values(), default=0) < p.SURE_UNIT:
            params = dict(measure.doubt.params)
            if params.get("other_unit") == axis.unit:
                params["other_unit"] = params["unit"]
            add_doubt(doubts, measure.doubt.code, **params | {"unit": axis.unit})
    for curve in curves:
        curve.doubts += doubts


def doubt_line(
    curve: Curve, line: Stroke, plot: Plot, reading: Reading, solution: Solution
) -> None:
    if any(home and margin < p.SURE_QUANTITY for home, margin in solution.margins[line].items()):
        add_doubt(curve.doubts, "quantity_unsure")
    is_tangled = line.traced and any(
        other is not line and shapes.touch(line, other) for other in reading.lines[plot]
    )
    if line.traced and plot.quantity == "head" and _stops_short(line, reading.heads):
        add_doubt(curve.doubts, "line_unsure")
    if line.kinked or line.bridged > _MOST_BRIDGED or is_tangled:
        add_doubt(curve.doubts, "line_unsure")
    if plot.quantity == "head" and shapes.wavers(line, plot):
        add_doubt(curve.doubts, "odd_shape")


def _stops_short(line: Stroke, heads: list[Stroke]) -> bool:
    """A head curve seldom ends much sooner than the one under it, unless it was lost there."""
    under = heads[heads.index(line) + 1 :][:1] or heads[-2:-1]
    return any(shapes.width_of(line) < _SHORT * shapes.width_of(other) for other in under)


def doubt_head_labels(heads: list[Curve], reading: Reading, found: Candidates) -> None:
    naming = reading.naming
    for row, curve in enumerate(heads):
        if (name := naming.names.get(row)) is None:
            if len(heads) > 1 or _is_one_of_several(found):
                add_doubt(curve.doubts, "no_label")
            continue
        margin, other = naming.runner_up(row)
        is_mere_key = name.kind == "letter" or (name.kind == "count" and not curve.label.stages)
        if contradiction := _contradiction(row, reading, found):
            margin, other = 0, contradiction
        is_read = name.speaks_for_itself if len(heads) > 1 else name.is_legible
        is_read = is_read or naming.is_in_proportion(row)
        if margin < p.SURE_LABEL or is_mere_key or not is_read:
            rival = {"other": other.label.text} if other else {}
            add_doubt(curve.doubts, "label_unsure", label=curve.label.text, **rival)


def _is_one_of_several(found: Candidates) -> bool:
    """Whether the plot names several pumps, so that its only curve need not be the family's."""
    box = found.plots[0].box
    return any(
        sum(name.cost < 1 and any(holds(box, t.x, t.y) for t in name.texts) for name in series) > 1
        for series in found.series
    )


def _contradiction(head: int, reading: Reading, found: Candidates) -> Name | None:
    """Where a name was read only once, another that stands by the same pump's other curves."""
    naming = reading.naming
    own = naming.names[head]
    if naming.series is None or len(own.texts) > 1 or own.texts[0].score is None:
        return None
    spare = [
        name
        for name in naming.series.names
        if name not in naming.names.values() and name.is_legible and name.cost <= own.cost
    ]
    return next(
        (
            name
            for plot, owners in reading.owners.items()
            for row in owners
            if owners[row] == head
            for name in spare
            for text in name.texts
            if found.pointing[plot].distance(text, reading.lines[plot][row]) < 1.5
        ),
        None,
    )


def doubt_owners(
    plot: Plot, curves: list[Curve], heads: list[Curve], reading: Reading, evidence: Evidence
) -> None:
    costs, owners, alone = reading.costs[plot], reading.owners[plot], evidence.alone(plot, reading)
    rows = [evidence.rows(line, plot, reading) for line in reading.lines[plot]]

    def total(pairs: dict[int, int]) -> float:
        return sum(costs[pair] - alone for pair in pairs.items())

    for row, curve in enumerate(curves):
        if row not in owners or not curve.label.text:
            if len(curves) > 1:
                add_doubt(curve.doubts, "no_label")
            elif stranger := _stranger(plot, reading, evidence.found):
                add_doubt(curve.doubts, "label_unsure", label=stranger.label.text)
            continue
        barred = costs.copy()
        barred[row, owners[row]] = BARRED
        second = assign(barred, alone)
        instead = next((other for other in second if second[other] == owners[row]), None)
        is_same = instead is not None and _are_alike(rows[row], rows[instead])
        if total(second) - total(owners) < p.SURE_LABEL and not is_same:
            rival = {"other": heads[second[row]].label.text} if row in second else {}
            add_doubt(curve.doubts, "label_unsure", label=curve.label.text, **rival)


def _stranger(plot: Plot, reading: Reading, found: Candidates) -> Name | None:
    """A diameter by a plot's only line, which no head curve has."""
    if reading.naming.series is None or reading.naming.kind != "diameter":
        return None
    (line,) = reading.lines[plot]
    return next(
        (
            name
            for name in reading.naming.series.names
            for text in name.texts
            if name.cost <= 0 and text in found.texts_by[plot]
            if found.pointing[plot].distance(text, line) < p.LABEL_REACH / 2
        ),
        None,
    )


def _are_alike(one: np.ndarray, other: np.ndarray) -> bool:
    apart = np.abs(np.interp(one[:, 0], *other.T) - one[:, 1]).max()
    return bool(apart < p.SAME_FIGURE * one[:, 1].max())
