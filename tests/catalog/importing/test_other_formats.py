"""Nested JSON, WebPlotDigitizer's CSV and EPANET's input."""

import json

import pytest

from tests.catalog.importing.samples import ONE_PUMP, as_xlsx, attempt, imported, places, refused

pytestmark = pytest.mark.django_db

CHART = {"manufacturer": "M", "family": "F", "speed_rpm": 3500, "power_unit": "cv"}
TRACED = """\
200_1_headxflow,,200_1_powerxflow,,180_1_headxflow,,all_1_npshxflow,
X,Y,X,Y,X,Y,X,Y
-0.2,84,20,12.5,0,68.25,20.5,1.5
60.5,70.25,60,20,54.5,56.75,80,4.25
30,80.5,,,,,,
"""
NETWORK = """\
[PUMPS]
;ID Node1 Node2 Parameters
 B1 1 2 HEAD Recalque ;new in 2020
[CURVES]
 Recalque 0 84
 Recalque 10 80
 Recalque 15 74.5
 Recalque 20 65
 E1 5 40
 E1 20 78
 Tank 0 0
 Tank 5 100
[ENERGY]
 Pump B1 Efficiency E1
[OPTIONS]
 Units LPS
[END]
"""
MAKER = {"manufacturer": "M", "speed_rpm": 3500}


@pytest.mark.parametrize(
    "curve",
    [
        {"head_m": [[0, 84], [60, 70]]},
        {"points": [[0, 84], [60, 70]]},
        {"points": [{"vazao": 0, "altura": 84}, {"vazao": "60,0", "altura": 70}]},
        {"flow_m3h": [0, 60], "head_m": [84, 70]},
    ],
)
def test_nested_json_takes_pairs_objects_or_parallel_lists(curve):
    family = {"name": "F", "speed_rpm": 3500, "impellers": [{"diameter_mm": 200, **curve}]}
    [found] = imported(json.dumps({"manufacturer": {"name": "M"}, "families": [family]}))
    assert (found.manufacturer, found.name) == ("M", "F")
    assert found.impellers[0].head_m == [[0, 84], [60, 70]]


def test_a_problem_in_json_is_placed_by_its_path():
    text = json.dumps({"points": [{"flow": 0, "head": 84}, {"flow": 60, "head": "tall"}]})
    assert places(refused(text, **ONE_PUMP)) == [("cell_unreadable", "points[1].head")]


def test_a_control_character_in_a_name_is_refused():
    text = json.dumps({"family": "F\x1b[2J", "points": [[0, 84], [60, 70]]})
    [problem] = refused(text, **ONE_PUMP)
    assert problem.code == "text_not_plain"
    assert problem.message.isprintable()


@pytest.mark.parametrize(
    "data",
    [
        TRACED,
        TRACED.replace(",", ";").replace(".", ","),
        TRACED.replace("200_1_headxflow", "Altura 200 mm").replace("all_1_npshxflow", "NPSHr"),
        "\n".join(",".join(line.split(",")[::-1]) for line in TRACED.splitlines()),
        "".join(f"{line},checked\n" for line in TRACED.splitlines()),
        as_xlsx([line.split(",") for line in TRACED.splitlines()]),
    ],
    ids=["as exported", "decimal commas", "names in words", "reversed", "with remarks", "xlsx"],
)
def test_traced_series_of_unequal_length_become_curves(data):
    [family] = imported(data, **CHART)
    small, large = family.impellers
    assert small.head_m == [[0, 68.25], [54.5, 56.75]]
    assert large.head_m == [[0, 84], [30, 80.5], [60.5, 70.25]]
    assert large.power_kw[1] == pytest.approx([60, 14.71], abs=0.001)
    assert family.family_curves[0].points == [[20.5, 1.5], [80, 4.25]]


def test_a_traced_series_may_be_a_contour_or_a_multistage_pump():
    text = "140_3_head,,all_3_60%,\nX,Y,X,Y\n0,110,8,105\n20,70,6,60\n"
    [family] = imported(text, **CHART)
    assert family.impellers[0].stages == 3
    assert [(curve.stages, curve.efficiency_pct) for curve in family.family_curves] == [(3, 60)]


def test_a_series_that_is_not_understood_and_half_a_point_are_both_named():
    text = TRACED.replace("180_1_headxflow", "Default Dataset").replace("30,80.5", "30,")
    assert places(refused(text, **CHART)) == [
        ("series_unknown", "row 1, column E"),
        ("point_incomplete", "row 5, column A"),
    ]


def test_a_network_s_pump_comes_with_its_efficiency_and_other_curves_are_left():
    [family] = imported(NETWORK, **MAKER, diameter_mm=200)
    assert (family.name, family.source, family.findings) == ("Recalque", "EPANET, Recalque", [])
    assert family.impellers[0].head_m == [[0, 84], [36, 80], [54, 74.5], [72, 65]]
    assert family.impellers[0].efficiency_pct == [[18, 40], [72, 78]]


@pytest.mark.parametrize(
    ("line", "point"),
    [
        ("Units CMH", [20, 65]),
        ("UNITS lpm", [1.2, 65]),
        ("Units MLD", [833.333, 65]),
        ("Units GPM", [4.5425, 19.812]),
        ("Units CFS", [2038.8, 19.812]),
        ("", [4.5425, 19.812]),
    ],
)
def test_a_network_s_units_are_epanet_s(line, point):
    [family] = imported(NETWORK.replace("Units LPS", line), **MAKER, diameter_mm=200)
    assert family.impellers[0].head_m[-1] == pytest.approx(point, rel=1e-4)


def test_a_network_s_pump_has_no_diameter():
    [family] = imported(NETWORK, **MAKER)
    assert (family.impellers[0].diameter_mm, family.findings) == (None, [])
    assert attempt(NETWORK, **MAKER).unchanged == 1


def test_a_pump_of_one_point_gets_epanet_s_curve_and_a_flag():
    text = "[PUMPS]\n9 1 2 HEAD 1\n[CURVES]\n1 60 60\n[OPTIONS]\nUnits CMH\n"
    [family] = imported(text, **ONE_PUMP)
    assert family.impellers[0].head_m == [[0, 80], [60, 60], [120, 0]]
    assert [finding["code"] for finding in family.findings] == ["curve_assumed"]


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("74.5", "74,5", ("cell_unreadable", "row 7")),
        ("HEAD Recalque", "HEAD Other", ("curve_missing", "row 3")),
        ("HEAD Recalque", "POWER 20", ("no_pump_curves", None)),
        ("LPS", "BUCKETS", ("unit_unknown", "row 16")),
    ],
)
def test_a_network_s_mistake_is_named(old, new, problem):
    assert places(refused(NETWORK.replace(old, new), **ONE_PUMP)) == [problem]


def test_json_may_list_its_columns_apart_from_its_rows():
    content = """{"model": "A", "columns": ["flow (L/s)", "head (m)"], "index": [0, 1, 2],
                  "data": [[0, 30], [5, 27], [10, 20]]}"""
    [record] = imported(content, manufacturer="M", speed_rpm=3500)
    assert (record.name, record.impellers[0].head_m) == ("A", [[0, 30], [18, 27], [36, 20]])
