import numpy as np
import pytest
from scipy.optimize import brentq

from hydraulics import similarity
from hydraulics.motors import supply_of
from hydraulics.roots import bracketed_roots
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


@pytest.mark.parametrize(
    ("speed", "supply"),
    [
        (3500, (60, 2)),
        (3000, (50, 2)),
        (2900, (50, 2)),
        (1750, (60, 4)),
        (1450, (50, 4)),
        (1160, (60, 6)),
        (960, (50, 6)),
        (880, (60, 8)),
        (5000, None),
    ],
)
def test_a_speed_belongs_to_the_synchronous_speed_next_above(speed, supply):
    assert supply_of(speed) == supply


def test_many_roots_at_once_agree_with_brent():
    targets = np.array([0.01, 1, 7.3, 140])
    ends = np.zeros(4), np.full(4, 5.0)

    def residual(x):
        return np.exp(x) - 1 - targets

    roots = bracketed_roots(residual, ends, tuple(map(residual, ends)), 1e-10)
    assert roots == pytest.approx([brentq(lambda x, t=t: np.exp(x) - 1 - t, 0, 5) for t in targets])
