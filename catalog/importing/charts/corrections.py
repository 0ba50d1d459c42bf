"""What a reviewer can do to a page. Each correction settles the doubts that it answers.

A curve that is corrected is no longer one that was accepted, so the audit looks at it again.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from copy import deepcopy
from dataclasses import replace

import numpy as np
import scipy
from django.utils.translation import gettext as _

import tracing
from catalog.importing.charts.pages import ACCEPTED, DROPPED, ReviewedPage, curve_id, table_id
from hydraulics.findings import Finding
from tracing import Axis, Chart, Curve, Label, Panel
from tracing.labels import identity
from tracing.results import Point

MAX_CHARTS, MAX_PANELS, MAX_CURVES = 24, 8, 200
_POINTS = 40
_OF_LABEL = ("no_label", "label_unsure", "several_pumps", "out_of_order", "stages_unsure")
_OF_LINE = ("line_unsure", "odd_shape", "power_disagrees")
_OF_AXIS = ("axis_unsure", "unit_guessed", "scales_disagree")


class CorrectionError(ValueError):
    """Worded for the reviewer. The page is as it was."""


def _gone() -> CorrectionError:
    return CorrectionError(_("That is no longer on this page. Reload it."))


def chart_at(reviewed: ReviewedPage, chart: int) -> Chart:
    if not 0 <= chart < len(reviewed.page.charts):
        raise _gone()
    return reviewed.page.charts[chart]


def panel_at(reviewed: ReviewedPage, chart: int, panel: int) -> Panel:
    panels = chart_at(reviewed, chart).panels
    if not 0 <= panel < len(panels):
        raise _gone()
    return panels[panel]


def curve_at(reviewed: ReviewedPage, id: str) -> tuple[Chart, Panel, Curve]:
    for other, chart, panel, curve in reviewed.curves():
        if other == id:
            return chart, panel, curve
    raise _gone()


def _settle(reviewed: ReviewedPage, curves: Iterable[Curve], codes: Sequence[str]) -> None:
    ids = {id(curve): name for name, _chart, _panel, curve in reviewed.curves()}
    for curve in curves:
        curve.doubts = [doubt for doubt in curve.doubts if doubt.code not in codes]
        if reviewed.decisions.get(ids[id(curve)]) == ACCEPTED:
            del reviewed.decisions[ids[id(curve)]]


def decide(reviewed: ReviewedPage, ids: Iterable[str], decision: str) -> None:
    """Accept, drop or, with no decision, bring back."""
    doubts = {id: curve.doubts for id, _chart, _panel, curve in reviewed.curves()}
    doubts |= {table_id(index): table.doubts for index, table in enumerate(reviewed.page.tables)}
    for id in ids:
        if id not in doubts:
            raise _gone()
        reviewed.decisions.pop(id, None)
        if decision:
            reviewed.decisions[id] = decision
        if decision == ACCEPTED:
            doubts[id].clear()


def describe_chart(reviewed: ReviewedPage, index: int, family: str, speed: float | None) -> None:
    chart = chart_at(reviewed, index)
    curves = [curve for panel in chart.panels for curve in panel.curves]
    for label in (curve.label for curve in curves):
        if label.model and label.model == tracing.read_label(label.text, chart.family).model:
            label.model = tracing.read_label(label.text, family).model
    if speed != chart.speed_rpm and chart.speed_rpm:
        _settle(reviewed, curves, ())
    chart.family_is_guess &= family == chart.family
    chart.family, chart.speed_rpm = family, speed


def label_head(reviewed: ReviewedPage, id: str, text: str, stages: int | None) -> None:
    chart, _panel, curve = curve_at(reviewed, id)
    new = _relabelled(curve.label, text, chart)
    if stages != curve.label.stages or not new.stages:
        new.stages = stages
    new.stages_inferred = False
    _relabel(reviewed, chart, [(curve, new)])


def label_heads(reviewed: ReviewedPage, ids: list[str], texts: list[str]) -> None:
    """All of a chart's head curves at once. One whose text is a dash is dropped."""
    texts = [text.strip() for text in texts]
    if len(texts) != len(ids) or not all(texts):
        raise CorrectionError(_("Give {count} labels, one for each curve.").format(count=len(ids)))
    kept = [(id, text) for id, text in zip(ids, texts, strict=True) if text not in ("-", "–")]
    chart, changes = curve_at(reviewed, ids[0])[0], []
    for id, text in kept:
        curve = curve_at(reviewed, id)[2]
        changes.append((curve, _relabelled(curve.label, text, chart)))
    if len({identity(label) for _curve, label in changes}) < len(changes):
        raise CorrectionError(_("Two curves cannot have the same label."))
    decide(reviewed, set(ids) - dict(kept).keys(), DROPPED)
    _relabel(reviewed, chart, changes)
    # A pump's other curves that were in doubt only because its label was.
    for curve in (curve for panel in chart.panels[1:] for curve in panel.curves):
        curve.doubts = [doubt for doubt in curve.doubts if not doubt.params.get("as_head")]


def _relabelled(old: Label, text: str, chart: Chart) -> Label:
    if text == old.text:
        return replace(old)
    new = tracing.read_label(text, chart.family)
    if not new.stages and old.diameter_mm and new.diameter_mm:
        new.stages, new.stages_inferred = old.stages, old.stages_inferred
    return new


def _relabel(reviewed: ReviewedPage, chart: Chart, changes: list[tuple[Curve, Label]]) -> None:
    """A pump's other curves follow its head curve, unless they are labelled in their own right."""
    before = Counter(c.label.text for c in chart.panels[0].curves if c.quantity == "head")
    moves = {c.label.text: new for c, new in changes if c.label.text and before[c.label.text] == 1}
    for curve, new in changes:
        curve.label = new
        _settle(reviewed, [curve], _OF_LABEL)
    heads = {identity(c.label): c.label for c in chart.panels[0].curves if c.quantity == "head"}
    for panel in chart.panels[1:]:
        own = {identity(curve.label) for curve in panel.curves if curve.is_labelled}
        for curve in panel.curves:
            old, moved = curve.label, moves.get(curve.label.text)
            if curve.is_labelled and identity(old) in heads:
                curve.label = replace(heads[identity(old)])
            elif moved and not (identity(moved) in own and moved.text != old.text):
                curve.label = replace(moved)
                if curve.is_labelled and identity(moved)[:2] != identity(old)[:2]:
                    curve.doubts.append(Finding("label_unsure", {"label": moved.text}))
            if identity(curve.label) != identity(old):
                _settle(reviewed, [curve], ())


def set_owner(reviewed: ReviewedPage, id: str, owner: str) -> None:
    """Say whose a curve is, even if that is what was read."""
    curve = curve_at(reviewed, id)[2]
    label_other(reviewed, id, owner, curve.per_stage, curve.includes_motor)
    _settle(reviewed, [curve], _OF_LABEL)
    if not (owner or curve.doubts):
        reviewed.decisions[id] = ACCEPTED


def accept_doubt(reviewed: ReviewedPage, ids: list[str], code: str) -> None:
    """Settle one of the reader's doubts; for any other, such as the audit's, accept the curves."""
    curves = [curve for id, _chart, _panel, curve in reviewed.curves() if id in ids]
    if any(doubt.code == code for curve in curves for doubt in curve.doubts):
        for curve in curves:
            curve.doubts = [doubt for doubt in curve.doubts if doubt.code != code]
    else:
        decide(reviewed, ids, ACCEPTED)


def set_unit(reviewed: ReviewedPage, ids: list[str], quantity: str, unit: str) -> None:
    """Of the axes that these curves are read against."""
    for id in ids:
        panel = curve_at(reviewed, id)[1]
        (panel.x if quantity == "flow" else panel.y).unit = unit
        _settle_axis(reviewed, panel, quantity)


def label_other(
    reviewed: ReviewedPage, id: str, owner: str, per_stage: bool, includes_motor: bool
) -> None:
    """`owner` is a head curve's label; with none, the curve is for all the chart's pumps."""
    chart, _panel, curve = curve_at(reviewed, id)
    labels = {head.label.text: head.label for head in chart.panels[0].curves} | {"": Label()}
    if owner != curve.label.text:
        if owner not in labels:
            raise _gone()
        curve.label, curve.is_labelled = replace(labels[owner]), False
        _settle(reviewed, [curve], (*_OF_LABEL, "power_disagrees"))
    if (per_stage, includes_motor) != (curve.per_stage, curve.includes_motor):
        curve.per_stage, curve.includes_motor = per_stage, includes_motor
        _settle(reviewed, [curve], ("power_disagrees", *(["no_label"] if per_stage else [])))


def label_contour(reviewed: ReviewedPage, id: str, level: float | None) -> None:
    curve = curve_at(reviewed, id)[2]
    curve.level = level
    _settle(reviewed, [curve], _OF_LABEL)


def move_curve(reviewed: ReviewedPage, id: str, panel: int, quantity: str) -> str:
    """Read the same line against another axis, or as a contour; its new id."""
    curve, chart = curve_at(reviewed, id)[2], int(id.partition("-")[0])
    moved = replace(deepcopy(curve), quantity=quantity, level=None)
    moved.points = sorted(moved.points) if quantity != "contour" else moved.points
    moved.doubts = [doubt for doubt in curve.doubts if doubt.code != "quantity_unsure"]
    reviewed.decisions[id] = DROPPED
    return _append(reviewed, chart, panel, moved)


def _append(reviewed: ReviewedPage, chart: int, panel: int, curve: Curve) -> str:
    curves = panel_at(reviewed, chart, panel).curves
    _check_room(curves, MAX_CURVES)
    curves.append(curve)
    reviewed.page.notes.clear()
    return curve_id(chart, panel, len(curves) - 1)


def _check_room(found: Sequence[object], limit: int) -> None:
    if len(found) >= limit:
        raise CorrectionError(_("No more than {limit} of these fit here.").format(limit=limit))


def set_axis(reviewed: ReviewedPage, chart: int, panel: int, axis: Axis) -> None:
    """A flow axis is corrected in every panel that shares it."""
    target = panel_at(reviewed, chart, panel)
    if axis.quantity == "flow":
        shared = [each for each in chart_at(reviewed, chart).panels if each.x.agrees(target.x)]
        for each in shared:
            each.x = deepcopy(axis)
            _settle_axis(reviewed, each, "flow")
        return
    if (axis.quantity == "head") != (panel == 0):
        raise CorrectionError(_("A chart's first panel, and no other, is that of the head."))
    _settle_axis(reviewed, target, target.y.quantity)
    for curve in target.curves:
        curve.quantity = curve.quantity if panel == 0 else axis.quantity
    target.y = axis


def _settle_axis(reviewed: ReviewedPage, panel: Panel, quantity: str) -> None:
    for curve in panel.curves:
        curve.doubts = [
            doubt
            for doubt in curve.doubts
            if not (doubt.code in _OF_AXIS and doubt.params.get("quantity") == quantity)
        ]
    _settle(reviewed, panel.curves, ("power_disagrees",))


def axis_through(
    quantity: str, unit: str, ticks: tuple[Point, Point], values: Point, log: bool
) -> Axis:
    if unit not in tracing.units_of(quantity):
        raise CorrectionError(_("Choose a unit from the list."))
    if log and min(values) <= 0:
        raise CorrectionError(_("A logarithmic axis has only values above zero."))
    try:
        axis = tracing.axis_from_clicks(quantity, unit, ticks, values, log)
    except ValueError:
        message = _("An axis needs two ticks that stand apart, and a different value for each.")
        raise CorrectionError(message) from None
    return axis


def calibrate(
    reviewed: ReviewedPage,
    chart: int | None,
    panel: int | None,
    x: Axis | None,
    y: Axis,
    ticks: Sequence[Point],
) -> tuple[int, int]:
    """A panel's axes; with no `panel` a new one's, and with no `chart` a new chart's too.

    With no `x`, a new panel shares the flow axis of the heads. Returns where the panel stands.
    """
    page = reviewed.page
    if chart is not None and panel is not None:
        for axis in filter(None, (x, y)):
            set_axis(reviewed, chart, panel, axis)
        return chart, panel
    if (y.quantity == "head") != (chart is None):
        raise CorrectionError(_("A chart's first panel, and no other, is that of the head."))
    if chart is None:
        _check_room(page.charts, MAX_CHARTS)
        page.charts.append(Chart([], page.family, page.speed_rpm))
        chart = len(page.charts) - 1
    panels = chart_at(reviewed, chart).panels
    _check_room(panels, MAX_PANELS)
    if x is None and not panels:
        raise _gone()
    x = x or deepcopy(panels[0].x)
    across, down = [*x.pixels, *(tick[0] for tick in ticks)], [tick[1] for tick in ticks]
    panels.append(Panel((min(across), min(down), max(across), max(down)), x, y))
    return chart, len(panels) - 1


def line_through(
    picture: bytes, clicks: list[Point], *, snap: bool, is_contour: bool
) -> list[Point]:
    """A contour may turn back on itself, so its clicks are taken as they were made."""
    try:
        if snap:
            return tracing.retrace(picture, clicks, in_order=is_contour)
        points = np.array(clicks if is_contour else sorted(clicks), float)
        steps = np.hypot(*np.diff(points, axis=0).T) if is_contour else np.diff(points[:, 0])
        along = np.concatenate([[0], steps.cumsum()])
        line = scipy.interpolate.CubicSpline(along, points)(np.linspace(0, along[-1], _POINTS))
    except ValueError:
        message = _("Click at the line's two ends and between them, each click well apart.")
        raise CorrectionError(message) from None
    return [(x, y) for x, y in line.round(2).tolist()]


def add_curve(
    reviewed: ReviewedPage, chart: int, panel: int, points: list[Point], is_contour: bool
) -> str:
    """It shares the doubts that its neighbours have of their axes."""
    target = panel_at(reviewed, chart, panel)
    doubts = {d.code: d for curve in target.curves for d in curve.doubts if d.code in _OF_AXIS}
    quantity = "contour" if is_contour and panel == 0 else target.y.quantity
    return _append(reviewed, chart, panel, Curve(quantity, points, doubts=list(doubts.values())))


def redraw(reviewed: ReviewedPage, id: str, points: list[Point], *, is_whole: bool) -> None:
    """A point that was dragged does not vouch for the rest of its line."""
    curve = curve_at(reviewed, id)[2]
    curve.points = points if curve.quantity == "contour" else sorted(points)
    _settle(reviewed, [curve], _OF_LINE if is_whole else ())
    if is_whole:
        reviewed.decisions.pop(id, None)


def retype_table(reviewed: ReviewedPage, index: int, rows: list[list[str]]) -> None:
    if not 0 <= index < len(reviewed.page.tables):
        raise _gone()
    reviewed.page.tables[index].rows = rows
    if reviewed.decisions.get(table_id(index)) == ACCEPTED:
        del reviewed.decisions[table_id(index)]
