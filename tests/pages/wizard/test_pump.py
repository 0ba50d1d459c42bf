"""Exact's head is 62.5(D/200)²s² − Q²/288, and the system's is Q²/72."""

import pytest

from catalog.models import Family
from selection.models import Selection
from tests.pages.wizard.pages import (
    PORTUGUESE,
    address,
    filled_in,
    select,
    selection_at,
    text_of,
)


@pytest.fixture
def page(selection):
    return address(selection, "pumps/1/")


def test_the_page_shows_the_duty_the_motor_and_the_checks(as_owner, page):
    shown = text_of(as_owner.get(page))
    assert "Ranked 1 of 5 180 mm impeller · 3500 rpm" in shown
    assert "Shaft power 10.80 cv 7.94 kW Motor 15 cv 11 kW · 2 poles" in shown
    assert "Cavitation Passes 8.00 m available" in shown
    assert "Energy a year 4,000 h" in shown


def test_the_page_speaks_portuguese(as_owner, page):
    shown = text_of(as_owner.get(page, headers=PORTUGUESE))
    assert "Potência no eixo 10,80 cv 7,94 kW Motor 15 cv 11 kW · 2 polos" in shown


def test_a_test_tolerance_shows_its_band(client):
    shown = text_of(client.get(address(select(client, test_tolerance="2B"), "pumps/1/")))
    assert "Band around the curve H ±5.0 %; Q ±8.0 %" in shown
    assert "Weakest pump in the band" in shown


@pytest.mark.parametrize(
    ("change", "flow"),
    [
        ({"diameter_mm": "200"}, 60),
        ({"diameter_mm": "200", "speed_rpm": "3325"}, 57),
        ({"count": "2"}, 58.57),
        ({"count": "2", "arrangement": "series"}, 69.71),
    ],
)
def test_a_what_if_moves_the_operating_point_and_stores_nothing(as_owner, page, change, flow):
    response = as_owner.get(page, change)
    assert response.context["pump"].operating_point.flow_m3h == pytest.approx(flow, abs=0.05)
    assert "Trial, not saved" in text_of(response)
    assert Selection.objects.count() == 1


def test_a_blank_speed_is_sized_for_the_duty(as_owner, page):
    pump = as_owner.get(page, {"diameter_mm": "200", "speed_rpm": ""}).context["pump"]
    assert pump.speed_rpm == pytest.approx(3150, abs=2)
    assert pump.uses_drive


def test_a_blank_diameter_is_sized_for_the_duty(as_owner, page):
    pump = as_owner.get(page, {"diameter_mm": "", "speed_rpm": "3400"}).context["pump"]
    assert pump.diameter_mm == 185.5  # 180 × 3500/3400, rounded up


@pytest.mark.parametrize("options", [{}, {"control": "speed"}, {"pumps.min_count": "2"}])
def test_a_what_if_that_changes_nothing_gives_the_stored_figures(client, options):
    made = select(client, flow_m3h="57", **options)
    for stored in made.snapshot.candidates[:3]:
        page = address(made, f"pumps/{stored.rank}/")
        tried = client.get(page, filled_in(client.get(page), "what-if")).context["pump"]
        assert (tried.score, tried.motor) == (stored.score, stored.motor)


def test_a_what_if_that_falls_short_says_so(as_owner, page):
    shown = text_of(as_owner.get(page, {"diameter_mm": "160"}))
    assert "This pump does not meet the duty." in shown
    assert "it gives 29.8" in shown


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"diameter_mm": "300"}, "Impeller diameter: "),
        ({"speed_rpm": "3.500"}, "Speed: “3.500” is ambiguous"),
        ({"speed_rpm": "9000"}, "Speed: "),
        ({"count": "99"}, "Pumps running: Must be at most 8."),
        ({"arrangement": "stacked"}, "Arrangement: Must be one of"),
    ],
)
def test_a_what_if_that_cannot_be_shows_why_and_no_figures(as_owner, page, change, problem):
    shown = text_of(as_owner.get(page, change))
    assert problem in shown
    assert "Shaft power — — Motor —" in shown


def test_a_what_if_is_kept_as_a_selection_of_its_own(as_owner, page, selection):
    kept = selection_at(as_owner.post(f"{page}?diameter_mm=190").url)
    assert [pump.diameter_mm for pump in kept.snapshot.candidates] == [190]
    assert (kept.reference, kept.owner) == ("P-101", selection.owner)


def test_a_near_miss_opens_and_can_be_made_to_fit(as_owner, selection):
    page = address(selection, "near-misses/1/")
    assert "This pump does not meet the duty." in text_of(as_owner.get(page))
    in_series = {"count": "2", "arrangement": "series", "diameter_mm": "160"}
    assert "does not meet" not in text_of(as_owner.get(page, in_series))


def test_a_pump_too_strong_for_its_least_trim_still_says_why_it_was_left_out(client):
    made = select(client, flow_m3h="48", head_m="25")  # At 160 mm it gives 32 m: 28 % over.
    place = [miss.family.name for miss in made.snapshot.rejected].index("Exact") + 1
    page = address(made, f"near-misses/{place}/")
    shown = text_of(client.get(page))
    assert "The search left this pump out. Trimmed to its limit of 160 mm" in shown
    assert selection_at(client.post(page).url).snapshot.candidates[0].diameter_mm == 160


def test_a_near_miss_off_its_curve_has_no_figures_and_no_downloads(client):
    page = address(select(client, flow_m3h="250"), "near-misses/1/")
    assert "There is no curve to draw" in text_of(client.get(page))
    assert client.get(f"{page}epanet.inp").status_code == 404


def test_a_pump_gone_from_the_catalogue_still_shows_as_selected(as_owner, page):
    Family.objects.get(name="Exact").delete()
    assert "Shaft power 10.80 cv" in text_of(as_owner.get(page))
    assert as_owner.get(f"{page}epanet.inp").status_code == 200
    assert "no such family" in text_of(as_owner.get(page, {"diameter_mm": "190"}))


@pytest.mark.parametrize("rest", ["pumps/0/", "pumps/6/", "near-misses/2/", "pumps/6/epanet.inp"])
def test_a_rank_past_the_list_is_not_found(as_owner, selection, rest):
    assert as_owner.get(address(selection, rest)).status_code == 404


@pytest.mark.parametrize(("name", "content"), [("epanet.inp", "[CURVES]"), ("analysis.csv", "f_h")])
def test_downloads_follow_the_what_if(as_owner, page, name, content):
    stored, tried = (as_owner.get(page + name + query) for query in ("", "?diameter_mm=200"))
    assert content in stored.text
    assert "test-pumps-exact-180mm-3500rpm" in stored["Content-Disposition"]
    assert "200mm" in tried["Content-Disposition"]
    assert tried.text != stored.text
