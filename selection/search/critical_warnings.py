"""The warnings that can be critical, and so are found for every option before it is ranked.

Whether one is critical is said where its words are registered.
"""

from collections.abc import Iterator

import numpy as np

from hydraulics.arrays import Bools, Ints
from hydraulics.units import BAR, CV, M3H, PERCENT
from selection.search.conditions import DUTY
from selection.search.criteria import Fields, Verdict, that_apply
from selection.search.fit import passes_the_solids, unproven_fit
from selection.search.operation import Operation, worst_of
from selection.search.pressures import casing_pressure, pipe_verdict

_SHORT_OF_DUTY = 0.02


def critical_warnings(operation: Operation) -> list[Verdict]:
    return [
        *_delivery(operation),
        *_suction(operation),
        *_fewer_running(operation),
        *_damage(operation),
        *unproven_fit(operation),
    ]


def has_critical_warning(operation: Operation) -> Bools:
    """Whether each option would have a critical warning."""
    found = [each.is_critical for each in that_apply(critical_warnings(operation))]
    return np.logical_or.reduce([np.zeros(len(operation.options), bool), *found])


def _delivery(operation: Operation) -> Iterator[Verdict]:
    # Less flow is no surprise with a pump stopped or a branch shut.
    all_open = np.array([[each.scenario.only_branch is None] for each in operation.conditions])
    expected = all_open & (operation.running == operation.options.count)
    short = np.where(expected, 1 - operation.flow / operation.flow[DUTY], np.nan)
    gap = (np.fmax.reduce(short) / PERCENT).round(5)

    def figures() -> Fields:
        worst = worst_of(short)
        total = operation.at(operation.flow * operation.in_parallel, worst) / M3H
        return {"scenario": operation.names[worst], "flow_m3h": total, "gap_pct": gap}

    yield Verdict(
        "short_of_duty",
        gap > _SHORT_OF_DUTY / PERCENT,
        figures,
    )

    # A curve that is still rising where it starts is lower yet at shut-off.
    first = operation.first_head * operation.in_series[DUTY]
    static = max(scenario.static_head for scenario in operation.problem.duty.scenarios)

    def heads() -> Fields:
        case = np.where(operation.shows_shut_off, "", "first_point")
        return {"shut_off_m": first, "static_m": static, "case": case}

    yield Verdict("cannot_start", first < static, heads)


def _suction(operation: Operation) -> Iterator[Verdict]:
    unknown = ~operation.known_wherever_it_runs(operation.npshr)
    least = np.fmin.reduce(operation.npsha).round(6)
    yield Verdict("npshr_unknown", unknown, {"npsha_m": least})
    if unknown.any():
        # NPSHr grows no faster than Q². This raises a doubt, and gives no figure.
        past = operation.flow / operation.pumps.last_npshr_flow()
        at_most = np.where(np.isnan(operation.npshr) & (past > 1), past**2, np.nan)
        short = operation.problem.npsh_required(operation.least_npshr * at_most) - operation.npsha
        figures = {"scenario": operation.names[worst_of(short)]}
        yield Verdict("npsh_doubtful", np.logical_or.reduce(short > 0), figures)


def most_barred(operation: Operation, whole: Operation) -> Ints:
    """The worst condition of the most pumps that may not run. `whole` is its `with_barred`."""
    failing = operation.barred & (operation.running == operation.fewest_running - 1)
    return worst_of(np.where(failing, np.where(whole.beyond, np.inf, whole.npsh_short), np.nan))


def _fewer_running(operation: Operation) -> Iterator[Verdict]:
    def figures() -> Fields:
        worst = most_barred(operation, whole := operation.with_barred())
        return {
            "min_running": operation.fewest_running.astype(int),
            "scenario": operation.names[worst],
            "npsha_m": whole.at(whole.npsha_at_most, worst),
            "required_m": whole.at(whole.npsh_required, worst),
            "limit_m3h": operation.pumps.flow_range[1] / M3H,
            "case": np.where(np.isnan(whole.at(whole.flow, worst)), "curve", ""),
        }

    yield Verdict("cannot_run_alone", np.logical_or.reduce(operation.barred), figures)


def _damage(operation: Operation) -> Iterator[Verdict]:
    options, power = operation.options, operation.sizing_power
    duty, index = operation.problem.duty, operation.problem.index
    no_motor = np.isnan(operation.motor)
    yield Verdict("power_unknown", no_motor & np.isnan(power))
    yield Verdict("no_motor_fits", no_motor & np.isfinite(power), {"power_cv": power / CV})
    if duty.liquid_properties.solids:
        passes = passes_the_solids(operation.problem, options.family)
        yield Verdict(
            "impeller_type_unknown", (index.impeller_type[options.family] == "") & ~passes
        )

    limit = index.max_pressure[options.family]
    at_most = casing_pressure(options, options.pumps.head_bound)
    doubtful = (at_most > limit) & (casing_pressure(options, options.pumps.peak_head) <= limit)
    figures = {"pressure_bar": at_most / BAR, "limit_bar": limit / BAR}
    yield Verdict("casing_pressure_doubtful", doubtful, figures)
    yield from pipe_verdict(options)
