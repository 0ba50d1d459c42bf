import pytest
from django import forms
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from service.forms import QuantityField, typed_number
from service.measures import POWER
from service.numbers import parse_number


@pytest.mark.parametrize(
    ("language", "value", "text"),
    [("en", 27.5, "27.5"), ("pt-br", 27.5, "27,5"), ("pt-br", 1.125, "1,1250"),
     ("pt-br", 1750.0, "1750"), ("en", 2e-7, "0.0000002"), ("en", 0.1 + 0.2, "0.3")],
)  # fmt: skip
def test_a_number_is_put_in_a_box_as_it_would_be_typed(language, value, text):
    with translation.override(language):
        assert typed_number(value) == text


@given(st.integers(-(10**9), 10**9), st.integers(0, 6), st.sampled_from(["en", "pt-br"]))
def test_what_is_put_in_a_box_reads_back_the_same(digits, decimals, language):
    value = digits / 10**decimals
    with translation.override(language):
        assert parse_number(typed_number(value)) == value


@pytest.mark.parametrize(("typed", "unit"), [("10,9", "kW"), ("14.82", "cv"), ("14,6171", "hp")])
def test_a_power_is_the_same_in_any_unit(typed, unit):
    class Form(forms.Form):
        power = QuantityField(POWER)

    form = Form({"power": typed, "power_unit": unit})
    assert form.is_valid()
    assert form.cleaned_data["power"].in_base() == pytest.approx(10.9, abs=0.001)
