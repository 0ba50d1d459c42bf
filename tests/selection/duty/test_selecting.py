"""From levels and pipes to a pump, through the API, against a hand calculation."""

import pytest
from scipy.optimize import brentq

from catalog.records import FamilyCurveRecord, FamilyRecord, ImpellerRecord
from catalog.store import save_families
from tests.api.conftest import Api
from tests.factories import family
from tests.selection.duty.lines import suction_loss, textbook_line, whole_loss

LEVELS = {
    "source": {"level_m": 96, "min_level_m": 95.5, "max_level_m": 98},
    "reservoirs": [{"level_m": 134, "min_level_m": 131, "max_level_m": 135}],
}


@pytest.fixture
def select(owner):
    def run(record, **request):
        save_families([record])
        response = Api(owner).post("selections/", request)
        assert response.status_code == 201, response.text
        assert Api(owner).follow(response) == response.json()
        return response.json()

    return run


def pump(flow=30):
    return family(diameters=(200,), flow=flow, head=52, published_diameters_only=True)


def meets(static, c=150, pumps=1, best=30):
    def surplus(flow):
        return 65 - 13 * (flow / pumps / best) ** 2 - static - whole_loss(flow, c)

    return brentq(surplus, 1, 99)


def npsha(flow, lift, c=150):
    return 9.73 - 0.2385 - lift - suction_loss(flow, c)


def by_scenario(candidate, key):
    return {each["scenario"]["code"]: each[key] for each in candidate["scenarios"]}


def test_every_scenario_runs_where_a_hand_calculation_says(select):
    answer = select(pump(), flow_m3h=30, installation=textbook_line(**LEVELS))
    [candidate] = answer["candidates"]
    states = {
        "design": (38, 4, 150),
        "aged_pipe": (38, 4, 130),
        "lowest_head": (33, 2, 150),
        "highest_head_aged": (39.5, 4.5, 130),
        "lowest_levels": (35.5, 4.5, 150),
        "lowest_levels_aged": (35.5, 4.5, 130),
    }
    flows = {code: meets(static, c) for code, (static, _lift, c) in states.items()}
    available = {code: npsha(flows[code], lift, c) for code, (_static, lift, c) in states.items()}
    assert by_scenario(candidate, "flow_m3h") == pytest.approx(flows, rel=1e-4)
    assert by_scenario(candidate, "npsha_m") == pytest.approx(available, abs=1e-3)
    assert candidate["motor"]["worst"]["code"] == "lowest_head"

    check, worst = candidate["npsh"], flows["lowest_levels"]
    npshr = 1.5 + 1.5 * (worst / 30) ** 2
    assert (check["status"], check["worst"]["code"]) == ("ok", "lowest_levels")
    assert check["max_suction_lift_m"] == pytest.approx(npsha(worst, 0) - npshr, abs=1e-3)
    required = max(1.1 * npshr, npshr + 0.6)
    assert check["safe_suction_lift_m"] == pytest.approx(npsha(worst, 0) - required, abs=1e-3)
    assert check["suction_lift_m"] == 100 - 95.5
    assert answer["line_design"]["total_head_m"] == pytest.approx(51.13, abs=0.005)


def test_a_pump_that_cavitates_only_at_the_lowest_level_is_rejected_for_it(select):
    installation = textbook_line(source={"level_m": 96, "min_level_m": 94})
    answer = select(pump(), flow_m3h=30, installation=installation)
    [reason] = answer["rejected"][0]["reasons"]
    assert not answer["candidates"]
    assert "npsh" in reason["code"]
    assert "(lowest levels)" in reason["message"]


def test_when_one_of_two_pumps_stops_the_other_runs_further_on_the_real_pipes(select):
    pumps = {"min_count": 2, "standby": 1}
    answer = select(pump(18), flow_m3h=30, installation=textbook_line(), pumps=pumps)
    [candidate] = answer["candidates"]
    flows = by_scenario(candidate, "pump_flow_m3h")
    assert flows["design"] == pytest.approx(meets(38, pumps=2, best=18) / 2, rel=1e-4)
    assert flows["one_stopped"] == pytest.approx(meets(38, best=18), rel=1e-4)
    assert candidate["motor"]["worst"]["code"] == "one_stopped"


def test_a_selection_for_two_reservoirs_gives_each_share_and_each_alone(select):
    impeller = ImpellerRecord(
        3500,
        230,
        head_m=[[0, 104], [50, 87.5], [100, 46]],
        efficiency_pct=[[0, 0], [50, 70], [100, 50]],
    )
    npshr = FamilyCurveRecord(3500, points=[[0, 1], [100, 4]])
    record = FamilyRecord("Test Pumps", "B", [impeller], [npshr], published_diameters_only=True)
    branches = [{"static_head_m": 30, "k": 0.015}, {"name": "Hill", "static_head_m": 50, "k": 0.02}]
    answer = select(record, flow_m3h=70, system={"k": 0.002, "branches": branches})
    scenarios = answer["candidates"][0]["scenarios"]
    shares = [flow for each in scenarios for flow in each["branch_flows_m3h"]]
    assert shares == pytest.approx([46.53, 24.98, 56.21, 0, 0, 43.26], abs=0.005)
    assert scenarios[2]["scenario"]["message"] == "branch Hill alone"
