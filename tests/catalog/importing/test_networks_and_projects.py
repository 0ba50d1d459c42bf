"""EPANET files as its own parser reads them, and WebPlotDigitizer's projects."""

import json

import pytest

from catalog.importing import ImportOptions, import_file
from tests.catalog.importing.samples import catalogue, imported, places, refused

pytestmark = pytest.mark.django_db

MAKER = {"manufacturer": "M", "speed_rpm": 3500}
CHART = MAKER | {"family": "F"}
LARGE, SMALL = [[0, 70], [20, 68], [40, 62], [60, 52]], [[0, 56], [18, 54], [36, 49], [54, 41]]


def network(pumps, units="Units CMH", **curves):
    points = [f"{name} {q} {h}" for name, curve in curves.items() for q, h in curve]
    return "\n".join(["[PUMPS]", pumps, "[CURVES]", *points, "[OPTIONS]", units])


def heads():
    return {family.name: family.impellers[0].head_m for family in catalogue()}


@pytest.mark.parametrize("units", ["Units SI", "unit lps", "UNITS LPS;x", "Units GPM\nUnits LPS"])
def test_keywords_are_matched_by_their_beginning(units):
    imported(network("P a b speed 1 Head C", units, C=LARGE), **MAKER)
    assert heads()["C"][1] == [72, 68]


def test_ids_that_differ_in_case_are_different_curves():
    imported(network("P a b HEAD c\nQ a b HEAD C", c=LARGE, C=SMALL), **MAKER)
    assert heads() == {"c": LARGE, "C (2)": SMALL}


def test_a_label_makes_a_pump_s_curve_only_where_no_pump_names_one():
    text = network("P a b HEAD A", A=LARGE, B=SMALL).replace("B 0", ";PUMP: old\nB 0")
    imported(text, **MAKER)
    assert heads() == {"A": LARGE}
    imported(text.replace("P a b HEAD A", ""), **MAKER)
    assert heads()["B"] == SMALL


@pytest.mark.parametrize("pumps", ["P a b HEAD P", "P a b 100 90 30 20 60"])
def test_three_points_from_zero_flow_are_a_power_law(pumps):
    # Twice the flow loses eight times the head, so C = 3 and, at 45, H = 100 − 10 × 1.5³.
    imported(network(pumps, P=[[0, 100], [30, 90], [60, 20]]), **MAKER)
    assert dict(heads()["P"])[45] == pytest.approx(66.25)


@pytest.mark.parametrize("options", [MAKER, CHART, MAKER | {"source": "Survey"}])
def test_a_second_file_s_curve_does_not_replace_the_first_s_but_its_own_is_updated(options):
    def load(name, curve):
        report = import_file(network("P a b HEAD C", C=curve), name, ImportOptions(**options))
        return report.created, report.updated

    assert [load("north.inp", LARGE), load("south.inp", SMALL)] == [(1, 0), (1, 0)]
    assert [load("south.inp", SMALL), load("south.inp", SMALL[1:-1])] == [(0, 0), (0, 1)]
    assert sorted(heads().values()) == [LARGE, SMALL[1:-1]]


def project(*datasets, axes="XY"):
    collection = [
        {"name": name, "axesName": axes, "data": [{"x": 1, "y": 2, "value": p} for p in points]}
        for name, points in datasets
    ]
    return json.dumps({"version": [4, 2], "axesColl": [], "datasetColl": collection})


@pytest.mark.parametrize(
    "data",
    [
        project(("Default Dataset", []), ("190_1_head", LARGE), ("Head Ø170", SMALL[::-1])),
        project(("190 mm", LARGE), ("170 mm", SMALL), axes="Altura"),
        project(("H (m) x Q (m3/h) rotor 190", LARGE), ("Carga 170 mm 3500 rpm", SMALL)),
        project(("Head 190", LARGE), ("H 170", SMALL))
        .replace('"datasetColl"', '"wpd": {"dataSeries"')
        .replace("]}]}]}", "]}]}]}}"),
    ],
    ids=range(4),
)
def test_a_project_s_datasets_are_its_curves(data):
    [family] = imported(data, **CHART)
    assert {i.diameter_mm: i.head_m for i in family.impellers} == {190: LARGE, 170: SMALL}


def test_a_dataset_that_is_not_understood_can_be_mapped():
    data = project(("Default Dataset", LARGE))
    [problem] = refused(data, **CHART)
    assert (problem.code, problem.option) == ("series_unknown", "columns")
    [family] = imported(data, **CHART, columns={"Default Dataset": "head 190 mm"})
    assert (family.impellers[0].diameter_mm, family.impellers[0].head_m) == (190, LARGE)


def test_pixels_are_never_taken_for_values():
    data = project(("Head", [None]))
    assert places(refused(data, **CHART)) == [("file_unreadable", None)]


def test_decimal_commas_in_several_series_names_do_not_shift_them():
    text = "Altura 190,5 mm,,Altura 170,5 mm,\nX,Y,X,Y\n0,70,0,56\n60,52,54,41\n"
    [family] = imported(text, **CHART)
    assert {i.diameter_mm: i.head_m[0][1] for i in family.impellers} == {190.5: 70, 170.5: 56}
