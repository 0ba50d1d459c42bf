import pytest
from chemicals import iapws95_Psat, iapws95_rhol_sat, mu_IAPWS

from hydraulics.liquids import water


def test_water_agrees_with_iapws_at_every_degree_from_0_to_150():
    for celsius in range(151):
        kelvin = max(celsius + 273.15, 273.16)
        density, ours = iapws95_rhol_sat(kelvin), water(celsius)
        assert ours.density == pytest.approx(density, rel=3e-4)
        assert ours.vapor_pressure == pytest.approx(iapws95_Psat(kelvin), rel=1e-3)
        assert ours.viscosity == pytest.approx(mu_IAPWS(kelvin, density) / density, rel=1e-2)


@pytest.mark.parametrize("celsius", [-0.1, 150.1, float("nan")])
def test_water_is_not_extrapolated(celsius):
    with pytest.raises(ValueError, match="0 to 150"):
        water(celsius)
