"""Whether a pump's build suits the job: its type and motor, a well's casing, the solids."""

from collections.abc import Iterator

import numpy as np

from catalog.items import takes_voltage
from hydraulics.arrays import Bools, Floats, Ints
from hydraulics.units import CV, MM
from hydraulics.wells import annulus_velocity
from selection.schema.applications import Well
from selection.search.criteria import Verdict
from selection.search.items import of_item
from selection.search.operation import Operation
from selection.search.options import SearchContext

_HANG_IN_A_WELL = ("borehole", "vertical-turbine")
_LARGEST_SINGLE_PHASE = 12.5 * CV
# As near misses, in shares of head: one that only a filter excludes, and one of the wrong kind.
_FILTERED, _WRONG_KIND = 0.1, 3.0


def unsuitable_builds(problem: SearchContext, offer: Ints) -> Iterator[Verdict]:
    """What rules a family out, whatever its impeller."""
    request, index = problem.request, problem.index
    site = request.installation
    if not (request.pump_types or site or request.well or request.liquid):
        return
    family = index.offer_family[offer]
    if request.pump_types:
        other = ~np.isin(index.pump_type[family], request.pump_types)
        yield Verdict("filter_pump_type", other, {}, _WRONG_KIND)
    if site and (site.suction or site.pump_level_m > site.source.level_m):
        submerged = index.is_submerged[family]
        yield Verdict("filter_pump_type", submerged, {"case": "suction"}, _WRONG_KIND)
    if well := request.well:
        kind, body = index.pump_type[family], index.body_diameter[family] / MM
        hangs = np.isin(kind, _HANG_IN_A_WELL) | np.isin(kind, ("", "submersible")) & np.isfinite(
            body
        )
        yield Verdict("filter_pump_type", ~hangs, {"case": "well"}, _WRONG_KIND)
        figures = {"body_mm": body, "casing_mm": well.casing_mm}
        too_wide = body.round(6) >= well.casing_mm
        yield Verdict("too_wide_for_well", too_wide, figures, _FILTERED + body / well.casing_mm - 1)
    if solid := request.liquid and request.liquid.solids_mm:
        passage = index.free_passage[family] / MM
        # No sphere passes that is wider than the nozzle.
        at_most = np.where(np.isnan(passage), index.discharge_nozzle[family] / MM, passage)
        case = np.where(np.isnan(passage), "nozzle", "")
        figures = {"passage_mm": at_most, "solids_mm": solid, "case": case}
        yield Verdict("free_passage", at_most.round(6) < solid, figures, 1.1 - at_most / solid)


def passes_the_solids(problem: SearchContext, family: Ints) -> Bools:
    """Known to, by its free passage; then its type of impeller does not matter."""
    solid = problem.request.liquid and problem.request.liquid.solids_mm
    return (problem.index.free_passage[family] / MM).round(6) >= (solid or np.inf)


def other_supply(operation: Operation) -> Iterator[Verdict]:
    """A motor bought apart can be had for any voltage, but single-phase only if it is small."""
    request, options = operation.request, operation.options
    if not (request.phases or request.voltage_v):
        return
    bought_apart = ~(operation.is_bound_to_motor | operation.has_factory_motor)
    if request.phases:
        on_sale = (request.phases == 3) | (operation.motor <= _LARGEST_SINGLE_PHASE)
        suits = np.where(bought_apart, on_sale, of_item(options, "phases") == request.phases)
        yield Verdict("filter_phases", ~suits, {}, _FILTERED)
    if volts := request.voltage_v:
        stated = np.array(
            [takes_voltage(text, volts) for text in of_item(options, "voltage")], bool
        )
        yield Verdict("filter_voltage", ~(stated | bought_apart), {"voltage_v": volts}, _FILTERED)


def unproven_fit(operation: Operation) -> Iterator[Verdict]:
    """Critical, so that no pump gains by having no figure."""
    request, index, family = operation.request, operation.problem.index, operation.options.family
    if request.well:
        yield Verdict("body_diameter_unknown", np.isnan(index.body_diameter[family]))
    if request.liquid and request.liquid.solids_mm:
        yield Verdict("free_passage_unknown", np.isnan(index.free_passage[family]))


def in_the_well(operation: Operation, well: Well) -> tuple[Floats, Floats, Floats]:
    """The clearance in m, the least flow, and the velocity that it gives past the motor."""
    casing = well.casing_mm * MM
    body = operation.problem.index.body_diameter[operation.options.family]
    flow = np.fmin.reduce(np.where(operation.must_run, operation.flow, np.nan))
    return (
        casing - body,
        flow,
        annulus_velocity(flow, casing, np.where(body < casing, body, np.nan)),
    )


def well_warnings(operation: Operation) -> Iterator[Verdict]:
    if well := operation.request.well:
        clearance, _, speed = in_the_well(operation, well)
        spare, limit = (clearance / MM).round(6), well.min_cooling_velocity_m_s
        yield Verdict(
            "tight_in_well", (spare > 0) & (spare < well.min_clearance_mm), {"clearance_mm": spare}
        )
        # A vertical turbine's motor stands at the surface.
        is_under_water = (
            operation.problem.index.pump_type[operation.options.family] != "vertical-turbine"
        )
        figures = {"velocity_m_s": speed, "limit_m_s": limit}
        yield Verdict("poor_motor_cooling", is_under_water & (speed < limit), figures)
