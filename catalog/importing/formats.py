"""Tell a file's format by its content, and read it."""

from django.utils.translation import gettext as _

from catalog.importing.blocks import family_names, fill_blocks
from catalog.importing.columns import read_values, refuse_headers
from catalog.importing.digitizer import find_axes_row, read_digitizer
from catalog.importing.drafts import Reading
from catalog.importing.epanet import is_epanet, read_epanet
from catalog.importing.json_rows import JsonSheet, is_json, read_json
from catalog.importing.rows import RowSorter
from catalog.importing.tables import Table, find_tables, read_columns, unrecognised_table
from service.spreadsheets import (
    Sheet,
    SpreadsheetError,
    check_file_size,
    decode_text,
    is_workbook,
    read_sheets,
)


def read_file(reading: Reading, data: bytes | str, name: str) -> None:
    try:
        check_file_size(len(data))
        if is_workbook(data):
            _read_sheets(reading, read_sheets(data))
        elif is_epanet(text := decode_text(data)):
            read_epanet(reading, text, name)
        elif not is_json(text):
            _read_sheets(reading, read_sheets(text))
        elif isinstance(found := read_json(text), Sheet):
            _read_sheets(reading, [found])
        else:
            _read_table(reading, found)
    except SpreadsheetError as error:
        reading.refuse("file_unreadable", str(error))
    if not reading.drafts and not reading.problem_count:
        message = _(
            "No curves were found. A table needs a header row, such as "
            "“Model, Impeller (mm), Flow (m³/h), Head (m)”, and points below it."
        )
        reading.refuse("no_curves_found", message)


def _read_sheets(reading: Reading, sheets: list[Sheet]) -> None:
    reading.progress(10)
    tables: list[Table] = []
    unread = []
    for sheet in sheets:
        if (axes_row := find_axes_row(sheet)) is not None:
            read_digitizer(reading, sheet, axes_row)
        elif found := find_tables(reading, sheet):
            tables += found
        elif any(any(row) for row in sheet.rows):
            unread.append(sheet)
    several = len({table.sheet.name for table in tables}) > 1
    for done, table in enumerate(tables):
        _read_table(reading, table, table.sheet.name if several else None)
        reading.progress(10 + 30 * (done + 1) / len(tables))
    for sheet in unread:
        if not reading.drafts and (unknown := unrecognised_table(sheet)):
            read_columns(reading, unknown)
            refuse_headers(reading, unknown)
        elif sheet.name:
            message = _("The sheet “{name}” has no table of curves, and was left out.")
            reading.note("sheet_left_out", message.format(name=sheet.name))


def _read_table(reading: Reading, table: Table, sheet_name: str | None = None) -> None:
    values = read_values(reading, table)
    if not values:
        return
    if not isinstance(table.sheet, JsonSheet):
        fill_blocks(reading, table, values)
    if reading.options.family or family_names(values):
        sheet_name = None
    if sheet_name:
        message = _("Each sheet's name was taken as its family's.")
        reading.note("family_from_sheet", message, option="family")
    RowSorter(reading, table, values, sheet_name).sort()
