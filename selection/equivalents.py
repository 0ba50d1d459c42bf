"""Other manufacturers' pumps that would replace a catalogue pump at its duty."""

import math
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from catalog.curves import curve_at
from catalog.index import CatalogIndex
from catalog.index.single import compiled_family, load_family
from catalog.models import CatalogState, Family
from catalog.records import FamilyRecord
from catalog.schema import PumpCurve
from catalog.sets import is_bound_to_motor
from hydraulics.similarity import PREFERRED_REGION
from selection.schema.applications import types_that_replace
from selection.schema.equivalents import Comparison, Equivalent, Equivalents, EquivalentsRequest
from selection.schema.request import SelectionRequest
from selection.schema.requirements import PROMPTS
from selection.schema.snapshot import Candidate
from selection.search import search
from service.numbers import format_number
from service.schemas import InputError

# The shares of the duty flow over which two head curves are compared.
_COMPARED_FLOWS = np.linspace(*PREFERRED_REGION, 11)
# These narrow what may replace the pump, and are not held against the pump itself.
_ONLY_FOR_OTHERS = {name for name, prompt in PROMPTS.items() if prompt.section == "pump"}
_ONLY_FOR_OTHERS = _ONLY_FOR_OTHERS - {"trim_law"} | {"poles"}


def find_equivalents(request: EquivalentsRequest) -> Equivalents:
    """The pump may be a retired one: for a visitor, look in `catalog.access` first."""
    record = load_family(Family.objects.all(), request.pump.family_id)
    if record is None:
        raise InputError({"pump.family_id": _("There is no such family.")})
    compiled = compiled_family(record, "pump.family_id")
    conditions = request.model_dump(exclude_none=True) | _duty(request, record)
    named = conditions.pop("pump")
    # A retired family, the likeliest to need replacing, is not in the catalogue's index.
    alone = CatalogIndex([record], compiled, CatalogState.current_revision())
    unfiltered = {name: value for name, value in conditions.items() if name not in _ONLY_FOR_OTHERS}
    checked = search(SelectionRequest.parse(unfiltered | {"pump": named}), index=alone)
    if record.pump_type and not (request.pump_types or request.well):
        conditions["pump_types"] = types_that_replace(record.pump_type)
    conditions["exclude_manufacturers"] = [record.manufacturer, *request.exclude_manufacturers]
    others = search(SelectionRequest.parse(conditions))
    misses = checked.rejected[:1]
    original = next(iter([*checked.candidates, *(miss.pump for miss in misses)]), None)
    return Equivalents(
        duty=others.duty,
        currency=others.currency,
        original=original,
        original_reasons=[reason for miss in misses for reason in miss.reasons],
        equivalents=[
            Equivalent(**dict(pump), comparison=original and _comparison(original, pump))
            for pump in others.candidates
        ],
        rejected=others.rejected,
        # The original's own maker is no remedy.
        advice=[
            each for each in others.advice if each.params.get("field") != "exclude_manufacturers"
        ],
    )


def _duty(request: EquivalentsRequest, record: FamilyRecord) -> dict[str, Any]:
    """What the request leaves out of the duty, read on the named pump's curve."""
    if request.flow_m3h and request.head_m:
        return {}
    pump = request.pump
    try:
        curve = curve_at(record, pump.diameter_mm, pump.speed_rpm, pump.stages)
    except InputError as error:
        raise error.under("pump") from None
    in_parallel = request.pumps.in_parallel
    in_series = request.pumps.min_count // in_parallel
    if not (flow := request.flow_m3h or in_parallel * (curve.bep_flow_m3h or 0)):
        raise InputError({"flow_m3h": _("Required: this pump has no published efficiency.")})
    head = in_series * float(_heads(curve, flow / in_parallel))
    if math.isnan(head):
        least, most = (format_number(in_parallel * curve.flow_m3h[end], 2) for end in (0, -1))
        problem = _("This pump's curve is published from {least} to {most} m³/h.")
        raise InputError({"flow_m3h": problem.format(least=least, most=most)})
    named = {name: getattr(curve, name) for name in ("diameter_mm", "speed_rpm", "stages")}
    # Rounded down, so that the pump meets the duty that was read from it.
    return {"flow_m3h": flow, "head_m": math.floor(head * 100) / 100, "pump": dict(pump) | named}


def _heads(curve: PumpCurve, flows: Any) -> Any:
    return np.interp(flows, curve.flow_m3h, curve.head_m, left=np.nan, right=np.nan)


def _comparison(original: Candidate, other: Candidate) -> Comparison:
    def change(name: str) -> float | None:
        old, new = getattr(original, name), getattr(other, name)
        return None if old is None or new is None else new - old

    return Comparison(
        efficiency_change_pct=change("efficiency_pct"),
        shaft_power_change_kw=change("shaft_power_kw"),
        npshr_change_m=change("npshr_m"),
        price_change=change("price"),
        head_deviation_pct=_head_deviation(original, other),
        keeps_motor=_keeps_motor(original, other),
        same_nozzles=_same_nozzles(original, other),
    )


def _head_deviation(original: Candidate, other: Candidate) -> float | None:
    if original.group.count != other.group.count:
        return None
    old, new = (_heads(pump.curve, pump.flow_m3h * _COMPARED_FLOWS) for pump in (original, other))
    differences = np.abs(new - old)
    shared = differences[np.isfinite(differences)]
    return float(100 * shared.max() / original.head_m) if shared.size > 1 else None


def _keeps_motor(original: Candidate, other: Candidate) -> bool | None:
    if is_bound_to_motor(original.family) or is_bound_to_motor(other.family):
        return False
    if not (original.motor and other.motor and other.motor.required_cv):
        return None
    same_speed = original.poles == other.poles and original.uses_drive == other.uses_drive
    return same_speed and other.motor.required_cv <= original.motor.rating_cv


def _same_nozzles(original: Candidate, other: Candidate) -> bool | None:
    old, new = (
        (pump.family.suction_nozzle_mm, pump.family.discharge_nozzle_mm)
        for pump in (original, other)
    )
    return None if None in (*old, *new) else old == new
