"""The reasons for which an option is rejected, each with its shortfall."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from catalog.diameters import published_mm
from catalog.index.offers import Barrier
from catalog.names import name_key
from hydraulics import viscosity
from hydraulics.arrays import Bools, Floats, Ints
from hydraulics.similarity import specific_speed
from hydraulics.sizing import HEAD_SLACK
from hydraulics.units import BAR, CST, CV, M3H, PERCENT
from selection.search.conditions import DUTY
from selection.search.criteria import Fields, Verdict
from selection.search.fire import FireCurve
from selection.search.fit import other_supply, unsuitable_builds
from selection.search.operation import Operation, worst_of
from selection.search.options import MAX_EXCESS_HEAD, Options, SearchContext
from selection.search.pressures import casing_pressure

# As near misses, a pump that only a filter excludes ranks with one 10 % short of head, and one
# that the maker forbids with one 30 % short.
_FILTERED = 0.1
_FORBIDDEN = 0.3


def out_of_reach(options: Options) -> list[Verdict]:
    """Whether the sized pump's curve holds the duty at all."""
    pumps, flow, wanted = options.pumps, options.flow, options.head
    low, high = pumps.flow_range
    covered, head = pumps.covers(flow), pumps.solver_head(flow)
    gap = head / wanted - 1

    def size() -> Fields:
        return {"diameter_mm": published_mm(pumps.diameter), "speed_rpm": pumps.speed}

    def heads() -> Fields:
        gaps = {"gap_m": np.abs(head - wanted), "gap_pct": np.abs(gap) / PERCENT}
        return size() | {"head_m": head} | gaps

    off_head = np.abs(np.log(np.maximum(head, 1e-6) / wanted))
    with np.errstate(divide="ignore"):
        past, before = np.log(flow / high), np.log(low / flow)
    too_much = (
        "speed_too_low" if options.uses_drive and not _speed_is_given(options) else "trim_limit"
    )
    return [
        Verdict(
            "flow_beyond_curve",
            ~covered & (flow > high),
            lambda: size() | {"limit_m3h": high / M3H, "gap_m3h": (flow - high) / M3H},
            past + off_head,
        ),
        Verdict(
            "flow_before_curve",
            ~covered & (flow <= high),
            lambda: size() | {"limit_m3h": low / M3H, "gap_m3h": (low - flow) / M3H},
            before + off_head,
        ),
        Verdict("head_out_of_reach", covered & (gap < -HEAD_SLACK), heads, off_head),
        Verdict(too_much, covered & options.oversized & (gap > MAX_EXCESS_HEAD), heads, off_head),
    ]


def _speed_is_given(options: Options) -> bool:
    choice = options.problem.request.pump
    return bool(choice and choice.speed_rpm)


def not_allowed(options: Options) -> list[Verdict]:
    """The user's filters and the maker's limits."""
    return [
        *filters(options.problem, options.offer),
        *_speed_limits(options),
        *_liquid_limits(options),
    ]


def filters(problem: SearchContext, offer: Ints) -> Iterator[Verdict]:
    request, index = problem.request, problem.index
    family = index.offer_family[offer]
    yield from _maker_filters(problem, offer)
    yield from unsuitable_builds(problem, offer)
    if request.poles:
        poles = index.offers["poles"][offer]
        yield Verdict("filter_poles", poles != request.poles, {"poles": poles}, _FILTERED)
    if request.impeller_type:
        other = index.impeller_type[family] != request.impeller_type
        yield Verdict("filter_impeller_type", other, {}, _FILTERED)


def _maker_filters(problem: SearchContext, offer: Ints) -> Iterator[Verdict]:
    request, index = problem.request, problem.index

    def made_by(names: list[str]) -> Bools:
        named = np.isin(index.manufacturers, [name_key(name) for name in names])
        return named[index.manufacturer[index.offer_family[offer]]]

    if request.manufacturers:
        yield Verdict("filter_manufacturer", ~made_by(request.manufacturers), {}, _FILTERED)
    if request.exclude_manufacturers:
        yield Verdict("excluded_manufacturer", made_by(request.exclude_manufacturers), {}, 10)


def ruled_out(problem: SearchContext, offer: Ints) -> Bools:
    """By maker, type of pump or mains: no change of the duty would bring these in."""
    kinds = [each for each in unsuitable_builds(problem, offer) if each.code == "filter_pump_type"]
    out = problem.index.offers["barrier"][offer] == Barrier.OTHER_FREQUENCY
    for verdict in (*_maker_filters(problem, offer), *kinds):
        out |= verdict.applies
    return out


def _speed_limits(options: Options) -> Iterator[Verdict]:
    barrier = options.of_offer("barrier")
    speed, slowest, fastest = options.pumps.speed, *map(options.of_offer, ("slowest", "fastest"))
    yield Verdict(
        "speed_limit",
        (speed > fastest + 1e-6) | (speed < slowest - 1e-6),
        {"speed_rpm": speed, "slowest_rpm": slowest, "fastest_rpm": fastest},
        _FORBIDDEN,
    )
    hertz, own = options.problem.request.frequency_hz, options.of_offer("speed")
    frequency = {"frequency_hz": hertz, "speed_rpm": own}
    yield Verdict("other_frequency", barrier == Barrier.OTHER_FREQUENCY, frequency, _FORBIDDEN)


def _liquid_limits(options: Options) -> Iterator[Verdict]:
    duty, index, pumps = options.problem.duty, options.problem.index, options.pumps
    family, liquid = options.family, duty.liquid_properties
    if liquid.solids:
        clogs = index.impeller_type[family] == "closed"
        if liquid.solids_mm:  # A known free passage decides instead.
            clogs &= np.isnan(index.free_passage[family])
        yield Verdict("closed_impeller_with_solids", clogs, {}, _FORBIDDEN)
    if liquid.temperature_c is not None:
        limit = index.max_temperature[family]
        figures = {"temperature_c": liquid.temperature_c, "limit_c": limit}
        yield Verdict("temperature_limit", liquid.temperature_c > limit, figures, _FORBIDDEN)
    pressure, limit = casing_pressure(options, pumps.peak_head), index.max_pressure[family]
    figures = {"pressure_bar": pressure / BAR, "limit_bar": limit / BAR}
    yield Verdict("pressure_limit", pressure > limit, figures, pressure / limit - 1)
    if pumps.is_viscous:
        b, nq = pumps.viscosity_parameter, water_specific_speed(options)
        figures = {"b": b, "specific_speed": nq, "viscosity_cst": duty.liquid.viscosity / CST}
        covered = viscosity.within_method(b, duty.liquid.viscosity, nq) | (b <= 1)
        yield Verdict("viscosity_outside_method", ~covered, figures, _FORBIDDEN)


def water_specific_speed(options: Options) -> Floats:
    pumps = options.pumps
    flow, head = pumps.water_bep
    if not pumps.is_viscous:
        # Between two impellers, the blend of their best heads lies a little off the curve.
        on_curve = pumps.head(flow)
        head = np.where(np.isnan(on_curve), head, on_curve)
    return specific_speed(pumps.speed, flow, head / pumps.of_upper("stages"))


def cannot_run(operation: Operation, examined: Bools) -> list[Verdict]:
    """Operating range, NPSH and factory motor, at the worst condition of each `examined` option."""
    low, high = operation.pumps.flow_range
    beyond = operation.beyond & operation.applies
    stalls = ~operation.runs & ~operation.beyond & operation.must_run
    shows_shut_off = operation.shows_shut_off
    ever_stalls = examined & stalls.any(axis=0)

    def stalled() -> Fields:
        return {"scenario": operation.names[stalls.argmax(axis=0)], "limit_m3h": low / M3H}

    return [
        Verdict(
            "runs_beyond_curve",
            examined & beyond.any(axis=0),
            lambda: {"scenario": operation.names[beyond.argmax(axis=0)], "limit_m3h": high / M3H},
            _FILTERED + np.abs(operation.performance.head[DUTY] / operation.options.head - 1),
        ),
        Verdict("no_flow", ever_stalls & shows_shut_off, stalled, _FORBIDDEN),
        Verdict("runs_before_curve", ever_stalls & ~shows_shut_off, stalled, _FILTERED),
        _minimum_flow(operation, examined),
        _npsh(operation, examined),
        _factory_motor(operation, examined),
        *(FireCurve(operation).verdicts(examined) if operation.request.fire_pump else ()),
        *other_supply(operation),
    ]


def is_below_minimum(flow: Any, minimum: Any) -> Any:
    """For figures or arrays, by more than a stored figure's rounding."""
    return flow < minimum * (1 - 1e-6)


def _minimum_flow(operation: Operation, examined: Bools) -> Verdict:
    """Also at the duty of a pump that is short of head, which less head would then not help."""
    options, counted = operation.options, operation.must_run & examined
    counted[DUTY] |= operation.performance.head[DUTY] < options.head * (1 - HEAD_SLACK)
    flows = np.where(counted, operation.flow, np.nan)
    least = np.fmin.reduce(flows)

    def figures() -> Fields:
        basis = options.min_flow_basis
        return {
            "scenario": operation.names[worst_of(-flows.round(9))],
            "flow_m3h": least / M3H,
            "minimum_m3h": options.min_flow / M3H,
            "share_pct": np.where(basis == "maker", np.nan, operation.request.min_flow_pct),
            "case": np.where(basis == "maker", "", basis),
        }

    short = 1 - least / np.maximum(options.min_flow, 1e-12)
    is_below = is_below_minimum(least, options.min_flow)
    return Verdict("below_minimum_flow", is_below, figures, _FILTERED + short)


def _npsh(operation: Operation, examined: Bools) -> Verdict:
    worst, spare = operation.npsh_worst, operation.npsh_spare
    required, npshr = operation.at(operation.npsh_required, worst), operation.least_npshr[DUTY]

    def figures() -> Fields:
        unknown = [operation.npsha, operation.least_npshr, operation.npshr]
        cases = [np.isnan(operation.at(values, worst)) for values in unknown]
        return {
            "scenario": operation.names[worst],
            "npsha_m": operation.at(operation.npsha_at_most, worst),
            "npshr_m": operation.at(operation.least_npshr, worst),
            "required_m": required,
            "gap_m": -spare,
            "case": np.select(cases, ["vapor", "unpublished", "nearest"], ""),
        }

    # A pump that fails on the margin alone may need any amount more.
    share = np.where(np.isnan(npshr), 1, -spare / np.maximum(required, 1e-3))
    distance = np.minimum(share, 1) * _FORBIDDEN
    return Verdict("npsh_margin", examined & operation.npsh_fails, figures, distance)


def _factory_motor(operation: Operation, examined: Bools) -> Verdict:
    factory, power = operation.factory_motor, operation.least_power / operation.motor_output_share
    most = factory * operation.service_factor

    def figures() -> Fields:
        outright, factor = operation.least_power > most, operation.service_factor
        return {
            "power_cv": np.where(outright, operation.least_power, power) / CV,
            "rating_cv": (factory / CV).round(2),
            "service_factor": factor,
            "case": np.select([~outright, factor > 1], ["derated", "service_factor"], ""),
        }

    overloaded = examined & operation.is_bound_to_motor & operation.overloads_factory_motor
    return Verdict("factory_motor_overloaded", overloaded, figures, power / most - 1)
