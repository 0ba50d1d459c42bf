"""From an installed pump's readings to the whole answer."""

import math
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.db.models import QuerySet

from catalog.models import Family
from hydraulics.arrays import known
from hydraulics.field_test import Readings
from hydraulics.suction import atmospheric_pressure
from hydraulics.units import CV, KPA, KW, PERCENT
from selection.duty.liquid import resolve_liquid
from selection.installed import need as needs
from selection.installed import published as catalogue
from selection.installed.adjustments import Adjuster
from selection.installed.readings import doubts, readings_of, refuse_impossible
from selection.schema.applications import types_that_replace
from selection.schema.installed import (
    AgainstCatalogue,
    Assessment,
    InstalledPumpInput,
    Measured,
    Need,
)
from selection.schema.request import SelectionRequest
from selection.search import shortlist
from selection.tariffs import tariff_warnings
from service.notices import Notice, gravest_first, notice

# The usual service factor: a motor does not go on giving more than this share of its rating.
_MOST_LOAD = 1.15


@dataclass(frozen=True)
class Diagnosis:
    """What the readings say, before any way of doing better is sought."""

    read: Readings
    measured: Measured
    published: catalogue.Published | None
    against: AgainstCatalogue | None
    need: Need
    selection: SelectionRequest
    warnings: list[Notice]


def diagnose(given: InstalledPumpInput, families: QuerySet[Family] | None = None) -> Diagnosis:
    """Raises InputError for readings that cannot be."""
    pumped, atmosphere = resolve_liquid(given.liquid), atmospheric_pressure(given.altitude_m or 0)
    read = readings_of(given, pumped.liquid)
    npsha = read.npsha(atmosphere)
    published = catalogue.published_pump(
        given, Family.objects.all() if families is None else families
    )
    against = catalogue.compare(published.pump, read) if published else None
    expected = ((against and against.efficiency_pct) or math.nan) * PERCENT
    refuse_impossible(read, atmosphere, expected)

    need = needs.need_of(given, read.head)
    selection = _selection(given, need, npsha, against.family.pump_type if against else None)
    warnings = doubts(read, atmosphere, expected) + _warnings(given, read, npsha)
    if published and against:
        warnings += catalogue.warnings(published.pump, against, read, npsha)
    measured = Measured(
        **_measured(given, read),
        atmosphere_kpa=atmosphere / KPA,
        npsha_m=known(npsha),
        liquid=pumped.properties,
    )
    warnings += needs.warnings(given, need)
    warnings += tariff_warnings(given.energy.tariff_per_kwh if given.energy else None)
    return Diagnosis(read, measured, published, against, need, selection, warnings)


def assess(
    given: InstalledPumpInput,
    *,
    families: QuerySet[Family] | None = None,
    with_prices: bool = True,
) -> Assessment:
    """Raises InputError for readings that cannot be.

    The pump named must be among `families`, by default all: for a visitor, see `catalog.access`.
    """
    found = diagnose(given, families)
    need, against, warnings = found.need, found.against, list(found.warnings)
    adjustments = Adjuster(given, found.read, need, found.published, against).adjustments()
    picks = shortlist(found.selection, with_prices=with_prices).picks
    replacements = [needs.replacement_of(given, need, pump) for pump in picks]
    if any(each.read for each in adjustments) and not (against and against.efficiency_ratio):
        warnings.append(notice("typical_curve", case="efficiency" if against else ""))
    if not replacements:
        warnings.append(notice("no_replacement"))
    return Assessment(
        **dict(found.measured),
        currency=settings.RECALQUE_CURRENCY,
        catalogue=against,
        need=need,
        adjustments=adjustments,
        replacements=replacements,
        selection=found.selection,
        warnings=gravest_first(warnings),
    )


def _measured(given: InstalledPumpInput, read: Readings) -> dict[str, Any]:
    energy, has_bores = given.energy, bool(given.suction_bore_mm)
    kwh = given.input_power_kw * energy.hours_per_year if energy else math.nan
    return {
        "flow_m3h": given.flow_m3h,
        "head_m": read.head,
        "efficiency_pct": read.efficiency / PERCENT,
        "suction_velocity_m_s": read.velocities[0] if has_bores else None,
        "discharge_velocity_m_s": read.velocities[1] if has_bores else None,
        "pressure_head_m": read.pressure_head,
        "velocity_head_m": read.velocity_head if has_bores else None,
        "hydraulic_power_kw": read.hydraulic_power / KW,
        "shaft_power_kw": read.shaft_power / KW,
        "input_power_kw": given.input_power_kw,
        "overall_efficiency_pct": read.hydraulic_power / read.input_power / PERCENT,
        "kwh_per_m3": given.input_power_kw / given.flow_m3h,
        "kwh_per_year": known(kwh),
        "cost_per_year": known(kwh * ((energy and energy.tariff_per_kwh) or math.nan)),
    }


def _warnings(given: InstalledPumpInput, read: Readings, npsha: float) -> list[Notice]:
    found = []
    if not given.suction_bore_mm:
        found.append(notice("bores_not_given"))
    if npsha <= 0:
        found.append(notice("boils_at_the_gauge"))
    elif math.isnan(npsha):
        found.append(notice("suction_not_checked"))
    elif given.altitude_m is None:
        found.append(notice("npsha_at_sea_level", npsha_m=npsha))
    if given.motor_rating_cv and read.shaft_power > given.motor_rating_cv * CV * _MOST_LOAD:
        found.append(notice("motor_past_its_rating", power_cv=read.shaft_power / CV))
    return found


def _selection(
    given: InstalledPumpInput, need: Need, npsha: float, kind: str | None
) -> SelectionRequest:
    """To the centimetre, each figure rounded against the new pump."""
    shared = {"liquid", "frequency_hz", "altitude_m", "static_head_m", "reference", "limit"}
    request: dict[str, Any] = given.model_dump(include=shared) | {
        "flow_m3h": need.flow_m3h,
        "head_m": math.ceil(round(need.head_m * 100, 6)) / 100,
        "rank_by": "energy",
        "pump_types": given.pump_types or types_that_replace(kind),
    }
    if math.isfinite(npsha):
        request["npsha_m"] = min(max(math.floor(npsha * 100) / 100, 0.01), 10_000)
    if given.energy:
        request["energy"] = given.energy.model_dump() | {"hours_per_year": need.hours_per_year}
    return SelectionRequest.parse(request)
