"""The head lost in pipes and their fittings."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from hydraulics.pipes import LAMINAR_REYNOLDS
from hydraulics.units import CST, M3H, MM
from reports.blocks import Block, Heading, Paragraph, Steps, Table
from reports.formulas import equation, precise, total
from selection.presenting.formatting import pipe_name
from selection.schema.line_design import FittingDesign, LiquidProperties, PipeDesign


def sizes(lines: Sequence[tuple[str, Sequence[PipeDesign]]]) -> Table | None:
    """Each line is its name, if it needs one, and its pipes."""
    head = [
        _("Pipe"),
        _("Size"),
        _("Bore") + "\n(mm)",
        _("Length") + "\n(m)",
        _("Velocity") + "\n(m/s)",
    ]
    rows = [
        [
            " · ".join(filter(None, [line, pipe_name(pipe)])),
            _("suggested") if pipe.size_suggested else _("given"),
            precise(pipe.inner_diameter_mm),
            precise(pipe.length_m),
            precise(pipe.velocity_m_s),
        ]
        for line, pipes in lines
        for pipe in pipes
    ]
    return Table(head, rows, "WRRRR") if rows else None


def line_loss(
    pipes: Sequence[PipeDesign], loss: float, name: str, liquid: LiquidProperties, line: str = ""
) -> Steps:
    """Each pipe's working and their sum, which is called `name` in the formulas."""
    steps: Steps = []
    for position, pipe in enumerate(pipes, 1):
        own_name = f"{name}_{position}" if len(pipes) > 1 else name
        figures = [precise(pipe.length_m, "m"), precise(pipe.flow_m3h, "m³/h")]
        title = " · ".join(filter(None, [line, pipe_name(pipe), *figures]))
        steps += [Heading(title, 2), *_pipe_loss(pipe, own_name, liquid)]
    losses = [pipe.loss_m for pipe in pipes]
    return [*steps, total(_("Loss in the whole line"), name, abs(loss), "m", losses)]


def _pipe_loss(pipe: PipeDesign, name: str, liquid: LiquidProperties) -> Steps:
    if not pipe.flow_m3h:
        return [Paragraph(_("Nothing flows in this pipe at the duty, so it loses no head."))]
    flow, bore, velocity = abs(pipe.flow_m3h) * M3H, pipe.inner_diameter_mm * MM, pipe.velocity_m_s
    back = _("The liquid flows back in this pipe, so its loss is subtracted.")
    return [
        Paragraph(back) if pipe.flow_m3h < 0 else None,
        own_flow(pipe, abs(pipe.flow_m3h) * pipe.parallel_count),
        _fittings(pipe),
        _own_lengths(pipe),
        *_fitting_totals(pipe),
        equation(_("Velocity"), "v = 4 * q / (π * D**2)", velocity, "m/s", q=flow, D=bore),
        *unit_loss(pipe, liquid),
        _loss(pipe, name),
    ]


def own_flow(pipe: PipeDesign, total_m3h: float) -> Block | None:
    """None for a pipe that carries the whole."""
    if pipe.parallel_count == 1:
        return None
    label = _("Flow in each of the N pipes")
    if pipe.per_pump:
        label = _("Flow in each of the N pipes, since each pump has its own")
    count = pipe.parallel_count
    flow = total_m3h * M3H / count
    return equation(label, "q = Q / (3600 * N)", flow, "m³/s", Q=total_m3h, N=count)


def _fittings(pipe: PipeDesign) -> Table | None:
    rows = [
        [
            f"{position}. {fitting.name or _('Fitting')}",
            str(fitting.count),
            _fitting_size(fitting),
        ]
        for position, fitting in enumerate(pipe.fittings, 1)
    ]
    head = [_("Fitting"), _("How many"), _("Loss in each")]
    return Table(head, rows, "wRR") if rows else None


def _own_lengths(pipe: PipeDesign) -> Paragraph | None:
    if not any(fitting.by_material for fitting in pipe.fittings):
        return None
    text = _("* From the table for {material} fittings of this size.")
    return Paragraph(text.format(material=pipe.name), quiet=True)


def _fitting_size(fitting: FittingDesign) -> str:
    if fitting.k is not None:
        return f"K = {precise(fitting.k)}"
    length = precise(fitting.equivalent_length_m, "m")
    if fitting.by_material:
        return f"L = {length}*"
    bores = fitting.length_diameters
    return f"L = {precise(bores)} D = {length}" if bores else f"L = {length}"


def _fitting_totals(pipe: PipeDesign) -> Steps:
    lengths, by_length = _counted(pipe, "L", [each.equivalent_length_m for each in pipe.fittings])
    ks, by_k = _counted(pipe, "K", [each.k for each in pipe.fittings])
    steps: Steps = []
    if lengths:
        formula, length = f"L_t = L + {by_length}", pipe.total_length_m
        steps.append(
            equation(_("Length with fittings"), formula, length, "m", L=pipe.length_m, **lengths)
        )
    if ks:
        steps.append(equation(_("Loss coefficients"), f"ΣK = {by_k}", pipe.k_total, **ks))
    return steps


def _counted(
    pipe: PipeDesign, letter: str, sizes: list[float | None]
) -> tuple[dict[str, float], str]:
    """The fittings that have such a size, as values and as the sum `L_1 + 3 * L_2`."""
    values, terms = {}, []
    for position, (fitting, size) in enumerate(zip(pipe.fittings, sizes, strict=True), 1):
        if size:
            values[f"{letter}_{position}"] = size
            terms.append(f"{fitting.count} * {letter}_{position}".removeprefix("1 * "))
    return values, " + ".join(terms)


def unit_loss(pipe: PipeDesign, liquid: LiquidProperties) -> Steps:
    if pipe.wall:
        return [_fair_whipple_hsiao(pipe)]
    return _hazen_williams(pipe) if pipe.friction_factor is None else _darcy(pipe, liquid)


def _fair_whipple_hsiao(pipe: PipeDesign) -> Block | None:
    label = _("Unit loss (Fair-Whipple-Hsiao, smooth pipe)")
    formula = "J = 0.0008695 * q**1.75 / D**4.75"
    if pipe.wall == "rough":
        label = _("Unit loss (Fair-Whipple-Hsiao, rough pipe)")
        formula = "J = 0.002021 * q**1.88 / D**4.88"
    values = {"q": abs(pipe.flow_m3h) * M3H, "D": pipe.inner_diameter_mm * MM}
    return equation(label, formula, pipe.unit_loss_m_per_m, "m/m", **values)


def _hazen_williams(pipe: PipeDesign) -> Steps:
    return [
        equation(
            _("Unit loss (Hazen-Williams)"),
            "J = 10.667 * q**1.852 / (C**1.852 * D**4.871)",
            pipe.unit_loss_m_per_m,
            "m/m",
            q=abs(pipe.flow_m3h) * M3H,
            C=pipe.hazen_williams_c,
            D=pipe.inner_diameter_mm * MM,
        )
    ]


def _darcy(pipe: PipeDesign, liquid: LiquidProperties) -> Steps:
    values = {
        "v": pipe.velocity_m_s,
        "D": pipe.inner_diameter_mm * MM,
        "ν": liquid.viscosity_cst * CST,
        "ε": (pipe.roughness_mm or 0) * MM,
        "Re": pipe.reynolds,
        "f": pipe.friction_factor,
    }
    darcy, loss = "J = f * v**2 / (2 * g * D)", pipe.unit_loss_m_per_m
    if pipe.stated_friction_factor:
        return [
            equation(_("Unit loss (Darcy-Weisbach, f as stated)"), darcy, loss, "m/m", **values)
        ]
    if pipe.reynolds <= LAMINAR_REYNOLDS:
        label, friction = _("Friction factor (laminar)"), "f = 64 / Re"
    else:
        label = _("Friction factor (Colebrook, by iteration)")
        friction = "f = 0.25 / log(ε / (3.7 * D) + 2.51 / (Re * sqrt(f)))**2"
    return [
        equation(_("Reynolds number"), "Re = v * D / ν", pipe.reynolds, **values),
        equation(label, friction, pipe.friction_factor, **values),
        equation(_("Unit loss (Darcy-Weisbach)"), darcy, loss, "m/m", **values),
    ]


def _loss(pipe: PipeDesign, name: str) -> Block | None:
    loss = "J * L_t" if pipe.equivalent_length_m else "J * L"
    if pipe.k_total:
        loss += " + ΣK * v**2 / (2 * g)"
    return equation(
        _("Head loss"),
        f"{name} = {loss}",
        pipe.loss_m,
        "m",
        J=pipe.unit_loss_m_per_m,
        L=pipe.length_m,
        L_t=pipe.total_length_m,
        ΣK=pipe.k_total,
        v=pipe.velocity_m_s,
    )
