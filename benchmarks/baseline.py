"""The search as one would first write it with SciPy: a loop over the pumps, and `brentq`.

It follows docs/methods.md for one pump on water, and shares no solver or interpolator with the
product, only the catalogue's fitted exponents, best efficiency flows and motor speeds.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass

from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from catalog.index import CatalogIndex
from catalog.records import FamilyRecord, Points
from hydraulics.motors import MotorRange
from hydraulics.units import CV, M3H
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Pick


@dataclass(frozen=True)
class Answer:
    family: str
    speed_rpm: float
    diameter_mm: float
    motor_cv: float
    score: float


class _Curve:
    def __init__(self, points: Points) -> None:
        self.start, self.end = points[0][0], points[-1][0]
        self._spline = PchipInterpolator(*zip(*points, strict=True))

    def __call__(self, flow: float) -> float:
        return float(self._spline(min(max(flow, self.start), self.end)))


class _Pump:
    """A generated family at one motor speed. Its smallest published impeller is its limit."""

    def __init__(self, family: FamilyRecord, speed: float, exponent: float, beps: list[float]):
        impellers = family.impellers
        self.name, self.speed, self.exponent, self.beps = family.name, speed, exponent, beps
        self.ratio = speed / impellers[0].speed_rpm
        self.diameters = [impeller.diameter_mm for impeller in impellers]
        self.heads = [_Curve(impeller.head_m) for impeller in impellers]
        self.efficiencies = [_Curve(impeller.efficiency_pct) for impeller in impellers]
        self.powers = [_Curve(impeller.power_kw) for impeller in impellers]
        self.npshr = _Curve(family.family_curves[0].points)
        self.most_flow = self.heads[-1].end * self.ratio
        self.most_head = max(head for _, head in impellers[-1].head_m) * self.ratio**2
        self.least_head = impellers[0].head_m[-1][1] * self.ratio**2 * 0.95 / 1.25

    def sources(self, diameter: float) -> list[tuple[int, float, float, float]]:
        """Each neighbour's position, weight, flow factor and head factor."""
        upper = bisect_left(self.diameters, diameter)
        weights = {upper: 1.0}
        if self.diameters[upper] != diameter:
            below, above = self.diameters[max(upper - 1, 0)], self.diameters[upper]
            share = (diameter - below) / (above - below) if upper else 1.0
            weights = {upper - 1: 1 - share, upper: share} if upper else weights
        return [
            (n, weight, size**self.exponent * self.ratio, (size * self.ratio) ** 2)
            for n, weight in weights.items()
            for size in [diameter / self.diameters[n]]
        ]

    def head(self, diameter: float, flow: float) -> float:
        """Past the end of a curve it keeps falling, so that there is one root."""
        return sum(
            weight * h * self.heads[n](flow / q) * min(self.heads[n].end * q / flow, 1) ** 2
            for n, weight, q, h in self.sources(diameter)
        )

    def last_flow(self, diameter: float) -> float:
        return min(self.heads[n].end * q for n, _, q, _ in self.sources(diameter))

    def _efficiency(self, n: int, flow: float) -> float:
        curve = self.efficiencies[n]
        if curve.start <= flow <= curve.end:
            return curve(flow)
        return flow * self.heads[n](flow) / 2.7 * (CV / 1000) / self.powers[n](flow)

    def powers_cv(self, diameter: float, flow: float) -> tuple[float, float]:
        """From the efficiency, and the larger of that and the published power."""
        sources = self.sources(diameter)
        read = sum(weight * self._efficiency(n, flow / q) for n, weight, q, _ in sources)
        efficiency = 100 - (100 - read) * self.ratio**-0.1
        if efficiency <= 0:
            return math.inf, math.inf
        power = flow * self.head(diameter, flow) / 2.7 / efficiency
        published = sum(weight * q * h * self.powers[n](flow / q) for n, weight, q, h in sources)
        return power, max(power, published * 1000 / CV * read / efficiency)


class Baseline:
    def __init__(self, families: list[FamilyRecord], index: CatalogIndex, motors: MotorRange):
        self.motors, self.pumps = motors, []
        by_name = {family.name: family for family in families}
        for offer in index.reach[60].offers:
            if not index.offers["barrier"][offer]:
                rows = index.table.rows[index.table.series_first[index.offer_series[offer]] :]
                family = by_name[index.families[index.offer_family[offer]].name]
                beps = (rows["bep_flow"][: len(family.impellers)] / M3H).tolist()
                speed, exponent = index.offers["speed"][offer], rows["flow_exponent"][1]
                self.pumps.append(_Pump(family, float(speed), float(exponent), beps))

    def search(self, request: SelectionRequest) -> list[Answer]:
        flow, head = request.flow_m3h, request.head_m or 0
        pumps = [
            pump
            for pump in self.pumps
            if flow <= pump.most_flow and pump.least_head <= head <= pump.most_head
        ]
        answers = [
            self._examine(pump, flow, head, request.static_head_m or 0, request.npsha_m or 0)
            for pump in pumps
        ]
        found = [pair for pair in zip(answers, pumps, strict=True) if pair[0]]
        found.sort(key=lambda pair: (pair[1].ratio != 1, -pair[0].score))
        return [answer for answer, _ in found[: request.limit]]

    def _examine(
        self, pump: _Pump, flow: float, head: float, static: float, npsha: float
    ) -> Answer | None:
        exact, most = pump.diameters[0], pump.diameters[-1]
        if not (at_least := pump.head(exact, flow)) / 1.25 <= head <= pump.head(most, flow):
            return None
        if at_least < head:
            exact = brentq(lambda size: pump.head(size, flow) - head, exact, most, xtol=1e-6)
        diameter = math.ceil(2 * exact - 1e-5) / 2
        if pump.last_flow(diameter) < flow:
            diameter = pump.diameters[bisect_left(pump.diameters, diameter)]

        def surplus(at: float) -> float:
            return pump.head(diameter, at) - static - (head - static) * (at / flow) ** 2

        end = pump.last_flow(diameter)
        if end < flow or surplus(end) > 0:
            return None
        runs_at = brentq(surplus, flow, end, xtol=1e-6) if surplus(flow) > 0 else flow
        read_at = [at / pump.ratio for at in (flow, runs_at)]
        npshr = max(map(pump.npshr, read_at)) * pump.ratio**1.5
        spare = npsha - max(1.1 * npshr, npshr + 0.6)
        bep = sum(weight * q * pump.beps[n] for n, weight, q, _ in pump.sources(diameter))
        if spare < 0 or flow < 0.3 * bep:
            return None
        power, drawn = pump.powers_cv(diameter, flow)
        drawn = max(drawn, pump.powers_cv(diameter, runs_at)[1])
        merits = (
            (70, flow * head / 270 / power),
            (15, 1 - ((flow / bep - 1) / 0.5) ** 2),
            (
                10,
                spare / 3 if pump.npshr.start <= read_at[0] and read_at[1] <= pump.npshr.end else 0,
            ),
            (5, 1 - (1 - diameter / most) / 0.3),
        )
        score = sum(weight * min(max(merit, 0), 1) for weight, merit in merits)
        motor = float(self.motors.size(drawn * CV).rating / CV)
        return Answer(pump.name, pump.speed, diameter, motor, score)


def same_answers(expected: list[Answer], found: list[Answer]) -> bool:
    return len(expected) == len(found) and all(
        (ours.family, ours.speed_rpm) == (theirs.family, theirs.speed_rpm)
        and math.isclose(ours.diameter_mm, theirs.diameter_mm)
        and math.isclose(ours.motor_cv, theirs.motor_cv, rel_tol=1e-5)
        and math.isclose(ours.score, theirs.score, abs_tol=1e-3)
        for ours, theirs in zip(found, expected, strict=True)
    )


def answers_of(picks: list[Pick]) -> list[Answer]:
    return [
        Answer(
            pick.family.name,
            pick.speed_rpm,
            pick.diameter_mm,
            pick.motor.rating_cv if pick.motor else math.nan,
            pick.score,
        )
        for pick in picks
    ]
