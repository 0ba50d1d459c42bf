"""Read a schedule from a spreadsheet, and say how each of its columns was understood."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import islice

from django.utils.translation import gettext as _

from catalog.import_report import ColumnReading
from catalog.pipes import pipe_catalogue
from hydraulics.vocabulary import SCHEDULE
from hydraulics.vocabulary.liquids import carries_solids, names_other_liquid
from hydraulics.vocabulary.prose import StatedUnits, stated_units
from selection.batches.headers import GRAVITY, LIQUID_NAME
from selection.batches.layouts import (
    Found,
    filled_rows,
    find_tables,
    is_total,
    likeliest_table,
    on_its_side,
)
from selection.batches.liquids import DENSITY, SOLIDS, SOLIDS_SIZE
from selection.batches.mappings import ColumnMap
from selection.batches.own_bill import bill_columns, read_bill_line, with_hidden_columns
from selection.batches.rows import read_line
from selection.batches.tables import ScheduleTable, no_duty_columns, refusal
from selection.schema.batch import MAX_DUTIES, Schedule, ScheduleLine
from service.numbers import format_number
from service.schemas import InputError
from service.spreadsheets import SpreadsheetError, Worksheet, hidden_notes, read_sheets

MAX_FILE_MB = 5
MAX_COLUMNS = 100
_MAX_NOTES = 50
_MAX_REMARKS = 30


@dataclass
class ScheduleReading:
    """A file's columns as they were understood, with its schedule or why it has none."""

    columns: list[ColumnReading] = field(default_factory=list)
    # Every table's, the empty columns' too: what a mapping is remembered by.
    headers: list[str] = field(default_factory=list)
    schedule: Schedule | None = None
    refusal: InputError | None = None


def read_schedule(content: bytes, columns: Mapping[str, str] | None = None) -> Schedule:
    """Every sheet that has a flow and a head column. Raises InputError on the field `file`.

    `columns` says what headers mean, as `ColumnMap` describes.
    """
    reading = examine_schedule(content, columns)
    if reading.refusal:
        raise reading.refusal
    assert reading.schedule
    return reading.schedule


def examine_schedule(content: bytes, columns: Mapping[str, str] | None = None) -> ScheduleReading:
    """As `read_schedule`, but a refusal comes with the columns, for the user to settle it."""
    reading = ScheduleReading()
    try:
        mapping, sheets = ColumnMap(columns), _sheets(content)
        notes: list[str] = []
        lines = _lines_of_a_bill(sheets, notes) or _lines(sheets, mapping, notes, reading)
    except InputError as error:
        reading.refusal = error
        return reading
    message = _("No column is headed “{header}”, so what was said of it was not used.")
    notes += [message.format(header=header[:60]) for header in mapping.unused]
    notes = list(dict.fromkeys(notes))
    if (unlisted := len(notes) - _MAX_NOTES) > 0:
        notes[_MAX_NOTES:] = [_("Further ones, not listed: {count}.").format(count=unlisted)]
    reading.schedule = Schedule(lines=lines, notes=notes, columns=reading.columns)
    return reading


def _sheets(content: bytes) -> list[Worksheet]:
    if len(content) > MAX_FILE_MB * 2**20:
        raise refusal(_("The file may have at most {size} MB.").format(size=MAX_FILE_MB))
    try:
        return read_sheets(content)
    except SpreadsheetError as error:
        raise refusal(str(error)) from None


def _check_count(count: int) -> None:
    if not 1 <= count <= MAX_DUTIES:
        problem = _("The file has {count} duties; a batch takes from 1 to {most}.")
        raise refusal(problem.format(count=count, most=format_number(MAX_DUTIES, 0)))


def _lines_of_a_bill(sheets: list[Worksheet], notes: list[str]) -> list[ScheduleLine]:
    """Empty unless the file is a bill that was exported here."""
    sheet = with_hidden_columns(sheets[0]) if sheets else None
    if sheet is None or (columns := bill_columns(sheet)) is None:
        return []
    rows = [row for row in filled_rows(sheet) if row and not is_total(sheet.rows[row])]
    _check_count(len(rows))
    notes += hidden_notes(sheet)
    if len(sheets) > 1:
        notes.append(_("This is an exported bill, so only its first sheet was read."))
    return [read_bill_line(sheet, columns, row, notes) for row in rows]


def _lines(
    sheets: list[Worksheet], mapping: ColumnMap, notes: list[str], reading: ScheduleReading
) -> list[ScheduleLine]:
    notes += [note for sheet in sheets for note in hidden_notes(sheet)]
    found = _tables_of(sheets, mapping, notes)
    on_covers = [text for tables, remarks in found if not tables for text in remarks.values()]
    filled = [(table, remarks) for tables, remarks in found for table in tables if table.rows]
    _check_count(sum(len(table.rows) for table, _remarks in filled))
    refusals = []
    listed: dict[str, ColumnReading] = {}
    for table, remarks in filled:
        try:
            table.settle(_units_around(table, remarks, on_covers), notes, mapping)
        except InputError as error:
            refusals.append(error)
        for column in table.readings() if len(listed) < MAX_COLUMNS else ():
            listed.setdefault(column.header, column)
    headers = (header for table, _remarks in filled for header in table.headers)
    reading.headers = list(dict.fromkeys(filter(None, headers)))
    reading.columns = list(listed.values())[:MAX_COLUMNS]
    if refusals:
        raise refusals[0]
    for table, remarks in filled:
        notes += _doubts_on_liquid(table, remarks)
    pipes = pipe_catalogue()
    return [read_line(table, row, notes, pipes) for table, _remarks in filled for row in table.rows]


def _tables_of(sheets: list[Worksheet], mapping: ColumnMap, notes: list[str]) -> list[Found]:
    """By their headers; failing that, on their side; failing that, for the user to explain."""
    layouts: list[Callable[[Worksheet, list[str]], Found]] = [
        lambda sheet, own: find_tables(sheet, own, mapping),
        lambda sheet, own: find_tables(on_its_side(sheet), own, mapping),
        lambda sheet, own: find_tables(sheet, own, mapping, likeliest_table(sheet)),
    ]
    has_headers = False
    for layout in layouts:
        own: list[str] = []
        found = [layout(sheet, own) for sheet in sheets]
        has_headers |= layout is layouts[0] and any(tables for tables, _remarks in found)
        if any(table.rows for tables, _remarks in found for table in tables):
            notes += own
            return found
        if has_headers:
            _check_count(0)
    raise no_duty_columns()


def _doubts_on_liquid(table: ScheduleTable, remarks: dict[int, str]) -> list[str]:
    """A title such as `Oil transfer pumps` sets no line's liquid."""
    if any(
        heading.field in (LIQUID_NAME, DENSITY, GRAVITY, SOLIDS, SOLIDS_SIZE)
        for heading in table.columns.values()
    ):
        return []
    message = _("“{text}” may name a liquid, but with no column for it every line is clean water.")
    texts = [table.sheet.name, *islice(remarks.values(), _MAX_REMARKS)]
    return [
        message.format(text=t[:100]) for t in texts if names_other_liquid(t) or carries_solids(t)
    ]


def _units_around(
    table: ScheduleTable, remarks: dict[int, str], on_covers: list[str]
) -> StatedUnits:
    """The nearest text above a table has the last word."""
    below = [text for row, text in remarks.items() if row > table.rows[0]][:_MAX_REMARKS]
    above = [text for row, text in remarks.items() if row < table.rows[0]][-_MAX_REMARKS:]
    return stated_units([*on_covers[:_MAX_REMARKS], *below[::-1], *above], SCHEDULE)
