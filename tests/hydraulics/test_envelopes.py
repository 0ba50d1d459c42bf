import numpy as np
import pytest

from hydraulics.curves import knots
from hydraulics.envelopes import EFFICIENCY_SLACK, fit_envelopes
from hydraulics.impellers import ImpellerTable, PublishedImpeller, flatten, locate_peaks

NONE = np.empty((0, 2))


def fitted(efficiency_shares):
    """H = 50 − 10x² and η = 0.8(2x − x²), with x = Q/0.02."""
    head = knots([[0.02 * x, 50 - 10 * x**2] for x in (0, 0.75, 1.5)])
    points = [[0.02 * x, 0.8 * (2 * x - x**2)] for x in efficiency_shares]
    curves = (
        head,
        knots(points) if points else NONE,
        NONE,
        knots([[0, 2], [0.015, 2.9], [0.03, 5.6]]),
    )
    table = ImpellerTable(*flatten([[PublishedImpeller(0.2, 3500, 1, curves)]]))
    locate_peaks(table)
    fit_envelopes(table)
    return table.rows[0]


def test_the_shapes_hold_a_parabolic_pump_closely():
    row, x = fitted((0, 0.75, 1.5)), np.linspace(0.01, 1.5, 400)

    bound = 0.8 * (1 - row["efficiency_fall"] * (x - 1) ** 2) + EFFICIENCY_SLACK
    assert (bound >= 0.8 * (2 * x - x**2)).all()
    assert row["efficiency_fall"] == pytest.approx(1, abs=0.01)
    steepest = np.abs(np.log((50 - 10 * x**2) / 40 / x**2) / np.log(x)).max()
    assert steepest <= row["parabola_slope"] <= 1.06 * steepest
    npshr, floor = 2 + 1.6 * x**2, row["npshr_floor"] + row["npshr_rise"] * (0.02 * x) ** 2
    assert ((0.75 * npshr < floor) & (floor <= npshr)).all()
    assert 39.7 < row["least_left_head"] <= 40
    assert row["peak_power"] == pytest.approx(9806.65 * 0.03 * 27.5 / 0.6, rel=1e-3)


def test_what_is_not_published_is_not_bounded():
    assert fitted((0.5, 1, 1.25))["efficiency_fall"] == 0
    assert np.isnan(fitted(())[["parabola_slope", "least_left_head", "peak_power"]].tolist()).all()
