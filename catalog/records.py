"""A family as plain data, apart from the database. Fields mirror the models'."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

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
class ImpellerRecord:
    speed_rpm: float
    # None if the maker publishes none: a model, alone in its series, that is never trimmed.
    diameter_mm: float | None
    stages: int = 1
    head_m: Points = field(default_factory=list)
    efficiency_pct: Points = field(default_factory=list)
    power_kw: Points = field(default_factory=list)
    npshr_m: Points = field(default_factory=list)
    factory_motor_cv: float | None = None
    price: Decimal | None = None
    min_flow_m3h: float | None = None
    # Of the factory motor.
    voltage: str = ""
    phases: int | None = None
    service_factor: float | None = None


@dataclass
class FamilyCurveRecord:
    """NPSHr for every diameter or, given an efficiency, the heads along that contour."""

    speed_rpm: float
    stages: int = 1
    efficiency_pct: float | None = None
    points: Points = field(default_factory=list)


@dataclass
class FamilyRecord:
    manufacturer: str
    name: str
    impellers: list[ImpellerRecord] = field(default_factory=list)
    family_curves: list[FamilyCurveRecord] = field(default_factory=list)
    is_demo: bool = False
    kind: str = "radial"
    impeller_type: str = ""
    seal: str = ""
    suction_nozzle_mm: float | None = None
    discharge_nozzle_mm: float | None = None
    close_coupled: bool = False
    double_suction: bool = False
    published_diameters_only: bool = False
    min_diameter_mm: float | None = None
    min_speed_rpm: float | None = None
    max_speed_rpm: float | None = None
    max_temperature_c: float | None = None
    max_pressure_bar: float | None = None
    source: str = ""
    active: bool = True
    # The audit's doubts, each a notice's {code, params}.
    findings: list[dict[str, Any]] = field(default_factory=list, compare=False)
    id: int | None = field(default=None, compare=False)
    stamp: int | None = field(default=None, compare=False)
    pump_type: str = ""
    body_diameter_mm: float | None = None
    free_passage_mm: float | None = None
    # The charts and tables that it was read from, as `catalog.sources` describes them.
    source_pages: list[dict[str, Any]] = field(default_factory=list, compare=False)
