import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pypdf import PdfReader

from catalog.models import Family
from catalog.store import save_families
from reports.models import Report
from selection.calculators import CALCULATORS
from tests.api.conftest import DUTY, faulty_fields
from tests.factories import family
from tests.reports.reading import docx_text

ONLY_A = DUTY | {"manufacturers": ["Test Pumps"]}


def test_a_selection_has_the_published_shape_and_the_figures_worked_by_hand(api, catalogue):
    response = api.post("selections/", ONLY_A | {"npsha_m": 6})
    assert response.status_code == 201
    best = response.json()["candidates"][0]
    assert (best["rank"], best["family"]["id"]) == (1, catalogue["A"])
    assert (best["family"]["manufacturer"], best["family"]["name"]) == ("Test Pumps", "A")
    expected = {
        "diameter_mm": 200,
        "speed_rpm": 3500,
        "stages": 1,
        "efficiency_pct": 75,
        "shaft_power_kw": 9.80665 * 60 / 3600 * 50 / 0.75,
        "npshr_m": 3,
        "npsh_margin_m": 3,
        "price": 1000,
    } | DUTY
    assert {name: best[name] for name in expected} == pytest.approx(expected, rel=1e-3)
    assert best["operating_point"]["flow_m3h"] == pytest.approx(60, rel=1e-3)
    # 14.8 cv and 20 % are 17.8 cv.
    assert (best["motor"]["rating_cv"], best["motor"]["rating_kw"]) == (20, 15)


def test_reading_a_selection_gives_what_was_answered_though_the_catalogue_changed(api):
    created = api.post("selections/", DUTY)
    Family.objects.all().delete()
    assert api.follow(created) == created.json()


def test_a_stored_reason_is_worded_in_the_readers_language(api):
    created = api.post("selections/", ONLY_A | {"npsha_m": 2})
    english, portuguese = (
        api.get(created["Location"], headers={"Accept-Language": language}).json()["rejected"][0]
        for language in ("en", "pt-br")
    )
    assert english["reasons"][0]["code"] == portuguese["reasons"][0]["code"]
    assert "NPSH" in english["reasons"][0]["message"] != portuguese["reasons"][0]["message"]


def test_a_selection_makes_the_same_few_queries_whatever_the_catalogue_holds(api):
    def queries(limit):
        api.post("selections/", DUTY)
        with CaptureQueriesContext(connection) as captured:
            found = api.post("selections/", DUTY | {"limit": limit}).json()["candidates"]
        assert len(found) == limit
        return len(captured)

    few = queries(1)
    save_families([family(f"F{n}", head=51 + n / 10) for n in range(20)])
    assert queries(20) == few <= 7


def test_selections_are_filtered_and_ordered(api):
    for flow, reference in ((50, "P-101"), (40, "P-102"), (60, "Q-1")):
        api.post("selections/", {"flow_m3h": flow, "head_m": 45, "reference": reference})

    def references(**query):
        return [each["reference"] for each in api.get("selections/", query).json()["results"]]

    assert references() == ["Q-1", "P-102", "P-101"]
    assert references(search="p-", ordering="-flow_m3h") == ["P-101", "P-102"]
    assert references(reference="Q-1", created_after="2020-01-01") == ["Q-1"]
    assert references(created_before="2020-01-01T00:00:00Z") == []
    assert faulty_fields(api.get("selections/?created_after=0001-01-01")) == ["created_after"]


def test_deleting_a_selection_deletes_its_reports(api, things):
    assert api.send("delete", f"selections/{things.selections}/").status_code == 204
    assert api.get(f"selections/{things.selections}/").status_code == 404
    assert api.get(f"reports/{things.reports}/").status_code == 404


def test_each_calculator_answers_what_the_engine_does(api):
    for name, calculator in CALCULATORS.items():
        answer = api.post(f"calculators/{name}/", calculator.example).json()
        assert answer == calculator.calculate(calculator.example).model_dump(mode="json"), name


def test_the_motor_calculator_gives_the_printed_example(api):
    answer = api.post("calculators/motor/", {"flow_m3h": 36, "head_m": 50, "efficiency_pct": 70})
    assert answer.json()["shaft_power_cv"] == pytest.approx(9.53, abs=0.01)
    assert answer.json()["rating_cv"] == 12.5


class TestReports:
    @pytest.fixture
    def orders(self, api):
        return api.post("selections/", ONLY_A)["Location"] + "reports/"

    def test_a_report_is_accepted_then_done_then_downloaded(self, api, orders):
        accepted = api.post(orders, {"language": "en", "tag": "P-7"})
        assert (accepted.status_code, accepted.json()["status"]) == (202, "queued")
        pdf = api.get(api.follow(accepted)["pdf_url"])
        assert pdf["Content-Type"] == "application/pdf"
        text = PdfReader(io.BytesIO(pdf.content)).pages[0].extract_text()
        assert "P-7" in text
        assert "Datasheet" in text

    def test_a_finished_report_also_comes_as_docx(self, api, orders):
        order = {"kind": "calculation", "language": "en", "introduction": "Why."}
        state = api.follow(api.post(orders, order))
        assert state["docx_url"].endswith(f"reports/{state['id']}/docx/")
        response = api.get(state["docx_url"])
        assert response["Content-Type"].endswith("wordprocessingml.document")
        assert "Introduction Why." in docx_text(response.content)
        assert api.get(api.post(orders, run_jobs=False)["Location"] + "docx/").status_code == 409
        compared = api.follow(api.post(orders, {"kind": "comparison"}))
        assert compared["docx_url"] is None
        assert api.get(f"reports/{compared['id']}/docx/").status_code == 404

    def test_an_order_needs_no_body_and_takes_the_requests_language(self, api, orders):
        empty_form = api.send("post", orders, headers={"Accept-Language": "pt-BR"})
        assert empty_form.json()["language"] == "pt-br"
        assert api.post(orders).json()["language"] == "en"

    @pytest.mark.parametrize("body", [{"language": "fr"}, {"rank": 50}, {"kind": "poster"}])
    def test_a_bad_option_is_named(self, api, orders, body):
        assert faulty_fields(api.post(orders, body)) == list(body)

    def test_a_pdf_that_is_not_ready_is_a_409(self, api, orders):
        response = api.get(api.post(orders, run_jobs=False)["Location"] + "pdf/")
        assert (response.status_code, response.json()["code"]) == (409, "not_ready")

    def test_only_a_failed_report_can_be_retried(self, api, orders):
        report = api.post(orders, run_jobs=False)["Location"]
        assert api.post(report + "retry/").status_code == 409
        Report.objects.update(status="failed", error="No paper.")
        assert api.get(report + "pdf/").json()["message"] == "No paper."
        assert api.post(report + "retry/").status_code == 202
        assert api.get(report).json()["status"] == "done"

    def test_reports_are_filtered(self, api, orders):
        api.post(orders)
        waiting = api.post(orders, {"kind": "comparison"}, run_jobs=False).json()["id"]
        for query in ({"status": "queued"}, {"kind": "comparison"}):
            assert [each["id"] for each in api.get("reports/", query).json()["results"]] == [
                waiting
            ]


class TestEquivalents:
    def test_other_makers_pumps_are_compared_at_the_originals_best_point(self, api, catalogue):
        found = api.post("equivalents/", {"pump": {"family_id": catalogue["A"]}}).json()
        duty = found["duty"]
        assert (duty["flow_m3h"], duty["head_m"]) == pytest.approx((60, 50), rel=0.005)
        assert (found["original"]["diameter_mm"], found["original_reasons"]) == (200, [])
        [equivalent] = found["equivalents"]
        assert equivalent["family"]["name"] == "B"
        # B at r = D/200: 70r² − 14(60/66)² = 50, so r = 0.938, 187.6 mm and x = 0.969.
        assert equivalent["diameter_mm"] == pytest.approx(188, abs=0.5)
        comparison = equivalent["comparison"]
        assert comparison["efficiency_change_pct"] == pytest.approx(-0.08, abs=0.1)
        # At 72 m³/h and 188 mm: 61.85 − 16.66 = 45.19 m against 44.5.
        assert comparison["head_deviation_pct"] == pytest.approx(1.38, abs=0.4)
        assert (comparison["keeps_motor"], comparison["same_nozzles"]) == (True, True)
        assert comparison["price_change"] is None

    def test_a_flow_alone_takes_the_head_from_the_named_diameter(self, api, catalogue):
        request = {"pump": {"family_id": catalogue["A"], "diameter_mm": 160}, "flow_m3h": 48}
        assert api.post("equivalents/", request).json()["duty"]["head_m"] == pytest.approx(32, 2e-3)

    def test_an_original_that_fails_the_duty_says_why(self, api, catalogue):
        request = {"pump": {"family_id": catalogue["A"]}, "flow_m3h": 60, "head_m": 55}
        found = api.post("equivalents/", request).json()
        assert found["original_reasons"]
        assert [each["family"]["name"] for each in found["equivalents"]] == ["B"]

    def test_a_retired_pump_can_be_replaced(self, api, catalogue):
        retired = Family.objects.get(name="A")
        retired.active = False
        retired.save()
        found = api.post("equivalents/", {"pump": {"family_id": catalogue["A"]}}).json()
        assert [each["family"]["name"] for each in found["equivalents"]] == ["B"]

    @pytest.mark.parametrize(
        ("pump", "others", "field"),
        [
            ({"family_id": 999999}, {}, "pump.family_id"),
            ({"diameter_mm": 300}, {}, "pump.diameter_mm"),
            ({}, {"flow_m3h": 500}, "flow_m3h"),
            ({}, {"head_m": 50}, "flow_m3h"),
        ],
    )
    def test_a_mistake_is_named(self, api, catalogue, pump, others, field):
        request = {"pump": {"family_id": catalogue["A"]} | pump} | others
        assert faulty_fields(api.post("equivalents/", request)) == [field]
