"""A PDF page or a picture in; axes, curves, labels and tables out. docs/chart-reading.md has how.

    for page in read_pages(content):                 # In a guarded child process.
        for chart in page.charts:                    # One family at one speed.
            for panel in chart.panels:               # One flow axis and one other.
                for curve in panel.curves:
                    if not curve.doubts:
                        rows = panel.values(curve)   # (m³/h, and m, % or kW)

Reading
    `is_chart_file(content)` tells a PDF or a picture by its first bytes. `count_pages(content)`
    and `read_pages(content, pages)` raise `Refused`, whose `finding` has a code of `REFUSALS`, for
    a file that cannot be read at all. A page that fails is still yielded, with a note.
    `Limits` states what is accepted, and `has_ocr()` whether pictures can be read.

Results (`tracing.results` describes each field)
    `Page`, `Chart`, `Panel`, `Axis`, `Curve`, `Label` and `Table` are dataclasses, placed in the
    pixels of `Page.picture`: x to the right and y down from its top left corner. `to_json(page)`
    and `from_json(data, picture)` store them without the picture. Values always follow from the
    axes, so correcting an axis corrects its curves. Whatever makes a curve unsafe is in that
    curve's own `doubts`. `tracing.doubts` lists every code: `DOUBTS`, `NOTES` and `REFUSALS`.
    `Page.unused` has each scale, long line and label of a plot that gave no curve, and why.

Correcting, in any process and without OCR
    `Axis.value` and `Axis.pixel` convert. `units_of(quantity)` lists the units that an axis may
    have. `axis_from_clicks` calibrates one, `retrace` follows a line through three clicks or more,
    `read_label` parses a typed label, and `draw_overlay` shows what was read.
"""

import os

from tracing.doubts import DOUBTS, NOTES, REFUSALS, Refused
from tracing.guard import count_pages, read_pages
from tracing.labels import read_label
from tracing.limits import Limits, has_ocr, is_chart_file
from tracing.overlay import draw_overlay
from tracing.results import (
    Axis,
    Chart,
    Curve,
    Label,
    Page,
    Panel,
    Table,
    axis_from_clicks,
    from_json,
    to_json,
    units_of,
)
from tracing.retracing import retrace

# onnxruntime calls its maker and stores a device id, unless this is set before it is imported.
# Only `tracing.extract.ocr` imports it, and none of the modules above load that.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"

__all__ = [
    "DOUBTS",
    "NOTES",
    "REFUSALS",
    "Axis",
    "Chart",
    "Curve",
    "Label",
    "Limits",
    "Page",
    "Panel",
    "Refused",
    "Table",
    "axis_from_clicks",
    "count_pages",
    "draw_overlay",
    "from_json",
    "has_ocr",
    "is_chart_file",
    "read_label",
    "read_pages",
    "retrace",
    "to_json",
    "units_of",
]
