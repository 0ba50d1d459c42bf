"""Query strings that carry a pump from one page to the form of another."""

from decimal import ROUND_FLOOR, Context
from urllib.parse import urlencode

from selection.schema.snapshot import Candidate, Snapshot
from service.forms import typed_number

_MOTOR_SITE = {"altitude_m", "ambient_temperature_c", "motor_derating"}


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
    liquid = snapshot.request.liquid
    stated = liquid.model_dump(exclude_defaults=True) if liquid else {}
    asked = snapshot.request
    figures |= asked.model_dump(include=_MOTOR_SITE | {"min_flow_pct"}, exclude_defaults=True)
    if asked.installation:
        figures["altitude_m"] = asked.installation.altitude_m or None
    return urlencode(
        {
            "pump.family_id": pump.family.id,
            **{f"pump.{name}": text for name, text in _build(pump).items()},
            **{name: typed_number(value) for name, value in figures.items() if value is not None},
            **{f"liquid.{name}": typed_number(float(value)) for name, value in stated.items()},
            "frequency_hz": asked.frequency_hz,
            **asked.model_dump(include={"motor_list"}, exclude_defaults=True),
            "pump_types": _types(pump, snapshot),
        },
        doseq=True,
    )


def _types(pump: Candidate, snapshot: Snapshot) -> list[str]:
    """Only a pump that works under water replaces one that does."""
    if pump.family.pump_type in ("borehole", "submersible"):
        return [pump.family.pump_type]
    return list(snapshot.request.pump_types)


def _shortened(value: float) -> float:
    """To four figures, and downwards, so that the pump still meets the duty."""
    return float(Context(prec=4, rounding=ROUND_FLOOR).create_decimal(repr(value)))


def _build(pump: Candidate) -> dict[str, str]:
    names = ("diameter_mm", "speed_rpm", "stages")
    return {name: typed_number(value) for name in names if (value := getattr(pump, name))}
