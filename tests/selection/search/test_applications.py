"""Boreholes, sewage and fire, on H = head(1.25 − 0.25x²) with x = Q/60 m³/h."""

import json
import math

import pytest

from catalog.demo import load_demo
from catalog.items import takes_voltage
from catalog.records import ImpellerRecord
from selection.calculators.wet_well import WET_WELL
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Snapshot
from selection.search import search
from service.schemas import InputError
from tests.factories import family
from tests.selection.duty.lines import hazen_williams, textbook_line
from tests.selection.duty.test_manuals import requests_in
from tests.selection.search.helpers import codes, only, reason, severities, warning

WELL = {"casing_mm": 200, "static_level_m": 20, "dynamic_level_m": 30, "setting_depth_m": 36}
RISER = {"inner_diameter_mm": 100, "hazen_williams_c": 130}


def pump(name="A", **fields):
    return family(name, **{"diameters": (200,), "published_diameters_only": True} | fields)


def outcomes(snapshot):
    offered = {
        each.family.name: "offered" if each.is_sound else "critical" for each in snapshot.candidates
    }
    return offered | {miss.family.name: miss.reasons[0].code for miss in snapshot.rejected}


def test_the_manuals_examples_each_find_a_sound_demonstration_pump(db):
    load_demo()
    found = [
        search(SelectionRequest.parse(json.loads(text))) for text in requests_in("applications")
    ]
    borehole, sewage, fire, irrigation = (snapshot.candidates[0] for snapshot in found)

    assert all(each.is_sound for each in (borehole, sewage, fire, irrigation))
    assert (borehole.family.pump_type, borehole.well.submergence_m) == ("borehole", 11)
    assert (sewage.family.pump_type, sewage.wet_well.warnings) == ("submersible", [])
    assert fire.fire.passes
    assert found[3].duty.static_head_m == pytest.approx(10 + 30.65, abs=0.01)
    assert [Snapshot.model_validate_json(each.stored_json()) for each in found] == found


def test_a_type_filter_leaves_out_other_and_unknown_types(select):
    pumps = pump("In", pump_type="inline"), pump("Other", pump_type="multistage"), pump("Unknown")
    found = outcomes(select(60, 50, *pumps, pump_types=["inline", "split-case"]))
    assert found == {"In": "offered", "Other": "filter_pump_type", "Unknown": "filter_pump_type"}


@pytest.mark.parametrize("kind", ["borehole", "submersible"])
def test_a_line_with_a_suction_takes_no_submerged_pump(select, kind):
    found = select(30, None, pump(flow=30, head=53, pump_type=kind), installation=textbook_line())
    assert reason(found).code == "filter_pump_type"
    assert "works_submerged" in codes(only(select(30, 53)).warnings)
    assert "works_submerged" not in codes(only(select(30, 53, pump_types=[kind])).warnings)


@pytest.mark.parametrize(
    ("text", "volts", "takes"),
    [
        ("220/380 V", 380, True),
        ("220/380 V", 22, False),
        ("220-240V", 230, True),
        ("220-380", 254, False),
        ("4,16 kV", 4160, True),
        ("2.300 V", 2300, True),
        ("", 220, False),
    ],
)
def test_a_voltage_is_found_in_the_makers_text(text, volts, takes):
    assert takes_voltage(text, volts) == takes


def test_the_supply_filters_factory_motors_and_lets_a_bare_pump_buy_its_own(select):
    units = [pump(name, close_coupled=True) for name in ("Right", "Mono", "440", "Unstated")]
    for record, voltage, phases in zip(
        units, ("220/380", "380", "440", ""), (3, 1, 3, 3), strict=True
    ):
        motor = record.impellers[0]
        motor.factory_motor_cv, motor.voltage, motor.phases = 20, voltage, phases
    assert outcomes(select(60, 50, *units, pump("Bare"), voltage_v=380, phases=3)) == {
        "Right": "offered",
        "Bare": "offered",
        "Mono": "filter_phases",
        "440": "filter_voltage",
        "Unstated": "filter_voltage",
    }
    assert outcomes(select(60, 50, phases=1))["Bare"] == "filter_phases"


def test_only_a_pump_known_to_enter_the_casing_is_sound(select):
    widths = {"Fits": 144, "Tight": 146, "Wide": 150, "Unknown": None}
    pumps = [pump(name, pump_type="borehole", body_diameter_mm=mm) for name, mm in widths.items()]
    snapshot = select(
        60, 50, *pumps, pump("Surface", pump_type="end-suction"), well={"casing_mm": 150}
    )
    assert outcomes(snapshot) == {
        "Fits": "offered",
        "Tight": "offered",
        "Unknown": "critical",
        "Wide": "too_wide_for_well",
        "Surface": "filter_pump_type",
    }
    assert ["tight_in_well" in codes(each.warnings) for each in snapshot.candidates[:2]] == [
        False,
        True,
    ]


def test_a_wide_casing_leaves_the_motor_uncooled(select):
    found = only(
        select(60, 50, pump(pump_type="borehole", body_diameter_mm=144), well={"casing_mm": 450})
    )
    velocity = 60 / 3600 / (math.pi / 4 * (0.45**2 - 0.144**2))
    assert warning(found, "poor_motor_cooling").params["velocity_m_s"] == pytest.approx(velocity)


def test_a_wells_levels_give_the_head_the_scenario_and_the_npsh(select):
    line = {"atmosphere": "textbook", "discharge": [RISER], "reservoirs": [{"level_m": 15}]}
    borehole = pump(pump_type="borehole", body_diameter_mm=144)
    snapshot = select(60, None, borehole, well=WELL, installation=line)

    assert snapshot.duty.head_m == pytest.approx(45 + hazen_williams(36, 60, 130, 100))
    assert snapshot.duty.npsha_m == pytest.approx(10.33 - 0.2385 + 6, abs=0.001)
    assert {each.scenario.code: each.static_head_m for each in snapshot.systems}[
        "lowest_head"
    ] == 35
    assert (snapshot.warnings, snapshot.line_design.discharge.pipes[0].end_level_m) == ([], 0)

    stated = select(60, 50, well=WELL)
    assert [each.static_head_m for each in stated.systems] == [30, 20]
    assert stated.duty.npsha_m == pytest.approx(10.332 - 0.2385 + 6, abs=0.001)


@pytest.mark.parametrize(
    ("well", "line", "field"),
    [
        ({"setting_depth_m": 30}, {}, "well.setting_depth_m"),
        ({"setting_depth_m": None}, {}, "well.setting_depth_m"),
        ({"static_level_m": 31}, {}, "well.static_level_m"),
        ({"dynamic_level_m": None}, {}, "well.dynamic_level_m"),
        ({}, {"source": {"level_m": -5}}, "installation.source"),
        ({}, {"suction": [RISER | {"length_m": 3}]}, "installation.suction"),
        ({}, {"discharge": [RISER | {"length_m": 30}]}, "installation.discharge"),
        ({}, None, "head_m"),
    ],
)
def test_a_well_that_cannot_be_is_refused_by_field(well, line, field):
    site = {"discharge": [RISER], "reservoirs": [{"level_m": 15}]}
    duty = {"head_m": 29} if line is None else {"installation": site | line}
    with pytest.raises(InputError) as refusal:
        SelectionRequest.parse({"flow_m3h": 60, "well": WELL | well} | duty)
    assert list(refusal.value.fields) == [field]


def test_free_passage_decides_whatever_the_impeller(select):
    pumps = [
        pump("Closed", impeller_type="closed", free_passage_mm=50),
        pump("Untyped", free_passage_mm=60),
        pump("Narrow", impeller_type="open", free_passage_mm=49),
        pump("Unknown", impeller_type="open"),
        pump("Unknown closed", impeller_type="closed"),
        pump("Small outlet", impeller_type="open", discharge_nozzle_mm=40),
    ]
    assert outcomes(select(60, 50, *pumps, liquid={"solids_mm": 50})) == {
        "Closed": "offered",
        "Untyped": "offered",
        "Narrow": "free_passage",
        "Unknown": "critical",
        "Unknown closed": "closed_impeller_with_solids",
        "Small outlet": "free_passage",
    }


def test_a_slow_main_and_a_shallow_inlet_are_warned_of(select):
    main = {"length_m": 10, "inner_diameter_mm": 200, "hazen_williams_c": 130}
    line = {
        "pump_level_m": -0.3,
        "source": {"level_m": 0},
        "discharge": [main],
        "reservoirs": [{"level_m": 49.98}],
    }
    record = pump(free_passage_mm=60, suction_nozzle_mm=100)
    snapshot = select(
        60,
        None,
        record,
        installation=line,
        liquid={"solids_mm": 50},
        wet_well={"starts_per_hour": 10},
    )

    assert warning(snapshot, "velocity_too_low").params["velocity_m_s"] == pytest.approx(
        0.5305, abs=1e-4
    )
    assert only(snapshot).wet_well.useful_volume_m3 == pytest.approx(1.5, abs=0.002)
    needed = 0.1 * (1 + 2.3 * 2.122 / math.sqrt(0.980665))
    assert warning(only(snapshot), "low_submergence").params["needed_m"] == pytest.approx(
        needed, abs=0.001
    )
    assert "velocity_too_low" not in codes(select(60, None, installation=line).warnings)


@pytest.mark.parametrize(
    ("more", "minutes", "remarks"),
    [
        ({}, None, []),
        ({"inflow_m3h": 36}, 15, ["dead_volume_unknown"]),
        ({"inflow_m3h": 15}, 36, ["long_detention"]),
        ({"inflow_m3h": 360}, 1.5, ["wet_well_overflows", "dead_volume_unknown"]),
        # 1.415 m/s in 300 mm needs 0.869 m, or 8.69 m³ more.
        (
            {"inflow_m3h": 30, "plan_area_m2": 10, "inlet_diameter_mm": 300},
            35.38,
            ["long_detention"],
        ),
    ],
)
def test_a_wet_well_for_ten_starts_an_hour(more, minutes, remarks):
    sized = WET_WELL.calculate({"pump_flow_m3h": 360, "starts_per_hour": 10} | more)
    assert (sized.useful_volume_m3, codes(sized.warnings)) == (9, remarks)
    assert sized.detention_min == pytest.approx(minutes, abs=0.01)


def test_a_fire_pump_shows_its_three_points_and_has_a_motor_for_the_whole_curve(select):
    found = only(select(60, 50, pump(), fire_pump=True, npsha_m=6))
    fire = found.fire
    assert (fire.shut_off_head_m, fire.max_shut_off_head_m) == (62.5, 70)
    assert (fire.overload_flow_m3h, fire.overload_head_m, fire.min_overload_head_m) == (
        90,
        34.375,
        32.5,
    )
    assert fire.overload_npsh_required_m == pytest.approx(4.875 + 0.6)
    assert (found.motor.rating_cv, only(select(60, 50)).motor.rating_cv) == (25, 20)
    assert "critical" not in severities(found).values()


@pytest.mark.parametrize(
    ("curves", "fields", "words"),
    [
        ({"head_m": [[0, 64], [60, 50], [90, 32]]}, {}, "it gives 32.0 m"),
        ({"head_m": [[0, 71], [60, 50], [90, 35]]}, {}, "shut-off head, 71.0 m"),
        ({"head_m": [[10, 62], [60, 50], [90, 35]]}, {}, "must show its shut-off"),
        ({"head_m": [[0, 62], [60, 50], [85, 38]]}, {}, "ends before"),
        ({"npshr_m": [[0, 2], [90, 5]]}, {"npsha_m": 5.5}, "5.50 m against 5.60 m"),
        ({"npshr_m": [[0, 2], [80, 3]]}, {"npsha_m": 9}, "NPSHr is not published"),
        ({"efficiency_pct": [[0, 0], [70, 70]]}, {}, "power is not published"),
        ({}, {"fire_limits": {"max_shut_off_head_pct": 120}}, "limit of 60.0 m"),
    ],
)
def test_a_curve_that_misses_a_point_or_does_not_show_it_is_no_fire_pump(
    select, curves, fields, words
):
    usual = {
        "head_m": [[0, 62], [60, 50], [90, 35]],
        "efficiency_pct": [[0, 0], [60, 75], [90, 60]],
    }
    record = pump(impellers=[ImpellerRecord(3500, 200, **usual | curves)], family_curves=[])
    found = reason(select(60, 50, record, fire_pump=True, **fields))
    assert (found.code, words in found.message) == ("fire_curve", True)
