"""A table as one list of values for each field."""

import math
from collections import Counter
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from catalog.audit.remarks import CURVE_FIELDS
from catalog.import_report import ColumnReading
from catalog.importing.cells import POINT_FIELDS, CellReader, Column, Grid, Special, text_of
from catalog.importing.drafts import Place, Reading
from catalog.importing.tables import NAME_FIELDS, Table, meaning_of
from catalog.importing.vocabulary import SIZES, SUMMARIES, squeezed, unit_symbol
from catalog.names import name_key
from service.spreadsheets import Cell

Values = dict[str, list[Any]]
# The same figure in two units differs by its rounding.
_SAME_FIGURE = 0.05
_SAMPLES = 3


def read_values(reading: Reading, table: Table) -> Values | None:
    """None if the table cannot be used, which has then been reported."""
    meanings = [meaning_of(reading, header) for header in table.headers]
    fields = [meaning.field if meaning else None for meaning in meanings]
    has_flows, has_curves = "flow_m3h" in fields, any(field in CURVE_FIELDS for field in fields)
    if has_flows:
        table.rows = _data_rows(reading, table, fields)
    grid = Grid(table.sheet, table.rows, len(table.headers))
    columns = _read_columns(reading, table, grid)
    if any(meaning and not meaning.has_known_unit for meaning in meanings):
        return None
    if has_flows != has_curves or not set(fields) - {None, *NAME_FIELDS}:
        _refuse_headers(reading, table)
        return None
    reader = CellReader(reading, grid, columns)
    values: Values = {}
    for column in columns:
        found = reader.values(column)
        if column.field == "family" and "family" in values:
            # Beside a model, a family is the series that the model belongs to.
            values["series"] = values["family"]
        elif column.field in values:
            is_converted = any(c.field == column.field and c.unit != column.unit for c in columns)
            tolerance = _SAME_FIGURE if is_converted and column.field in POINT_FIELDS else 0
            found = _either(reading, table, column, values[column.field], found, tolerance)
        values[column.field] = found
    return values


def _read_columns(reading: Reading, table: Table, grid: Grid) -> list[Column]:
    """The columns that are understood, each with the unit that its cells are in."""
    columns = []
    meanings = [meaning_of(reading, header) for header in table.headers]
    head_unit = next((m.unit for m in meanings if m and m.field == "head_m"), None)
    for index, (header, meaning) in enumerate(zip(table.headers, meanings, strict=True)):
        if header is None:
            continue
        place = Place(table.sheet, table.header_row, index)
        texts = (text_of(cell) for cell in grid.column(index) if cell != "")
        samples = [text[:30] for text in islice(filter(None, texts), _SAMPLES)]
        unit = None
        if meaning and not meaning.has_known_unit:
            message = _("The unit of “{header}” is missing or not known. Use one of: {units}.")
            units = ", ".join(map(unit_symbol, SIZES[meaning.field]))
            reading.refuse(
                "unit_unknown", message.format(header=header, units=units), place, "columns"
            )
        elif meaning:
            unit = meaning.unit or assumed_unit(reading, meaning.field, head_unit)
            columns.append(Column(index, meaning.field, unit))
        elif samples and name_key(header) not in reading.mapped:
            message = _("The column “{header}” was left out.").format(
                header=header[:60] or f"#{index + 1}"
            )
            reading.note("column_left_out", message, place, "columns")
        if header:
            field = meaning.field if meaning and meaning.has_known_unit else None
            reading.columns.setdefault(
                header, ColumnReading(header=header[:200], field=field, unit=unit, samples=samples)
            )
    return columns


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


def _refuse_headers(reading: Reading, table: Table) -> None:
    message = _(
        "A column of flows and one of head, efficiency, power or NPSHr are needed. "
        "Rename these headers, or say what each means: {headers}."
    ).format(headers=", ".join(f"“{header[:40]}”" for header in table.headers[:30] if header))
    reading.refuse("columns_missing", message, Place(table.sheet, table.header_row), "columns")


def _data_rows(reading: Reading, table: Table, fields: list[str | None]) -> list[int]:
    """Without comments, the notes and totals below the table, and rows whose cells have slipped."""
    cells = table.sheet.rows
    rows = list(table.rows)
    names = {index for index, field in enumerate(fields) if field in NAME_FIELDS}
    while rows and (text := _footnote(cells[rows[-1]], names)):
        message = _("Text below the table was left out: “{text}”.").format(text=text[:60])
        reading.note("row_left_out", message, Place(table.sheet, rows.pop()))
    rows = [row for row in rows if not _is_comment(cells[row])]
    if table.sheet.delimiter != ",":
        return rows
    usual = Counter(len(cells[row]) for row in rows).most_common(1)
    width = len(table.headers)
    # A delimiter at the end of every row is harmless.
    if usual and usual[0][0] == width + 1 and not any(any(cells[row][width:]) for row in rows):
        width += 1
    for row in rows:
        if len(cells[row]) > width:
            message = _(
                "This row has more cells than the header. Where commas separate the cells, "
                "a decimal comma or a comma in a name needs quotation marks."
            )
            reading.refuse("row_too_long", message, Place(table.sheet, row))
    return [row for row in rows if len(cells[row]) <= width]


def _footnote(row: list[Cell], name_columns: set[int]) -> str | None:
    (index, first), *others = ((i, cell) for i, cell in enumerate(row) if cell != "")
    if isinstance(first, float):
        return None
    if others:
        return first if squeezed(first) in SUMMARIES else None
    return first if index in name_columns or not first[0].isdigit() else None


def _is_comment(row: list[Any]) -> bool:
    return str(row[0]).startswith("#") and not any(row[1:])


def _either(
    reading: Reading,
    table: Table,
    column: Column,
    first: list[Any],
    second: list[Any],
    tolerance: float,
) -> list[Any]:
    """Two columns of one field, as in two units, serve where they agree."""
    for row, one, other in zip(table.rows, first, second, strict=True):
        if one is None or other is None or one == other or Special.UNREADABLE in (one, other):
            continue
        if not (tolerance and math.isclose(one, other, rel_tol=tolerance)):
            message = _(
                "“{header}” disagrees with another column of the same quantity. Leave one out or, "
                "if they are different impellers', name each as in “Head 177 mm”."
            ).format(header=table.headers[column.index])
            place = Place(table.sheet, row, column.index)
            reading.refuse("columns_disagree", message, place, "columns")
            break
    return [other if one is None else one for one, other in zip(first, second, strict=True)]
