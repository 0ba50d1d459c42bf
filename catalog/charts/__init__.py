"""The one chart renderer: SVG for pages, the admin and PDFs, in the active language."""

from catalog.charts.coverage import coverage_chart, coverage_charts
from catalog.charts.family import curve_groups, family_chart, family_charts
from catalog.charts.style import HALF_PAGE, ChartStyle, responsive
from catalog.charts.xy import Mark, Series, xy_chart

__all__ = [
    "HALF_PAGE",
    "ChartStyle",
    "Mark",
    "Series",
    "coverage_chart",
    "coverage_charts",
    "curve_groups",
    "family_chart",
    "family_charts",
    "responsive",
    "xy_chart",
]
