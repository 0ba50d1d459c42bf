"""Headers, units, options and the mapping of columns."""

from decimal import Decimal

import pytest

from catalog.importing import ImportOptions
from service.schemas import InputError
from tests.catalog.importing.samples import ONE_PUMP, as_xlsx, attempt, imported, places, refused

pytestmark = pytest.mark.django_db


def only_impeller(text, **options):
    return imported(text, **(ONE_PUMP | options))[0].impellers[0]


@pytest.mark.parametrize(
    ("header", "flow"),
    [
        ("Vazão (L/s)", 27.778),
        ("Q [gpm]", 440.29),
        ("Caudal l/min", 1666.67),
        ("flow_m3s", 0.027778),
        ("VAZAO EM L/H", 100_000),
        ("m³/h", 100),
    ],
)
def test_a_hundred_cubic_metres_an_hour_in_any_unit(header, flow):
    impeller = only_impeller(f"{header},H (m)\n0,84\n{flow},70\n")
    assert impeller.head_m[1] == pytest.approx([100, 70], abs=0.01)


@pytest.mark.parametrize(
    ("header", "head"),
    [
        ("Head (ft)", 229.66),
        ("Pressão (bar)", 6.8646),
        ("P (kPa)", 686.46),
        ("Presión psi", 99.56),
        ("Pressão (kgf/cm²)", 7),
    ],
)
def test_seventy_metres_in_any_unit(header, head):
    impeller = only_impeller(f"Q (m3/h),{header}\n0,{head * 1.2}\n60,{head}\n")
    assert impeller.head_m[1][1] == pytest.approx(70, rel=0.003)


@pytest.mark.parametrize(
    ("header", "power"),
    [("Potência (cv)", 20), ("N (CV)", 20), ("Power hp", 19.726), ("P2 [W]", 14710)],
)
def test_twenty_metric_horsepower_in_any_unit(header, power):
    impeller = only_impeller(f"Q,H,{header}\n0,84,{power / 2}\n60,70,{power}\n")
    assert impeller.power_kw[1][1] == pytest.approx(14.71, abs=0.002)


@pytest.mark.parametrize(
    ("header", "cell", "diameter"),
    [("Impeller (in)", "7.5", 190.5), ("Rotor", '7.1/2"', 190.5), ("Rotor", "Diam.190", 190)],
)
def test_diameters_in_inches_and_among_words(header, cell, diameter):
    workbook = as_xlsx([[header, "Q", "H"], [cell, 0, 70], [cell, 60, 60]])
    assert only_impeller(workbook).diameter_mm == diameter


def test_units_that_were_assumed_are_noted_and_options_change_them():
    text = "Q,H,NPSHr\n0,250,5\n20,200,10\n"
    assert [note.option for note in attempt(text, **ONE_PUMP).notes] == ["flow_unit", "head_unit"]
    impeller = only_impeller(text, flow_unit="L/s", head_unit="ft")
    assert (impeller.head_m[1], impeller.npshr_m[1]) == ([72, 60.96], [72, 3.048])


def test_what_the_file_states_wins_over_an_option():
    text = "rpm,Q (m3/h),H (m)\n1750,0,21\n1750,30,17\n"
    impeller = only_impeller(text, flow_unit="L/s", head_unit="ft")
    assert (impeller.speed_rpm, impeller.head_m) == (1750, [[0, 21], [30, 17]])


def test_everything_that_the_file_lacks_is_asked_for_at_once():
    wanted = {problem.option for problem in refused("Q,H,P\n0,84,9\n60,70,20\n")}
    assert wanted == {"manufacturer", "family", "speed_rpm", "power_unit"}


# 60 m³/h at 70 m and 78 % takes 14.64 kW = 19.91 cv = 19.63 hp.
@pytest.mark.parametrize(
    ("power", "ending"),
    [
        (14.64, "fit kW."),
        (19.91, "fit cv."),
        (19.63, "fit hp."),
        (40, "none fits the efficiencies."),
    ],
)
def test_power_without_a_unit_is_refused_with_the_unit_that_fits(power, ending):
    text = f"Q,H,eff,power\n0,84,0,{power / 2}\n60,70,78,{power}\n"
    [problem] = refused(text, **ONE_PUMP)
    assert problem.option == "power_unit"
    assert problem.message.endswith(ending)


@pytest.mark.parametrize("header", ["Pressão", "Altura (varas)", "Head (kW)"])
def test_a_unit_that_is_missing_or_unknown_is_never_guessed(header):
    problems = refused(f"Q,{header}\n0,84\n60,70\n", **ONE_PUMP)
    assert places(problems) == [("unit_unknown", "row 1, column B")]


def test_unknown_headers_are_listed_with_samples_and_can_be_mapped():
    text = "Courbe\nDébit;Hauteur;Note\n0;84;a\n20;70;b\n"
    report = attempt(text, **ONE_PUMP)
    assert places(report.problems) == [("columns_missing", "row 2")]
    assert [(c.header, c.field, c.samples) for c in report.columns[:2]] == [
        ("Débit", None, ["0", "20"]),
        ("Hauteur", None, ["84", "70"]),
    ]
    columns = {"débit": "flow (L/s)", "Hauteur": "head (m)", "Note": ""}
    assert only_impeller(text, columns=columns).head_m == [[0, 84], [72, 70]]
    assert attempt(text, **ONE_PUMP, columns=columns).notes == []


def test_numbers_without_headers_are_mapped_by_position():
    text = "0; 84,5\n30,25; 80\n60; 70\n"
    assert "“#1”, “#2”" in refused(text, **ONE_PUMP)[0].message
    impeller = only_impeller(text, columns={"#1": "flow", "#2": "head"})
    assert impeller.head_m == [[0, 84.5], [30.25, 80], [60, 70]]


def test_a_mapping_to_an_unknown_column_is_refused():
    with pytest.raises(InputError, match="columns: “colour”"):
        ImportOptions.parse({"columns": {"A": "colour"}})


def test_two_columns_of_one_quantity_serve_only_if_they_agree():
    text = "Q (m3/h),Q (L/s),H\n0,0,84\n60,16.7,70\n"
    assert only_impeller(text).head_m[1] == [60, 70]
    problems = refused(text.replace("16.7", "30"), **ONE_PUMP)
    assert places(problems) == [("columns_disagree", "row 3, column B")]


def test_a_series_and_a_model_make_one_name():
    text = "Linha,Modelo,Q,H\nNorma,50-200,0,84\nNorma,50-200,60,70\n"
    assert imported(text, **ONE_PUMP)[0].name == "Norma 50-200"


def test_rows_without_a_diameter_are_npshr_or_contours_for_all():
    text = (
        "D,stages,Q,H,eff,NPSHr\n200,,0,84,,\n200,,60,70,,\n200,2,0,168,,\n200,2,60,140,,\n"
        ",,20,,,2\n,,60,,,4\n,,30,82,0.6,\n,,25,60,0.6,\n"
    )
    [family] = imported(text, **ONE_PUMP)
    assert [(i.stages, i.head_m[1][1]) for i in family.impellers] == [(1, 70), (2, 140)]
    assert {curve.efficiency_pct: curve.points for curve in family.family_curves} == {
        None: [[20, 2], [60, 4]],
        60: [[25, 60], [30, 82]],
    }


def test_a_head_without_a_diameter_or_an_efficiency_is_refused():
    problems = refused("D,Q,H\n200,0,84\n200,60,70\n,70,60\n", **ONE_PUMP)
    assert places(problems) == [("diameter_missing", "row 4")]


def test_sheets_of_npshr_attributes_and_prices_join_the_curves():
    workbook = as_xlsx(
        Curvas=[["Modelo", "Rotor", "Q", "H"], ["F", 200, 0, 84], ["F", 200, 60, 70]],
        NPSH=[["Modelo", "Q", "NPSHr"], ["F", 20, 2], ["F", 60, 4]],
        Dados=[["Modelo", "Tipo de rotor", "Sucção", "Monobloco"], ["F", "Fechado", '2½"', "sim"]],
        Preços=[["Modelo", "Rotor", "Motor (cv)", "Preço"], ["F", 200, "7 1/2", "R$ 4.350,50"]],
    )
    [family] = imported(workbook, manufacturer="M", speed_rpm=3500)
    assert family.family_curves[0].points == [[20, 2], [60, 4]]
    assert (family.impeller_type, family.suction_nozzle_mm) == ("closed", 63.5)
    assert family.close_coupled
    [impeller] = family.impellers
    assert (impeller.factory_motor_cv, impeller.price) == (7.5, Decimal("4350.50"))


def test_two_values_for_one_attribute_are_refused():
    [problem] = refused("Q,H,Monobloco\n0,84,sim\n60,70,não\n", **ONE_PUMP)
    assert str(problem) == "row 3: An earlier row gives another value for close-coupled: yes."


@pytest.mark.parametrize(
    "header", ["service_factor", "Service factor", "Fator de serviço", "FS", "F.S.", "SF"]
)
def test_a_service_factor_is_read_under_its_usual_headers(header):
    table = f"Q (m³/h);H (m);Motor (cv);{header}\n0;50;7,5;1,15\n20;46;;\n40;38;;"
    (record,) = imported(table, manufacturer="Acme", family="A", speed_rpm=3500)
    assert record.impellers[0].service_factor == 1.15
