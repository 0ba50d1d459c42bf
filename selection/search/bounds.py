"""From bounds on an option's figures to the best that it can do in the request's ranking."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats, Ints
from hydraulics.energy import present_value_factor
from hydraulics.envelopes import EFFICIENCY_SLACK
from hydraulics.similarity import efficiency_at_speed, hydraulic_power
from hydraulics.units import KW, PERCENT, REFERENCE_DENSITY
from selection.search.options import SearchContext
from selection.search.score import criteria, total_score

# A blend, a trim or a change of speed draws less than this times the published power.
_POWER_ROOM = 1.3


@dataclass(frozen=True)
class Bounds:
    """The most favourable that each figure can be, one entry an option; NaN is no bound.

    `useful` is at the duty, and `efficiency` gives that at any flow. `price` is one pump's, and is
    NaN if it has none.
    """

    useful: Floats
    efficiency: Callable[[], Floats]
    bep_share: Floats
    npsh_spare: Floats
    trim: Floats
    price: Floats


def best_efficiency(best: Floats, fall: Floats | float, share: Floats, ratio: Floats) -> Floats:
    """With water, no nearer to the BEP than `share` of its flow, at up to this speed ratio."""
    # Under half the best, the correction for speed fades, so the bound stops there.
    kept = np.fmax(1 - fall * (share - 1) ** 2, 0.5)
    return efficiency_at_speed(best * kept + EFFICIENCY_SLACK, ratio)


def nearest_share(flow: Floats, least_bep: Floats, most_bep: Floats) -> Floats:
    """Of the BEP flow; 1 where that has no bounds."""
    return np.fmin(np.fmax(1, flow / most_bep), flow / least_bep)


def ceiling_of(problem: SearchContext, bounds: Bounds, position: Ints, count: Floats) -> Floats:
    """A score, or else a cost with its sign changed, for the offers at `position` in the reach.

    An unknown cost, which ranks last, is −∞.
    """
    request, useful = problem.request, np.fmin(bounds.useful, 1)
    if request.rank_by == "score":
        spare = bounds.npsh_spare + 1e-6
        return total_score(criteria(useful, bounds.bep_share, spare, bounds.trim))
    cost = price = bounds.price * (count + request.pumps.standby)
    if request.rank_by != "price":
        cost = _least_energy(problem, useful, bounds.efficiency, count)
        cost = cost / _best_motor(problem, position)
    if request.rank_by == "life_cycle_cost" and (terms := request.energy):
        yearly = cost * (terms.tariff_per_kwh or 0) + (terms.maintenance_per_year or 0)
        cost = price + yearly * present_value_factor(terms.years, terms.discount_rate_pct * PERCENT)
    return np.fmax(-cost, -np.inf)


def _least_energy(
    problem: SearchContext, useful: Floats, efficiency: Callable[[], Floats], count: Floats
) -> Floats:
    """At the shafts: kWh a year or, with no hours given, W."""
    duty, terms = problem.duty, problem.request.energy
    at_duty = hydraulic_power(duty.flow, duty.head, duty.liquid.density) / np.fmax(useful, 1e-9)
    if not terms:
        return at_duty
    if not terms.load_profile:
        return at_duty * terms.hours_per_year / KW
    power, best = np.zeros(len(useful)), np.fmax(np.fmin(efficiency(), 1), 1e-9)
    for step in terms.load_profile:
        flow = duty.flow * step.flow_pct * PERCENT
        head = max(float(duty.scenarios[0].head(flow)), 0)
        part = hydraulic_power(flow, head, duty.liquid.density) / best
        # Fewer pumps of a group may meet even the duty's own flow.
        is_duty = (step.flow_pct == 100) & (problem.shares(count)[0] == 1)
        power = power + step.time_pct * PERCENT * np.where(is_duty, at_duty, part)
    return power * terms.hours_per_year / KW


def _best_motor(problem: SearchContext, position: Ints) -> Floats:
    """The efficiency of the best motor up to the largest that each offer could be given."""
    request, motors = problem.request, problem.motors
    reach = problem.reach
    heavier = problem.duty.liquid.density / REFERENCE_DENSITY / problem.motor_site.derating
    largest = motors.size(reach.most_power[position] * heavier * _POWER_ROOM).rating
    largest = np.maximum(largest, np.fmax(reach.largest_factory_motor[position], 0))
    if request.control == "speed" or problem.is_viscous:
        largest = largest * np.nan
    poles = np.array([[2], [4], [6], [8]])
    each = motors.efficiency(np.tile(motors.ratings, (len(poles), 1)), poles)
    so_far = np.fmax.accumulate(np.append(each, np.full((len(poles), 1), np.nan), axis=1), axis=1)
    own = np.minimum(problem.index.offers["poles"][reach.offers[position]], 8) // 2 - 1
    return np.fmin(so_far[own, np.searchsorted(motors.ratings, largest)], 1)
