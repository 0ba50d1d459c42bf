"""A wet well's volume, cycle and submergence."""

from django.utils.translation import gettext_lazy as _

from selection.calculators.base import Calculator
from selection.schema.applications import WetWell, WetWellSizing
from selection.schema.quantities import Flow
from selection.wet_well import size_wet_well


class WetWellInput(WetWell):
    pump_flow_m3h: Flow


WET_WELL = Calculator(
    _("Wet well"),
    _("The volume that keeps a pump within its starts an hour, and the depth over its inlet."),
    WetWellInput,
    WetWellSizing,
    lambda given: size_wet_well(given, given.pump_flow_m3h),
    {
        "pump_flow_m3h": 360,
        "starts_per_hour": 10,
        "inflow_m3h": 150,
        "plan_area_m2": 9,
        "inlet_diameter_mm": 300,
    },
)
