"""The system curve of a duty that was not given as an installation."""

import numpy as np
from django.utils.translation import gettext as _

from reports.blocks import Block, Paragraph, Steps, Table
from reports.content.calculation.materials import named_lines
from reports.content.calculation.pipes import line_loss
from reports.formulas import equation, precise
from selection.presenting.formatting import number
from selection.schema.installation import ResistanceInput, SystemInput
from selection.schema.snapshot import Candidate, Snapshot

_TABULATED_POINTS = 8


def system_curve(snapshot: Snapshot, pump: Candidate) -> Steps:
    duty, system = snapshot.duty, snapshot.request.system
    figures = {
        "flow": precise(duty.flow_m3h, "m³/h"),
        "head": precise(duty.head_m, "m"),
        "static": precise(duty.static_head_m, "m"),
    }
    if system is None:
        text = _(
            "The duty is {flow} at {head}. The system curve is the parabola that starts from the "
            "static head, {static}, and passes through the duty."
        )
        return [Paragraph(text.format(**figures)), _on_the_parabola(snapshot, pump)]
    text = _("The system that was described needs {head} at {flow}, and {static} at no flow.")
    steps: Steps = [Paragraph(text.format(**figures))]
    if system.points or system.pipes or any(branch.pipes for branch in system.branches):
        return [*steps, _tabulated(snapshot), *_through_pipes(snapshot, system)]
    steps.append(Paragraph(_("Resistances K are in m/(m³/h)²."), quiet=True))
    if system.branches:
        return [*steps, *_through_each_branch(system, pump)]
    return [*steps, _through_resistances(snapshot, system)]


def _through_pipes(snapshot: Snapshot, system: SystemInput) -> Steps:
    """Each line's loss at the duty and, with no branches, the head that they add up to."""
    steps: Steps = []
    loss = 0.0
    for name, pipes in named_lines(snapshot):
        loss = sum(pipe.loss_m for pipe in pipes)
        steps += line_loss(pipes, loss, "h", snapshot.liquid, name)
    if not steps or system.branches:
        return steps
    duty = snapshot.duty
    values = {"H_g": duty.static_head_m, "h": loss, "Q": duty.flow_m3h}
    formula = "H = H_g + h"
    if common := _common_resistance(system, values):
        formula += f" + ({common}) * Q**2"
    return [*steps, equation(_("Total head"), formula, duty.head_m, "m", **values)]


def _on_the_parabola(snapshot: Snapshot, pump: Candidate) -> Block | None:
    duty, point = snapshot.duty, pump.operating_point
    return equation(
        _("System head at the operating point"),
        "H_op = H_g + (H - H_g) * (Q_op / Q)**2",
        point.head_m,
        "m",
        H=duty.head_m,
        H_g=duty.static_head_m,
        Q=duty.flow_m3h,
        Q_op=point.flow_m3h,
    )


def _through_resistances(snapshot: Snapshot, system: SystemInput) -> Block | None:
    duty = snapshot.duty
    values = {"H_g": duty.static_head_m, "Q": duty.flow_m3h}
    if not (common := _common_resistance(system, values)):
        return None
    return equation(_("Total head"), f"H = H_g + ({common}) * Q**2", duty.head_m, "m", **values)


def _through_each_branch(system: SystemInput, pump: Candidate) -> Steps:
    point = pump.operating_point
    steps: Steps = [Paragraph(_("At the operating point, every open branch needs the same head."))]
    for i, (branch, flow) in enumerate(zip(system.branches, point.branch_flows_m3h, strict=False)):
        if not flow:
            continue
        values = {"Q_op": point.flow_m3h or 0, "Q_b": abs(flow), "K_b": branch.k or 0}
        values["H_g"] = (system.static_head_m or 0) + branch.static_head_m
        formula = f"H_op = H_g {'+' if flow > 0 else '-'} K_b * Q_b**2"
        if common := _common_resistance(system, values):
            formula += f" + ({common}) * Q_op**2"
        label = _("Head through branch {branch}").format(branch=branch.name or i + 1)
        steps.append(equation(label, formula, point.head_m, "m", **values))
    return steps


def _common_resistance(system: SystemInput, values: dict[str, float]) -> str:
    """As an expression in K_1, K_2…, which are added to `values`."""
    given: list[float] = []

    def written(part: ResistanceInput) -> str:
        if part.parallel:
            return f"({' + '.join(f'({written(each)})**-0.5' for each in part.parallel)})**-2"
        if part.k is None:
            return " + ".join(map(written, part.series))
        given.append(part.k)
        values[f"K_{len(given)}"] = part.k
        return f"K_{len(given)}"

    parts = [ResistanceInput.model_construct(k=system.k)] if system.k else []
    parts += system.series
    if system.parallel:
        parts.append(ResistanceInput.model_construct(parallel=system.parallel))
    return " + ".join(map(written, parts))


def _tabulated(snapshot: Snapshot) -> Table:
    curve = snapshot.systems[0]
    chosen = np.unique(np.linspace(0, len(curve.flow_m3h) - 1, _TABULATED_POINTS).astype(int))
    flows = [_("Flow") + " (m³/h)", *(number(curve.flow_m3h[i], 2) for i in chosen)]
    heads = [_("Head") + " (m)", *(number(curve.head_m[i], 2) for i in chosen)]
    return Table(flows, [heads], "w" + "R" * len(chosen))
