"""Why a pump ranks where it does, and what else a page says of it in words."""

from collections.abc import Sequence

from django.utils.translation import gettext, gettext_lazy

from pages.wizard.forms.preferences import RANKINGS
from selection.presenting.formatting import amount, grouping, speed, stages
from selection.presenting.formatting import construction as construction
from selection.schema.snapshot import Candidate, ScoreTerm, Snapshot
from service.notices import Notice, gravest_first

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
    return gravest_first(each for each in pump.warnings if each.code not in _SHOWN_ELSEWHERE)


def shared_cautions(pumps: Sequence[Candidate]) -> list[Notice]:
    """Those that every one of several pumps has, which a page says once."""
    if len(pumps) < 2:
        return []
    said = [{warning.message for warning in pump.warnings} for pump in pumps]
    return [each for each in cautions(pumps[0]) if all(each.message in own for own in said)]


def besides(warnings: Sequence[Notice], said: Sequence[Notice]) -> list[Notice]:
    messages = {each.message for each in said}
    return [each for each in warnings if each.message not in messages]


def of_severity(warnings: Sequence[Notice], severities: str) -> list[Notice]:
    return [each for each in warnings if each.severity in severities.split()]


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


def term_value(term: ScoreTerm, pump: Candidate | None = None) -> str:
    if term.value is None:
        return gettext("unknown, so it earns no points")
    if pump and term.name == "energy" and pump.shaft_power_kw is None:
        wording = gettext(
            "efficiency is not published; hydraulic power is {value} of the motor's rating"
        )
        return wording.format(value=amount(term.value, "%"))
    if pump and term.name == "trim" and pump.impeller.method == "trimmed" and not term.points:
        return gettext("it is cut below the smallest published impeller")
    if pump and term.name == "trim" and any(each.code == "slowed_far" for each in pump.warnings):
        return gettext("it is a far larger set, slowed down")
    if term.name == "trim" and not term.value:
        return gettext("the impeller is not trimmed")
    wording = {
        "energy": gettext("{value} of the shaft power does useful work"),
        "bep": gettext("runs at {value} of the best-efficiency flow"),
        "npsh": gettext("{value} above the required margin"),
        "trim": gettext("{value} cut from the largest impeller"),
    }[term.name]
    value = amount(term.value, "m", 2) if term.name == "npsh" else amount(term.value, "%")
    return wording.format(value=value)


def why_ranked(pump: Candidate, snapshot: Snapshot) -> str:
    first, rank_by = snapshot.candidates[0], snapshot.request.rank_by
    if pump.family.is_demo and not first.family.is_demo and _real_come_first(snapshot):
        return gettext("Fictional pumps are listed after all the real ones.")
    if _is_put_behind(pump, snapshot):
        return gettext("Its critical warning puts it behind every pump that has none.")
    if pump.ranks_later and first.is_recommended:
        return gettext("It stands behind the pumps that can be ordered for this job as published.")
    if rank_by != "score":
        return gettext("Ranked by {criterion}, not by its score.").format(
            criterion=str(RANKINGS[rank_by]).lower()
        )
    if pump.rank == first.rank:
        wording = gettext("The highest score: {reason}.")
        if any(other.score - pump.score >= _NOTICEABLE_POINTS for other in snapshot.candidates):
            wording = gettext("The highest score with no critical warning: {reason}.")
        if any(other.is_sound and other.score > pump.score for other in snapshot.candidates):
            wording = gettext("The highest score among those sold as published: {reason}.")
        return wording.format(reason=term_value(_strongest(pump), pump))
    leaders = {term.name: term.points for term in first.score_terms}
    term = max(pump.score_terms, key=lambda term: leaders[term.name] - term.points)
    if first.score - pump.score < _NOTICEABLE_POINTS:
        return gettext("Level with the first.")
    reason = term_value(term, pump)
    if term.value is None or term.name == "npsh":
        reason = f"{TERM_NAMES[term.name]}, {reason}"
    return f"{reason[:1].upper()}{reason[1:]}."


def _real_come_first(snapshot: Snapshot) -> bool:
    """Not so in a list stored by 1.1.0 or earlier."""
    fictional = [pump.family.is_demo for pump in snapshot.candidates]
    return fictional == sorted(fictional)


def _is_put_behind(pump: Candidate, snapshot: Snapshot) -> bool:
    """Judged by the order itself, since a stored list may have been ranked by score alone."""
    sound = [other for other in snapshot.candidates if other.is_sound]
    if pump.is_sound or not sound or sound[-1].rank > pump.rank:
        return False
    return snapshot.request.rank_by != "score" or sound[-1].score < pump.score


def _strongest(pump: Candidate) -> ScoreTerm:
    return max(pump.score_terms, key=lambda term: term.points)
