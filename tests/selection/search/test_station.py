"""A plan, a demand and pipe prices in a selection.

The pumps are those of test_every_count: one, two and three give 163.6, 284.6 and 360 m³/h.
"""

import math

import pytest
from pytest import approx  # noqa: PT013

from selection.duty.economic_diameter import with_size
from selection.schema.request import SelectionRequest
from selection.search import search
from service.schemas import InputError
from tests.selection.calculators.test_station import COSTS, ENERGY, NOMINAL, TOWN
from tests.selection.search.helpers import codes, only
from tests.selection.search.test_every_count import pump

PLAN = [{"year": 2036, "flow_m3h": 250}, {"year": 2026, "flow_m3h": 120}]


@pytest.fixture
def planned(select):
    def run(pumps=None, **fields):
        group = {"min_count": 3} | (pumps or {})
        return only(select(360, 45.6, pump(), static_head_m=30, pumps=group, plan=PLAN, **fields))

    return run


def staging(found):
    return [(year.year, year.pumps_running, year.hours_per_day) for year in found.plan]


def test_each_year_takes_the_fewest_pumps_that_reach_its_flow(planned):
    found = planned()
    assert staging(found) == [
        (2026, 1, approx(24 * 120 / 163.6, abs=0.01)),
        (2036, 2, approx(24 * 250 / 284.6, abs=0.01)),
    ]
    end = found.plan_working.end
    assert (end.pumps_running, end.hours_per_day) == (3, approx(24, abs=0.01))
    # Alone it takes 21.33 kW at the shaft.
    first = found.plan[0]
    supply = first.levels[0].supply_efficiency_pct / 100
    assert 0.9 < supply < 0.95
    assert first.kwh_per_day == approx(21.33 / supply * 17.6, rel=3e-3)


@pytest.mark.parametrize(
    "fields",
    [
        {"pumps": {"min_running": 2}},
        {"npsha_m": 4.5},
        {"npsha_m": 4.5, "pumps": {"check_one_stopped": False}},
    ],
)
def test_a_number_of_pumps_that_may_not_run_is_never_planned(planned, fields):
    found = planned(**fields)
    assert staging(found)[0] == (2026, 2, approx(24 * 120 / 284.6, abs=0.01))
    assert [point.pumps_running for point in found.plan_working.points] == [2, 3]


def test_the_extreme_levels_change_the_hours(planned):
    levels = planned(min_static_head_m=27, max_static_head_m=34).plan[0].levels
    alone = [math.sqrt((60 - static) / (0.001 + 15.6 / 360**2)) for static in (30, 27, 34)]
    assert [run.scenario.code for run in levels] == ["design", "lowest_head", "highest_head"]
    assert [run.hours_per_day for run in levels] == approx([24 * 120 / q for q in alone], rel=1e-3)


def test_pumps_in_series_all_run(select):
    group = {"min_count": 2, "arrangement": "series"}
    found = only(select(120, 91.2, pump(), pumps=group, plan=[{"year": 0, "flow_m3h": 30}]))
    assert staging(found) == [(0, 2, approx(6, abs=0.01))]


def test_a_demand_gives_the_flow_and_the_length_of_the_plans_day(select):
    demand = {"kind": "water-supply", "people": 12_000, "litres_per_person_day": 150}
    demand["hours_per_day"] = 18
    snapshot = select(None, 45.6, pump(), demand=demand, plan=[{"year": 0, "flow_m3h": 60}])
    assert (snapshot.duty.flow_m3h, snapshot.warnings) == (120, [])
    assert staging(only(snapshot)) == [(0, 1, approx(9, abs=0.01))]
    assert codes(select(110, 45.6, demand=demand).warnings) == ["flow_below_demand"]


def test_a_sewage_demand_is_not_silently_given_a_pump_for_clean_water(select):
    basin = {"kind": "sewage", **TOWN}
    assert codes(select(None, 45.6, pump(), demand=basin).warnings) == ["liquid_in_doubt"]
    assert select(None, 45.6, demand=basin, liquid={"solids": True}).warnings == []


def station(**fields):
    stretch = {"material": "pvc-defofo", "nominal_mm": 200, "hazen_williams_c": 140}
    pipes = [stretch | {"length_m": 1200, "end_level_m": 10}, stretch | {"length_m": 800}]
    study = {"energy": ENERGY, "economic_diameter": {"sizes": NOMINAL}}
    system = {"static_head_m": 40, "pipes": pipes}
    return SelectionRequest.parse({"flow_m3h": 180, "system": system} | study | fields)


def test_sizes_are_compared_for_every_stretch_of_the_main_and_one_is_adopted(db):
    asked = station()
    study = search(asked).economic_diameter
    assert [size.present_cost for size in study.sizes] == COSTS
    assert [size.is_in_use for size in study.sizes] == [False, True, False, False]
    adopted = search(with_size(asked, asked.economic_diameter.sizes[2]))
    assert [pipe.nominal_mm for pipe in adopted.request.system.pipes] == [250, 250]
    assert adopted.duty.head_m == approx(47.26, abs=0.01)
    assert adopted.economic_diameter.best.is_in_use


def test_the_velocity_is_that_in_the_main(select):
    own = {"length_m": 5, "inner_diameter_mm": 150, "friction_factor": 0.02, "per_pump": True}
    main = {"length_m": 800, "inner_diameter_mm": 300, "friction_factor": 0.02}
    system = {"static_head_m": 35, "pipes": [own, main]}
    found = only(select(360, None, pump(), system=system, pumps={"min_count": 3}, plan=PLAN))
    k = sum(8 * 0.02 * L / (math.pi**2 * 9.80665 * d**5) for L, d in ((5, 0.15), (800, 0.3)))
    alone = math.sqrt(25 / (0.001 + k / 3600**2))
    assert found.plan[0].velocity_m_s == approx(alone / 3600 / (math.pi * 0.15**2), rel=1e-3)


@pytest.mark.parametrize(
    ("fields", "blamed"),
    [
        ({"plan": [{"year": 1, "flow_m3h": 181}]}, "plan.0.flow_m3h"),
        ({"plan": [{"year": 1, "flow_m3h": 9}] * 2}, "plan.1.year"),
        ({"plan": [{"year": 9, "flow_m3h": 9}], "plan_end_year": 9}, "plan_end_year"),
        ({"energy": {"hours_per_year": 100}}, "energy.tariff_per_kwh"),
        ({"system": None, "head_m": 40}, "economic_diameter"),
        ({"flow_m3h": None, "demand": {"kind": "building", **TOWN}}, "demand.hours_per_day"),
    ],
)
def test_what_cannot_be_is_refused(fields, blamed):
    with pytest.raises(InputError) as refusal:
        station(**fields)
    assert list(refusal.value.fields) == [blamed]


def test_a_pump_with_no_published_power_has_hours_but_no_energy(select):
    bare = pump()
    bare.impellers[0].efficiency_pct = []
    bare.impellers[0].factory_motor_cv = 40
    found = only(select(360, 45.6, bare, static_head_m=30, pumps={"min_count": 3}, plan=PLAN))
    assert [(year.pumps_running, year.kwh_per_day) for year in found.plan] == [(1, None), (2, None)]
