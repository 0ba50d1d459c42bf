"""The pipes' walls when new and when aged, from which any scenario's loss can be redone."""

from django.utils.translation import gettext as _

from reports.blocks import Paragraph, Steps, Table
from reports.content.calculation.materials import named_lines
from reports.formulas import precise
from selection.presenting.formatting import pipe_size
from selection.schema.snapshot import Snapshot


def aged_pipes(snapshot: Snapshot) -> Steps:
    site = snapshot.request.installation
    if not (site and (site.check_aged_pipe or site.design_pipe == "aged")):
        return []
    names = {"hazen_williams_c": "C", "roughness_mm": "ε (mm)"}
    rows = [
        [
            f"{line} {position}" if len(pipes) > 1 else line,
            pipe_size(pipe),
            names[wall.coefficient],
            precise(wall.new),
            precise(wall.aged),
        ]
        for line, pipes in named_lines(snapshot)
        for position, pipe in enumerate(pipes, 1)
        if (wall := pipe.ageing)
    ]
    text = _(
        "To redo an operating point, work the losses again at its flow, with these coefficients, "
        "and add its static head. Any pipe not listed loses the same at every age."
    )
    head = [_("Line"), _("Pipe"), _("Coefficient"), _("When new"), _("When aged")]
    return [Paragraph(text), Table(head, rows, "wWRRR")] if rows else []
