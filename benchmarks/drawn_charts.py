"""Seeded charts of demonstration pumps in many styles, drawn by Matplotlib, with their truth."""

import io
import math
from dataclasses import dataclass, field
from random import Random
from typing import Any

import matplotlib as mpl
import numpy as np
import pypdfium2 as pdfium
from matplotlib.figure import Figure
from matplotlib.patheffects import Normal
from matplotlib.ticker import FuncFormatter
from PIL import Image, ImageFilter
from scipy.interpolate import CubicSpline

from benchmarks import drawn_parts
from catalog.demo.model import Design, Traits
from tracing import Label, Page
from tracing.labels import name_key

# Each unit's size in m³/h, m or kW, stated here so that the reader's own table is tested too.
FLOWS = {"m³/h": 1, "l/s": 3.6, "l/min": 0.06, "US gpm": 0.2271247}
HEADS = {"m": 1, "mca": 1, "ft": 0.3048, "kPa": 0.1019716, "psi": 0.7030696}
POWERS = {"kW": 1, "cv": 0.7354988, "hp": 0.7456999}
WORDS = {
    "pt": ("Vazão", "Altura manométrica", "Rendimento", "Potência", "NPSHr", "estágios"),
    "en": ("Flow rate", "Total head", "Efficiency", "Shaft power", "NPSH", "stages"),
    "es": ("Caudal", "Altura", "Eficiencia", "Potencia", "NPSH requerido", "etapas"),
    "symbols": ("Q", "H", "η", "P2", "NPSH", "stages"),
}
_MOTOR = 0.86
_FIELDS = {"head": "head_m", "efficiency": "efficiency_pct", "power": "power_kw"}
CHOICES: dict[str, tuple[Any, ...]] = {
    "language": tuple(WORDS),
    "title": ("{} ({})", "{} [{}]", "{} - {}"),
    "flow_unit": ("m³/h", *FLOWS),
    "head_unit": ("m", "m", *HEADS),
    "power_unit": tuple(POWERS),
    "font": ("DejaVu Sans", "DejaVu Serif", "STIXGeneral", "DejaVu Sans Mono"),
    "font_size": (7, 8, 9, 10),
    "font_type": (3, 42),
    "grid": ("none", "light", "light", "fine", "dotted", "black"),
    "colours": ("black", "blue", "many"),
    "width": (0.9, 1.3, 2.0),
    "varies": ("diameter", "diameter", "diameter", "stages", "model", "speed", "count", "volts"),
    "diameter": (
        "Ø{:g}",
        "Ø {:g}",
        "{:g} mm",
        "ø{:g} mm",
        "{:g}",
        "inches",
        "Ø{:g} x 5°",
        "oblique",
    ),
    "placing": ("end", "end", "start", "on", "slanted", "legend"),
    "panels": ("head", "stacked", "stacked", "power", "twin", "contours", "marks", "printout"),
    "heading": ("plain", "plain", "cells", "list"),
    "sign": ("%", ""),
    "labelled": ("all", "all", "heads"),
    "npshr": ("rising", "U", "two numbers"),
    # Of impellers, where no label counts them.
    "stages": (1, 1, 1, 2),
    # How much larger the paper is than the chart.
    "paper": (1, 1, 1, 1.6),
    "second_scales": (False, True),
    "from_zero": (True, True, False),
    "log_flow": (False,) * 9 + (True,),
    "markers": (False,) * 5 + (True,),
    "dashed_start": (False,) * 4 + (True,),
    "tinted": (False,) * 4 + (True,),
    "outlined": (False,),
}


@dataclass
class Pump:
    text: str
    label: Label
    # By quantity: rows of flow and value.
    curves: dict[str, np.ndarray]


@dataclass
class DrawnChart:
    style: dict[str, Any]
    family: str
    speed_rpm: float
    pumps: list[Pump]
    npshr: np.ndarray
    pdf: bytes = b""
    # The quantities that have an axis.
    shown: list[str] = field(default_factory=list)


def drawn_chart(seed: int, **fixed: Any) -> DrawnChart:
    random = Random(seed)
    style = {name: random.choice(options) for name, options in CHOICES.items()} | fixed
    if style["placing"] == "legend":
        style["colours"] = "many"
    if style["panels"] == "printout":
        style |= {
            "varies": "diameter",
            "second_scales": False,
            "log_flow": False,
            "from_zero": True,
        }
    chart = _pumps(random, style)
    settings: dict[Any, Any] = {"font.family": style["font"], "font.size": style["font_size"]}
    with mpl.rc_context(settings | {"pdf.fonttype": style["font_type"]}):
        figure = _figure(chart, random)
        if style["outlined"]:
            figure.draw_without_rendering()
            for text in figure.findobj(mpl.text.Text):
                text.set_path_effects([Normal()])
        output = io.BytesIO()
        paper = figure.bbox_inches.expanded(style["paper"], style["paper"])
        figure.savefig(output, format="pdf", bbox_inches=paper, metadata={"CreationDate": None})
    chart.pdf = output.getvalue()
    return chart


def degraded(pdf: bytes, seed: int) -> bytes:
    """As a screenshot or a scan would be: small, askew, blurred, noisy and compressed."""
    random = Random(seed)
    page = pdfium.PdfDocument(pdf)[0]
    picture = page.render(random.choice((100, 130, 170)) / 72).to_pil().convert("RGB")
    if random.random() < 0.5:
        turn = random.uniform(-2.5, 2.5)
        picture = picture.rotate(turn, Image.Resampling.BICUBIC, expand=True, fillcolor="white")
        picture = picture.filter(ImageFilter.GaussianBlur(random.uniform(0, 0.6)))
        noise = np.random.default_rng(seed).normal(0, 5, (picture.height, picture.width, 1))
        picture = Image.fromarray((np.asarray(picture) * 0.95 + noise).clip(0, 255).astype("uint8"))
    output = io.BytesIO()
    picture.save(output, "JPEG", quality=random.choice((55, 75, 90)))
    return output.getvalue()


def errors(chart: DrawnChart, page: Page) -> list[tuple[str, float, bool]]:
    """For each curve read: its quantity, its worst error against the pump named, and if it is sure.

    A curve with a label that no pump has, or reaching past the flows drawn, is infinitely wrong.
    """
    found = []
    for panel in (panel for read in page.charts for panel in read.panels):
        for curve in panel.curves:
            pump = next((p for p in chart.pumps if _is_named(p, curve.label)), None)
            if len(chart.pumps) == 1 and not curve.label.text:
                pump = chart.pumps[0]
            truth = pump.curves.get(curve.quantity) if pump else None
            if curve.includes_motor and truth is not None:
                truth = truth * (1, 1 / _MOTOR if curve.quantity == "power" else _MOTOR)
            truth = chart.npshr if curve.quantity == "npshr" else truth
            flows, values = panel.values(curve).T
            if curve.level:
                error = _contour_error(chart, flows, values, curve.level)
            elif truth is None or flows[-1] > 1.04 * truth[-1, 0]:
                error = math.inf
            else:
                expected = np.interp(flows, *truth.T)
                error = (
                    np.abs(values - expected) / np.maximum(expected, 0.5 * expected.max())
                ).max()
            found.append((curve.quantity, float(error), not curve.doubts))
    return found


def _is_named(pump: Pump, label: Label) -> bool:
    """A model's spaces and punctuation aside, which OCR does not keep."""
    ours, theirs = (vars(each) | {"model": name_key(each.model)} for each in (pump.label, label))
    return all(theirs[name] == value for name, value in ours.items() if value)


def _contour_error(chart: DrawnChart, flows: np.ndarray, heads: np.ndarray, level: float) -> float:
    worst = 0.0
    for pump in chart.pumps:
        apart = np.abs(np.interp(flows, *pump.curves["head"].T) / heads - 1)
        if apart.min() < 0.005:
            there = np.interp(flows[apart.argmin()], *pump.curves["efficiency"].T)
            worst = max(worst, abs(there / level - 1))
    return worst


def _smooth(points: Any) -> np.ndarray:
    flows, values = np.array(points).T
    fine = np.linspace(flows[0], flows[-1], 60)
    return np.column_stack([fine, CubicSpline(flows, values)(fine)])


def _pumps(random: Random, style: dict[str, Any]) -> DrawnChart:
    while True:
        flow = math.exp(random.uniform(math.log(5), math.log(600)))
        size, speed = random.randrange(130, 420, 5), random.choice((1450, 1750, 2900, 3500))
        design = Design(flow, size, speed, Traits(droop=random.choice((0, 0, 0.2))))
        if 12 <= design.nq <= 50 and design.head_m < 140:
            break
    series = random.choice(("DMX", "DEMO", "DK"))
    series += "2" * (style["varies"] == "diameter" and style["stages"] == 2)
    family = f"{series} {random.choice((32, 50, 80))}-{size}"
    pumps = []
    for step in range(1 if style["panels"] == "printout" else random.randint(2, 6)):
        diameter, stages, rpm = float(size), 1, float(speed)
        if style["varies"] == "diameter":
            stages = style["stages"]
            diameter = round(size * (1 - 0.055 * step))
            text = style["diameter"].format(diameter)
            if text == "inches":
                inches = round(diameter / 25.4, 2)
                text, diameter = f'{inches:.2f}"', round(inches * 25.4, 1)
            elif text == "oblique":
                text = f"Ø{diameter}/{diameter - 6}"
            label = Label(diameter_mm=diameter, stages=stages if stages > 1 else None)
        elif style["varies"] == "volts":
            rpm, text = round(speed * (1 - 0.09 * step), -1), f"{120 - 10 * step} V"
            label = Label(model=f"{family} {text}")
        elif style["varies"] == "speed":
            rpm = round(speed * (1 - 0.09 * step), -1)
            text, label = f"{rpm:g} rpm", Label(speed_rpm=rpm)
        else:
            stages = 8 - step
            text, label = f"{stages} {WORDS[style['language']][5]}", Label(stages=stages)
            if style["varies"] == "count":
                text = str(stages)
            elif style["varies"] == "model":
                text = f"{family.split('-')[0]}/{stages}"
                label = Label(model=text)
        record = design.impeller(min(diameter, size), rpm, stages)
        curves = {name: _smooth(getattr(record, column)) for name, column in _FIELDS.items()}
        pumps.append(Pump(text, label, curves))
    npshr = _smooth(design.npshr(speed))
    if style["npshr"] == "U":
        npshr[:, 1] += 0.9 * np.ptp(npshr[:, 1]) * np.linspace(1, 0, len(npshr)) ** 3
    return DrawnChart(style, family, speed, pumps, npshr)


def _figure(chart: DrawnChart, random: Random) -> Figure:
    style = chart.style
    is_trimmed = style["varies"] in ("diameter", "speed", "volts")
    stacked = ["efficiency", "power", "npshr"] if is_trimmed else ["power", "npshr"]
    chart.shown = [
        "head",
        *{"stacked": stacked, "power": ["power"], "printout": ["power"]}.get(style["panels"], []),
    ]
    is_tall = len(chart.shown) > 1
    figure = Figure(figsize=(8.27, 11.69) if is_tall else (random.uniform(7, 10), 6))
    ratios = [2.2] + [1] * (len(chart.shown) - 1)
    shares = random.random() < 0.5
    axes = figure.subplots(len(ratios), sharex=shares, height_ratios=ratios, squeeze=False)[:, 0]
    figure.subplots_adjust(0.13, 0.1, 0.87, 0.82 + 0.06 * is_tall, hspace=0.1 if shares else 0.3)
    speed = "" if style["varies"] in ("speed", "volts") else f"{chart.speed_rpm:g}"
    drawn_parts.heading(figure, style, chart.family, speed, random)
    for plot, quantity in zip(axes, chart.shown, strict=True):
        _plot(plot, chart, quantity)
    axes[-1].set_xlabel(_title(style, 0, style["flow_unit"]))
    if style["second_scales"]:
        _second_scales(axes[0], style)
    elif style["panels"] == "twin":
        chart.shown.append("efficiency")
        twin = axes[0].twinx()
        flows, values = chart.pumps[0].curves["efficiency"].T
        twin.plot(flows / FLOWS[style["flow_unit"]], values, color="firebrick", lw=style["width"])
        twin.set(ylim=(0, 100), ylabel=_title(style, 2, "%"))
        place = flows[-1] / FLOWS[style["flow_unit"]], values[-1]
        twin.annotate(chart.pumps[0].text, place, (4, 0), textcoords="offset points", va="center")
    elif style["panels"] == "printout":
        _printout(axes, chart)
    if style["panels"] in ("contours", "marks") and style["varies"] == "diameter":
        _efficiencies(axes[0], chart)
    return figure


def _title(style: dict[str, Any], word: int, unit: str) -> str:
    return style["title"].format(WORDS[style["language"]][word], unit)


def _plot(plot: Any, chart: DrawnChart, quantity: str) -> None:
    style = chart.style
    word, unit, size = {
        "head": (1, style["head_unit"], HEADS[style["head_unit"]]),
        "efficiency": (2, "%", 1),
        "power": (3, style["power_unit"], POWERS[style["power_unit"]]),
        "npshr": (4, "m", 1),
    }[quantity]
    sizes = FLOWS[style["flow_unit"]], size
    most = chart.pumps[0].curves["head"][-1, 0] / sizes[0]
    plot.set_ylabel(_title(style, word, unit))
    least = 0.12 * most if style["log_flow"] else 0
    if style["log_flow"]:
        plot.set_xscale("log")
        plot.xaxis.set_major_locator(mpl.ticker.LogLocator(subs=(1, 2, 3, 5, 7)))
        plot.xaxis.set_minor_formatter(mpl.ticker.NullFormatter())
    plot.set_xlim(least, most * (1.4 if style["log_flow"] else 1.2))
    pumps = [Pump("", Label(), {"npshr": chart.npshr})] if quantity == "npshr" else chart.pumps
    lines = [pump.curves[quantity] / sizes for pump in pumps]
    lines = [line[line[:, 0] >= least] for line in lines]
    low, high = min(line[:, 1].min() for line in lines), max(line[:, 1].max() for line in lines)
    plot.set_ylim(0 if style["from_zero"] else 0.8 * low, 1.12 * high)
    for index, (pump, line) in enumerate(zip(pumps, lines, strict=True)):
        colour = {"black": "black", "blue": "#1546a0", "many": f"C{index}"}[style["colours"]]
        pen: dict[str, Any] = {"color": colour, "lw": style["width"]}
        solid = 12 if style["dashed_start"] and quantity == "head" else 0
        plot.plot(*line[: solid + 1].T, ls="--", **pen)
        marks = {"marker": "o", "ms": 3, "markevery": 8} if style["markers"] else {}
        plot.plot(*line[solid:].T, label=pump.text, **pen, **marks)
        # Efficiency curves run together, so makers label them where they part: at their ends.
        placing = "end" if quantity == "efficiency" else style["placing"]
        is_labelled = quantity == "head" or style["labelled"] == "all"
        if pump.text and is_labelled and style["placing"] != "legend" and len(lines) > 1:
            _label(plot, pump.text, line, placing)
    if style["placing"] == "legend" and quantity == "head" and len(lines) > 1:
        plot.legend(loc="upper right", fontsize=style["font_size"] - 1, framealpha=1)
    if quantity == "npshr" and style["npshr"] == "two numbers":
        plot.set_ylim(0, math.ceil(1.1 * high))
        plot.set_yticks(plot.get_ylim())
    _dress(plot, style)


def _label(plot: Any, text: str, line: np.ndarray, placing: str) -> None:
    nudged = {"textcoords": "offset points"}
    if placing == "end":
        plot.annotate(text, line[-1], (4, -1), va="center", **nudged)
    elif placing == "start":
        plot.annotate(text, line[2], (0, 3), **nudged)
    elif placing == "on":
        ground = {"fc": "white", "ec": "none", "pad": 1}
        plot.text(*line[20], text, ha="center", va="center", bbox=ground)
    else:
        (x0, y0), (x1, y1) = plot.transData.transform(line[[-12, -8]])
        turned = {"rotation": math.degrees(math.atan2(y1 - y0, x1 - x0)), "rotation_mode": "anchor"}
        plot.annotate(text, line[-10], (1, 3), ha="center", **turned, **nudged)


def _dress(plot: Any, style: dict[str, Any]) -> None:
    pens: dict[str, dict[str, Any]] = {
        "light": {"color": "0.8"},
        "fine": {"color": "0.6", "lw": 0.4, "which": "both"},
        "dotted": {"color": "0.3", "ls": ":"},
        "black": {"color": "black", "lw": 0.4, "which": "both"},
    }
    if style["grid"] in ("fine", "black"):
        plot.minorticks_on()
    if style["grid"] in pens:
        plot.grid(**pens[style["grid"]])
    if style["tinted"]:
        plot.set_facecolor("#e4eef7")
    mark = "," if style["language"] in ("pt", "es") else "."
    for axis in (plot.xaxis, plot.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}".replace(".", mark)))


def _second_scales(plot: Any, style: dict[str, Any]) -> None:
    for side, word, sizes, unit, usual, other in (
        ("top", 0, FLOWS, style["flow_unit"], "m³/h", "US gpm"),
        ("right", 1, HEADS, style["head_unit"], "m", "ft"),
    ):
        if side == "top" and style["log_flow"]:
            continue
        second = other if sizes[unit] == 1 else usual
        ratio = sizes[unit] / sizes[second]
        both_ways = (lambda value, r=ratio: value * r, lambda value, r=ratio: value / r)
        if side == "top":
            plot.secondary_xaxis(side, both_ways).set_xlabel(_title(style, word, second))
        else:
            plot.secondary_yaxis(side, both_ways).set_ylabel(_title(style, word, second))


def _printout(plots: Any, chart: DrawnChart) -> None:
    """Efficiency and NPSHr on second axes, each of the pump and of the whole set."""
    style, curves = chart.style, chart.pumps[0].curves
    flow, size = FLOWS[style["flow_unit"]], POWERS[style["power_unit"]]
    chart.shown += ["efficiency", "npshr"]
    eta, npsh = plots[0].twinx(), plots[1].twinx()
    for share in (1, _MOTOR):
        eta.plot(*(curves["efficiency"] * (1 / flow, share)).T, color="black", lw=style["width"])
    eta.set(ylim=(0, 180), yticks=range(0, 101, 20), ylabel=_title(style, 2, "%"))
    own, gross = (curves["power"] / (flow, size * share) for share in (1, _MOTOR))
    plots[1].plot(*gross.T, color=plots[1].lines[0].get_color(), lw=style["width"])
    plots[1].set(ylim=(0, 1.15 * gross[:, 1].max()), ylabel=f"P [{style['power_unit']}]")
    for name, line in (("P1", gross), ("P2", own)):
        plots[1].annotate(name, line[-1], (3, 0), textcoords="offset points")
    npsh.plot(*(chart.npshr / (flow, 1)).T, color="black", lw=style["width"])
    npsh.set(ylim=(0, 2.2 * chart.npshr[:, 1].max()), ylabel=_title(style, 4, "m"))
    duty = curves["head"][40] / (flow, HEADS[style["head_unit"]])
    drawn_parts.duty_point(plots[0], duty[0], duty[1], (style["flow_unit"], style["head_unit"]))
    plots[0].text(
        0.02,
        0.03,
        f"Impeller: {chart.pumps[0].label.diameter_mm:g} mm",
        transform=plots[0].transAxes,
    )


def _efficiencies(plot: Any, chart: DrawnChart) -> None:
    style = chart.style
    flows, heads, levels = [], [], []
    for pump in chart.pumps:
        flow, efficiency = pump.curves["efficiency"].T
        flows.append(flow / FLOWS[style["flow_unit"]])
        heads.append(np.interp(flow, *pump.curves["head"].T) / HEADS[style["head_unit"]])
        levels.append(efficiency)
    if style["panels"] == "marks":
        drawn_parts.marks(plot, flows, heads, levels)
    else:
        drawn_parts.contours(plot, flows, heads, levels, style["sign"])
