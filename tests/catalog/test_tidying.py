"""Merging and deleting makers and families, by the API and the commands."""

from decimal import Decimal

import pytest
from django.core.management import CommandError

from catalog.models import Family, Manufacturer
from catalog.store import save_families
from tests.api.conftest import Api, make_maintainer
from tests.catalog.importing.samples import attempt, catalogue
from tests.catalog.importing.test_editions import FIRST, SECOND, held, run
from tests.factories import family


@pytest.fixture
def twins(db):
    kept = family("MULTI 35 3", manufacturer="Imbil", diameters=(200,), seal="mechanical")
    twin = family("MULTI35-3", manufacturer="IMBIL", seal="packing", pump_type="multistage")
    twin.impellers[-1].price = Decimal(900)
    save_families([kept, twin, family("Other", manufacturer="IMBIL")])
    return kept, twin


@pytest.fixture
def api(owner):
    make_maintainer(owner)
    return Api(owner)


def test_merged_makers_pool_their_families_and_the_kept_values_win(twins):
    assert set(run("merge_pumps").strip().split(", ")) == {"“IMBIL”", "“Imbil”"}
    assert "seal: packing → mechanical" in run("merge_pumps", "IMBIL", "--into=Imbil", "--dry-run")
    assert Manufacturer.objects.count() == 2

    run("merge_pumps", "IMBIL", "--into=Imbil")
    merged, other = catalogue()
    assert (merged.id, merged.seal, merged.pump_type) == (twins[0].id, "mechanical", "multistage")
    assert [each.price for each in merged.impellers] == [None, None, 900]
    assert (other.manufacturer, Manufacturer.objects.count()) == ("Imbil", 1)


def test_invented_and_real_pumps_are_never_merged(twins):
    save_families([family("D", manufacturer="Demo", is_demo=True)])
    for gone, kept in (("Demo", "Imbil"), ("Imbil", "Demo")):
        with pytest.raises(CommandError, match="emonstration"):
            run("merge_pumps", gone, "--into", kept)
    assert Family.objects.count() == 4


def test_the_command_deletes_only_what_is_named_exactly(twins):
    with pytest.raises(CommandError, match="Did you mean “MULTI35-3”"):
        run("remove_pumps", "--manufacturer=IMBIL", "--family=MULTI 35 3")
    run("remove_pumps", "--manufacturer=IMBIL", "--family=Other")
    run("remove_pumps", "--manufacturer=Imbil", "--all")
    assert [each.full_name for each in catalogue()] == ["IMBIL MULTI35-3"]


def test_the_api_finds_merges_and_deletes(twins, api):
    kept, twin = twins
    [group] = api.get("duplicates/").json()["groups"]
    assert api.post(f"families/{twin.id}/merge/", {"into": twin.id}).status_code == 400
    assert len(api.post(f"families/{twin.id}/merge/", {"into": kept.id}).json()["losses"]) == 1
    assert list(held()["MULTI 35 3"]) == [160, 180, 200]
    for member in group["members"]:
        assert api.send("delete", f"manufacturers/{member['id']}/").status_code == 204
    assert catalogue() == []


def test_the_api_applies_an_edition_and_undoes_it(api):
    attempt(FIRST)
    before = catalogue()
    preview = api.follow(api.upload("imports/", SECOND.encode(), dry_run="true"))
    assert [each["name"] for each in preview["result"]["missing"]] == ["A", "C"]
    done = api.follow(api.post(f"imports/{preview['id']}/apply/?retire_missing=true"))
    assert held() == {"A": [200], "B": [200], "E": [200]}
    undo = f"applied-imports/{done['result']['import_id']}/undo/"
    assert api.post(undo).json()["deleted"] == ["Acme E"]
    assert (catalogue(), api.post(undo).status_code) == (before, 409)
