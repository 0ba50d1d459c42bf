"""Read a schedule from a spreadsheet: find its tables among titles, totals and notes."""

import re

from django.utils.translation import gettext as _

from catalog.importing.cells import text_of
from catalog.pipes import pipe_catalogue
from hydraulics.vocabulary import SCHEDULE, read_unit, squeezed
from hydraulics.vocabulary.prose import StatedUnits, stated_units
from hydraulics.vocabulary.words import SUMMARIES
from selection.batches.headers import states_a_duty
from selection.batches.rows import read_line
from selection.batches.tables import ScheduleTable, headings, refusal
from selection.schema.batch import MAX_DUTIES, Schedule
from service.numbers import format_number
from service.spreadsheets import Cell, SpreadsheetError, Worksheet, read_sheets

MAX_FILE_MB = 5
_SEARCHED_ROWS = 200
_MAX_NOTES = 50
_MAX_REMARKS = 30
_TOTALS = SUMMARIES | {"subtotal", "totalgeral", "totalgeneral", "grandtotal"}
_REMARK = re.compile(r"[#*]|(?:notas?|notes?|obs\w*)\b", re.IGNORECASE)


def read_schedule(content: bytes) -> Schedule:
    """Every sheet that has a flow and a head column. Raises InputError on the field `file`."""
    if len(content) > MAX_FILE_MB * 2**20:
        raise refusal(_("The file may have at most {size} MB.").format(size=MAX_FILE_MB))
    try:
        sheets = read_sheets(content)
    except SpreadsheetError as error:
        raise refusal(str(error)) from None
    notes: list[str] = []
    found = [_tables(sheet, notes) for sheet in sheets]
    if not any(tables for tables, _remarks in found):
        raise refusal(
            _(
                "No row has headers for flow and head, such as “Flow (m³/h)” and “Head (m)”. "
                "Start from the template."
            )
        )
    count = sum(len(table.rows) for tables, _remarks in found for table in tables)
    if not 1 <= count <= MAX_DUTIES:
        problem = _("The file has {count} duties; a batch takes from 1 to {most}.")
        raise refusal(problem.format(count=count, most=format_number(MAX_DUTIES, 0)))
    on_covers = [text for tables, remarks in found if not tables for text in remarks.values()]
    lines, pipes = [], pipe_catalogue()
    for tables, remarks in found:
        for table in (table for table in tables if table.rows):
            table.settle(_units_around(table, remarks, on_covers), notes)
            lines += [read_line(table, row, notes, pipes) for row in table.rows]
    return Schedule(lines=lines, notes=list(dict.fromkeys(notes))[:_MAX_NOTES])


def _units_around(
    table: ScheduleTable, remarks: dict[int, str], on_covers: list[str]
) -> StatedUnits:
    """The nearest text above a table has the last word."""
    below = [text for row, text in remarks.items() if row > table.rows[0]][:_MAX_REMARKS]
    above = [text for row, text in remarks.items() if row < table.rows[0]][-_MAX_REMARKS:]
    return stated_units([*on_covers[:_MAX_REMARKS], *below[::-1], *above], SCHEDULE)


def _tables(sheet: Worksheet, notes: list[str]) -> tuple[list[ScheduleTable], dict[int, str]]:
    """A row of headers starts a table, which runs to the next. Also the other text, by row."""
    tables: list[ScheduleTable] = []
    remarks: dict[int, str] = {}
    filled = (index for index, row in enumerate(sheet.rows) if any(cell != "" for cell in row))
    for seen, index in enumerate(filled):
        row = sheet.rows[index]
        if seen > (2 * MAX_DUTIES if tables else _SEARCHED_ROWS):
            if tables:
                tables[-1].rows += [index, *filled]
            break
        is_header = _is_header(row)
        if (
            tables
            and not (is_header and _restates(row, tables[-1]))
            and tables[-1].take_second_row(index)
        ):
            continue
        if is_header:
            if tables and not tables[-1].rows:
                remarks[tables[-1].header_row] = " ".join(tables[-1].headers)
            tables.append(ScheduleTable(sheet, index))
        elif not tables:
            remarks[index] = _text(row)
        elif _is_total(row):
            message = _("A row of totals was left out ({place}).")
            notes.append(message.format(place=sheet.place(index)))
        elif _is_remark(row):
            remarks[index] = _text(row)
            notes.append(_("A note was left out: “{text}”.").format(text=remarks[index][:100]))
        else:
            tables[-1].rows.append(index)
    if not tables and sheet.name and sheet.rows:
        message = _("The sheet “{name}” has no flow and head columns, and was left out.")
        notes.append(message.format(name=sheet.name))
    return tables, remarks


def _is_header(row: list[Cell]) -> bool:
    """Units alone may be the headers, but not in a row that has figures."""
    has_figures = _has_figures(row)
    fields = {
        found.field
        for index, found in headings(row).items()
        if not (has_figures and read_unit(str(row[index])))
    }
    return states_a_duty(fields)


def _restates(row: list[Cell], table: ScheduleTable) -> bool:
    """Whether a row of headers names flow and head itself, rather than give their units."""
    named = [str(row[index]) for index, found in headings(row).items() if found.field == "head_m"]
    return any(read_unit(text) is None and text not in table.headers for text in named)


def _has_figures(row: list[Cell]) -> bool:
    return any(isinstance(cell, float) or cell[:1].isdigit() for cell in row)


def _text(row: list[Cell]) -> str:
    return " ".join(filter(None, map(text_of, row)))


def _is_total(row: list[Cell]) -> bool:
    """Sums of flows and heads would pass for one more duty."""
    first = next(cell for cell in row if cell != "")
    return isinstance(first, str) and squeezed(first[:40]) in _TOTALS


def _is_remark(row: list[Cell]) -> bool:
    """Anything else without figures may be a duty that lacks them, and fails as one."""
    if _has_figures(row):
        return False
    return bool(_REMARK.match(_text(row)) or stated_units([_text(row)], SCHEDULE).units)
