"""A chart drawn from a known efficiency must give that efficiency back."""

import numpy as np
import pytest

from hydraulics.contours import efficiency_along
from hydraulics.curves import Curve

SIZES = np.linspace(0.8, 1, 9)


def head(size, share):
    return 50 * size**2 * (1.25 - 0.25 * share**2)


def best(size):
    return 75 - 30 * (1 - size)


def contour(level):
    """η = best·(2x − x²) with x = Q/(60·size), solved for x on both sides of the best point."""
    return [
        (60 * size * share, head(size, share))
        for size in SIZES[best(SIZES) >= level]
        for share in 1 + np.array([-1, 1]) * np.sqrt(1 - level / best(size))
    ]


def impeller(size):
    return Curve.through([(60 * size * share, head(size, share)) for share in (0, 0.8, 1.6)])


CONTOURS = {level: contour(level) for level in (50, 60, 65, 68, 72)}


@pytest.mark.parametrize("size", [0.8, 0.86, 0.94, 1])
def test_crossings_and_the_peak_lie_on_the_true_efficiency(size):
    flows, levels = efficiency_along(impeller(size), CONTOURS).T
    shares = flows / (60 * size)
    assert levels == pytest.approx(best(size) * (2 * shares - shares**2), abs=1.3)
    assert shares[levels.argmax()] == pytest.approx(1, abs=0.02)
    assert (levels[0], levels[-1]) == (50, 50)


def test_the_order_in_which_a_contour_was_traced_does_not_matter():
    random = np.random.default_rng(1)
    shuffled = {level: random.permutation(points) for level, points in CONTOURS.items()}
    curve = impeller(0.93)
    assert efficiency_along(curve, shuffled) == pytest.approx(efficiency_along(curve, CONTOURS))


def test_an_impeller_outside_the_contours_gets_no_efficiency():
    assert len(efficiency_along(impeller(0.7), CONTOURS)) == 0
