"""Say whose each of a chart's curves is."""

import math
from collections import Counter

import numpy as np
from django.utils.text import capfirst

import tracing
from catalog.audit.limits import out_of_range
from catalog.importing.charts.items import Item, Pump, printed_name
from catalog.importing.charts.pages import DROPPED, ReviewedPage, curve_id
from catalog.importing.charts.reasons import QUANTITY_NAMES, UNIT_OPTIONS, reason, reason_for
from catalog.importing.drafts import AXIS_SLACK
from catalog.importing.options import ImportOptions
from catalog.records import Points
from service.numbers import format_number
from tracing.results import FIELD_OF

# Of the largest value: finer than any chart is drawn.
_FIGURES = 5
# Of its width: a plot's box may take in its ticks.
_FRAME_SLACK = 0.03
# Of a line's points. With more outside the plot, its axis may be wrong instead.
_LEAST_INSIDE = 0.8

Traced = list[tuple[Item, tracing.Curve]]


def chart_pumps(
    reviewed: ReviewedPage, index: int, options: ImportOptions
) -> tuple[list[Item], list[Pump]]:
    chart = reviewed.page.charts[index]
    _supply_units(chart, options)
    traced: Traced = [
        (_item(reviewed, curve_id(index, p, n), panel, curve), curve)
        for p, panel in enumerate(chart.panels)
        for n, curve in enumerate(panel.curves)
    ]
    heads = [pair for pair in traced if pair[0].quantity == "head"]
    drawn = [pair for pair in heads if pair[0].decision != DROPPED]
    pumps = {
        item: _pump(item, curve.label, chart, index, options, is_alone=len(drawn) == 1)
        for item, curve in drawn
    }
    _hold_namesakes(list(pumps.values()))
    claims: Counter[tuple[Pump, str]] = Counter()
    owned = []
    for item, curve in traced:
        if item.quantity == "head" or item.decision == DROPPED or item.unused:
            continue
        owners = [pumps[head] for head in _owners(item, curve, heads) if head in pumps]
        owned.append((item, owners))
        claims.update((pump, item.quantity) for pump in owners if not item.is_shared)
        claims.update((pump, f"shared {item.quantity}") for pump in owners if item.is_shared)
    # A pump's own curve goes last, to replace one that is drawn for all.
    for item, owners in sorted(owned, key=lambda pair: not pair[0].is_shared):
        kind = f"shared {item.quantity}" if item.is_shared else item.quantity
        for pump in owners:
            if item.quantity == "contour":
                pump.contours.append(item)
            elif claims[pump, kind] > 1:
                item.block(reason("no_label" if item.is_shared else "label_repeated"))
            elif not item.per_stage or _has_whole_stages(pump, list(pumps.values())):
                pump.others[FIELD_OF[item.quantity]] = item
    return [item for item, _curve in traced], list(pumps.values())


def _supply_units(chart: tracing.Chart, options: ImportOptions) -> None:
    """An option replaces a unit that was only guessed."""
    for quantity, option in UNIT_OPTIONS.items():
        if (unit := getattr(options, option)) not in tracing.units_of(quantity):
            continue
        for panel in chart.panels:
            for curve in panel.curves:
                for doubt in list(curve.doubts):
                    if (doubt.code, doubt.params.get("quantity")) == ("unit_guessed", quantity):
                        curve.doubts.remove(doubt)
                        for axis in (panel.x, panel.y):
                            axis.unit = unit if axis.quantity == quantity else axis.unit


def _item(reviewed: ReviewedPage, id: str, panel: tracing.Panel, curve: tracing.Curve) -> Item:
    label = printed_name(curve.label.text)
    if curve.level is not None:
        label = f"{format_number(curve.level, None)} %"
    name = f"{capfirst(QUANTITY_NAMES[curve.quantity])} {label}".strip()
    item = Item(reviewed.page.number, id, curve.quantity, name, reviewed.decisions.get(id, ""))
    item.level = curve.level
    item.per_stage = curve.per_stage and curve.quantity == "power"
    for doubt in curve.doubts:
        item.doubt(reason_for(doubt))
    if curve.includes_motor and curve.quantity in ("power", "efficiency"):
        item.unused = reason("includes_motor")
    if len(curve.points) < 2:
        item.block(reason("line_unsure"))
        return item
    with np.errstate(all="ignore"):
        flows, values = map(_on_axis, _from_no_flow(panel, curve).T)
    figures = [("flow_m3h", flows), (FIELD_OF[panel.y.quantity], values)]
    if curve.quantity == "contour" and curve.level is None:
        item.block(reason("level_missing"))
    elif curve.quantity == "contour":
        figures.append(("efficiency_pct", np.array([curve.level])))
    for field, column in figures:
        for value in (column.min(), column.max()):
            if wrong := out_of_range(field, value):
                item.block(wrong)
    if np.isfinite([flows, values]).all():
        item.points = _rounded(flows, values, is_contour=curve.quantity == "contour")
    return item


def _from_no_flow(panel: tracing.Panel, curve: tracing.Curve) -> np.ndarray:
    """Where the plot starts at no flow, what lies left of it is a tick that the line ran into."""
    rows = panel.values(curve)
    start, end = panel.x.value(panel.box[::2])
    inside = rows[:, 0] > 0
    if curve.quantity == "contour" or rows[0, 0] >= 0 or abs(start) > _FRAME_SLACK * end:
        return rows
    if inside.mean() < _LEAST_INSIDE:
        return rows
    return np.vstack([[0, np.interp(0, rows[:, 0], rows[:, 1])], rows[inside]])


def _on_axis(values: np.ndarray) -> np.ndarray:
    return np.where((values < 0) & (values > -2 * AXIS_SLACK * values.max()), 0, values)


def _rounded(flows: np.ndarray, values: np.ndarray, *, is_contour: bool) -> Points:
    columns = [
        column.round(min(_FIGURES - 1 - math.floor(math.log10(abs(column).max() or 1)), 6))
        for column in (flows, values)
    ]
    points = np.column_stack(columns).tolist()
    return points if is_contour else [list(point) for point in sorted(dict(points).items())]


def _pump(
    item: Item,
    label: tracing.Label,
    chart: tracing.Chart,
    index: int,
    options: ImportOptions,
    is_alone: bool,
) -> Pump:
    given = (options.family or "").strip()
    family = given if given and chart.family_is_guess else chart.family or given
    model = label.model
    if model and family != chart.family:
        # `-4` names a pump only after its family.
        is_partial = tracing.read_label(label.text, "?").model.startswith("?")
        if is_partial:
            model = tracing.read_label(label.text, family).model if family else ""
    if label.cut and family and not model and _repeats_a_diameter(chart):
        # The catalogue tells a family's impellers apart by diameter alone.
        model = (
            f"{family} ({label.diameter_mm:g}{label.cut})"
            if "/" in label.cut
            else f"{family} ({label.cut})"
        )
    name = printed_name(model or family)
    speed = label.speed_rpm or chart.speed_rpm or options.speed_rpm
    if not name:
        item.block(reason("family_missing"))
    if not speed:
        item.block(reason("speed_missing"))
    if not (label.text or is_alone):
        item.block(reason("no_label"))
    diameter = label.diameter_mm or (options.diameter_mm if is_alone else None)
    stages = label.stages or 1
    pump = Pump(item, name, speed or 0, index, diameter, stages, bool(model), label.motor_cv)
    nozzles = {"suction_nozzle_mm": chart.suction_mm, "discharge_nozzle_mm": chart.discharge_mm}
    pump.attributes = {k: v for k, v in nozzles.items() if v and not out_of_range(k, v)}
    if label.cut:
        # A plain trim to a diameter in between would not give a curve in between.
        pump.attributes["published_diameters_only"] = True
        pump.notes.append(reason("special_cut"))
    if label.stages_inferred:
        pump.notes.append(reason("stages_inferred", stages=stages))
    return pump


def _repeats_a_diameter(chart: tracing.Chart) -> bool:
    sizes = [c.label.diameter_mm for c in chart.panels[0].curves if c.label.diameter_mm]
    return len(set(sizes)) < len(sizes)


def _hold_namesakes(pumps: list[Pump]) -> None:
    labelled = [pump for pump in pumps if not pump.head.needs_correction]
    counts = Counter((pump.family, pump.key) for pump in labelled)
    for pump in labelled:
        if counts[pump.family, pump.key] > 1:
            pump.head.block(reason("label_repeated"))


def _owners(item: Item, curve: tracing.Curve, heads: Traced) -> list[Item]:
    """The head curves that this one goes with."""
    if curve.label.text and item.quantity != "contour":
        owners = [head for head, drawn in heads if drawn.label.text == curve.label.text]
        if not owners:
            item.block(reason("label_unknown", label=printed_name(curve.label.text)))
        return owners
    item.is_shared = True
    # A curve that was dropped may be a real pump's, so it still counts.
    labels = [drawn.label for head, drawn in heads if head.decision != DROPPED or drawn.label.text]
    has_speeds = len({label.speed_rpm for label in labels}) > 1
    has_diameters = len({label.diameter_mm for label in labels}) > 1
    if item.quantity == "power" and not item.per_stage and len(labels) > 1:
        item.block(reason("no_label"))
    elif item.quantity != "contour" and (
        has_speeds or (has_diameters and item.quantity != "npshr")
    ):
        item.doubt(reason("whose_curve"))
    return [head for head, _drawn in heads]


def _has_whole_stages(pump: Pump, pumps: list[Pump]) -> bool:
    """Of two pumps with as many stages, the lower has reduced impellers, which draw less."""

    def top(each: Pump) -> float:
        return max((head for _flow, head in each.head.points), default=0)

    return all(top(other) <= top(pump) for other in pumps if other.stages == pump.stages)
