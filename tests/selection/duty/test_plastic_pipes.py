"""A plastic's class by temperature, and the lengths of PVC's own fittings."""

import pytest

from catalog.models import FittingLength
from catalog.store import save_families
from selection.presenting import checklist
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Snapshot
from selection.search import search
from tests.factories import family
from tests.selection.duty.lines import hazen_williams, pvc

OIL = {"density_kg_m3": 900, "viscosity_cst": 2, "vapor_pressure_kpa": 1}


def site(*discharge, level=30, **more):
    tanks = {"source": {"level_m": 0}, "reservoirs": [{"level_m": level}]}
    return tanks | {"pump_level_m": 0, "discharge": list(discharge)} | more


def about_pipes(notices):
    return {each.code: each for each in notices if each.code.startswith("pipe_")}


@pytest.mark.parametrize(
    ("pipe", "celsius", "class_bar"),
    [
        ({}, 5, 7.5),
        ({}, 20, 7.5),
        ({}, 25, 7.5 * 0.935),
        ({}, 40, 7.5 * 0.70),
        ({}, 50, 7.5 * 0.58),
        ({"pressure_class_bar": 16}, 35, 16 * 0.79),
        ({"nominal_mm": None, "inner_diameter_mm": 80}, 45, 7.5 * 0.64),
        ({"material": "pvc-irrigation-40"}, 30, 4 * 0.87),
        ({"material": "hdpe"}, 55, 10 * 0.72),
        ({"material": "hdpe"}, 60, 10 * 0.68),
        ({"material": "steel", "nominal_mm": 80, "pressure_class_bar": 16}, 90, 16),
    ],
)
def test_a_plastics_class_falls_with_temperature(resolve, pipe, celsius, class_bar):
    line = site(pvc(10, nominal_mm=75) | pipe, level=10)
    duty = resolve(installation=line, liquid={"temperature_c": celsius})

    assert duty.line_design.discharge.pipes[0].pressure_class_bar == pytest.approx(class_bar)
    assert duty.stretches[0].class_bar == pytest.approx(class_bar)
    assert list(about_pipes(duty.warnings)) == ["pipe_class_derated"] * (class_bar not in (7.5, 16))


@pytest.mark.parametrize(("material", "celsius", "limit"), [("pvc", 90, 50), ("hdpe", 60.1, 60)])
def test_beyond_the_last_figure_the_pipe_is_unfit(resolve, material, celsius, limit):
    pipe = pvc(10, material=material, nominal_mm=75, pressure_class_bar=100)
    steel = pvc(10, material="steel", nominal_mm=80)
    for duty, name in (
        ({"installation": site(steel, suction=[pipe, pipe])}, "suction pipe 1"),
        ({"system": {"static_head_m": 20, "pipes": [steel, pipe]}}, "discharge pipe 2"),
        ({"system": {"branches": [{"name": "A", "pipes": [pipe]}]}}, "pipe 1 of branch A"),
    ):
        warnings = resolve(**duty, liquid={"temperature_c": celsius}).warnings
        (unfit,) = [each for each in warnings if each.code.startswith("pipe_")]
        assert (unfit.code, unfit.severity) == ("pipe_too_hot", "critical")
        assert (unfit.params["pipe"].message, unfit.params["limit_c"]) == (name, limit)


def test_a_liquid_of_unknown_temperature_has_the_cold_class_and_is_told_so(resolve):
    line = site(pvc(10, nominal_mm=75))
    duty = resolve(installation=line, liquid=OIL)
    assert duty.stretches[0].class_bar == 7.5
    assert list(about_pipes(duty.warnings)) == ["pipe_class_for_cold_liquid"]

    warm = resolve(installation=line, liquid=OIL | {"temperature_c": 40})
    assert warm.stretches[0].class_bar == 5.25
    steel = resolve(installation=site(pvc(10, material="steel", nominal_mm=80)), liquid=OIL)
    water = resolve(system={"static_head_m": 20, "pipes": line["discharge"]})
    assert not about_pipes(steel.warnings + water.warnings)


@pytest.mark.parametrize(
    ("celsius", "status", "words"),
    [
        (20, "ok", "whose class is 7.5 bar"),
        (40, "fails", "whose class is 5.25 bar at 40 °C"),
        (90, "fails", "has no class above 50 °C"),
    ],
)
def test_each_candidate_is_held_to_the_warm_class(db, celsius, status, words):
    """The pump shuts off at 62.5 m, or about 6.1 bar."""
    save_families([family()])
    line = site(pvc(10, nominal_mm=100), level=49.5, pump_level_m=-5)
    asked = {"flow_m3h": 60, "installation": line, "liquid": {"temperature_c": celsius}}
    stored = search(SelectionRequest.parse(asked)).stored_json()
    (pump,) = Snapshot.model_validate_json(stored).candidates

    assert pump.pipe_pressures[0].status == status
    assert ("pipe_pressure_exceeded" in about_pipes(pump.warnings)) == (celsius == 40)
    check = checklist.pipe_class(pump)
    assert check.verdict == ("Passes" if status == "ok" else "Fails")
    assert words in check.detail.replace("\xa0", " ")


def test_pvc_fittings_take_their_own_lengths_and_npsh_follows(resolve):
    codes = [{"code": "foot-valve"}, {"code": "elbow-90", "count": 2}, {"code": "reducer"}]
    suction = pvc(6, nominal_mm=40, fittings=codes)
    line = resolve(flow_m3h=8, installation=site(pvc(10), suction=[suction])).line_design

    length = 6 + 18.3 + 2 * 3.2 + 6 * 0.044
    assert line.suction.loss_m == pytest.approx(hazen_williams(length, 8, 150, 44), rel=1e-3)
    assert [each.by_material for each in line.suction.pipes[0].fittings] == [True, True, False]


@pytest.mark.parametrize(
    ("pipe", "length"),
    [
        ({"nominal_mm": 15}, 1.1),
        ({"nominal_mm": 100}, 4.3),
        ({"nominal_mm": 150}, 45 * 0.1564),
        ({"inner_diameter_mm": 97.8}, 4.3),
        ({"inner_diameter_mm": 39.6}, (2 + 3.2) / 2),
        ({"inner_diameter_mm": 120}, 45 * 0.12),
        ({"inner_diameter_mm": 12}, 45 * 0.012),
        ({"material": "steel", "nominal_mm": 40}, 45 * 0.0416),
        ({"nominal_mm": 40, "fittings": [{"code": "elbow-90", "equivalent_length_m": 1}]}, 1),
    ],
)
def test_an_elbow_outside_the_table_counts_in_bores(resolve, pipe, length):
    line = site(pvc(10, fittings=[{"code": "elbow-90"}]) | pipe)
    (laid,) = resolve(flow_m3h=1, installation=line).line_design.discharge.pipes
    assert laid.equivalent_length_m == pytest.approx(length)


def test_an_edited_or_deleted_length_takes_effect(resolve):
    lengths = FittingLength.objects.filter(size__nominal_mm=40)
    lengths.filter(fitting__code="exit").update(length_m=5)
    lengths.filter(fitting__code="elbow-90").delete()
    line = site(pvc(10, nominal_mm=40, fittings=[{"code": "exit"}, {"code": "elbow-90"}]))
    (laid,) = resolve(flow_m3h=5, installation=line).line_design.discharge.pipes
    assert laid.equivalent_length_m == pytest.approx(5 + 45 * 0.044)
