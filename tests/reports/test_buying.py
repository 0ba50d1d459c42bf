"""From a bill of materials to its selections, choices and PDFs, through the API and the pages."""

import csv
import io
import re
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import pytest
from django.test import TestCase
from django.utils import timezone

from catalog.models import Family
from catalog.store import save_families
from recalque.housekeeping import apply_retention
from reports import bills
from reports.models import BatchReport, Report
from selection.models import Batch, BatchLine, Selection
from service.jobs import Lane
from tests.api.conftest import Api
from tests.factories import family
from tests.reports.cases import altered
from tests.reports.reading import RIGHT_MARGIN_MM, pages, right_edge_mm, text

DUTIES = [
    {"tag": "P-1", "flow_m3h": 50, "head_m": 42, "quantity": 2, "pumps": {"standby": 1}},
    {"tag": "P-2", "flow_m3h": 36, "head_m": 45, "npsha_m": 6.5, "liquid": {"temperature_c": 60}},
    {"tag": "P-3", "flow_m3h": 50, "head_m": 900, "exclude_manufacturers": ["Rival"]},
    {"tag": "P-4", "flow_m3h": 50},
]


def priced(name, price, **fields):
    return altered(family(name, **fields), price=Decimal(price))


@pytest.fixture
def api(owner):
    return Api(owner)


@pytest.fixture
def batch(api):
    """Alfa comes first on P-1 and Beta on P-2; each is the other's alternative."""
    beta = priced("Beta", 7000, flow=36, head=58, manufacturer="Rival")
    save_families([priced("Alfa", 9000), beta])
    return f"batches/{api.post('batches/', {'duties': DUTIES}).json()['id']}/"


def bill_of(api, batch):
    return api.get(f"{batch}bill/").json()


def pdf_of(api, batch, **options):
    ordered = api.post(f"{batch}reports/", {"language": "en", **options})
    assert ordered.status_code == 202, ordered.text
    return api.get(f"reports/{ordered.json()['id']}/pdf/").content


def codes(selection):
    return [warning["code"] for warning in selection["warnings"]]


def test_a_line_opens_as_the_same_selection_until_that_is_deleted(api, batch):
    first = api.post(f"{batch}lines/1/selection/").json()
    assert [pump["family"]["name"] for pump in first["candidates"]] == ["Alfa", "Beta"]
    assert (first["request"]["reference"], codes(first)) == ("P-1", [])
    save_families([priced("Alfa", 1, head=20)])
    assert api.post(f"{batch}lines/1/selection/").json() == first
    assert bill_of(api, batch)["lines"][0]["selection_id"] == first["id"]
    Selection.objects.all().delete()
    assert api.post(f"{batch}lines/1/selection/").json()["id"] != first["id"]


@pytest.mark.parametrize("change", [{"price": 9100}, {"price": 9000, "head": 51}])
def test_a_line_opened_after_the_catalogue_changed_says_so(api, batch, change):
    save_families([priced("Alfa", **change)])
    assert codes(api.post(f"{batch}lines/1/selection/").json()) == ["bill_outdated"]


def test_what_a_line_does_not_have_is_refused(api, batch):
    opened = [api.post(f"{batch}lines/{n}/selection/").status_code for n in (0, 3, 4, 5)]
    assert opened == [404, 200, 409, 404]
    choices = [(1, 3), (1, 0), (3, 1), (5, 1)]
    chosen = [api.post(f"{batch}lines/{n}/choice/", {"rank": r}).status_code for n, r in choices]
    assert chosen == [400, 400, 400, 404]


def test_totals_and_exports_follow_a_choice_and_the_first_answer_stays(api, batch):
    before, stored = bill_of(api, batch), Batch.objects.get().bill_json
    bill = api.post(f"{batch}lines/1/choice/", {"rank": 2}).json()
    line = bill["lines"][0]
    assert (line["pump"]["family"]["name"], line["quantity"], line["price"]) == ("Beta", 4, 28000)
    assert line["first_answer"] == line["alternatives"][0] == before["lines"][0]["pump"]
    assert (bill["totals"]["subtotal"], bill["first_totals"]["subtotal"]) == (35000, 43000)
    assert (bill_of(api, batch), Batch.objects.get().bill_json) == (bill, stored)

    exported = api.get(f"{batch}bill/", {"format": "csv"}).content.decode("utf-8-sig")
    row = next(csv.DictReader(io.StringIO(exported)))
    assert (row["Pump"], row["Rank"], float(row["Price (R$)"])) == ("Beta", "2", 28000)
    assert row["First answer"].startswith("Test Pumps Alfa")
    assert api.post(f"{batch}lines/1/choice/", {"rank": 1}).json() == before


def test_the_bill_marks_the_cheapest_and_the_lines_that_could_share_a_model(api, batch):
    bill = bill_of(api, batch)
    cheapest = bill["lines"][0]["highlights"][0]
    assert (cheapest["kind"], cheapest["rank"], cheapest["price_change"]) == ("cheapest", 2, -8000)
    [model] = bill["shared_models"]
    assert [(each["line"], each["rank"]) for each in model["lines"]] == [(1, 1), (2, 2)]
    assert (model["family"]["name"], model["price_change"]) == ("Alfa", 2000)


def test_a_pump_with_a_critical_warning_is_flagged_and_never_suggested_for_sharing(api, db):
    bare = family("Bare")
    save_families([replace(altered(bare, efficiency_pct=[]), family_curves=[])])
    made = api.post("batches/", {"duties": [DUTIES[0], DUTIES[0]]}).json()
    bill = bill_of(api, f"batches/{made['id']}/")
    assert (bill["critical_lines"], bill["shared_models"]) == ([1, 2], [])


def test_the_datasheets_are_of_the_pumps_on_the_bill(api, batch, monkeypatch):
    monkeypatch.setitem(bills.LINES_AT_A_TIME, "datasheets", 1)
    api.post(f"{batch}lines/1/choice/", {"rank": 2})
    printed = pages(pdf_of(api, batch, kind="datasheets"))
    assert [page.endswith(f"Page {n}") for n, page in enumerate(printed, 1)] == [True] * 5
    assert "Tag P-1 Quantity 4 Rival Beta" in printed[1]
    assert "P-2 · Rival Beta" in printed[4]
    assert [word for word in ("Alfa", "R$") if word in " ".join(printed)] == []


def test_a_long_table_goes_on_under_its_head_in_the_next_run(api, batch, monkeypatch):
    whole = pages(pdf_of(api, batch, kind="datasheets"))
    monkeypatch.setattr(bills, "ROWS_AT_A_TIME", 3)
    first, second, *sheets = pages(pdf_of(api, batch, kind="datasheets"))
    assert re.findall(r"P-\d", first) == ["P-1", "P-2", "P-3"]
    assert re.search(r"Tag Pump .* 4 P-4 .* Page 2$", second)
    assert len(sheets) == len(whole) - 1


def test_datasheets_keep_to_the_bill_when_the_catalogue_has_changed(api, batch):
    better = [family(f"New {n}", flow=50, head=43, diameters=(190, 200)) for n in range(4)]
    save_families([priced("Alfa", 1234), *better])
    Family.objects.filter(name="Beta").delete()
    _, alfa, _, beta = pages(pdf_of(api, batch, include_prices=True))
    assert "Test Pumps Alfa" in alfa
    assert "Price, all pumps R$ 18,000.00" in alfa
    assert "Rival Beta" in beta
    assert "no longer gives this pump" in beta


def test_the_enquiry_has_every_valid_duty_and_no_price_or_maker(api, batch):
    pdf = pdf_of(api, batch, kind="enquiry", include_prices=True, include_alternatives=True)
    printed = text(pdf)
    for part in (
        "1. P-1 Quantity 4 Arrangement 2 × (1 pump + 1 standby) Flow 50.00 m³/h Total head 42.00 m",
        "NPSH available 6.50 m Liquid water, 60 °C Density 983.2 kg/m³",
        "for the supplier to size",
    ):
        assert part in printed
    assert printed.count("Delivery time") == 3
    assert [word for word in ("Alfa", "Beta", "Rival", "Test", "R$") if word in printed] == []
    assert right_edge_mm(pdf) <= RIGHT_MARGIN_MM


def test_a_bills_report_is_listed_with_the_others_but_takes_the_long_lane(api, batch):
    selection = api.post(f"{batch}lines/1/selection/").json()["id"]
    single = api.post(f"selections/{selection}/reports/").json()["id"]
    whole = api.post(f"{batch}reports/", {"kind": "enquiry"}).json()

    def listed(**query):
        return [each["id"] for each in api.get("reports/", query).json()["results"]]

    assert listed() == [whole["id"], single] == listed(ordering="created_at")[::-1]
    assert listed(kind="enquiry") == listed(batch_id=whole["batch_id"]) == [whole["id"]]
    assert listed(selection_id=selection) == listed(page=2, page_size=1) == [single]
    assert (Report.lane, BatchReport.lane) == (Lane.QUICK, Lane.LONG)


def test_choices_and_pdfs_go_with_their_batch_and_opened_selections_stay(api, batch):
    api.post(f"{batch}lines/1/selection/")
    api.post(f"{batch}reports/", {"kind": "enquiry"})
    Batch.objects.update(finished_at=timezone.now() - timedelta(days=91))
    apply_retention()
    assert [rows.objects.count() for rows in (BatchLine, BatchReport, Selection)] == [0, 0, 1]


def test_only_its_owner_buys_from_a_bill(api, batch, client, owner, stranger):
    client.force_login(owner)
    with TestCase.captureOnCommitCallbacks(execute=True):
        client.post(f"/{batch}reports/", {"kind": "enquiry", "language": "en"})
    report = BatchReport.objects.get().pk
    posts = ["lines/1/selection/", "choice/", f"reports/{report}/retry/", "reports/"]
    gets = ["reports/status/", f"reports/{report}/pdf/"]

    def answers():
        sent = [client.post(f"/{batch}{route}", {"choice": "1:2 2:1"}) for route in posts]
        return [each.status_code for each in (*sent, *(client.get(f"/{batch}{r}") for r in gets))]

    assert answers() == [302, 302, 302, 302, 200, 200]
    assert "the bill has changed since" in client.get(f"/{batch}").text
    client.force_login(stranger)
    assert answers() == [404] * 6
    Batch.objects.update(owner=stranger)
    assert api.get(f"reports/{report}/pdf/").status_code == 404
    assert api.get("reports/").json()["count"] == 0


def test_the_enquiry_names_each_line_s_liquid(api):
    save_families([priced("Alfa", 9000)])
    schedule = b"Q (m3/h);H (m);Fluid;SG;Solids\n50;42;Brine;1.1;\n50;42;Raw sewage;;yes"
    batch = api.upload("batches/", schedule).json()["id"]
    printed = text(pdf_of(api, f"batches/{batch}/", kind="enquiry"))
    assert "Liquid Brine" in printed
    assert "Liquid Raw sewage, with solids" in printed
