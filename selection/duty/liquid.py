"""The liquid that a request means."""

import math
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from hydraulics.arrays import known
from hydraulics.liquids import COLD_WATER, COLD_WATER_LIMIT_C, Liquid, water
from hydraulics.units import CST, KPA, REFERENCE_DENSITY
from selection.schema.installation import Atmosphere, Installation, LiquidInput
from selection.schema.line_design import LiquidProperties
from service.schemas import InputError

DEFAULT_TEMPERATURE_C = 20.0


@dataclass(frozen=True)
class Pumped:
    """A liquid in SI, and as results show it."""

    liquid: Liquid
    properties: LiquidProperties

    @property
    def is_cold_water(self) -> bool:
        temperature = self.properties.temperature_c or 0
        return self.properties.is_water and temperature <= COLD_WATER_LIMIT_C

    def with_vapor_head(self, head: float | None) -> "Pumped":
        """With the vapour pressure of that many metres of it, if a head is stated."""
        if head is None:
            return self
        pressure = self.liquid.pressure(head)
        properties = self.properties.model_copy(update={"vapor_pressure_kpa": pressure / KPA})
        return Pumped(replace(self.liquid, vapor_pressure=pressure), properties)


def liquid_at(site: Installation, given: LiquidInput | None) -> Pumped:
    if site.vapor_head_m is not None and given and given.vapor_pressure_kpa is not None:
        problem = _("Give the vapour head or the liquid's vapour pressure, not both.")
        raise InputError({"installation.vapor_head_m": problem})
    return resolve_liquid(given, site.atmosphere).with_vapor_head(site.vapor_head_m)


def resolve_liquid(given: LiquidInput | None, atmosphere: Atmosphere | None = None) -> Pumped:
    """`atmosphere` is that of the site, if there is one; water is then at 20 °C unless stated.

    The textbook atmosphere is for checking by hand, so it takes cold water as 1000 kg/m³.
    """
    given = given or LiquidInput()
    temperature = given.temperature_c
    if given.density_kg_m3 and given.viscosity_cst:
        vapor = math.nan if given.vapor_pressure_kpa is None else given.vapor_pressure_kpa
        liquid = Liquid(given.density_kg_m3, given.viscosity_cst * CST, vapor * KPA)
    elif temperature is None and atmosphere is None:
        liquid = COLD_WATER
    else:
        temperature = DEFAULT_TEMPERATURE_C if temperature is None else temperature
        liquid = water(temperature)
        if atmosphere == "textbook" and temperature <= COLD_WATER_LIMIT_C:
            liquid = replace(liquid, density=REFERENCE_DENSITY)
    properties = LiquidProperties(
        density_kg_m3=liquid.density,
        viscosity_cst=given.viscosity_cst or liquid.viscosity / CST,
        vapor_pressure_kpa=known(liquid.vapor_pressure / KPA),
        temperature_c=temperature,
        solids=given.solids or bool(given.solids_mm),
        solids_mm=given.solids_mm,
        is_water=given.density_kg_m3 is None,
    )
    return Pumped(liquid, properties)
