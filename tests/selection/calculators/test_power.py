import pytest

from selection.calculators import CALCULATORS
from tests.selection.calculators.helpers import codes, printed

OIL = CALCULATORS["viscosity"].example
CONTROLLED = CALCULATORS["flow-control"].example


def test_the_reserve_is_on_shaft_power_and_not_on_input_power(calculate):
    answer = calculate("motor", flow_m3h=36, head_m=50, efficiency_pct=70, motor_efficiency_pct=80)
    powers = tuple(answer[f"{kind}_power_cv"] for kind in ("hydraulic", "shaft", "input"))
    assert powers == pytest.approx((6.67, 9.53, 11.91), abs=0.007)
    assert (answer["rating_cv"], answer["rating_kw"]) == (12.5, 9.2)


def test_one_power_reads_in_kilowatts_cv_and_hp(calculate):
    answer = calculate("motor", flow_m3h=100, head_m=30, efficiency_pct=75)
    powers = tuple(answer[f"shaft_power_{unit}"] for unit in ("kw", "cv", "hp"))
    assert powers == printed(10.9, 14.8, 14.6, decimals=1)


@pytest.mark.parametrize(
    ("shaft", "rating"), [(0.4, 0.75), (0.41, 1), (1.6, 2), (6.25, 7.5), (6.38, 10), (15, 20)]
)
def test_a_shaft_power_gives_its_motor(calculate, shaft, rating):
    answer = calculate("motor", shaft_power_cv=shaft)
    assert (answer["shaft_power_cv"], answer["rating_cv"]) == (shaft, rating)


def test_past_the_largest_motor_the_rating_is_null(calculate):
    answer = calculate("motor", shaft_power_cv=900)
    assert (answer["rating_cv"], codes(answer)) == (None, ["no_listed_motor_fits"])


def test_a_motor_needs_a_power_or_a_whole_duty(refused):
    assert refused("motor", flow_m3h=36, head_m=50) == ["efficiency_pct"]
    assert refused("motor", flow_m3h=36, shaft_power_cv=5) == ["flow_m3h"]


def test_the_viscosity_correction_follows_the_worked_example(calculate):
    answer = calculate("viscosity", **OIL)
    factors = answer["b"], answer["flow_factor"], answer["efficiency_factor"]
    assert factors == printed(5.521, 0.938, 0.738, decimals=3)
    assert answer["shaft_power_kw"] == printed(36.4, decimals=1)


def test_a_thin_liquid_in_a_small_pump_is_not_corrected(calculate):
    answer = calculate("viscosity", **OIL | {"viscosity_cst": 4.2, "flow_m3h": 2})
    assert answer["b"] > 1
    assert (answer["flow_m3h"], answer["head_m"], answer["efficiency_pct"]) == (2, 77, 68)


@pytest.mark.parametrize(
    "change",
    [
        {"viscosity_cst": 3000, "flow_m3h": 10},
        {"viscosity_cst": 4001, "flow_m3h": 500},
        {"flow_m3h": 400, "head_m": 20},
    ],
    ids=["B", "viscosity", "specific speed"],
)
def test_outside_the_viscosity_method_no_figure_is_given(calculate, change):
    answer = calculate("viscosity", **OIL | change)
    assert (answer["flow_m3h"], answer["shaft_power_kw"]) == (None, None)
    assert codes(answer) == ["viscosity_method_exceeded"]


def efficiency(flow):
    return 0.75 * (2 * flow / 100 - (flow / 100) ** 2)


def yearly_kwh(head, pump_efficiency):
    return 9.80665 * 80 / 3600 * head / pump_efficiency / 0.92 * 6000


def test_valve_trim_and_drive_follow_by_hand(calculate):
    """H = 50 − 0.001Q² is held to 80 m³/h, where the system needs 32.8 m."""
    known = (-0.41 + (0.41**2 + 0.2) ** 0.5) / 0.002
    cut, speed = (80 / known) ** 0.5, (39.2 / 50) ** 0.5
    # The shaft takes 9.70 kW, which is 13.0 hp: between the 96 % of 10 hp and the 97 % of 20.
    drive = 0.963
    expected = [
        yearly_kwh(43.6, efficiency(80)),
        yearly_kwh(32.8, efficiency(known) - 0.2 * (1 - cut)),
        yearly_kwh(32.8, 1 - (1 - efficiency(80 / speed)) * speed**-0.1) / drive,
    ]
    methods = calculate("flow-control", **CONTROLLED)["methods"]
    assert [method["kwh_per_year"] for method in methods] == pytest.approx(expected, rel=1e-4)
    stated = CONTROLLED | {"energy": CONTROLLED["energy"] | {"drive_efficiency_pct": 90}}
    slowed = calculate("flow-control", **stated)["methods"][2]
    assert slowed["kwh_per_year"] == pytest.approx(expected[2] * drive / 0.9)
    assert methods[0]["present_cost"] == pytest.approx(0.8 * expected[0] * 8.5595, rel=1e-5)


def test_a_flow_that_the_pump_cannot_give_has_no_cost(calculate):
    answer = calculate("flow-control", **CONTROLLED | {"flow_m3h": 120})
    assert [method["cost_per_year"] for method in answer["methods"]] == [None] * 3
    assert codes(answer) == ["control_out_of_reach"] * 3
