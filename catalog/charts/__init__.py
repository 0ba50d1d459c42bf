"""Charts of the catalogue's pumps, drawn by `service.charts`."""

from catalog.charts.coverage import coverage_chart, coverage_charts
from catalog.charts.family import curve_groups, family_chart, family_charts

__all__ = ["coverage_chart", "coverage_charts", "curve_groups", "family_chart", "family_charts"]
