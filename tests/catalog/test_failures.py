"""A family is compiled once, and one that cannot be stops no other."""

import pytest

from catalog.curves import curve_at
from catalog.index import compile_pending, current_index, isolating, single
from catalog.index.compiling import compile_families
from catalog.models import CatalogState
from catalog.store import save_families
from tests.api.conftest import Api, faulty_fields
from tests.catalog.admin.conftest import signed_in
from tests.catalog.admin.editing import FAMILIES, new_maintainer, offered
from tests.factories import family

ENGLISH = {"Accept-Language": "en"}


@pytest.fixture
def tried(db, monkeypatch):
    """The names compiled so far. A family named Huge exhausts the memory."""
    names = []

    def compile_or_fail(records):
        names.extend(record.name for record in records)
        if any(record.name == "Huge" for record in records):
            raise MemoryError
        return compile_families(records)

    monkeypatch.setattr(isolating, "compile_families", compile_or_fail)
    monkeypatch.setattr(single, "_blobs", {})
    return names


@pytest.mark.parametrize("first", [compile_pending, current_index])
def test_a_failure_is_left_out_logged_and_not_tried_again(tried, caplog, first):
    save_families([family("A"), family("Huge"), family("Z")])
    first()
    assert [pump.family.name for pump in offered()] == ["A", "Z"]
    assert ["Test Pumps Huge" in line for line in caplog.messages] == [True]
    tried.clear()
    CatalogState.touch()
    assert len(offered()) == 2
    assert "Huge" not in tried


def test_its_pages_say_so_and_a_maintainer_can_try_again(tried, owner, monkeypatch):
    save_families([family("A"), huge := family("Huge")])
    compile_pending()
    tried.clear()
    maria, api = signed_in(new_maintainer("maria")), Api(owner)
    for page in (FAMILIES, f"{FAMILIES}{huge.id}/change/", f"/catalogue/{huge.id}/"):
        assert "ould not be processed" in maria.get(page, headers=ENGLISH).text
    failed = maria.get(FAMILIES, {"findings": "failed"}).context["cl"].result_list
    assert [each.name for each in failed] == ["Huge"]
    assert api.get(f"families/{huge.id}/curve/").status_code == 400
    named = {"pump": {"family_id": huge.id}}
    assert faulty_fields(api.post("equivalents/", named)) == ["pump.family_id"]
    assert tried == []

    monkeypatch.setattr(isolating, "compile_families", compile_families)
    maria.post(FAMILIES, {"action": "compile_again", "_selected_action": huge.id})
    assert [pump.family.name for pump in offered()] == ["A", "Huge"]


@pytest.mark.parametrize(("is_stored", "compiled"), [(True, []), (False, ["A"])])
def test_pages_compile_a_family_once_at_most(tried, owner, client, is_stored, compiled):
    save_families([record := family()])
    if is_stored:
        compile_pending()
    tried.clear()
    for diameter in (170, 190):
        query = {"diameter_mm": diameter}
        assert client.get(f"/catalogue/{record.id}/", query).status_code == 200
        assert Api(owner).get(f"families/{record.id}/curve/", query).status_code == 200
    assert tried == compiled


def test_an_edited_record_does_not_get_the_curves_from_before():
    record = family(diameters=(200,))
    assert curve_at(record).head_m[0] == 62.5
    record.impellers[0].head_m[0][1] = 64
    assert curve_at(record).head_m[0] == 64
