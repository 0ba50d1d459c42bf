"""Makers' own pages, against the readings that come with them, through to the import."""

import csv

import pytest

from benchmarks.chart_scores import RANGES, imported, outcomes, shortfall
from tracing.documents import Document

pytestmark = pytest.mark.slow


def missed(folder, path):
    path = folder / path
    with (path.parent / "readings.csv").open(encoding="utf-8") as file:
        readings = [row for row in csv.DictReader(file) if row["file"] == path.name]
    document = Document(path.read_bytes())
    document.survey()
    assert readings
    return [
        outcome
        for number in sorted({row["page"] for row in readings})
        for outcome in outcomes(
            [row for row in readings if row["page"] == number],
            document.read(int(number)),
            accepting=False,
        )
        if not outcome.is_right
    ]


@pytest.mark.parametrize(
    "path",
    [
        "charts/grundfos-cr.pdf",
        "charts/altamira-scala.pdf",
        "charts-study/higra-m1-400.pdf",
        "charts-study/fb-fbcn-curves-3500.pdf",
        "charts-study/grundfos-cm25.pdf",
        "charts-study/espa-acuaria.pdf",
    ],
)
def test_vector_pages_are_imported_without_doubt(reference_data, path):
    assert missed(reference_data, path) == []


def test_a_booklets_pages_come_in_whole(reference_data):
    booklet = RANGES[0]
    document = Document((reference_data / booklet.patterns[0]).read_bytes())
    short = [
        shortfall(document.read(number), booklet, int(heads, 16), accepting=False)
        for number, heads in enumerate(booklet.heads[:12], 1)
    ]
    assert short == [""] * 12


def test_a_table_that_contradicts_its_chart_holds_both(reference_data):
    page = Document((reference_data / "charts/aquapak-aly.pdf").read_bytes()).read(3)
    verdict = imported(page, None, accepting=False)
    assert verdict.pumps == []
    heads = [item for item in verdict.items if item.quantity == "head"]
    assert all("chart_table_disagrees" in [doubt.code for doubt in item.doubts] for item in heads)


@pytest.mark.usefixtures("_ocr")
@pytest.mark.parametrize(
    "path",
    [
        "charts/imbil-ini-32-200-1.png",
        "charts/ebara-2cdx.pdf",
        "charts-study/ksb-megacpk-40-25-200.png",
        "charts-study/imbil-ini-80-500b.png",
    ],
)
def test_pages_that_need_ocr(reference_data, path):
    assert missed(reference_data, path) == []


@pytest.mark.parametrize(
    ("name", "number"),
    [("grundfos-cr-ejector.pdf", 2), ("grundfos-cr.pdf", 3), ("grundfos-cr.pdf", 15)],
)
def test_ejector_coverage_and_teaching_charts_give_no_curves(reference_data, name, number):
    assert Document((reference_data / "charts" / name).read_bytes()).read(number).curves == []
