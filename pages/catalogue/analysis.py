"""One curve's analysis, as the equations and charts of a page."""

import math
from typing import Any

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from catalog.analysis import CurveAnalysis, Equation, analyse_curve
from catalog.schema import PumpCurve
from pages.calculators.answers import polynomial
from service.charts import HALF_PAGE, ChartStyle, Series, responsive, xy_chart

_SYMBOLS = {
    "head_m": ("H", "m"),
    "efficiency_pct": ("η", "%"),
    "shaft_power_kw": ("P", "kW"),
    "npshr_m": ("NPSHr", "m"),
}


def analysis_context(curve: PumpCurve, is_demo: bool) -> dict[str, Any]:
    analysis = analyse_curve(curve)
    return {
        "analysis": analysis,
        "equations": [_equation_row(equation) for equation in analysis.equations],
        "analysis_charts": _charts(analysis, is_demo) if analysis.bep_flow_m3h else [],
    }


def _equation_row(equation: Equation) -> tuple[Equation, str, str]:
    symbol, unit = _SYMBOLS[equation.quantity]
    return equation, polynomial(symbol, equation.coefficients), unit


def _charts(analysis: CurveAnalysis, is_demo: bool) -> list[tuple[str, SafeString]]:
    def column(name: str) -> list[float | None]:
        return [getattr(point, name) for point in analysis.points]

    def reference(name: str) -> Series:
        angles = [point.chi_deg for point in analysis.suter]
        values = [getattr(point, f"reference_{name}") for point in analysis.suter]
        label = _("{name}, reference pump").format(name=name)
        return Series(label, angles, values, "dashed")

    ratios = [
        Series(label, column("q"), column(name))
        for label, name in (("H/Hr", "h"), ("P/Pr", "p"), ("η/ηr", "efficiency_ratio"))
    ]
    degrees = [angle and math.degrees(angle) for angle in column("chi_rad")]
    suter = [Series(name, degrees, column(name)) for name in ("f_h", "f_m")]
    suter += [reference("f_h"), reference("f_m")]
    options = {"is_demo": is_demo, "style": ChartStyle(width=HALF_PAGE)}
    return [
        (title, responsive(xy_chart, series, title=title, **axes, **options))  # type: ignore[arg-type]
        for title, series, axes in (
            (
                _("Ratios to the best efficiency point"),
                ratios,
                {"x_label": "Q/Qr", "y_label": _("Ratio")},
            ),
            (
                _("Curves for water-hammer programs (Suter)"),
                suter,
                {"x_label": "χ (°)", "y_label": "f_h, f_m", "from_zero": False},
            ),
        )
    ]
