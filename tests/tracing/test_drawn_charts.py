"""Seeded charts in many styles: most curves are read, and none that is sure is wrong."""

import io

import numpy as np
import pytest
from PIL import Image

from benchmarks.drawn_charts import degraded, drawn_chart, errors
from tests.tracing.pages import TOPS, chart, read, true_head
from tracing.documents import Document
from tracing.extract.following import lines_in
from tracing.extract.pictures import straightened


def share_read(seeds, content_of=lambda drawn, _: drawn.pdf, **style):
    right = drawn_in_all = 0
    for seed in seeds:
        drawn = drawn_chart(seed, **style)
        found = errors(drawn, Document(content_of(drawn, seed)).read(1))
        assert [(seed, *each) for each in found if each[2] and each[1] > 0.05] == []
        right += sum(
            quantity == "head" and error < 0.015 and sure for quantity, error, sure in found
        )
        drawn_in_all += len(drawn.pumps)
    return right / drawn_in_all


def test_a_few_vector_charts():
    assert share_read((2, 3)) == 1


@pytest.mark.parametrize(
    ("style", "quantities"),
    [
        ({"panels": "printout", "heading": "cells"}, {"efficiency", "power", "npshr"}),
        (
            {"panels": "stacked", "labelled": "heads", "npshr": "U"},
            {"efficiency", "power", "npshr"},
        ),
        ({"panels": "marks", "heading": "list", "paper": 1.6}, {"contour"}),
    ],
)
def test_a_sheet_comes_in_whole(style, quantities):
    drawn = drawn_chart(5, varies="diameter", **style)
    page = Document(drawn.pdf).read(1)
    found = errors(drawn, page)
    assert (page.family, page.speed_rpm) == (drawn.family, drawn.speed_rpm)
    assert {quantity for quantity, _, _ in found} == {"head", *quantities}
    assert [each for each in found if each[1] > 0.02 or not each[2]] == []


@pytest.mark.slow
@pytest.mark.usefixtures("_ocr")
def test_a_pictures_contours_are_followed():
    style = {"varies": "diameter", "panels": "contours", "placing": "end", "paper": 1}
    drawn = drawn_chart(104, **style)
    found = errors(drawn, Document(degraded(drawn.pdf, 104)).read(1))
    contours = [error for quantity, error, sure in found if quantity == "contour" and sure]
    assert len(contours) >= 4
    assert max(contours) < 0.03


@pytest.mark.slow
def test_many_vector_charts():
    assert share_read(range(4, 34)) >= 0.95


@pytest.mark.slow
@pytest.mark.usefixtures("_ocr")
def test_charts_with_outlined_text():
    assert share_read(range(200, 205), outlined=True) >= 0.8


@pytest.mark.slow
@pytest.mark.usefixtures("_ocr")
def test_degraded_pictures():
    assert (
        share_read(range(100, 107), lambda drawn, seed: degraded(drawn.pdf, seed), paper=1) >= 0.7
    )


@pytest.mark.slow
@pytest.mark.usefixtures("_ocr")
def test_a_scan_inside_a_pdf_on_its_side_and_askew():
    def scanned(drawn, _):
        picture = Image.open(io.BytesIO(Document(drawn.pdf).read(1).picture))
        output = io.BytesIO()
        picture.rotate(91.5, Image.Resampling.BICUBIC, True, fillcolor="white").save(output, "PDF")
        return output.getvalue()

    assert share_read([7], scanned, placing="end", panels="head", varies="diameter") > 0.8


def test_outlined_text_without_ocr_says_what_to_install():
    page = Document(drawn_chart(2, outlined=True).pdf, ocr=False).read(1)
    assert [note.code for note in page.notes] == ["needs_ocr"]


def test_a_skewed_picture_is_straightened_and_its_lines_followed():
    page = read(chart())
    level = Image.open(io.BytesIO(page.picture))
    assert straightened(level) is level
    turned = straightened(level.rotate(1.5, Image.Resampling.BICUBIC, fillcolor="white"))
    left, top = (turned.width - level.width) / 2, (turned.height - level.height) / 2
    panel = page.charts[0].panels[0]
    box = tuple(np.add(panel.box, (left, top) * 2))
    lines = [line for line in lines_in(np.asarray(turned), box, []) if line.length > 300]
    lines.sort(key=lambda line: line.points[0, 1])
    for line, diameter in zip(lines, TOPS, strict=True):
        flows, heads = (
            panel.x.value(line.points[:, 0] - left),
            panel.y.value(line.points[:, 1] - top),
        )
        assert np.ptp(flows) > 33
        assert heads == pytest.approx(true_head(diameter, flows), abs=0.15)
