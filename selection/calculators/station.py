"""The first steps of a station's design: its flow, and the diameter of its main."""

from typing import Self

from django.utils.translation import gettext_lazy as _
from pydantic import Field, model_validator

from selection.calculators.base import Calculator
from selection.duty.economic_diameter import compare_sizes
from selection.schema.demand import Demand, DemandFlow
from selection.schema.economic_diameter import EconomicDiameter, OverallEfficiency, PricedSizes
from selection.schema.installation import (
    Friction,
    FrictionFactor,
    HazenWilliamsC,
    LiquidInput,
    Roughness,
)
from selection.schema.quantities import Flow, Level
from selection.schema.request import EnergyInput, SelectionRequest
from service.schemas import Input, InputError, Text

_OF_THE_PIPE = {"length_m", "material", "hazen_williams_c", "roughness_mm", "friction_factor"}


class EconomicDiameterInput(Input):
    flow_m3h: Flow
    static_head_m: Level
    length_m: float = Field(ge=0.01, le=1_000_000)
    material: Text | None = Field(None, description="Code of a catalogue pipe material.")
    hazen_williams_c: HazenWilliamsC | None = None
    roughness_mm: Roughness | None = None
    friction_factor: FrictionFactor | None = None
    friction: Friction | None = None
    liquid: LiquidInput | None = Field(None, description="Default: cold water.")
    overall_efficiency_pct: OverallEfficiency
    energy: EnergyInput
    sizes: PricedSizes

    @model_validator(mode="after")
    def _has_a_tariff(self) -> Self:
        if not self.energy.tariff_per_kwh:
            raise InputError({"energy.tariff_per_kwh": str(_("This field is required."))})
        return self

    def as_request(self) -> SelectionRequest:
        """For a pump on that main alone."""
        pipe = self.model_dump(include=_OF_THE_PIPE, exclude_none=True)
        # Each size replaces this bore before the pipe is laid.
        pipe["inner_diameter_mm"] = 100
        system = self.model_dump(include={"static_head_m", "friction"}) | {"pipes": [pipe]}
        study = self.model_dump(include={"sizes", "overall_efficiency_pct"})
        shared = self.model_dump(include={"flow_m3h", "liquid", "energy"})
        return SelectionRequest.parse(shared | {"system": system, "economic_diameter": study})


def economic_diameter(given: EconomicDiameterInput) -> EconomicDiameter:
    try:
        found = compare_sizes(given.as_request())
    except InputError as error:
        raise InputError({_own(path, given): why for path, why in error.fields.items()}) from None
    assert found
    return found


def _own(path: str, given: EconomicDiameterInput) -> str:
    """The field of this input that one of the request's came from."""
    if not path.startswith("economic_diameter."):
        return path.rpartition(".")[2].removeprefix("aged_")
    _study, _sizes, index, name = path.split(".")
    is_the_mains = name == "material" and not given.sizes[int(index)].material
    return name if is_the_mains else f"sizes.{index}.{name}"


DEMAND = Calculator(
    _("Flow from demand"),
    _("The flow to pump for a town, a sewage basin, a building or a crop."),
    Demand,
    DemandFlow,
    Demand.worked_out,
    {
        "kind": "water-supply",
        "people": 5000,
        "litres_per_person_day": 150,
        "k1": 1.2,
        "hours_per_day": 18,
    },
)
ECONOMIC_DIAMETER = Calculator(
    _("Economic diameter"),
    _("Pipe sizes side by side, by their price and the present value of the energy."),
    EconomicDiameterInput,
    EconomicDiameter,
    economic_diameter,
    {
        "flow_m3h": 180,
        "static_head_m": 40,
        "length_m": 2000,
        "material": "pvc-defofo",
        "hazen_williams_c": 140,
        "overall_efficiency_pct": 70,
        "energy": {
            "hours_per_year": 6000,
            "tariff_per_kwh": 0.7,
            "years": 20,
            "discount_rate_pct": 10,
        },
        "sizes": [
            {"nominal_mm": 150, "cost_per_m": 150},
            {"nominal_mm": 200, "cost_per_m": 240},
            {"nominal_mm": 250, "cost_per_m": 370},
            {"nominal_mm": 300, "cost_per_m": 520},
        ],
    },
)
