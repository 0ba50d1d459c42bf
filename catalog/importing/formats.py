"""Tell a file's format by its content, and read it."""

from collections import Counter
from itertools import islice

from django.utils.translation import gettext as _

from catalog.audit.remarks import quantity_name
from catalog.importing.bench_tests import settle_test_points
from catalog.importing.blocks import family_names, fill_blocks
from catalog.importing.cells import shown
from catalog.importing.columns import Values, read_values
from catalog.importing.digitizer import find_axes_row, read_digitizer
from catalog.importing.drafts import Reading
from catalog.importing.epanet import is_epanet, read_epanet
from catalog.importing.json_rows import is_json, read_json
from catalog.importing.json_shapes import JsonSheet
from catalog.importing.lists import keep_unnamed, take_listed_rows
from catalog.importing.price_tables import by_supply
from catalog.importing.rows import RowSorter
from catalog.importing.selection_tables import find_selection_tables, find_turned_selection
from catalog.importing.tables import (
    CatalogTable,
    find_tables,
    find_turned_tables,
    has_curves,
    note_stray_figures,
    units_in,
    unrecognised_table,
)
from catalog.importing.titles import read_title
from catalog.importing.wide_points import with_a_row_a_point
from catalog.names import name_key
from hydraulics.vocabulary.construction import construction_phrases
from service.spreadsheets import (
    SpreadsheetError,
    Worksheet,
    check_file_size,
    decode_text,
    hidden_notes,
    is_workbook,
    read_sheets,
)

# How much of the text around the tables is searched for the type of pump.
_TITLE_ROWS, _TITLE_LETTERS = 60, 20_000


def read_file(reading: Reading, data: bytes | str, name: str) -> None:
    try:
        check_file_size(len(data))
        if is_workbook(data):
            read_tables(reading, read_sheets(data))
        elif is_epanet(text := decode_text(data)):
            read_epanet(reading, text, name)
        elif not is_json(text):
            read_tables(reading, read_sheets(text))
        elif isinstance(found := read_json(text, reading), Worksheet):
            read_tables(reading, [found])
        else:
            _read_table(reading, found)
    except SpreadsheetError as error:
        reading.refuse("file_unreadable", str(error))
    for header in reading.options.columns:
        if name_key(header) not in reading.used_mappings:
            message = _("No column is headed “{header}”, so what was said of it was not used.")
            reading.note("column_not_found", message.format(header=header[:60]), option="columns")
    if not (reading.drafts or reading.listed or reading.skipped or reading.problem_count):
        message = _(
            "No curves were found. A table needs a header row, such as "
            "“Model, Impeller (mm), Flow (m³/h), Head (m)”, and points below it."
        )
        reading.refuse("no_curves_found", message)


def read_tables(reading: Reading, sheets: list[Worksheet]) -> None:
    """Whatever curves the sheets hold, in any layout. Any format that has tables ends here."""
    reading.progress(10)
    traced = []
    tables: list[CatalogTable] = []
    unread = []
    for sheet in sheets:
        for message in hidden_notes(sheet):
            reading.note("hidden_left_out", message)
        if (axes_row := find_axes_row(sheet)) is not None:
            traced.append((sheet, axes_row))
        elif (found := _tables_of(reading, sheet)) is not None:
            tables += found
            _note_figures_outside(reading, sheet, found)
        elif any(any(row) for row in sheet.rows):
            unread.append(sheet)
    reading.construction_phrases += construction_phrases(_text_around(sheets, tables))
    for sheet in unread:
        reading.stated_units = units_in(sheet.rows).over(reading.stated_units)
    for sheet, axes_row in traced:
        read_digitizer(reading, sheet, axes_row)
    several = len({table.sheet.name for table in tables}) > 1
    captions = Counter(name for name, _caption in {(t.sheet.name, t.caption) for t in tables})
    for done, table in enumerate(tables):
        name = table.caption if captions[table.sheet.name] > 1 else ""
        # A sheet called `3500 rpm` names no family.
        if not name and several and not read_title([table.sheet.name])[1]:
            name = table.sheet.name
        _read_table(reading, table, name)
        reading.progress(10 + 30 * (done + 1) / len(tables))
    for sheet in unread:
        if not (tables or reading.drafts or reading.problem_count) and (
            unknown := unrecognised_table(sheet)
        ):
            _read_table(reading, unknown)
        elif sheet.name:
            message = _("The sheet “{name}” has no table of curves, and was left out.")
            reading.note("sheet_left_out", message.format(name=sheet.name))


def _note_figures_outside(reading: Reading, sheet: Worksheet, tables: list[CatalogTable]) -> None:
    if not tables or any(table.sheet is not sheet or table.meanings for table in tables):
        return
    taken = {row for table in tables for row in (table.header_row, *table.rows)}
    for index, row in enumerate(sheet.rows):
        if index not in taken and not any(row is table.over for table in tables if table.stated):
            note_stray_figures(reading, sheet, index)


def _text_around(sheets: list[Worksheet], tables: list[CatalogTable]) -> str:
    """The sheets' names, titles, headers and notes."""
    data_rows: dict[str, set[int]] = {}
    for table in tables:
        data_rows.setdefault(table.sheet.name, set()).update(table.rows)
    texts = []
    for sheet in sheets:
        taken = data_rows.get(sheet.name, ())
        rows = islice((row for at, row in enumerate(sheet.rows) if at not in taken), _TITLE_ROWS)
        texts += [sheet.name, *(cell for row in rows for cell in row if isinstance(cell, str))]
    return " ".join(filter(None, texts))[:_TITLE_LETTERS]


def _tables_of(reading: Reading, sheet: Worksheet) -> list[CatalogTable] | None:
    """None if the sheet has no table; an empty list if it has one that was refused."""
    if (printed := find_selection_tables(reading, sheet)) is not None:
        return printed
    tables = find_tables(reading, sheet) or find_turned_tables(reading, sheet)
    if not any(has_curves(reading, table) for table in tables):
        tables = find_turned_selection(reading, sheet) or tables
    return tables or None


def _read_table(reading: Reading, table: CatalogTable, family: str = "") -> None:
    for part in by_supply(reading, with_a_row_a_point(reading, table)):
        _read_part(reading, part, family, isinstance(table.sheet, JsonSheet))


def _read_part(reading: Reading, table: CatalogTable, family: str, is_json_table: bool) -> None:
    values = read_values(reading, table)
    if not values:
        return
    if not is_json_table:
        keep_unnamed(values)
        fill_blocks(reading, table, values)
    _add_titles(reading, table, values)
    settle_test_points(reading, table, values)
    if reading.options.family or family_names(values):
        family = ""
    if family and family != table.sheet.name:
        message = _("The text above each table was taken as its family's name.")
        reading.note("family_from_caption", message, option="family")
    elif family:
        message = _("Each sheet's name was taken as its family's.")
        reading.note("family_from_sheet", message, option="family")
    if not take_listed_rows(reading, table, values, family):
        RowSorter(reading, table, values, family).sort()


def _add_titles(reading: Reading, table: CatalogTable, values: Values) -> None:
    for field, value in table.stated.items():
        if (
            field in values
            and field != "family"
            and None in values[field]
            and not any(values[field])
        ):
            del values[field]
        if field in values or (field == "family" and family_names(values)):
            continue
        values[field] = [value] * len(table.rows)
        quantity = quantity_name("name" if field == "family" else field).message
        message = _("Taken from a title or a header, {quantity}: {value}.")
        reading.note("title_read", message.format(quantity=quantity, value=shown(value)))
