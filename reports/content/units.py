"""Figures for tables and headlines, in the units that the report was ordered in."""

from dataclasses import replace

from django.utils.translation import gettext as _

from reports.blocks import Equation
from reports.formulas import precise
from selection.presenting.formatting import Rated, amount, number, rating_cv
from service.display_units import Unit, Units, active_units
from service.numbers import UNKNOWN


def figure(value: float | None, unit: Unit, decimals: int = 2) -> str:
    """`value` is in m³/h or m. Its unit goes in the column's head."""
    return number(value and value / unit.size, unit.decimals_for(decimals))


def exact(value: float | None, unit: Unit) -> str:
    """With its unit, and to as many digits as a step's numbers."""
    return precise(value and value / unit.size, str(unit))


def power_figure(power_kw: float | None, decimals: int = 2) -> str:
    return number(power_kw and power_kw / active_units().power.size, decimals)


def power_with_kw(power_kw: float | None) -> str:
    unit, in_kw = active_units().power, amount(power_kw, "kW", 2)
    if in_kw == UNKNOWN or unit.code == "kW":
        return in_kw
    return f"{power_figure(power_kw)}\xa0{unit} ({in_kw})"


def motor_figure(motor: Rated | None) -> str:
    if active_units().motor == "cv":
        return rating_cv(motor)
    return number(motor.rating_kw if motor else None, None)


def also_in(unit: Unit, step: Equation | None, value: float | None) -> Equation | None:
    """The step, with its result in the reader's unit too."""
    if not step or unit.size == 1:
        return step
    return replace(step, result=f"{step.result} ({exact(value, unit)})")


def conversions() -> str:
    """What a reader of other units needs in order to follow the steps; else nothing."""
    chosen, usual = active_units(), Units.chosen({})
    pairs = [
        (chosen.flow, "m³/h"),
        (chosen.head, "m"),
        (chosen.length, "m"),
        *([(chosen.power, "kW")] if chosen.power != usual.power else []),
    ]
    factors = [
        f"1\xa0{unit} = {precise(unit.size, base)}" for unit, base in pairs if unit.size != 1
    ]
    if not factors:
        return ""
    text = _(
        "The data, results and checks are in the units that were chosen. The working of the "
        "steps, and the pump trip, keep the units of their formulas: {factors}."
    )
    return text.format(factors="; ".join(dict.fromkeys(factors)))
