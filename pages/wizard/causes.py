"""Why no pump fits, in a line for each thing that stopped those that came nearest."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from selection.schema.requirements import PROMPTS
from selection.schema.snapshot import Snapshot

_NEAREST = 4
_FILTERS = [prompt.rejection for prompt in PROMPTS.values()]
_CAUSES = {
    "npsh_margin no_npsh_available": _("Too little NPSH is available."),
    "head_out_of_reach no_flow runs_before_curve": _("Some give too little head."),
    "flow_beyond_curve": _("Some give too little flow."),
    "runs_beyond_curve": _("Some would run beyond the end of their curves."),
    "factory_motor_overloaded": _("Some would overload the motor that they are sold with."),
    "below_minimum_flow flow_before_curve least": _("Some pumps are too large for this flow."),
    "trim_limit speed_too_low": _("Some give too much head."),
    " ".join([*_FILTERS, "other_frequency", "filter_pump_type"]): _(
        "Some are not of the make, type or motor that you asked for, or that this line needs."
    ),
    "closed_impeller_with_solids temperature_limit pressure_limit viscosity_outside_method": _(
        "Some are not built for this liquid or pressure."
    ),
    "too_wide_for_well": _("Some are too wide for the casing."),
    "free_passage": _("Some cannot pass these solids."),
    "fire_curve": _("Some meet the duty but not a fire pump's curve."),
}


def causes_of(snapshot: Snapshot) -> list[Any]:
    reasons = [reason for miss in snapshot.rejected[:_NEAREST] for reason in miss.reasons]
    reach = [each.params.get("case") for each in snapshot.advice if each.code == "catalogue_reach"]
    codes = [*reach, *(each.code for each in (*snapshot.warnings, *reasons))]
    found = [words for code in codes for own, words in _CAUSES.items() if code in own.split()]
    return list(dict.fromkeys(found))
