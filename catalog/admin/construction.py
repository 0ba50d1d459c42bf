"""The two questions of every import: the pumps' type, and whether they come with their motor."""

from collections.abc import Iterable
from typing import Any, cast

from django import forms
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from catalog.import_report import ImportReport
from catalog.importing.options import CONSTRUCTION_OPTIONS
from catalog.models import Family

_UNSTATED = ("", _("leave unstated"))


class ConstructionForm(forms.Form):
    pump_type = forms.ChoiceField(
        label=_("Type of these pumps"),
        required=False,
        choices=[_UNSTATED, *Family.PumpType.choices],
        help_text=_("A well or a sump finds only pumps of its type."),
    )
    close_coupled = forms.TypedChoiceField(
        label=_("Sold with their motor (close-coupled)"),
        required=False,
        choices=[_UNSTATED, (True, _("yes")), (False, _("no"))],
        coerce=lambda chosen: chosen == "True",
        empty_value=None,
        help_text=_("Such a set keeps its maker's motor and speed."),
    )

    def show_suggestion(self, report: ImportReport | None) -> None:
        """Fill in the report's suggestion, with its reasons, unless the user has answered."""
        if not (report and report.suggestion) or self.initial.keys() & CONSTRUCTION_OPTIONS:
            return
        for name in CONSTRUCTION_OPTIONS:
            self.initial[name] = value = getattr(report.suggestion, name)
            reason = getattr(report.suggestion, f"{name}_reason")
            if value is not None:
                reason = gettext("Suggested; please check. {reason}").format(reason=reason)
            self.fields[name].help_text = reason or self.fields[name].help_text

    @property
    def construction_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in CONSTRUCTION_OPTIONS]

    @property
    def answers(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if value not in ("", None)}


class TypeAndStatusForm(ConstructionForm):
    """For many stored families at once."""

    active = forms.TypedChoiceField(
        label=_("Status"),
        required=False,
        choices=[_UNSTATED, (True, pgettext_lazy("family", "active")), (False, _("retired"))],
        coerce=lambda chosen: chosen == "True",
        empty_value=None,
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        for field in cast(Iterable[Any], self.fields.values()):
            field.choices = [("", "—"), *field.choices[1:]]
