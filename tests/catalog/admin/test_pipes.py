"""Pipe materials are edited with the same care as the rest of the catalogue."""

from catalog.models import Fitting, PipeMaterial
from tests.catalog.admin.editing import errors, submit


def test_a_material_takes_decimal_commas_and_is_not_overwritten_unawares(maria):
    material = PipeMaterial.objects.get(code="pvc-pba")
    url = f"/admin/catalog/pipematerial/{material.pk}/change/"
    opened = maria.get(url)
    assert errors(submit(maria, url, **{"sizes-0-inner_diameter_mm": "50,5"})) == {}
    assert "Someone else" in errors(submit(maria, url, opened, hazen_williams_c="149"))["__all__"]
    assert material.sizes.first().inner_diameter_mm == 50.5


def test_a_maintainer_edits_class_factors_and_a_fittings_own_lengths(maria):
    material, fitting = PipeMaterial.objects.get(code="hdpe"), Fitting.objects.get(code="exit")
    url = f"/admin/catalog/pipematerial/{material.pk}/change/"
    assert errors(submit(maria, url, **{"class_factors-1-factor": "0,9"})) == {}
    assert list(errors(submit(maria, url, **{"class_factors-1-factor": "90"}))) == ["factor"]
    assert material.class_factors.get(temperature_c=30).factor == 0.9

    url = f"/admin/catalog/fitting/{fitting.pk}/change/"
    opened = maria.get(url)
    assert "PVC, DN 15 (DE 20)" in opened.text
    assert errors(submit(maria, url, **{"lengths-0-length_m": "0,95"})) == {}
    assert "Someone else" in errors(submit(maria, url, opened))["__all__"]
    assert fitting.lengths.first().length_m == 0.95
