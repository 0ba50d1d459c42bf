from decimal import Decimal

import numpy as np
import pytest

from catalog.store import save_families
from tests.catalog.admin.editing import (
    FAMILIES,
    LARGEST,
    entries,
    errors,
    offered,
    said,
    stored,
    submit,
)
from tests.factories import family, similar_impeller

HEADS = "0\t62.5\n45\t55.5\n90\t34.4"


def largest(record):
    return stored(record).impellers[-1]


def test_curves_share_rows_and_numbers_follow_the_language(maria, home):
    page = maria.get(home + LARGEST, headers={"Accept-Language": "pt-br"})
    assert entries(page)["points"].splitlines()[1] == "45\t55,4688\t70,3125\t\t"


@pytest.mark.parametrize(
    "points",
    [
        "0\t62.5\n45\t55.125\n90\t34.4",
        "0\t62,5\r\n45\t55,125\r\n90\t34,4\r\n\r\n",
        "90;34,4;-\n\n45;55,125\n0; 62,5 ;;;",
    ],
)
def test_cells_are_read_as_spreadsheets_give_them(maria, pump, home, points):
    assert errors(submit(maria, home + LARGEST, points=points)) == {}
    assert largest(pump).head_m == [[0, 62.5], [45, 55.125], [90, 34.4]]


def test_each_quantity_may_have_flows_of_its_own(maria, pump, home):
    submit(maria, home + LARGEST, points=f"{HEADS}\n30\t\t\t\t2\n80\t\t\t\t4")
    assert (len(largest(pump).head_m), largest(pump).npshr_m) == (3, [[30, 2], [80, 4]])


def test_columns_are_converted_from_the_units_chosen(maria, pump, home):
    units = {"flow_unit": "L/s", "head_unit": "bar", "power_unit": "cv"}
    submit(maria, home + LARGEST, points="0\t6\t\t8\n10\t5.5\t\t12\n25\t3.5\t\t20", **units)
    np.testing.assert_allclose(largest(pump).head_m[1], [36, 56.084], rtol=1e-4)
    np.testing.assert_allclose(largest(pump).power_kw[2], [90, 14.71], rtol=1e-4)


def test_new_powers_need_their_unit(maria, home):
    refused = submit(maria, home + LARGEST, points="0\t62\t\t8\n45\t55\t\t12\n90\t34\t\t20")
    assert list(errors(refused)) == ["power_unit"]


def test_points_left_alone_keep_all_their_figures(maria):
    heads = [[0, 62.123456], [45.987654, 55.5], [90, 34.4]]
    record = family(impellers=[similar_impeller(200, head_m=heads)])
    save_families([record])
    submit(maria, f"{FAMILIES}{record.id}/{LARGEST}", price="1.234,50", factory_motor_cv="20")
    assert (largest(record).head_m, largest(record).price) == (heads, Decimal("1234.50"))


@pytest.mark.parametrize(
    ("points", "told"),
    [
        ("0\t62\n45\tabc\n\t34", "Row 2, Head: “abc” is not a number. Row 3, Flow: This field"),
        ("0\t62\n1.750\t55\n90\t34", "Row 2, Flow: “1.750” is ambiguous"),
        ("0\t62\n45\tinf", "Row 2, Head: “inf” is not a number."),
        ("0\t1\t2\t3\t4\t5", "more cells"),
        ("\t\n\t", "required"),
        pytest.param("1\t1\n" * 100_000, "At most", id="too many rows"),
    ],
)
def test_a_wrong_cell_is_named_and_nothing_typed_is_lost(maria, pump, home, points, told):
    refused = submit(maria, home + LARGEST, points=points)
    assert told in errors(refused)["points"]
    assert entries(refused)["points"] == points
    assert stored(pump) == pump


@pytest.mark.parametrize(
    "change",
    [
        {"points": "0\t62\n45\t-55\n90\t34"},
        {"points": "0\t62\t0\n45\t55\t120\n90\t34\t60"},
        {"points": "0\t6\n45\t5\n90\t3"},
        {"points": "45\t55"},
        {"diameter_mm": "180"},
        {"diameter_mm": "0"},
        {"speed_rpm": "1e300"},
        {"stages": "99999999999999999999"},
        {"price": "-1"},
        {"price": "1e30"},
        {"factory_motor_cv": "0"},
    ],
    ids=str,
)
def test_the_audit_refuses_the_impossible(maria, pump, home, change):
    assert list(errors(submit(maria, home + LARGEST, **change))) == ["__all__"]
    assert stored(pump) == pump


def test_a_doubt_is_saved_follows_the_pump_and_goes_when_mended(maria, pump, home):
    in_cv = "0\t62.5\t\t8\n45\t55.47\t70.3\t13.15\n60\t50\t75\t14.81\n90\t34.38\t56.25\t20.37"
    assert "doubts" in said(submit(maria, home + LARGEST, points=in_cv, power_unit="kW"))
    (finding,) = offered()[0].family.findings
    assert "cv" in finding.message
    submit(maria, home + LARGEST, power_unit="cv")
    assert offered()[0].family.findings == []


def test_an_impeller_is_added_and_removed(maria, pump, home):
    points = "0\t75.6\n49.5\t67.1\n99\t41.6"
    added = submit(maria, f"{home}impellers/new/", diameter_mm="220", points=points, _continue="")
    assert (largest(pump).diameter_mm, largest(pump).speed_rpm) == (220, 3500)
    submit(maria, f"{home}impellers/3500_1_220_1/", added, _remove="")
    assert stored(pump) == pump


def test_a_familys_npshr_curve_is_edited(maria, home):
    submit(maria, f"{home}curves/3500_1_0_1/", points="0\t2\n60\t4,5\n90\t8")
    assert offered()[0].npshr_m == pytest.approx(4.5, abs=0.01)


@pytest.mark.parametrize("page", ["impellers/3500_1_7_1/", "curves/x/"])
def test_a_part_that_does_not_exist_is_not_found(maria, home, page):
    assert maria.get(home + page).status_code == 404


def test_a_family_with_one_npshr_curve_is_edited_and_takes_a_grouped_speed(maria, pump, home):
    curve = {"speed_rpm": "1.750", "points": "10\t2\n80\t5"}
    assert errors(submit(maria, f"{home}curves/new/", **curve)) == {}
    assert errors(submit(maria, f"{home}change/", seal="gaxeta")) == {}
    assert {curve.speed_rpm for curve in stored(pump).family_curves} == {1750, 3500}
