import pytest

from hydraulics.demand import irrigation_volume, pumping_flow, sewage_flow


def test_twelve_hectares_at_six_millimetres_take_sixty_cubic_metres_an_hour():
    assert pumping_flow(irrigation_volume(120_000, 0.006, 0.8), 15) == pytest.approx(60 / 3600)


def test_infiltration_is_not_peaked():
    assert sewage_flow(600, 1.8, 0.0016) == pytest.approx(0.0141)
