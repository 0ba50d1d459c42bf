"""Which name each head curve has: by where the labels stand, and by the order of the heads."""

import math
from copy import copy
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from hydraulics.arrays import Floats
from tracing import parameters as p
from tracing.candidates.chart import Candidates
from tracing.candidates.labels import EXPONENTS, Name
from tracing.candidates.lines import heights_at
from tracing.extract.marks import Stroke, Text
from tracing.solve import BARRED, align, assign

# The order of more curves than this is checked, but not searched.
_MOST_ALIGNED = 30
_TELLING_APART = ("setting", "count", "letter", "motor")


def label_cost(distance: float) -> float:
    """Nothing for a text out of reach, and less the nearer it stands."""

    def cost(heights: float) -> float:
        return p.PER_HEIGHT * heights + p.PER_HEIGHT_SQUARED * heights**2

    return min(cost(distance) - cost(p.LABEL_REACH), 0)


def stacked_costs(lines: list[Stroke], texts: list[list[Text]]) -> Floats | float:
    """Labels stacked by the ends of lines that run too close for them keep the lines' order."""
    if len(lines) != len(texts) or len(lines) < 3 or any(len(own) != 1 for own in texts):
        return 0
    x, y = np.array([(own[0].x, own[0].y) for own in texts]).T
    height = texts[0][0].height
    if np.ptp(x) > 2 * height or np.ptp(y) > 3 * height * len(y):
        return 0
    downs = [heights_at(line, x[:1])[0] for line in lines]
    return p.OTHER_RANK * (np.argsort(np.argsort(downs))[:, None] != np.argsort(np.argsort(y)))


class _Series:
    """The head curves, against the names of one kind."""

    def __init__(self, heads: list[Stroke], names: list[Name], found: Candidates) -> None:
        main = found.plots[0]
        self.distances = np.array([[found.distance(n, line) for n in names] for line in heads])
        nearest = self.distances.min(0)
        # A name that is near no head curve must be one of another panel's labels.
        known = (nearest < p.LABEL_REACH) | [found.is_repeated(name) for name in names]
        kept = np.flatnonzero(known)
        self.names, self.distances = [names[i] for i in kept], self.distances[:, kept]
        self.costs = np.vectorize(label_cost, otypes=[float])(self.distances)
        self.costs += [name.cost for name in self.names]
        shown = [[t for t in name.texts if t in found.texts_by[main]] for name in self.names]
        self.costs += stacked_costs(heads, shown)
        self.is_ranked = names[0].is_ranked and len(heads) > 1
        if not self.is_ranked:
            self.costs[self.distances >= p.LABEL_REACH] = BARRED
        # Each line that is named spares the cost of one that is not.
        is_far = [not found.is_repeated(name) for name in self.names]
        self.costs -= (
            p.UNLABELLED
            * (len(heads) > 1)
            * ~((self.distances >= p.LABEL_REACH) & np.array(is_far, bool))
        )
        self.sides = np.array(
            [[_side(own[0], line) if own else 0 for own in shown] for line in heads]
        )
        across = np.array([max(line.box[0] for line in heads)])
        tops = main.panel.y.value([heights_at(line, across)[0] for line in heads])
        self.rises = np.log(np.maximum(tops[:, None], 1e-9) / np.maximum(tops, 1e-9))
        self.expected, self.in_order = _expected_rises(self.names)

    def either_side(self) -> list["_Series"]:
        """Labels that stand along their curves are all over them, or all under."""
        near = self.sides[self.distances < p.LABEL_REACH / 2]
        if len(self.sides) < 2 or not near.any():
            return [self]
        both = [copy(self), copy(self)]
        for series, wrong in zip(both, (-1, 1), strict=True):
            series.costs = self.costs + p.OTHER_SIDE * (self.sides == wrong)
        return both

    def steps(self, rise: Floats, expected: Floats, in_order: np.ndarray) -> Floats:
        """The cost of two neighbouring curves having two names."""
        misfit = 0.5 * ((rise - 1.05 * expected) / (0.015 + 0.25 * np.abs(expected))) ** 2
        sized = np.minimum(p.IN_PROPORTION + misfit, p.OUT_OF_PROPORTION)
        ordered = np.where(np.isnan(expected), p.IN_PROPORTION / 2, sized)
        return np.where(in_order, ordered, p.OUT_OF_ORDER)

    def cost(self, pairs: dict[int, int], costs: Floats) -> float:
        total = sum(costs[pair] for pair in pairs.items())
        if self.is_ranked and len(pairs) > 1:
            rows, columns = np.array(sorted(pairs.items())).T
            names = columns[:-1], columns[1:]
            rises = self.rises[rows[:-1], rows[1:]]
            total += self.steps(rises, self.expected[names], self.in_order[names]).sum()
        return float(total)

    def best(self, costs: Floats) -> tuple[float, dict[int, int]]:
        ways = [assign(costs)]
        if self.is_ranked and 0 < min(costs.shape) <= max(costs.shape) <= _MOST_ALIGNED:
            each = np.s_[None, :, None, :]
            steps = self.steps(
                self.rises[:, None, :, None], self.expected[each], self.in_order[each]
            )
            ways.append(align(costs, steps))
        return min(((self.cost(pairs, costs), pairs) for pairs in ways), key=lambda way: way[0])


def _side(text: Text, line: Stroke) -> int:
    """1 for a text over a line, -1 under it, and 0 on it or past its end."""
    over = (heights_at(line, np.array([text.x]))[0] - text.y) / text.height
    return int(np.sign(over)) if line.box[0] < text.x < line.box[2] and abs(over) > 0.4 else 0


def _expected_rises(names: list[Name]) -> tuple[Floats, np.ndarray]:
    """For each two names: the logarithm of their heads' ratio, and whether the first is higher."""
    ranks = [name.rank for name in names]
    expected = np.full((len(names),) * 2, np.nan)
    if names and (exponent := EXPONENTS.get(names[0].kind)):
        sizes = np.log([max(rank[0], 1e-9) for rank in ranks])
        # An oblique trim loses more head than its larger diameter says, by no known law.
        cuts = np.array([name.label.cut for name in names])
        expected = np.where(cuts[:, None] == cuts, exponent * (sizes[:, None] - sizes), np.nan)
    in_order = np.array([[one > other for other in ranks] for one in ranks], bool)
    return expected, in_order.reshape(expected.shape)


@dataclass
class Naming:
    heads: list[Stroke]
    cost: float = 0.0
    # By a head curve's place from the top.
    pairs: dict[int, int] = field(default_factory=dict)
    series: _Series | None = None
    # Each other kind of name, at its best.
    rivals: list["Naming"] = field(default_factory=list)

    @property
    def names(self) -> dict[int, Name]:
        return {row: self.series.names[i] for row, i in self.pairs.items()} if self.series else {}

    @property
    def kind(self) -> str:
        return next((name.kind for name in self.names.values()), "")

    def distance(self, row: int) -> float:
        return float(self.series.distances[row, self.pairs[row]]) if self.series else math.inf

    def runner_up(self, row: int) -> tuple[float, Name | None]:
        """How much more it costs to give that curve another name or none, and which."""
        assert self.series
        barred = self.series.costs.copy()
        barred[row, self.pairs[row]] = BARRED
        cost, pairs = self.series.best(barred)
        own = self.names[row]
        offers = [(cost, self.series.names[pairs[row]] if row in pairs else None)]
        offers += [
            (rival.cost, other)
            for rival in self.rivals
            if {rival.kind, self.kind} not in ({"diameter", "model"}, {"diameter", "key"})
            if (other := rival.names.get(row)) is None or other.texts[0] not in own.texts
        ]
        cost, name = min(offers, key=lambda offer: offer[0])
        return cost - self.cost, name

    def diameters(self) -> dict[int, Name]:
        """Curves that are named as models may each have their diameter written by them too."""
        sized = [r for r in self.rivals if r.kind == "diameter" and self.kind in ("model", "key")]
        names = sized[0].names if sized and sized[0].pairs.keys() == self.pairs.keys() else {}
        is_sure = all(
            name.cost <= 0 and sized[0].runner_up(row)[0] >= p.SURE_LABEL
            for row, name in names.items()
        )
        return names if is_sure else {}

    def is_in_proportion(self, row: int) -> bool:
        """Whether its head and a neighbour's follow their sizes, as a misread size would not."""
        series = self.series
        return series is not None and any(
            abs(series.rises[one, other] / (series.expected[first, second] or 1e-9) - 1) < 0.3
            for (one, first), (other, second) in pairwise(sorted(self.pairs.items()))
            if row in (one, other)
        )


def name_heads(heads: list[Stroke], found: Candidates) -> Naming:
    """`heads` go from the top down. The cost is against leaving them all unnamed."""
    namings = []
    for names in found.series if heads else ():
        for series in _Series(heads, names, found).either_side():
            cost, pairs = series.best(series.costs)
            # `50 Hz`, `230 V` or `2` by one curve is a remark: it takes two to tell curves apart.
            if cost < 0 and len(pairs) > (names[0].kind in _TELLING_APART):
                namings.append(Naming(heads, cost, pairs, series))
    best, *rivals = sorted(namings, key=lambda naming: naming.cost) or [Naming(heads)]
    best.rivals = rivals
    return best
