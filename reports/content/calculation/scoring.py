"""How each term of the score was reached."""

from django.utils.translation import gettext as _

from reports.blocks import Paragraph, Steps
from reports.content.comparison import is_scored_by_rating, score_term_names
from reports.formulas import equation
from selection.schema.snapshot import Candidate, ScoreTerm, Snapshot

_MERITS = {
    "bep": "M = 1 - ((x - 100) / 50)**2",
    "npsh": "M = x / 3",
    "trim": "M = 1 - x / 30",
}


def score_working(snapshot: Snapshot, pump: Candidate) -> Steps:
    steps: Steps = []
    for term in pump.score_terms:
        if term.name == "energy":
            steps += _useful_share(snapshot, pump, term)
        elif term.name == "trim" and pump.impeller.method == "trimmed" and not term.merit:
            text = _("A diameter below the smallest published earns nothing for trim.")
            steps.append(Paragraph(text))
        elif term.name == "trim" and any(each.code == "slowed_far" for each in pump.warnings):
            steps.append(Paragraph(_("A far larger set, slowed down, earns nothing for trim.")))
        elif 0 < term.merit < 1:
            label = _("Merit: {term}").format(term=score_term_names()[term.name])
            steps.append(equation(label, _MERITS[term.name], term.merit, x=term.value))
    return steps


def _useful_share(snapshot: Snapshot, pump: Candidate, term: ScoreTerm) -> Steps:
    """Only the duty's head is useful, so that any excess counts as lost."""
    in_series = pump.group.count if pump.group.arrangement == "series" else 1
    values = {
        "ρ": snapshot.liquid.density_kg_m3,
        "Q_p": pump.flow_m3h,
        "H": snapshot.duty.head_m,
        "N": in_series,
    }
    drawn, notes = "N * P" if in_series > 1 else "P", []
    if is_scored_by_rating(pump) and pump.motor:
        drawn, values["P_nom"] = drawn.replace("P", "0.7355 * P_nom"), pump.motor.rating_cv
        notes.append(
            _(
                "Power is not published, so the pump is scored as if it drew its motor's whole "
                "rating, and never above the efficiencies that it does publish. This is not its "
                "efficiency."
            )
        )
    elif pump.shaft_power_kw:
        values["P"] = pump.shaft_power_kw
    label = _("Useful over shaft power, counting only the duty's head")
    formula = f"x = ρ * g * Q_p * H / (36000 * {drawn})"
    return [*map(Paragraph, notes), equation(label, formula, term.value, "%", **values)]
