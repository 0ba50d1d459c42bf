"""The best that an option can do on a drive. See `bounds.py`.

Whatever its speed, an impeller runs where its published curve meets the affinity parabola through
the duty, and `hydraulics.envelopes` bounds how near its BEP that is. A viscous liquid moves that
parabola by C_Q²/C_H: never under C_Q², and over 1 only beyond (1 + C_Q)^(4/3) of the BEP flow.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hydraulics import viscosity
from hydraulics.arrays import Floats, Ints
from hydraulics.similarity import hydraulic_power
from hydraulics.sizing import HEAD_SLACK
from selection.search.bounds import Bounds, best_efficiency, ceiling_of
from selection.search.ceilings import npsha_at_duty, viscosity_parameters
from selection.search.options import MAX_EXCESS_HEAD, Options, SearchContext, drive_limits
from selection.search.score import trim_depth

# A speed is rounded up to a whole rpm, which also raises C_Q a little.
_ROUNDING = 1.007


@dataclass(frozen=True)
class _Shapes:
    """Bounds on each option's impellers, at their published speed. Pairs are least and most."""

    bep_flow: tuple[Floats, Floats]
    bep_parabola: tuple[Floats, Floats]
    parabola_slope: Floats
    left_head: Floats
    efficiency: Floats
    efficiency_fall: Floats
    trim: Floats
    price: Floats


def driven_series_ceiling(problem: SearchContext, position: Ints, count: Floats) -> Floats:
    """With any of its impellers, for the offers at these positions of the index's reach."""
    reach = problem.reach
    ratio = reach.speed_ratio[position]
    shapes = _Shapes(
        bep_flow=(reach.min_bep_flow[position] / ratio, reach.max_bep_flow[position] / ratio),
        bep_parabola=(reach.min_bep_parabola[position], reach.max_bep_parabola[position]),
        parabola_slope=reach.max_parabola_slope[position],
        left_head=reach.min_left_head[position] / ratio**2,
        efficiency=reach.max_published_efficiency[position],
        efficiency_fall=reach.min_efficiency_fall[position],
        trim=np.zeros(len(position)),
        price=reach.least_price[position],
    )
    return _ceiling(problem, shapes, position, count)


def driven_impeller_ceiling(each: Options, position: Ints) -> Floats:
    """For options of one published impeller each."""
    of_upper = each.pumps.of_upper
    flow = of_upper("bep_flow")
    parabola = np.log(of_upper("bep_head") / flow**2)
    shapes = _Shapes(
        bep_flow=(flow, flow),
        bep_parabola=(parabola, parabola),
        parabola_slope=of_upper("parabola_slope"),
        left_head=of_upper("least_left_head"),
        efficiency=of_upper("bep_efficiency"),
        efficiency_fall=of_upper("efficiency_fall"),
        trim=trim_depth(each.pumps),
        price=each.of_product("price"),
    )
    fastest = each.drive_limits[1] / of_upper("speed")
    too_weak = 1.02 * of_upper("peak_head") * fastest**2 < each.head
    return np.where(too_weak, -np.inf, _ceiling(each.problem, shapes, position, each.count))


def _ceiling(problem: SearchContext, shapes: _Shapes, position: Ints, count: Floats) -> Floats:
    in_parallel, in_series = problem.shares(count)
    flow, head = problem.duty.flow / in_parallel, problem.duty.head / in_series
    reach = problem.reach
    per_rpm = reach.speed_ratio[position] / reach.speed[position]
    limits = drive_limits(reach.speed[position], reach.slowest[position], reach.fastest[position])
    slowest, fastest = limits[0] * per_rpm, limits[1] * per_rpm

    least, kept = _viscous(problem, shapes, position, head, slowest)

    parabola = np.log(head / flow**2)
    left = np.fmax(parabola + 2 * np.log(least) - shapes.bep_parabola[1], 0)
    right = np.fmax(shapes.bep_parabola[0] - parabola, 0)
    share = np.exp((right - left) / np.fmax(shapes.parabola_slope, 2))
    if problem.is_viscous:
        share = np.minimum(share, (1 + least) ** (4 / 3))
    # Held at its lowest speed, or rounded up, it runs further left than that.
    nearer = np.fmax(np.minimum(share / _ROUNDING, flow / (slowest * shapes.bep_flow[1])), 1)
    least_bep, left_head = shapes.bep_flow[0] * least, shapes.left_head * least
    share = np.fmin(np.minimum(share, nearer), flow / (slowest * least_bep))

    ratio = np.maximum(flow / least_bep, np.sqrt(head / left_head)) * _ROUNDING
    ratio = np.fmin(np.maximum(ratio, slowest), fastest)
    is_left = flow < slowest * least_bep
    excess = np.fmax(is_left * left_head * slowest**2 / head, 1)
    useful = best_efficiency(shapes.efficiency, shapes.efficiency_fall, share, ratio) / excess
    bounds = Bounds(
        useful=useful * kept(ratio),
        efficiency=lambda: best_efficiency(shapes.efficiency, 0, share, fastest) * kept(fastest),
        bep_share=share,
        npsh_spare=np.full(len(flow), npsha_at_duty(problem)),
        trim=shapes.trim,
        price=shapes.price,
    )
    return np.where(
        excess > 1 + MAX_EXCESS_HEAD, -np.inf, ceiling_of(problem, bounds, position, count)
    )


def _viscous(
    problem: SearchContext, shapes: _Shapes, position: Ints, head: Floats, slowest: Floats
) -> tuple[Floats | float, Callable[[Floats], Floats | float]]:
    """The least C_Q at any speed that gives the head, and the most C_η up to a speed ratio.

    B goes as the speed to the power −½.
    """
    if not problem.is_viscous:
        return 1.0, lambda _: 1.0
    reach = problem.reach
    own = reach.speed_ratio[position]
    bep_flows = shapes.bep_flow[0] * own, shapes.bep_flow[1] * own
    mild, harsh = viscosity_parameters(
        problem, reach.offers[position], bep_flows, shapes.left_head * own**2
    )
    slowed = np.fmax(slowest / own, np.sqrt(head / np.exp(reach.max_head[position])))
    least = np.fmax(viscosity.flow_factor(harsh / np.sqrt(slowed)), 1e-9)
    return least, lambda ratio: viscosity.efficiency_factor(mild * np.sqrt(own / ratio))


def sized_ceiling(sized: Options, position: Ints) -> Floats:
    """From the figures at the duty itself, once the speed is found. Scenarios can only do worse."""
    problem, pumps, flow = sized.problem, sized.pumps, sized.flow
    at_duty = pumps.performance(flow)
    useful, head = (
        hydraulic_power(flow, sized.head, pumps.liquid.density) / at_duty.power,
        at_duty.head,
    )
    spare = npsha_at_duty(problem) - problem.npsh_required(pumps.npshr(flow)[1])
    best = best_efficiency(pumps.of_upper("bep_efficiency"), 0, flow, pumps.speed_ratio)
    bounds = Bounds(
        useful=np.where(np.isnan(useful), best, useful + 1e-9),
        efficiency=lambda: best,
        bep_share=np.nan_to_num(flow / pumps.bep_flow, nan=1),
        npsh_spare=spare,
        trim=trim_depth(pumps),
        price=sized.of_product("price"),
    )
    holds = (head >= sized.head * (1 - HEAD_SLACK)) & ~(spare < -1e-6)
    holds &= head <= sized.head * (1 + MAX_EXCESS_HEAD + 1e-6)
    return np.where(holds, ceiling_of(problem, bounds, position, sized.count), -np.inf)
