"""Read a chart as a person with a ruler would: from its drawn ticks and shapes."""

import json
import re
from itertools import combinations
from xml.etree import ElementTree

import fontpkg_fira_sans
import numpy as np
from PIL import ImageFont

_FONT = ImageFont.truetype(fontpkg_fira_sans.ROOT / "files" / "FiraSans-Regular.ttf", 100)
_TEXT = "{http://www.w3.org/2000/svg}text"


class Drawing:
    def __init__(self, markup):
        self.root = ElementTree.fromstring(markup)
        self.words = ["".join(text.itertext()) for text in self.all("text")]

    def all(self, tag, **attributes):
        return [
            node
            for node in self.root.iterfind(f".//{{*}}{tag}")
            if all(node.get(key.replace("_", "-")) == value for key, value in attributes.items())
        ]

    @property
    def readout(self):
        return json.loads(self.root.get("data-chart"))

    def ticks(self, panel, anchor):
        groups = [g for g in self.all("g", text_anchor=anchor) if g.get("fill")]
        return list(groups[panel])

    def frame(self, panel):
        data = [path.get("d") for path in self.all("path", stroke_width="0.8")]
        frames = [d for d in data if d.endswith("z")]
        left, top, bottom, right, _ = map(float, re.findall(r"[\d.]+", frames[panel]))
        return left, top, right, bottom

    def to_data(self, pixels, panel=0, log=False):
        columns = []
        for axis, (anchor, name, baseline) in enumerate((("middle", "x", 0), ("end", "y", 4))):
            ticks = self.ticks(panel, anchor)
            places = [float(tick.get(name)) - baseline for tick in ticks]
            values = [float(tick.text.replace(",", "")) for tick in ticks]
            fit = np.polyfit(places, np.log(values) if log else values, 1)
            columns.append(np.polyval(fit, pixels[:, axis]))
        return np.exp(np.column_stack(columns)) if log else np.column_stack(columns)

    def lines(self, panel=0, log=False, **attributes):
        """The polylines in a panel that have these attributes, in the axes' units."""
        _, top, _, bottom = self.frame(panel)
        found = []
        for path in self.all("path", stroke_linejoin="round", **attributes):
            pixels = np.array(re.findall(r"([\d.-]+),([\d.-]+)", path.get("d")), dtype=float)
            if len(pixels) and top - 1 <= pixels[0, 1] <= bottom + 1:
                found.append(self.to_data(pixels, panel, log))
        return found

    def markers(self, panel=0, **attributes):
        _, top, _, bottom = self.frame(panel)
        legend = {node for g in self.all("g") if g.get("transform") for node in g.iter()}
        paths = [path for path in self.all("path", **attributes) if path not in legend]
        spots = [re.match(r"M([\d.]+) ([\d.]+)m", path.get("d")) for path in paths]
        pixels = np.array([spot.groups() for spot in spots if spot], dtype=float)
        return self.to_data(pixels[(top <= pixels[:, 1]) & (pixels[:, 1] <= bottom)], panel)

    def overlapping_labels(self):
        """Pairs of labels whose letters would touch, set in the reports' font."""
        labels = [text for g in self.all("g", pointer_events="none") for text in g.iter(_TEXT)]
        return [
            (one.text, other.text)
            for one, other in combinations(labels, 2)
            if abs(float(one.get("y")) - float(other.get("y"))) < 8
            and abs(float(one.get("x")) - float(other.get("x"))) < (_width(one) + _width(other)) / 2
        ]


def _width(label):
    return _FONT.getlength(label.text) * float(label.get("font-size", 11)) / _FONT.size


def value_at(line, x):
    return np.interp(x, *line.T)
