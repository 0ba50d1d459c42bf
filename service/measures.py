"""The units that people may type and read each quantity in."""

from collections.abc import Mapping
from dataclasses import dataclass

from hydraulics import units
from hydraulics.vocabulary.units import WATER_COLUMN as WATER_COLUMN

_LABELS = {"m3/h": "m³/h", WATER_COLUMN: "m.c.a.", "kgf/cm2": "kgf/cm²"}
_PRESSURES = {WATER_COLUMN: units.REFERENCE_DENSITY * units.GRAVITY} | units.PRESSURE_UNITS


def unit_label(unit: str) -> str:
    return _LABELS.get(unit, unit)


@dataclass(frozen=True)
class Fluid:
    """What turns a pressure into a head. For water, m.c.a. are metres of that very water."""

    density: float = units.REFERENCE_DENSITY
    is_water: bool = True


COLD_WATER = Fluid()


@dataclass(frozen=True)
class Measure:
    """A kind of quantity: its units' sizes in SI, and the one that requests and results use."""

    base: str
    sizes: Mapping[str, float]

    @property
    def choices(self) -> list[tuple[str, str]]:
        return [(unit, unit_label(unit)) for unit in dict.fromkeys([self.base, *self.sizes])]

    def size(self, unit: str, fluid: Fluid = COLD_WATER) -> float:
        """How many of the base unit make one `unit`."""
        return self.sizes[unit] / self.sizes[self.base]


class _HeadMeasure(Measure):
    def size(self, unit: str, fluid: Fluid = COLD_WATER) -> float:
        if unit in units.LENGTH_UNITS:
            return units.LENGTH_UNITS[unit]
        if unit == WATER_COLUMN:
            return 1.0 if fluid.is_water else units.REFERENCE_DENSITY / fluid.density
        return units.head_in_metres(1, unit, fluid.density)


FLOW = Measure("m3/h", {unit: units.FLOW_UNITS[unit] for unit in ("m3/h", "L/s", "L/min", "gpm")})
HEAD = _HeadMeasure("m", {"m": 1.0} | _PRESSURES | units.LENGTH_UNITS)
LENGTH = Measure("m", units.LENGTH_UNITS)
DIAMETER = Measure("mm", units.DIAMETER_UNITS)
PRESSURE = Measure("kPa", _PRESSURES)
PRESSURE_BAR = Measure("bar", _PRESSURES)
POWER = Measure("kW", units.POWER_UNITS)
POWER_CV = Measure("cv", units.POWER_UNITS)
# The price of a kWh, in reais, dollars or euros.
PLAUSIBLE_TARIFF = (0.03, 5)


@dataclass(frozen=True)
class Quantity:
    """A number with the unit that it was typed in."""

    number: float
    unit: str
    measure: Measure

    def in_base(self, fluid: Fluid = COLD_WATER) -> float:
        return self.number * self.measure.size(self.unit, fluid)
