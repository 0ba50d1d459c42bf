import pytest

from selection.schema.request import SelectionRequest
from selection.store import create_selection
from tests.reports.cases import pipe

MAIN = pipe(600, "check-valve", nominal_mm=100, end_level_m=20)
SITE = {"source": {"level_m": 0}, "discharge": [MAIN], "reservoirs": [{"level_m": 24}]}


@pytest.fixture
def pump_page(owner):
    def address(**site):
        asked = SelectionRequest.parse({"flow_m3h": 54, "installation": SITE | site, "limit": 1})
        return f"/selections/{create_selection(asked, owner=owner).pk}/pumps/1/"

    return address


def test_one_click_gives_the_verdict_and_another_tries_the_vessel_found(as_owner, pump_page):
    here = pump_page()
    assert f'href="{here}trip/"' in as_owner.get(here).text
    failing = as_owner.get(f"{here}trip/")
    assert failing.context["result"].verdict.verdict == "Fails"
    assert "With half the inertia" in failing.text
    protected = as_owner.get(dict(failing.context["trials"])["Try this air vessel"])
    assert "Conditional pass</strong> It requires an air vessel at the pumps" in protected.text


def test_what_stops_the_check_is_said_and_a_missing_figure_is_asked_for(as_owner, pump_page):
    tanks = [{"level_m": 24, "pipes": [pipe(10, nominal_mm=100)]}] * 2
    assert (
        "Branched lines are not modelled"
        in as_owner.get(f"{pump_page(reservoirs=tanks)}trip/").text
    )
    here = pump_page(
        discharge=[{"length_m": 600, "inner_diameter_mm": 98, "hazen_williams_c": 150}]
    )
    for query, field in (("", "wave_speed_m_s"), ("pump_trip.inertia_kg_m2=-1", "inertia_kg_m2")):
        problems = as_owner.get(f"{here}trip/?{query}").context["problems"]
        assert [problem.anchor for problem in problems] == [f"id_pump_trip.{field}"]


def test_it_is_only_for_a_readers_own_candidate(as_owner, as_stranger, pump_page):
    here = pump_page()
    assert as_stranger.get(f"{here}trip/").status_code == 404
    assert as_owner.get(f"{here}trip/".replace("/1/", "/2/")).status_code == 404


def test_a_bare_duty_has_no_link(as_owner, selection):
    assert "trip/" not in as_owner.get(f"/selections/{selection.pk}/pumps/1/").text
