"""The years of a station's plan, and how a group of pumps serves each."""

from typing import Annotated

from pydantic import Field

from selection.schema.quantities import Flow
from service.notices import Term
from service.schemas import Input, Output

MAX_PLAN_YEARS = 50
Year = Annotated[int, Field(ge=0, le=9999, description="Of the calendar, or counted from 0.")]


class PlanYearInput(Input):
    year: Year
    flow_m3h: Flow


class PlanPoint(Output):
    """So many pumps with the valve open, at one state of the levels. Figures are of them all."""

    scenario: Term
    pumps_running: int
    flow_m3h: float | None = Field(description="Null if they do not meet the system there.")
    head_m: float | None
    velocity_m_s: float | None = Field(description="In the longest discharge pipe, if any.")
    efficiency_pct: float | None
    supply_efficiency_pct: float | None = Field(description="Of motor and drive together.")
    input_power_kw: float | None


class PlanRun(PlanPoint):
    """That point, for as long as a year's flow takes."""

    hours_per_day: float | None = Field(description="Over 24, these pumps do not keep up.")
    kwh_per_day: float | None


class PlanYear(Output):
    """Its own figures are those of the design condition."""

    year: int | None
    flow_m3h: float = Field(description="What the year needs.")
    pumps_running: int
    pumped_flow_m3h: float | None
    hours_per_day: float | None = Field(description="`day_hours` × flow ÷ pumped flow.")
    velocity_m_s: float | None
    kwh_per_day: float | None
    levels: list[PlanRun] = Field(description="The design condition, then the extreme levels.")


class PlanWorking(Output):
    end: PlanYear = Field(description="The duty flow, with every duty pump running.")
    day_hours: float = Field(description="24, or the pumping hours of the request's `demand`.")
    points: list[PlanPoint] = Field(description="Of each number of pumps that may run.")
    main_bore_mm: float | None = Field(description="Of the pipe whose velocity is given.")
