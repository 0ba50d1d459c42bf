"""The factory's pump draws 14.81 cv at its duty: with 20 % more, 17.8 cv, so a 20 cv motor."""

import pytest

from catalog.models import Motor, ReserveRule
from tests.catalog.admin.editing import errors, offered, submit

MOTORS, RULES = "/admin/catalog/motor/", "/admin/catalog/reserverule/"
pytestmark = pytest.mark.usefixtures("pump")


def rating(**request):
    return offered(**request)[0].motor.rating_cv


def default_rule():
    return f"{RULES}{ReserveRule.objects.get(is_default=True).pk}/"


def test_a_rating_added_or_withdrawn_shows_in_the_next_selection(maria):
    assert rating() == 20
    submit(maria, f"{MOTORS}{Motor.objects.get(rating_cv=20).pk}/change/", active=False)
    assert rating() == 25
    submit(maria, f"{MOTORS}add/", rating_cv="18,5", rating_kw="13,6")
    assert rating() == pytest.approx(18.5)


def test_with_no_motor_on_sale_a_pump_is_still_offered(maria):
    Motor.objects.exclude(rating_cv=20).update(active=False)
    submit(maria, f"{MOTORS}{Motor.objects.get(rating_cv=20).pk}/change/", active=False)
    assert offered()[0].motor is None


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"rating_kw": "18"}, "rating_kw"),
        ({"rating_cv": "20"}, "rating_cv"),
        ({"rating_cv": "0"}, "rating_cv"),
        ({"efficiency_2_poles_pct": "0,92"}, "efficiency_2_poles_pct"),
    ],
)
def test_a_slip_in_a_motor_is_refused(maria, change, field):
    entries = {"rating_cv": "18", "rating_kw": "13,2"} | change
    assert list(errors(submit(maria, f"{MOTORS}add/", **entries))) == [field]


def test_an_edited_band_sizes_the_next_motor(maria, paulo):
    url = f"{default_rule()}change/"
    opened = paulo.get(url)
    submit(maria, url, **{"bands-4-reserve_pct": "40,5"})
    assert "Someone else" in errors(submit(paulo, url, opened))["__all__"]
    assert rating() == 25


def test_a_new_default_rule_takes_over(maria):
    submit(
        maria, f"{RULES}add/", code="x", name="X", is_default=True, **{"bands-0-reserve_pct": "1"}
    )
    assert ReserveRule.objects.get(is_default=True).code == "x"
    assert (rating(), rating(reserve_rule="standard")) == (15, 20)


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"bands-5-up_to_cv": "100"}, "exactly one band"),
        ({"bands-5-DELETE": "on"}, "exactly one band"),
        ({"bands-3-up_to_cv": "15"}, "same shaft power"),
        ({"is_default": False}, "must be the default"),
    ],
)
def test_a_rule_must_cover_every_power_once(maria, change, told):
    assert told in submit(maria, f"{default_rule()}change/", **change).text
    assert rating() == 20


def test_the_default_rule_cannot_be_deleted(maria):
    everyone = list(ReserveRule.objects.values_list("pk", flat=True))
    assert maria.post(f"{default_rule()}delete/", {"post": "yes"}).status_code == 403
    maria.post(RULES, {"action": "delete_selected", "_selected_action": everyone, "post": "yes"})
    assert ReserveRule.objects.count() == len(everyone)
