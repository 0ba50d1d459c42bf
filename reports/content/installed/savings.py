"""The steps from each option to its input power, its saving and its payback."""

from django.utils.translation import gettext as _

from hydraulics.similarity import TRIM_EFFICIENCY_LOSS
from reports.blocks import Equation, Paragraph, Steps
from reports.content.checks import graded
from reports.formulas import cost_equation, equation, precise
from selection.schema.installed import (
    Adjustment,
    Assessment,
    CurvePoint,
    InstalledPumpInput,
    Replacement,
    Saving,
)
from selection.schema.snapshot import Pick


def adjustment(given: InstalledPumpInput, found: Assessment, each: Adjustment) -> Steps:
    if not each.read:
        return [Paragraph(each.obstacle.message)] if each.obstacle else []
    formula = "P_e2 = 100 * P_2 / η_m"
    supply = {"P_2": each.shaft_power_kw, "η_m": each.motor_efficiency_pct}
    if each.drive_efficiency_pct:
        formula, supply["η_i"] = "P_e2 = 10000 * P_2 / (η_m * η_i)", each.drive_efficiency_pct
    return [
        *_on_the_curve(found, each, each.read),
        _shaft_power(found, each),
        equation(_("Input power"), formula, each.input_power_kw, "kW", **supply),
        *_saving(given, found, each.input_power_kw, each.saving),
        graded(each.warnings),
    ]


def replacement(given: InstalledPumpInput, found: Assessment, each: Replacement) -> Steps:
    pump = each.pump
    if pump.input_power_kw is None:
        unknown = _("Its efficiency or its motor's is not known, so neither is its saving.")
        return [Paragraph(unknown), graded(pump.warnings)]
    return [
        _shaft_power(found, pump),
        equation(
            _("Input power"),
            "P_e2 = 100 * P_2 / η_m",
            pump.input_power_kw,
            "kW",
            P_2=pump.shaft_power_kw,
            η_m=pump.motor.efficiency_pct if pump.motor else None,
        ),
        cost_equation(
            _("Price and installing"),
            "I = I_1 + I_2",
            each.saving.investment,
            found.currency,
            I_1=each.price,
            I_2=given.costs.installing,
        ),
        *_saving(given, found, pump.input_power_kw, each.saving),
        graded(pump.warnings),
    ]


def _on_the_curve(found: Assessment, each: Adjustment, read: CurvePoint) -> Steps:
    """Where a law moves the curve, it is read at the index 1; the result has the index 2."""
    exponents = (1.0, 2.0) if each.method == "speed" else each.trim_exponents
    if not exponents:
        text = _("The curve of the cut impeller is read at the flow needed.")
        opening = Paragraph(text, quiet=True) if each.method == "trim" else None
        return [opening, *_worn(found, read, "2", "Q_n")]
    text = _(
        "The ratio r = {ratio} is found by trial: the least permitted that gives the head needed."
    )
    law = {"r": each.ratio, "a": exponents[0], "b": exponents[1]}
    flow, head = "Q_1 = Q_n / r**a", "H_2 = H_1 * r**b"
    efficiency = f"η_2 = η_1 - {100 * TRIM_EFFICIENCY_LOSS:g} * (1 - r)"
    if each.method == "speed":
        flow, head = "Q_1 = Q_n / r", "H_2 = H_1 * r**2"
        efficiency = "η_2 = 100 - (100 - η_1) / r**0.1"
    return [
        Paragraph(text.format(ratio=precise(each.ratio)), quiet=True),
        equation(
            _("Flow on today's curve"), flow, read.flow_m3h, "m³/h", Q_n=found.need.flow_m3h, **law
        ),
        *_worn(found, read, "1", "Q_1"),
        equation(_("Head after the change"), head, each.head_m, "m", H_1=read.head_m, **law),
        equation(
            _("Efficiency after the change"),
            efficiency,
            each.efficiency_pct,
            "%",
            η_1=read.efficiency_pct,
            **law,
        ),
    ]


def _worn(found: Assessment, read: CurvePoint, index: str, flow: str) -> Steps:
    new = found.catalogue
    flows = {"Q": found.flow_m3h, flow: read.flow_m3h}
    head, of_head = f"H * (1.25 - 0.25 * ({flow} / Q)**2)", {"H": found.head_m, **flows}
    efficiency = f"η * (2 * {flow} / Q - ({flow} / Q)**2)"
    of_efficiency = {"η": found.efficiency_pct, **flows}
    if new and new.head_ratio and read.catalogue_head_m:
        head, of_head = "k_H * H_c", {"k_H": new.head_ratio, "H_c": read.catalogue_head_m}
    if new and new.efficiency_ratio and read.catalogue_efficiency_pct:
        efficiency = "k_η * η_c"
        of_efficiency = {"k_η": new.efficiency_ratio, "η_c": read.catalogue_efficiency_pct}
    return [
        equation(_("Head of the worn pump"), f"H_{index} = {head}", read.head_m, "m", **of_head),
        equation(
            _("Efficiency of the worn pump"),
            f"η_{index} = {efficiency}",
            read.efficiency_pct,
            "%",
            **of_efficiency,
        ),
    ]


def _shaft_power(found: Assessment, pump: Adjustment | Pick) -> Equation | None:
    return equation(
        _("Shaft power"),
        "P_2 = ρ * g * Q_n * H_2 / (36000 * η_2)",
        pump.shaft_power_kw,
        "kW",
        ρ=found.liquid.density_kg_m3,
        Q_n=found.need.flow_m3h,
        H_2=pump.head_m,
        η_2=pump.efficiency_pct,
    )


def _saving(
    given: InstalledPumpInput, found: Assessment, input_kw: float | None, saving: Saving
) -> Steps:
    if not given.energy:
        return []
    return [
        equation(
            _("Energy saved a year"),
            f"ΔE = E - P_e2 * {'t' if found.need.time_ratio == 1 else 't_n'}",
            saving.saved_kwh_per_year,
            "kWh",
            E=found.kwh_per_year,
            P_e2=input_kw,
            t=given.energy.hours_per_year,
            t_n=found.need.hours_per_year,
        ),
        cost_equation(
            _("Saved a year"),
            "S = ΔE * c",
            saving.saved_per_year,
            found.currency,
            ΔE=saving.saved_kwh_per_year,
            c=given.energy.tariff_per_kwh,
        ),
        equation(
            _("Payback"),
            "n = I / S",
            saving.payback_years,
            _("years"),
            I=saving.investment,
            S=saving.saved_per_year,
        ),
    ]
