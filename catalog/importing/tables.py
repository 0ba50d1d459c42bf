"""Find a sheet's tables among its titles and notes."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.cells import POINT_FIELDS, is_blank, text_of
from catalog.importing.drafts import Reading
from catalog.importing.headers import Meaning, diameter_within, read_header, without_diameter
from catalog.importing.layouts import diameter_row, turned, under_diameters
from catalog.importing.titles import (
    TITLE_FIELDS,
    Stated,
    caption,
    is_page_mark,
    may_start_title,
    read_title,
)
from catalog.importing.vocabulary import UNITS, squeezed
from catalog.names import name_key
from service.spreadsheets import Cell, Sheet

NAME_FIELDS = ("manufacturer", "series", "family", "name")
_SEARCHED_ROWS = 200
_MOST_DIAMETERS = 100


@dataclass
class Table:
    sheet: Sheet
    header_row: int
    # None stands for a column that another table reads.
    headers: list[str | None]
    rows: list[int]
    # From titles, for the fields that have no column.
    stated: Stated = field(default_factory=dict)
    # Unlabelled text above the headers, which names the family where tables differ in it.
    caption: str = ""


def find_tables(reading: Reading, sheet: Sheet) -> list[Table]:
    """A header starts a table, which runs to the next different header or title."""
    tables: list[Table] = []
    stated = read_title([sheet.name])[0]
    # What a title may still state, as the last table has no column for it.
    lacking: set[str] = set()
    above: list[Cell] = []
    for seen, (index, row) in enumerate(_filled_rows(sheet)):
        if not tables and seen > _SEARCHED_ROWS:
            break
        if lacking and (title := _title_within_table(row, lacking)):
            # A new model's table does not go on with the last one's impeller.
            if "family" in title and tables[-1].rows:
                stated = {name: value for name, value in stated.items() if name != "diameter_mm"}
            stated = stated | title
            tables.append(replace(tables[-1], rows=[], stated=stated))
        elif tables and not tables[-1].rows and (sizes := diameter_row(row)):
            _add_below(tables[-1], {column: f"Ø{size:g}" for column, size in sizes.items()})
        elif tables and _has_number(row):
            tables[-1].rows.append(index)
        elif headers := _headers(reading, row):
            if sizes := diameter_row(above):
                headers = under_diameters(headers, sizes)
            lacking = set(TITLE_FIELDS) - _fields(reading, headers)
            text = _lone_text(above)
            name = caption(text) if "family" in lacking else ""
            if tables and tables[-1].rows and sheet.rows[tables[-1].rows[-1]] is above:
                title = read_title([text])[0]
                # That row was not the last table's, but stands over this one.
                if sizes or name or is_page_mark(text) or title.keys() & lacking:
                    tables[-1].rows.pop()
                    stated = stated | title
            name = name or (tables[-1].caption if tables else "")
            tables.append(Table(sheet, index, [*headers], [], stated, name))
        elif not tables:
            stated = stated | read_title(row)[0]
        elif not tables[-1].rows and _is_unit_row(row):
            _add_below(tables[-1], _units(row))
        else:
            tables[-1].rows.append(index)
        above = row
    found = _joined([table for table in tables if table.rows])
    return [part for table in found for part in _by_diameter(reading, table)]


def find_turned_tables(reading: Reading, sheet: Sheet) -> list[Table]:
    return [
        replace(table, stated=stated | table.stated)
        for block, stated in turned(sheet)
        for table in find_tables(reading, block)
    ]


def _filled_rows(sheet: Sheet) -> Iterator[tuple[int, list[Cell]]]:
    return ((i, row) for i, row in enumerate(sheet.rows) if any(row) or 0 in row)


def _title_within_table(row: list[Cell], lacking: set[str]) -> Stated:
    if not may_start_title(next(filter(None, row), "")):
        return {}
    stated, is_whole = read_title(row)
    return stated if is_whole and stated.keys() <= lacking else {}


def _lone_text(row: list[Cell]) -> str:
    texts = list(filter(None, _texts(row)))
    return texts[0] if len(texts) == 1 else ""


def _has_number(row: list[Cell]) -> bool:
    return any(isinstance(cell, float) or cell[:1].isdigit() for cell in row)


def _joined(tables: list[Table]) -> list[Table]:
    """A header repeated, as on each printed page, does not end its table."""
    joined: list[Table] = []
    for table in tables:
        if joined and _heading(joined[-1]) == _heading(table):
            joined[-1].rows += table.rows
        else:
            joined.append(table)
    return joined


def _heading(table: Table) -> tuple[object, ...]:
    return table.headers, table.stated, table.caption


def _by_diameter(reading: Reading, table: Table) -> list[Table]:
    """With headers such as `Head 177 mm`, each diameter's columns make a table of their own."""
    headers = [header or "" for header in table.headers]
    sizes = [_diameter_of(reading, header) for header in headers]
    diameters = list(dict.fromkeys(filter(None, sizes)))
    if not 0 < len(diameters) <= _MOST_DIAMETERS or "diameter_mm" in _fields(reading, headers):
        return [table]
    shared_curves = [
        not size and bool(_fields(reading, [header]) & set(CURVE_FIELDS))
        for header, size in zip(headers, sizes, strict=True)
    ]
    return [
        replace(
            table,
            headers=[
                header if size == diameter or not (size or is_shared) else None
                for header, size, is_shared in zip(headers, sizes, shared_curves, strict=True)
            ],
            stated=table.stated | ({"diameter_mm": diameter} if diameter else {}),
        )
        for diameter in [*diameters, *([None] if any(shared_curves) else [])]
    ]


def _diameter_of(reading: Reading, header: str) -> float | None:
    meaning = meaning_of(reading, header)
    return diameter_within(header) if meaning and meaning.field in POINT_FIELDS else None


def meaning_of(reading: Reading, header: str | None) -> Meaning | None:
    if not header:
        return None
    return read_header(without_diameter(reading.mapped.get(name_key(header), header)))


def _fields(reading: Reading, headers: list[str]) -> set[str]:
    found = {meaning.field for header in headers if (meaning := meaning_of(reading, header))}
    return found | {"family"} if found & {"series", "name"} else found


def _texts(row: list[Cell]) -> list[str]:
    return [" ".join((text_of(cell) or "").split()) for cell in row]


def _headers(reading: Reading, row: list[Cell]) -> list[str] | None:
    headers = _texts(row)
    fields = _fields(reading, headers)
    # A row of labels and their values, such as `Modelo | X | Rotação | 3500`, is a title.
    is_title = "flow_m3h" not in fields and (_has_number(row) or not fields - set(NAME_FIELDS))
    is_units = _is_unit_row(row) and not fields & set(CURVE_FIELDS)
    return headers if len(fields) > 1 and not is_title and not is_units else None


def _is_unit_row(row: list[Cell]) -> bool:
    filled = [str(cell) for cell in row if squeezed(str(cell)) and not is_blank(cell)]
    return sum(squeezed(cell) in UNITS for cell in filled) > len(filled) / 2


def _units(row: list[Cell]) -> dict[int, str]:
    return {
        index: f"({str(cell).strip('()[]')})"
        for index, cell in enumerate(row)
        if squeezed(str(cell)) and not is_blank(cell)
    }


def _add_below(table: Table, endings: dict[int, str]) -> None:
    """Under a merged header, the cells after the first are empty, and share its name."""
    name = ""
    headers = [*table.headers, *[""] * (max(endings) + 1 - len(table.headers))]
    for index, header in enumerate(headers):
        name = header or name
        if index in endings:
            headers[index] = f"{name} {endings[index]}"
    table.headers = headers


def unrecognised_table(sheet: Sheet) -> Table | None:
    """Words above numbers, or numbers alone as `#1`, `#2`, for the user to say what they mean."""
    filled = [index for index, _row in _filled_rows(sheet)]
    for position, index in enumerate(filled[:-1][:_SEARCHED_ROWS]):
        row, below = sheet.rows[index], sheet.rows[filled[position + 1]]
        if len(row) - row.count("") < 2 or not _has_number(below):
            continue
        if not _has_number(row):
            return Table(sheet, index, [*_texts(row)], filled[position + 1 :])
        if position == 0:
            return Table(sheet, index, [f"#{i + 1}" for i in range(len(row))], filled)
    return None
