"""The published impellers of any number of pumps, as arrays.

A *series* is the impellers of one family at one speed and stage count, by rising diameter.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hydraulics.arrays import Floats, Ints, end_to_end, starts_of
from hydraulics.curve_table import CurveTable
from hydraulics.curves import curve_slopes
from hydraulics.similarity import TRIM_EFFICIENCY_LOSS, hydraulic_power

QUANTITIES = HEAD, EFFICIENCY, POWER, NPSHR = range(4)
TRIM_LAW_NAMES = ("quadratic", "linear", "fitted")
# A head that rises by more than this share after the first point is a droop, not noise.
DROOP = 0.01
_SAMPLES = np.linspace(0, 1, 21)[:, None]

IMPELLER = np.dtype(
    [
        ("knot_counts", "u1", len(QUANTITIES)),  # Of each curve; 0 where there is none.
        ("is_smallest", "?"),  # The first row of its series.
        ("efficiency_borrowed", "?"),  # From a larger impeller.
        ("npshr_borrowed", "?"),  # Likewise.
        ("droops", "?"),  # The head rises by more than DROOP after its first point.
        ("bep_at_end", "?"),  # The best efficiency is at an end of what is published.
        ("uncertainty_measured", "?"),  # From left-out curves, not the default alone.
        ("trim_law", "u1"),  # Position in TRIM_LAW_NAMES; only for the smallest of a series.
        ("stages", "<i4"),
        # These six are described in `envelopes.py`. Heads are in m, and the power in W.
        ("efficiency_fall", "<f4"),
        ("parabola_slope", "<f4"),
        ("least_left_head", "<f4"),
        ("peak_power", "<f4"),
        ("npshr_floor", "<f4"),
        ("npshr_rise", "<f4"),
        ("diameter", "<f8"),  # m
        ("speed", "<f8"),  # rpm
        ("peak_head", "<f8"),  # m, of all stages, as is every head
        ("head_bound", "<f8"),  # The most it can give, at published flows or before them.
        ("reference_flow", "<f8"),  # m³/s: the BEP's, or what stands in for one not published
        ("bep_flow", "<f8"),  # m³/s; NaN with no efficiency, as are the next three
        ("bep_head", "<f8"),  # m
        ("bep_efficiency", "<f8"),  # A fraction.
        ("efficiency_per_flow", "<f8"),  # The highest η/Q, in s/m³.
        # These three hold for diameters just below this one: a blend, or else a trim.
        ("flow_exponent", "<f8"),  # The a of Q ∝ Dᵃ.
        ("head_exponent", "<f8"),  # The b of H ∝ Dᵇ.
        ("uncertainty", "<f8"),  # Half the band around the head, as a share of it.
    ],
    # NumPy gathers from unaligned columns several times more slowly.
    align=True,
)


@dataclass(frozen=True)
class PublishedImpeller:
    """One impeller as its maker draws it: `diameter` in m, `speed` in rpm, and `stages`.

    `knots` has a table of (m³/s, value) rows for each of QUANTITIES, empty where not published:
    head of all stages in m, efficiency as a fraction, shaft power in W, and NPSHr in m.
    """

    diameter: float
    speed: float
    stages: int
    knots: tuple[Floats, ...]


class ImpellerTable:
    """Series end to end. The `rows` and `knots` that `flatten` gives are all there is to store.

    An impeller is named by its row number, and methods take such numbers with flows in m³/s that
    broadcast against them. For each impeller there are `diameter` in m, the number of its `series`
    and the row of that series' `largest`; for each series, `series_first` row and `series_size`.
    """

    def __init__(self, rows: NDArray[Any], knots: Floats) -> None:
        self._arrange(rows, CurveTable(knots, rows["knot_counts"].ravel().astype(np.intp)))

    def joined(self, more: "ImpellerTable") -> "ImpellerTable":
        """These impellers and then `more`, as a new table."""
        both = object.__new__(ImpellerTable)
        both._arrange(end_to_end(self.rows, more.rows), self.curves.joined(more.curves))
        return both

    def _arrange(self, rows: NDArray[Any], curves: CurveTable) -> None:
        self.rows, self.curves = rows, curves
        self.diameter: Floats = rows["diameter"].copy()
        self.series_first: Ints = np.flatnonzero(rows["is_smallest"])
        self.series_size: Ints = np.diff(self.series_first, append=len(rows))
        self.series: Ints = np.cumsum(rows["is_smallest"]) - 1
        self.largest: Ints = (self.series_first + self.series_size - 1)[self.series]

    @staticmethod
    def curve(impellers: Ints, quantity: Ints | int) -> Ints:
        """The number in `curves` of each impeller's HEAD, EFFICIENCY, POWER or NPSHR curve."""
        return impellers * len(QUANTITIES) + quantity

    def at(self, impellers: Ints, quantity: Ints | int, flow: Floats) -> Floats:
        """One of QUANTITIES, in m, as a fraction or in W; NaN outside its own published flows."""
        return self.curves.at(self.curve(impellers, quantity), flow)

    def flow_range(self, impellers: Ints) -> tuple[Floats, Floats]:
        """The first and the last flow of each head curve, in m³/s."""
        heads = self.curve(impellers, HEAD)
        return self.curves.min_flow[heads], self.curves.max_flow[heads]

    def read(self, impellers: Ints, flow: Floats) -> tuple[Floats, Floats, Floats]:
        """Head in m, efficiency, and shaft power in W, with cold water; `flow` has every axis.

        Where only power is published, η = ρgQH/P. An efficiency over 1 is unknown.
        """
        quantities = np.array([HEAD, EFFICIENCY, POWER]).reshape(-1, *[1] * flow.ndim)
        head, efficiency, power = self.at(impellers, quantities, flow)
        if (missing := np.isnan(efficiency)).any():
            derived = hydraulic_power(flow, head) / np.where(power > 0, power, np.nan)
            efficiency = np.where(missing, derived, efficiency)
        return head, _possible(efficiency), power

    def efficiency(self, impellers: Ints, flow: Floats) -> Floats:
        """As `read` gives it, reading the other two curves only if they are needed."""
        published = self.at(impellers, EFFICIENCY, flow)
        return self.read(impellers, flow)[1] if np.isnan(published).any() else _possible(published)


def _possible(efficiency: Floats) -> Floats:
    return np.where(efficiency <= 1, np.maximum(efficiency, 0), np.nan)


def flatten(series: Sequence[Sequence[PublishedImpeller]]) -> tuple[NDArray[Any], Floats]:
    """Rows and knots for an ImpellerTable, with only the published facts filled in.

    The knots have three rows (flow, value, slope) and a column a knot, curve after curve. With r
    the ratio of diameters, an efficiency borrowed from a larger impeller has its flows times r and
    its peak 0.2 (1 − r) lower; a borrowed NPSHr is unchanged.
    """
    impellers = [impeller for members in series for impeller in members]
    rows = np.zeros(len(impellers), IMPELLER)
    for name in ("diameter", "speed", "stages"):
        rows[name] = [getattr(impeller, name) for impeller in impellers]
    rows["is_smallest"][starts_of(np.array([len(members) for members in series], int))] = True
    completed = [entry for members in series for entry in _completed(members)]
    curves = [curve for knots, _, _ in completed for curve in knots]
    counts = np.array([len(curve) for curve in curves], np.intp)
    rows["knot_counts"] = counts.reshape(-1, len(QUANTITIES))
    rows["efficiency_borrowed"] = [borrowed for _, borrowed, _ in completed]
    rows["npshr_borrowed"] = [borrowed for _, _, borrowed in completed]
    flows, values = np.concatenate([np.empty((0, 2)), *curves]).T
    return rows, np.array([flows, values, curve_slopes(flows, values, counts[counts > 0])])


def _completed(series: Sequence[PublishedImpeller]) -> list[tuple[list[Floats], bool, bool]]:
    """Makers often give efficiency or NPSHr for the full impeller alone: smaller ones borrow it."""
    completed = []
    efficient = suction = None
    for impeller in reversed(series):
        knots = list(impeller.knots)
        has_efficiency = len(knots[EFFICIENCY]) > 0 or len(knots[POWER]) > 0
        efficient = impeller if len(knots[EFFICIENCY]) else efficient
        suction = impeller if len(knots[NPSHR]) else suction
        if efficient and not has_efficiency:
            ratio = impeller.diameter / efficient.diameter
            donor = efficient.knots[EFFICIENCY]
            kept = 1 - TRIM_EFFICIENCY_LOSS * (1 - ratio) / max(donor[:, 1].max(), 1e-3)
            knots[EFFICIENCY] = donor * [ratio, kept]
        if suction:
            knots[NPSHR] = suction.knots[NPSHR]
        borrowed_npshr = suction is not None and suction is not impeller
        completed.append((knots, efficient is not None and not has_efficiency, borrowed_npshr))
    return completed[::-1]


def locate_peaks(table: ImpellerTable) -> None:
    """Fill in each impeller's best efficiency point, highest head and highest η/Q.

    All are sought within the head curve's flows: the first to 1/2000 of that range, the others
    among 21 flows. Two figures keep a curve that stops short from gaining by it:

    - Head curves are concave, so before the first point none exceeds its tangent there.
    - Where no efficiency shows its peak, the flow of highest hydraulic power stands in for the BEP.
    """
    rows, everyone = table.rows, np.arange(len(table.rows))
    low, high = table.flow_range(everyone)
    heads = table.at(everyone, HEAD, low + _SAMPLES * (high - low))
    rows["peak_head"] = heads.max(axis=0)
    rows["droops"] = rows["peak_head"] > heads[0] * (1 + DROOP)
    fall = (heads[0] - heads[1]) / (_SAMPLES[1] * (high - low))
    rows["head_bound"] = np.maximum(rows["peak_head"], heads[0] + fall * low)
    sampled = low + _SAMPLES * (high - low)
    most_useful = sampled[(sampled * heads).argmax(axis=0), everyone]

    flows = np.maximum(low + _SAMPLES * (high - low), high / 1000)
    rows["efficiency_per_flow"] = np.fmax.reduce(table.efficiency(everyone, flows) / flows)

    start, end = low, high
    for _ in range(3):
        flows = start + _SAMPLES * (end - start)
        efficiency = np.nan_to_num(table.efficiency(everyone, flows), nan=-1)
        # A flat top counts by its middle.
        top = efficiency >= efficiency.max(axis=0) - 1e-12
        best = (flows * top).sum(axis=0) / top.sum(axis=0)
        step = flows[1] - flows[0]
        start, end = np.maximum(best - step, low), np.minimum(best + step, high)
    peak = table.efficiency(everyone, best)
    rows["bep_flow"] = np.where((peak > 0) & (best > 0), best, np.nan)
    rows["bep_efficiency"] = np.where(peak > 0, peak, np.nan)
    rows["bep_head"] = table.at(everyone, HEAD, rows["bep_flow"])
    beside = best + 0.005 * (high - low) * np.array([[-1], [1]])
    unseen = np.isnan(table.efficiency(everyone, beside)) | (beside < low) | (beside > high)
    rows["bep_at_end"] = unseen.any(axis=0) & (peak > 0)
    shown = np.isfinite(rows["bep_flow"]) & ~unseen[1]
    rows["reference_flow"] = np.fmax(rows["bep_flow"], np.where(shown, np.nan, most_useful))
