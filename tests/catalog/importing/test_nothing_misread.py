"""Units stated anywhere, curves that must not merge, powers that are not the shaft's."""

import io
import json

import openpyxl
import pytest

from tests.catalog.importing.samples import (
    ONE_PUMP,
    as_xlsx,
    attempt,
    catalogue,
    imported,
    refused,
    saved,
)

pytestmark = pytest.mark.django_db

CHART = {"manufacturer": "M", "family": "F", "speed_rpm": 3500}
POINTS = "0,200\n100,180\n200,140\n"
PAIRS = [[0, 200], [100, 180], [200, 140]]
LARGE, SMALL = [[0, 70], [20, 68], [40, 62]], [[0, 56], [18, 54], [36, 49]]


def rows(points, before="", after=""):
    return "".join(f"{before}{flow},{head}{after}\n" for flow, head in points)


def heads(data, **options):
    families = imported(data, **options)
    return {i.diameter_mm: i.head_m for family in families for i in family.impellers}


@pytest.mark.parametrize(
    "data",
    [
        "# Flow in US gpm, head in feet\nflow,head\n" + POINTS,
        "Unidades: gpm; pies\nCaudal,Altura\n" + POINTS,
        "Q,H\n" + POINTS + "Vazões em gpm e alturas em pés\n",
        "# units = US\nQ,H\n" + POINTS,
        "GPM,FT\n" + POINTS,
        "Q (gpm),TDH\n0,200′\n100,180\n200,140\n",
        "Q,H\n0 gpm,200 ft\n100 gpm,180 ft\n200 gpm,140 ft\n",
        "flow,head,flow_unit,head_unit\n" + rows(PAIRS, after=",gpm,ft"),
        "Q,Unit,H (ft)\n0,L/s,200\n100,gpm,180\n200,gpm,140\n",
        "Flow (gpm)   Total head (ft)\n0   200\n100 180\n200  140\n",
        json.dumps({"meta": {"unidades": {"vazao": "gpm", "altura": "pés"}}, "points": PAIRS}),
        json.dumps({"units": ["gpm", "ft"], "head": PAIRS}),
        json.dumps({"units": {"flow": "gpm", "head": "ft", "pressure": "psi"}, "points": PAIRS}),
        json.dumps({"flowUnit": "GPM", "head_ft": PAIRS}),
        json.dumps(
            {
                "flow": {"unit": "gpm", "values": [0, 100, 200]},
                "head": {"unit": "ft", "values": [200, 180, 140]},
            }
        ),
        as_xlsx(Notes=[["Flows are in gpm and heads in ft"]], Curve=[["Q", "H"], *PAIRS]),
    ],
    ids=range(16),
)
def test_a_unit_stated_anywhere_counts(data):
    assert heads(data, **ONE_PUMP)[200][1] == pytest.approx([22.7125, 54.864], rel=1e-5)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("Flow (gpm),Head\n" + POINTS, {"head_unit": "ft"}),
        ("Flow,Head (ft)\n" + POINTS, {"flow_unit": "gpm"}),
        ("Rated 150 gpm at 160 ft\nFlow,Head\n" + POINTS, {"flow_unit": "gpm", "head_unit": "ft"}),
        ("# flow converted from gpm\nFlow,Head (ft)\n" + POINTS, {"flow_unit": "gpm"}),
        ("Impeller (in),Q,H\n" + rows(PAIRS, "7,"), {"flow_unit": "gpm", "head_unit": "ft"}),
    ],
)
def test_beside_us_units_a_missing_unit_is_asked_for_and_the_option_settles_it(text, advice):
    assert {problem.option for problem in refused(text, **CHART)} == set(advice)
    [curve] = heads(text, **CHART, **advice).values()
    assert curve[1] == pytest.approx([22.7125, 54.864], rel=1e-5)


def test_a_mapped_column_keeps_the_unit_in_its_header():
    found = heads("Débit (l/s),H (m)\n" + rows(LARGE), **ONE_PUMP, columns={"#1": "flow"})
    assert found[200][1] == [72, 68]


def test_what_is_said_of_pressures_holds_for_a_head_that_is_called_one():
    found = heads("Pressão em bar\nQ,Pressão\n0,7\n20,6\n", **ONE_PUMP)
    assert found[200][0][1] == pytest.approx(71.38, abs=0.01)


def test_limits_in_us_units_are_converted():
    text = "GPM,Head (ft),Max temp (°F),Suction\n" + rows(PAIRS, after=",212,2 1/2")
    [family] = imported(text, **ONE_PUMP)
    assert (family.max_temperature_c, family.suction_nozzle_mm) == (100, 63.5)


@pytest.mark.parametrize(
    "text",
    [
        "Impeller 190 mm @ 3500 RPM\nQ,H\n{}\nImpeller 170 mm @ 3500 RPM\nQ,H\n{}",
        "Impulsor Ø190 - 60 Hz\nCaudal,Altura\n{}Impulsor Ø170 - 60 Hz\n{}",
        "n = 3500 rpm D = 190 mm\nQ,H\n{}n = 3500 rpm D = 170 mm\nQ,H\n{}",
        "Impulsor de 190 mm a 3500 rpm\nQ,H\n{}Impulsor de 170 mm a 3500 rpm\nQ,H\n{}",
        "Curva do rotor 190\nQ,H\n{}\nCurva do rotor 170\nQ,H\n{}",
        "# 190 mm impeller\nQ,H\n{}# 170 mm impeller\n{}",
        "Q,H\nDiámetro del impulsor: 190 mm\n{}Diámetro del impulsor: 170 mm\n{}",
    ],
)
def test_titles_tell_impellers_apart(text):
    assert heads(text.format(rows(LARGE), rows(SMALL)), **CHART) == {190: LARGE, 170: SMALL}


@pytest.mark.parametrize(
    ("header", "cell"),
    [("ImpellerDia_mm", "{}"), ("Ø imp.", "{} x 12"), ("rotor_diam", "3x{}"), ("Rotor", "2({})")],
)
def test_a_diameter_is_read_under_its_names_and_beside_a_width_or_a_count(header, cell):
    body = rows(LARGE, cell.format(190) + ",") + rows(SMALL, cell.format(170) + ",")
    assert heads(f"{header},Q,H\n{body}", **CHART) == {190: LARGE, 170: SMALL}


def test_speeds_in_headers_make_curves_of_their_own():
    [family] = imported("Q,H a 3500 rpm (m),Head (m) @ 1750 RPM\n0,80,20\n20,76,15\n", **ONE_PUMP)
    assert [(i.speed_rpm, i.head_m[1]) for i in family.impellers] == [
        (1750, [20, 15]),
        (3500, [20, 76]),
    ]


@pytest.mark.parametrize(
    "body",
    [
        rows(LARGE, "190,") + rows(SMALL, "170,"),
        "190,0,70\n170,0,56\n170,18,54\n190,20,68\n170,36,49\n190,40,62\n",
        "190,0,70\n,20,68\n,40,62\n170,0,56\n,18,54\n,36,49\n",
    ],
)
@pytest.mark.parametrize("options", [CHART, ONE_PUMP])
def test_a_column_that_splits_the_rows_is_named_and_mapping_it_gives_the_curves(body, options):
    [problem] = refused("Corte,Q,H\n" + body, **options)
    assert ("“Corte”" in problem.message, problem.option) == (True, "columns")
    found = heads("Corte,Q,H\n" + body, **options, columns={"Corte": "diameter"})
    assert found == {190: LARGE, 170: SMALL}


@pytest.mark.parametrize("cells", ["abcdef", "aabbcc", "ababab", "  x   "])
def test_a_column_that_only_remarks_on_one_curve_is_left_out(cells):
    points = [[0, 70], [10, 69], [20, 68], [30, 65], [40, 62], [50, 57]]
    body = "".join(f"{cell},{q},{h}\n" for cell, (q, h) in zip(cells, points, strict=True))
    assert heads("Obs,Q,H\n" + body, **ONE_PUMP) == {200: points}


@pytest.mark.parametrize(
    ("data", "named"),
    [
        ("Corte A\nQ,H\n" + rows(LARGE) + "Corte B\nQ,H\n" + rows(SMALL[1:]), "“Corte B”"),
        ("Q,H\n" + rows(LARGE) + rows(SMALL[1:]), "starts again at 18"),
        (as_xlsx(Full=[["Q", "H"], *LARGE], Cut=[["Q", "H"], *SMALL[1:]]), "“Cut”"),
        (json.dumps({"a": {"points": LARGE}, "b": {"points": SMALL[1:]}}), "“key”"),
        (json.dumps([{"cut": "a", "points": LARGE}, {"cut": "b", "points": SMALL[1:]}]), "“cut”"),
    ],
    ids=range(5),
)
def test_curves_that_nothing_understood_tells_apart_never_merge(data, named):
    assert named in refused(data, **ONE_PUMP)[0].message


def test_json_keys_name_what_their_parent_says():
    document = {"impellers": {"190": LARGE, "170": SMALL}}
    assert heads(json.dumps(document), **CHART) == {190: LARGE, 170: SMALL}


def test_unnamed_columns_of_heads_are_mapped_with_their_diameters():
    text = "Q,A,B\n0,70,56\n20,68,54\n"
    assert refused(text, **CHART)[0].option == "columns"
    found = heads(text, **CHART, columns={"A": "head 190 mm", "#3": "head 170 mm"})
    assert found == {190: [[0, 70], [20, 68]], 170: [[0, 56], [20, 54]]}


def test_a_curve_with_no_diameter_does_not_replace_an_impeller_s():
    imported("Q,H\n" + rows(LARGE), **ONE_PUMP)
    assert [problem.option for problem in refused("Q,H\n" + rows(SMALL), **CHART)] == [
        "diameter_mm"
    ]
    assert heads("Q,H\n" + rows(SMALL), **CHART, diameter_mm=170) == {200: LARGE, 170: SMALL}


def test_a_price_finds_a_model_that_has_no_diameter():
    imported("Stages,Q,H\n" + rows(LARGE, "8,"), **CHART)
    [family] = imported("Modelo,Preço\nF,900\n", **CHART)
    assert [(i.stages, i.diameter_mm, i.price) for i in family.impellers] == [(8, None, 900)]


@pytest.mark.parametrize(
    ("header", "cells", "motor"),
    [
        ("Power (kW)", ["11", "11", "11"], 14.96),
        ("power_kw", ["11", "11", "11"], 14.96),
        ("HP", ["15", "", ""], 15.21),
        ("Potência nominal (cv)", ["15", "", ""], 15),
        ("Potencia del motor (HP)", ["15", "15", "15"], 15.21),
        ("P1 (kW)", ["6", "8", "11"], None),
        ("Potência elétrica (kW)", ["6", "8", "11"], None),
    ],
)
def test_a_rating_or_an_input_is_not_shaft_power(header, cells, motor):
    body = "".join(f"{q},{h},{cell}\n" for (q, h), cell in zip(LARGE, cells, strict=True))
    [impeller] = imported(f"Q,H,{header}\n{body}", **ONE_PUMP)[0].impellers
    assert (impeller.power_kw, impeller.factory_motor_cv) == ([], pytest.approx(motor, abs=0.01))


# 20 m³/h at 68 m and 50 % take 7.41 kW; 40 m³/h at 62 m and 70 %, 9.65 kW.
@pytest.mark.parametrize(("factor", "cause"), [(10, "ten times too large"), (0.1, "too small")])
def test_a_power_ten_times_out_is_reported_as_that(factor, cause):
    text = f"Q,H,eff,P (kW)\n0,70,,\n20,68,50,{7.41 * factor:.4f}\n40,62,70,{9.65 * factor:.4f}\n"
    [finding] = attempt(text, **ONE_PUMP).families[0].findings
    assert cause in finding.message


def test_heads_in_bar_are_still_told_from_that_by_the_impeller_s_size():
    text = "Q,H,eff,P (kW)\n0,6.86,,\n20,6.67,50,7.41\n40,6.08,70,9.65\n"
    findings = attempt(text, **ONE_PUMP).families[0].findings
    assert any("Head in bar" in finding.message for finding in findings)


def test_merged_cells_hold_for_their_rows():
    table = [["Modelo", "Rotor", "Motor (cv)", "Vazão", "Altura"], [None, "mm", None, "L/s", "m"]]
    table += [["A", 190, 15, 0, 70], [None, None, None, 5, 68]]
    table += [["B", None, None, 0, 71], [None, None, None, 6, 68]]
    workbook = openpyxl.load_workbook(io.BytesIO(as_xlsx(table)))
    for cells in ("A1:A2", "C1:C2", "A3:A4", "A5:A6", "B3:B6", "C3:C6"):
        workbook.active.merge_cells(cells)
    imported(saved(workbook), **CHART)
    impeller = catalogue()[1].impellers[0]
    assert (impeller.diameter_mm, impeller.factory_motor_cv) == (190, 15)
    assert impeller.head_m == [[0, 71], [21.6, 68]]


@pytest.mark.parametrize("source", ['"a|b|c|d"', "a; b; c; d", '"x\ty\tz\tw"'])
def test_text_in_a_cell_does_not_decide_the_delimiter(source):
    assert heads("Q,H,Source\n" + rows(LARGE, after=f",{source}"), **ONE_PUMP) == {200: LARGE}


def test_coefficients_are_in_the_units_of_their_columns():
    text = (
        "Modelo;head_c0 (ft);head_c2 (ft);efficiency_c1;efficiency_c2;npshr_c0 (m);to flow (L/s)\n"
        "A;200;-0,5;14;-0,7;2,5;12\n"
    )
    [impeller] = imported(text, manufacturer="M", speed_rpm=3500)[0].impellers
    # At 6 L/s: 200 − 0.5 × 36 = 182 ft, and 14 × 6 − 0.7 × 36 = 58.8 %.
    assert dict(impeller.head_m)[21.6] == pytest.approx(55.4736)
    assert dict(impeller.efficiency_pct)[21.6] == pytest.approx(58.8)
    assert impeller.npshr_m[-1] == [43.2, 2.5]


def test_tiny_coefficients_keep_their_digits_and_their_range():
    document = {"head_c0": 90, "head_c3": -2.5e-9, "from_flow_m3h": 800, "to_flow_m3h": 2000}
    curve = heads(json.dumps(document), manufacturer="M", family="F", speed_rpm=1750)[None]
    assert (curve[0], curve[-1]) == ([800, 88.72], [2000, 70])


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("head_c0,head_c2\n70,-0.005\n", "range_missing"),
        ("head_c0,head_c2,to_flow_m3h\n70,-0.05,60\n", "coefficients_negative"),
        ("head_c0,head_c2,to_flow_m3h\n70,n/a,60\n", "coefficient_missing"),
        ("head_c0,head_c1,head_c2,to_flow_m3h\n70,0,n/a,60\n", "coefficient_missing"),
    ],
)
def test_coefficients_are_not_run_beyond_what_they_can_mean(text, code):
    assert [problem.code for problem in refused(text, **ONE_PUMP)] == [code]


@pytest.mark.parametrize("title", ['Bomba submersa Ø 4"', '6"', "Ø 50 mm descarga", "Sucção Ø 65"])
def test_a_well_s_or_a_nozzle_s_size_is_not_the_impeller_s(title):
    assert heads(f"{title}\nQ,H\n" + rows(LARGE), **CHART) == {None: LARGE}


@pytest.mark.parametrize(
    "text",
    [
        "A-1,,A-2,\nQ,H,Q,H\n0,70,0,56\n20,68,18,54\n40,62,36,49\n",
        "Model,Q1,H1,Q2,H2,Q3,H3\nA-1,0,70,20,68,40,62\nA-2,0,56,18,54,36,49\n",
        "Tipo,Q,H\n" + rows(LARGE, "A-1,") + rows(SMALL, "A-2,"),
        json.dumps({"models": {"A-1": {"curve": LARGE}, "A-2": {"curve": SMALL}}}),
    ],
    ids=range(4),
)
def test_models_side_by_side_or_under_another_name_keep_their_own_points(text):
    families = imported(text, manufacturer="M", speed_rpm=3500)
    assert {f.name: f.impellers[0].head_m for f in families} == {"A-1": LARGE, "A-2": SMALL}


@pytest.mark.parametrize(
    ("title", "diameter"),
    [
        ("Bocal Ø 50 mm", None),
        ("Body diameter 98 mm", None),
        ("Diâmetro da bomba 98 mm", None),
        ("Para poços de Ø 100 mm", None),
        ("Ø 50 mm (saída)", None),
        ("Curva da bomba Ø 190 mm", 190),
        ("Ø 190 mm motor 15 cv", 190),
        ("Pump impeller 190 mm", 190),
    ],
)
def test_another_parts_diameter_in_a_title_is_not_the_impellers(title, diameter):
    assert heads(f"{title}\nQ (m3/h),H (m)\n{rows(LARGE)}", **CHART) == {diameter: LARGE}


def test_a_column_of_the_pumps_own_diameter_is_not_the_impellers():
    table = "Pump diameter (mm),Q (m3/h),H (m)\n" + rows(LARGE, before="98,")
    assert heads(table, **CHART) == {None: LARGE}
