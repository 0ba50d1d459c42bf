from dataclasses import replace

import numpy as np
import pytest

from hydraulics.impellers import TRIM_LAW_NAMES
from tests.hydraulics.series import fitted, similar


def trim_of(row):
    return TRIM_LAW_NAMES[row["trim_law"]], row["flow_exponent"], row["head_exponent"]


@pytest.mark.parametrize("count", [3, 16, 17, 1000])
@pytest.mark.parametrize("law", [("linear", 1, 2), ("quadratic", 2, 2), ("fitted", 1.5, 2.4)])
def test_a_series_gives_back_the_law_that_it_was_drawn_with(law, count):
    table, _ = fitted(similar(np.linspace(0.16, 0.2, count), *law[1:]))
    assert trim_of(table.rows[0]) == law
    assert set(table.rows["flow_exponent"][1:]) == {law[1]}
    assert set(table.rows["head_exponent"][1:]) == {2}


def test_one_curve_is_trimmed_by_the_quadratic_law_and_two_fit_nothing():
    table, _ = fitted(similar([0.2]), similar([0.16, 0.2], 1, 2.2))
    assert trim_of(table.rows[0]) == ("quadratic", 2, 2)
    assert trim_of(table.rows[1])[0] != "fitted"


def test_each_series_of_a_table_learns_from_itself_alone():
    table, _ = fitted(similar(np.linspace(0.16, 0.2, 40), 2), similar([0.2]), similar())
    laws = [trim_of(row)[0] for row in table.rows[table.series_first]]
    assert laws == ["quadratic", "quadratic", "linear"]


def test_two_curves_that_follow_neither_law_take_the_linear_one():
    table, _ = fitted(similar([0.16, 0.2], 2, 2.6))
    assert trim_of(table.rows[0]) == ("linear", 1, 2)


def test_an_inexact_fit_is_drawn_halfway_to_a_typical_pumps():
    """The middle curve is drawn for a diameter 0.4 % larger than its own."""
    series = similar([0.16, 0.18072, 0.2], 1.75, 2.8)
    series[1] = replace(series[1], diameter=0.18)
    law, flow_exponent, head_exponent = trim_of(fitted(series)[0].rows[0])
    assert (law, flow_exponent) == ("fitted", (1.75 + 0.75) / 2)
    assert head_exponent == pytest.approx((2.8 + 2.4) / 2, abs=0.02)
