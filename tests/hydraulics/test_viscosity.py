import pytest

from hydraulics import viscosity


def test_the_hydraulic_institutes_example_of_110_cubic_metres_at_77_metres_and_120_cst():
    b = viscosity.viscosity_parameter(120e-6, 110 / 3600, 77, 2950)
    c_q = viscosity.flow_factor(b)
    assert b == pytest.approx(5.52, abs=0.005)
    assert (c_q, viscosity.efficiency_factor(b)) == pytest.approx((0.938, 0.738), abs=5e-4)
    heads = viscosity.head_factor(c_q, [0, 0.6, 1, 1.2])
    assert heads == pytest.approx([1, 0.958, 0.938, 0.929], abs=5e-4)


def test_a_thin_liquid_changes_nothing():
    assert (viscosity.flow_factor(0.5), viscosity.efficiency_factor(0.5)) == (1, 1)
    assert [viscosity.needs_correction(each) for each in (1e-6, 4.2e-6, 4.4e-6)] == [0, 0, 1]


@pytest.mark.parametrize(
    ("b", "cst", "nq", "within"),
    [
        (39, 3999, 60, True),
        (40, 100, 20, False),
        (5, 4001, 20, False),
        (5, 100, 61, False),
        (float("nan"), 100, 20, False),
    ],
)
def test_the_limits_of_the_method(b, cst, nq, within):
    assert viscosity.within_method(b, cst * 1e-6, nq) == within
