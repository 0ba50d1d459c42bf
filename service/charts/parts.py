"""What a chart is made of, in the data's own units."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hydraulics.arrays import Floats
from service.numbers import format_number


def floats(values: Any) -> Floats:
    """An array in which None and infinities are NaN."""
    array = np.array(values, dtype=float)
    return np.where(np.isfinite(array), array, np.nan)


def decimals_for(value: float) -> int:
    """Enough for three significant figures."""
    return min(6, max(0, 2 - math.floor(math.log10(abs(value))))) if value else 0


@dataclass(frozen=True)
class Axis:
    """Data times `factor` is shown in `unit`; `symbol` heads its column in the read-out."""

    name: str
    unit: str = ""
    symbol: str = ""
    factor: float = 1
    from_zero: bool = True
    log: bool = False

    @property
    def caption(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def worded(self, value: float) -> str:
        shown = value * self.factor
        return f"{format_number(shown, decimals_for(shown))} {self.unit}".strip()


@dataclass
class Line:
    """`label` is written beside it, `legend` below the chart and `readout` in the hover table.

    One that is not `in_range` leaves the axes as they are, and is cut at their ends. The label
    goes near the last point, or the first if `label_first`; if `tip_only`, there or nowhere.
    """

    colour: str
    x: Floats = field(default_factory=lambda: np.empty(0))
    y: Floats = field(default_factory=lambda: np.empty(0))
    width: float = 2
    dash: str = ""
    shape: str = ""
    label: str = ""
    label_first: bool = False
    tip_only: bool = False
    legend: str = ""
    readout: str = ""
    in_range: bool = True


@dataclass
class Area:
    """A polygon. A `tile` is outlined, half hides those before it, and is labelled at its top."""

    colour: str
    x: Floats
    y: Floats
    tile: bool = False
    label: str = ""
    legend: str = ""
    tooltip: str = ""
    link: str = ""


@dataclass
class Point:
    """`guides` drops thin lines from it to both axes."""

    colour: str
    x: float
    y: float
    shape: str = "circle"
    label: str = ""
    legend: str = ""
    guides: bool = False


@dataclass
class Band:
    """A range of x, shaded through every panel."""

    colour: str
    start: float
    end: float
    legend: str


@dataclass(eq=False)
class Panel:
    """One plot of a stack that shares its x axis. `note` follows its heading."""

    axis: Axis
    weight: float = 1
    lines: list[Line] = field(default_factory=list)
    areas: list[Area] = field(default_factory=list)
    points: list[Point] = field(default_factory=list)
    note: str = ""

    def add(self, line: Line) -> None:
        if not np.isnan(line.x + line.y).all():
            self.lines.append(line)

    def extent(self) -> Floats:
        """Every known (x, y) that the axes must hold."""
        shapes: list[Line | Area] = [*(line for line in self.lines if line.in_range), *self.areas]
        tables = [np.column_stack([shape.x, shape.y]) for shape in shapes]
        tables.append(floats([(point.x, point.y) for point in self.points]).reshape(-1, 2))
        table = np.concatenate(tables)
        return table[~np.isnan(table).any(axis=1)]
