"""An index patched family by family answers as one that is read whole."""

from dataclasses import replace

import pytest

from catalog.demo import generate_families
from catalog.index import cache, current_index
from catalog.models import Family, Manufacturer, Motor
from catalog.store import save_families
from selection.schema.request import SelectionRequest
from selection.search import search
from service.schemas import InputError
from tests.factories import family

DUTY = {"flow_m3h": 60, "head_m": 50, "npsha_m": 7, "limit": 30}


@pytest.fixture(autouse=True)
def _catalogue(db, monkeypatch):
    save_families(
        [*generate_families(40), family("B"), family("D"), family("X", manufacturer="Sole")]
    )
    monkeypatch.setattr(cache, "_held", None)
    monkeypatch.setattr(cache, "_WORTH_PATCHING", 1)
    current_index()


def answers(index=None):
    requests = [DUTY, DUTY | {"control": "speed"}, DUTY | {"exclude_manufacturers": ["Test Pumps"]}]
    found = [search(SelectionRequest.parse(each), index=index) for each in requests]
    return [each.model_dump(exclude={"created_at"}) for each in found]


def test_edits_additions_and_removals_give_what_reading_it_whole_gives(monkeypatch):
    first = current_index()
    before = answers()
    for change in (
        lambda: save_families([family("C"), family("A")]),  # They tie with B and D.
        lambda: save_families(
            [family("B", head=51), replace(family("New"), manufacturer="Aardvark")]
        ),
        lambda: Family.objects.get(name="D").delete(),
        lambda: save_families([replace(family("C"), active=False)]),
        lambda: Motor.objects.get(rating_cv=20).delete(),
    ):
        change()
        patched = current_index()
        assert patched.families[0] is first.families[0]
        with monkeypatch.context() as forgetting:
            forgetting.setattr(cache, "_held", None)
            expected = answers()
        assert answers(patched) == expected
    assert [pump["family"] for pump in answers(first)[0]["candidates"]] == [
        pump["family"] for pump in before[0]["candidates"]
    ]


def test_a_maker_whose_last_family_went_is_unknown_again():
    Family.objects.get(name="X").delete()
    with pytest.raises(InputError, match="Sole"):
        search(SelectionRequest.parse(DUTY | {"manufacturers": ["Sole"]}))


def test_a_renamed_maker_is_read_again():
    maker = Manufacturer.objects.get(name="Sole")
    maker.name = "Renamed"
    maker.save()
    (pump, *_) = search(SelectionRequest.parse(DUTY | {"manufacturers": ["Renamed"]})).candidates
    assert pump.family.manufacturer == "Renamed"
