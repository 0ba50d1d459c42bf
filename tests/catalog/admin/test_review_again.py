"""Importing a review a second time."""

from dataclasses import replace

from catalog.importing.charts.pages import ReviewedPage
from catalog.models import AppliedImport, ImportPage, Manufacturer
from catalog.undoing import undo_import
from tests.catalog.admin.test_review import upload  # noqa: F401
from tests.catalog.importing.charts.sheets import chart, impellers, page
from tests.catalog.importing.samples import catalogue, imported


def test_a_colleagues_second_import_replaces_the_first(upload, paulo):  # noqa: F811
    first = upload(
        page(chart(*impellers(200, 180))), page(chart(*impellers(200), family="X"), number=2)
    )
    first.accept("Sull")
    imported("Model,Diameter,Price\nBS 50,180,900\n")
    kept = catalogue()[0].id

    row = ImportPage.objects.get(number=1)
    reviewed = ReviewedPage.from_json(row.reading)
    reviewed.page.charts[0].family = "BS 65"
    for *_place, each in reviewed.curves():
        each.label = replace(
            each.label, diameter_mm={180: 181}.get(each.label.diameter_mm, each.label.diameter_mm)
        )
    ImportPage.objects.filter(number=1).update(reading=reviewed.to_json())
    ImportPage.objects.filter(number=2).update(reading=ReviewedPage(page(number=2)).to_json())
    first.client = paulo
    outcome = first.accept("Sul")

    [family] = catalogue()
    assert (family.id, family.full_name) == (kept, "Sul BS 65")
    assert [(each.diameter_mm, each.price) for each in family.impellers] == [
        (181, 900),
        (200, None),
    ]
    assert outcome.context["report"].withdrawn == ["Sull X"]
    assert [maker.name for maker in Manufacturer.objects.all()] == ["Sul"]
    undo_import(AppliedImport.objects.get(pk=outcome.context["job"].pk))
    assert catalogue() == []
