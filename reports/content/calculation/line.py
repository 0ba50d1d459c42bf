"""The steps that depend on the installation alone."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from hydraulics.units import KPA, M3H, MM
from reports.blocks import Block, Facts, Heading, Paragraph, Steps, known, section
from reports.content.calculation.pipes import line_loss, own_flow, sizes
from reports.content.units import (
    also_in,
    exact,
)
from reports.formulas import equation, precise
from selection.presenting.formatting import friction_name
from selection.schema.installation import Installation, Tank
from selection.schema.line_design import (
    BranchDesign,
    DiameterAdvice,
    LineDesign,
    LiquidProperties,
    PipeDesign,
)
from service.display_units import active_units


def installation_facts(
    given: Installation, line: LineDesign, has_outlets: bool = False
) -> list[Block]:
    branches = line.discharge.branches
    rows = known(
        (_("Altitude"), _level(line.npsh.altitude_m)),
        (_("Atmospheric head, as stated"), _stated_head(given.atmospheric_head_m)),
        (_("Vapour head, as stated"), _stated_head(given.vapor_head_m)),
        (_("Source level"), _surface(given.source, line.suction.pressure_kpa)),
        (_("Pump level"), _level(line.pump_level_m)),
        *(
            (reservoir_name(branch, line, has_outlets), _surface(tank, branch.pressure_kpa))
            for branch, tank in zip(branches, given.reservoirs, strict=True)
        ),
        (_("Friction formula"), friction_name(line)),
        (_("Pipe condition"), _("new pipe") if line.pipe_condition == "new" else _("aged pipe")),
    )
    return section(_("Installation"), Facts(rows))


def head_steps(line: LineDesign, liquid: LiquidProperties) -> list[tuple[str, Steps]]:
    suction = line.suction
    suction_loss = line_loss(suction.pipes, suction.loss_m, "h_s", liquid)
    none = [Paragraph(_("The installation has no suction pipe."))]
    total = equation(
        _("Total dynamic head"),
        "H = H_d + H_s",
        line.total_head_m,
        "m",
        H_d=line.discharge.head_m,
        H_s=suction.head_m,
    )
    return [
        (_("Discharge diameter"), _discharge_diameter(line)),
        (_("Discharge head loss"), _discharge_loss(line, liquid)),
        (_("Discharge head"), _discharge_head(line, liquid)),
        (_("Suction diameter"), _suction_diameter(line) if suction.pipes else [*none]),
        (_("Suction head loss"), suction_loss if suction.pipes else [*none]),
        (_("Suction head"), _suction_head(line, liquid)),
        (_("Total dynamic head"), [also_in(active_units().head, total, line.total_head_m)]),
    ]


def npsh_available(line: LineDesign, liquid: LiquidProperties) -> Steps:
    npsh, suction = line.npsh, line.suction
    if npsh.npsha_m is None:
        return [Paragraph(_("Without the liquid's vapour pressure, NPSH available is unknown."))]
    surface = " + H_pr_s" if suction.pressure_kpa else ""
    return [
        *_atmosphere(line, liquid),
        _vapor(line, liquid),
        equation(
            _("NPSH available"),
            f"NPSHa = H_atm{surface} - H_v - H_g_s - h_s",
            npsh.npsha_m,
            "m",
            H_atm=npsh.atmospheric_head_m,
            H_pr_s=suction.pressure_head_m,
            H_v=npsh.vapor_head_m,
            H_g_s=suction.lift_m,
            h_s=suction.loss_m,
        ),
    ]


def _level(level_m: float) -> str:
    return exact(level_m, active_units().length)


def _stated_head(head_m: float | None) -> str | None:
    return None if head_m is None else _level(head_m)


def _surface(tank: Tank, pressure_kpa: float) -> str:
    parts = [_level(tank.level_m)]
    if tank.min_level_m is not None:
        parts.append(_("lowest {level}").format(level=_level(tank.min_level_m)))
    if tank.max_level_m is not None:
        parts.append(_("highest {level}").format(level=_level(tank.max_level_m)))
    if pressure_kpa:
        parts.append(_("{pressure} gauge").format(pressure=precise(pressure_kpa, "kPa")))
    return "; ".join(parts)


def reservoir_name(branch: BranchDesign, line: LineDesign, is_outlet: bool = False) -> str:
    branches = line.discharge.branches
    position = next(n for n, other in enumerate(branches, 1) if other is branch)
    if is_outlet:
        return branch.name or _("Outlet {number}").format(number=position)
    return branch.name or _("Reservoir") + (f" {position}" if len(branches) > 1 else "")


def _least_diameter(flow: float, velocity: float, diameter_mm: float) -> Block | None:
    return equation(
        _("Least bore for the velocity limit"),
        "D_min = sqrt(4 * q / (π * v_max))",
        diameter_mm * MM,
        "m",
        q=flow,
        v_max=velocity,
    )


def _shares(
    line: LineDesign, pipes: Sequence[PipeDesign]
) -> Iterator[tuple[Block | None, float, DiameterAdvice]]:
    """For each number of pipes abreast: the step to the flow in one, that flow, and its advice."""
    for count, pipe in {pipe.parallel_count: pipe for pipe in pipes}.items():
        flow = line.flow_m3h * M3H / count
        whole = equation(_("Flow in m³/s"), "q = Q / 3600", flow, "m³/s", Q=line.flow_m3h)
        yield own_flow(pipe, line.flow_m3h) or whole, flow, line.diameters_for(count)


def _discharge_diameter(line: LineDesign) -> Steps:
    k, hours = line.diameters.bresse_k, line.diameters.hours_per_day
    lines = [("", line.discharge.pipes)]
    lines += [(reservoir_name(branch, line), branch.pipes) for branch in line.discharge.branches]
    steps: Steps = [
        equation(_("Coefficient for t hours a day"), "K = 1.3 * (t / 24)**0.25", k, t=hours)
    ]
    for step, flow, advice in _shares(line, [pipe for _name, pipes in lines for pipe in pipes]):
        economic, least = advice.bresse_diameter_mm * MM, advice.min_discharge_diameter_mm
        steps += [
            step,
            equation(
                _("Economic diameter (Bresse)"), "D = K * sqrt(q)", economic, "m", K=k, q=flow
            ),
            _least_diameter(flow, advice.max_discharge_velocity_m_s, least),
        ]
    return [*steps, sizes(lines)]


def _suction_diameter(line: LineDesign) -> Steps:
    pipes = line.suction.pipes
    first = (line.discharge.pipes or line.discharge.branches[0].pipes)[0]
    text = _("The usual suction pipe is one size larger than the discharge pipe.")
    if any(pipe.parallel_count != first.parallel_count for pipe in pipes):
        text = _(
            "The usual suction pipe is one size larger than the bore that would carry its own "
            "flow at the discharge pipe's velocity."
        )
    steps: Steps = [Paragraph(text)]
    for step, flow, advice in _shares(line, pipes):
        velocity, least = advice.max_suction_velocity_m_s, advice.min_suction_diameter_mm
        steps += [step, _least_diameter(flow, velocity, least)]
    return [*steps, sizes([("", pipes)])]


def _discharge_loss(line: LineDesign, liquid: LiquidProperties) -> Steps:
    discharge = line.discharge
    steps = line_loss(discharge.pipes, discharge.loss_m, "h_d", liquid)
    for branch in discharge.branches:
        name = reservoir_name(branch, line)
        steps += line_loss(branch.pipes, branch.loss_m, "h_b", liquid, name)
    return steps


def _discharge_head(line: LineDesign, liquid: LiquidProperties) -> Steps:
    discharge = line.discharge
    if len(discharge.branches) == 1:
        return _reservoir_head(discharge.branches[0], line, liquid, alone=True)
    note = _("The flow divides so that every open branch needs the same head at the junction.")
    steps: Steps = [Paragraph(note)]
    for branch in discharge.branches:
        title = f"{reservoir_name(branch, line)} · {precise(branch.flow_m3h, 'm³/h')}"
        steps += [Heading(title, 2), *_reservoir_head(branch, line, liquid, alone=False)]
    total = equation(
        _("Discharge head"),
        "H_d = H_j + h_d",
        discharge.head_m,
        "m",
        H_j=discharge.junction_head_m,
        h_d=discharge.loss_m,
    )
    return [*steps, Heading(_("From the pump to the junction"), 2), total]


def _reservoir_head(
    branch: BranchDesign, line: LineDesign, liquid: LiquidProperties, *, alone: bool
) -> Steps:
    terms = {"H_g_d": branch.rise_m}
    if branch.pressure_kpa:
        terms["H_pr_d"] = branch.pressure_head_m
    if branch.pipes:
        terms["h_b"] = abs(branch.loss_m)
    if alone and line.discharge.pipes:
        terms["h_d"] = line.discharge.loss_m
    if alone:
        label, name, head = _("Discharge head"), "H_d", line.discharge.head_m
    else:
        label, name, head = _("Head needed at the junction"), "H_j", branch.head_m
    formula = f"{name} = {' + '.join(terms)}"
    if branch.flow_m3h < 0:
        formula = formula.replace("+ h_b", "- h_b")
    levels = {"z_res": branch.level_m, "z_0": line.pump_level_m}
    return [
        equation(
            _("Reservoir above the pump"), "H_g_d = z_res - z_0", branch.rise_m, "m", **levels
        ),
        _pressure_head(
            _("Pressure at the outlet, or on the surface"),
            "pr_d",
            branch.pressure_kpa,
            branch.pressure_head_m,
            liquid,
        ),
        equation(label, formula, head, "m", **terms),
    ]


def _suction_head(line: LineDesign, liquid: LiquidProperties) -> Steps:
    suction = line.suction
    surface = " - H_pr_s" if suction.pressure_kpa else ""
    levels = {"z_0": line.pump_level_m, "z_s": suction.level_m}
    return [
        equation(_("Pump above the source"), "H_g_s = z_0 - z_s", suction.lift_m, "m", **levels),
        _pressure_head(
            _("Pressure on the surface"),
            "pr_s",
            suction.pressure_kpa,
            suction.pressure_head_m,
            liquid,
        ),
        equation(
            _("Suction head"),
            f"H_s = H_g_s{surface} + h_s",
            suction.head_m,
            "m",
            H_g_s=suction.lift_m,
            H_pr_s=suction.pressure_head_m,
            h_s=suction.loss_m,
        ),
    ]


def _vapor(line: LineDesign, liquid: LiquidProperties) -> Block | None:
    head = line.npsh.vapor_head_m
    if line.npsh.vapor_head_is_stated:
        return Paragraph(_("The vapour head is stated: {head}.").format(head=precise(head, "m")))
    return _pressure_head(_("Vapour head"), "v", liquid.vapor_pressure_kpa, head, liquid)


def _atmosphere(line: LineDesign, liquid: LiquidProperties) -> Steps:
    npsh = line.npsh
    if npsh.atmospheric_head_is_stated:
        head = precise(npsh.atmospheric_head_m, "m")
        return [Paragraph(_("The atmospheric head is stated: {head}.").format(head=head))]
    if npsh.atmosphere == "textbook":
        label, formula = (
            _("Textbook atmosphere, at altitude A"),
            "p_atm = 9806.65 * (10.33 - 0.12 * A / 100)",
        )
    else:
        label, formula = (
            _("Standard atmosphere, at altitude A"),
            "p_atm = 101325 * (1 - A / (44331 * (1 + A / 6356766)))**5.2559",
        )
    pressure = npsh.atmospheric_pressure_kpa
    return [
        equation(label, formula, pressure * KPA, "Pa", A=npsh.altitude_m),
        _pressure_head(_("Atmospheric head"), "atm", pressure, npsh.atmospheric_head_m, liquid),
    ]


def _pressure_head(
    label: str, index: str, pressure_kpa: float | None, head: float | None, liquid: LiquidProperties
) -> Block | None:
    if not pressure_kpa:
        return None
    pressure = f"p_{index.removeprefix('pr_')}"
    values = {pressure: pressure_kpa * KPA, "ρ": liquid.density_kg_m3}
    return equation(label, f"H_{index} = {pressure} / (ρ * g)", head, "m", **values)
