"""The answers of the calculators that work on a pump's curve."""

from django.conf import settings
from django.utils.translation import gettext as _

from pages.calculators.answers import (
    Answer,
    AnswerTable,
    branch_name,
    head_chart,
    heading,
    polynomial,
)
from selection.calculators import curves, flow_control, operation
from selection.presenting import formatting
from selection.presenting.formatting import amount, number
from service.measures import FLOW


def curve_fit(given: curves.CurveFitInput, found: curves.CurveFitOutput) -> Answer:
    return Answer(
        [
            (_("Largest error"), amount(round(found.max_error_m, 6), "m", 3)),
            (_("RMS error"), amount(round(found.rms_error_m, 6), "m", 3)),
        ],
        [(_("Units of the equation"), "H: m; Q: m³/h")],
        formula=polynomial("H", found.coefficients),
        chart=head_chart(found.curves, points=given.points),
    )


def operating_point(
    given: operation.OperatingPointInput, found: operation.OperatingPointOutput
) -> Answer:
    in_litres = found.flow_m3h and found.flow_m3h / FLOW.size("L/s")
    pumps = [
        [_("Pump {number}").format(number=n), number(pump.flow_m3h, 2), number(pump.head_m, 2)]
        for n, pump in enumerate(found.pumps, 1)
    ]
    branches = [
        [
            branch_name(branch.name, n),
            *(number(x, 2) for x in (branch.flow_m3h, branch.alone_flow_m3h, branch.alone_head_m)),
        ]
        for n, branch in enumerate(found.branches, 1)
    ]
    remarks = [
        _("{branch}, alone: {remark}").format(branch=row[0], remark=warning.message)
        for row, branch in zip(branches, found.branches, strict=True)
        for warning in branch.alone_warnings
    ]
    flow, head = heading(_("Flow"), "m³/h"), heading(_("Head"), "m")
    alone = [heading(_("Flow, alone"), "m³/h"), heading(_("Head, alone"), "m")]
    is_group = sum(pump.count for pump in given.pumps) > 1
    return Answer(
        [(_("Flow"), amount(found.flow_m3h, "m³/h", 2)), (_("Head"), amount(found.head_m, "m", 2))],
        [
            (_("Flow"), amount(in_litres, "L/s", 2)),
            (_("Static head"), amount(found.static_head_m, "m", 2)),
        ],
        found.warnings,
        chart=head_chart(found.curves, (found.flow_m3h, found.head_m)),
        tables=[
            AnswerTable(_("Each pump"), [_("Pump"), flow, head], pumps if is_group else []),
            AnswerTable(_("Each branch"), [_("Branch"), flow, *alone], branches, remarks),
        ],
    )


def speed(given: operation.SpeedInput, found: operation.SpeedOutput) -> Answer:
    in_rpm = [(_("Speed"), formatting.speed(found.speed_rpm))] if given.speed_rpm else []
    return Answer(
        [*in_rpm, (_("Speed ratio"), number(found.speed_ratio, 4))],
        [
            (_("Flow"), amount(found.flow_m3h, "m³/h", 2)),
            (_("Head"), amount(found.head_m, "m", 2)),
            (_("Least speed ratio that gives flow"), number(found.min_speed_ratio, 4)),
            (_("Least speed that gives flow"), formatting.speed(found.min_speed_rpm)),
        ],
        found.warnings,
        chart=head_chart(found.curves, (found.flow_m3h, found.head_m)),
    )


def trim(given: curves.TrimInput, found: curves.TrimOutput) -> Answer:
    return Answer(
        [
            (_("Impeller diameter"), amount(found.diameter_mm, "mm")),
            (_("Rounded up to 0.5 mm"), amount(found.rounded_diameter_mm, "mm")),
        ],
        [
            (_("Impeller trim"), amount(found.trim_pct, "%")),
            (_("Efficiency points lost (rule of thumb)"), number(found.efficiency_loss_pct)),
            (_("Similar flow on the known curve"), amount(found.known_flow_m3h, "m³/h", 2)),
            (_("Similar head on the known curve"), amount(found.known_head_m, "m", 2)),
        ],
        found.warnings,
        chart=head_chart(
            found.curves, (given.flow_m3h, given.head_m), (found.known_flow_m3h, found.known_head_m)
        ),
    )


def controls(given: flow_control.FlowControlInput, found: flow_control.FlowControlOutput) -> Answer:
    currency = settings.RECALQUE_CURRENCY
    head = [
        _("Control"),
        heading(_("Specific energy"), "kWh/m³"),
        heading(_("Energy cost a year"), currency),
        heading(_("Present cost"), currency),
        _("Diameter ratio"),
    ]
    totals = [
        [
            method.name.message,
            number(method.kwh_per_m3, 3),
            number(method.cost_per_year, 0),
            number(method.present_cost, 0),
            number(method.diameter_ratio, 3),
        ]
        for method in found.methods
    ]
    per_year = _("kWh/year")
    return Answer(
        [(each.name.message, amount(each.kwh_per_year, per_year, 0)) for each in found.methods],
        [(_("Head of the system"), amount(found.head_m, "m", 2))],
        found.warnings,
        tables=[AnswerTable(_("Energy and cost"), head, totals), _control_steps(found)],
    )


def _control_steps(found: flow_control.FlowControlOutput) -> AnswerTable:
    head = [
        _("Control"),
        heading(_("Flow"), "m³/h"),
        heading(_("Head"), "m"),
        _("Speed ratio"),
        heading(_("Efficiency"), "%"),
        heading(_("Input power"), "kW"),
    ]
    rows = [
        [
            method.name.message,
            number(step.flow_m3h),
            number(step.pump_head_m),
            number(step.speed_ratio, 3),
            number(step.efficiency_pct),
            number(step.input_power_kw, 2),
        ]
        for method in found.methods
        for step in method.steps
    ]
    return AnswerTable(_("The pump at each load"), head, rows)
