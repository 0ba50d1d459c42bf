"""The units that a reader wants figures in. Like the language, one set is active at a time."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

from service.measures import (
    COLD_WATER,
    FLOW,
    HEAD,
    LENGTH,
    POWER,
    WATER_COLUMN,
    Fluid,
    Measure,
    unit_label,
)

if TYPE_CHECKING:
    from service.charts import ChartStyle

MEASURES = {"flow": FLOW, "head": HEAD, "power": POWER}
DEFAULTS = {"flow": "m3/h", "head": "m", "power": "cv"}
_DECIMALS = {"L/s": 2, "L/min": 0, "bar": 2, "kgf/cm2": 2, "kPa": 0}


@dataclass(frozen=True)
class Unit:
    code: str
    size: float
    decimals: int

    def __str__(self) -> str:
        return unit_label(self.code)

    def decimals_for(self, usual: int | None) -> int | None:
        """For a figure that has `usual` decimals in the API's unit."""
        return usual if self.size == 1 or usual is None else max(usual, self.decimals)

    @classmethod
    def of(cls, measure: Measure, code: str, fluid: Fluid, decimals: int) -> "Unit":
        return cls(code, measure.size(code, fluid), _DECIMALS.get(code, decimals))


@dataclass(frozen=True)
class Units:
    flow: Unit
    head: Unit
    power: Unit
    # Of levels, losses of suction and NPSH, which are never shown as pressures.
    length: Unit

    @property
    def motor(self) -> str:
        """Motors are sold by cv or by nameplate kW."""
        return "kW" if self.power.code == "kW" else "cv"

    @property
    def chart_style(self) -> "ChartStyle":
        from service.charts import ChartStyle  # Slow to import, and a terminal draws nothing.

        head = "m" if self.head.code == WATER_COLUMN else self.head.code
        return ChartStyle(flow_unit=self.flow.code, head_unit=head, power_unit=self.power.code)

    @classmethod
    def chosen(cls, codes: Mapping[str, str], fluid: Fluid = COLD_WATER) -> Self:
        """From a unit's code for any of MEASURES."""
        chosen = DEFAULTS | dict(codes)
        if chosen["head"] == WATER_COLUMN and not fluid.is_water:
            chosen["head"] = "m"
        return cls(
            flow=Unit.of(FLOW, chosen["flow"], fluid, 1),
            head=Unit.of(HEAD, chosen["head"], fluid, 1),
            power=Unit.of(POWER, chosen["power"], fluid, 2),
            length=Unit.of(LENGTH, "ft" if chosen["head"] in ("ft", "psi") else "m", fluid, 2),
        )


_USUAL = Units.chosen({})
_active: ContextVar[Units] = ContextVar("display_units", default=_USUAL)


def active_units() -> Units:
    return _active.get()


def activate_units(units: Units) -> None:
    """Until the end of the `override_units` block that this is called in, such as a request's."""
    _active.set(units)


@contextmanager
def override_units(units: Units = _USUAL) -> Iterator[None]:
    """Warnings and checks worded in this block are in these units."""
    before = _active.set(units)
    try:
        yield
    finally:
        _active.reset(before)
