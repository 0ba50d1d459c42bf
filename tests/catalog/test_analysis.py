import csv
import math

import pytest

from catalog.analysis import analyse_curve, analysis_csv
from catalog.curves import curve_at
from catalog.records import FamilyRecord
from tests.factories import family, similar_impeller

# The factory's pump has h = 1.25 − 0.25q² and η/ηr = 2q − q², about (60 m³/h, 50 m).


@pytest.fixture(scope="module")
def analysis():
    return analyse_curve(curve_at(family()))


def analysed(**fields):
    impeller = similar_impeller(200, **fields)
    return analyse_curve(curve_at(FamilyRecord("Test Pumps", "A", [impeller])))


def test_each_quantity_has_a_quadratic_and_a_cubic_with_their_errors(analysis):
    equations = {(each.quantity, each.degree): each for each in analysis.equations}
    assert len(equations) == 8
    head = equations["head_m", 2]
    assert head.coefficients == pytest.approx([62.5, 0, -12.5 / 3600], abs=1e-5)
    assert (head.max_error, head.to_flow_m3h) == pytest.approx((0, 90), abs=1e-4)
    assert equations["shaft_power_kw", 3].rms_error < equations["shaft_power_kw", 2].rms_error


@pytest.mark.parametrize("stages", [1, 2])
def test_psi_phi_and_specific_speed_are_of_one_stage(stages):
    found = analysed(head=50 * stages, stages=stages)
    tip, last = 3500 * math.pi / 30 * 0.1, found.points[-1]
    assert last.phi == pytest.approx(90 / 3600 / (tip * 0.1**2))
    assert last.psi == pytest.approx(9.80665 * 34.375 / tip**2)
    assert found.specific_speed == pytest.approx(3500 * (60 / 3600) ** 0.5 / 50**0.75, rel=1e-3)


def test_marchals_curves_follow_from_the_ratios(analysis):
    last, q, h = analysis.points[-1], 1.5, 0.6875
    torque = q * h / 0.75
    assert (last.q, last.h, last.p) == pytest.approx((q, h, torque), rel=1e-3)
    assert last.chi_rad == pytest.approx(math.pi + math.atan2(q, 1), rel=1e-3)
    assert (last.f_h, last.f_m) == pytest.approx((h / 3.25, torque / 3.25), rel=1e-3)


def test_at_the_best_point_both_curves_are_a_half_like_the_references(analysis):
    best = analysis.suter[11]
    assert best.chi_rad == pytest.approx(5 * math.pi / 4)
    values = best.f_h, best.f_m, best.reference_f_h, best.reference_f_m
    assert values == pytest.approx([0.5] * 4, abs=2e-4)


def test_nothing_is_given_where_the_curve_does_not_reach(analysis):
    shut_off, last = analysis.suter[0], analysis.suter[-1]
    assert (shut_off.f_h, shut_off.f_m) == (pytest.approx(1.25, rel=1e-3), None)
    assert (shut_off.reference_f_h, shut_off.reference_f_m) == (1.288, 0.45)
    assert (last.f_h, last.f_m, last.reference_f_m) == (None, None, 0.214)
    assert "from 180.0° to 236.3°" in analysis.notes[1].message


def test_with_no_efficiency_there_are_equations_but_no_ratios():
    found = analysed(efficiency_pct=[])
    assert {each.quantity for each in found.equations} == {"head_m"}
    assert {point.f_h for point in found.points + found.suter} == {None}
    assert [note.code for note in found.notes] == ["analysis_needs_bep"]
    assert analysis_csv(found)


def test_the_csv_holds_the_points_the_reference_the_equations_and_the_convention(analysis):
    rows = list(csv.reader(analysis_csv(analysis).decode("utf-8-sig").splitlines()))
    last = dict(zip(rows[0], rows[len(analysis.points)], strict=True))
    assert float(last["f_h"]) == pytest.approx(0.6875 / 3.25, rel=1e-3)
    text = " ".join(cell for row in rows for cell in row)
    for expected in ("reference_f_m", "max_error", "χ = π + atan2(q, α)", "236.3°"):
        assert expected in text
