"""Size a wet well for a pump's flow, for the calculator and for each candidate."""

import math

from hydraulics.arrays import known
from hydraulics.pipes import velocity
from hydraulics.units import M3H, MM
from hydraulics.wells import cycle_time, least_submergence, useful_volume
from selection.schema.applications import WetWell, WetWellSizing
from service.notices import notice


def size_wet_well(
    given: WetWell,
    pump_flow_m3h: float,
    usual_inlet_mm: float | None = None,
    station_flow_m3h: float | None = None,
) -> WetWellSizing:
    """`station_flow_m3h` is that of all the pumps, where there are several."""
    inlet_mm = given.inlet_diameter_mm or usual_inlet_mm
    flow, inlet = pump_flow_m3h * M3H, (inlet_mm or math.nan) * MM
    inflow, area = (given.inflow_m3h or math.nan) * M3H, given.plan_area_m2 or math.nan
    volume = useful_volume(flow, 3600 / given.starts_per_hour)
    submergence = least_submergence(flow, inlet)
    dead = known(area * submergence)
    detention = (volume + (dead or 0)) / inflow / 60
    warnings = []
    if inflow >= (most := station_flow_m3h or pump_flow_m3h) * M3H:
        warnings.append(notice("wet_well_overflows", flow_m3h=most))
    if detention > given.max_detention_min:
        warnings.append(notice("long_detention", minutes=detention, limit=given.max_detention_min))
    if dead is None and detention <= given.max_detention_min:
        warnings.append(notice("dead_volume_unknown"))
    return WetWellSizing(
        pump_flow_m3h=pump_flow_m3h,
        shortest_cycle_min=60 / given.starts_per_hour,
        useful_volume_m3=round(volume, 9),
        useful_depth_m=known(volume / area),
        inlet_diameter_mm=inlet_mm,
        inlet_velocity_m_s=known(velocity(flow, inlet)),
        submergence_m=known(submergence),
        dead_volume_m3=dead,
        cycle_min=known(cycle_time(volume, flow, inflow) / 60),
        detention_min=known(detention),
        warnings=warnings,
    )
