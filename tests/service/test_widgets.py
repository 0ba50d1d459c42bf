"""The quick widgets write what Django's own would."""

import pytest
from django import forms
from django.test.html import parse_html

from service.widgets import Box, DropDown

HOSTILE = "<b a=\"1\" c='2'>&"
ATTRIBUTES = {"id": "a", "required": True, "disabled": False, "title": HOSTILE}
CHOICES = [("", "None"), (1, HOSTILE), (HOSTILE, [("x", "X"), (HOSTILE, "Y")])]


@pytest.mark.parametrize("value", [None, "", 0, 1, "x", HOSTILE])
@pytest.mark.parametrize(
    ("ours", "djangos"),
    [(Box(), forms.TextInput()), (DropDown(choices=CHOICES), forms.Select(choices=CHOICES))],
)
def test_the_markup_is_djangos(ours, djangos, value):
    written = [parse_html(widget.render(HOSTILE, value, ATTRIBUTES)) for widget in (ours, djangos)]

    assert written[0] == written[1]
