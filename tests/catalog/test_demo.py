import math
from io import StringIO

import numpy as np
import pytest
from django.core.management import call_command

from catalog.audit import audit
from catalog.demo import demo_families, generate_families, load_demo
from catalog.models import Family, Impeller, Manufacturer
from catalog.store import load_families, save_families
from selection.schema.request import SelectionRequest
from selection.search import search
from selection.store import create_selection
from tests.factories import family


@pytest.fixture(scope="module")
def families():
    return demo_families()


@pytest.fixture(scope="module")
def with_diameters(families):
    return [record for record in families if record.impellers[0].diameter_mm]


def best_point(impeller):
    flow, efficiency = max(impeller.efficiency_pct, key=lambda point: point[1])
    return flow, dict(impeller.head_m)[flow], efficiency


def named(families, name):
    return next(record for record in families if record.name == name)


def test_the_demo_is_the_same_every_time(families):
    assert demo_families() == families


def test_every_family_is_labelled_and_plainly_fictional(families):
    assert all(record.is_demo for record in families)
    assert all(record.manufacturer.startswith("Demo ") for record in families)
    assert len({(record.manufacturer, record.name) for record in families}) == len(families)


def test_the_demo_holds_every_sort_of_pump(families):
    impellers = [impeller for record in families for impeller in record.impellers]
    assert len(families) >= 60
    assert {1750, 3500} <= {impeller.speed_rpm for impeller in impellers}
    assert {record.kind for record in families} == {"radial", "mixed", "axial"}
    assert {record.impeller_type for record in families} > {"closed", "semi-open", "open"}
    assert {record.pump_type for record in families} > {"borehole", "submersible", "multistage"}
    assert any(not (impeller.efficiency_pct or impeller.diameter_mm) for impeller in impellers)
    assert any(impeller.stages > 1 for impeller in impellers)
    assert any(impeller.factory_motor_cv for impeller in impellers)
    assert all(impeller.price > 0 for impeller in impellers)


def test_the_audit_has_nothing_to_say_of_generated_pumps(families):
    for record in [*families, *generate_families(100, seed=7)]:
        result = audit(record)
        assert (result.refusals, result.findings) == ([], []), record.name


def test_power_is_what_head_and_efficiency_imply(families):
    for impeller in (i for record in families for i in record.impellers if i.power_kw):
        flow, head, efficiency = best_point(impeller)
        implied_kw = 9.80665 * flow / 3600 * head / (efficiency / 100)
        assert dict(impeller.power_kw)[flow] == pytest.approx(implied_kw, rel=0.004)


def test_radial_head_coefficients_are_those_of_real_pumps(with_diameters):
    for record in (record for record in with_diameters if record.kind == "radial"):
        largest = record.impellers[-1]
        tip_speed = math.pi * largest.diameter_mm / 1000 * largest.speed_rpm / 60
        assert 0.35 < 9.80665 * best_point(largest)[1] / largest.stages / tip_speed**2 < 0.62


def test_efficiency_rises_with_size_and_falls_at_low_specific_speed(families):
    small, large, narrow = (
        best_point(named(families, name).impellers[-1])[2]
        for name in ("N 25-105", "N 65-260", "N 40-260")
    )
    assert 45 < small < large < 85
    assert narrow < large - 10


def test_trimmed_curves_follow_neither_textbook_law_exactly(families):
    smallest, *_, largest = named(families, "NG 150-340").impellers
    ratio = smallest.diameter_mm / largest.diameter_mm
    flow, head, efficiency = np.divide(best_point(smallest), best_point(largest))
    assert ratio**2 * 1.02 < flow < ratio * 0.98
    assert head < ratio**2 * 0.995
    assert efficiency < 1


def test_a_factory_motor_carries_the_whole_curve(families):
    for impeller in (i for record in families for i in record.impellers if i.factory_motor_cv):
        hydraulic = [9.80665 * flow / 3600 * head for flow, head in impeller.head_m]
        drawn = [power for _, power in impeller.power_kw]
        assert max(hydraulic + drawn) < impeller.factory_motor_cv * 0.7355 * (
            impeller.service_factor or 1
        )


def test_a_benchmark_catalogue_has_the_size_asked_and_follows_its_seed():
    generated = generate_families(150, seed=1)
    assert len({(record.manufacturer, record.name) for record in generated}) == 150
    assert {len({i.diameter_mm for i in record.impellers}) for record in generated} == {5}
    assert {len({i.speed_rpm for i in record.impellers}) for record in generated} == {1}
    assert generate_families(20, seed=1) == generated[:20] != generate_families(20, seed=2)


@pytest.mark.django_db
class TestLoading:
    def test_a_new_catalogue_gets_the_demo_once(self, families):
        assert load_demo() == Family.objects.count() == len(families)
        assert load_demo() == 0

    def test_a_catalogue_that_ever_held_a_pump_does_not(self):
        save_families([family()])
        Family.objects.all().delete()
        assert load_demo() == Family.objects.count() == 0

    def test_removal_leaves_real_families_and_stored_selections(self, families):
        load_demo()
        save_families([family()])
        stored = create_selection(SelectionRequest.parse({"flow_m3h": 200, "head_m": 30}))
        said = StringIO()
        call_command("remove_demo", stdout=said)
        assert f"removed: {len(families)}." in said.getvalue()
        assert load_families(Family.objects.all()) == [family()]
        assert (Manufacturer.objects.count(), Impeller.objects.count()) == (1, 3)
        stored.refresh_from_db()
        assert stored.snapshot.candidates[0].family.is_demo
        assert load_demo() == 0

    def test_the_command_loads_it_on_request_but_never_into_a_real_namesake(self):
        save_families([family("N 50-205", manufacturer="Demo Iara")])
        call_command("load_demo", stdout=StringIO())
        kept = load_families(Family.objects.filter(manufacturer__name="Demo Iara"))
        assert kept == [family("N 50-205", manufacturer="Demo Iara")]
        assert Manufacturer.objects.filter(is_demo=True).count() == 2

    @pytest.mark.slow
    def test_every_duty_in_the_range_has_a_pump_near_its_best_point(self):
        load_demo()
        holes = [
            (flow, head)
            for flow in np.geomspace(2, 1000, 22).round(1).tolist()
            for head in np.geomspace(8, 120, 11).round(1).tolist()
            if not has_good_pump(flow, head)
        ]
        assert holes == []


def has_good_pump(flow, head):
    found = search(SelectionRequest.parse({"flow_m3h": flow, "head_m": head, "limit": 3}))
    return any(
        pump.motor and 65 <= pump.bep_flow_pct <= 125 and pump.head_m <= 1.2 * head
        for pump in found.candidates
    )
