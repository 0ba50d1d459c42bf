"""The installed pump as the catalogue has it, and how far the readings are from that."""

import math
from dataclasses import dataclass, replace

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from catalog.curves import curve_at, published_curves
from catalog.index import CatalogIndex
from catalog.index.offers import with_top_speed
from catalog.index.single import compiled_family, load_family
from catalog.models import CatalogState, Family
from catalog.records import FamilyRecord
from catalog.schema import PumpCurve
from hydraulics.arrays import known
from hydraulics.curves import Curve
from hydraulics.field_test import Readings
from hydraulics.units import M3H, PERCENT
from selection.schema.installed import AgainstCatalogue, InstalledPumpInput
from selection.schema.quantities import MIN_FLOW, MIN_HEAD
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Candidate
from selection.search import search
from service.notices import Notice, notice
from service.numbers import format_number
from service.schemas import InputError

# A lightly loaded motor turns up to this much faster than the speed on a maker's chart.
_SLIP = 1.05
# Field gauges and a maker's test tolerance together blur this much, in % and in points.
_HEAD_BLUR, _EFFICIENCY_BLUR = 5, 3
# Wear alone seldom takes more of the head than this, in %.
_MOST_WEAR = 25


@dataclass(frozen=True)
class Published:
    """`pump` is the installed one when new, with this liquid. Its duty means nothing."""

    record: FamilyRecord
    index: CatalogIndex
    given: InstalledPumpInput
    pump: Candidate

    def cut_for(self, flow_m3h: float, head_m: float) -> Candidate | None:
        """The same pump with the impeller that a selection would give it for this duty."""
        build = {"speed_rpm": self.pump.speed_rpm, "stages": self.pump.stages}
        return _checked(self.index, self.given, build, flow_m3h, head_m)


def published_pump(given: InstalledPumpInput, families: QuerySet[Family]) -> Published | None:
    """The pump that the request names, which may be a retired one if it is among `families`."""
    if not (named := given.pump):
        return None
    if not (record := load_family(families, named.family_id)):
        raise InputError({"pump.family_id": _("There is no such family.")})
    fastest = with_top_speed(record).max_speed_rpm or 0
    if named.speed_rpm and fastest < named.speed_rpm <= fastest * _SLIP:
        record = replace(record, max_speed_rpm=named.speed_rpm)
    compiled = compiled_family(record, "pump.family_id")
    try:
        water = curve_at(record, named.diameter_mm, named.speed_rpm, named.stages)
    except InputError as error:
        raise error.under("pump") from None
    _refuse_a_guess(record, named.model_dump())
    index = CatalogIndex([record], compiled, CatalogState.current_revision())
    build = water.model_dump(include={"diameter_mm", "speed_rpm", "stages"})
    # Near the curve's start, where a viscous liquid's shorter one still reaches.
    if not (pump := _checked(index, given, build, water.flow_m3h[1], water.head_m[1])):
        raise InputError({"pump.family_id": _("This pump has no curve for this liquid.")})
    return Published(record, index, given, pump)


def _refuse_a_guess(record: FamilyRecord, named: dict[str, float | None]) -> None:
    """Against the wrong curve, a sound pump would be called worn."""
    curves, missing = published_curves(record), {}
    for name in ("stages", "speed_rpm", "diameter_mm"):
        values = {getattr(curve, name) for curve in curves} - {None}
        if named[name] is None and len(values) > 1:
            missing[f"pump.{name}"] = _(
                "Required, to tell which curve is this pump's. Published: {values}."
            ).format(values="; ".join(format_number(value, None) for value in sorted(values)))
        curves = [curve for curve in curves if getattr(curve, name) == named[name]] or curves
    if missing:
        raise InputError(missing)


def _checked(
    index: CatalogIndex, given: InstalledPumpInput, build: dict, flow_m3h: float, head_m: float
) -> Candidate | None:
    """The named pump at a duty, whether or not a selection would accept it."""
    request = {
        "liquid": given.liquid,
        # Its curve does not depend on the mains, and those of 60 Hz reach every speed.
        "frequency_hz": 60,
        "flow_m3h": max(flow_m3h, MIN_FLOW),
        "head_m": max(head_m, MIN_HEAD),
        "pump": {"family_id": index.families[0].id, **build},
    }
    found = search(SelectionRequest.parse(request), with_prices=False, index=index)
    return next(iter([*found.candidates, *(miss.pump for miss in found.rejected)]), None)


def curve_of(curve: PumpCurve, column: str, unit: float = 1) -> Curve | None:
    """One of its columns against flow in SI, where the maker publishes it."""
    points = zip(curve.flow_m3h, getattr(curve, column), strict=True)
    stated = [(flow * M3H, value * unit) for flow, value in points if value is not None]
    return Curve.through(stated) if len(stated) > 1 else None


def read_on(curve: PumpCurve, column: str, flow: float, unit: float = 1) -> float:
    """NaN where it is not published, or is nil."""
    found = curve_of(curve, column, unit)
    value = float(found(flow)) if found else math.nan
    return value if value > 0 else math.nan


def compare(pump: Candidate, read: Readings) -> AgainstCatalogue:
    curve = pump.curve
    head = read_on(curve, "head_m", read.flow)
    efficiency = read_on(curve, "efficiency_pct", read.flow, PERCENT)
    return AgainstCatalogue(
        family=pump.family,
        curve=curve,
        head_m=known(head),
        efficiency_pct=known(efficiency / PERCENT),
        head_ratio=known(read.head / head),
        efficiency_ratio=known(read.efficiency / efficiency),
        head_fall_pct=known((1 - read.head / head) / PERCENT),
        efficiency_fall_pct=known((efficiency - read.efficiency) / PERCENT),
        bep_flow_pct=known(read.flow / M3H / (curve.bep_flow_m3h or math.nan) / PERCENT),
    )


def warnings(
    pump: Candidate, against: AgainstCatalogue, read: Readings, npsha: float
) -> list[Notice]:
    flow_m3h, flows = read.flow / M3H, pump.curve.flow_m3h
    fall, points = against.head_fall_pct, against.efficiency_fall_pct
    found = []
    if flow_m3h < (pump.min_flow_m3h or 0):
        found.append(notice("runs_below_minimum_flow", minimum_m3h=pump.min_flow_m3h))
    if fall is None:
        return [*found, notice("measured_off_curve", first_m3h=flows[0], last_m3h=flows[-1])]
    if npsha < (npshr := read_on(pump.curve, "npshr_m", read.flow)):
        found.append(notice("measured_cavitation", npsha_m=npsha, npshr_m=npshr))
    if not -_HEAD_BLUR <= fall <= _MOST_WEAR:
        found.append(notice("not_this_curve", case="" if fall > 0 else "above", gap_pct=abs(fall)))
    elif fall > _HEAD_BLUR or (points or 0) > _EFFICIENCY_BLUR:
        found.append(notice("below_its_curve"))
    elif (points or 0) >= -_EFFICIENCY_BLUR:
        found.append(notice("on_its_curve"))
    if points is None:
        found.append(notice("no_efficiency_to_compare"))
    return found
