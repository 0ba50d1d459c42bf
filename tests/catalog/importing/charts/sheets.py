"""Pages as `tracing` would give them, of an invented pump whose curves are simple formulas.

The head panel runs from x = 100 (no flow) to 600 (100 m³/h), and y = 400 (no head) to 80 (80 m).
"""

import io

import numpy as np
from PIL import Image, ImageDraw

import tracing
from catalog.importing import ImportOptions, import_file
from hydraulics.findings import Finding
from tracing import Axis, Chart, Curve, Page, Panel, Table

SIZE = (700, 900)
# For each quantity: its unit, the pixels of zero and of the top, and the value at the top.
AXES = {
    "head": ("m", 400, 80, 80),
    "efficiency": ("%", 560, 420, 100),
    "power": ("kW", 720, 580, 20),
    "npshr": ("m", 860, 740, 10),
}
A_PDF = b"%PDF-1.7 stands for these pages"


def head(flow, diameter=200):
    return 72 * (diameter / 200) ** 2 - 0.004 * flow**2


def efficiency(flow, diameter=200):
    share = flow / (0.3 * diameter)
    return 75 * share * (2 - share)


def power(flow, diameter=200):
    return 998.2 * 9.80665 * flow * head(flow, diameter) / efficiency(flow, diameter) / 36_000


def npshr(flow, diameter=200):
    return 2 + 0.0004 * flow**2


def pixel(quantity, flow, value):
    _unit, zero, top, highest = AXES[quantity]
    return 100 + 5 * flow, zero + (top - zero) * value / highest


def curve(quantity, label="", diameter=200, times=1, doubt=None, **more):
    formula = {"head": head, "efficiency": efficiency, "power": power, "npshr": npshr}[quantity]
    flows = np.linspace(0 if quantity == "head" else 10, 0.4 * diameter, 33).tolist()
    points = [pixel(quantity, flow, times * formula(flow, diameter)) for flow in flows]
    doubts = [Finding(*doubt)] if doubt else []
    return Curve(quantity, points, tracing.read_label(label, "BS 50"), doubts, **more)


def chart(*curves, family="BS 50", speed_rpm=3500):
    panels = [
        Panel(
            (100, top, 600, zero),
            Axis("flow", "m3/h", (100, 600), (0, 100)),
            Axis(quantity, unit, (zero, top), (0, highest)),
            drawn,
        )
        for quantity, (unit, zero, top, highest) in AXES.items()
        if (drawn := [c for c in curves if c.quantity.replace("contour", "head") == quantity])
    ]
    return Chart(panels, family, speed_rpm)


def impellers(*diameters, quantities=("head", "efficiency", "power")):
    return [curve(each, f"Ø{size}", size) for size in diameters for each in quantities]


def table(*doubts, **pumps):
    """Each pump's heads as a multiple of the 200 mm impeller's."""
    rows = [
        [name, str(flow), f"{times * head(flow):g}", "20"]
        for name, times in pumps.items()
        for flow in (0, 25, 50, 75)
    ]
    headings = ["Model", "Flow (m3/h)", "Head (m)", "Motor (cv)"]
    return Table((100, 10, 600, 60), [headings, *rows], doubts=[Finding(*d) for d in doubts])


def page(*parts, number=1, drawn=(), **more):
    """`drawn` are curves that are on the picture, but were not read."""
    found = Page(number, b"", "image/png", *SIZE, **more)
    found.charts = [part for part in parts if isinstance(part, Chart)]
    found.tables = [part for part in parts if isinstance(part, Table)]
    picture = Image.new("L", SIZE, "white")
    for line in (*found.curves, *drawn):
        ImageDraw.Draw(picture).line(line.points, "black", 3)
    output = io.BytesIO()
    picture.save(output, "PNG", compress_level=1)
    found.picture = output.getvalue()
    return found


def read_as(monkeypatch, *pages):
    """Any PDF or picture is now read as these pages. Returns the numbers of those asked for."""
    asked = []

    def read_pages(content, numbers):
        for each in pages:
            if each.number in numbers:
                asked.append(each.number)
                yield tracing.from_json(tracing.to_json(each), each.picture)

    monkeypatch.setattr(tracing, "count_pages", lambda content: max(p.number for p in pages))
    monkeypatch.setattr(tracing, "read_pages", read_pages)
    return asked


def imported(monkeypatch, *pages, name="linha.pdf", **options):
    read_as(monkeypatch, *pages)
    return import_file(A_PDF, name, ImportOptions(**{"manufacturer": "Bombas Sul"} | options))


def at(points, flow):
    return float(np.interp(flow, *np.array(points).T))
