"""An installed pump's readings as a form. Fields are named as the calculator names them."""

from typing import Any, cast

from django import forms
from django.conf import settings
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from catalog.models import Family
from pages.wizard.forms.fields import Switch, TypesOfPump, number, quantity, text
from pages.wizard.forms.installation import LiquidPart
from pages.wizard.forms.parts import Part
from pages.wizard.forms.preferences import EnergyPart, Preferences, PumpChoicePart
from pages.wizard.forms.request import WholeForm
from selection.schema import installed as schemas
from service.measures import DIAMETER, FLOW, HEAD, LENGTH, POWER, POWER_CV, PRESSURE_BAR, Measure

# More families than this make a list too long to send or to read, so it is narrowed by name.
MOST_LISTED = 300
# Vacuum gauges are marked in mercury.
_SUCTION = Measure("bar", {**PRESSURE_BAR.sizes, "mmHg": 133.322387, "inHg": 3386.389})
_CURRENCY = settings.RECALQUE_CURRENCY


class InstalledChoicePart(PumpChoicePart):
    family_id = forms.IntegerField(
        label=_("Model"), required=False, min_value=1, max_value=2**53, widget=forms.Select
    )
    find = text(_("Find by maker or model"))
    is_cut_short = False

    def offer_families(self, families: QuerySet[Family]) -> None:
        """Those whose name has every word typed in `find`, and the one already chosen."""
        self.is_valid()
        families = families.select_related("manufacturer").only(
            "name", "manufacturer__name", "manufacturer__is_demo"
        )
        matching = families
        for word in self.cleaned_data.get("find", "").split()[:8]:
            matching = matching.filter(
                Q(name__icontains=word) | Q(manufacturer__name__icontains=word)
            )
        listed = list(matching[: MOST_LISTED + 1])
        self.is_cut_short = len(listed) > MOST_LISTED
        chosen = families.filter(pk=self.cleaned_data.get("family_id") or 0)
        groups: dict[str, list[tuple[str, str]]] = {}
        for family in dict.fromkeys([*listed[:MOST_LISTED], *chosen]):
            maker = family.manufacturer
            name = _("{name} (demonstration)").format(name=maker) if maker.is_demo else maker.name
            groups.setdefault(name, []).append((str(family.pk), family.name))
        choices: list[Any] = [("", _("Not in the catalogue")), *groups.items()]
        cast(forms.Select, self.fields["family_id"].widget).choices = choices


class RunningPart(Part):
    schema = schemas.Running

    hours_per_year = EnergyPart.base_fields["hours_per_year"]
    tariff_per_kwh = EnergyPart.base_fields["tariff_per_kwh"]


class OutlaysPart(Part):
    schema = schemas.Outlays

    trim = number(_("Cost of a trim"), _CURRENCY)
    drive = number(_("Cost of a drive, installed"), _CURRENCY)
    installing = number(
        _("Cost of installing a new pump"),
        _CURRENCY,
        help_text=_("With pipework, and a motor for a pump that is sold without one."),
    )
    replacement = number(
        _("Price of a new pump"), _CURRENCY, help_text=_("Used where the catalogue shows none.")
    )


class InstalledPumpForm(WholeForm):
    schema = schemas.InstalledPumpInput
    groups = {
        "pump": InstalledChoicePart,
        "liquid": LiquidPart,
        "energy": RunningPart,
        "costs": OutlaysPart,
    }

    flow_m3h = quantity(_("Measured flow"), FLOW, required=True)
    suction_pressure_bar = quantity(
        _("Suction gauge"),
        _SUCTION,
        signed=True,
        required=True,
        help_text=_("Gauge pressure: a vacuum is negative."),
    )
    discharge_pressure_bar = quantity(
        _("Discharge gauge"),
        PRESSURE_BAR,
        signed=True,
        required=True,
        help_text=_("Between the pump and any valve."),
    )
    input_power_kw = quantity(
        _("Electrical power"),
        POWER,
        required=True,
        help_text=_("Measured, not the nameplate's. In kW, √3 × V × A × cos φ ÷ 1000."),
    )
    motor_efficiency_pct = number(
        _("Efficiency of the motor"),
        "%",
        required=True,
        help_text=_("From its nameplate; times the drive's, if it has one."),
    )
    suction_bore_mm = quantity(_("Bore at the suction gauge"), DIAMETER)
    discharge_bore_mm = quantity(_("Bore at the discharge gauge"), DIAMETER)
    gauge_height_m = quantity(
        _("Height between the gauges"),
        LENGTH,
        signed=True,
        help_text=_("Discharge above suction. Submerged pump: above the water, with suction 0."),
    )
    needed_flow_m3h = quantity(_("Flow needed"), FLOW, placeholder=_("as measured"))
    static_head_m = quantity(
        _("Static head"),
        HEAD,
        signed=True,
        help_text=_("The part of the head that is not friction."),
    )
    valve_loss_m = quantity(
        _("Loss in a throttled valve"),
        HEAD,
        help_text=_("The drop across a valve that could be opened."),
    )
    needed_head_m = quantity(
        _("Or the head needed"), HEAD, help_text=_("At the flow needed, if you know it.")
    )
    same_volume = Switch(_("The pump fills a tank: at less flow it would run for longer"))
    motor_rating_cv = quantity(_("Rating of the motor"), POWER_CV)
    drive_efficiency_pct = EnergyPart.base_fields["drive_efficiency_pct"]
    altitude_m = quantity(_("Altitude of the site"), LENGTH, signed=True)
    pump_types = TypesOfPump(
        _("Types of new pump"),
        help_text=_("With none ticked, a submerged pump is offered only in place of another."),
    )
    frequency_hz = Preferences.base_fields["frequency_hz"]
    reference = Preferences.base_fields["reference"]

    @property
    def choice(self) -> InstalledChoicePart:
        return cast(InstalledChoicePart, self.parts["pump"])
