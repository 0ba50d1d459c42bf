import pytest

from hydraulics.energy import present_value_factor


@pytest.mark.parametrize(
    ("years", "rate", "factor"), [(20, 0.1, 8.5136), (5, 0.06, 4.2124), (15, 0, 15), (0, 0.1, 0)]
)
def test_the_factor_is_that_of_the_annuity_tables(years, rate, factor):
    assert present_value_factor(years, rate) == pytest.approx(factor, abs=5e-5)
