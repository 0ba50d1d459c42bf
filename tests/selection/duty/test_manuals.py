"""The requests in the pages on installations, calculators and reports run as they say."""

import json
import re
from io import StringIO

import pytest
from django.core.management import call_command

from catalog.demo import load_demo
from recalque.translations import ROOT
from selection.calculators import CALCULATORS
from tests.api.conftest import Api
from tests.reports.reading import text


def manual(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


def requests_in(name):
    return re.findall(r"```json\n(.*?)```", manual(name), re.DOTALL)


def test_each_installation_selects_a_pump_from_the_command_line(db, tmp_path):
    load_demo()
    answers = []
    for request in requests_in("installations"):
        (tmp_path / "request.json").write_text(request)
        printed = StringIO()
        call_command("select", "--request", tmp_path / "request.json", "--json", stdout=printed)
        answers.append(json.loads(printed.getvalue()))
    line, station, branches, group, costed, oil = (answer["candidates"][0] for answer in answers)

    duty = answers[0]["duty"]
    stated = f"{duty['head_m']:.2f} m and an NPSHa of {duty['npsha_m']:.2f} m"
    assert stated in manual("installations")
    assert station["npsh"]["worst"]["code"].endswith("one_stopped")
    assert line["npsh"]["status"] == "ok"
    assert len(branches["operating_point"]["branch_flows_m3h"]) == 2
    assert (group["uses_drive"], group["group"]["standby"]) == (True, 1)
    assert costed["energy"]["life_cycle_cost"] > costed["price"]
    assert "viscosity_corrected" in [warning["code"] for warning in oil["warnings"]]


@pytest.mark.parametrize("request_json", requests_in("calculators")[:2], ids=["branches", "unlike"])
def test_each_calculation_gives_the_answer_stated(owner, request_json):
    answer = Api(owner).post("calculators/operating-point/", request_json).json()
    stated = f"The answer is {answer['flow_m3h']:.2f} m³/h at {answer['head_m']:.2f} m"
    assert f"{request_json}```\n\n{stated}" in manual("calculators")


def test_the_economic_diameter_is_the_one_stated(owner):
    answer = Api(owner).post("calculators/economic-diameter/", requests_in("calculators")[2]).json()
    assert f"is {answer['best_inner_diameter_mm']:.0f}." in manual("calculators")


def test_the_station_is_designed_as_stated_from_a_request_and_from_options(db, tmp_path):
    load_demo()
    (tmp_path / "request.json").write_text(requests_in("station-design")[0])
    options = re.search(r"recalque select (.*) --report", manual("station-design"), re.DOTALL)[1]
    for arguments in (["--request", tmp_path / "request.json"], options.replace("\\", "").split()):
        printed = StringIO()
        call_command("select", *arguments, "--json", stdout=printed)
        answer = json.loads(printed.getvalue())
        assert answer["duty"]["flow_m3h"] == 180
        assert answer["economic_diameter"]["best_nominal_mm"] == 250
        assert [year["pumps_running"] for year in answer["candidates"][0]["plan"]] == [1, 2]


def test_each_application_finds_a_pump_at_the_head_stated(owner):
    load_demo()
    for request in requests_in("applications"):
        answer = Api(owner).post("selections/", request).json()
        assert answer["candidates"]
        if "installation" in request:
            assert f"The head is {answer['duty']['head_m']:.1f} m" in manual("applications")


def test_the_installed_pump_saves_what_is_stated(owner):
    load_demo()
    page, [request] = manual("installed-pump"), requests_in("installed-pump")
    answer = Api(owner).post("calculators/installed-pump/", request).json()
    assert f"{answer['head_m']:.1f} m at an efficiency of {answer['efficiency_pct']:.1f} %" in page
    for change in [*answer["adjustments"], answer["replacements"][0]]:
        percent, money = change["saving"]["saved_pct"], change["saving"]["saved_per_year"]
        assert f"| {percent:.0f} % | R$ {round(money, -2):,.0f} |" in page


def test_the_reports_options_order_a_report(owner):
    load_demo()
    api, [options] = Api(owner), requests_in("reports")
    selection = api.post("selections/", {"flow_m3h": 50, "head_m": 58}).json()
    report = api.follow(api.post(f"selections/{selection['id']}/reports/", options))
    assert "Pumping station 2" in text(api.get(f"reports/{report['id']}/pdf/").getvalue())


def test_every_calculator_and_every_remark_on_a_system_is_documented():
    names = ("installations", "calculators", "station-design", "acceptance-test")
    pages = "".join(map(manual, names))
    modules = [
        ROOT / "selection" / folder / "notice_texts.py" for folder in ("duty", "calculators")
    ]
    source = "".join(module.read_text("utf-8") for module in modules)
    codes = re.findall(r'"(?!curve_|control_by_)(\w+)": _\(', source)
    assert len(codes) > 40
    assert [name for name in [*CALCULATORS, *codes] if f"`{name}`" not in pages] == []
