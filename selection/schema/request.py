"""The one request that the wizard, the API and the command line all build."""

from typing import Annotated, Any, Literal, Self

from django.utils.translation import gettext as _
from pydantic import Field, model_validator

from catalog.sets import SUBMERGED_TYPES
from selection.schema.applications import Application, FireLimits, PumpTypes, Well, WetWell
from selection.schema.installation import Altitude, Installation, LiquidInput, SystemInput
from selection.schema.quantities import (
    AmbientTemperature,
    Derating,
    DriveEfficiency,
    Flow,
    Head,
    Level,
    MinFlowShare,
    MotorList,
)
from service.schemas import Input, InputError, Text

MAX_PUMPS = 8
MAX_RESULTS = 100


class Pumps(Input):
    """Identical pumps that share the duty. Every count in the range is tried."""

    min_count: int = Field(1, ge=1, le=MAX_PUMPS)
    max_count: int | None = Field(None, ge=1, le=MAX_PUMPS, description="Default: `min_count`.")
    arrangement: Literal["parallel", "series"] = "parallel"
    standby: int = Field(0, ge=0, le=MAX_PUMPS)
    check_one_stopped: bool = Field(True, description="Also check the group with pumps stopped.")
    min_running: int = Field(
        1, ge=1, le=MAX_PUMPS, description="The fewest that ever run together, in parallel."
    )

    @property
    def counts(self) -> range:
        return range(self.min_count, (self.max_count or self.min_count) + 1)

    @property
    def in_parallel(self) -> int:
        """With the least count."""
        return self.min_count if self.arrangement == "parallel" else 1

    def exactly(self, count: int) -> "Pumps":
        """The same group, with this many running."""
        fewest = min(self.min_running, count)
        return self.model_copy(
            update={"min_count": count, "max_count": None, "min_running": fewest}
        )

    @model_validator(mode="after")
    def _range_is_not_empty(self) -> Self:
        if not self.counts:
            raise InputError({"max_count": _("Must not be less than the least number of pumps.")})
        if self.min_running > self.counts[-1]:
            raise InputError({"min_running": _("Must not be more than the number of pumps.")})
        return self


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


class Requirements(Input):
    """What a pump must satisfy, in a search as among equivalents."""

    static_head_m: Level | None = Field(None, description="Default: 0.")
    min_static_head_m: Level | None = Field(None, description="Adds a scenario.")
    max_static_head_m: Level | None = Field(None, description="Adds a scenario.")
    npsha_m: float | None = Field(None, gt=0, le=10_000)
    liquid: LiquidInput | None = Field(None, description="Default: cold water of 1000 kg/m³.")
    well: Well | None = None
    fire_pump: bool = Field(False, description="Checks three points, and the whole curve's power.")
    fire_limits: FireLimits = FireLimits()

    frequency_hz: Literal[50, 60] = 60
    poles: Literal[2, 4, 6, 8] | None = None
    voltage_v: float | None = Field(None, ge=1, le=50_000, description="Of a factory motor.")
    phases: Literal[1, 3] | None = None
    pump_types: PumpTypes = []
    manufacturers: list[Text] = Field([], max_length=100)
    exclude_manufacturers: list[Text] = Field([], max_length=100)
    impeller_type: Literal["closed", "semi-open", "open"] | None = None
    published_diameters_only: bool = False

    pumps: Pumps = Pumps()
    control: Literal["trim", "speed"] = "trim"
    trim_law: Literal["quadratic", "linear"] | None = Field(
        None, description="Below the smallest published diameter. Default: the family's own."
    )
    reserve_rule: Text | None = Field(None, description="Code of a catalogue reserve rule.")
    motor_basis: Literal["operating_point", "whole_curve"] = "operating_point"
    motor_list: MotorList = "abnt"
    altitude_m: Altitude | None = Field(
        None, description="For the motor, where there is no `installation` to state it."
    )
    ambient_temperature_c: AmbientTemperature | None = None
    motor_derating: Derating | None = None
    npsh_margin_m: float = Field(0.6, ge=0, le=100)
    npsh_margin_ratio: float = Field(1.1, ge=1, le=10)
    min_flow_pct: MinFlowShare = 30
    test_tolerance: Literal["1B", "2B", "3B"] | None = Field(
        None, description="Acceptance grade, after ISO 9906."
    )
    limit: Annotated[int, Field(ge=1, le=MAX_RESULTS)] = 10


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
