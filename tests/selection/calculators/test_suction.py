import pytest

from selection.calculators import CALCULATORS
from tests.selection.calculators.helpers import codes, printed

SITE = {"altitude_m": 900, "temperature_c": 30, "suction_lift_m": 4, "suction_loss_m": 1}


@pytest.mark.parametrize(
    ("atmosphere", "expected"), [({}, (3.88, 1.88)), ({"atmosphere": "textbook"}, (3.82, 1.82))]
)
def test_the_worked_example_cavitates(calculate, atmosphere, expected):
    answer = calculate("npsh", **SITE, npshr_m=6, **atmosphere)
    assert (answer["npsha_m"], answer["max_suction_lift_m"]) == printed(*expected)
    assert answer["cavitates"] is True
    assert codes(answer) == ["pump_cavitates", "suction_needs_priming"]


def test_a_flooded_suction_adds_its_depth_and_needs_no_priming(calculate):
    answer = calculate("npsh", **SITE | {"suction_lift_m": -2}, npshr_m=6)
    assert (answer["npsha_m"], answer["max_suction_lift_m"]) == printed(9.88, 1.88)
    assert (answer["cavitates"], answer["meets_margin"], codes(answer)) == (False, True, [])


@pytest.mark.parametrize(("npshr", "lift", "required"), [(3.5, 4, 4.1), (9, -1.8, 9.9)])
def test_clearing_npshr_is_not_enough_for_the_margin(calculate, npshr, lift, required):
    answer = calculate("npsh", **SITE | {"suction_lift_m": lift}, npshr_m=npshr)
    assert (answer["cavitates"], answer["meets_margin"]) == (False, False)
    assert (answer["required_m"], answer["safe_suction_lift_m"]) == printed(
        required, 7.88 - required
    )
    assert "short_of_npsh_margin" in codes(answer)


@pytest.mark.parametrize("npshr", [0, None])
def test_an_npshr_of_zero_is_unknown_and_never_a_pass(calculate, npshr):
    answer = calculate("npsh", **SITE, npshr_m=npshr)
    assert (answer["cavitates"], answer["max_suction_lift_m"]) == (None, None)
    assert "cavitation_not_checked" in codes(answer)


@pytest.mark.parametrize(("temperature", "head"), [(20, 0.239), (30, 0.433)])
def test_vapour_heads_are_the_textbooks(calculate, temperature, head):
    answer = calculate("npsh", **SITE | {"temperature_c": temperature}, atmosphere="textbook")
    assert answer["vapor_head_m"] == printed(head, decimals=3)


def test_water_that_boils_in_the_tank_is_remarked_on(calculate):
    assert "liquid_boils_in_tank" in codes(calculate("npsh", **SITE | {"temperature_c": 99}))


def test_a_tank_pressure_below_a_vacuum_is_refused(refused):
    assert refused("npsh", **SITE, tank_pressure_bar=-1) == ["tank_pressure_bar"]


def test_a_line_is_checked_for_cavitation_at_its_lowest_level(calculate):
    example = CALCULATORS["line-design"].example
    installation = example["installation"] | {
        "source": {"level_m": 96, "min_level_m": 94},
        "check_aged_pipe": False,
    }
    answer = calculate("line-design", **example | {"installation": installation})
    assert answer["cavitation"]["npsha_m"] == pytest.approx(answer["npsha_m"] - 2)
    assert answer["cavitation"]["meets_margin"] is False
    assert answer["motor"]["shaft_power_cv"] == pytest.approx(
        0.9982 * 30 * answer["head_m"] / 2.7 / 65, rel=1e-4
    )
