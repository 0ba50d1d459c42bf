"""The chart of a plan."""

from dataclasses import replace

from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from selection.presenting.station import plan_years, year_name
from selection.schema.plan import PlanYear
from selection.schema.snapshot import Candidate, Snapshot
from service.charts import ChartStyle, Mark, Series, xy_chart
from service.charts.style import DEFAULT_STYLE
from service.measures import FLOW, unit_label


def plan_chart(
    snapshot: Snapshot, pump: Candidate, style: ChartStyle = DEFAULT_STYLE
) -> SafeString:
    """The curve of each number of pumps, over the system at each level."""
    assert pump.plan_working
    points, curve = pump.plan_working.points, pump.curve
    in_series = pump.group.count if pump.group.arrangement == "series" else 1
    heads = [head * in_series for head in curve.head_m]
    series = [
        Series(
            _("{count} running").format(count=count),
            [flow * count / in_series for flow in curve.flow_m3h],
            heads,
        )
        for count in dict.fromkeys(point.pumps_running for point in points)
    ]
    reach, top = curve.flow_m3h[-1] * pump.group.count / in_series, 1.15 * max(heads)
    levels = [point.scenario for point in points]
    for system in snapshot.systems:
        pairs = zip(system.flow_m3h, system.head_m, strict=True)
        shown = [(flow, head) for flow, head in pairs if flow <= reach and head <= top]
        if system.scenario in levels and shown:
            name = str(capfirst(system.scenario.message))
            series.append(Series(name, *_columns(shown), kind="dashed"))
    marks, size = _year_marks(plan_years(pump)), FLOW.size(style.flow_unit)
    meeting = [(p.flow_m3h, p.head_m) for p in points if p.flow_m3h and p.head_m is not None]
    if others := [each for each in meeting if each not in [(mark.x, mark.y) for mark in marks]]:
        series.append(Series(_("Operating points"), *_columns(others), kind="points"))
    axis = style.head_axis(snapshot.liquid.density_kg_m3)
    return xy_chart(
        [
            replace(
                each,
                x=[flow and flow / size for flow in each.x],
                y=[head and head * axis.factor for head in each.y],
            )
            for each in series
        ],
        title=_("The plan, year by year"),
        x_label=f"{_('Flow')} ({unit_label(style.flow_unit)})",
        y_label=f"{axis.name} ({axis.unit})",
        marks=[replace(mark, x=mark.x / size, y=mark.y * axis.factor) for mark in marks],
        is_demo=pump.family.is_demo,
        style=style,
    )


def _columns(pairs: list[tuple[float, float]]) -> tuple[list[float], list[float]]:
    return [pair[0] for pair in pairs], [pair[1] for pair in pairs]


def _year_marks(years: list[PlanYear]) -> list[Mark]:
    """Years that take the same pumps share a point."""
    marks = []
    for count in dict.fromkeys(year.pumps_running for year in years):
        own = [year for year in years if year.pumps_running == count]
        names, point = [year_name(year) for year in own], own[0].levels[0]
        label = ", ".join(names) if len(names) < 4 else f"{names[0]} … {names[-1]}"
        if point.flow_m3h and point.head_m is not None:
            marks.append(Mark(label, point.flow_m3h, point.head_m))
    return marks
