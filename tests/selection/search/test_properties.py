"""Seeded random requests against the demonstration catalogue."""

from dataclasses import astuple, is_dataclass
from itertools import cycle

import numpy as np
import pytest
from django.utils.functional import cached_property

from catalog.curves import curve_at
from catalog.demo import demo_families
from catalog.items import Item, set_items
from catalog.models import Family
from catalog.store import save_families
from hydraulics.curves import Curve
from hydraulics.units import FLOW_UNITS, FOOT, M3H, head_in_metres
from selection.schema.request import SelectionRequest
from selection.search import effort, screening, search, shortlist
from selection.search.criteria import total_distance
from selection.search.operation import Operation
from selection.search.options import Options, sized
from selection.search.ranking import _cost, _merit
from selection.search.rejections import cannot_run, not_allowed, out_of_reach
from selection.search.results import prepare_search
from selection.search.score import score_terms, total_score
from service.schemas import InputError
from tests.catalog.importing.samples import attempt


def random_requests(count, seed):
    random = np.random.default_rng(seed)
    for _ in range(count):
        flow, head = np.exp(random.uniform(np.log([2, 8]), np.log([600, 120])))
        yield SelectionRequest.parse(
            {
                "flow_m3h": flow,
                "head_m": head,
                "static_head_m": head * random.uniform(0, 0.95),
                "npsha_m": random.uniform(3, 12),
                "frequency_hz": int(random.choice([50, 60])),
                "control": str(random.choice(["trim", "trim", "speed"])),
                "published_diameters_only": bool(random.random() < 0.2),
                "pumps": {"max_count": int(random.choice([1, 1, 3]))},
                "limit": 30,
            }
        )


def least_motor_cv(shaft_cv):
    for limit, rating in ((0.4, 0.75), (0.7, 1), (1.2, 1.5), (1.6, 2)):
        if shaft_cv <= limit:
            return rating
    return shaft_cv * (1.2 if shaft_cv <= 15 else 1.15)


@pytest.fixture
def catalogue(db):
    families = demo_families()
    save_families(families)
    return {family.id: family for family in families}


def test_every_pump_offered_meets_the_duty_with_its_margins(catalogue):
    checked = 0
    for request in random_requests(40, seed=1):
        for pump in search(request).candidates:
            checked += 1
            assert pump.flow_m3h * pump.group.count == pytest.approx(request.flow_m3h)
            assert pump.head_m >= request.head_m * (1 - 1e-6)
            assert pump.operating_point.flow_m3h >= request.flow_m3h * (1 - 1e-5)
            least = min(point.pump_flow_m3h for point in pump.scenarios)
            assert min(least, pump.flow_m3h) >= pump.min_flow_m3h * (1 - 1e-6)
            if pump.efficiency_pct is None:
                assert pump.motor is None or pump.motor.is_factory
                continue
            assert min(point.bep_flow_pct for point in pump.scenarios) >= 30 - 1e-4
            # Near shut-off the power is the published one, which the efficiency only rounds to.
            assert pump.shaft_power_cv == pytest.approx(
                pump.flow_m3h * pump.head_m / 2.7 / pump.efficiency_pct,
                rel=1e-5 if pump.efficiency_pct > 10 else 1e-3,
            )
            for point in pump.scenarios:
                assert (
                    pump.curve.flow_m3h[0] <= point.pump_flow_m3h <= pump.curve.flow_m3h[-1] + 1e-4
                )
                assert point.npshr_m is None or request.npsha_m >= max(
                    1.1 * point.npshr_m, point.npshr_m + 0.6
                )
                if pump.motor:
                    drawn = max(point.shaft_power_kw, pump.shaft_power_kw) / 0.73549875
                    assert pump.motor.rating_cv >= (
                        drawn if pump.motor.is_factory else least_motor_cv(drawn)
                    )
    assert checked > 400


def test_half_a_millimetre_less_would_not_meet_the_duty(catalogue):
    checked = 0
    for request in random_requests(12, seed=2):
        for pump in search(request).candidates[:5]:
            if (
                pump.impeller.method != "published"
                and pump.diameter_mm - 0.5 >= pump.impeller.smallest_permitted_mm
            ):
                checked += 1
                less = curve_at(
                    catalogue[pump.family.id], pump.diameter_mm - 0.5, pump.speed_rpm, pump.stages
                )
                head = Curve(np.array(less.flow_m3h), np.array(less.head_m))(pump.flow_m3h)
                assert not head >= request.head_m * 1.0002
    assert checked > 10


def test_the_range_check_drops_no_pump_that_would_pass(catalogue, monkeypatch):
    requests = list(random_requests(25, seed=3))
    monkeypatch.setattr(screening, "NEAR_MISS_POOL", 0)
    screened = [shortlist(request).picks for request in requests]
    monkeypatch.setattr(screening, "NEAR_MISS_POOL", 10**6)
    assert screened == [shortlist(request).picks for request in requests]


def screen_hard(monkeypatch, closer_look):
    for name, size in {"FEW": 1, "FIRST_ROUND": 0, "CLOSER_LOOK": closer_look}.items():
        monkeypatch.setattr(screening, name, size)


ENERGY = {"hours_per_year": 4000, "tariff_per_kwh": 0.8}
PROFILE = [{"flow_pct": 100, "time_pct": 40}, {"flow_pct": 70, "time_pct": 60}]
OIL = {"density_kg_m3": 900, "viscosity_cst": 120}
KINDS = {
    "plain": {"control": "trim"},
    "drive": {"control": "speed"},
    "viscous": {"control": "trim", "liquid": OIL},
    "viscous-drive": {"control": "speed", "liquid": OIL},
    "price": {"rank_by": "price"},
    "power": {"rank_by": "energy", "altitude_m": 2500},
    "energy": {"rank_by": "energy", "energy": ENERGY | {"load_profile": PROFILE}},
    "life": {"rank_by": "life_cycle_cost", "energy": ENERGY},
    "viscous-life": {"rank_by": "life_cycle_cost", "energy": ENERGY, "liquid": OIL},
}


def changed(request, changes):
    return SelectionRequest.parse(request.model_dump() | changes)


@pytest.mark.parametrize(
    "changes",
    [*KINDS.values(), {"npsha_m": None}, {"npsha_m": 3}, {"poles": 4}, {"limit": 30}],
    ids=[*KINDS, "no-npsha", "scant-npsha", "poles", "long"],
)
def test_passing_over_hopeless_pumps_changes_no_list(catalogue, monkeypatch, changes):
    requests = [changed(each, {"limit": 3} | changes) for each in random_requests(10, seed=5)]
    monkeypatch.setattr(screening, "FEW", 10**6)
    everything = [shortlist(request).picks for request in requests]
    screen_hard(monkeypatch, closer_look=20)
    assert [shortlist(request).picks for request in requests] == everything


@pytest.mark.parametrize("kind", ["plain", "drive", "energy"])
def test_examining_in_batches_changes_no_list(catalogue, monkeypatch, kind):
    requests = [changed(each, {"limit": 4} | KINDS[kind]) for each in random_requests(5, seed=9)]
    at_once = [shortlist(request).picks for request in requests]
    monkeypatch.setattr(effort, "BATCH", 600)
    assert [shortlist(request).picks for request in requests] == at_once
    screen_hard(monkeypatch, closer_look=20)
    assert [shortlist(request).picks for request in requests] == at_once


def test_a_search_past_its_effort_is_refused_with_what_to_reduce(catalogue, monkeypatch):
    monkeypatch.setattr(effort, "MOST", 5000)
    duty = {"flow_m3h": 60, "head_m": 40}
    assert search(SelectionRequest.parse(duty)).candidates
    with pytest.raises(InputError, match=r"fewer numbers of pumps at once; search without a drive"):
        search(SelectionRequest.parse(duty | {"control": "speed", "pumps": {"max_count": 8}}))


@pytest.mark.parametrize("kind", ["price", "life"])
def test_nor_where_a_supply_takes_a_dearer_item(catalogue, monkeypatch, kind):
    for family in catalogue.values():
        for each in family.impellers:
            three_phase = Item(price=each.price * (1 + family.id % 3), phases=3)
            set_items(each, [Item(price=each.price * (1 + family.id % 2), phases=1), three_phase])
    save_families(list(catalogue.values()))
    changes = KINDS[kind] | {"phases": 3}
    test_passing_over_hopeless_pumps_changes_no_list(catalogue, monkeypatch, changes)


def count_under_their_ceilings(monkeypatch, requests, changes):
    checked = 0
    for request, closer_look in zip(requests, cycle([1, 60, 1000])):
        screen_hard(monkeypatch, closer_look)
        prospects = screening.screen(problem := prepare_search(changed(request, changes)))
        options, ceiling = (
            Options.unsized(problem, prospects.offer, prospects.count),
            prospects.ceiling,
        )
        if problem.request.control == "speed":
            impellers = (
                np.full(len(options), -1) if prospects.impeller is None else prospects.impeller
            )
            options, parent = options.in_diameters(impellers)
            ceiling = ceiling[parent]
        operation = Operation(pumps := sized(options))
        faults = [*out_of_reach(pumps), *cannot_run(operation, True), *not_allowed(pumps)]
        fits = total_distance(faults, len(pumps)) == 0
        merit = _merit(problem, total_score(score_terms(operation)), _cost(operation))
        assert (merit <= ceiling + 1e-9)[fits].all()
        checked += fits.sum()
    return checked


@pytest.mark.parametrize("changes", KINDS.values(), ids=KINDS)
def test_no_pump_does_better_than_its_ceiling(catalogue, monkeypatch, changes):
    assert count_under_their_ceilings(monkeypatch, random_requests(18, seed=6), changes) > 100


@pytest.mark.slow
def test_nor_does_one_whose_curves_were_traced_with_noise(db, reference_data, monkeypatch):
    for path in sorted((reference_data / "schneider").glob("*.csv")):
        stated = {"manufacturer": "M", "family": path.stem, "power_unit": "cv"}
        attempt(path.read_bytes(), speed_rpm=int(path.name.split("_")[-3]), **stated)
    small = [changed(each, {"flow_m3h": each.flow_m3h**0.7}) for each in random_requests(60, 6)]
    for changes in KINDS.values():
        assert count_under_their_ceilings(monkeypatch, small, changes) > 100


def test_a_count_that_passed_over_some_pumps_says_so(catalogue, monkeypatch):
    request = SelectionRequest(flow_m3h=30, head_m=30, limit=1)
    whole = search(request)
    screen_hard(monkeypatch, closer_look=20)
    partial = search(request)
    assert (whole.all_examined, partial.all_examined) == (True, False)
    assert partial.candidates_found < whole.candidates_found


def test_catalogue_order_does_not_change_the_result(catalogue):
    def answers():
        return [
            [pick.model_dump(exclude={"family": {"id"}}) for pick in shortlist(request).picks]
            for request in random_requests(8, seed=4)
        ]

    before = answers()
    Family.objects.all().delete()
    families = list(catalogue.values())[::-1]
    for family in families:
        family.impellers.reverse()
        for impeller in family.impellers:
            impeller.head_m.reverse()
    save_families(families)
    assert answers() == before


def test_units_do_not_change_the_result(catalogue):
    def ranked(flow, unit, head):
        request = SelectionRequest(flow_m3h=flow * FLOW_UNITS[unit] / M3H, head_m=head)
        return [(p.family.name, p.diameter_mm, p.motor.rating_cv) for p in shortlist(request).picks]

    metric = ranked(100, "m3/h", 30)
    assert len(metric) == 10
    assert ranked(27.7778, "L/s", head_in_metres(2.941995, "bar")) == metric
    assert ranked(440.287, "gpm", 98.4252 * FOOT) == metric


def test_options_taken_from_an_operation_are_as_if_worked_out_alone(catalogue):
    cached = [name for name, value in vars(Operation).items() if isinstance(value, cached_property)]
    for request in random_requests(8, seed=8):
        options = sized(screening.screen(prepare_search(request)).options(slice(None)))
        whole, chosen = Operation(options), np.array([7, 0, 3])
        for name in cached:
            getattr(whole, name)
        taken = whole.take(chosen)
        alone = Operation(options.take(chosen).with_pumps())
        for name in ["flow", "in_parallel", "applies", *cached]:
            ours, expected = getattr(taken, name), getattr(alone, name)
            if is_dataclass(expected):
                ours, expected = astuple(ours), astuple(expected)
            np.testing.assert_allclose(ours, expected, rtol=1e-12, err_msg=name)
