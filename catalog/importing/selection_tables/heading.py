"""Which quantity a selection table's top row holds and which its cells do, from the text around."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from catalog.importing.cells import is_blank
from catalog.importing.selection_tables.axis import (
    AXES,
    Axis,
    axis_labels,
    figure_of,
    other_axis,
)
from catalog.importing.vocabulary import GLOSSARY
from hydraulics.vocabulary import Label, read_label
from service.spreadsheets import Cell, Worksheet

# `Capacity in gpm at total head in feet` says that the heads are the ones given.
_AT = re.compile(r"\s(?:at|@|a|para|em função d[ae]|en función del?|según|versus|vs\.?)\s", re.I)


@dataclass
class Block:
    """The rows of one table."""

    sheet: Worksheet
    # The row of figures, then any that give them again in other units.
    axes: list[Axis]
    # Rows of text, the nearest to the figures first.
    above: list[int]
    below: list[int]
    body: list[int]
    # The row under the last pump's, where some makers say what the cells are.
    footer: list[int] = field(default_factory=list)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.sheet.rows[row]
        return cells[column] if column < len(cells) else ""

    def over_figures(self, row: int) -> list[Cell]:
        return [cell for c in self.axes[0].span if not is_blank(cell := self.cell(row, c))]

    @property
    def wordy_columns(self) -> list[int]:
        """Left of the figures and the nearest first, those that may say what a row holds."""
        before = reversed(range(self.axes[0].span.start))
        return [c for c in before if not self._holds_figures(c)]

    def _holds_figures(self, column: int) -> bool:
        return any(figure_of(self.cell(row, column)) for row in self.body)

    def labels_beside(self, row: int, columns: list[int]) -> list[Label]:
        return [label for column in columns for label in axis_labels(self.cell(row, column))]


@dataclass(frozen=True)
class Heading:
    # One for each row of figures; a unit is None where none is stated.
    axes: list[Label]
    cells: Label


def is_table_of_points(block: Block) -> bool:
    """Whether the figures are a first point, each under a header of its own."""
    for row in block.above[:2]:
        texts = set(block.over_figures(row))
        quantities = {tuple({label.quantity for label in axis_labels(text)}) for text in texts}
        if len(texts) > 1 and (len(quantities) > 1 or () in quantities or len(texts) > 2):
            return True
    return False


def all_labels(block: Block) -> list[Label]:
    return [label for found in _evidence(block) for label in found]


def read_heading(block: Block, unnamed: Iterable[str] = ()) -> Heading | None:
    """None unless both quantities are named and placed. The cells' may be one of `unnamed`."""
    own, in_body, below, above = _evidence(block)
    quantity = _axis_quantity(block, own, in_body, below, above)
    if quantity is None:
        return None
    anywhere = list(range(block.axes[0].span.stop))
    in_footer = [label for row in block.footer for label in block.labels_beside(row, anywhere)]
    cells = _merged(other_axis(quantity), [*own, *in_body, *below, *above, *in_footer])
    if cells is None and other_axis(quantity) in unnamed:
        cells = Label(other_axis(quantity))
    first = _merged(quantity, [*own, *below, *above])
    if cells is None or first is None:
        return None
    others = [_merged(quantity, _own_labels(block, axis)) for axis in block.axes[1:]]
    return Heading([first, *(label or Label(quantity) for label in others)], cells)


def _own_labels(block: Block, axis: Axis) -> list[Label]:
    within = [(figure.own, figure.under) for figure in axis.figures.values() if figure.own]
    beside = block.labels_beside(axis.row, block.wordy_columns)
    return [*filter(None, within[0] if within else ()), *beside]


def _evidence(block: Block) -> tuple[list[Label], ...]:
    """The labels of the row of figures, of the pumps' rows, and those below and above the first."""
    wordy = block.wordy_columns
    columns = [*block.axes[0].span, *wordy]
    in_body = [
        label
        for row in block.body
        for column in wordy
        if (label := read_label(str(block.cell(row, column)), GLOSSARY)) and label.quantity in AXES
    ]
    return (
        _own_labels(block, block.axes[0]),
        in_body,
        [label for row in block.below for label in block.labels_beside(row, columns)],
        [label for row in block.above for label in block.labels_beside(row, columns)],
    )


def _axis_quantity(
    block: Block, own: list[Label], in_body: list[Label], below: list[Label], above: list[Label]
) -> str | None:
    axis = block.axes[0]
    if marked := next(filter(None, (figure.own for figure in axis.figures.values())), None):
        return marked.quantity
    if own and (quantity := _told_by(block, [axis.row], block.wordy_columns)):
        return quantity
    if in_body:
        return other_axis(in_body[0].quantity)
    if under := next((label for label in below if label.is_named), None):
        is_alone = all(label.quantity == under.quantity for label in below if label.is_named)
        return other_axis(under.quantity) if is_alone else None
    return None if own else _told_by(block, block.above, [*axis.span, *block.wordy_columns])


def _told_by(block: Block, rows: list[int], columns: list[int]) -> str | None:
    """The quantity of the nearest cell that names one; of one that names both, the one given."""
    for cell in (block.cell(row, column) for row in rows for column in columns):
        quantities = {label.quantity for label in axis_labels(cell)}
        if len(quantities) == 1:
            return quantities.pop()
        if quantities:
            sides = [axis_labels(side) for side in _AT.split(str(cell), maxsplit=1)]
            is_clear = len(sides) == 2 and all(len({q for q, *_ in s}) == 1 for s in sides)
            return sides[1][0].quantity if is_clear else None
    return None


def _merged(quantity: str, labels: list[Label]) -> Label | None:
    """The first that states a unit: a name and its unit often stand in different cells."""
    alike = [label for label in labels if label.quantity == quantity]
    return next((label for label in alike if label.unit), alike[0] if alike else None)
