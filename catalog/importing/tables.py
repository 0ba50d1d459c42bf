"""Find a sheet's tables among its titles and notes, and what their columns mean."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from django.utils.translation import gettext as _

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.cells import Column, is_blank, text_of
from catalog.importing.drafts import Place, Reading, name_key
from catalog.importing.headers import Meaning, read_header
from catalog.importing.report import ColumnReading
from catalog.importing.vocabulary import SIZES, UNITS, squeezed
from service.spreadsheets import Cell, Sheet

NAME_FIELDS = ("manufacturer", "series", "family", "name")
_SAMPLES = 3
_SEARCHED_ROWS = 200


@dataclass
class Table:
    sheet: Sheet
    header_row: int
    headers: list[str]
    rows: list[int]


def find_tables(reading: Reading, sheet: Sheet) -> list[Table]:
    """A header starts a table, which runs to the next different header."""
    tables: list[Table] = []
    seen = 0
    for index, row in enumerate(sheet.rows):
        if all(cell == "" for cell in row):
            continue
        seen += 1
        if not tables and seen > _SEARCHED_ROWS:
            break
        if _has_number(row) and tables:
            tables[-1].rows.append(index)
        elif headers := _headers(reading, row):
            tables.append(Table(sheet, index, headers, []))
        elif tables and not tables[-1].rows and _is_unit_row(row):
            _add_units(tables[-1], row)
        elif tables:
            tables[-1].rows.append(index)
    return _joined([table for table in tables if table.rows])


def _has_number(row: list[Cell]) -> bool:
    return any(isinstance(cell, float) or cell[:1].isdigit() for cell in reversed(row))


def _joined(tables: list[Table]) -> list[Table]:
    """A header repeated, as on each printed page, does not end its table."""
    joined: list[Table] = []
    for table in tables:
        if joined and joined[-1].headers == table.headers:
            joined[-1].rows += table.rows
        else:
            joined.append(table)
    return joined


def _meaning(reading: Reading, header: str) -> Meaning | None:
    for original, replacement in reading.options.columns.items():
        if name_key(original) == name_key(header):
            return read_header(replacement)
    return read_header(header)


def _headers(reading: Reading, row: list[Cell]) -> list[str] | None:
    headers = [" ".join((text_of(cell) or "").split()) for cell in row]
    fields = {found.field for header in headers if header and (found := _meaning(reading, header))}
    # A row of labels and their values, such as `Modelo | X | Rotação | 3500`, is a title.
    is_title = "flow_m3h" not in fields and (_has_number(row) or not fields - set(NAME_FIELDS))
    is_units = _is_unit_row(row) and not fields & set(CURVE_FIELDS)
    return headers if len(fields) > 1 and not is_title and not is_units else None


def _is_unit_row(row: list[Cell]) -> bool:
    filled = [str(cell) for cell in row if squeezed(str(cell)) and not is_blank(cell)]
    return sum(squeezed(cell) in UNITS for cell in filled) > len(filled) / 2


def _add_units(table: Table, row: list[Cell]) -> None:
    """Under a merged header, the cells after the first are empty, and share its name."""
    name = ""
    table.headers += [""] * (len(row) - len(table.headers))
    for index, cell in enumerate(row):
        name = table.headers[index] or name
        if squeezed(str(cell)) and not is_blank(cell):
            table.headers[index] = f"{name} ({str(cell).strip('()[]')})"


def unrecognised_table(sheet: Sheet) -> Table | None:
    """Words above numbers, for the user to say what they mean."""
    filled = [i for i, row in enumerate(sheet.rows[:_SEARCHED_ROWS]) if any(c != "" for c in row)]
    for position, index in enumerate(filled[:-1]):
        row = sheet.rows[index]
        words = sum(cell != "" for cell in row)
        if words > 1 and not _has_number(row) and _has_number(sheet.rows[filled[position + 1]]):
            return Table(sheet, index, [str(cell) for cell in row], filled[position + 1 :])
    return None


def read_columns(reading: Reading, table: Table) -> list[Column]:
    """The columns that are understood, each with the unit that its cells are in."""
    columns = []
    meanings = [_meaning(reading, header) if header else None for header in table.headers]
    head_unit = next((m.unit for m in meanings if m and m.field == "head_m"), None)
    for index, (header, meaning) in enumerate(zip(table.headers, meanings, strict=True)):
        place = Place(table.sheet, table.header_row, index)
        samples = list(_samples(table, index))
        unit = None
        if meaning and not meaning.has_known_unit:
            message = _("The unit of “{header}” is missing or not known. Use one of: {units}.")
            units = ", ".join(SIZES[meaning.field])
            reading.refuse(
                "unit_unknown", message.format(header=header, units=units), place, "columns"
            )
        elif meaning:
            unit = meaning.unit or assumed_unit(reading, meaning.field, head_unit)
            columns.append(Column(index, meaning.field, unit))
        elif samples:
            message = _("The column “{header}” was left out.").format(header=header[:60])
            reading.note("column_left_out", message, place, "columns")
        if header:
            field = meaning.field if meaning else None
            reading.columns.setdefault(
                header, ColumnReading(header=header, field=field, unit=unit, samples=samples)
            )
    return columns


def _samples(table: Table, index: int) -> Iterator[str]:
    rows = (table.sheet.rows[row] for row in table.rows)
    texts = (text for row in rows if index < len(row) and (text := text_of(row[index])))
    return (text[:30] for text in islice(texts, _SAMPLES))


def assumed_unit(reading: Reading, field: str, head_unit: str | None = None) -> str | None:
    """The unit of a column that states none. Power is never assumed: kW and cv are both usual."""
    options = reading.options
    if field == "power_kw":
        return options.power_unit
    if field == "flow_m3h":
        if options.flow_unit is None:
            message = _("Flows with no stated unit were read as m³/h.")
            reading.note("unit_assumed", message, option="flow_unit")
        return options.flow_unit or "m3/h"
    if field in ("head_m", "npshr_m"):
        unit = options.head_unit or ("ft" if head_unit == "ft" else "m")
        if options.head_unit is None:
            message = _("Heads and NPSHr with no stated unit were read as {unit}.")
            reading.note("unit_assumed", message.format(unit=unit), option="head_unit")
        return unit
    return None
