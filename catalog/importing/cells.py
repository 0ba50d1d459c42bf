"""A column of cells into values: numbers in any notation and unit, names and choices."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from functools import cache, cached_property, partial
from itertools import accumulate, islice
from typing import Any

from django.utils.translation import gettext as _

from catalog.attributes import ATTRIBUTES
from catalog.audit.limits import out_of_range
from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.drafts import Place, Reading
from catalog.importing.item_cells import ITEM_CELL_FIELDS, is_list, item_cell_reader
from catalog.importing.numbers import EITHER_WAY, LONGEST, WITH_TEXT, read_number
from catalog.importing.numbers import ungrouped_speed as ungrouped_speed
from catalog.importing.vocabulary import (
    ALL_DIAMETERS,
    CHOICES,
    DITTO,
    NO_VALUE,
    SIZES,
    squeezed,
)
from catalog.upkeep import DECIMALS
from hydraulics.vocabulary import converted
from service.numbers import AmbiguousNumberError, format_number
from service.spreadsheets import Cell, Percentage, Worksheet
from service.spreadsheets.sheet import check_fullness

_DASHES = "-‐‑‒–—―−"
# Not `1.750`, which may be a decimal or thousands.
_SIMPLE = re.compile(r"\d{1,9}(?:[.,](?:\d{1,2}|\d{4,20}))?|0[.,]\d{3}", re.ASCII)

_MOST_NOTED = 10

POINT_FIELDS = ("flow_m3h", *CURVE_FIELDS)


class Special(Enum):
    UNREADABLE = "unreadable"
    ALL_DIAMETERS = "all diameters"


@dataclass(frozen=True)
class Column:
    index: int
    field: str
    unit: str | None
    header: str = ""
    # Of a coefficient, as in `Meaning`.
    degree: int | None = None
    # Whether a cell that cannot be read is left out, rather than refused.
    is_optional: bool = False


class Grid:
    """Some rows of a sheet, all of one width, to be read by column."""

    def __init__(self, sheet: Worksheet, rows: Sequence[int], width: int) -> None:
        check_fullness(len(rows), width, sum(len(sheet.rows[row]) for row in rows))
        self.sheet, self.rows, self.width = sheet, rows, width
        blanks: list[Cell] = [""] * width
        self._cells: list[Cell] = []
        for row in map(sheet.rows.__getitem__, rows):
            self._cells += row if len(row) == width else (row[:width] + blanks)[:width]

    def column(self, index: int) -> list[Cell]:
        return self._cells[index :: self.width]

    def is_filled(self, index: int) -> bool:
        return any(map(text_of, set(self.column(index))))

    def write(self, index: int, cells: list[Cell]) -> None:
        self._cells[index :: self.width] = cells

    def write_units(self, index: int, units: list[str | None]) -> None:
        """Put each row's own unit beside its number."""
        self._cells[index :: self.width] = [
            f"{_unambiguous(cell)} {unit}" if unit and not is_blank(cell) else cell
            for cell, unit in zip(self.column(index), units, strict=True)
        ]


class CellReader:
    """Reads the numeric and other columns of some rows of one sheet."""

    def __init__(self, reading: Reading, grid: Grid, columns: list[Column]) -> None:
        self.reading, self.grid, self.columns = reading, grid, columns
        self.sheet, self.rows = grid.sheet, grid.rows
        # A list loses only the row of a cell that cannot be read.
        self.reject = reading.skip if is_list(c.field for c in columns) else reading.refuse

    def cells(self, column: Column) -> list[Cell]:
        return self.grid.column(column.index)

    def values(self, column: Column) -> list[Any]:
        """None where blank; an unreadable cell is reported and marked."""
        cells = self.cells(column)
        if not DITTO.isdisjoint(cells):
            cells = list(accumulate(cells, _without_ditto))
        convert = self._converter(column)
        meanings: dict[Cell, Any] = {}
        failures: dict[Cell, ValueError] = {}
        for cell in set(cells):
            try:
                meanings[cell] = convert(cell)
            except ValueError as error:
                meanings[cell], failures[cell] = Special.UNREADABLE, error
        if failures and column.is_optional:
            message = _("In “{header}”, what could not be read was left out: {reason}")
            for cell in islice((c for c in dict.fromkeys(cells) if c in failures), _MOST_NOTED):
                text = message.format(header=column.header[:60], reason=failures[cell])
                place = Place(self.sheet, self.rows[cells.index(cell)], column.index)
                self.reading.note("cell_left_out", text, place)
            meanings |= dict.fromkeys(failures)
            failures = {}
        for row, cell in zip(self.rows, cells, strict=True) if failures else ():
            if failure := failures.get(cell):
                option = "decimal_mark" if isinstance(failure, AmbiguousNumberError) else None
                place = Place(self.sheet, row, column.index)
                self.reject("cell_unreadable", str(failure), place, option)
        return list(map(meanings.__getitem__, cells))

    def _converter(self, column: Column) -> Callable[[Cell], Any]:
        if column.field in CHOICES:
            return partial(_choice, column.field)
        if column.field in ITEM_CELL_FIELDS:
            read = item_cell_reader(self.reading, column.field, column.header, self.cells(column))
            return lambda cell: None if is_blank(cell) else read(cell)
        if column.field not in SIZES:
            return text_of
        mark = cache(partial(self._decimal_mark, column))
        is_point = column.field in (*POINT_FIELDS, "from_flow_m3h", "to_flow_m3h")
        lacks_unit = column.field == "power_kw" and column.unit is None

        def convert(cell: Cell) -> Any:
            if isinstance(cell, float):
                number, unit = cell, None
            elif _SIMPLE.fullmatch(cell) or (
                is_point and EITHER_WAY.fullmatch(cell) and mark() == cell[-4]
            ):
                number, unit = float(cell.replace(",", ".")), None
            elif is_blank(cell):
                return None
            elif column.field == "diameter_mm" and squeezed(cell) in ALL_DIAMETERS:
                return Special.ALL_DIAMETERS
            else:
                number, unit = read_number(cell, column.field, mark)
            if not math.isfinite(number):
                raise ValueError(_("“{text}” is not a number.").format(text=cell))
            if column.degree is not None:
                return number
            if lacks_unit and number and unit is None:
                self.reading.power_lacks_unit = True
            value = round(converted(number, column.field, unit or column.unit), DECIMALS)
            return value if is_point else _checked(column.field, value)

        return convert

    def _decimal_mark(self, column: Column) -> str | None:
        """The mark that the column's other cells use, else the table's, else the format's."""
        if self.reading.options.decimal_mark:
            return self.reading.options.decimal_mark
        marks = _marks_shown(self.cells(column)) or self._table_marks
        if marks:
            return next(iter(marks)) if len(marks) == 1 else None
        texts = "".join(str(cell) for cell in set(self.cells(column)))
        implied = {",": ".", ";": ","}.get(self.sheet.delimiter)
        return implied if implied and implied in texts else None

    @cached_property
    def _table_marks(self) -> set[str]:
        return {
            mark
            for column in self.columns
            if column.field in POINT_FIELDS or column.field in ("diameter_mm", "price")
            for mark in _marks_shown(self.cells(column))
        }


def _unambiguous(cell: Cell) -> str:
    return f"{cell:.6f}" if isinstance(cell, float) else cell


def figures_shown(cells: Iterable[Cell], field: str) -> list[tuple[float, str | None]]:
    """Each distinct number, roughly, and the unit written beside it."""
    figures: list[tuple[float, str | None]] = []
    for cell in set(cells):
        if isinstance(cell, float):
            figures.append((cell, None))
        elif _SIMPLE.fullmatch(cell):
            figures.append((float(cell.replace(",", ".")), None))
        else:
            with suppress(ValueError):
                figures.append(read_number(cell, field, lambda: "."))
    return figures


def _without_ditto(above: Cell, cell: Cell) -> Cell:
    return above if cell in DITTO else cell


def _marks_shown(cells: Iterable[Cell]) -> set[str]:
    marks: set[str] = set()
    for cell in set(cells):
        if isinstance(cell, float | Percentage) or len(cell) > LONGEST:
            continue
        if _SIMPLE.fullmatch(cell):
            marks.update(cell.strip("0123456789"))
        elif "," in cell or "." in cell:
            found = WITH_TEXT.fullmatch(cell)
            figures = found[2] if found and "/" not in cell[: found.end(2) + 1] else ""
            last = max(figures.rfind(","), figures.rfind("."))
            if last >= 0 and not EITHER_WAY.fullmatch(figures):
                mark = figures[last]
                marks.add(mark if figures.count(mark) == 1 else ",.".replace(mark, ""))
    return marks


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip(_DASHES + "*•· \u200b").lower() in NO_VALUE


def text_of(cell: Cell) -> str | None:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell if cell.strip(_DASHES) else None


def shown(value: Any) -> str:
    """A cell's value, as a message quotes it."""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return value if isinstance(value, str) else format_number(float(value), None)


def read_setting(text: str, field: str, unit: str | None) -> float:
    """A speed or a diameter that stands alone, as in a title; ValueError if it is not one."""
    number, written_unit = read_number(text, field, lambda: None)
    value = round(number * SIZES[field].get(written_unit or unit or "", 1), DECIMALS)
    _checked(field, value)
    return value


def _choice(field: str, cell: Cell) -> str | bool | None:
    if is_blank(cell):
        return None
    choices = CHOICES[field]
    text = re.sub(r"^(\d)[.,]0+$", r"\1", text_of(cell) or "")
    if squeezed(text) not in choices:
        allowed = ", ".join(dict.fromkeys(map(shown, choices.values())))
        raise ValueError(
            _("“{text}” is not one of: {choices}.").format(text=text[:40], choices=allowed)
        )
    return choices[squeezed(text)]


def _checked(field: str, value: float) -> float | None:
    attribute = ATTRIBUTES.get(field)
    if value == 0 and attribute and attribute.zero_is_blank:
        return None
    if wrong := out_of_range(field, value):
        raise ValueError(wrong.message)
    if field == "stages" and not value.is_integer():
        raise ValueError(_("The number of stages must be a whole number."))
    if attribute and attribute.value_type is int and not value.is_integer():
        raise ValueError(_("Must be a whole number."))
    return value
