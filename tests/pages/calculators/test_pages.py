import html
import re

import pytest
from django.utils.html import strip_tags

from pages.calculators.views import PAGES
from selection.calculators import CALCULATORS
from service.measures import COLD_WATER
from tests.reports.reading import text as pdf_text

pytestmark = pytest.mark.django_db
EXAMPLE_ANSWERS = {
    "curve-fit": "H = 26 + 0.7618",
    "operating-point": "71.51 m³/h",
    "speed": "0.8854",
    "trim": "236.7 mm",
    "motor": "12.5 cv",
    "npsh": "3.88 m",
    "demand": "50.00 m³/h",
    "economic-diameter": "DN 250",
    "line-design": "DN 75 75.6",
    "pump-trip": "Joukowsky",
    "flow-control": "43.6",
    "acceptance-test": "73.7 %",
    "wet-well": "9.00 m³",
    "viscosity": "5.521",
    "water": "983.2 kg/m³",
}
PUMP = {"pumps.0": "1", "pumps.0.coefficients": "104; -0.08; -0.005"}


def answer_of(response):
    assert response.status_code == 200
    shown = response.text.split('<div id="answer"')[1].split('">', 1)[1].split("<details")[0]
    return " ".join(html.unescape(strip_tags(shown.replace("<", " <"))).split())


def typed_example(name):
    calculator = CALCULATORS[name]
    return PAGES[name].form.typed(calculator.input.parse(calculator.example), COLD_WATER, ())


@pytest.fixture
def send(client):
    return lambda name, typed: client.post(f"/calculators/{name}/", typed)


def test_every_calculator_is_listed_and_has_a_page(client):
    listed = re.findall(r'"card" href="/calculators/([a-z-]+)/"', client.get("/calculators/").text)
    assert listed == list(CALCULATORS)
    assert [name for name in listed if name != "installed-pump"] == list(EXAMPLE_ANSWERS)
    assert client.get("/calculators/installed-pump/").status_code == 200
    assert client.get("/calculators/tides/").status_code == 404


@pytest.mark.parametrize(("name", "expected"), EXAMPLE_ANSWERS.items())
def test_a_page_opens_empty_and_answers_its_example_in_both_languages(client, name, expected):
    empty = client.get(f"/calculators/{name}/")
    assert answer_of(empty) == "The result appears here once the figures are complete."
    assert "errorlist" not in empty.text
    assert expected in answer_of(client.get(f"/calculators/{name}/?example"))
    portuguese = client.get(f"/calculators/{name}/?example", headers={"Accept-Language": "pt-BR"})
    assert expected.replace(".", ",") in answer_of(portuguese)


@pytest.mark.parametrize("name", PAGES)
def test_an_empty_form_says_what_it_lacks_beside_a_field(send, name):
    response = send(name, PAGES[name].form.first_rows)
    assert response.context["answer"] is None
    assert all(problem.place for problem in response.context["problems"])
    assert response.context["problems"]


@pytest.mark.parametrize("name", PAGES)
@pytest.mark.parametrize("text", ["nan", "1e999", "-99999999", "1.750"])
def test_a_bad_number_is_blamed_on_its_field_and_kept(send, name, text):
    typed = typed_example(name)
    field = next(key for key in typed if re.search(r"(m3h|_m|_c|points|people|\.k)$", key))
    if (field, text) == ("people", "1.750"):
        text = "1.75.0"  # People come whole, so the other is not ambiguous.
    response = send(name, typed | {field: text})
    assert [problem.anchor for problem in response.context["problems"]] == [f"id_{field}"]
    assert text in response.text


def test_a_power_is_the_same_in_any_units_and_with_a_comma(send):
    typed = {"flow_m3h": "440,29", "flow_m3h_unit": "gpm", "efficiency_pct": "75"}
    answer = answer_of(send("motor", typed | {"head_m": "294,2", "head_m_unit": "kPa"}))
    assert "14.81 cv" in answer
    assert "10.90 kW; 14.61 hp" in answer


def test_points_are_pasted_from_a_spreadsheet_in_their_own_units(send):
    typed = {"points": "0\t50\r\n10\t48,5\r\n20\t44\r\n", "points_flow_unit": "L/s"}
    # 1.5 m at 36 m³/h.
    assert "H = 50 + 0·Q − 0.00115741·Q²" in answer_of(send("curve-fit", typed))


def test_curves_that_do_not_meet_are_explained_and_drawn(send):
    response = send("operating-point", PUMP | {"system.static_head_m": "120"})
    assert "The curves do not meet" in answer_of(response)
    assert "<svg" in response.context["answer"].chart


def test_a_branchs_name_stays_text_and_its_remarks_are_shown(send):
    typed = typed_example("operating-point") | {
        "system.branches.1.name": "<b>Hill</b>",
        "system.branches.1.static_head_m": "120",
    }
    response = send("operating-point", typed)
    assert "<b>Hill" not in response.text
    assert "<b>Hill</b>, alone: The curves do not meet" in answer_of(response)


def test_a_second_pump_is_added_and_removed_without_scripts(send):
    typed = PUMP | {"system.static_head_m": "40", "system.k": "0,035"}
    assert 'name="pumps.1.points"' in send("operating-point", typed | {"add": "pumps"}).text
    both = typed | {"pumps.1": "1", "pumps.1.coefficients": PUMP["pumps.0.coefficients"]}
    assert "41.47 m³/h" in answer_of(send("operating-point", both))
    assert "39.01 m³/h" in answer_of(send("operating-point", both | {"remove": "pumps.1"}))


def test_a_designed_line_is_carried_into_the_wizard(client):
    designed = client.get("/calculators/line-design/?example")
    head = designed.context["answer"].headline[0][1]
    assert head in client.get(designed.context["wizard_link"]).text


def test_a_motor_comes_from_the_list_chosen_and_is_derated_for_its_site(send):
    assert "175 cv" in answer_of(send("motor", {"shaft_power_cv": "140", "motor_list": "market"}))
    hot = {"shaft_power_cv": "8,5", "ambient_temperature_c": "50"}
    answer = answer_of(send("motor", hot))
    # With its reserve, 8.5 cv would take a 10 cv motor, but 8.5 ÷ 0.92 does not.
    assert "Motor 12.5 cv" in answer
    assert "Motor derating factor 0.920" in answer
    line = typed_example("line-design") | {"ambient_temperature_c": "50"}
    assert "Motor derating factor 0.920" in answer_of(send("line-design", line))


def test_warnings_are_shown_gravest_first_in_the_colour_of_their_severity(client):
    page = client.get("/calculators/npsh/?example").text
    assert re.findall(r'notice-(\w+)" data-code="(\w+)"', page) == [
        ("error", "pump_cavitates"),
        ("info", "suction_needs_priming"),
    ]


def test_a_trip_is_judged_and_drawn_with_the_vessel_typed(send):
    response = send("pump-trip", typed_example("pump-trip") | {"air_vessel.air_m3": "0,5"})
    answer = answer_of(response)
    assert answer.startswith("Download PDF Conditional pass It requires an air vessel")
    for name in ("Highest", "Lowest", "Vapour pressure", "Pipe class", "Speed (rpm)"):
        assert name in answer


def test_a_trip_that_needs_a_wave_speed_asks_beside_its_pipe(send):
    typed = typed_example("pump-trip") | {"pipes.1.material": ""}
    typed |= {"pipes.1.inner_diameter_mm": "200", "pipes.1.friction_factor": "0,02"}
    problems = send("pump-trip", typed).context["problems"]
    assert [problem.anchor for problem in problems] == ["id_pipes.1.wave_speed_m_s"]


def test_a_trip_tries_its_suggested_vessel_and_issues_that_as_a_pdf(client):
    bare = client.get("/calculators/pump-trip/?example")
    tried = client.get(dict(bare.context["trials"])["Try this air vessel"])
    assert answer_of(bare).startswith("Download PDF Fail")
    assert answer_of(tried).startswith("Download PDF Conditional pass")
    issued = client.post(tried.context["pdf_link"], {"project": "Booster 2"})
    assert issued["Content-Disposition"] == 'attachment; filename="pump-trip.pdf"'
    for words in ("Booster 2", "It requires an air vessel", "Joukowsky"):
        assert words in pdf_text(issued.content)
    assert client.post("/calculators/pump-trip/pdf/").url == "/calculators/pump-trip/"


def test_a_demand_and_a_size_are_carried_into_the_wizard(client):
    link = client.get("/calculators/demand/?example").context["answer"].wizard_link
    assert "50.00\xa0m³/h" in client.get(link).text
    links = client.get("/calculators/economic-diameter/?example").context["answer"].links
    # 40 m, and 2,000 m of DN 250 at 50 L/s with C = 140.
    assert client.get(links[2]).context["totals"].duty.head == pytest.approx(47.26, abs=0.01)
