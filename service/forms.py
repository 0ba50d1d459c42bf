"""Form fields that take a comma or a point, and a choice of unit."""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django import forms
from django.conf import settings
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from service.measures import PLAUSIBLE_TARIFF, Measure, Quantity
from service.numbers import AmbiguousNumberError, parse_number
from service.widgets import Box, drop_down

MAX_NUMBER_LENGTH = 40


def typed_number(value: float) -> str:
    """A number as it would be typed in the active language, never one that reads two ways."""
    text = format(Decimal(f"{value:z.12g}"), "f")
    try:
        parse_number(text)
    except AmbiguousNumberError:
        text += "0"
    return text.replace(".", ",") if (get_language() or "").startswith("pt") else text


def _plausible(unit: str) -> tuple[float, float] | None:
    money = settings.RECALQUE_CURRENCY
    spans = {"h": (50, 8784), "rpm": (100, 30_000), "kg/m³": (300, 20_000)}
    return (spans | {money: (100, math.inf), f"{money}/kWh": PLAUSIBLE_TARIFF}).get(unit)


def readings_of(form: forms.Form) -> Iterator[str]:
    """How each number that could be read two ways was taken."""
    for name, entry in form.fields.items():
        if isinstance(entry, NumberField) and (value := entry.settled(typed := form[name].data)):
            text = _("{label}: “{typed}” was read as {value} {unit}.")
            yield text.format(
                label=entry.label, typed=typed, value=typed_number(value), unit=entry.suffix
            ).replace(" .", ".")


class NumberField(forms.Field):
    """Cleans to a float or None. `suffix` is a fixed unit, shown beside the box."""

    widget: Any = Box

    def __init__(self, *, suffix: Any = "", signed: bool = False, **kwargs: Any) -> None:
        self.suffix = suffix
        self.signed = signed
        super().__init__(**kwargs)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        # Some phones' decimal keypads have no minus sign.
        keypad = {} if self.signed else {"inputmode": "decimal"}
        return {"maxlength": MAX_NUMBER_LENGTH, "autocomplete": "off", **keypad}

    def prepare_value(self, value: Any) -> Any:
        value = self.settled(value) or value
        return typed_number(float(value)) if isinstance(value, int | float | Decimal) else value

    def settled(self, typed: Any) -> float | None:
        """`6.000` as the reader's language writes it, if only that is plausible in this unit."""
        if not (isinstance(typed, str) and (span := _plausible(str(self.suffix)))):
            return None
        try:
            parse_number(typed)
        except AmbiguousNumberError:
            marks = ",." if (get_language() or "").startswith("pt") else ".,"
            own, other = (parse_number(typed, mark) for mark in marks)
            return own if span[0] <= own <= span[1] and not span[0] <= other <= span[1] else None
        except ValueError:
            pass
        return None

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(value).strip()
        if not text:
            return None
        try:
            return self.settled(text) or parse_number(text)
        except ValueError as error:
            raise forms.ValidationError(str(error), code="invalid") from None


class QuantityInput(Box):
    """A box named as the field, and a list of units named `<field>_unit`."""

    choices: list[tuple[str, str]]
    default_unit: str
    label: Any

    def value_from_datadict(self, data: Any, files: Any, name: str) -> tuple[str, str]:
        return data.get(name, ""), data.get(f"{name}_unit") or self.default_unit

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        text, unit = value
        spoken = _("Unit: %(label)s") % {"label": self.label}
        units = {"name": f"{name}_unit", "class": "unit", "aria-label": spoken}
        return super().render(name, text, attrs) + drop_down(units, self.choices, [unit])


class QuantityField(NumberField):
    """Cleans to a Quantity or None. An initial value is a Quantity, or a number in `unit`."""

    widget = QuantityInput

    def __init__(self, measure: Measure, *, unit: str | None = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.measure = measure
        self.default_unit = unit or measure.base
        self.widget.choices = measure.choices
        self.widget.default_unit = self.default_unit
        self.widget.label = self.label

    def prepare_value(self, value: Any) -> tuple[Any, str]:
        if isinstance(value, Quantity):
            value = (value.number, value.unit)
        number, unit = value if isinstance(value, tuple) else (value, self.default_unit)
        return super().prepare_value(number), unit

    def to_python(self, value: Any) -> Quantity | None:
        text, unit = value
        number = super().to_python(text)
        if number is None:
            return None
        if unit not in self.measure.sizes:
            raise forms.ValidationError(_("Choose a unit from the list."), code="unit")
        return Quantity(number, unit, self.measure)
