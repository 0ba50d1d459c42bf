"""Query strings that carry a pump from one page to the form of another."""

from decimal import ROUND_FLOOR, Context
from urllib.parse import urlencode

from pages.wizard.forms.fields import TypesOfPump
from selection.schema.applications import SUBMERGED_TYPES
from selection.schema.snapshot import Candidate, Snapshot
from service.forms import typed_number

_CARRIED = {"altitude_m", "ambient_temperature_c", "motor_derating", "min_flow_pct"}
_CARRIED |= {"voltage_v", "phases", "fire_pump"}


def curve_query(pump: Candidate) -> str:
    return urlencode(_build(pump))


def duty_query(pump: Candidate, snapshot: Snapshot) -> str:
    """One pump of the group, at its share of the duty."""
    duty, in_series = snapshot.duty, pump.group.count if pump.group.arrangement == "series" else 1
    figures = {
        "flow_m3h": _shortened(pump.flow_m3h),
        "head_m": _shortened(duty.head_m / in_series),
        "static_head_m": _shortened(duty.static_head_m / in_series) or None,
        "npsha_m": duty.npsha_m and _shortened(duty.npsha_m),
    }
    asked = snapshot.request
    figures |= asked.model_dump(include=_CARRIED, exclude_defaults=True)
    groups = asked.model_dump(include={"liquid", "well", "fire_limits"}, exclude_defaults=True)
    for group, stated in groups.items():
        figures |= {f"{group}.{name}": value for name, value in stated.items()}
    if asked.installation:
        figures["altitude_m"] = asked.installation.altitude_m or None
    return urlencode(
        {
            "pump.family_id": pump.family.id,
            **{f"pump.{name}": text for name, text in _build(pump).items()},
            **{name: typed_number(float(n)) for name, n in figures.items() if n is not None},
            "frequency_hz": asked.frequency_hz,
            **asked.model_dump(include={"motor_list"}, exclude_defaults=True),
            "pump_types": _types(pump, snapshot),
        },
        doseq=True,
    )


def _types(pump: Candidate, snapshot: Snapshot) -> list[str]:
    """Only a pump that works under water replaces one that does."""
    if pump.family.pump_type in SUBMERGED_TYPES:
        return [pump.family.pump_type]
    return TypesOfPump.typed(snapshot.request.pump_types)


def _shortened(value: float) -> float:
    """To four figures, and downwards, so that the pump still meets the duty."""
    return float(Context(prec=4, rounding=ROUND_FLOOR).create_decimal(repr(value)))


def _build(pump: Candidate) -> dict[str, str]:
    names = ("diameter_mm", "speed_rpm", "stages")
    return {name: typed_number(value) for name in names if (value := getattr(pump, name))}
