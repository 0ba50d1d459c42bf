"""The pressure in each pipe, for checking against its class. Heads and levels are in m."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hydraulics.circuits import Circuit
from hydraulics.liquids import Liquid
from hydraulics.units import BAR
from selection.duty.derating import derating_warnings
from selection.duty.piping import LaidPipe
from selection.schema.line_design import ClassDerating
from service.notices import Notice, Term, notice


@dataclass(frozen=True)
class Stretch:
    """`running` is its highest pressure head at the duty; `at_rest` that which the full source
    alone gives at its lowest point. With the outlet shut, the pumps' head adds to the second."""

    name: Term
    class_bar: float | None
    lowest_level: float
    running: float
    at_rest: float
    after_pump: bool = True
    derating: ClassDerating | None = None


@dataclass(frozen=True)
class Route:
    """Where the discharge runs, over one datum. `outlets` are the levels at which branches end."""

    common: Sequence[LaidPipe]
    branches: Sequence[Sequence[LaidPipe]]
    branch_names: Sequence[str]
    outlets: Sequence[float]
    pump_level: float = 0.0
    full_source_head: float = 0.0
    aged: bool = False

    def stretches(self, circuit: Circuit, flow: float, outlet_head: float) -> list[Stretch]:
        """`outlet_head` is the energy line where the pumps deliver `flow` into the circuit."""
        names = _names("discharge_pipe", self.common)
        # With no pipes of its own, a reservoir is where the common line ends.
        last = None if any(self.branches) else min(self.outlets)
        found, level, head = self._walk(
            self.common, names, flow, self.pump_level, outlet_head, last
        )
        shares = circuit.branch_flows(flow) if any(self.branches) else []
        for index, (line, share) in enumerate(zip(self.branches, shares, strict=False)):
            names = _names("branch_pipe", line, branch=self.branch_names[index] or index + 1)
            found += self._walk(line, names, share, level, head, self.outlets[index])[0]
        return found

    def _walk(
        self,
        line: Sequence[LaidPipe],
        names: Sequence[Term],
        flow: float,
        level: float,
        head: float,
        outlet: float | None,
    ) -> tuple[list[Stretch], float, float]:
        """A pipe with no end level is taken not to rise, so that its pressure is not understated.

        Also gives the level and the energy line at the far end.
        """
        found = []
        for number, (pipe, name) in enumerate(zip(line, names, strict=True), 1):
            end = pipe.given.end_level_m
            if end is None:
                end = min(level, outlet) if outlet is not None and number == len(line) else level
            loss = float(pipe.when(self.aged).loss(abs(flow)))
            end_head, lowest = head - loss if flow >= 0 else head + loss, min(level, end)
            running = max(head - level, end_head - end)
            at_rest = self.full_source_head - lowest
            found.append(
                Stretch(
                    name, pipe.pressure_class_bar, lowest, running, at_rest, derating=pipe.derating
                )
            )
            level, head = end, end_head
        return found, level, head


def suction_stretches(
    line: Sequence[LaidPipe], pump_level: float, full_source_head: float
) -> Iterator[Stretch]:
    """Their pressure is highest at rest. A pipe with no end level ends at the pump's."""
    start = full_source_head
    for pipe, name in zip(line, _names("suction_pipe", line), strict=True):
        end = pump_level if pipe.given.end_level_m is None else pipe.given.end_level_m
        lowest, start = min(start, end), end
        depth = full_source_head - lowest
        yield Stretch(
            name,
            pipe.pressure_class_bar,
            lowest,
            depth,
            depth,
            after_pump=False,
            derating=pipe.derating,
        )


def _names(code: str, line: Sequence[LaidPipe], **params: str | int) -> list[Term]:
    return [Term(code=code, params={"number": n + 1, **params}) for n in range(len(line))]


def temperature_warnings(
    suction: Sequence[LaidPipe],
    discharge: Sequence[LaidPipe],
    branches: Sequence[Sequence[LaidPipe]] = (),
    branch_names: Sequence[str] = (),
) -> list[Notice]:
    names = _names("suction_pipe", suction) + _names("discharge_pipe", discharge)
    pipes = [*suction, *discharge]
    for index, (line, name) in enumerate(zip(branches, branch_names, strict=True)):
        names += _names("branch_pipe", line, branch=name or index + 1)
        pipes += line
    if any(pipe.is_taken_as_cold for pipe in pipes):
        return [notice("pipe_class_for_cold_liquid")]
    return derating_warnings(zip(names, (pipe.derating for pipe in pipes), strict=True))


def pressure_warnings(stretches: Sequence[Stretch], liquid: Liquid) -> list[Notice]:
    """The pipe furthest over its class at the duty itself, whichever pump is chosen."""
    overloads = [
        (bar / each.class_bar, bar, each)
        for each in stretches
        if each.class_bar and (bar := liquid.pressure(each.running) / BAR) > each.class_bar
    ]
    if not overloads:
        return []
    _, bar, worst = max(overloads, key=lambda found: found[0])
    figures = {"pipe": worst.name, "pressure_bar": round(bar, 5), "class_bar": worst.class_bar}
    return [notice("pipe_pressure_exceeded", **figures)]
