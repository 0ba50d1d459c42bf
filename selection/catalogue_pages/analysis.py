"""One curve's analysis, as the equations and charts of a page."""

import math
from typing import Any

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from catalog.analysis import CurveAnalysis, Equation, analyse_curve
from catalog.charts import ChartStyle, Series, responsive, xy_chart
from catalog.schema import PumpCurve
from service.numbers import format_number

_SYMBOLS = {
    "head_m": ("H", "m"),
    "efficiency_pct": ("η", "%"),
    "shaft_power_kw": ("P", "kW"),
    "npshr_m": ("NPSHr", "m"),
}
_POWERS = ("", "\xa0Q", "\xa0Q²", "\xa0Q³")
_FIGURES = 5
_HALF_PAGE = ChartStyle(width=560)


def analysis_context(curve: PumpCurve, is_demo: bool) -> dict[str, Any]:
    analysis = analyse_curve(curve)
    return {
        "analysis": analysis,
        "equations": [(e, _written(e), _SYMBOLS[e.quantity][1]) for e in analysis.equations],
        "analysis_charts": _charts(analysis, is_demo) if analysis.bep_flow_m3h else [],
    }


def _written(equation: Equation) -> str:
    """Such as `H = 62.500 − 0.0034722 Q²`, less any term that is only rounding noise."""
    terms = [
        (coefficient, power)
        for power, coefficient in enumerate(equation.coefficients)
        if abs(coefficient) * equation.to_flow_m3h**power > 1e-4
    ]
    text = " ".join(
        f"{'−' if coefficient < 0 else '+'}\xa0{_figures(abs(coefficient))}{_POWERS[power]}"
        for coefficient, power in terms
    )
    return f"{_SYMBOLS[equation.quantity][0]} = " + (text.removeprefix("+\xa0") or "0")


def _figures(value: float) -> str:
    return format_number(value, max(0, _FIGURES - 1 - math.floor(math.log10(value))))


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
    options = {"is_demo": is_demo, "style": _HALF_PAGE}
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
