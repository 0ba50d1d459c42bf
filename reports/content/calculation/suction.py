"""The cavitation check, and how high the pump may stand."""

from django.utils.translation import gettext as _

from reports.blocks import Checks, Paragraph, Steps
from reports.formulas import equation, precise
from selection import verdicts
from selection.schema.line_design import LineDesign
from selection.schema.snapshot import Candidate, Snapshot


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
        Checks([verdicts.cavitation(pump)]),
    ]


def highest_lift(line: LineDesign, pump: Candidate) -> Steps:
    npsh = pump.npsh
    surface = " + H_pr_s" if line.suction.pressure_kpa else ""
    step = equation(
        _("Maximum suction lift"),
        f"H_g_max = H_atm{surface} - H_v - h_s - NPSHr",
        npsh.max_suction_lift_m,
        "m",
        H_atm=line.npsh.atmospheric_head_m,
        H_pr_s=line.suction.pressure_head_m,
        H_v=line.npsh.vapor_head_m,
        h_s=npsh.suction_loss_m,
        NPSHr=npsh.npshr_m,
    )
    if step is None:
        return [Paragraph(_("Without NPSHr and the vapour pressure, it cannot be worked out."))]
    note = _(
        "Loss and NPSHr are those of the worst case, with no safety margin. A negative lift means "
        "that the suction must be flooded by at least that much."
    )
    return [step, Paragraph(note, quiet=True)]
