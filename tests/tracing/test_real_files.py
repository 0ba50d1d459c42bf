"""Makers' own pages, against the readings that come with them."""

import csv

import pytest

from benchmarks.tracing import judge
from tracing.documents import Document

pytestmark = pytest.mark.slow


def outcomes_of(folder, name):
    with (folder / "charts/readings.csv").open(encoding="utf-8") as file:
        readings = [row for row in csv.DictReader(file) if row["file"] == name]
    document = Document((folder / "charts" / name).read_bytes())
    pages = {number: document.read(int(number)) for number in {row["page"] for row in readings}}
    assert readings
    return [judge(row, pages[row["page"]], clicking=False) for row in readings]


@pytest.mark.parametrize("name", ["higra-r1-360-60hz.pdf", "grundfos-cr.pdf", "altamira-scala.pdf"])
def test_vector_pages_are_read_without_doubt(reference_data, name):
    assert [o for o in outcomes_of(reference_data, name) if o.doubts or not o.is_right] == []


def test_a_table_that_contradicts_its_chart_holds_both(reference_data):
    outcomes = outcomes_of(reference_data, "aquapak-aly.pdf")
    assert {(o.is_right, o.doubts) for o in outcomes} == {(True, ("table_disagrees",))}


@pytest.mark.usefixtures("_ocr")
@pytest.mark.parametrize("name", ["imbil-ini-32-200-1.png", "ebara-2cdx.pdf"])
def test_pages_that_need_ocr(reference_data, name):
    assert [o for o in outcomes_of(reference_data, name) if not o.is_right] == []


@pytest.mark.parametrize(
    ("name", "number"),
    [("grundfos-cr-ejector.pdf", 2), ("grundfos-cr.pdf", 3), ("grundfos-cr.pdf", 15)],
)
def test_ejector_coverage_and_teaching_charts_give_no_curves(reference_data, name, number):
    assert Document((reference_data / "charts" / name).read_bytes()).read(number).curves == []
