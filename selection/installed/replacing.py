"""A request that has an installed pump's readings in place of a head."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from selection.installed.assessment import diagnose
from selection.installed.need import replacement_of
from selection.schema.installed import InstalledPumpInput, ReplacedPump, Running
from selection.schema.snapshot import Pick
from service.schemas import InputError
from service.strict_json import parse_strictly

_SHARED = ("static_head_m", "liquid", "altitude_m", "frequency_hz", "pump_types", "energy")


def with_measured_duty(data: dict[str, Any]) -> tuple[dict[str, Any], ReplacedPump]:
    """The request less its `installed`, at the duty that those readings show. Raises InputError."""
    data = dict(data)
    if any(data.get(name) is not None for name in ("head_m", "system", "installation")):
        raise InputError({"head_m": _("Give the head or the readings, not both.")})
    if not isinstance(stated := data.pop("installed"), dict):
        raise InputError({"installed": _("Must be an object.")})
    pumps = data["pumps"] if isinstance(data.get("pumps"), dict) else {}
    if any(pumps.get(name) not in (None, 1) for name in ("min_count", "max_count")):
        raise InputError({"pumps": _("Readings are of one running pump: give each its own.")})
    sources = {name: name for name in _SHARED}
    sources["needed_flow_m3h" if "flow_m3h" in stated else "flow_m3h"] = "flow_m3h"
    shared = {own: data[name] for own, name in sources.items() if data.get(name) is not None}
    if twice := [sources[own] for own in shared if own in stated]:
        raise InputError(dict.fromkeys(twice, _("Is given twice.")))
    energy = shared["energy"] if isinstance(shared.get("energy"), dict) else {}
    if energy:
        shared["energy"] = {name: energy[name] for name in Running.model_fields if name in energy}
    try:
        given = parse_strictly(InstalledPumpInput, shared | stated)
        found = diagnose(given)
    except InputError as error:
        beside = {own: name for own, name in sources.items() if own not in stated}
        raise InputError({_path(at, beside): text for at, text in error.fields.items()}) from None
    duty = found.selection.model_dump(exclude_defaults=True, exclude={"limit"})
    if data.get("well") or data.get("wet_well"):  # Its pump may be a submerged one.
        duty["pump_types"] = given.pump_types
    needed = {"flow_m3h": found.need.flow_m3h}
    if given.energy:
        needed["energy"] = energy | duty["energy"]
    replaced = ReplacedPump(
        readings=given,
        head_m=found.measured.head_m,
        efficiency_pct=found.measured.efficiency_pct,
        need=found.need,
        warnings=found.warnings,
    )
    asked = {name: value for name, value in data.items() if value is not None}
    return duty | asked | needed, replaced


def _path(path: str, beside: dict[str, str]) -> str:
    """Where the user wrote it: among the readings, or beside them."""
    name, dot, rest = path.partition(".")
    return f"{beside[name]}{dot}{rest}" if name in beside else f"installed.{path}"


def with_savings(replaced: ReplacedPump, pumps: Iterable[Pick]) -> ReplacedPump:
    """`pumps` come in order of rank."""
    savings = [replacement_of(replaced.readings, replaced.need, pump).saving for pump in pumps]
    return replaced.model_copy(update={"savings": savings})
