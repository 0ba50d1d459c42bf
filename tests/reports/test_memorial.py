"""The calculation report's order, its list of pipes, and what the engineer adds to it."""

import re

import pytest

from reports.content.calculation.materials import pipes_and_fittings
from reports.content.charts import curves
from reports.options import MAX_PROSE, ReportOptions
from service.schemas import InputError
from tests.reports.reading import RIGHT_MARGIN_MM, pages, right_edge_mm, text


def listed(snapshot):
    table = pipes_and_fittings(snapshot, snapshot.candidates[0])[1]
    return [" | ".join(row).replace("\xa0", " ") for row in table.rows]


def test_it_is_in_a_reviewers_order(snapshot_of, render):
    written = {"introduction": "Why.\r\n\r\nAnd how.", "conclusions": "It will do."}
    pdf = render(snapshot_of("line"), "calculation", **written)
    order = (
        "Introduction Why. And how. Purpose.*Service conditions.*Pipes and fittings.*Result.*"
        "Performance curves.*Checks and warnings.*Operating points.*1. Discharge diameter.*"
        "Assumptions.*Conclusions It will do. .*Responsible engineer.*Annex: reading.*"
        "Weight of the larger impeller.*Head of the pump"
    )
    assert re.search(order, text(pdf))
    assert "Shaft power (cv)" in pages(pdf)[1]
    assert "Flow to read at" not in text(pdf).partition("Annex: reading")[0]


def test_the_score_is_worked_out_in_the_comparison_alone(snapshot_of, render):
    snapshot = snapshot_of("line")
    assert not re.search("score|merit", text(render(snapshot, "calculation")), re.IGNORECASE)
    assert "Merit: Nearness to BEP" in text(render(snapshot, "comparison"))


@pytest.mark.parametrize(("case", "is_drawn"), [("line", True), ("station", False)])
def test_only_a_single_pump_has_contours_and_other_diameters(snapshot_of, case, is_drawn):
    snapshot = snapshot_of(case)
    svg = curves(snapshot, snapshot.candidates[0], 660).svg
    assert ("Other diameters" in svg, "Equal efficiency" in svg) == (is_drawn, is_drawn)


def test_pipes_and_fittings_are_listed_as_they_will_be_laid(snapshot_of):
    assert listed(snapshot_of("line"))[4:] == [
        "Discharge | Pipe 75.6 mm | 75.6 | 300 m",
        " | Check valve | 75.6 | 1",
        " | Gate valve | 75.6 | 1",
        " | Long bend | 75.6 | 3",
    ]
    # Two duty pumps and a standby, each with its own suction.
    assert listed(snapshot_of("station"))[:2] == [
        "Suction | Pipe 97.8 mm | 97.8 | 3 × 10 m = 30 m",
        " | Foot valve | 97.8 | 3",
    ]
    assert "Norte | PVC DN 100 | 97.8 | 400 m" in listed(snapshot_of("reservoirs"))


@pytest.mark.parametrize("case", ["plain", "nothing_on_a_line"])
def test_the_longest_texts_are_printed_whole(snapshot_of, render, case):
    lines = [f"k{number}" for number in range(200)]
    written = {"introduction": "w" * MAX_PROSE, "conclusions": "\n".join(lines)}
    pdf = render(snapshot_of(case), "calculation", **written)
    assert sum(map(len, re.findall("w{4,}", text(pdf)))) == MAX_PROSE
    assert re.findall(r"k\d+", text(pdf)) == lines
    assert right_edge_mm(pdf) <= RIGHT_MARGIN_MM


@pytest.mark.parametrize("typed", ["w" * (MAX_PROSE + 1), "a\x00"])
def test_a_text_that_cannot_be_kept_is_refused(typed):
    with pytest.raises(InputError, match="conclusions"):
        ReportOptions.parse({"conclusions": typed})
