"""The candidates side by side, with energy and life-cycle cost."""

from collections import defaultdict
from collections.abc import Sequence

from django.utils.translation import gettext as _

from reports.blocks import Block, Bullets, Columns, Facts, Paragraph, Table, known, section
from reports.content import charts, checks, listings
from reports.content.conditions import service_conditions
from reports.content.listings import listed_name
from selection.charts import MAX_COMPARED
from selection.formatting import amount, grouping, money, number
from selection.schema.snapshot import Candidate, Snapshot


def comparison(snapshot: Snapshot, chosen: Candidate, opening: list[Block]) -> list[Block]:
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
        *section(_("How the score is made up"), _scores(snapshot, chosen)),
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
        (_("Tariff"), amount(energy.tariff_per_kwh, f"{snapshot.currency}/kWh", None)),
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
        (_("Input power"), "kW", 2, [p.input_power_kw for p in pumps]),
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
    return [table, Paragraph(_cost_note(snapshot), quiet=True), _cheapest(snapshot)]


def _cheapest(snapshot: Snapshot) -> Facts:
    pumps = snapshot.candidates
    measures = {
        _("Least energy"): [p.energy.kwh_per_year if p.energy else p.kwh_per_m3 for p in pumps],
        _("Lowest price"): [p.price for p in pumps],
        _("Lowest life-cycle cost"): [
            p.energy.life_cycle_cost if p.energy else None for p in pumps
        ],
    }
    rows = []
    for label, values in measures.items():
        if ranked := sorted((value, row) for row, value in enumerate(values) if value):
            best = pumps[ranked[0][1]]
            note = "" if len(ranked) == len(pumps) else " " + _("(of those with this figure)")
            rows.append((label, f"{best.rank}. {listed_name(snapshot, best)}{note}"))
    return Facts(rows)


def _cost_note(snapshot: Snapshot) -> str:
    if any(pump.energy and pump.energy.life_cycle_cost for pump in snapshot.candidates):
        return _(
            "Life-cycle cost is the price of all the pumps plus the present value of energy and "
            "maintenance. Input power is one pump's; yearly figures are the whole group's."
        )
    return _("Life-cycle cost needs running hours, a tariff and the pumps' prices.")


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


def _remarks(snapshot: Snapshot) -> list[Block]:
    """What holds for every candidate is said once."""
    pumps = snapshot.candidates
    each = [checks.messages(pump.warnings) for pump in pumps]
    common = [text for text in each[0] if all(text in own for own in each)]
    general = [*checks.messages(snapshot.warnings), *common]
    rows = [
        [str(pump.rank), listed_name(snapshot, pump), "\n".join(own)]
        for pump, texts in zip(pumps, each, strict=True)
        if (own := [text for text in texts if text not in common])
    ]
    return section(
        _("Warnings"),
        Bullets(general, alert=True) if general else None,
        Table(["#", _("Pump"), _("Warnings")], rows, "rwW") if rows else None,
    )


def _sources(pumps: Sequence[Candidate]) -> Facts:
    ranks = defaultdict(list)
    for pump in pumps:
        ranks[checks.source_of(pump.family)].append(str(pump.rank))
    return Facts([(f"# {', '.join(own)}", source) for source, own in ranks.items()])
