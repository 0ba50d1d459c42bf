"""The working behind each pump shown: everything a reviewer needs to redo its figures."""

from itertools import compress

import numpy as np

from catalog.curves import sample_curves
from catalog.diameters import published_mm
from catalog.schema import PumpCurve
from hydraulics import viscosity
from hydraulics.arrays import Bools, Floats, spread
from hydraulics.impellers import TRIM_LAW_NAMES
from hydraulics.units import BAR, KW, M3H, PERCENT
from selection.search.bands import Band, Edge
from selection.search.conditions import DESIGN, DUTY
from selection.search.criteria import Fields, by_option, total_distance
from selection.search.critical_warnings import most_barred
from selection.search.operation import Operation, worst_of
from selection.search.options import Options
from selection.search.picks import Shown, money, verdict_or_none
from selection.search.pressures import shut_in_bar
from selection.search.rejections import not_allowed, out_of_reach
from selection.search.running_cost import RunningCost, control_methods
from selection.search.score import Criterion, trim_depth

_BACKGROUND_POINTS = 25


def working_of(shown: Shown) -> list[Fields]:
    operation, options = shown.operation, shown.options
    scenarios, barred = _scenarios(operation)
    off_bep = np.abs(operation.bep_share - 1)
    furthest = operation.names[worst_of(off_bep)]
    return by_option(
        score_terms=_score_terms(shown.terms),
        impeller=_impellers(operation),
        min_useful_speed_rpm=_min_useful_speed(operation),
        operating_point=[points[0] for points in scenarios],
        scenarios=scenarios,
        barred_scenarios=barred,
        furthest_from_bep=_only_where(np.isfinite(off_bep[DUTY]), furthest),
        npsh=_npsh(operation),
        uncertainty=_uncertainty(operation, shown.band),
        energy=_energy(operation),
        curve=sample_curves(options.pumps),
        published_curves=_published_curves(options),
        pipe_pressures=_pipe_pressures(operation),
    )


def _only_where(applies: Bools, values: np.ndarray | str) -> np.ndarray:
    return np.where(applies, values, np.array(None))


def _transposed(parts: list[list[Fields]]) -> list[list[Fields]]:
    return [list(row) for row in zip(*parts, strict=True)]


def _score_terms(terms: list[Criterion]) -> list[list[Fields]]:
    return _transposed(
        [
            [
                {"name": term.name, "weight": term.weight, **row}
                for row in by_option(
                    value=term.value, merit=term.merit, points=term.weight * term.merit
                )
            ]
            for term in terms
        ]
    )


def _impellers(operation: Operation) -> list[Fields]:
    pumps, flow = operation.pumps, operation.flow[DUTY]
    table, sources, read_at = pumps.table, pumps.sources, pumps.source_flows(flow)
    head_factor = sources.head_factor * pumps.viscous_head_factor(flow)
    heads, efficiencies, _ = table.read(sources.impellers, read_at)
    readings = [
        by_option(
            diameter_mm=published_mm(table.diameter[impellers]),
            weight=sources.weight[side],
            flow_factor=pumps.flow_factor[side],
            head_factor=head_factor[side],
            flow_m3h=read_at[side] / M3H,
            head_m=heads[side],
            efficiency_pct=efficiencies[side] / PERCENT,
        )
        for side, impellers in enumerate(sources.impellers)
    ]
    own_law = np.array(TRIM_LAW_NAMES)[pumps.of_upper("trim_law")]
    return by_option(
        method=np.select(
            [pumps.is_published, pumps.is_trimmed], ["published", "trimmed"], "interpolated"
        ),
        trim_law=_only_where(pumps.is_trimmed, operation.request.trim_law or own_law),
        largest_diameter_mm=published_mm(table.diameter[table.largest[pumps.upper]]),
        smallest_permitted_mm=published_mm(operation.options.of_product("smallest")),
        trim_pct=trim_depth(pumps).round(9) / PERCENT,
        published_speed_rpm=pumps.of_upper("speed"),
        flow_exponent=pumps.exponents[0],
        head_exponent=pumps.exponents[1],
        efficiency_loss_pct=pumps.trim_loss / PERCENT,
        readings=[[r for r in sides if r["weight"]] for sides in _transposed(readings)],
        viscous=_viscous(operation),
    )


def _viscous(operation: Operation) -> list[Fields | None]:
    pumps = operation.pumps
    if not pumps.is_viscous:
        return [None] * len(operation.options)
    corrections = by_option(
        b=pumps.viscosity_parameter,
        flow_factor=pumps.viscous_flow_factor,
        head_factor=pumps.viscous_head_factor(operation.flow[DUTY]),
        efficiency_factor=viscosity.efficiency_factor(pumps.viscosity_parameter),
        water_bep_flow_m3h=pumps.water_bep[0] / M3H,
        water_bep_head_m=pumps.water_bep[1],
    )
    return [correction if correction["b"] else None for correction in corrections]


def _min_useful_speed(operation: Operation) -> np.ndarray:
    """The speed at which the shut-off head falls to the static head, if the curve shows it."""
    pumps, static = operation.pumps, operation.problem.duty.scenarios[0].static_head
    if not operation.options.uses_drive or static <= 0:
        return np.full(len(operation.options), np.nan)
    return pumps.speed * np.sqrt(static / operation.shut_off_head)


def _scenarios(checked: Operation) -> tuple[list[list[Fields]], list[list[Fields]]]:
    """Each option's operating points: those at which it may run, and those barred to it."""
    operation = checked.with_barred() if checked.barred.any() else checked
    stalled = np.where(operation.shows_shut_off, "no_flow", "before_curve")
    status = np.where(operation.runs, "ok", np.where(operation.beyond, "beyond_curve", stalled))
    drawn, total = operation.performance, operation.flow * operation.in_parallel
    points = [
        by_option(
            scenario=[condition.name] * len(stalled),
            pumps_running=operation.running[row].astype(int),
            status=status[row],
            flow_m3h=total[row] / M3H,
            head_m=drawn.head[row] * operation.in_series[row],
            pump_flow_m3h=operation.flow[row] / M3H,
            pump_head_m=drawn.head[row],
            efficiency_pct=drawn.efficiency[row] / PERCENT,
            shaft_power_kw=drawn.power[row] / KW,
            bep_flow_pct=operation.bep_share[row] / PERCENT,
            npshr_m=operation.npshr[row],
            npsha_m=operation.npsha[row],
            npsh_margin_m=operation.npsha[row] - operation.npshr[row],
            branch_flows_m3h=[
                [round(branch / M3H, 5) for branch in condition.scenario.branch_flows(flow)]
                if np.isfinite(flow)
                else []
                for flow in total[row].tolist()
            ],
        )
        for row, condition in enumerate(operation.conditions)
        if row >= DESIGN
    ]
    listed = _worth_listing(checked, operation)

    def points_where(applies: Bools) -> list[list[Fields]]:
        kept = (applies & listed)[DESIGN:].T
        return [list(compress(*pair)) for pair in zip(_transposed(points), kept, strict=True)]

    return points_where(checked.applies), points_where(checked.barred)


def _worth_listing(checked: Operation, whole: Operation) -> Bools:
    """With two or more stopped, only the design scenario and those that decide a check."""
    listed = np.zeros(checked.flow.shape, bool)
    listed[[each.stopped < 2 or each.name.code == "stopped" for each in checked.conditions]] = True
    deciding = (
        checked.npsh_worst,
        worst_of(checked.performance.motor_power),
        worst_of(np.abs(checked.bep_share - 1)),
        worst_of(checked.flow),
        most_barred(checked, whole),
    )
    for rows in deciding:
        listed[rows, np.arange(len(rows))] = True
    return listed


def _npsh(operation: Operation) -> list[Fields]:
    worst = operation.npsh_worst
    scenarios = [operation.conditions[row].scenario for row in worst]
    flow = operation.at(operation.flow * operation.in_parallel, worst)
    npsha, npshr = operation.at(operation.npsha, worst), operation.at(operation.npshr, worst)
    required = np.where(np.isnan(npshr), np.nan, operation.at(operation.npsh_required, worst))
    cases = list(zip(scenarios, flow.tolist(), strict=True))

    def highest_lifts(needs: Floats) -> list[float | None]:
        return [
            scenario.max_suction_lift(at, needed)
            for (scenario, at), needed in zip(cases, needs.tolist(), strict=True)
        ]

    return by_option(
        status=np.select(
            [operation.npsh_fails, operation.npsh_checked], ["fails", "ok"], "not_checked"
        ),
        worst=operation.names[worst],
        flow_m3h=flow / M3H,
        npsha_m=npsha,
        npshr_m=npshr,
        required_m=required,
        margin_m=npsha - npshr,
        suction_loss_m=[scenario.suction_loss(at) for scenario, at in cases],
        suction_lift_m=[scenario.suction and scenario.suction.lift for scenario in scenarios],
        max_suction_lift_m=highest_lifts(npshr),
        safe_suction_lift_m=highest_lifts(required),
    )


def _pipe_pressures(operation: Operation) -> list[list[Fields]]:
    options, duty, size = operation.options, operation.problem.duty, len(operation.options)
    pipes = []
    for stretch in duty.stretches:
        limit = stretch.class_bar or np.nan
        shut_in = shut_in_bar(options, stretch, options.pumps.peak_head)
        holds = shut_in_bar(options, stretch, options.pumps.head_bound) <= limit
        fails = (shut_in > limit) | bool(stretch.derating and stretch.derating.is_unfit)
        pipes.append(
            by_option(
                pipe=[stretch.name] * size,
                status=np.select([fails, holds], ["fails", "ok"], "not_checked"),
                class_bar=[stretch.class_bar] * size,
                lowest_level_m=[stretch.lowest_level] * size,
                running_bar=[duty.liquid.pressure(stretch.running) / BAR] * size,
                head_at_rest_m=[stretch.at_rest] * size,
                pump_head_m=options.pumps.peak_head
                * operation.in_series[DUTY]
                * stretch.after_pump,
                shut_off_bar=shut_in,
                derating=[stretch.derating] * size,
            )
        )
    return _transposed(pipes) or [[]] * size


def _uncertainty(operation: Operation, band: Band) -> list[Fields]:
    pumps = operation.pumps
    basis = np.where(pumps.of_upper("uncertainty_measured"), "family", "default")
    return by_option(
        head_pct=band.estimate / PERCENT,
        basis=np.where(pumps.is_published, "published", basis),
        band_flow_pct=[band.flow / PERCENT] * len(basis),
        band_head_pct=band.head / PERCENT,
        low=_edge(band.low),
        high=_edge(band.high),
    )


def _edge(edge: Edge) -> list[Fields]:
    return by_option(
        flow_m3h=edge.flow / M3H,
        head_m=edge.head,
        shaft_power_kw=edge.worst_power / KW,
        npsh_margin_m=edge.npsh_margin,
        flow_holds=verdict_or_none(edge.flow_holds),
        motor_holds=verdict_or_none(edge.motor_holds),
        npsh_holds=verdict_or_none(edge.npsh_holds),
    )


def _energy(operation: Operation) -> list[Fields] | list[None]:
    terms, size = operation.request.energy, len(operation.options)
    if not terms:
        return [None] * size
    cost = RunningCost(operation, terms)
    steps = [
        by_option(
            flow_m3h=[float(cost.flow[step] / M3H)] * size,
            hours=[float(cost.hours[step])] * size,
            pumps_running=cost.running[step].astype(int),
            speed_rpm=cost.speed[step],
            shaft_power_kw=cost.shaft_power[step] / KW,
            input_power_kw=cost.input_power[step] / KW,
            supply_efficiency_pct=cost.shaft_power[step] / cost.input_power[step] / PERCENT,
        )
        for step in range(len(cost.flow))
    ]
    controls = []
    for method, options in control_methods(operation.options).items():
        possible = total_distance([*out_of_reach(options), *not_allowed(options)], size) == 0
        possible &= options.trimmable | (method != "trim")
        held = RunningCost(operation, terms, options)
        mask = np.where(possible, 1, np.nan)
        controls.append(
            by_option(
                method=[method] * size,
                diameter_mm=published_mm(options.pumps.diameter) * mask,
                speed_rpm=options.pumps.speed * mask,
                kwh_per_year=held.kwh_per_year * mask,
                cost_per_year=money(held.cost_per_year * mask),
            )
        )
    return by_option(
        steps=_transposed(steps),
        kwh_per_year=cost.kwh_per_year,
        cost_per_year=money(cost.cost_per_year),
        present_value_factor=[cost.present_value_factor] * size,
        life_cycle_cost=money(cost.life_cycle_cost),
        controls=_transposed(controls),
    )


def _published_curves(options: Options) -> list[list[PumpCurve]]:
    table = options.pumps.table
    series = table.series[options.pumps.upper]
    option, impeller = spread(table.series_first[series], table.series_size[series])
    each = options.pumps.take(option).as_published(impeller)
    grouped: list[list[PumpCurve]] = [[] for _ in series]
    for owner, curve in zip(option, sample_curves(each, _BACKGROUND_POINTS), strict=True):
        grouped[owner].append(curve)
    return grouped
