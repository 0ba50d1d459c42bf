from itertools import combinations

import numpy as np
import pytest
import typst
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from service.charts import ChartStyle, Mark, Series, responsive, xy_chart
from service.charts.geometry import Box, Room, beside, clipped
from service.charts.parts import Axis
from service.charts.scales import fit_scale
from tests.service.charts.reading import Drawing

PUMP = Series("Pump", [0, 1000, 2000], [1.5, 1.2, 0.5])
LABELS = {"title": "A pump", "x_label": "Flow", "y_label": "Head"}
figures = st.floats(-1e9, 1e9).map(lambda value: round(value, 9))


def test_lines_and_marks_are_drawn_where_the_axes_say():
    drawing = Drawing(xy_chart([PUMP], marks=[Mark("Duty", 1500, 0.85)], **LABELS))
    expected = [[0, 1.5], [1000, 1.2], [2000, 0.5]]
    np.testing.assert_allclose(drawing.lines()[0], expected, rtol=0.002, atol=0.2)
    np.testing.assert_allclose(drawing.markers(), [[1500, 0.85]], rtol=0.002)


def test_a_chart_is_a_titled_image_without_styles_or_scripts():
    drawing = Drawing(xy_chart([PUMP], **LABELS))
    assert (drawing.root.get("role"), drawing.all("title")[0].text) == ("img", "A pump")
    assert drawing.all("style") == drawing.all("script") == []
    assert not any("style" in node.attrib for node in drawing.root.iter())


@pytest.mark.parametrize(
    ("language", "ticks"), [("en", {"1,000", "0.4"}), ("pt-br", {"1.000", "0,4"})]
)
def test_numbers_follow_the_language_but_coordinates_do_not(language, ticks):
    with translation.override(language):
        drawing = Drawing(xy_chart([PUMP], **LABELS))
    assert ticks <= set(drawing.words)
    assert all(float(text.get("x")) >= 0 for text in drawing.all("text"))


def test_names_stay_text_and_lose_what_xml_cannot_hold():
    name = '<b onload="x">&\x00\x0b\ud800 泵'
    drawing = Drawing(
        xy_chart([Series(name, [0, 1], [1, 2])], title=name, x_label=name, y_label=name)
    )
    shown = '<b onload="x">& 泵'
    assert drawing.words.count(shown) == 3
    assert drawing.root.get("aria-label") == shown
    assert drawing.all("b") == []


def test_a_long_name_is_cut_in_the_middle():
    drawing = Drawing(xy_chart([Series("A" * 300 + "-250", [0, 1], [1, 2])], **LABELS))
    assert len(drawing.words[-1]) < 100
    assert drawing.words[-1].endswith("-250")


def test_an_unknown_value_leaves_a_gap():
    gapped = Series("Pump", [0, 1, 2, 3, 4], [5, 4, None, 2, 1])
    drawing = Drawing(xy_chart([gapped], **LABELS))
    assert drawing.all("path", stroke_linejoin="round")[0].get("d").count("M") == 2
    assert drawing.readout["panels"][0]["lines"][0]["y"] == [5, 4, None, 2, 1]


@pytest.mark.parametrize("series", [[], [Series("none", [], [])], [Series("nan", [1], [np.inf])]])
def test_nothing_to_draw_is_said(series):
    assert Drawing(xy_chart(series, **LABELS)).words == ["Head — no data"]


@given(st.lists(st.tuples(figures, figures), min_size=1, max_size=6), st.booleans())
def test_any_figures_give_a_finite_drawing(points, from_zero):
    x, y = zip(*points, strict=True)
    markup = xy_chart(
        [Series("a", x, y), Series("b", x, y, "points")], from_zero=from_zero, **LABELS
    )
    assert "nan" not in markup
    assert len(Drawing(markup).ticks(0, "end")) >= 2


@given(figures, figures, st.booleans())
def test_an_axis_holds_its_data_and_has_distinct_round_ticks(one, other, from_zero):
    scale = fit_scale(Axis("", from_zero=from_zero), np.array([one, other]), 0, 300, 30)
    assert scale.low <= min(one, other) <= max(one, other) <= scale.high
    assert 2 <= len(set(scale.ticks.values())) == len(scale.ticks) <= 13
    assert f"{np.diff(list(scale.ticks))[0]:.3e}"[:5] in ("1.000", "2.000", "2.500", "5.000")


def test_a_line_is_cut_where_it_leaves_and_enters_the_plot():
    runs = clipped(np.array([[0.0, 5], [4, 15], [8, 5], [20, 5]]), Box(0, 0, 10, 10))
    np.testing.assert_allclose(runs[0], [[0, 5], [2, 10]], atol=0.02)
    np.testing.assert_allclose(runs[1], [[6, 10], [8, 5], [10, 5]], atol=0.02)


def test_labels_never_overlap_and_are_dropped_when_there_is_no_room():
    room = Room(Box(0, 0, 200, 100))
    claims = [room.claim(beside(100, 50, 40, 12, 8, "n s e w ne sw")) for _ in range(8)]
    placed = [box for box in claims if box]
    assert 2 <= len(placed) < 8
    for a, b in combinations(placed, 2):
        assert a.right <= b.left or b.right <= a.left or a.bottom <= b.top or b.bottom <= a.top


def test_a_label_prefers_the_side_that_is_free_of_lines():
    room = Room(Box(0, 0, 200, 100))
    room.add_line(np.array([[0.0, 40], [200, 40]]), weight=1)
    assert room.claim(beside(100, 50, 40, 12, 4, "n s")).top == 54


def test_series_differ_by_more_than_colour():
    series = [Series(name, [0, 1], [n, n + 1]) for n, name in enumerate("AB")]
    series += [Series(name, [0, 1], [5, n], "dashed") for n, name in enumerate("CD")]
    drawing = Drawing(xy_chart(series, **LABELS))
    assert (drawing.words.count("A"), drawing.words.count("B")) == (2, 2)
    assert len({path.get("stroke-dasharray") for path in drawing.all("path")} - {None}) == 2


def test_a_page_gets_a_wide_and_a_narrow_drawing():
    markup = responsive(xy_chart, [PUMP], **LABELS)
    assert [svg.get("width") for svg in Drawing(markup).all("svg")] == ["760", "360"]


def test_a_chart_for_print_has_the_font_and_height_asked_and_typst_takes_it():
    style = ChartStyle(font_family="Libertinus Serif", interactive=False, height=500)
    markup = xy_chart([PUMP], style=style, **LABELS)
    root = Drawing(markup).root
    assert (root.get("font-family"), root.get("height")) == ("Libertinus Serif", "500")
    assert root.get("data-chart") is root.get("tabindex") is None
    pdf = typst.compile(b"#image(bytes(sys.inputs.chart))", sys_inputs={"chart": str(markup)})
    assert pdf.startswith(b"%PDF")
