"""The form that edits one line's duty. Only the boxes that were changed are written into it."""

import copy
import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext as _

from catalog.models import Family
from selection.batches.labels import column_names, other_fields
from selection.schema.batch import ScheduleLine
from selection.schema.requirements import PROMPTS
from service.forms import NumberField
from service.strict_json import load_json

# By field, its unit; None for a text or a choice. A label of the template already has its unit.
_DUTY: dict[str, str | None] = {
    "tag": None,
    "reference": None,
    "flow_m3h": "",
    "head_m": "",
    "static_head_m": "",
}
_DUTY |= {"npsha_m": "", "quantity": "", "pumps.min_count": "", "pumps.standby": ""}
_LIQUID: dict[str, str | None] = {
    "liquid_name": None,
    "liquid.temperature_c": "",
    "liquid.density_kg_m3": "kg/m³",
}
_LIQUID |= {"liquid.viscosity_cst": "cSt", "liquid.vapor_pressure_kpa": "kPa"}
_LIQUID |= {"liquid.solids_mm": "", "liquid.solids": None}
_MORE: dict[str, str | None] = {
    "energy.hours_per_year": "h",
    "energy.tariff_per_kwh": f"{settings.RECALQUE_CURRENCY}/kWh",
    "pumps.arrangement": None,
}
_MORE |= {"well.casing_mm": "mm", "well.static_level_m": "m", "well.dynamic_level_m": "m"}
_MORE |= {"well.setting_depth_m": "m", "wet_well.starts_per_hour": "", "fire_pump": None}
_PROMPTED = ["manufacturers", "pump_types", "impeller_type", "frequency_hz", "voltage_v", "phases"]
_PROMPTED += ["poles", "control", "altitude_m", "ambient_temperature_c", "test_tolerance"]
_SIGNED = ("static_head_m", "liquid.temperature_c", "altitude_m", "ambient_temperature_c")


def field_labels() -> dict[str, str]:
    own = {"reference": _("Service"), "liquid_name": _("Liquid"), "system": _("System curve")}
    own |= {"requirements": _("Requirements"), "installed": _("Installed pump"), "pump": _("Pump")}
    own |= {"line": _("Levels and pipes")}
    return column_names() | other_fields() | own


class Names(forms.CharField):
    """A list, typed between semicolons."""

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(map(str, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return [name.strip() for name in super().clean(value).split(";") if name.strip()]


class NamedTexts(forms.CharField):
    """`Name: text`, one a line. A line that starts with a space continues the one above."""

    widget = forms.Textarea({"rows": 4})

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        return "\n".join(f"{name}: {text}".replace("\n", "\n ") for name, text in value.items())

    def clean(self, value: Any) -> dict[str, str]:
        found: dict[str, str] = {}
        name = ""
        for line in filter(str.strip, super().clean(value).splitlines()):
            if name and line.startswith(" "):
                found[name] += f"\n{line[1:]}"
                continue
            name, colon, text = map(str.strip, line.partition(":"))
            if not (name and colon) or name in found:
                message = _("Write each as “Name: text”, with a name of its own: “{line}”.")
                raise forms.ValidationError(message.format(line=line[:60]))
            found[name] = text
        return found


def _box(path: str, unit: str | None, label: str) -> forms.Field:
    common: dict[str, Any] = {"label": label, "required": False}
    choices = dict(PROMPTS[path].choices) if path in PROMPTS else {}
    if path == "pumps.arrangement":
        choices = {"parallel": _("In parallel"), "series": _("In series")}
    if choices:
        values = {str(value): value for value in choices}
        return forms.TypedChoiceField(choices=choices, coerce=values.__getitem__, **common)
    if path == "pump_types":
        boxes = forms.CheckboxSelectMultiple
        return forms.MultipleChoiceField(choices=Family.PumpType.choices, widget=boxes, **common)
    if path in ("liquid.solids", "fire_pump"):
        return forms.BooleanField(**common)
    if path == "manufacturers":
        return Names(**common)
    if unit is None:
        return forms.CharField(max_length=200, **common)
    return NumberField(suffix=unit, signed=path in _SIGNED, **common)


class LineForm(forms.Form):
    def __init__(self, line: ScheduleLine, errors: Mapping[str, Any], data: Any = None) -> None:
        super().__init__(data)
        self.given, labels = line.as_given, field_labels()
        units = _DUTY | _LIQUID | _MORE | {name: PROMPTS[name].unit for name in _PROMPTED}
        self.fields |= {path: _box(path, unit, labels[path]) for path, unit in units.items()}
        self.fields["quantity"].help_text = _("How many times the duty occurs.")
        self.fields["flow_m3h"].help_text = _("Of all the running pumps.")
        self.fields["liquid.density_kg_m3"].help_text = _("Blank for water.")
        self.fields["requirements"] = NamedTexts(
            label=_("Requirements"),
            required=False,
            help_text=_("One a line, as in “Material: AISI 316”. The enquiry prints them."),
        )
        self.boxes = list(self.fields)
        self.initial = {path: _at(self.given, path) for path in self.boxes}
        self.initial["tag"] = self.initial["tag"] or line.tag
        # A faulty value may not show in its box, so the box counts even if it is left alone.
        self.faulty = [
            box for box in self.boxes for path in errors if f"{path}.".startswith(f"{box}.")
        ]
        self.fields["dropped"] = forms.MultipleChoiceField(
            label=_("The rest stays as it is. Leave out:"),
            choices={path: labels.get(path, path) for path in self._without_boxes()},
            widget=forms.CheckboxSelectMultiple,
            required=False,
        )
        self.fields["drawn"] = forms.CharField(widget=forms.HiddenInput, required=False)
        self.initial["drawn"] = json.dumps(self._as_typed())

    def _without_boxes(self) -> Iterator[str]:
        """The rest of the duty, such as its pipes, stays as it is unless it is left out whole."""
        parents = {path.partition(".")[0] for path in self.boxes if "." in path}
        for name, value in self.given.items():
            is_parent = name in parents and isinstance(value, dict)
            paths = [f"{name}.{inner}" for inner in value] if is_parent else [name]
            yield from (path for path in paths if path not in self.boxes)

    def _as_typed(self) -> dict[str, Any]:
        """What each box sends if it is left alone."""
        typed: dict[str, Any] = {}
        for path in self.boxes:
            field, value = self.fields[path], self.initial[path]
            if isinstance(field, forms.BooleanField):
                typed[path] = bool(value)
            elif isinstance(field, forms.MultipleChoiceField):
                listed = value if isinstance(value, list) else []
                typed[path] = sorted(kind for kind in Family.PumpType.values if kind in listed)
            elif isinstance(field, forms.ChoiceField):
                offered = [str(value) for value, _name in field.widget.choices]
                typed[path] = str(value) if str(value) in offered else offered[0]
            else:
                typed[path] = _trimmed("" if value is None else field.prepare_value(value))
        return typed

    def _drawn(self) -> dict[str, Any]:
        drawn = self._as_typed()
        with suppress(ValueError, TypeError):
            drawn |= load_json(self.data.get("drawn", "").encode())
        return drawn

    def is_about(self, line: ScheduleLine) -> bool:
        return self._drawn()["tag"] == line.tag.strip()

    def touched(self) -> list[str]:
        """The boxes that differ from how the form was drawn, whatever the line has become."""
        drawn = self._drawn()
        return [path for path in self.boxes if _trimmed(self[path].data) != drawn[path]]

    def duty(self) -> dict[str, Any]:
        """Once the form is valid."""
        duty = copy.deepcopy(self.given)
        for path in self.cleaned_data["dropped"]:
            _put(duty, path, None)
        for path in {*self.touched(), *self.faulty}:
            _put(duty, path, self.cleaned_data[path])
        return duty

    def redrawn(self, line: ScheduleLine) -> "LineForm":
        """The line as it now is, under this user's own changes."""
        form = LineForm(line, line.errors)
        form.initial.update({path: self.cleaned_data[path] for path in self.touched()})
        return form

    def groups(self) -> Iterator[tuple[str, list[forms.BoundField], bool]]:
        """Each with its title, and whether it is folded away."""
        yield _("Duty"), [self[path] for path in _DUTY], False
        yield _("Liquid"), [self[path] for path in _LIQUID], False
        yield _("Requirements"), [self["requirements"]], False
        more = [self[path] for path in (*_PROMPTED, *_MORE)]
        yield _("More options"), more, not any(field.errors for field in more)


def _trimmed(value: Any) -> Any:
    if isinstance(value, list):
        return sorted(map(str, value))
    return value if isinstance(value, bool) else str(value or "").replace("\r\n", "\n").strip()


def _at(data: Any, path: str) -> Any:
    for name in path.split("."):
        data = data.get(name) if isinstance(data, dict) else None
    return data


def _put(data: dict[str, Any], path: str, value: Any) -> None:
    """A blank takes the field out, and with it any part that is left empty."""
    name, _dot, rest = path.partition(".")
    if rest:
        inner = data[name] if isinstance(data.get(name), dict) else {}
        _put(inner, rest, value)
        value = inner
    if value is None or value is False or value in ("", [], {}):
        data.pop(name, None)
    else:
        data[name] = value
