"""Schedules as people keep them: those in tests/cases, and others of each kind."""

import io
import json
from pathlib import Path

import openpyxl
import pytest
from odf import opendocument, table, text

from selection.batches.groups import read_group
from selection.schema.batch import ScheduledDuty
from tests.catalog.importing.samples import as_xlsx, saved
from tests.selection.batches.test_sheets import duties, read, refusal

FOLDER = Path(__file__).parents[2] / "cases"
CASES = json.loads((FOLDER / "schedules.json").read_text())
DUTY = {"flow_m3h": 50, "head_m": 40}


def with_columns(headers, cells):
    [duty] = duties(f"Vazão (m³/h);Altura (m);{headers}\n50;40;{cells}")
    return {name: value for name, value in duty.items() if DUTY.get(name) != value}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["files"][0])
def test_a_file_gives_the_duties_that_it_means(case):
    lines = read((FOLDER / "schedules" / case["files"][0]).read_bytes()).lines
    words = {"tag", "liquid_name", "requirements"}
    for line, duty in zip(lines, case["same_as"], strict=True):
        if "head_m" not in duty:
            assert line.errors
            continue
        found, expected = (
            d.model_dump(exclude=words) for d in (line.duty, ScheduledDuty.parse(duty))
        )
        for figure in ("flow_m3h", "head_m"):
            assert found.pop(figure) == pytest.approx(expected.pop(figure), abs=1e-4)
        assert found == expected
        assert line.duty.requirements == case.get("requirements", {})


@pytest.mark.parametrize(
    ("headers", "cells", "density", "viscosity"),
    [
        ("Specific Gravity", "1.2", 1200, 1),
        ("SpGr;μ (cP)", "0.8;4", 800, 5),
        ("S.G. (-)", "1.025", 1025, 1),
        ("Gravedad específica;Viscosidad (cP)", "0,85;17", 850, 20),
        ("Densidade relativa;Visc. dinâmica (mPa.s)", "1,25;5", 1250, 4),
        ("Densidad (g/cm³);Viscosidad cinemática (mm²/s)", "1,1;3", 1100, 3),
        ("Densidade (kg/m³);Viscosidade", "1.200;60 cP", 1200, 50),
        ("Densidade;Viscosidade (Pa·s)", "800;0,04", 800, 50),
        ("Density (lb/ft³);Viscosity cSt", "62.428;2.5", 1000, 2.5),
        ("Fluido;Peso específico (kgf/m³)", "Salmoura;1180", 1180, 1),
        ("Fluid;SG @ 20 °C;Viscosity at 40°C (cSt)", "Oil;0.9;46", 900, 46),
    ],
)
def test_a_liquid_s_properties_are_read_in_any_unit(headers, cells, density, viscosity):
    expected = {"density_kg_m3": density, "viscosity_cst": viscosity}
    assert with_columns(headers, cells)["liquid"] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("headers", "cells", "liquid"),
    [
        ("Operating temp (°F)", "176", {"temperature_c": 80}),
        ("Temperatura de bombeo", "176 °F", {"temperature_c": 80}),
        ("Temp (oF)", "176", {"temperature_c": 80}),
        ("Temp. máx. (°C)", "80", {"temperature_c": 80}),
        ("Fluid;Viscosity (cP);Duty", "Water;1;Continuous", None),
        ("T (K)", "353,15", {"temperature_c": 80}),
        ("Temp. de projeto (°C);Temp. de trabalho (°C)", "120;80", {"temperature_c": 80}),
        ("Líquido", "Água a 80 °C", {"temperature_c": 80}),
        ("Sólidos en suspensión", "Sí", {"solids": True}),
        ("Suspended solids?", "Y", {"solids": True}),
        ("Teor de sólidos (%)", "2,5", {"solids": True}),
        ("Fluido;Sólidos", "Esgoto bruto;com", {"solids": True}),
        ("Fluid", "Chilled water", None),
        ("Produto bombeado", "Água bruta", None),
    ],
)
def test_water_is_described_in_many_ways(headers, cells, liquid):
    found = with_columns(headers, cells)
    assert found.pop("liquid_name", "") in ("", cells.split(";")[0])
    assert found == ({"liquid": liquid} if liquid else {})


@pytest.mark.parametrize(
    "cells",
    [
        "Óleo diesel;",
        "Ácido sulfúrico;",
        "Água do mar;",
        "Water + 30% PG;",
        "Esgoto;",
        "Aceite;0,9",
    ],
)
def test_another_liquid_is_never_taken_for_water(cells):
    assert cells.partition(";")[0] in with_columns("Fluido;Densidade", cells)["liquid"][0]


@pytest.mark.parametrize(
    ("written", "running", "standby"),
    [
        *(("2 + 1R", 2, 1), ("(3+1)", 3, 1), ("3 (2+1)", 2, 1), ("2D/1S", 2, 1), ("1+0", 1, 0)),
        *(("1 reserva + 2 operando", 2, 1), ("Duty/Assist/Stand-by", 2, 1), ("3 x 50%", 2, 1)),
        ("2 en servicio y 1 de respaldo", 2, 1),
    ],
)
def test_running_and_standby_pumps_are_told_apart(written, running, standby):
    for header in ("Configuration", "Nº de bombas", "Qtde", "Arreglo"):
        assert with_columns(header, written) == {
            "pumps": {"min_count": running, "standby": standby}
        }


@pytest.mark.parametrize("written", ["2", "2/1", "N+1", "2+1+1", "4 (2+1)", "horizontal", "²+1x"])
def test_a_group_that_is_not_clear_is_not_guessed(written):
    assert read_group(written) is None


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Setup", "2+1"),
        ("Duty/Standby", "2/1"),
        ("Duty;Standby", "2;yes"),
        ("Qty (duty+standby)", "2+1"),
    ],
)
def test_a_group_is_read_under_other_headers(headers, cells):
    assert with_columns(headers, cells) == {"pumps": {"min_count": 2, "standby": 1}}


def test_a_flow_for_each_pump_and_a_quantity_that_counts_them():
    [duty] = duties("Vazão por bomba (L/s);AMT (m);Configuração;Qtde\n10;40;2+1;3")
    assert (duty["flow_m3h"], duty["quantity"]) == (72, 1)


@pytest.mark.parametrize(
    "content",
    [
        "Mark,GPM,Head\nP-1,100,100'",
        "# units: gpm, ft\nTag,Flow,Head\nP-1,100,100",
        "Tag;Caudal;Altura\nP-1;100;100\nNota: caudales en gpm y alturas en pies",
        "Tag,Flow,Unit,Head,Unit\nP-1,100,gpm,100,ft",
        "Tag,Flow,,Head\n,gpm,m3/h,ft\nP-1,100,22.7,100",
        "Tag,Normal flow (gpm),Rated flow (gpm),TDH (ft),Design pressure (psi)\nP-1,80,100,100,150",
        "Tag,GPM,Head (ft),Discharge,Discharge (in)\nP-1,100,100,2,2",
        "Flow (gpm),Normal flow (gpm),Head (ft),P (kW),Casing,Elevação (m)\n100,80,100,4,316 SS,9",
        "Tag,GPM,FT HD,HP\nP-1,100,100,5",
    ],
)
def test_a_unit_stated_anywhere_counts(content):
    [duty] = duties(content)
    assert (duty["flow_m3h"], duty["head_m"]) == pytest.approx((22.7125, 30.48), rel=1e-5)


@pytest.mark.parametrize(
    ("headers", "unclear"),
    [("Flow (gpm),Head", "“Head”"), ("Flow,Head (ft)", "“Flow”"), ("GPM,Head (ft),Temp", "“Temp”")],
)
def test_beside_us_units_a_missing_unit_is_asked_for(headers, unclear):
    assert f"{unclear} states no unit" in refusal(
        f"{headers}\n100,100" + ",90" * ("Temp" in headers)
    )


def test_two_units_of_one_flow_must_agree():
    assert list(duties("Q (m3/h),Q (L/s),H (m)\n36,20,30")[0]) == ["flow_m3h"]


def test_names_under_a_group_s_header_are_read():
    content = "Tag;Vazão;Altura;Fluido;;\n;L/s;m;Nome;Temp. (°C);Densidade\nP-1;10;40;Soda;30;1,3"
    liquid = {"temperature_c": 30, "density_kg_m3": 1300, "viscosity_cst": 1}
    duty = {"tag": "P-1", "flow_m3h": 36, "head_m": 40, "liquid_name": "Soda"}
    assert duties(content) == [duty | {"liquid": liquid}]


def test_a_service_and_a_description_are_both_the_reference():
    assert with_columns("Serviço;Descrição", "Poço;Recalque") == {"reference": "Poço – Recalque"}


def test_a_line_keeps_what_was_left_out_of_it():
    lines = read(
        "Q (m3/h);H (m);Tipo de bomba;Fluido\n50;40;OH2;\n50;40;;Água quente\n50;40;-;Água"
    ).lines
    assert [line.left_out for line in lines] == [
        [("Tipo de bomba", "OH2")],
        [("Fluido", "Água quente")],
        [],
    ]


def test_the_newer_fields_of_a_request_have_columns():
    columns = {
        "Tipo de bomba": "Submersa",
        "Revestimento (pol)": "6",
        "Sólidos (mm)": "2",
        "Bomba de incêndio": "não",
        "Vazão mínima (%)": "40",
        "Lista de motores": "mercado",
        "Altitude (ft)": "5000",
        "Temp. ambiente (°F)": "113",
    }
    found = with_columns(";".join(columns), ";".join(columns.values()))
    assert found.pop("liquid")["solids_mm"] == 2
    assert found == {
        "pump_types": ["borehole"],
        "well": {"casing_mm": 152.4},
        "fire_pump": False,
        "min_flow_pct": 40,
        "motor_list": "market",
        "altitude_m": 1524,
        "ambient_temperature_c": 45,
    }


def merged(rows, *ranges):
    workbook = openpyxl.load_workbook(io.BytesIO(as_xlsx(rows)))
    for cells in ranges:
        workbook.active.merge_cells(cells)
    return saved(workbook)


def test_merged_cells_hold_for_their_rows_but_make_no_line():
    rows = [
        ["Tag", "Flow", "Head", "Temperature"],
        [None, "L/s", "m", "°F"],
        ["P-1", 10, 40, 176],
        [None, None, None, None],
        ["P-2", 20, None, None],
        ["P-3", 30, 50, None],
    ]
    found = duties(merged(rows, "A1:A2", "A3:A4", "B3:B4", "C3:C5", "D3:D5"))
    assert [(duty["tag"], duty["head_m"], duty.get("liquid")) for duty in found] == [
        ("P-1", 40, {"temperature_c": 80}),
        ("P-2", 40, {"temperature_c": 80}),
        ("P-3", 50, None),
    ]


def test_an_open_document_s_merged_cells_hold_too():
    document, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Plan1")
    for words in (["Q (m3/h)", "SG", "H (m)"], ["10", "1.5", "40"], ["20", None, "50"]):
        sheet.addElement(row := table.TableRow())
        for word in words:
            spans = {"numberrowsspanned": 2} if word == "1.5" else {}
            cell = (
                table.TableCell(valuetype="string", **spans) if word else table.CoveredTableCell()
            )
            cell.addElement(text.P(text=word))
            row.addElement(cell)
    document.spreadsheet.addElement(sheet)
    assert [duty["liquid"]["density_kg_m3"] for duty in duties(saved(document))] == [1500, 1500]
