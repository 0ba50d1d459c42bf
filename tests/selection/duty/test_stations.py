"""A pipe for each pump, and the pressure that each pipe must hold."""

import pytest
from scipy.optimize import brentq

from catalog.records import ImpellerRecord
from catalog.store import save_families
from selection.epanet import epanet_input
from selection.schema.request import SelectionRequest
from selection.search import search
from tests.factories import family
from tests.selection.duty.lines import hazen_williams
from tests.selection.search.helpers import codes, only, reason, warning

BAR_PER_M = 998.2 * 9.80665 / 1e5  # Water at 20 °C.


def station(**own):
    pipe = {"length_m": 60, "inner_diameter_mm": 200, "hazen_williams_c": 130}
    return {
        "altitude_m": 900,
        "atmosphere": "textbook",
        "source": {"level_m": -4},
        "suction": [pipe | own],
        "discharge": [{"length_m": 3000, "inner_diameter_mm": 300, "hazen_williams_c": 130}],
        "reservoirs": [{"level_m": 42}],
    }


@pytest.fixture
def select(db):
    def run(record, flow, **fields):
        save_families([record])
        return search(SelectionRequest.parse({"flow_m3h": flow, **fields}))

    return run


def runs_at(running):
    """One pump's flow, on H = 87.5 − 17.5(Q/200)²."""

    def surplus(flow):
        losses = hazen_williams(60, flow, 130, 200) + hazen_williams(3000, running * flow, 130, 300)
        return 87.5 - 17.5 * (flow / 200) ** 2 - 46 - losses

    return brentq(surplus, 1, 300)


def pair(select, margin=0.1, **line):
    record = family(diameters=(400,), flow=200, head=70, published_diameters_only=True)
    record.family_curves[0].points = [[0, 3], [300, 3]]
    pumps = {"min_count": 2, "standby": 1}
    return select(record, 360, pumps=pumps, npsh_margin_m=margin, npsh_margin_ratio=1, **line)


def test_a_pumps_own_suction_loses_more_when_the_other_pump_stops(select):
    snapshot = pair(select, installation=station(per_pump=True))
    both, alone = only(snapshot).scenarios

    for point, running in ((both, 2), (alone, 1)):
        assert point.pump_flow_m3h == pytest.approx(runs_at(running), rel=1e-4)
        loss = hazen_williams(60, runs_at(running), 130, 200)
        assert point.npsha_m == pytest.approx(9.25 - 0.2385 - 4 - loss, abs=0.002)
    assert only(snapshot).npsh.worst.code == "one_stopped"
    assert snapshot.line_design.suction.pipes[0].flow_m3h == pytest.approx(180)
    assert [system.scenario.code for system in snapshot.systems] == ["design", "one_stopped"]


def test_two_shared_pipes_pass_a_station_that_pipes_of_its_own_do_not(select):
    assert pair(select, 0.6, installation=station(parallel_count=2)).candidates
    assert reason(pair(select, 0.6, installation=station(per_pump=True))).code == "npsh_margin"


def test_a_system_takes_a_pipe_for_each_pump_too(select):
    line = station(per_pump=True)
    system = {"static_head_m": 46, "pipes": line["suction"] + line["discharge"]}
    flows = [point.pump_flow_m3h for point in only(pair(select, system=system)).scenarios]
    assert flows == pytest.approx([runs_at(2), runs_at(1)], rel=1e-4)


def test_the_epanet_file_gives_each_pump_its_own_pipe(select):
    snapshot = pair(select, installation=station(per_pump=True))
    rows = [line.split()[:3] for line in epanet_input(snapshot, only(snapshot)).splitlines()]
    for pump in ("PUMP_1", "PUMP_2", "PUMP_3"):
        assert [f"{pump}_SUCTION_1", "SOURCE", f"{pump}_SUCTION_1_END"] in rows
        assert [pump, f"{pump}_SUCTION_1_END", "OUTLET_1"] in rows


def test_own_pipes_need_one_number_of_pumps_and_no_branch(blamed):
    assert blamed(installation=station(per_pump=True), pumps={"max_count": 2}) == [
        "pumps.max_count"
    ]
    branched = station() | {
        "reservoirs": [{"level_m": 9, "pipes": station(per_pump=True)["suction"]}]
    }
    assert blamed(installation=branched) == ["installation.reservoirs.0.pipes.0.per_pump"]


def main(level, *pipes):
    usual = {"length_m": 100, "material": "pvc-defofo", "nominal_mm": 300}
    return {
        "source": {"level_m": 0},
        "discharge": [usual | pipe for pipe in pipes or [{}]],
        "reservoirs": [{"level_m": level}],
    }


def lifting(head):
    """Its shut-off head is 1.25 times this."""
    return family(diameters=(400,), flow=30, head=head, published_diameters_only=True)


def test_a_pipe_of_one_megapascal_does_not_pass_at_113_metres(select):
    snapshot = select(lifting(114), 30, installation=main(113))
    running = warning(snapshot, "pipe_pressure_exceeded")
    shut = warning(only(snapshot), "pipe_pressure_exceeded")
    assert (running.severity, running.params["class_bar"]) == ("critical", 10)
    assert running.params["pressure_bar"] == pytest.approx(113 * BAR_PER_M, abs=0.002)
    assert shut.params["pressure_bar"] == pytest.approx(1.25 * 114 * BAR_PER_M, abs=0.001)


def test_a_pipe_that_holds_while_running_may_not_at_shut_off(select):
    snapshot = select(lifting(90), 30, installation=main(89))
    assert "pipe_pressure_exceeded" not in codes(snapshot.warnings)
    assert (
        "outlet shut, discharge pipe 1" in warning(only(snapshot), "pipe_pressure_exceeded").message
    )


def test_each_pipe_is_checked_at_its_lowest_point_against_its_own_class(select):
    pipes = [
        {"end_level_m": -30, "pressure_class_bar": 16},
        {"end_level_m": 20},
        {"material": "pvc-pba", "nominal_mm": 100},
        {"material": "ductile-iron"},
    ]
    pump = only(select(lifting(64), 30, installation=main(60, *pipes)))
    checked = [(p.status, p.class_bar, p.lowest_level_m) for p in pump.pipe_pressures]
    assert checked == [
        ("ok", 16, -30),
        ("fails", 10, -30),
        ("ok", 7.5, 20),
        ("not_checked", None, 20),
    ]
    assert pump.pipe_pressures[1].shut_off_bar == pytest.approx(110 * BAR_PER_M, abs=0.001)
    assert warning(pump, "pipe_pressure_exceeded").params["pipe"].params == {"number": 2}


def test_a_curve_with_no_shut_off_head_does_not_pass_a_pipe_that_it_may_burst(select):
    """The line through (20, 100) and (40, 80) starts at 120 m."""
    late = family(impellers=[ImpellerRecord(3500, None, head_m=[[20, 100], [40, 80]])])
    pump = only(select(late, 30, installation=main(89)))
    assert pump.pipe_pressures[0].status == "not_checked"
    found = warning(pump, "pipe_pressure_exceeded")
    assert found.params["pressure_bar"] == pytest.approx(120 * BAR_PER_M, abs=0.001)
