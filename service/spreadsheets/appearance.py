"""A sheet as its author sees it: without what is hidden or struck out, and with 0.9 as 90%."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from xml.etree import ElementTree

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_cell_to_rowcol, xl_col_to_name

from service.spreadsheets.merged_cells import ODS_REPEAT
from service.spreadsheets.sheet import Percentage, Worksheet

_ROW = re.compile(rb'<(?:\w+:)?row\s[^<>]*?\b(?:hidden="(?:1|true)"|ht="0")[^<>]*>')
_COLUMN = re.compile(rb'<(?:\w+:)?col\s[^<>]*?\b(?:hidden="(?:1|true)"|width="0")[^<>]*>')
_POSITION = re.compile(rb'\s(r|min|max)="(\d{1,9})"')
_REFERENCE = re.compile(rb'\sr="([A-Z]{1,3}\d{1,7})"')
_BUILT_IN_PERCENTAGES = {9, 10}
# In `0"%"` the sign is only a caption, and multiplies nothing.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_ODS_PART = re.compile(
    rb"<table:(table|table-column|table-row|table-cell|covered-table-cell)(\s[^<>]*)?>"
)
_ODS_HIDDEN = re.compile(rb"""table:visibility=["'](?:collapse|filter)""")
_ODS_PERCENTAGE = re.compile(rb"""value-type=["']percentage""")
_ODS_STRUCK_STYLE = re.compile(
    rb"""<style:style\s[^<>]*?style:name=["']([^"']+)[^<>]*(?<!/)>"""
    rb"""(?:\s*<(?!/?style:style\b)[^<>]*>){0,8}?"""
    rb"""\s*<style:text-properties\s[^<>]*?text-line-through-style=["'](?!none)"""
)
_ODS_STYLE = re.compile(rb"""table:style-name=["']([^"']+)""")
_MOST_NAMED = 10


@dataclass
class Appearance:
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    # Each block's rows and columns.
    percentages: list[tuple[range, range]] = field(default_factory=list)
    struck: list[tuple[range, range]] = field(default_factory=list)


def percentage_styles(styles: bytes) -> list[int]:
    """The positions of an XLSX's cell styles that show a number times 100."""
    root = ElementTree.fromstring(styles)
    codes = {
        int(each.get("numFmtId", 0)): each.get("formatCode", "")
        for each in root.iterfind("{*}numFmts/{*}numFmt")
    }
    formats = (int(style.get("numFmtId", 0)) for style in root.iterfind("{*}cellXfs/{*}xf"))
    return [at for at, n in enumerate(formats) if is_percentage_format(n, codes.get(n, ""))]


def struck_styles(styles: bytes) -> list[int]:
    """The positions of an XLSX's cell styles whose font is struck through."""
    root = ElementTree.fromstring(styles)
    lines = (font.find("{*}strike") for font in root.iterfind("{*}fonts/{*}font"))
    fonts = {
        str(at)
        for at, line in enumerate(lines)
        if line is not None and line.get("val") not in ("0", "false")
    }
    found = enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    return [at for at, style in found if style.get("fontId") in fonts]


def is_percentage_format(number: int, code: str) -> bool:
    return "%" in _LITERAL.sub("", code) if code else number in _BUILT_IN_PERCENTAGES


def xlsx_appearance(
    pieces: Iterable[bytes], styles: list[int], struck: Sequence[int] = ()
) -> Appearance:
    found = Appearance()
    for piece in pieces:
        if b"hidden=" in piece or b'ht="0"' in piece or b'width="0"' in piece:
            found.hidden_rows += _ranges(_ROW.findall(piece), b"r", b"r")
            found.hidden_columns += _ranges(_COLUMN.findall(piece), b"min", b"max")
        found.percentages += _styled(piece, styles)
        found.struck += _styled(piece, struck)
    return found


def _styled(piece: bytes, styles: Sequence[int]) -> Iterator[tuple[range, range]]:
    numbers = "|".join(map(str, styles)).encode()
    styled = re.compile(rb'<(?:\w+:)?c\s[^<>]*?\bs="(?:' + numbers + rb')"[^<>]*(?<!/)>')
    for tag in styled.findall(piece) if styles else ():
        if reference := _REFERENCE.search(tag):
            row, column = xl_cell_to_rowcol(reference[1].decode())
            yield range(row, row + 1), range(column, column + 1)


def _ranges(tags: list[bytes], first: bytes, last: bytes) -> Iterator[range]:
    for stated in (dict(_POSITION.findall(tag)) for tag in tags):
        if first in stated and last in stated:
            yield range(max(int(stated[first]) - 1, 0), int(stated[last]))


def ods_appearances(content: bytes) -> dict[int, Appearance]:
    """By the position of each sheet."""
    sheets: dict[int, Appearance] = {}
    struck = set(_ODS_STRUCK_STYLE.findall(content)) if b"line-through" in content else set()
    if not (struck or _ODS_HIDDEN.search(content) or _ODS_PERCENTAGE.search(content)):
        return sheets
    found, rows, column = Appearance(), range(0), 0
    for part in _ODS_PART.finditer(content):
        kind, attributes = part[1], part[2] or b""
        count = int(repeat[1]) if (repeat := ODS_REPEAT.search(attributes)) else 1
        if kind == b"table":
            found, rows, column = sheets.setdefault(len(sheets), Appearance()), range(0), 0
        elif kind == b"table-row":
            rows, column = range(rows.stop, rows.stop + count), 0
            found.hidden_rows += [rows] if _ODS_HIDDEN.search(attributes) else []
        else:
            columns, column = range(column, column + count), column + count
            if kind == b"table-column" and _ODS_HIDDEN.search(attributes):
                found.hidden_columns.append(columns)
            elif _ODS_PERCENTAGE.search(attributes):
                found.percentages.append((rows, columns))
            if b"value-type" in attributes and struck.intersection(_ODS_STYLE.findall(attributes)):
                found.struck.append((rows, columns))
    return sheets


def show_percentages(sheet: Worksheet, appearance: Appearance) -> None:
    for rows, columns in appearance.percentages:
        for cells in sheet.rows[rows.start : rows.stop]:
            for column in range(columns.start, min(columns.stop, len(cells))):
                if isinstance(share := cells[column], float):
                    cells[column] = Percentage.of(share)


def hide(sheet: Worksheet, appearance: Appearance) -> None:
    """Empty what is hidden, and keep in the sheet what `hidden_notes` needs."""
    for row in _within(appearance.hidden_rows, len(sheet.rows)):
        if filled := [cell for cell in sheet.rows[row] if cell != ""]:
            sheet.hidden_rows[row], sheet.rows[row] = filled[0], []
    if not appearance.hidden_columns:
        return
    hidden = set(_within(appearance.hidden_columns, max(map(len, sheet.rows), default=0)))
    for row, cells in enumerate(sheet.rows):
        for column, cell in enumerate(cells):
            if column in hidden and cell != "":
                sheet.hidden_columns.setdefault(column, {})[row] = cell
                cells[column] = ""


def strike_out(sheet: Worksheet, appearance: Appearance) -> None:
    """Empty what is struck through. With its first cell goes the whole row, which that names."""
    for rows, columns in appearance.struck:
        for row in range(rows.start, min(rows.stop, len(sheet.rows))):
            cells = sheet.rows[row]
            for column in range(columns.start, min(columns.stop, len(cells))):
                if cells[column] == "":
                    continue
                if all(cell == "" for cell in islice(cells, column)):
                    sheet.struck[row, None], sheet.rows[row] = cells[column], []
                    break
                sheet.struck[row, column], cells[column] = cells[column], ""


def _within(ranges: list[range], stop: int) -> Iterator[int]:
    """Each number once, however the ranges overlap."""
    reached = 0
    for each in sorted(ranges, key=lambda each: each.start):
        yield from range(max(each.start, reached), min(each.stop, stop))
        reached = max(reached, each.stop)


def hidden_notes(sheet: Worksheet) -> list[str]:
    """What a reader of the sheet should tell its user."""
    rows = {str(row + 1): cell for row, cell in sheet.hidden_rows.items()}
    columns = {
        xl_col_to_name(at): next(iter(cells.values()))
        for at, cells in sorted(sheet.hidden_columns.items())
    }
    struck = {
        f"{'' if column is None else xl_col_to_name(column)}{row + 1}": cell
        for (row, column), cell in sheet.struck.items()
    }
    notes = []
    for message, hidden in (
        (_("Hidden rows of “{sheet}” were left out: {names}. To use them, unhide them."), rows),
        (
            _("Hidden columns of “{sheet}” were left out: {names}. To use them, unhide them."),
            columns,
        ),
        (_("Rows and cells of “{sheet}” that are struck through were left out: {names}."), struck),
    ):
        names = [
            f"{at} ({str(cell).removesuffix('.0')[:40]})"
            for at, cell in list(hidden.items())[:_MOST_NAMED]
        ]
        if unnamed := len(hidden) - len(names):
            names.append(f"+{unnamed}")
        notes += [message.format(sheet=sheet.name, names=", ".join(names))] if names else []
    return notes
