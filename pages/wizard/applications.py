"""What a pump may be for, and how a half-filled form goes from one purpose to another."""

from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext_lazy as _

from pages.wizard.forms.draft import ASIDE, Draft, Typed

_SUCTION = "installation.suction"


@dataclass(frozen=True)
class Purpose:
    """`own` inputs count only for it, and those that it `hides` only for the others."""

    code: str
    name: Any
    own: tuple[str, ...] = ()
    hides: tuple[str, ...] = ()
    presets: Typed = field(default_factory=dict)
    has_suction_pipe: bool = True


GENERAL = Purpose("", _("General use"))
PURPOSES = (
    GENERAL,
    Purpose(
        "borehole",
        _("Borehole"),
        own=("well", "installation.riser"),
        hides=("installation.source", "installation.pump_level_m", _SUCTION),
        has_suction_pipe=False,
    ),
    Purpose(
        "sewage",
        _("Sewage and drainage"),
        own=("wet_well", "liquid.solids", "liquid.solids_mm"),
        presets={"liquid.solids": "1"},
        has_suction_pipe=False,
    ),
    Purpose("fire", _("Fire"), own=("fire_pump", "fire_limits"), presets={"fire_pump": "1"}),
    Purpose("irrigation", _("Irrigation")),
    Purpose("building", _("Building supply")),
)


def purpose_named(code: str | None) -> Purpose:
    return next((each for each in PURPOSES if each.code == code), GENERAL)


def opened(draft: Draft, first_rows: Typed) -> Draft:
    """Ready for its `application`. The address names in `from` one that has just been left."""
    purpose = purpose_named(draft.data.get("application"))
    if "from" in draft.data:
        draft = _switched(draft.without("from"), purpose_named(draft.data.get("from")), purpose)
    if not any(row.rpartition(".")[0] in draft.rows for row in first_rows):
        draft = draft.adding(first_rows)
        if not purpose.has_suction_pipe:
            draft = draft.without(_SUCTION)
    return draft.adding(
        {name: on for name, on in purpose.presets.items() if name not in draft.data}
    )


def _switched(draft: Draft, old: Purpose, new: Purpose) -> Draft:
    """What the new purpose does not ask is set aside, and comes back with the old one."""
    if old is new:
        return draft
    back = draft.under(*(f"{ASIDE}.{path}" for path in (*new.own, *old.hides)))
    draft = draft.without(*back).adding({name.partition(".")[2]: back[name] for name in back})
    away = draft.under(*old.own, *new.hides)
    draft = draft.without(*away).adding({f"{ASIDE}.{name}": away[name] for name in away})
    if (
        new.has_suction_pipe
        and not old.has_suction_pipe
        and "installation.reservoirs" in draft.rows
    ):
        return draft if draft.has(_SUCTION) else draft.adding({f"{_SUCTION}.0": "1"})
    is_blank = all(name.count(".") == 2 for name in draft.under(_SUCTION))
    return draft.without(_SUCTION) if is_blank and not new.has_suction_pipe else draft
