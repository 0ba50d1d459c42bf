"""Where pumps, alike or not, meet a system; and the speed or diameter that meets a duty.

Flows are in m³/s and heads in m. A `System` gives the head needed at any flows.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.findings import Finding
from hydraulics.head_curves import HeadCurve
from hydraulics.similarity import TrimLaw
from hydraulics.units import M3H

System = Callable[[ArrayLike], Floats]
_SLACK = 1e-7
# Share of the head by which parallel pumps may miss the system and still count as settled.
_SETTLED = 1e-3


@dataclass(frozen=True)
class GroupOperatingPoint:
    """The whole group's `flow` and `head`, NaN where the curves do not meet; `findings` say why.

    `shares` are the (flow, head) of each curve given, in their order.
    """

    flow: float = math.nan
    head: float = math.nan
    shares: tuple[tuple[float, float], ...] = ()
    findings: tuple[Finding, ...] = ()

    @property
    def is_published(self) -> bool:
        """Whether there is an operating point, with every pump inside its published flows."""
        outside = any(each.code.endswith("_published_curve") for each in self.findings)
        return math.isfinite(self.flow) and not outside


# Its name in 1.0.0. The table of moves cannot serve a program that imports only `hydraulics`.
Operation = GroupOperatingPoint


def operate(pump: HeadCurve, system: System) -> GroupOperatingPoint:
    """Where one pump runs: H_pump(Q) = H_system(Q), at the later crossing if there are two."""
    return operate_in_series([pump], system)


def operate_in_series(pumps: Sequence[HeadCurve], system: System) -> GroupOperatingPoint:
    """ΣHᵢ(Q) = H_system(Q). Of two crossings this is the later, which is the stable one."""
    together = in_series(pumps)
    surplus = together.heads - system(together.flows)
    if surplus[-1] > _SLACK * together.highest_head:
        return GroupOperatingPoint(findings=(Finding("past_zero_head"),))
    flow = _last_crossing(together, system)
    if not flow > 0:
        return GroupOperatingPoint(findings=(_no_intersection(together.highest_head, system),))
    findings = [found for pump in pumps for found in _outside_published(pump, flow)]
    if (surplus[together.flows < flow] < -_SLACK * together.highest_head).any():
        findings.append(Finding("two_intersections"))
    if together.head(flow * 1.01) > together.head(flow * 0.99):
        findings.append(Finding("on_rising_curve"))
    shares = tuple((flow, float(pump.head(flow))) for pump in pumps)
    return GroupOperatingPoint(flow, float(system(flow)), shares, tuple(findings))


def in_series(pumps: Sequence[HeadCurve]) -> HeadCurve:
    """H(Q) = ΣHᵢ(Q), over the flows that all the curves share."""
    lows, highs = zip(*(pump.published for pump in pumps), strict=True)
    return HeadCurve(
        lambda flow: np.sum([pump.head(flow) for pump in pumps], axis=0),
        min(pump.reach for pump in pumps),
        (max(lows), min(highs)),
    )


def operate_in_parallel(pumps: Sequence[HeadCurve], system: System) -> GroupOperatingPoint:
    """H_system(ΣQᵢ(H)) = H. Each pump has a check valve, and runs on its falling side."""

    def excess(head: float) -> float:
        return float(system(sum(flow_at(pump, head) for pump in pumps))) - head

    bottom = max(float(pump.heads[-1]) for pump in pumps)
    top = max(pump.highest_head for pump in pumps)
    if excess(top) >= 0:
        return GroupOperatingPoint(findings=(_no_intersection(top, system),))
    if excess(bottom) < 0:
        return GroupOperatingPoint(findings=(Finding("past_zero_head"),))
    head = scipy.optimize.brentq(excess, bottom, top)
    if abs(excess(head)) > _SETTLED * top:
        return GroupOperatingPoint(findings=(Finding("parallel_pumps_unstable", {"head_m": head}),))
    flows = [flow_at(pump, head) for pump in pumps]
    findings = []
    for number, (pump, flow) in enumerate(zip(pumps, flows, strict=True), start=1):
        findings += _outside_published(pump, flow)
        if pump.shutoff_head < head:
            code = "pump_cannot_join" if flow else "pump_shut_in"
            findings.append(Finding(code, {"pump": number, "shutoff_head_m": pump.shutoff_head}))
    shares = tuple(
        (flow, head if flow else pump.shutoff_head) for pump, flow in zip(pumps, flows, strict=True)
    )
    return GroupOperatingPoint(sum(flows), head, shares, tuple(findings))


def flow_at(pump: HeadCurve, head: float) -> float:
    """The largest flow, up to its `reach`, at which the pump gives this head; else 0."""
    return _last_crossing(pump, lambda flow: np.full(np.shape(flow), head))


def _last_crossing(pump: HeadCurve, system: System) -> float:
    above = np.flatnonzero(pump.heads > system(pump.flows))
    if not len(above):
        return 0.0
    if above[-1] == len(pump.flows) - 1:
        return pump.reach
    ends = pump.flows[above[-1]], pump.flows[above[-1] + 1]
    return scipy.optimize.brentq(
        lambda flow: pump.head(flow) - system(flow), *ends, xtol=pump.reach * 1e-14
    )


def _no_intersection(highest_head: float, system: System) -> Finding:
    figures = {"highest_head_m": highest_head, "static_head_m": float(system(0.0))}
    return Finding("no_intersection", dict(figures))


def _outside_published(pump: HeadCurve, flow: float) -> list[Finding]:
    low, high = pump.published
    if flow > high * (1 + _SLACK):
        return [Finding("beyond_published_curve", {"last_flow_m3h": high / M3H})]
    if flow < low * (1 - _SLACK):
        return [Finding("before_published_curve", {"first_flow_m3h": low / M3H})]
    return []


@dataclass(frozen=True)
class Similar:
    """The ratio of speed or diameter for a duty, and the point of the known curve it comes from.

    `ratio` is the new one over the known one, NaN if there is none. No limit is applied to it.
    """

    ratio: float
    known: GroupOperatingPoint


def speed_for(pump: HeadCurve, flow: float, head: float) -> Similar:
    """The affinity parabola through the duty meets the curve at Q₁, and s = Q/Q₁."""
    return diameter_for(pump, flow, head, TrimLaw(1, 2))


def diameter_for(pump: HeadCurve, flow: float, head: float, law: TrimLaw) -> Similar:
    """Similar points lie on H ∝ Q^(b/a), where Q ∝ Dᵃ and H ∝ Dᵇ; so D/D₁ = (Q/Q₁)^(1/a)."""
    exponent = law.head_exponent / law.flow_exponent
    known = operate(pump, lambda other: head * np.divide(other, flow) ** exponent)
    return Similar((flow / known.flow) ** (1 / law.flow_exponent), known)


def diameter_from_reading(
    duty: tuple[float, float], reading: tuple[float, float], law: TrimLaw
) -> float:
    """D/D₁ from a point read off a chart: the larger of the ratios by flow and by head.

    max((Q/Q₁)^(1/a), (H/H₁)^(1/b)), with `duty` (Q, H) and `reading` (Q₁, H₁) in the same units.

    >>> round(247 * diameter_from_reading((110, 25), (113, 25.5), TrimLaw(2, 2)), 1)
    244.6
    """
    by_flow = (duty[0] / reading[0]) ** (1 / law.flow_exponent)
    return max(by_flow, (duty[1] / reading[1]) ** (1 / law.head_exponent))


def min_useful_speed(pump: HeadCurve, static_head: float) -> float:
    """The speed ratio √(Hg/H₀) below which the pump cannot open its check valve.

    Hg is the static head and H₀ the shut-off head, in m. It is 0 for Hg ≤ 0, and NaN for H₀ ≤ 0.
    """
    if pump.shutoff_head <= 0:
        return math.nan
    return math.sqrt(max(static_head, 0) / pump.shutoff_head)
