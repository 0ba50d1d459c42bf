import pytest
from fluids.piping import nearest_pipe

from catalog.pipes import pipe_catalogue
from hydraulics.surge.estimates import wave_speed
from selection.trip.walls import estimated_wave_speed, has_known_wall

RANGES = {"pvc": (235, 510), "hdpe": (250, 280), "steel": (1190, 1450), "ductile": (1000, 1400)}


def test_every_size_of_every_material_has_a_plausible_wave_speed(db):
    for code, material in pipe_catalogue().materials.items():
        low, high = RANGES[code.split("-")[0]]
        for size in material.sizes.all():
            assert low < estimated_wave_speed(code, size.inner_diameter_mm / 1000, 998.2) < high
    assert not has_known_wall("bamboo")


@pytest.mark.parametrize(
    ("material", "bore", "expected"),
    [
        ("pvc-pba", 0.0756, 415),
        ("pvc-pba-12", 0.1, 375),
        ("pvc-pba-20", 0.0944, 472),
        ("pvc-defofo", 0.2042, 351),
        ("pvc", 0.252, 351),
        ("hdpe", 0.2204, 256),
    ],
)
def test_the_usual_figures(material, bore, expected):
    assert estimated_wave_speed(material, bore, 998.2) == pytest.approx(expected, abs=1.5)


@pytest.mark.parametrize("inches", [0.75, 1.5, 3, 5, 10, 14, 18, 24])
def test_schedule_40_walls_are_the_standards(inches):
    _, bore, _, wall = nearest_pipe(NPS=inches, schedule="40")
    expected = wave_speed(bore, wall, 207e9, 998.2)
    assert estimated_wave_speed("steel-sch40", bore, 998.2) == pytest.approx(expected, 0.01)
