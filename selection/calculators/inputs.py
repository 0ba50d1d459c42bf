"""The pumps and systems that calculators take."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from django.utils.translation import gettext as _
from pydantic import AfterValidator, Field, model_validator

from hydraulics.head_curves import HeadCurve, NotAPumpCurveError
from hydraulics.units import M3H
from hydraulics.viscosity import needs_correction
from selection.calculators.base import PlotCurve, plot
from selection.duty.liquid import Pumped, liquid_at, resolve_liquid
from selection.duty.pipe_checks import circuit_warnings
from selection.duty.plant import Plant
from selection.duty.scenario import DESIGN, Scenario
from selection.duty.system import System, resolve_system
from selection.schema.installation import (
    Installation,
    LiquidInput,
    Points,
    SystemInput,
    require_one_of,
)
from selection.schema.quantities import MAX_FLOW, MIN_FLOW
from selection.schema.request import MAX_PUMPS
from service.notices import Notice, notice
from service.schemas import Input, InputError

Arrangement = Literal["parallel", "series"]
Efficiency = Annotated[float, Field(ge=1, le=100)]


def _within_range(coefficient: float) -> float:
    if coefficient and not 1e-40 <= abs(coefficient) <= 1e20:
        raise ValueError(_("This coefficient is too small or too large."))
    return coefficient


Coefficient = Annotated[float, Field(strict=True), AfterValidator(_within_range)]


class OnePump(Input):
    points: Points = []
    coefficients: list[Coefficient] = Field([], max_length=6, description="H = a + bQ + cQ² + …")

    @model_validator(mode="after")
    def _is_a_pump_curve(self) -> Self:
        require_one_of(self, "points", "coefficients")
        try:
            plausible = MIN_FLOW <= self.published_curve().reach / M3H <= 11 * MAX_FLOW
        except NotAPumpCurveError:
            plausible = False
        if not plausible:
            problem = _("A pump's head must start above zero and fall as its flow rises.")
            raise InputError({"points" if self.points else "coefficients": problem})
        return self

    def published_curve(self) -> HeadCurve:
        if self.points:
            return HeadCurve.from_points(self.points).scaled(M3H, 1)
        return HeadCurve.from_coefficients(self.coefficients).scaled(M3H, 1)


class PumpInput(OnePump):
    """One pump, or `count` identical ones."""

    count: int = Field(1, ge=1, le=MAX_PUMPS)
    arrangement: Arrangement = "parallel"
    speed_ratio: float = Field(1, ge=0.05, le=5, description="Over the speed of the curve given.")

    @property
    def factors(self) -> tuple[int, int]:
        """The group's flow and head over those of each pump in it."""
        return (self.count, 1) if self.arrangement == "parallel" else (1, self.count)

    def group_curve(self, speed_ratio: float | None = None) -> HeadCurve:
        ratio = speed_ratio or self.speed_ratio
        return self.published_curve().scaled(*self.factors).scaled(ratio, ratio**2)


def pump_plot(code: str, curve: HeadCurve, **params: float) -> PlotCurve:
    """Only the part that the user stated."""
    low, high = curve.published
    return plot(code, curve.head, low, min(high, curve.reach), **params)


@dataclass(frozen=True)
class Served:
    """What a calculator's pump works against."""

    scenario: Scenario
    pumped: Pumped
    branch_names: list[str]
    system: System | None = None
    remarks: Sequence[Notice] = ()

    def warnings(self, flow: float) -> list[Notice]:
        if self.system:
            found = self.system.warnings(flow)
        else:
            found = circuit_warnings(self.scenario.circuit, flow, self.pumped, self.branch_names)
        if needs_correction(self.pumped.liquid.viscosity):
            found.append(notice("pump_curve_not_corrected"))
        return [*found, *self.remarks]


class OnSystem(Input):
    system: SystemInput | None = None
    installation: Installation | None = Field(None, description="Instead of `system`.")
    liquid: LiquidInput | None = Field(None, description="Default: cold water.")

    @model_validator(mode="after")
    def _has_one_system(self) -> Self:
        require_one_of(self, "system", "installation")
        return self

    @property
    def has_own_pipes(self) -> bool:
        site, pipes = self.installation, self.system.pipes if self.system else []
        return any(pipe.per_pump for pipe in (site.suction + site.discharge if site else pipes))

    def served(self, flow: float | None = None, in_parallel: int = 1) -> Served:
        """Pipes with no size are given one only where the flow is known."""
        if self.installation:
            pumped = liquid_at(self.installation, self.liquid)
            plant = Plant.of(self.installation, pumped, flow, in_parallel)
            remarks = plant.temperature_warnings() + plant.wall_warnings()
            return Served(plant.design(), pumped, plant.branch_names, remarks=remarks)
        assert self.system
        pumped = resolve_liquid(self.liquid)
        system = resolve_system(self.system, pumped, flow, in_parallel)
        return Served(Scenario(DESIGN, system.circuit), pumped, system.branch_names, system)
