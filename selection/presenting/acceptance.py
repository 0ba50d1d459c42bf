"""What the page and the report both say of an acceptance test."""

from collections.abc import Sequence

import numpy as np
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from hydraulics.acceptance import Cross
from hydraulics.arrays import Floats
from selection.presenting.checklist import Check
from selection.presenting.formatting import amount, number, speed
from selection.schema.acceptance import Acceptance, AcceptanceInput, CorrectedPoint
from service.charts.figure import draw
from service.charts.parts import Axis, Line, Panel, Point, floats
from service.charts.style import BLUE, DASHES, GREEN, MUTED, ORANGE, RED, ChartStyle
from service.numbers import format_number

# The close-up spans this many flow bars, and never less than this share of the flow each way.
_BARS_SHOWN, _LEAST_SHOWN = 2.2, 0.06


def verdict(found: Acceptance) -> str:
    return {
        True: pgettext("a tested pump", "Accepted"),
        False: pgettext("a tested pump", "Not accepted"),
        None: pgettext("a tested pump", "Undecided"),
    }[found.accepted]


def criterion(found: Acceptance) -> str:
    if any(warning.code == "test_tolerances_agreed" for warning in found.warnings):
        return _("Agreed tolerances")
    return _("Grade {grade}").format(grade=found.grade)


def checks(given: AcceptanceInput, found: Acceptance) -> list[Check]:
    aim, allowed = given.guarantee, found.tolerances
    head = _("At {flow}, the head is {head}").format(
        flow=amount(aim.flow_m3h, "m³/h", 2), head=amount(found.head_m, "m", 2)
    )
    flow = _("At {head}, the flow is {flow}").format(
        head=amount(aim.head_m, "m", 2), flow=amount(found.flow_m3h, "m³/h", 2)
    )
    bars = [
        _bar(head, found.head_deviation_pct, allowed.head_pct, found.head_accepted)
        or _("The guaranteed flow lies outside the points measured."),
        _bar(flow, found.flow_deviation_pct, allowed.flow_pct, found.flow_accepted)
        or _("The guaranteed head lies outside the points measured."),
        _("One of the two is enough."),
    ]
    listed = [_check(_("Flow and head"), found.flow_and_head_accepted, " ".join(bars))]
    if found.least_efficiency_pct:
        listed.append(_check(_("Efficiency"), found.efficiency_accepted, _efficiency(given, found)))
    return listed


def _bar(reading: str, deviation: float | None, allowed: float, passes: bool | None) -> str:
    if deviation is None:
        return ""
    text = _("{reading}: {deviation}, within ±{allowed}.")
    if not passes:
        text = _("{reading}: {deviation}, outside ±{allowed}.")
    decimals = _decimals(abs(deviation), allowed)
    sign = "−" if round(deviation, decimals) < 0 else "+"
    signed = f"{sign}{format_number(abs(deviation), decimals)}\xa0%"
    return text.format(reading=reading, deviation=signed, allowed=amount(allowed, "%", None))


def _efficiency(given: AcceptanceInput, found: Acceptance) -> str:
    assert found.least_efficiency_pct
    decimals = _decimals(found.efficiency_pct or 0, found.least_efficiency_pct)
    least = _("The least allowed is {least}: {guaranteed}, less {tolerance} of it.").format(
        least=amount(found.least_efficiency_pct, "%", max(decimals, 2)),
        guaranteed=amount(given.guarantee.efficiency_pct, "%", None),
        tolerance=amount(found.tolerances.efficiency_pct, "%", None),
    )
    if found.efficiency_pct is None:
        return least
    reading = _("It is {efficiency}, read at {flow} and {head}.").format(
        efficiency=amount(found.efficiency_pct, "%", decimals),
        flow=amount(found.efficiency_flow_m3h, "m³/h", 2),
        head=amount(found.efficiency_head_m, "m", 2),
    )
    return f"{reading} {least}"


def _decimals(value: float, limit: float) -> int:
    """Enough that a figure is not rounded on to its limit, or past it."""
    gap = round(abs(value - limit), 6)
    return next((places for places in (1, 2, 3) if gap >= 10**-places or not gap), 4)


def _check(name: str, passes: bool | None, detail: str) -> Check:
    if passes is None:
        return Check(name, "unknown", pgettext("a tested pump", "Undecided"), detail)
    return (
        Check(name, "ok", _("Passes"), detail)
        if passes
        else Check(name, "error", _("Fails"), detail)
    )


def corrected_title(given: AcceptanceInput) -> str:
    return _("Points brought to {speed}").format(speed=speed(given.guarantee.speed_rpm))


def corrected_rows(found: Acceptance) -> list[list[str]]:
    """Each point's number, flow, head, shaft power and efficiency."""
    return [
        [
            str(place),
            *(number(value, 2) for value in (point.flow_m3h, point.head_m, point.shaft_power_kw)),
            number(point.efficiency_pct),
        ]
        for place, point in enumerate(found.points, 1)
    ]


def cross_chart(given: AcceptanceInput, found: Acceptance, *, style: ChartStyle) -> SafeString:
    """The surroundings of the guarantee, enlarged."""
    aim = given.guarantee.flow_m3h
    reach = aim * min(max(_BARS_SHOWN * found.tolerances.flow_pct / 100, _LEAST_SHOWN), 0.4)
    curve, points = (
        [point for point in listed if abs(point.flow_m3h - aim) <= reach]
        for listed in (found.curve, found.points)
    )
    axis = Axis(_("Head"), "m", "H", from_zero=False)
    panel = _head_panel(given, found, axis, curve, points, aim + np.array([-reach, reach]))
    flow = Axis(_("Flow"), "m³/h", "Q", from_zero=False)
    return draw([panel], flow, title=_("Tolerance cross"), style=style, start_x=aim)


def curves_chart(given: AcceptanceInput, found: Acceptance, *, style: ChartStyle) -> SafeString:
    span = floats([0, 1.1 * max(given.guarantee.flow_m3h, found.efficiency_flow_m3h or 0)])
    panels = [_head_panel(given, found, Axis(_("Head"), "m", "H"), found.curve, found.points, span)]
    if any(point.efficiency_pct for point in found.curve):
        efficiency = Panel(Axis(_("Efficiency"), "%", "η"), weight=1.9)
        _add_test(efficiency, found.curve, found.points, "efficiency_pct")
        if least := found.least_efficiency_pct:
            at, name = _cross(given, found).flow_bar, _("Least efficiency allowed")
            efficiency.add(Line(ORANGE, at, floats([least, least]), legend=name))
        _add_reading(efficiency, found.efficiency_flow_m3h, found.efficiency_pct)
        panels.append(efficiency)
    flow, aim = Axis(_("Flow"), "m³/h", "Q"), given.guarantee.flow_m3h
    return draw(panels, flow, title=corrected_title(given), style=style, start_x=aim)


def _cross(given: AcceptanceInput, found: Acceptance) -> Cross:
    aim, allowed = given.guarantee, found.tolerances
    return Cross(aim.flow_m3h, aim.head_m, allowed.flow_pct / 100, allowed.head_pct / 100)


def _head_panel(
    given: AcceptanceInput,
    found: Acceptance,
    axis: Axis,
    curve: Sequence[CorrectedPoint],
    points: Sequence[CorrectedPoint],
    span: Floats,
) -> Panel:
    panel, cross = Panel(axis, weight=3.1), _cross(given, found)
    _add_test(panel, curve, points, "head_m")
    bars = (
        floats([*cross.flow_bar, None, cross.flow, cross.flow]),
        floats([cross.head, cross.head, None, *cross.head_bar]),
    )
    panel.add(Line(RED, *bars, width=2.4, legend=_("Tolerance cross")))
    if found.least_efficiency_pct:
        ray, name = span * cross.head / cross.flow, _("Line from the origin")
        panel.add(Line(MUTED, span, ray, width=1, dash=DASHES[1], legend=name, in_range=False))
        if found.efficiency_flow_m3h and span[0] <= found.efficiency_flow_m3h <= span[1]:
            _add_reading(panel, found.efficiency_flow_m3h, found.efficiency_head_m)
    return panel


def _add_test(
    panel: Panel, curve: Sequence[CorrectedPoint], points: Sequence[CorrectedPoint], figure: str
) -> None:
    flows, values = (
        floats([getattr(each, name) for each in curve]) for name in ("flow_m3h", figure)
    )
    panel.add(
        Line(BLUE, flows, values, legend=_("Curve of the test"), readout=_("Curve of the test"))
    )
    panel.points += [
        Point(BLUE, point.flow_m3h, value, legend=_("Points measured"))
        for point in points
        if (value := getattr(point, figure)) is not None
    ]


def _add_reading(panel: Panel, flow: float | None, value: float | None) -> None:
    if flow and value:
        name = _("Where efficiency is read")
        panel.points.append(Point(GREEN, flow, value, shape="diamond", legend=name))
