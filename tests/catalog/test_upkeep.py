from dataclasses import replace
from decimal import Decimal

import pytest

from catalog.changes import describe_changes
from catalog.models import FamilyRevision
from catalog.store import save_families
from catalog.upkeep import (
    RefusedError,
    StaleEditError,
    restore_revision,
    round_figures,
    save_family,
)
from tests.catalog.importing.samples import catalogue
from tests.factories import family

pytestmark = pytest.mark.django_db


@pytest.fixture
def stored(db):
    save_family(family())
    return catalogue()[0]


def test_an_edit_is_recorded_with_its_author_and_its_changes(stored, owner):
    stored.seal = "packing"
    stored.impellers[1].price = Decimal(900)
    del stored.impellers[0]
    revision = save_family(stored, user=owner, note="2025 list")
    assert (revision.user_name, revision.note) == ("owner", "2025 list")
    assert [change.message for change in revision.change_notices] == [
        "seal: — → packing",
        "180 mm at 3500 rpm, price: — → 900",
        "160 mm at 3500 rpm: removed",
    ]
    assert catalogue() == [stored] == [revision.record]


def test_the_order_of_impellers_and_points_is_no_change(stored):
    turned = [replace(part, head_m=part.head_m[::-1]) for part in stored.impellers[::-1]]
    assert describe_changes(stored, replace(stored, impellers=turned)) == []
    assert save_family(stored) is None


def test_every_edit_is_audited(stored):
    stored.impellers[0].efficiency_pct[1][1] = 101
    with pytest.raises(RefusedError, match="from 0 to 100"):
        save_family(stored)
    stored.impellers[0].efficiency_pct[1][1] = 96
    save_family(stored)
    assert [finding["code"] for finding in catalogue()[0].findings] == ["efficiency_implausible"]
    stored.impellers[0].efficiency_pct[1][1] = 70
    save_family(stored)
    assert catalogue()[0].findings == []


def test_the_second_of_two_editors_is_stopped(stored):
    save_family(replace(stored, seal="first"), expected_stamp=stored.stamp)
    with pytest.raises(StaleEditError):
        save_family(replace(stored, seal="second"), expected_stamp=stored.stamp)
    assert catalogue()[0].seal == "first"


def test_a_renamed_family_keeps_its_id_and_takes_no_other_s_name(stored):
    save_family(family("B"))
    with pytest.raises(RefusedError, match="already has a family named B"):
        save_family(replace(stored, name="B"))
    save_family(replace(stored, name="C"))
    assert [(record.name, record.id == stored.id) for record in catalogue()] == [
        ("B", False),
        ("C", True),
    ]


def test_demonstration_data_never_joins_a_real_manufacturer(stored):
    with pytest.raises(RefusedError, match="holds real data"):
        save_family(family("B", is_demo=True))


def test_even_a_family_that_was_never_edited_has_a_way_back():
    original = family()
    round_figures(original)
    save_families([original])
    save_family(replace(original, impellers=original.impellers[:1]))
    restore_revision(FamilyRevision.objects.last())
    assert catalogue() == [original]
    assert FamilyRevision.objects.count() == 3
