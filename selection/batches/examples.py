"""A row of a schedule for each job. Every one finds a demonstration pump."""

from django.utils.translation import gettext as _

# A field, the unit that its header adds, and its value.
Cells = list[tuple[str, str, object]]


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
