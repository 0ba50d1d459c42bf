"""XLSX, XLS and ODS. Packed files are measured before a cell of them is loaded."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree import ElementTree

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_cell_to_rowcol

from service.spreadsheets.appearance import (
    Appearance,
    hide,
    ods_appearances,
    percentage_styles,
    show_percentages,
    strike_out,
    struck_styles,
    xlsx_appearance,
)
from service.spreadsheets.limits import WorkbookLimits, damaged
from service.spreadsheets.merged_cells import ODS_PART, ODS_REPEAT, Span, fill_merged, ods_spans
from service.spreadsheets.other_files import refuse_other_archive, refuse_word_document
from service.spreadsheets.sheet import (
    MAX_UNPACKED_BYTES,
    MEGABYTE,
    Cell,
    SpreadsheetError,
    Worksheet,
    check_extent,
)
from service.spreadsheets.xls_appearance import xls_appearances

ZIP_MARK = b"PK\x03\x04"
OLE_MARK = b"\xd0\xcf\x11\xe0"
UNCALCULATED = "#FORMULA"

_STYLES = "xl/styles.xml"
_FILLED_CELL = re.compile(
    rb"""\sr=["']([A-Za-z]{1,3})(\d+)["'][^<>]*(?<!/)><(?:\w+:)?(?:v|is|f)\b"""
)
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+\d+)"[^<>]* t="e"[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)')
_UNCALCULATED_CELL = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^<>]* t="str")[^<>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)


def read_workbook(data: bytes) -> list[Worksheet]:
    limits = WorkbookLimits(len(data))
    if data.startswith(ZIP_MARK):
        with _or_damaged():
            _check_archive(data, limits)
    else:
        refuse_word_document(data)
    unpacked = limits.unpack(data)
    with _or_damaged():
        loaded = _sheets(unpacked, _spans_in_ods(data))
        sheets = [sheet for sheet, _spans in loaded]
        if data.startswith(ZIP_MARK):
            _show_failed_formulas(data, sheets)
        positions = {name: position for position, name, *_rest in unpacked}
        appearances = _appearances(data, positions)
        for sheet, spans in loaded:
            appearance = appearances.get(sheet.name, Appearance())
            show_percentages(sheet, appearance)
            fill_merged(sheet, spans)
            hide(sheet, appearance)
            strike_out(sheet, appearance)
    return sheets


def _appearances(data: bytes, positions: dict[str, int]) -> dict[str, Appearance]:
    """By each sheet's name. Calamine gives neither number formats nor what is hidden."""
    if not data.startswith(ZIP_MARK):
        found = xls_appearances(data)
        return {name: found[at] for name, at in positions.items() if at in found}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.namelist()
        if "content.xml" in members:
            found = ods_appearances(archive.read("content.xml"))
            return {name: found[at] for name, at in positions.items() if at in found}
        styles = archive.read(_STYLES) if _STYLES in members else b"<none/>"
        shares, struck = percentage_styles(styles), struck_styles(styles)
        return {
            name: xlsx_appearance(_pieces(archive, part), shares, struck)
            for name, part in _sheet_parts(archive).items()
            if name in positions
        }


@contextmanager
def _or_damaged() -> Iterator[None]:
    try:
        yield
    except SpreadsheetError:
        raise
    except Exception:
        raise damaged() from None


def _sheets(
    unpacked: list[tuple], in_ods: list[tuple[int, Span]]
) -> list[tuple[Worksheet, list[Span]]]:
    sheets = []
    total_rows = total_cells = 0
    for position, name, height, width, filled, merged in unpacked:
        total_rows += height
        total_cells += height * width
        check_extent(total_rows, total_cells)
        rows: list[list[Cell]] = [[]] * height  # The empty ones are one list: never add to it.
        for index, row in filled.items():
            rows[index] = row
        spans = [(top, column, end) for (top, column), (end, _right) in merged]
        spans += [span for owner, span in in_ods if owner == position]
        sheets.append((Worksheet(name, rows), spans))
    return sheets


def _spans_in_ods(data: bytes) -> list[tuple[int, Span]]:
    if not data.startswith(ZIP_MARK):
        return []
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        is_ods = "content.xml" in archive.namelist()
        return list(ods_spans(archive.read("content.xml"))) if is_ods else []


def _check_archive(data: bytes, limits: WorkbookLimits) -> None:
    """The reader allots memory for a sheet's whole rectangle, however few cells are filled."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        refuse_other_archive(archive.namelist())
        most = min(MAX_UNPACKED_BYTES, limits.unpacked_bytes)
        if sum(part.file_size for part in archive.infolist()) > most:
            raise SpreadsheetError(
                _("Unpacked, the workbook is larger than the limit of {limit} MB.").format(
                    limit=most // MEGABYTE
                )
            )
        for name in archive.namelist():
            if name == "content.xml":
                _check_ods(archive.read(name), limits)
            elif name.lower().endswith(".xml"):
                _check_xlsx(_pieces(archive, name), limits)


def _pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """A part's XML in overlapping pieces, so that no cell is lost at a cut."""
    with archive.open(name) as part:
        overlap = b""
        while piece := part.read(4 * MEGABYTE):
            yield overlap + piece
            overlap = piece[-10_000:]


def _check_xlsx(pieces: Iterator[bytes], limits: WorkbookLimits) -> None:
    height = width = 0
    for piece in pieces:
        if found := _FILLED_CELL.findall(piece):
            columns, rows = map(set, zip(*found, strict=True))
            height = max(height, *map(int, rows))
            width = max(width, *(xl_cell_to_rowcol(f"{c.decode().upper()}1")[1] for c in columns))
            limits.check_span(height, width + 1)


def _check_ods(content: bytes, limits: WorkbookLimits) -> None:
    row = column = width = 0
    for part in ODS_PART.finditer(content):
        attributes = part[2] or b""
        repeat = ODS_REPEAT.search(attributes) if b"-repeated" in attributes else None
        count = int(repeat[1]) if repeat else 1
        if part[1] == b"table":
            row = width = 0
        elif part[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in attributes:
                width = max(width, column)
                limits.check_span(row, width)


def _show_failed_formulas(data: bytes, sheets: list[Worksheet]) -> None:
    """Put back an XLSX's `#REF!` and never calculated cells, which calamine gives as empty."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = _sheet_parts(archive)
        for sheet in sheets:
            for piece in _pieces(archive, parts[sheet.name]) if sheet.name in parts else ():
                failed = _ERROR_CELL.findall(piece) if b't="e"' in piece else []
                if b"<f" in piece:
                    failed += [(at, b"") for at in _UNCALCULATED_CELL.findall(piece)]
                for reference, text in failed:
                    row, column = xl_cell_to_rowcol(reference.decode())
                    sheet.rows += [[]] * (row + 1 - len(sheet.rows))
                    sheet.rows[row] = sheet.rows[row] or []
                    sheet.rows[row] += [""] * (column + 1 - len(sheet.rows[row]))
                    sheet.rows[row][column] = text.decode() or UNCALCULATED


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The archive's member for each sheet's name; none unless it is an XLSX."""
    listing, links = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
    members = set(archive.namelist())
    if not {listing, links} <= members:
        return {}
    targets = {
        link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/")
        for link in ElementTree.fromstring(archive.read(links))
    }
    return {
        sheet.get("name", ""): targets[value]
        for sheet in ElementTree.fromstring(archive.read(listing)).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id") and targets.get(value) in members
    }
