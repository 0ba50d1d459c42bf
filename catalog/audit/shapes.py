"""Curves that do not look like a pump's: against its size, its neighbours and themselves."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from catalog.audit.remarks import CURVE_FIELDS, Part, Remark, is_contour, part_key, quantity_name
from catalog.audit.sampling import Pump
from catalog.records import FamilyRecord, Points
from hydraulics.units import GRAVITY, M3H, MM

# ψ = gH/u² per stage, at a curve's highest head.
HEAD_COEFFICIENTS = {"radial": (0.2, 0.72), "mixed": (0.08, 0.72), "axial": (0.02, 0.6)}
USUAL_HEAD_COEFFICIENT = 0.53
# φ = Q/(ωR³) at a curve's last flow.
MAX_FLOW_COEFFICIENT = 1.5
# A smaller impeller's head above a larger one's, as a share of the larger one's highest.
CROSSING = 0.02
FAR_ABOVE = 0.25
MAX_HEAD_RISE = 0.25
MAX_END_RISE = 0.1
# No rule reads it; programs written against 1.0 may.
MAX_OVERSHOOT = 0.05
# How far a point may lie below and above the chord of its neighbours, as a share of the curve's
# median. Head and efficiency bulge upwards by nature, and NPSHr downwards.
OUTLIERS = {
    "head_m": (0.12, math.inf),
    "efficiency_pct": (0.15, math.inf),
    "power_kw": (0.3, 0.3),
    "npshr_m": (math.inf, 0.4),
}
_SHARES = np.linspace(0, 1, 21)


def check(record: FamilyRecord, pumps: list[Pump]) -> Iterator[Remark]:
    if not pumps:
        yield Remark("no_curves", None, {})
    for pump in pumps:
        yield from _check_size(pump, record.kind)
        yield from _check_shape(pump)
        for quantity in CURVE_FIELDS:
            yield from _check_points(pump.impeller, quantity, getattr(pump.impeller, quantity))
    charts = {part_key(impeller)[:2] for impeller in record.impellers}
    for curve in record.family_curves:
        if not is_contour(curve):
            yield from _check_points(curve, "npshr_m", curve.points)
        elif part_key(curve)[:2] not in charts:
            yield Remark("contour_unused", curve, {})
    for smaller, larger in pairwise(sorted(pumps, key=lambda pump: part_key(pump.impeller))):
        if part_key(smaller.impeller)[:2] == part_key(larger.impeller)[:2]:
            yield from _check_order(smaller, larger)


def _tip_speed(speed_rpm: float, diameter_mm: float) -> float:
    return math.pi * diameter_mm * MM * speed_rpm / 60


def usual_diameter_mm(speed_rpm: float, head_per_stage_m: float) -> float:
    """The radial impeller that usually makes this much head near shut-off."""
    return math.sqrt(GRAVITY * head_per_stage_m / USUAL_HEAD_COEFFICIENT) / _tip_speed(speed_rpm, 1)


def _check_size(pump: Pump, kind: str) -> Iterator[Remark]:
    impeller = pump.impeller
    if impeller.diameter_mm is None:
        return
    tip_speed = _tip_speed(impeller.speed_rpm, impeller.diameter_mm)
    head = max(value for _flow, value in impeller.head_m)
    lowest, highest = (
        coefficient * impeller.stages * tip_speed**2 / GRAVITY
        for coefficient in HEAD_COEFFICIENTS[kind]
    )
    if not lowest <= head <= highest:
        figures = {"head_m": head, "lowest_m": lowest, "highest_m": highest}
        rounded = {name: round(value, 1) for name, value in figures.items()}
        severity = max(head / highest, 1 - head / lowest)
        yield Remark("head_implausible", impeller, rounded, severity)
    flow = float(pump.head.flows[-1])
    coefficient = flow * M3H / (tip_speed * (impeller.diameter_mm * MM / 2) ** 2)
    if coefficient > MAX_FLOW_COEFFICIENT:
        yield Remark("flow_implausible", impeller, {"flow_m3h": flow}, coefficient)


def _check_shape(pump: Pump) -> Iterator[Remark]:
    impeller = pump.impeller
    head = max(value for _flow, value in impeller.head_m)
    if _is_one_point_curve(impeller.head_m):
        yield Remark("curve_assumed", impeller, {})
    (_, first), *_, (_, last) = sorted(impeller.head_m)
    rise = 1 - first / head
    if rise > MAX_HEAD_RISE or last > first * (1 + MAX_END_RISE):
        yield Remark("head_rising", impeller, {}, rise)


def _is_one_point_curve(points: Points) -> bool:
    """The shape that EPANET gives a pump of which it knows one point."""
    if len(points) != 3:
        return False
    flow, head = sorted(points)[1]
    return np.allclose(sorted(points), [[0, 4 * head / 3], [flow, head], [2 * flow, 0]], atol=1e-4)


def _check_order(smaller: Pump, larger: Pump) -> Iterator[Remark]:
    start = max(smaller.head.flows[0], larger.head.flows[0])
    end = min(smaller.head.flows[-1], larger.head.flows[-1])
    # With no flow in common, a smaller impeller's curve tells something only if it lies further on.
    if end < larger.head.flows[0]:
        return
    flows = start + (max(start, end) - start) * _SHARES
    excess = np.interp(flows, smaller.head.flows, smaller.head.values)
    excess -= np.interp(flows, larger.head.flows, larger.head.values)
    scale = larger.head.values.max()
    if excess.max() <= CROSSING * scale:
        return
    figures = {
        "larger_mm": larger.impeller.diameter_mm,
        "excess_m": round(float(excess.max()), 1),
        "flow_m3h": round(float(flows[excess.argmax()]), 1),
    }
    impossible = bool(np.median(excess) > FAR_ABOVE * scale)
    code = "smaller_impeller_far_above" if impossible else "curves_cross"
    yield Remark(code, smaller.impeller, figures, round(float(excess.max()), 1), impossible)


def _check_points(part: Part, quantity: str, points: Points) -> Iterator[Remark]:
    if not points:
        return
    by_flow = sorted({point[0]: point[1] for point in points}.items())
    if len(by_flow) == 1:
        yield Remark("single_point", part, {"quantity": quantity_name(quantity)})
        return
    scale = sorted(value for _, value in by_flow)[len(by_flow) // 2]
    below, above = OUTLIERS[quantity]
    offsets = [
        (value - before - (after - before) * (flow - start) / (end - start), flow)
        for (start, before), (flow, value), (end, after) in zip(
            by_flow, by_flow[1:], by_flow[2:], strict=False
        )
    ]
    if scale and offsets and (min(offsets)[0] < -below * scale or max(offsets)[0] > above * scale):
        offset, flow = max(offsets, key=lambda pair: abs(pair[0]))
        figures = {"quantity": quantity_name(quantity), "flow_m3h": flow}
        yield Remark("outlier", part, figures, abs(offset) / scale)
