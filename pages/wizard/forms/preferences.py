"""What narrows and ranks the search, whichever way the duty was given."""

from functools import cached_property

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from catalog.access import Reader, visible_families
from catalog.models import Family
from pages.wizard.forms.fields import Choice, Choices, Switch, TypesOfPump, number, quantity, text
from pages.wizard.forms.parts import Part, Rows
from selection.schema import request as schemas
from service.measures import LENGTH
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

    @cached_property
    def family(self) -> Family | None:
        named = self.cleaned_data.get("family_id")
        return visible_families(self.reader).filter(pk=named).first() if named else None


class Preferences(Part):
    schema = schemas.SelectionRequest

    min_flow_pct = number(
        _("Least share of BEP flow"), "%", help_text=_("Where the maker states no minimum flow.")
    )
    motor_list = Choice(
        _("Motor ratings"),
        [("abnt", _("ABNT series")), ("market", _("As sold: with 175, 400, 450 and 500 cv"))],
    )
    ambient_temperature_c = number(
        _("Air temperature at the motor"),
        "°C",
        signed=True,
        help_text=_("Above 40 °C a motor gives less."),
    )
    motor_derating = number(
        _("Derating factor"),
        help_text=_("The motor maker's, from 0.3 to 1. Blank: typical values."),
    )
    pump_types = TypesOfPump(_("Only these types of pump"))
    frequency_hz = Choice(_("Mains frequency"), [(60, "60 Hz"), (50, "50 Hz")])
    poles = Choice(_("Motor poles"), [("", _("Any")), (2, "2"), (4, "4"), (6, "6"), (8, "8")])
    voltage_v = number(_("Voltage"), "V", help_text=_("That a factory motor must take."))
    phases = Choice(_("Phases"), [("", _("Any")), (1, _("single-phase")), (3, _("three-phase"))])
    control = Choice(
        _("Meet the duty by"),
        [("trim", _("Trimming the impeller")), ("speed", _("A variable-speed drive"))],
    )
    manufacturers = Choices(_("Only these manufacturers"))
    exclude_manufacturers = Choices(_("Leave out these manufacturers"))
    impeller_type = Choice(_("Impeller type"), [("", _("Any")), *Family.ImpellerType.choices])
    published_diameters_only = Switch(_("Only the diameters that the manufacturer publishes"))
    trim_law = Choice(
        _("Trim law"),
        [
            ("", _("To suit the family")),
            ("quadratic", _("Quadratic: Q ∝ D², H ∝ D²")),
            ("linear", _("Linear: Q ∝ D, H ∝ D²")),
        ],
    )
    reserve_rule = Choice(_("Motor reserve rule"))
    motor_basis = Choice(
        _("Size the motor for"),
        [
            ("operating_point", _("The worst operating point")),
            ("whole_curve", _("The whole curve")),
        ],
    )
    npsh_margin_m = quantity(_("Least NPSH margin"), LENGTH)
    npsh_margin_ratio = number(
        _("Least ratio NPSHa/NPSHr"), help_text=_("The stricter one applies.")
    )
    test_tolerance = Choice(
        _("Test tolerance"),
        [("", _("Not applied")), ("1B", "1B"), ("2B", "2B"), ("3B", "3B")],
        help_text=_("Acceptance grade, after ISO 9906."),
    )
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
    form.offer("reserve_rule", [("", _("The catalogue's default")), *rules])
