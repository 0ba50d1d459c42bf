"""Pipe materials are edited with the same care as the rest of the catalogue."""

from catalog.models import PipeMaterial
from tests.catalog.admin.editing import errors, submit


def test_a_material_takes_decimal_commas_and_is_not_overwritten_unawares(maria):
    material = PipeMaterial.objects.get(code="pvc-pba")
    url = f"/admin/catalog/pipematerial/{material.pk}/change/"
    opened = maria.get(url)
    assert errors(submit(maria, url, **{"sizes-0-inner_diameter_mm": "50,5"})) == {}
    assert "Someone else" in errors(submit(maria, url, opened, hazen_williams_c="149"))["__all__"]
    assert material.sizes.first().inner_diameter_mm == 50.5
