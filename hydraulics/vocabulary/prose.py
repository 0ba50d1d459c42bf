"""The quantities and units within running text, such as `# flows in gpm, heads in feet`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from hydraulics.vocabulary.labels import Label, named, read_label
from hydraulics.vocabulary.names import CATALOGUE, Glossary
from hydraulics.vocabulary.spelling import apart, plain
from hydraulics.vocabulary.units import UNITS, US_UNITS

_LONGEST = 300
_MOST_WORDS = 7
_UNIT_WORDS = {"unit", "units", "unidade", "unidades", "uom", "unid", "und", "un"}
_US_SYSTEM = {"flow_m3h": "gpm", "head_m": "ft"}
_US_WORDS = {"us", "imperial", "english", "customary", "usc", "uscs", "ip", "inglesas", "ingles"}
# Beside these, a height is not the pump's head.
_DEPTHS = {"suction", "succao", "succion", "aspiracion", "aspiracao", "depth", "profundidade"}
_HISTORY = re.compile(r"\b(?:convert|origin)")


def mentions(text: str, glossary: Glossary = CATALOGUE) -> list[Label]:
    """In order, each quantity named, with its unit, and each unit that belongs to no name.

    A `pressure` may or may not be the head.
    The unit of a figure, as in `suction of 0 m`, is neither.
    """
    words = plain(text[:_LONGEST]).split()
    found: list[Label] = []
    start = 0
    while start < len(words):
        stop, label, unit = _longest_at(words, start, glossary)
        if label and not (label.quantity == "head_m" and _is_depth(words, start, stop)):
            found.append(label)
        elif label:
            found.append(Label("suction_lift_m", label.unit))
        elif unit and not (start and words[start - 1].isdigit()):
            _attach(found, unit)
        start = stop
    return found


def _longest_at(
    words: list[str], start: int, glossary: Glossary
) -> tuple[int, Label | None, str | None]:
    for stop in range(min(len(words), start + _MOST_WORDS), start, -1):
        span = words[start:stop]
        is_link = span[-1] == "in" and any(
            "".join(words[stop : stop + count]) in UNITS for count in (1, 2, 3)
        )
        if is_link:
            continue
        if unit := UNITS.get("".join(span)):
            return stop, None, unit
        if label := named(span, glossary):
            return stop, label, None
    return start + 1, None, None


def _is_depth(words: list[str], start: int, stop: int) -> bool:
    return not _DEPTHS.isdisjoint(words[max(start - 1, 0) : stop + 1])


def _attach(found: list[Label], unit: str) -> None:
    """`Head and NPSH in feet` gives the unit to both."""
    if found and found[-1].quantity == "suction_lift_m" and not found[-1].unit:
        found[-1] = found[-1]._replace(unit=unit)
        return
    waiting = [
        index
        for index, label in enumerate(found)
        if label.unit is None and label._replace(unit=unit).factor
    ]
    for index in waiting:
        found[index] = found[index]._replace(unit=unit)
    if not waiting and (alone := read_label(unit)):
        found.append(alone._replace(is_named=False))


@dataclass
class StatedUnits:
    """What titles, comments and footnotes say of the units of a table's quantities."""

    units: dict[str, str] = field(default_factory=dict)
    # Those for which the text names two units, or a unit that they may no longer be in.
    doubtful: set[str] = field(default_factory=set)
    mentions_us_units: bool = False

    def unit_of(self, quantity: str, is_pressure: bool = False) -> str | None:
        """What is said of pressures holds only for a head that is called one."""
        return (self.units.get("pressure") if is_pressure else None) or self.units.get(quantity)

    def over(self, other: "StatedUnits") -> "StatedUnits":
        """These, and `other`'s for the quantities of which these say nothing."""
        kept = {name: unit for name, unit in other.units.items() if name not in self.doubtful}
        return StatedUnits(
            kept | self.units,
            self.doubtful | (other.doubtful - self.units.keys()),
            self.mentions_us_units or other.mentions_us_units,
        )


def stated_units(texts: Iterable[str], glossary: Glossary = CATALOGUE) -> StatedUnits:
    """A later text overrules an earlier one."""
    stated = StatedUnits()
    for text in texts:
        stated = _stated_in(text[:_LONGEST], glossary).over(stated)
    return stated


def is_about_units(text: str) -> bool:
    return not _UNIT_WORDS.isdisjoint(plain(apart(text)).split())


def without_unit_word(text: str) -> str:
    """`Unidade de vazão` as `vazao`."""
    return " ".join(word for word in plain(apart(text)).split() if word not in _UNIT_WORDS)


def _stated_in(text: str, glossary: Glossary) -> StatedUnits:
    labels = [label for label in mentions(text, glossary) if label.unit]
    words = re.findall(r"[a-z]+", plain(text))
    is_list = is_about_units(text) or any(label.quantity == "flow_m3h" for label in labels)
    by_name = {label.quantity for label in labels if label.is_named}
    stated = StatedUnits(mentions_us_units=any(UNITS.get(word) in ("gpm", "ft") for word in words))
    for quantity, unit, is_named in labels:
        if is_named or (is_list and quantity not in by_name):
            stated.mentions_us_units |= unit in US_UNITS
            if stated.units.setdefault(quantity, unit or "") != unit or _HISTORY.search(
                plain(text)
            ):
                stated.doubtful.add(quantity)
    if is_about_units(text) and not labels and not _US_WORDS.isdisjoint(words):
        # Imperial gallons are a fifth larger, so only `US` settles the flow.
        stated = StatedUnits(dict(_US_SYSTEM), set() if "us" in words else {"flow_m3h"}, True)
    for quantity in stated.doubtful:
        del stated.units[quantity]
    return stated
