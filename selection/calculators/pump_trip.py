"""A power failure on a line that the user describes, with a pump known only by its duty."""

from typing import Any, Literal, Self

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import Field, model_validator

from hydraulics.suction import atmospheric_pressure
from hydraulics.units import M3H, PERCENT
from selection.calculators.base import Calculator
from selection.calculators.inputs import Arrangement, Efficiency
from selection.duty.liquid import Pumped, resolve_liquid
from selection.duty.piping import LaidPipe, Piping, choose_friction
from selection.schema.installation import Altitude, LiquidInput, PipeInput
from selection.schema.pump_trip import Inertia, PumpTrip, TripProtection, WaveSpeed
from selection.schema.quantities import Flow, Head, Level
from selection.schema.request import MAX_PUMPS
from selection.trip import check_trip
from selection.trip.case import BRANCHED, CHECK_VALVE, Case, LinePipe, Rotor
from service.notices import notice
from service.schemas import Input, InputError

MAX_TRIP_PIPES = 50
_AIR_VALVES = _(
    "Air valves are not modelled: the air that they let in and out changes the surge. "
    "Use a program that follows it."
)
_NOT_MODELLED = {
    "branches": BRANCHED,
    "reservoirs": BRANCHED,
    "air_valve": _AIR_VALVES,
    "air_valves": _AIR_VALVES,
}


class _Declining(Input):
    @model_validator(mode="before")
    @classmethod
    def _say_what_is_not_modelled(cls, data: Any) -> Any:
        """These fields do not exist, and someone who sends one should hear why."""
        for name, reason in _NOT_MODELLED.items():
            if isinstance(data, dict) and name in data:
                raise InputError({name: str(reason)})
        return data


class TrippedPump(Input):
    """One of `count` identical pumps. Where it runs is taken as its best efficiency point."""

    flow_m3h: Flow
    head_m: Head
    speed_rpm: float = Field(ge=1, le=100_000)
    efficiency_pct: Efficiency
    inertia_kg_m2: Inertia | None = Field(None, description="With its motor. Default: an estimate.")
    count: int = Field(1, ge=1, le=MAX_PUMPS)
    arrangement: Arrangement = "parallel"
    stages: int = Field(1, ge=1, le=1000, description="For its specific speed.")


class SurgePipe(PipeInput, _Declining):
    """A straight stretch: start a new one at each high or low point of the profile."""

    wave_speed_m_s: WaveSpeed | None = Field(None, description="Default: from its material.")
    friction_factor: float | None = Field(
        None, ge=0, le=10, description="Darcy's. Default: from its roughness, C or material."
    )

    @model_validator(mode="after")
    def _has_a_friction(self) -> Self:
        has_wall = self.hazen_williams_c or self.roughness_mm is not None
        if self.friction_factor is None and not has_wall and not self.material:
            raise InputError({"friction_factor": gettext("Give this coefficient or a material.")})
        return self


class PumpTripInput(TripProtection, _Declining):
    """Heads and levels are from the source's surface. The reservoir is at the pumps' head less
    the pipes' loss."""

    pump: TrippedPump
    pipes: list[SurgePipe] = Field(min_length=1, max_length=MAX_TRIP_PIPES)
    pump_level_m: Level = 0
    altitude_m: Altitude = 0
    liquid: LiquidInput | None = Field(None, description="Default: cold water.")
    design_pipe: Literal["new", "aged"] = Field("new", description="Which friction holds.")


def trip_pumps(given: PumpTripInput) -> PumpTrip:
    pump, pumped = given.pump, resolve_liquid(given.liquid)
    rotor = Rotor(
        pump.flow_m3h * M3H,
        pump.head_m,
        pump.speed_rpm,
        pump.efficiency_pct * PERCENT,
        pump.inertia_kg_m2,
        pump.count,
        pump.arrangement,
        pump.stages,
    )
    flow = rotor.flow * rotor.in_parallel
    pipes = _laid(given, pumped, rotor.in_parallel)
    laid = enumerate(zip(given.pipes, pipes, strict=True))
    remarks = [notice("reference_pump_used")]
    if any(pipe.is_taken_as_cold for pipe in pipes):
        remarks.append(notice("pipe_class_for_cold_liquid"))
    aged = given.design_pipe == "aged"
    case = Case(
        rotor,
        [_line_pipe(f"pipes.{index}", stated, pipe, flow, aged) for index, (stated, pipe) in laid],
        flow,
        rotor.head * rotor.in_series,
        pumped.liquid,
        pumped.properties.is_water,
        atmospheric_pressure(given.altitude_m),
        given,
        pump_level=given.pump_level_m,
        remarks=remarks,
    )
    return check_trip(case)


def _laid(given: PumpTripInput, pumped: Pumped, in_parallel: int) -> list[LaidPipe]:
    """Bores, fittings and classes as in any line."""
    friction = choose_friction(None, pumped, given.pipes, "pipes")
    piping = Piping(pumped, friction, "equivalent_length", pumps_in_parallel=in_parallel)
    return piping.lay(given.pipes, "pipes")


def _line_pipe(path: str, stated: SurgePipe, laid: LaidPipe, flow: float, aged: bool) -> LinePipe:
    pipe = laid.when(aged)
    return LinePipe(
        path,
        stated.material,
        stated.length_m,
        pipe.bore,
        pipe.count,
        float(pipe.loss(flow)),
        stated.wave_speed_m_s,
        stated.end_level_m,
        laid.pressure_class_bar,
        any(fitting.code == CHECK_VALVE for fitting in stated.fittings),
        laid.derating,
    )


PUMP_TRIP = Calculator(
    _("Pump trip"),
    _("Water hammer after a power failure, and the air vessel or flywheel that tames it."),
    PumpTripInput,
    PumpTrip,
    trip_pumps,
    {
        "pump": {
            "flow_m3h": 108,
            "head_m": 45,
            "speed_rpm": 1750,
            "efficiency_pct": 72,
            "inertia_kg_m2": 0.25,
        },
        "pipes": [
            {"length_m": 1200, "material": "pvc-defofo", "nominal_mm": 200, "end_level_m": 14},
            {"length_m": 800, "material": "pvc-defofo", "nominal_mm": 200, "end_level_m": 33},
        ],
    },
)
