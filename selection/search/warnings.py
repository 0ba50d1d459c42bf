"""The warnings that go with a pump that is offered."""

from collections.abc import Iterator

import numpy as np

from catalog.diameters import published_mm
from catalog.motors import motor_range
from hydraulics.motors import synchronous_speed
from hydraulics.similarity import PREFERRED_REGION
from hydraulics.units import BAR, CV, PERCENT
from selection.search.bands import Band, overloaded_by_another_law
from selection.search.conditions import DESIGN, DUTY
from selection.search.criteria import Fields, Verdict, that_apply
from selection.search.critical_warnings import critical_warnings
from selection.search.fit import well_warnings
from selection.search.notice_texts import MAX_SUCTION_SPECIFIC_SPEED
from selection.search.operation import Operation, worst_of
from selection.search.pressures import casing_pressure
from selection.search.running_cost import RunningCost
from selection.search.standing import reasons_to_rank_later

_FAR_FROM_DUTY = 0.10
# Shares of the duty's head. Rounding a diameter up adds less than the second.
_EXCESS_AT_LIMIT, _EXCESS_OF_ROUNDING = 0.001, 0.03
_POWERS_DISAGREE = 0.05
_HOT_C = 60
# No induction motor at full load turns slower than this share of its synchronous speed.
_SLOWEST_MOTOR = 0.9
_LISTS_AGREE = 150 * CV
# The lowest class in which casings are usually sold.
_USUAL_CASING_BAR = 10


def all_warnings(operation: Operation) -> list[Verdict]:
    kinds = (critical_warnings, _range, _suction, _motor, well_warnings, _data)
    return that_apply(verdict for kind in kinds for verdict in kind(operation))


def _range(operation: Operation) -> Iterator[Verdict]:
    pumps, share, names = operation.pumps, operation.bep_share, operation.names
    low, high = PREFERRED_REGION
    worst = worst_of(np.maximum(low - share, share - high))
    furthest = operation.at(share, worst)
    figures = {"bep_flow_pct": furthest / PERCENT, "scenario": names[worst]}
    yield Verdict("outside_preferred_region", (furthest < low) | (furthest > high), figures)

    excess = operation.flow[DESIGN] / operation.flow[DUTY] - 1
    throttled = operation.performance.head[DUTY] - operation.options.head
    figures = {"excess_pct": excess / PERCENT, "throttled_m": throttled * operation.in_series[DUTY]}
    yield Verdict("runs_past_duty", excess > _FAR_FROM_DUTY, figures)

    options, head = operation.options, operation.performance.head[DUTY]
    at_limit = options.oversized | (~options.trimmable & (not options.uses_drive))
    figures = {"head_m": head, "gap_m": throttled, "gap_pct": throttled / options.head / PERCENT}
    noticeable = np.where(at_limit, _EXCESS_AT_LIMIT, _EXCESS_OF_ROUNDING)
    yield Verdict("excess_head", throttled > noticeable * options.head, figures)

    yield Verdict(
        "slowed_far", operation.is_slowed_far, {"share_pct": operation.speed_share / PERCENT}
    )
    synchronous = synchronous_speed(operation.request.frequency_hz, 1) / options.of_offer("poles")
    is_geared = pumps.speed < _SLOWEST_MOTOR * synchronous
    is_geared &= (
        ~operation.is_bound_to_motor & ~operation.has_factory_motor & (not options.uses_drive)
    )
    yield Verdict("needs_belt", is_geared, {"speed_rpm": pumps.speed})

    yield Verdict("drooping_curve", pumps.any_source("droops"))
    if (energy := operation.request.energy) and energy.load_profile:
        below = RunningCost(operation, energy).is_below_minimum
        shares = np.array([[step.flow_pct] for step in energy.load_profile])
        lightest = {"flow_pct": np.where(below, shares, 100).min(axis=0)}
        yield Verdict("part_load_below_minimum", np.logical_or.reduce(below), lightest)

    idle = operation.applies & ~operation.must_run & ~operation.runs & ~operation.beyond
    yield Verdict("series_needs_all_pumps", np.logical_or.reduce(idle))


def _suction(operation: Operation) -> Iterator[Verdict]:
    has_npsha = np.isfinite(operation.npsha[DUTY])
    yield Verdict("npsha_unknown", ~has_npsha)
    nss = operation.suction_specific_speed
    yield Verdict("high_suction_specific_speed", nss > MAX_SUCTION_SPECIFIC_SPEED, {"value": nss})


def _motor(operation: Operation) -> Iterator[Verdict]:
    power, motor, rule = operation.sizing_power, operation.motor, operation.by_rule
    factory = operation.factory_motor

    def figures() -> Fields:
        return {
            "power_cv": power / CV,
            "rating_cv": (factory / CV).round(2),
            "reserve_pct": (factory / power - 1) / PERCENT,
            "rule_cv": rule.rating / CV,
        }

    unchecked, rating = (
        operation.has_factory_motor & np.isnan(power),
        {"rating_cv": (factory / CV).round(2)},
    )
    at_duty = np.isfinite(operation.performance.power[DUTY])
    yield Verdict("efficiency_unknown", unchecked & ~at_duty, rating)
    yield Verdict("motor_load_unknown", unchecked & at_duty, rating)
    if operation.request.motor_basis == "whole_curve":
        yield Verdict("power_curve_incomplete", np.isfinite(power) & ~operation.power_reaches_end)
    yield from _motor_supply(operation)
    is_own, is_beyond_rating = operation.has_factory_motor, power > factory
    short = is_own & (factory < rule.required * (1 - 1e-9)) & ~is_beyond_rating
    yield Verdict("factory_motor_small_reserve", short, figures)
    yield Verdict(
        "uses_service_factor",
        is_own & is_beyond_rating & ~operation.overloads_factory_motor,
        lambda: figures() | _service_factor(operation),
    )
    yield Verdict("factory_motor_replaced", ~is_own & is_beyond_rating, figures)
    is_guessed = operation.is_bound_to_motor & ~is_own & np.isfinite(motor)
    yield Verdict("motor_estimated", is_guessed, lambda: {"rating_cv": motor / CV})
    peak = {"power_cv": operation.curve_max_power / CV}
    yield Verdict("overloads_on_curve", operation.overloads_on_curve, peak)
    covering = operation.problem.motors.covering(
        operation.curve_max_power / operation.motor_output_share
    )
    is_smaller = (covering < motor) & ~is_own & operation.power_reaches_end
    is_smaller &= ~is_guessed | (operation.speed_share == 1)
    yield Verdict("smaller_motor_covers_curve", is_smaller, peak | {"rating_cv": covering / CV})
    yield Verdict("other_trim_law_overloads", overloaded_by_another_law(operation))

    drawn = operation.performance
    excess = np.fmax.reduce(drawn.motor_power / drawn.power) - 1
    yield Verdict(
        "published_power_higher", excess > _POWERS_DISAGREE, {"excess_pct": excess / PERCENT}
    )


def _service_factor(operation: Operation) -> Fields:
    is_stated = np.isfinite(operation.options.of_product("service_factor"))
    return {"service_factor": operation.service_factor, "case": np.where(is_stated, "", "typical")}


def _motor_supply(operation: Operation) -> Iterator[Verdict]:
    problem, derating = operation.problem, operation.derating
    yield Verdict("motor_derated", derating < 1, lambda: {"share_pct": derating / PERCENT})
    yield Verdict(
        "motor_derating_extrapolated", (derating < 1) & problem.motor_site.is_extrapolated
    )
    if problem.request.motor_list == "abnt" and np.count_nonzero(operation.motor > _LISTS_AGREE):
        market = motor_range(problem.request.reserve_rule, problem.index.revision, "market")
        other = market.size(operation.sizing_power * derating, derating).rating
        smaller = (other < operation.motor) & ~operation.has_factory_motor
        yield Verdict("smaller_market_motor", smaller, {"rating_cv": other / CV})


def _data(operation: Operation) -> Iterator[Verdict]:
    pumps, index, family = operation.pumps, operation.problem.index, operation.options.family
    liquid = operation.problem.duty.liquid_properties

    yield Verdict("demo_data", np.array([index.families[row].is_demo for row in family]))
    yield Verdict(
        "below_smallest_published",
        pumps.is_trimmed,
        lambda: {"smallest_mm": published_mm(pumps.table.diameter[pumps.upper])},
    )
    converted = {"published_rpm": pumps.of_upper("speed")}
    later = reasons_to_rank_later(operation)
    yield Verdict("speed_converted", later["speed_converted"], converted)
    yield Verdict("works_submerged", later["works_submerged"])
    yield Verdict("efficiency_estimated", pumps.any_source("efficiency_borrowed"))
    yield Verdict("npshr_from_larger_impeller", pumps.any_source("npshr_borrowed"))
    yield Verdict("bep_not_published", pumps.any_source("bep_at_end"))
    if pumps.is_viscous:
        yield Verdict("viscosity_corrected", pumps.viscosity_parameter > 1)
    bar = casing_pressure(operation.options, pumps.peak_head) / BAR
    unrated = np.isnan(index.max_pressure[family]) & (bar > _USUAL_CASING_BAR)
    yield Verdict("pressure_not_checked", unrated, {"pressure_bar": bar})
    if (liquid.temperature_c or 0) > _HOT_C:
        yield Verdict("temperature_not_checked", np.isnan(index.max_temperature[family]))


def tolerance_warnings(band: Band) -> list[Verdict]:
    return [
        Verdict(
            "tolerance_overloads_motor", (band.low.motor_holds == 0) | (band.high.motor_holds == 0)
        ),
        Verdict("tolerance_breaks_npsh", (band.low.npsh_holds == 0) | (band.high.npsh_holds == 0)),
    ]
