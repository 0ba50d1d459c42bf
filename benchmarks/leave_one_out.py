"""Leave out each published diameter in turn, and predict it from the rest of its family."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from catalog.index.compiling import compile_families
from catalog.records import FamilyRecord, ImpellerRecord
from hydraulics.arrays import Floats
from hydraulics.impellers import POWER, ImpellerTable
from hydraulics.pumps import Pumps
from hydraulics.similarity import TRIM_LAWS, hydraulic_power
from hydraulics.uncertainty import head_uncertainty
from hydraulics.units import MM

POINTS = 9


@dataclass(frozen=True)
class Trial:
    """`rest` is compiled without the curve left out, so nothing fitted has seen it."""

    family: FamilyRecord
    left_out: ImpellerRecord
    rest: ImpellerTable
    flows: Floats
    published: Floats

    @property
    def diameter(self) -> float:
        return self.left_out.diameter_mm * MM

    @property
    def upper(self) -> int:
        return int(np.searchsorted(self.rest.diameter, self.diameter))

    @property
    def is_smallest(self) -> bool:
        return self.upper == 0

    @property
    def pump(self) -> Pumps:
        return Pumps(self.rest, np.array([self.upper]), np.array([self.diameter]), np.ones(1))

    @property
    def band(self) -> float:
        return float(head_uncertainty(self.pump)[0])


Method = Callable[[Trial], Floats]


def trials(families: Iterable[FamilyRecord], span: tuple[float, float]) -> Iterator[Trial]:
    """Every diameter but the largest, at flows over this span of its published range."""
    for family in families:
        series = defaultdict(list)
        for impeller in sorted(family.impellers, key=lambda each: each.diameter_mm):
            if len({flow for flow, _ in impeller.head_m}) > 1:
                series[impeller.speed_rpm, impeller.stages].append(impeller)
        for members in series.values():
            for left_out in members[:-1]:
                alone, first = _table(family, [left_out]), np.zeros(POINTS, int)
                low, high = alone.flow_range(first)
                flows = low + np.linspace(*span, POINTS) * (high - low)
                published = _read(alone, 0, flows)
                published[2] = alone.at(first, POWER, flows)
                rest = _table(family, [other for other in members if other is not left_out])
                yield Trial(family, left_out, rest, flows, published)


def _table(family: FamilyRecord, impellers: list[ImpellerRecord]) -> ImpellerTable:
    compiled = compile_families([replace(family, impellers=impellers)])
    return ImpellerTable(compiled.impellers, compiled.knots)


def _figures(pump: Pumps, flows: Floats) -> Floats:
    """Rows of head, efficiency and power; NaN where the curve does not reach."""
    performance = pump.performance(flows[:, None])
    return np.array([performance.head, performance.efficiency, performance.power])[..., 0]


def _read(table: ImpellerTable, impeller: int, flows: Floats) -> Floats:
    chosen = np.array([impeller])
    return _figures(Pumps(table, chosen, table.diameter[chosen], np.ones(1)), flows)


def _by_law(trial: Trial, law: str, source: int) -> Floats:
    ratio = trial.diameter / trial.rest.diameter[source]
    exponents = TRIM_LAWS[law]
    head, efficiency, _ = _read(trial.rest, source, trial.flows / ratio**exponents.flow_exponent)
    return _with_power(trial, head * ratio**exponents.head_exponent, efficiency)


def _with_power(trial: Trial, head: Floats, efficiency: Floats) -> Floats:
    power = hydraulic_power(trial.flows, head) / np.where(efficiency > 0, efficiency, np.nan)
    return np.array([head, efficiency, power])


def _plain_blend(trial: Trial) -> Floats:
    below, above = trial.rest.diameter[trial.upper - 1 : trial.upper + 1]
    share = (trial.diameter - below) / (above - below)
    lower, upper = (_by_law(trial, "linear", trial.upper + side) for side in (-1, 0))
    return _with_power(trial, *((1 - share) * lower + share * upper)[:2])


def product(trial: Trial) -> Floats:
    return _figures(trial.pump, trial.flows)


_FROM_THE_LARGEST: dict[str, Method] = {
    "Linear law, from the largest": lambda trial: _by_law(
        trial, "linear", len(trial.rest.rows) - 1
    ),
    "Quadratic law, from the largest": lambda trial: _by_law(
        trial, "quadratic", len(trial.rest.rows) - 1
    ),
}
INNER_METHODS: dict[str, Method] = {
    "Recalque": product,
    "Plain blend of the neighbours": _plain_blend,
    **_FROM_THE_LARGEST,
}
SMALLEST_METHODS: dict[str, Method] = {
    "Recalque": product,
    "Linear law, from the nearest": lambda trial: _by_law(trial, "linear", 0),
    "Quadratic law, from the nearest": lambda trial: _by_law(trial, "quadratic", 0),
    **_FROM_THE_LARGEST,
}


@dataclass(frozen=True)
class Errors:
    """Means of absolute errors over the points predicted: shares, but efficiency a difference."""

    head: float
    efficiency: float
    power: float
    predicted: float


def errors(chosen: list[Trial], method: Method) -> Errors:
    predicted = np.hstack([method(trial) for trial in chosen])
    published = np.hstack([trial.published for trial in chosen])
    missed = np.abs(predicted - published)
    missed[[0, 2]] /= np.where(published[[0, 2]] > 0, published[[0, 2]], np.nan)
    head, efficiency, power = np.ma.masked_invalid(missed).mean(axis=1).filled(np.nan)
    return Errors(head, efficiency, power, float(np.isfinite(predicted[0]).mean()))


@dataclass(frozen=True)
class Coverage:
    """Shares of the predicted points, and of whole curves, that lie inside their band."""

    points: float
    curves: float
    median_band: float


def coverage(chosen: list[Trial]) -> Coverage:
    inside = []
    for trial in chosen:
        off = np.abs(trial.published[0] / product(trial)[0] - 1)
        inside.append(off[np.isfinite(off)] <= trial.band)
    curves = [points.all() for points in inside if len(points)]
    bands = [trial.band for trial in chosen]
    if not curves:
        return Coverage(np.nan, np.nan, np.nan)
    return Coverage(np.concatenate(inside).mean(), np.mean(curves), np.median(bands))
