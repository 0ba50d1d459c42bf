import numpy as np
import pytest

from hydraulics import similarity
from hydraulics.units import CV, FLOW_UNITS, HP, KW, MM


@pytest.mark.parametrize(("flow", "unit"), [(100, "m3/h"), (27.778, "L/s"), (440.29, "gpm")])
def test_power_is_the_same_whichever_unit_was_typed(flow, unit):
    power = similarity.hydraulic_power(flow * FLOW_UNITS[unit], 30.0) / 0.75
    assert [round(power / size, 1) for size in (KW, CV, HP)] == [10.9, 14.8, 14.6]


def test_specific_speed_matches_the_published_example():
    assert similarity.specific_speed(3550, 0.0402, 100) == pytest.approx(22.51, abs=0.005)


def test_npshr_falls_more_slowly_with_speed_than_it_rises():
    assert similarity.npshr_factor(np.array([0.64, 1.2])) == pytest.approx([0.512, 1.44])


def test_diameters_round_up_to_half_a_millimetre():
    rounded = similarity.round_diameter_up(np.array([244.01, 244.5, 244.5000001, 244.6]) * MM)
    assert rounded / MM == pytest.approx([244.5, 244.5, 244.5, 245])


def test_losses_grow_by_the_tenth_root_of_the_fall_in_speed():
    assert similarity.efficiency_at_speed(0.8, 0.5) == pytest.approx(1 - 0.2 * 1.071773)
