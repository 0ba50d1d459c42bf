"""Minimum flow, too much head, severity, near misses and the marks for cost."""

import json
from decimal import Decimal

import pytest

from catalog.records import ImpellerRecord
from selection.schema.snapshot import Snapshot
from tests.factories import family, similar_impeller
from tests.selection.search.helpers import codes, only, reason, severities, warning


def one_size(name="A", price=None, min_flow=None, **fields):
    record = family(name, diameters=(200,), **fields)
    record.impellers[0].price, record.impellers[0].min_flow_m3h = price and Decimal(price), min_flow
    return record


def head_at(flow):
    return 62.5 - flow**2 / 288


def test_below_thirty_percent_of_the_best_flow_is_rejected_unless_the_user_allows_it(select):
    found = reason(select(17, head_at(17), one_size()))
    assert (found.code, found.params["minimum_m3h"]) == (
        "below_minimum_flow",
        pytest.approx(18, abs=0.01),
    )
    assert only(select(18, head_at(18))).min_flow_basis == "bep"
    assert only(select(17, head_at(17), min_flow_pct=25)).min_flow_m3h == pytest.approx(
        15, abs=0.01
    )


@pytest.mark.parametrize(("stated", "fits"), [(10, True), (16, False)])
def test_the_makers_minimum_replaces_the_rule(select, stated, fits):
    assert bool(select(15, head_at(15), one_size(min_flow=stated)).candidates) == fits


def test_the_makers_minimum_falls_with_speed(select):
    pump = only(select(30, 12.5, one_size(min_flow=40), poles=4))
    assert (pump.speed_rpm, pump.min_flow_m3h, pump.min_flow_basis) == (1750, 20, "maker")
    assert pump.shut_off_head_m == pytest.approx(62.5 / 4)


def test_the_minimum_holds_in_every_scenario(select):
    """On 62 m of static head and the same pipes, 0.5 = Q²(1/288 + 10/3600) gives 8.94 m³/h."""
    found = reason(select(60, 50, one_size(), static_head_m=40, max_static_head_m=62))
    assert (found.code, found.params["scenario"].code) == ("below_minimum_flow", "highest_head")
    assert found.params["flow_m3h"] == pytest.approx(80**0.5)


def test_a_light_step_of_the_load_profile_warns_of_the_minimum(select):
    def warned(flow_pct):
        steps = [{"flow_pct": 100, "time_pct": 50}, {"flow_pct": flow_pct, "time_pct": 50}]
        pump = only(select(60, 50, energy={"hours_per_year": 100, "load_profile": steps}))
        return "part_load_below_minimum" in codes(pump.warnings)

    select(60, 50, one_size())
    assert (warned(25), warned(35)) == (True, False)


def test_the_smallest_impeller_is_offered_with_head_to_spare_and_pays_for_it(select):
    """160 mm gives 32 m at 48 m³/h, and meets 30(Q/48)² where 40 = (8 + 30)(Q/48)²."""
    pump = only(select(48, 30, family()))
    assert (pump.diameter_mm, pump.head_m) == (160, pytest.approx(32))
    assert warning(pump, "excess_head").params["gap_pct"] == pytest.approx(100 / 15)
    assert pump.operating_point.flow_m3h == pytest.approx(48 * (40 / 38) ** 0.5)
    assert pump.score_terms[0].value == pytest.approx(75 * 30 / 32)
    assert only(select(48, 25.7)).diameter_mm == 160
    assert "excess_head" not in codes(only(select(57, 45)).warnings)


def test_a_pump_that_cannot_be_trimmed_is_offered_with_any_excess(select):
    pump = only(select(60, 35, one_size(published_diameters_only=True)))
    assert warning(pump, "excess_head").params["gap_m"] == pytest.approx(15)


@pytest.mark.parametrize(("static", "severity"), [(47, "caution"), (49, "critical")])
def test_only_a_shortfall_of_over_a_fifth_is_critical(select, static, severity):
    """Q² = 160(62.5 − static) gives 49.8 and 46.5 m³/h, or 17 and 22.5 % short of 60."""
    pump = only(select(60, 50, one_size(), static_head_m=40, max_static_head_m=static))
    assert severities(pump)["short_of_duty"] == severity


@pytest.mark.parametrize("rank_by", ["score", "price", "energy"])
def test_a_pump_with_a_critical_warning_ranks_last_however_good(select, rank_by):
    doubtful = one_size("Doubtful", 100, family_curves=[], is_demo=True, manufacturer="Demo")
    sound = one_size("Sound", 900, flow=100)
    first, second = select(60, 50, doubtful, sound, npsha_m=3.9, rank_by=rank_by).candidates
    assert (first.family.name, first.score < second.score) == ("Sound", True)
    assert list(severities(second).items()) == [
        ("npshr_unknown", "critical"),
        ("overloads_on_curve", "caution"),
        ("demo_data", "note"),
    ]


@pytest.mark.parametrize(("npsha", "severity"), [(3, "critical"), (5, "caution")])
def test_a_warning_stored_with_no_figures_gets_its_severity_when_read(select, npsha, severity):
    stored = json.loads(select(60, 50, one_size(family_curves=[]), npsha_m=npsha).stored_json())
    stored["candidates"][0]["warnings"] = [{"code": "npshr_unknown", "params": {}}]
    assert severities(only(Snapshot.model_validate(stored))) == {"npshr_unknown": severity}


def test_what_holds_for_every_pump_is_set_apart(select):
    snapshot = select(60, 50, one_size("A"), one_size("B", is_demo=True, manufacturer="Demo"))
    assert codes(snapshot.shared_warnings) == ["overloads_on_curve", "npsha_unknown"]


def test_a_near_miss_is_the_option_that_got_furthest(select):
    def stack(stages):
        return similar_impeller(200, head=16.5 * stages, stages=stages)

    multistage = family(impellers=[stack(3), stack(4)])
    (miss,) = select(60, 50, multistage, npsha_m=1).rejected
    assert (miss.stages, codes(miss.reasons)) == (4, ["npsh_margin"])


def test_a_pump_far_too_large_is_no_near_miss_for_being_barely_short_of_head(select):
    # At 6 m³/h the large one gives 62.4 m, at a tenth of its best flow; the small one gives 50 m.
    (small,) = select(6, 63, family("Large"), family("Small", flow=6)).rejected
    assert (small.family.name, codes(small.reasons)) == ("Small", ["head_out_of_reach"])


def test_with_nothing_else_to_show_the_nearest_such_pump_says_why(select):
    (large,) = select(6, 63, family("Large"), family("Larger", flow=70)).rejected
    assert codes(large.reasons) == ["head_out_of_reach", "below_minimum_flow"]
    assert large.reasons[1].params["minimum_m3h"] == pytest.approx(18, rel=1e-3)


@pytest.mark.parametrize(
    "ruling", [{"manufacturers": ["Kept"]}, {"exclude_manufacturers": ["Out"]}]
)
def test_makers_ruled_out_come_last_however_many(select, ruling):
    others = [one_size(f"O{n}", manufacturer="Out", head=50 - n % 2) for n in range(180)]
    snapshot = select(60, 50, one_size("Weak", manufacturer="Kept", head=20), *others, **ruling)
    assert [miss.family.manufacturer for miss in snapshot.rejected[:2]] == ["Kept", "Out"]


def test_the_cheapest_and_the_least_power_hungry_sound_pumps_are_marked(select):
    efficient = ImpellerRecord(
        3500,
        200,
        head_m=[[0, 60], [60, 50], [120, 20]],
        efficiency_pct=[[0, 0], [100, 95], [120, 91.2]],
    )
    efficient.price, efficient.npshr_m = Decimal(20000), [[0, 3], [120, 3]]
    pumps = [
        one_size("Best", 12330),
        one_size("Cheap", 4900, flow=70),
        one_size("Cheapest but unsound", 1000, family_curves=[]),
        family("Frugal", impellers=[efficient]),
    ]
    energy = {"hours_per_year": 1000, "tariff_per_kwh": 1}
    snapshot = select(60, 50, *pumps, npsha_m=3.9, energy=energy)
    names = {pump.rank: pump.family.name for pump in snapshot.candidates}
    cheapest, frugal = snapshot.highlights

    assert [names[rank] for rank in (1, cheapest.rank, frugal.rank)] == ["Best", "Cheap", "Frugal"]
    assert (cheapest.price_change, frugal.price_change) == (4900 - 12330, 20000 - 12330)
    # At 60 m³/h they are 75 % and 95 × (1.2 − 0.36) = 79.8 % efficient, both on a motor of 91 %.
    saved = 9.80665 * 50 / 60 / 0.91 * (1 / 0.75 - 1 / 0.798)
    assert frugal.cost_per_year_change == pytest.approx(-1000 * saved, abs=0.02)
    assert [each.kind for each in snapshot.without_prices().highlights] == ["least_power"]
