from dataclasses import replace

import numpy as np
import pytest

from catalog.store import save_families
from hydraulics.surge.station import Station
from selection.schema.pump_trip import TripOptions
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Snapshot
from selection.search import search
from selection.trip import candidate_case, candidate_trip
from service.schemas import InputError
from tests.factories import family
from tests.reports.cases import altered, pipe

MAIN = pipe(900, "check-valve", nominal_mm=100, end_level_m=125)
SITE = {
    "pump_level_m": 98,
    "source": {"level_m": 100},
    "suction": [pipe(6, "gate-valve", nominal_mm=150)],
    "discharge": [MAIN],
    "reservoirs": [{"level_m": 128}],
}
BARE = altered(family("Bare", family_curves=[]), efficiency_pct=[])


@pytest.fixture
def select(db):
    def run(record=None, site=None, **fields):
        save_families([record or family("Alfa")])
        asked = {"flow_m3h": 42, "installation": SITE | (site or {})} | fields
        snapshot = search(SelectionRequest.parse(asked))
        snapshot = Snapshot.model_validate_json(snapshot.stored_json())
        return snapshot, snapshot.candidates[0]

    return run


def case_of(chosen, **options):
    return candidate_case(*chosen, TripOptions.parse(options))


def trip_of(chosen, **options):
    return candidate_trip(*chosen, TripOptions.parse({"find_protection": False} | options))


def blamed(chosen, **options):
    with pytest.raises(InputError) as refusal:
        case_of(chosen, **options)
    return list(refusal.value.fields)


def codes(notices):
    return [each.code for each in notices]


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"published_diameters_only": True},
        {"control": "speed"},
        {
            "flow_m3h": 60,
            "pumps": {"min_count": 2},
            "site": {"discharge": [MAIN | {"per_pump": True}]},
        },
        {
            "pumps": {"min_count": 2, "arrangement": "series"},
            "site": {"reservoirs": [{"level_m": 165}]},
        },
        {
            "site": {
                "source": {"level_m": 100, "pressure_bar": 1},
                "reservoirs": [{"level_m": 128, "pressure_bar": 1.2}],
            }
        },
    ],
)
def test_the_pumps_curves_and_the_line_balance_at_the_stored_operating_point(select, fields):
    snapshot, pump = chosen = select(**fields)
    main = case_of(chosen, inertia_kg_m2=1e9).main
    reservoir = snapshot.line_design.discharge.branches[0]
    assert main.reservoir_head == pytest.approx(reservoir.level_m - 100 + reservoir.pressure_head_m)
    head, flow = Station(main).advance(0.01, main.steady_heads[0] - 100 * main.flow, 100)
    assert flow * 3600 == pytest.approx(pump.operating_point.flow_m3h, 2e-3)
    assert head == pytest.approx(main.steady_heads[0], abs=0.01)


def test_it_slows_under_its_own_shaft_power_with_its_own_motor(select):
    _, pump = chosen = select()
    pumps, point = case_of(chosen).main.pumps, pump.operating_point
    torque = pumps.characteristic.torque(point.flow_m3h / 3600 / pumps.flow, 1)[0]
    assert torque * pumps.shaft_power / 1000 == pytest.approx(point.shaft_power_kw, 2e-3)
    motor = 118 * (pump.motor.rating_kw / 3500) ** 1.48
    impeller = 1.5e7 * (pumps.shaft_power / 1000 / 3500**3) ** 0.9556
    assert pumps.inertia == pytest.approx(motor + impeller)


def test_the_whole_check_counts_levels_from_the_source(select):
    trip = trip_of(select())
    assert (trip.envelope[0].level_m, trip.envelope[-1].level_m) == (-2, 25)
    assert (trip.verdict, trip.pipes[0].pressure_class_bar) == ("fails", 7.5)
    assert {"own_curves_joined", "inertia_estimated"} < set(codes(trip.warnings))
    assert (np.diff([moment.speed_rpm for moment in trip.history]) <= 1).all()


def test_a_borehole_pump_is_never_passed_on_an_estimate_or_a_vessel_down_the_well(select):
    riser = pipe(60, "check-valve", nominal_mm=100, end_level_m=100)
    site = {"pump_level_m": 40, "suction": [], "discharge": [riser, MAIN | {"fittings": []}]}
    trip = trip_of(select(family("Deep", pump_type="borehole"), site), air_vessel={"air_m3": 2})
    assert trip.verdict != "passes"
    assert {"slender_motor", "vessel_down_the_well"} < set(codes(trip.warnings))


def test_with_no_efficiency_it_asks_for_one_unless_a_factory_motor_bounds_the_torque(select):
    chosen = select(BARE)
    assert blamed(chosen) == ["efficiency_pct"]
    assert codes(case_of(chosen, efficiency_pct=60).remarks) == ["own_head_joined"]


def test_a_factory_motor_is_taken_as_fully_loaded_and_takes_no_flywheel(select):
    coupled = altered(replace(BARE, close_coupled=True), factory_motor_cv=20)
    case = case_of(chosen := select(coupled))
    assert case.main.pumps.shaft_power / 1000 == pytest.approx(chosen[1].motor.rating_kw)
    assert "torque_from_motor" in codes(case.remarks)
    assert not case.takes_flywheel


def test_a_wave_speed_is_asked_for_and_goes_only_to_the_pipes_that_lack_one(select):
    unnamed = {"length_m": 5, "inner_diameter_mm": 100, "hazen_williams_c": 130}
    chosen = select(site={"discharge": [unnamed, MAIN]})
    assert blamed(chosen) == ["wave_speed_m_s"]
    stretches = case_of(chosen, wave_speed_m_s=1200).main.stretches
    assert [each.wave_speed for each in stretches] == pytest.approx([1200, 415], abs=1)


def test_branches_and_a_bare_duty_are_declined(select):
    tanks = [{"level_m": 128, "pipes": [pipe(10, nominal_mm=100)]}] * 2
    assert blamed(select(site={"reservoirs": tanks})) == ["installation.reservoirs"]
    plain = search(SelectionRequest.parse({"flow_m3h": 42, "head_m": 45}))
    assert blamed((plain, plain.candidates[0])) == ["installation"]


def test_a_missing_check_valve_is_said_and_a_long_suction_withholds_a_pass(select):
    low = pipe(900, nominal_mm=100, end_level_m=90)
    chosen = select(site={"discharge": [low], "suction": [pipe(200, nominal_mm=150)]})
    trip = trip_of(chosen, inertia_kg_m2=1)
    assert trip.verdict == "unconfirmed"
    assert {"check_valve_assumed", "suction_surge_not_checked"} < set(codes(trip.warnings))


def test_a_selection_stored_with_the_cold_class_trips_with_the_warm_one(select):
    snapshot, pump = select(liquid={"temperature_c": 40})
    assert case_of((snapshot, pump)).pipes[0].class_bar == 7.5 * 0.70

    stored = snapshot.model_dump(exclude_computed_fields=True)
    stored["line_design"]["discharge"]["pipes"][0] |= {"pressure_class_bar": 7.5, "derating": None}
    assert case_of((Snapshot.model_validate(stored), pump)).pipes[0].class_bar == 7.5 * 0.70
