import io
import math

import numpy as np
import pytest
from PIL import Image

from tests.tracing.pages import axes, chart, line, pdf, read, true_head
from tracing import Axis, Curve, axis_from_clicks, draw_overlay, retrace
from tracing.explain import explain
from tracing.overlay import DOUBTFUL, SURE, label_places


def test_two_clicks_calibrate_an_axis_in_any_unit():
    flow = axis_from_clicks("flow", "L/s", ((100, 7), (500, 9)), (0, 20))
    head = axis_from_clicks("head", "ft", ((3, 600), (5, 200)), (10, 1000), log=True)
    assert flow.value(300) == pytest.approx(36)
    assert head.value(400) == pytest.approx(30.48)
    assert (flow.pixel(36), head.pixel(30.48)) == pytest.approx((300, 400))


def test_an_uneven_grid_is_read_line_by_line():
    axis = Axis("head", "m", (200, 0), (0, 20), bends=[(0, 0), (110, 100), (200, 200)])
    assert axis.value([110, 155]) == pytest.approx([10, 5])
    assert axis.pixel([10, 5]) == pytest.approx([110, 155])


@pytest.mark.parametrize(
    ("unit", "second", "values", "log"),
    [
        ("kW", (500, 0), (0, 20), False),
        ("L/s", (101, 300), (0, 20), False),
        ("L/s", (500, 0), (20, 20), False),
        ("L/s", (500, 0), (0, math.nan), False),
        ("L/s", (500, 0), (0, 20), True),
    ],
)
def test_clicks_that_make_no_axis_are_refused(unit, second, values, log):
    with pytest.raises(ValueError, match=r"unit|ticks|finite|positive"):
        axis_from_clicks("flow", unit, ((100, 0), second), values, log)


def test_three_clicks_that_miss_follow_a_line_that_is_no_parabola():
    def head(flows):
        return true_head(200, flows) + 1.5 * np.sin(flows / 34 * math.tau)

    flows = np.linspace(0, 34, 60)
    crossing = line([(8, 58), (20, 10)]) + line([(14, 58), (30, 20)])
    page = read(axes() + line(np.column_stack([flows, head(flows)])) + crossing)
    panel = page.charts[0].panels[0]
    clicked = np.array([0.3, 17, 33.7])
    clicks = np.column_stack([panel.x.pixel(clicked), panel.y.pixel(head(clicked))])
    points = retrace(page.picture, np.add(clicks, [(0, 3), (2, -4), (-1, 3)]).tolist())
    flows, heads = panel.values(Curve("head", points)).T
    assert heads == pytest.approx(head(flows), rel=0.006)


@pytest.fixture(scope="module")
def page():
    return read(chart())


@pytest.mark.parametrize(
    "clicks", [[], [(9, 9)], [(9, 9), (9, 300)], [(9, 9), (1e6, 9)], [(9, 9), (math.nan, 9)]]
)
def test_clicks_that_make_no_line_are_refused(page, clicks):
    with pytest.raises(ValueError, match="clicks"):
        retrace(page.picture, clicks)


def test_the_overlay_shows_sure_and_doubtful_curves_apart(page):
    sure, doubtful, _ = page.curves
    doubtful.doubts.append("any")
    overlay = Image.open(io.BytesIO(draw_overlay(page)))
    assert overlay.getpixel(sure.points[9]) == SURE
    assert overlay.getpixel(doubtful.points[9]) == DOUBTFUL


def test_a_contour_that_turns_back_snaps_to_its_line():
    turns = np.linspace(-0.3, math.pi + 0.3, 50)
    ring = np.column_stack([22 - 7 * np.cos(turns), 45 - 20 * np.sin(turns)])
    page = read(chart() + line(ring))
    panel = page.charts[0].panels[0]
    pixels = np.column_stack([panel.x.pixel(ring[:, 0]), panel.y.pixel(ring[:, 1])])
    clicks = pixels[[0, 12, 25, 37, 49]] + [(3, 0), (-3, 2), (0, 4), (3, 3), (-3, 0)]
    points = np.array(retrace(page.picture, clicks.tolist(), in_order=True))
    flows, heads = panel.values(Curve("contour", points[2:-2].tolist())).T
    assert np.hypot((flows - 22) / 7, (heads - 45) / 20) == pytest.approx(1, abs=0.012)


def test_labels_of_curves_that_run_together_stand_apart(page):
    for number, curve in enumerate(page.curves):
        curve.points = [(100 + 20 * step, 300 + number) for step in range(40)]
    across = sorted(x for x, _ in label_places(page, 16))
    assert min(np.diff(across)) >= 40


def test_each_stage_is_drawn_and_what_was_left_out_is_explained(tmp_path):
    told = explain(pdf(chart() + line([(5, 5), (30, 12)])), 1, tmp_path)
    assert told[:2] == ["Chart DMX 40-200 at 3500.0 rpm", "  head Ø200"]
    assert told[-1].endswith("a line. It has the shape of no curve of this plot.")
    assert len(list(tmp_path.glob("*.png"))) == 4
