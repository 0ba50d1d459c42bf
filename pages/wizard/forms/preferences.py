"""What narrows and ranks the search, whichever way the duty was given."""

from functools import cached_property
from typing import Any, ClassVar

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from catalog.access import Reader, visible_families
from catalog.models import Family
from pages.wizard.forms.fields import Choice, Choices, Switch, TypesOfPump, number, quantity, text
from pages.wizard.forms.parts import Part, Rows
from selection.schema import request as schemas
from selection.schema.requirements import PROMPTS
from service.measures import LENGTH
from service.schemas import Input
from service.widgets import Box

ARRANGEMENTS = [("parallel", _("In parallel")), ("series", _("In series"))]
RANKINGS = {
    "score": _("Overall score"),
    "energy": _("Energy use"),
    "price": _("Price"),
    "life_cycle_cost": _("Life-cycle cost"),
}
PRICED_RANKINGS = ("price", "life_cycle_cost")


class PumpsPart(Part):
    schema = schemas.Pumps

    min_count = number(_("Pumps running"))
    max_count = number(_("Try up to"), help_text=_("Every number of pumps up to this is tried."))
    arrangement = Choice(_("Arrangement"), ARRANGEMENTS)
    standby = number(_("Standby pumps"))
    min_running = number(
        _("Fewest that run together"), help_text=_("Every number from this up is checked.")
    )
    check_one_stopped = Switch(_("Also check with pumps stopped"), default=True)


class LoadStepPart(Part):
    schema = schemas.LoadStep

    flow_pct = number(_("Share of the duty flow"), "%", required=True)
    time_pct = number(_("Share of the time"), "%", required=True)


class EnergyPart(Part):
    schema = schemas.EnergyInput
    heading = _("Energy")
    lists = {"load_profile": Rows(LoadStepPart, _("Load {number}"), _("Add a load"), 12)}

    hours_per_year = number(_("Running hours a year"), "h")
    tariff_per_kwh = number(_("Tariff"), f"{settings.RECALQUE_CURRENCY}/kWh")
    maintenance_per_year = number(_("Maintenance a year"), settings.RECALQUE_CURRENCY)
    years = number(_("Years of life"))
    discount_rate_pct = number(_("Discount rate a year"), "%")
    drive_efficiency_pct = number(
        _("Efficiency of the drive"), "%", widget=Box({"placeholder": _("by its size")})
    )


class PumpChoicePart(Part):
    schema = schemas.PumpChoice
    # A view that does not say who is reading shows only what a visitor may see.
    reader: Reader = None

    family_id = forms.IntegerField(
        label=_("Pump"), required=False, min_value=1, max_value=2**53, widget=forms.HiddenInput
    )
    diameter_mm = number(_("Impeller diameter"), "mm")
    speed_rpm = number(_("Speed"), "rpm")
    stages = number(_("Stages"))
    poles = number(_("Motor poles"))

    @cached_property
    def family(self) -> Family | None:
        named = self.cleaned_data.get("family_id")
        return visible_families(self.reader).filter(pk=named).first() if named else None


def prompted_field(name: str) -> forms.Field:
    prompt, declared = PROMPTS[name], schemas.SelectionRequest.model_fields[name]
    label, hint = prompt.label, {"help_text": prompt.hint}
    if prompt.kind == "switch":
        return Switch(label, default=declared.default, **hint)
    if prompt.kind == "list":
        return (TypesOfPump if name == "pump_types" else Choices)(label, **hint)
    if prompt.choices:
        return Choice(label, prompt.choices.items(), **hint)
    if prompt.kind == "text":
        return text(label, **hint)
    signed = name.endswith("_c") or name == "altitude_m"
    if prompt.unit == LENGTH.base:
        return quantity(label, LENGTH, signed=signed, **hint)
    return number(label, prompt.unit, signed=signed, **hint)


# An installation states its own altitude.
_Prompted: Any = type(
    "Prompted", (Part,), {name: prompted_field(name) for name in PROMPTS if name != "altitude_m"}
)


class Preferences(_Prompted):
    schema: ClassVar[type[Input]] = schemas.SelectionRequest

    rank_by = Choice(_("Rank by"), RANKINGS.items())
    limit = number(_("Pumps to list"))
    reference = text(_("Tag or reference"))

    def offer_choices(self) -> None:
        offer_catalogue_choices(self)


def offer_catalogue_choices(form: Part) -> None:
    makers = [
        (maker.name, _("{name} (demonstration)").format(name=maker) if maker.is_demo else maker)
        for maker in form.draft.manufacturers
    ]
    form.offer("manufacturers", makers)
    form.offer("exclude_manufacturers", makers)
    rules = [(rule.code, rule.name) for rule in form.draft.reserve_rules]
    form.offer("reserve_rule", [*PROMPTS["reserve_rule"].choices.items(), *rules])
