"""The steps that a borehole, a sewage station and a fire pump add."""

from django.utils.translation import gettext as _

from hydraulics.units import MM
from reports.blocks import Block, Checks, Columns, Paragraph, Steps
from reports.content import charts
from reports.formulas import equation, precise
from selection.presenting import checklist
from selection.schema.snapshot import Candidate, Snapshot


def borehole(snapshot: Snapshot, pump: Candidate) -> Steps:
    well, fit, body = snapshot.request.well, pump.well, pump.family.body_diameter_mm
    if not (well and fit):
        return []
    text = _(
        "Depths count down from the wellhead. Head counts from the dynamic level, and the static "
        "level is the scenario of lowest head."
    )
    dynamic, has_static = well.dynamic_level_m, well.static_level_m is not None
    cooling = equation(
        _("Velocity past the motor, at the least flow"),
        "v = 4 * Q_p / (3600 * π * (D**2 - d**2))",
        fit.cooling_velocity_m_s,
        "m/s",
        Q_p=fit.cooling_flow_m3h,
        D=well.casing_mm * MM,
        d=body and body * MM,
    )
    limits = _("The limits adopted are {clearance} of clearance and {velocity} past the motor.")
    limits = limits.format(
        clearance=precise(well.min_clearance_mm, "mm"),
        velocity=precise(well.min_cooling_velocity_m_s, "m/s"),
    )
    drawdown = well.drawdown if has_static else None
    setting = well.setting_depth_m
    # With an installation, the sketch is on the first page.
    sketch = None if snapshot.line_design else charts.sketch(snapshot)
    return [
        sketch and Columns([[sketch], []]),
        None if dynamic is None else Paragraph(text),
        equation(
            _("Drawdown"),
            "s = L_dyn - L_stat",
            drawdown,
            "m",
            L_dyn=dynamic,
            L_stat=well.static_level_m,
        ),
        equation(
            _("Submergence"), "S = L_p - L_dyn", fit.submergence_m, "m", L_p=setting, L_dyn=dynamic
        ),
        equation(
            _("Casing less pump"), "ΔD = D - d", fit.clearance_mm, "mm", D=well.casing_mm, d=body
        ),
        None if pump.family.pump_type == "vertical-turbine" else cooling,
        Paragraph(limits),
        Checks(checklist.borehole(pump)),
    ]


def solids(snapshot: Snapshot, pump: Candidate) -> Steps:
    found = checklist.solids(pump, snapshot)
    return [Checks(found)] if found else []


def wet_well(snapshot: Snapshot, pump: Candidate) -> Steps:
    given, sizing = snapshot.request.wet_well, pump.wet_well
    if not (given and sizing):
        return []
    flow, volume, area = sizing.pump_flow_m3h, sizing.useful_volume_m3, given.plan_area_m2
    cycle, dead = sizing.shortest_cycle_min, sizing.dead_volume_m3
    inflow = snapshot.request.wet_well_inflow_m3h if sizing.detention_min else None
    inlet = sizing.inlet_diameter_mm and sizing.inlet_diameter_mm * MM
    speed, depth = sizing.inlet_velocity_m_s, sizing.submergence_m
    text = _("It is sized for the most that one pump delivers, {flow}.")
    limit = _("The longest detention adopted is {time}.")
    return [
        Paragraph(text.format(flow=precise(flow, "m³/h"))),
        equation(
            _("Shortest cycle, for z starts an hour"),
            "T = 60 / z",
            cycle,
            "min",
            z=given.starts_per_hour,
        ),
        equation(_("Useful volume"), "V = Q_p * T / (4 * 60)", volume, "m³", Q_p=flow, T=cycle),
        equation(_("Useful depth"), "h = V / A", sizing.useful_depth_m, "m", V=volume, A=area),
        equation(
            _("Velocity at the inlet"),
            "v = 4 * Q_p / (3600 * π * D**2)",
            speed,
            "m/s",
            Q_p=flow,
            D=inlet,
        ),
        equation(
            _("Least submergence"),
            "S = D * (1 + 2.3 * v / sqrt(g * D))",
            depth,
            "m",
            D=inlet,
            v=speed,
        ),
        equation(_("Dead volume"), "V_0 = A * S", dead, "m³", A=area, S=depth),
        _inflow_from_demand(snapshot, inflow) if inflow and not given.inflow_m3h else None,
        equation(
            _("Cycle at the average inflow"),
            "T_a = 60 * (V / Q_a + V / (Q_p - Q_a))",
            sizing.cycle_min,
            "min",
            V=volume,
            Q_a=inflow,
            Q_p=flow,
        ),
        equation(
            _("Detention time"),
            "t = 60 * (V + V_0) / Q_a" if dead else "t = 60 * V / Q_a",
            sizing.detention_min,
            "min",
            V=volume,
            V_0=dead or 0,
            Q_a=inflow,
        ),
        Paragraph(limit.format(time=precise(given.max_detention_min, "min"))) if inflow else None,
        Checks(checklist.wet_well(pump)),
    ]


def _inflow_from_demand(snapshot: Snapshot, inflow: float) -> Block | None:
    assert snapshot.demand
    average, peak = snapshot.demand.average_flow_m3h, snapshot.demand.flow_m3h
    lightest = min([peak, *(year.flow_m3h for year in snapshot.request.plan)])
    label, formula = _("Average inflow, from the demand"), "Q_a = Q_m"
    if lightest < peak:
        label = _("Average inflow in the plan's lightest year, whose peak is Qn")
        formula += " * Q_n / Q"
    return equation(label, formula, inflow, "m³/h", Q_m=average, Q_n=lightest, Q=peak)


def fire(snapshot: Snapshot, pump: Candidate) -> Steps:
    if not (points := pump.fire):
        return []
    request, limits = snapshot.request, snapshot.request.fire_limits
    flow, head = points.rated_flow_m3h, points.rated_head_m
    rated = _(
        "After NFPA 20, with one pump's share of the duty, {flow} at {head}, as the rated point. "
        "This certifies nothing."
    ).format(flow=precise(flow, "m³/h"), head=precise(head, "m"))
    read = _("The curve gives {shut_off} at shut-off and {head} at the overload flow.").format(
        shut_off=precise(points.shut_off_head_m, "m"), head=precise(points.overload_head_m, "m")
    )
    return [
        Paragraph(rated),
        equation(
            _("Most head at shut-off"),
            "H_max = x * H_n / 100",
            points.max_shut_off_head_m,
            "m",
            x=limits.max_shut_off_head_pct,
            H_n=head,
        ),
        equation(
            _("Overload flow"),
            "Q_max = x * Q_n / 100",
            points.overload_flow_m3h,
            "m³/h",
            x=limits.overload_flow_pct,
            Q_n=flow,
        ),
        equation(
            _("Least head at that flow"),
            "H_min = x * H_n / 100",
            points.min_overload_head_m,
            "m",
            x=limits.min_overload_head_pct,
            H_n=head,
        ),
        Paragraph(read),
        equation(
            _("NPSH needed at that flow"),
            "NPSH_min = max(k * NPSHr, NPSHr + m)",
            points.overload_npsh_required_m,
            "m",
            k=request.npsh_margin_ratio,
            m=request.npsh_margin_m,
            NPSHr=points.overload_npshr_m,
        ),
        Checks(checklist.fire(pump)),
    ]
