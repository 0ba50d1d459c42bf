"""What makers put on a sheet besides its curves, for `drawn_charts` to draw."""

from random import Random
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

# The captions of a title block: model, drawing number, date, speed, suction and discharge.
_CAPTIONS = {
    "pt": ("Modelo", "Curva número", "Data", "Rotação (rpm)", "Sucção", "Recalque"),
    "es": ("Modelo", "Plano", "Fecha", "Velocidad (rpm)", "Succión", "Descarga"),
    "en": ("Model", "Drawing No.", "Date", "Speed (rpm)", "Suction", "Discharge"),
}
NOZZLES_MM = 80, 50


def heading(figure: Figure, style: dict[str, Any], family: str, speed: str, random: Random) -> None:
    """A bold name, or a title block in which the drawing's number is printed as large."""
    if style["heading"] == "plain":
        figure.text(0.13, 0.95, family, size=15, weight="bold")
        figure.text(0.87, 0.95, f"{speed and f'{speed} rpm'}   60 Hz", ha="right")
        return
    number, date = f"KC-{random.randint(100, 999)}.07", f"{random.randint(10, 28)}/03/2021"
    values = family, number, date, speed, *(f"{size} mm" for size in NOZZLES_MM)
    cells = list(zip(_CAPTIONS.get(style["language"], _CAPTIONS["en"]), values, strict=True))
    random.shuffle(cells)
    line = 0.16 / figure.get_figheight()
    for place, (caption, value) in enumerate(cell for cell in cells if cell[1]):
        if style["heading"] == "cells":
            left = 0.05 + 0.15 * place
            frame = Rectangle((left, 0.99 - 2.6 * line), 0.15, 2.6 * line, fill=False, lw=0.6)
            figure.add_artist(frame)
            figure.text(left + 0.075, 0.99 - line, caption, size=6.5, ha="center")
            figure.text(left + 0.075, 0.99 - 2.2 * line, value, size=9, ha="center", weight="bold")
        else:
            left, down = 0.06 + 0.32 * (place % 3), 0.99 - line * (1.2 + 1.2 * (place // 3))
            figure.text(left, down, f"{caption}:", size=8)
            figure.text(left + 0.15, down, value, size=8)


def contours(plot: Any, flows: list[Any], heads: list[Any], levels: list[Any], sign: str) -> None:
    top = int(np.max(levels))
    chosen = [top - drop for drop in (25, 15, 8, 4) if top - drop >= 15]
    drawn = plot.contour(flows, heads, levels, chosen, colors="0.15", linewidths=0.8)
    over = {"textcoords": "offset points", "size": 6.5, "ha": "center"}
    for level, lines in zip(chosen, drawn.allsegs, strict=True):
        for line in filter(len, lines):
            plot.annotate(f"{level}{sign}", max(line[[0, -1]], key=lambda p: p[1]), (0, 4), **over)


def marks(plot: Any, flows: list[Any], heads: list[Any], levels: list[Any]) -> None:
    """A tick across each curve at a few efficiencies, with the figure over it."""
    plot.text(0.75, 0.94, "η [%]", transform=plot.transAxes)
    for flow, head, level in zip(flows, heads, levels, strict=True):
        best = int(np.argmax(level))
        for place in (best // 3, 2 * best // 3, best):
            point = flow[place], head[place]
            plot.plot(*point, marker="|", color="black", ms=7)
            over = {"textcoords": "offset points", "size": 6, "ha": "center"}
            plot.annotate(f"{level[place]:.1f}", point, (0, 4), **over)


def duty_point(plot: Any, flow: float, head: float, units: tuple[str, str]) -> None:
    """As a selection program adds: a system curve through the duty, and the duty in words."""
    flows = np.linspace(0, flow, 30)
    plot.plot(flows, head * (0.3 + 0.7 * (flows / flow) ** 2), color="red", lw=0.6)
    plot.plot([0, flow, flow], [head, head, plot.get_ylim()[0]], color="red", lw=0.4)
    words = f"Q = {flow:.1f} {units[0]}\nH = {head:.1f} {units[1]}"
    plot.text(0.98, 0.97, words, transform=plot.transAxes, ha="right", va="top")
