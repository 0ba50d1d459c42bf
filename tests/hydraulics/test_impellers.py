import numpy as np
import pytest

from hydraulics.impellers import HEAD, NPSHR
from tests.hydraulics.series import NO_CURVE, fitted, impeller, similar

FIRST = np.array([0])


def test_a_table_knows_where_each_series_lies():
    table, _ = fitted(similar(), similar([0.1, 0.2]))
    assert (table.series_first.tolist(), table.series_size.tolist()) == ([0, 3], [3, 2])
    assert (table.series.tolist(), table.largest.tolist()) == ([0, 0, 0, 1, 1], [2, 2, 2, 4, 4])
    assert np.ravel(table.flow_range(np.array([3]))) == pytest.approx([0, 0.015])


def test_the_best_point_is_found_between_the_published_ones():
    row = fitted(similar([0.2]))[0].rows[0]
    found = [row[name] for name in ("bep_flow", "bep_head", "bep_efficiency", "peak_head")]
    assert found == pytest.approx([0.02, 50, 0.75, 62.5], rel=1e-3)
    assert row["efficiency_per_flow"] == pytest.approx(2 * 0.75 / 0.02, rel=1e-3)
    assert (row["droops"], row["bep_at_end"]) == (False, False)


def test_a_droop_and_an_efficiency_still_rising_are_marked():
    odd = impeller(0.2, head=[(0, 50), (0.015, 52), (0.03, 45)], efficiency=[(0, 0), (0.03, 0.6)])
    row = fitted([odd])[0].rows[0]
    assert (row["droops"], row["bep_at_end"]) == (True, True)


@pytest.mark.parametrize(("watts", "efficiency"), [(19_613.3, 0.5), (9000, np.nan)])
def test_power_gives_the_efficiency_unless_that_is_impossible(watts, efficiency):
    table, _ = fitted([impeller(0.2, efficiency=NO_CURVE, power=[(0, watts), (0.03, watts)])])
    found = np.ravel(table.read(FIRST, np.array([0.02])))
    assert found == pytest.approx([50, efficiency, watts], nan_ok=True)


def test_a_smaller_impeller_borrows_from_a_larger_and_never_the_other_way():
    bare = {"efficiency": NO_CURVE, "npshr": NO_CURVE}
    table, _ = fitted([impeller(0.16, **bare), impeller(0.2), impeller(0.22, **bare)])
    rows, everyone = table.rows, np.arange(3)
    assert rows["efficiency_borrowed"].tolist() == rows["npshr_borrowed"].tolist() == [1, 0, 0]
    assert rows["bep_flow"] == pytest.approx([0.016, 0.02, np.nan], rel=1e-3, nan_ok=True)
    assert rows["bep_efficiency"][0] == pytest.approx(0.75 - 0.04, abs=0.003)
    assert table.at(everyone, NPSHR, np.full(3, 0.02)) == pytest.approx([3, 3, np.nan], nan_ok=True)


def test_a_catalogue_curve_with_a_knee_stays_under_its_shut_off_head():
    table, _ = fitted([impeller(0.2, head=[(0, 50), (0.05, 40), (0.0556, 20)])])
    assert table.at(FIRST, HEAD, np.linspace(0, 0.0556, 50)).max() == 50
