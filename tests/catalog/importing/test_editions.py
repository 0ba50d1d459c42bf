"""A new edition over an old one, near names, and undoing."""

from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from catalog.models import AppliedImport, Manufacturer
from catalog.names import loose_key
from catalog.undoing import UndoError, undo_import
from tests.catalog.importing.samples import as_text, attempt, catalogue, imported

pytestmark = pytest.mark.django_db


def edition(*pumps, factor=1.0, maker="Acme", flows=(0, 15, 30, 45, 60)):
    """Each pump is a name, a diameter and maybe a speed. H = (60 − Q²/120) (D/200)² (n/3500)²."""
    rows = [["manufacturer", "family", "speed_rpm", "diameter_mm", "flow_m3h", "head_m"]]
    for name, size, speed in ((*pump, 3500)[:3] for pump in pumps):
        scale = factor * (size / 200 * speed / 3500) ** 2
        rows += [[maker, name, speed, size, q, (60 - q * q / 120) * scale] for q in flows]
    return as_text(rows)


FIRST = edition(("A", 180), ("A", 200), ("B", 200), ("C", 200))
SECOND = edition(("A", 200), ("B", 200), ("E", 200), factor=1.04)


def held():
    return {r.name: [i.diameter_mm for i in r.impellers] for r in catalogue() if r.active}


def lacked(report):
    return [each.description for each in report.missing]


def undo(report):
    return undo_import(AppliedImport.objects.get(pk=report.import_id))


def test_a_raised_curve_is_told_in_percent_even_at_other_flows():
    imported(FIRST)
    [change] = attempt(edition(("B", 200), factor=1.04)).families[0].changes
    assert change.message == "200 mm at 3500 rpm, head (m): +4.0 % all along the curve"
    report = attempt(edition(("C", 200), factor=0.9, flows=(0, 10, 20, 35, 50, 70)))
    moved, longer = report.families[0].changes
    assert moved.params["change_pct"] == pytest.approx(-10, abs=0.2)
    assert (longer.params["before"], longer.params["after"]) == (60, 70)


@pytest.mark.parametrize("sources", [(None, None, None), ("2025", "Other", "2026")])
def test_what_an_edition_lacks_is_listed_and_retired_only_when_asked(sources):
    imported(FIRST, source=sources[0])
    imported(edition(("D", 200), ("A", 200, 1750)), source=sources[1])
    imported(edition(("C", 200), maker="Other"), source=sources[0])
    report = attempt(SECOND)
    assert lacked(report) == ["Acme A: 180 mm at 3500 rpm", "Acme C: the whole family"]
    assert all(record.active for record in catalogue())

    imported(SECOND, retire_missing=True, source=sources[2])
    assert held() == {"A": [200, 200], "B": [200], "C": [200], "D": [200], "E": [200]}
    assert [(r.manufacturer, r.name) for r in catalogue() if not r.active] == [("Acme", "C")]
    assert lacked(attempt(edition(("B", 200), ("A", 200)))) == ["Acme E: the whole family"]


def test_a_price_list_retires_nothing():
    imported(FIRST)
    report = attempt("Model,Price\nB,1000\n", retire_missing=True)
    assert ([note.code for note in report.notes], len(held())) == (["nothing_retired"], 3)


def test_replacing_keeps_prices_and_revives_nothing():
    imported(FIRST)
    imported("family,diameter,sku,price,seal,active\nB,200,B-1,900,packing,no\n")
    second = imported(SECOND, replace=True)[1]
    assert (second.active, second.seal) == (False, "")
    assert (second.impellers[0].sku, second.impellers[0].price) == ("B-1", 900)


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("MULTI35-3", "Multi 35 3", True),
        ("Ação 1,5", "ACAO 1.5", True),
        ("N 32/200", "N32-200", True),
        ("MULTI 353", "MULTI 35 3", False),
        ("EX 1,5", "EX 1-5", False),
        ("EX 1,5", "EX 15", False),
        ("EX 5+", "EX 5", False),
    ],
)
def test_names_are_near_where_only_their_spelling_differs(one, other, same):
    assert (loose_key(one) == loose_key(other)) == same


def test_a_near_name_finds_the_stored_family_and_a_similar_maker_is_pointed_out():
    imported(edition(("MULTI 35 3", 200), maker="Imbil"))
    report = attempt(edition(("MULTI35-3", 180), maker="IMBIL"))
    assert (held(), [n.code for n in report.notes]) == (
        {"MULTI 35 3": [180, 200]},
        ["name_matched"],
    )
    assert [n.code for n in attempt(edition(("X", 200), maker="Bombas Imbil")).notes] == [
        "name_alike"
    ]


def test_undoing_an_edition_brings_back_the_old_one_and_keeps_later_prices():
    first = attempt(FIRST)
    imported("family,diameter,price\nA,180,700\n")
    before = catalogue()
    second = attempt(SECOND, retire_missing=True)
    priced = attempt("family,price\nB,900\n")
    with pytest.raises(UndoError, match="Undo that one first"):
        undo(first)

    undo(second)
    assert catalogue()[1].impellers[0].price == 900
    undo(priced)
    assert catalogue() == before
    with pytest.raises(UndoError, match="no longer"):
        undo(second)
    undo(first)
    assert (catalogue(), Manufacturer.objects.count()) == ([], 0)


def run(*arguments):
    said = StringIO()
    call_command(*arguments, stdout=said)
    return said.getvalue()


def test_the_commands_import_an_edition_and_undo_it(tmp_path):
    imported(FIRST)
    before = catalogue()
    (path := tmp_path / "2026.csv").write_text(SECOND)
    assert "Acme C: the whole family" in run("import_catalog", path, "--dry-run")
    with pytest.raises(CommandError, match="one file"):
        run("import_catalog", path, path, "--retire-missing")
    short_id = run("import_catalog", path, "--retire-missing").split()[-1]
    assert f"{short_id}  " in run("undo_import")
    assert "deleted 1, restored 3" in run("undo_import", "last", "--dry-run")
    assert "C" not in held()
    run("undo_import", short_id)
    assert catalogue() == before
