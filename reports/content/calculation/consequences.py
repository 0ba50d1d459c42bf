"""What follows from the choice: uncertainty, energy, cost and score."""

from django.utils.translation import gettext as _

from reports.blocks import Block, Facts, Heading, Paragraph, Steps, Table, known
from reports.content.calculation.part_load import motor_load, part_load
from reports.content.calculation.scoring import score_working
from reports.content.comparison import energy_basis, score_term_names
from reports.content.units import (
    figure,
    power_figure,
)
from reports.formulas import cost_equation, equation, precise
from selection.presenting.formatting import (
    amount,
    number,
    round_money,
    speed,
    tolerance,
)
from selection.schema.snapshot import Candidate, Energy, Snapshot
from service.display_units import active_units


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
    units = active_units()
    head = [
        _("Edge of the band"),
        _("Flow") + f" ({units.flow})",
        _("Head") + f" ({units.head})",
        _("Highest power") + f" ({units.power})",
        _("Least NPSH margin") + f" ({units.length})",
    ]
    rows = [
        [
            tolerance(band, sign),
            figure(edge.flow_m3h, units.flow),
            figure(edge.head_m, units.head),
            power_figure(edge.shaft_power_kw),
            figure(edge.npsh_margin_m, units.length),
        ]
        for sign, edge in (("−", band.low), ("+", band.high))
    ]
    return [Paragraph(text), Table(head, rows, "wRRRR")]


def energy_and_cost(snapshot: Snapshot, pump: Candidate) -> Steps:
    if not (energy := pump.energy):
        return []
    basis = Facts(known(*energy_basis(snapshot)))
    if pump.shaft_power_kw is None:
        return [basis, Paragraph(_("Where power is not published, energy is unknown."))]
    together = _("Power and energy are those of the {count} running pumps together.")
    if any(step.pumps_running not in (None, pump.group.count) for step in energy.steps):
        together = _(
            "Each step takes the number of pumps that delivers it, passes the checks and draws "
            "least. Its power is that of all those running."
        )
    return [
        basis,
        _load_steps(pump, energy),
        Paragraph(together.format(count=pump.group.count)) if pump.group.count > 1 else None,
        *part_load(pump, energy),
        _yearly_energy(energy),
        *_costs(snapshot, pump, energy),
        *_controls(snapshot, energy),
    ]


def score(pump: Candidate, snapshot: Snapshot | None = None) -> Steps:
    """Given the snapshot, with the working of each term."""
    names = score_term_names()
    head = [_("Score term"), _("Value"), _("Merit"), _("Weight"), _("Points")]
    rows = [
        [
            names[term.name],
            _("unknown")
            if term.value is None
            else precise(term.value, "m" if term.name == "npsh" else "%"),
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
    table = Table(head, rows, "wRRRR", highlight=len(rows) - 1)
    working = score_working(snapshot, pump) if snapshot else []
    return [*working, table, Paragraph(note, quiet=True)]


def _load_steps(pump: Candidate, energy: Energy) -> Table:
    head = [
        "#",
        _("Flow") + "\n(m³/h)",
        _("Hours a year"),
        _("Pumps"),
        _("Speed") + "\n(rpm)",
        _("Shaft power") + "\n(kW)",
        _("Motor load") + "\n(%)",
        (_("Motor and drive efficiency") if pump.uses_drive else _("Motor efficiency")) + "\n(%)",
        _("Input power") + "\n(kW)",
    ]
    rows = [
        [
            str(position),
            *map(precise, (step.flow_m3h, step.hours, step.pumps_running or pump.group.count)),
            *map(precise, (step.speed_rpm, step.shaft_power_kw)),
            *map(precise, (motor_load(pump, step), step.supply_efficiency_pct)),
            precise(step.input_power_kw),
        ]
        for position, step in enumerate(energy.steps, 1)
    ]
    return Table(head, rows, "rRRrRRRRR")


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
        cost_equation(
            _("Energy cost a year"), "C_E = E * T", energy.cost_per_year, currency, **yearly
        ),
        equation(
            _("Present value factor"),
            factor,
            energy.present_value_factor,
            i=rate / 100,
            n=asked.years,
        ),
        cost_equation(
            _("Energy, present value"),
            "C = F * C_E",
            energy.cost_per_year and energy.cost_per_year * energy.present_value_factor,
            currency,
            F=energy.present_value_factor,
            C_E=energy.cost_per_year,
        ),
        cost_equation(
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
            round_money(option.cost_per_year, snapshot.currency),
        ]
        for option in energy.controls
    ]
    return [Heading(_("Ways to hold the duty"), 2), Table(head, rows, "wRRRR")] if rows else []
