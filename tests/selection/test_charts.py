"""On the factory's family the 200 mm impeller gives H = 62.5 − Q²/288, best at 60 m³/h."""

import numpy as np
import pytest
from django.utils import translation

from catalog.store import save_families
from selection.presenting.charts import comparison_chart, pump_chart, thumbnail
from selection.presenting.formatting import scenario_letters
from selection.schema.request import SelectionRequest
from selection.search import search
from service.charts import ChartStyle
from service.charts.style import BLUE, INK, ORANGE, RED
from tests.factories import family, similar_impeller
from tests.service.charts.reading import Drawing, value_at

pytestmark = pytest.mark.django_db
DUTY = {"flow_m3h": 60, "head_m": 50, "static_head_m": 20}
_BRANCH = [{"length_m": 300, "material": "pvc", "nominal_mm": 100}]
TWO_RESERVOIRS = {
    "pumps": {"min_count": 2},
    "installation": {
        "source": {"level_m": 3, "min_level_m": 2},
        "reservoirs": [{"level_m": 34, "pipes": _BRANCH}, {"level_m": 36, "pipes": _BRANCH}],
    },
}
HEAD, EFFICIENCY, POWER, NPSH = range(4)


def searched(records=(), **request):
    save_families(list(records) or [family()])
    return search(SelectionRequest.parse(DUTY | request))


def drawn(style=None, records=(), **request):
    snapshot = searched(records, **request)
    return Drawing(pump_chart(snapshot, snapshot.candidates[0], style=style or ChartStyle()))


def pump_line(drawing, panel):
    return drawing.lines(panel, stroke_width="2.8")[0]


def test_every_panel_marks_the_operating_point_on_the_pumps_curve():
    drawing = drawn(npsha_m=6)
    for panel, expected in enumerate((50, 75, 14.81, 3)):
        assert value_at(pump_line(drawing, panel), 60) == pytest.approx(expected, rel=0.005)
        np.testing.assert_allclose(drawing.markers(panel, fill=INK), [[60, expected]], rtol=0.005)
    assert {"60.0 m³/h · 50.0 m", "75.0 %", "14.8 cv", "3.00 m"} <= set(drawing.words)


def test_the_system_the_motor_and_the_available_npsh_are_drawn():
    drawing = drawn(npsha_m=25)
    assert value_at(drawing.lines(HEAD, stroke=ORANGE)[0], 30) == pytest.approx(27.5, abs=0.1)
    assert drawing.lines(POWER, stroke=RED)[0][:, 1] == pytest.approx(20, abs=0.05)
    assert drawing.lines(NPSH, stroke=ORANGE)[0][:, 1] == pytest.approx(25, abs=0.05)
    assert {"Motor 20 cv (15 kW)", "NPSHa", "Ø160", "Ø180", "70%"} <= set(drawing.words)


def test_the_motors_line_is_its_rating_converted_and_not_its_nameplate():
    drawing = drawn(ChartStyle(power_unit="kW"))
    assert drawing.lines(POWER, stroke=RED)[0][:, 1] == pytest.approx(14.71, abs=0.05)


def test_a_slowed_motor_is_drawn_with_what_it_can_give():
    snapshot = searched(flow_m3h=48, head_m=32, static_head_m=0, control="speed")
    pump = snapshot.candidates[0]
    line = Drawing(pump_chart(snapshot, pump)).lines(POWER, stroke=RED)[0]
    assert pump.speed_rpm < 3400
    assert line[:, 1] == pytest.approx(pump.motor.rating_cv * pump.speed_rpm / 3500, rel=0.01)


def test_the_preferred_region_is_70_to_120_per_cent_of_the_best_flow():
    drawing = drawn()
    band = drawing.all("rect", fill_opacity="0.09")[0]
    left, width = float(band.get("x")), float(band.get("width"))
    ends = drawing.to_data(np.array([[left, 0], [left + width, 0]]))[:, 0]
    assert ends == pytest.approx([42, 72], abs=0.3)


def test_a_test_tolerance_is_drawn_as_a_band():
    drawing = drawn(test_tolerance="2B")
    (band,) = drawing.lines(HEAD, fill=BLUE)
    assert band.max(axis=0) == pytest.approx([90 * 1.08, 62.5 * 1.05], rel=0.003)
    assert "Uncertainty (±5.0 % H; ±8.0 % Q)" in drawing.words


def test_pumps_in_parallel_add_flows_and_show_the_one_left_running():
    drawing = drawn(flow_m3h=120, static_head_m=40, pumps={"min_count": 2})
    assert value_at(pump_line(drawing, HEAD), 120) == pytest.approx(50, abs=0.1)
    assert value_at(pump_line(drawing, POWER), 120) == pytest.approx(14.81, abs=0.1)
    alone = drawing.lines(HEAD, stroke_dasharray="3 2")[0]
    assert value_at(alone, 60) == pytest.approx(50, abs=0.1)
    # 62.5 − Q²/288 = 40 + Q²/1440.
    np.testing.assert_allclose(drawing.markers(HEAD, fill="#51636d"), [[73.48, 43.75]], rtol=0.005)
    assert "Shaft power of each pump (cv)" in drawing.words


def test_pumps_in_series_add_heads():
    drawing = drawn(head_m=100, pumps={"min_count": 2, "arrangement": "series"})
    assert value_at(pump_line(drawing, HEAD), 60) == pytest.approx(100, abs=0.2)


def test_each_scenario_has_its_own_dashes_and_letter():
    drawing = drawn(min_static_head_m=15, max_static_head_m=25)
    systems = drawing.lines(HEAD, stroke=ORANGE)
    assert [line[0, 1] for line in systems] == pytest.approx([20, 15, 25], abs=0.1)
    assert len({path.get("stroke-dasharray") for path in drawing.all("path", stroke=ORANGE)}) == 3
    assert [words[:2] for words in drawing.words if ": " in words][:3] == ["A:", "B:", "C:"]


def test_head_as_pressure_uses_the_liquids_density():
    drawing = drawn(ChartStyle(head_unit="bar"), liquid={"density_kg_m3": 800, "viscosity_cst": 1})
    assert value_at(pump_line(drawing, HEAD), 60) == pytest.approx(3.923, abs=0.01)


def test_a_pump_with_only_a_head_curve_is_drawn_with_nothing_invented():
    bare = family(impellers=[similar_impeller(200, efficiency_pct=[])], family_curves=[])
    drawing = drawn(records=[bare], npsha_m=6)
    assert "Shaft power (cv) — not published" in drawing.words
    assert "NPSH (m) — NPSHr not published" in drawing.words
    assert not any("Preferred" in words for words in drawing.words)


def test_demonstration_data_is_marked_in_the_readers_language():
    with translation.override("pt-br"):
        drawing = drawn(records=[family(is_demo=True)])
    assert {"Dados de demonstração", "Vazão (m³/h)", "60,0 m³/h · 50,0 m"} <= set(drawing.words)


def test_four_pumps_are_compared_each_with_its_own_dashes():
    snapshot = searched([family(name, head=50 + n) for n, name in enumerate("ABCDE")])
    drawing = Drawing(comparison_chart(snapshot, snapshot.candidates))
    lines = drawing.lines(HEAD, stroke_width="2.3")
    assert [value_at(line, 60) for line in lines] == pytest.approx([50] * 4, abs=0.4)
    assert len({p.get("stroke-dasharray") for p in drawing.all("path", stroke_width="2.3")}) == 4


def test_a_thumbnail_is_small_and_named():
    snapshot = searched()
    markup = thumbnail(snapshot, snapshot.candidates[0])
    assert Drawing(markup).root.get("aria-label") == "Head curve of Test Pumps A, Ø200, 3500 rpm"
    assert len(markup) < 2500


def test_of_many_scenarios_only_those_that_decide_something_are_lettered():
    snapshot = searched(flow_m3h=120, head_m=None, static_head_m=None, **TWO_RESERVOIRS)
    pump = snapshot.candidates[0]
    drawing = Drawing(pump_chart(snapshot, pump))
    [shared] = [words for words in drawing.words if words.endswith("scenarios, as in the table")]
    lettered = shared.partition(":")[0].split(", ")
    assert len(lettered) < 6 < len(pump.scenarios)
    assert scenario_letters(pump)[pump.motor.worst.message] in lettered
    assert [words for words in drawing.words if words[1:3] == ": "] == ["A: design condition"]
    assert "Other scenarios" not in drawing.words


@pytest.mark.parametrize("narrow", [False, True])
def test_no_label_of_a_crowded_chart_lies_on_another(narrow):
    snapshot = searched(flow_m3h=120, head_m=None, static_head_m=None, **TWO_RESERVOIRS)
    with translation.override("pt-br"):
        markup = pump_chart(snapshot, snapshot.candidates[0], style=ChartStyle(narrow=narrow))
    drawing = Drawing(markup)
    assert drawing.overlapping_labels() == []
    assert any(words.startswith("Motor de") for words in drawing.words)
