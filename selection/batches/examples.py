"""The template's rows, and a row for each job. Every one finds a demonstration pump."""

from django.utils.translation import gettext as _

# A field, the unit that its header adds, and its value.
Cells = list[tuple[str, str, object]]
# The template's columns after the usual ones, each with the unit that its header adds.
TEMPLATE_UNITS = {
    "liquid": "",
    "liquid.density_kg_m3": "kg/m³",
    "liquid.viscosity_cst": "cSt",
    "liquid.solids": "",
    "liquid.solids_mm": "",
    "well.casing_mm": "mm",
    "well.static_level_m": "m",
    "well.dynamic_level_m": "m",
    "well.setting_depth_m": "m",
}


def template_lines() -> list[dict[str, object]]:
    """Each row's cells, by field."""

    def duty(tag: str, flow: float, head: float) -> dict[str, object]:
        return {"tag": tag, "flow_m3h": flow, "head_m": head}

    oil = {"liquid": _("Thermal oil"), "liquid.density_kg_m3": 870, "liquid.viscosity_cst": 12}
    levels = {"well.static_level_m": 42, "well.dynamic_level_m": 55, "well.setting_depth_m": 66}
    return [
        duty("P-101", 50, 58)
        | {"static_head_m": 40, "npsha_m": 6, "quantity": 1, "pumps.standby": 1},
        duty("P-102", 27.5, 32) | {"npsha_m": 4.5, "quantity": 2, "liquid.temperature_c": 60},
        duty("P-103", 180, 45),
        duty("P-104", 40, 30) | oil,
        duty("P-105", 90, 19)
        | {"liquid": _("Sewage"), "liquid.solids": _("yes"), "liquid.solids_mm": 50},
        duty("P-106", 10, 75) | {"well.casing_mm": 150} | levels,
    ]


def schedule_examples() -> list[tuple[str, str, Cells]]:
    """Each with the name of its sheet and its tag."""
    borehole: Cells = [
        ("flow_m3h", "", 10),
        ("well.casing_mm", "mm", 150),
        ("well.static_level_m", "m", 42),
        ("well.dynamic_level_m", "m", 55),
        ("well.setting_depth_m", "m", 66),
        ("line.riser_material", "", _("steel")),
        ("line.riser_nominal_mm", "mm", 50),
        ("line.pipe_material", "", "PVC"),
        ("line.pipe_length_m", "m", 120),
        ("line.pipe_nominal_mm", "mm", 50),
        ("line.outlet_level_m", "m", 12),
        ("voltage_v", "V", 380),
        ("phases", "", 3),
    ]
    sewage: Cells = [
        ("flow_m3h", "", 90),
        ("head_m", "", 19),
        ("static_head_m", "", 14.6),
        ("liquid", "", _("Sewage")),
        ("liquid.solids_mm", "", 50),
        ("wet_well.starts_per_hour", "", 10),
        ("wet_well.inflow_m3h", "m³/h", 45),
        ("wet_well.plan_area_m2", "m²", 3),
    ]
    fire: Cells = [
        ("flow_m3h", "", 60),
        ("head_m", "", 70),
        ("npsha_m", "", 9),
        ("fire_pump", "", _("yes")),
    ]
    irrigation: Cells = [
        ("flow_m3h", "", 25),
        ("line.suction_lift_m", "m", 2),
        ("line.suction_length_m", "m", 30),
        ("line.pipe_material", "", "PVC PN 80"),
        ("line.pipe_length_m", "m", 380),
        ("line.pipe_nominal_mm", "mm", 75),
        ("line.outlet_level_m", "m", 8),
        ("line.outlet_pressure_bar", "bar", 3),
    ]
    installed: Cells = [
        ("flow_m3h", "", 100),
        ("installed.suction_pressure_bar", "bar", -0.2),
        ("installed.discharge_pressure_bar", "bar", 4),
        ("installed.suction_bore_mm", "mm", 125),
        ("installed.discharge_bore_mm", "mm", 100),
        ("installed.gauge_height_m", "m", 0),
        ("installed.input_power_kw", "kW", 22),
        ("installed.motor_efficiency_pct", "%", 92),
        ("energy.hours_per_year", "", 6000),
        ("energy.tariff_per_kwh", "/kWh", 0.8),
        ("installed.costs.installing", "", 15000),
    ]
    return [
        (_("Borehole"), "P-201", borehole),
        (_("Sewage and drainage"), "P-202", sewage),
        (_("Fire"), "P-203", fire),
        (_("Irrigation"), "P-204", irrigation),
        (_("Installed pump"), "P-205", installed),
    ]
