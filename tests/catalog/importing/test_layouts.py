"""Diameters side by side, curves along rows, and several tables on one sheet."""

import pytest

from tests.catalog.importing.samples import ONE_PUMP, imported, places, refused

pytestmark = pytest.mark.django_db

MAKER = {"manufacturer": "M", "speed_rpm": 3500}
CHART = MAKER | {"family": "F"}
# So close that one could pass for the other in another unit.
HEADS = {198: [[0, 82], [60, 68]], 200: [[0, 84], [60, 70]]}
POINTS = "0;82;84\n60;68;70\n"


def heads(family):
    return {impeller.diameter_mm: impeller.head_m for impeller in family.impellers}


@pytest.mark.parametrize(
    "text",
    [
        ";Rotor 198;Rotor 200\nQ (m³/h);H (m);H (m)\n" + POINTS,
        ";198 mm;200 mm\nVazão;Altura;Altura\nm³/h;mca;mca\n" + POINTS,
        "Vazão (m³/h);Altura (m);\n;Ø198;Ø200\n" + POINTS,
        "Ø198;;;Ø200;\nQ;H;;Q;H\n0;82;;0;84\n60;68;;60;70\n",
        "Vazão (m³/h);0;60\nAltura Ø198 (m);82;68\nAltura Ø200 (m);84;70\n",
        "Rotor 198 mm\nQ;0;60\nH;82;68\n\nRotor;200\nQ;0;60\nH;84;70\n",
        "Rotor;Q;H\n198;0;82\nidem;60;68\n200;0;84\n〃;60;70\n〃;80;*\n",
    ],
)
def test_each_diameter_keeps_its_own_heads(text):
    [family] = imported(text, **CHART)
    assert heads(family) == HEADS


def test_a_mapped_column_keeps_the_diameter_in_its_header():
    columns = {"Ø198": "head (m)", "Ø200": "head (m)"}
    [family] = imported("Vazão;Ø198;Ø200\n" + POINTS, **CHART, columns=columns)
    assert heads(family) == HEADS


def test_two_columns_in_one_unit_must_be_equal():
    problems = refused("Q;H (m);H (m)\n" + POINTS, **ONE_PUMP)
    assert places(problems) == [("columns_disagree", "row 2, column C")]


def test_diameters_over_unlike_groups_are_not_guessed():
    text = ";Ø198;;Ø200\nQ;H;Q;H\n0;82;0;84\n50;68;60;70\n"
    assert "columns_disagree" in {problem.code for problem in refused(text, **CHART)}


def test_a_cell_in_a_row_of_heads_is_named_as_the_file_has_it():
    problems = refused("Curva\nVazão;0;30;60\nAltura;84;80;7O\n", **ONE_PUMP)
    assert places(problems) == [("cell_unreadable", "row 3, column D")]


def test_a_title_above_rows_of_points_wins_over_the_options():
    [family] = imported("Modelo: X - 1750 rpm\nVazão;0;30\nAltura;21;17\n", **ONE_PUMP)
    assert (family.name, family.impellers[0].speed_rpm) == ("X", 1750)


def test_the_text_above_each_table_names_its_family():
    text = (
        "BC-21\nRotor;Q;H\n198;0;82\nPágina 2\nRotor;Q;H\n;60;68\n\n"
        "BC-22\nRotor;Q;H\n200;0;84\n200;60;70\n"
    )
    assert {family.name: heads(family) for family in imported(text, **MAKER)} == {
        "BC-21": {198: HEADS[198]},
        "BC-22": {200: HEADS[200]},
    }


def test_a_later_table_takes_the_speed_of_its_own_title():
    text = (
        "Série BC - 3500 rpm\nMod.;Rotor;Q;Alt. Man.\nA;200;0;84\nA;200;60;70\n"
        "Série BC - 1750 rpm\nMod.;Rotor;Q;Alt. Man.\nB;200;0;21\nB;200;30;17\n"
    )
    families = imported(text, manufacturer="M")
    assert [(f.name, f.impellers[0].speed_rpm) for f in families] == [("A", 3500), ("B", 1750)]
