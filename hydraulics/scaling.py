"""How each series' curves really change with diameter, learnt from that series alone."""

import numpy as np

from hydraulics.arrays import Floats, Ints, evenly_chosen, group_mean, spread
from hydraulics.impellers import HEAD, TRIM_LAW_NAMES, ImpellerTable
from hydraulics.similarity import TRIM_LAWS

# Curves are compared in pairs, so a longer series is represented by this many.
MOST_COMPARED = 16
_FLOW_EXPONENTS = np.arange(0, 2.6, 0.25)
_HEAD_EXPONENT_LIMITS = (1.5, 3.5)
_ALONG_THE_CURVE = np.linspace(0.1, 0.9, 7)[:, None]
# A law that misses by less than this is as good as the curves were read.
_CLOSE_ENOUGH = 0.005
# A fit has two exponents to spare, so it must come closer to be taken as exact.
_EXACT = 0.002
# A fit that misses by more than this times the cut says nothing of the family.
_IRREGULAR = 0.4
# The a and b that suit most real trims: docs/benchmarks.md says on which makers they were chosen.
_TYPICAL_TRIM = (0.75, 2.4)


def fit_exponents(table: ImpellerTable) -> None:
    """Fill in the exponents for blending between diameters, and the law for trimming below.

    They are the a and b of Q ∝ Dᵃ and H ∝ Dᵇ. A blend takes b = 2 and, for a, the slope of log BEP
    flow on log D, so `locate_peaks` comes first. A trim takes a textbook law, or a fitted one with
    b from 1.5 to 3.5. Either way a is from 0 to 2.5.
    """
    rows, smallest = table.rows, table.series_first
    rows["flow_exponent"] = _bep_exponent(table)[table.series]
    rows["head_exponent"] = 2
    law, flow_exponent, head_exponent = _trim_law(table)
    rows["trim_law"][smallest] = law
    rows["flow_exponent"][smallest] = flow_exponent
    rows["head_exponent"][smallest] = head_exponent


def _bep_exponent(table: ImpellerTable) -> Floats:
    """The slope of log BEP flow on log diameter; 1, the linear law, where it is not known."""

    def mean(values: Floats) -> Floats:
        return group_mean(values, table.series, len(table.series_first))

    rows = table.rows
    flow = np.log(
        np.where(rows["bep_at_end"] | rows["efficiency_borrowed"], np.nan, rows["bep_flow"])
    )
    size = np.where(np.isnan(flow), np.nan, np.log(table.diameter))
    size -= mean(size)[table.series]
    variance = mean(size**2)
    slope = mean(size * flow) / np.where(variance > 1e-8, variance, np.nan)
    return np.clip(np.nan_to_num(slope, nan=1), 0, _FLOW_EXPONENTS[-1]).round(1)


def _trim_law(table: ImpellerTable) -> tuple[Ints, Floats, Floats]:
    """The law that turns each curve into the smaller ones, where one does so exactly.

    Real families are too irregular to extrapolate: with three curves or more, the exponents lie
    halfway between their best fit and those of a typical pump. Two curves take the linear law.
    """
    size = len(table.series_first)
    smaller, larger = _pairs(table)
    low, high = table.flow_range(smaller)
    flows = low + _ALONG_THE_CURVE * (high - low)
    heads = table.at(smaller, HEAD, flows)
    cut = np.log(table.diameter[smaller] / table.diameter[larger])
    series = np.broadcast_to(table.series[smaller], flows.shape)

    def mean(values: Floats) -> Floats:
        return group_mean(values.ravel(), series.ravel(), size)

    def head_drop(flow_exponent: float) -> Floats:
        source = table.at(larger, HEAD, flows * np.exp(-flow_exponent * cut))
        return np.log(np.where(heads > 0, heads, np.nan) / np.where(source > 0, source, np.nan))

    def error(drop: Floats, head_exponent: Floats | float) -> Floats:
        overlapping = mean(np.isfinite(drop).astype(float)) >= 0.3
        return np.where(overlapping, mean(np.abs(drop - head_exponent * cut)), np.inf)

    quadratic, linear = (
        error(head_drop(TRIM_LAWS[n].flow_exponent), 2) for n in TRIM_LAW_NAMES[:2]
    )
    is_textbook = np.minimum(quadratic, linear) <= _CLOSE_ENOUGH
    is_quadratic = np.where(is_textbook, quadratic <= linear, table.series_size == 1)

    best, fit = np.full(size, np.inf), np.tile(np.array(_TYPICAL_TRIM)[:, None], size)
    for trial in _FLOW_EXPONENTS:
        drop = head_drop(trial)
        fitted = mean(drop * cut) / mean(np.where(np.isnan(drop), np.nan, cut**2))
        fitted = np.clip(fitted, *_HEAD_EXPONENT_LIMITS)
        missed = error(drop, fitted[table.series[smaller]])
        better = missed < best
        best[better], fit[0, better], fit[1, better] = missed[better], trial, fitted[better]
    is_regular = best <= _IRREGULAR * mean(np.broadcast_to(np.abs(cut), flows.shape))
    trust = np.where(best <= _EXACT, 1, 0.5 * is_regular)
    fit = (trust * fit + (1 - trust) * np.array(_TYPICAL_TRIM)[:, None]).round(2)

    is_fitted = ~is_textbook & (table.series_size >= 3)
    law = np.where(is_fitted, TRIM_LAW_NAMES.index("fitted"), ~is_quadratic)
    return law, np.where(is_fitted, fit[0], 1.0 + is_quadratic), np.where(is_fitted, fit[1], 2.0)


def _pairs(table: ImpellerTable) -> tuple[Ints, Ints]:
    """The smaller and the larger impeller of every pair of a series' representatives."""
    series, chosen = evenly_chosen(table.series_first, table.series_size, MOST_COMPARED)
    following = np.arange(len(chosen)) + 1
    smaller, larger = spread(following, np.cumsum(np.bincount(series))[series] - following)
    return chosen[smaller], chosen[larger]
