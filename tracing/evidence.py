"""What a whole reading of one chart costs: its lines' places, its labels, and the physics."""

import math
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations
from statistics import median

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.units import GRAVITY, KW, M3H, PERCENT, REFERENCE_DENSITY
from tracing import parameters as p
from tracing.candidates.chart import Candidates
from tracing.candidates.labels import Name
from tracing.candidates.lines import cross, heights_at, touch, width_of
from tracing.candidates.plots import Offer, Plot
from tracing.candidates.pointing import same_pen
from tracing.extract.marks import Stroke
from tracing.naming import Naming, label_cost, name_heads, stacked_costs
from tracing.solve import Choices, assign
from tracing.stages import stage_head_share

# A line's head curve, by their places from the top.
Owners = dict[int, int]


@dataclass
class Reading:
    """One way to read a chart."""

    choices: Choices
    # From the top down.
    lines: dict[Plot, list[Stroke]]
    naming: Naming
    cost: float = 0.0
    # For each plot but the head's: what each line costs as each pump's, and whose it is.
    costs: dict[Plot, Floats] = field(default_factory=dict)
    owners: dict[Plot, Owners] = field(default_factory=dict)

    @property
    def heads(self) -> list[Stroke]:
        return self.naming.heads


def power_ratio(power: Floats, head: Floats, efficiency: Floats | None) -> float | None:
    """The drawn power over ρgQH/η, over the middle of the flows that all three cover.

    With no efficiency, it is the least of P/ρgQH: one over the best efficiency.
    """
    tables = [power, head] if efficiency is None else [power, head, efficiency]
    low, high = max(t[0, 0] for t in tables), min(t[-1, 0] for t in tables)
    if high <= low:
        return None
    flows = low + (high - low) * np.linspace(0.35, 0.85, 7)
    water = REFERENCE_DENSITY * GRAVITY * flows * M3H * np.interp(flows, *head.T) / KW
    ratios = np.maximum(np.interp(flows, *power.T), 1e-9) / np.maximum(water, 1e-9)
    if efficiency is None:
        return float(ratios.min())
    return median((ratios * np.maximum(np.interp(flows, *efficiency.T), 1) * PERCENT).tolist())


class Evidence:
    def __init__(self, candidates: Candidates) -> None:
        self.found = candidates
        self.main, *self.others = candidates.plots
        # The search asks for the same parts many times over.
        self._naming = cache(lambda heads: name_heads(list(heads), candidates))
        self._rows = cache(self._read_rows)
        self._ratio = cache(self._power_ratio)
        self._cross, self._same_pen = cache(cross), cache(same_pen)
        self._touch = cache(touch)
        self._label = cache(self._label_cost)

    def cost(self, choices: Choices) -> float:
        return self.read(choices).cost

    def read(self, choices: Choices) -> Reading:
        homes = self.found.homes
        lines = {
            plot: from_the_top([line for line in homes if choices[line] is plot])
            for plot in self.found.plots
        }
        reading = Reading(choices, lines, self._naming(tuple(lines[self.main])))
        reading.cost = reading.naming.cost + self._of_heads(reading)
        reading.cost += sum(homes[line][plot] for plot in lines for line in lines[plot])
        reading.cost += sum(each.cost for each in choices.values() if isinstance(each, Offer))
        reading.cost += p.EMPTY_PLOT * sum(not found for found in lines.values())
        reading.cost += self._of_pens(reading)
        reading.cost += p.OTHER_FLOWS * sum(self.has_other_flows(n, choices) for n in self.others)
        # Power can tell whose an efficiency is, and an efficiency whose a power is.
        plots = sorted((plot for plot in self.others if lines[plot]), key=_is_efficiency)
        for plot in [*plots, *(plot for plot in plots if plot.quantity == "power")]:
            reading.costs[plot] = self._owning_costs(plot, reading)
            reading.owners[plot] = assign(reading.costs[plot], self.alone(plot, reading))
        for plot in plots:
            owners, costs = reading.owners[plot], reading.costs[plot]
            reading.cost += sum(costs[row, column] for row, column in owners.items())
            reading.cost += self.alone(plot, reading) * (len(costs) - len(owners))
        return reading

    def is_labelled(self, plot: Plot, row: int, reading: Reading) -> bool:
        """Whether a line's pump is named by it."""
        head = reading.owners[plot][row]
        name = reading.naming.names.get(head)
        return (
            bool(name)
            and self._label(reading.lines[plot][row], reading.heads[head], name, plot) < 0
        )

    def has_other_flows(self, plot: Plot, choices: Choices) -> bool:
        ours, theirs = (choices[n.across].axis.value(n.box[2]) for n in (plot, self.main))
        return not theirs / 2 < ours < 2 * theirs

    def alone(self, plot: Plot, reading: Reading) -> float:
        """What a line costs with no pump of its own. A plot's only line is often for them all."""
        if len(reading.heads) == 1:
            return p.NO_OWNER + p.ODD * (plot.quantity == "npshr")
        return -p.NO_OWNER if len(reading.lines[plot]) == 1 else p.NO_OWNER

    def rows(self, line: Stroke, plot: Plot, reading: Reading) -> Floats:
        return self._rows(line, reading.choices[plot.across], reading.choices[plot.up])

    def _read_rows(self, line: Stroke, across: Offer, up: Offer) -> Floats:
        x = np.linspace(line.box[0], line.box[2], 30)
        return np.column_stack([across.axis.value(x), up.axis.value(heights_at(line, x))])

    def _of_heads(self, reading: Reading) -> float:
        """Head curves are drawn with one pen, seldom cross, and suit their impellers' speed."""
        heads, names = reading.heads, reading.naming.names
        cost = p.HEADS_CROSS * sum(self._cross(*pair) for pair in combinations(heads, 2))
        if len(heads) > 1:
            model = max(heads, key=width_of)
            is_plain = all(self._same_pen(heads[row], model) for row in names)
            for row, line in enumerate(heads):
                is_thin = not line.traced and line.width < 0.75 * model.width
                is_other = is_thin or (is_plain and not self._same_pen(line, model))
                is_short = width_of(line) < 0.4 * width_of(model)
                is_late = line.box[0] > model.box[0] + 0.15 * width_of(model)
                if row not in names:
                    cost += p.OTHER_PEN * is_other + p.ODD * (is_short + is_late)
                    cost += p.UNLIKELY * any(
                        self._touch(line, heads[n]) and not self._cross(line, heads[n])
                        for n in names
                    )
        if names and self.found.speed_rpm and len(self.main.up.offers) > 1:
            row, name = min(names.items())
            top = self.rows(heads[row], self.main, reading)[0, 1]
            if share := stage_head_share(top, name.label.diameter_mm, self.found.speed_rpm):
                cost += p.ODD * (not p.STAGE_HEAD[0] < share < p.STAGE_HEAD[1])
        return cost

    def _of_pens(self, reading: Reading) -> float:
        """Where two quantities share a frame, each has its own pen, if there are several."""
        cost = 0.0
        for one, other in combinations(self.found.plots, 2):
            rivals = [
                line
                for line in (*reading.lines[one], *reading.lines[other])
                if {one, other} <= self.found.homes[line].keys()
            ]
            for line in rivals:
                own = reading.lines[reading.choices[line]]
                theirs = reading.lines[other if reading.choices[line] is one else one]
                mates = [self._same_pen(line, each) for each in own if each is not line]
                if mates and not any(mates) and any(self._same_pen(line, t) for t in theirs):
                    cost += p.OTHER_PEN
        return cost

    def _owning_costs(self, plot: Plot, reading: Reading) -> Floats:
        lines, heads, names = reading.lines[plot], reading.heads, reading.naming.names
        costs = np.zeros((len(lines), len(heads)))
        for column, name in names.items():
            costs[:, column] = [self._label(line, heads[column], name, plot) for line in lines]
        if not heads or len(lines) == 1 < len(heads):
            return costs
        costs += p.FEWER_LINES * (2 * len(lines) <= len(heads))
        if len(heads) > 1:
            mentions = [
                self.found.mentions(names[i], plot) if i in names else [] for i in range(len(heads))
            ]
            costs += stacked_costs(lines, [[text for text, _ in each] for each in mentions])
            # Makers who label their curves take less care to end them together.
            costs += self._of_ends(plot, reading) / (2 if any(mentions) else 1)
            costs += self._of_ranks(plot, reading)
            pens = np.array([[self._same_pen(line, head) for head in heads] for line in lines])
            costs += p.SAME_PEN * pens * (pens.sum(1, keepdims=True) == 1) * (pens.sum(0) == 1)
        if plot.quantity != "npshr":
            costs += [
                [self._of_power(plot, r, c, reading) for c in range(len(heads))] for r in lines
            ]
        return costs

    def _label_cost(self, line: Stroke, head: Stroke, name: Name, plot: Plot) -> float:
        found, costs = self.found, [0.0]
        for text, more in found.mentions(name, plot):
            distance = found.pointing[plot].distance(text, line)
            # One text labels one line.
            is_heads = all(
                found.pointing[self.main].distance(other, head) >= p.LABEL_REACH
                for other in name.texts
                if other is not text and other in found.texts_by[self.main]
            ) and (
                text in found.texts_by[self.main]
                and found.pointing[self.main].distance(text, head) < p.LABEL_REACH
            )
            if distance < found.nearest(text, plot) + 1 and not is_heads:
                costs.append(label_cost(distance) + more)
        return min(costs)

    def _of_ends(self, plot: Plot, reading: Reading) -> Floats:
        ours, theirs = (
            np.array([self.rows(line, each, reading)[[0, -1], 0] for line in reading.lines[each]])
            for each in (plot, self.main)
        )
        apart = np.abs(ours[:, None] - theirs) / max(theirs.max(), 1e-9)
        same = np.exp(-0.5 * (apart / p.SAME_FLOW) ** 2)
        # An end that several pumps share says less of each.
        same /= np.maximum(same.sum(1, keepdims=True), 1)
        return same @ (p.SAME_START, p.SAME_END) + np.minimum(10 * apart[..., 1], p.ODD)

    def _of_ranks(self, plot: Plot, reading: Reading) -> Floats | float:
        """More head takes more power; and a larger impeller keeps its efficiency to more flow."""
        lines = reading.lines[plot]
        is_scaled = reading.naming.kind in ("diameter", "speed")
        if len(lines) != len(reading.heads) or plot.quantity == "npshr":
            return 0
        if plot.quantity == "efficiency" and not is_scaled:
            return 0
        end = np.array([min(line.box[2] for line in lines)])
        ranks = np.argsort(np.argsort([heights_at(line, end)[0] for line in lines]))
        return p.OTHER_RANK * (ranks[:, None] != np.arange(len(lines)))

    def _of_power(self, plot: Plot, line: Stroke, head: int, reading: Reading) -> float:
        """How well P = ρgQH/η holds, with this line as that pump's power or efficiency."""
        own = {plot.quantity: (line, plot)}
        for other, owners in reading.owners.items():
            drawn = reading.lines[other]
            rows = [row for row in owners if owners[row] == head]
            if rows or (len(drawn) == 1 and not owners and _is_efficiency(other)):
                own.setdefault(other.quantity, (drawn[rows[0] if rows else 0], other))
        if "power" not in own:
            return 0
        parts = [own["power"], (reading.heads[head], self.main), own.get("efficiency")]
        choices = reading.choices
        ratio = self._ratio(*(e and (e[0], choices[e[1].across], choices[e[1].up]) for e in parts))
        if ratio is None:
            return 0
        if "efficiency" not in own:
            if not p.PLAUSIBLE_EFFICIENCY[0] < 1 / ratio < p.PLAUSIBLE_EFFICIENCY[1]:
                return p.POWER_MISFITS
            if head or not self.found.best_efficiency:
                return 0
            ratio *= self.found.best_efficiency * PERCENT
        is_gross = own["power"][1].includes_motor or own["power"][0] in self.found.with_motor
        if (is_gross or self.found.says_motor_included) and 1 < ratio < p.MOTOR_LOSSES[1]:
            return p.POWER_FITS / 2
        misfit = 0.5 * (math.log(ratio) / p.POWER_SPREAD) ** 2
        return min(p.POWER_FITS + misfit, p.POWER_MISFITS)

    def _power_ratio(self, *lines: tuple[Stroke, Offer, Offer] | None) -> float | None:
        power, head, efficiency = (each and self._rows(*each) for each in lines)
        assert power is not None
        assert head is not None
        return power_ratio(power, head, efficiency)


def _is_efficiency(plot: Plot) -> bool:
    return plot.quantity == "efficiency"


def from_the_top(lines: list[Stroke]) -> list[Stroke]:
    """At the first flow that most of them have."""
    if not lines:
        return []
    reach = min(line.box[2] for line in lines)
    across = np.array([max(line.box[0] for line in lines if line.box[0] <= reach)])
    return sorted(lines, key=lambda line: heights_at(line, across)[0])
