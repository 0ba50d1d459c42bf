"""The three ways in, each a form for the whole request."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, cast

from django import forms
from django.utils.translation import gettext_lazy as _

from catalog.access import Reader
from pages.wizard.forms import applications, station
from pages.wizard.forms.draft import ASIDE, Draft, Typed
from pages.wizard.forms.fields import Choice, Switch, number, quantity, text
from pages.wizard.forms.installation import InstallationPart, LiquidPart, SystemPart
from pages.wizard.forms.parts import Part
from pages.wizard.forms.preferences import (
    PRICED_RANKINGS,
    RANKINGS,
    EnergyPart,
    Preferences,
    PumpChoicePart,
    PumpsPart,
    prompted_field,
)
from selection.duty.liquid import resolve_liquid
from selection.models import Project
from selection.presenting.sketch import WITH_OUTLETS
from selection.schema.installation import LiquidInput
from selection.schema.line_design import LiquidProperties
from selection.schema.request import SelectionRequest
from service.measures import FLOW, HEAD, LENGTH, Fluid
from service.schemas import InputError

# With no casing to check against, the type alone keeps surface pumps out of a borehole.
_FOR_ANY_WELL = ["borehole", "vertical-turbine"]
_OF_ONE_WAY = (
    *("installation", "system", "head_m", "npsha_m", "economic_diameter"),
    *("static_head_m", "min_static_head_m", "max_static_head_m"),
)
_OF_AN_APPLICATION = {"application", "well", "wet_well", "fire_pump", "fire_limits"}


def fluid_of(liquid: LiquidProperties) -> Fluid:
    return Fluid(liquid.density_kg_m3, liquid.is_water)


class WholeForm(Part):
    """The outermost part. It has a `liquid`, which turns its pressures into heads."""

    def build(self) -> Any:
        """The request; or None, with each error beside its field."""
        if not all([part.is_valid() for part in self.walk()]):  # noqa: C419 (read every part)
            return None
        try:
            return self.schema.parse(self.values(self.fluid()))
        except InputError as error:
            self.refuse(error)
            return None

    def named_pump(self, reader: Reader) -> PumpChoicePart:
        """The part that names a pump, which from now on shows what this reader may see."""
        part = cast(PumpChoicePart, self.parts["pump"])
        part.reader = reader
        return part

    def refuse(self, error: InputError) -> None:
        for path, messages in error.fields.items():
            self.blame(path.split("."), messages)

    def fluid(self) -> Fluid:
        try:
            liquid = LiquidInput.parse(self.parts["liquid"].values(Fluid()))
        except InputError:
            return Fluid()  # The whole request is about to be refused for the same reason.
        return fluid_of(resolve_liquid(liquid).properties)


class RequestForm(Preferences, WholeForm):
    way: ClassVar[str]
    first_rows: ClassVar[Typed] = {}
    groups = {
        "liquid": LiquidPart,
        "pumps": PumpsPart,
        "energy": EnergyPart,
        "pump": PumpChoicePart,
        "well": applications.WellPart,
        "wet_well": applications.WetWellPart,
        "fire_limits": applications.FireLimitsPart,
        "demand": station.DemandPart,
        "economic_diameter": station.DiameterStudyPart,
    }
    lists = {"plan": station.PLAN_YEARS}

    flow_m3h = quantity(_("Flow"), FLOW, required=True)
    project = Choice(_("Keep under the project"))
    application = Choice(_("What is the pump for?"), widget=forms.HiddenInput)
    fire_pump = Switch(_("Check it as a fire pump, after NFPA 20"))
    liquid_name = text(_("Name of the liquid"), help_text=_("Only for the reports."))
    plan_end_year = number(_("Last year of the plan"))

    def __init__(
        self, draft: Draft, projects: Sequence[Project] = (), with_prices: bool = False
    ) -> None:
        self.projects = {str(project.pk): project for project in projects}
        self.with_prices = with_prices
        super().__init__(draft)

    def offer_choices(self) -> None:
        super().offer_choices()
        if cast(station.DemandPart, self.parts["demand"]).is_typed_in:
            self.fields["flow_m3h"].required = False
        self.offer("project", [("", _("No project")), *self.projects.items()])
        hidden = () if self.with_prices else PRICED_RANKINGS
        chosen = self.draft.data.get("rank_by")
        self.offer(
            "rank_by",
            [each for each in RANKINGS.items() if each[0] not in hidden or each[0] == chosen],
        )

    def values(self, fluid: Fluid) -> dict[str, Any]:
        found = super().values(fluid)
        if found.get("application") == "borehole" and "well" not in found:
            found.setdefault("pump_types", _FOR_ANY_WELL)
        return found

    @classmethod
    def typed(cls, model: Any, fluid: Fluid, units: Sequence[str]) -> Typed:
        if study := model.economic_diameter:
            main = max(model.discharge_pipes, key=lambda pipe: pipe.length_m, default=None)
            sizes = station.with_materials(study.sizes, main and main.material)
            study = study.model_copy(update={"sizes": sizes})
            model = model.model_copy(update={"economic_diameter": study})
        found = super().typed(model, fluid, units)
        # Left blank, the flow goes on following the demand.
        if model.demand and model.demand.worked_out().flow_m3h == model.flow_m3h:
            del found["flow_m3h"]
        if model.application == "borehole" and not model.well and model.pump_types == _FOR_ANY_WELL:
            del found["pump_types"]
        return found

    @property
    def purpose(self) -> str:
        return self.draft.data.get("application", "")

    @property
    def carried(self) -> list[tuple[str, str]]:
        """What was typed for another way in or another application, to be there on going back."""
        others = [name for name in _OF_ONE_WAY if name not in (*self.fields, *self.parts)]
        kept = self.draft.under(ASIDE, *others)
        return [(name, text) for name, texts in kept.items() for text in texts if text]

    @property
    def chosen_project(self) -> Project | None:
        return self.projects.get(self.cleaned_data.get("project") or "")


class _StatedSuction(RequestForm):
    min_static_head_m = quantity(_("Lowest static head"), HEAD, signed=True)
    max_static_head_m = quantity(_("Highest static head"), HEAD, signed=True)
    npsha_m = quantity(
        _("NPSH available"), LENGTH, help_text=_("Without it, cavitation is not checked.")
    )
    altitude_m = prompted_field("altitude_m")

    @property
    def asked_first(self) -> str:
        """The field that its application's checks rest on, which is not left among the options."""
        return {"fire": "npsha_m", "sewage": "static_head_m"}.get(self.purpose, "")

    @property
    def has_options(self) -> bool:
        others = {*self.fields, *self.parts} - {"flow_m3h", "head_m", "system", "pump", "demand"}
        others -= {*_OF_AN_APPLICATION, self.asked_first}
        if self.purpose == "sewage":  # Its solids are asked for beside the flow.
            liquid = self.parts["liquid"]
            if not any(map(liquid.holds, {*liquid.fields} - {"solids", "solids_mm"})):
                others.remove("liquid")
        return any(map(self.holds, others)) or bool(self.chosen_project)


class DutyForm(_StatedSuction):
    way = "start"
    # With no pipes, it has no sizes to compare.
    groups = {
        name: kind for name, kind in RequestForm.groups.items() if name != "economic_diameter"
    }

    head_m = quantity(_("Total head"), HEAD, required=True)
    static_head_m = quantity(
        _("Static head"),
        HEAD,
        placeholder="0",
        signed=True,
        help_text=_("The part of the head that is not friction."),
    )


class SystemForm(_StatedSuction):
    way = "system"
    groups = {"system": SystemPart, **RequestForm.groups}

    def values(self, fluid: Fluid) -> dict[str, Any]:
        return {"system": {}} | super().values(fluid)


class InstallationForm(RequestForm):
    way = "installation"
    groups = {"installation": InstallationPart, **RequestForm.groups}
    first_rows = {f"installation.{name}.0": "1" for name in InstallationPart.lists}

    @property
    def in_a_well(self) -> bool:
        return applications.is_fed_by_a_well(self.draft)

    @property
    def has_outlets(self) -> bool:
        return self.purpose in WITH_OUTLETS

    def group_kinds(self) -> Mapping[str, type[Part]]:
        kinds = dict(self.groups)
        if self.in_a_well:
            kinds["installation"] = applications.WellInstallationPart
            kinds["well"] = applications.SourceWellPart
        elif self.has_outlets:
            kinds["installation"] = applications.OutletInstallationPart
        return kinds

    @classmethod
    def typed(cls, model: Any, fluid: Fluid, units: Sequence[str]) -> Typed:
        if (site := applications.typed_in_the_well(model, fluid, units)) is None:
            return super().typed(model, fluid, units)
        found = super().typed(model.model_copy(update={"installation": None}), fluid, units)
        return found | {f"installation.{name}": text for name, text in site.items()}


def form_for(request: SelectionRequest) -> type[RequestForm]:
    if request.installation:
        return InstallationForm
    return SystemForm if request.system else DutyForm
