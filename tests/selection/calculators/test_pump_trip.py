import json
import math
from functools import partial

import numpy as np
import pytest

from recalque.translations import ROOT
from tests.selection.calculators.helpers import codes

PUMP = {"flow_m3h": 360, "head_m": 60, "speed_rpm": 1750, "efficiency_pct": 80}
PIPE = {"length_m": 1000, "inner_diameter_mm": 350, "wave_speed_m_s": 1000, "friction_factor": 0.02}
LEVEL = {"end_level_m": 0, "pressure_class_bar": 16}
VESSEL = {"air_m3": 0.5, "polytropic": 1.2, "outflow_loss_m": 6.63, "inflow_loss_m": 14.25}


def body(*pipes, inertia=16, pump=None, **more):
    return {
        "pump": PUMP | {"inertia_kg_m2": inertia} | (pump or {}),
        "pipes": [PIPE | pipe for pipe in pipes or [LEVEL]],
        "find_protection": False,
    } | more


@pytest.fixture
def trip(calculate):
    return lambda *pipes, **more: calculate("pump-trip", **body(*pipes, **more))


@pytest.fixture
def declined(post):
    def run(*pipes, **more):
        response = post("pump-trip", body(*pipes, **more))
        assert response.status_code == 400
        ((field, (reason,)),) = response.json()["fields"].items()
        return field, reason

    return run


def heads(answer):
    return answer["max_head_m"], answer["min_head_m"]


def params(answer, code):
    return next(each["params"] for each in answer["warnings"] if each["code"] == code)


def test_the_reference_line_with_its_vessel(trip):
    answer = trip({}, inertia=1.6, air_vessel=VESSEL)
    assert heads(answer) == pytest.approx((84.8, 31.3), abs=0.2)
    half_way = next(point for point in answer["envelope"] if point["distance_m"] == 500)
    assert heads(half_way) == pytest.approx((72.2, 40.0), abs=0.2)
    assert answer["air_vessel"]["max_air_m3"] == pytest.approx(0.774, abs=0.001)
    assert answer["joukowsky"]["surge_m"] == pytest.approx(106.0, abs=0.05)
    history = [moment["head_m"] for moment in answer["history"]]
    assert (max(history), min(history)) == pytest.approx(heads(answer))
    assert "check_valve_slam" in codes(answer)


def test_the_manuals_request_passes(calculate):
    manual = (ROOT / "docs/pump-trip.md").read_text("utf-8")
    answer = calculate("pump-trip", **json.loads(manual.split("```json")[1].split("```")[0]))
    assert answer["verdict"] == "passes"
    assert "from {1:.1f} to {0:.1f} m".format(*heads(answer)) in manual


def test_a_pass_needs_the_profile_the_class_and_the_vapour_pressure(trip):
    assert trip()["verdict"] == "passes"
    oil = {"density_kg_m3": 900, "viscosity_cst": 20}
    for answer, doubt in (
        (trip({"pressure_class_bar": 16}), "profile_assumed"),
        (trip({"end_level_m": 0}), "pipe_class_not_checked"),
        (trip(liquid=oil), "separation_not_checked"),
    ):
        assert (answer["verdict"], codes(answer)[0]) == ("unconfirmed", doubt)


def test_a_class_exceeded_is_placed(trip):
    halves = [LEVEL | {"length_m": 500, "pressure_class_bar": bar} for bar in (10, 7)]
    answer = trip(*halves)
    found = params(answer, "pipe_pressure_exceeded")
    assert (answer["verdict"], found["distance_m"], found["class_bar"]) == ("fails", 500, 7)
    assert found["pressure_bar"] == pytest.approx(72.6 * 0.0980665, abs=0.02)
    assert "discharge pipe 2 holds 7.1 bar" in answer["warnings"][0]["message"]


@pytest.mark.parametrize(("crest", "code"), [(45, "vacuum"), (53, "column_separation")])
def test_a_crest_is_under_vacuum_or_parts_the_column(trip, crest, code):
    half = LEVEL | {"length_m": 500}
    answer = trip(half | {"end_level_m": crest}, half)
    assert (answer["verdict"], codes(answer)[0]) == ("fails", code)
    assert answer["warnings"][0]["severity"] == "critical"
    assert params(answer, code)["from_m"] < 500 == params(answer, code)["distance_m"]
    assert answer["min_pressure_m"] == pytest.approx(41.1 - crest, abs=0.2)
    assert (answer["separation_time_s"] is None) == (code == "vacuum")


def test_some_vacuum_may_be_allowed_but_separation_never(trip):
    half = LEVEL | {"length_m": 500}
    assert trip(half | {"end_level_m": 45}, half, allowed_vacuum_m=5)["verdict"] == "passes"
    high = trip(half | {"end_level_m": 49}, half, allowed_vacuum_m=10, altitude_m=3600)
    assert codes(high)[0] == "column_separation"


def test_separation_that_only_the_assumed_slope_brings_is_called_likely_and_still_fails(trip):
    answer = trip({}, inertia=1.6)
    assert (answer["verdict"], codes(answer)[0]) == ("fails", "column_separation_likely")


def test_what_is_proposed_passes_when_it_is_put_in(trip):
    rising = partial(trip, LEVEL | {"end_level_m": 50}, inertia=None)
    found = rising(find_protection=True)
    assert found["verdict"] == "fails"
    assert "protection_for_half_inertia" in codes(found, "protection")
    air = found["smallest_air_vessel"]["air_m3"]
    assert rising(air_vessel={"air_m3": air})["verdict"] == "passes"
    assert rising(flywheel_kg_m2=found["smallest_flywheel_kg_m2"])["verdict"] == "passes"
    assert rising(air_vessel={"air_m3": 0.85 * air})["verdict"] != "passes"


def test_an_estimated_inertia_is_marked_and_half_of_it_must_pass_too(trip):
    answer = trip(LEVEL | {"end_level_m": -0.5}, inertia=None, pump_level_m=-0.5)
    expected = 1.5e7 * (73.55 / 1750**3) ** 0.9556 + 118 * (73.55 / 1750) ** 1.48
    assert answer["pump"]["inertia_kg_m2"] == pytest.approx(expected, 1e-3)
    assert answer["pump"]["inertia_estimated"]
    assert heads(answer["half_inertia"]) == pytest.approx(
        heads(trip(inertia=expected / 2)), abs=0.01
    )
    assert (answer["verdict"], codes(answer)[0]) == ("unconfirmed", "fails_with_half_inertia")


@pytest.mark.parametrize(
    "pump",
    [{"flow_m3h": 180}, {"head_m": 30, "arrangement": "series"}],
    ids=["parallel", "series"],
)
def test_two_pumps_of_half_the_power_and_inertia_trip_as_one(trip, pump):
    assert heads(trip(inertia=8, pump=pump | {"count": 2})) == pytest.approx((84.2, 29.3), abs=0.2)


def test_a_pipe_for_each_pump_carries_its_share(trip):
    own = LEVEL | {"per_pump": True, "inner_diameter_mm": 350 / math.sqrt(2)}
    own["friction_factor"] = 0.02 / math.sqrt(2)
    answer = trip(own, inertia=8, pump={"flow_m3h": 180, "count": 2})
    assert heads(answer) == pytest.approx((84.2, 29.3), abs=0.2)


def test_a_catalogue_pipe_brings_its_bore_friction_wave_speed_and_class(calculate):
    pipes = [{"length_m": 2000, "material": "pvc-defofo", "nominal_mm": 300}]
    answer = calculate("pump-trip", **body() | {"pipes": pipes})
    pipe = answer["pipes"][0]
    assert pipe["wave_speed_m_s"] == pytest.approx(351, abs=1)
    assert pipe["pressure_class_bar"] == 10
    assert pipe["loss_m"] == pytest.approx(10.667 * 2000 * (0.1 / 150) ** 1.852 / 0.2998**4.871)
    assert "wave_speed_estimated" in codes(answer)


def test_a_pump_of_another_kind_is_flagged(trip):
    assert "unlike_reference_pump" not in codes(trip())
    assert "unlike_reference_pump" in codes(trip(pump={"stages": 4}))


def test_a_crest_above_the_reservoir_needs_air_valves_and_nothing_else_helps(trip):
    half = LEVEL | {"length_m": 500}
    answer = trip(half | {"end_level_m": 58}, half, find_protection=True)
    assert params(answer, "needs_air_valves")["height_m"] == pytest.approx(58 - 56.85, abs=0.01)
    assert codes(answer, "protection") == ["nothing_protects"]


@pytest.mark.parametrize(
    ("pipes", "more", "field", "words"),
    [
        ([{}], {"branches": []}, "branches", "Branched lines"),
        ([{"air_valve": True}], {}, "pipes.0.air_valve", "Air valves"),
        ([{"end_level_m": 75}, {}], {}, "pipes.0.end_level_m", "air valves"),
        ([{"inner_diameter_mm": 150}], {}, "pipes", "below its source"),
        ([{}, {"fittings": [{"code": "check-valve"}]}], {}, "pipes.1.fittings", "slam"),
        ([{"wave_speed_m_s": None}], {}, "pipes.0.wave_speed_m_s", "wall is not known"),
        ([{"friction_factor": None}], {}, "pipes.0.friction_factor", "or a material"),
        ([{"roughness_mm": 0.1}], {}, "pipes.0.friction_factor", "not both"),
        (
            [{"wave_speed_m_s": None, "material": "steel"}],
            {"liquid": {"density_kg_m3": 900, "viscosity_cst": 20}},
            "pipes.0.wave_speed_m_s",
            "water only",
        ),
        ([{}] * 51, {}, "pipes", "at most 50"),
    ],
)
def test_what_is_not_modelled_is_declined_with_the_reason(declined, pipes, more, field, words):
    blamed, reason = declined(*pipes, **more)
    assert blamed == field
    assert words in reason


def test_a_metre_of_pipe_beside_50_km_is_answered_briefly(trip):
    answer = trip({"length_m": 1}, {"length_m": 50_000, "inner_diameter_mm": 600})
    distances = [point["distance_m"] for point in answer["envelope"]]
    assert distances[:2] == [0, 1]
    assert (np.diff(distances) > 0).all()
    assert len(distances) + len(answer["history"]) < 1000


def test_a_pass_states_what_it_requires(trip):
    rising = {"end_level_m": 40, "pressure_class_bar": 10}
    protected = trip(rising, inertia=1.6, air_vessel=VESSEL, flywheel_kg_m2=2, allowed_vacuum_m=3)
    assert protected["verdict"] == "passes"
    assert codes(protected, "conditions") == ["requires_air_vessel", "requires_flywheel"]
    vessel, flywheel = (each["message"] for each in protected["conditions"])
    assert "0.5 m³ of air" in vessel
    assert "14.25 m inwards" in vessel
    assert "2 kg·m²" in flywheel

    assert trip()["conditions"] == []
    assert trip(rising | {"pressure_class_bar": 6}, air_vessel=VESSEL)["conditions"] == []


def test_a_pass_that_uses_the_vacuum_allowed_says_so(trip):
    high = LEVEL | {"end_level_m": 58, "length_m": 990}, LEVEL | {"length_m": 10}
    answer = trip(*high, inertia=400, allowed_vacuum_m=8)
    assert -8 < answer["min_pressure_m"] < -0.1
    assert (answer["verdict"], codes(answer, "conditions")) == (
        "passes",
        ["requires_vacuum_rating"],
    )


def test_warm_plastic_is_held_to_its_lower_class_and_hot_plastic_fails(trip):
    """The surge reaches between the 9.28 bar left at 50 °C and the cold 16."""
    plastic = LEVEL | {"material": "pvc"}
    assert trip(plastic, inertia=4)["verdict"] == "passes"

    warm = trip(plastic, inertia=4, liquid={"temperature_c": 50})
    assert params(warm, "pipe_pressure_exceeded")["class_bar"] == pytest.approx(16 * 0.58)

    hot = trip(plastic, liquid={"temperature_c": 55}, find_protection=True)
    assert (hot["verdict"], codes(hot)[0]) == ("fails", "pipe_too_hot")
    assert codes(hot, "protection") == ["nothing_protects"]

    oil = {"density_kg_m3": 900, "viscosity_cst": 2, "vapor_pressure_kpa": 1}
    assert trip(plastic, liquid=oil)["verdict"] == "unconfirmed"
