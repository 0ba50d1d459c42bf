"""Whether the points of a works or site test meet a pump's guarantee."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from numpy.typing import ArrayLike

from hydraulics.acceptance import ROUNDING, Cross, at_speed, judge
from hydraulics.arrays import Floats
from hydraulics.curves import Curve
from hydraulics.units import GRAVITY, KW, M3H
from selection.calculators.base import Calculator
from selection.schema.acceptance import (
    GRADES,
    Acceptance,
    AcceptanceInput,
    CorrectedPoint,
)
from selection.schema.quantities import MIN_FLOW
from service.notices import Notice, gravest_first, notice
from service.numbers import format_number
from service.schemas import InputError

_CURVE_POINTS = 61
_USUAL_POINTS = 5
# Over the guaranteed speed: where the affinity laws hold well, and where a slip is certain.
_USUAL_SPEEDS, _POSSIBLE_SPEEDS = (0.8, 1.2), (0.3, 3)
_NEAR_GUARANTEE = 0.1
_NOTABLE_RISE = 1.03
_LEAST_SPREAD = 1.01


def judge_test(given: AcceptanceInput) -> Acceptance:
    aim, density = given.guarantee, given.density_kg_m3
    agreed = given.tolerances.model_dump(exclude_none=True)
    tolerances = GRADES[given.grade].model_copy(update=agreed)
    flows, heads, powers = _corrected(given)
    curve = Curve.through(np.column_stack([flows, heads]))
    cross = Cross(aim.flow_m3h, aim.head_m, tolerances.flow_pct / 100, tolerances.head_pct / 100)
    crossing = judge(curve, cross)

    # Power is what was measured, and has no peak between points for a curve to flatten.
    powered = np.column_stack([flows, powers])[~np.isnan(powers)]
    power_curve = Curve.through(powered) if len(set(powered[:, 0])) > 1 else None

    def read(at: ArrayLike) -> list[CorrectedPoint]:
        at = np.asarray(at, dtype=float)
        return _points(at, curve(at), power_curve(at) if power_curve else at * np.nan, density)

    met = next(iter(read([crossing.efficiency_flow])), None)
    efficiency = met and met.efficiency_pct
    least = aim.efficiency_pct and aim.efficiency_pct * (1 - tolerances.efficiency_pct / 100)
    is_efficient = efficiency >= least * (1 - ROUNDING) if efficiency and least else None
    verdicts = [crossing.passes, *([is_efficient] if least else [])]

    warnings = list(_remarks(given, flows, heads))
    if crossing.passes is None:
        covered = {"first_m3h": curve.min_flow, "last_m3h": curve.max_flow}
        low, high = cross.flow_bar.tolist()
        warnings.append(notice("test_misses_guarantee", **covered, least_m3h=low, most_m3h=high))
    if least and is_efficient is None:
        warnings.append(notice("test_efficiency_unread"))
    if tolerances != GRADES[given.grade]:
        warnings.append(notice("test_tolerances_agreed", grade=given.grade))
    # Closer together about the cross, which is drawn enlarged.
    about = aim.flow_m3h * np.linspace(0.6, 1.4, _CURVE_POINTS)
    whole = np.linspace(curve.min_flow, curve.max_flow, _CURVE_POINTS)
    return Acceptance(
        accepted=False if False in verdicts else None if None in verdicts else True,
        grade=given.grade,
        tolerances=tolerances,
        flow_and_head_accepted=crossing.passes,
        head_m=_known(crossing.head_at_flow),
        head_deviation_pct=_known(100 * (crossing.head_at_flow / aim.head_m - 1)),
        head_accepted=crossing.crosses_head_bar,
        flow_m3h=_known(crossing.flow_at_head),
        flow_deviation_pct=_known(100 * (crossing.flow_at_head / aim.flow_m3h - 1)),
        flow_accepted=crossing.crosses_flow_bar,
        efficiency_pct=efficiency,
        efficiency_flow_m3h=met and met.flow_m3h,
        efficiency_head_m=met and met.head_m,
        shaft_power_kw=met and met.shaft_power_kw,
        least_efficiency_pct=least,
        efficiency_accepted=is_efficient,
        points=_points(flows, heads, powers, density),
        curve=read(np.unique(np.concatenate([whole, about, curve.flows]))),
        warnings=gravest_first(warnings),
    )


def _corrected(given: AcceptanceInput) -> tuple[Floats, Floats, Floats]:
    """Each point at the guaranteed speed. Raises InputError for one that cannot be true."""
    typed = [(p.flow_m3h, p.head_m, p.shaft_power_kw, p.speed_rpm) for p in given.points]
    flows, heads, powers, speeds = np.array(typed, dtype=float).T
    shares, faults = speeds / given.guarantee.speed_rpm, {}
    efficiencies = _efficiency_pct(flows, heads, powers, given.density_kg_m3)
    for index, (share, efficiency) in enumerate(zip(shares, efficiencies, strict=True)):
        if not _POSSIBLE_SPEEDS[0] <= share <= _POSSIBLE_SPEEDS[1]:
            problem = gettext("This speed is too far from the guaranteed one to be converted.")
            faults[f"points.{index}.speed_rpm"] = problem
        if efficiency > 100:
            faults[f"points.{index}.shaft_power_kw"] = gettext(
                "This power would mean an efficiency of {value} %. Check the figures and units."
            ).format(value=format_number(efficiency, 1))
    if faults:
        raise InputError(faults)
    flows, heads, powers = at_speed(flows, heads, powers, 1 / shares)
    if flows.max() <= max(flows.min() * _LEAST_SPREAD, MIN_FLOW):
        raise InputError({"points": gettext("Measure at two different flows or more.")})
    return flows.round(9), heads, powers


def _efficiency_pct(flows: Floats, heads: Floats, powers: Floats, density: float) -> Floats:
    return 100 * density * GRAVITY * flows * M3H * heads / (powers * KW)


def _points(flows: Floats, heads: Floats, powers: Floats, density: float) -> list[CorrectedPoint]:
    """Those that have a head."""
    rows = np.column_stack([flows, heads, powers, _efficiency_pct(flows, heads, powers, density)])
    return [
        CorrectedPoint(
            flow_m3h=flow, head_m=head, shaft_power_kw=_known(power), efficiency_pct=_known(share)
        )
        for flow, head, power, share in rows[~np.isnan(heads)].tolist()
    ]


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value


def _remarks(given: AcceptanceInput, flows: Floats, heads: Floats) -> Iterator[Notice]:
    aim = given.guarantee
    if given.guarantee_is_viscous:
        yield notice("guarantee_is_viscous")
    shares = np.array([point.speed_rpm for point in given.points]) / aim.speed_rpm
    furthest = int(np.abs(shares - 1).argmax())
    if not _USUAL_SPEEDS[0] <= shares[furthest] <= _USUAL_SPEEDS[1]:
        yield notice("test_speed_far", point=furthest + 1, speed_pct=100 * float(shares[furthest]))
    if (count := len(set(flows))) < _USUAL_POINTS:
        yield notice("test_few_points", count=count)
    is_spanned = flows.min() < aim.flow_m3h < flows.max()
    if is_spanned and np.abs(flows / aim.flow_m3h - 1).min() > _NEAR_GUARANTEE:
        yield notice("test_no_point_near")
    for lower, upper in pairwise(np.lexsort((heads, flows)).tolist()):
        # A curve may droop towards shut-off.
        if heads[upper] > heads[lower] * _NOTABLE_RISE and flows[upper] > aim.flow_m3h * 0.6:
            yield notice("test_head_rises", lower=lower + 1, upper=upper + 1)
            break
    if not aim.efficiency_pct:
        yield notice("test_efficiency_not_guaranteed")


ACCEPTANCE_TEST = Calculator(
    _("Acceptance test"),
    _("Whether the points of a works or site test meet the guarantee, after ISO 9906."),
    AcceptanceInput,
    Acceptance,
    judge_test,
    {
        "grade": "2B",
        "guarantee": {"flow_m3h": 80, "head_m": 49, "speed_rpm": 3500, "efficiency_pct": 75},
        "points": [
            {"flow_m3h": flow, "head_m": head, "speed_rpm": 3500, "shaft_power_kw": power}
            for flow, head, power in [
                (20, 59.2, 10.885),
                (40, 56.8, 11.936),
                (60, 52.8, 12.945),
                (80, 47.2, 13.886),
                (100, 40, 14.71),
            ]
        ],
    },
)
