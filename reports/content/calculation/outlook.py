"""What follows from the choice: uncertainty, energy, cost and score."""

from django.utils.translation import gettext as _

from reports.blocks import Block, Facts, Heading, Paragraph, Steps, Table, known
from reports.content.comparison import energy_basis, score_term_names
from reports.formulas import equation, precise
from selection.formatting import amount, in_cv, money, number, speed, tolerance
from selection.schema.snapshot import Candidate, Energy, Snapshot


def uncertainty(snapshot: Snapshot, pump: Candidate) -> Steps:
    band = pump.uncertainty
    text = {
        "published": _("The manufacturer publishes this curve, so it was not estimated."),
        "family": _(
            "The estimated head may be off by {error}, judging by how well the method predicts "
            "this family's own published curves."
        ),
        "default": _("The estimated head may be off by {error}, a typical figure for the method."),
    }[band.basis].format(error=amount(band.head_pct, "%"))
    if grade := snapshot.request.test_tolerance:
        text += " " + _("The band includes test grade {grade}, after ISO 9906.").format(grade=grade)
    if not (band.band_flow_pct or band.band_head_pct):
        return [Paragraph(text)]
    head = [
        _("Edge of the band"),
        _("Flow") + " (m³/h)",
        _("Head") + " (m)",
        _("Highest power") + " (cv)",
        _("Least NPSH margin") + " (m)",
    ]
    rows = [
        [
            tolerance(band, sign),
            number(edge.flow_m3h, 2),
            number(edge.head_m, 2),
            number(in_cv(edge.shaft_power_kw), 2),
            number(edge.npsh_margin_m, 2),
        ]
        for sign, edge in (("−", band.low), ("+", band.high))
    ]
    return [Paragraph(text), Table(head, rows, "wRRRR")]


def energy_and_cost(snapshot: Snapshot, pump: Candidate) -> Steps:
    if not (energy := pump.energy):
        return []
    return [
        Facts(known(*energy_basis(snapshot))),
        _load_steps(energy),
        _yearly_energy(energy),
        *_costs(snapshot, pump, energy),
        *_controls(snapshot, energy),
    ]


def score(pump: Candidate) -> Steps:
    names = score_term_names()
    head = [_("Criterion"), _("Value"), _("Merit"), _("Weight"), _("Points")]
    rows = [
        [
            names[term.name],
            amount(term.value, "m" if term.name == "npsh" else "%"),
            *map(precise, (term.merit, term.weight, term.points)),
        ]
        for term in pump.score_terms
    ]
    rows.append([_("Score"), "", "", "", precise(pump.score)])
    note = _(
        "Points are merit × weight. Merit runs from 0 to 1, and is 0 for an unknown value. The "
        "values are useful over shaft power, the share of the BEP flow, the NPSH left over the "
        "safety margin, and the cut from the largest impeller."
    )
    return [Table(head, rows, "wRRRR", highlight=len(rows) - 1), Paragraph(note, quiet=True)]


def _load_steps(energy: Energy) -> Table:
    head = [
        _("Flow") + " (m³/h)",
        _("Hours a year"),
        _("Speed") + " (rpm)",
        _("Shaft power") + " (kW)",
        _("Input power") + " (kW)",
    ]
    rows = [
        [precise(x) for x in (s.flow_m3h, s.hours, s.speed_rpm, s.shaft_power_kw, s.input_power_kw)]
        for s in energy.steps
    ]
    return Table(head, rows, "RRRRR")


def _yearly_energy(energy: Energy) -> Block | None:
    values: dict[str, float | None] = {}
    for i, step in enumerate(energy.steps, 1):
        values |= {f"P_{i}": step.input_power_kw, f"t_{i}": step.hours}
    terms = " + ".join(f"P_{i} * t_{i}" for i in range(1, len(energy.steps) + 1))
    return equation(_("Energy a year"), f"E = {terms}", energy.kwh_per_year, "kWh", **values)


def _costs(snapshot: Snapshot, pump: Candidate, energy: Energy) -> Steps:
    asked, currency = snapshot.request.energy, snapshot.currency
    if asked is None or asked.tariff_per_kwh is None:
        return []
    rate, upkeep = asked.discount_rate_pct, asked.maintenance_per_year
    yearly = {"E": energy.kwh_per_year, "T": asked.tariff_per_kwh}
    factor = "F = (1 - (1 + i)**-n) / i" if rate else "F = n"
    life = {"C_0": pump.price, "F": energy.present_value_factor, "C_E": energy.cost_per_year}
    return [
        equation(_("Energy cost a year"), "C_E = E * T", energy.cost_per_year, currency, **yearly),
        equation(
            _("Present value factor"),
            factor,
            energy.present_value_factor,
            i=rate / 100,
            n=asked.years,
        ),
        equation(
            _("Life-cycle cost"),
            "LCC = C_0 + F * (C_E + C_M)" if upkeep else "LCC = C_0 + F * C_E",
            energy.life_cycle_cost,
            currency,
            C_M=upkeep or 0,
            **life,
        ),
    ]


def _controls(snapshot: Snapshot, energy: Energy) -> Steps:
    names = {
        "throttle": _("Throttling valve"),
        "trim": _("Trimmed impeller"),
        "speed": _("Variable speed"),
    }
    head = [
        _("Control"),
        _("Impeller") + " (mm)",
        _("Speed") + " (rpm)",
        _("Energy a year") + " (kWh)",
        _("Energy cost a year"),
    ]
    rows = [
        [
            names[option.method],
            number(option.diameter_mm),
            speed(option.speed_rpm, ""),
            number(option.kwh_per_year, 0),
            money(option.cost_per_year, snapshot),
        ]
        for option in energy.controls
    ]
    return [Heading(_("Ways to hold the duty"), 2), Table(head, rows, "wRRRR")] if rows else []
