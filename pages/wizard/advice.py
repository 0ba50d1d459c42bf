"""What to try when no pump fits, from what stopped those that came nearest."""

from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from selection.schema.snapshot import Snapshot

_NEAREST = 4


class Remedy(NamedTuple):
    """`widenings` are the searches that one click can try."""

    reasons: str
    words: Any
    widenings: tuple[str, ...] = ()


class Advice(NamedTuple):
    remedies: list[Any]
    widenings: set[str]


_REMEDIES = (
    Remedy(
        "npsh_margin",
        _(
            "Too little NPSH is available. Lower the pump, raise the source's level, or shorten "
            "the suction pipe and make it larger. Pumps in parallel each need less."
        ),
        ("parallel",),
    ),
    Remedy(
        "head_out_of_reach no_flow runs_before_curve",
        _("Some give too little head. Try pumps in series, or larger pipes, which lose less."),
        ("series", "parallel", "speed"),
    ),
    Remedy(
        "flow_beyond_curve runs_beyond_curve factory_motor_overloaded",
        _("Some give too little flow. Try pumps in parallel."),
        ("parallel",),
    ),
    Remedy(
        "below_minimum_flow flow_before_curve",
        _(
            "Some pumps are too large: they would run below their minimum flow. Check the "
            "flow's unit, or pump a larger flow for fewer hours, with fewer pumps or a bypass."
        ),
    ),
    Remedy(
        "trim_limit speed_too_low",
        _("Some pumps give too much head. Check the head's unit, or run one more slowly."),
        ("speed",),
    ),
    Remedy(
        "filter_manufacturer excluded_manufacturer filter_poles filter_impeller_type "
        "other_frequency filter_pump_type filter_phases filter_voltage",
        _("Some are not of the make, type or motor that you asked for, or that this line needs."),
    ),
    Remedy(
        "closed_impeller_with_solids temperature_limit pressure_limit viscosity_outside_method",
        _("The pumps that come near are not built for this liquid or pressure."),
    ),
    Remedy("too_wide_for_well", _("Some are too wide. Check the casing, or draw less flow.")),
    Remedy(
        "free_passage", _("Some cannot pass these solids. A screen would hold back the largest.")
    ),
    Remedy(
        "fire_curve",
        _("Some meet the duty but not a fire pump's curve. Pumps in parallel share the overload."),
        ("parallel",),
    ),
)


def advice_for(snapshot: Snapshot) -> Advice:
    codes = [reason.code for miss in snapshot.rejected[:_NEAREST] for reason in miss.reasons]
    if any(warning.code == "no_npsh_available" for warning in snapshot.warnings):
        return Advice([_REMEDIES[0].words], set())
    found = [each for code in codes for each in _REMEDIES if code in each.reasons.split()]
    widenings = {how for each in found for how in each.widenings}
    if not snapshot.rejected:
        widenings = {"parallel", "series", "speed"}
    if snapshot.request.well:
        widenings -= {"parallel", "series"}
    if snapshot.request.control == "speed":
        widenings.discard("speed")
    return Advice(list(dict.fromkeys(each.words for each in found)), widenings)
