from dataclasses import replace

import numpy as np
import pytest

from hydraulics.liquids import Liquid
from hydraulics.similarity import TrimLaw
from tests.hydraulics.series import fitted, impeller, pumps

# Published, blended and trimmed.
DIAMETERS = np.array([0.2, 0.17, 0.152])
RATIOS = DIAMETERS / 0.2


def test_pumps_know_how_they_stand_to_the_published_diameters():
    three = pumps(DIAMETERS)
    assert (three.is_published.tolist(), three.is_trimmed.tolist()) == ([1, 0, 0], [0, 0, 1])
    assert three.sources.weight == pytest.approx(np.array([[0, 0.5, 0], [1, 0.5, 1]]))


@pytest.mark.parametrize("speed_ratio", [1, 0.8])
def test_head_follows_similarity_at_any_diameter_and_speed(speed_ratio):
    three, size = pumps(DIAMETERS, speed_ratio), RATIOS * speed_ratio
    flows = np.array([[0], [0.01], [0.018]]) * np.ones(3)
    assert three.head(flows) == pytest.approx(62.5 * size**2 - 12.5 * (flows / 0.02) ** 2)
    assert three.bep_flow == pytest.approx(0.02 * size, rel=1e-3)
    assert three.peak_head == pytest.approx(62.5 * size**2)
    assert three.flow_range[1] == pytest.approx(0.03 * size)


def test_past_the_curve_only_solvers_get_a_head():
    one, flow = pumps([0.2]), np.array([0.06])
    assert np.isnan([one.head(flow), one.performance(flow).power]).all()
    assert one.solver_head(flow) == pytest.approx(34.375 / 4)


def test_only_a_trim_below_the_smallest_curve_costs_efficiency():
    found = pumps(DIAMETERS).performance(0.02 * RATIOS)
    efficiency = np.array([0.75, 0.75, 0.74])
    assert found.efficiency == pytest.approx(efficiency)
    assert found.power == pytest.approx(9806.65 * 0.02 * 50 * RATIOS**3 / efficiency)


def test_a_stated_trim_law_replaces_that_of_the_series():
    cut = pumps([0.152], trim_law=TrimLaw(2, 2))
    assert cut.head(np.array([0.016 * 0.95**2])) == pytest.approx(32 * 0.95**2)


def test_published_power_serves_at_shut_off_and_for_the_motor_where_it_is_higher():
    table, _ = fitted([impeller(0.2, power=[(0, 6000), (0.03, 18_000)])])
    found = pumps([0.2], table=table).performance(np.array([[0], [0.02]]))
    assert found.power.ravel() == pytest.approx([6000, 9806.65 / 0.75])
    assert found.motor_power.ravel() == pytest.approx([6000, 14_000])


def test_npshr_changes_with_speed_and_not_with_diameter():
    assert pumps(DIAMETERS).npshr(np.full(3, 0.02))[0] == pytest.approx([3, 3, 3])
    assert pumps([0.2], 0.64).npshr(np.array([0.0128]))[0] == pytest.approx(3 * 0.512)


def test_past_its_curve_npshr_is_unknown_but_no_less_than_its_last_value():
    assert np.ravel(pumps([0.2]).npshr(np.array([0.04]))) == pytest.approx(
        [np.nan, 4.25], nan_ok=True
    )


def test_a_viscous_liquid_gives_the_hydraulic_institutes_example():
    usual, scale = impeller(0.2).knots, 110 / 3600 / 0.02
    example = impeller(
        0.2, head=usual[0] * [scale, 77 / 50], efficiency=usual[1] * [scale, 0.68 / 0.75]
    )
    table, _ = fitted([replace(example, speed=2950)])
    pump = pumps([0.2], table=table, liquid=Liquid(900, 120e-6, 0))
    found = pump.performance(pump.bep_flow)
    figures = np.ravel([pump.bep_flow * 3600, found.head, found.efficiency, found.power])
    assert figures == pytest.approx([103.2, 72.2, 0.502, 36_400], rel=2e-3)


def test_where_a_liquid_leaves_no_head_the_power_is_unknown_and_not_zero():
    pump = pumps([0.2], liquid=Liquid(900, 0.05, 0))
    found = pump.performance(1.45 * pump.bep_flow)
    assert found.head == 0
    assert np.isnan(found.power)
