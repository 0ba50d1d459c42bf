import numpy as np
import pytest

from catalog.charts import coverage_chart, coverage_charts, family_chart, family_charts
from catalog.charts.isolines import iso_efficiency_lines
from catalog.curves import published_curves
from catalog.demo import demo_families
from catalog.models import Manufacturer
from catalog.store import save_families
from service.charts import ChartStyle
from tests.factories import family, similar_impeller
from tests.service.charts.reading import Drawing, value_at


def drawn(record, /, **options):
    return Drawing(family_chart(published_curves(record), title="A", **options))


def test_each_diameter_is_drawn_and_named():
    drawing = drawn(family())
    largest, _, smallest = drawing.lines(stroke_width="1.9")
    assert value_at(largest, 60) == pytest.approx(50, abs=0.1)
    assert value_at(smallest, 48) == pytest.approx(32, abs=0.1)
    assert {"Ø160", "Ø180", "Ø200"} <= set(drawing.words)


def test_display_units_convert_every_axis():
    drawing = drawn(family(), style=ChartStyle(flow_unit="gpm", head_unit="ft", power_unit="hp"))
    assert {"Flow (gpm)", "Head (ft)", "Shaft power (hp)", "NPSH required (ft)"} <= set(
        drawing.words
    )
    # 60 m³/h, 50 m, 75 %, NPSHr 3 m.
    for panel, expected in enumerate((164.04, 75, 14.61, 9.84)):
        line = drawing.lines(panel, stroke_width="1.9")[0]
        assert value_at(line, 264.17) == pytest.approx(expected, rel=0.005)


def test_what_is_not_published_is_said_and_not_drawn_as_zero():
    bare = family(impellers=[similar_impeller(200, efficiency_pct=[])], family_curves=[])
    drawing = drawn(bare)
    assert "Efficiency (%) — not published" in drawing.words
    assert len(drawing.readout["panels"]) == 1


def test_published_points_and_the_demo_mark_come_with_the_record():
    assert drawn(family()).all("circle") == []
    assert "Demonstration data" not in drawn(family()).words
    record = family(is_demo=True)
    drawing = drawn(record, record=record)
    assert "Demonstration data" in drawing.words
    dots = np.array([[float(dot.get("cx")), float(dot.get("cy"))] for dot in drawing.all("circle")])
    np.testing.assert_allclose(drawing.to_data(dots[:3]), record.impellers[2].head_m, atol=0.05)


def test_iso_efficiency_lines_of_similar_pumps_are_the_affinity_parabolas():
    lines = iso_efficiency_lines(published_curves(family()))
    assert {level for level, _ in lines} == {74, 70, 65, 60, 50, 40}
    for level, points in lines:
        flow, head = points.T
        # From H = 50r²(1.25 − 0.25x²) and Q = 60rx.
        share = np.sqrt(1.25 / (0.25 + head * 60**2 / (50 * flow**2)))
        np.testing.assert_allclose(75 * (2 * share - share**2), level, atol=0.15)


def test_an_efficiency_that_small_impellers_miss_closes_above_them():
    weak = similar_impeller(160)
    weak.efficiency_pct = [[flow, value * 60 / 75] for flow, value in weak.efficiency_pct]
    curves = published_curves(family(impellers=[weak, similar_impeller(200)]))
    (loop,) = [points for level, points in iso_efficiency_lines(curves) if level == 70]
    # On the larger curve 70 % is at x = 1 ± √(1/15).
    assert sorted(loop[[0, -1], 0]) == pytest.approx([44.5, 75.5], abs=0.2)
    assert loop[:, 1].min() > 40


def test_a_family_has_a_chart_for_each_speed_and_stage_count_with_a_range():
    records = {record.name: record for record in demo_families()}
    uncut = records["ME 32-98"]
    largest = max(impeller.diameter_mm for impeller in uncut.impellers)
    uncut.impellers = [part for part in uncut.impellers if part.diameter_mm == largest]
    captions = {
        name: [c for c, _ in family_charts(records[name])] for name in ("ME 32-98", "AP 32-135")
    }
    assert captions["ME 32-98"] == ["3500 rpm"]
    assert captions["AP 32-135"][3:5] == ["3500 rpm, 5 stages", "1750 rpm, 2 stages"]
    assert family_charts(family(impellers=[], family_curves=[])) == []


def test_a_tile_spans_the_preferred_region_from_the_smallest_to_the_largest_impeller():
    record = family()
    for impeller in record.impellers:
        impeller.efficiency_pct.append([60 * impeller.diameter_mm / 200, 75])
    drawing = Drawing(coverage_chart([record, family("B", speed=1750)], 3500, title="A"))
    (tile,) = drawing.lines(log=True)
    assert (tile[:, 0].min(), tile[:, 0].max()) == pytest.approx((0.7 * 48, 1.2 * 60), rel=0.01)
    assert "A" in drawing.words


def test_linked_tiles_are_reachable_by_screen_readers():
    markup = coverage_chart([family()], 3500, title="A", link=lambda r: f"/f/?n={r.name}&x")
    drawing = Drawing(markup)
    (link,) = drawing.all("a")
    assert (link.get("href"), link.get("aria-label")) == ("/f/?n=A&x", "Test Pumps A")
    assert drawing.root.get("role") == "group"


@pytest.mark.django_db
def test_coverage_groups_speeds_of_one_motor_and_leaves_out_retired_families():
    speeds = {"A": 3450, "B": 3520, "C": 1750}
    save_families([family(name, speed=speed) for name, speed in speeds.items()])
    save_families([family("D", speed=1160, active=False)])
    charts = coverage_charts(Manufacturer.objects.get())
    assert [caption for caption, _ in charts] == ["3450–3520 rpm", "1750 rpm"]
    assert [markup.count("chart-tile") for _, markup in charts] == [4, 2]


def test_stage_counts_with_one_diameter_each_share_a_chart():
    impellers = [similar_impeller(200, stages=2), similar_impeller(190, stages=3, head=75)]
    ((_, chart),) = family_charts(family(impellers=impellers))
    assert {"Ø200 ×2", "Ø190 ×3"} <= set(Drawing(chart).words)


@pytest.mark.parametrize("maker", ["Demo Iara", "Demo Curupira", "Demo Boitatá"])
def test_every_tile_of_the_demo_is_named_without_overlaps(maker):
    records = [record for record in demo_families() if record.manufacturer == maker]
    drawing = Drawing(coverage_chart(records, 3500, title="A", style=ChartStyle(width=1000)))
    names = [r.name for r in records if any(i.speed_rpm == 3500 for i in r.impellers)]
    assert [name for name in names if name not in " ".join(drawing.words)] == []
    assert drawing.overlapping_labels() == []
