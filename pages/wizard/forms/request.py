"""The three ways in, each a form for the whole request."""

from collections.abc import Sequence
from typing import Any, ClassVar, cast

from django.utils.translation import gettext_lazy as _

from catalog.access import Reader
from pages.wizard.forms.draft import Draft, Typed
from pages.wizard.forms.fields import Choice, quantity
from pages.wizard.forms.installation import InstallationPart, LiquidPart, SystemPart
from pages.wizard.forms.parts import Part
from pages.wizard.forms.preferences import (
    PRICED_RANKINGS,
    RANKINGS,
    EnergyPart,
    Preferences,
    PumpChoicePart,
    PumpsPart,
)
from selection.duty.liquid import resolve_liquid
from selection.models import Project
from selection.schema.installation import LiquidInput
from selection.schema.line_design import LiquidProperties
from selection.schema.request import SelectionRequest
from service.measures import FLOW, HEAD, LENGTH, Fluid
from service.schemas import InputError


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
    }

    flow_m3h = quantity(_("Flow"), FLOW, required=True)
    project = Choice(_("Keep under the project"))

    def __init__(
        self, draft: Draft, projects: Sequence[Project] = (), with_prices: bool = False
    ) -> None:
        self.projects = {str(project.pk): project for project in projects}
        self.with_prices = with_prices
        super().__init__(draft)

    def offer_choices(self) -> None:
        super().offer_choices()
        self.offer("project", [("", _("No project")), *self.projects.items()])
        hidden = () if self.with_prices else PRICED_RANKINGS
        chosen = self.draft.data.get("rank_by")
        self.offer(
            "rank_by",
            [each for each in RANKINGS.items() if each[0] not in hidden or each[0] == chosen],
        )

    @property
    def chosen_project(self) -> Project | None:
        return self.projects.get(self.cleaned_data.get("project") or "")


class _StatedSuction(RequestForm):
    min_static_head_m = quantity(_("Lowest static head"), HEAD, signed=True)
    max_static_head_m = quantity(_("Highest static head"), HEAD, signed=True)
    npsha_m = quantity(
        _("NPSH available"), LENGTH, help_text=_("Without it, cavitation is not checked.")
    )
    altitude_m = quantity(
        _("Altitude of the site"),
        LENGTH,
        signed=True,
        help_text=_("Above 1,000 m a motor gives less."),
    )

    @property
    def has_options(self) -> bool:
        others = {*self.fields, *self.parts} - {"flow_m3h", "head_m", "system", "pump"}
        return any(map(self.holds, others)) or bool(self.chosen_project)


class DutyForm(_StatedSuction):
    way = "start"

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


def form_for(request: SelectionRequest) -> type[RequestForm]:
    if request.installation:
        return InstallationForm
    return SystemForm if request.system else DutyForm
