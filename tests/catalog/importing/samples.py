"""One small range, as a table and as the records it must become, and ways to save a table."""

import csv
import io

import openpyxl
import xlwt
from odf import opendocument, table, text

from catalog.importing import ImportOptions, import_file
from catalog.models import Family
from catalog.records import FamilyRecord, ImpellerRecord
from catalog.store import load_families

HEADER = [
    *("manufacturer", "family", "speed_rpm", "diameter_mm"),
    *("flow_m3h", "head_m", "efficiency_pct", "npshr_m"),
]
MAKER = "Bombas São João"
ROWS = [
    [MAKER, "Ação 50", 3500, 180, 0, 68, 0, None],
    [MAKER, "Ação 50", 3500, 180, 27.5, 65.2, 57.5, 1.8],
    [MAKER, "Ação 50", 3500, 180, 54, 56.7, 76, 3.1],
    [MAKER, "Ação 50", 3500, 200, 0, 84, 0, None],
    [MAKER, "Ação 50", 3500, 200, 30, 80.5, 58.5, 2],
    [MAKER, "Ação 50", 3500, 200, 60.5, 70, 78, 3.5],
    [MAKER, "Grande 300", 1750, 450, 0, 105, 0, None],
    [MAKER, "Grande 300", 1750, 450, 1050, 88, 85, 5.5],
    [MAKER, "Grande 300", 1750, 450, 1365.5, 76, 79, 8],
]
TABLE = [HEADER, *ROWS]


def _impeller(rows):
    def points(column):
        return [[row[4], row[column]] for row in rows if row[column] is not None]

    return ImpellerRecord(
        *rows[0][2:4], head_m=points(5), efficiency_pct=points(6), npshr_m=points(7)
    )


SMALL = FamilyRecord(MAKER, "Ação 50", [_impeller(ROWS[:3]), _impeller(ROWS[3:6])])
LARGE = FamilyRecord(MAKER, "Grande 300", [_impeller(ROWS[6:])])
FAMILIES = [SMALL, LARGE]
# For a file that holds nothing but one impeller's points.
ONE_PUMP = {"manufacturer": "M", "family": "F", "speed_rpm": 3500, "diameter_mm": 200}


def as_text(rows, delimiter=",", number=str, **dialect):
    output = io.StringIO()
    csv.writer(output, delimiter=delimiter, **({"lineterminator": "\n"} | dialect)).writerows(
        [number(cell) if isinstance(cell, int | float) else cell for cell in row] for row in rows
    )
    return output.getvalue()


def as_xlsx(*sheets, **named):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in [*((None, rows) for rows in sheets), *named.items()]:
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(workbook)


def as_xls(rows):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Plan1")
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(index, column, cell)
    return saved(workbook)


def as_ods(rows, repeat=1):
    document, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Plan1")
    for row in rows:
        line = table.TableRow(numberrowsrepeated=repeat)
        for value in row:
            if isinstance(value, str):
                cell = table.TableCell(valuetype="string")
                cell.addElement(text.P(text=value))
            elif value is None:
                cell = table.TableCell()
            else:
                cell = table.TableCell(valuetype="float", value=value)
            line.addElement(cell)
        sheet.addElement(line)
    document.spreadsheet.addElement(sheet)
    return saved(document)


def saved(workbook):
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def changed(row, column, value):
    """The table with one cell changed; rows are counted as a spreadsheet counts them."""
    rows = [list(cells) for cells in TABLE]
    rows[row - 1][HEADER.index(column)] = value
    return rows


def catalogue():
    return load_families(Family.objects.all())


def attempt(data, **options):
    return import_file(data, "curves", ImportOptions(**options))


def imported(data, **options):
    """The whole catalogue, after a file that must be accepted."""
    assert attempt(data, **options).problems == []
    return catalogue()


def refused(data, **options):
    """The problems of a file that must be refused, and must change nothing."""
    before = catalogue()
    report = attempt(data, **options)
    assert report.problems
    assert not report.applied
    assert catalogue() == before
    return report.problems


def places(problems):
    return [(problem.code, problem.place) for problem in problems]
