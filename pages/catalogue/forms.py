"""The filters of the list of families, and the choice of one curve."""

from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from catalog.curves import curve_at
from catalog.diameters import without_estimates
from catalog.models import Family, Impeller, Manufacturer
from catalog.records import FamilyRecord
from catalog.schema import PumpCurve
from selection.presenting import formatting
from service import measures
from service.forms import NumberField, QuantityField, typed_number
from service.schemas import InputError

_ANY = ("", _("Any"))
_MAX_WORDS = 8


class FamilyFilter(forms.Form):
    q = forms.CharField(
        label=_("Search by name"), required=False, max_length=100, widget=forms.SearchInput
    )
    manufacturer = forms.ModelChoiceField(
        Manufacturer.objects.filter(families__active=True).distinct(),
        label=_("Manufacturer"),
        empty_label=_ANY[1],
        required=False,
    )
    speed = forms.TypedChoiceField(label=_("Published speed"), coerce=float, required=False)
    stages = forms.ChoiceField(
        label=_("Stages"),
        choices=[_ANY, ("single", _("Single-stage")), ("multi", _("Multistage"))],
        required=False,
    )
    pump_type = forms.ChoiceField(
        label=capfirst(_("pump type")), choices=[_ANY, *Family.PumpType.choices], required=False
    )
    impeller_type = forms.ChoiceField(
        label=_("Impeller type"), choices=[_ANY, *Family.ImpellerType.choices], required=False
    )
    kind = forms.ChoiceField(label=_("Kind"), choices=[_ANY, *Family.Kind.choices], required=False)

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        published = Impeller.objects.filter(family__active=True).order_by("-speed_rpm")
        speeds = published.values_list("speed_rpm", flat=True).distinct()
        choices = [(repr(speed), formatting.speed(speed)) for speed in speeds]
        self.fields["speed"].choices = [_ANY, *choices]  # type: ignore[attr-defined]

    def families(self) -> QuerySet[Family]:
        """None at all if a filter is wrong, rather than a list that seems to be filtered."""
        if not self.is_valid():
            return Family.objects.none()
        chosen = {name: value for name, value in self.cleaned_data.items() if value}
        columns = chosen.keys() & {"manufacturer", "pump_type", "impeller_type", "kind"}
        found = Family.objects.filter(active=True, **{name: chosen[name] for name in columns})
        for word in chosen.get("q", "").split()[:_MAX_WORDS]:
            found = found.filter(Q(name__icontains=word) | Q(manufacturer__name__icontains=word))
        wanted = Q(speed_rpm=chosen["speed"]) if "speed" in chosen else Q()
        wanted &= {"single": Q(stages=1), "multi": Q(stages__gt=1)}.get(
            chosen.get("stages", ""), Q()
        )
        if wanted:
            found = found.filter(Exists(Impeller.objects.filter(wanted, family=OuterRef("pk"))))
        return found


class CurveChoice(forms.Form):
    """Field names are those that `catalog.curves.curve_at` blames."""

    diameter_mm = QuantityField(measures.DIAMETER, label=_("Impeller diameter"), required=False)
    speed_rpm = NumberField(label=_("Speed"), suffix="rpm", required=False)
    stages = forms.TypedChoiceField(label=_("Stages"), coerce=int, empty_value=None, required=False)

    def __init__(self, family: FamilyRecord, data: Any) -> None:
        super().__init__(data)
        self.family = family
        counts = sorted({impeller.stages for impeller in family.impellers})
        self.fields["stages"].choices = [(n, n) for n in counts]  # type: ignore[attr-defined]
        if len(counts) < 2:
            del self.fields["stages"]
        self.has_diameters = any(each.diameter_mm for each in without_estimates(family).impellers)
        # One that was asked for keeps its box, to be refused there.
        if not (self.has_diameters or data.get("diameter_mm")):
            del self.fields["diameter_mm"]

    def curve(self) -> PumpCurve | None:
        """None, with the reason on its field, if the family has no such curve."""
        if not self.is_valid():
            return None
        diameter = self.cleaned_data.get("diameter_mm")
        asked = self.cleaned_data | {"diameter_mm": diameter and diameter.in_base()}
        try:
            self._check_positive(asked)
            curve = curve_at(self.family, **asked)
        except InputError as refusal:
            for name, problems in refusal.fields.items():
                self.add_error(name if name in self.fields else None, problems)
            return None
        for name in ("diameter_mm", "speed_rpm"):
            if value := getattr(curve, name):
                self.fields[name].widget.attrs["placeholder"] = typed_number(value)
        return curve

    @staticmethod
    def _check_positive(asked: dict[str, Any]) -> None:
        problem = _("Must be greater than {gt}.").format(gt=0)
        if wrong := {name: problem for name, n in asked.items() if n is not None and n <= 0}:
            raise InputError(wrong)
