"""A works or site test of a pump, and whether it meets the guarantee."""

from typing import Annotated, Literal

from pydantic import Field

from hydraulics.uncertainty import TEST_TOLERANCES
from hydraulics.units import REFERENCE_DENSITY
from selection.schema.quantities import MAX_FLOW, Flow, Head
from service.notices import Notice
from service.schemas import Input, Output, Text

MAX_POINTS = 100
Grade = Literal["1B", "2B", "3B"]
Speed = Annotated[float, Field(ge=50, le=100_000)]
Tolerance = Annotated[float | None, Field(ge=0, le=30)]


class Guarantee(Input):
    """Of one pump."""

    flow_m3h: Flow
    head_m: Head
    speed_rpm: Speed
    efficiency_pct: float | None = Field(
        None, gt=1, le=100, description="The pump's. Without it, only flow and head are judged."
    )


class MeasuredPoint(Input):
    flow_m3h: float = Field(ge=0, le=MAX_FLOW)
    head_m: Head
    speed_rpm: Speed
    shaft_power_kw: float | None = Field(
        None, ge=0.001, le=1e6, description="At the pump's shaft, not what the motor draws."
    )


class AgreedTolerances(Input):
    """Each one given stands in place of the grade's."""

    flow_pct: Tolerance = Field(None, description="Above or below.")
    head_pct: Tolerance = Field(None, description="Above or below.")
    efficiency_pct: Tolerance = Field(None, description="Below, as a share of the guaranteed.")


class AcceptanceInput(Input):
    grade: Grade = "2B"
    guarantee: Guarantee
    guarantee_is_viscous: bool = Field(
        False, description="Its figures are for a viscous liquid. This only adds a warning."
    )
    points: list[MeasuredPoint] = Field(min_length=2, max_length=MAX_POINTS)
    tolerances: AgreedTolerances = AgreedTolerances()
    density_kg_m3: float = Field(
        REFERENCE_DENSITY, ge=300, le=3000, description="Of the liquid in the test."
    )
    reference: Text = Field("", description="Such as the tag.")
    pump: Text = Field("", description="Maker and model.")
    serial_number: Text = ""
    supplier: Text = ""


class Guaranteed(Output):
    """What is known before the test, named as the calculator takes it."""

    guarantee: dict[str, float] = Field(description="Without the figures that are unknown.")
    grade: Grade | None = Field(description="Null unless the duty states a `test_tolerance`.")
    reference: str
    pump: str
    supplier: str = ""
    guarantee_is_viscous: bool = False
    warnings: list[Notice] = []


class Tolerances(Output):
    flow_pct: float
    head_pct: float
    efficiency_pct: float


GRADES = {
    grade: Tolerances(
        flow_pct=round(100 * flow, 6),
        head_pct=round(100 * head, 6),
        efficiency_pct={"1B": 3, "2B": 5, "3B": 7}[grade],
    )
    for grade, (flow, head) in TEST_TOLERANCES.items()
}


class CorrectedPoint(Output):
    """At the guaranteed speed."""

    flow_m3h: float
    head_m: float
    shaft_power_kw: float | None
    efficiency_pct: float | None


class Acceptance(Output):
    """A figure or verdict that would need the curve beyond its measured points is null."""

    accepted: bool | None = Field(description="Null if the points cannot decide; see `warnings`.")
    grade: Grade
    tolerances: Tolerances = Field(description="Those applied.")
    flow_and_head_accepted: bool | None = Field(description="The curve crosses either bar.")
    head_m: float | None = Field(description="At the guaranteed flow.")
    head_deviation_pct: float | None
    head_accepted: bool | None
    flow_m3h: float | None = Field(description="At the guaranteed head.")
    flow_deviation_pct: float | None
    flow_accepted: bool | None
    efficiency_pct: float | None = Field(
        description="Where the line from the origin through the guarantee meets the curve."
    )
    efficiency_flow_m3h: float | None = Field(description="Of that meeting.")
    efficiency_head_m: float | None
    shaft_power_kw: float | None = Field(description="There.")
    least_efficiency_pct: float | None = Field(description="Null if none is guaranteed.")
    efficiency_accepted: bool | None
    points: list[CorrectedPoint] = Field(description="In the order given.")
    curve: list[CorrectedPoint] = Field(description="Through them, by rising flow.")
    warnings: list[Notice]
