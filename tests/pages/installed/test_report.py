from dataclasses import replace
from urllib.parse import urlencode

import pytest
from django.test import Client

from reports.blocks import Equation
from reports.content.installed.report import assessment
from reports.models import AssessmentReport
from selection.installed import assess
from selection.schema.installed import InstalledPumpInput
from tests.api.conftest import Api
from tests.factories import similar_impeller
from tests.pages.installed.test_page import PAGE, TYPED, naming
from tests.reports.reading import RIGHT_MARGIN_MM, calculate, printed_steps, right_edge_mm, text
from tests.selection.installed.cases import ENERGY, readings, saved

pytestmark = pytest.mark.django_db
BORES = {"suction_bore_mm": 100, "discharge_bore_mm": 80, "gauge_height_m": 0.3}


@pytest.fixture
def order(django_capture_on_commit_callbacks):
    def send(client, typed, language="en", **title_block):
        with django_capture_on_commit_callbacks(execute=True):
            return client.post(
                f"{PAGE}reports/?{urlencode(typed)}",
                title_block,
                headers={"Accept-Language": language},
            )

    return send


@pytest.mark.parametrize(("language", "mark"), [("en", "."), ("pt-br", ",")])
def test_every_printed_step_follows_from_its_printed_numbers(client, order, language, mark):
    need = {"needed_flow_m3h": 50, "static_head_m": 20, "costs.drive": 5000, "reference": "#P <1>"}
    status = order(client, TYPED | BORES | need | naming(saved()), language, engineer="Ana")
    pdf = client.get(f"{status['Location']}pdf/").content
    assert len(printed_steps(pdf)) > 35
    for numbers, result in printed_steps(pdf):
        assert calculate(numbers, mark) == pytest.approx(calculate(result, mark), rel=2e-3), numbers
    assert right_edge_mm(pdf) <= RIGHT_MARGIN_MM
    assert "#P <1>" in text(pdf)
    assert "Ana" in text(pdf)


@pytest.mark.parametrize("has_curve", [False, True])
def test_estimated_curves_have_their_formulas_too(has_curve):
    bare = [replace(similar_impeller(d), efficiency_pct=[]) for d in (160, 200)]
    need = {"needed_flow_m3h": 50, "static_head_m": 20, "same_volume": True, "energy": ENERGY}
    pump = {"pump": saved(impellers=bare)} if has_curve else {}
    given = InstalledPumpInput.parse(readings() | need | pump)
    steps = [each for each in assessment(given, assess(given), []) if isinstance(each, Equation)]
    assert len(steps) > 30
    assert [step.label for step in steps if step.formula is None] == []


def test_money_is_written_with_the_currency_first():
    need = {"needed_flow_m3h": 50, "static_head_m": 20, "energy": ENERGY}
    given = InstalledPumpInput.parse(readings() | need)
    blocks = assessment(given, assess(given), [])
    savings = [each.result for each in blocks if getattr(each, "label", "") == "Saved a year"]
    assert savings
    assert all(saving.startswith("R$\xa0") for saving in savings)


def test_a_report_is_its_makers_alone_and_a_visitors_holds_no_price(client, order, owner):
    saved(impellers=[similar_impeller(200, head=36, price=73_000)])
    signed_in = Client()
    signed_in.force_login(owner)
    visitors, owners = (order(each, TYPED)["Location"] for each in (client, signed_in))
    assert "73000" not in AssessmentReport.objects.get(owner=None).assessment_json
    assert "74,000" in text(signed_in.get(f"{owners}pdf/").content)
    assert "Download PDF" in client.get(visitors).text
    for reader, address in [(client, owners), (signed_in, visitors), (Client(), visitors)]:
        assert reader.get(address).status_code == reader.get(f"{address}pdf/").status_code == 404


def test_refused_readings_order_nothing_and_lead_back_to_the_form(client, order):
    assert order(client, TYPED | {"input_power_kw": "1"})["Location"].startswith(f"{PAGE}?")
    assert not AssessmentReport.objects.exists()


def test_the_api_orders_lists_and_gives_the_report_to_its_owner_alone(owner, stranger):
    api, route = Api(owner), "calculators/installed-pump/reports/"
    given = readings()
    ordered = api.post(route, {"installed": given, "language": "en", "engineer": "Ana"}).json()
    [listed] = api.get("reports/", {"kind": "assessment"}).json()["results"]
    assert (listed["id"], listed["status"]) == (ordered["id"], "done")
    assert "Ana" in text(api.get(listed["pdf_url"]).content)
    assert Api(stranger).get(listed["pdf_url"]).status_code == 404
    assert Api(stranger).get("reports/").json()["results"] == []
    refused = api.post(route, {"installed": given | {"input_power_kw": 1}}).json()
    assert all(field.startswith("installed.") for field in refused["fields"])


def test_the_whole_selection_leaves_out_the_submerged_pumps_too(client):
    saved("Dry")
    saved("Wet", pump_type="submersible")
    typed = client.get(PAGE, TYPED).context["whole_selection"]
    snapshot = client.post("/", typed, follow=True).context["snapshot"]
    assert [pump.family.name for pump in snapshot.candidates] == ["Dry"]


def test_a_visitor_who_signs_in_keeps_the_pdf(client, order, owner, stranger):
    pdf = f"{order(client, TYPED | naming(saved()))['Location']}pdf/"
    client.post("/accounts/login/", {"username": "owner", "password": "owner-password"})

    assert client.get(pdf).content.startswith(b"%PDF")
    client.force_login(stranger)
    assert client.get(pdf).status_code == 404
