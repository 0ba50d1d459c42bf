"""The best that an option can do in the ranking, known without sizing it. See `bounds.py`."""

from dataclasses import replace

import numpy as np

from hydraulics import viscosity
from hydraulics.arrays import Floats, Ints
from hydraulics.pumps import Pumps
from hydraulics.similarity import DIAMETER_STEP
from selection.search.bounds import Bounds, best_efficiency, ceiling_of, nearest_share
from selection.search.options import MAX_EXCESS_HEAD, Options, SearchContext
from selection.search.score import trim_depth


def series_ceiling(problem: SearchContext, position: Ints, count: Floats) -> Floats:
    """With any diameter, for the offers at these positions of the index's reach."""
    reach, duty = problem.reach, problem.duty
    in_parallel, in_series = problem.shares(count)
    flow, ratio = duty.flow / in_parallel, reach.speed_ratio[position]
    bep_flows = reach.min_bep_flow[position], reach.max_bep_flow[position]
    left_head = reach.min_left_head[position]
    least, most, kept = _viscous(problem, reach.offers[position], bep_flows, left_head)
    share = nearest_share(flow, bep_flows[0] * least, bep_flows[1] * most)
    best = reach.max_published_efficiency[position]
    efficiency = np.minimum(
        best_efficiency(best, reach.min_efficiency_fall[position], share, ratio),
        reach.max_efficiency_per_flow[position] * flow / least,
    )
    npshr = reach.npshr_floor[position] + reach.npshr_rise[position] * (flow / most) ** 2
    # Left of its BEP even the smallest impeller has this head, and what is not needed is lost.
    least_head = np.where(flow < bep_flows[0] * least, left_head * least, 0)
    bounds = Bounds(
        useful=efficiency * kept / np.fmax(least_head * in_series / duty.head, 1),
        efficiency=lambda: best_efficiency(best, 0, share, ratio) * kept,
        bep_share=share,
        npsh_spare=npsha_at_duty(problem) - problem.npsh_required(npshr),
        trim=np.zeros(len(flow)),
        price=reach.least_price[position],
    )
    return ceiling_of(problem, bounds, position, count)


def impeller_ceiling(options: Options, stock: Pumps, position: Ints | None = None) -> Floats:
    """With any diameter cut from these published impellers, down to the next one.

    It is −∞ for one that is sure to be rejected. `position` is each offer's in the reach, if known.
    """
    table, problem, flow = stock.table, options.problem, options.flow
    is_smallest = stock.of_upper("is_smallest")
    both = np.array([stock.upper - ~is_smallest, stock.upper])
    below = np.where(is_smallest, options.of_product("smallest"), table.diameter[both[0]])
    # A request may choose the quadratic law for a trim.
    exponent = np.maximum(stock.of_upper("flow_exponent"), 2 * is_smallest)
    shrink = np.minimum(below / stock.diameter, 1) ** exponent
    lower_bep, own = table.rows["bep_flow"][both] * stock.speed_ratio
    bep_flows = (
        np.minimum(own * shrink, lower_bep),
        np.maximum(own, lower_bep / np.where(is_smallest, 1, shrink)),
    )
    if position is None:
        position = problem.reach.positions(options.offer)
    left_head = problem.reach.min_left_head[position]
    least, most, kept = _viscous(problem, options.offer, bep_flows, left_head)
    share = nearest_share(flow, bep_flows[0] * least, bep_flows[1] * most)
    best, fall = table.rows["bep_efficiency"][both].max(axis=0), table.rows["efficiency_fall"][both]
    efficiency = best_efficiency(best, fall.min(axis=0), share, stock.speed_ratio)

    if problem.ranks_plainly:
        # The score already suffers for these, so the quicker bounds are close enough.
        floor, rise = (problem.reach.npshr_floor[position], problem.reach.npshr_rise[position])
        npshr, excess = floor + rise * flow**2, np.ones(len(flow))
    else:
        npshr, excess = _least_npshr(stock, flow, least), _least_excess(options, stock, below)
    spare = npsha_at_duty(problem) - problem.npsh_required(npshr)
    bounds = Bounds(
        useful=efficiency * kept / excess,
        efficiency=lambda: best_efficiency(best, 0, share, stock.speed_ratio) * kept,
        bep_share=share,
        npsh_spare=spare,
        trim=trim_depth(stock),
        price=problem.index.products["price"][stock.upper],
    )
    ceiling = ceiling_of(problem, bounds, position, options.count)
    if problem.ranks_plainly:
        return ceiling
    too_much = options.trimmable & (excess > 1 + MAX_EXCESS_HEAD + 1e-6)
    rejected = too_much | (spare < -1e-6) | (flow > stock.flow_range[1] * 1.001)
    return np.where(rejected, -np.inf, ceiling)


def _least_npshr(stock: Pumps, flow: Floats, least_flow_factor: Floats | float) -> Floats:
    npshr = stock.npshr(flow)[1]
    if not stock.is_viscous:
        return npshr
    # The cut impeller reads it a little further on.
    further = flow * stock.viscous_flow_factor / least_flow_factor
    return 0.99 * np.fmin(npshr, stock.npshr(further)[1])


def _least_excess(options: Options, stock: Pumps, below: Floats) -> Floats:
    """The head of an impeller that can be cut no further, over the duty's; else 1."""
    excess, trimmable = np.ones(len(options)), options.trimmable
    if len(rows := np.flatnonzero(stock.of_upper("is_smallest") | ~trimmable)):
        diameter = np.where(
            trimmable, np.minimum(below - DIAMETER_STEP, stock.diameter), stock.diameter
        )
        smallest = replace(stock.take(rows), diameter=diameter[rows])
        excess[rows] = np.fmax(smallest.solver_head(options.flow[rows]) / options.head[rows], 1)
    return excess


def _viscous(
    problem: SearchContext, offer: Ints, bep_flows: tuple[Floats, Floats], least_head: Floats
) -> tuple[Floats | float, Floats | float, Floats | float]:
    """The least and the most C_Q, and the most C_η, of pumps with their BEP in these bounds."""
    if not problem.is_viscous:
        return 1.0, 1.0, 1.0
    mild, harsh = viscosity_parameters(problem, offer, bep_flows, least_head)
    least = np.fmax(viscosity.flow_factor(harsh), 1e-9)
    return least, viscosity.flow_factor(mild), viscosity.efficiency_factor(mild)


def viscosity_parameters(
    problem: SearchContext, offer: Ints, bep_flows: tuple[Floats, Floats], least_head: Floats
) -> tuple[Floats, Floats]:
    """The least and the most B of pumps with their BEP in these bounds, at the offer's speed."""
    index = problem.index
    largest, speed = index.offer_largest[offer], index.offers["speed"][offer]
    stages, ratio = index.table.rows["stages"][largest], speed / index.table.rows["speed"][largest]
    most_head = index.table.rows["peak_head"][largest] * ratio**2 * 1.05
    thickness = problem.duty.liquid.viscosity
    mild = viscosity.viscosity_parameter(thickness, bep_flows[1], least_head / stages, speed)
    harsh = viscosity.viscosity_parameter(thickness, bep_flows[0], most_head / stages, speed)
    return np.minimum(np.fmax(mild, 0), 1e3), np.fmin(harsh, 1e3)


def npsha_at_duty(problem: SearchContext) -> float:
    return float(problem.duty.scenarios[0].npsha(problem.duty.flow))
