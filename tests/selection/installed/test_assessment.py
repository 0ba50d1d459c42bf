import math
from dataclasses import replace

import pytest
from django.utils import translation
from pytest import approx  # noqa: PT013

from selection.calculators.installed_pump import INSTALLED_PUMP
from selection.search import search
from service.schemas import InputError
from tests.factories import similar_impeller
from tests.selection.installed.cases import ENERGY, INPUT_KW, assessed, readings, saved, shaft_kw

pytestmark = pytest.mark.django_db
EXAMPLE = INSTALLED_PUMP.example


def codes(found):
    return [warning.code for warning in found.warnings]


def by_method(found):
    return {each.method: each for each in found.adjustments}


def refusal(**changes):
    with translation.override("en"), pytest.raises(InputError) as refused:
        INSTALLED_PUMP.calculate(EXAMPLE | changes)
    ((field, messages),) = refused.value.fields.items()
    return field, " ".join(messages)


def test_the_worked_example():
    found = INSTALLED_PUMP.calculate(EXAMPLE)
    assert (round(found.head_m, 1), round(found.efficiency_pct, 1)) == (43.2, 58.1)
    assert (found.kwh_per_year, found.cost_per_year) == (132_000, 105_600)
    assert found.need.head_m == approx(20 + 23.205 * 0.85**2, abs=1e-3)


@pytest.mark.parametrize(
    ("misread", "field", "cause"),
    [
        ({"input_power_kw": 13}, "input_power_kw", "in kW, and was entered as cv"),
        ({"input_power_kw": 22 / 3}, "input_power_kw", "one phase"),
        ({"input_power_kw": 22_000}, "input_power_kw", "in W"),
        ({"discharge_pressure_bar": 40.8}, "discharge_pressure_bar", "read in m.c.a."),
        ({"discharge_pressure_bar": 58}, "discharge_pressure_bar", "read in psi"),
        (
            {"suction_pressure_bar": -0.02, "discharge_pressure_bar": 0.39},
            "discharge_pressure_bar",
            "entered as m.c.a.",
        ),
        ({"flow_m3h": 360, "input_power_kw": 19}, "flow_m3h", "entered as L/s"),
        ({"suction_pressure_bar": -2}, "suction_pressure_bar", "mmHg"),
        ({"suction_bore_mm": 5, "discharge_bore_mm": 4}, "suction_bore_mm", "inches"),
        (
            {"suction_pressure_bar": 4, "discharge_pressure_bar": -0.2},
            "discharge_pressure_bar",
            "swapped",
        ),
        (
            {"suction_pressure_bar": 0.6, "discharge_pressure_bar": 0.5, "input_power_kw": 5},
            "suction_pressure_bar",
            "lacks its minus sign",
        ),
        ({"input_power_kw": 0.01}, "input_power_kw", "No single slip"),
    ],
)
def test_impossible_readings_are_refused_with_the_likely_cause(misread, field, cause):
    blamed, message = refusal(**misread)
    assert blamed == field
    assert cause in message


@pytest.mark.parametrize(
    ("misread", "slip"),
    [({"flow_m3h": 27.8}, "slip_ls_as_m3h"), ({"input_power_kw": 39.3}, "slip_current_as_power")],
)
def test_a_slip_that_leaves_a_possible_efficiency_is_suggested(misread, slip):
    found = assessed(**{name: EXAMPLE[name] for name in readings()} | misread)
    assert "efficiency_unusually_low" in codes(found)
    assert slip in [each.params["slip"].code for each in found.warnings if "slip" in each.params]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"discharge_bore_mm": None}, "discharge_bore_mm"),
        ({"valve_loss_m": 44}, "valve_loss_m"),
        ({"valve_loss_m": 30}, "static_head_m"),
        ({"valve_loss_m": 5, "needed_head_m": 30}, "needed_head_m"),
        ({"needed_flow_m3h": 120, "static_head_m": None}, "static_head_m"),
        ({"needed_flow_m3h": 50, "same_volume": True}, "needed_flow_m3h"),
        ({"pump": {"family_id": 9999}}, "pump.family_id"),
    ],
)
def test_a_need_that_cannot_be_is_blamed_on_its_field(changes, field):
    assert refusal(**changes)[0] == field


def test_a_worn_pump_is_told_how_far_it_has_fallen():
    found = assessed(pump=saved())
    new = found.catalogue
    assert (new.head_m, new.efficiency_pct) == approx((50, 75), abs=0.03)
    assert (new.head_fall_pct, new.efficiency_fall_pct) == approx((10, 15), abs=0.03)
    assert "below_its_curve" in codes(found)


@pytest.mark.parametrize(
    ("flow", "head", "efficiency", "code"),
    [
        (60, 49, 0.74, "on_its_curve"),
        (60, 32, 0.7, "not_this_curve"),
        (60, 55, 0.75, "not_this_curve"),
        (60, 50, 0.85, "efficiency_unusually_high"),
        (12, 62, 0.27, "runs_below_minimum_flow"),
    ],
)
def test_the_point_is_judged_against_the_curve(flow, head, efficiency, code):
    assert code in codes(assessed(pump=saved(), **readings(flow, head, efficiency)))


def test_cavitation_is_named_and_keeps_out_replacements_that_would_cavitate_too():
    gauges = {"suction_pressure_bar": -0.75, "discharge_pressure_bar": 3.66}
    found = assessed(pump=saved(), **gauges)
    assert found.npsha_m == approx(2.45, abs=0.03)
    assert {"measured_cavitation", "no_replacement"} <= set(codes(found))


def test_a_point_off_the_published_curve_is_neither_compared_nor_adjusted():
    found = assessed(pump=saved(), **readings(95, 25, 0.45), needed_flow_m3h=60, static_head_m=9)
    assert "measured_off_curve" in codes(found)
    assert (found.catalogue.head_fall_pct, found.catalogue.efficiency_fall_pct) == (None, None)
    assert {each.obstacle.code for each in found.adjustments} == {"no_curve_to_adjust"}


def test_the_curve_is_never_guessed_among_several():
    assert refusal(pump=saved(diameter_mm=None))[0] == "pump.diameter_mm"


def test_a_motor_a_little_faster_than_the_chart_is_followed_by_affinity():
    found = assessed(pump=saved() | {"speed_rpm": 3570}, frequency_hz=50)
    assert found.catalogue.head_m == approx(62.5 * 1.02**2 - 12.5, abs=0.03)


@pytest.mark.parametrize("close_coupled", [False, True])
@pytest.mark.parametrize("speed", [730, 1450, 2900])
def test_a_pump_of_other_mains_is_read_at_its_own_speed(speed, close_coupled):
    found = assessed(pump=saved(speed=speed, close_coupled=close_coupled), frequency_hz=50)
    assert found.catalogue.head_fall_pct == approx(10, abs=0.03)


def test_viscosity_is_not_taken_for_wear():
    oil = {"density_kg_m3": 1000, "viscosity_cst": 100}
    new = assessed(pump=saved(), liquid=oil, **readings(50, 48, 0.5)).catalogue
    assert new.efficiency_pct < 60
    assert new.head_m < 52


def test_a_drive_and_a_valve_keep_the_pump_as_worn_as_it_is():
    costs = {"drive": 6000}
    found = assessed(pump=saved(), needed_flow_m3h=48, static_head_m=20, energy=ENERGY, costs=costs)
    assert found.need.head_m == approx(36)
    valve, drive = by_method(found)["throttle"], by_method(found)["speed"]
    assert valve.shaft_power_kw == approx(shaft_kw(48, 0.9 * 54.5, 0.8 * 0.72), rel=1e-3)

    ratio = math.sqrt((36 / 0.9 + 12.5 * 0.8**2) / 62.5)
    x = 0.8 / ratio
    efficiency = 1 - (1 - 0.6 * (2 * x - x**2)) / ratio**0.1
    assert (drive.ratio, drive.efficiency_pct) == approx((ratio, 100 * efficiency), rel=1e-3)
    assert 90 < drive.drive_efficiency_pct < 97
    drawn = shaft_kw(48, 36, efficiency) / 0.9 / (drive.drive_efficiency_pct / 100)
    yearly = (INPUT_KW - drawn) * 4000 * 0.5
    assert drive.saving.saved_per_year == approx(yearly, rel=3e-3)
    assert drive.saving.payback_years == approx(6000 / yearly, rel=3e-3)


def test_a_trim_is_read_on_the_makers_smaller_impeller_and_worn_alike():
    trim = by_method(assessed(pump=saved(), valve_loss_m=9, energy=ENERGY))["trim"]
    # 0.9 (62.5 r² − 12.5) = 36 at 183.3 mm.
    assert trim.diameter_mm == 183.5
    x = 200 / 183.5
    assert trim.efficiency_pct == approx(60 * (2 * x - x**2), abs=0.05)
    assert trim.saving.saved_per_year > 0
    assert (trim.saving.investment, trim.saving.payback_years) == (None, None)


def test_past_the_smallest_impeller_and_the_least_speed_a_valve_takes_the_rest():
    methods = by_method(assessed(pump=saved(), needed_flow_m3h=25, needed_head_m=5))
    assert (methods["trim"].diameter_mm, methods["speed"].speed_rpm) == approx((160, 1750))
    assert codes(methods["trim"]) == codes(methods["speed"]) == ["valve_takes_the_rest"]


def test_static_head_cuts_what_a_drive_saves_and_an_unknown_one_is_taken_at_its_worst():
    found = [assessed(needed_flow_m3h=45, static_head_m=static) for static in (0, 30, 45, None)]
    none, some, whole, unknown = (by_method(each)["speed"].saving.saved_pct for each in found)
    assert none > some > whole == approx(unknown)
    assert "static_head_not_given" in codes(found[-1])


def test_a_pump_that_fills_a_tank_loses_by_throttling():
    found = assessed(needed_flow_m3h=48, static_head_m=20, same_volume=True, energy=ENERGY)
    assert found.need.hours_per_year == approx(5000)
    drawn = shaft_kw(48, 45 * 1.09, 0.6 * 0.96) / 0.9
    saving = by_method(found)["throttle"].saving
    assert saving.saved_kwh_per_year == approx(INPUT_KW * 4000 - drawn * 5000, rel=1e-3)
    assert saving.saved_kwh_per_year < 0


def test_with_no_surplus_or_a_shortfall_only_a_new_pump_helps():
    pump = saved()
    assert {each.obstacle.code for each in assessed(pump=pump).adjustments} == {"no_surplus_head"}
    more = assessed(pump=pump, needed_flow_m3h=63, static_head_m=30)
    assert {each.obstacle.code for each in more.adjustments} == {"cannot_reach_need"}
    assert more.need.time_ratio == approx(60 / 63)
    assert more.replacements


def test_a_pump_with_no_curve_is_estimated_and_says_so():
    found = assessed(valve_loss_m=9)
    trim = by_method(found)["trim"]
    # The line H = 0.6Q meets 45(1.25 − 0.25x²) at x = 1.1495, and D ∝ √Q.
    assert trim.ratio == approx(1.1495**-0.5, abs=1e-3)
    assert trim.efficiency_pct < 60
    assert "typical_curve" in codes(found)


def test_a_pump_with_no_efficiency_or_no_diameter_has_its_head_compared():
    bare = [replace(similar_impeller(d), efficiency_pct=[]) for d in (160, 200)]
    found = assessed(pump=saved(impellers=bare), valve_loss_m=9)
    assert found.catalogue.head_fall_pct == approx(10, abs=0.03)
    assert found.catalogue.efficiency_fall_pct is None
    assert {"no_efficiency_to_compare", "typical_curve"} <= set(codes(found))
    assert by_method(found)["trim"].diameter_mm == 183.5
    assert [each.saving.saved_pct for each in found.replacements] == [None]

    unsized = [replace(similar_impeller(200), diameter_mm=None)]
    found = assessed(pump=saved("B", None, impellers=unsized), valve_loss_m=9)
    assert found.catalogue.efficiency_fall_pct == approx(15, abs=0.03)
    assert by_method(found)["trim"].obstacle.code == "cannot_be_trimmed"
    assert by_method(found)["speed"].saving.saved_pct > 0


def test_impellers_that_differ_only_in_head_are_still_trimmed():
    level = [
        replace(similar_impeller(200, head=50 * (d / 200) ** 2), diameter_mm=d, efficiency_pct=[])
        for d in (160, 180, 200)
    ]
    trim = by_method(assessed(pump=saved(impellers=level), valve_loss_m=9))["trim"]
    assert (trim.diameter_mm, trim.trim_exponents) == (183.5, (1, 2))


def test_a_replacement_pays_back_only_with_a_price_that_may_be_seen_and_a_cost_of_installing():
    saved(impellers=[similar_impeller(200, head=45, price=3000)])
    terms = {"energy": ENERGY, "costs": {"installing": 1000}}
    found = assessed(**terms)
    (new,) = found.replacements
    drawn = shaft_kw(60, 45, 0.75) / (new.pump.motor.efficiency_pct / 100)
    assert new.saving.payback_years == approx(4000 / ((INPUT_KW - drawn) * 2000), rel=1e-3)
    assert search(found.selection).candidates[0].input_power_kw == new.pump.input_power_kw

    assert assessed(energy=ENERGY).replacements[0].saving.investment is None
    hidden = assessed(with_prices=False, **terms).replacements[0]
    assert (hidden.pump.price, hidden.price, hidden.saving.payback_years) == (None, None, None)
    quoted = assessed(with_prices=False, energy=ENERGY, costs={"installing": 0, "replacement": 500})
    assert quoted.replacements[0].saving.investment == 500


def test_a_submerged_pump_replaces_only_its_like():
    saved("Dry")
    wet = saved("Wet", pump_type="submersible")

    def names(**changes):
        return [each.pump.family.name for each in assessed(**changes).replacements]

    assert names() == ["Dry"]
    assert names(pump=wet) == names(pump_types=["submersible"]) == ["Wet"]
