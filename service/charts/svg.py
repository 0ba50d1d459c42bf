"""SVG text. Only presentation attributes are used: they pass a strict CSP, and typst reads them."""

import re
from collections.abc import Iterable
from html import escape

from hydraulics.arrays import Floats

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
# In ems, a little over those of Fira Sans, in which pages and reports are set.
_GLYPH_WIDTHS = (
    dict.fromkeys("iljI.,:;'|!· \xa0", 0.29)
    | dict.fromkeys("ftr()-/³", 0.4)
    | dict.fromkeys("ABCDEFGHKNOPQRSTUVXYZØ", 0.68)
    | dict.fromkeys("mwMW%@—…", 0.87)
)
_FIRST_FULL_WIDTH = "\u2e80"
_SHAPES = {
    "square": "m-3.4-3.4h6.8v6.8h-6.8z",
    "diamond": "m0-5 5 5-5 5-5-5z",
    "triangle": "m0-5 4.8 8.4h-9.6z",
    "wedge": "m0 5 4.8-8.4h-9.6z",
    "circle": "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z",
}


def escaped(text: object) -> str:
    return escape(_NOT_XML.sub("", str(text)))


def element(name: str, content: str = "", /, **attributes: object) -> str:
    """`content` is markup. Attributes are escaped; `stroke_width` is written `stroke-width`."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_attribute(value)}"'
        for key, value in attributes.items()
        if value is not None and value != ""
    )
    return f"<{name}{written}>{content}</{name}>" if content else f"<{name}{written}/>"


def _attribute(value: object) -> str:
    return f"{round(value, 2):g}" if isinstance(value, int | float) else escaped(value)


def text(words: str, x: float, y: float, **attributes: object) -> str:
    return element("text", escaped(words), x=x, y=y, **attributes)


def path_data(runs: Iterable[Floats]) -> str:
    return "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in run.tolist()) for run in runs)


def marker(shape: str, x: float, y: float, colour: str) -> str:
    """A filled shape, a small `dot` or `speck`, or a `target`: a ring through which others show."""
    at = f"M{x:.1f} {y:.1f}"
    if shape in ("dot", "speck"):
        return element("circle", cx=x, cy=y, r=2.2 if shape == "dot" else 1.3, fill=colour)
    if shape == "target":
        ring = (
            "m-6.5 0a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0h-3.5m16.5 0h3.5m-10-6.5v-3.5m0 16.5v3.5"
        )
        return element("path", d=at + ring, fill="none", stroke=colour, stroke_width=1.7)
    return element("path", d=at + _SHAPES[shape], fill=colour, stroke="#fff", stroke_width=1)


def text_width(words: str, size: float) -> float:
    return size * sum(
        _GLYPH_WIDTHS.get(glyph, 0.57 if glyph < _FIRST_FULL_WIDTH else 1.05) for glyph in words
    )


def shortened(words: str, size: float, width: float) -> str:
    """Cut in the middle, because pumps' names differ at their ends."""
    if text_width(words, size) <= width:
        return words
    keep = min(len(words), int(width / size * 4)) // 2
    while keep > 1 and text_width(f"{words[:keep]}…{words[-keep:]}", size) > width:
        keep -= 1
    return f"{words[:keep]}…{words[-keep:]}"
