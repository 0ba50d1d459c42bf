"""From a header or an axis's title, such as `Vazão (L/s)`, to a quantity and its unit."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from hydraulics.vocabulary.names import CATALOGUE, Glossary
from hydraulics.vocabulary.spelling import apart, plain, squeezed
from hydraulics.vocabulary.units import SIZES, UNITS, read_unit, sizes_of

LONGEST = 100
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
# What a unit measures when nothing is named beside it.
_BY_UNIT = ("flow_m3h", "head_m", "power_kw", "efficiency_pct")


class Label(NamedTuple):
    quantity: str
    # None where none is stated; as written where it is not known, or `?` where one must be.
    unit: str | None = None
    # False where the unit alone suggests the quantity: metres may as well be an NPSHr.
    is_named: bool = True

    @property
    def factor(self) -> float | None:
        """How many of the quantity's own unit make one of the label's; None if that is unknown."""
        return _sizes(self.quantity).get(self.unit or "")


def read_quantity(text: str, glossary: Glossary = CATALOGUE) -> str | None:
    label = read_label(text, glossary)
    return label.quantity if label else None


@lru_cache(maxsize=4_000)
def read_label(text: str, glossary: Glossary = CATALOGUE) -> Label | None:
    """None unless every word outside brackets is understood: `Suction head` is not a head."""
    if len(text) > LONGEST:
        return None
    text = re.sub(r"[(\[]\s*['’′]\s*[)\]]", "(ft)", text)
    # Run together, the two units of `head_m (bar)` would be a third.
    outside = named(plain(_BRACKETS.sub(" ", text)).split(), glossary)
    has_two_units = outside and outside.unit and any(map(read_unit, _BRACKETS.findall(text)))
    label = (
        (_with_remarks(text, glossary) if has_two_units else None)
        or named(plain(text).split(), glossary)
        or _unit_alone(text)
        or _with_remarks(text, glossary)
        or named(plain(apart(text)).split(), glossary)
        or _run_together(squeezed(text), glossary)
    )
    if label and label.quantity == "pressure":
        return Label("head_m", label.unit or "?")
    return label


def _sizes(quantity: str) -> dict[str, float]:
    return sizes_of("head_m" if quantity == "pressure" else quantity)


def _fitting(meanings: list[str], unit: str | None) -> Label | None:
    return next((Label(name, unit) for name in meanings if unit in _sizes(name)), None)


def _splits(words: list[str]) -> Iterator[tuple[list[str], str]]:
    """Each name and unit that the words may be, the shortest name first, as in `power_kw`."""
    for cut in range(1, len(words)):
        yield words[:cut], "".join(words[cut:])
        if words[cut] == "in":
            yield words[:cut], "".join(words[cut + 1 :])


def named(words: list[str], glossary: Glossary) -> Label | None:
    """A name, with or without a unit, in plain words."""
    for name, unit in _splits(words):
        if unit in UNITS and (label := _fitting(glossary.meanings(name), UNITS[unit])):
            return label
    if meanings := glossary.meanings(words):
        # Field names run together, as in `flowM3h`, still state their unit.
        is_field = "_" in meanings[0] and "".join(words) == squeezed(meanings[0])
        unit_in_name = read_unit(meanings[0].rpartition("_")[2], meanings[0]) if is_field else None
        return Label(meanings[0], unit_in_name)
    # The unit may lead, as in `HP nominal`, or a symbol follow it, as in `Vazão m³/h Q`.
    for start in range(len(words)):
        for stop in range(len(words) - 1, start, -1):
            if (found := UNITS.get("".join(words[start:stop]))) and (
                label := _fitting(glossary.meanings(words[:start] + words[stop:]), found)
            ):
                return label
    return None


def _unit_alone(text: str) -> Label | None:
    unit = read_unit(text)
    return next((Label(name, unit, False) for name in _BY_UNIT if unit in SIZES[name]), None)


def _with_remarks(text: str, glossary: Glossary) -> Label | None:
    """Brackets may hold a unit, a symbol, a currency, a note's number, or a unit not known."""
    remarks = [remark.strip() for remark in _BRACKETS.findall(text) if squeezed(remark)]
    words = plain(_BRACKETS.sub(" ", text)).split()
    label = named(words, glossary) if _BRACKETS.search(text) else None
    if label is None:
        return None
    meanings = glossary.meanings(words) or [label.quantity]
    if not _sizes(label.quantity):
        fitting = (_fitting(meanings, read_unit(remark)) for remark in remarks)
        return next(filter(None, fitting), label)
    stated = unknown = None
    for remark in remarks:
        inner = named(plain(remark).split(), glossary)
        found = _fitting(meanings, read_unit(remark))
        if found or (inner and inner.quantity == label.quantity and (found := inner).unit):
            stated = stated or found
        elif inner and inner.quantity != label.quantity and len(remark) > 1:
            return None  # As in `Head (m) (per stage)`.
        elif not (inner and inner.quantity == label.quantity) and not re.fullmatch(r"\d", remark):
            unknown = remark
    if stated:
        return stated
    return label if label.unit or not unknown else Label(label.quantity, unknown)


def _run_together(letters: str, glossary: Glossary) -> Label | None:
    """`flowgpm`, `Qm3h`."""
    for cut in range(1, len(letters) - 1):
        name, unit = letters[:cut], UNITS.get(letters[cut:])
        is_clear = len(name) > 2 or name in ("q", "h")
        if unit and is_clear and (label := _fitting(glossary.meanings([name]), unit)):
            return label
    return None
