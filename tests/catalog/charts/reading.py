"""Read a chart as a person with a ruler would: from its drawn ticks and shapes."""

import json
import re
from xml.etree import ElementTree

import numpy as np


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
        spots = [
            re.match(r"M([\d.]+) ([\d.]+)m", p.get("d")) for p in self.all("path", **attributes)
        ]
        pixels = np.array([spot.groups() for spot in spots if spot], dtype=float)
        return self.to_data(pixels[(top <= pixels[:, 1]) & (pixels[:, 1] <= bottom)], panel)


def value_at(line, x):
    return np.interp(x, *line.T)
