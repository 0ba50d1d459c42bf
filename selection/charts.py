"""Charts of a stored selection. They draw the snapshot and work nothing out again."""

from collections.abc import Sequence
from dataclasses import replace
from string import ascii_uppercase

import numpy as np
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.charts.figure import draw
from catalog.charts.parts import Area, Band, Line, Point, floats
from catalog.charts.pump_panels import PREFERRED_REGION, PumpPanels, diameter_label
from catalog.charts.sparkline import sparkline
from catalog.charts.style import (
    BLUE,
    DASHES,
    DEFAULT_STYLE,
    GREEN,
    INK,
    MUTED,
    ORANGE,
    PURPLE,
    RED,
    SHAPES,
    ChartStyle,
)
from catalog.schema import PumpCurve
from hydraulics.units import CV, KW
from selection.schema.snapshot import Candidate, OperatingPoint, Snapshot, SystemCurve
from service.numbers import format_number

MAX_COMPARED = 4
_COMPARED_COLOURS = (BLUE, GREEN, PURPLE, "#b02a6b")
_OTHER_DIAMETER = "#667882"


def pump_chart(
    snapshot: Snapshot, candidate: Candidate, *, style: ChartStyle = DEFAULT_STYLE
) -> SafeString:
    """Head, efficiency, power and NPSH against the flow of all the running pumps."""
    panels = _panels(snapshot, [candidate], style)
    _add_other_diameters(panels, candidate, style)
    _add_uncertainty(panels, candidate)
    _add_systems(panels, snapshot, _letters(snapshot, candidate))
    _add_pump(panels, candidate)
    _add_motor(panels, candidate)
    _add_duty(panels, snapshot, style)
    _add_operating_points(panels, snapshot, candidate, style)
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
    _add_systems(panels, snapshot, {0: ""})
    _add_duty(panels, snapshot, style)
    for candidate, colour, dash, shape in zip(
        candidates, _COMPARED_COLOURS, DASHES, SHAPES, strict=False
    ):
        rank = f"#{candidate.rank}"
        look = Line(colour, width=2.3, dash=dash, shape=shape, label=rank)
        look.legend, look.readout = f"{rank} {_name(candidate)}", f"{rank} {candidate.family.name}"
        panels.add_curve(_together(candidate.curve, candidate), look)
        for panel, field in panels:
            point = candidate.operating_point
            if point.flow_m3h is not None and (value := getattr(point, field)) is not None:
                panel.points.append(Point(colour, point.flow_m3h, value, shape))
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
    lines = [_system_line(system) for system in snapshot.systems[:1]]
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
    parts = [diameter_label(candidate.diameter_mm), f"{format_number(candidate.speed_rpm, 0)} rpm"]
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
    return Band(GREEN, start, end, _("Preferred region (70–120 % of best-efficiency flow)"))


def _add_other_diameters(panels: PumpPanels, candidate: Candidate, style: ChartStyle) -> None:
    others = [
        _together(curve, candidate)
        for curve in candidate.published_curves
        if curve.stages == candidate.stages
        and abs(curve.diameter_mm - candidate.diameter_mm) > 0.01
    ]
    panels.add_iso_efficiency([*others, _together(candidate.curve, candidate)])
    look = Line(_OTHER_DIAMETER, width=1, legend=_("Other diameters"))
    crowded = style.narrow or candidate.group.count > 1
    for curve in others:
        named = replace(look, label=diameter_label(curve.diameter_mm))
        panels.add_curve(curve, named, only=[panels.head] if crowded else [panels.head, panels.power])


def _add_uncertainty(panels: PumpPanels, candidate: Candidate) -> None:
    flow, head = candidate.uncertainty.band_flow_pct, candidate.uncertainty.band_head_pct
    if not (flow or head):
        return
    curve = _together(candidate.curve, candidate)
    points, spread = floats([curve.flow_m3h, curve.head_m]).T, np.array([flow, head]) / 100
    outline = np.vstack([points * (1 + spread), points[::-1] * (1 - spread)])
    sizes = [f"±{format_number(pct)} % {name}" for name, pct in (("H", head), ("Q", flow)) if pct]
    legend = f"{_('Uncertainty')} ({', '.join(sizes)})"
    panels.head.areas.append(Area(BLUE, outline[:, 0], outline[:, 1], legend=legend))


def _add_pump(panels: PumpPanels, candidate: Candidate) -> None:
    """The whole group, then one pump and any other count that runs in some scenario."""
    count, diameter = candidate.group.count, diameter_label(candidate.diameter_mm)
    fewer = {1, *(point.pumps_running for point in candidate.scenarios)} - {0, count}
    in_series = candidate.group.arrangement == "series"
    for running in sorted(fewer):
        name = _pumps(running)
        look = Line(BLUE, width=1.5, dash="3 2", label=name, readout=name)
        curve = _together(candidate.curve, candidate, running)
        panels.add_curve(curve, look, only=[panels.head] if in_series else [])
    name = _pumps(count) if count > 1 else diameter
    legend = f"{name}, {_build(candidate)}" if count > 1 else _build(candidate)
    curve = _together(candidate.curve, candidate)
    look = Line(BLUE, width=2.8, label=name, legend=legend, readout=name)
    panels.add_curve(curve, look, only=[panels.head, panels.power])
    panels.add_curve(curve, replace(look, label=""), only=[panels.efficiency])
    panels.add_curve(curve, replace(look, label="NPSHr"), only=[panels.npsh])


def _pumps(count: int) -> str:
    return ngettext("{count} pump", "{count} pumps", count).format(count=count)


def _add_motor(panels: PumpPanels, candidate: Candidate) -> None:
    motor = candidate.motor
    if motor is None or not panels.power.lines:
        return
    label = _("Motor {cv} cv ({kw} kW)").format(
        cv=format_number(round(motor.rating_cv, 2), None), kw=format_number(motor.rating_kw, None)
    )
    # A motor slowed by a drive keeps its torque, so it has less than its rating to give.
    share = min(1, motor.worst_power_kw / motor.sizing_power_kw) if candidate.uses_drive else 1
    if share < 0.995:
        label = _("{motor} at this speed").format(motor=label)
    flows = floats([0, max(line.x[-1] for line in panels.power.lines)])
    level = np.full(2, motor.rating_cv * CV / KW * share)
    panels.power.add(Line(RED, flows, level, 1.3, "10 3 2 3", label=label, label_first=True))


def _letters(snapshot: Snapshot, candidate: Candidate) -> dict[int, str]:
    """A letter for each system's curve, by index, unless there is one scenario only."""
    if max(len(snapshot.systems), len(candidate.scenarios)) == 1:
        return {0: ""}
    return {index: _letter(index) for index in range(len(snapshot.systems))}


def _letter(index: int) -> str:
    rounds, place = divmod(index, len(ascii_uppercase))
    return ascii_uppercase[place] + (str(rounds + 1) if rounds else "")


def _system_line(system: SystemCurve) -> Line:
    return Line(ORANGE, floats(system.flow_m3h), floats(system.head_m), 1.7, in_range=False)


def _add_systems(panels: PumpPanels, snapshot: Snapshot, letters: dict[int, str]) -> None:
    suctions: list[list[float | None]] = []
    for index, system in enumerate(snapshot.systems[: len(letters)]):
        letter = letters[index]
        name = f"{letter}: {system.scenario.message}" if letter else _("System")
        line = replace(_system_line(system), label=letter or name, legend=name, readout=name)
        if index:
            line = replace(line, width=1.2, dash=DASHES[1 + (index - 1) % (len(DASHES) - 1)])
        panels.head.add(line)
        if system.npsha_m not in suctions:
            suctions.append(system.npsha_m)
            label = f"{_('NPSHa')} {letter}" if index else _("NPSHa")
            panels.npsh.add(replace(line, y=floats(system.npsha_m), label=label, legend=""))
            _hold_in_range(panels, system, snapshot.duty.flow_m3h)


def _hold_in_range(panels: PumpPanels, system: SystemCurve, flow: float) -> None:
    """Lines of a single point draw nothing, but make the axes reach them."""
    npsha = np.interp([flow], system.flow_m3h, floats(system.npsha_m))
    panels.npsh.add(Line(ORANGE, floats([flow]), npsha))


def _add_duty(panels: PumpPanels, snapshot: Snapshot, style: ChartStyle) -> None:
    flow, head = snapshot.duty.flow_m3h, snapshot.duty.head_m
    legend = _("Duty: {flow}, {head}").format(
        flow=style.flow_axis().worded(flow), head=panels.head.axis.worded(head)
    )
    panels.head.points.append(Point(RED, flow, head, "target", legend=legend))


def _add_operating_points(
    panels: PumpPanels, snapshot: Snapshot, candidate: Candidate, style: ChartStyle
) -> None:
    point = candidate.operating_point
    for panel, field in panels:
        if point.flow_m3h and (value := getattr(point, field)) is not None:
            mark = Point(INK, point.flow_m3h, value, label=panel.axis.worded(value), guides=True)
            if panel is panels.head:
                mark.label = f"{style.flow_axis().worded(point.flow_m3h)} · {mark.label}"
                mark.legend = _("Operating point")
            panel.points.append(mark)
    names = [system.scenario for system in snapshot.systems]
    for other in candidate.scenarios[1:]:
        has_line = other.scenario in names
        if not has_line:
            names.append(other.scenario)
        _add_scenario_point(panels, other, _letter(names.index(other.scenario)), has_line)


def _add_scenario_point(
    panels: PumpPanels, point: OperatingPoint, letter: str, has_line: bool
) -> None:
    legend = "" if has_line else f"{letter}: {point.scenario.message}"
    for panel, field in panels:
        if point.flow_m3h and (value := getattr(point, field)) is not None:
            panel.points.append(Point(MUTED, point.flow_m3h, value, "diamond", letter, legend))
