"""Two versions of a family on one chart."""

from dataclasses import replace
from itertools import cycle, islice
from typing import cast

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from catalog.audit.remarks import CURVE_FIELDS, part_key, quantity_name
from catalog.changes import describe_changes
from catalog.charts.pump_panels import PumpPanels, diameter_label, speed_label
from catalog.curves import published_curves
from catalog.records import FamilyRecord, ImpellerRecord
from catalog.schema import PumpCurve
from service.charts.figure import draw
from service.charts.parts import Line
from service.charts.style import HALF_PAGE, PALETTE, ChartStyle, responsive
from service.numbers import format_change

_CURVES_A_CHART, _MOST_CHARTS = 6, 4
Pair = tuple[ImpellerRecord, ImpellerRecord]


def comparison_charts(before: FamilyRecord, after: FamilyRecord) -> list[tuple[str, SafeString]]:
    """A caption and a chart for the impellers whose curves differ, the old ones dashed."""
    old = {part_key(each): each for each in before.impellers}
    by_speed: dict[float, list[Pair]] = {}
    for new in reversed(after.impellers):
        was = old.get(part_key(new))
        if was and any(getattr(was, name) != getattr(new, name) for name in CURVE_FIELDS):
            by_speed.setdefault(new.speed_rpm, []).append((was, new))
    groups = (
        (f"{after.full_name}, {speed_label(speed)}", pairs[at : at + _CURVES_A_CHART])
        for speed, pairs in by_speed.items()
        for at in range(0, len(pairs), _CURVES_A_CHART)
    )
    style = ChartStyle(width=HALF_PAGE, power_unit="kW")
    return [
        (
            title,
            responsive(
                _chart,
                [_curves(after, p) for p in pairs],
                title=title,
                is_demo=after.is_demo,
                style=style,
            ),
        )
        for title, pairs in islice(groups, _MOST_CHARTS)
    ]


def _curves(family: FamilyRecord, pair: Pair) -> tuple[str, PumpCurve, PumpCurve]:
    """Its name with the change in head, and the old and new curves."""
    alone = [FamilyRecord(family.manufacturer, family.name, [each]) for each in pair]
    name = diameter_label(pair[1].diameter_mm, pair[1].stages)
    for change in describe_changes(*alone):
        if "change_pct" in change.params and change.params["quantity"] == quantity_name("head_m"):
            name += f" ({format_change(cast(float, change.params['change_pct']))} %)"
    old, new = (published_curves(record)[0] for record in alone)
    return name, old, new


def _chart(
    curves: list[tuple[str, PumpCurve, PumpCurve]], *, title: str, is_demo: bool, style: ChartStyle
) -> SafeString:
    panels = PumpPanels(style)
    panels.npsh.axis = replace(panels.npsh.axis, name=_("NPSH required"), symbol="NPSHr")
    for (name, old, new), colour in zip(curves, cycle(PALETTE)):
        earlier = _("{curve}, before").format(curve=diameter_label(old.diameter_mm, old.stages))
        panels.add_curve(old, Line(colour, width=1.3, dash="5 3", legend=earlier, readout=earlier))
        panels.add_curve(new, Line(colour, width=2.2, legend=name, readout=name))
    return draw(panels.stack, style.flow_axis(), title=title, style=style, is_demo=is_demo)
