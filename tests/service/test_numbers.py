import pytest
from django.utils import translation

from service.numbers import AmbiguousNumberError, format_number, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("27,5", 27.5),
        ("27.5", 27.5),
        (" 1.234,5 ", 1234.5),
        ("1,234.5", 1234.5),
        ("1 750", 1750),
        ("0,750", 0.75),
        ("1.234.567", 1234567),
        ("−3", -3),
        ("1,7500", 1.75),
        ("2e-3", 0.002),
    ],
)
def test_commas_and_points_both_work(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["1.750", "12,500"])
def test_an_ambiguous_number_is_never_guessed(text):
    with pytest.raises(AmbiguousNumberError, match="ambiguous"):
        parse_number(text)


def test_a_known_decimal_mark_settles_it():
    assert (parse_number("1.750", "."), parse_number("1.750", ",")) == (1.75, 1750)


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1,2,3", "12 m", "1_0"])
def test_other_text_is_refused(text):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(text)


def test_numbers_are_written_as_the_language_does_and_unknown_is_a_dash():
    with translation.override("pt-br"):
        assert format_number(1234.56) == "1.234,6"
    assert [format_number(1234.56), format_number(7.5, None), format_number(None)] == [
        "1,234.6",
        "7.5",
        "—",
    ]
