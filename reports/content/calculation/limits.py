"""The least flow that the pump may run at, and the most pressure that its pipes may hold."""

from collections import defaultdict

from django.utils.translation import gettext as _

from reports.blocks import Checks, Heading, Paragraph, Steps, Table
from reports.formulas import equation, precise
from selection.presenting import checklist
from selection.presenting.pipe_class import class_figure
from selection.schema.line_design import ClassDerating
from selection.schema.snapshot import Candidate, Snapshot


def minimum_flow(snapshot: Snapshot, pump: Candidate) -> Steps:
    steps: Steps = [Heading(_("Minimum flow"), 2)]
    least, share = pump.min_flow_m3h, snapshot.request.min_flow_pct
    if least and pump.min_flow_basis == "maker":
        text = _("The maker's minimum, in proportion to speed, is {flow} for this impeller.")
        steps.append(Paragraph(text.format(flow=precise(least, "m³/h"))))
    elif least and share:
        name, reference = "Q_BEP", pump.curve.bep_flow_m3h
        if pump.min_flow_basis == "curve":
            name, reference = "Q_ref", 100 * least / share
            text = _(
                "No best efficiency point is published. The flow of highest hydraulic power on "
                "the curve, {flow}, stands in for it."
            )
            steps.append(Paragraph(text.format(flow=precise(reference, "m³/h"))))
        label = _("The maker states none, so a share is adopted")
        values = {"x_min": share, name: reference}
        steps.append(equation(label, f"Q_min = x_min * {name} / 100", least, "m³/h", **values))
    return [*steps, Checks([checklist.minimum_flow(pump)])]


def pipe_pressures(snapshot: Snapshot, pump: Candidate) -> Steps:
    if not pump.pipe_pressures:
        return []
    text = _(
        "Pressure is highest at a pipe's lowest point with the outlet shut. The head at rest is "
        "that which the full source alone gives there; past the pumps, their highest published "
        "head adds to it. A pipe with no end level is taken not to rise."
    )
    head = [
        _("Pipe"),
        _("Level of its lowest point") + "\n(m)",
        _("Head at rest") + "\n(m)",
        _("At the duty flow") + "\n(bar)",
        _("Outlet shut") + "\n(bar)",
        _("Pipe class") + "\n(bar)",
        "",
    ]
    verdicts = {"ok": _("Passes"), "fails": _("Fails"), "not_checked": _("Not checked")}
    rows, steps = [], []
    for pipe in pump.pipe_pressures:
        name = pipe.pipe.message[:1].upper() + pipe.pipe.message[1:]
        figures = (pipe.lowest_level_m, pipe.head_at_rest_m, pipe.running_bar, pipe.shut_off_bar)
        rating = class_figure(pipe.class_bar, pipe.derating)
        rows.append([name, *map(precise, figures), rating, verdicts[pipe.status]])
        heads = "(H_0 + H_max)" if pipe.pump_head_m else "H_0"
        steps.append(
            equation(
                name,
                f"p_max = ρ * g * {heads} / 100000",
                pipe.shut_off_bar,
                "bar",
                ρ=snapshot.liquid.density_kg_m3,
                H_0=pipe.head_at_rest_m,
                H_max=pipe.pump_head_m,
            )
        )
    table = Table(head, rows, "wRRRRRR")
    return [Paragraph(text), *steps, *_deratings(pump), table, Checks([checklist.pipe_class(pump)])]


def _deratings(pump: Candidate) -> Steps:
    """Each material's factors, then each class that they lower."""
    alike: dict[tuple, dict[float | None, ClassDerating]] = defaultdict(dict)
    for pipe in pump.pipe_pressures:
        if derating := pipe.derating:
            alike[tuple(derating.factors)][derating.cold_class_bar] = derating
    text = _(
        "A plastic pipe's class PN falls with temperature, by a typical factor that is read "
        "between these figures. Above the last, the pipe is unfit."
    )
    steps: Steps = [Paragraph(text)] if alike else []
    for factors, by_class in alike.items():
        temperatures, shares = (map(precise, column) for column in zip(*factors, strict=True))
        head, row = [_("Temperature") + " (°C)", *temperatures], [_("Factor"), *shares]
        steps.append(Table(head, [row], "w" + "R" * len(factors)))
        steps += [
            equation(
                _("Class at {temperature}").format(temperature=precise(each.temperature_c, "°C")),
                "PN_T = k_T * PN",
                each.class_bar,
                "bar",
                k_T=each.factor,
                PN=each.cold_class_bar,
            )
            for each in by_class.values()
        ]
    return steps
