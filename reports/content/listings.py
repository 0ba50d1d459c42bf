"""Several pumps in one table: the candidates, and those that came nearest."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from reports.blocks import Block, Table, Title, section
from reports.content import charts
from reports.content.checks import checks, warnings
from reports.content.conditions import service_conditions
from selection.schema.snapshot import Candidate, Rejection, Snapshot
from selection.wording import amount, labelled_name, number, rating_cv, short_name, speed, stages

NEAR_MISSES = 6


def ranking(pumps: Sequence[Candidate], chosen: Candidate | None = None) -> Table:
    head = [
        "#",
        _("Pump"),
        _("Impeller") + "\n(mm)",
        _("Speed") + "\n(rpm)",
        _("Efficiency") + "\n(%)",
        _("Shaft power") + "\n(cv)",
        "NPSHr\n(m)",
        _("NPSH margin") + "\n(m)",
        _("Motor") + "\n(cv)",
        _("Score"),
    ]
    rows = [
        [
            str(pump.rank),
            short_name(pump),
            number(pump.diameter_mm),
            speed(pump.speed_rpm, ""),
            number(pump.efficiency_pct),
            number(pump.shaft_power_cv, 2),
            number(pump.npshr_m, 2),
            number(pump.npsh.margin_m if pump.npsh.status == "ok" else None, 2),
            rating_cv(pump.motor),
            number(pump.score),
        ]
        for pump in pumps
    ]
    return Table(head, rows, "rwrrrrrrrr", highlight=row_of(chosen, pumps))


def row_of(chosen: Candidate | None, pumps: Sequence[Candidate]) -> int | None:
    return next((row for row, pump in enumerate(pumps) if pump is chosen), None)


def near_misses(misses: Sequence[Rejection]) -> list[Block]:
    rows = [
        [_missed_pump(miss), "\n".join(reason.message for reason in miss.reasons)]
        for miss in misses[:NEAR_MISSES]
    ]
    table = Table([_("Pump"), _("Why it was rejected")], rows, "wW") if rows else None
    return section(_("Near misses"), table)


def no_pump_found(snapshot: Snapshot) -> list[Block]:
    named = next((miss.pump for miss in snapshot.rejected if miss.pump), None)
    if snapshot.request.pump:
        title = Title(_("This pump does not meet the duty"))
    else:
        searched = _("Families searched: {count}.").format(count=snapshot.families_searched)
        title = Title(_("No pump meets this duty"), searched)
    return [
        title,
        *service_conditions(snapshot),
        *near_misses(snapshot.rejected),
        *section(_("Checks and warnings"), named and checks(named), warnings(snapshot, named)),
        *section(_("Performance curves"), named and charts.curves(snapshot, named, 560)),
    ]


def _missed_pump(miss: Rejection) -> str:
    sizes = [speed(miss.speed_rpm)]
    if miss.diameter_mm is not None:
        sizes.insert(0, amount(miss.diameter_mm, "mm", None))
    if miss.stages > 1:
        sizes.append(stages(miss.stages))
    if miss.count > 1:
        sizes.append(_("{count} pumps").format(count=miss.count))
    return f"{labelled_name(miss.family)}\n{' · '.join(sizes)}"
