"""What a workbook hides or formats, and files that are no workbook at all."""

import io
import tarfile
import zipfile

import openpyxl
import pytest
import xlwt
from odf import opendocument, style, table, text

from service.spreadsheets import SpreadsheetError, hidden_notes, read_sheets
from tests.catalog.importing.samples import saved

ROWS = [[1, 2, 3, 0.9], [5, 6, 7, 8], [9, 10, 11, 0.12345]]


def xlsx():
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    for row in ROWS:
        sheet.append(row)
    sheet.row_dimensions[2].hidden = True
    sheet.column_dimensions["B"].hidden = True
    for cell, shown in {"D1": "0%", "D3": "0.0%;[Red]-0.0%", "C1": '0"%"'}.items():
        sheet[cell].number_format = shown
    return saved(workbook)


def xls():
    workbook = xlwt.Workbook()
    workbook.add_sheet("Old").visibility = 1
    sheet = workbook.add_sheet("Sheet")
    formats = {(0, 3): "0%", (2, 3): "0.0%;[Red]-0.0%", (0, 2): '0"%"'}
    for at, row in enumerate(ROWS):
        for column, cell in enumerate(row):
            style = xlwt.easyxf(num_format_str=formats.get((at, column), "General"))
            sheet.write(at, column, cell, style)
    sheet.row(1).hidden = sheet.col(1).hidden = True
    return saved(workbook)


def ods():
    document, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet")
    for visibility, count in (("visible", 1), ("collapse", 1), ("visible", 2)):
        sheet.addElement(table.TableColumn(visibility=visibility, numbercolumnsrepeated=count))
    for row, visibility in zip(ROWS, ("visible", "filter", "visible"), strict=True):
        sheet.addElement(line := table.TableRow(visibility=visibility))
        for value in row:
            kind = "percentage" if value < 1 else "float"
            line.addElement(table.TableCell(valuetype=kind, value=value))
    document.spreadsheet.addElement(sheet)
    return saved(document)


@pytest.mark.parametrize("workbook", [xlsx, xls, ods])
def test_a_sheet_is_read_as_its_author_sees_it(workbook):
    [sheet] = read_sheets(workbook())
    assert sheet.rows == [[1, "", 3, "90%"], [], [9, "", 11, "12.3450%"]]
    rows, columns = hidden_notes(sheet)
    assert "2 (5)" in rows
    assert "B (2)" in columns


def tar(member):
    with tarfile.open(fileobj=(output := io.BytesIO()), mode="w") as archive:
        archive.addfile(tarfile.TarInfo(member))
    return output.getvalue()


def zipped(member):
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        archive.writestr(member, "")
    return output.getvalue()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (tar("project/wpd.json"), "WebPlotDigitizer"),
        (tar("curves.csv"), "archive (tar)"),
        (zipped("curves.csv"), "archive (ZIP)"),
        (zipped("word/document.xml"), "Word"),
        (b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "HEIC"),
        (b"RIFF\x10\0\0\0WEBPVP8 ", "WebP"),
        (b"AC1032\0\0\0\0", "DWG"),
        (b"%PDF-1.7", "PDF"),
        (b'<?xml version="1.0"?>\n<svg></svg>', "SVG"),
        (b"<html><table><tr><td>Q", "HTML"),
        (b"[TITLE]\n\n[Conduits]\nC1 A B 40\n[CURVES]\nC Pump2 1 5", "SWMM"),
        (b";Bombas\r\n[CURVES]\r\nEEE PUMP3 9 30\r\nEEE 17 20", "SWMM"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_not_read_is_named(content, name):
    with pytest.raises(SpreadsheetError) as refused:
        read_sheets(content)
    assert name in str(refused.value)


_CANCELLED = [["Tag", "Old", "New"], ["P-1", 10.0, 12.0], ["P-2", 20.0, 22.0]]
_STRUCK = {(1, 1), (2, 0)}
_CELLS = [(r, c, value) for r, row in enumerate(_CANCELLED) for c, value in enumerate(row)]


def _struck_xlsx():
    workbook = openpyxl.Workbook()
    for row, column, value in _CELLS:
        font = openpyxl.styles.Font(strike=(row, column) in _STRUCK)
        workbook.active.cell(row + 1, column + 1, value).font = font
    return workbook


def _struck_xls():
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Sheet")
    for row, column, value in _CELLS:
        font = "font: struck_out on" if (row, column) in _STRUCK else "font: bold on"
        sheet.write(row, column, value, xlwt.easyxf(font))
    return workbook


def _struck_ods():
    document, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet")
    for name, line in (("plain", "none"), ("struck", "solid")):
        own = style.Style(name=name, family="table-cell")
        own.addElement(style.TableCellProperties(backgroundcolor="#ffffff"))
        own.addElement(style.TextProperties(textlinethroughstyle=line))
        document.automaticstyles.addElement(own)
    for row, column, value in _CELLS:
        if not column:
            sheet.addElement(table.TableRow())
        kind = {"valuetype": "float", "value": value} if row and column else {"valuetype": "string"}
        cell = table.TableCell(stylename="struck" if (row, column) in _STRUCK else "plain", **kind)
        cell.addElement(text.P(text=str(value)))
        sheet.lastChild.addElement(cell)
    document.spreadsheet.addElement(sheet)
    return document


@pytest.mark.parametrize("workbook", [_struck_xlsx, _struck_xls, _struck_ods])
def test_what_is_struck_through_is_left_out_and_listed(workbook):
    [sheet] = read_sheets(saved(workbook()))
    assert sheet.rows == [_CANCELLED[0], ["P-1", "", 12], []]
    [note] = hidden_notes(sheet)
    assert note.endswith("struck through were left out: B2 (10), 3 (P-2).")
