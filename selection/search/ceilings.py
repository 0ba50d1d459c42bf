"""The most that an option can score once trimmed, known without sizing it."""

import numpy as np

from hydraulics.arrays import Floats, Ints
from hydraulics.pumps import Pumps
from hydraulics.similarity import efficiency_at_speed
from selection.search.options import Options, Problem
from selection.search.score import criteria, total_score, trim_depth

# The index finds best efficiencies by sampling, and so may be a little low.
_EFFICIENCY_SLACK = 0.005


def series_ceiling(problem: Problem, position: Ints, count: Floats) -> Floats:
    """With any diameter, for the offers at these positions of the index's reach."""
    reach, duty = problem.index.reach[problem.request.frequency_hz], problem.duty
    flow = duty.flow / problem.shares(count)[0]
    efficiency = np.minimum(
        reach.max_efficiency[position], reach.max_efficiency_per_flow[position] * flow
    )
    bep_flows = reach.min_bep_flow[position], reach.max_bep_flow[position]
    spare = np.full(len(flow), _npsha(problem))
    return _ceiling(efficiency, flow, bep_flows, spare, np.zeros(len(flow)))


def impeller_ceiling(options: Options, stock: Pumps) -> Floats:
    """With any diameter cut from these published impellers, down to the next one."""
    table, problem = stock.table, options.problem
    is_smallest = stock.of_upper("is_smallest")
    lower = stock.upper - ~is_smallest
    below = np.where(is_smallest, options.of_product("smallest"), table.diameter[lower])
    # A request may choose the quadratic law for a trim.
    exponent = np.maximum(stock.of_upper("flow_exponent"), 2 * is_smallest)
    shrink = np.minimum(below / stock.diameter, 1) ** exponent
    own, lower_bep = stock.of_upper("bep_flow"), table.rows["bep_flow"][lower]
    bep_flows = (
        np.minimum(own * shrink, lower_bep) * stock.speed_ratio,
        np.maximum(own, lower_bep / np.where(is_smallest, 1, shrink)) * stock.speed_ratio,
    )
    best = np.maximum(stock.of_upper("bep_efficiency"), table.rows["bep_efficiency"][lower])
    flow = options.flow
    spare = _npsha(problem) - problem.npsh_required(stock.npshr(flow)[0])
    efficiency = efficiency_at_speed(best, stock.speed_ratio)
    return _ceiling(efficiency, flow, bep_flows, spare, trim_depth(stock))


def _npsha(problem: Problem) -> float:
    return float(problem.duty.scenarios[0].npsha(problem.duty.flow))


def _ceiling(
    efficiency: Floats, flow: Floats, bep_flows: tuple[Floats, Floats], spare: Floats, trim: Floats
) -> Floats:
    """An efficiency or BEP that has no bound counts as the best there is."""
    nearest = np.fmin(np.fmax(1, flow / bep_flows[1]), flow / bep_flows[0])
    useful = np.fmin(efficiency + _EFFICIENCY_SLACK, 1)
    return total_score(criteria(useful, nearest, spare + 1e-6, trim))
