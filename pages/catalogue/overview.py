"""A family's published range, as its row in the list and as its page show it."""

import math
from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

import numpy as np

from catalog.charts import curve_groups, family_chart
from catalog.charts.pump_panels import MOST_CURVES
from catalog.curves import listed, summary_of
from catalog.diameters import published_mm, without_estimates
from catalog.items import items_of
from catalog.records import FamilyRecord, ImpellerRecord
from catalog.schema import PumpCurve
from hydraulics.units import MM
from selection.presenting.formatting import supply
from selection.schema.items import PumpItem
from service.charts import ChartStyle, responsive
from service.forms import typed_number
from service.numbers import format_span

_IDENTITY = ("diameter_mm", "speed_rpm", "stages")


def listed_family(record: FamilyRecord) -> dict[str, Any]:
    impellers = without_estimates(record).impellers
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
    published = without_estimates(record).impellers
    sold = dict(zip(_identities(published), published, strict=True))
    rows = [
        _impeller_row(sold[identity], curve, chosen)
        for identity, curve in zip(_identities(curves), curves, strict=True)
    ][::-1]
    return {
        "tabs": [(name, _query(group[-1])) for name, group in groups.items()],
        "caption": caption,
        "equivalents_query": f"pump.family_id={record.id}&{_query(chosen or curves[-1], 'pump.')}",
        "chart": chart,
        "impellers": rows,
        "has_min_flow": any(row["min_flow_m3h"] for row in rows),
        "is_thinned": len(curves) > MOST_CURVES,
    }


def _identities(each: Sequence[PumpCurve | ImpellerRecord]) -> list[tuple[float, ...]]:
    """Rounded as `sample_curves` rounds, so that an impeller's is its curve's."""
    in_index = np.array([one.diameter_mm or 0 for one in each]) * MM
    return [
        (one.stages, round(one.speed_rpm, 5), diameter)
        for one, diameter in zip(each, listed(published_mm(in_index)), strict=True)
    ]


def _impeller_row(
    sold: ImpellerRecord, curve: PumpCurve, chosen: PumpCurve | None
) -> dict[str, Any]:
    items = [PumpItem(**item.stated()) for item in items_of(sold)]
    return {
        "curve": curve,
        "query": _query(curve),
        "is_chosen": _is_same(curve, chosen),
        "factory_motor_cv": sold.factory_motor_cv,
        "service_factor": sold.service_factor,
        "supply": supply(sold),
        "min_flow_m3h": sold.min_flow_m3h,
        "price": sold.price and float(sold.price),
        "sold_as": items if len(items) > 1 or sold.sku or sold.material else [],
    }


def _query(curve: PumpCurve, prefix: str = "") -> str:
    known = {name: value for name in _IDENTITY if (value := getattr(curve, name))}
    return urlencode({prefix + name: typed_number(value) for name, value in known.items()})


def _remoteness(curves: list[PumpCurve], chosen: PumpCurve | None) -> tuple[bool, float]:
    if chosen is None:
        return False, 0
    other_stages = all(curve.stages != chosen.stages for curve in curves)
    return other_stages, abs(math.log(curves[0].speed_rpm / chosen.speed_rpm))


def _is_same(one: PumpCurve | ImpellerRecord, other: PumpCurve | None) -> bool:
    return other is not None and all(
        math.isclose(getattr(one, name) or 0, getattr(other, name) or 0, abs_tol=1e-3)
        for name in _IDENTITY
    )
