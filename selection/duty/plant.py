"""An installation with its pipes laid, in each state of its levels and pipe walls."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Literal, NamedTuple

from django.utils.translation import gettext as _

from hydraulics.arrays import known
from hydraulics.circuits import Branch, Circuit, Line
from hydraulics.suction import Suction, atmospheric_pressure
from hydraulics.units import BAR
from selection.duty.liquid import Pumped
from selection.duty.piping import LaidPipe, Piping, choose_friction, line_of, wall_warnings
from selection.duty.pressures import Route, Stretch, suction_stretches, temperature_warnings
from selection.duty.scenario import Scenario
from selection.schema.installation import Installation, Tank
from service.notices import Notice, Term
from service.numbers import format_number
from service.schemas import InputError

Stage = Literal["min_level_m", "level_m", "max_level_m"]


class State(NamedTuple):
    source_level: float
    reservoir_levels: tuple[float, ...]
    aged: bool


def level(tank: Tank, stage: Stage) -> float:
    stated = getattr(tank, stage)
    return tank.level_m if stated is None else stated


@dataclass(frozen=True)
class Plant:
    given: Installation
    piping: Piping
    suction: list[LaidPipe]
    discharge: list[LaidPipe]
    branches: list[list[LaidPipe]]
    # Pumps in parallel, if not as many as the pipes were laid for.
    running: int | None = None

    @classmethod
    def of(
        cls, given: Installation, pumped: Pumped, flow: float | None, in_parallel: int = 1
    ) -> "Plant":
        own_pipes = [reservoir.pipes for reservoir in given.reservoirs]
        pipes = [pipe for line in (given.suction, given.discharge, *own_pipes) for pipe in line]
        friction = choose_friction(given.friction, pumped, pipes, "installation")
        piping = Piping(
            pumped,
            friction,
            given.fitting_method,
            flow,
            given.sizing,
            pumps_in_parallel=in_parallel,
        )
        discharge = piping.lay(given.discharge, "installation.discharge")
        branches = [
            piping.lay(line, f"installation.reservoirs.{index}.pipes")
            for index, line in enumerate(own_pipes)
        ]
        first = (discharge or branches[0])[0]
        suction = piping.lay(given.suction, "installation.suction", feeding=first)
        plant = cls(given, piping, suction, discharge, branches)
        plant._refuse_impossible_pressures()
        return plant

    @cached_property
    def atmosphere(self) -> float:
        if self.given.atmospheric_head_m:
            return self.piping.pumped.liquid.pressure(self.given.atmospheric_head_m)
        textbook = self.given.atmosphere == "textbook"
        return atmospheric_pressure(self.given.altitude_m, textbook=textbook)

    @property
    def source_pressure(self) -> float:
        """Gauge, in Pa."""
        if self.given.source.saturated:
            return self.piping.pumped.liquid.vapor_pressure - self.atmosphere
        return self.given.source.pressure_bar * BAR

    @property
    def highest_inlet_pressure(self) -> float:
        """Gauge, in Pa, with the source full and nothing flowing."""
        depth = level(self.given.source, "max_level_m") - self.given.pump_level_m
        return self.source_pressure + self.piping.pumped.liquid.pressure(depth)

    @property
    def branch_names(self) -> list[str]:
        return [reservoir.name for reservoir in self.given.reservoirs]

    @property
    def designed_aged(self) -> bool:
        return self.given.design_pipe == "aged"

    def design(self) -> Scenario:
        return self._scenario("design", self._state("level_m", "level_m", self.designed_aged))

    def scenarios(self) -> list[Scenario]:
        """The design state, then those of most and least flow and of least NPSH, each once."""
        aged = self.designed_aged or self.given.check_aged_pipe
        suffix = "_aged" if aged and self._ages else ""
        highest = self._state("min_level_m", "max_level_m", aged)
        states: dict[State, str] = {}
        for code, state in (
            ("design", self._state("level_m", "level_m", self.designed_aged)),
            ("new_pipe", self._state("level_m", "level_m", False)),
            ("aged_pipe", self._state("level_m", "level_m", aged)),
            ("lowest_head", self._state("max_level_m", "min_level_m", False)),
            (f"highest_head{suffix}", highest),
            ("lowest_levels", self._state("min_level_m", "min_level_m", False)),
            (f"lowest_levels{suffix}", self._state("min_level_m", "min_level_m", aged)),
        ):
            states.setdefault(state, code)
        found = {state: self._scenario(code, state) for state, code in states.items()}
        scenarios = list(found.values())
        if self.given.check_each_branch:
            design, names = scenarios[0], self.branch_names
            scenarios += design.each_branch_alone("branch_alone", names)
            if found[highest] is not design:
                scenarios += found[highest].each_branch_alone(f"branch_highest{suffix}", names)
        return scenarios

    def temperature_warnings(self) -> list[Notice]:
        return temperature_warnings(self.suction, self.discharge, self.branches, self.branch_names)

    def wall_warnings(self) -> list[Notice]:
        return wall_warnings(chain(self.suction, self.discharge, *self.branches))

    def stretches(self, design: Scenario, flow: float) -> list[Stretch]:
        given = self.given
        pressure_head = self.piping.pumped.liquid.head(self.source_pressure)
        full = level(given.source, "max_level_m") + pressure_head
        route = Route(
            self.discharge,
            self.branches,
            self.branch_names,
            [level(reservoir, "min_level_m") for reservoir in given.reservoirs],
            given.pump_level_m,
            full,
            self.designed_aged,
        )
        inlet = given.source.level_m + pressure_head - (design.suction_loss(flow) or 0)
        return [
            *suction_stretches(self.suction, given.pump_level_m, full),
            *route.stretches(design.circuit, flow, inlet + float(design.head(flow))),
        ]

    @cached_property
    def _ages(self) -> bool:
        lines = (self.suction, self.discharge, *self.branches)
        return any(pipe.aged != pipe.new for line in lines for pipe in line)

    @cached_property
    def _lines(self) -> dict[bool, list[Line]]:
        """Suction, common line and branches by age, shared so that each is tabulated once."""
        lines = (self.suction, self.suction + self.discharge, *self.branches)
        return {
            aged: [line_of(line, aged, self.piping.flow, self.running) for line in lines]
            for aged in (False, True)
        }

    def _state(self, source: Stage, reservoirs: Stage, aged: bool) -> State:
        levels = tuple(level(reservoir, reservoirs) for reservoir in self.given.reservoirs)
        return State(level(self.given.source, source), levels, aged and self._ages)

    def _scenario(self, code: str, state: State) -> Scenario:
        liquid = self.piping.pumped.liquid
        suction, common, *own_lines = self._lines[state.aged]
        source_head = state.source_level + liquid.head(self.source_pressure)
        branches = tuple(
            Branch(surface + liquid.head(tank.pressure_bar * BAR) - source_head, line)
            for tank, surface, line in zip(
                self.given.reservoirs, state.reservoir_levels, own_lines, strict=True
            )
        )
        lift = self.given.pump_level_m - state.source_level
        return Scenario(
            Term(code=code),
            Circuit(common, branches, self.given.check_valves),
            Suction(liquid, self.atmosphere + self.source_pressure, lift, suction),
        )

    def _refuse_impossible_pressures(self) -> None:
        vapor = known(self.piping.pumped.liquid.vapor_pressure)
        if self.given.source.saturated and vapor is None:
            raise InputError({"liquid.vapor_pressure_kpa": _("Required for a saturated tank.")})
        tanks = {f"reservoirs.{index}": tank for index, tank in enumerate(self.given.reservoirs)}
        for path, tank in {"source": self.given.source, **tanks}.items():
            if self.atmosphere + tank.pressure_bar * BAR < 0:
                problem = _("This is below a perfect vacuum at this altitude.")
                raise InputError({f"installation.{path}.pressure_bar": problem})
        if vapor and not self.given.source.saturated:
            least = (vapor - self.atmosphere) / BAR
            if self.given.source.pressure_bar < least:
                problem = _(
                    "The liquid boils in the source: it needs a gauge pressure above {pressure} "
                    "bar, a saturated tank, or a lower temperature."
                ).format(pressure=format_number(least, 3))
                raise InputError({"installation.source.pressure_bar": problem})
