"""How the chosen pump's head and efficiency were read from the published curves."""

from django.utils.translation import gettext as _

from reports.blocks import Block, Heading, Paragraph, Steps, Table
from reports.content.calculation.limits import minimum_flow
from reports.content.datasheet import excess_head
from reports.formulas import equation, precise
from selection.presenting.formatting import amount, configuration, labelled_name, speed
from selection.schema.snapshot import Candidate, CurveReading, Snapshot


def pump_choice(snapshot: Snapshot, pump: Candidate) -> Steps:
    return [
        Paragraph(f"{labelled_name(pump.family)} · {configuration(pump)}. {_method(pump)}"),
        _share(snapshot, pump),
        _speed_ratio(pump),
        *_viscosity(snapshot, pump),
        Heading(_("The pump at the duty flow"), 2),
        _at_the_duty(snapshot, pump),
        _excess(snapshot, pump),
        *_best_efficiency(pump),
        *minimum_flow(snapshot, pump),
    ]


def curve_readings(pump: Candidate) -> Steps:
    """The annex: from the published curves to the head and efficiency that the steps use."""
    return [*_readings(pump), _head(pump), *_efficiency(pump)]


def speed_ratio(pump: Candidate) -> float:
    return pump.speed_rpm / pump.impeller.published_speed_rpm


def _method(pump: Candidate) -> str:
    impeller = pump.impeller
    if pump.diameter_mm is None:
        return _("The manufacturer publishes this model's curve, but not its impeller diameter.")
    if impeller.method == "published":
        return _("The manufacturer publishes the curve of this diameter.")
    if impeller.method == "interpolated":
        return _("The two nearest published curves are scaled to this diameter and blended.")
    law = {
        "quadratic": _("the quadratic law"),
        "linear": _("the linear law"),
        "fitted": _("a law fitted to the family's own curves"),
    }[impeller.trim_law or "quadratic"]
    return _("The smallest published curve is scaled to this diameter by {law}.").format(law=law)


def _share(snapshot: Snapshot, pump: Candidate) -> Block | None:
    if pump.group.arrangement != "parallel":
        return None
    values = {"Q": snapshot.duty.flow_m3h, "N": pump.group.count}
    return equation(_("Flow of each pump"), "Q_p = Q / N", pump.flow_m3h, "m³/h", **values)


def _speed_ratio(pump: Candidate) -> Block | None:
    if not _changes_speed(pump):
        return None
    speeds = {"n": pump.speed_rpm, "n_0": pump.impeller.published_speed_rpm}
    return equation(_("Speed over the published speed"), "s = n / n_0", speed_ratio(pump), **speeds)


def _changes_speed(pump: Candidate) -> bool:
    return abs(speed_ratio(pump) - 1) > 1e-9


def _viscosity(snapshot: Snapshot, pump: Candidate) -> Steps:
    if not (viscous := pump.impeller.viscous):
        return []
    values = {
        "ν": snapshot.liquid.viscosity_cst,
        "H_BEP": viscous.water_bep_head_m,
        "Q_BEP": viscous.water_bep_flow_m3h,
        "n": pump.speed_rpm,
        "i": pump.stages,
        "B": viscous.b,
        "C_Q": viscous.flow_factor,
        "Q_p": pump.flow_m3h,
    }
    b = "B = 16.5 * ν**0.5 * (H_BEP / i)**0.0625 / (Q_BEP**0.375 * n**0.25)"
    steps: Steps = [
        Heading(_("Correction for viscosity, after HI 9.6.7"), 2),
        equation(
            _("Parameter, at the BEP with water (ν in cSt, i stages)"), b, viscous.b, **values
        ),
    ]
    water = _("With water, the BEP is at {flow} and {head}.").format(
        flow=precise(viscous.water_bep_flow_m3h, "m³/h"),
        head=precise(viscous.water_bep_head_m, "m"),
    )
    steps.insert(1, Paragraph(water))
    if viscous.b <= 1:
        return [*steps, Paragraph(_("With B up to 1, the curves need no correction."))]
    c_h = "C_H = 1 - (1 - C_Q) * (Q_p / (C_Q * Q_BEP))**0.75"
    c_η = "C_η = B**(-0.0547 * B**0.69)"
    return [
        *steps,
        equation(
            _("Flow factor"), "C_Q = 2.71**(-0.165 * log(B)**3.15)", viscous.flow_factor, **values
        ),
        equation(_("Head factor"), c_h, viscous.head_factor, **values),
        equation(_("Efficiency factor"), c_η, viscous.efficiency_factor, **values),
    ]


def _readings(pump: Candidate) -> Steps:
    readings = pump.impeller.readings
    steps: Steps = []
    if pump.impeller.method != "published":
        text = _("Flow goes with the diameter to the power a = {a}, and head to the power b = {b}.")
        a, b = precise(pump.impeller.flow_exponent), precise(pump.impeller.head_exponent)
        steps.append(Paragraph(text.format(a=a, b=b)))
    for position, reading in enumerate(readings, 1):
        steps += _factors(pump, reading, position)
    if len(readings) == 2:
        smaller, larger = readings
        sizes = {"D": pump.diameter_mm, "D_1": smaller.diameter_mm, "D_2": larger.diameter_mm}
        weight = "w = (D - D_1) / (D_2 - D_1)"
        steps.append(equation(_("Weight of the larger impeller"), weight, larger.weight, **sizes))
    head = [
        _("Published curve"),
        _("Impeller") + " (mm)",
        _("Flow") + " (m³/h)",
        _("Head") + " (m)",
        _("Efficiency") + " (%)",
    ]
    rows = [
        [
            f"{position} · {speed(pump.impeller.published_speed_rpm)}",
            *map(precise, (r.diameter_mm, r.flow_m3h, r.head_m, r.efficiency_pct)),
        ]
        for position, r in enumerate(readings, 1)
    ]
    return [*steps, Table(head, rows, "wRRRR")]


def _is_scaled(pump: Candidate) -> bool:
    return (
        pump.impeller.method != "published" or _changes_speed(pump) or bool(pump.impeller.viscous)
    )


def _factors(pump: Candidate, reading: CurveReading, i: int) -> Steps:
    if not _is_scaled(pump):
        return []
    impeller, viscous = pump.impeller, pump.impeller.viscous
    flow, head = [], []
    if impeller.method != "published":
        flow, head = [f"(D / D_{i})**a"], [f"(D / D_{i})**b"]
    values = {
        "D": pump.diameter_mm,
        f"D_{i}": reading.diameter_mm,
        "a": impeller.flow_exponent,
        "b": impeller.head_exponent,
        "s": speed_ratio(pump),
        "Q_p": pump.flow_m3h,
        f"k_Q_{i}": reading.flow_factor,
    }
    if _changes_speed(pump):
        flow, head = [*flow, "s"], [*head, "s**2"]
    if viscous:
        flow, head = [*flow, "C_Q"], [*head, "C_H"]
        values |= {"C_Q": viscous.flow_factor, "C_H": viscous.head_factor}
    curve = f", {amount(reading.diameter_mm, 'mm', None)}" if reading.diameter_mm else ""
    return [
        equation(
            _("Flow factor") + curve, f"k_Q_{i} = {' * '.join(flow)}", reading.flow_factor, **values
        ),
        equation(
            _("Head factor") + curve, f"k_H_{i} = {' * '.join(head)}", reading.head_factor, **values
        ),
        equation(
            _("Flow to read at") + curve,
            f"Q_{i} = Q_p / k_Q_{i}",
            reading.flow_m3h,
            "m³/h",
            **values,
        ),
    ]


def _blend(pump: Candidate, term: str) -> str:
    """`term` has {i} where the number of the published curve goes."""
    if len(pump.impeller.readings) == 1:
        return term.format(i=1)
    return f"(1 - w) * {term.format(i=1)} + w * {term.format(i=2)}"


def _head(pump: Candidate) -> Block | None:
    readings = pump.impeller.readings
    values = {"w": readings[-1].weight}
    for i, reading in enumerate(readings, 1):
        values |= {f"k_H_{i}": reading.head_factor, f"H_{i}": reading.head_m}
    formula = "H_p = " + _blend(pump, "k_H_{i} * H_{i}" if _is_scaled(pump) else "H_{i}")
    return equation(_("Head of the pump"), formula, pump.head_m, "m", **values)


def _at_the_duty(snapshot: Snapshot, pump: Candidate) -> Block:
    if pump.efficiency_pct is None:
        read = _("At {flow} the pump gives {head}, as the annex shows.")
        read += " " + _("Efficiency is not published at this flow.")
    else:
        read = _(
            "At {flow} the pump gives {head} with an efficiency of {efficiency}, as the annex "
            "shows."
        )
    read = read.format(
        flow=precise(pump.flow_m3h, "m³/h"),
        head=precise(pump.head_m, "m"),
        efficiency=precise(pump.efficiency_pct, "%"),
    )
    in_series = pump.group.count if pump.group.arrangement == "series" else 1
    text = (
        _("The duty asks for {head}.")
        if in_series == 1
        else _("The duty asks for {head} of the {count} pumps together.")
    )
    asked = text.format(head=precise(snapshot.duty.head_m, "m"), count=in_series)
    return Paragraph(f"{read} {asked}")


def _excess(snapshot: Snapshot, pump: Candidate) -> Block | None:
    in_series = pump.group.arrangement == "series"
    return equation(
        _("Head above the duty's, for a valve to take up"),
        "ΔH = H_p - H / N" if in_series else "ΔH = H_p - H",
        excess_head(snapshot, pump),
        "m",
        H_p=pump.head_m,
        H=snapshot.duty.head_m,
        N=pump.group.count,
    )


def _efficiency(pump: Candidate) -> Steps:
    if pump.efficiency_pct is None:
        return []
    impeller = pump.impeller
    values: dict[str, float | None] = {"w": impeller.readings[-1].weight, "s": speed_ratio(pump)}
    values |= {f"η_{i}": r.efficiency_pct for i, r in enumerate(impeller.readings, 1)}
    formula, steps = _blend(pump, "η_{i}"), []
    if loss := impeller.efficiency_loss_pct:
        sizes = {"D": pump.diameter_mm, "D_1": impeller.readings[0].diameter_mm}
        label = _("Points lost to trimming (rule of thumb)")
        steps.append(equation(label, "Δη = 20 * (1 - D / D_1)", loss, "%", **sizes))
        formula, values["Δη"] = f"{formula} - Δη", loss
    if _changes_speed(pump):
        formula = f"100 - (100 - ({formula})) / s**0.1"
    if impeller.viscous:
        formula, values["C_η"] = f"C_η * ({formula})", impeller.viscous.efficiency_factor
    return [*steps, equation(_("Efficiency"), f"η = {formula}", pump.efficiency_pct, "%", **values)]


def _best_efficiency(pump: Candidate) -> Steps:
    flow, head = pump.curve.bep_flow_m3h, pump.curve.bep_head_m
    if viscous := pump.impeller.viscous:
        flow, head = viscous.water_bep_flow_m3h, viscous.water_bep_head_m
    text = _(
        "The best efficiency point (BEP) of this impeller is {efficiency} at {flow} and {head}."
    )
    text = text.format(
        efficiency=amount(pump.curve.bep_efficiency_pct, "%"),
        flow=precise(pump.curve.bep_flow_m3h, "m³/h"),
        head=precise(pump.curve.bep_head_m, "m"),
    )
    return [
        Paragraph(text) if pump.curve.bep_flow_m3h else None,
        equation(
            _("Share of the BEP flow"),
            "x = 100 * Q_p / Q_BEP",
            pump.bep_flow_pct,
            "%",
            Q_p=pump.flow_m3h,
            Q_BEP=pump.curve.bep_flow_m3h,
        ),
        equation(
            _("Specific speed, with water and i stages"),
            "n_q = n * sqrt(Q_BEP / 3600) / (H_BEP / i)**0.75",
            pump.specific_speed,
            n=pump.speed_rpm,
            Q_BEP=flow,
            H_BEP=head,
            i=pump.stages,
        ),
    ]
