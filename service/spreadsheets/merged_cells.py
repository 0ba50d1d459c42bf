"""A merged cell holds for all the rows that it spans."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator

from service.spreadsheets.sheet import Worksheet

# The first row, the column and the last row.
Span = tuple[int, int, int]

ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^<>]*)?>")
ODS_REPEAT = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d+)""")
_ODS_SPAN = re.compile(rb"""number-rows-spanned=["'](\d+)""")


def fill_merged(sheet: Worksheet, spans: Iterable[Span]) -> None:
    """A row with nothing of its own stays empty, or a line two rows high would count twice."""
    tall = sorted((top, column, end) for top, column, end in spans if end > top)
    if not tall:
        return
    filled = [index for index, row in enumerate(sheet.rows) if row.count("") < len(row)]
    reached: dict[int, int] = {}  # By column, so that ranges which overlap cost no more than one.
    for top, column, end in tall:
        if top < len(sheet.rows) and column < len(sheet.rows[top]):
            start = max(top, reached.get(column, 0))
            reached[column] = max(start, end)
            for row in filled[bisect(filled, start) : bisect(filled, end)]:
                cells = sheet.rows[row]
                cells += [""] * (column + 1 - len(cells))
                cells[column] = sheet.rows[top][column]


def ods_spans(content: bytes) -> Iterator[tuple[int, Span]]:
    """Each with the position of its sheet. Calamine gives these for XLSX and XLS only."""
    sheet = -1
    row = next_row = column = 0
    for part in ODS_PART.finditer(content) if _ODS_SPAN.search(content) else ():
        repeat = ODS_REPEAT.search(part[2] or b"")
        count = int(repeat[1]) if repeat else 1
        if part[1] == b"table":
            sheet, next_row = sheet + 1, 0
        elif part[1] == b"table-row":
            row, next_row, column = next_row, next_row + count, 0
        else:
            if spanned := _ODS_SPAN.search(part[2] or b""):
                yield sheet, (row, column, row + int(spanned[1]) - 1)
            column += count
