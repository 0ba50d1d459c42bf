import numpy as np
import pytest
from chemicals import iapws95_Psat, iapws95_rhol_sat, mu_IAPWS

from hydraulics.liquids import Liquid, water


def test_water_agrees_with_iapws_at_every_degree_from_0_to_150():
    ratios = []
    for celsius in range(151):
        kelvin = max(celsius + 273.15, 273.16)
        density, ours = iapws95_rhol_sat(kelvin), water(celsius)
        theirs = [density, iapws95_Psat(kelvin), mu_IAPWS(kelvin, density) / density]
        ratios.append(np.divide([ours.density, ours.vapor_pressure, ours.viscosity], theirs))
    worst = np.abs(np.array(ratios) - 1).max(axis=0)
    print(f"\nWorst differences in density, vapour pressure and viscosity, in %: {100 * worst}")
    assert (worst < [3e-4, 1e-3, 1e-2]).all()


@pytest.mark.parametrize("celsius", [-0.1, 150.1, float("nan")])
def test_water_is_not_extrapolated(celsius):
    with pytest.raises(ValueError, match="0 to 150"):
        water(celsius)


def test_a_lighter_liquid_stands_higher_for_one_pressure():
    oil = Liquid(800, 1e-5, 0)
    assert (oil.head(98_066.5), oil.pressure(12.5)) == pytest.approx((12.5, 98_066.5))
