import pytest
from scipy import constants

from hydraulics import units


def test_sizes_agree_with_scipys_constants():
    ours = [units.GRAVITY, units.INCH, units.FOOT, units.HP, units.PSI, units.BAR]
    theirs = [
        constants.g,
        constants.inch,
        constants.foot,
        constants.hp,
        constants.psi,
        constants.bar,
    ]
    assert ours == pytest.approx(theirs, rel=1e-8)
    assert units.FLOW_UNITS["gpm"] == pytest.approx(constants.gallon / constants.minute)
    assert units.POWER_UNITS["cv"] == pytest.approx(735.49875)


@pytest.mark.parametrize(
    ("value", "unit", "density", "metres"),
    [
        (100, "ft", 800, 30.48),
        (1, "kgf/cm2", 1000, 10),
        (1, "kgf/cm2", 800, 12.5),
        (1, "bar", 1000, 10.19716),
    ],
)
def test_density_matters_to_a_pressure_and_not_to_a_length(value, unit, density, metres):
    assert units.head_in_metres(value, unit, density) == pytest.approx(metres)
