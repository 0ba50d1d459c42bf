"""A family as plain data, apart from the database. `catalog.attributes` has most fields."""

from dataclasses import dataclass, field
from typing import Any, Literal

from catalog.attributes import FamilyAttributes, ImpellerAttributes
from catalog.items import Item

Points = list[list[float]]
# The values of `Family.PumpType`, for schemas.
PumpType = Literal[
    "end-suction",
    "split-case",
    "inline",
    "multistage",
    "self-priming",
    "peripheral",
    "borehole",
    "submersible",
    "vertical-turbine",
]


@dataclass
class _ImpellerCurves:
    speed_rpm: float
    # None if the maker publishes none: a model, alone in its series, that is never trimmed.
    diameter_mm: float | None
    stages: int = 1
    head_m: Points = field(default_factory=list)
    efficiency_pct: Points = field(default_factory=list)
    power_kw: Points = field(default_factory=list)
    npshr_m: Points = field(default_factory=list)


# A dataclass takes the fields of its last base first.
@dataclass
class ImpellerRecord(ImpellerAttributes, _ImpellerCurves):
    # Read and write them with `catalog.items`.
    other_items: list[Item] = field(default_factory=list)


@dataclass
class FamilyCurveRecord:
    """NPSHr for every diameter or, given an efficiency, the heads along that contour."""

    speed_rpm: float
    stages: int = 1
    efficiency_pct: float | None = None
    points: Points = field(default_factory=list)


@dataclass
class _FamilyParts:
    manufacturer: str
    name: str
    impellers: list[ImpellerRecord] = field(default_factory=list)
    family_curves: list[FamilyCurveRecord] = field(default_factory=list)
    is_demo: bool = False


@dataclass
class FamilyRecord(FamilyAttributes, _FamilyParts):
    # The audit's doubts, each a notice's {code, params}.
    findings: list[dict[str, Any]] = field(default_factory=list, compare=False)
    id: int | None = field(default=None, compare=False)
    stamp: int | None = field(default=None, compare=False)
    # The charts and tables that it was read from, as `catalog.sources` describes them.
    source_pages: list[dict[str, Any]] = field(default_factory=list, compare=False)

    @property
    def full_name(self) -> str:
        return f"{self.manufacturer} {self.name}"
