"""The one request that the wizard, the API and the command line all build."""

from typing import Any, Literal, Self

from django.utils.translation import gettext as _
from pydantic import Field, model_validator

from catalog.sets import SUBMERGED_TYPES
from selection.schema.applications import Application, Well, WetWell
from selection.schema.installation import Installation, SystemInput
from selection.schema.quantities import (
    DriveEfficiency,
    Flow,
    Head,
)
from selection.schema.requirements import MAX_PUMPS, MAX_RESULTS, Pumps, Requirements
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
    flow_m3h: Flow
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

    @property
    def motor_covers_curve(self) -> bool:
        return self.fire_pump or self.motor_basis == "whole_curve"

    @property
    def has_pipe_for_each_pump(self) -> bool:
        site, pipes = self.installation, self.system.pipes if self.system else []
        return any(pipe.per_pump for pipe in (site.suction + site.discharge if site else pipes))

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
