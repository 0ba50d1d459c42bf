"""From a header such as `Vazão (L/s)` to a field and a unit."""

import re
from dataclasses import dataclass
from functools import lru_cache

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.vocabulary import FIELDS, SIZES, UNITS, plain, squeezed

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_LONGEST = 100
_DIAMETER = re.compile(
    r"(?:(?:rotor|impeller|impulsor) ?[Øø⌀]? ?|[Øø⌀] ?|(?<![\d.,])(?=[\d.,]+ ?mm))"
    r"(\d{2,4}(?:[.,]\d{1,2})?)(?![\d.,])(?: ?mm)?",
    re.IGNORECASE,
)
# Symbols whose unit tells which of their meanings is meant.
_SYMBOLS = {"n": ("power_kw", "efficiency_pct"), "p": ("head_m",)}
_UNIT_ALONE = {"m3/h", "L/s", "L/min", "L/h", "gpm", "m3/s"}


@dataclass(frozen=True)
class Meaning:
    field: str
    # None where the header states no unit; as written where it states an unknown one.
    unit: str | None = None

    @property
    def has_known_unit(self) -> bool:
        return self.unit is None or self.unit in SIZES[self.field]


@lru_cache(maxsize=2_000)
def read_header(header: str) -> Meaning | None:
    if len(header) > _LONGEST:
        return None
    if meaning := _name_then_unit(plain(header).split()):
        return meaning
    if UNITS.get(squeezed(header)) in _UNIT_ALONE:
        return Meaning("flow_m3h", UNITS[squeezed(header)])
    # Brackets may hold a symbol, a currency, or a unit that is not known.
    meaning = _name_then_unit(plain(_BRACKETS.sub(" ", header)).split())
    if meaning is None or not SIZES.get(meaning.field):
        return meaning
    for remark in _BRACKETS.findall(header):
        word = squeezed(remark)
        if UNITS.get(word) in SIZES[meaning.field]:
            return Meaning(meaning.field, UNITS[word])
        if word and FIELDS.get(word) != meaning.field:
            meaning = Meaning(meaning.field, remark.strip())
    return meaning


def diameter_label(text: str) -> float | None:
    """The diameter of a cell that holds nothing else: `Ø177`, `177 mm`, `Rotor 177`."""
    found = _DIAMETER.fullmatch(text) if len(text) <= _LONGEST else None
    return float(found[1].replace(",", ".")) if found else None


def diameter_within(header: str) -> float | None:
    found = _DIAMETER.search(header[:_LONGEST])
    return diameter_label(found[0]) if found else None


def without_diameter(header: str) -> str:
    """`Head 177 mm (m)` as `Head (m)`; any other header as it is."""
    if len(header) <= _LONGEST and (found := _DIAMETER.search(header)):
        rest = f"{header[: found.start()]} {header[found.end() :]}"
        meaning = read_header(rest)
        if meaning and meaning.field in ("flow_m3h", *CURVE_FIELDS):
            return rest
    return header


def _name_then_unit(words: list[str]) -> Meaning | None:
    """The shortest name that leaves a unit, so that `power_kw` counts as stating one."""
    for cut in range(1, len(words) + 1):
        field = _field(words[:cut])
        rest = words[cut:]
        if field is None:
            continue
        if not rest:
            return _without_unit(field, "".join(words))
        unit = UNITS.get("".join(rest))
        if unit is None and rest[0] == "in":
            unit = UNITS.get("".join(rest[1:]))
        usual = "head_m" if field == "pressure" else field
        for target in (usual, *_SYMBOLS.get("".join(words[:cut]), ())):
            if unit in SIZES.get(target, ()):
                return Meaning(target, unit)
    return None


def _field(words: list[str]) -> str | None:
    """A name, or a name and its symbol in either order: `Vazão Q`."""
    if field := FIELDS.get("".join(words)):
        return field
    for cut in {1, len(words) - 1} if len(words) > 1 else ():
        first, second = FIELDS.get("".join(words[:cut])), FIELDS.get("".join(words[cut:]))
        if first == second and first in SIZES:
            return first
    return None


def _without_unit(field: str, spelling: str) -> Meaning:
    if field == "pressure":
        return Meaning("head_m", "?")
    # Field names run together, as in `flowM3h`, still state their unit.
    if field in SIZES and "_" in field and spelling == squeezed(field):
        return Meaning(field, UNITS[field.rsplit("_", 1)[1]])
    return Meaning(field)
