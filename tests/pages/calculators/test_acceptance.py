"""The acceptance test's page, the ways into it, and its PDF."""

import re

import pytest
from django.core.exceptions import ValidationError
from django.test import TestCase
from django.utils import translation

from pages.calculators.acceptance import Readings
from reports.models import AssessmentReport
from selection.calculators import CALCULATORS
from selection.models import Project
from tests.api.conftest import DUTY, OFFER, api, catalogue, faulty_fields  # noqa: F401 (fixtures)
from tests.pages.calculators.test_pages import answer_of, typed_example
from tests.pages.wizard.pages import PORTUGUESE, filled_in, problems, text_of
from tests.reports.reading import text

pytestmark = pytest.mark.django_db
PAGE = "/calculators/acceptance-test/"
POINTS = "Flow; head; speed (rpm); shaft power"
EXAMPLE = CALCULATORS["acceptance-test"].example


def typed(**changed):
    return typed_example("acceptance-test") | changed


def test_points_are_pasted_in_other_units(client):
    # 60, 80 and 100 m³/h, with 12.94, 13.89 and 14.71 kW.
    pasted = "16,6667\t52,8\t3500\t17,59\n22,2222\t47,2\t3500\t18,8851\n27,7778\t40\t3500\t20\n"
    answer = answer_of(client.post(PAGE, typed(points=pasted, flow_unit="L/s", power_unit="cv")))
    assert all(words in answer for words in ("Grade 2B Accepted", "73.7 %", "Tolerance cross"))


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("80; 47.2", "Line 2: Write the flow"),
        ("80\t47.2\t\t13.89", "Line 2: Write the flow"),
        ("80; 47.2; 3500; 1.4", "Point 2 › Shaft power: This power would mean"),
        ("80; -47.2; 3500", "Point 2 › Head: "),
    ],
)
def test_a_faulty_point_is_named(client, line, said):
    answer = client.post(PAGE, typed(points=f"60; 52.8; 3500\n{line}"))
    assert problems(answer)[POINTS].startswith(said)


def test_it_opens_from_a_selected_pump_with_its_figures_and_project(api, owner):  # noqa: F811
    project = Project.objects.create(owner=owner, name="Tower", client="Town A")
    asked = DUTY | {"reference": "P-101", "manufacturers": ["Test Pumps"]}
    made = api.post(f"selections/?project={project.pk}", asked).json()["id"]
    api.client.force_login(owner)
    form = filled_in(api.get(f"/selections/{made}/pumps/1/acceptance-test/", follow=True))
    names = ("flow_m3h", "head_m", "efficiency_pct")
    assert [form[f"guarantee.{name}"] for name in names] == ["60", "50", "75"]
    assert [form[name] for name in ("reference", "pump", "client")] == [
        "P-101",
        "Test Pumps A",
        "Town A",
    ]
    known = api.get(f"selections/{made}/candidates/1/guarantee/").json()
    assert [known["guarantee"][name] for name in names] == [60, 50, 75]


def test_the_grade_comes_from_the_selections_test_tolerance(api, owner):  # noqa: F811
    made = api.post("selections/", {"flow_m3h": 50, "head_m": 40, "test_tolerance": "1B"}).json()
    api.client.force_login(owner)
    page = api.get(f"/selections/{made['id']}/pumps/1/acceptance-test/", follow=True)
    assert filled_in(page)["grade"] == "1B"


def test_it_opens_from_an_awarded_offer_with_what_the_supplier_stated(api, owner):  # noqa: F811
    duty = {"tag": "P-101", "flow_m3h": 60, "head_m": 49, "test_tolerance": "1B"}
    batch = api.post("batches/", {"duties": [duty]}).json()["id"]
    offer = api.post(f"batches/{batch}/offers/", OFFER).json()["id"]
    api.client.force_login(owner)
    link = f"/batches/{batch}/offers/{offer}/lines/1/acceptance-test/"
    assert link not in api.get(f"/batches/{batch}/offers/").text
    api.post(f"batches/{batch}/awards/", {"tag": "P-101", "offer_id": offer, "reason": "Sole"})
    assert link in api.get(f"/batches/{batch}/offers/").text
    form = filled_in(api.get(link, follow=True))
    names = ("flow_m3h", "head_m", "efficiency_pct", "speed_rpm")
    assert [form.get(f"guarantee.{name}", "") for name in names] == ["60", "50", "74", ""]
    named = [form[name] for name in ("grade", "reference", "pump", "supplier")]
    assert named == ["1B", "P-101", "X 50-200", "Supplier A"]
    known = api.get(f"offers/{offer}/lines/1/guarantee/").json()
    assert known["guarantee"] == {"flow_m3h": 60, "head_m": 50, "efficiency_pct": 74}


def test_a_viscous_duty_is_not_offered_as_a_water_tests_guarantee_in_silence(api, owner):  # noqa: F811
    oil = {"flow_m3h": 50, "head_m": 40, "liquid": {"viscosity_cst": 60, "density_kg_m3": 900}}
    made = api.post("selections/", oil).json()["id"]
    api.client.force_login(owner)
    page = api.get(f"/selections/{made}/pumps/1/acceptance-test/", follow=True)
    warning = "These figures are for a viscous liquid."
    assert warning in text_of(page)
    form = typed(guarantee_is_viscous=filled_in(page)["guarantee_is_viscous"])
    assert warning in answer_of(api.client.post(PAGE, form))
    assert warning not in answer_of(api.client.post(PAGE, typed()))
    order = {"test": EXAMPLE | {"guarantee_is_viscous": True}}
    report = api.follow(api.post("calculators/acceptance-test/reports/", order))
    assert warning in text(api.get(report["pdf_url"]).getvalue())


def test_a_visitor_issues_the_pdf_in_portuguese(client):
    form = typed(grade="1B", supplier="#Bombas *Sul*", engineer="R. Lima", reference="P-101")
    with TestCase.captureOnCommitCallbacks(execute=True):
        status = client.post(f"{PAGE}reports/", form, headers=PORTUGUESE).url
    pdf = client.get(f"{status}pdf/")
    assert "ensaio-de-aceitacao-p-101" in pdf["Content-Disposition"]
    printed = text(pdf.getvalue())
    for words in ("Reprovada", "Grau 1B", "−3,7", "Cruz de tolerância", "Pelo fornecedor"):
        assert words in printed
    assert re.search(r"É de 73,(7|6[5-9])", printed)
    assert "U+" not in printed
    assert "#Bombas *Sul*" in printed


def test_an_order_with_a_fault_goes_back_to_the_form_as_typed(client):
    page = client.post(f"{PAGE}reports/", typed(points="80", supplier="Sul"), follow=True)
    assert filled_in(page)["supplier"] == "Sul"
    assert not AssessmentReport.objects.exists()


def test_the_api_issues_the_pdf_of_an_undecided_test_and_lists_it(api):  # noqa: F811
    route, short = "calculators/acceptance-test/reports/", EXAMPLE["points"][:3]
    report = api.follow(api.post(route, {"test": EXAMPLE | {"points": short}, "client": "Town A"}))
    printed = text(api.get(report["pdf_url"]).getvalue())
    assert all(words in printed for words in ("Undecided", "Town A", "curve is not extended"))
    listed = api.get("reports/", {"kind": "acceptance-test"}).json()["results"]
    assert [each["kind"] for each in listed] == ["acceptance-test"]
    same = {"test": EXAMPLE | {"points": short[:1] * 2}}
    assert faulty_fields(api.post(route, same)) == ["test.points"]


def test_pasted_points_may_group_a_speeds_thousands_and_headers_are_explained():
    field = Readings("Points")
    points = field.clean("32\t43,5\t3.480\t5,6\n40;37;1,750")
    assert points == [
        [32, 43.5, 3480, 5.6],
        [40, 37, 1750],
    ]
    with translation.override("en"), pytest.raises(ValidationError, match="Leave out the headers"):
        field.clean("Vazão (m3/h)\tAltura\tRotação\n32\t43\t3480")
