"""The one request that the wizard, the API and the command line all build."""

from typing import Any, Literal, Self

from django.utils.translation import gettext as _
from pydantic import Field, model_validator

from catalog.sets import SUBMERGED_TYPES
from selection.schema.applications import Application, Well, WetWell
from selection.schema.demand import Demand
from selection.schema.economic_diameter import DiameterStudy
from selection.schema.installation import Installation, PipeInput, SystemInput
from selection.schema.plan import MAX_PLAN_YEARS, PlanYearInput, Year
from selection.schema.quantities import (
    DriveEfficiency,
    Flow,
    Head,
)
from selection.schema.requirements import MAX_PUMPS, MAX_RESULTS, Pumps, Requirements
from service.numbers import format_number
from service.schemas import Input, InputError, Text

__all__ = [
    "MAX_PUMPS",
    "MAX_RESULTS",
    "EnergyInput",
    "LoadStep",
    "PumpChoice",
    "Pumps",
    "SelectionRequest",
]


class LoadStep(Input):
    flow_pct: float = Field(ge=1, le=100, description="Share of the duty flow.")
    time_pct: float = Field(gt=0, le=100, description="Share of the running hours.")


class EnergyInput(Input):
    hours_per_year: float = Field(gt=0, le=8784)
    tariff_per_kwh: float | None = Field(None, gt=0, le=1e6)
    load_profile: list[LoadStep] = Field([], max_length=12, description="Default: always at duty.")
    years: int = Field(15, ge=1, le=100)
    discount_rate_pct: float = Field(8, ge=0, le=100)
    maintenance_per_year: float | None = Field(None, ge=0, le=1e12)
    drive_efficiency_pct: DriveEfficiency = None

    @model_validator(mode="after")
    def _profile_fills_the_time(self) -> Self:
        if self.load_profile and abs(sum(step.time_pct for step in self.load_profile) - 100) > 0.1:
            raise InputError({"load_profile": _("The shares of time must add up to 100.")})
        return self


class PumpChoice(Input):
    """Check this pump alone. What is left out is chosen as in any search."""

    family_id: int = Field(ge=1, le=2**53)
    diameter_mm: float | None = Field(None, ge=1, le=10_000)
    speed_rpm: float | None = Field(
        None, ge=1, le=100_000, description="Any but a motor's own speed implies a drive."
    )
    stages: int | None = Field(None, ge=1, le=1000)
    poles: int | None = Field(
        None, ge=2, le=24, description="Of the motor to keep, wherever it can give the speed."
    )


class SelectionRequest(Requirements):
    flow_m3h: Flow = Field(description="May be left out with `demand`, which then gives it.")
    head_m: Head | None = Field(None, description="Required without `system` or `installation`.")
    system: SystemInput | None = None
    installation: Installation | None = None
    wet_well: WetWell | None = None
    pump: PumpChoice | None = None
    energy: EnergyInput | None = None
    rank_by: Literal["score", "energy", "price", "life_cycle_cost"] = "score"
    reference: Text = ""
    application: Application | None = Field(
        None,
        description="Chooses the wizard's form and the reports' words. `borehole` and `sewage` "
        "also say that the pump may stand under water.",
    )
    liquid_name: Text = Field("", description="For the reports; it sets no property.")
    demand: Demand | None = None
    plan: list[PlanYearInput] = Field(
        [],
        max_length=MAX_PLAN_YEARS,
        description="The years before the end of the plan; `flow_m3h` stays the last.",
    )
    plan_end_year: Year | None = None
    economic_diameter: DiameterStudy | None = Field(
        None, description="Needs discharge pipes, and `energy` with a tariff."
    )

    @property
    def discharge_pipes(self) -> list[PipeInput]:
        """Those between the pumps and a single reservoir, or the junction of several."""
        if not (site := self.installation):
            return self.system.pipes if self.system else []
        return site.discharge + (site.reservoirs[0].pipes if len(site.reservoirs) == 1 else [])

    @property
    def motor_covers_curve(self) -> bool:
        return self.fire_pump or self.motor_basis == "whole_curve"

    @property
    def has_pipe_for_each_pump(self) -> bool:
        site, pipes = self.installation, self.system.pipes if self.system else []
        return any(pipe.per_pump for pipe in (site.suction + site.discharge if site else pipes))

    @property
    def wet_well_inflow_m3h(self) -> float | None:
        """As stated, or else a sewage demand's average in the plan's lightest year."""
        if self.wet_well and self.wet_well.inflow_m3h:
            return self.wet_well.inflow_m3h
        basin = self.demand and self.demand.worked_out()
        if not (basin and basin.average_flow_m3h):
            return None
        lightest = min([basin.flow_m3h, *(year.flow_m3h for year in self.plan)])
        return basin.average_flow_m3h * lightest / basin.flow_m3h

    @property
    def is_under_water(self) -> bool:
        """Whether anything here says that the pump will stand in the liquid."""
        has_solids = self.liquid and (self.liquid.solids or self.liquid.solids_mm)
        is_asked_for = set(self.pump_types) & set(SUBMERGED_TYPES)
        is_in_a_pit = self.well or self.wet_well or self.application in ("borehole", "sewage")
        return bool(has_solids or is_asked_for or is_in_a_pit)

    @model_validator(mode="before")
    @classmethod
    def _lays_the_well(cls, data: Any) -> Any:
        if not (
            isinstance(data, dict)
            and data.get("well")
            and isinstance(data.get("installation"), dict)
        ):
            return data
        try:
            well = Well.parse(data["well"])
        except InputError as error:
            raise error.under("well") from None
        return data | {"installation": well.laid_into(data["installation"])}

    @model_validator(mode="before")
    @classmethod
    def _takes_the_flow_from_the_demand(cls, data: Any) -> Any:
        if not isinstance(data, dict) or data.get("flow_m3h") is not None:
            return data
        if not isinstance(data.get("demand"), dict | Demand):
            return data
        try:
            demand = Demand.parse(data["demand"])
        except InputError as error:
            raise error.under("demand") from None
        return data | {"flow_m3h": demand.worked_out().flow_m3h}

    @model_validator(mode="after")
    def _plan_leads_to_the_duty(self) -> Self:
        years = [each.year for each in self.plan]
        for index, each in enumerate(self.plan):
            if each.year in years[:index]:
                raise InputError({f"plan.{index}.year": _("Is given twice.")})
            if each.flow_m3h > self.flow_m3h * (1 + 1e-9):
                problem = _("Must not exceed the flow at the end of the plan, {flow} m³/h.")
                flow = format_number(self.flow_m3h, 2)
                raise InputError({f"plan.{index}.flow_m3h": problem.format(flow=flow)})
        if self.plan_end_year is not None and self.plan_end_year <= max(years, default=-1):
            raise InputError({"plan_end_year": _("Must come after the plan's other years.")})
        return self

    @model_validator(mode="after")
    def _can_price_its_main(self) -> Self:
        if self.economic_diameter and not self.discharge_pipes:
            problem = _("Give the discharge pipe whose sizes are to be compared.")
            raise InputError({"economic_diameter": problem})
        if self.economic_diameter and not (self.energy and self.energy.tariff_per_kwh):
            names = ["tariff_per_kwh"] if self.energy else ["hours_per_year", "tariff_per_kwh"]
            problem = _("Required to compare pipe sizes.")
            raise InputError({f"energy.{name}": problem for name in names})
        return self

    @model_validator(mode="after")
    def _suits_the_well(self) -> Self:
        if self.well and self.installation:
            self.well.check(self.installation)
        elif self.well and self.head_m and self.head_m < (self.well.dynamic_level_m or 0):
            raise InputError(
                {"head_m": _("Must not be less than the dynamic level, from which it counts.")}
            )
        return self

    @model_validator(mode="after")
    def _states_one_duty(self) -> Self:
        if self.system and self.installation:
            raise InputError({"system": _("Give a system or an installation, not both.")})
        if self.system or self.installation:
            for name in ("head_m", "static_head_m"):
                if getattr(self, name) is not None:
                    raise InputError({name: _("Leave this out: it follows from the system.")})
        elif self.head_m is None:
            raise InputError({"head_m": _("This field is required.")})
        elif (self.static_head_m or 0) > self.head_m:
            raise InputError({"static_head_m": _("Must not exceed the total head.")})
        return self

    @model_validator(mode="after")
    def _has_one_station(self) -> Self:
        if self.installation and self.altitude_m is not None:
            raise InputError({"altitude_m": _("Leave this out: it follows from the installation.")})
        is_parallel = self.pumps.arrangement == "parallel"
        if self.has_pipe_for_each_pump and is_parallel and len(self.pumps.counts) > 1:
            problem = _(
                "With a pipe for each pump the head depends on their number: give just one."
            )
            raise InputError({"pumps.max_count": problem})
        return self

    @model_validator(mode="after")
    def _can_be_ranked(self) -> Self:
        if self.rank_by == "life_cycle_cost" and not (self.energy and self.energy.tariff_per_kwh):
            raise InputError({"rank_by": _("Life-cycle cost needs running hours and a tariff.")})
        return self
