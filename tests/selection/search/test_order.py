"""What goes first: the pumps that can be ordered for the job as their makers publish them."""

from dataclasses import replace

import pytest

from catalog.demo import demo_families
from tests.factories import family, similar_impeller
from tests.selection.search.helpers import codes, only, reason


def order(snapshot):
    return [(pump.family.name, pump.ranks_later) for pump in snapshot.candidates]


def poor(name="Stock", **fields):
    """Best at 60 m³/h and 50 m, as the others are, but only 50 % efficient there."""
    impeller = similar_impeller(200, efficiency_pct=[[0, 0], [45, 46.875], [90, 37.5]])
    return family(name, impellers=[impeller], **fields)


def for_50_hz(**fields):
    """At 1750 rpm it is best at 60 m³/h and 50 m."""
    ratio = 2900 / 1750
    return family("European", speed=2900, flow=60 * ratio, head=50 * ratio**2, **fields)


@pytest.mark.parametrize("rank_by", ["score", "energy", "price"])
def test_a_converted_speed_ranks_later_whatever_the_list_is_ranked_by(select, rank_by):
    found = select(59, 50, poor(), for_50_hz(), rank_by=rank_by)
    assert order(found) == [("Stock", []), ("European", ["speed_converted"])]
    assert found.candidates[1].score > found.candidates[0].score
    assert found.highlights == []


def test_a_drive_is_no_conversion_but_the_other_mains_are(select):
    found = select(59, 50, poor(), for_50_hz(), control="speed")
    assert order(found) == [("Stock", []), ("European", ["speed_converted"])]
    slowed = only(select(28, 11, control="speed", manufacturers=["Test Pumps"], poles=4, limit=1))
    assert (slowed.family.name, slowed.speed_converted, slowed.ranks_later) == ("Stock", False, [])


@pytest.mark.parametrize("application", [None, "fire", "irrigation", "building"])
def test_a_borehole_pump_ranks_later_where_nothing_says_that_it_is_under_water(select, application):
    found = select(60, 50, poor(), family("Deep", pump_type="borehole"), application=application)
    assert order(found) == [("Stock", []), ("Deep", ["works_submerged"])]
    assert "works_submerged" in codes(found.candidates[1].warnings)


@pytest.mark.parametrize(
    "fields",
    [
        {"wet_well": {"starts_per_hour": 10}},
        {"liquid": {"solids": True}},
        {"application": "sewage"},
        {"pump_types": ["submersible", ""]},
    ],
)
def test_it_does_not_where_something_does(select, fields):
    sunk = family("Sunk", pump_type="submersible", impeller_type="open")
    found = select(60, 50, poor(impeller_type="open"), sunk, **fields)
    assert order(found) == [("Sunk", []), ("Stock", [])]


@pytest.mark.parametrize(("head", "later"), [(62, []), (63, ["excess_head"])])
def test_over_a_quarter_too_much_head_ranks_later(select, head, later):
    uncut = family("Strong", diameters=[200], head=head, published_diameters_only=True)
    found = select(60, 50, poor(), uncut)
    assert dict(order(found))["Strong"] == later
    assert found.candidates[0].family.name == ("Stock" if later else "Strong")


def test_a_critical_warning_still_counts_before_all_that(select):
    unproven = family("Unproven", family_curves=[])
    found = select(59, 50, unproven, for_50_hz(), npsha_m=3.9)
    assert [name for name, _ in order(found)] == ["European", "Unproven"]


@pytest.mark.parametrize("kind", ["close_coupled", "borehole", "submersible", "factory_motors"])
def test_a_set_is_never_offered_at_a_converted_speed(select, kind):
    record = replace(family(), close_coupled=kind == "close_coupled")
    record.pump_type = kind if kind in ("borehole", "submersible") else ""
    for impeller in record.impellers if kind == "factory_motors" else ():
        impeller.factory_motor_cv = 20
    assert select(30, 12.5, record, poles=4).candidates == []
    assert reason(select(60, 50, frequency_hz=50)).code == "other_frequency"


def test_a_diameter_below_the_smallest_published_earns_nothing_for_trim(select):
    pump = only(select(57, 45.125, family(diameters=[200]), trim_law="linear"))
    trim = pump.score_terms[-1]
    assert (pump.diameter_mm, trim.value, trim.points) == (190, pytest.approx(5), 0)


def test_on_a_drive_an_impeller_is_listed_once_with_the_smaller_motor(select):
    """At 1925 rpm it draws 2.5 cv: 4.6 cv of torque on two poles, and only 2.5 on four."""
    pump = only(select(33, 15.125, family(diameters=[200]), control="speed"))
    assert (pump.speed_rpm, pump.poles, pump.motor.rating_cv) == (1925, 4, 4)
    assert only(select(33, 15.125, control="speed", poles=2)).motor.rating_cv == 6


def test_the_demonstration_catalogue_has_a_50_hz_range_that_scores_well_and_ranks_later(select):
    found = select(18, 30, *demo_families(), limit=100)
    first = found.candidates[0]
    european = next(pump for pump in found.candidates if pump.family.name.startswith("V "))
    assert (first.ranks_later, european.ranks_later[0]) == ([], "speed_converted")
    groups = [(not pump.is_sound, bool(pump.ranks_later)) for pump in found.candidates]
    assert groups == sorted(groups)
    assert any(pump.score < european.score for pump in found.candidates[: european.rank - 1])


@pytest.mark.parametrize(("speed", "needs_belt"), [(1600, True), (1710, False)])
def test_a_speed_that_no_motor_has_needs_a_belt(select, speed, needs_belt):
    pump = only(select(60, 50, family(speed=speed)))
    assert ("needs_belt" in codes(pump.warnings)) is needs_belt
