"""What is read from a page. Positions are pixels of the page's picture, with y growing down."""

import math
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.findings import Finding
from hydraulics.vocabulary import SIZES

Point = tuple[float, float]
# Left, top, right, bottom.
Box = tuple[float, float, float, float]

# What an axis can measure, and the vocabulary's field, which names the unit of its values.
FIELD_OF = {
    "flow": "flow_m3h",
    "head": "head_m",
    "efficiency": "efficiency_pct",
    "power": "power_kw",
    "npshr": "npshr_m",
}


def units_of(quantity: str) -> dict[str, float]:
    """The units of flow, head, efficiency, power or npshr, as multiples of m³/h, m, % or kW."""
    return SIZES[FIELD_OF[quantity]]


@dataclass
class Axis:
    """Two pixels (x for flow, y for the rest) and the values printed there, in `unit`."""

    quantity: str
    unit: str
    pixels: tuple[float, float]
    values: tuple[float, float]
    log: bool = False
    # For a grid drawn unevenly: (pixel, where an even grid would have it), by rising pixel.
    bends: list[Point] = field(default_factory=list)

    def value(self, pixel: ArrayLike) -> Floats:
        """In m³/h, m, % or kW, whatever the printed unit."""
        even = _moved(np.asarray(pixel, float), self.bends)
        share = (even - self.pixels[0]) / (self.pixels[1] - self.pixels[0])
        first, last = self.values
        printed = first * (last / first) ** share if self.log else first + (last - first) * share
        return printed * units_of(self.quantity)[self.unit]

    def pixel(self, value: ArrayLike) -> Floats:
        """The inverse of `value`."""
        printed = np.asarray(value, float) / units_of(self.quantity)[self.unit]
        first, last = self.values
        if self.log:
            share = np.log(printed / first) / math.log(last / first)
        else:
            share = (printed - first) / (last - first)
        even = self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
        return _moved(even, [(to, start) for start, to in self.bends])

    def agrees(self, other: "Axis") -> bool:
        """Whether the two give the same values in the same places."""
        pixels = np.array(other.pixels)
        span = np.ptp(other.value(pixels))
        return bool(np.abs(self.value(pixels) - other.value(pixels)).max() <= 0.01 * span)


def _moved(pixels: Floats, moves: list[Point]) -> Floats:
    if not moves:
        return pixels
    starts, ends = np.array(moves).T
    return pixels + np.interp(pixels, starts, ends - starts)


def axis_from_clicks(
    quantity: str, unit: str, clicks: tuple[Point, Point], values: Point, log: bool = False
) -> Axis:
    """An axis through two clicked ticks. Raises ValueError if they cannot make one."""
    if quantity not in FIELD_OF or unit not in units_of(quantity):
        raise ValueError(f"{unit!r} is no unit of {quantity!r}")
    first, last = (float(click[0 if quantity == "flow" else 1]) for click in clicks)
    if not all(map(math.isfinite, (first, last, *values))):
        raise ValueError("Clicks and values must be finite")
    if abs(last - first) < 5 or values[0] == values[1]:
        raise ValueError("The two ticks must stand apart and have different values")
    if log and min(values) <= 0:
        raise ValueError("A logarithmic axis has only positive values")
    return Axis(quantity, unit, (first, last), (float(values[0]), float(values[1])), log)


@dataclass
class Label:
    """Whose curve it is. Curves of one pump in a chart's panels have equal labels.

    With no `text`, a head curve is its chart's only pump, and any other curve is drawn once
    for all the chart's pumps.
    """

    text: str = ""
    diameter_mm: float | None = None
    # A pump of its own, by its whole name: `-4` on the chart of `XY 32` is `XY 32-4`.
    model: str = ""
    # The head curve is that of all these stages together.
    stages: int | None = None
    speed_rpm: float | None = None
    motor_cv: float | None = None
    # How the impeller is cut, beyond its diameter: `/165` of `168/165`, or an angle such as `5°`.
    cut: str = ""
    # The page does not print the stages: they follow from the head and the impeller's tip speed.
    stages_inferred: bool = False


@dataclass
class Curve:
    # Its panel's quantity, or "contour": a line of equal efficiency on a head panel.
    quantity: str
    # From left to right; a contour's run along its line.
    points: list[Point]
    label: Label = field(default_factory=Label)
    # With none, the curve is fit to import unseen.
    doubts: list[Finding] = field(default_factory=list)
    # A contour's efficiency, in %.
    level: float | None = None
    # Power of one stage, not of the pump.
    per_stage: bool = False
    # Power drawn by the motor, or efficiency of the whole set: not the pump's own.
    includes_motor: bool = False
    # Of a curve other than the head: its label is printed by it, and was not worked out.
    is_labelled: bool = False


@dataclass
class Panel:
    """A plot with two quantities up its sides is two panels with much the same box."""

    box: Box
    x: Axis
    y: Axis
    curves: list[Curve] = field(default_factory=list)

    def values(self, curve: Curve) -> Floats:
        """Rows of flow in m³/h and of the panel's quantity in m, % or kW."""
        x, y = np.asarray(curve.points, float).reshape(-1, 2).T
        flows = self.x.value(x)
        # A line that starts on the axis is drawn a hair to either side of it.
        flows[np.abs(flows) < 0.004 * flows.max(initial=0)] = 0
        return np.column_stack([flows, self.y.value(y)])


@dataclass
class Chart:
    """A head panel, which comes first, and the panels that go with it."""

    panels: list[Panel]
    family: str = ""
    # A curve's label may give its own.
    speed_rpm: float | None = None
    # Nothing on the page calls `family` a model: it only reads like one.
    family_is_guess: bool = False
    suction_mm: float | None = None
    discharge_mm: float | None = None


@dataclass
class Unused:
    """A scale, a long line or a label of a plot that gave no curve."""

    # A code of `tracing.doubts.UNUSED`.
    reason: str
    # Along the line, or around the text.
    points: list[Point]
    text: str = ""


@dataclass
class Table:
    """A selection table: heads under flows, or flows under heads, with a row for each pump."""

    box: Box
    # Headings (Model, Flow and Head with their units, perhaps Diameter and Motor), then a
    # row for each point.
    rows: list[list[str]]
    # Each pump's (m³/h, m) points, as compared with the page's charts.
    pumps: dict[str, list[Point]] = field(default_factory=dict)
    # One whose params name a `row` is of that pump alone.
    doubts: list[Finding] = field(default_factory=list)
    # The names of rows that gave no curve.
    unread: list[str] = field(default_factory=list)


@dataclass
class Page:
    # From 1.
    number: int
    # PNG or JPEG, as `media_type` says. Empty if the page could not be drawn.
    picture: bytes = field(default=b"", repr=False)
    media_type: str = ""
    width: int = 0
    height: int = 0
    # "vector", "outlined" (vector lines, with text read by OCR) or "picture".
    source: str = "vector"
    # Where the page, or else the file, states them. Each chart has its own family and speed too.
    maker: str = ""
    family: str = ""
    speed_rpm: float | None = None
    frequency_hz: float | None = None
    charts: list[Chart] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    # Why the page, or a part of it, gave nothing.
    notes: list[Finding] = field(default_factory=list)
    # Processor time spent on it.
    seconds: float = 0.0
    # What the page, then its file, says of the type of pump: see `vocabulary.construction`.
    construction_phrases: list[str] = field(default_factory=list)
    unused: list[Unused] = field(default_factory=list)

    @property
    def curves(self) -> list[Curve]:
        return [curve for chart in self.charts for panel in chart.panels for curve in panel.curves]


def to_json(page: Page) -> dict[str, Any]:
    """All but the picture, fit for `json.dumps`."""
    return {name: value for name, value in asdict(page).items() if name != "picture"}


def from_json(data: dict[str, Any], picture: bytes = b"") -> Page:
    charts = [
        Chart(**chart | {"panels": [_panel(panel) for panel in chart["panels"]]})
        for chart in data["charts"]
    ]
    parts: dict[str, Any] = {"picture": picture, "notes": _findings(data["notes"])}
    parts |= {"charts": charts, "tables": [_table(table) for table in data["tables"]]}
    parts["unused"] = [
        Unused(each["reason"], [(x, y) for x, y in each["points"]], each["text"])
        for each in data.get("unused", ())
    ]
    return Page(**data | parts)


def _panel(data: dict[str, Any]) -> Panel:
    curves = [_curve(curve) for curve in data["curves"]]
    return Panel(tuple(data["box"]), _axis(data["x"]), _axis(data["y"]), curves)


def _axis(data: dict[str, Any]) -> Axis:
    pairs: dict[str, Any] = {"pixels": tuple(data["pixels"]), "values": tuple(data["values"])}
    pairs["bends"] = [(at, to) for at, to in data.get("bends", ())]
    return Axis(**data | pairs)


def _curve(data: dict[str, Any]) -> Curve:
    parts: dict[str, Any] = {"label": Label(**data["label"]), "doubts": _findings(data["doubts"])}
    parts["points"] = [(x, y) for x, y in data["points"]]
    return Curve(**data | parts)


def _table(data: dict[str, Any]) -> Table:
    pumps = {name: [(q, h) for q, h in points] for name, points in data["pumps"].items()}
    return Table(
        tuple(data["box"]), data["rows"], pumps, _findings(data["doubts"]), data.get("unread", [])
    )


def _findings(data: list[dict[str, Any]]) -> list[Finding]:
    return [Finding(**finding) for finding in data]
