"""Friction and suction as exercises state them."""

import math

import pytest
from pytest import approx  # noqa: PT013

from tests.selection.calculators.helpers import codes

FWH = "fair-whipple-hsiao"


@pytest.fixture
def design(calculate):
    def run(*pipes, flow=6, liquid=None, **site):
        levels = {"source": {"level_m": -2}, "reservoirs": [{"level_m": 20}]}
        installation = levels | {"discharge": [{"length_m": 100} | each for each in pipes]} | site
        return calculate("line-design", flow_m3h=flow, installation=installation, liquid=liquid)

    return run


def unit_losses(answer):
    return [pipe["unit_loss_m_per_m"] for pipe in answer["line_design"]["discharge"]["pipes"]]


def test_six_cubic_metres_an_hour_in_44_mm_of_smooth_pipe(design):
    answer = design({"material": "pvc", "nominal_mm": 40}, friction=FWH)
    assert unit_losses(answer) == [approx(0.0332, abs=5e-5)]
    assert answer["head_m"] == approx(22 + 3.32, abs=0.005)
    assert not {"pipe_taken_as_smooth", "fair_whipple_hsiao_range"} & set(codes(answer))


@pytest.mark.parametrize(
    "wall",
    [{"wall": "rough"}, {"material": "steel"}, {"roughness_mm": 0.15}, {"hazen_williams_c": 125}],
)
def test_a_rough_pipe_takes_the_other_formula(design, wall):
    # NBR 5626 writes it 20.2e6 Q^1.88/d^4.88, in kPa/m with L/s and mm, and 10 kPa to the metre.
    expected = 20.2e6 * (6 / 3.6) ** 1.88 / 44**4.88 / 10
    answer = design({"inner_diameter_mm": 44} | wall, friction=FWH)
    assert unit_losses(answer) == [approx(expected, rel=2e-3)]


def test_what_is_assumed_or_out_of_range_is_said(design):
    answer = design({"inner_diameter_mm": 200}, friction=FWH, flow=100)
    assert {"pipe_taken_as_smooth", "fair_whipple_hsiao_range"} <= set(codes(answer))


def test_a_stated_factor_holds_for_its_own_pipe_alone(design):
    bore = {"inner_diameter_mm": 100}
    answer = design(bore | {"friction_factor": 0.025}, bore | {"hazen_williams_c": 100}, flow=36)
    # 10 L/s in 100 mm is 1.2732 m/s, whose velocity head is 0.08266 m.
    assert unit_losses(answer) == approx([0.025 * 0.08266 / 0.1, 0.03098], rel=1e-3)


def test_a_system_takes_a_stated_factor_too(calculate):
    pipe = {"length_m": 500, "inner_diameter_mm": 100, "friction_factor": 0.02}
    k = 8 * 0.02 * 500 / (math.pi**2 * 9.80665 * 0.1**5) / 3600**2
    answer = calculate(
        "operating-point",
        pump={"coefficients": [50, 0, -0.004]},
        system={"static_head_m": 20, "pipes": [pipe]},
    )
    assert answer["flow_m3h"] == approx(math.sqrt(30 / (0.004 + k)), rel=1e-5)


def test_stated_heads_replace_the_altitude_and_the_temperature(calculate, design):
    heads = {"atmospheric_head_m": 9.2, "vapor_head_m": 0.43, "altitude_m": 3000}
    answer = calculate("npsh", suction_lift_m=4, suction_loss_m=1, npshr_m=3, **heads)
    assert (answer["npsha_m"], answer["max_suction_lift_m"]) == approx((3.77, 4.77))
    oil = {"density_kg_m3": 850, "viscosity_cst": 3}
    for liquid in (None, oil):
        assert design({"material": "steel"}, liquid=liquid, **heads)["npsha_m"] == approx(6.77)


@pytest.mark.parametrize(
    ("site", "pipe", "field"),
    [
        ({"friction": FWH}, {}, "installation.friction"),
        ({"vapor_head_m": 1}, {}, "installation.vapor_head_m"),
        ({}, {"friction_factor": 0}, "installation.discharge.0.friction_factor"),
        (
            {},
            {"friction_factor": 0.02, "roughness_mm": 1},
            "installation.discharge.0.friction_factor",
        ),
    ],
)
def test_what_contradicts_itself_is_refused(refused, site, pipe, field):
    site = site | {"source": {"level_m": 0}, "reservoirs": [{"level_m": 9}]}
    site["discharge"] = [{"length_m": 9, "material": "steel"} | pipe]
    oil = {"density_kg_m3": 850, "viscosity_cst": 3, "vapor_pressure_kpa": 2}
    assert refused("line-design", flow_m3h=6, installation=site, liquid=oil) == [field]
