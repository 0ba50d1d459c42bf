"""A pumping station and its circuit as an EPANET input file, in m³/h and metres."""

import textwrap
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import scipy

from hydraulics.arrays import Floats
from hydraulics.circuits import Circuit, Element, Line, Resistance
from hydraulics.epanet_friction import SMOOTHEST, matched_c, matched_wall
from hydraulics.liquids import Liquid
from hydraulics.measured import MeasuredSystem
from hydraulics.pipe_sizing import bore_for_velocity
from hydraulics.pipes import DarcyWeisbach, HazenWilliams, Pipe, velocity_head
from hydraulics.units import FOOT, M3H, MM, REFERENCE_DENSITY

# EPANET joins a curve's points with straight lines.
CURVE_POINTS = 100
_EPANET_VISCOSITY = 1.1e-5 * FOOT**2
_STUB_LENGTH = 0.001
_MAP_STEP = 100
_COLUMNS = {
    "JUNCTIONS": "ID Elevation_m Demand",
    "RESERVOIRS": "ID Head_m",
    "PIPES": "ID From To Length_m Diameter_mm Roughness MinorLoss Status",
    "PUMPS": "ID From To Parameters",
    "VALVES": "ID From To Diameter_mm Type Curve MinorLoss",
    "STATUS": "ID Status",
    "CURVES": "ID Flow_m3h Value",
    "ENERGY": "",
    "TIMES": "",
    "OPTIONS": "",
    "COORDINATES": "Node X Y",
}


@dataclass(frozen=True)
class Station:
    """Identical pumps, by one's curve: `flows` in m³/s, rising, and `heads` in m.

    `efficiencies` are in percent, NaN where unknown. `in_parallel` × `in_series` pumps run, and
    `standby` more are drawn closed beside them, unless they are in series.
    """

    flows: Floats
    heads: Floats
    efficiencies: Floats
    in_parallel: int = 1
    in_series: int = 1
    standby: int = 0

    @property
    def falling_curve(self) -> Floats:
        """(m³/s, m) rows from the highest head on, strictly falling as EPANET demands."""
        top = self.flows[np.flatnonzero(self.heads == self.heads.max())[-1]]
        flows = np.linspace(top, self.flows[-1], CURVE_POINTS)
        heads = scipy.interpolate.PchipInterpolator(self.flows, self.heads)(flows).round(6)
        lowest_before = np.minimum.accumulate(np.append(np.inf, heads[:-1]))
        return np.column_stack([flows, heads])[heads < lowest_before]


@dataclass(frozen=True)
class Network:
    """A station between a suction line and a discharge circuit.

    `source_head` and `pump_level` are in m over one datum, and static heads count from the first.
    `flow` is about what will run in all, in m³/s. Each pump in parallel also has `own_suction`
    and `own_discharge` to itself, next to it.
    """

    station: Station
    suction: Line
    discharge: Circuit
    liquid: Liquid
    flow: float
    source_head: float = 0.0
    pump_level: float = 0.0
    own_suction: Line = field(default_factory=Line)
    own_discharge: Line = field(default_factory=Line)

    @property
    def uses_darcy(self) -> bool:
        """Whether any pipe follows Darcy-Weisbach: a file has one formula for all of them."""
        return any(isinstance(pipe.friction, DarcyWeisbach) for pipe in self._pipes)

    @property
    def has_foreign_formula(self) -> bool:
        """Whether any pipe follows a formula that EPANET lacks."""
        return any(not isinstance(p.friction, DarcyWeisbach | HazenWilliams) for p in self._pipes)

    @property
    def _pipes(self) -> list[Pipe]:
        lines = [self.suction, self.own_suction, self.own_discharge, self.discharge.common]
        lines += [branch.line for branch in self.discharge.branches]
        return [each for line in lines for each in line.elements if isinstance(each, Pipe)]


def write_inp(network: Network, title: Sequence[str], notes: Sequence[str]) -> str:
    """The file's text, with up to three title lines and notes as comments, both in plain ASCII."""
    lines = ["[TITLE]", *(_plain(line).lstrip('[" ')[:79] for line in title[:3]), ""]
    lines += [f"; {line}" for note in notes for line in textwrap.wrap(_plain(note), 96)]
    sections = _Sections(network).rows
    for name, columns in _COLUMNS.items():
        lines += ["", f"[{name}]", *([f";{columns}"] if columns else []), *sections[name]]
    return "\n".join([*lines, "", "[END]", ""])


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.replace(";", ",")).encode("ascii", "ignore")
    return " ".join("".join(c if c.isprintable() else " " for c in letters.decode()).split())


class _Sections:
    """The rows of each section, laid out from the source to the reservoirs."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.rows: dict[str, list[str]] = defaultdict(list)
        self.places: dict[str, tuple[int, int]] = {}
        self._place("SOURCE", 0, 0)
        self._add("RESERVOIRS", "SOURCE", network.source_head)
        inlet = self._line("SUCTION", network.suction, "SOURCE", network.flow)
        outlet = self._pumps(inlet)
        self._branches(self._line("DISCHARGE", network.discharge.common, outlet, network.flow))
        self._options()

    def _add(self, section: str, *cells: str | float) -> None:
        texts = (cell if isinstance(cell, str) else f"{cell:.10g}" for cell in cells)
        self.rows[section].append(" ".join(f"{text:<15}" for text in texts).rstrip())

    def _place(self, node: str, column: int, row: int) -> None:
        self.places[node] = column, row
        self._add("COORDINATES", node, column * _MAP_STEP, row * _MAP_STEP)

    def _junction(self, name: str, after: str, row: int = 0, columns: int = 1) -> str:
        self._add("JUNCTIONS", name, self.network.pump_level, 0)
        self._place(name, self.places[after][0] + columns, row)
        return name

    def _line(
        self, name: str, line: Line, node: str, flow: float, row: int = 0, last: str = ""
    ) -> str:
        """The node at which it ends, which may be given as `last`."""
        for number, element in enumerate(line.elements, start=1):
            is_given = last and number == len(line.elements)
            end = last if is_given else self._junction(f"{name}_{number}_END", node, row)
            self._link(f"{name}_{number}", element, (node, end), flow, "Open")
            node = end
        return node

    def _branches(self, fork: str) -> None:
        circuit = self.network.discharge
        status = "CV" if circuit.check_valves and len(circuit.branches) > 1 else "Open"
        flows = circuit.branch_flows(self.network.flow)
        for row, (branch, flow) in enumerate(zip(circuit.branches, flows, strict=True)):
            node, elements = fork, branch.line.elements or (Resistance(0),)
            for number, element in enumerate(elements, start=1):
                name = f"BRANCH_{row + 1}_{number}"
                if number < len(elements):
                    end = self._junction(f"{name}_END", node, row)
                else:
                    end = f"RESERVOIR_{row + 1}"
                    self._add("RESERVOIRS", end, self.network.source_head + branch.static_head)
                    self._place(end, self.places[node][0] + 1, row)
                self._link(name, element, (node, end), abs(flow), status if number == 1 else "Open")
                node = end

    def _link(
        self, name: str, element: Element, ends: tuple[str, str], flow: float, status: str
    ) -> None:
        if not isinstance(element, Pipe):
            self._resistance(name, element, ends, status)
            return
        length = element.length
        if isinstance(element.friction, DarcyWeisbach):
            roughness, added_k = matched_wall(element, element.friction, flow)
            wall = roughness / MM, element.k + added_k
        elif isinstance(element.friction, HazenWilliams):
            wall = element.friction.c, element.k
        elif self.network.uses_darcy:
            # A stated factor may be lower than any roughness gives, so it all goes into K.
            k = element.loss(element.count) / velocity_head(1.0, element.bore)
            length, wall = _STUB_LENGTH, (SMOOTHEST / MM, float(k))
        else:
            wall = matched_c(element, flow or self.network.flow), element.k
        figures = length, element.bore / MM, *wall
        for twin in "ABCDEFGH"[: element.count] if element.count > 1 else [""]:
            self._add("PIPES", name + twin, *ends, *figures, status)

    def _resistance(
        self, name: str, resistance: Resistance | MeasuredSystem, ends: tuple[str, str], status: str
    ) -> None:
        """kQ² is the minor loss of a stub; any other law is a valve with its loss curve."""
        bore = bore_for_velocity(self.network.flow, 1.0)
        if isinstance(resistance, Resistance) and resistance.exponent == 2:
            smooth = SMOOTHEST / MM if self.network.uses_darcy else 150
            k = resistance.k / float(velocity_head(1.0, bore))
            self._add("PIPES", name, *ends, _STUB_LENGTH, bore / MM, smooth, k, status)
            return
        self._add("VALVES", name, *ends, bore / MM, "GPV", f"{name}_LOSS", 0)
        flows = np.linspace(0, 3 * self.network.flow, CURVE_POINTS)
        losses = np.maximum.accumulate(resistance.loss(flows))
        self._curve("HEADLOSS", f"{name}_LOSS", np.column_stack([flows, losses]))

    def _pumps(self, inlet: str) -> str:
        station = self.network.station
        self._curve("PUMP", "PUMP_HEAD", station.falling_curve)
        rated = np.column_stack([station.flows, station.efficiencies])[station.efficiencies > 0]
        self._curve("EFFICIENCY", "PUMP_EFFICIENCY", rated)
        spares = station.standby if station.in_series == 1 else 0
        own = len(self.network.own_suction.elements + self.network.own_discharge.elements)
        for stage in range(station.in_series):
            outlet = self._junction(f"OUTLET_{stage + 1}", inlet, columns=1 + own)
            for index in range(station.in_parallel + spares):
                name = f"PUMP_{stage * station.in_parallel + index + 1}"
                self._pump(name, inlet, outlet, index)
                if len(rated):
                    self._add("ENERGY", "PUMP", name, "EFFIC PUMP_EFFICIENCY")
                if index >= station.in_parallel:
                    self._add("STATUS", name, "Closed")
            inlet = outlet
        return inlet

    def _pump(self, name: str, inlet: str, outlet: str, row: int) -> None:
        network, end = self.network, outlet
        share = network.flow / network.station.in_parallel
        start = self._line(f"{name}_SUCTION", network.own_suction, inlet, share, row + 1)
        if network.own_discharge.elements:
            end = self._junction(f"{name}_OUTLET", start, row + 1)
            self._line(f"{name}_DISCHARGE", network.own_discharge, end, share, row + 1, outlet)
        self._add("PUMPS", name, start, end, "HEAD PUMP_HEAD")

    def _curve(self, kind: str, name: str, points: Floats) -> None:
        if len(points):
            self._add("CURVES", f";{kind}: {name}")
        for flow, value in points.tolist():
            self._add("CURVES", name, flow / M3H, value)

    def _options(self) -> None:
        liquid = self.network.liquid
        self._add("TIMES", "DURATION", 0)
        self._add("OPTIONS", "UNITS CMH")
        self._add("OPTIONS", "HEADLOSS " + ("D-W" if self.network.uses_darcy else "H-W"))
        self._add("OPTIONS", "SPECIFIC GRAVITY", liquid.density / REFERENCE_DENSITY)
        self._add("OPTIONS", "VISCOSITY", liquid.viscosity / _EPANET_VISCOSITY)
        self._add("OPTIONS", "ACCURACY", 1e-5)
        self._add("OPTIONS", "TRIALS", 200)
