"""The answers of the calculators for lines, motors and liquids."""

from django.utils.translation import gettext as _

from pages.calculators.answers import Answer, AnswerTable, Pair, branch_name, head_chart, heading
from selection.calculators import line, liquids
from selection.calculators.motor import MotorInput, MotorOutput
from selection.presenting.formatting import amount, number, pipe_name, power, rating
from selection.schema.line_design import LineDesign


def motor(given: MotorInput, found: MotorOutput) -> Answer:
    return Answer(
        [(_("Motor"), rating(found)), (_("Shaft power"), amount(found.shaft_power_cv, "cv", 2))],
        [
            (_("Hydraulic power"), amount(found.hydraulic_power_cv, "cv", 2)),
            (
                _("Shaft power"),
                f"{amount(found.shaft_power_kw, 'kW', 2)}; {amount(found.shaft_power_hp, 'hp', 2)}",
            ),
            _derating(found),
            (_("Reserve rule"), found.reserve_rule),
            (_("With the rule's reserve"), amount(found.required_cv, "cv", 2)),
            (_("Real reserve"), amount(found.reserve_pct, "%", 0)),
            (_("Input power"), power(found.input_power_kw)),
        ],
        found.warnings,
    )


def npsh(given: line.NpshInput, found: line.NpshOutput) -> Answer:
    return Answer(
        [(_("NPSH available"), amount(found.npsha_m, "m", 2)), _verdict(found)],
        [
            (_("Atmospheric head"), amount(found.atmospheric_head_m, "m", 2)),
            (_("Pressure on the surface"), amount(found.pressure_head_m or None, "m", 2)),
            (_("Vapour head"), amount(found.vapor_head_m, "m", 3)),
            *_suction_limits(found),
        ],
        found.warnings,
    )


def line_design(given: line.LineDesignInput, found: line.LineDesignOutput) -> Answer:
    design, chosen = found.line_design, found.motor
    heads = [
        heading(_("Static head"), "m"),
        heading(_("Total head"), "m"),
        heading(_("NPSHa"), "m"),
    ]
    scenarios = [
        [
            each.scenario.message,
            *(number(x, 2) for x in (each.static_head_m, each.head_m, each.npsha_m)),
        ]
        for each in found.scenarios
    ]
    return Answer(
        [
            (_("Total head"), amount(found.head_m, "m", 2)),
            (_("NPSH available"), amount(found.npsha_m, "m", 2)),
            *([(_("Motor"), rating(chosen))] if chosen else []),
            _verdict(found.cavitation),
        ],
        [
            (_("Economic diameter (Bresse)"), amount(design.diameters.bresse_diameter_mm, "mm")),
            (_("Static head"), amount(design.static_head_m, "m", 2)),
            (_("Discharge head"), amount(design.discharge.head_m, "m", 2)),
            (_("Suction head"), amount(design.suction.head_m, "m", 2)),
            (_("Shaft power"), power(chosen.shaft_power_kw if chosen else None)),
            _derating(chosen),
            (_("NPSH available in the worst scenario"), amount(found.cavitation.npsha_m, "m", 2)),
            *_suction_limits(found.cavitation),
        ],
        [*found.warnings, *found.cavitation.warnings, *(chosen.warnings if chosen else [])],
        chart=head_chart(found.curves, (found.flow_m3h, found.head_m)),
        tables=[_pipes(design), AnswerTable(_("Scenarios"), [_("Scenario"), *heads], scenarios)],
    )


def viscosity(given: liquids.ViscosityInput, found: liquids.ViscosityOutput) -> Answer:
    return Answer(
        [
            (_("Flow"), amount(found.flow_m3h, "m³/h")),
            (_("Head"), amount(found.head_m, "m")),
            (_("Efficiency"), amount(found.efficiency_pct, "%")),
        ],
        [
            (_("Shaft power"), power(found.shaft_power_kw)),
            (_("Parameter B"), number(found.b, 3)),
            (_("Flow factor"), number(found.flow_factor, 3)),
            (_("Head factor"), number(found.head_factor, 3)),
            (_("Efficiency factor"), number(found.efficiency_factor, 3)),
            (_("Specific speed nq"), number(found.specific_speed)),
        ],
        found.warnings,
    )


def water(given: liquids.WaterInput, found: liquids.WaterOutput) -> Answer:
    return Answer(
        [
            (_("Density"), amount(found.density_kg_m3, "kg/m³")),
            (_("Kinematic viscosity"), amount(found.viscosity_cst, "cSt", 3)),
            (_("Vapour pressure"), amount(found.vapor_pressure_kpa, "kPa", 2)),
            (_("Vapour head"), amount(found.vapor_head_m, "m", 3)),
        ]
    )


def _derating(chosen: MotorOutput | None) -> Pair:
    share = chosen.derating if chosen and chosen.derating < 1 else None
    return _("Motor derating factor"), number(share, 3)


def _verdict(check: line.Cavitation) -> Pair:
    if check.cavitates is None:
        return _("Cavitation"), _("Not checked")
    if check.cavitates:
        return _("Cavitation"), _("Cavitates")
    return _("Cavitation"), _("Passes") if check.meets_margin else _("Short of the margin")


def _suction_limits(check: line.Cavitation) -> list[Pair]:
    return [
        (_("NPSH needed, with the safety margin"), amount(check.required_m, "m", 2)),
        (_("Maximum suction lift"), amount(check.max_suction_lift_m, "m", 2)),
        (_("Maximum suction lift, with the margin"), amount(check.safe_suction_lift_m, "m", 2)),
    ]


def _pipes(design: LineDesign) -> AnswerTable:
    lines = [(_("Suction"), design.suction.pipes), (_("Discharge"), design.discharge.pipes)]
    for position, branch in enumerate(design.discharge.branches, 1):
        lines.append((branch_name(branch.name, position), branch.pipes))
    head = [
        _("Pipe"),
        heading(_("Bore"), "mm"),
        heading(_("Velocity"), "m/s"),
        heading(_("Length with fittings"), "m"),
        heading(_("Head loss"), "m"),
    ]
    rows = [
        [
            f"{name}: {pipe_name(pipe)}",
            number(pipe.inner_diameter_mm),
            number(pipe.velocity_m_s, 2),
            number(pipe.total_length_m),
            number(pipe.loss_m, 2),
        ]
        for name, pipes in lines
        for pipe in pipes
    ]
    return AnswerTable(_("Pipes"), head, rows)
