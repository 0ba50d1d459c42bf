"""One column in two units: `92.3/40` under `Head (ft/psi)`, `210 (47.7)` under `gpm (m³/h)`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from selection.batches.headers import FIELD_UNITS, Heading, read_heading, unit_of
from service.spreadsheets import Cell

_FIGURE = r"-?\d[\d.,]*"
_UNIT = r"(?:[^\W\d][^()\[\]]{0,12}?|°[CF]|['’′])"
_PAIR = re.compile(rf"({_FIGURE}) ?({_UNIT})?\s*[/|(\[\n]\s*({_FIGURE}) ?({_UNIT})?\s*[)\]]?")
_MARKS = re.compile(r"[/|,;()\[\] ]")
_LONGEST = 80


class UnitPair(NamedTuple):
    heading: Heading
    second_unit: str


def figures_of(cell: Cell) -> tuple[tuple[str, str | None], tuple[str, str | None]] | None:
    """Each of a cell's two figures, with the unit written beside it."""
    found = isinstance(cell, str) and len(cell) <= _LONGEST and _PAIR.fullmatch(cell)
    return ((found[1], found[2]), (found[3], found[4])) if found else None


def read_unit_pair(header: str) -> UnitPair | None:
    """The header's field in its first unit, if it ends in another unit of that field."""
    for start, second in _cuts(header) if len(header) <= _LONGEST else ():
        first = read_heading(start + ")" * (start.count("(") - start.count(")")))
        if first and first.unit in FIELD_UNITS.get(first.field, ()):
            unit = unit_of(first.field, second)
            if unit and unit != first.unit:
                return UnitPair(first, unit)
    return None


def _cuts(header: str) -> Iterator[tuple[str, str]]:
    header = header.replace("[", "(").replace("]", ")")
    for mark in _MARKS.finditer(header):
        yield header[: mark.start()].strip(), header[mark.end() :]
