import math

import pytest

from catalog.records import ImpellerRecord
from service.schemas import InputError
from tests.factories import family
from tests.selection.search.helpers import codes, only, reason


def test_a_slower_motor_speed_is_offered_and_marked_as_converted(select):
    pump = only(select(30, 12.5, family()))
    assert (pump.speed_rpm, pump.poles, pump.diameter_mm, pump.speed_converted) == (
        1750,
        4,
        200,
        True,
    )
    assert pump.efficiency_pct == pytest.approx(100 - 25 * 2**0.1)
    assert "speed_converted" in codes(pump.warnings)


def test_conversion_stops_at_half_speed_and_skips_close_coupled_pumps(select):
    assert not select(60 * 1160 / 3500, 50 * (1160 / 3500) ** 2, family()).candidates
    assert not select(30, 12.5, family(close_coupled=True)).candidates


def test_a_fifty_hertz_curve_is_not_offered_at_sixty_unless_the_maker_allows_it(select):
    duty = 60 * 3500 / 2900, 49.99 * (3500 / 2900) ** 2
    assert reason(select(*duty, family(speed=2900))).code == "speed_limit"
    pump = only(select(*duty, family(speed=2900, max_speed_rpm=3600)))
    assert (pump.speed_rpm, pump.diameter_mm) == (3500, 200)
    assert pump.npshr_m == pytest.approx(3 * (3500 / 2900) ** 2)
    assert only(select(60, 50, frequency_hz=50)).speed_rpm == 2900


def test_a_close_coupled_pump_for_other_mains_is_a_near_miss(select):
    assert reason(select(60, 50, family(speed=2900, close_coupled=True))).code == "other_frequency"


def test_speed_control_respects_the_static_head(select):
    curve = [[q, 50 - 0.001 * q**2] for q in (0, 75, 150)]
    efficiency = [[0, 0], [100, 80], [150, 60]]
    impeller = ImpellerRecord(3500, 200, head_m=curve, efficiency_pct=efficiency)
    pump = only(select(80, 32.8, family(impellers=[impeller]), static_head_m=20, control="speed"))
    assert pump.speed_rpm / 3500 == pytest.approx(0.8854, abs=0.0004)  # to the next rpm
    assert pump.min_useful_speed_rpm == pytest.approx(3500 * math.sqrt(20 / 50))
    assert pump.motor.sizing_power_kw == pytest.approx(pump.motor.worst_power_kw / 0.8854, rel=1e-3)


def test_speed_control_stops_at_the_lowest_speed(select):
    assert reason(select(20, 5, family(diameters=(200,)), control="speed")).code == "speed_too_low"


def test_when_one_of_two_parallel_pumps_stops_the_other_sets_motor_and_npsh(select):
    pump = only(select(120, 50, family(), static_head_m=40, npsha_m=9, pumps={"min_count": 2}))
    alone = math.sqrt(22.5 / (12.5 / 3600 + 10 / 120**2))
    assert (pump.flow_m3h, pump.operating_point.flow_m3h, pump.diameter_mm) == (60, 120, 200)
    assert pump.scenarios[1].flow_m3h == pytest.approx(alone)
    assert (pump.motor.worst.code, pump.npsh.worst.code) == ("one_stopped", "one_stopped")
    assert pump.npsh.npshr_m == pytest.approx(1.5 + 1.5 * (alone / 60) ** 2)


def test_a_group_whose_survivor_runs_off_its_curve_is_rejected_unless_that_is_waived(select):
    found = reason(select(120, 50, family(), pumps={"min_count": 2}))
    assert (found.code, found.params["scenario"].code) == ("runs_beyond_curve", "one_stopped")
    assert (
        only(select(120, 50, pumps={"min_count": 2, "check_one_stopped": False})).group.count == 2
    )


def test_pumps_in_series_share_the_head_and_add_their_pressures(select):
    series = {"max_count": 3, "arrangement": "series", "standby": 1}
    pump = only(select(60, 130, family(), static_head_m=120, pumps=series))
    assert (pump.group.count, pump.head_m) == (3, pytest.approx(130 / 3, abs=0.3))
    assert reason(
        select(60, 130, family(max_pressure_bar=16), static_head_m=120, pumps=series)
    ).params["pressure_bar"] == pytest.approx(3 * 62.5 * (pump.diameter_mm / 200) ** 2 * 0.0980665)


def test_every_level_is_checked_and_the_worst_named(select):
    pump = only(select(60, 50, family(), static_head_m=40, min_static_head_m=30, npsha_m=9))
    assert pump.scenarios[1].flow_m3h == pytest.approx(60 * math.sqrt(32.5 / 22.5))
    assert (
        pump.motor.worst == pump.npsh.worst == pump.furthest_from_bep == pump.scenarios[1].scenario
    )
    assert reason(select(60, 50, static_head_m=40, max_static_head_m=70)).code == "no_flow"


def test_a_viscous_liquid_follows_the_worked_example(select):
    pump = family(diameters=(200,), flow=110, head=77, speed=2950)
    pump.impellers[0].efficiency_pct = [[0, 0], [110, 68], [165, 51]]
    oil = {"density_kg_m3": 900, "viscosity_cst": 120}
    found = only(select(110 * 0.9378, 77 * 0.937, pump, liquid=oil, frequency_hz=50))
    assert (found.diameter_mm, found.impeller.viscous.b) == (200, pytest.approx(5.521, abs=0.002))
    assert found.efficiency_pct == pytest.approx(68 * 0.738, abs=0.05)
    assert found.shaft_power_kw == pytest.approx(36.4, abs=0.05)


def test_limits_of_liquid_and_pump_reject(select):
    tar = {"density_kg_m3": 1000, "viscosity_cst": 5000}
    assert "viscosity_outside_method" in codes(
        select(20, 30, family(), liquid=tar).rejected[0].reasons
    )
    hot = select(60, 45, family(max_temperature_c=70), liquid={"temperature_c": 90})
    assert reason(hot).code == "temperature_limit"


def test_solids_steer_to_open_impellers(select):
    pumps = family(impeller_type="closed"), family("B", impeller_type="semi-open")
    snapshot = select(60, 45, *pumps, liquid={"solids": True})
    assert only(snapshot).family.name == "B"
    assert codes(snapshot.rejected[0].reasons) == ["closed_impeller_with_solids"]


def test_a_named_pump_is_checked_at_any_permitted_diameter_and_speed(select):
    record = family()
    select(60, 50, record)
    choice = {"family_id": record.id, "diameter_mm": 190, "speed_rpm": 3150}
    pump = only(select(54, 30, pump=choice))
    assert pump.uses_drive
    assert pump.head_m == pytest.approx(0.81 * (62.5 * 0.95**2 - 12.5))
    missed = select(54, 40, pump=choice).rejected[0]
    assert (codes(missed.reasons), missed.pump.head_m) == (["head_out_of_reach"], pump.head_m)
    for field, value in (
        ("diameter_mm", 150),
        ("speed_rpm", 3600),
        ("stages", 2),
        ("family_id", 999_999),
    ):
        with pytest.raises(InputError, match=f"pump.{field}"):
            select(54, 30, pump=choice | {field: value})


def test_on_a_drive_a_near_miss_says_why_the_impeller_with_the_head_fails(select):
    """At 50 m³/h and full speed, 180 mm gives 41.94 m; 200 mm has the head but cavitates."""
    snapshot = select(50, 42, family(), control="speed", npsha_m=1, poles=2)
    assert reason(snapshot).code == "npsh_margin"
    assert snapshot.rejected[0].diameter_mm == 200


def test_a_scenario_that_falls_short_of_the_duty_flow_is_a_warning(select):
    """62.5 − Q²/288 = 30 + Q²/120 at Q = 52.47."""
    pump = only(select(60, 50, family(), static_head_m=20, max_static_head_m=30))
    [short] = [warning for warning in pump.warnings if warning.code == "short_of_duty"]
    assert short.params["flow_m3h"] == pytest.approx(52.47, abs=0.005)
    assert short.params["scenario"].code == "highest_head"


def test_the_flow_lost_with_one_pump_stopped_is_no_warning(select):
    pump = only(select(100, 50, family(), static_head_m=45, pumps={"min_count": 2}))
    assert "short_of_duty" not in codes(pump.warnings)


def test_a_tiny_shortfall_is_not_printed_as_zero(select):
    assert "0.002 m (0.004 %) short" in reason(select(60, 50.002, family())).message
