"""Form fields that take a comma or a point, and a choice of unit."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from service.measures import Measure, Quantity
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
        return typed_number(float(value)) if isinstance(value, int | float | Decimal) else value

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(value).strip()
        if not text:
            return None
        try:
            return parse_number(text)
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
