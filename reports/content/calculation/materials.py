"""The list of pipes and fittings: what the steps count, in the quantities to be laid."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from reports.blocks import Block, Paragraph, Row, Table, section
from reports.content.calculation.line import reservoir_name
from reports.content.units import (
    exact,
)
from reports.formulas import precise
from selection.presenting.formatting import pipe_size
from selection.presenting.sketch import WITH_OUTLETS
from selection.schema.line_design import PipeDesign, SystemLine
from selection.schema.snapshot import Candidate, Snapshot
from service.display_units import active_units


def named_lines(snapshot: Snapshot) -> list[tuple[str, list[PipeDesign]]]:
    """Every pipe of an installation or of a system, by line."""
    if not (design := snapshot.line_design):
        return [(_system_line_name(line), line.pipes) for line in snapshot.system_lines]
    has_outlets = snapshot.request.application in WITH_OUTLETS
    lines = [(_("Suction"), design.suction.pipes), (_("Discharge"), design.discharge.pipes)]
    return lines + [
        (reservoir_name(branch, design, has_outlets), branch.pipes)
        for branch in design.discharge.branches
    ]


def _system_line_name(line: SystemLine) -> str:
    if line.branch is None:
        return _("Discharge")
    return _("Branch {branch}").format(branch=line.branch)


def pipes_and_fittings(snapshot: Snapshot, pump: Candidate | None) -> list[Block]:
    rows = [
        row for name, pipes in named_lines(snapshot) for row in _line(name, pipes, snapshot, pump)
    ]
    head = [_("Line"), _("Pipe or fitting"), _("Bore") + "\n(mm)", _("Quantity")]
    note = _("Only what was described is listed, with no allowance for waste.")
    if snapshot.request.has_pipe_for_each_pump:
        note += " " + _("What each pump has to itself is counted for the standby pumps too.")
    blocks = [Table(head, rows, "wWRR"), Paragraph(note, quiet=True)] if rows else []
    return section(_("Pipes and fittings"), *blocks)


def _line(
    name: str, pipes: Sequence[PipeDesign], snapshot: Snapshot, pump: Candidate | None
) -> Iterator[Row]:
    unit = active_units().length
    for position, pipe in enumerate(pipes, 1):
        laid, bore = _times_laid(pipe, snapshot, pump), precise(pipe.inner_diameter_mm)
        length = exact(laid * pipe.length_m, unit)
        if laid > 1:
            length = f"{laid} × {exact(pipe.length_m, unit)} = {length}"
        yield [f"{name} {position}" if len(pipes) > 1 else name, pipe_size(pipe), bore, length]
        for fitting in pipe.fittings:
            yield ["", fitting.name or _("Fitting"), bore, str(laid * fitting.count)]


def _times_laid(pipe: PipeDesign, snapshot: Snapshot, pump: Candidate | None) -> int:
    """The design counts a pump's own pipes for the fewest duty pumps that were asked for."""
    asked = snapshot.request.pumps
    if not pipe.per_pump or asked.arrangement == "series":
        return pipe.parallel_count
    pumps = pump.group.count + pump.group.standby if pump else asked.in_parallel + asked.standby
    return pipe.parallel_count // asked.in_parallel * pumps
