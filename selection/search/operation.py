"""Where every option runs, at the duty and in each scenario, and what it needs there."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from django.utils.functional import cached_property

from catalog.curves import flows_along
from hydraulics.arrays import Bools, Columns, Floats, Ints
from hydraulics.motors import MotorSizing
from hydraulics.pumps import Performance, Pumps
from hydraulics.similarity import efficiency_at_speed, hydraulic_power, specific_speed
from hydraulics.sizing import Crossing, operating_flow
from hydraulics.units import REFERENCE_DENSITY
from selection.duty import ResolvedDuty, Scenario
from selection.schema.applications import SUBMERGED_TYPES
from selection.search.options import Options
from service.notices import Term

DUTY, DESIGN = 0, 1
WHOLE_CURVE = Term(code="whole_curve")
_AT_DUTY = Term(code="duty")
# A curve that starts within this share of its range from zero flow shows the shut-off head.
_SHUT_OFF = 0.02
# Power counts as known to the end of a curve if it is known this many samples before it.
_NEAR_THE_END = -3
# A factory motor is the maker's choice for water, and for liquids no denser than this share of it.
_AS_DENSE_AS_WATER = 1.005


@dataclass(frozen=True)
class Condition:
    name: Term
    scenario: Scenario
    one_stopped: bool = False


def conditions_of(options: Options) -> list[Condition]:
    """The duty itself, each scenario, and each scenario again with one pump stopped."""
    pumps, scenarios = options.problem.request.pumps, options.problem.duty.scenarios
    conditions = [Condition(_AT_DUTY, scenarios[0])]
    conditions += [Condition(scenario.name, scenario) for scenario in scenarios]
    if pumps.check_one_stopped and pumps.counts[-1] > 1:
        conditions += with_one_stopped(options.problem.duty)
    return conditions


def with_one_stopped(duty: ResolvedDuty) -> Iterator[Condition]:
    for number, scenario in enumerate(duty.one_stopped or duty.scenarios):
        code = f"{scenario.name.code}+one_stopped" if number else "one_stopped"
        yield Condition(Term(code=code, params=scenario.name.params), scenario, True)


def worst_of(values: Floats) -> Ints:
    """For each option, the first condition with the highest known value."""
    return np.fmax(values, -np.inf).argmax(axis=0)


class Operation(Columns):
    """Arrays are conditions × options, or one entry an option. Flows are one pump's."""

    def __init__(self, options: Options, examined: Bools | bool = True) -> None:
        """An option that is not `examined` may be left without operating points."""
        self.options, self.problem = options, options.problem
        self.request = self.problem.request
        self.conditions = conditions_of(options)
        stopped = np.array([[condition.one_stopped] for condition in self.conditions])
        self.applies: Bools = ~stopped | (options.count > 1)
        self.running: Floats = np.maximum(options.count - stopped, 1)
        self.in_parallel, self.in_series = self.problem.shares(self.running)

        solved = self._solve(examined)
        self.flow, self.beyond = solved.flow, solved.beyond
        self.runs: Bools = np.isfinite(self.flow)
        # What is left of a series with one pump stopped is not expected to deliver.
        self.must_run: Bools = self.applies & ~(
            stopped & (self.request.pumps.arrangement == "series")
        )

    def _solve(self, examined: Bools | bool) -> Crossing:
        duty_flow = self.options.flow
        crossings = [Crossing(duty_flow, np.zeros(len(duty_flow), bool))] + [
            operating_flow(
                self.pumps, condition.scenario.head, duty_flow, parallel, series, examined
            )
            for condition, parallel, series in list(
                zip(self.conditions, self.in_parallel, self.in_series, strict=True)
            )[DESIGN:]
        ]
        return Crossing(
            np.array([crossing.flow for crossing in crossings]),
            np.array([crossing.beyond for crossing in crossings]),
        )

    @property
    def pumps(self) -> Pumps:
        return self.options.pumps

    @property
    def names(self) -> np.ndarray:
        """Of the conditions."""
        return np.fromiter((condition.name for condition in self.conditions), object)

    def at(self, values: Floats, condition: Ints) -> Floats:
        return values[condition, np.arange(len(self.options))]

    @cached_property
    def performance(self) -> Performance:
        return self.pumps.performance(self.flow)

    @cached_property
    def along_curve(self) -> Performance:
        return self.pumps.performance(flows_along(self.pumps))

    @cached_property
    def shows_shut_off(self) -> Bools:
        start, end = self.pumps.flow_range
        return start <= _SHUT_OFF * end

    @cached_property
    def first_head(self) -> Floats:
        """One pump's, at its least published flow."""
        return self.pumps.solver_head(self.pumps.flow_range[0])

    @property
    def shut_off_head(self) -> Floats:
        """Of all the pumps together."""
        return np.where(self.shows_shut_off, self.first_head * self.in_series[DUTY], np.nan)

    @cached_property
    def bep_share(self) -> Floats:
        return self.flow / self.pumps.bep_flow

    @cached_property
    def useful_share(self) -> Floats:
        """The duty's hydraulic power over shaft power, so that throttled head counts as lost.

        Where power is unknown the factory motor's whole rating stands in, though it cannot make a
        pump better than the efficiencies that it does publish.
        """
        useful = hydraulic_power(self.flow[DUTY], self.options.head, self.pumps.liquid.density)
        share = useful / self.performance.power[DUTY]
        if not (by_rating := np.isnan(share) & self.has_factory_motor).any():
            return share
        pumps = self.pumps
        best = efficiency_at_speed(pumps.of_upper("bep_efficiency"), pumps.speed_ratio)
        steepest = pumps.of_upper("efficiency_per_flow") * self.flow[DUTY] / pumps.speed_ratio
        return np.where(by_rating, np.fmin(useful / self.motor, np.fmin(best, steepest)), share)

    @cached_property
    def npsha(self) -> Floats:
        return self._available(Scenario.npsha)

    @cached_property
    def npsha_at_most(self) -> Floats:
        known = self.problem.duty.liquid_properties.vapor_pressure_kpa is not None
        return self.npsha if known else self._available(Scenario.npsha_at_most)

    def _available(self, npsha: Callable[[Scenario, Floats], Floats]) -> Floats:
        flows = zip(self.conditions, np.fmax(self.flow * self.in_parallel, 0), strict=True)
        return np.where(self.runs, [npsha(each.scenario, flow) for each, flow in flows], np.nan)

    @cached_property
    def _npshr(self) -> tuple[Floats, Floats]:
        return self.pumps.npshr(self.flow)

    @property
    def npshr(self) -> Floats:
        return self._npshr[0]

    @property
    def least_npshr(self) -> Floats:
        return self._npshr[1]

    @cached_property
    def suction_specific_speed(self) -> Floats:
        pumps, families = self.pumps, self.problem.index.families
        eyes = np.array([1 + families[family].double_suction for family in self.options.family])
        return specific_speed(pumps.speed, pumps.bep_flow / eyes, pumps.npshr(pumps.bep_flow)[0])

    @cached_property
    def npsh_required(self) -> Floats:
        """The least that it can be: with no NPSHr at all, still the margin."""
        least = np.where(self.runs, np.fmax(self.least_npshr, 0), np.nan)
        return self.problem.npsh_required(least)

    @cached_property
    def npsh_worst(self) -> Ints:
        short = self.npsh_required - self.npsha_at_most
        return worst_of(np.where(np.isnan(short).all(axis=0), self.npsh_required, short))

    @cached_property
    def npsh_spare(self) -> Floats:
        """NPSHa above what is required, where that is least; an upper bound unless checked."""
        return self.at(self.npsha_at_most - self.npsh_required, self.npsh_worst).round(9)

    @cached_property
    def npsh_fails(self) -> Bools:
        """A pump with no NPSHr needs more than none, so just the margin is too little."""
        return (self.npsh_spare < 0) | (self.npsh_spare == 0) & np.isnan(self.least_npshr[DUTY])

    @cached_property
    def npsh_checked(self) -> Bools:
        return self.known_wherever_it_runs(self.npsha - self.npshr)

    def known_wherever_it_runs(self, values: Floats) -> Bools:
        known = np.isfinite(values) | ~(self.runs | self.beyond) | ~self.applies
        return np.logical_and.reduce(known)

    @cached_property
    def curve_max_power(self) -> Floats:
        return np.fmax.reduce(
            np.vstack([self.along_curve.motor_power, self.performance.motor_power])
        )

    @property
    def power_reaches_end(self) -> Bools:
        return np.isfinite(self.along_curve.motor_power[_NEAR_THE_END])

    @cached_property
    def worst_power(self) -> Floats:
        """The most the pump draws on the request's basis; NaN unless known in every condition."""
        power = self.performance.motor_power
        highest = self.curve_max_power if self.request.motor_covers_curve else np.fmax.reduce(power)
        return np.where(self.known_wherever_it_runs(power), highest, np.nan)

    @cached_property
    def least_power(self) -> Floats:
        """`worst_power` or, where a factory motor's is unknown, the least that it can be.

        That is the most published at any flow up to the highest at which it runs, and never less
        than the hydraulic power.
        """
        matters = np.isnan(self.worst_power) & np.isfinite(self.factory_motor)
        if not len(rows := np.flatnonzero(matters)):
            return self.worst_power
        flow, pumps = self.flow[:, rows], self.pumps.take(rows)
        useful = hydraulic_power(flow, self.performance.head[:, rows], pumps.liquid.density)
        bounds = [useful, self.performance.motor_power[:, rows]]
        if np.isfinite(pumps.bep_flow).any():
            along = flows_along(pumps)
            passed = along <= np.fmax.reduce(flow)
            bounds.append(np.where(passed, pumps.performance(along).motor_power, np.nan))
        least = self.worst_power.copy()
        least[rows] = np.fmax.reduce(np.vstack(bounds))
        return least

    @cached_property
    def derating(self) -> Floats:
        """A motor under water is cooled by it, whatever the air."""
        site = self.problem.motor_site
        if site.derating == 1 or site.stated_derating:
            return np.full(len(self.options), site.derating)
        kinds = self.problem.index.pump_type[self.options.family]
        return np.where(np.isin(kinds, SUBMERGED_TYPES), 1.0, site.derating)

    @cached_property
    def motor_output_share(self) -> Floats:
        """Slowed by a drive, a motor keeps its torque and so loses power in proportion."""
        return np.minimum(self.pumps.speed / self.options.of_offer("speed"), 1) * self.derating

    @cached_property
    def sizing_power(self) -> Floats:
        return self.worst_power / self.motor_output_share

    @cached_property
    def by_rule(self) -> MotorSizing:
        return self.problem.motors.size(self.sizing_power * self.derating, self.derating)

    @cached_property
    def factory_motor(self) -> Floats:
        return np.where(
            self.options.of_offer("converted"), np.nan, self.options.of_product("factory_motor")
        )

    @cached_property
    def has_factory_motor(self) -> Bools:
        """With power unknown, the maker's choice stands for water at up to the published speed."""
        pumps = self.pumps
        is_water = pumps.liquid.density <= _AS_DENSE_AS_WATER * REFERENCE_DENSITY
        as_sold = (pumps.speed_ratio <= 1) & (is_water and not pumps.is_viscous)
        holds = self.factory_motor >= self.least_power / self.motor_output_share
        return holds & (np.isfinite(self.worst_power) | as_sold)

    @cached_property
    def motor(self) -> Floats:
        return np.where(self.has_factory_motor, self.factory_motor, self.by_rule.rating)

    @cached_property
    def motor_efficiency(self) -> Floats:
        """At full load."""
        return self.problem.motors.efficiency(self.motor, self.options.of_offer("poles"))

    @cached_property
    def unit_price(self) -> Floats:
        """A price that includes a factory motor does not hold with any other motor."""
        holds = np.isnan(self.options.of_product("factory_motor")) | self.has_factory_motor
        return np.where(holds & self.problem.with_prices, self.options.of_product("price"), np.nan)

    @property
    def price(self) -> Floats:
        return self.unit_price * (self.options.count + self.request.pumps.standby)
