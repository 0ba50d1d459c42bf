"""What a station serves, and the flow that follows from it."""

from typing import Literal, Self

from django.utils.translation import gettext as _
from pydantic import Field, model_validator

from hydraulics.demand import irrigation_volume, pumping_flow, sewage_flow
from hydraulics.units import M3H, MM, PERCENT
from selection.schema.quantities import MAX_FLOW, MIN_FLOW
from service.numbers import format_number
from service.schemas import Input, InputError, Output

DemandKind = Literal["water-supply", "sewage", "building", "irrigation"]
_LITRE, _HECTARE = 1e-3, 1e4
_PEOPLE: dict[str, float | None] = {"people": None, "litres_per_person_day": None}
# The figures that each kind takes, with their defaults. None marks one that is required.
DEMAND_FIGURES: dict[str, dict[str, float | None]] = {
    "water-supply": _PEOPLE | {"k1": 1.2, "hours_per_day": 24},
    "sewage": _PEOPLE
    | {"return_coefficient": 0.8, "k1": 1.2, "k2": 1.5}
    | {"sewer_length_km": 0, "infiltration_l_s_km": 0},
    "building": _PEOPLE | {"hours_per_day": None},
    "irrigation": dict.fromkeys(("area_ha", "depth_mm_day", "efficiency_pct", "hours_per_day")),
}


class DemandFlow(Output):
    kind: DemandKind
    figures: dict[str, float] = Field(description="Those of its kind, with defaults filled in.")
    daily_volume_m3: float = Field(description="With K1 for water supply; without it for sewage.")
    infiltration_m3h: float | None = Field(description="Only for sewage, as is the average.")
    average_flow_m3h: float | None
    flow_m3h: float


class Demand(Input):
    """A town, a sewage basin, a building or a crop. Each kind refuses the others' figures."""

    kind: DemandKind
    people: float | None = Field(None, gt=0, le=1e8, description="Not for irrigation.")
    litres_per_person_day: float | None = Field(None, gt=0, le=1e5, description="Likewise.")
    k1: float | None = Field(
        None, ge=1, le=10, description="Peak day, for water supply and sewage. Default: 1.2."
    )
    k2: float | None = Field(None, ge=1, le=10, description="Peak hour, for sewage. Default: 1.5.")
    return_coefficient: float | None = Field(
        None, gt=0, le=1, description="The share of the water that becomes sewage. Default: 0.8."
    )
    sewer_length_km: float | None = Field(None, ge=0, le=1e5)
    infiltration_l_s_km: float | None = Field(None, ge=0, le=100, description="With that length.")
    area_ha: float | None = Field(None, gt=0, le=1e6, description="Irrigated.")
    depth_mm_day: float | None = Field(None, gt=0, le=200, description="Net, as the crop needs it.")
    efficiency_pct: float | None = Field(None, ge=10, le=100, description="Of the irrigation.")
    hours_per_day: float | None = Field(
        None, ge=0.1, le=24, description="Of pumping; not for sewage. Water supply's default: 24."
    )

    @property
    def figures(self) -> dict[str, float]:
        stated = self.model_dump(exclude={"kind"}, exclude_none=True)
        both = DEMAND_FIGURES[self.kind] | stated
        return {name: value for name, value in both.items() if value is not None}

    def worked_out(self) -> DemandFlow:
        figures = self.figures
        infiltration = average = None
        if self.kind == "irrigation":
            area, depth = figures["area_ha"] * _HECTARE, figures["depth_mm_day"] * MM
            volume = irrigation_volume(area, depth, figures["efficiency_pct"] * PERCENT)
        else:
            volume = figures["people"] * figures["litres_per_person_day"] * _LITRE
        if self.kind == "sewage":
            volume *= figures["return_coefficient"]
            leaks = figures["sewer_length_km"] * figures["infiltration_l_s_km"] * _LITRE
            infiltration, average = leaks / M3H, sewage_flow(volume, 1, leaks) / M3H
            flow = sewage_flow(volume, figures["k1"] * figures["k2"], leaks)
        else:
            volume *= figures.get("k1", 1)
            flow = pumping_flow(volume, figures["hours_per_day"])
        return DemandFlow(
            kind=self.kind,
            figures=figures,
            daily_volume_m3=volume,
            infiltration_m3h=infiltration,
            average_flow_m3h=average,
            flow_m3h=round(flow / M3H, 9),
        )

    @model_validator(mode="after")
    def _has_the_figures_of_its_kind(self) -> Self:
        own, figures = DEMAND_FIGURES[self.kind], self.figures
        missing = [name for name in own if name not in figures]
        if self.kind == "sewage" and self.sewer_length_km and self.infiltration_l_s_km is None:
            missing.append("infiltration_l_s_km")
        if self.kind == "sewage" and self.infiltration_l_s_km and self.sewer_length_km is None:
            missing.append("sewer_length_km")
        problems = dict.fromkeys(missing, _("This field is required."))
        foreign = _("Leave this out: this kind of demand does not use it.")
        problems |= {name: foreign for name in figures if name not in own}
        if problems:
            raise InputError(problems)
        if not MIN_FLOW <= (flow := self.worked_out().flow_m3h) <= MAX_FLOW:
            problem = _("These figures give {flow} m³/h, beyond any pump: check their units.")
            raise InputError({next(iter(own)): problem.format(flow=format_number(flow, None))})
        return self
