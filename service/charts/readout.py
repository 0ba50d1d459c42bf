"""The values that `charts.js` shows under the pointer, as JSON in display units."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
from django.utils.translation import get_language

from hydraulics.arrays import Floats
from service.charts.parts import decimals_for
from service.charts.plot import Plot
from service.charts.scales import Scale


def readout_json(plots: Sequence[Plot], start_x: float | None) -> str | None:
    """`start_x` is where the keyboard's cursor begins."""
    panels = [panel for plot in plots if (panel := _panel(plot))["lines"]]
    if not panels:
        return None
    x = plots[0].x
    start = (x.low + x.high) / 2 if start_x is None else start_x * x.axis.factor
    data = {"language": get_language() or "en", "x": _scale(x), "first": start, "panels": panels}
    return json.dumps(data, separators=(",", ":"), ensure_ascii=False)


def _panel(plot: Plot) -> dict[str, Any]:
    lines = [
        {
            "name": line.readout,
            "colour": line.colour,
            "x": _values(line.x, plot.x),
            "y": _values(line.y, plot.y),
        }
        for line in plot.panel.lines
        if line.readout
    ]
    return _scale(plot.y) | {"lines": lines}


def _scale(scale: Scale) -> dict[str, Any]:
    axis = scale.axis
    return {
        "name": axis.symbol or axis.name,
        "unit": axis.unit,
        "decimals": _decimals(scale),
        "range": [scale.low, scale.high],
        "pixels": [round(scale.start, 1), round(scale.end, 1)],
    }


def _decimals(scale: Scale) -> int:
    return decimals_for((scale.high - scale.low) / 2)


def _values(data: Floats, scale: Scale) -> list[float | None]:
    shown = (data * scale.axis.factor).round(_decimals(scale) + 2)
    return [None if np.isnan(value) else value for value in shown.tolist()]
