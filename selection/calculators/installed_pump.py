"""An installed pump's assessment, as a calculator."""

from django.utils.translation import gettext_lazy as _

from selection.calculators.base import Calculator
from selection.installed import assess
from selection.schema.installed import Assessment, InstalledPumpInput

INSTALLED_PUMP = Calculator(
    _("Installed pump"),
    _(
        "Head and efficiency from its gauges, how far it has fallen from its curve, and what a "
        "trim, a drive or a new pump would save."
    ),
    InstalledPumpInput,
    Assessment,
    assess,
    {
        "flow_m3h": 100,
        "suction_pressure_bar": -0.2,
        "discharge_pressure_bar": 4.0,
        "suction_bore_mm": 125,
        "discharge_bore_mm": 100,
        "input_power_kw": 22,
        "motor_efficiency_pct": 92,
        "needed_flow_m3h": 85,
        "static_head_m": 20,
        "energy": {"hours_per_year": 6000, "tariff_per_kwh": 0.8},
        "costs": {"trim": 2500, "drive": 18000, "installing": 15000},
    },
)
