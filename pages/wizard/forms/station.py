"""What a station's design adds to the form: its demand, its plan and its pipe prices."""

import re
from collections.abc import Sequence
from typing import Any, ClassVar

from django.conf import settings
from django.utils.translation import gettext_lazy as _

from pages.wizard.forms.fields import Choice, number, quantity
from pages.wizard.forms.parts import Part, Rows
from pages.wizard.forms.pipes import MaterialAndSize
from selection.presenting.station import DEMAND_KINDS, DEMAND_LABELS, demand_line
from selection.schema.demand import DEMAND_FIGURES, Demand
from selection.schema.economic_diameter import MAX_PRICED_SIZES, DiameterStudy, PricedSize
from selection.schema.plan import MAX_PLAN_YEARS, PlanYearInput
from service.forms import NumberField, typed_number
from service.measures import DIAMETER, FLOW, PRESSURE_BAR, Fluid
from service.schemas import Input, InputError

_DemandBoxes: Any = type(
    "DemandBoxes", (Part,), {name: number(*words) for name, words in DEMAND_LABELS.items()}
)


class _HeadCount(NumberField):
    def settled(self, typed: Any) -> float | None:
        """People come whole, so the mark in `12.000` or `12,000` is one of thousands."""
        grouped = re.fullmatch(r"([1-9]\d{0,2})[.,](\d{3})", str(typed).strip(), re.ASCII)
        return float(grouped[1] + grouped[2]) if grouped and isinstance(typed, str) else None


class DemandPart(_DemandBoxes):
    """It has the boxes of every kind. The page shows, and the request takes, the chosen one's."""

    schema: ClassVar[type[Input]] = Demand
    heading: ClassVar[Any] = _("Demand")

    kind = Choice(_("What it serves"))
    people = _HeadCount(label=DEMAND_LABELS["people"][0], required=False)

    def offer_choices(self) -> None:
        application = self.draft.data.get("application")
        self.offer("kind", sorted(DEMAND_KINDS.items(), key=lambda each: each[0] != application))
        self.fields["hours_per_day"].help_text = _("Blank: 24 for a town.")
        for name, default in DEMAND_FIGURES["sewage"].items():
            if default:
                self.fields[name].widget.attrs["placeholder"] = typed_number(default)

    @property
    def chosen(self) -> str:
        return self.draft.data.get(self.add_prefix("kind")) or self.fields["kind"].options[0][0]

    @property
    def boxes(self) -> list[tuple[Any, str]]:
        """Each with the kinds that ask for it."""
        return [
            (self[name], " ".join(kind for kind, own in DEMAND_FIGURES.items() if name in own))
            for name in DEMAND_LABELS
        ]

    @property
    def is_typed_in(self) -> bool:
        own = DEMAND_FIGURES.get(self.chosen, DEMAND_LABELS)
        return any(self.draft.data.get(self.add_prefix(name), "").strip() for name in own)

    @property
    def answer(self) -> str:
        """Empty while the figures are incomplete."""
        try:
            return (
                demand_line(Demand.parse(self.values(Fluid())).worked_out())
                if self.is_valid()
                else ""
            )
        except InputError:
            return ""

    def full_clean(self) -> None:
        """A box that is hidden could not be corrected."""
        super().full_clean()
        for name in DEMAND_LABELS.keys() - DEMAND_FIGURES.get(self.chosen, DEMAND_LABELS).keys():
            self.errors.pop(name, None)
            self.cleaned_data[name] = None

    def _stated(self) -> dict[str, Any]:
        return super()._stated() | {"kind": self.chosen} if self.is_typed_in else {}


class PlanYearPart(Part):
    schema = PlanYearInput
    may_be_blank = True

    year = number(_("Year"))
    flow_m3h = quantity(_("Flow"), FLOW)


PLAN_YEARS = Rows(
    PlanYearPart, _("Earlier year {number}"), _("Add an earlier year"), MAX_PLAN_YEARS
)


class PricedSizePart(MaterialAndSize):
    schema = PricedSize
    may_be_blank = True

    cost_per_m = number(_("Price, laid"), f"{settings.RECALQUE_CURRENCY}/m")
    inner_diameter_mm = quantity(_("Inner diameter"), DIAMETER)
    pressure_class_bar = quantity(
        _("Pressure class"), PRESSURE_BAR, placeholder=_("from the table")
    )

    def offer_choices(self) -> None:
        self.offer_listed_sizes()


PRICED_SIZES = Rows(PricedSizePart, _("Size {number}"), _("Add a size"), MAX_PRICED_SIZES)


class DiameterStudyPart(Part):
    schema = DiameterStudy
    heading = _("Economic diameter")
    lists = {"sizes": PRICED_SIZES}

    overall_efficiency_pct = number(_("Efficiency of pump and motor together"), "%")


def with_materials(sizes: Sequence[PricedSize], material: str | None) -> list[PricedSize]:
    """The form's one list names a size by its material, which a request may leave to the main."""
    return [
        size.model_copy(update={"material": material})
        if size.nominal_mm and not size.material
        else size
        for size in sizes
    ]
