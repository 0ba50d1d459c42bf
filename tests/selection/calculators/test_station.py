"""The flow from a demand, and the economic diameter."""

import pytest
from pytest import approx  # noqa: PT013

from tests.reports.reading import text
from tests.selection.calculators.helpers import codes

TOWN = {"people": 5000, "litres_per_person_day": 150}
SEWERS = {"sewer_length_km": 8, "infiltration_l_s_km": 0.2}
CROP = {"area_ha": 12, "depth_mm_day": 6, "efficiency_pct": 80, "hours_per_day": 15}
ENERGY = {"hours_per_year": 6000, "tariff_per_kwh": 0.7, "years": 20, "discount_rate_pct": 10}
MAIN = {"flow_m3h": 180, "static_head_m": 40, "length_m": 2000, "hazen_williams_c": 140}
MAIN |= {"overall_efficiency_pct": 70, "energy": ENERGY}
PRICES = (150, 240, 370, 520)
COSTS = approx([3_157_800, 1_988_200, 1_923_600, 2_119_900], abs=60)


def priced(name, sizes, **others):
    return [{name: s, "cost_per_m": cost, **others} for s, cost in zip(sizes, PRICES, strict=False)]


BORES = priced("inner_diameter_mm", (156.4, 204.2, 252, 299.8))
NOMINAL = priced("nominal_mm", (150, 200, 250, 300))


@pytest.mark.parametrize(
    ("kind", "figures", "flow_m3h"),
    [
        ("water-supply", TOWN | {"k1": 1.2, "hours_per_day": 18}, 50),
        ("water-supply", TOWN, 37.5),
        ("building", {"people": 240, "litres_per_person_day": 200, "hours_per_day": 6}, 8),
        ("irrigation", CROP, 60),
        ("sewage", TOWN | SEWERS, 14.1 * 3.6),
        ("sewage", TOWN | {"k1": 1, "k2": 2, "return_coefficient": 1}, 62.5),
    ],
)
def test_each_kind_of_demand_gives_its_flow(calculate, kind, figures, flow_m3h):
    assert calculate("demand", kind=kind, **figures)["flow_m3h"] == approx(flow_m3h)


@pytest.mark.parametrize(
    ("kind", "figures", "field"),
    [
        ("building", TOWN, "hours_per_day"),
        ("sewage", TOWN | {"hours_per_day": 18}, "hours_per_day"),
        ("sewage", TOWN | {"sewer_length_km": 8}, "infiltration_l_s_km"),
        ("irrigation", CROP | {"people": 3}, "people"),
        ("water-supply", {"people": 1e8, "litres_per_person_day": 1e5}, "people"),
    ],
)
def test_a_figure_that_is_missing_or_of_another_kind_is_named(refused, kind, figures, field):
    assert refused("demand", kind=kind, **figures) == [field]


@pytest.mark.parametrize("sizes", [{"sizes": BORES}, {"sizes": NOMINAL, "material": "pvc-defofo"}])
def test_the_economic_diameter_has_the_least_present_cost(calculate, sizes):
    answer = calculate("economic-diameter", **MAIN, **sizes)
    assert [size["present_cost"] for size in answer["sizes"]] == COSTS
    assert (answer["best_inner_diameter_mm"], answer["warnings"]) == (252, [])
    assert answer["sizes"][2]["velocity_m_s"] == approx(1.0025, abs=1e-4)
    holds = [False, True, True, True] if "material" in sizes else [None] * 4
    assert [size["holds_pressure"] for size in answer["sizes"]] == holds


def test_a_size_over_its_class_is_passed_over(calculate):
    # DN 250 holds 47.3 m of water, which is 4.6 bar.
    sizes = [*BORES[:2], BORES[2] | {"pressure_class_bar": 4}, BORES[3]]
    answer = calculate("economic-diameter", **MAIN, sizes=sizes)
    assert (answer["best_inner_diameter_mm"], codes(answer)) == (204.2, ["cheaper_size_over_class"])
    weak = priced("inner_diameter_mm", (156.4, 204.2), pressure_class_bar=4)
    answer = calculate("economic-diameter", **MAIN, sizes=weak)
    assert codes(answer) == ["no_size_holds_pressure", "best_size_at_end"]


def test_each_load_of_a_profile_takes_its_own_head(calculate):
    energy = ENERGY | {"load_profile": [{"flow_pct": 50, "time_pct": 100}]}
    [size] = calculate("economic-diameter", **MAIN | {"energy": energy}, sizes=BORES[2:3])["sizes"]
    head = 40 + 7.26 * 0.5**1.852
    assert size["kwh_per_year"] == approx(9.80665 * 0.025 * head / 0.7 * 6000, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"sizes": NOMINAL}, "material"),
        ({"sizes": NOMINAL, "material": "gold"}, "material"),
        (
            {"sizes": priced("nominal_mm", (150, 175)), "material": "pvc-defofo"},
            "sizes.1.nominal_mm",
        ),
        ({"sizes": priced("inner_diameter_mm", (150, 6))}, "sizes.1.inner_diameter_mm"),
        ({"hazen_williams_c": None}, "hazen_williams_c"),
        ({"friction_factor": 0.02}, "friction_factor"),
        ({"energy": {"hours_per_year": 100}}, "energy.tariff_per_kwh"),
    ],
)
def test_a_comparison_that_cannot_be_made_names_its_field(refused, changes, field):
    assert refused("economic-diameter", **MAIN | {"sizes": BORES} | changes) == [field]


def test_a_pump_trip_comes_as_a_pdf(post):
    pump = {"flow_m3h": 108, "head_m": 45, "speed_rpm": 1750, "efficiency_pct": 72}
    trip = {"pump": pump, "pipes": [{"length_m": 900, "material": "steel", "nominal_mm": 150}]}
    answer = post("pump-trip/pdf", {"trip": trip, "client": "Águas do Vale"})
    assert "Águas do Vale" in text(answer.content)
    trip["pipes"][0]["material"] = "gold"
    assert list(post("pump-trip/pdf", {"trip": trip}).json()["fields"]) == ["trip.pipes.0.material"]
