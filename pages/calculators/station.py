"""The forms and answers of the demand and of the economic diameter."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from pages.calculators.answers import Answer
from pages.calculators.forms import CalculatorForm
from pages.wizard.forms import station as parts
from pages.wizard.forms.draft import Typed
from pages.wizard.forms.fields import number, quantity
from pages.wizard.forms.installation import LiquidPart, SystemPart
from pages.wizard.forms.pipes import PipePart
from pages.wizard.forms.preferences import EnergyPart
from pages.wizard.forms.request import InstallationForm
from selection.calculators.station import EconomicDiameterInput
from selection.duty.economic_diameter import with_size
from selection.presenting import station
from selection.presenting.formatting import amount, round_money
from selection.schema.demand import Demand, DemandFlow
from selection.schema.economic_diameter import EconomicDiameter, PricedSize
from selection.schema.installation import Installation
from service.measures import COLD_WATER, FLOW, HEAD, LENGTH, Fluid


@dataclass(frozen=True, kw_only=True)
class DemandAnswer(Answer):
    wizard_link: str


@dataclass(frozen=True, kw_only=True)
class SizesAnswer(Answer):
    table: station.StationTable
    # For each size, the wizard with that main.
    links: list[str]


class DemandForm(parts.DemandPart, CalculatorForm):
    heading = ""

    def stated(self) -> dict[str, Any]:
        return {"kind": self.chosen} | super().stated()


def demand(given: Demand, found: DemandFlow) -> Answer:
    typed = parts.DemandPart.typed(given, COLD_WATER, ())
    query = {f"demand.{name}": text for name, text in typed.items()}
    query |= {} if given.kind == "water-supply" else {"application": given.kind}
    average = found.average_flow_m3h
    return DemandAnswer(
        [(gettext("Flow"), station.in_both_units(found.flow_m3h))],
        [
            *station.demand_facts(found),
            (gettext("Volume a day"), amount(found.daily_volume_m3, "m³")),
            *([(gettext("Average inflow"), station.in_both_units(average))] if average else []),
        ],
        wizard_link=reverse("wizard:installation", query=query),
    )


class EconomicDiameterForm(CalculatorForm):
    schema = EconomicDiameterInput
    groups = {"energy": EnergyPart, "liquid": LiquidPart}
    lists = {"sizes": replace(parts.PRICED_SIZES, least=1)}
    first_rows = {f"sizes.{index}": "1" for index in range(3)}

    flow_m3h = quantity(_("Flow"), FLOW, required=True)
    static_head_m = quantity(_("Static head"), HEAD, signed=True, required=True)
    length_m = quantity(_("Length"), LENGTH, required=True)
    overall_efficiency_pct = number(_("Efficiency of pump and motor together"), "%", required=True)
    hazen_williams_c = PipePart.base_fields["hazen_williams_c"]
    roughness_mm = PipePart.base_fields["roughness_mm"]
    friction_factor = PipePart.base_fields["friction_factor"]
    friction = SystemPart.base_fields["friction"]

    def blame(self, path: Sequence[str], messages: list[str]) -> None:
        """Here each size names its own material."""
        super().blame(["sizes", "0", "material"] if list(path) == ["material"] else path, messages)

    @classmethod
    def typed(cls, model: Any, fluid: Fluid, units: Sequence[str]) -> Typed:
        sizes = parts.with_materials(model.sizes, model.material)
        return super().typed(model.model_copy(update={"sizes": sizes}), fluid, units)


def economic_diameter(given: EconomicDiameterInput, found: EconomicDiameter) -> Answer:
    currency = settings.RECALQUE_CURRENCY
    return SizesAnswer(
        [
            (gettext("Economic diameter"), station.size_name(found.best)),
            (gettext("Present cost"), round_money(found.best.present_cost, currency)),
        ],
        warnings=found.warnings,
        table=station.sizes_table(found, currency),
        links=[_in_the_wizard(given, size) for size in given.sizes],
    )


def _in_the_wizard(given: EconomicDiameterInput, size: PricedSize) -> str:
    """With levels counted from the source. The suction is left for the user to add."""
    asked = with_size(given.as_request(), size)
    site = {
        "source": {"level_m": 0},
        "discharge": asked.discharge_pipes,
        "reservoirs": [{"level_m": given.static_head_m}],
        "friction": given.friction,
    }
    asked = asked.model_copy(update={"system": None, "installation": Installation.parse(site)})
    typed = InstallationForm.typed(asked, COLD_WATER, ())
    return reverse("wizard:installation", query=typed | {"step": "2"})
