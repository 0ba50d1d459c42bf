import tracemalloc

import numpy as np
import pytest

from hydraulics.uncertainty import head_uncertainty, leave_one_out, measure_uncertainty
from tests.hydraulics.series import fitted, impeller, pumps, similar


def measured(*series):
    table, knots = fitted(*series)
    measure_uncertainty(table, knots)
    return table


def test_similar_impellers_predict_each_other_exactly():
    trial = leave_one_out(*fitted(similar()))
    ratio = np.array([0.8, 0.9])
    assert trial.impellers.tolist() == [0, 1]
    assert trial.predicted.head(trial.flows) == pytest.approx(
        62.5 * ratio**2 - 12.5 * (trial.flows / 0.02) ** 2
    )


def test_a_long_series_leaves_out_fifteen_curves_from_end_to_end():
    trial = leave_one_out(*fitted(similar([0.2]), similar(np.linspace(0.16, 0.2, 30))))
    assert trial.impellers.tolist() == list(range(1, 30, 2))


def test_a_lone_curve_has_the_default_and_says_so():
    row = measured(similar([0.2])).rows[0]
    assert (row["uncertainty"], row["uncertainty_measured"]) == (pytest.approx(0.1), False)


def test_a_curve_missed_by_four_percent_is_pooled_with_the_default():
    low = impeller(0.18, head=impeller(0.18).knots[0] / [1, 1.04])
    rows = measured([impeller(0.16), low, impeller(0.2)]).rows
    assert rows["uncertainty"][1:] == pytest.approx(((0.05**2 + 0.08**2) / 2) ** 0.5)
    assert rows["uncertainty_measured"].all()


def test_the_band_closes_on_a_published_diameter():
    bands = head_uncertainty(pumps([0.2, 0.2 / 1.01, 0.19, 0.15], table=measured(similar())))
    assert bands == pytest.approx(np.array([0, 0.025, 0.05, 0.1]) / 2**0.5)


def test_memory_grows_no_faster_than_the_number_of_diameters():
    def peak(count):
        series = similar(np.linspace(0.1, 0.2, count))
        tracemalloc.start()
        try:
            measured(series)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    # Step by step, so that a cubic cost fails here before it takes the machine's memory.
    few = peak(20)
    assert peak(60) < 3 * few
    assert peak(1000) < min(4.4 * peak(250), 50e6)
