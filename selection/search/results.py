"""Run a search and put its answer together."""

import numpy as np
from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.curves import listed, summary_of
from catalog.diameters import published_mm
from catalog.index import CatalogIndex, current_index
from catalog.motors import motor_range
from catalog.names import name_key
from hydraulics.arrays import Ints
from hydraulics.units import M3H
from selection.duty import resolve_duty
from selection.duty.economic_diameter import compare_sizes
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Candidate, Pick, Rejection, Shortlist, Snapshot, SystemCurve
from selection.search.advice import advice_for
from selection.search.candidates import working_of
from selection.search.conditions import with_pumps_stopped
from selection.search.criteria import by_option, figure, notices_for
from selection.search.operation import Operation
from selection.search.options import SearchContext
from selection.search.picks import Shown
from selection.search.plan import plans_of
from selection.search.ranking import Ranking, rank
from selection.tariffs import tariff_warnings
from service.notices import Notice, gravest_first, notice
from service.schemas import InputError
from service.version import VERSION

_SYSTEM_POINTS = 61


def search(
    request: SelectionRequest, *, with_prices: bool = True, index: CatalogIndex | None = None
) -> Snapshot:
    """The ranked pumps with all their working. Raises InputError for a request that cannot be."""
    problem = prepare_search(request, with_prices, index)
    ranking, duty = rank(problem), problem.duty
    candidates = _candidates(ranking.operation, ranking.best)
    rejected = _rejections(ranking)
    design = duty.scenarios[0]
    drawn = candidates or [miss.pump for miss in rejected if miss.pump]
    return Snapshot.model_validate(
        {
            "software_version": VERSION,
            "created_at": timezone.now(),
            "currency": settings.RECALQUE_CURRENCY,
            "request": request,
            "duty": {
                "flow_m3h": request.flow_m3h,
                "head_m": request.head_m or figure(duty.head),
                "static_head_m": figure(design.static_head),
                "npsha_m": figure(float(design.npsha(duty.flow))),
            },
            "liquid": duty.liquid_properties,
            "line_design": duty.line_design,
            "system_lines": duty.system_lines,
            "systems": _systems(problem, drawn),
            "reserve_rule": problem.motors.rule,
            "families_searched": 1 if request.pump else problem.index.size,
            "candidates_found": ranking.found,
            "all_examined": ranking.all_examined,
            "warnings": gravest_first([*duty.warnings, *_warnings(problem)]),
            "candidates": candidates,
            "rejected": rejected,
            "advice": advice_for(ranking),
            "demand": request.demand and request.demand.worked_out(),
            "economic_diameter": compare_sizes(request, duty.discharge),
        }
    )


def shortlist(
    request: SelectionRequest, *, with_prices: bool = True, index: CatalogIndex | None = None
) -> Shortlist:
    """The same ranking as `search`, without curves or working."""
    ranking = rank(prepare_search(request, with_prices, index), misses_wanted=False)
    if not len(ranking.best):
        return Shortlist(picks=[], rejected=_rejections(ranking), advice=advice_for(ranking))
    shown = Shown(ranking.operation.take(ranking.best))
    return Shortlist(picks=[Pick(**fields) for fields in shown.picks()], rejected=[])


def prepare_search(
    request: SelectionRequest, with_prices: bool = True, index: CatalogIndex | None = None
) -> SearchContext:
    if not with_prices and request.rank_by in ("price", "life_cycle_cost"):
        raise InputError({"rank_by": _("Sign in to rank by price or life-cycle cost.")})
    duty, index = resolve_duty(request), index or current_index()
    _check_manufacturers(request, index)
    motors = motor_range(request.reserve_rule, index.revision, request.motor_list)
    return SearchContext(request, duty, index, motors, with_prices)


def _check_manufacturers(request: SelectionRequest, index: CatalogIndex) -> None:
    for name in request.manufacturers:
        if name_key(name) not in index.manufacturers:
            message = _("The catalogue has no active pump of “{name}”.").format(name=name)
            raise InputError({"manufacturers": message})


def _warnings(problem: SearchContext) -> list[Notice]:
    if not problem.index.size:
        return [Notice(code="empty_catalogue")]
    energy = problem.request.energy
    return tariff_warnings(energy.tariff_per_kwh if energy else None) + [
        notice("nothing_to_exclude", name=name)
        for name in problem.request.exclude_manufacturers
        if name_key(name) not in problem.index.manufacturers
    ]


def _candidates(operation: Operation, chosen: Ints) -> list[Candidate]:
    if not len(chosen):
        return []
    shown = Shown(operation.take(chosen))
    parts = zip(shown.picks(), working_of(shown), plans_of(shown.operation), strict=True)
    return [Candidate(**headline, **working, **plan) for headline, working, plan in parts]


def _rejections(ranking: Ranking) -> list[Rejection]:
    misses = ranking.operation.options.take(ranking.near_misses)
    problem, pumps = misses.problem, misses.pumps
    named = None
    if problem.request.pump and len(misses) and pumps.covers(misses.flow)[0]:
        named = _candidates(ranking.operation, ranking.near_misses)[0]
    rows = by_option(
        family=[summary_of(problem.index.families[row]) for row in misses.family],
        diameter_mm=published_mm(pumps.diameter),
        speed_rpm=pumps.speed,
        stages=pumps.of_upper("stages"),
        count=misses.count.astype(int),
        reasons=[notices_for(ranking.verdicts, row) for row in ranking.near_misses],
    )
    return [Rejection(**fields, pump=named) for fields in rows]


def _systems(problem: SearchContext, candidates: list[Candidate]) -> list[SystemCurve]:
    """Each scenario's curve, as far as the pumps near the duty reach."""
    duty_flow = problem.duty.flow / M3H
    ends = [
        candidate.curve.flow_m3h[-1] * duty_flow / candidate.flow_m3h for candidate in candidates
    ]
    points = [point.flow_m3h or 0 for candidate in candidates for point in candidate.scenarios]
    last = max(
        1.5 * duty_flow, min(max(ends, default=0), 3 * duty_flow), 1.1 * max(points, default=0)
    )
    flows = np.linspace(0, last, _SYSTEM_POINTS)
    systems = [(scenario.name, scenario) for scenario in problem.duty.scenarios]
    if problem.duty.one_stopped:
        listed_names = [
            point.scenario
            for each in candidates
            for point in (*each.scenarios, *each.barred_scenarios)
        ]
        systems += [
            (each.name, each.scenario)
            for each in with_pumps_stopped(problem.duty, problem.request.pumps)
            if each.stopped == 1 or each.name in listed_names
        ]
    return [
        SystemCurve(
            scenario=name,
            static_head_m=round(scenario.static_head, 5),
            flow_m3h=listed(flows),
            head_m=listed(scenario.head(flows * M3H)),
            npsha_m=listed(scenario.npsha(flows * M3H)),
        )
        for name, scenario in systems
    ]
