"""What a borehole, a sewage station and a fire pump add to a request, and to its answer."""

from typing import Annotated, Any, Literal, Self, get_args

from django.utils.translation import gettext as _
from pydantic import Field, model_validator

from catalog.records import PumpType
from catalog.sets import SUBMERGED_TYPES
from selection.schema.installation import Installation
from selection.schema.quantities import Flow
from service.notices import Notice
from service.schemas import Input, InputError, Output

Application = Literal["borehole", "sewage", "fire", "irrigation", "building"]
Depth = Annotated[float, Field(ge=0, le=5000, description="Below the wellhead.")]
PumpTypes = Annotated[
    list[PumpType | Literal[""]],
    Field(max_length=20, description='Empty means any. `""` is a family of no recorded type.'),
]
DRY_TYPES = [*(kind for kind in get_args(PumpType) if kind not in SUBMERGED_TYPES), ""]


def types_that_replace(kind: str | None) -> list[str]:
    """A pump that works under water and one that does not never take each other's place."""
    return [kind] if kind in SUBMERGED_TYPES else DRY_TYPES


class Well(Input):
    """A borehole. With an installation, the wellhead is level 0 and the first pipe is the riser."""

    casing_mm: float = Field(ge=25, le=5000, description="Inner diameter.")
    static_level_m: Depth | None = None
    dynamic_level_m: Depth | None = None
    setting_depth_m: Depth | None = None
    min_clearance_mm: float = Field(6, ge=0, le=500, description="Casing less pump, to warn.")
    min_cooling_velocity_m_s: float = Field(0.15, ge=0, le=5, description="Past the motor.")

    @model_validator(mode="after")
    def _depths_are_in_order(self) -> Self:
        static, dynamic, setting = self.static_level_m, self.dynamic_level_m, self.setting_depth_m
        if dynamic is None:
            if static is not None or setting is not None:
                raise InputError({"dynamic_level_m": _("This field is required.")})
        elif static is not None and static > dynamic:
            raise InputError({"static_level_m": _("Must not be deeper than the dynamic level.")})
        elif setting is not None and setting <= dynamic:
            raise InputError({"setting_depth_m": _("The pump must hang below the dynamic level.")})
        return self

    @property
    def drawdown(self) -> float:
        known = self.dynamic_level_m is not None and self.static_level_m is not None
        return (self.dynamic_level_m or 0) - (self.static_level_m or 0) if known else 0

    def laid_into(self, installation: dict[str, Any]) -> dict[str, Any]:
        """The installation, with what it leaves out of its source, pump and riser."""
        if self.dynamic_level_m is None:
            return installation
        if self.setting_depth_m is None:
            raise InputError({"well.setting_depth_m": _("This field is required.")})
        source = {"level_m": -self.dynamic_level_m}
        if self.static_level_m is not None:
            source["max_level_m"] = -self.static_level_m
        filled = {"source": source, "pump_level_m": -self.setting_depth_m} | installation
        pipes = filled.get("discharge")
        if isinstance(pipes, list) and pipes and isinstance(pipes[0], dict):
            riser = {"length_m": self.setting_depth_m} | pipes[0]
            if isinstance(length := riser["length_m"], int | float):
                riser.setdefault("end_level_m", min(length - self.setting_depth_m, 0))
            filled["discharge"] = [riser, *pipes[1:]]
        return filled

    def check(self, site: Installation) -> None:
        """Raise InputError for an installation that no pump in this well could have."""
        if site.suction:
            raise InputError({"installation.suction": _("A pump in a well has no suction pipe.")})
        if self.dynamic_level_m is not None and self.setting_depth_m is not None:
            levels = site.source.level_m, round(site.source.highest_level_m, 6)
            agrees = {
                "source": levels
                == (-self.dynamic_level_m, round(self.drawdown - self.dynamic_level_m, 6)),
                "pump_level_m": site.pump_level_m == -self.setting_depth_m,
            }
            for name in (name for name, holds in agrees.items() if not holds):
                problem = _("Leave this out: it follows from the well.")
                raise InputError({f"installation.{name}": problem})
            for reservoir in site.reservoirs:
                length = sum(pipe.length_m for pipe in site.discharge + reservoir.pipes)
                if length < self.setting_depth_m:
                    problem = _("The pipes are shorter than the pump is deep: add the riser.")
                    raise InputError({"installation.discharge": problem})
        if site.pump_level_m >= site.source.lowest_level_m:
            problem = _("The pump must hang below the dynamic level.")
            raise InputError({"installation.pump_level_m": problem})


class WellFit(Output):
    """Null where the pump's width is not recorded."""

    clearance_mm: float | None = Field(description="The casing less the pump's widest section.")
    cooling_flow_m3h: float = Field(description="The least at which one pump runs.")
    cooling_velocity_m_s: float | None = Field(description="Past a motor as wide as the pump.")
    submergence_m: float | None = Field(description="Below the dynamic level.")


class WetWell(Input):
    starts_per_hour: float = Field(ge=0.1, le=120, description="The most that the motor allows.")
    inflow_m3h: Flow | None = Field(None, description="The average, for the detention time.")
    plan_area_m2: float | None = Field(None, ge=0.01, le=100_000)
    inlet_diameter_mm: float | None = Field(
        None, ge=10, le=10_000, description="Of the suction's bell mouth, for the submergence."
    )
    max_detention_min: float = Field(30, ge=1, le=10_000)


class WetWellSizing(Output):
    pump_flow_m3h: float
    shortest_cycle_min: float
    useful_volume_m3: float = Field(description="Between the start and stop levels.")
    useful_depth_m: float | None
    inlet_diameter_mm: float | None
    inlet_velocity_m_s: float | None
    submergence_m: float | None = Field(description="The least, over the inlet.")
    dead_volume_m3: float | None = Field(description="Plan area × submergence.")
    cycle_min: float | None = Field(description="At the inflow given.")
    detention_min: float | None = Field(description="Useful and dead volume over the inflow.")
    warnings: list[Notice]


class FireLimits(Input):
    """After NFPA 20, as shares of the duty."""

    overload_flow_pct: float = Field(150, ge=100, le=300)
    min_overload_head_pct: float = Field(65, ge=1, le=100)
    max_shut_off_head_pct: float = Field(140, ge=100, le=300)


class FireCheck(Output):
    """One pump's three points. The rated point is its share of the duty."""

    passes: bool
    rated_flow_m3h: float
    rated_head_m: float
    shut_off_head_m: float | None = Field(description="The highest of a curve that starts at zero.")
    max_shut_off_head_m: float
    overload_flow_m3h: float
    overload_head_m: float | None
    min_overload_head_m: float
    overload_npshr_m: float | None
    overload_npsh_required_m: float | None
    overload_npsha_m: float | None = Field(description="In the scenario that has least.")
