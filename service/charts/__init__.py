"""The one chart renderer: SVG for pages, the admin and PDFs, in the active language."""

from service.charts.style import HALF_PAGE, ChartStyle, responsive
from service.charts.xy import Mark, Series, xy_chart

__all__ = ["HALF_PAGE", "ChartStyle", "Mark", "Series", "responsive", "xy_chart"]
