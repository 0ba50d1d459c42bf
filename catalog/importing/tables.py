"""Find a sheet's tables among its titles and notes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.cells import is_blank, text_of
from catalog.importing.drafts import Place, Reading
from catalog.importing.groups import marked_curves, numbered_points, titled_groups
from catalog.importing.headers import (
    Meaning,
    figures_within,
)
from catalog.importing.layouts import diameter_row, turned, under_diameters
from catalog.importing.mappings import mapping_of, meaning_of
from catalog.importing.price_headers import heads_a_price_list
from catalog.importing.titles import (
    TITLE_FIELDS,
    Stated,
    caption,
    is_page_mark,
    may_start_title,
    read_title,
)
from catalog.importing.vocabulary import GLOSSARY, UNITS, squeezed
from hydraulics.vocabulary.prose import StatedUnits, stated_units
from service.spreadsheets import Cell, Worksheet

NAME_FIELDS = ("manufacturer", "series", "family", "name")
_SEARCHED_ROWS = 200
_MOST_REMARKS = 30
_FIGURE = re.compile(r"-?\d[\d.,]*%?")


@dataclass
class CatalogTable:
    sheet: Worksheet
    header_row: int
    # None stands for a column that another table reads.
    headers: list[str | None]
    rows: list[int]
    # From titles, for the fields that have no column.
    stated: Stated = field(default_factory=dict)
    # Unlabelled text above the headers, which names the family where tables differ in it.
    caption: str = ""
    # The text above the headers that was not understood, which may be all that sets a curve apart.
    title: str = ""
    units: StatedUnits = field(default_factory=StatedUnits)
    # By column, where the layout has settled them and the headers are only for messages.
    meanings: list[Meaning | None] | None = None
    # The columns that hold something which was not understood.
    left_out: list[int] = field(default_factory=list)
    # The row above the headers, which may hold a title for each group of columns.
    over: list[Cell] = field(default_factory=list)
    # The columns of a list whose meaning their cells or their neighbours have settled.
    settled: dict[int, Meaning | None] = field(default_factory=dict)

    def position(self, column: int) -> int | None:
        """Among the file's columns, for a mapping such as `#3`."""
        return column if self.meanings is None else None

    def column_name(self, column: int) -> str:
        return (self.headers[column] or "")[:60] or f"#{column + 1}"


def find_tables(reading: Reading, sheet: Worksheet) -> list[CatalogTable]:
    """A header starts a table, which runs to the next different header or title."""
    tables: list[CatalogTable] = []
    stated = read_title([sheet.name])[0]
    # What a title may still state, as the last table has no column for it.
    lacking: set[str] = set()
    above: list[Cell] = []
    remarks: list[int] = []
    for seen, (index, row) in enumerate(filled_rows(sheet)):
        if not tables and seen > _SEARCHED_ROWS:
            break
        is_open = bool(tables) and not tables[-1].rows
        if is_open and tables[-1].header_row == index - 1:
            row = _without_repeats(row, above)
        if not tables or _is_comment(row) or not _has_number(row):
            remarks.append(index)
        if lacking and (title := _title_within_table(row, lacking)):
            # A new model's table does not go on with the last one's impeller.
            if "family" in title and tables[-1].rows:
                stated = {name: value for name, value in stated.items() if name != "diameter_mm"}
            stated = stated | title
            tables.append(replace(tables[-1], rows=[], stated=stated))
        elif is_open and (sizes := diameter_row(row)):
            _add_below(tables[-1], {column: f"Ø{size:g}" for column, size in sizes.items()})
        elif tables and _has_number(row):
            tables[-1].rows.append(index)
        elif is_open and _is_unit_row(row) and not _names_a_curve(reading, row):
            _add_below(tables[-1], _units(row))
            remarks = [other for other in remarks if other != index]
        elif headers := _headers(reading, row):
            if sizes := diameter_row(above):
                headers = under_diameters(headers, sizes)
            lacking = set(TITLE_FIELDS) - _fields(reading, headers)
            text = _lone_text(above)
            name = caption(text) if "family" in lacking else ""
            if tables and tables[-1].rows and sheet.rows[tables[-1].rows[-1]] is above:
                title = read_title([text])[0]
                # That row was not the last table's, but stands over this one.
                if (
                    sizes
                    or name
                    or is_page_mark(text)
                    or title.keys() & lacking
                    or (text and not _has_number(above))
                ):
                    tables[-1].rows.pop()
                    stated = stated | title
            name = name or (tables[-1].caption if tables else "")
            text = (tables[-1].title if tables else "") if is_page_mark(text) or not text else text
            tables.append(
                CatalogTable(sheet, index, [*headers], [], stated, name, text, over=above)
            )
        elif not tables:
            stated = stated | read_title(row)[0]
        elif any(row):
            tables[-1].rows.append(index)
        above = row
    tables = [table for table in tables if table.rows]
    _add_stated_units(tables, remarks)
    found = _joined(tables)
    groups = [group for table in found for group in _by_group(reading, table)]
    return [part for table in groups for part in _by_diameter(reading, table)]


def _add_stated_units(tables: list[CatalogTable], remarks: list[int]) -> None:
    """What stands above a table overrules what stands below it, and the nearer the farther."""
    headers = {table.header_row for table in tables}
    rows = [row for row in remarks if row not in headers]
    said = {
        row: units
        for row in dict.fromkeys(rows[:_MOST_REMARKS] + rows[-_MOST_REMARKS:])
        if tables and (units := units_in([tables[0].sheet.rows[row]])) != StatedUnits()
    }
    for table in tables:
        below = [row for row in reversed(said) if row > table.rows[0]]
        for row in below + [row for row in said if row <= table.rows[0]]:
            table.units = said[row].over(table.units)


def units_in(rows: list[list[Cell]]) -> StatedUnits:
    texts = (" ".join(filter(None, _texts(row))) for row in rows[:_MOST_REMARKS])
    return stated_units(texts, GLOSSARY)


def _without_repeats(row: list[Cell], above: list[Cell]) -> list[Cell]:
    """A header merged over two rows stands in both."""
    return [
        "" if isinstance(cell, str) and above[index : index + 1] == [cell] else cell
        for index, cell in enumerate(row)
    ]


def find_turned_tables(reading: Reading, sheet: Worksheet) -> list[CatalogTable]:
    return [
        replace(table, stated=stated | table.stated, units=_units_beside_rows(sheet))
        for block, stated in turned(sheet)
        for table in find_tables(reading, block)
    ]


def _units_beside_rows(sheet: Worksheet) -> StatedUnits:
    return units_in([row for row in sheet.rows if not _has_number(row)])


def note_stray_figures(reading: Reading, sheet: Worksheet, index: int) -> None:
    """List a row outside the tables, if it has a figure in a cell of its own and is no title."""
    row = sheet.rows[index]
    if any(_FIGURE.fullmatch(str(cell)) for cell in row) and not read_title(row)[1]:
        text = " ".join(filter(None, map(text_of, row)))[:100]
        message = _("Figures outside the table were left out: “{text}”.").format(text=text)
        reading.note("row_left_out", message, Place(sheet, index))


def _is_comment(row: list[Cell]) -> bool:
    return isinstance(row[0], str) and row[0].startswith("#")


def filled_rows(sheet: Worksheet) -> Iterator[tuple[int, list[Cell]]]:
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


def _joined(tables: list[CatalogTable]) -> list[CatalogTable]:
    """A header repeated, as on each printed page, does not end its table."""
    joined: list[CatalogTable] = []
    for table in tables:
        if joined and _heading(joined[-1]) == _heading(table):
            joined[-1].rows += table.rows
        else:
            joined.append(table)
    return joined


def _heading(table: CatalogTable) -> tuple[object, ...]:
    return table.headers, table.stated, table.caption, table.title, table.units


def _by_group(reading: Reading, table: CatalogTable) -> list[CatalogTable]:
    headers = [header or "" for header in table.headers]
    if "family" in _fields(reading, headers) and (points := numbered_points(headers)):
        return [replace(table, headers=own) for own in points]
    return [
        replace(
            table,
            headers=own,
            stated=table.stated | read_title([title])[0],
            caption=caption(title),
            title=title,
        )
        for title, own in titled_groups(headers, table.over)
    ] or [table]


def _by_diameter(reading: Reading, table: CatalogTable) -> list[CatalogTable]:
    headers = [header or "" for header in table.headers]
    figures = [
        figures_within(header) | figures_within(mapping_of(reading, header, index) or "")
        for index, header in enumerate(headers)
    ]
    curves = (
        []
        if None in table.headers
        else marked_curves(headers, meanings_of(reading, table), figures)
    )
    return [replace(table, headers=own, stated=table.stated | marks) for marks, own in curves] or [
        table
    ]


def meanings_of(reading: Reading, table: CatalogTable) -> list[Meaning | None]:
    if table.meanings is not None:
        return table.meanings
    found = (meaning_of(reading, header, index) for index, header in enumerate(table.headers))
    return [table.settled.get(index, meaning) for index, meaning in enumerate(found)]


def has_curves(reading: Reading, table: CatalogTable) -> bool:
    fields = {meaning.field for meaning in meanings_of(reading, table) if meaning}
    return "flow_m3h" in fields and not fields.isdisjoint(CURVE_FIELDS)


def _meanings(reading: Reading, headers: list[str]) -> list[Meaning]:
    """In a row that may yet prove to be no header, a position counts only for a word."""
    found = (
        meaning_of(reading, header, None if _has_number([header]) or is_blank(header) else index)
        for index, header in enumerate(headers)
    )
    return [meaning for meaning in found if meaning]


def _fields(reading: Reading, headers: list[str]) -> set[str]:
    found = {meaning.field for meaning in _meanings(reading, headers)}
    return found | {"family"} if found & {"series", "name"} else found


def _names_a_curve(reading: Reading, row: list[Cell]) -> bool:
    meanings = (meaning_of(reading, text) for text in _texts(row))
    return any(m and m.is_named and m.field in CURVE_FIELDS for m in meanings)


def _texts(row: list[Cell]) -> list[str]:
    return [" ".join((text_of(cell) or "").split()) for cell in row]


def _headers(reading: Reading, row: list[Cell]) -> list[str] | None:
    headers = _texts(row)
    fields = _fields(reading, headers)
    if ("family" in fields and numbered_points(headers)) or heads_a_price_list(headers):
        return headers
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


def _add_below(table: CatalogTable, endings: dict[int, str]) -> None:
    """Under a merged header, the cells after the first are empty, and share its name."""
    name = ""
    headers = [*table.headers, *[""] * (max(endings) + 1 - len(table.headers))]
    for index, header in enumerate(headers):
        name = header or name
        if index in endings:
            headers[index] = f"{name} {endings[index]}"
    table.headers = headers


def unrecognised_table(sheet: Worksheet) -> CatalogTable | None:
    """Words above numbers, or numbers alone as `#1`, `#2`, for the user to say what they mean."""
    filled = [index for index, _row in filled_rows(sheet)]
    for position, index in enumerate(filled[:-1][:_SEARCHED_ROWS]):
        row, below = sheet.rows[index], sheet.rows[filled[position + 1]]
        if len(row) - row.count("") < 2 or not _has_number(below):
            continue
        if not _has_number(row):
            return CatalogTable(sheet, index, [*_texts(row)], filled[position + 1 :])
        if position == 0:
            return CatalogTable(sheet, index, [f"#{i + 1}" for i in range(len(row))], filled)
    # A list may have no bare number: `EX-10 | R$ 1.250`.
    for position, index in enumerate(filled[:-1][:_SEARCHED_ROWS]):
        texts, under = _texts(sheet.rows[index]), _texts(sheet.rows[filled[position + 1]])
        if len(texts) - texts.count("") > 1 and any(map(str.isdigit, "".join(under))):
            return CatalogTable(sheet, index, [*texts], filled[position + 1 :])
    return None
