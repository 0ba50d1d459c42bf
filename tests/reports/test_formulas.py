import pytest
from django.utils import translation

from reports.formulas import equation, precise


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (0, "0"),
        (None, "—"),
        (-4, "−4"),
        (100, "100"),
        (1 / 120, "0,0083333"),
        (51.12549, "51,125"),
        (1000.254, "1000,25"),
        (95461.29, "95461"),
        (1_200_000, "1200000"),
    ],
)
def test_a_figure_has_five_digits_and_no_thousands_mark(value, printed):
    with translation.override("pt-br"):
        assert precise(value) == printed


@pytest.mark.parametrize(
    ("formula", "result", "numbers"),
    [
        ("x = a - (b - c)", -1, "2 − ((−1) − (−4))"),
        ("x = a / (b * c)", 0.5, "2 / ((−1) × (−4))"),
        ("x = (a * c)**2", 64, "(2 × (−4))^2"),
        ("x = a**(b * a)", 0.25, "2^((−1) × 2)"),
        ("x = max(a, sqrt(a))", 2, "max(2; √(2))"),
        ("x = a / tiny", 2e6, "2 / (1 × 10^(−6))"),
    ],
)
def test_numbers_are_bracketed_as_a_calculator_needs(formula, result, numbers):
    assert equation("", formula, result, a=2, b=-1, c=-4, tiny=1e-6).numbers == numbers


def test_a_step_with_an_unknown_is_left_out():
    assert equation("", "x = a + 1", None, a=1) is None
    assert equation("", "x = a + 1", 2, a=None) is None


def test_a_formula_is_never_printed_beside_a_result_that_it_does_not_give():
    step = equation("", "x = a + 1", 3, "m", a=1)
    assert (step.formula, step.result) == (None, "3\xa0m")
