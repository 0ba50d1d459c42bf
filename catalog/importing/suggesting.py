"""Suggest a file's pump type, and whether its pumps are sold with their motor.

A suggestion is shown with its reasons, and takes effect only as the user's own option.
"""

import re
from collections import Counter

from django.utils.translation import gettext as _

from catalog.import_report import Suggestion
from catalog.records import FamilyRecord
from hydraulics.vocabulary.construction import (
    BARE_SHAFT,
    CLOSE_COUPLED,
    WELL,
    construction_phrases,
    meaning_of,
)

# A type that is named this many times less often than another is only mentioned in passing.
_IN_PASSING = 4
# Vertical multistage pumps for dry rooms end at about this many stages.
_MOST_SURFACE_STAGES = 36
# Fewer stages than this are found in drainage pumps too.
_LEAST_BOREHOLE_STAGES = 4
# Discharge nozzle and nominal impeller, as ISO 2858 and EN 733 name a pump: `50-200`.
_STANDARD_SIZE = re.compile(
    r"(?<!\d)0?(?:25|32|40|50|65|80|100|125|150|200)[-x/ ](?:125|160|200|250|315|400|500)(?!\d)"
)
# A text that names both means the first: a multistage pump may have its nozzles in line.
_OUTRANKS = {
    "borehole": {"submersible", "multistage"},
    "submersible": {"multistage"},
    "vertical-turbine": {"multistage"},
    "split-case": {"multistage"},
    "peripheral": {"self-priming"},
    "self-priming": {"multistage", "end-suction"},
    "multistage": {"inline", "end-suction"},
}
_MOST_NAMES = 200


def suggest(records: list[FamilyRecord], phrases: list[str]) -> Suggestion:
    """`records` are the families that the answer would apply to; `phrases` are from their file."""
    names = " | ".join(record.name for record in records[:_MOST_NAMES])
    phrases = [*phrases, *construction_phrases(names)]
    counts = Counter(filter(None, map(meaning_of, phrases)))
    quoted = {meaning_of(phrase): phrase for phrase in reversed(phrases)}
    pump_type, type_reason = _pump_type(records, counts, quoted)
    if pump_type and any(record.pump_type not in ("", pump_type) for record in records):
        pump_type, type_reason = None, _several_types()
    is_set, motor_reason = _sold_with_motor(records, pump_type, counts, quoted)
    return Suggestion(
        untyped_families=sum(not record.pump_type for record in records),
        pump_type=pump_type,
        pump_type_reason=type_reason,
        close_coupled=is_set,
        close_coupled_reason=motor_reason,
    )


def _pump_type(
    records: list[FamilyRecord], counts: Counter[str], quoted: dict[str | None, str]
) -> tuple[str | None, str | None]:
    stages = [max((each.stages for each in record.impellers), default=1) for record in records]
    most_stages = max(stages, default=1)
    by_stages = _("Its pumps have up to {count} stages.").format(count=most_stages)
    named = _types_named(counts)
    if len(named) > 1:
        return None, _several_types()
    if named == {"submersible"}:
        if well := quoted.get(WELL):
            return "borehole", _says(quoted["submersible"], well)
        if most_stages >= _LEAST_BOREHOLE_STAGES:
            return "borehole", f"{_says(quoted['submersible'])} {by_stages}"
    if named:
        return (found := named.pop()), _says(quoted[found])
    if not records:
        return None, None
    if all(record.body_diameter_mm for record in records):
        return "borehole", _("It gives body diameters, which tell the well that a pump fits.")
    if min(stages) > 1:
        if most_stages > _MOST_SURFACE_STAGES:
            return "borehole", by_stages
        hint = _("If they work inside a well, choose borehole.")
        return "multistage", f"{by_stages} {hint}"
    if most_stages == 1 and all(_STANDARD_SIZE.search(record.name) for record in records):
        message = _("“{name}” is named as standard end-suction pumps are.")
        return "end-suction", message.format(name=records[0].name)
    return None, None


def _types_named(counts: Counter[str]) -> set[str]:
    types = {name: counts[name] for name in counts.keys() - {WELL, CLOSE_COUPLED, BARE_SHAFT}}
    named = {name for name, count in types.items() if count * _IN_PASSING > max(types.values())}
    return named.difference(*(_OUTRANKS.get(name, ()) for name in named))


def _sold_with_motor(
    records: list[FamilyRecord],
    pump_type: str | None,
    counts: Counter[str],
    quoted: dict[str | None, str],
) -> tuple[bool | None, str | None]:
    impellers = [impeller for record in records for impeller in record.impellers]
    if pump_type in ("borehole", "submersible"):
        return True, _("A pump that works under water comes with its motor.")
    if counts[BARE_SHAFT]:
        return (None, None) if counts[CLOSE_COUPLED] else (False, _says(quoted[BARE_SHAFT]))
    if counts[CLOSE_COUPLED]:
        return True, _says(quoted[CLOSE_COUPLED])
    if impellers and all(impeller.factory_motor_cv for impeller in impellers):
        return True, _("It gives a motor for every pump.")
    return None, None


def _says(*phrases: str) -> str:
    return _("The file says {words}.").format(words=", ".join(f"“{each}”" for each in phrases))


def _several_types() -> str:
    return _(
        "The file seems to hold several types. Import each apart, or give a table a pump type "
        "column."
    )
