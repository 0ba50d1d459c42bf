"""A family's curves as fine polylines, which are quick to compare in bulk."""

from dataclasses import dataclass

import numpy as np

from catalog.efficiency import contours_of, efficiency_points
from catalog.records import FamilyRecord, ImpellerRecord, Points
from hydraulics.arrays import Floats
from hydraulics.curves import curve_slopes, knots

_STEPS = 8
_T = np.arange(_STEPS) / _STEPS
# Cubic Hermite weights of the start's value and slope, and of the end's.
_WEIGHTS = np.array(
    [(1 + 2 * _T) * (1 - _T) ** 2, _T * (1 - _T) ** 2, _T**2 * (3 - 2 * _T), _T**2 * (_T - 1)]
)


@dataclass(frozen=True)
class Polyline:
    flows: Floats
    values: Floats

    def __call__(self, flows: Floats) -> Floats:
        return np.interp(flows, self.flows, self.values, left=np.nan, right=np.nan)

    @property
    def knot_flows(self) -> Floats:
        return self.flows[::_STEPS]


@dataclass(frozen=True)
class Pump:
    """An impeller with its curves, in m³/h, m, % and kW."""

    impeller: ImpellerRecord
    head: Polyline
    efficiency: Polyline | None
    power: Polyline | None


def sample(record: FamilyRecord) -> list[Pump]:
    contours = contours_of(record)
    lines = iter(
        _polylines(
            [
                points
                for impeller in record.impellers
                for points in (
                    impeller.head_m,
                    efficiency_points(record, impeller, contours),
                    impeller.power_kw,
                )
            ]
        )
    )
    return [
        Pump(impeller, head, efficiency, power)
        for impeller, head, efficiency, power in zip(
            record.impellers, lines, lines, lines, strict=True
        )
        if head
    ]


def _polylines(curves: list[Points]) -> list[Polyline | None]:
    """The same shapes as `Curve` gives, all computed in one pass; None for under two flows."""
    lines: list[Polyline | None] = [None] * len(curves)
    tables = {i: table for i, points in enumerate(curves) if len(table := knots(points)) > 1}
    if not tables:
        return lines
    counts = [len(table) for table in tables.values()]
    flows, values = np.concatenate(list(tables.values())).T
    slopes = curve_slopes(flows, values, np.array(counts))
    # The step from a curve's last knot to the next curve is sampled only at its start.
    width = np.roll(flows, -1) - flows
    ends = np.column_stack(
        [values, slopes * width, np.roll(values, -1), np.roll(slopes, -1) * width]
    )
    fine_flows = (flows[:, None] + width[:, None] * _T).ravel()
    fine_values = (ends @ _WEIGHTS).ravel()
    start = 0
    for index, count in zip(tables, counts, strict=True):
        span = slice(start * _STEPS, (start + count - 1) * _STEPS + 1)
        lines[index] = Polyline(fine_flows[span], fine_values[span])
        start += count
    return lines
