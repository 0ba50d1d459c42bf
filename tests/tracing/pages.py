"""PDF pages written operator by operator, for what a plotting library never draws."""

import numpy as np

from tracing.documents import Document

# The plot is 400 by 300 points, for 0 to 40 m³/h and 0 to 60 m.
LEFT, BOTTOM = 100, 400
TOPS = {200: 50.0, 180: 40.5, 160: 32.0}


def true_head(diameter, flows):
    return TOPS[diameter] - 0.015 * np.asarray(flows) ** 2


def place(flow, head):
    return f"{LEFT + 10 * flow:.2f} {BOTTOM + 5 * head:.2f}"


def text(x, y, words, size=8):
    escaped = words.replace("(", r"\(").replace(")", r"\)")
    return f"BT /F {size} Tf {x:.2f} {y:.2f} Td ({escaped}) Tj ET\n"


def line(points):
    first, *rest = (place(*point) for point in points)
    return f"{first} m " + " ".join(f"{point} l" for point in rest) + " S\n"


def curve_points(diameter, last=34, count=35):
    flows = np.linspace(0, last, count)
    return np.column_stack([flows, true_head(diameter, flows)])


def axes(flow_title="Q (m3/h)", head_title="H (m)", heads=range(0, 61, 10)):
    drawn = "0.3 w\n" + text(100, 760, "DMX 40-200", 16) + text(400, 760, "3500 rpm")
    for flow in range(0, 41, 10):
        drawn += line([(flow, -1), (flow, 60)])
        drawn += text(LEFT + 10 * flow - 2.2 * len(str(flow)), BOTTOM - 14, str(flow))
    for head, printed in zip(range(0, 61, 10), heads, strict=True):
        drawn += line([(-0.4, head), (40, head)]) + text(82, BOTTOM + 5 * head - 3, str(printed))
    return drawn + text(280, 372, flow_title) + text(75, 712, head_title) + "1.2 w\n"


def labels(names=("Ø200", "Ø180", "Ø160")):
    return "".join(
        text(LEFT + 345, BOTTOM + 5 * true_head(diameter, 34) - 4, name)
        for diameter, name in zip(TOPS, names, strict=False)
    )


def curves():
    return "".join(line(curve_points(diameter)) for diameter in TOPS)


def chart():
    return axes() + curves() + labels()


def pdf(*pages, extra=""):
    """A4 pages with these contents. PDFium rebuilds the table of objects that is left out."""
    kids = " ".join(f"{4 + 2 * index} 0 R" for index in range(len(pages)))
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
    ]
    for content in pages:
        objects += [
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]{extra}"
            f"/Resources<</Font<</F 3 0 R>>>>/Contents {len(objects) + 2} 0 R>>",
            f"<</Length {len(content)}>>stream\n{content}\nendstream",
        ]
    body = "".join(f"{number} 0 obj\n{item}\nendobj\n" for number, item in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer<</Root 1 0 R>>\n%%EOF".encode("cp1252")


def read(*pages, extra=""):
    """The first page, read in this process and without OCR."""
    document = Document(pdf(*pages, extra=extra), ocr=False)
    document.survey()
    return document.read(1)
