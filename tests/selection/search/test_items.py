"""Which item a selection takes, who sees its terms, and pumps that leave the catalogue."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from catalog.items import Item, set_items, takes_voltage
from catalog.removing import delete_families
from catalog.store import save_families
from selection.models import Selection
from selection.schema.request import SelectionRequest
from selection.search import search
from tests.api.conftest import Api
from tests.catalog.admin.conftest import signed_in
from tests.factories import family
from tests.reports import reading

DUTY = {"flow_m3h": 60, "head_m": 50}
ITEMS = [
    Item("T-440", Decimal(1300), None, "440 V", 3),
    Item("M-220", Decimal(1000), date(2026, 3, 4), "220 V", 1, "Noryl", 731, 5),
    Item("T-380", Decimal(1200), None, "220,380 V", 3),
    Item("ANY", Decimal(1100)),
]


@pytest.fixture
def pump(db):
    record = family(close_coupled=True)
    largest = record.impellers[-1]
    largest.factory_motor_cv = 25
    # Not in order, as a program may save them.
    vars(largest).update(vars(ITEMS[0]), other_items=ITEMS[1:])
    save_families([record])
    return record


def found(with_prices=True, **request):
    return search(SelectionRequest.parse(DUTY | request), with_prices=with_prices)


@pytest.mark.parametrize(
    ("supply", "sku", "price"),
    [
        ({}, "M-220", 1000),
        ({"phases": 3}, "T-380", 1200),
        ({"voltage_v": 380}, "T-380", 1200),
        ({"voltage_v": 440, "phases": 3}, "T-440", 1300),
    ],
)
def test_the_cheapest_item_that_is_known_to_suit_is_taken(pump, supply, sku, price):
    [best] = found(**supply).candidates
    assert (best.item.sku, best.item.price, best.price) == (sku, price, price)
    assert (best.motor.voltage, len(best.other_items)) == (best.item.voltage, 3)


def test_two_items_do_not_add_up_to_one_that_suits(pump):
    assert found(voltage_v=440, phases=1).candidates == []


def test_ranking_by_price_uses_the_item_taken(pump):
    other = family("B", close_coupled=True)
    other.impellers[-1].factory_motor_cv = 25
    set_items(other.impellers[-1], [Item(price=Decimal(1150), phases=3)])
    save_families([other])
    for supply, order in (({}, "AB"), ({"phases": 3}, "BA")):
        assert [p.family.name for p in found(rank_by="price", **supply).candidates] == list(order)


@pytest.mark.parametrize(
    ("text", "volts", "takes"),
    [
        ("220,380,440 V", 380, True),
        ("220,380 V", 220, True),
        ("220,380,440 V", 127, False),
        ("4,160 V", 4160, True),
        ("4,160 V", 160, False),
        ("13,800 V", 800, False),
    ],
)
def test_commas_may_list_voltages(text, volts, takes):
    assert takes_voltage(text, volts) == takes


def test_visitors_get_the_codes_and_no_terms(pump, client):
    for snapshot in (found(with_prices=False), found().without_prices()):
        [best] = snapshot.candidates
        assert (best.sku, best.shows_terms, best.item.stock) == ("M-220", False, None)
    page = client.get(f"/catalogue/{pump.id}/").text
    assert ("M-220" in page, "731" in page.partition("M-220")[2][:300]) == (True, False)


def datasheet(api, selection):
    report = api.follow(api.post(f"selections/{selection}/reports/", {"language": "en"}))
    return reading.text(api.get(f"reports/{report['id']}/pdf/").content)


def test_the_code_is_on_the_page_the_datasheet_and_the_bill(pump, owner, client):
    api = Api(owner)
    made = api.post("selections/", DUTY).json()["id"]
    page = f"/selections/{made}/pumps/1/"
    assert ">731<" in signed_in(owner).get(page).text
    Selection.objects.update(share_token="x" * 20)
    client.get(f"/shared/{'x' * 20}/")
    shared = client.get(page).text
    assert ("T-440" in shared, ">731<" in shared) == (True, False)
    assert "M-220" in datasheet(api, made)
    batch = api.follow(api.post("batches/", {"duties": [DUTY | {"phases": 3}]}))
    assert api.get(batch["bill_url"]).json()["lines"][0]["pump"]["item"]["sku"] == "T-380"
    assert "T-380" in api.get(batch["bill_url"], {"format": "csv"}).text


@pytest.mark.parametrize("code", ["pump_retired", "pump_removed", "impeller_retired"])
def test_a_stored_selection_opens_and_says_that_its_pump_has_gone(pump, owner, code):
    api = Api(owner)
    made = api.post("selections/", DUTY).json()
    batch = api.follow(api.post("batches/", {"duties": [DUTY]}))
    assert api.get(f"selections/{made['id']}/").json() == made
    if code == "pump_removed":
        delete_families([pump.id])
    elif code == "pump_retired":
        save_families([replace(pump, active=False)])
    else:
        save_families([replace(pump, impellers=pump.impellers[:-1])])

    later = api.get(f"selections/{made['id']}/?withdrawn=true").json()
    [said] = later["withdrawn"]
    assert (said["code"], later["candidates"]) == (code, made["candidates"])
    assert said["message"] in signed_in(owner).get(f"/selections/{made['id']}/pumps/1/").text
    assert "after this selection" in " ".join(datasheet(api, made["id"]).split())
    if code != "impeller_retired":
        assert code in api.get(batch["bill_url"]).text
