"""A line and its pumps, however they were stated, made ready for the solver."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from hydraulics.liquids import Liquid
from hydraulics.pipes import velocity
from hydraulics.similarity import hydraulic_power, specific_speed
from hydraulics.surge import limits
from hydraulics.surge.estimates import motor_inertia, pump_inertia
from hydraulics.surge.main import AirVessel, Main, PumpSet, Stretch
from hydraulics.surge.suter import RADIAL_PUMP, Characteristic
from hydraulics.units import BAR
from selection.schema.line_design import ClassDerating
from selection.schema.pump_trip import TripProtection
from selection.trip.walls import estimated_wave_speed, has_known_wall
from service.notices import Notice
from service.numbers import format_number
from service.schemas import InputError

BRANCHED = gettext_lazy(
    "Branched lines are not modelled: waves split and meet again at the junction, so no branch "
    "can be checked alone. Use a program for pipe networks."
)
CHECK_VALVE = "check-valve"
# A check valve in a pipe that starts within this many m of the pumps is the pumps' own.
_AT_THE_PUMPS = 30.0


@dataclass(frozen=True)
class Rotor:
    """One of `count` pumps, at its rated point, in SI. `motor` is a rating and a speed."""

    flow: float
    head: float
    speed_rpm: float
    efficiency: float
    inertia: float | None
    count: int = 1
    arrangement: Literal["parallel", "series"] = "parallel"
    stages: int = 1
    motor: tuple[float, float] | None = None
    characteristic: Characteristic = RADIAL_PUMP

    @property
    def in_parallel(self) -> int:
        return self.count if self.arrangement == "parallel" else 1

    @property
    def in_series(self) -> int:
        return self.count // self.in_parallel

    @property
    def specific_speed(self) -> float:
        return specific_speed(self.speed_rpm, self.flow, self.head / self.stages)

    def pump_set(self, density: float, flywheel: float) -> PumpSet:
        power = hydraulic_power(self.flow, self.head, density) / self.efficiency
        motor = self.motor or (power, self.speed_rpm)
        inertia = self.inertia or pump_inertia(power, self.speed_rpm) + motor_inertia(*motor)
        flow, head = self.flow * self.in_parallel, self.head * self.in_series
        return PumpSet(flow, head, self.speed_rpm, power, inertia, flywheel, self.characteristic)


@dataclass(frozen=True)
class LinePipe:
    """In SI, with None for what was not stated. `path` is its field in the request."""

    path: str
    material: str | None
    length: float
    bore: float
    count: int
    loss: float
    wave_speed: float | None
    end_level: float | None
    class_bar: float | None
    has_check_valve: bool
    derating: ClassDerating | None = None

    @property
    def is_unfit(self) -> bool:
        return bool(self.derating and self.derating.is_unfit)


@dataclass(frozen=True)
class Case:
    """In SI, with levels and heads from the source's surface and `atmosphere` in Pa.

    `flow` is the line's, and `head` what the pumps add to it together.
    """

    rotor: Rotor
    pipes: Sequence[LinePipe]
    flow: float
    head: float
    liquid: Liquid
    is_water: bool
    atmosphere: float
    protection: TripProtection
    pump_level: float = 0.0
    source_head: float = 0.0
    suction_loss: float = 0.0
    surface_level: float = math.nan
    takes_flywheel: bool = True
    in_a_well: bool = False
    remarks: Sequence[Notice] = field(default_factory=list)
    # The field to blame for the line as a whole.
    path: str = "pipes"

    @cached_property
    def main(self) -> Main:
        given, liquid = self.protection, self.liquid
        vessel = None
        if stated := given.air_vessel:
            losses = stated.outflow_loss_m, stated.inflow_loss_m
            vessel = AirVessel(stated.air_m3, stated.polytropic, *losses)
        losses_in_all = self.suction_loss + sum(pipe.loss for pipe in self.pipes)
        return Main(
            self.rotor.pump_set(liquid.density, given.flywheel_kg_m2),
            self.flow,
            tuple(map(self._stretch, self.pipes)),
            reservoir_head=self.source_head + self.head - losses_in_all,
            vessel=vessel,
            pump_level=self.pump_level,
            source_head=self.source_head,
            suction_loss=self.suction_loss,
            atmosphere=liquid.head(self.atmosphere),
            vapor=liquid.head(liquid.vapor_pressure),
            allowed_vacuum=given.allowed_vacuum_m,
            surface_level=self.surface_level,
        )

    @cached_property
    def with_half_inertia(self) -> Main | None:
        """An estimate can be out by a factor of two, and less inertia is the worse error."""
        if self.rotor.inertia:
            return None
        pumps = self.main.pumps
        return replace(self.main, pumps=replace(pumps, inertia=pumps.inertia / 2))

    def velocity_in(self, pipe: LinePipe) -> float:
        return velocity(self.flow / pipe.count, pipe.bore)

    def _stretch(self, pipe: LinePipe) -> Stretch:
        return Stretch(
            pipe.length,
            self.flow / self.velocity_in(pipe),
            pipe.wave_speed or self._estimated_wave_speed(pipe),
            pipe.loss,
            math.nan if pipe.end_level is None else pipe.end_level,
            self.liquid.head((pipe.class_bar or math.nan) * BAR),
        )

    def _estimated_wave_speed(self, pipe: LinePipe) -> float:
        if self.is_water and pipe.material and has_known_wall(pipe.material):
            return estimated_wave_speed(pipe.material, pipe.bore, self.liquid.density)
        if self.is_water:
            problem = _(
                "Give the wave speed: this pipe's wall is not known. It is about 250 to 500 m/s "
                "in plastic, and 1000 to 1350 m/s in metal."
            )
        else:
            problem = _("Give the wave speed: it is estimated for water only.")
        raise InputError({f"{pipe.path}.wave_speed_m_s": problem})

    def require_modelled(self) -> None:
        """Raise InputError, with the reason, for a line that the method does not cover."""
        main = self.main
        if (fall := main.source_head - main.reservoir_head) > limits.VACUUM_TOLERANCE:
            problem = _(
                "The pipes lose more than the pumps give, so the line ends {fall} m below its "
                "source. After a trip it would drain through air valves, which are not modelled."
            )
            raise InputError({self.path: problem.format(fall=format_number(fall, 2))})
        running = limits.Envelope(main.distances, main.steady_heads, main.steady_heads)
        if parted := limits.separation(main, running):
            problem = _(
                "The line stands {height} m above its hydraulic grade at {distance} m from the "
                "pumps, so it cannot run full. It needs air valves, which are not modelled."
            ).format(height=format_number(-parted.pressure), distance=format_number(parted.at, 0))
            raise InputError({f"{self.pipes[parted.stretch].path}.end_level_m": problem})
        for pipe, start in zip(self.pipes, main.distances, strict=False):
            if pipe.has_check_valve and start > _AT_THE_PUMPS:
                problem = _(
                    "A check valve {distance} m or more from the pumps divides the line, and may "
                    "slam. Only the one at the pumps is modelled."
                ).format(distance=format_number(start, 0))
                raise InputError({f"{pipe.path}.fittings": problem})
