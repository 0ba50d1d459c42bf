"""Several pumps in one table: the candidates, and those that came nearest."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from reports.blocks import Block, Paragraph, Table, Title, section
from reports.content import charts
from reports.content.checks import checks, graded, warnings
from reports.content.conditions import service_conditions
from reports.content.units import (
    figure,
    motor_figure,
    power_figure,
)
from selection.presenting.formatting import (
    amount,
    grouping,
    highlight_name,
    labelled_name,
    number,
    reasons_to_rank_later,
    short_name,
    speed,
    stages,
)
from selection.schema.snapshot import Candidate, Rejection, Snapshot
from service.display_units import active_units

NEAR_MISSES = 6


def listed_name(snapshot: Snapshot, pump: Candidate) -> str:
    """Without the number of pumps where every candidate has the same."""
    name = short_name(pump)
    is_shared = len(snapshot.request.pumps.counts) == 1
    return name.removesuffix(f", {grouping(pump)}") if is_shared else name


def _marked_name(snapshot: Snapshot, pump: Candidate) -> str:
    marks = [highlight_name(mark) for mark in snapshot.highlights if mark.rank == pump.rank]
    marks += [] if pump.is_sound else [_("Has a critical warning")]
    marks += reasons_to_rank_later(pump)
    return listed_name(snapshot, pump) + (f"\n→ {' · '.join(marks)}" if marks else "")


def ranking(
    snapshot: Snapshot, pumps: Sequence[Candidate], chosen: Candidate | None = None
) -> Table:
    units = active_units()
    head = [
        "#",
        _("Pump"),
        _("Impeller") + "\n(mm)",
        _("Speed") + "\n(rpm)",
        _("Efficiency") + "\n(%)",
        _("Shaft power") + f"\n({units.power})",
        f"NPSHr\n({units.length})",
        _("NPSH margin") + f"\n({units.length})",
        _("Motor") + f"\n({units.motor})",
        _("Score"),
    ]
    rows = [
        [
            str(pump.rank),
            _marked_name(snapshot, pump),
            number(pump.diameter_mm),
            speed(pump.speed_rpm, ""),
            number(pump.efficiency_pct),
            power_figure(pump.shaft_power_kw),
            figure(pump.npshr_m, units.length),
            figure(pump.npsh.margin_m if pump.npsh.status == "ok" else None, units.length),
            motor_figure(pump.motor),
            number(pump.score),
        ]
        for pump in pumps
    ]
    return Table(head, rows, "rwrrrrrrrr", highlight=row_of(chosen, pumps))


def row_of(chosen: Candidate | None, pumps: Sequence[Candidate]) -> int | None:
    return next((row for row, pump in enumerate(pumps) if pump is chosen), None)


def near_misses(misses: Sequence[Rejection]) -> list[Block]:
    rows = [
        ["\n".join(_missed_pump(miss)), "\n".join(reason.message for reason in miss.reasons)]
        for miss in misses[:NEAR_MISSES]
    ]
    table = Table([_("Pump"), _("Why it was rejected")], rows, "wW") if rows else None
    return section(_("Near misses"), table)


def no_pump_found(snapshot: Snapshot) -> list[Block]:
    if named := next((miss for miss in snapshot.rejected if miss.pump), None):
        return _rejected_pump(snapshot, named)
    searched = _("Families searched: {count}.").format(count=snapshot.families_searched)
    return [
        Title(_("No pump meets this duty"), searched),
        *(Paragraph(advice.message) for advice in snapshot.advice),
        *service_conditions(snapshot),
        *section(_("Warnings"), warnings(snapshot, None)),
        *near_misses(snapshot.rejected),
    ]


def _rejected_pump(snapshot: Snapshot, miss: Rejection) -> list[Block]:
    """The one pump that the request named."""
    pump, reasons = miss.pump, graded(miss.reasons)
    return [
        Title(_("This pump does not meet the duty"), " · ".join(_missed_pump(miss))),
        *section(_("Why it was rejected"), reasons),
        *service_conditions(snapshot),
        *section(
            _("Checks and warnings"),
            checks(pump, snapshot) if pump else None,
            warnings(snapshot, pump),
        ),
        *section(_("Performance curves"), charts.curves(snapshot, pump, 780) if pump else None),
    ]


def _missed_pump(miss: Rejection) -> tuple[str, str]:
    sizes = [speed(miss.speed_rpm)]
    if miss.diameter_mm is not None:
        sizes.insert(0, amount(miss.diameter_mm, "mm", None))
    if miss.stages > 1:
        sizes.append(stages(miss.stages))
    if miss.count > 1:
        sizes.append(_("{count} pumps").format(count=miss.count))
    return labelled_name(miss.family), " · ".join(sizes)
