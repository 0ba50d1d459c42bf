"""What a pump must satisfy, in a search as among equivalents. Each field is declared only here."""

from typing import Annotated, Literal, Self

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import Field, model_validator

from catalog.models import Family
from selection.schema.applications import FireLimits, PumpTypes, Well
from selection.schema.installation import Altitude, LiquidInput
from selection.schema.prompts import Prompt, prompts_of
from selection.schema.quantities import AmbientTemperature, Derating, Level, MinFlowShare, MotorList
from service.schemas import Input, InputError, Text

MAX_PUMPS = 8
MAX_RESULTS = 100
_ANY = {"": _("Any")}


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
            raise InputError(
                {"max_count": gettext("Must not be less than the least number of pumps.")}
            )
        if self.min_running > self.counts[-1]:
            raise InputError({"min_running": gettext("Must not be more than the number of pumps.")})
        return self


class Requirements(Input):
    static_head_m: Level | None = Field(None, description="Default: 0.")
    min_static_head_m: Level | None = Field(None, description="Adds a scenario.")
    max_static_head_m: Level | None = Field(None, description="Adds a scenario.")
    npsha_m: float | None = Field(None, gt=0, le=10_000)
    liquid: LiquidInput | None = Field(None, description="Default: cold water of 1000 kg/m³.")
    well: Well | None = None
    fire_pump: bool = Field(False, description="Checks three points, and the whole curve's power.")
    fire_limits: FireLimits = FireLimits()
    pumps: Pumps = Pumps()
    limit: Annotated[int, Field(ge=1, le=MAX_RESULTS)] = 10

    frequency_hz: Annotated[
        Literal[50, 60],
        Prompt(
            _("Mains frequency"),
            "mains",
            "of the mains: 50 or 60 Hz (60)",
            flag="--frequency",
            choices={60: "60 Hz", 50: "50 Hz"},
        ),
    ] = 60
    voltage_v: Annotated[
        float | None,
        Prompt(
            _("Voltage"),
            "mains",
            "of a factory motor, V",
            flag="--voltage",
            unit="V",
            hint=_("That a factory motor must take."),
            rejection="filter_voltage",
        ),
    ] = Field(None, ge=1, le=50_000, description="Of a factory motor.")
    phases: Annotated[
        Literal[1, 3] | None,
        Prompt(
            _("Phases"),
            "mains",
            "of the motor: 1 or 3",
            choices=_ANY | {1: _("single-phase"), 3: _("three-phase")},
            rejection="filter_phases",
        ),
    ] = None
    poles: Annotated[
        Literal[2, 4, 6, 8] | None,
        Prompt(
            _("Motor poles"),
            "mains",
            "of the motor: 2, 4, 6 or 8",
            choices=_ANY | {2: "2", 4: "4", 6: "6", 8: "8"},
            rejection="filter_poles",
        ),
    ] = None
    control: Annotated[
        Literal["trim", "speed"],
        Prompt(
            _("Meet the duty by"),
            "mains",
            "meet the duty by trim (default) or speed",
            choices={"trim": _("Trimming the impeller"), "speed": _("A variable-speed drive")},
        ),
    ] = "trim"

    pump_types: Annotated[
        PumpTypes,
        Prompt(
            _("Only these types of pump"),
            "pump",
            "such as borehole; may be repeated",
            flag="--pump-type",
        ),
    ] = []
    manufacturers: Annotated[
        list[Text],
        Prompt(
            _("Only these manufacturers"),
            "pump",
            "only this one; may be repeated",
            flag="--manufacturer",
            rejection="filter_manufacturer",
        ),
    ] = Field([], max_length=100)
    exclude_manufacturers: Annotated[
        list[Text],
        Prompt(
            _("Leave out these manufacturers"),
            "pump",
            "may be repeated",
            flag="--exclude-manufacturer",
            rejection="excluded_manufacturer",
        ),
    ] = Field([], max_length=100)
    impeller_type: Annotated[
        Literal["closed", "semi-open", "open"] | None,
        Prompt(
            _("Impeller type"),
            "pump",
            "closed, semi-open or open",
            choices=_ANY | dict(Family.ImpellerType.choices),
            rejection="filter_impeller_type",
        ),
    ] = None
    trim_law: Annotated[
        Literal["quadratic", "linear"] | None,
        Prompt(
            _("Trim law"),
            "pump",
            "quadratic or linear",
            choices={
                "": _("To suit the family"),
                "quadratic": _("Quadratic: Q ∝ D², H ∝ D²"),
                "linear": _("Linear: Q ∝ D, H ∝ D²"),
            },
        ),
    ] = Field(None, description="Below the smallest published diameter. Default: the family's own.")
    published_diameters_only: Annotated[
        bool,
        Prompt(_("Only the diameters that the manufacturer publishes"), "pump", "trim no impeller"),
    ] = False

    reserve_rule: Annotated[
        Text | None,
        Prompt(
            _("Motor reserve rule"),
            "motor",
            "a catalogue rule for the motor",
            choices={"": _("The catalogue's default")},
        ),
    ] = Field(None, description="Code of a catalogue reserve rule.")
    motor_basis: Annotated[
        Literal["operating_point", "whole_curve"],
        Prompt(
            _("Size the motor for"),
            "motor",
            "operating_point (default) or whole_curve",
            choices={
                "operating_point": _("The worst operating point"),
                "whole_curve": _("The whole curve"),
            },
        ),
    ] = "operating_point"
    motor_list: Annotated[
        MotorList,
        Prompt(
            _("Motor ratings"),
            "motor",
            "abnt (default) or market",
            choices={
                "abnt": _("ABNT series"),
                "market": _("As sold: with 175, 400, 450 and 500 cv"),
            },
        ),
    ] = "abnt"
    altitude_m: Annotated[
        Altitude | None,
        Prompt(
            _("Altitude of the site"),
            "motor",
            "of the motor, m",
            flag="--altitude",
            unit="m",
            hint=_("Above 1,000 m a motor gives less."),
        ),
    ] = Field(None, description="For the motor, where there is no `installation` to state it.")
    ambient_temperature_c: Annotated[
        AmbientTemperature | None,
        Prompt(
            _("Air temperature at the motor"),
            "motor",
            "around the motor, Celsius",
            flag="--ambient-temperature",
            unit="°C",
            hint=_("Above 40 °C a motor gives less."),
        ),
    ] = None
    motor_derating: Annotated[
        Derating | None,
        Prompt(
            _("Derating factor"),
            "motor",
            "share of its rating, if known (0.3-1)",
            hint=_("The motor maker's, from 0.3 to 1. Blank: typical values."),
        ),
    ] = None

    test_tolerance: Annotated[
        Literal["1B", "2B", "3B"] | None,
        Prompt(
            _("Test tolerance"),
            "margins",
            "1B, 2B or 3B, after ISO 9906",
            hint=_("Acceptance grade, after ISO 9906."),
            choices={"": _("Not applied"), "1B": "1B", "2B": "2B", "3B": "3B"},
        ),
    ] = Field(None, description="Acceptance grade, after ISO 9906.")
    npsh_margin_m: Annotated[
        float, Prompt(_("Least NPSH margin"), "margins", "over NPSHr, m (0.6)", unit="m")
    ] = Field(0.6, ge=0, le=100)
    npsh_margin_ratio: Annotated[
        float,
        Prompt(
            _("Least ratio NPSHa/NPSHr"),
            "margins",
            "the stricter margin applies (1.1)",
            hint=_("The stricter one applies."),
        ),
    ] = Field(1.1, ge=1, le=10)
    min_flow_pct: Annotated[
        MinFlowShare,
        Prompt(
            _("Least share of BEP flow"),
            "margins",
            "of BEP flow, if the maker has none (30)",
            unit="%",
            hint=_("Where the maker states no minimum flow."),
        ),
    ] = 30


PROMPTS = prompts_of(Requirements)
