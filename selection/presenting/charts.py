"""Charts of a stored selection. They draw the snapshot and work nothing out again."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.charts.pump_panels import (
    PumpPanels,
    diameter_label,
    speed_label,
    thinned,
)
from catalog.schema import PumpCurve
from hydraulics.similarity import PREFERRED_FLOW_PCT, PREFERRED_REGION
from hydraulics.units import CV, KW
from selection.presenting.formatting import scenario_letters
from selection.presenting.system_lines import add_systems, shared_legend, system_line
from selection.schema.snapshot import Candidate, OperatingPoint, Snapshot
from service.charts.figure import draw
from service.charts.parts import Area, Band, Line, Panel, Point, floats
from service.charts.sparkline import sparkline
from service.charts.style import (
    BLUE,
    DASHES,
    DEFAULT_STYLE,
    GREEN,
    INK,
    MUTED,
    PURPLE,
    RED,
    SHAPES,
    ChartStyle,
)
from service.numbers import format_number

MAX_COMPARED = 4
_COMPARED_COLOURS = (BLUE, GREEN, PURPLE, "#b02a6b")
_OTHER_DIAMETER = "#667882"
_MOST_LETTERED = 6


def pump_chart(
    snapshot: Snapshot,
    candidate: Candidate,
    *,
    style: ChartStyle = DEFAULT_STYLE,
    only: Sequence[OperatingPoint] | None = None,
) -> SafeString:
    """Head, efficiency, power and NPSH against the flow of all the running pumps.

    `only` names the scenarios to draw, which keep the letters that they have among all.
    """
    letters = scenario_letters(candidate)
    if only is not None:
        candidate = candidate.model_copy(update={"scenarios": list(only)})
    panels = _panels(snapshot, [candidate], style)
    scenarios = _telling_scenarios(candidate, letters)
    if candidate.group.count == 1:
        _add_other_diameters(panels, candidate, style)
    _add_uncertainty(panels, candidate)
    add_systems(panels, snapshot, scenarios, candidate)
    _add_pump(panels, candidate)
    _add_minimum_flow(panels, candidate, style)
    _add_fire_points(panels, candidate)
    _add_motor(panels, candidate, style)
    _add_duty(panels, snapshot, style)
    _add_operating_point(panels, candidate.operating_point, style)
    _add_scenario_points(panels, snapshot, candidate, scenarios)
    return draw(
        panels.stack,
        style.flow_axis(),
        title=_("Curves of {pump}").format(pump=_name(candidate)),
        style=style,
        band=_preferred_band(candidate),
        is_demo=candidate.family.is_demo,
        start_x=snapshot.duty.flow_m3h,
    )


def comparison_chart(
    snapshot: Snapshot, candidates: Sequence[Candidate], *, style: ChartStyle = DEFAULT_STYLE
) -> SafeString:
    """The first `MAX_COMPARED` candidates on the design system, each named by its rank."""
    candidates = candidates[:MAX_COMPARED]
    panels = _panels(snapshot, candidates, style)
    add_systems(panels, snapshot, {})
    _add_duty(panels, snapshot, style)
    for candidate, colour, dash, shape in zip(
        candidates, _COMPARED_COLOURS, DASHES, SHAPES, strict=False
    ):
        rank = f"#{candidate.rank}"
        look = Line(colour, width=2.3, dash=dash, shape=shape, label=rank)
        look.legend, look.readout = f"{rank} {_name(candidate)}", f"{rank} {candidate.family.name}"
        panels.add_curve(_together(candidate.curve, candidate), look)
        for panel, flow, value in _readings(panels, candidate.operating_point):
            panel.points.append(Point(colour, flow, value, shape))
    return draw(
        panels.stack,
        style.flow_axis(),
        title=_("Curves of the pumps compared"),
        style=style,
        is_demo=any(candidate.family.is_demo for candidate in candidates),
        start_x=snapshot.duty.flow_m3h,
    )


def thumbnail(
    snapshot: Snapshot, candidate: Candidate, *, style: ChartStyle = DEFAULT_STYLE
) -> SafeString:
    """The head curve, preferred region, system and duty, small enough for a table's row."""
    curve = _together(candidate.curve, candidate)
    lines = [system_line(system) for system in snapshot.systems[:1]]
    lines.append(Line(BLUE, floats(curve.flow_m3h), floats(curve.head_m)))
    return sparkline(
        lines,
        Point(INK, snapshot.duty.flow_m3h, snapshot.duty.head_m),
        _preferred_band(candidate),
        title=_("Head curve of {pump}").format(pump=_name(candidate)),
        style=style,
    )


def _name(candidate: Candidate) -> str:
    count = f"{candidate.group.count} × " if candidate.group.count > 1 else ""
    family = f"{candidate.family.manufacturer} {candidate.family.name}"
    return f"{count}{family}, {_build(candidate)}"


def _build(candidate: Candidate) -> str:
    parts = [diameter_label(candidate.diameter_mm)] if candidate.diameter_mm else []
    parts.append(speed_label(candidate.speed_rpm))
    if (stages := candidate.stages) > 1:
        parts.append(ngettext("{count} stage", "{count} stages", stages).format(count=stages))
    return ", ".join(parts)


def _panels(snapshot: Snapshot, candidates: Sequence[Candidate], style: ChartStyle) -> PumpPanels:
    panels = PumpPanels(style, snapshot.liquid.density_kg_m3)
    if any(candidate.group.count > 1 for candidate in candidates):
        panels.power.axis = replace(panels.power.axis, name=_("Shaft power of each pump"))
    return panels


def _together(curve: PumpCurve, candidate: Candidate, running: int | None = None) -> PumpCurve:
    """Flows add in parallel and heads in series; the other values stay one pump's."""
    count = running or candidate.group.count
    if candidate.group.arrangement == "series":
        values, best = "head_m", "bep_head_m"
    else:
        values, best = "flow_m3h", "bep_flow_m3h"
    at_best = getattr(curve, best)
    added = [value * count for value in getattr(curve, values)]
    return curve.model_copy(update={values: added, best: at_best and at_best * count})


def _preferred_band(candidate: Candidate) -> Band | None:
    curve = _together(candidate.curve, candidate)
    if not curve.bep_flow_m3h:
        return None
    flows = np.multiply(PREFERRED_REGION, curve.bep_flow_m3h)
    start, end = np.clip(flows, curve.flow_m3h[0], curve.flow_m3h[-1])
    low, high = PREFERRED_FLOW_PCT
    name = _("Preferred region ({low}–{high} % of best-efficiency flow)").format(low=low, high=high)
    return Band(GREEN, start, end, name)


def _add_other_diameters(panels: PumpPanels, candidate: Candidate, style: ChartStyle) -> None:
    """Only for a single pump: a group's chart has lines enough."""
    others = [
        curve
        for curve in thinned(candidate.published_curves)
        if curve.stages == candidate.stages
        and abs((curve.diameter_mm or 0) - (candidate.diameter_mm or 0)) > 0.01
    ]
    # An interpolated curve lies on its neighbours' lines, and would only add kinks to them.
    is_between = candidate.impeller.method == "interpolated"
    panels.add_iso_efficiency(others + ([] if is_between else [candidate.curve]))
    look = Line(_OTHER_DIAMETER, width=1, legend=_("Other diameters"))
    for curve in others:
        named = replace(look, label=diameter_label(curve.diameter_mm))
        panels.add_curve(curve, named, only=[panels.head])
        if not style.narrow:
            panels.add_curve(curve, replace(named, tip_only=True), only=[panels.power])


def _add_uncertainty(panels: PumpPanels, candidate: Candidate) -> None:
    flow, head = candidate.uncertainty.band_flow_pct, candidate.uncertainty.band_head_pct
    if not (flow or head):
        return
    curve = _together(candidate.curve, candidate)
    points, spread = floats([curve.flow_m3h, curve.head_m]).T, np.array([flow, head]) / 100
    outline = np.vstack([points * (1 + spread), points[::-1] * (1 - spread)])
    sizes = [f"±{format_number(pct)} % {name}" for name, pct in (("H", head), ("Q", flow)) if pct]
    legend = _("Uncertainty") + f" ({'; '.join(sizes)})"
    panels.head.areas.append(Area(BLUE, outline[:, 0], outline[:, 1], legend=legend))


def _add_pump(panels: PumpPanels, candidate: Candidate) -> None:
    """The whole group, then one pump and any other count that runs in some scenario."""
    count = candidate.group.count
    fewer = {1, *(point.pumps_running for point in candidate.scenarios)} - {0, count}
    in_series = candidate.group.arrangement == "series"
    for running in sorted(fewer):
        name = _pumps(running)
        look = Line(BLUE, width=1.5, dash="3 2", label=name, readout=name)
        curve = _together(candidate.curve, candidate, running)
        panels.add_curve(curve, look, only=[panels.head])
        if not in_series:
            panels.add_curve(curve, replace(look, label=""), only=panels.stack[1:])
    size = diameter_label(candidate.diameter_mm, candidate.stages)
    name = _pumps(count) if count > 1 else size if candidate.diameter_mm else candidate.family.name
    legend = f"{name}, {_build(candidate)}" if count > 1 else _build(candidate)
    curve = _together(candidate.curve, candidate)
    look = Line(BLUE, width=2.8, label=name, legend=legend, readout=name)
    panels.add_curve(curve, look, only=[panels.head])
    panels.add_curve(curve, replace(look, label="" if count > 1 else name), only=[panels.power])
    panels.add_curve(curve, replace(look, label=""), only=[panels.efficiency])
    panels.add_curve(curve, replace(look, label="NPSHr"), only=[panels.npsh])


def _add_minimum_flow(panels: PumpPanels, candidate: Candidate, style: ChartStyle) -> None:
    """A line that drops from the curve of all the running pumps."""
    if not candidate.min_flow_m3h:
        return
    curve, group = _together(candidate.curve, candidate), candidate.group
    in_parallel = group.count if group.arrangement == "parallel" else 1
    flow = candidate.min_flow_m3h * in_parallel
    worded = style.flow_axis().worded(candidate.min_flow_m3h)
    legend = _("Minimum flow ({flow})").format(
        flow=f"{in_parallel} × {worded}" if in_parallel > 1 else worded
    )
    heads = floats([0, np.interp(flow, curve.flow_m3h, curve.head_m)])
    panels.head.add(Line(RED, np.full(2, flow), heads, 1.3, "2 3", legend=legend, in_range=False))


def _add_fire_points(panels: PumpPanels, candidate: Candidate) -> None:
    """The curve must pass under the first and over the others; the rated point is the duty."""
    if not (fire := candidate.fire):
        return
    group = candidate.group
    flows, heads = (1, group.count) if group.arrangement == "series" else (group.count, 1)
    limits = [
        (0, fire.max_shut_off_head_m, "≤", "wedge", _("Fire: most head at shut-off")),
        (fire.rated_flow_m3h, fire.rated_head_m, "", "", ""),
        (
            fire.overload_flow_m3h,
            fire.min_overload_head_m,
            "≥",
            "triangle",
            _("Fire: least head at overload"),
        ),
    ]
    corners = floats([(flow * flows, head * heads) for flow, head, *_rest in limits])
    panels.head.add(Line(PURPLE, corners[:, 0], corners[:, 1], 1, "1 4"))
    for (flow, head), (*_figures, sign, shape, legend) in zip(corners, limits, strict=True):
        if shape:
            label = f"{sign} {panels.head.axis.worded(head)}"
            panels.head.points.append(Point(PURPLE, flow, head, shape, label, legend))
    if fire.overload_npshr_m is not None:
        panels.npsh.points.append(Point(PURPLE, corners[-1, 0], fire.overload_npshr_m, "triangle"))


def _pumps(count: int) -> str:
    return ngettext("{count} pump", "{count} pumps", count).format(count=count)


def _add_motor(panels: PumpPanels, candidate: Candidate, style: ChartStyle) -> None:
    motor = candidate.motor
    if motor is None or not panels.power.lines:
        return
    label = _("Motor {cv} cv ({kw} kW)").format(
        cv=format_number(round(motor.rating_cv, 2), None), kw=format_number(motor.rating_kw, None)
    )
    # A motor slowed by a drive keeps its torque, so it has less than its rating to give.
    slowed = min(1, candidate.speed_rpm / motor.nominal_speed_rpm)
    share = slowed * motor.derating
    if slowed < 0.995:
        label = _("{motor} at this speed").format(motor=label)
    if motor.derating < 1:
        label = _("{motor}, derated").format(motor=label)
    if motor.service_factor > 1:
        factor = format_number(motor.service_factor, None)
        label = _("{motor} × service factor {factor}").format(motor=label, factor=factor)
        share *= motor.service_factor
    flows = floats([0, max(line.x[-1] for line in panels.power.lines)])
    level = np.full(2, motor.rating_cv * CV / KW * share)
    line = Line(RED, flows, level, 1.3, "10 3 2 3", label_first=True)
    is_long = style.narrow or motor.derating < 1 or motor.service_factor > 1
    panels.power.add(replace(line, legend=label) if is_long else replace(line, label=label))


def _telling_scenarios(candidate: Candidate, letters: dict[str, str]) -> dict[str, OperatingPoint]:
    """By letter, the design scenario and the others; of many, those that decide something."""
    points = candidate.scenarios
    if len(points) > _MOST_LETTERED:
        flowing = [point for point in points if point.flow_m3h]
        by_flow = sorted(flowing, key=lambda point: point.flow_m3h or 0)
        deciding = [
            *(point.scenario for point in (points[0], *by_flow[:1], *by_flow[-1:])),
            candidate.motor and candidate.motor.worst,
            candidate.npsh.worst,
            candidate.furthest_from_bep,
        ]
        points = [point for point in points if point.scenario in deciding]
    return {letters[point.scenario.message]: point for point in points} if letters else {}


def _add_duty(panels: PumpPanels, snapshot: Snapshot, style: ChartStyle) -> None:
    flow, head = snapshot.duty.flow_m3h, snapshot.duty.head_m
    legend = _("Duty: {flow}, {head}").format(
        flow=style.flow_axis().worded(flow), head=panels.head.axis.worded(head)
    )
    panels.head.points.append(Point(RED, flow, head, "target", legend=legend))


def _readings(panels: PumpPanels, point: OperatingPoint) -> Iterator[tuple[Panel, float, float]]:
    """Each panel on which the point is known, with its flow and its value there."""
    for panel, field in panels:
        if point.flow_m3h and (value := getattr(point, field)) is not None:
            yield panel, point.flow_m3h, value


def _add_operating_point(panels: PumpPanels, point: OperatingPoint, style: ChartStyle) -> None:
    for panel, flow, value in _readings(panels, point):
        mark = Point(INK, flow, value, label=panel.axis.worded(value), guides=True)
        if panel is panels.head:
            mark.label = f"{style.flow_axis().worded(flow)} · {mark.label}"
            mark.legend = _("Operating point")
        panel.points.append(mark)


def _add_scenario_points(
    panels: PumpPanels,
    snapshot: Snapshot,
    candidate: Candidate,
    scenarios: dict[str, OperatingPoint],
) -> None:
    """Below the head panel, a letter marks only the scenario that sized the motor or the NPSH."""
    with_line = [system.scenario for system in snapshot.systems]
    shared = shared_legend(candidate, scenarios)
    for point in candidate.scenarios[1:]:
        letter = next((key for key, told in scenarios.items() if told is point), "")
        lettered = [panels.head]
        if candidate.motor and candidate.motor.worst == point.scenario:
            lettered.append(panels.power)
        if candidate.npsh.worst == point.scenario:
            lettered.append(panels.npsh)
        for panel, flow, value in _readings(panels, point):
            mark = Point(MUTED, flow, value, "dot")
            if letter and panel in lettered:
                own = "" if point.scenario in with_line else f"{letter}: {point.scenario.message}"
                legend = shared or own
                mark = replace(mark, shape="diamond", label=letter, legend=legend)
            panel.points.append(mark)
