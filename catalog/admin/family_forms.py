"""Forms that edit a family. Each builds the whole new record, for `catalog.upkeep` to save."""

from copy import deepcopy
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.http import Http404
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from catalog.admin.grid import GridField, grid_text, with_stored_precision
from catalog.admin.guarded import GuardedForm, SpeedField
from catalog.attributes import OF_IMPELLER
from catalog.audit.limits import CHOICES
from catalog.audit.remarks import CURVE_FIELDS, Part
from catalog.index.single import load_family
from catalog.items import NO_ITEM
from catalog.models import Family, FamilyRevision, Impeller, Manufacturer
from catalog.models.pumps import attribute_fields
from catalog.records import FamilyCurveRecord, FamilyRecord, ImpellerRecord, Points
from catalog.upkeep import near_name_refusals, propose
from service.forms import NumberField
from service.measures import FLOW, HEAD, POWER

_MOST_CHANGES_TOLD = 10


def record_of(family: Family) -> FamilyRecord:
    if record := load_family(Family.objects.all(), family.pk):
        return record
    raise Http404


class RecordForm(GuardedForm):
    """When valid, `record` is the `stored` family as edited, and the audit accepts it."""

    note = forms.CharField(
        label=_("Reason for the change"),
        required=False,
        max_length=300,
        widget=forms.TextInput({"class": "vTextField"}),
        help_text=_("Optional. It is kept in the family's history."),
    )
    stored: FamilyRecord
    record: FamilyRecord

    def edit(self, record: FamilyRecord) -> None:
        raise NotImplementedError

    def current_version(self) -> str:
        return str(self.stored.stamp or "")

    def changes_since(self, version: str) -> list[str]:
        revisions = FamilyRevision.objects.filter(family=self.stored.id)
        told: list[str] = []
        for revision in revisions.defer("content")[:_MOST_CHANGES_TOLD]:
            if str(revision.stamp) == version:
                break
            author = revision.user_name or _("command line")
            told += [f"{author}: {change.message}" for change in revision.change_notices]
        return told[:_MOST_CHANGES_TOLD]

    def clean(self) -> dict[str, Any] | None:
        cleaned = super().clean()
        if not self.errors:
            self.record = deepcopy(self.stored)
            self.edit(self.record)
            refusals = propose(deepcopy(self.record), self.stored).refusals
            if refusals := refusals or near_name_refusals(self.record, self.stored):
                raise forms.ValidationError([refusal.message for refusal in refusals])
        return cleaned


class FamilyForm(RecordForm, forms.ModelForm):
    class Meta:
        help_texts = {"active": _("Clear this to retire the family. Nothing is deleted.")}

    def __init__(self, *args: Any, instance: Family | None = None, **kwargs: Any) -> None:
        self.stored = record_of(instance) if instance else FamilyRecord("", "")
        super().__init__(*args, instance=instance, **kwargs)
        if isinstance(makers := self.fields.get("manufacturer"), forms.ModelChoiceField):
            # Invented curves must not come under a real name, nor real ones under the demo's.
            makers.queryset = Manufacturer.objects.filter(is_demo=self.stored.is_demo)

    def edit(self, record: FamilyRecord) -> None:
        for name in vars(record).keys() & self.cleaned_data.keys():
            setattr(record, name, self.cleaned_data[name])
        record.manufacturer = self.cleaned_data["manufacturer"].name


class CopyForm(forms.Form):
    manufacturer = forms.ModelChoiceField(Manufacturer.objects, label=capfirst(_("manufacturer")))
    name = forms.CharField(label=_("Name of the copy"), max_length=100)

    def __init__(self, *args: Any, family: Family, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {"manufacturer": family.manufacturer, "name": family.name}
        makers = Manufacturer.objects.filter(is_demo=family.manufacturer.is_demo)
        self.fields["manufacturer"].queryset = makers  # type: ignore[attr-defined]


class PartForm(RecordForm):
    """One impeller or shared curve of a family; a new one if `position` is None."""

    speed_rpm = SpeedField(label=capfirst(_("speed (rpm)")))
    stages = forms.IntegerField(label=capfirst(_("stages")), min_value=1, initial=1)
    # The list of the family's record that holds this kind of part.
    attribute: str

    def __init__(self, *args: Any, stored: FamilyRecord, position: int | None) -> None:
        self.stored, self.position = stored, position
        self.part = None if position is None else getattr(stored, self.attribute)[position]
        if self.part:
            initial = vars(self.part) | self.initial_for(self.part)
        else:
            initial = {"speed_rpm": stored.impellers[-1].speed_rpm} if stored.impellers else {}
        super().__init__(*args, initial=initial)

    def initial_for(self, part: Any) -> dict[str, Any]:
        raise NotImplementedError

    def build(self, values: dict[str, Any]) -> Part:
        raise NotImplementedError

    def edit(self, record: FamilyRecord) -> None:
        parts, self.edited = getattr(record, self.attribute), self.build(self.cleaned_data)
        if self.position is None:
            parts.append(self.edited)
        else:
            parts[self.position] = self.edited


def with_price_date(typed: Any, stored: Any) -> Any:
    """An item or an impeller whose new price is dated today, unless a date was typed with it."""
    if typed.price == stored.price or typed.price_date != stored.price_date:
        return typed
    return replace(typed, price_date=timezone.localdate() if typed.price else None)


def impeller_field(name: str) -> forms.Field:
    """For one of an impeller's attributes."""
    attribute, field = OF_IMPELLER[name], attribute_fields(Impeller)[name]
    shown = {"label": capfirst(field.verbose_name), "help_text": field.help_text, "required": False}
    if attribute.words and not field.choices:
        choices = [("", "—"), *((value, value) for value in CHOICES[field.name] if value)]
        return forms.TypedChoiceField(
            choices=choices, coerce=field.to_python, empty_value=attribute.default, **shown
        )
    if attribute.value_type is date:
        return field.formfield(widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    return NumberField(**shown) if attribute.value_type in (float, Decimal) else field.formfield()


class ImpellerForm(PartForm):
    attribute = "impellers"
    field_order = [
        *("diameter_mm", "speed_rpm", "stages", *attribute_fields(Impeller)),
        *("flow_unit", "head_unit", "power_unit", "points"),
    ]

    diameter_mm = NumberField(
        label=capfirst(_("diameter (mm)")),
        required=False,
        help_text=_("Blank if the maker publishes none. Such a pump is never trimmed."),
    )
    flow_unit = forms.ChoiceField(label=_("The flow column is in"), choices=FLOW.choices)
    head_unit = forms.ChoiceField(label=_("The head column is in"), choices=HEAD.choices)
    # No default for new powers: cv taken for kW would pass unseen without an efficiency.
    power_unit = forms.ChoiceField(
        label=_("The power column is in"), choices=[("", "—"), *POWER.choices], required=False
    )
    points = GridField(
        [_("Flow"), _("Head"), _("Efficiency (%)"), _("Power"), _("NPSHr (m)")],
        unit_fields={0: "flow_unit", 1: "head_unit", 3: "power_unit"},
        label=capfirst(_("points")),
        help_text=_(
            "Type, or paste cells from a spreadsheet. Leave blank what is not published. "
            "Head and power are the whole pump's."
        ),
    )

    def __init__(self, *args: Any, stored: FamilyRecord, position: int | None) -> None:
        super().__init__(*args, stored=stored, position=position)
        self.fields |= {name: impeller_field(name) for name in attribute_fields(Impeller)}
        self.order_fields(self.field_order)

    def initial_for(self, part: ImpellerRecord) -> dict[str, Any]:
        return {
            "points": grid_text([getattr(part, name) for name in CURVE_FIELDS]),
            "power_unit": POWER.base if part.power_kw else "",
        }

    def clean_points(self) -> dict[str, Points]:
        curves = dict(zip(CURVE_FIELDS, self.cleaned_data["points"], strict=True))
        if curves["power_kw"] and self.cleaned_data.get("power_unit") == "":
            self.add_error("power_unit", _("Choose a unit from the list."))
        return curves

    def build(self, values: dict[str, Any]) -> ImpellerRecord:
        flow_size = FLOW.size(values["flow_unit"])
        sizes = {
            "head_m": HEAD.size(values["head_unit"]),
            "power_kw": POWER.size(values["power_unit"] or POWER.base),
        }
        curves: dict[str, Any] = {}
        for name, cells in values["points"].items():
            points = [[flow * flow_size, value * sizes.get(name, 1)] for flow, value in cells]
            curves[name] = sorted(with_stored_precision(points, getattr(self.part, name, [])))
        typed = ImpellerRecord(
            speed_rpm=values["speed_rpm"],
            diameter_mm=values["diameter_mm"],
            stages=values["stages"],
            **{name: each.stored(values[name]) for name, each in OF_IMPELLER.items()},
            **curves,
            other_items=list(getattr(self.part, "other_items", ())),
        )
        return with_price_date(typed, self.part or NO_ITEM)


class SharedCurveForm(PartForm):
    attribute = "family_curves"
    field_order = ["speed_rpm", "stages", "efficiency_pct", "points"]

    efficiency_pct = NumberField(
        label=capfirst(_("contour efficiency (%)")),
        required=False,
        help_text=_("Blank for an NPSHr curve."),
    )
    points = GridField(
        [_("Flow (m³/h)"), _("NPSHr, or head on the contour (m)")],
        label=capfirst(_("points")),
        help_text=_("Type, or paste cells from a spreadsheet."),
    )

    def initial_for(self, part: FamilyCurveRecord) -> dict[str, Any]:
        return {"points": grid_text([part.points])}

    def build(self, values: dict[str, Any]) -> FamilyCurveRecord:
        points = with_stored_precision(values["points"][0], getattr(self.part, "points", []))
        return FamilyCurveRecord(
            values["speed_rpm"], values["stages"], values["efficiency_pct"], points
        )
