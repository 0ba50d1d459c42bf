import argparse
import io
import json
import re
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from pypdf import PdfReader

from catalog.models import Family
from catalog.store import save_families
from recalque.terminal.options import OPTIONS, add_request_options, build_request
from selection.schema.request import SelectionRequest
from tests.api.conftest import Api
from tests.factories import family

DUTY = ["--flow", "60", "--head", "50"]


@pytest.fixture(autouse=True)
def _catalogue(db):
    other = family("B", manufacturer="Other Pumps", flow=90, head=60, is_demo=True)
    save_families([family("A"), other])


def select(*arguments, stderr=None):
    output = io.StringIO()
    call_command("select", *map(str, arguments), stdout=output, stderr=stderr)
    return output.getvalue()


def as_json(*arguments, **options):
    return json.loads(select(*arguments, "--json", **options))


def mistake(*arguments):
    with pytest.raises(CommandError) as refused:
        select(*arguments)
    return str(refused.value)


def row_of(name, text):
    [row] = (line for line in text.splitlines() if re.match(rf"\s*\d+  .*{name}", line))
    return row


def test_the_table_shows_the_figures_worked_by_hand_in_aligned_columns():
    text = select(*DUTY, "--npsha", 6)
    best, other = row_of("Test Pumps A", text), row_of("Other Pumps B", text)
    # 10.896 kW is 14.81 cv, and with 20 % in reserve needs the 20 cv motor.
    assert best.split()[4:12] == ["200.0", "3500", "50.0", "75.0", "14.81", "20", "3.0", "60.0"]
    assert len(best) == len(other)
    assert "Other Pumps B*" in other
    assert text.splitlines()[-1].startswith("* Demonstration data")


def test_the_table_can_be_had_in_portuguese():
    text = select(*DUTY, "--language", "pt-br")
    assert "Rotor" in text
    assert "14,81" in row_of("Test Pumps A", text)


def test_with_no_pump_the_near_misses_say_why():
    text = select(*DUTY, "--npsha", 2)
    assert "Pumps that fit: 0." in text
    assert re.search(r"Test Pumps A, 200 mm, 3500 rpm\n.*NPSH", text)


def test_an_empty_catalogue_says_how_to_fill_it():
    Family.objects.all().delete()
    assert "import_catalog" in select(*DUTY)


def test_users_text_cannot_move_the_cursor():
    assert "\x1b" not in select(*DUTY, "--reference", "P\x1b[2J-1")


def test_the_json_is_what_the_api_answers(owner):
    printed = as_json(*DUTY, "--npsha", 6)
    answered = Api(owner).post("selections/", {"flow_m3h": 60, "head_m": 50, "npsha_m": 6}).json()
    assert printed | {name: answered[name] for name in ("id", "created_at")} == answered
    assert list(printed) == list(answered)


def test_every_option_fills_its_field():
    arguments = (
        "--flow 27,5 --head 50 --static-head -3,5 --npsha 6 --temperature 40 --density 900 "
        "--viscosity 2 --solids --reference P-1 --exclude-manufacturer X --frequency 50 --poles 2 "
        "--impeller-type open --published-diameters-only --pumps 1 --max-pumps 2 --standby 1 "
        "--arrangement series --control speed --trim-law linear --motor-basis whole_curve "
        "--test-tolerance 2B --hours 4000 --tariff 0,8 --rank-by life_cycle_cost --limit 3"
    )
    expected = {
        "flow_m3h": 27.5,
        "head_m": 50,
        "static_head_m": -3.5,
        "npsha_m": 6,
        "liquid": {"temperature_c": 40, "density_kg_m3": 900, "viscosity_cst": 2, "solids": True},
        "reference": "P-1",
        "manufacturers": ["Test Pumps"],
        "exclude_manufacturers": ["X"],
        "frequency_hz": 50,
        "poles": 2,
        "impeller_type": "open",
        "published_diameters_only": True,
        "pumps": {"max_count": 2, "standby": 1, "arrangement": "series"},
        "control": "speed",
        "trim_law": "linear",
        "motor_basis": "whole_curve",
        "test_tolerance": "2B",
        "energy": {"hours_per_year": 4000, "tariff_per_kwh": 0.8},
        "rank_by": "life_cycle_cost",
        "limit": 3,
    }
    request = as_json(*arguments.split(), "--manufacturer", "Test Pumps")["request"]
    assert SelectionRequest.parse(request) == SelectionRequest.parse(expected)


def test_running_hours_add_the_energy_and_its_cost_to_the_table():
    text = select(*DUTY, "--hours", 1000, "--tariff", 1, "--rank-by", "life_cycle_cost")
    assert "Life cycle" in text
    # 10.896 kW at the shaft, through a motor of 88 to 94 %.
    assert 11_500 < int(row_of("Test Pumps A", text).split()[-2].replace(",", "")) < 12_400


NUMERIC = [option for group in OPTIONS.values() for option in group if option.value == "N"]


@pytest.mark.parametrize("option", NUMERIC, ids=lambda option: option.flag)
def test_an_impossible_number_is_refused_by_its_options_and_fields_names(option):
    duty = DUTY[:2] if option.field.startswith(("line.", "installed.")) else DUTY
    for value in ("nan", "inf", "-inf", "1e308", "-1e308", "9" * 400, "abc", "", "1,750"):
        assert f"{option.flag} ({option.field})" in mistake(*duty, f"{option.flag}={value}"), value


@pytest.mark.parametrize("flag", ["--flow", "--head", "--npsha", "--limit", "--hours", "--rank"])
def test_zero_and_negative_values_are_named(flag):
    for value in ("0", "-5"):
        assert mistake(*DUTY, flag, value).startswith(flag)


def test_a_missing_value_is_named():
    assert mistake("--head", 50).startswith("--flow (flow_m3h): ")
    assert mistake("--flow", 50).startswith("--head (head_m): ")
    assert mistake(*DUTY, "--tariff", 1).startswith("--hours ")


def test_a_dot_before_three_digits_is_a_decimal_mark_but_not_silently():
    remarks = io.StringIO()
    assert as_json("--flow", "27.778", "--head", 50, stderr=remarks)["duty"]["flow_m3h"] == 27.778
    assert "not as 27778" in remarks.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_request_file_is_read_and_options_override_it(tmp_path, encoding):
    text = '{"reference": "Poço", "flow_m3h": 1, "system": {"static_head_m": 14, "k": 0.01}}'
    (file := tmp_path / "request.json").write_text(text, encoding)
    printed = as_json("--request", file, "--flow", 60)
    assert (printed["request"]["reference"], printed["duty"]["head_m"]) == ("Poço", 50)


def test_a_request_can_come_on_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b'{"flow_m3h": 60}')))
    assert as_json("--request", "-", "--head", 50)["candidates"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "line 1, column 1"),
        (b"[]", "one JSON object"),
        (b"PK\x03\x04", "one JSON object"),
        (b'{"flow_m3h": NaN, "head_m": 5}', "flow_m3h"),
        (b'{"flow_m3h": 5, "head_m": 5, "liquid": 3}', "liquid"),
        pytest.param(b"[" * 100_000, "32 levels", id="deep"),
        pytest.param(b" " * 3_000_000, "2 MB", id="large"),
    ],
)
def test_a_bad_request_file_says_why(tmp_path, content, cause):
    (file := tmp_path / "request.json").write_bytes(content)
    assert cause in mistake("--request", file, "--temperature", 20)


@pytest.mark.parametrize("flag", ["--request", "--pdf", "--epanet", "--analysis"])
def test_a_file_that_cannot_be_opened_is_named(tmp_path, flag):
    for path in (tmp_path, tmp_path / "missing" / "file"):
        assert mistake(*DUTY, flag, path).startswith(f"{flag}: {path}: ")


def test_the_files_are_of_the_rank_asked_for(tmp_path):
    pdf, inp, csv = (tmp_path / name for name in ("a.pdf", "a.inp", "a.csv"))
    printed = as_json(*DUTY, "--rank", 2, "--pdf", pdf, "--epanet", inp, "--analysis", csv)
    second = printed["candidates"][1]
    assert second["family"]["name"] == "B"
    assert "Other Pumps B" in PdfReader(pdf).pages[0].extract_text()
    assert "Other Pumps B" in inp.read_text()
    assert f"diameter_mm,{second['diameter_mm']:g}" in csv.read_text("utf-8")
    assert mistake(*DUTY, "--rank", 3, "--pdf", pdf).startswith("--rank: ")


def test_with_no_pump_there_is_a_report_but_no_model(tmp_path):
    select(*DUTY, "--npsha", 1, "--pdf", tmp_path / "a.pdf", "--report", "calculation")
    assert "NPSH" in "".join(page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages)
    assert "No pump fits" in mistake(*DUTY, "--npsha", 1, "--epanet", tmp_path / "a.inp")


def test_prices_and_other_pumps_can_be_left_out_of_the_report(tmp_path):
    priced = family("A")
    for impeller in priced.impellers:
        impeller.price = Decimal(7654)
    save_families([priced])

    def shows(*flags):
        select(*DUTY, "--pdf", tmp_path / "a.pdf", "--language", "en", *flags)
        printed = "".join(page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages)
        return "7,654" in printed, "Other Pumps" in printed

    assert shows() == (True, True)
    assert shows("--no-prices") == (False, True)
    assert shows("--no-alternatives") == (True, False)


def test_build_request_gives_the_request_alone_as_in_the_first_release():
    parser = argparse.ArgumentParser()
    add_request_options(parser)
    request = build_request(vars(parser.parse_args(DUTY)), print)
    assert request == SelectionRequest(flow_m3h=60, head_m=50)


def test_a_station_is_designed_from_its_demand():
    town = ["--demand", "water-supply", "--people", 5000, "--litres-per-person", 150]
    line = ["--suction-lift", -2, "--pipe-material", "pvc-defofo", "--pipe-length", 500]
    line += ["--outlet-level", 42, "--friction-factor", "0,02", "--atmospheric-head", 9]
    line += ["--vapor-head", "0,5", "--hours", 6000, "--tariff", "0,7"]
    study = ["--plan", "2026=25,5", "--pipe-price", "100=90", "--pipe-price", "150=150"]
    text = select(*town, "--pumping-hours", 18, *line, *study)
    assert "Duty: 50 m³/h" in text
    assert "NPSHa 10.50 m" in text
    assert "DN 150 · economic" in text
    assert re.search(r"2026  Design condition +25.5 +1 ", text)
    assert "Write it as YEAR=FLOW" in mistake(*DUTY, "--plan", "2026")
