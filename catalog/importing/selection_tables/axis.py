"""The row of figures that heads a selection table's columns."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from catalog.importing.vocabulary import GLOSSARY
from hydraulics.vocabulary import Label, read_label, read_unit
from hydraulics.vocabulary.prose import mentions
from service.numbers import parse_number
from service.spreadsheets import Cell

AXES = ("flow_m3h", "head_m")
_FEWEST = 3
# Text from a PDF may have a space after its decimal mark.
_FIGURE = re.compile(r"(\D{0,30}?)(\d(?:[\d.,]|(?<=[.,]) (?=\d))*(?:[eE][+-]?\d+)?)\s*(\D.{0,30})?")
_AT = re.compile(r"(?:@|(?<![^\W_])(?:at|a|à|em|en|para|for|con|com))[ _]*$", re.IGNORECASE)
_PROPORTIONAL = 0.15


class Figure(NamedTuple):
    # Near enough to put figures in order; `cell` is read for its value, with the table's others.
    value: float
    cell: Cell
    # What the figure itself is, and what stands under it, if the cell says: `Flow at 10 m`.
    own: Label | None = None
    under: Label | None = None


def other_axis(quantity: str) -> str:
    return AXES[1 - AXES.index(quantity)]


def axis_labels(cell: Cell) -> list[Label]:
    """The flows and heads that a heading speaks of, however wordy it is."""
    if isinstance(cell, float) or not cell:
        return []
    label = read_label(cell, GLOSSARY)
    labels = [label] if label else mentions(cell, GLOSSARY)
    labels = [
        each._replace(quantity="head_m") if each.quantity == "pressure" else each for each in labels
    ]
    return [each for each in labels if each.quantity in AXES]


@lru_cache(maxsize=4_000)
def figure_of(cell: Cell) -> Figure | None:
    if isinstance(cell, float):
        return Figure(cell, cell)
    if not (found := _FIGURE.fullmatch(cell.strip("* "))):
        return None
    before, digits, after = found[1].strip(), found[2].replace(" ", ""), found[3] or ""
    try:
        value = parse_number(digits, ".")
    except ValueError:
        return None
    if not (before or after):
        return Figure(value, digits)
    unit, _bracket, remark = after.partition("(")
    own = next(iter(axis_labels(unit.strip(" _"))), None) if read_unit(unit) else None
    name = read_label(_AT.sub("", before), GLOSSARY) if before else None
    if (unit.strip() and not own) or (
        before and not (name and name.is_named and name.quantity in AXES)
    ):
        return None
    if name and (before.endswith("=") or (own and own.quantity == name.quantity)):
        return Figure(value, digits, own or name)
    if name and (own or _AT.search(before)):
        units = [label.unit for label in axis_labels(remark) if label.quantity == name.quantity]
        under = name._replace(unit=units[0]) if units else name
        return Figure(value, digits, own or Label(other_axis(name.quantity)), under)
    return None if name or not own else Figure(value, digits, own)


@dataclass(frozen=True)
class Axis:
    row: int
    # By column.
    figures: dict[int, Figure]

    @property
    def first(self) -> Figure:
        return next(iter(self.figures.values()))

    @property
    def span(self) -> range:
        return range(min(self.figures), max(self.figures) + 1)

    @property
    def is_rising(self) -> bool:
        return _direction(list(self.figures.values())) > 0

    def along(self, index: int, row: list[Cell]) -> "Axis":
        """Another row's figures in the same columns."""
        cells = ((column, row[column]) for column in self.figures if column < len(row))
        return Axis(index, {column: found for column, cell in cells if (found := figure_of(cell))})

    def is_repeated_by(self, other: "Axis") -> bool:
        """Whether the other is this one in another unit."""
        ratios = [
            _roughly(figure) / _roughly(self.figures[column])
            for column, figure in other.figures.items()
            if self.figures[column].value
        ]
        if len(ratios) < _FEWEST - 1 or not (usual := median(ratios)):
            return False
        near = sum(abs(ratio / usual - 1) <= _PROPORTIONAL for ratio in ratios)
        is_alike = _direction(list(other.figures.values())) == (1 if self.is_rising else -1)
        return is_alike and 3 * near >= 2 * len(ratios)


def read_axis(index: int, row: list[Cell]) -> Axis | None:
    """The row's figures, if they stand together and only rise, or only fall."""
    figures = {column: found for column, cell in enumerate(row) if (found := figure_of(cell))}
    if len(figures) < _FEWEST or not _direction(list(figures.values())):
        return None
    axis = Axis(index, figures)
    is_unbroken = all(column in figures or row[column] == "" for column in axis.span)
    kinds = {(figure.own, figure.under) for figure in figures.values() if figure.own}
    return axis if is_unbroken and axis.span.start > 0 and len(kinds) < 2 else None


def _direction(figures: list[Figure]) -> int:
    """1 if they rise, -1 if they fall, else 0; `1.200` is tried both ways."""
    for values in ([figure.value for figure in figures], list(map(_roughly, figures))):
        steps = {(b > a) - (b < a) for a, b in pairwise(values)}
        if len(steps) == 1:
            return steps.pop()
    return 0


def _roughly(figure: Figure) -> float:
    """With a point before three digits as thousands, where that is possible."""
    with suppress(ValueError):
        if isinstance(figure.cell, str) and "," not in figure.cell:
            return parse_number(figure.cell, ",")
    return figure.value
