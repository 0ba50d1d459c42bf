"""A table as one list of values for each field."""

import math
from collections import Counter
from typing import Any

from django.utils.translation import gettext as _

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.cells import POINT_FIELDS, CellReader, Column, Special
from catalog.importing.drafts import Place, Reading
from catalog.importing.tables import NAME_FIELDS, Table, read_columns

Values = dict[str, list[Any]]
# The same figure in two units differs by its rounding.
_SAME_FIGURE = 0.05


def read_values(reading: Reading, table: Table) -> Values | None:
    """None if the table cannot be used, which has then been reported."""
    problems = reading.problem_count
    columns = read_columns(reading, table)
    if reading.problem_count > problems:
        return None
    fields = {column.field for column in columns}
    if ("flow_m3h" in fields) != bool(fields & set(CURVE_FIELDS)):
        refuse_headers(reading, table)
        return None
    table.rows = _data_rows(reading, table, columns)
    reader = CellReader(reading, table.sheet, table.rows, columns)
    values: Values = {}
    for column in columns:
        found = reader.values(column)
        if column.field == "family" and "family" in values:
            # Beside a model, a family is the series that the model belongs to.
            values["series"] = values["family"]
        elif column.field in values:
            found = _either(reading, table, column, values[column.field], found)
        values[column.field] = found
    return values


def refuse_headers(reading: Reading, table: Table) -> None:
    message = _(
        "A column of flows and one of head, efficiency, power or NPSHr are needed. "
        "Rename these headers, or say what each means: {headers}."
    ).format(headers=", ".join(f"“{header[:40]}”" for header in table.headers[:30] if header))
    reading.refuse("columns_missing", message, Place(table.sheet, table.header_row), "columns")


def _data_rows(reading: Reading, table: Table, columns: list[Column]) -> list[int]:
    """Without comments, the notes below the table, and rows whose cells have slipped."""
    cells = table.sheet.rows
    rows = list(table.rows)
    if not any(column.field == "flow_m3h" for column in columns):
        return rows
    names = {column.index for column in columns if column.field in NAME_FIELDS}
    while rows and sum(cell != "" for cell in cells[rows[-1]]) == 1:
        index, cell = next((i, cell) for i, cell in enumerate(cells[rows[-1]]) if cell != "")
        if index not in names and (isinstance(cell, float) or cell[0].isdigit()):
            break
        message = _("Text below the table was left out: “{text}”.").format(text=str(cell)[:60])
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


def _is_comment(row: list[Any]) -> bool:
    return str(row[0]).startswith("#") and not any(row[1:])


def _either(
    reading: Reading, table: Table, column: Column, first: list[Any], second: list[Any]
) -> list[Any]:
    """Two columns of one field, as in two units, serve where they agree."""
    for row, one, other in zip(table.rows, first, second, strict=True):
        if one is None or other is None or one == other or Special.UNREADABLE in (one, other):
            continue
        is_close = column.field in POINT_FIELDS and math.isclose(one, other, rel_tol=_SAME_FIGURE)
        if not is_close:
            message = _(
                "“{header}” disagrees with another column of the same quantity. Leave one out."
            ).format(header=table.headers[column.index])
            place = Place(table.sheet, row, column.index)
            reading.refuse("columns_disagree", message, place, "columns")
            break
    return [other if one is None else one for one, other in zip(first, second, strict=True)]
