import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from fluids.piping import nearest_pipe

from catalog.models import Fitting, PipeMaterial
from catalog.pipes import pipe_catalogue, seed_pipes

pytestmark = pytest.mark.django_db


def bores(code):
    sizes = pipe_catalogue().materials[code].sizes.all()
    return {size.nominal_mm: size.inner_diameter_mm for size in sizes}


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("pvc-pba", {50: 53.4, 75: 75.6, 100: 97.8}),
        ("pvc-defofo", {100: 108.4, 150: 156.4, 200: 204.2, 250: 252.0, 300: 299.8}),
        ("pvc", {50: 53.4, 100: 97.8, 150: 156.4}),
        ("steel", {25: 27.0, 40: 41.6, 50: 52.8, 65: 68.6, 80: 81.4, 100: 105.3, 150: 155.1}),
    ],
)
def test_brazilian_pipes_have_their_published_bores(code, expected):
    assert expected.items() <= bores(code).items()


def test_schedule_40_bores_are_those_of_fluids():
    for bore in bores("steel-sch40").values():
        listed = nearest_pipe(Di=(bore - 1) / 1000, schedule="40")[1]
        assert bore == pytest.approx(listed * 1000, abs=0.06)


def test_medium_steel_is_within_a_millimetre_of_bs_1387():
    for nominal, bore in bores("steel").items():
        listed = nearest_pipe(NPS=nominal, schedule="BS1387MEDIUM")[1]
        assert bore == pytest.approx(listed * 1000, abs=1.01)


def test_polyethylene_walls_are_a_seventeenth_of_the_outside_diameter():
    for outside, bore in bores("hdpe").items():
        assert 16 <= outside / ((outside - bore) / 2) <= 17


def test_everything_seeded_is_valid_and_states_its_source():
    catalogue = pipe_catalogue()
    for item in [*catalogue.materials.values(), *catalogue.fittings.values()]:
        item.full_clean()
        assert item.source
    for code in catalogue.materials:
        assert list(bores(code).values()) == sorted(set(bores(code).values()))


def test_a_fittings_two_figures_imply_an_ordinary_friction_factor():
    for fitting in pipe_catalogue().fittings.values():
        assert 0.01 <= fitting.k / fitting.length_diameters <= 0.03, fitting.code


def test_an_administrators_changes_outlast_the_next_start():
    Fitting.objects.filter(code="exit").delete()
    PipeMaterial.objects.filter(code="pvc").update(hazen_williams_c=140)
    seed_pipes(apps.get_app_config("catalog"), "default")
    assert "exit" not in pipe_catalogue().fittings
    assert pipe_catalogue().materials["pvc"].hazen_williams_c == 140


def test_pipe_cannot_grow_smoother_with_age():
    material = PipeMaterial.objects.get(code="steel")
    material.aged_hazen_williams_c = 150
    with pytest.raises(ValidationError, match="aged_hazen_williams_c"):
        material.full_clean()


def test_the_admin_shows_a_material_with_its_sizes(admin_client):
    material = PipeMaterial.objects.get(code="pvc-pba")
    assert "97.8" in admin_client.get(f"/admin/catalog/pipematerial/{material.pk}/change/").text
    assert "Foot valve" in admin_client.get("/admin/catalog/fitting/").text
