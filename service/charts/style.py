"""Sizes, colours and display units."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from hydraulics import units
from service.charts.parts import Axis

INK, MUTED, FAINT = "#14262f", "#51636d", "#8a9ba5"
GRID, FINE_GRID = "#d9e2e7", "#eef2f5"
BLUE, ORANGE, GREEN, RED, PURPLE = "#0b6a8f", "#b4500a", "#17753f", "#b3261e", "#7445a8"
# Dark enough to be read as text on white.
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, "#b02a6b", "#6b6200", "#2f49b5", "#48565e")
DASHES = ("", "8 4", "2 3.5", "10 3 2 3", "4 4", "14 4")
SHAPES = ("circle", "square", "triangle", "diamond", "wedge")
HALF_PAGE, WHOLE_PAGE = 560, 1000
_BOX_CLASSES: dict[float, str] = {HALF_PAGE: "chart-half", WHOLE_PAGE: "chart-whole"}
_SYMBOLS = {"m3/h": "m³/h", "m3/s": "m³/s", "kgf/cm2": "kgf/cm²"}


@dataclass(frozen=True)
class ChartStyle:
    """`width` and `height` are the drawing's own pixels; a page scales it to fit."""

    narrow: bool = False
    font_family: str = "inherit"
    interactive: bool = True
    width: float | None = None
    height: float | None = None
    flow_unit: str = "m3/h"
    head_unit: str = "m"
    power_unit: str = "cv"

    @property
    def full_width(self) -> float:
        return self.width or (360 if self.narrow else 760)

    def flow_axis(self) -> Axis:
        factor = units.M3H / units.FLOW_UNITS[self.flow_unit]
        return Axis(_("Flow"), _SYMBOLS.get(self.flow_unit, self.flow_unit), "Q", factor)

    def head_axis(self, density: float = units.REFERENCE_DENSITY) -> Axis:
        factor = 1 / units.head_in_metres(1, self.head_unit, density)
        return Axis(_("Head"), _SYMBOLS.get(self.head_unit, self.head_unit), "H", factor)

    def efficiency_axis(self) -> Axis:
        return Axis(_("Efficiency"), "%", "η")

    def power_axis(self) -> Axis:
        factor = units.KW / units.POWER_UNITS[self.power_unit]
        return Axis(_("Shaft power"), self.power_unit, "P", factor)

    def npsh_axis(self) -> Axis:
        unit = "ft" if self.head_unit in ("ft", "psi") else "m"
        return Axis("NPSH", unit, "NPSH", 1 / units.LENGTH_UNITS[unit])


DEFAULT_STYLE = ChartStyle()


def responsive(
    chart: Callable[..., SafeString], *args: Any, style: ChartStyle = DEFAULT_STYLE, **options: Any
) -> SafeString:
    """The chart drawn wide and narrow; `charts.css` shows the one that suits the space."""
    return format_html(
        '<div class="chart-box {}"><div class="chart-wide">{}</div>'
        '<div class="chart-narrow">{}</div></div>',
        _BOX_CLASSES.get(style.full_width, "chart-usual"),
        chart(*args, style=style, **options),
        chart(*args, style=replace(style, narrow=True, width=None, height=None), **options),
    )
