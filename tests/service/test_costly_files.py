"""Small files that claim much, and others that `benchmarks.fuzz` found."""

import io
import json
import zipfile

import pytest
import xlsxwriter
import xlwt

from catalog.importing import tables
from service.spreadsheets import SpreadsheetError, Worksheet, read_sheets
from service.spreadsheets.merged_cells import fill_merged
from tests.catalog.importing.samples import as_ods, attempt, refused, saved


def xlsx(*cells):
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        for cell in cells:
            sheet.write(*cell)
    return packed.getvalue()


def xls_with_far_corners():
    workbook = xlwt.Workbook()
    for name in "abc":
        sheet = workbook.add_sheet(name)
        sheet.write(0, 0, 1)
        sheet.write(65_535, 255, 1)
    return saved(workbook)


def one_long_text_in_many_cells():
    packed = io.BytesIO()
    cells = [(row, column, "short") for row in range(100) for column in range(10)]
    with (
        zipfile.ZipFile(io.BytesIO(xlsx(*cells))) as good,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as bad,
    ):
        for name in good.namelist():
            bad.writestr(name, good.read(name).replace(b"short", b"long" * 250_000))
    return packed.getvalue()


def test_cells_keep_their_places_and_empty_rows_cost_nothing():
    [sheet] = read_sheets(xlsx(("C3", "a"), ("D3", 2), ("KZ9000", "stray")))

    assert (sheet.rows[2], sheet.rows[8999][311:]) == (["", "", "a", 2.0], ["stray"])
    assert (len(sheet.rows), sum(map(len, sheet.rows))) == (9000, 4 + 312)


@pytest.mark.parametrize(
    ("make", "refusal"),
    [
        (lambda: xlsx(("A1", 1), ("AD1000000", 1)), "row 1,000,000 and column AD"),
        (lambda: xlsx(("A1", 1), ("XFD1000", 1)), "row 1,000 and column XFD"),
        (lambda: as_ods([[1, 2, 3]], repeat=100_000), "far more cells or text"),
        (xls_with_far_corners, "far more cells or text"),
        (one_long_text_in_many_cells, "far more cells or text"),
    ],
)
def test_a_workbook_that_claims_far_more_than_its_size_is_refused(make, refusal):
    with pytest.raises(SpreadsheetError, match=refusal):
        read_sheets(make())


def test_merged_ranges_may_overlap_and_run_past_the_last_row():
    sheet = Worksheet("", [["a", 1.0], ["", 2.0], [], ["", 3.0]])

    fill_merged(sheet, [(0, 0, 10**9), (0, 0, 1), (7, 0, 9), (0, 16_000, 3)])

    assert sheet.rows == [["a", 1.0], ["a", 2.0], [], ["a", 3.0]]


@pytest.mark.parametrize("first", ['sep="', '"sep="', 'sep=""'])
def test_a_quotation_mark_is_never_the_delimiter(first):
    [sheet] = read_sheets(f"{first}\nQ;H\n1;2\n")

    assert (sheet.delimiter, sheet.rows[1:]) == (";", [["Q", "H"], ["1", "2"]])


@pytest.mark.django_db
@pytest.mark.parametrize(
    "content",
    [
        json.dumps([{f"key {number}": 1} for number in range(2000)]),
        "Q,H" + "," * 5000 + "x\n" + "1,2\n" * 1000,
    ],
    ids=["json", "csv"],
)
def test_a_table_that_is_nearly_all_gaps_is_not_laid_out(content):
    assert "nearly all of them empty" in refused(content)[0].message


@pytest.mark.django_db
@pytest.mark.parametrize("empty", [{}, {"flow_m3h": None}])
def test_an_empty_json_row_is_passed_over(empty):
    points = [{"flow_m3h": flow, "head_m": head} for flow, head in ((0, 50), (20, 45), (40, 30))]
    given = {"manufacturer": "M", "family": "F", "speed_rpm": 3500}

    assert attempt(json.dumps([empty, *points, empty]), **given).created == 1
    assert refused(json.dumps({"families": [[None]]}))


@pytest.mark.django_db
def test_headers_are_not_read_again_for_each_column_left_out(monkeypatch):
    calls = []
    read = tables.meaning_of
    monkeypatch.setattr(tables, "meaning_of", lambda *given: calls.append(1) or read(*given))

    attempt("Q,H" + ",x" * 100 + "\n" + ("1,2" + ",1" * 100 + "\n") * 3)

    assert 100 < len(calls) < 20 * 100
