"""Commercial sizes of a main with their prices, and what each costs over its life."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from selection.schema.installation import require_one_of
from selection.schema.line_design import PipeDesign
from service.notices import Notice
from service.schemas import Input, Output, Text

MAX_PRICED_SIZES = 20
OverallEfficiency = Annotated[
    float, Field(ge=5, le=100, description="Wire to water: of pump and motor together.")
]


class PricedSize(Input):
    """A nominal size of a catalogue material, or any bore."""

    cost_per_m: float = Field(gt=0, le=1e9, description="Of one pipe, laid.")
    nominal_mm: int | None = Field(None, ge=1, le=10_000)
    inner_diameter_mm: float | None = Field(None, ge=3, le=10_000)
    material: Text | None = Field(None, description="Default: the main's.")
    pressure_class_bar: float | None = Field(None, ge=0.1, le=1000, description="When cold.")

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        require_one_of(self, "nominal_mm", "inner_diameter_mm")
        return self


PricedSizes = Annotated[list[PricedSize], Field(min_length=1, max_length=MAX_PRICED_SIZES)]


class DiameterStudy(Input):
    """Sizes to compare for the main: the longest discharge pipe, with any others just like it."""

    sizes: PricedSizes
    overall_efficiency_pct: OverallEfficiency = 70


class SizeLoad(Output):
    """A step of the load profile, at the head that the system then needs."""

    flow_m3h: float
    head_m: float
    hours: float
    input_power_kw: float


class SizeCost(Output):
    """present cost = pipe cost + present value of energy. Its hydraulics are at the duty flow."""

    inner_diameter_mm: float
    nominal_mm: int | None
    cost_per_m: float
    velocity_m_s: float
    loss_m: float = Field(description="In the main.")
    head_m: float = Field(description="Of the whole system.")
    pressure_bar: float = Field(description="The highest in the main, with no surge.")
    pressure_class_bar: float | None
    holds_pressure: bool | None = Field(description="Null if its class is unknown.")
    within_velocity_limits: bool
    kwh_per_year: float
    energy_cost_per_year: float
    energy_present_value: float
    pipe_cost: float
    present_cost: float
    is_best: bool = False
    is_in_use: bool = Field(description="A selection's main is of this size.")
    pipes: list[PipeDesign] = Field(description="The stretches of the main.")
    loads: list[SizeLoad]


class EconomicDiameter(Output):
    """The best size costs least among those that are not over their pressure class."""

    best_inner_diameter_mm: float
    best_nominal_mm: int | None
    length_m: float = Field(description="Of pipe to buy: pipes side by side each count.")
    overall_efficiency_pct: float
    present_value_factor: float
    sizes: list[SizeCost] = Field(description="In the order given.")
    warnings: list[Notice]

    @property
    def best(self) -> SizeCost:
        return next(size for size in self.sizes if size.is_best)
