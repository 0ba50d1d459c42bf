"""The readings of an installed pump, and its assessment."""

from typing import Annotated, Literal, Self

from django.utils.translation import gettext as _
from pydantic import Field, model_validator

from catalog.schema import FamilySummary, PumpCurve
from selection.schema.applications import PumpTypes
from selection.schema.installation import Altitude, LiquidInput
from selection.schema.line_design import LiquidProperties
from selection.schema.quantities import DriveEfficiency, Flow, Head, Level
from selection.schema.request import PumpChoice, SelectionRequest
from selection.schema.snapshot import Pick
from service.notices import Notice, Term
from service.schemas import Input, InputError, Output, Text

Pressure = Annotated[float, Field(ge=-10_000, le=10_000, description="Gauge; a vacuum is < 0.")]
Bore = Annotated[float, Field(ge=1, le=10_000, description="Of the pipe, at the gauge.")]
Cost = Annotated[float, Field(ge=0, le=1e12)]


class Running(Input):
    hours_per_year: float = Field(ge=1, le=8784, description="That the pump runs today.")
    tariff_per_kwh: float | None = Field(None, gt=0, le=1e6)


class Outlays(Input):
    """What is left out is unknown, and so is any payback that needs it."""

    trim: Cost | None = None
    drive: Cost | None = Field(None, description="Installed.")
    installing: Cost | None = Field(
        None, description="A replacement: all but its price, with a motor if that has none."
    )
    replacement: Cost | None = Field(None, description="A pump's price, where none is shown.")


class InstalledPumpInput(Input):
    flow_m3h: Flow
    suction_pressure_bar: Pressure
    discharge_pressure_bar: Pressure
    suction_bore_mm: Bore | None = None
    discharge_bore_mm: Bore | None = None
    gauge_height_m: float = Field(
        0, ge=-1000, le=1000, description="The discharge gauge above the suction gauge."
    )
    input_power_kw: float = Field(ge=0.001, le=1e6, description="Electrical, of all phases.")
    motor_efficiency_pct: float = Field(ge=20, le=100, description="With its drive's, if any.")
    motor_rating_cv: float | None = Field(
        None, ge=0.01, le=1e6, description="Default: a motor that is three-quarters loaded."
    )
    liquid: LiquidInput | None = Field(None, description="Default: cold water of 1000 kg/m³.")
    altitude_m: Altitude | None = Field(None, description="Default: sea level.")
    frequency_hz: Literal[50, 60] = 60
    pump: PumpChoice | None = Field(None, description="If it is in the catalogue.")

    needed_flow_m3h: Flow | None = Field(None, description="Default: the measured flow.")
    static_head_m: Level | None = None
    valve_loss_m: float | None = Field(
        None, ge=0, le=10_000, description="Lost today in a throttling valve that could be opened."
    )
    needed_head_m: Head | None = Field(None, description="At the needed flow, if it is known.")
    same_volume: bool = Field(
        False, description="The pump fills a tank, so at less flow it would run for longer."
    )
    energy: Running | None = None
    drive_efficiency_pct: DriveEfficiency = None
    costs: Outlays = Outlays()
    pump_types: PumpTypes = Field(
        [],
        description="Of replacements. Default: that of a submerged `pump`, else any dry one.",
    )
    reference: Text = ""
    limit: int = Field(5, ge=1, le=20, description="Replacements to list.")

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if (self.suction_bore_mm is None) != (self.discharge_bore_mm is None):
            missing = "discharge_bore_mm" if self.suction_bore_mm else "suction_bore_mm"
            raise InputError({missing: _("Give both bores, or neither.")})
        if self.needed_head_m and self.valve_loss_m:
            problem = _("Give the head needed or the loss in the valve, not both.")
            raise InputError({"needed_head_m": problem})
        return self


class Measured(Output):
    flow_m3h: float
    head_m: float
    efficiency_pct: float = Field(description="Of the pump alone.")
    suction_velocity_m_s: float | None
    discharge_velocity_m_s: float | None
    pressure_head_m: float
    velocity_head_m: float | None
    hydraulic_power_kw: float
    shaft_power_kw: float
    input_power_kw: float
    overall_efficiency_pct: float = Field(description="Of pump and motor.")
    kwh_per_m3: float
    kwh_per_year: float | None
    cost_per_year: float | None
    atmosphere_kpa: float
    npsha_m: float | None = Field(description="At the level of the suction gauge.")
    liquid: LiquidProperties


class AgainstCatalogue(Output):
    """The new pump at the measured flow; null where its curves do not say."""

    family: FamilySummary
    curve: PumpCurve = Field(description="With this liquid.")
    head_m: float | None
    efficiency_pct: float | None
    head_ratio: float | None = Field(description="Measured over catalogue, as is the next.")
    efficiency_ratio: float | None
    head_fall_pct: float | None = Field(description="Of the catalogue's head; negative if above.")
    efficiency_fall_pct: float | None = Field(description="In points; negative if above.")
    bep_flow_pct: float | None


class Need(Output):
    flow_m3h: float
    head_m: float
    head_basis: Literal["given", "system", "measured"] = Field(
        description="`measured` is the measured head less the valve's loss."
    )
    same_volume: bool = Field(description="Whether savings are for equal volumes or equal hours.")
    time_ratio: float = Field(description="Running time over today's.")
    hours_per_year: float | None


class Saving(Output):
    """Against the measured input power. A negative saving is a loss, and has no payback."""

    kwh_per_m3: float | None = None
    kwh_per_year: float | None = None
    saved_pct: float | None = None
    saved_kwh_per_year: float | None = None
    saved_per_year: float | None = None
    investment: float | None = None
    payback_years: float | None = Field(None, description="Simple, with no interest.")


class CurvePoint(Output):
    """Where the pump's curve is read, before any change of speed or diameter by a law."""

    flow_m3h: float
    head_m: float
    efficiency_pct: float
    catalogue_head_m: float | None
    catalogue_efficiency_pct: float | None


class Adjustment(Output):
    """A change to the pump that is there, worn as it is. With an `obstacle`, it has no figures."""

    method: Literal["throttle", "trim", "speed"]
    name: Term
    obstacle: Notice | None = None
    ratio: float | None = Field(None, description="New diameter or speed over today's.")
    diameter_mm: float | None = None
    speed_rpm: float | None = None
    trim_exponents: tuple[float, float] | None = Field(
        None, description="Of flow and head. Null where the catalogue has the cut impeller's curve."
    )
    read: CurvePoint | None = None
    head_m: float | None = Field(None, description="Before any valve.")
    efficiency_pct: float | None = None
    shaft_power_kw: float | None = None
    motor_efficiency_pct: float | None = None
    drive_efficiency_pct: float | None = None
    input_power_kw: float | None = None
    saving: Saving = Saving()
    warnings: list[Notice] = []


class Replacement(Output):
    pump: Pick = Field(description="New, with the motor that a selection gives it.")
    price: float | None = Field(description="The catalogue's, else the request's.")
    saving: Saving


class ReplacedPump(Output):
    """The installed pump whose readings gave a duty."""

    readings: InstalledPumpInput
    head_m: float
    efficiency_pct: float
    need: Need
    warnings: list[Notice]
    savings: list[Saving] = Field([], description="Of each new pump by rank, for one duty.")


class Assessment(Measured):
    currency: str
    catalogue: AgainstCatalogue | None
    need: Need
    adjustments: list[Adjustment]
    replacements: list[Replacement] = Field(description="Sound ones first, by least energy.")
    selection: SelectionRequest = Field(description="For a full selection at the duty needed.")
    warnings: list[Notice]
