"""Forms that take decimal commas, and never overwrite someone else's edit unawares."""

import hashlib
from typing import Any

from django import forms
from django.contrib import admin
from django.db import models
from django.forms.models import model_to_dict
from django.utils.translation import gettext as _

from catalog.importing.cells import ungrouped_speed
from service.forms import NumberField

DECIMAL_COMMAS: Any = {models.FloatField: {"form_class": NumberField, "widget": forms.TextInput}}


class SpeedField(NumberField):
    def to_python(self, value: Any) -> Any:
        return super().to_python(ungrouped_speed(str(value or "").strip()))


class GuardedForm(forms.Form):
    """Carries the version that its editor saw. A clash is reported once, and keeps the entries."""

    version = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.stored_version = self.initial["version"] = self.current_version()

    def current_version(self) -> str:
        raise NotImplementedError

    def changes_since(self, version: str) -> list[str]:
        return []

    def clean(self) -> dict[str, Any] | None:
        seen = self.cleaned_data.get("version", "")
        if seen != self.stored_version:
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data[self.add_prefix("version")] = self.stored_version
            clash = _(
                "Someone else changed this while you were editing, so nothing was saved. "
                "Open it again to see their version, or save once more to replace it with yours."
            )
            raise forms.ValidationError([clash, *self.changes_since(seen)])
        return super().clean()


class GuardedModelForm(GuardedForm, forms.ModelForm):
    def stored_rows(self) -> list[models.Model]:
        return [self.instance]

    def current_version(self) -> str:
        if self.instance.pk is None:
            return ""
        content = repr([model_to_dict(row) for row in self.stored_rows()])
        return hashlib.sha256(content.encode()).hexdigest()


class GuardedAdmin(admin.ModelAdmin):
    form = GuardedModelForm
    formfield_overrides = DECIMAL_COMMAS
