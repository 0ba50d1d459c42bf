"""The warnings that go with a pump that is offered."""

from collections.abc import Iterator

import numpy as np

from catalog.diameters import published_mm
from hydraulics.units import CV, M3H, PERCENT
from selection.search.bands import Band, overloaded_by_another_law
from selection.search.criteria import Verdict
from selection.search.operation import DESIGN, DUTY, Operation, worst_of

PREFERRED_REGION = (0.7, 1.2)
MAX_SUCTION_SPECIFIC_SPEED = 213
_FAR_FROM_DUTY = 0.10
_SHORT_OF_DUTY = 0.02
_POWERS_DISAGREE = 0.05
_HOT_C = 60


def cautions(operation: Operation) -> list[Verdict]:
    return [*_range(operation), *_suction(operation), *_motor(operation), *_data(operation)]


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

    # Less flow is no surprise with a pump stopped or a branch shut.
    all_open = np.array([[each.scenario.only_branch is None] for each in operation.conditions])
    expected = all_open & (operation.running == operation.options.count)
    short = np.where(expected, 1 - operation.flow / operation.flow[DUTY], np.nan)
    worst = worst_of(short)
    total = operation.at(operation.flow * operation.in_parallel, worst) / M3H
    shortfall = operation.at(short, worst)
    figures = {"scenario": names[worst], "flow_m3h": total, "gap_pct": shortfall / PERCENT}
    yield Verdict("short_of_duty", shortfall > _SHORT_OF_DUTY, figures)

    yield Verdict("drooping_curve", pumps.any_source("droops"))
    shut_off = operation.shut_off_head
    static = max(scenario.static_head for scenario in operation.problem.duty.scenarios)
    yield Verdict("cannot_start", shut_off < static, {"shut_off_m": shut_off, "static_m": static})

    idle = operation.applies & ~operation.must_run & ~operation.runs & ~operation.beyond
    yield Verdict("series_needs_all_pumps", np.logical_or.reduce(idle))


def _suction(operation: Operation) -> Iterator[Verdict]:
    has_npsha = np.isfinite(operation.npsha[DUTY])
    yield Verdict("npsha_unknown", ~has_npsha)
    yield Verdict("npshr_unknown", ~operation.known_wherever_it_runs(operation.npshr))
    nss = operation.suction_specific_speed
    yield Verdict("high_suction_specific_speed", nss > MAX_SUCTION_SPECIFIC_SPEED, {"value": nss})


def _motor(operation: Operation) -> Iterator[Verdict]:
    power, motor, rule = operation.sizing_power, operation.motor, operation.by_rule
    factory = operation.factory_motor
    figures = {
        "power_cv": power / CV,
        "rating_cv": factory / CV,
        "reserve_pct": (factory / power - 1) / PERCENT,
        "rule_cv": rule.rating / CV,
    }
    yield Verdict("power_unknown", np.isnan(power))
    yield Verdict("no_motor_fits", np.isfinite(power) & np.isnan(motor), {"power_cv": power / CV})
    short = operation.has_factory_motor & (factory < rule.required * (1 - 1e-9))
    yield Verdict("factory_motor_small_reserve", short, figures)
    yield Verdict("factory_motor_replaced", power > factory, figures)
    peak = operation.curve_max_power
    overloads = peak / operation.motor_output_share > motor
    yield Verdict("overloads_on_curve", overloads, {"power_cv": peak / CV})
    yield Verdict("other_trim_law_overloads", overloaded_by_another_law(operation))

    drawn = operation.performance
    excess = np.fmax.reduce(drawn.motor_power / drawn.power) - 1
    yield Verdict(
        "published_power_higher", excess > _POWERS_DISAGREE, {"excess_pct": excess / PERCENT}
    )


def _data(operation: Operation) -> Iterator[Verdict]:
    pumps, index, family = operation.pumps, operation.problem.index, operation.options.family
    liquid = operation.problem.duty.liquid_properties

    yield Verdict("demo_data", np.array([index.families[row].is_demo for row in family]))
    smallest = {"smallest_mm": published_mm(pumps.table.diameter[pumps.upper])}
    yield Verdict("below_smallest_published", pumps.is_trimmed, smallest)
    converted = {"published_rpm": pumps.of_upper("speed")}
    yield Verdict("speed_converted", operation.options.of_offer("converted"), converted)
    yield Verdict("efficiency_estimated", pumps.any_source("efficiency_borrowed"))
    yield Verdict("npshr_from_larger_impeller", pumps.any_source("npshr_borrowed"))
    yield Verdict("bep_not_published", pumps.any_source("bep_at_end"))
    if pumps.is_viscous:
        yield Verdict("viscosity_corrected", pumps.viscosity_parameter > 1)
    if liquid.solids:
        yield Verdict("impeller_type_unknown", index.impeller_type[family] == "")
    if (liquid.temperature_c or 0) > _HOT_C:
        yield Verdict("temperature_not_checked", np.isnan(index.max_temperature[family]))


def tolerance_cautions(band: Band) -> list[Verdict]:
    return [
        Verdict(
            "tolerance_overloads_motor", (band.low.motor_holds == 0) | (band.high.motor_holds == 0)
        ),
        Verdict("tolerance_breaks_npsh", (band.low.npsh_holds == 0) | (band.high.npsh_holds == 0)),
    ]
