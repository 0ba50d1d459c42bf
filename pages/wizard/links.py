"""Query strings that carry a pump from one page to the form of another."""

from decimal import ROUND_FLOOR, Context
from urllib.parse import urlencode

import numpy as np

from catalog.sets import SUBMERGED_TYPES
from pages.wizard.forms.equivalents import EquivalentsForm
from selection.schema.equivalents import EquivalentsRequest
from selection.schema.requirements import Requirements
from selection.schema.snapshot import Candidate, Snapshot
from service.forms import typed_number
from service.measures import Fluid

# The point of equivalents is to look at other makers.
_CARRIED = Requirements.model_fields.keys() - {"manufacturers", "limit"}


def curve_query(pump: Candidate) -> str:
    return urlencode(_build(pump))


def duty_query(pump: Candidate, snapshot: Snapshot) -> str:
    """The selection's duty and requirements, with this pump's own group."""
    duty, asked = snapshot.duty, snapshot.request
    stated = asked.model_dump(include=_CARRIED) | {
        "pump": {"family_id": pump.family.id, **pump.model_dump(include=set(_build(pump)))},
        "flow_m3h": _shortened(duty.flow_m3h),
        "head_m": _shortened(duty.head_m),
        **_levels(snapshot),
    }
    stated["pumps"] = asked.pumps.exactly(pump.group.count).model_dump()
    if asked.installation:
        stated["altitude_m"] = asked.installation.altitude_m or None
    # Only a pump that works under water replaces one that does.
    if pump.family.pump_type in SUBMERGED_TYPES:
        stated["pump_types"] = [pump.family.pump_type]
    typed = EquivalentsForm.typed(EquivalentsRequest.parse(stated), Fluid(), ())
    return urlencode(typed, doseq=True)


def _levels(snapshot: Snapshot) -> dict[str, float | None]:
    """The static heads of its scenarios, and the least NPSH that any of them has at the duty."""
    duty = snapshot.duty
    systems = [each for each in snapshot.systems if each.scenario.params == {}]
    systems = [each for each in systems if not each.scenario.code.endswith("stopped")]
    static, heads = _shortened(duty.static_head_m), [each.static_head_m for each in systems]
    lowest, highest = _shortened(min(heads)), _shortened(max(heads))
    npsha = duty.npsha_m and min(
        np.interp(duty.flow_m3h, each.flow_m3h, np.array(each.npsha_m, float)) for each in systems
    )
    return {
        "static_head_m": static or None,
        "min_static_head_m": lowest if lowest < static else None,
        "max_static_head_m": highest if highest > static else None,
        "npsha_m": _shortened(round(float(npsha), 6)) if npsha and npsha > 0 else None,
    }


def _shortened(value: float) -> float:
    """To four figures, and downwards, so that the pump still meets the duty."""
    return float(Context(prec=4, rounding=ROUND_FLOOR).create_decimal(repr(value)))


def _build(pump: Candidate) -> dict[str, str]:
    names = ("diameter_mm", "speed_rpm", "stages")
    return {name: typed_number(value) for name in names if (value := getattr(pump, name))}
