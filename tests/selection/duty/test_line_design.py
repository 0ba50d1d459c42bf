import math

import pytest
from django.utils import translation

from tests.selection.duty.lines import pvc, textbook_line, whole_loss
from tests.selection.search.helpers import codes

OIL = {"density_kg_m3": 900, "viscosity_cst": 200}
VELOCITY = 30 / 3600 / (math.pi * 0.0756**2 / 4)


@pytest.fixture
def design(resolve):
    def run(liquid=None, flow=30, **changes):
        return resolve(
            flow_m3h=flow, installation=textbook_line(**changes), liquid=liquid
        ).line_design

    return run


def test_the_textbook_line_gets_its_diameters_losses_heads_and_npsh(design):
    line = design()
    [suction], [discharge] = line.suction.pipes, line.discharge.pipes
    assert (suction.inner_diameter_mm, discharge.inner_diameter_mm) == (97.8, 75.6)
    assert (suction.total_length_m, discharge.total_length_m) == pytest.approx((30.8, 313.4))
    figures = suction.loss_m, discharge.loss_m, line.total_head_m, line.npsh.npsha_m
    assert figures == pytest.approx((0.36, 12.77, 51.13, 5.13), abs=0.005)
    assert (line.suction.head_m, line.discharge.head_m) == pytest.approx((4.36, 46.77), abs=0.005)
    assert line.diameters.bresse_diameter_mm == pytest.approx(82.16, abs=0.005)


@pytest.mark.parametrize(
    ("sizing", "sizes"),
    [
        ({"bresse_k": 1.2}, (100, 150)),
        ({"hours_per_day": 1, "max_discharge_velocity_m_s": 5}, (50, 100)),
        ({"hours_per_day": 1}, (65, 100)),
        ({"max_suction_velocity_m_s": 1}, (75, 150)),
    ],
)
def test_sizes_follow_bresse_within_the_velocity_limits(design, sizing, sizes):
    line = design(sizing=sizing)
    assert (line.discharge.pipes[0].nominal_mm, line.suction.pipes[0].nominal_mm) == sizes


def test_a_stated_size_is_kept_and_its_velocity_remarked_on(resolve):
    duty = resolve(installation=textbook_line(discharge=[pvc(30, nominal_mm=50)]))
    assert duty.line_design.discharge.pipes[0].inner_diameter_mm == 53.4
    assert codes(duty.warnings) == ["discharge_velocity_high", "suction_needs_priming"]


def test_catalogue_fittings_count_by_diameters_or_by_k(design):
    fittings = [{"code": "check-valve"}, {"code": "bend-90", "count": 3}]
    pipes = [pvc(100, fittings=fittings, material="pvc-pba")]
    by_length = design(discharge=pipes).discharge.pipes[0]
    by_k = design(discharge=pipes, fitting_method="k").discharge.pipes[0]
    assert (by_length.equivalent_length_m, by_length.k_loss_m) == pytest.approx((190 * 0.0756, 0))
    assert (by_k.total_length_m, by_k.k_loss_m) == pytest.approx((100, 3.7 * VELOCITY**2 / 19.6133))
    with translation.override("pt-br"):
        assert by_k.fittings[0].name == "Válvula de retenção"


def test_tank_pressures_enter_the_head_and_npsh_as_metres_of_the_liquid(design):
    line = design(
        source={"level_m": 96, "pressure_bar": 0.980665},
        reservoirs=[{"level_m": 134, "pressure_bar": 3 * 0.980665}],
    )
    assert (line.total_head_m, line.npsh.npsha_m) == pytest.approx((71.13, 15.13), abs=0.005)


def test_a_saturated_tank_gives_only_its_depth(design):
    line = design({"temperature_c": 120}, source={"level_m": 105, "saturated": True})
    assert line.npsh.npsha_m == pytest.approx(5 - line.suction.loss_m)
    # Steam tables: 198.67 kPa and 943.1 kg/m³; the textbook's atmosphere is 95.42 kPa.
    assert line.static_head_m == pytest.approx(29 - (198_670 - 95_419) / 9248.7, abs=0.01)


def test_an_oil_gets_darcy_weisbach_and_no_npsh_without_its_vapour_pressure(resolve):
    duty = resolve(installation=textbook_line(), liquid=OIL)
    pipe = duty.line_design.discharge.pipes[0]
    assert pipe.loss_m == pytest.approx(32 * 200e-6 * 313.4 * VELOCITY / (9.80665 * 0.0756**2))
    assert duty.line_design.npsh.npsha_m is None
    assert "vapor_pressure_unknown" in codes(duty.warnings)


def test_hot_water_gets_darcy_weisbach_and_a_remark_if_told_otherwise(resolve, design):
    assert design({"temperature_c": 60}).friction == "darcy-weisbach"
    told = textbook_line(friction="hazen-williams")
    duty = resolve(installation=told, liquid={"temperature_c": 60})
    assert "hazen_williams_hot_water" in codes(duty.warnings)


def test_aged_pipe_can_set_the_head(design):
    assert design(design_pipe="aged").total_head_m == pytest.approx(38 + whole_loss(30, c=130))


def test_a_stated_coefficient_does_not_age_by_itself(resolve):
    pipes = [pvc(300, hazen_williams_c=140)]
    duty = resolve(installation=textbook_line(suction=[], discharge=pipes))
    assert [scenario.name.code for scenario in duty.scenarios] == ["design"]
    assert "no_suction_pipe" in codes(duty.warnings)


def test_each_branchs_working_adds_up_to_the_head_at_the_junction(design):
    reservoirs = [{"level_m": z, "pipes": [pvc(200, nominal_mm=50)]} for z in (120, 130, 160)]
    line = design(reservoirs=reservoirs, check_valves=False).discharge
    assert sum(branch.flow_m3h for branch in line.branches) == pytest.approx(30)
    assert line.branches[2].flow_m3h < 0
    heads = [branch.head_m for branch in line.branches]
    assert heads == pytest.approx([line.junction_head_m] * 3, abs=0.002)
