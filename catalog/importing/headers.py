"""From a header such as `Vazão (L/s)` to a field and a unit."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.figures import Figures, figures_in, names_another_part
from catalog.importing.vocabulary import GLOSSARY, SIZES, UNITS, plain, squeezed
from hydraulics.vocabulary import read_label

_LONGEST = 100
_COEFFICIENT = re.compile(r"(?<![^\W_])(?:c|a|coef|coeff)[ _]?(\d)(?![^\W_])", re.IGNORECASE)
# The test's conditions, as in `Vazão em m³/h válida para sucção de 0 m.c.a.`.
_CONDITION = re.compile(r"\bv[áa]lid[ao]?s? (?:para|for)\b.*|\b[56]0 ?Hz\b", re.IGNORECASE)
# Alone, these may as well be a width, a share of anything, or initials.
_UNCLEAR_ALONE = {"W", "Pa", "%"}
# This `n` is no speed.
_CURVE_NUMBER = {"ncurva", "curvan", "curven"}
# What joins a quantity to its impeller or speed, as in `Head at 1750 rpm`.
_JOINS = re.compile(
    r"(?<![^\W_])(?:at|a|à|com|con|with|para|for|rotor|impeller|impulsor)(?![^\W_]|\.)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Meaning:
    field: str
    # None where the header states no unit; as written where it states an unknown one.
    unit: str | None = None
    # For a coefficient of the field's curve, the power of the flow that it multiplies.
    degree: int | None = None
    # False where the header is a unit alone.
    is_named: bool = True

    @property
    def has_known_unit(self) -> bool:
        return self.unit is None or self.unit in SIZES[self.field]


@lru_cache(maxsize=2_000)
def read_header(header: str) -> Meaning | None:
    if label := read_label(header, GLOSSARY):
        if label.quantity == "speed_rpm" and squeezed(header) in _CURVE_NUMBER:
            return None
        if not label.is_named and label.unit in _UNCLEAR_ALONE:
            return None
        if label.quantity == "diameter_mm" and names_another_part(header):
            return None
        unit = UNITS[squeezed(label.unit or "")] if label.factor else label.unit
        return Meaning(label.quantity, unit, is_named=label.is_named)
    if len(header) <= _LONGEST and (name := _CONDITION.sub(" ", header)) != header:
        meaning = read_header(name)
        return meaning if meaning and meaning.field in ("flow_m3h", *CURVE_FIELDS) else None
    if len(header) <= _LONGEST and len(terms := _COEFFICIENT.findall(header)) == 1:
        curve = read_header(_COEFFICIENT.sub(" ", header))
        if curve and curve.field in CURVE_FIELDS:
            return replace(curve, degree=int(terms[0]))
    return None


def unit_within(header: str, field: str) -> str | None:
    """The field's unit that ends a header or stands in its brackets, whatever the name."""
    words = plain(header[:_LONGEST]).split()
    endings = ["".join(words[start:]) for start in range(len(words))]
    bracketed = map(squeezed, re.findall(r"[(\[]([^()\[\]]*)[)\]]", header[:_LONGEST]))
    units = (UNITS.get(text) for text in (*bracketed, *endings))
    return next((unit for unit in units if unit in SIZES.get(field, ())), None)


def diameter_label(text: str) -> float | None:
    """The diameter of a cell that holds nothing else: `Ø177`, `177 mm`, `Rotor 177`."""
    figures, rest = figures_in(text)
    return figures.get("diameter_mm") if len(figures) == 1 and not plain(rest) else None


def diameter_within(header: str) -> float | None:
    return figures_within(header).get("diameter_mm")


def figures_within(header: str) -> Figures:
    return figures_in(header[:_LONGEST])[0]


def without_diameter(header: str) -> str:
    """`Head 177 mm (m)` or `Head at 3500 rpm (m)` as `Head (m)`; any other header as it is."""
    figures, rest = figures_in(header)
    for name in (rest, _JOINS.sub(" ", rest)) if figures else ():
        meaning = read_header(name)
        if meaning and meaning.field in ("flow_m3h", *CURVE_FIELDS):
            return name
    return header
