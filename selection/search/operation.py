"""Where every option runs, at the duty and in each scenario, and what it needs there."""

from collections.abc import Callable

import numpy as np
from django.utils.functional import cached_property

from catalog.curves import flows_along
from hydraulics.arrays import Bools, Columns, Floats, Ints
from hydraulics.motors import MotorSizing
from hydraulics.pumps import Performance, Pumps
from hydraulics.similarity import efficiency_at_speed, hydraulic_power, specific_speed
from hydraulics.sizing import operating_flow
from hydraulics.units import REFERENCE_DENSITY
from selection.duty import Scenario
from selection.search.conditions import DESIGN, DUTY, conditions_of
from selection.search.items import of_item
from selection.search.options import Options

# A curve that starts within this share of its range from zero flow shows the shut-off head.
_SHUT_OFF = 0.02
# Power counts as known to the end of a curve if it is known this many samples before it.
_NEAR_THE_END = -3
# A factory motor is the maker's choice for water, and for liquids no denser than this share of it.
_AS_DENSE_AS_WATER = 1.005
# At this share of its speed a pump draws a third of its power.
_FAR_BELOW_ITS_SPEED = 0.7
# The typical service factor holds for liquids up to this density, in kg/m³.
WATER_FOR_SERVICE_FACTOR = 1050


def worst_of(values: Floats) -> Ints:
    """For each option, the first condition with the highest known value."""
    return np.fmax(values, -np.inf).argmax(axis=0)


class Operation(Columns):
    """Arrays are conditions × options, or one entry an option. Flows are one pump's.

    With two or more stopped, a pump that would leave its curve or cavitate is not rejected: the
    group may not run with so few. Those conditions are `barred`, and count in no other check.
    """

    def __init__(self, options: Options, examined: Bools | bool = True) -> None:
        """An option that is not `examined` may be left without operating points."""
        self.options, self.problem = options, options.problem
        self.request = self.problem.request
        self.conditions = conditions_of(options)
        stopped = np.array([[condition.stopped] for condition in self.conditions])
        self.running: Floats = np.maximum(options.count - stopped, 1)
        self.in_parallel, self.in_series = self.problem.shares(self.running)
        self.fewest_running: Floats = np.minimum(options.count, self.request.pumps.min_running)
        self.applies: Bools = options.count - stopped >= self.fewest_running
        self.flow, self.beyond = self._solve(examined)

        self.barred: Bools = np.zeros(self.flow.shape, bool)
        self._unbarred = self.flow, self.beyond
        if stopped.max() > 1:
            fails = (stopped > 1) & (self.beyond | (self.with_barred().npsh_short > 1e-9))
            most_failing = np.where(fails, self.running, 0).max(axis=0)
            self.fewest_running = np.maximum(self.fewest_running, most_failing + 1)
            self.barred = self.applies & (self.running < self.fewest_running)
            self.applies = self.applies & ~self.barred
            self.flow = np.where(self.barred, np.nan, self.flow)
            self.beyond = self.beyond & ~self.barred

        self.runs: Bools = np.isfinite(self.flow)
        # What is left of a series with one pump stopped is not expected to deliver.
        self.must_run: Bools = self.applies & ~(
            (stopped > 0) & (self.request.pumps.arrangement == "series")
        )

    def _solve(self, examined: Bools | bool) -> tuple[Floats, Bools]:
        """Each flow, and whether it would lie beyond the curve. NaN where it does not apply."""
        flow, beyond = np.full(self.applies.shape, np.nan), np.zeros(self.applies.shape, bool)
        flow[DUTY] = self.options.flow
        for row in range(DESIGN, len(self.conditions)):
            pumps, wanted = self.pumps, examined
            own: Ints | slice = slice(None)
            if not self.applies[row].all():
                pumps = pumps.take(own := np.flatnonzero(self.applies[row]))
                wanted = np.broadcast_to(examined, len(self.options))[own]
            if len(pumps.upper):
                shares = self.in_parallel[row, own], self.in_series[row, own]
                system = self.conditions[row].scenario.head
                found = operating_flow(pumps, system, flow[DUTY, own], *shares, wanted)
                flow[row, own], beyond[row, own] = found.flow, found.beyond
        return flow, beyond

    def with_barred(self) -> "Operation":
        """The same, as if the group ran in its barred conditions too: to show why it may not."""
        whole = object.__new__(Operation)
        solved = ("options", "problem", "request", "conditions", "running", "barred")
        vars(whole).update({name: vars(self)[name] for name in solved})
        whole.in_parallel, whole.in_series = self.in_parallel, self.in_series
        whole.flow, whole.beyond = self._unbarred
        whole.applies, whole.runs = self.applies | self.barred, np.isfinite(whole.flow)
        return whole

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

    @property
    def npsh_short(self) -> Floats:
        return self.npsh_required - self.npsha_at_most

    @cached_property
    def npsh_worst(self) -> Ints:
        short = self.npsh_short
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
        return np.where(self.problem.index.is_submerged[self.options.family], 1.0, site.derating)

    @cached_property
    def motor_output_share(self) -> Floats:
        """Slowed by a drive, a motor keeps its torque and so loses power in proportion."""
        return self.speed_share * self.derating

    @cached_property
    def sizing_power(self) -> Floats:
        """A set's own motor is made for its full speed, at which the same point draws s⁻³ more."""
        power = self.worst_power / self.motor_output_share
        is_estimate = self.is_bound_to_motor & np.isnan(self.factory_motor)
        return np.where(is_estimate, power / self.speed_share**2, power)

    @cached_property
    def speed_share(self) -> Floats:
        """Of the motor's own speed, where a drive slows it; else 1."""
        return np.minimum(self.pumps.speed / self.options.of_offer("speed"), 1)

    @cached_property
    def is_slowed_far(self) -> Bools:
        """A set on a drive, whose motor and body are made for a far larger duty."""
        has_own_motor = self.is_bound_to_motor | np.isfinite(self.factory_motor)
        return has_own_motor & (self.speed_share < _FAR_BELOW_ITS_SPEED)

    @cached_property
    def by_rule(self) -> MotorSizing:
        return self.problem.motors.size(self.sizing_power * self.derating, self.derating)

    @cached_property
    def factory_motor(self) -> Floats:
        return np.where(
            self.options.of_offer("converted"), np.nan, self.options.of_product("factory_motor")
        )

    @cached_property
    def service_factor(self) -> Floats:
        """Of the factory motor: as stated, else typical for a set on water at its own speed."""
        pumps, stated = self.pumps, self.options.of_product("service_factor")
        is_water = pumps.liquid.density <= WATER_FOR_SERVICE_FACTOR and not pumps.is_viscous
        as_sold = is_water & (np.abs(pumps.speed_ratio - 1) < 1e-9)
        typical = np.where(as_sold, self.options.of_product("typical_service_factor"), 1)
        return np.where(np.isnan(stated), typical, stated)

    @cached_property
    def overloads_factory_motor(self) -> Bools:
        most = self.factory_motor * self.service_factor
        return self.least_power / self.motor_output_share > most

    @cached_property
    def is_bound_to_motor(self) -> Bools:
        return self.problem.index.is_bound_to_motor[self.options.family]

    @cached_property
    def has_factory_motor(self) -> Bools:
        """With power unknown, the maker's choice stands for water at up to the published speed.

        A pump that is bound to its motor keeps it even if overloaded, and is rejected for that.
        """
        pumps = self.pumps
        is_water = pumps.liquid.density <= _AS_DENSE_AS_WATER * REFERENCE_DENSITY
        as_sold = (pumps.speed_ratio <= 1) & (is_water and not pumps.is_viscous)
        holds = np.isfinite(self.factory_motor + self.least_power) & ~self.overloads_factory_motor
        is_known = np.isfinite(self.worst_power)
        is_kept = self.is_bound_to_motor & self.overloads_factory_motor & is_known
        return holds & (is_known | as_sold) | is_kept

    @cached_property
    def motor(self) -> Floats:
        return np.where(self.has_factory_motor, self.factory_motor, self.by_rule.rating)

    @property
    def motor_capacity(self) -> Floats:
        """The power beyond which that motor is overloaded."""
        return self.motor * np.where(self.has_factory_motor, self.service_factor, 1)

    @cached_property
    def overloads_on_curve(self) -> Bools:
        return self.curve_max_power / self.motor_output_share > self.motor_capacity

    @cached_property
    def motor_efficiency(self) -> Floats:
        """At full load."""
        return self.problem.motors.efficiency(self.motor, self.options.of_offer("poles"))

    @property
    def is_as_sold(self) -> Bools:
        """A code and a price that include a factory motor do not hold with any other motor."""
        return np.isnan(self.options.of_product("factory_motor")) | self.has_factory_motor

    @cached_property
    def unit_price(self) -> Floats:
        is_priced = self.is_as_sold & self.problem.with_prices
        return np.where(is_priced, of_item(self.options, "price"), np.nan)

    @property
    def price(self) -> Floats:
        return self.unit_price * (self.options.count + self.request.pumps.standby)
