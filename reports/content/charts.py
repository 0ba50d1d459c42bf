"""The charts of the pages, drawn for paper."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from reports.blocks import Chart
from reports.content.scenarios import governing, system_of
from reports.typesetting import FONT_FAMILY
from selection.presenting.charts import comparison_chart, pump_chart
from selection.presenting.sketch import request_svg
from selection.schema.snapshot import Candidate, Snapshot
from service.charts import ChartStyle
from service.display_units import active_units


def curves(snapshot: Snapshot, pump: Candidate, height: int) -> Chart:
    """With the governing scenarios only, since paper cannot tell a dozen apart."""
    points = governing(pump)
    needed = [system_of(point, snapshot) for point in points]
    systems = [system for system in snapshot.systems if system in needed]
    snapshot = snapshot.model_copy(update={"systems": systems})
    chart = pump_chart(snapshot, pump, style=printed_style(height), only=points)
    return Chart(chart, _("Performance curves"))


def compared_curves(snapshot: Snapshot, pumps: Sequence[Candidate], height: int) -> Chart:
    return Chart(
        comparison_chart(snapshot, pumps, style=printed_style(height)), _("Performance curves")
    )


def sketch(snapshot: Snapshot) -> Chart | None:
    drawing = request_svg(snapshot.request, ChartStyle(font_family=FONT_FAMILY))
    return Chart(drawing, _("Sketch of the installation, not to scale")) if drawing else None


def printed_style(height: int) -> ChartStyle:
    style = active_units().chart_style
    return replace(style, font_family=FONT_FAMILY, interactive=False, height=height)
