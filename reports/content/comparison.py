"""The candidates side by side, with energy and life-cycle cost."""

from collections import defaultdict
from collections.abc import Sequence

from django.utils.translation import gettext as _

from reports.blocks import Block, Columns, Facts, Paragraph, Table, known, section
from reports.content import charts, checks, listings
from reports.content.conditions import service_conditions
from reports.content.listings import listed_name
from selection.presenting.charts import MAX_COMPARED
from selection.presenting.formatting import (
    amount,
    grouping,
    highlight_changes,
    highlight_name,
    money,
    number,
    price_of_energy,
)
from selection.schema.snapshot import Candidate, Snapshot


def comparison(
    snapshot: Snapshot,
    chosen: Candidate,
    opening: list[Block],
    working: Sequence[Block | None] = (),
) -> list[Block]:
    """`working` shows how the chosen pump's score was reached."""
    pumps = snapshot.candidates
    others = [pump for pump in pumps if pump is not chosen][: MAX_COMPARED - 1]
    charted = sorted([chosen, *others], key=lambda pump: pump.rank)
    chart = charts.compared_curves(snapshot, charted, 620)
    note = _(
        "Figures are one pump's, at its share of the duty; the NPSH margin is the worst case's. "
        "The chosen pump is shaded."
    )
    return [
        *opening,
        Columns([service_conditions(snapshot), _basis(snapshot)]),
        *section(
            _("Candidates"), listings.ranking(snapshot, pumps, chosen), Paragraph(note, quiet=True)
        ),
        *section(_("Energy and cost"), *_costs(snapshot, chosen)),
        *section(_("Performance curves"), chart),
        *section(_("How the score is made up"), _scores(snapshot, chosen), _score_note(pumps)),
        *section(_("The chosen pump's score, step by step"), *working, level=2),
        *_remarks(snapshot),
        *listings.near_misses(snapshot.rejected),
        *section(_("Data source"), _sources(pumps)),
    ]


def score_term_names() -> dict[str, str]:
    return {
        "energy": _("Energy"),
        "bep": _("Nearness to BEP"),
        "npsh": _("NPSH margin"),
        "trim": _("Impeller trim"),
    }


def tariff(snapshot: Snapshot) -> str:
    energy = snapshot.request.energy
    return price_of_energy(energy.tariff_per_kwh if energy else None, snapshot.currency)


def energy_basis(snapshot: Snapshot) -> list[tuple[str, str]]:
    energy = snapshot.request.energy
    if energy is None:
        return []
    profile = [
        (
            _("At {share} of the flow").format(share=amount(step.flow_pct, "%", None)),
            _("{share} of the time").format(share=amount(step.time_pct, "%", None)),
        )
        for step in energy.load_profile
    ]
    return [
        (_("Running hours a year"), amount(energy.hours_per_year, "h", None)),
        *(profile or [(_("Load profile"), _("always at the duty"))]),
        (_("Tariff"), tariff(snapshot)),
        (_("Years of service"), str(energy.years)),
        (_("Discount rate"), amount(energy.discount_rate_pct, "%", None)),
        (_("Maintenance a year"), money(energy.maintenance_per_year, snapshot)),
    ]


def _basis(snapshot: Snapshot) -> list[Block]:
    order = {
        "score": _("Score"),
        "energy": _("Energy"),
        "price": _("Price"),
        "life_cycle_cost": _("Life-cycle cost"),
    }
    groups = dict.fromkeys(map(grouping, snapshot.candidates))
    rows = known(
        (_("Pumps"), "; ".join(groups)),
        (_("Ranked by"), order[snapshot.request.rank_by]),
        (_("Families searched"), number(snapshot.families_searched, 0)),
        (_("Candidates found"), snapshot.found_text),
        *energy_basis(snapshot),
    )
    return section(_("Basis of the comparison"), Facts(rows))


def _costs(snapshot: Snapshot, chosen: Candidate) -> list[Block]:
    pumps, currency = snapshot.candidates, snapshot.currency
    columns: list[tuple[str, str, int, list[float | None]]] = [
        (_("Input power"), "kW", 2, [p.costs.input_power_kw for p in pumps]),
        (_("Specific energy"), "kWh/m³", 3, [p.kwh_per_m3 for p in pumps]),
        (
            _("Energy a year"),
            "kWh",
            0,
            [p.energy.kwh_per_year if p.energy else None for p in pumps],
        ),
        (
            _("Energy cost a year"),
            currency,
            0,
            [p.energy.cost_per_year if p.energy else None for p in pumps],
        ),
        (_("Price"), currency, 0, [p.price for p in pumps]),
        (
            _("Life-cycle cost"),
            currency,
            0,
            [p.energy.life_cycle_cost if p.energy else None for p in pumps],
        ),
    ]
    columns = [column for column in columns if any(column[3])]
    head = ["#", _("Pump"), *(f"{label}\n({unit})" for label, unit, *_rest in columns)]
    rows = [
        [
            str(pump.rank),
            listed_name(snapshot, pump),
            *(number(of[row], d) for *_rest, d, of in columns),
        ]
        for row, pump in enumerate(pumps)
    ]
    table = Table(head, rows, "rw" + "r" * len(columns), listings.row_of(chosen, pumps))
    shown: list[Block] = [table] if columns else []
    return [*shown, Paragraph(_cost_note(snapshot), quiet=True), *_cheapest(snapshot)]


def _cheapest(snapshot: Snapshot) -> list[Block]:
    pumps, first = {pump.rank: pump for pump in snapshot.candidates}, snapshot.candidates[0]
    rows = []
    for mark in snapshot.highlights:
        text = f"{mark.rank}. {listed_name(snapshot, pumps[mark.rank])}"
        if changes := highlight_changes(mark, snapshot.currency):
            text += "\n" + _("Against no. {rank}: {changes}").format(
                rank=first.rank, changes=changes
            )
        rows.append((highlight_name(mark), text))
    lifelong = [
        (pump.energy.life_cycle_cost, rank)
        for rank, pump in pumps.items()
        if pump.is_sound and pump.energy and pump.energy.life_cycle_cost
    ]
    if lifelong:
        rank = min(lifelong)[1]
        rows.append((_("Lowest life-cycle cost"), f"{rank}. {listed_name(snapshot, pumps[rank])}"))
    note = _("Among the pumps that have the figure, and no critical warning.")
    return [Facts(rows), Paragraph(note, quiet=True)] if rows else []


def _cost_note(snapshot: Snapshot) -> str:
    pumps = snapshot.candidates
    if any(pump.energy and pump.energy.life_cycle_cost for pump in pumps):
        parts = [
            _(
                "Life-cycle cost is the price of all the pumps plus the present value of energy "
                "and maintenance."
            )
        ]
    else:
        parts = [_("Life-cycle cost needs running hours, a tariff and the pumps' prices.")]
    if any(pump.group.count + pump.group.standby > 1 for pump in pumps):
        parts.append(_("Power and energy are of all the running pumps; price includes standby."))
    if any(pump.input_power_kw is None for pump in pumps):
        parts.append(_("Where power is not published, energy is unknown."))
    return " ".join(parts)


def _scores(snapshot: Snapshot, chosen: Candidate) -> Table:
    pumps, names = snapshot.candidates, score_term_names()
    terms = [
        f"{names[term.name]}\n" + _("(of {most})").format(most=number(term.weight, None))
        for term in chosen.score_terms
    ]
    rows = [
        [
            str(pump.rank),
            listed_name(snapshot, pump),
            *(number(term.points) for term in pump.score_terms),
            number(pump.score),
        ]
        for pump in pumps
    ]
    head = ["#", _("Pump"), *terms, _("Score")]
    return Table(head, rows, "rwr" + "r" * len(terms), listings.row_of(chosen, pumps))


def _score_note(pumps: Sequence[Candidate]) -> Block:
    parts = [_("A term whose figure is not published earns no points.")]
    if by_rating := [str(pump.rank) for pump in pumps if is_scored_by_rating(pump)]:
        text = _("With no power published, no. {ranks} is scored on its motor's whole rating.")
        parts.append(text.format(ranks=", ".join(by_rating)))
    return Paragraph(" ".join(parts), quiet=True)


def is_scored_by_rating(pump: Candidate) -> bool:
    has_value = any(term.name == "energy" and term.value for term in pump.score_terms)
    return has_value and pump.shaft_power_kw is None


def _remarks(snapshot: Snapshot) -> list[Block]:
    """What holds for every candidate is said once."""
    pumps = snapshot.candidates
    shared = snapshot.shared_warnings if len(pumps) > 1 else pumps[0].warnings
    said = checks.messages(shared)
    blocks: list[Block] = []
    for pump in pumps:
        own = checks.graded(each for each in pump.warnings if each.message not in said)
        blocks += section(f"{pump.rank}. {listed_name(snapshot, pump)}", own, level=2)
    general = checks.graded([*snapshot.warnings, *shared])
    return section(_("Warnings"), *section(_("For every candidate"), general, level=2), *blocks)


def _sources(pumps: Sequence[Candidate]) -> Facts:
    ranks = defaultdict(list)
    for pump in pumps:
        ranks[checks.source_of(pump.family)].append(str(pump.rank))
    return Facts([(f"# {', '.join(own)}", source) for source, own in ranks.items()])
