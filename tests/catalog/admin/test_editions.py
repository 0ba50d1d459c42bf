"""A keeper's year in the admin: an edition, items, many families at once, merging and deleting."""

from django.utils import timezone

from catalog.items import items_of
from catalog.models import Family, Manufacturer
from catalog.store import save_families
from tests.catalog.admin.editing import FAMILIES, LARGEST, errors, said, stored, submit
from tests.catalog.importing.samples import catalogue, imported
from tests.catalog.importing.test_editions import FIRST, SECOND, held
from tests.factories import family

IMPORTS, MAKERS = "/admin/catalog/importjob/", "/admin/catalog/manufacturer/"


def preview(client, cells):
    page = client.post(f"{IMPORTS}add/", {"cells": cells}, follow=True)
    return page, f"{IMPORTS}{page.context['job'].pk}/"


def test_an_edition_is_compared_then_a_colleague_confirms_it_and_it_is_undone(maria, paulo):
    before = imported(FIRST)
    page, job = preview(maria, SECOND)
    assert len(page.context["comparisons"]) == 2
    assert "Ø200 (+4.0 %)" in page.text.replace("\xa0", " ")
    done = paulo.post(f"{job}confirm/", {"retire_missing": "on"}, follow=True)
    assert held() == {"A": [200], "B": [200], "E": [200]}

    revision = Family.objects.get(name="B").revisions.first()
    chart = f"{FAMILIES}{revision.family_id}/history/{revision.pk}/chart/"
    assert chart in maria.get(f"{FAMILIES}{revision.family_id}/history/").text
    assert len(maria.get(chart).context["charts"]) == 1

    undo = f"/admin/catalog/appliedimport/{done.context['job'].pk}/change/"
    assert undo in done.text
    assert "deleted: 1; restored: 3" in maria.get(undo).text
    maria.post(undo)
    assert catalogue() == before


def test_after_an_import_some_of_what_it_lacks_can_be_retired(maria):
    imported(FIRST)
    done = maria.post(f"{preview(maria, SECOND)[1]}confirm/", follow=True)
    ticked = {"family": Family.objects.get(name="A").pk}
    maria.post(f"{IMPORTS}{done.context['job'].pk}/retire/", ticked)
    assert held() == {"A": [200], "B": [200], "C": [200], "E": [200]}


def test_a_lists_preview_shows_the_rows_that_find_no_pump(maria):
    imported(FIRST)
    assert "The likeliest is Acme B." in preview(maria, "Model,Price\nC,5\nB2,6\n")[0].text


def test_items_are_added_edited_and_removed(maria, pump, home):
    page = f"{home}{LARGEST}items/"
    assert "told apart" in errors(submit(maria, page, price_0="1", price_1="2"))["__all__"]
    submit(maria, page, sku_0="B", price_0="1.200,00", sku_1="A", price_1="900", stock_1="0")
    assert "more than half" in said(submit(maria, home + LARGEST, price="2000"))
    found = [(i.sku, i.price, i.price_date) for i in items_of(stored(pump).impellers[-1])]
    assert found == [("B", 1200, timezone.localdate()), ("A", 2000, timezone.localdate())]
    submit(maria, page, sku_0="", price_0="", price_date_0="")
    assert [item.sku for item in items_of(stored(pump).impellers[-1])] == ["A"]


def test_type_and_status_are_set_for_many(maria, pump):
    save_families([family("B", active=False), family("C", manufacturer="Other")])
    action = {"action": "set_many", "select_across": 1, "_selected_action": pump.id}
    listed = f"{FAMILIES}?q=Test"
    assert maria.post(listed, action | {"index": 0}).context["count"] == 2
    maria.post(listed, action | {"confirmed": 1, "pump_type": "inline", "active": "True"})
    assert [(r.pump_type, r.active) for r in catalogue()] == [("", True), *[("inline", True)] * 2]


def test_a_near_name_is_refused(maria, pump):
    save_families([other := family("MULTI 35 3")])
    assert "Test Pumps" in errors(submit(maria, f"{MAKERS}add/", name="TEST-PUMPS"))["name"]
    renamed = submit(maria, f"{FAMILIES}{pump.id}/change/", name="multi35-3")
    assert "already has a family named MULTI 35 3" in errors(renamed)["__all__"]
    assert not errors(submit(maria, f"{FAMILIES}{other.id}/change/", name="MULTI35-3"))


def test_duplicates_are_listed_and_merged(maria, pump):
    save_families([family("a", seal="packing")])
    [(_group, address)] = maria.get(f"{FAMILIES}duplicates/").context["groups"]
    assert len(maria.get(address).context["choices"]) == 2
    maria.post(address, {"keep": pump.id})
    assert [(each.name, each.seal) for each in catalogue()] == [("A", "packing")]


def test_a_keeper_deletes_a_family_and_a_maker_that_has_some(maria, pump, home):
    save_families([family("B"), family("C", manufacturer="Other")])
    maria.post(f"{home}delete/", {"post": "yes"})
    maker = f"{MAKERS}{Manufacturer.objects.get(name='Test Pumps').pk}/delete/"
    assert "Test Pumps B" in maria.get(maker).text
    maria.post(maker, {"post": "yes"})
    assert ([each.name for each in catalogue()], Manufacturer.objects.count()) == (["C"], 1)
