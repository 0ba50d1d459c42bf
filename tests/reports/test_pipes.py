"""What the calculation report shows of pipes: their sizes, fittings and classes."""

import pytest

from selection.schema.request import SelectionRequest
from selection.search import search
from tests.reports.cases import pipe
from tests.reports.reading import text

SITE = {
    "source": {"level_m": 0},
    "discharge": [pipe(600, "check-valve", nominal_mm=100, end_level_m=20)],
    "reservoirs": [{"level_m": 24}],
}


@pytest.fixture
def printed(pumps, render):
    def run(trip=None, **fields):
        snapshot = search(SelectionRequest.parse({"flow_m3h": 54, "installation": SITE} | fields))
        return snapshot, " ".join(text(render(snapshot, "calculation", pump_trip=trip)).split())

    return run


def test_a_pumps_own_pipe_is_sized_on_its_own_flow(printed):
    """At 1.5 m/s, 45 m³/h need 103.01 mm and 90 need 145.67. At 2.5 m/s, 79.788 and 112.84."""
    own = pipe(8, per_pump=True)
    site = SITE | {"suction": [own], "discharge": [own, pipe(600)]}
    snapshot, words = printed(flow_m3h=90, installation=site, pumps={"min_count": 2})

    discharge = words.split("1. Discharge diameter")[1].split("2. Discharge head loss")[0]
    suction = words.split("4. Suction diameter")[1].split("5. Suction head loss")[0]
    assert "0.079788 m" in discharge
    assert "0.11284 m" in discharge
    assert "0.10301 m" in suction
    assert "0.14567" not in suction
    advice = snapshot.line_design.diameters
    least = advice.min_suction_diameter_mm, advice.min_discharge_diameter_mm
    assert least == pytest.approx((103.01, 112.84), abs=0.01)


def test_the_working_has_the_warm_class_and_pvcs_own_fittings(printed):
    _, words = printed(liquid={"temperature_c": 40})
    for part in ("0.7 × 7.5", "5.25 at 40 °C", "L = 10.4 m*", "From the table for PVC fittings"):
        assert part in words


def test_the_first_page_states_the_condition_of_a_pass(printed):
    _, words = printed({"air_vessel": {"air_m3": 0.3}, "inertia_kg_m2": 0.1})
    verdict = "Pump trip Conditional pass It requires an air vessel"
    assert verdict in words.split("1. Discharge diameter")[0]
    assert words.count(verdict) == 2
