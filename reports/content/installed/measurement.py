"""The steps from the readings to head and efficiency, to the catalogue, and to the duty needed."""

from django.utils.translation import gettext as _

from reports.blocks import Facts, Paragraph, Steps, known
from reports.content.checks import source_of
from reports.formulas import equation, precise
from selection.presenting.formatting import price_of_energy
from selection.schema.installed import Assessment, InstalledPumpInput


def readings(given: InstalledPumpInput, found: Assessment) -> Steps:
    energy, liquid = given.energy, found.liquid
    tariff = energy.tariff_per_kwh if energy else None
    rows = known(
        (_("Measured flow"), precise(given.flow_m3h, "m³/h")),
        (_("Suction gauge"), precise(given.suction_pressure_bar, "bar")),
        (_("Discharge gauge"), precise(given.discharge_pressure_bar, "bar")),
        (_("Bore at the suction gauge"), precise(given.suction_bore_mm, "mm")),
        (_("Bore at the discharge gauge"), precise(given.discharge_bore_mm, "mm")),
        (_("Height between the gauges"), precise(given.gauge_height_m, "m")),
        (_("Electrical power"), precise(given.input_power_kw, "kW")),
        (_("Efficiency of the motor"), precise(given.motor_efficiency_pct, "%")),
        (_("Rating of the motor"), precise(given.motor_rating_cv, "cv")),
        (_("Density"), precise(liquid.density_kg_m3, "kg/m³")),
        (_("Temperature"), precise(liquid.temperature_c, "°C")),
        (_("Altitude of the site"), precise(given.altitude_m, "m")),
        (_("Running hours a year"), precise(energy.hours_per_year if energy else None, "h")),
        (_("Tariff"), price_of_energy(tariff, found.currency)),
    )
    return [Facts(rows)]


def head_and_efficiency(given: InstalledPumpInput, found: Assessment) -> Steps:
    flow, density = given.flow_m3h, found.liquid.density_kg_m3
    suction, discharge = found.suction_velocity_m_s, found.discharge_velocity_m_s
    head = "H = 100000 * (p_d - p_s) / (ρ * g) + z"
    gauges = {"p_s": given.suction_pressure_bar, "ρ": density}
    rise = {"p_d": given.discharge_pressure_bar, "z": given.gauge_height_m}
    npsh = "NPSHa = 1000 * (p_atm + 100 * p_s - p_v) / (ρ * g)"
    vapor = {"p_atm": found.atmosphere_kpa, "p_v": found.liquid.vapor_pressure_kpa}
    if suction is not None and discharge is not None:
        head += " + (v_d**2 - v_s**2) / (2 * g)"
        npsh += " + v_s**2 / (2 * g)"
        gauges["v_s"], rise["v_d"] = suction, discharge
    hydraulic, shaft = found.hydraulic_power_kw, found.shaft_power_kw
    return [
        *(
            equation(
                label,
                f"v_{side} = Q / (900 * π * D_{side}**2)",
                velocity,
                "m/s",
                Q=flow,
                **{f"D_{side}": bore_mm and bore_mm / 1000},
            )
            for label, side, velocity, bore_mm in (
                (_("Velocity at the suction gauge"), "s", suction, given.suction_bore_mm),
                (_("Velocity at the discharge gauge"), "d", discharge, given.discharge_bore_mm),
            )
        ),
        equation(_("Total head"), head, found.head_m, "m", **gauges, **rise),
        equation(
            _("Hydraulic power"),
            "P_h = ρ * g * Q * H / 3600000",
            hydraulic,
            "kW",
            ρ=density,
            Q=flow,
            H=found.head_m,
        ),
        equation(
            _("Shaft power"),
            "P = P_e * η_m / 100",
            shaft,
            "kW",
            P_e=given.input_power_kw,
            η_m=given.motor_efficiency_pct,
        ),
        equation(
            _("Efficiency of the pump"),
            "η = 100 * P_h / P",
            found.efficiency_pct,
            "%",
            P_h=hydraulic,
            P=shaft,
        ),
        equation(_("NPSH available at the gauge"), npsh, found.npsha_m, "m", **gauges, **vapor),
        equation(
            _("Energy a year"),
            "E = P_e * t",
            found.kwh_per_year,
            "kWh",
            P_e=given.input_power_kw,
            t=given.energy.hours_per_year if given.energy else None,
        ),
    ]


def against_catalogue(found: Assessment) -> Steps:
    if not (new := found.catalogue) or new.head_m is None:
        return []
    text = _("The index c marks what is read on the catalogue's curve. Source: {source}.")
    heads = {"H": found.head_m, "H_c": new.head_m}
    efficiencies = {"η": found.efficiency_pct, "η_c": new.efficiency_pct}
    return [
        Paragraph(text.format(source=source_of(new.family)), quiet=True),
        equation(_("Share of the head that is left"), "k_H = H / H_c", new.head_ratio, **heads),
        equation(
            _("Head has fallen by"), "ΔH = 100 * (H_c - H) / H_c", new.head_fall_pct, "%", **heads
        ),
        equation(
            _("Share of the efficiency that is left"),
            "k_η = η / η_c",
            new.efficiency_ratio,
            **efficiencies,
        ),
        equation(
            _("Efficiency has fallen by"),
            "Δη = η_c - η",
            new.efficiency_fall_pct,
            _("points"),
            **efficiencies,
        ),
    ]


def duty_needed(given: InstalledPumpInput, found: Assessment) -> Steps:
    need = found.need
    flows = {"Q": given.flow_m3h, "Q_n": need.flow_m3h}
    values: dict[str, float | None] = {"H": found.head_m, "h_v": given.valve_loss_m or 0, **flows}
    formula = "H - h_v" if given.valve_loss_m else "H"
    if need.head_basis == "system":
        formula, values["H_g"] = f"H_g + ({formula} - H_g) * (Q_n / Q)**2", given.static_head_m
    rows = known(
        (_("Flow needed"), precise(need.flow_m3h, "m³/h")),
        (_("Head needed"), precise(given.needed_head_m, "m")),
        (_("Static head"), precise(given.static_head_m, "m")),
        (_("Loss in a throttled valve"), precise(given.valve_loss_m, "m")),
    )
    steps: Steps = [Facts(rows)]
    if need.head_basis != "given":
        steps.append(equation(_("Head needed"), f"H_n = {formula}", need.head_m, "m", **values))
    if need.time_ratio != 1 and given.energy:
        label, hours = _("Hours for the same volume"), given.energy.hours_per_year
        steps.append(
            equation(label, "t_n = t * Q / Q_n", need.hours_per_year, "h", t=hours, **flows)
        )
    return steps
