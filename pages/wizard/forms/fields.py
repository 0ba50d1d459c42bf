"""The wizard's fields. Each is optional, and left alone it means the request's default."""

import re
from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.models import Family
from service.forms import NumberField, QuantityField, typed_number
from service.measures import Measure
from service.numbers import parse_number
from service.widgets import Box, DropDown

Options = Iterable[tuple[Any, Any]]


def number(label: Any, suffix: Any = "", **options: Any) -> NumberField:
    return NumberField(label=label, suffix=suffix, **{"required": False} | options)


def quantity(label: Any, measure: Measure, placeholder: Any = "", **options: Any) -> QuantityField:
    options.setdefault("required", False)
    entry = QuantityField(measure, label=label, **options)
    if placeholder:
        entry.widget.attrs["placeholder"] = placeholder
    return entry


def text(label: Any, **options: Any) -> forms.CharField:
    options.setdefault("widget", Box)
    return forms.CharField(label=label, required=False, max_length=200, **options)


class Choice(forms.ChoiceField):
    """The first option is the default. The request, not the list, judges what was chosen."""

    widget: Any = DropDown

    def __init__(self, label: Any, options: Options = (), **kwargs: Any) -> None:
        super().__init__(label=label, required=False, **kwargs)
        self.offer(options)

    def offer(self, options: Options) -> None:
        """Given as a function, which Django reads only to draw the list: a form has many rows."""
        self.options = listed = list(options)
        self.choices = lambda: listed

    def valid_value(self, value: Any) -> bool:
        return True

    def to_python(self, value: Any) -> Any:
        return next((known for known in self._values() if str(known) == value), value)

    def offer_too(self, values: list[str]) -> None:
        """Keep on show what a request holds but the catalogue no longer lists."""
        if not any(values):
            return
        known = {"", *map(str, self._values())}
        if strangers := [value for value in dict.fromkeys(values) if value not in known]:
            self.offer([*self.options, *((value, value) for value in strangers)])

    def _values(self) -> list[Any]:
        groups = (
            label if isinstance(label, list | tuple) else [(value, label)]
            for value, label in self.options
        )
        return [value for group in groups for value, _label in group]


class Choices(Choice):
    widget = forms.CheckboxSelectMultiple

    def to_python(self, value: Any) -> list[str]:
        return [str(each) for each in value or () if each]


class TypesOfPump(Choices):
    """A request writes no recorded type as "", which an address would lose."""

    UNRECORDED = "unrecorded"

    def __init__(self, label: Any, **kwargs: Any) -> None:
        options = [*Family.PumpType.choices, (self.UNRECORDED, gettext_lazy("type not recorded"))]
        super().__init__(label, options, **kwargs)

    def to_python(self, value: Any) -> list[str]:
        return ["" if kind == self.UNRECORDED else kind for kind in super().to_python(value)]

    @classmethod
    def typed(cls, kinds: Iterable[str]) -> list[str]:
        return [kind or cls.UNRECORDED for kind in kinds]


class SwitchInput(forms.CheckboxInput):
    """A checkbox after a hidden 0, so that unticked can be told from never shown."""

    template_name = "wizard/entry/switch.html"
    default = False

    def value_from_datadict(self, data: Any, files: Any, name: str) -> bool:
        return data[name].lower() in ("1", "true", "on", "yes") if name in data else self.default

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        context["widget"]["value"] = "1"
        return context | {"default": self.default}


class Switch(forms.BooleanField):
    widget = SwitchInput

    def __init__(self, label: Any, *, default: bool = False, **kwargs: Any) -> None:
        super().__init__(label=label, required=False, **kwargs)
        self.widget.default = default


class Points(forms.CharField):
    """A flow and a head on each line, as typed or pasted from a spreadsheet."""

    def __init__(self, label: Any, **kwargs: Any) -> None:
        widget = forms.Textarea({"rows": 5})
        super().__init__(label=label, required=False, max_length=20_000, widget=widget, **kwargs)

    def clean(self, value: Any) -> list[list[float]]:
        lines = enumerate(super().clean(value).splitlines(), start=1)
        return [self._point(place, line) for place, line in lines if line.strip()]

    @staticmethod
    def _point(place: int, line: str) -> list[float]:
        cells = [cell for cell in re.split(r",?\s+|;", line) if cell]
        try:
            if len(cells) != 2:
                raise ValueError(_("Write two numbers, with a space or “;” between them."))
            return [parse_number(cell) for cell in cells]
        except ValueError as error:
            problem = _("Line {line}: {problem}").format(line=place, problem=error)
            raise forms.ValidationError(problem) from None

    @staticmethod
    def typed(points: Iterable[Iterable[float]]) -> str:
        return "\n".join("; ".join(map(typed_number, point)) for point in points)
