"""Each calculator's output, laid out for people."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from selection.calculators.base import PlotCurve
from selection.presenting.formatting import amount
from service.charts import Mark, Series, responsive, xy_chart
from service.charts.style import HALF_PAGE, ChartStyle
from service.forms import typed_number
from service.notices import Notice
from service.numbers import UNKNOWN

Pair = tuple[str, str]


@dataclass(frozen=True)
class AnswerTable:
    """The first cell of a row names it; the rest are figures."""

    caption: str
    head: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Answer:
    headline: Sequence[Pair]
    details: Sequence[Pair] = ()
    warnings: Sequence[Notice] = ()
    formula: str = ""
    chart: SafeString | None = None
    tables: Sequence[AnswerTable] = ()

    @property
    def known_details(self) -> list[Pair]:
        return [(label, value) for label, value in self.details if value != UNKNOWN]


def heading(label: str, unit: str) -> str:
    return f"{label} ({unit})"


def branch_name(name: str, position: int) -> str:
    return name or _("Branch {number}").format(number=position)


def head_chart(
    curves: Sequence[PlotCurve], *spots: tuple[Any, Any], points: Sequence[Sequence[float]] = ()
) -> SafeString | None:
    """The curves, the `points` as typed, and a mark at each of the `spots` that is known."""
    series = [
        Series(
            curve.name.message,
            *_columns(curve.points),
            kind="dashed" if curve.name.code == "curve_system" and len(curves) > 1 else "line",
        )
        for curve in curves
    ]
    if points:
        series.append(Series(_("Points given"), *_columns(points), kind="points"))
    marks = [
        Mark(f"{amount(flow, 'm³/h')} · {amount(head, 'm')}", flow, head)
        for flow, head in spots
        if flow is not None and head is not None
    ]
    labels = {"x_label": heading(_("Flow"), "m³/h"), "y_label": heading(_("Head"), "m")}
    title = _("Head against flow")
    if not series:
        return None
    style = ChartStyle(width=HALF_PAGE, height=380)
    return responsive(xy_chart, series, title=title, marks=marks, style=style, **labels)


def _columns(points: Sequence[Sequence[float]]) -> tuple[list[float], list[float]]:
    return [point[0] for point in points], [point[1] for point in points]


def polynomial(name: str, coefficients: Sequence[float], variable: str = "Q") -> str:
    """`H = 26 + 0.761873·Q − 0.161061·Q²`, to six significant digits."""
    powers = ["", *(f"·{variable}{exponent}".rstrip() for exponent in " ²³⁴⁵")]
    terms = [
        f"{'−' if value < 0 else '+'} {typed_number(float(f'{abs(value):.6g}'))}{power}"
        for value, power in zip(coefficients, powers, strict=False)
    ]
    return f"{name} = {' '.join(terms).removeprefix('+ ')}"
