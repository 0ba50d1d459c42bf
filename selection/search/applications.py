"""The figures of each pump shown for its application: the well, the wet well, the fire curve."""

from typing import Any

import numpy as np

from hydraulics.units import M3H, MM
from selection.schema.applications import WetWellSizing
from selection.search.conditions import DESIGN
from selection.search.criteria import by_option, total_distance
from selection.search.fire import FireCurve
from selection.search.fit import in_the_well
from selection.search.operation import Operation
from selection.wet_well import size_wet_well
from service.notices import notice


def well_fits(operation: Operation) -> list[Any]:
    well, site, size = (
        operation.request.well,
        operation.request.installation,
        len(operation.options),
    )
    if not well:
        return [None] * size
    depth = site.source.level_m - site.pump_level_m if site else None
    if well.setting_depth_m is not None and well.dynamic_level_m is not None:
        depth = well.setting_depth_m - well.dynamic_level_m
    clearance, flow, velocity = in_the_well(operation, well)
    return by_option(
        clearance_mm=clearance / MM,
        cooling_flow_m3h=flow / M3H,
        cooling_velocity_m_s=velocity,
        submergence_m=[depth] * size,
    )


def fire_checks(operation: Operation) -> list[Any]:
    options = operation.options
    if not operation.request.fire_pump:
        return [None] * len(options)
    curve = FireCurve(operation)
    return by_option(
        passes=total_distance(list(curve.verdicts()), len(options)) == 0,
        rated_flow_m3h=options.flow / M3H,
        rated_head_m=options.head,
        shut_off_head_m=curve.shut_off,
        max_shut_off_head_m=curve.most_at_shut_off,
        overload_flow_m3h=curve.flow / M3H,
        overload_head_m=curve.head,
        min_overload_head_m=curve.least_head,
        overload_npshr_m=curve.npshr,
        overload_npsh_required_m=curve.npsh_required,
        overload_npsha_m=curve.npsha,
    )


def wet_wells(operation: Operation) -> list[WetWellSizing | None]:
    """For the most that one pump delivers, which cycles it fastest and draws hardest."""
    request, problem = operation.request, operation.problem
    if not request.wet_well:
        return [None] * len(operation.options)
    given = request.wet_well.model_copy(update={"inflow_m3h": request.wet_well_inflow_m3h})
    line = problem.duty.line_design
    pipe_mm = line.suction.pipes[0].inner_diameter_mm if line and line.suction.pipes else None
    most = (np.fmax.reduce(operation.flow) / M3H).round(5).tolist()
    station = np.fmax(operation.flow[DESIGN] * operation.in_parallel[DESIGN], problem.duty.flow)
    found: list[WetWellSizing | None] = []
    for flow, total, family in zip(most, station / M3H, operation.options.family, strict=True):
        inlet_mm = pipe_mm or problem.index.families[family].suction_nozzle_mm
        sizing = size_wet_well(given, flow, inlet_mm, float(total))
        if (site := request.installation) and not site.suction and sizing.submergence_m:
            depth = site.source.lowest_level_m - site.pump_level_m
            if depth < sizing.submergence_m:
                sizing.warnings.append(
                    notice("low_submergence", depth_m=depth, needed_m=sizing.submergence_m)
                )
        found.append(sizing)
    return found
