"""Catalogue data as results carry it."""

from pydantic import Field

from service.notices import Notice
from service.schemas import Output


class PumpCurve(Output):
    """One pump's curves at the same rising flows, null where the maker publishes nothing."""

    diameter_mm: float | None = Field(description="Null if the maker publishes none.")
    speed_rpm: float
    stages: int
    flow_m3h: list[float]
    head_m: list[float]
    efficiency_pct: list[float | None]
    shaft_power_kw: list[float | None]
    npshr_m: list[float | None]
    bep_flow_m3h: float | None
    bep_head_m: float | None
    bep_efficiency_pct: float | None


class FamilySummary(Output):
    id: int
    manufacturer: str
    name: str
    is_demo: bool
    kind: str
    impeller_type: str | None
    seal: str | None
    suction_nozzle_mm: float | None
    discharge_nozzle_mm: float | None
    close_coupled: bool
    max_temperature_c: float | None
    max_pressure_bar: float | None
    source: str | None
    findings: list[Notice]
    pump_type: str | None = None
    body_diameter_mm: float | None = Field(None, description="A borehole pump's widest section.")
    free_passage_mm: float | None = Field(None, description="The largest sphere that passes.")
