"""How far an interpolated or trimmed head may be off, from leaving out published curves."""

from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats, Ints, evenly_chosen, group_mean, spread, starts_of
from hydraulics.impellers import HEAD, QUANTITIES, ImpellerTable
from hydraulics.pumps import Pumps
from hydraulics.scaling import MOST_COMPARED, fit_exponents

DEFAULT_INTERPOLATED = 0.05
DEFAULT_TRIMMED = 0.10
COVERAGE_FACTOR = 2
# Within this share of a published diameter, the uncertainty shrinks to that curve's: none.
TAPER = 0.02
COMPARED_AT = np.linspace(0.3, 0.7, 5)[:, None]
# Flow and head tolerances of the acceptance grades, after ISO 9906.
TEST_TOLERANCES = {"1B": (0.05, 0.03), "2B": (0.08, 0.05), "3B": (0.09, 0.07)}


@dataclass(frozen=True)
class LeftOut:
    """Published impellers, and the same diameters as the rest of their series predicts them.

    `impellers` are rows of the table. `flows`, in m³/s, are five from 30 to 70 % of each one's
    range, with axes (flow, impeller).
    """

    impellers: Ints
    predicted: Pumps
    flows: Floats


def leave_one_out(table: ImpellerTable, knots: Floats) -> LeftOut:
    """Leave out each impeller but the largest of its series, refitting without it.

    Each trial copies its series, so of a long one only `MOST_COMPARED` − 1 are left out, evenly
    spaced from the smallest on. `knots` are those that `table` was made from.
    """
    _, left_out = evenly_chosen(table.series_first, table.series_size - 1, MOST_COMPARED - 1)
    first, size = (
        table.series_first[table.series[left_out]],
        table.series_size[table.series[left_out]],
    )
    fold, kept = spread(first, size)
    kept = kept[kept != left_out[fold]]

    rows = table.rows[kept]
    rows["is_smallest"] = False
    rows["is_smallest"][starts_of(size - 1)] = True
    counts = table.rows["knot_counts"].reshape(-1, len(QUANTITIES)).sum(axis=1, dtype=np.intp)
    rest = ImpellerTable(rows, knots[:, spread(starts_of(counts)[kept], counts[kept])[1]])
    fit_exponents(rest)

    upper = rest.series_first + left_out - first
    low, high = table.flow_range(left_out)
    predicted = Pumps(rest, upper, table.diameter[left_out], np.ones(len(upper)))
    return LeftOut(left_out, predicted, low + COMPARED_AT * (high - low))


def measure_uncertainty(table: ImpellerTable, knots: Floats) -> None:
    """Fill in √((u₀² + Σ(2e)²)/(n + 1)) for each series' blends, and for its trims.

    Each e is the RMS relative head error of one of n left-out curves. The default u₀ counts as one
    more curve, since two or three errors say little by themselves.

    The result is a share of head. u₀ is 5 % for blends and 10 % for trims.
    """
    trial = leave_one_out(table, knots)
    published = table.at(trial.impellers, HEAD, trial.flows)
    relative = trial.predicted.head(trial.flows) / np.where(published > 0, published, np.nan) - 1
    curve = np.broadcast_to(np.arange(len(trial.impellers)), relative.shape)
    squared = group_mean(relative.ravel() ** 2, curve.ravel(), len(trial.impellers))

    rows, series = table.rows, table.series[trial.impellers]
    for trimmed, default in ((False, DEFAULT_INTERPOLATED), (True, DEFAULT_TRIMMED)):
        counted = (trial.predicted.is_trimmed == trimmed) & np.isfinite(squared)
        count = np.bincount(series[counted], minlength=len(table.series_first))
        total = np.bincount(series[counted], squared[counted], len(count))
        pooled = np.sqrt((default**2 + COVERAGE_FACTOR**2 * total) / (count + 1))
        target = rows["is_smallest"] == trimmed
        rows["uncertainty"][target] = pooled[table.series[target]]
        rows["uncertainty_measured"][target] = count[table.series[target]] > 0


def head_uncertainty(pumps: Pumps) -> Floats:
    """Half the width of the band that should hold the true head nine times in ten, as a share.

    One for each pump: its series' figure, tapering to 0 within 2 % of a published diameter, and
    never over 0.5.
    """
    published = pumps.table.diameter[pumps.sources.impellers]
    gap = np.abs(published / pumps.diameter - 1).min(axis=0)
    taper = np.where(pumps.is_published, 0, np.minimum(gap / TAPER, 1))
    return np.minimum(pumps.of_upper("uncertainty") * taper, 0.5)
