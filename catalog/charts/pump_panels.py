"""The four panels on which pump curves are drawn."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.charts.isolines import iso_efficiency_lines
from catalog.schema import PumpCurve
from hydraulics.units import REFERENCE_DENSITY
from service.charts.parts import Line, Panel, floats
from service.charts.style import GREEN, ChartStyle
from service.numbers import format_number

MOST_CURVES = 24


def diameter_label(diameter_mm: float | None, stages: int = 1) -> str:
    """A curve with no diameter goes by its stages."""
    if diameter_mm is None:
        return ngettext("{count} stage", "{count} stages", stages).format(count=stages)
    return f"Ø{format_number(diameter_mm, None)}" + (f" ×{stages}" if stages > 1 else "")


def thinned(curves: Sequence[PumpCurve]) -> list[PumpCurve]:
    """As many as one chart can tell apart, evenly spread from the first to the last."""
    kept = np.linspace(0, len(curves) - 1, min(len(curves), MOST_CURVES))
    return [curves[round(position)] for position in kept]


def speed_label(*speeds_rpm: float) -> str:
    """With no thousands mark: 1.750 and 1,750 each read as a decimal in the other language."""
    ends = dict.fromkeys(f"{speed:.0f}" for speed in (min(speeds_rpm), max(speeds_rpm)))
    return f"{'–'.join(ends)} rpm"


class PumpPanels:
    """Head, efficiency, power and NPSH. Iterating gives each panel with its field of a curve."""

    def __init__(self, style: ChartStyle, density: float = REFERENCE_DENSITY) -> None:
        note = _("not published")
        self.head = Panel(replace(style.head_axis(density), from_zero=False), weight=3.1)
        self.efficiency = Panel(style.efficiency_axis(), note=note)
        self.power = Panel(style.power_axis(), weight=1.15, note=note)
        self.npsh = Panel(style.npsh_axis(), note=_("NPSHr not published"))
        self.stack = [self.head, self.efficiency, self.power, self.npsh]

    def __iter__(self) -> Iterator[tuple[Panel, str]]:
        fields = ("head_m", "efficiency_pct", "shaft_power_kw", "npshr_m")
        return zip(self.stack, fields, strict=True)

    def add_curve(self, curve: PumpCurve, look: Line, only: Sequence[Panel] = ()) -> None:
        """Draw it as `look` is drawn, on every panel or `only` on some."""
        flows = floats(curve.flow_m3h)
        for panel, field in self:
            if not only or panel in only:
                values = floats(getattr(curve, field))
                if not np.isnan(values).all():
                    panel.note = ""
                    panel.add(replace(look, x=flows, y=values))

    def add_iso_efficiency(self, curves: Sequence[PumpCurve]) -> None:
        for level, points in iso_efficiency_lines(curves):
            self.head.add(
                Line(
                    GREEN,
                    points[:, 0],
                    points[:, 1],
                    width=0.7,
                    label=f"{level}%",
                    label_first=True,
                    legend=_("Equal efficiency"),
                )
            )
