"""Why a pump ranks where it does, and what else a page says of it in words."""

from django.utils.translation import gettext, gettext_lazy

from pages.wizard.forms.preferences import RANKINGS
from selection.formatting import amount, grouping, number, speed, stages
from selection.formatting import construction as construction
from selection.schema.snapshot import Candidate, ScoreTerm, Snapshot
from service.notices import Notice

TERM_NAMES = {
    "energy": gettext_lazy("energy at the duty"),
    "bep": gettext_lazy("nearness to best efficiency"),
    "npsh": gettext_lazy("NPSH margin"),
    "trim": gettext_lazy("depth of trim"),
}
_NOTICEABLE_POINTS = 0.05
_SHOWN_ELSEWHERE = ("demo_data", "npsha_unknown")


def cautions(pump: Candidate) -> list[Notice]:
    """Its warnings, less those that every page shows as a badge or as "not checked"."""
    return [warning for warning in pump.warnings if warning.code not in _SHOWN_ELSEWHERE]


def build(pump: Candidate) -> str:
    """Its configuration for a table, less the one stage and one pump that go without saying."""
    parts = [f"Ø {amount(pump.diameter_mm, 'mm', None)}"] if pump.diameter_mm else []
    parts.append(speed(pump.speed_rpm))
    if pump.stages > 1:
        parts.append(stages(pump.stages))
    if pump.uses_drive:
        parts.append(gettext("with a drive"))
    parts = [part.replace(" ", "\xa0") for part in parts]
    if pump.group.count + pump.group.standby > 1:
        parts.append(grouping(pump))
    return " · ".join(parts)


def term_value(term: ScoreTerm) -> str:
    if term.value is None:
        return gettext("unknown, so it earns no points")
    wording = {
        "energy": gettext("{value} of the shaft power does useful work"),
        "bep": gettext("runs at {value} of the best-efficiency flow"),
        "npsh": gettext("{value} above the required margin"),
        "trim": gettext("{value} cut from the largest impeller"),
    }[term.name]
    value = amount(term.value, "m", 2) if term.name == "npsh" else amount(term.value, "%")
    return wording.format(value=value)


def why_ranked(pump: Candidate, snapshot: Snapshot) -> str:
    if (rank_by := snapshot.request.rank_by) != "score":
        return gettext("Ranked by {criterion}, not by its score.").format(
            criterion=str(RANKINGS[rank_by]).lower()
        )
    first = snapshot.candidates[0]
    if pump.rank == first.rank:
        return gettext("The highest score: {reason}.").format(reason=term_value(_strongest(pump)))
    leaders = {term.name: term.points for term in first.score_terms}
    term = max(pump.score_terms, key=lambda term: leaders[term.name] - term.points)
    if first.score - pump.score < _NOTICEABLE_POINTS:
        return gettext("Level with the first.")
    reason = term_value(term)
    if term.value is None or term.name == "npsh":
        reason = f"{TERM_NAMES[term.name]}, {reason}"
    return gettext("{points} points behind the first: {reason}.").format(
        points=number(first.score - pump.score), reason=reason
    )


def _strongest(pump: Candidate) -> ScoreTerm:
    return max(pump.score_terms, key=lambda term: term.points)
