"""The curves and table rows of a file, each with its fate, and the pumps that they make."""

import re
from dataclasses import dataclass, field

from catalog.importing.charts.pages import ACCEPTED, DROPPED
from catalog.importing.charts.reasons import reason
from catalog.records import FamilyCurveRecord, FamilyRecord, ImpellerRecord, Points
from service.notices import Notice

READY, HELD, UNUSED = "ready", "held", "unused"


@dataclass(eq=False)
class Item:
    """A curve, or a pump's row in a table. Rows have their table's id."""

    page: int
    id: str
    # As `tracing.Curve` has it.
    quantity: str
    name: str
    decision: str = ""
    # In the catalogue's units.
    points: Points = field(default_factory=list)
    level: float | None = None
    per_stage: bool = False
    # Drawn once for all the pumps of its chart.
    is_shared: bool = False
    doubts: list[Notice] = field(default_factory=list)
    # Whether a doubt is one that only a correction can settle.
    needs_correction: bool = False
    # Why it is left out although nothing is doubtful.
    unused: Notice | None = None
    is_used: bool = False
    # The drawn curve that this one was worked out from, and whose fate it shares.
    source: "Item | None" = None

    def doubt(self, notice: Notice) -> bool:
        """Hold it, unless a person has accepted it; whether it is held."""
        if self.decision != ACCEPTED and notice not in self.doubts:
            self.doubts.append(notice)
        return self.decision != ACCEPTED

    def block(self, notice: Notice) -> None:
        self.needs_correction = True
        if all(doubt.code != notice.code for doubt in self.doubts):
            self.doubts.append(notice)

    @property
    def is_usable(self) -> bool:
        if self.source:
            return self.source.is_usable
        return not (self.decision == DROPPED or self.doubts or self.unused)

    @property
    def state(self) -> str:
        if self.decision == DROPPED:
            return DROPPED
        if self.unused:
            return UNUSED
        return HELD if self.doubts else READY if self.is_used else UNUSED

    @property
    def reasons(self) -> list[Notice]:
        if self.state == UNUSED:
            code = "stage_power_unused" if self.per_stage else "head_left_out"
            return [self.unused or reason(code)]
        return [reason("dropped")] if self.state == DROPPED else self.doubts


@dataclass(eq=False)
class Pump:
    """One impeller of a family: its head curve, and the curves that go with it."""

    head: Item
    family: str
    speed_rpm: float
    # Its chart's place on the page; None for a table's row.
    chart: int | None = None
    diameter_mm: float | None = None
    stages: int = 1
    # Named in its own right, so that its stages are no part of what tells it from others.
    is_model: bool = False
    motor_cv: float | None = None
    # Efficiency, power and NPSHr, by the catalogue's field.
    others: dict[str, Item] = field(default_factory=dict)
    contours: list[Item] = field(default_factory=list)
    # Of its family, by the catalogue's field.
    attributes: dict[str, float | bool] = field(default_factory=dict)
    # What the import says of how it was read.
    notes: list[Notice] = field(default_factory=list)

    @property
    def key(self) -> tuple[float, int, float | None]:
        return self.speed_rpm, self.stages, self.diameter_mm

    @property
    def curves(self) -> dict[str, Item]:
        usable = {name: item for name, item in self.others.items() if item.is_usable}
        return {"head_m": self.head} | usable

    @property
    def usable_contours(self) -> list[Item]:
        return [item for item in self.contours if item.is_usable]

    def points(self, item: Item) -> Points:
        times = self.stages if item.per_stage else 1
        return [[flow, round(value * times, 6)] for flow, value in item.points]

    def record(self) -> ImpellerRecord:
        record = ImpellerRecord(self.speed_rpm, self.diameter_mm, self.stages)
        record.factory_motor_cv = self.motor_cv
        for name, item in self.curves.items():
            setattr(record, name, self.points(item))
        return record


def family_record(pumps: list[Pump]) -> FamilyRecord:
    contours = {(pump.key[:2], item): None for pump in pumps for item in pump.usable_contours}
    curves = [FamilyCurveRecord(*chart, item.level, item.points) for chart, item in contours]
    return FamilyRecord("?", pumps[0].family, [pump.record() for pump in pumps], curves)


def printed_name(text: str) -> str:
    """Without the marks that lead to a footnote."""
    return " ".join(re.sub(r"[*†‡]|\(\s*\)", " ", text).split())
