"""Three pumps of H = 60 − 0.001q² and η = 0.8x(2 − x), x = q/120, for 360 m³/h at 45.6 m.

On 30 m of static head, n of them run at q = √(30/(0.001 + n² × 15.6/360²)): 163.6, 142.3 and 120.
"""

import pytest

from catalog.records import FamilyRecord, ImpellerRecord
from selection.presenting.checklist import all_checks, cavitation
from service.schemas import InputError
from tests.selection.search.helpers import codes, only, severities, warning

PROFILE = [{"flow_pct": share, "time_pct": time} for share, time in ((100, 40), (60, 30), (30, 30))]
ENERGY = {"hours_per_year": 5000, "load_profile": PROFILE}


def pump(end=200):
    """NPSHr = (q/80)², which is 3.16 m with two running and 4.18 m alone."""

    def curve(formula):
        return [[flow, formula(flow)] for flow in (0, end / 2, end)]

    impeller = ImpellerRecord(
        3500,
        200,
        head_m=curve(lambda q: 60 - 0.001 * q**2),
        efficiency_pct=[[q, 80 * q / 120 * (2 - q / 120)] for q in range(0, end + 1, 10)],
        npshr_m=[[q, (q / 80) ** 2] for q in range(10, end + 1, 10)],
    )
    return FamilyRecord("Maker", "P", [impeller], published_diameters_only=True)


@pytest.fixture
def station(select):
    def run(*families, pumps=None, **fields):
        group = {"min_count": 3} | (pumps or {})
        return only(select(360, 45.6, *families, static_head_m=30, pumps=group, **fields))

    return run


def flows(points):
    return {point.pumps_running: point.pump_flow_m3h for point in points}


def test_every_number_of_pumps_is_run_and_the_motor_covers_them_all(station):
    found = station(pump(), npsha_m=9)
    assert flows(found.scenarios) == pytest.approx({3: 120, 2: 142.3, 1: 163.6}, abs=0.05)
    # Alone: 163.6 m³/h at 33.22 m and 69.42 %.
    assert found.motor.worst_power_kw == pytest.approx(21.33, abs=0.03)
    assert (found.is_sound, found.group.min_running, found.barred_scenarios) == (True, 1, [])


def test_a_pump_that_cavitates_alone_is_critical_and_says_how_few_may_run(station):
    found = station(pump(), npsha_m=4.5)
    params = warning(found, "cannot_run_alone").params
    assert severities(found)["cannot_run_alone"] == "critical"
    assert (params["min_running"], params["required_m"]) == (2, pytest.approx(4.78, abs=0.01))
    assert (list(flows(found.scenarios)), list(flows(found.barred_scenarios))) == ([3, 2], [1])
    # With two: 142.3 m³/h at 39.75 m and 77.24 %.
    assert found.motor.worst_power_kw == pytest.approx(19.95, abs=0.03)
    assert "only with 2 or more pumps running" in cavitation(found).detail
    assert "error" in [check.status for check in all_checks(found)]


def test_so_is_one_that_leaves_its_curve(station):
    found = station(pump(end=150))
    assert warning(found, "cannot_run_alone").params["case"] == "curve"
    assert found.barred_scenarios[0].status == "beyond_curve"


@pytest.mark.parametrize("pumps", [{"min_running": 2}, {"check_one_stopped": False}])
def test_a_count_that_never_runs_is_not_checked(station, pumps):
    assert "cannot_run_alone" not in codes(station(pump(), npsha_m=4.5, pumps=pumps).warnings)


def test_no_more_can_be_the_fewest_than_there_are(station):
    with pytest.raises(InputError, match=r"pumps\.min_running"):
        station(pumps={"min_running": 4})


def test_with_a_pipe_for_each_pump_one_alone_meets_its_own_system(select):
    """Hazen-Williams: its own 100 m of 150 mm lose 10.667 L (Q/C)^1.852/D^4.871."""
    own = {"length_m": 100, "inner_diameter_mm": 150, "hazen_williams_c": 130, "per_pump": True}
    system = {"static_head_m": 30, "k": 1e-4, "pipes": [own]}
    found = only(select(360, None, pump(), system=system, pumps={"min_count": 3}))
    q = flows(found.scenarios)[1]
    loss = 10.667 * 100 * (q / 3600 / 130) ** 1.852 / 0.15**4.871
    assert 60 - 0.001 * q**2 == pytest.approx(30 + 1e-4 * q**2 + loss, abs=0.02)


def staged(found):
    return [
        (step.pumps_running, pytest.approx(step.shaft_power_kw, abs=0.06))
        for step in found.energy.steps
    ]


def test_pumps_are_switched_off_instead_of_all_being_throttled(station):
    assert staged(station(pump(), energy=ENERGY)) == [(3, 55.9), (2, 35.9), (1, 18.0)]
    held = station(energy=ENERGY, pumps={"min_running": 3})
    assert staged(held) == [(3, 55.9), (3, 48.0), (3, 42.3)]


def test_a_count_that_may_not_run_is_not_staged(station):
    found = station(pump(), energy=ENERGY, npsha_m=4.5)
    assert [step.pumps_running for step in found.energy.steps] == [3, 2, 2]


def test_a_drive_stages_too(station):
    """108 m³/h needs 31.4 m: one pump at 84.7 % of its speed, and 79.35 % efficient."""
    last = station(pump(), energy=ENERGY, control="speed").energy.steps[-1]
    assert (last.pumps_running, last.speed_rpm) == (1, pytest.approx(0.8472 * 3500, abs=2))
    assert last.shaft_power_kw == pytest.approx(9.80665 * 0.03 * 31.404 / 0.7935, rel=3e-3)


def test_fewer_pumps_never_run_faster_than_the_checks_were_made_for(select):
    """Two of these could give 240 m³/h at 36.9 m, but only faster than three do."""
    energy = {"hours_per_year": 5000, "load_profile": [{"flow_pct": 100, "time_pct": 100}]}
    fields = {"static_head_m": 30, "pumps": {"min_count": 3}, "control": "speed"}
    found = only(select(240, 36.9, pump(), energy=energy, **fields))
    assert [(s.pumps_running, s.speed_rpm) for s in found.energy.steps] == [(3, found.speed_rpm)]
