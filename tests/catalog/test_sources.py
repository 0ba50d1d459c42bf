from dataclasses import replace

import pytest

from catalog.export import export_catalog
from catalog.importing import ImportOptions, import_file
from catalog.models import Family, SourcePage
from catalog.source_pictures import source_figures
from catalog.sources import citation
from catalog.upkeep import restore_revision, save_family
from tests.catalog.importing.charts.sheets import chart, curve, impellers, imported, page
from tests.catalog.importing.samples import catalogue

pytestmark = pytest.mark.django_db


@pytest.fixture
def sheet():
    return page(chart(*impellers(200)))


@pytest.fixture
def family(monkeypatch, sheet):
    imported(monkeypatch, sheet, source="Edição 2024")
    return catalogue()[0]


def test_the_stored_curves_are_drawn_where_the_page_has_them(family):
    [figure] = source_figures(family)
    assert family.source == "Edição 2024; linha.pdf, p. 1"
    # 72 m at no flow, and 62 m at 50 m³/h.
    assert {"100.0,112.0", "350.0,152.0"} <= set(figure.lines[0].split())
    assert len(figure.lines) == 3


def test_only_signed_in_users_see_the_picture(client, owner, family, sheet):
    home = f"/catalogue/{family.id}/"
    address = f"{home}pages/{family.source_pages[0]['key']}/"
    assert address not in client.get(home).text
    assert client.get(address).status_code == 302
    client.force_login(owner)
    assert address in client.get(home).text
    picture = client.get(address)
    assert picture.content == sheet.picture
    assert "private" in picture["Cache-Control"]
    assert client.get(f"{home}pages/{'0' * 32}/").status_code == 404


def test_a_newer_page_replaces_the_older_and_a_revision_brings_it_back(monkeypatch, family):
    imported(monkeypatch, page(chart(curve("head", "Ø200", times=1.02)), number=7), name="nova.pdf")
    assert catalogue()[0].source == "Edição 2024; nova.pdf, p. 7"
    restore_revision(Family.objects.get().revisions.last())
    assert [figure.file for figure in source_figures(catalogue()[0])] == ["linha.pdf"]


def test_a_page_is_cited_only_while_its_head_curves_stand(family):
    exported = export_catalog(Family.objects.all(), "csv")
    assert import_file(exported, "all.csv", ImportOptions(replace=True)).unchanged == 1
    given = ImportOptions(
        manufacturer="Bombas Sul", family="BS 50", speed_rpm=3500, diameter_mm=200
    )
    import_file("Flow (m3/h),Head (m)\n0,70\n40,64\n80,45\n", "test.csv", given)
    assert (catalogue()[0].source, catalogue()[0].source_pages) == ("Edição 2024", [])


def test_a_picture_goes_with_the_last_family_that_has_it(family):
    copy = replace(family, id=None, name="Copy")
    save_family(copy)
    Family.objects.filter(pk=family.id).delete()
    assert len(source_figures(copy)) == 1
    Family.objects.all().delete()
    assert not SourcePage.objects.exists()


def test_a_long_citation_fits_its_field():
    assert len(citation([{"file": "x" * 200, "page": number} for number in range(1, 99)])) == 300
