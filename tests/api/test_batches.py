import csv
import io

import openpyxl
import pytest

from selection.batches import billing
from selection.models import Batch
from tests.api.conftest import DUTY, faulty_fields

ONLY_A = DUTY | {"manufacturers": ["Test Pumps"]}
MIXED = [
    DUTY | {"tag": "=P-1", "quantity": 2, "pumps": {"standby": 1}, "rank_by": "price"},
    {"tag": "P-2", "flow_m3h": -1, "head_m": 50},
    {"tag": "P-3", "flow_m3h": 60, "head_m": 70},
]


def bill_url(api, duties):
    return api.follow(api.post("batches/", {"duties": duties}))["bill_url"]


def bill(api, duties):
    return api.get(bill_url(api, duties)).json()


def test_a_batch_is_accepted_then_done(api):
    accepted = api.post("batches/", {"reference": "Plant 2", "duties": MIXED})
    fields = ("status", "progress", "line_count", "reference")
    assert [accepted.json()[name] for name in fields] == ["queued", 0, 3, "Plant 2"]
    assert [api.follow(accepted)[name] for name in fields] == ["done", 100, 3, "Plant 2"]


def test_a_line_has_its_pump_impeller_motor_quantity_price_and_alternatives(api):
    line = bill(api, MIXED)["lines"][0]
    pump = line["pump"]
    assert (line["line"], line["tag"], line["status"]) == (1, "=P-1", "selected")
    assert (pump["family"]["name"], pump["diameter_mm"]) == ("A", 200)
    assert pump["motor"]["rating_cv"] == 20
    # Twice one running and one standby pump, at 1000 each.
    assert (line["quantity"], line["price"]) == (4, 4000)
    assert [each["family"]["name"] for each in line["alternatives"]] == ["B"]


@pytest.mark.parametrize(
    "duty",
    [
        DUTY | {"npsha_m": 6},
        {"flow_m3h": 100, "system": {"static_head_m": 30, "k": 0.001}, "pumps": {"min_count": 2}},
    ],
)
def test_a_line_has_what_the_same_selection_would_give(api, duty):
    [line] = bill(api, [duty])["lines"]
    selection = api.post("selections/", duty).json()
    picks = [line["pump"], *line["alternatives"]]
    assert line["head_m"] == pytest.approx(selection["duty"]["head_m"])
    assert picks == [{name: each[name] for name in picks[0]} for each in selection["candidates"]]


@pytest.mark.parametrize(
    ("duty", "field"),
    [
        (DUTY | {"flow_m3h": float("nan")}, "flow_m3h"),
        (DUTY | {"head_m": "50"}, "head_m"),
        (DUTY | {"quantity": 0}, "quantity"),
        (DUTY | {"tag": "a\0b"}, "tag"),
        (DUTY | {"manufacturers": ["Nobody"]}, "manufacturers"),
        ({"flow_m3h": 60}, "head_m"),
        ("P-1", "non_field_errors"),
        (None, "non_field_errors"),
    ],
)
def test_a_bad_line_fails_alone_and_names_its_field(api, duty, field):
    lines = bill(api, [DUTY, duty, DUTY])["lines"]
    assert [line["status"] for line in lines] == ["selected", "invalid", "selected"]
    assert (list(lines[1]["errors"]), lines[1]["pump"]) == ([field], None)


def test_a_line_that_the_search_cannot_calculate_fails_alone(api, monkeypatch):
    search = billing.shortlist
    monkeypatch.setattr(
        billing, "shortlist", lambda duty, index: 1 / 0 if duty.tag else search(duty)
    )
    lines = bill(api, [DUTY | {"tag": "cursed"}, DUTY])["lines"]
    assert [line["status"] for line in lines] == ["invalid", "selected"]


def test_a_line_with_no_pump_has_the_nearest_miss(api):
    line = bill(api, MIXED)["lines"][2]
    assert (line["status"], line["quantity"], line["price"]) == ("no_pump", None, None)
    assert line["nearest_miss"]["family"]["name"] == "B"
    assert line["nearest_miss"]["reasons"]


def test_the_total_price_is_unknown_unless_every_line_has_one(api):
    whole = bill(api, [ONLY_A, ONLY_A | {"quantity": 3}])["totals"]
    assert (whole["price"], whole["quantity"], whole["has_demo_data"]) == (4000, 4, False)
    unpriced = DUTY | {"manufacturers": ["Other Pumps"]}
    assert bill(api, [*MIXED, unpriced])["totals"] == {
        "selected": 2,
        "no_pump": 1,
        "invalid": 1,
        "unpriced": 1,
        "quantity": 5,
        "subtotal": 4000,
        "price": None,
        "has_demo_data": True,
    }


def test_progress_follows_the_lines(api):
    api.post("batches/", {"duties": [DUTY] * 4}, run_jobs=False)
    reported = []
    Batch.objects.get().run(reported.append)
    assert reported == [25, 50, 75, 100]


def test_a_bill_that_is_not_ready_is_a_409(api):
    accepted = api.post("batches/", {"duties": [DUTY]}, run_jobs=False)
    response = api.get(accepted["Location"] + "bill/")
    assert (response.status_code, response.json()["code"]) == (409, "not_ready")


def test_a_spreadsheet_gives_the_same_bill_as_json(api):
    content = "Tag;Vazão (L/min);Altura (m)\nP-1;1000;50\nP-2;x;50\n".encode("cp1252")
    state = api.follow(api.upload("batches/", content, "bombas.csv"))
    good, bad = api.get(state["bill_url"]).json()["lines"]
    assert state["reference"] == "bombas.csv"
    assert good | {"place": None} == bill(api, [DUTY | {"tag": "P-1"}])["lines"][0]
    assert (bad["place"], list(bad["errors"])) == ("row 3", ["flow_m3h"])


def test_the_bill_as_csv_has_one_row_a_line_and_no_formula(api):
    response = api.get(bill_url(api, MIXED), {"format": "csv"})
    first, second, third = csv.DictReader(io.StringIO(response.content.decode("utf-8-sig")))
    columns = ["Tag", "Pump", "Impeller (mm)", "Motor (cv)", "Shaft power (kW)", "Quantity"]
    assert [first[name] for name in columns] == ["'=P-1", "A", "200", "20", "10.9", "4"]
    assert first["Price (R$)"] == "4000"
    assert "Other Pumps B (demonstration)" in first["Alternatives"]
    assert (second["Status"], second["Price (R$)"]) == ("invalid line", "")
    assert second["Remarks"].startswith("Flow (m³/h): Must be at least")
    assert third["Remarks"].startswith("Nearest miss, Other Pumps B (demonstration)")


def test_the_bill_as_brazilian_csv_has_semicolons_and_decimal_commas(api):
    query, portuguese = {"format": "csv", "delimiter": "semicolon"}, {"Accept-Language": "pt-br"}
    text = api.get(bill_url(api, MIXED), query, headers=portuguese).text
    assert ";Vazão (m³/h);" in text
    assert ";10,9;" in text


def test_the_bill_as_xlsx_has_numbers_as_numbers_and_sheets_of_alternatives_and_totals(api):
    content = api.get(bill_url(api, MIXED), {"format": "xlsx"}).content
    lines, alternatives, totals = openpyxl.load_workbook(io.BytesIO(content))
    first = {header.value: cell for header, cell in zip(lines[1], lines[2], strict=True)}
    assert (first["Tag"].value, first["Tag"].data_type) == ("=P-1", "s")
    assert (first["Impeller (mm)"].value, first["Price (R$)"].value) == (200, 4000)
    assert [cell.value for cell in alternatives[2][2:6]] == [
        2,
        "Other Pumps",
        "B",
        "yes: a fictional pump",
    ]
    assert ("Pumps to buy", 4) in totals.values


@pytest.mark.parametrize("duties", [[], [DUTY] * 1001, DUTY, None])
def test_a_batch_needs_from_one_to_a_thousand_duties(api, duties):
    assert faulty_fields(api.post("batches/", {"duties": duties})) == ["duties"]


def test_a_thousand_duties_are_accepted(api):
    accepted = api.post("batches/", {"duties": [DUTY] * 1000}, run_jobs=False)
    assert (accepted.status_code, accepted.json()["line_count"]) == (202, 1000)


def test_an_unusable_or_oversized_file_starts_nothing(api):
    assert faulty_fields(api.upload("batches/", b"Tag\nP-1\n")) == ["file"]
    assert api.upload("batches/", bytes(6 * 2**20)).status_code == 413
    assert not Batch.objects.exists()


def test_batches_are_filtered(api):
    api.post("batches/", {"reference": "North", "duties": [DUTY]})
    api.post("batches/", {"reference": "South", "duties": [DUTY]}, run_jobs=False)
    for query in ({"status": "queued"}, {"reference": "South"}):
        assert [each["reference"] for each in api.get("batches/", query).json()["results"]] == [
            "South"
        ]
