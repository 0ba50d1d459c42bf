"""The kinds of tests/cases in other words, units and numbers, and what each leaves out."""

import json

import numpy as np
import pytest

from tests.catalog.importing.samples import attempt, catalogue, imported, refused

pytestmark = pytest.mark.django_db

GIVEN = {"manufacturer": "M", "speed_rpm": 1750}
Q, H, LOWER = [0, 10, 20, 30], [40, 38, 33, 25], [30, 28, 24, 17]
CURVE, LOWER_CURVE = ([*map(list, zip(Q, heads, strict=True))] for heads in (H, LOWER))
POINTS = {"vazao_m3h": Q, "altura_m": H}
LOWER_POINTS = {"vazao_m3h": Q, "altura_m": LOWER}


def as_file(document):
    return document if isinstance(document, str) else json.dumps(document)


def heads(document, **options):
    return {
        (family.name, each.speed_rpm, each.diameter_mm): each.head_m
        for family in imported(as_file(document), **GIVEN | options)
        for each in family.impellers
    }


def notes(document, **options):
    report = attempt(as_file(document), **GIVEN | options)
    assert report.problems == []
    return " ".join(note.message for note in report.notes)


def long_table(header, names=("BX 10", "BX 20")):
    rows = [
        f"{name};{q};{h}" for name, c in zip(names, (CURVE, LOWER_CURVE), strict=True) for q, h in c
    ]
    return "\n".join([f"{header};Caudal (m³/h);Altura (m)", *rows])


@pytest.mark.parametrize(
    "document",
    [
        {
            "nombre": "BX",
            "modelos": [{"codigo": "BX 10"} | POINTS, {"codigo": "BX 20"} | LOWER_POINTS],
        },
        {"serie": "BX", "itens": [{"ref": "10"} | POINTS, {"ref": "20"} | LOWER_POINTS]},
        {"name": "BX", "pumps": [{"id": "BX 10"} | POINTS, {"id": "BX 20"} | LOWER_POINTS]},
        {
            "vazoes": Q,
            "bombas": [{"nome": "BX 10", "alturas": H}, {"nome": "BX 20", "alturas": LOWER}],
        },
        {"caudales": Q, "modelos": {"BX 10": {"alturas": H}, "BX 20": {"alturas": LOWER}}},
        {"flows": Q, "heads": {"BX 10": H, "BX 20": LOWER}},
        long_table("ID da curva"),
        long_table("curve_name"),
        long_table("Curva"),
        long_table("Nº da curva"),
        {"family": "BX", "itens": [{"cod": "BX 10"} | POINTS, {"cod": "BX 20"} | LOWER_POINTS]},
        long_table("CurveID"),
        "Modelo;H a 0 m³/h (m);H a 10 m³/h (m);H a 20 m³/h (m);H a 30 m³/h (m)\n"
        "BX 10;40;38;33;25\nBX 20;30;28;24;17",
        [
            {"pump": name} | {f"head_m_at_{q}_m3h": h for q, h in curve}
            for name, curve in (("BX 10", CURVE), ("BX 20", LOWER_CURVE))
        ],
    ],
)
def test_two_models_are_told_apart(document):
    assert heads(document) == {("BX 10", 1750, None): CURVE, ("BX 20", 1750, None): LOWER_CURVE}


@pytest.mark.parametrize("names", [("190 mm", "170 mm"), ("1", "2")])
def test_a_curve_s_number_or_size_is_not_taken_for_a_model(names):
    assert refused(long_table("Curva", names), **GIVEN)


@pytest.mark.parametrize(
    "key",
    [
        *(
            "vazao_{}_mca",
            "Q @ {} m",
            "caudal_a_{}m",
            "q{}m",
            "flowAt{}m",
            "Vazão a {} m.c.a. (m³/h)",
        ),
        *("flow_m3h_{}m", "Flow ({} m)", "Q_{}mca_m3h"),
    ],
)
def test_a_flow_s_key_may_hold_its_head(key):
    flows = {12: 9.5, 18: 8, 24: 5.5, 30: 0, 36: 0}
    pump = {"modelo": "BX", "altura_maxima_m": 30} | {key.format(h): q for h, q in flows.items()}
    assert heads([pump]) == {("BX", 1750, None): [[0, 30], [5.5, 24], [8, 18], [9.5, 12]]}


def test_a_code_for_each_impeller_makes_no_models():
    sizes = [{"code": "A1", "rotor": 300} | POINTS, {"code": "A2", "rotor": 260} | LOWER_POINTS]
    assert set(heads({"name": "BX", "items": sizes})) == {("BX", 1750, 300), ("BX", 1750, 260)}


def test_a_head_within_a_key_is_converted():
    [curve] = heads("Model,GPM at 50 ft,GPM at 100 ft,GPM at 150 ft\nBX,100,80,40").values()
    assert np.allclose(curve, [[9.085, 45.72], [18.17, 30.48], [22.712, 15.24]], atol=0.001)


def test_models_may_share_their_heads():
    pumps = [{"model": "A 1", "flow_lps": [5, 4, 2]}, {"model": "A 2", "flow_lps": [7, 6, 5]}]
    assert heads({"heads_m": [10, 15, 20], "pumps": pumps})["A 1", 1750, None] == [
        [7.2, 20],
        [14.4, 15],
        [18, 10],
    ]


@pytest.mark.parametrize(
    "nest",
    [
        lambda fast, slow: {"rotacao": {"2900": fast, "1450": slow}},
        lambda fast, slow: {"velocidades": {"2900": fast, "1450": slow}},
        lambda fast, slow: {"curves_by_rpm": {"2900": fast, "1450": slow}},
        lambda fast, slow: {"curvas": {"2900 rpm": fast, "1450 rpm": slow}},
    ],
)
def test_keys_may_be_speeds(nest):
    slow = {"vazao_m3h": [0, 5, 10, 15], "altura_m": [10, 9.5, 8.25, 6.25]}
    found = heads({"modelo": "BX"} | nest(POINTS, slow))
    assert (len(found), found["BX", 2900, None]) == (2, CURVE)


@pytest.mark.parametrize(
    ("parent", "key", "sizes", "millimetres"),
    [
        ("rotores", "mm", (300, 260), 300),
        ("impellers", "inches", (12, 10), 304.8),
        ("trims", "in", (12, 10), 304.8),
        ("rodetes", "size", (300, 260), 300),
        ("diameters", "value", (300, 260), 300),
    ],
)
def test_a_unit_may_be_the_key_of_a_diameter(parent, key, sizes, millimetres):
    pump = {"model": "BX", parent: [{key: sizes[0]} | POINTS, {key: sizes[1]} | LOWER_POINTS]}
    assert heads(pump)["BX", 1750, millimetres] == CURVE


@pytest.mark.parametrize(
    "keys",
    [("rendimentos", "potencias_cv"), ("eficiencias_pct", "potenciasKw"), ("etas", "powers_hp")],
)
def test_keys_may_be_plural(keys):
    pump = {"modelo": "BX", keys[0]: [0, 45, 62, 60], keys[1]: [2, 2.6, 3.2, 3.8]} | POINTS
    [impeller] = imported(as_file(pump), **GIVEN)[0].impellers
    assert (len(impeller.efficiency_pct), len(impeller.power_kw)) == (4, 4)


@pytest.mark.parametrize(
    ("key", "values"),
    [("rendimento", [45, 62, 60]), ("rotacoes", [1750, 3500]), ("npsh", [1, 2, 3, 4, 5])],
)
def test_lists_of_unequal_length_are_refused_until_one_is_left_out(key, values):
    pump = as_file({"modelo": "BX", key: values} | POINTS)
    report = attempt(pump, **GIVEN)
    [problem] = report.problems
    assert (problem.code, problem.place) == ("lists_unequal", key)
    assert key in [column.header for column in report.columns]
    assert heads(pump, columns={key: ""}) == {("BX", 1750, None): CURVE}


@pytest.mark.parametrize(
    ("more", "named"),
    [
        ({"ruido": [60, 61, 63, 66]}, "ruido"),
        ({"peso": 31}, "peso"),
        ({"ensaio": {"vibracao": [1, 2], "normas": ["ISO"]}}, "ensaio.vibracao"),
        ({"marca": {"name": "M", "desde": 1952}}, "marca.desde"),
        ({"motor": {"modelo": "112 M"}}, "motor modelo"),
        ({"tabela": [[1, 2, 3], [4, 5, 6]]}, "tabela"),
        ({"potencia_kw": {"unit": "kW", "values": [2, 2.6, 3.2, 3.8], "pico": 4}}, "pico"),
    ],
)
def test_a_figure_of_a_json_file_is_used_or_listed(more, named):
    assert named in notes({"modelo": "BX"} | POINTS | more)
    assert catalogue()[0].name == "BX"


def test_figures_around_a_table_are_listed():
    text = notes("Peso;31\nQ (m³/h);H (m)\n0;40\n10;38;77\n20;33", family="BX")
    assert "Peso 31" in text
    assert "#3" in text


def test_a_test_s_points_are_brought_to_one_speed():
    rows = [(1792, 0, 42, 3), (1781, 10, 39, 3.5), (1781, 20, 34, 4), (1764, 30, 25.5, 4.6)]
    text = "Bomba;Rotação medida;Q (m³/h);H (m);P (kW)\n"
    text += "\n".join("BX;" + ";".join(map(str, row)) for row in rows)
    [impeller] = imported(text, **GIVEN)[0].impellers
    ratios = [1750 / row[0] for row in rows]
    for curve, column, exponent in ((impeller.head_m, 2, 2), (impeller.power_kw, 3, 3)):
        expected = [[r[1] * k, r[column] * k**exponent] for r, k in zip(rows, ratios, strict=True)]
        assert np.allclose(curve, expected, atol=1e-4)
    assert list(heads(text.replace("BX", "BY"), speed_rpm=None))[1] == ("BY", 1781, None)


def test_whole_curves_at_close_speeds_stay_apart():
    rows = [f"BX,3500,{q},{h}" for q, h in CURVE] + [f"BX,3450,{q * 0.9},{h - 1}" for q, h in CURVE]
    found = heads("\n".join(["Model,rpm,Q (m3/h),H (m)", *rows]))
    assert (len(found), found["BX", 3500, None]) == (2, CURVE)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    "end",
    [
        [(29.1, 24), (30.2, 18), (29.6, 12), (30.3, 6)],
        [(30, 20), (30, 14), (29.5, 8)],
        [(27, 27), (30.4, 15), (29.9, 9)],
    ],
)
def test_scatter_where_the_curve_drops_is_left_out_and_listed(end, order):
    points = [*CURVE[:3], *end][::order]
    text = "\n".join(["Vazão (m³/h);∆H (mca)", *(f"{q};{h}" for q, h in points)])
    assert "steps back" in notes(text, family="BX")
    curve = catalogue()[0].impellers[0].head_m
    assert curve[:4] == [*CURVE[:3], list(end[0])]
    assert [head for _flow, head in curve] == sorted((head for _flow, head in curve), reverse=True)


def test_letters_over_the_headers_may_mark_several_curves():
    text = "Ensaio;;;\n;X;Y1;Y2\nPonto;Q (L/s);H (m);η (%)\n1;0;40;0\n2;5;36;55\n3;10;26;60"
    assert heads(text, family="BX") == {("BX", 1750, None): [[0, 40], [18, 36], [36, 26]]}


def test_a_diameter_of_zero_is_all_of_them_only_where_there_is_no_head():
    rows = [f"BX;{size};{q};{h};" for size, c in ((300, CURVE), (260, LOWER_CURVE)) for q, h in c]
    text = "\n".join(["Modelo;Rotor;Q;H;NPSH", *rows, "BX;0,0;10;;1,5", "BX;0,0;30;0;3"])
    assert refused(text + "\nBX;0;5;39;", **GIVEN)
    assert imported(text, **GIVEN)[0].family_curves[0].points == [[10, 1.5], [30, 3]]
