"""A line's liquid from its name and whatever properties the schedule gives."""

import math
import re
from typing import Any

from django.utils.translation import gettext as _

from hydraulics.units import REFERENCE_DENSITY
from hydraulics.vocabulary import converted, plain, read_unit, squeezed
from hydraulics.vocabulary.liquids import is_hot, is_sewage, is_treated, is_viscous, is_water
from hydraulics.vocabulary.words import FLAGS
from selection.batches.headers import CENTIPOISE, GRAVITY, LIQUID_NAME
from selection.schema.batch import ScheduledDuty
from service.schemas import InputError

DENSITY, VISCOSITY, TEMPERATURE = (
    f"liquid.{name}" for name in ("density_kg_m3", "viscosity_cst", "temperature_c")
)
SOLIDS, SOLIDS_SIZE = "liquid.solids", "liquid.solids_mm"
# No liquid is this many times as dense as water, nor this few kg/m³.
MOST_GRAVITY = 20
_THICKEST_WATER = 1.8
_VAPOUR = "liquid.vapor_pressure_kpa"
_TEMPERATURE = re.compile(r"(-?\d{1,3}(?:[.,]\d)?) ?([°º] ?[CF])\b", re.IGNORECASE)
_OF_A_MIX = r"(?:pct|percent\w*|concentra\w+|conc|teor|vol|type|tipo|mix|propylene|ethylene|fluid)"
_ADDITIVE = re.compile(
    rf"(?:{_OF_A_MIX} )*(?:\w*gl[iy]col|pg|eg|meg|antifreeze|anticongelante|brix)(?: {_OF_A_MIX})*"
)
_TELLING = re.compile(
    r"\b(?:fluid|liquid|produ[ct]|medi[ua]|servi[cç]|obs|remark|not[ae]|comment|coment|s[iy]stem|"
    r"us[eo]\b|fun[cç]|finalidad|purpose|duty|descri|ap+lica|process?o?\b|nome\b|name\b|nombre)"
)


def settle_liquid(values: dict[str, Any], notes: list[str]) -> list[str]:
    """Turn `values` into a request's fields. Returns those that could not be taken into account."""
    name, unused = values.pop(LIQUID_NAME, ""), []
    if (gravity := values.pop(GRAVITY, None)) is not None:
        values.setdefault(DENSITY, round(gravity * REFERENCE_DENSITY, 6))
    if is_water(name) and DENSITY not in values:
        # Water's own follow from its temperature.
        for field, most in (
            (CENTIPOISE, _THICKEST_WATER),
            (VISCOSITY, _THICKEST_WATER),
            (_VAPOUR, math.inf),
        ):
            if field in values and values[field] <= most:
                unused.append(field)
                del values[field]
    if (dynamic := values.pop(CENTIPOISE, None)) is not None:
        if values.get(DENSITY, 0) <= 0:
            raise InputError({DENSITY: _("Required to turn a viscosity in cP into cSt.")})
        values.setdefault(VISCOSITY, float(f"{dynamic * 1000 / values[DENSITY]:.10g}"))
    if found := _TEMPERATURE.search(name):
        degrees = float(found[1].replace(",", "."))
        values.setdefault(TEMPERATURE, converted(degrees, "temperature_c", read_unit(found[2])))
    if plain(name):
        _check_described(name, values)
        values["liquid_name"] = name[:200]
    if DENSITY in values and VISCOSITY not in values:
        values[VISCOSITY] = 1
        notes.append(_("Where a density has no viscosity, that of water, 1 cSt, was assumed."))
    if is_hot(name) and TEMPERATURE not in values:
        unused.append(LIQUID_NAME)
    return unused


def additive_in(header: str, text: str) -> str | None:
    """The two together, if a column such as `Glycol (%)` says that there is some."""
    if not _ADDITIVE.fullmatch(plain(header[:100])) or FLAGS.get(squeezed(text)) is False:
        return None
    has_some = re.search("[1-9]", text) or FLAGS.get(squeezed(text)) or is_viscous(text)
    return f"{header} {text}"[:100] if has_some else None


def words_on_liquid(duty: ScheduledDuty) -> list[str]:
    """Its tag and the cells that may tell its liquid: under `Lubrication`, `oil` does not."""
    cells = duty.requirements.items()
    return [duty.tag, *(text for header, text in cells if _TELLING.search(plain(header)))]


def _check_described(name: str, values: dict[str, Any]) -> None:
    """Chosen as for water, another liquid's pump gets the wrong motor or the wrong impeller."""
    says_solids = SOLIDS in values or SOLIDS_SIZE in values
    if is_sewage(name) and not says_solids and not (DENSITY in values and is_treated(name)):
        problem = _("“{name}” is not clean water: add a column “Solids”, with yes or no.")
        is_enough = False
    elif DENSITY in values:
        problem = _("“{name}” may be viscous: give its viscosity.")
        is_enough = VISCOSITY in values or not is_viscous(name)
    else:
        problem = _("“{name}” is not known as water: give its density and its viscosity.")
        is_enough = is_water(name) or is_sewage(name)
    if not is_enough:
        raise InputError({"liquid": problem.format(name=name[:60])})
