import pytest

from catalog.models import Impeller
from selection.models import Selection
from selection.schema.request import SelectionRequest
from selection.search import search, shortlist
from selection.store import create_selection
from service.schemas import InputError
from tests.factories import family, similar_impeller
from tests.selection.search.helpers import codes, only, reason


def names(snapshot):
    return [candidate.family.name for candidate in snapshot.candidates]


def priced(name, price, efficiency=75):
    curve = [[0, 0], [60, efficiency], [90, 0.75 * efficiency]]
    return family(name, impellers=[similar_impeller(200, price=price, efficiency_pct=curve)])


def test_the_score_is_the_sum_of_its_terms(select):
    pump = only(select(54, 40.5, family(), npsha_m=4.815))
    points = {term.name: term.points for term in pump.score_terms}
    assert points == pytest.approx(
        {"energy": 52.5, "bep": 15, "npsh": 5, "trim": 5 * 2 / 3}, abs=1e-3
    )
    assert pump.score == pytest.approx(sum(points.values()))


def test_head_thrown_away_in_a_valve_counts_against_a_pump(select):
    snapshot = select(60, 50, family("A", head=60, diameters=(200,), kind="mixed"), family("B"))
    assert names(snapshot) == ["B", "A"]
    assert snapshot.candidates[1].score_terms[0].value == pytest.approx(75 * 50 / 60)


def test_missing_data_never_helps(select):
    no_efficiency = family("A", impellers=[similar_impeller(200, efficiency_pct=[])])
    snapshot = select(
        60, 50, no_efficiency, family("B", family_curves=[]), family("C"), npsha_m=3.7
    )
    assert names(snapshot) == ["C", "B", "A"]


def test_ties_break_by_name_whatever_order_the_families_came_in(select):
    assert names(select(60, 45, family("C"), family("A"), family("B"))) == ["A", "B", "C"]


def test_a_pump_does_not_depend_on_which_others_are_listed(select):
    alone = only(select(55, 43, family("A")))
    crowd = select(
        55, 43, *(family(f"B{n}", flow=40 + n, head=45 + n) for n in range(30)), limit=100
    )
    [among] = [pump for pump in crowd.candidates if pump.family.name == "A"]
    assert among.model_copy(update={"rank": 1}) == alone


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"manufacturers": ["other"]}, "filter_manufacturer"),
        ({"poles": 4}, "filter_poles"),
        ({"impeller_type": "open"}, "filter_impeller_type"),
        ({"exclude_manufacturers": ["Test Pumps"]}, "excluded_manufacturer"),
    ],
)
def test_a_filter_is_given_as_the_reason(select, fields, code):
    snapshot = select(
        60, 45, family(), family("Far", manufacturer="Other", flow=2, head=5), **fields
    )
    [missed] = [miss for miss in snapshot.rejected if miss.family.name == "A"]
    assert (names(snapshot), codes(missed.reasons)) == ([], [code])


def test_a_mistyped_manufacturer_is_an_error_not_an_empty_list(select):
    with pytest.raises(InputError, match=r"manufacturers: .*Tset"):
        select(60, 45, family(), manufacturers=["Tset"])


def test_a_manufacturer_is_matched_however_it_is_typed_and_a_miss_is_reported(select):
    pumps = family(manufacturer="Bombas São João")
    assert not select(60, 50, pumps, exclude_manufacturers=[" bombas  sa\u0303o joão"]).candidates
    assert codes(select(60, 50, exclude_manufacturers=["Sao Joao"]).warnings) == [
        "nothing_to_exclude"
    ]


def test_near_misses_come_nearest_first_even_from_a_large_catalogue(select):
    snapshot = select(60, 200, *(family(f"H{head}", head=head) for head in range(10, 130)))
    assert [miss.family.name for miss in snapshot.rejected[:3]] == ["H129", "H128", "H127"]
    assert reason(snapshot).params["gap_m"] == 71


def test_an_empty_catalogue_says_so(select):
    assert codes(select(60, 45).warnings) == ["empty_catalogue"]


def test_energy_and_life_cycle_cost_follow_by_hand(select):
    energy = {"hours_per_year": 4000, "tariff_per_kwh": 0.5, "years": 10, "discount_rate_pct": 8}
    pump = only(select(60, 50, priced("A", 9000), energy=energy, pumps={"standby": 1}))
    drawn = 9.80665 * 50 / 60 / 0.75 / 0.91
    assert (pump.price, pump.kwh_per_m3) == (18000, pytest.approx(drawn / 60))
    assert pump.energy.cost_per_year == pytest.approx(drawn * 2000, abs=0.01)
    assert pump.energy.life_cycle_cost == pytest.approx(18000 + 6.7101 * drawn * 2000, rel=1e-5)


def test_throttling_trimming_and_speed_control_stand_side_by_side(select):
    pump = only(select(57, 45.125, family(), energy={"hours_per_year": 1000}))
    throttle, trim, speed = pump.energy.controls
    shaft = 9.80665 * 57 / 3600 * 45.125 / 0.75
    assert (throttle.diameter_mm, trim.diameter_mm, speed.speed_rpm) == (200, 190, 3325)
    assert trim.kwh_per_year == pytest.approx(1000 * shaft / 0.91)
    assert throttle.kwh_per_year == pytest.approx(trim.kwh_per_year * 51.21875 / 45.125 / 0.9975)
    slowed = 1 - 0.25 * 0.95**-0.1
    # The table gives a 20 hp drive 95, 96 and 97 % at half, three quarters and all of its load.
    load = shaft * 0.75 / slowed / (20 * 0.73549875)
    drive = 0.97 * (95 + (load - 0.5) / 0.25) / 97
    assert speed.kwh_per_year == pytest.approx(trim.kwh_per_year * 0.75 / slowed / drive, rel=3e-4)


def test_a_load_profile_weighs_each_flow_by_its_hours(select):
    profile = [{"flow_pct": 100, "time_pct": 25}, {"flow_pct": 50, "time_pct": 75}]
    pump = only(select(60, 50, family(), energy={"hours_per_year": 1000, "load_profile": profile}))
    shaft = 250 * 60 * 50 / 0.75 + 750 * 30 * 59.375 / 0.5625
    assert pump.energy.kwh_per_year == pytest.approx(shaft * 9.80665 / 3600 / 0.91)


@pytest.mark.parametrize(
    ("rank_by", "order"),
    [
        ("price", ["cheap", "fair", "dear", "unpriced"]),
        ("energy", ["unpriced", "dear", "fair", "cheap"]),
        ("life_cycle_cost", ["fair", "dear", "cheap", "unpriced"]),
    ],
)
def test_other_rankings_put_the_unknown_last(select, rank_by, order):
    pumps = (
        priced("cheap", 1000, 50),
        priced("fair", 5000, 75),
        priced("dear", 30000, 76),
        priced("unpriced", None, 80),
    )
    energy = {"hours_per_year": 4000, "tariff_per_kwh": 0.5}
    assert names(select(60, 50, *pumps, energy=energy, rank_by=rank_by)) == order


def test_prices_stay_out_of_a_visitors_selection(select):
    select(60, 50, priced("A", 9000))
    assert only(create_selection(SelectionRequest(flow_m3h=60, head_m=50)).snapshot).price is None
    with pytest.raises(InputError, match="rank_by"):
        search(SelectionRequest(flow_m3h=60, head_m=50, rank_by="price"), with_prices=False)


def test_a_shortlist_has_the_figures_of_a_full_search(select):
    snapshot = select(55, 43, family("A"), family("B", flow=70))
    picks = [pick.model_dump() for pick in shortlist(snapshot.request).picks]
    assert picks == [pump.model_dump(include=set(picks[0])) for pump in snapshot.candidates]


def test_a_stored_selection_outlives_the_curves_it_used(select, owner):
    stored = create_selection(select(60, 45, family()).request, owner=owner)
    Impeller.objects.all().delete()
    assert not select(60, 45).candidates
    assert Selection.objects.get().snapshot == stored.snapshot


@pytest.mark.parametrize("field", ["flow_m3h", "head_m", "npsha_m"])
@pytest.mark.parametrize("value", [0, -1, float("nan"), float("inf"), 1e12, "much", True])
def test_a_bad_number_is_refused_by_name(field, value):
    with pytest.raises(InputError) as refusal:
        SelectionRequest.parse({"flow_m3h": 60, "head_m": 50, field: value})
    assert list(refusal.value.fields) == [field]
