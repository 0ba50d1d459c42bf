"""A family's published range, as its row in the list and as its page show it."""

import math
from typing import Any
from urllib.parse import urlencode

from catalog.charts import curve_groups, family_chart
from catalog.curves import summary_of
from catalog.records import FamilyRecord, ImpellerRecord
from catalog.schema import PumpCurve
from service.charts import ChartStyle, responsive
from service.forms import typed_number
from service.numbers import format_span

_IDENTITY = ("diameter_mm", "speed_rpm", "stages")


def listed_family(record: FamilyRecord) -> dict[str, Any]:
    impellers = record.impellers
    points = [point for impeller in impellers for point in impeller.head_m]
    speeds = sorted({impeller.speed_rpm for impeller in impellers})
    return {
        "family": summary_of(record),
        "speeds": speeds,
        "diameters": format_span(impeller.diameter_mm for impeller in impellers),
        "stages": format_span(impeller.stages for impeller in impellers),
        "most_flow": max((flow for flow, _ in points), default=None),
        "most_head": max((head for _, head in points), default=None),
    }


def curves_context(
    record: FamilyRecord, chosen: PumpCurve | None, style: ChartStyle
) -> dict[str, Any]:
    """The chart and table of the published curves nearest to the `chosen` one."""
    groups = curve_groups(record)
    if not groups:
        return {}
    caption = min(groups, key=lambda name: _remoteness(groups[name], chosen))
    curves = groups[caption]
    chart = responsive(
        family_chart,
        curves,
        title=f"{record.manufacturer} {record.name}, {caption}",
        chosen=None if any(_is_same(curve, chosen) for curve in curves) else chosen,
        is_demo=record.is_demo,
        style=style,
    )
    return {
        "tabs": [(name, _query(group[-1])) for name, group in groups.items()],
        "caption": caption,
        "equivalents_query": f"pump.family_id={record.id}&{_query(chosen or curves[-1], 'pump.')}",
        "chart": chart,
        "impellers": [_impeller_row(record, curve, chosen) for curve in reversed(curves)],
    }


def _impeller_row(
    record: FamilyRecord, curve: PumpCurve, chosen: PumpCurve | None
) -> dict[str, Any]:
    sold = next(impeller for impeller in record.impellers if _is_same(impeller, curve))
    return {
        "curve": curve,
        "query": _query(curve),
        "is_chosen": _is_same(curve, chosen),
        "factory_motor_cv": sold.factory_motor_cv,
        "price": sold.price and float(sold.price),
    }


def _query(curve: PumpCurve, prefix: str = "") -> str:
    return urlencode({prefix + name: typed_number(getattr(curve, name)) for name in _IDENTITY})


def _remoteness(curves: list[PumpCurve], chosen: PumpCurve | None) -> tuple[bool, float]:
    if chosen is None:
        return False, 0
    other_stages = all(curve.stages != chosen.stages for curve in curves)
    return other_stages, abs(math.log(curves[0].speed_rpm / chosen.speed_rpm))


def _is_same(one: PumpCurve | ImpellerRecord, other: PumpCurve | None) -> bool:
    return other is not None and all(
        math.isclose(getattr(one, name), getattr(other, name), abs_tol=1e-3) for name in _IDENTITY
    )
