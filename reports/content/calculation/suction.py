"""The cavitation check, and how high the pump may stand."""

from django.utils.translation import gettext as _

from reports.blocks import Block, Checks, Paragraph, Steps
from reports.content.units import (
    also_in,
)
from reports.formulas import equation, precise
from selection.presenting import checklist
from selection.schema.line_design import LineDesign, PipeDesign
from selection.schema.snapshot import Candidate, NpshCheck, Snapshot
from service.display_units import active_units


def cavitation(snapshot: Snapshot, pump: Candidate) -> Steps:
    npsh, request = pump.npsh, snapshot.request
    case = _("The worst case is: {case}, at {flow}. There NPSHr is {npshr}.")
    case = case.format(
        case=npsh.worst.message,
        flow=precise(npsh.flow_m3h, "m³/h"),
        npshr=precise(npsh.npshr_m, "m"),
    )
    return [
        Paragraph(case) if npsh.npshr_m is not None else None,
        *(_worst_loss(snapshot.line_design, pump) if snapshot.line_design else []),
        _worst_available(snapshot.line_design, npsh) if snapshot.line_design else None,
        equation(
            _("NPSH needed, with the safety margin"),
            "NPSH_min = max(k * NPSHr, NPSHr + m)",
            npsh.required_m,
            "m",
            k=request.npsh_margin_ratio,
            m=request.npsh_margin_m,
            NPSHr=npsh.npshr_m,
        ),
        equation(
            _("NPSH margin"),
            "ΔNPSH = NPSHa - NPSHr",
            npsh.margin_m,
            "m",
            NPSHa=npsh.npsha_m,
            NPSHr=npsh.npshr_m,
        ),
        Checks([checklist.cavitation(pump)]),
    ]


def highest_lift(line: LineDesign, pump: Candidate) -> Steps:
    npsh = pump.npsh
    if npsh.max_suction_lift_m is None:
        return [Paragraph(_("Without NPSHr and the vapour pressure, it cannot be worked out."))]
    above_vapor, values = _worst_suction(line, npsh)
    note = _(
        "Loss and NPSHr are those of the worst case. A negative lift means that the suction must "
        "be flooded by at least that much."
    )
    if npsh.suction_lift_m is not None:
        actual = _("The installation's own lift in that case is {lift}.")
        note = f"{actual.format(lift=precise(npsh.suction_lift_m, 'm'))} {note}"
    highest = equation(
        _("Maximum suction lift"),
        f"H_g_max = {above_vapor} - h_s - NPSHr",
        npsh.max_suction_lift_m,
        "m",
        NPSHr=npsh.npshr_m,
        **values,
    )
    safe = equation(
        _("Maximum suction lift, with the margin"),
        f"H_g_adm = {above_vapor} - h_s - NPSH_min",
        npsh.safe_suction_lift_m,
        "m",
        NPSH_min=npsh.required_m,
        **values,
    )
    unit = active_units().length
    return [
        also_in(unit, highest, npsh.max_suction_lift_m),
        also_in(unit, safe, npsh.safe_suction_lift_m),
        Paragraph(note),
    ]


def _worst_loss(line: LineDesign, pump: Candidate) -> Steps:
    """A pump's own pipe follows that pump's flow, and a shared one the station's."""
    npsh, pipes = pump.npsh, line.suction.pipes
    point = next((each for each in pump.scenarios if each.scenario == npsh.worst), None)
    if not (point and point.flow_m3h and point.pump_flow_m3h and pipes):
        return []
    text = _(
        "The suction then carries {own}, against {usual} at the duty. Worked out again for that "
        "case, its loss is {loss}."
    )
    flow, usual = point.flow_m3h, line.flow_m3h
    if any(pipe.per_pump for pipe in pipes):
        text = _(
            "Each pump's own suction pipe then carries {own}, against {usual} at the duty. Worked "
            "out again for that case, the suction loss is {loss}."
        )
        flow, usual = point.pump_flow_m3h, pump.flow_m3h
    loss = npsh.suction_loss_m
    text = text.format(
        own=precise(flow, "m³/h"), usual=precise(usual, "m³/h"), loss=precise(loss, "m")
    )
    return [Paragraph(text), _scaled_loss(pipes, loss, flow, usual)]


def _scaled_loss(
    pipes: list[PipeDesign], loss: float | None, flow: float, usual: float
) -> Block | None:
    """None where no one power of the flow gives it, as by Colebrook or with unlike pipes."""
    first = pipes[0]
    power = {"smooth": 1.75, "rough": 1.88}.get(first.wall or "", 2)
    walls: list[tuple[str, dict[str, float]]] = [("", {})]
    if c := first.hazen_williams_c:
        power = 1.852
        if ageing := first.ageing:
            other = ageing.aged if c == ageing.new else ageing.new
            walls.append((" * (C_0 / C)**1.852", {"C_0": c, "C": other}))
    local = sum(pipe.k_loss_m for pipe in pipes)
    for factor, coefficients in walls:
        formula = f"h_s = h_f * (Q / Q_0)**{power}{factor}"
        step = equation(
            _("From the duty's friction and local losses"),
            f"{formula} + h_K * (Q / Q_0)**2" if local else formula,
            loss,
            "m",
            h_f=sum(pipe.friction_loss_m for pipe in pipes),
            h_K=local,
            Q=flow,
            Q_0=usual,
            **coefficients,
        )
        if step and step.formula:
            return step
    return None


def _worst_available(line: LineDesign, npsh: NpshCheck) -> Block | None:
    """Step 10 is at the duty flow and normal levels, which are seldom the worst."""
    above_vapor, values = _worst_suction(line, npsh)
    return equation(
        _("NPSH available, with that case's lift and loss"),
        f"NPSHa = {above_vapor} - H_g_s - h_s",
        npsh.npsha_m,
        "m",
        H_g_s=npsh.suction_lift_m,
        **values,
    )


def _worst_suction(line: LineDesign, npsh: NpshCheck) -> tuple[str, dict[str, float | None]]:
    """The source's head above the vapour pressure, and its values with the worst case's loss."""
    surface = " + H_pr_s" if line.suction.pressure_kpa else ""
    return f"H_atm{surface} - H_v", {
        "H_atm": line.npsh.atmospheric_head_m,
        "H_pr_s": line.suction.pressure_head_m,
        "H_v": line.npsh.vapor_head_m,
        "h_s": npsh.suction_loss_m,
    }
