"""Boreholes, wet wells, outlets under pressure and installed pumps, each from a schedule."""

import csv
import io
import json
import math

import pytest
from django.core.management import CommandError, call_command
from django.utils import translation

from catalog.demo.generator import demo_families
from catalog.store import save_families
from selection.batches import files
from selection.batches.billing import make_bill
from selection.batches.lines import checked_line
from selection.batches.sheets import read_schedule
from selection.models import Batch
from tests.selection.batches.test_as_kept import with_columns
from tests.selection.batches.test_sheets import duties, read, refusal

pytestmark = pytest.mark.django_db

WELL = {"casing_mm": 150, "static_level_m": 42, "dynamic_level_m": 55, "setting_depth_m": 66}
GAUGES = (
    "Flow (m³/h);Suction pressure (bar);Discharge pressure (bar);Suction bore (mm);"
    "Discharge bore (mm);Input power (kW);Motor efficiency (%)"
)
READ = "100;-0.2;4;125;100;22;92"
PIPES = "Flow (m³/h);Suction lift (m);Pipe material;Pipe length (m);Pipe DN;Outlet level (m)"


@pytest.fixture
def demo():
    save_families(demo_families())


def bill_of(content):
    schedule = read(content).model_dump_json(exclude_unset=True)
    return make_bill(Batch(schedule_json=schedule), lambda share: None)


def hazen_williams(flow_m3h, length, bore_mm, c):
    return 10.67 * (flow_m3h / 3600 / c) ** 1.852 * length / (bore_mm / 1000) ** 4.871


@pytest.mark.parametrize(
    "headers",
    [
        "Revestimento (mm);Nível estático (m);Nível dinâmico (m);Profundidade da bomba (m)",
        "Diâmetro do poço (mm);NE (m);ND (m);Prof. de instalação (m)",
        "Casing (mm);Static water level (m);Pumping level (m);Setting depth (m)",
        "Ademe (mm);Nivel estático (m);Nivel dinámico (m);Profundidad de instalación (m)",
    ],
)
def test_a_well_is_read_in_three_languages(headers):
    assert duties(f"Q (m³/h);H (m);{headers}\n10;80;150;42;55;66")[0]["well"] == WELL


@pytest.mark.parametrize(
    "headers",
    [
        "Partidas por hora;Vazão afluente (L/s);Área do poço (m²)",
        "Starts/h;Average inflow (L/s);Wet well area (m2)",
        "Arranques por hora;Caudal afluente (L/s);Área en planta (m²)",
    ],
)
def test_a_wet_well_is_read_in_three_languages(headers):
    sump = {"starts_per_hour": 10, "inflow_m3h": 45, "plan_area_m2": 3}
    assert with_columns(headers, "10;12,5;3") == {"wet_well": sump}


@pytest.mark.parametrize(
    ("headers", "cells", "fields"),
    [
        ("Tensão (V);Fases", "380;trifásico", {"voltage_v": 380, "phases": 3}),
        ("Voltage;Phases", "220 V;1", {"voltage_v": 220, "phases": 1}),
        ("Tensión (kV)", "4,16", {"voltage_v": 4160}),
        ("Alimentação", "Monofásico 220V", {"voltage_v": 220, "phases": 1}),
        ("Alimentación", "3x400 V 50 Hz", {"voltage_v": 400, "phases": 3, "frequency_hz": 50}),
        ("Power supply", "460/3/60", {"voltage_v": 460, "phases": 3, "frequency_hz": 60}),
        ("Tensão", "220/380 V", {}),
        ("Horas por ano", "4000", {"energy": {"hours_per_year": 4000}}),
        (
            "Horas de operação (h/dia);Tarifa (R$/MWh)",
            "10;650",
            {"energy": {"hours_per_year": 3650, "tariff_per_kwh": 0.65}},
        ),
        ("Operating hours;Tariff", "10;0.8", {}),
        ("Fluido", "Água gelada", {"liquid_name": "Água gelada"}),
    ],
)
def test_the_supply_and_the_running_hours(headers, cells, fields):
    assert with_columns(headers, cells) == fields


def test_beside_a_head_pipes_and_gauges_are_left_out_whatever_their_units():
    headers = "Q (m³/h);H (m);Discharge pressure;Outlet pressure (psia);Pipe length (m)"
    [line] = read(f"{headers}\n50;40;4;60;300").lines
    assert line.duty.head_m == 40
    assert [text for _header, text in line.left_out] == ["4", "60", "300"]


def test_a_borehole_s_head_follows_from_its_levels_and_riser(demo):
    [line] = bill_of(
        "Vazão (m³/h);Revestimento (mm);ND (m);Profundidade da bomba (m);Material do edutor;"
        "Diâmetro do edutor (pol);Cota de saída (m)\n10;150;55;66;Aço galvanizado;2;12"
    ).lines
    assert line.head_m == pytest.approx(55 + 12 + hazen_williams(10, 66, 52.8, 125), abs=0.05)
    assert line.pump.family.pump_type == "borehole"


@pytest.mark.parametrize(
    "headers",
    [
        "Caudal (m³/h);Altura de succión (m);Material de la tubería;Longitud de tubería (m);"
        "Diámetro de tubería (mm);Altura estática (m);Presión de salida (mca)",
        "Vazão (m³/h);Altura de sucção (m);Material do tubo;Comprimento do recalque (m);"
        "DN recalque;Desnível (m);Pressão no aspersor (m.c.a.)",
        f"{PIPES.replace('Outlet level', 'Static head')};Required pressure (mca)",
        f"{PIPES.replace('Outlet level', 'Desnível')};Pressão de serviço (mca)",
    ],
)
def test_the_pressure_needed_at_an_outlet_adds_to_the_head(demo, headers):
    [line] = bill_of(f"{headers}\n25;-1;PVC;380;75;10;30").lines
    expected = 10 + 30 / 0.9982 + hazen_williams(25, 380, 75.6, 150)
    assert line.head_m == pytest.approx(expected, abs=0.05)


@pytest.mark.parametrize(
    ("cells", "field"),
    [
        ("25;;PVC;380;75;8", "line.suction_lift_m"),
        ("25;2;PVC;380;75;8", "line.suction_length_m"),
        ("25;0;bamboo;380;75;8", "line.pipe_material"),
        ("25;0;PVC;;75;8", "line.pipe_length_m"),
        ("25;0;PVC;380;60;8", "line.pipe_nominal_mm"),
        ("25;0;PVC;380;75;", "line.outlet_level_m"),
    ],
)
def test_nothing_missing_from_a_line_is_taken_as_zero(cells, field):
    assert list(duties(f"{PIPES}\n{cells}")[0]) == [field]


def test_a_suction_head_is_not_taken_for_a_lift():
    [errors] = duties(f"{PIPES.replace('lift', 'head')}\n25;0;PVC;380;75;8")
    assert list(errors) == ["line.suction_lift_m"]


@pytest.mark.parametrize(
    "table",
    [
        f"{GAUGES}\n{READ}",
        "Vazão medida (m³/h);Pressão de sucção (mmHg);Pressão de recalque (kPa);Diâmetro da sucção;"
        "Diâmetro do recalque;Potência elétrica (kW);Rendimento do motor (%)\n"
        "100;-150;400;125;100;22;92",
        "Caudal (m³/h);Presión de succión (bar);Presión de salida (bar);Diámetro de succión (mm);"
        f"Diámetro de descarga (mm);Potencia eléctrica (kW);Rendimiento del motor\n{READ}",
    ],
)
def test_readings_give_the_head_and_the_efficiency(table):
    [line] = read(table).lines
    found = line.installed.head_m, line.installed.efficiency_pct, line.duty.head_m
    assert found == pytest.approx((43.2, 58.1, 43.2), abs=0.06)
    assert not line.left_out


def test_a_gauge_s_unit_is_never_assumed():
    assert "Use one of" in refusal(f"{GAUGES.replace('pressure (bar);S', 'pressure;S')}\n{READ}")


def test_a_flow_beside_the_measured_one_is_the_flow_needed():
    [line] = read(f"Required flow (m³/h);Static head (m);Measured {GAUGES}\n85;20;{READ}").lines
    assert line.duty.flow_m3h == 85
    assert line.duty.head_m == pytest.approx(20 + 23.2 * 0.85**2, abs=0.05)


def test_a_replacement_is_billed_with_its_saving_and_payback(demo):
    bill = bill_of(
        f"Tag;Head (m);{GAUGES};Hours a year;Tariff;Installation cost\n"
        f"old;;{READ};6000;0.8;15000\nnew;40;50\nslip;;{READ.replace(';4;', ';40;')}"
    )
    old, new, slip = bill.lines
    for pump in old.picks:
        saved = (22 - pump.input_power_kw) * 6000 * 0.8
        saving = old.installed.savings[pump.rank - 1]
        assert saving.saved_per_year == pytest.approx(saved)
        assert saving.payback_years == pytest.approx((pump.price + 15000) / saved)
        assert pump.family.pump_type not in ("borehole", "submersible")
    assert (new.status, new.installed, slip.status) == ("selected", None, "invalid")
    assert "m.c.a., and were entered as bar" in files.faults(slip)[0]

    chosen = bill.with_lines([old.with_choice(2), new, slip])
    first, second, _third = csv.DictReader(
        io.StringIO(files.bill_file(chosen, "csv").content.decode("utf-8-sig"))
    )
    assert float(first["Measured efficiency (%)"]) == 58.1
    assert float(first["Payback (years)"]) == round(old.installed.savings[1].payback_years, 2)
    assert second["Payback (years)"] == ""


READINGS = {
    "flow_m3h": 100,
    "suction_pressure_bar": -0.2,
    "discharge_pressure_bar": 4,
    "input_power_kw": 22,
    "motor_efficiency_pct": 92,
}


def test_a_batch_s_duty_may_be_readings():
    line = checked_line({"tag": "P-1", "poles": 2, "installed": READINGS})
    assert (line.tag, line.duty.poles) == ("P-1", 2)
    assert line.duty.head_m == math.ceil(4.2e5 / 9806.65 * 100) / 100


@pytest.mark.parametrize(
    ("beside", "field"),
    [
        ({"head_m": 40}, "head_m"),
        ({"pumps": {"min_count": 2}}, "pumps"),
        ({"static_head_m": 50}, "static_head_m"),
        ({"energy": {"tariff_per_kwh": 1}}, "energy.hours_per_year"),
        ({"energy": 3}, "energy"),
        ({"installed": []}, "installed"),
        ({"installed": READINGS | {"altitude_m": 900}, "altitude_m": 0}, "altitude_m"),
        ({"installed": READINGS | {"input_power_kw": "22"}}, "installed.input_power_kw"),
    ],
)
def test_a_mistake_is_named_where_it_was_written(beside, field):
    assert list(checked_line({"installed": READINGS} | beside).errors) == [field]


@pytest.mark.parametrize("language", ["pt-br", "en"])
def test_every_example_is_read_whole_and_finds_a_pump(demo, language):
    with translation.override(language):
        content = files.examples_file().content
    assert [line.left_out or line.errors for line in read_schedule(content).lines] == [{}] * 5
    assert [line.status for line in bill_of(content).lines] == ["selected"] * 5


def select(options):
    call_command("select", *options.split(), "--language=en", stdout=(printed := io.StringIO()))
    return printed.getvalue()


def test_the_command_takes_levels_and_a_riser(demo):
    options = "--flow 10 --casing 150 --dynamic-level 55 --setting-depth 66 --outlet-level 12"
    found = json.loads(select(f"{options} --riser-material steel --riser-dn 50 --json"))
    head = 55 + 12 + hazen_williams(10, 66, 52.8, 125)
    assert found["duty"]["head_m"] == pytest.approx(head, abs=0.05)
    with pytest.raises(CommandError, match="--riser-material"):
        select(options)


def test_the_command_takes_readings(demo):
    options = (
        "--flow 100 --suction-pressure -0,2 --discharge-pressure 4 --suction-bore 125 "
        "--discharge-bore 100 --motor-efficiency 92 --hours 6000 --tariff 0,8"
    )
    printed = select(f"{options} --input-power 22 --installation-cost 15000").replace("\xa0", " ")
    assert "43.2 m, 58.1 % efficient" in printed
    assert "which repays" in printed
    found = json.loads(select(f"{options} --input-power 22 --json"))
    assert len(found["installed"]["savings"]) == len(found["candidates"])
    with pytest.raises(CommandError, match=r"--input-power .* one phase"):
        select(f"{options} --input-power 7,3")
