"""What the motor and its drive draw at each step of the load profile."""

import numpy as np
import scipy
from django.utils.translation import gettext as _

from hydraulics.motor_service import motor_efficiency_at
from hydraulics.units import CV, KW, PERCENT
from reports.blocks import Block, Paragraph, Steps
from reports.formulas import equation
from selection.schema.snapshot import Candidate, Energy, EnergyStep, MotorChoice

_HALF_LOAD_PCT = 50


def motor_load(pump: Candidate, step: EnergyStep) -> float | None:
    """In % of one motor's rating."""
    if not (pump.motor and step.shaft_power_kw):
        return None
    running = step.pumps_running or pump.group.count
    return step.shaft_power_kw * KW / running / (pump.motor.rating_cv * CV) / PERCENT


def part_load(pump: Candidate, energy: Energy) -> Steps:
    if not any(step.supply_efficiency_pct for step in energy.steps):
        return []
    text = _(
        "A motor's efficiency is taken as flat from half to full load. At a quarter it is 6 points "
        "lower for 1 cv, and 3 for 100 cv or more."
    )
    if pump.uses_drive:
        text += " " + _(
            "The drive's falls with load as in the US Department of Energy's table, and multiplies "
            "the motor's."
        )
    steps: Steps = [Paragraph(text)]
    for i, step in enumerate(energy.steps, 1):
        drawn = equation(
            _("Input power at step {number}").format(number=i),
            f"P_{i} = 100 * P / η_el",
            step.input_power_kw,
            "kW",
            P=step.shaft_power_kw,
            η_el=step.supply_efficiency_pct,
        )
        steps += [*_efficiencies(pump, step, i), drawn]
    return steps


def _full_load_pct(pump: Candidate, motor: MotorChoice) -> float | None:
    """The snapshot has the efficiency at the duty's load, from which this follows."""
    if not (motor.efficiency_pct and pump.shaft_power_cv):
        return None
    stored, load = motor.efficiency_pct, 100 * pump.shaft_power_cv / motor.rating_cv
    if load >= _HALF_LOAD_PCT:
        return stored
    return float(
        scipy.optimize.brentq(lambda full: _at_load(motor, full, load) - stored, stored, 100)
    )


def _at_load(motor: MotorChoice, full_load_pct: float, load_pct: float) -> float:
    shares = np.array(load_pct * PERCENT), np.array(full_load_pct * PERCENT)
    return float(motor_efficiency_at(*shares, np.array(motor.rating_cv * CV))) / PERCENT


def _efficiencies(pump: Candidate, step: EnergyStep, i: int) -> list[Block | None]:
    motor, load = pump.motor, motor_load(pump, step)
    if not (motor and load and step.supply_efficiency_pct):
        return []
    if not (full := _full_load_pct(pump, motor)):
        return []
    at_a_quarter, own = _at_load(motor, full, 25), _at_load(motor, full, load)
    steps: list[Block | None] = []
    if load < _HALF_LOAD_PCT:
        formula = "η_m = 1 / (1 / η_100 + (1 / η_25 - 1 / η_100) * (50 / λ - 1))"
        label = _("Motor efficiency at step {number}").format(number=i)
        steps.append(equation(label, formula, own, "%", η_100=full, η_25=at_a_quarter, λ=load))
    if pump.uses_drive:
        label = _("Motor and drive at step {number}").format(number=i)
        both = step.supply_efficiency_pct
        values = {"η_m": own, "η_inv": 100 * both / own}
        steps.append(equation(label, "η_el = η_m * η_inv / 100", both, "%", **values))
    return steps
