"""The request for a pump's equivalents, and its answer."""

from typing import Literal, Self

from django.utils.translation import gettext as _
from pydantic import Field, computed_field, model_validator

from selection.schema.applications import FireLimits, PumpTypes, Well
from selection.schema.highlights import Highlight, highlights_of
from selection.schema.installation import Altitude, LiquidInput
from selection.schema.quantities import (
    AmbientTemperature,
    Derating,
    Flow,
    Head,
    Level,
    MinFlowShare,
    MotorList,
)
from selection.schema.request import MAX_RESULTS, PumpChoice
from selection.schema.snapshot import Candidate, Duty, Rejection
from service.notices import Notice
from service.schemas import Input, InputError, Output


class EquivalentsRequest(Input):
    pump: PumpChoice = Field(description="The pump to replace.")
    flow_m3h: Flow | None = Field(None, description="Default: its best efficiency flow.")
    head_m: Head | None = Field(None, description="Default: its head at that flow.")
    static_head_m: Level | None = Field(None, description="Default: 0.")
    npsha_m: float | None = Field(None, gt=0, le=10_000)
    liquid: LiquidInput | None = Field(None, description="Needs the flow and the head.")
    frequency_hz: Literal[50, 60] = 60
    limit: int = Field(10, ge=1, le=MAX_RESULTS)
    min_flow_pct: MinFlowShare = 30
    motor_list: MotorList = "abnt"
    altitude_m: Altitude | None = None
    ambient_temperature_c: AmbientTemperature | None = None
    motor_derating: Derating | None = None
    pump_types: PumpTypes = Field(
        [], description="Default: the pump's own if it is submerged, any dry one if it is dry."
    )
    voltage_v: float | None = Field(None, ge=1, le=50_000, description="Of a factory motor.")
    phases: Literal[1, 3] | None = None
    well: Well | None = None
    fire_pump: bool = False
    fire_limits: FireLimits = FireLimits()

    @model_validator(mode="after")
    def _duty_can_be_read(self) -> Self:
        if self.flow_m3h is None and (self.head_m or self.liquid):
            raise InputError({"flow_m3h": _("This field is required.")})
        if self.head_m is None and self.liquid:
            raise InputError({"head_m": _("This field is required.")})
        return self


class Comparison(Output):
    """Changes are the equivalent's figure less the original's, at the duty."""

    efficiency_change_pct: float | None = Field(description="In points.")
    shaft_power_change_kw: float | None
    npshr_change_m: float | None
    price_change: float | None
    head_deviation_pct: float | None = Field(
        description="The widest gap between the two head curves from 70 to 120 % of the duty "
        "flow, where both are published, over the original's head at the duty."
    )
    keeps_motor: bool | None = Field(
        description="The motor chosen for the original has the poles and, with the reserve, "
        "the power that this pump needs, and neither pump is close-coupled."
    )
    same_nozzles: bool | None = Field(description="Sizes only, not positions or flanges.")


class Equivalent(Candidate):
    comparison: Comparison | None = Field(description="Null if the original has no figures.")


class Equivalents(Output):
    duty: Duty
    currency: str
    original: Candidate | None = Field(description="Null if it has no curve at this duty.")
    original_reasons: list[Notice] = Field(description="Why the original fails this duty, if so.")
    equivalents: list[Equivalent]
    rejected: list[Rejection]

    @computed_field  # type: ignore[prop-decorator]
    @property
    def highlights(self) -> list[Highlight]:
        return list(highlights_of([pump.costs for pump in self.equivalents]))
