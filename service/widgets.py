"""Django's own markup for a box and a list, without a template for each tag and option.

A form may have thousands of them, and templates took two thirds of its time.
"""

from collections.abc import Container, Iterable, Mapping
from html import escape
from typing import Any

from django import forms
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString, mark_safe


class Box(forms.TextInput):
    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        own = {"type": self.input_type, "name": name, "value": self.format_value(value)}
        return mark_safe(f"<input{_attributes(own | self.build_attrs(self.attrs, attrs))}>")


class DropDown(forms.Select):
    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        named = {"name": name} | self.build_attrs(self.attrs, attrs)
        return drop_down(named, self.choices, self.format_value(value) or [])


def drop_down(attrs: Mapping[str, Any], choices: Iterable, chosen: Container[str]) -> SafeString:
    return mark_safe(f"<select{_attributes(attrs)}>{_options(choices, chosen)}</select>")


def _options(choices: Iterable, chosen: Container[str]) -> str:
    tags = []
    for value, label in choices:
        text = "" if value is None else str(value)
        if isinstance(label, list | tuple):
            tags.append(f'<optgroup label="{escape(text)}">{_options(label, chosen)}</optgroup>')
        else:
            mark = " selected" if text in chosen else ""
            tags.append(
                f'<option value="{escape(text)}"{mark}>{conditional_escape(label)}</option>'
            )
    return "".join(tags)


def _attributes(attrs: Mapping[str, Any]) -> str:
    return "".join(
        f" {name}" if value is True else f' {name}="{escape(str(value))}"'
        for name, value in attrs.items()
        if value is not None and value is not False
    )
