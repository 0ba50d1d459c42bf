"""Calculations on figures that the user gives. Only an installed pump's searches the catalogue."""

from selection.calculators import (
    acceptance,
    curves,
    flow_control,
    installed_pump,
    line,
    liquids,
    motor,
    notice_texts,
    operation,
    pump_trip,
    station,
    wet_well,
)
from selection.calculators.base import Calculator

CALCULATORS: dict[str, Calculator] = {
    "curve-fit": curves.CURVE_FIT,
    "operating-point": operation.OPERATING_POINT,
    "speed": operation.SPEED,
    "trim": curves.TRIM,
    "motor": motor.MOTOR,
    "npsh": line.NPSH,
    "demand": station.DEMAND,
    "economic-diameter": station.ECONOMIC_DIAMETER,
    "line-design": line.LINE_DESIGN,
    "pump-trip": pump_trip.PUMP_TRIP,
    "flow-control": flow_control.FLOW_CONTROL,
    "installed-pump": installed_pump.INSTALLED_PUMP,
    "acceptance-test": acceptance.ACCEPTANCE_TEST,
    "wet-well": wet_well.WET_WELL,
    "viscosity": liquids.VISCOSITY,
    "water": liquids.WATER,
}

__all__ = ["CALCULATORS", "Calculator", "notice_texts"]
