"""How each pump shown serves the earlier years of a plan. It plays no part in the ranking."""

import numpy as np

from hydraulics.arrays import Bools, Floats
from hydraulics.pipes import velocity
from hydraulics.sizing import operating_flow
from hydraulics.units import KW, M3H, MM, PERCENT
from selection.duty import Scenario
from selection.duty.piping import LaidPipe
from selection.schema.plan import PlanPoint, PlanRun, PlanWorking, PlanYear
from selection.schema.request import SelectionRequest
from selection.search.criteria import Fields, by_option
from selection.search.operation import Operation
from selection.search.rejections import is_below_minimum
from selection.search.running_cost import supply_efficiency

_EXTREME_LEVELS = ("lowest_head", "highest_head", "highest_head_aged")
# Flows are stored rounded, and a pump cut to a year's own flow still reaches it.
_REACHES = 1 - 1e-6


def plans_of(operation: Operation) -> list[Fields]:
    """Each option's `plan` and `plan_working`; nothing if the request has no plan."""
    request, size = operation.request, len(operation.options)
    if not request.plan:
        return [{}] * size
    laid = operation.problem.duty.discharge
    main = max(laid, key=lambda pipe: pipe.given.length_m, default=None)
    # For each option, the points of each number of pumps that may run, fewest first.
    counts: list[list[list[PlanPoint]]] = [[] for _ in range(size)]
    may_run = np.ones(size, bool)
    for stopped in range(
        request.pumps.counts[-1] if request.pumps.arrangement == "parallel" else 1
    ):
        points, passes = _with_stopped(operation, stopped, main)
        if stopped:
            may_run &= passes & (operation.options.count - stopped >= operation.fewest_running)
        for option in np.flatnonzero(may_run):
            counts[option].insert(0, [PlanPoint(**level[option]) for level in points])
    return [_plan(request, own, main) for own in counts]


def _with_stopped(
    operation: Operation, stopped: int, main: LaidPipe | None
) -> tuple[list[list[Fields]], Bools]:
    """The points at the design and the extreme levels, and whether the pumps may run so.

    The search has made the same checks, unless the request turned off those with pumps stopped.
    """
    options, problem, pumps = operation.options, operation.problem, operation.pumps
    running = np.maximum(options.count - stopped, 1)
    in_parallel, in_series = problem.shares(running)
    points, passes = [], np.ones(len(options), bool)
    for number, scenario in enumerate(problem.duty.scenarios_with(stopped)):
        if scenario.only_branch is not None:
            continue
        found = operating_flow(pumps, scenario.head, options.flow, in_parallel, in_series)
        drawn, total = pumps.performance(found.flow), found.flow * in_parallel
        passes &= ~found.beyond & ~_fails(operation, scenario, found.flow, total, drawn.motor_power)
        if number and scenario.name.code not in _EXTREME_LEVELS:
            continue
        supply = supply_efficiency(operation, options, drawn.power)
        points.append(
            by_option(
                scenario=[scenario.name] * len(options),
                pumps_running=running.astype(int),
                flow_m3h=total / M3H,
                head_m=drawn.head * in_series,
                velocity_m_s=_velocity(main, total, in_parallel),
                efficiency_pct=drawn.efficiency / PERCENT,
                supply_efficiency_pct=supply / PERCENT,
                input_power_kw=drawn.power * running / supply / KW,
            )
        )
    return points, passes


def _fails(
    operation: Operation, scenario: Scenario, flow: Floats, total: Floats, power: Floats
) -> Bools:
    needed = operation.problem.npsh_required(np.fmax(operation.pumps.npshr(flow)[1], 0))
    cavitates = np.isfinite(flow) & (needed > scenario.npsha_at_most(np.fmax(total, 0)) + 1e-9)
    overloads = power > operation.motor_capacity * operation.motor_output_share
    return cavitates | overloads | is_below_minimum(flow, operation.options.min_flow)


def _velocity(main: LaidPipe | None, total: Floats, in_parallel: Floats) -> Floats:
    if not main:
        return np.full(len(total), np.nan)
    abreast = main.given.parallel_count * (in_parallel if main.given.per_pump else 1)
    return total / abreast * velocity(1.0, main.new.bore)


def _plan(
    request: SelectionRequest, counts: list[list[PlanPoint]], main: LaidPipe | None
) -> Fields:
    day_hours = request.demand.figures.get("hours_per_day", 24) if request.demand else 24

    def fewest_for(flow: float) -> list[PlanPoint]:
        enough = (levels for levels in counts if (levels[0].flow_m3h or 0) >= flow * _REACHES)
        return next(enough, counts[-1])

    return {
        "plan": [
            _year(each.year, each.flow_m3h, fewest_for(each.flow_m3h), day_hours)
            for each in sorted(request.plan, key=lambda each: each.year)
        ],
        "plan_working": PlanWorking(
            end=_year(request.plan_end_year, request.flow_m3h, counts[-1], day_hours),
            day_hours=day_hours,
            points=[point for levels in counts for point in levels],
            main_bore_mm=main and round(main.new.bore / MM, 9),
        ),
    }


def _year(year: int | None, flow: float, levels: list[PlanPoint], day_hours: float) -> PlanYear:
    runs = []
    for point in levels:
        hours = day_hours * flow / point.flow_m3h if point.flow_m3h else None
        kwh = hours * point.input_power_kw if hours and point.input_power_kw else None
        runs.append(PlanRun(**dict(point), hours_per_day=hours, kwh_per_day=kwh))
    design = runs[0]
    return PlanYear(
        year=year,
        flow_m3h=flow,
        pumps_running=design.pumps_running,
        pumped_flow_m3h=design.flow_m3h,
        hours_per_day=design.hours_per_day,
        velocity_m_s=design.velocity_m_s,
        kwh_per_day=design.kwh_per_day,
        levels=runs,
    )
