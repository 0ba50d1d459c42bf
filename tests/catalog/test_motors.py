import numpy as np
import pytest

from catalog.models import Motor
from catalog.motors import motor_range
from hydraulics.units import CV, KW
from service.schemas import InputError

pytestmark = pytest.mark.django_db


def rating_cv(shaft_cv, rule=None):
    return float(motor_range(rule).size(shaft_cv * CV).rating / CV)


@pytest.mark.parametrize(
    ("shaft_cv", "expected"),
    [
        (0.1, 0.75),
        (0.4, 0.75),
        (0.41, 1),
        (0.7, 1),
        (1.2, 1.5),
        (1.6, 2),
        (1.7, 3),
        (6.25, 7.5),
        (6.38, 10),
        (9.53, 12.5),
        (15, 20),
        (17.3, 20),
        (17.7, 25),
        (826, 950),
    ],
)
def test_the_default_rule_follows_the_reserve_table(shaft_cv, expected):
    assert rating_cv(shaft_cv) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("rule", "shaft_cv", "expected"),
    [
        ("azevedo-netto", 1.4, 3),
        ("azevedo-netto", 4, 6),
        ("azevedo-netto", 22, 25),
        ("api-610", 16.5, 25),
        ("api-610", 34, 40),
        ("api-610", 90, 100),
    ],
)
def test_other_rules_have_their_own_reserves(rule, shaft_cv, expected):
    assert rating_cv(shaft_cv, rule) == pytest.approx(expected)


def test_no_motor_fits_above_the_largest_or_an_unknown_power():
    assert np.isnan([rating_cv(827), rating_cv(np.nan)]).all()


def test_nameplate_kilowatts_are_labels_not_conversions():
    labels = [motor_range().nameplate(cv * CV) / KW for cv in (1, 5, 7.5, 12.5, 20, 100)]
    assert labels == pytest.approx([0.75, 3.7, 5.5, 9.2, 15, 75])


def test_efficiency_is_the_typical_one_for_the_poles_and_unknown_below_the_table():
    ratings, poles = np.array([10, 10, 0.25, 1 / 3, 0.125]) * CV, np.array([2, 4, 2, 4, 2])
    expected = pytest.approx([0.902, 0.917, 0.656, 0.734, np.nan], abs=1e-4, nan_ok=True)
    assert motor_range().efficiency(ratings, poles) == expected


def test_a_retired_motor_is_skipped_at_once():
    assert rating_cv(9.53) == pytest.approx(12.5)
    motor = Motor.objects.get(rating_cv=12.5)
    motor.active = False
    motor.save()
    assert rating_cv(9.53) == pytest.approx(15)


def test_an_unknown_rule_names_the_field_and_the_choices():
    with pytest.raises(InputError, match=r"reserve_rule: .*azevedo-netto"):
        motor_range("nonesuch")
