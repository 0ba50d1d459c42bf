"""Selection tables as makers print them. The pumps are invented."""

import pytest

from tests.catalog.importing.samples import as_xlsx, attempt, catalogue, imported, places, refused

pytestmark = pytest.mark.django_db

MAKER = {"manufacturer": "M", "speed_rpm": 3500}
BY_HEAD = {
    "A-1": [[2.3, 25], [4.6, 20], [6.1, 15], [7.2, 10]],
    "A-2": [[4.1, 30], [6.6, 25], [8.3, 20], [9.4, 15]],
}
FLOWS = "A-1;1;7,2;6,1;4,6;2,3;*\nA-2;1,5;*;9,4;8,3;6,6;4,1\n"
BY_FLOW = {
    "A-1": [[0, 32], [1.2, 31], [2.4, 28.5], [3.6, 24]],
    "A-2": [[0, 41], [1.2, 40], [2.4, 37.5], [3.6, 33], [4.8, 27]],
}
HEADS = "A-1;1;{}32;31;28,5;24;-\nA-2;1,5;{}41;40;37,5;33;27\n"


def curves(data, **options):
    families = imported(data, **(MAKER | options))
    return {family.name: family.impellers[0].head_m for family in families}


@pytest.mark.parametrize(
    "heading",
    [
        "MODELO;Potência (cv);CARACTERÍSTICAS HIDRÁULICAS\n;;Altura Manométrica Total (m.c.a.)\n"
        ";;10;15;20;25;30\n;;Vazão em m³/h válida para sucção de 0 m.c.a.\n",
        "Tabela de seleção\n\n;;ALTURA MANOMÉTRICA TOTAL EM m.c.a. (sem as perdas por atrito)\n"
        "Modelo;Pot. (cv);10;15;20;25;30\n;;VAZÃO (m³/h)\n",
        ";;Gasto (m³/h)\nModelo/Código;CV;10m;15m;20m;25m;30m\n;;14psi;21psi;28psi;36psi;43psi\n",
        ";;Capacity in m³/h at total head in metres\nModel;Motor (cv);10;15;20;25;30\n",
        "Model;cv;Q at 10 m (m3/h);Q at 15 m (m3/h);Q at 20 m (m3/h);Q at 25 m (m3/h);"
        "Q at 30 m (m3/h)\n",
        "Vazões em m³/h\nBomba;cv;H=10;H=15;H=20;H=25;H=30\n",
        "Tipo;Potencia;Altura (m)\n;CV;10;15;20;25;30\n;;Caudal (m³/h)\n",
    ],
)
def test_flows_under_heads(heading):
    assert curves(heading + FLOWS) == BY_HEAD
    motors = [family.impellers[0].factory_motor_cv for family in imported(heading + FLOWS, **MAKER)]
    assert motors == [1, 1.5]


@pytest.mark.parametrize(
    ("heading", "labels"),
    [
        ("Model;HP;l/min;0;20;40;60;80\n;;m³/h;0;1,2;2,4;3, 6;4,8\n", ["H (m);", ";"]),
        (
            "Model;Power;Capacity;0;1,2;2,4;3,6;4,8\n50 Hz;kW;m3/h;m3/h;m3/h;m3/h;m3/h;m3/h\n",
            ["Head;", "(Meter);"],
        ),
        ("Modelo;kW;Caudal (l/min)\n;;0;20;40;60;80\n;;Altura (m)\n", ["", ""]),
        (
            "Pump type;P2;;Q=Capacity\n;[kW];l/min;0;20;40;60;80\n;;;H=Total head in meters\n",
            [";", ";"],
        ),
        ("Modelo;cv;Q m³/h;0;1,2;2,4;3,6;4,8\n;;l/s;0;0,3;0,7;1;1,3\n", ["mca;", "mca;"]),
    ],
)
def test_heads_under_flows(heading, labels):
    assert curves(heading + HEADS.format(*labels)) == BY_FLOW


def test_a_brazilian_table_with_stages_nozzles_and_a_shut_off_column():
    text = (
        "Linha XT - 3450 rpm - 60 Hz\n"
        "Modelo;Potência (cv);Estágios;Monofásico;Trifásico;Ø Sucção (pol);Ø Recalque (pol);"
        "Pressão máxima sem vazão (m.c.a.);Altura máxima de sucção (m.c.a.);Ø Rotor (mm);"
        "Altura Manométrica Total (m.c.a.);;;;Peso (kg)\n"
        ";;;;;;;;;;20;30;40;50\n"
        ";;;;;;;;;;Vazão em m³/h\n"
        "XT-1;3/4;1;x;x;1 1/4;1;44;8;146;9,0;6,5;3,1;;18\n"
        ";1 1/2;1;x;x;1 1/4;1;52;8;159;Não operar;9,1;6,8;2,0;21\n"
        "XT-2;3;2;;x;G 1½;Flange;88;8;2(146);*;*;9,0;7,9;30\n"
        "Obs.: não utilize a motobomba na faixa com asteriscos (*).\n"
    )
    first, second = imported(text, manufacturer="M")
    assert [(i.speed_rpm, i.diameter_mm, i.factory_motor_cv) for i in first.impellers] == [
        (3450, 146, 0.75),
        (3450, 159, 1.5),
    ]
    assert first.impellers[1].head_m == [[0, 52], [2, 50], [6.8, 40], [9.1, 30]]
    assert (first.suction_nozzle_mm, first.discharge_nozzle_mm) == (31.75, 25.4)
    assert (second.impellers[0].stages, second.suction_nozzle_mm) == (2, 38.1)
    assert second.max_pressure_bar is None


def test_a_european_table_with_two_names_and_two_powers():
    table = [
        ["Performance", None, None, None, None, None, None, None, None, "50 Hz"],
        ["MODEL", None, "POWER (P2)", None, "Q", "m³/h", 0, 1.2, 2.4, 3.6],
        ["Single-phase", "Three-phase", "kW", "HP", None, "l/min", 0, 20, 40, 60],
        ["Zm 100", "Z 100", 0.75, 1, "H metres", None, 32, 31, 28.5, 24],
        ["Zm 120", "–", 0.9, 1.2, None, None, 36, 35, 32, 28],
        ["–", "Z 300", 2.2, 3, None, None, 55, None, 52, 50],
    ]
    families = imported(as_xlsx(table), **MAKER)
    assert [family.name for family in families] == ["Z 100", "Z 300", "Zm 120"]
    [impeller] = families[1].impellers
    assert (impeller.diameter_mm, impeller.power_kw) == (None, [])
    assert impeller.head_m == [[0, 55], [2.4, 52], [3.6, 50]]
    assert impeller.factory_motor_cv == pytest.approx(2.99, abs=0.01)


def test_a_us_table_is_converted():
    text = (
        ",,Total Dynamic Head in Feet,,,Shut-off (ft)\nModel,HP,10,20,30,\n,,Gallons per minute"
        "\nS-5,1/2,50,40,20,35\n"
    )
    expected = [[0, 10.668], [4.5425, 9.144], [9.085, 6.096], [11.3562, 3.048]]
    assert curves(text)["S-5"] == [pytest.approx(point, rel=1e-4) for point in expected]


def test_rows_of_one_model_that_differ_only_in_their_motor_are_different_pumps():
    text = "Modelo;cv;Altura (m)\n;;10;15;20;25;30\n;;Vazão (m³/h)\n"
    found = curves(text + FLOWS.replace("A-1", "A").replace("A-2", ""))
    assert found == {"A 1 cv": BY_HEAD["A-1"], "A 1,5 cv": BY_HEAD["A-2"]}


def test_later_tables_have_their_own_figures_and_speed():
    text = (
        "3500 rpm\nModelo;cv;Altura (m)\n;;10;15;20\n;;Vazão (m³/h)\nA-1;1;7;6;4\n"
        ";;30;40;50\nA-2;3;9;8;5\n"
        "1750 rpm\nModelo;cv;Vazão (L/s)\n;;1;2;3\n;;Altura (m)\nA-3;1;9;8;6\n"
    )
    found = [(f.name, *f.impellers) for f in imported(text, manufacturer="M")]
    assert [(name, i.speed_rpm, i.factory_motor_cv, i.head_m[0]) for name, i in found] == [
        ("A-1", 3500, 1, [4, 20]),
        ("A-2", 3500, 3, [5, 50]),
        ("A-3", 1750, 1, [3.6, 9]),
    ]


def test_a_pump_may_have_a_row_for_each_quantity():
    text = "Model;Q (m³/h);10;20;30\nA-1;H (m);40;36;28\n"
    text += ";η (%);50;68;60\n;I (A);5;6;7\n;H (ft);131;118;92\n"
    [impeller] = imported(text, **MAKER)[0].impellers
    assert impeller.head_m == [[10, 40], [20, 36], [30, 28]]
    assert impeller.efficiency_pct == [[10, 50], [20, 68], [30, 60]]


def test_what_the_cells_are_may_stand_under_the_table():
    footer = "Vazão em m³/h válida para sucção de 0 m.c.a.\n"
    assert curves("Modelo;cv;Altura (m)\n;;10;15;20;25;30\n" + FLOWS + footer) == BY_HEAD


def test_pumps_may_stand_in_columns():
    text = (
        ";Vazão (m³/h)\nAltura (m);A-1;A-2\n10;7,2;\n15;6,1;9,4\n20;4,6;8,3\n25;2,3;6,6\n30;;4,1\n"
    )
    assert curves(text) == BY_HEAD


def test_zeros_beyond_a_pump_s_reach_are_not_its_curve():
    text = "Model;Head (m)\n;10;20;30;40;50\n;Flow (m³/h)\nA-1;8;5;0;0;0\n"
    assert curves(text) == {"A-1": [[0, 30], [5, 20], [8, 10]]}


@pytest.mark.parametrize(
    "heading",
    [
        "Modelo;cv;Altura (m) / Vazão (m³/h)\n;;10;15;20;25;30\n",
        "Modelo;cv;Altura (m)\n;;10;15;20;25;30\n",
        "Modelo;cv;Altura de sucção (m)\n;;10;15;20;25;30\n;;Vazão (m³/h)\n",
    ],
)
def test_a_table_that_does_not_say_which_is_which_is_refused_and_the_advice_works(heading):
    assert places(refused(heading + FLOWS, **MAKER)) == [("axes_unknown", "row 2")]
    assert curves("Modelo;cv;Head (m)\n;;10;15;20;25;30\n;;Flow (m³/h)\n" + FLOWS) == BY_HEAD


def test_a_mistyped_cell_and_a_power_with_no_unit_are_named_as_the_file_has_them():
    text = "Modelo;Potência;Altura (m)\n;;10;15;20;25;30\n;;Vazão (m³/h)\n" + FLOWS
    [problem] = refused(text, **MAKER)
    assert (problem.place, problem.option) == ("row 2, column B", "power_unit")
    [problem] = refused(text.replace("8,3", "8,E"), **MAKER, power_unit="cv")
    assert (problem.place, problem.row) == ("row 5, column E", 5)
    assert attempt(text, **MAKER, power_unit="cv").created == 2


def test_a_column_that_sets_a_model_s_rows_apart_is_named():
    text = "Modelo;Kit;Altura (m)\n;;10;15;20;25;30\n;;Vazão (m³/h)\n" + FLOWS.replace("A-2", "A-1")
    assert "“Kit”" in refused(text, **MAKER)[0].message
    assert len(imported(text, **MAKER, columns={"#2": "motor (cv)"})) == 2


@pytest.mark.parametrize(
    ("figures", "label", "problem"),
    [
        ("0;1,2;24;3,6;4,8", "H (m);", ("axis_unreadable", "row 1")),
        ("0;;2,4;3,6;4,8", "H (m);", ("axis_unreadable", "row 1, column E")),
        ("0;1,2;2,4;3,6;4,8", "Hauteur;", ("row_unknown", "row 3, column C")),
    ],
)
def test_no_figure_is_dropped_for_want_of_a_heading(figures, label, problem):
    text = f"Model;kW;Q (m³/h);{figures}\n" + HEADS.format("H (m);", label)
    assert places(refused(text, **MAKER)) == [problem]


def diameters(header, first, second, **options):
    heading = f"Modelo;{header};Altura (m)\n;;10;15;20\n;;Vazão (m³/h)\n"
    table = f"{heading}{first};7,2;6,1;4,6\n{second};9,4;8,3;6,6\n"
    return [[i.diameter_mm for i in f.impellers] for f in imported(table, **(MAKER | options))]


@pytest.mark.parametrize(
    "header", ["Diâmetro (mm)", "Ø", "D (mm)", "Diâmetro da bomba (mm)", "Recalque (mm)"]
)
def test_a_bore_beside_a_model_is_no_impeller(header):
    assert diameters(header, "A-1;98", "A-2;146") == [[None], [None]]


def test_a_diameter_is_the_impellers_if_it_is_called_so():
    assert diameters("Ø Rotor (mm)", "A-1;98", "A-2;106") == [[98], [106]]
    assert diameters("Ø", "A-1;98", "A-2;106", columns={"Ø": "diameter"}) == [[98], [106]]


@pytest.mark.parametrize("again", ["A-1", "", "idem"])
def test_a_diameter_that_tells_a_models_rows_apart_is_the_impellers(again):
    assert diameters("Ø (mm)", "A-1;98", f"{again};106") == [[98, 106]]


@pytest.mark.parametrize(("cell", "is_noted"), [("#REF!", True), ("aprox. 28", True), ("-", False)])
def test_a_shutoff_that_cannot_be_read_is_noted(cell, is_noted):
    table = f"Modelo;H máx (m);Altura (m)\n;;10;15;20\n;;Vazão (m³/h)\nA-1;{cell};7,2;6,1;4,6\n"
    assert ("cell_left_out" in [note.code for note in attempt(table, **MAKER).notes]) is is_noted
    assert curves(table) == {"A-1": BY_HEAD["A-1"][1:]}


def test_stray_rows_around_the_tables_are_listed_and_join_no_header():
    heading = "Modelo;cv;Altura (m);;\n;;{};{};{}\n;;Vazão em m³/h;;\n".format
    content = (
        f"A-05;0,5;20;5,1;9\n{heading(10, 15, 20)}A-10;1;7,2;6,1;4,6\nA-12;1,2;;;\n"
        f"A-15;1,5;9,4;8,3;6,6\n12;14;;;\n{heading(20, 30, 40)}A-20;2;7,2;6,1;4,6\n"
    )
    report = attempt(content, manufacturer="M", speed_rpm=3500)
    assert [note.row for note in report.notes if note.code == "row_left_out"] == [1, 6, 8]
    assert [record.impellers[0].factory_motor_cv for record in catalogue()] == [1, 1.5, 2]
