import pytest

from hydraulics.circuits import Line, Resistance
from hydraulics.liquids import COLD_WATER, Liquid
from hydraulics.suction import Suction, atmospheric_pressure, needs_priming, required_npsha


def test_the_textbook_atmosphere_is_sixty_centimetres_low_at_3600_metres():
    standard = COLD_WATER.head(atmospheric_pressure(3600))
    textbook = COLD_WATER.head(atmospheric_pressure(3600, textbook=True))
    assert (textbook, standard - textbook) == pytest.approx((6.01, 0.6), abs=0.02)


@pytest.mark.parametrize(("altitude", "pascals"), [(0, 101_325), (1000, 89_876), (3000, 70_121)])
def test_the_atmosphere_is_that_of_the_1976_tables(altitude, pascals):
    assert atmospheric_pressure(altitude) == pytest.approx(pascals, abs=1)


def test_npsha_and_the_highest_lift_by_hand():
    metre = 800 * 9.80665
    suction = Suction(Liquid(800, 1e-6, 2 * metre), 12 * metre, 3, Line((Resistance(1e4),)))
    assert suction.npsha([0, 0.01]) == pytest.approx([12 - 2 - 3, 12 - 2 - 3 - 1])
    assert suction.max_lift(0.02, 7) == pytest.approx(12 - 2 - 4 - 7)


def test_the_margin_rules_a_low_npshr_and_the_ratio_a_high_one():
    assert required_npsha([2, 10], 0.6, 1.1) == pytest.approx([2.6, 11])


@pytest.mark.parametrize(
    ("lift", "gauge", "needed"), [(2, 0, True), (2, 3, False), (0, 0, False), (-1, -5, False)]
)
def test_a_pump_needs_priming_above_where_the_liquid_stands(lift, gauge, needed):
    assert needs_priming(lift, gauge) is needed
