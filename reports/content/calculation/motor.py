"""From the pump's power to the motor's rating."""

import math

from django.utils.translation import gettext as _

from hydraulics.motor_service import derating
from reports.blocks import Block, Checks, Paragraph, Steps
from reports.formulas import equation, precise
from selection.presenting import checklist
from selection.presenting.formatting import amount, in_cv, rating, service_factor
from selection.schema.snapshot import Candidate, MotorChoice, Snapshot


def motor_choice(snapshot: Snapshot, pump: Candidate) -> Steps:
    steps = _shaft_power(snapshot, pump)
    if (motor := pump.motor) and motor.worst_power_kw:
        steps += _highest_power(snapshot, pump, motor)
        steps += [*_sizing(snapshot, pump, motor), *_input_power(snapshot, pump, motor)]
    elif motor:
        text = _(
            "This pump is sold with a motor of {rating}. Its power is not published at every flow "
            "where it runs, so the motor's load and reserve cannot be worked out."
        )
        steps += [Paragraph(text.format(rating=rating(motor))), *_derating(snapshot, motor)]
        steps += _input_power(snapshot, pump, motor)
    return [*steps, Checks([checklist.motor_load(pump)])]


def _shaft_power(snapshot: Snapshot, pump: Candidate) -> Steps:
    values = {
        "ρ": snapshot.liquid.density_kg_m3,
        "Q_p": pump.flow_m3h,
        "H_p": pump.head_m,
    }
    hydraulic = pump.hydraulic_power_kw
    return [
        equation(
            _("Hydraulic power"), "P_h = ρ * g * Q_p * H_p / 3600000", hydraulic, "kW", **values
        ),
        equation(
            _("Shaft power at the duty"),
            "P = 100 * P_h / η",
            pump.shaft_power_kw,
            "kW",
            P_h=hydraulic,
            η=pump.efficiency_pct,
        ),
    ]


def _highest_power(snapshot: Snapshot, pump: Candidate, motor: MotorChoice) -> Steps:
    highest = precise(motor.worst_power_kw, "kW")
    text = _("The pump draws most, {power}, in this case: {case}.")
    steps: Steps = [Paragraph(text.format(power=highest, case=motor.worst.message))]
    worked_out = pump.shaft_power_kw if motor.worst.code == "duty" else None
    if point := next((each for each in pump.scenarios if each.scenario == motor.worst), None):
        worked_out = point.shaft_power_kw
        step = equation(
            _("Shaft power in that case"),
            "P = ρ * g * Q_p * H_p / (36000 * η)",
            worked_out,
            "kW",
            ρ=snapshot.liquid.density_kg_m3,
            Q_p=point.pump_flow_m3h,
            H_p=point.pump_head_m,
            η=point.efficiency_pct,
        )
        steps.append(step)
    if worked_out and not math.isclose(worked_out, motor.worst_power_kw or 0, rel_tol=3e-5):
        text = _("The published power curve gives {power} there, and the higher figure counts.")
        steps.append(Paragraph(text.format(power=highest)))
    return steps


def _sizing(snapshot: Snapshot, pump: Candidate, motor: MotorChoice) -> Steps:
    sizing_cv = in_cv(motor.sizing_power_kw)
    values = {"P_m": sizing_cv, "r": motor.rule_reserve_pct, "P_nom": motor.rating_cv}
    label, required = _("With the reserve r of the rule “{rule}”"), "P_m * (1 + r / 100)"
    if least := motor.rule_least_rating_cv:
        if not motor.rule_reserve_pct:
            label, required = _("Least rating under the rule “{rule}”"), "P_m"
        required, values["P_min"] = f"max({required}, P_min)", least
    label = label.format(rule=snapshot.reserve_rule.replace(" %", "\xa0%"))
    return [
        *_derating(snapshot, motor),
        _sizing_power(pump, motor),
        equation(label, f"P_req = {required}", motor.required_cv, "cv", **values),
        Paragraph(f"{_adopted(motor)} {_motor_list(snapshot)}"),
        equation(
            _("Real reserve"), "R = 100 * (P_nom / P_m - 1)", motor.reserve_pct, "%", **values
        ),
        _most_load(motor),
    ]


def _most_load(motor: MotorChoice) -> Block | None:
    if motor.service_factor == 1:
        return None
    label = _("Most that it carries, with its service factor of {factor}")
    return equation(
        label.format(factor=service_factor(motor)),
        "P_lim = f_s * P_nom",
        motor.service_factor * motor.rating_cv,
        "cv",
        f_s=motor.service_factor,
        P_nom=motor.rating_cv,
    )


def _derating(snapshot: Snapshot, motor: MotorChoice) -> Steps:
    request = snapshot.request
    if motor.derating == 1:
        return []
    if request.motor_derating:
        text = _("The motor was stated to give {share} of its rating here.")
        return [Paragraph(text.format(share=precise(motor.derating)))]
    altitude = request.installation.altitude_m if request.installation else request.altitude_m
    by_heat, by_height = derating(request.ambient_temperature_c or 0, 0), derating(0, altitude or 0)
    text = _(
        "Above 40 °C or 1,000 m a motor gives less. Typical factors, read between their steps, "
        "are 0.95 at 45 °C and 0.92 at 50 °C; and 0.97, 0.94, 0.90 and 0.86 from 1,500 to 3,000 m "
        "in steps of 500."
    )
    site = [(request.ambient_temperature_c, "°C"), (altitude, "m")]
    label = _("Share of its rating left at {site}").format(
        site="; ".join(precise(*each) for each in site if each[0] is not None)
    )
    step = equation(label, "k_d = k_T * k_A", motor.derating, k_T=by_heat, k_A=by_height)
    return [Paragraph(text), step]


def _motor_list(snapshot: Snapshot) -> str:
    if snapshot.request.motor_list == "market":
        return _(
            "Ratings are the market's: the ABNT series with 175, 400, 450 and 500 cv in place of "
            "425, 475 and 530."
        )
    return _("Ratings are those of the catalogue's ABNT series.")


def _sizing_power(pump: Candidate, motor: MotorChoice) -> Block | None:
    label, above, below = _("Power for sizing, in cv"), "P_max", ["0.7355"]
    values = {"P_max": motor.worst_power_kw}
    if pump.speed_rpm < motor.nominal_speed_rpm and motor.is_estimate:
        label = _("Power for sizing, in cv: a set's motor is made for its full speed")
        above = "P_max * (n_nom / n)**3"
        values |= {"n_nom": motor.nominal_speed_rpm, "n": pump.speed_rpm}
    elif pump.speed_rpm < motor.nominal_speed_rpm:
        label = _("Power for sizing, in cv: a slowed motor keeps only its torque")
        above, below = "P_max * n_nom", [*below, "n"]
        values |= {"n_nom": motor.nominal_speed_rpm, "n": pump.speed_rpm}
    if motor.derating < 1:
        below.append("k_d")
        values["k_d"] = motor.derating
    divisor = f"({' * '.join(below)})" if len(below) > 1 else below[0]
    sizing_cv = in_cv(motor.sizing_power_kw)
    return equation(label, f"P_m = {above} / {divisor}", sizing_cv, "cv", **values)


def _adopted(motor: MotorChoice) -> str:
    if motor.is_estimate:
        text = _(
            "The pump comes with its maker's motor, which the catalogue does not state. The rule "
            "gives {rating}, with {poles} poles, as an estimate."
        )
    elif not motor.is_factory:
        text = _("The next commercial rating is {rating}, with {poles} poles.")
    else:
        text = _("This impeller is sold with a motor of {rating}; the rule would pick {by_rule}.")
    by_rule = amount(motor.rule_rating_cv and round(motor.rule_rating_cv, 2), "cv", None)
    return text.format(rating=rating(motor), poles=motor.poles, by_rule=by_rule)


def _input_power(snapshot: Snapshot, pump: Candidate, motor: MotorChoice) -> Steps:
    values = {"P": pump.shaft_power_kw, "η_m": motor.efficiency_pct}
    formula = "P_el = 100 * P / η_m"
    if pump.uses_drive:
        formula = "P_el = 10000 * P / (η_m * η_inv)"
        # A snapshot of 1.0.0 has no figure for the load. It used that for full load, or else 97 %.
        energy = snapshot.request.energy
        full_load = energy.drive_efficiency_pct if energy else 97
        values["η_inv"] = pump.drive_efficiency_pct or full_load
    load = pump.shaft_power_cv and 100 * pump.shaft_power_cv / motor.rating_cv
    return [
        equation(
            _("Motor load at the duty"),
            "λ = 100 * P / (0.7355 * P_nom)",
            load,
            "%",
            P=pump.shaft_power_kw,
            P_nom=motor.rating_cv,
        ),
        equation(_("Input power at the duty"), formula, pump.input_power_kw, "kW", **values),
        equation(
            _("Specific energy"),
            "e = N * P_el / Q" if pump.group.count > 1 else "e = P_el / Q",
            pump.kwh_per_m3,
            "kWh/m³",
            N=pump.group.count,
            P_el=pump.input_power_kw,
            Q=snapshot.duty.flow_m3h,
        ),
    ]
