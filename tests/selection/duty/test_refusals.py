import pytest

from tests.selection.duty.lines import pvc, textbook_line

PIPE = {"length_m": 1, "inner_diameter_mm": 100, "hazen_williams_c": 130}
BRANCH = {"level_m": 134, "pipes": [PIPE]}


def nested(depth):
    return {"series": [nested(depth - 1)]} if depth else {"k": 0.01}


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"discharge": [PIPE] * 21}, "discharge"),
        ({"discharge": [pvc(10, *[1] * 31)]}, "discharge.0.fittings"),
        ({"reservoirs": [BRANCH] * 21}, "reservoirs"),
        ({"reservoirs": [BRANCH | {"pipes": [PIPE] * 20}] * 5}, "reservoirs"),
        ({"reservoirs": []}, "reservoirs"),
        ({"reservoirs": [BRANCH, {"level_m": 140}]}, "reservoirs.1.pipes"),
        ({"discharge": []}, "discharge"),
        ({"discharge": [pvc(10, material="gold")]}, "discharge.0.material"),
        ({"discharge": [pvc(10, nominal_mm=76)]}, "discharge.0.nominal_mm"),
        ({"discharge": [pvc(10, fittings=[{"code": "tap"}])]}, "discharge.0.fittings.0.code"),
        ({"discharge": [pvc(10, fittings=[{}])]}, "discharge.0.fittings.0.equivalent_length_m"),
        (
            {"discharge": [{"length_m": 10, "inner_diameter_mm": 80}]},
            "discharge.0.hazen_williams_c",
        ),
        ({"discharge": [pvc(10, aged_hazen_williams_c=160)]}, "discharge.0.aged_hazen_williams_c"),
        ({"discharge": [pvc(10, roughness_mm=20)]}, "discharge.0.roughness_mm"),
        ({"sizing": {"max_discharge_velocity_m_s": 0.1}}, "discharge.0.nominal_mm"),
        ({"source": {"level_m": 96, "min_level_m": 97}}, "source.min_level_m"),
        ({"source": {"level_m": 96, "pressure_bar": -1}}, "source.pressure_bar"),
    ],
)
def test_a_bad_installation_is_refused_by_its_field(blamed, changes, field):
    assert blamed(installation=textbook_line(**changes)) == [f"installation.{field}"]


@pytest.mark.parametrize(
    ("system", "field"),
    [
        ({}, "system"),
        ({"static_head_m": -5, "k": 0.001}, "system"),
        ({"k": 1000}, "system"),
        ({"branches": [{"k": 0.01}] * 21}, "system.branches"),
        ({"branches": [{"static_head_m": 5}]}, "system.branches.0.k"),
        ({"series": [nested(50)]}, "system.series.0"),
        ({"points": [[n, n] for n in range(1001)]}, "system.points"),
        ({"points": [[0, 30], [40, 20]]}, "system.points"),
        ({"points": [[0, 20], [40, 30]], "k": 0.01}, "system.k"),
        ({"pipes": [pvc(10)]}, "system.pipes.0.nominal_mm"),
    ],
)
def test_a_bad_system_is_refused_by_its_field(blamed, system, field):
    assert blamed(system=system) == [field]


@pytest.mark.parametrize(
    ("liquid", "changes", "field"),
    [
        ({"temperature_c": 151}, {}, "liquid.temperature_c"),
        ({"density_kg_m3": 900}, {}, "liquid.viscosity_cst"),
        ({"temperature_c": 110}, {}, "installation.source.pressure_bar"),
        (
            {"density_kg_m3": 900, "viscosity_cst": 9},
            {"friction": "hazen-williams"},
            "installation.friction",
        ),
    ],
)
def test_a_liquid_outside_the_methods_is_refused(blamed, liquid, changes, field):
    assert blamed(installation=textbook_line(**changes), liquid=liquid) == [field]


def test_npsh_available_cannot_be_stated_beside_an_installation(blamed):
    assert blamed(installation=textbook_line(), npsha_m=5) == ["npsha_m"]


def test_the_largest_installation_has_47_scenarios_or_fewer(resolve):
    levels = {"level_m": 134, "min_level_m": 133, "max_level_m": 135}
    installation = textbook_line(
        source={"level_m": 96, "min_level_m": 95, "max_level_m": 97},
        suction=[PIPE] * 10,
        discharge=[pvc(1)] * 10,
        reservoirs=[levels | {"pipes": [PIPE] * 4}] * 20,
    )
    assert 40 < len(resolve(installation=installation).scenarios) <= 47
