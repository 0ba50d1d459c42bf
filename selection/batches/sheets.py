"""Read a schedule from a spreadsheet. A fault in a row is that line's alone."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from catalog.importing.cells import is_blank, text_of
from catalog.importing.vocabulary import squeezed, unit_symbol
from hydraulics.units import LENGTH_UNITS
from selection.batches.headers import FIELD_CHOICES, FIELD_UNITS, Heading, read_heading, unit_of
from selection.batches.lines import checked_line, unusable_line
from selection.duty.liquid import resolve_liquid
from selection.schema.batch import MAX_DUTIES, Schedule, ScheduleLine
from selection.schema.installation import LiquidInput
from service.measures import COLD_WATER, HEAD, WATER_COLUMN, Fluid
from service.numbers import format_number, parse_number
from service.schemas import WHOLE_REQUEST, InputError
from service.spreadsheets import Cell, Sheet, SpreadsheetError, read_sheets

MAX_FILE_MB = 5
_SEARCHED_ROWS = 200
_MAX_NOTES = 50
_HEAD_FIELDS = ("head_m", "static_head_m", "npsha_m")
_TOTALS = {"total", "totais", "totals", "subtotal", "totalgeral", "grandtotal", "soma", "sum"}
_NUMBER_THEN_UNIT = re.compile(r"([+\-−]?[\d.,\s]*\d)\s*([^\W\d].{0,20}|°.{0,3})")


def read_schedule(content: bytes) -> Schedule:
    """Every sheet that has a flow and a head column. Raises InputError on the field `file`."""
    if len(content) > MAX_FILE_MB * 2**20:
        raise _refusal(_("The file may have at most {size} MB.").format(size=MAX_FILE_MB))
    try:
        sheets = read_sheets(content)
    except SpreadsheetError as error:
        raise _refusal(str(error)) from None
    notes: list[str] = []
    tables = [table for sheet in sheets for table in _tables(sheet, notes)]
    if not tables:
        raise _refusal(
            _(
                "No row has headers for flow and head, such as “Flow (m³/h)” and “Head (m)”. "
                "Start from the template."
            )
        )
    count = sum(len(table.rows) for table in tables)
    if not 1 <= count <= MAX_DUTIES:
        problem = _("The file has {count} duties; a batch takes from 1 to {most}.")
        raise _refusal(problem.format(count=count, most=format_number(MAX_DUTIES, 0)))
    notes += [note for table in tables for note in table.check_headers()]
    lines = [table.line(row) for table in tables for row in table.rows]
    return Schedule(lines=lines, notes=list(dict.fromkeys(notes))[:_MAX_NOTES])


def _refusal(message: str) -> InputError:
    return InputError({"file": message})


def _tables(sheet: Sheet, notes: list[str]) -> list["_Table"]:
    """A row of headers starts a table, which runs to the next such row."""
    tables: list[_Table] = []
    filled = (index for index, row in enumerate(sheet.rows) if any(cell != "" for cell in row))
    for seen, index in enumerate(filled):
        row = sheet.rows[index]
        if seen > (2 * MAX_DUTIES if tables else _SEARCHED_ROWS):
            if tables:
                tables[-1].rows += [index, *filled]
            break
        if {"flow_m3h", "head_m"} <= {found.field for found in _headings(row).values()}:
            tables.append(_Table(sheet, index))
        elif tables and tables[-1].is_total(index):
            message = _("A row of totals was left out ({place}).")
            notes.append(message.format(place=sheet.place(index)))
        elif tables and not tables[-1].take_units(index):
            tables[-1].rows.append(index)
    if not tables and sheet.name and sheet.rows:
        message = _("The sheet “{name}” has no flow and head columns, and was left out.")
        notes.append(message.format(name=sheet.name))
    return tables


def _headings(row: list[Any]) -> dict[int, Heading]:
    texts = ((index, cell) for index, cell in enumerate(row) if cell and isinstance(cell, str))
    return {index: found for index, cell in texts if (found := read_heading(cell))}


class _Table:
    def __init__(self, sheet: Sheet, header_row: int) -> None:
        self.sheet, self.header_row = sheet, header_row
        self.headers = [text_of(cell) or "" for cell in sheet.rows[header_row]]
        self.rows: list[int] = []

    @cached_property
    def columns(self) -> dict[int, Heading]:
        return _headings(self.headers)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.sheet.rows[row]
        return cells[column] if column < len(cells) else ""

    def is_total(self, row: int) -> bool:
        """Sums of flows and heads would pass for one more duty."""
        first = next(cell for cell in self.sheet.rows[row] if cell != "")
        return isinstance(first, str) and squeezed(first[:40]) in _TOTALS

    def take_units(self, row: int) -> bool:
        """Join to the headers a row of units that stands under them."""
        if self.rows:
            return False
        units = {
            index: str(self.cell(row, index)).strip("()[]")
            for index, heading in _headings(self.headers).items()
            if FIELD_UNITS.get(heading.field) and not is_blank(self.cell(row, index))
        }
        if not any(unit_of(field, unit) for unit in units.values() for field in FIELD_UNITS):
            return False
        for index, unit in units.items():
            self.headers[index] += f" ({unit})"
        return True

    def check_headers(self) -> Iterator[str]:
        """Notes on what is assumed or left out; raises InputError where a column is unusable."""
        seen = set()
        for index, header in enumerate(self.headers):
            place = self.sheet.place(self.header_row, index)
            if not (heading := self.columns.get(index)):
                if any(self.cell(row, index) != "" for row in self.rows):
                    yield _("The column “{header}” was left out.").format(
                        header=header[:60] or place
                    )
                continue
            units = FIELD_UNITS.get(heading.field)
            if heading.field in seen:
                problem = _("“{header}” repeats another column. Leave one out.")
                raise _refusal(f"{place}: {problem.format(header=header)}")
            seen.add(heading.field)
            if units and heading.unit is None:
                message = _("“{header}” states no unit, and was read in {unit}.")
                yield message.format(header=header, unit=unit_symbol(next(iter(units))))
            elif units and heading.unit not in units:
                problem = _("The unit of “{header}” is missing or not known. Use one of: {units}.")
                raise _refusal(f"{place}: {problem.format(header=header, units=', '.join(units))}")

    def line(self, row: int) -> ScheduleLine:
        values: dict[str, Any] = {}
        units: dict[str, str | None] = {}
        errors: dict[str, str] = {}
        for index, (field, unit) in self.columns.items():
            try:
                value, own_unit = self._value(field, self.cell(row, index))
            except ValueError as error:
                errors[field] = str(error)
                continue
            if value is not None:
                values[field], units[field] = value, own_unit or unit
        if item := values.pop("item", None):
            values.setdefault("tag", item)
        if self._has_slipped(row):
            errors = {WHOLE_REQUEST: _slipped()}
        place, data = self.sheet.place(row), _nested(values)
        if errors:
            return unusable_line(data, InputError(errors), place)
        fluid = _fluid(data)
        for field, unit in units.items():
            if unit and field in ("flow_m3h", *_HEAD_FIELDS):
                data[field] = float(f"{data[field] * _size(field, unit, fluid):.10g}")
        return checked_line(data, place)

    def _has_slipped(self, row: int) -> bool:
        beyond = self.sheet.rows[row][len(self.headers) :]
        if self.sheet.delimiter != "," or not beyond:
            return False
        # A delimiter at the end of every row is harmless.
        return any(beyond) or any(len(self.sheet.rows[at]) <= len(self.headers) for at in self.rows)

    def _value(self, field: str, cell: Cell) -> tuple[Any, str | None]:
        """A cell's value, and the unit written beside it."""
        if field not in FIELD_UNITS and field not in FIELD_CHOICES:
            text = text_of(cell)
            if text and field == "manufacturers":
                names = " ".join(unicodedata.normalize("NFC", text).split()).split(";")
                return [name.strip() for name in names if name.strip()], None
            return text, None
        if is_blank(cell):
            return None, None
        if choices := FIELD_CHOICES.get(field):
            text = text_of(cell) or ""
            return choices.get(squeezed(text), text), None
        number, unit = _split(field, cell)
        value = number if isinstance(number, float) else parse_number(number, self._decimal_mark)
        return int(value) if value.is_integer() and abs(value) < 2**53 else value, unit

    @cached_property
    def _decimal_mark(self) -> str | None:
        """The one that the table's unambiguous numbers use, which settles `1.750`."""
        marks = set()
        for index, (field, _unit) in self.columns.items():
            for row in self.rows if field in FIELD_UNITS else ():
                number = _split(field, self.cell(row, index))[0]
                if isinstance(number, str) and (shown := re.findall("[.,]", number)):
                    with suppress(ValueError):
                        parse_number(number)
                        last = shown[-1]
                        marks.add(last if shown.count(last) == 1 else ",.".replace(last, ""))
        return marks.pop() if len(marks) == 1 else None


def _slipped() -> str:
    return _(
        "This row has more cells than the header. Where commas separate the cells, "
        "a decimal comma or a comma in a name needs quotation marks."
    )


def _split(field: str, cell: Cell) -> tuple[Cell, str | None]:
    found = isinstance(cell, str) and len(cell) < 60 and _NUMBER_THEN_UNIT.fullmatch(cell)
    if found and (unit := unit_of(field, found[2])):
        return found[1], unit
    return cell, None


def _nested(values: dict[str, Any]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for field, value in values.items():
        parent, _dot, name = field.rpartition(".")
        (data.setdefault(parent, {}) if parent else data)[name] = value
    return data


def _fluid(data: dict[str, Any]) -> Fluid:
    try:
        liquid = resolve_liquid(LiquidInput.parse(data.get("liquid", {}))).properties
    except InputError:
        return COLD_WATER  # The line is about to be refused for its liquid.
    return Fluid(liquid.density_kg_m3, liquid.is_water)


def _size(field: str, unit: str, fluid: Fluid) -> float:
    """A pressure is more metres of a lighter liquid."""
    size = FIELD_UNITS[field][unit]
    if field not in _HEAD_FIELDS or unit in LENGTH_UNITS:
        return size
    if unit == WATER_COLUMN:
        return HEAD.size(unit, fluid)
    return size * COLD_WATER.density / fluid.density
