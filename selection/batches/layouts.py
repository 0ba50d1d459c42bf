"""Find a sheet's tables of duties among its titles, totals and notes."""

import re
from collections.abc import Iterator
from itertools import islice, zip_longest

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from catalog.importing.cells import text_of
from hydraulics.vocabulary import SCHEDULE, read_unit, squeezed
from hydraulics.vocabulary.prose import stated_units
from hydraulics.vocabulary.words import SUMMARIES
from selection.batches.headers import states_a_duty
from selection.batches.mappings import ColumnMap
from selection.batches.paired_units import read_unit_pair
from selection.batches.tables import ScheduleTable, headings
from selection.batches.tiers import has_figures, is_row_of_groups, texts_of, with_row_above
from selection.schema.batch import MAX_DUTIES
from service.spreadsheets import Cell, Worksheet

_SEARCHED_ROWS = 200
_MOST_TURNED_CELLS = 200_000
_TOTALS = SUMMARIES | {"subtotal", "totalgeral", "totalgeneral", "grandtotal"}
_REMARK = re.compile(
    r"[#*]|```|(?:notas?|notes?|obs\w*|remarks?|comments?|coment[áa]rios?|legend[a]?|leyenda|n\.?b"
    r"|aten[çc][ãa]o|atenci[óo]n|general notes|key)\b",
    re.IGNORECASE,
)
_NUMBERING = re.compile(r"\(?\d{1,2}(?:\.0$|[.)]|\s*[-–] |$)|\(?[a-z]\)")
_FIGURE = re.compile(r"-?\d[\d.,]*%?")

# A sheet's tables, and its other text by row.
Found = tuple[list[ScheduleTable], dict[int, str]]


def find_tables(
    sheet: Worksheet, notes: list[str], mapping: ColumnMap, first: ScheduleTable | None = None
) -> Found:
    """A row of headers starts a table, which runs to the next. Also the other text, by row.

    `first` is a table whose headers are not understood.
    """
    tables: list[ScheduleTable] = []
    remarks: dict[int, str] = {}
    filled, is_in_notes = filled_rows(sheet), False
    for seen, index in enumerate(filled):
        row = sheet.rows[index]
        if seen > (2 * MAX_DUTIES if tables else _SEARCHED_ROWS):
            if tables:
                tables[-1].rows += [index, *filled]
            break
        if first and not tables and index >= first.header_row:
            tables.append(first)
            if index == first.header_row and any(first.headers):
                _take_rows_above(first, remarks)
                continue
        is_header = _is_header(row, mapping) or bool(first and first.headers == texts_of(row))
        if (
            tables
            and not (is_header and _restates(row, tables[-1]))
            and tables[-1].take_second_row(index)
        ):
            continue
        if is_header:
            if tables and not tables[-1].rows:
                remarks[tables[-1].header_row] = " ".join(tables[-1].headers)
            elif (
                tables
                and tables[-1].rows[-1] == index - 1
                and is_row_of_groups(sheet.rows[index - 1], texts_of(row))
            ):
                remarks[tables[-1].rows.pop()] = ""
            tables.append(ScheduleTable(sheet, index))
            _take_rows_above(tables[-1], remarks)
            is_in_notes = False
        elif not tables:
            remarks[index] = _text(row)
        elif is_total(row):
            message = _("A row of totals was left out ({place}).")
            notes.append(message.format(place=sheet.place(index)))
        elif is_in_notes := _is_remark(row, is_in_notes):
            remarks[index] = _text(row)
            notes.append(_("A note was left out: “{text}”.").format(text=remarks[index][:100]))
        else:
            tables[-1].rows.append(index)
    if not tables and sheet.name and sheet.rows:
        message = _("The sheet “{name}” has no flow and head columns, and was left out.")
        notes.append(message.format(name=sheet.name))
    message = _("Figures outside the table were left out: “{text}”.")
    notes += [
        message.format(text=text[:100])
        for row, text in remarks.items()
        if tables and row < tables[0].header_row and _count_figures(sheet.rows[row])
    ]
    return tables, remarks


def _take_rows_above(table: ScheduleTable, remarks: dict[int, str]) -> None:
    for row in reversed(range(table.header_row)):
        cells = table.sheet.rows[row]
        if any(cells) and not _text(cells):
            continue  # Dashes, for units that the columns do not have.
        if row not in remarks or not is_row_of_groups(cells, table.headers):
            return
        table.headers = with_row_above(cells, table.headers)
        del remarks[row]


def _is_header(row: list[Cell], mapping: ColumnMap) -> bool:
    """Units alone may be the headers, but not in a row that has figures."""
    is_numeric = has_figures(row)
    found = {i: h for i, h in headings(row).items() if not (is_numeric and read_unit(str(row[i])))}
    for index, text in enumerate([] if is_numeric else texts_of(row)):
        pair = read_unit_pair(text) if found and text and index not in found else None
        if said := mapping.named(text) or (pair and pair.heading):
            found[index] = said
    return states_a_duty({heading.field for heading in found.values()})


def _restates(row: list[Cell], table: ScheduleTable) -> bool:
    """Whether a row of headers names flow and head itself, rather than give their units."""
    named = [str(row[index]) for index, found in headings(row).items() if found.field == "head_m"]
    return any(read_unit(text) is None and text not in table.headers for text in named)


def _count_figures(row: list[Cell]) -> int:
    return sum(bool(_FIGURE.fullmatch(str(cell))) for cell in row)


def _text(row: list[Cell]) -> str:
    return " ".join(filter(None, map(text_of, row)))


def is_total(row: list[Cell]) -> bool:
    """Sums of flows and heads would pass for one more duty."""
    first = next(cell for cell in row if cell != "")
    return isinstance(first, str) and squeezed(first[:40]) in _TOTALS


def _is_remark(row: list[Cell], follows_one: bool) -> bool:
    """Anything else without figures may be a duty that lacks them, and fails as one."""
    text, filled = _text(row), [cell for cell in row if cell != ""]
    if _REMARK.match(text):
        return not has_figures(row) or (_count_figures(row) < 2 and _is_prose(str(filled[-1])))
    if len(filled) == 1 or (len(filled) == 2 and _NUMBERING.fullmatch(str(filled[0]))):
        last = str(filled[-1])
        if _is_prose(last) or (follows_one and len(last.split()) > 1):
            return True
    return not has_figures(row) and bool(stated_units([text], SCHEDULE).units)


def _is_prose(text: str) -> bool:
    """A sentence, a numbered note or a label, as against a tag or a pump's name."""
    words = re.findall(r"[^\W\d]{2,}", text[:200])
    is_numbered = _NUMBERING.match(text) and len(words) > 1
    return len(words) > 4 or bool(
        is_numbered or (words and ":" in text) or (len(words) > 1 and text.endswith("."))
    )


def filled_rows(sheet: Worksheet) -> Iterator[int]:
    return (index for index, row in enumerate(sheet.rows) if any(map(text_of, row)))


class _TurnedSheet(Worksheet):
    """Its rows are the file's columns."""

    def place(self, row: int, column: int | None = None) -> str:
        if column is not None:
            return super().place(column, row)
        place = _("column {column}").format(column=xl_col_to_name(row))
        return f"{self.name}, {place}" if self.name else place


def on_its_side(sheet: Worksheet) -> Worksheet:
    """For a datasheet, which has its headers down a column and a pump in each of the next."""
    is_small = len(sheet.rows) * max(map(len, sheet.rows), default=0) <= _MOST_TURNED_CELLS
    columns = zip_longest(*sheet.rows, fillvalue="") if is_small else ()
    return _TurnedSheet(sheet.name, [list(column) for column in columns])


def likeliest_table(sheet: Worksheet) -> ScheduleTable | None:
    """The fullest row of words over the first row of figures; or that row, with no headers."""
    rows = list(islice(filled_rows(sheet), _SEARCHED_ROWS))
    start = next((at for at in rows if sum(has_figures([c]) for c in sheet.rows[at]) > 1), None)
    if start is None:
        return None
    above = [at for at in rows if at < start][-2:]
    if len(above) == 2 and not _is_of_units(sheet.rows[above[1]]):
        del above[0]
    for at in above:
        if not _count_figures(sheet.rows[at]) and sum(cell != "" for cell in sheet.rows[at]) > 1:
            return ScheduleTable(sheet, at)
    return ScheduleTable(sheet, start, [""] * len(sheet.rows[start]))


def _is_of_units(row: list[Cell]) -> bool:
    texts = list(filter(None, texts_of(row)))
    return 2 * sum(bool(read_unit(text)) for text in texts) > len(texts)
