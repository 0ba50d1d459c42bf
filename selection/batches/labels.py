"""What a schedule's columns are called, in the template, in errors and on the pages."""

from django.utils.translation import gettext as _

from selection.batches.headers import FIELDS
from selection.schema.requirements import PROMPTS


def column_names() -> dict[str, str]:
    """The template's headers, by the field that each fills."""
    return {
        "tag": "Tag",
        "flow_m3h": _("Flow (m³/h)"),
        "head_m": _("Head (m)"),
        "static_head_m": _("Static head (m)"),
        "npsha_m": _("NPSH available (m)"),
        "quantity": _("Quantity"),
        "pumps.standby": _("Standby pumps"),
        "liquid.temperature_c": _("Temperature (°C)"),
        "manufacturers": _("Manufacturer"),
    }


def other_fields() -> dict[str, str]:
    """What a schedule may have besides, for naming it in an error."""
    return {
        **{
            name: str(prompt.label)
            for name, prompt in PROMPTS.items()
            if name not in column_names()
        },
        "liquid": _("Liquid"),
        "liquid.density_kg_m3": _("Density"),
        "liquid.viscosity_cst": _("Viscosity"),
        "liquid.viscosity_cp": _("Viscosity"),
        "liquid.vapor_pressure_kpa": _("Vapour pressure"),
        "liquid.solids": _("Solids"),
        "liquid.solids_mm": _("Solids") + " (mm)",
        "pumps": _("Pumps"),
        "pumps.min_count": _("Pumps running"),
        "pumps.min_running": _("Fewest pumps running"),
        "pumps.arrangement": _("Arrangement"),
        "pump_types": _("Type of pump"),
        "well": _("Well"),
        "well.casing_mm": _("Casing bore"),
        "poles": _("Poles"),
        "fire_pump": _("Fire pump"),
        "well.static_level_m": _("Static level"),
        "well.dynamic_level_m": _("Dynamic level"),
        "well.setting_depth_m": _("Setting depth"),
        "wet_well.starts_per_hour": _("Starts an hour"),
        "wet_well.inflow_m3h": _("Average inflow"),
        "wet_well.plan_area_m2": _("Plan area"),
        "energy.hours_per_year": _("Running hours a year"),
        "energy.tariff_per_kwh": _("Tariff"),
        "energy.hours_per_day": _("Hours a day"),
        "energy.tariff_per_mwh": _("Tariff"),
        "installation": _("Levels and pipes"),
        **{f"installation.discharge.{n}.nominal_mm": _("Pipe DN") for n in (0, 1)},
        "installation.suction.0.nominal_mm": _("Suction DN"),
        "line.suction_lift_m": _("Suction lift"),
        "line.suction_length_m": _("Suction length"),
        "line.suction_nominal_mm": _("Suction DN"),
        "line.riser_material": _("Riser material"),
        "line.riser_nominal_mm": _("Riser DN"),
        "line.pipe_material": _("Pipe material"),
        "line.pipe_length_m": _("Pipe length"),
        "line.pipe_nominal_mm": _("Pipe DN"),
        "line.outlet_level_m": _("Outlet level"),
        "line.outlet_pressure_bar": _("Outlet pressure"),
        "installed.flow_m3h": _("Measured flow"),
        "installed.suction_pressure_bar": _("Suction pressure"),
        "installed.discharge_pressure_bar": _("Discharge pressure"),
        "installed.suction_bore_mm": _("Suction bore"),
        "installed.discharge_bore_mm": _("Discharge bore"),
        "installed.gauge_height_m": _("Height between the gauges"),
        "installed.input_power_kw": _("Electrical power"),
        "installed.motor_efficiency_pct": _("Efficiency of the motor"),
        "installed.valve_loss_m": _("Valve loss"),
        "installed.costs.installing": _("Installation cost"),
    }


def meaning_names() -> dict[str, str]:
    """Each field that a column can be said to fill, the usual ones first, without its unit."""
    names = column_names() | {
        "reference": _("Service"),
        "flow_each_m3h": _("Flow per pump"),
        "pumps.configuration": _("Configuration, as in 2+1"),
        "liquid.name": _("Liquid"),
        "liquid.specific_gravity": _("Specific gravity"),
    }
    names |= other_fields() | {
        "item": _("Item"),
        "head_loss_m": _("Head loss"),
        "liquid.viscosity_cp": _("Dynamic viscosity"),
        "liquid.solids_mm": _("Solids size"),
        "energy.tariff_per_kwh": _("Tariff") + " /kWh",
        "energy.tariff_per_mwh": _("Tariff") + " /MWh",
        "impeller_type": _("Impeller type"),
        "published_diameters_only": _("Published diameters only"),
        "min_flow_pct": _("Minimum flow"),
        "motor_list": _("Motor list"),
        "altitude_m": _("Altitude"),
        "ambient_temperature_c": _("Ambient temperature"),
    }
    return {field: name.partition(" (")[0] for field, name in names.items() if field in FIELDS}
