import numpy as np
import pytest

from hydraulics.fits import fit_polynomial, fit_system


def test_a_line_through_a_peak_misses_by_what_a_hand_calculation_gives():
    fit = fit_polynomial([(0, 0), (1, 3), (2, 0)], 1)
    assert (*fit.coefficients, fit.max_error, fit.rms_error) == pytest.approx((1, 0, 2, 2**0.5))


def test_a_cubic_agrees_with_numpy():
    flows, heads = [0, 20, 40, 60, 70, 80], [15, 14.8, 14.3, 13, 11.7, 10.3]
    fit = fit_polynomial(np.transpose([flows, heads]), 3)
    assert fit.coefficients == pytest.approx(np.polyfit(flows, heads, 3)[::-1])


def test_a_repeated_flow_does_not_raise_the_degree_that_can_be_fitted():
    with pytest.raises(ValueError, match="3 different flows"):
        fit_polynomial([(0, 1), (0, 2), (1, 3)], 2)


@pytest.mark.parametrize(
    ("points", "coefficients"),
    [
        ([(10, 21), (30, 29)], (20, 0, 0.01)),
        ([(0, 5), (10, 8), (20, 13)], (5, 0.2, 0.01)),
        ([(0, 12), (10, 11), (20, 10)], (11, 0, 0)),
    ],
)
def test_a_system_curve_never_falls(points, coefficients):
    assert fit_system(points).coefficients == pytest.approx(coefficients)
