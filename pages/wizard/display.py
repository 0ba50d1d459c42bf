"""The units that a reader wants results in. They last for the session."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from service.charts import ChartStyle
from service.measures import FLOW, HEAD, LENGTH, POWER, WATER_COLUMN, Fluid, Measure, unit_label

_MEASURES = {"flow": FLOW, "head": HEAD, "power": POWER}
_LABELS = {"flow": _("Flow"), "head": _("Head"), "power": _("Power")}
_DEFAULTS = {"flow": "m3/h", "head": "m", "power": "cv"}
_SESSION_KEY = "display_units"
_DECIMALS = {"L/s": 2, "L/min": 0, "bar": 2, "kgf/cm2": 2, "kPa": 0}


@dataclass(frozen=True)
class Unit:
    code: str
    size: float
    decimals: int

    def __str__(self) -> str:
        return unit_label(self.code)

    @classmethod
    def of(cls, measure: Measure, code: str, fluid: Fluid, decimals: int) -> "Unit":
        return cls(code, measure.size(code, fluid), _DECIMALS.get(code, decimals))


@dataclass(frozen=True)
class DisplayUnits:
    flow: Unit
    head: Unit
    power: Unit
    length: Unit

    @property
    def motor(self) -> str:
        """Motors are sold by cv or by nameplate kW."""
        return "kW" if self.power.code == "kW" else "cv"

    @property
    def chart_style(self) -> ChartStyle:
        head = "m" if self.head.code == WATER_COLUMN else self.head.code
        return ChartStyle(flow_unit=self.flow.code, head_unit=head, power_unit=self.power.code)

    @classmethod
    def of(cls, request: HttpRequest, fluid: Fluid) -> "DisplayUnits":
        chosen = chosen_units(request)
        if chosen["head"] == WATER_COLUMN and not fluid.is_water:
            chosen["head"] = "m"
        return cls(
            flow=Unit.of(FLOW, chosen["flow"], fluid, 1),
            head=Unit.of(HEAD, chosen["head"], fluid, 1),
            power=Unit.of(POWER, chosen["power"], fluid, 2),
            length=Unit.of(LENGTH, "ft" if chosen["head"] in ("ft", "psi") else "m", fluid, 2),
        )


def chosen_units(request: HttpRequest) -> dict[str, str]:
    return _DEFAULTS | request.session.get(_SESSION_KEY, {})


def unit_choices(request: HttpRequest) -> list[dict[str, object]]:
    chosen = chosen_units(request)
    return [
        {"name": name, "label": _LABELS[name], "options": each.choices, "chosen": chosen[name]}
        for name, each in _MEASURES.items()
    ]


def choose_units(request: HttpRequest, wanted: Mapping[str, object]) -> None:
    known = {name: wanted[name] for name in _MEASURES if wanted.get(name) in _MEASURES[name].sizes}
    request.session[_SESSION_KEY] = request.session.get(_SESSION_KEY, {}) | known
