import re
from dataclasses import replace
from html import unescape

import pytest

from catalog.models import Family
from catalog.store import save_families
from tests.factories import family, similar_impeller
from tests.pages.wizard.pages import address, select, text_of

PATH = "/equivalents/"


@pytest.fixture
def exact():
    return {"pump.family_id": Family.objects.get(name="Exact").pk}


def test_a_pump_alone_is_replaced_at_its_best_efficiency_point(client, exact):
    response = client.get(PATH, exact | {"pump.diameter_mm": "180"})
    assert "Pumps for 54.0 m³/h at 40.5 m" in text_of(response)
    assert [pump.family.name for pump, _check in response.context["rows"]] == ["Wide"]


def test_only_a_signed_in_user_sees_prices_and_their_difference(client, as_owner, exact):
    assert "4,321 −3,456" in text_of(as_owner.get(PATH, exact))
    assert not re.search("4,321|3,456|7,777", text_of(client.get(PATH, exact)))


def test_a_pumps_page_leads_here_with_its_group_and_its_liquid(client):
    typed = {"flow_m3h": "108", "pumps.min_count": "2", "liquid.temperature_c": "40"}
    page = client.get(address(select(client, npsha_m="9.1237", **typed), "pumps/1/"))
    response = client.get(unescape(re.search(f'"({PATH}.*?)#', page.text)[1]))
    duty = response.context["found"].duty
    assert (duty.flow_m3h, duty.head_m, duty.npsha_m) == (108, 40.5, 9.123)
    assert {pump.group.count for pump, _check in response.context["rows"]} == {2}
    assert response.context["rows"][0][1]["liquid.temperature_c"] == "40"


def test_an_equivalent_opens_with_the_figures_that_were_listed(client, exact):
    [(listed, check)] = client.get(PATH, exact).context["rows"]
    opened = client.post("/", check, follow=True).context["pump"]
    assert (opened.family, opened.shaft_power_kw) == (listed.family, listed.shaft_power_kw)


def test_a_diameter_that_the_family_lacks_is_blamed_on_its_box(client, exact):
    response = client.get(PATH, exact | {"pump.diameter_mm": "500"})
    assert list(response.context["form"].parts["pump"].errors) == ["diameter_mm"]


@pytest.mark.parametrize("query", [{}, {"pump.family_id": "999999"}, {"pump.family_id": "x"}])
def test_without_a_family_there_is_no_page(client, query):
    assert client.get(PATH, query).status_code == 404


def test_a_submerged_pump_and_a_dry_one_do_not_replace_each_other(client):
    builds = {"Old": ("borehole", 140), "Slim": ("borehole", 96), "Stout": ("borehole", 142)}
    builds["Dry"] = ("end-suction", None)
    save_families(
        [
            replace(family(name, manufacturer=name), pump_type=kind, body_diameter_mm=width)
            for name, (kind, width) in builds.items()
        ]
    )

    def names(original, **typed):
        named = {"pump.family_id": Family.objects.get(name=original).pk, "pump.diameter_mm": 180}
        return {
            pump.family.name for pump, _check in client.get(PATH, named | typed).context["rows"]
        }

    assert names("Old") == {"Slim", "Stout"}
    assert names("Old", **{"well.casing_mm": "141"}) == {"Slim"}
    assert "Exact" in names("Dry")  # Its type is not recorded.
    assert names("Dry").isdisjoint(builds)
    assert names("Old", pump_types="end-suction") == {"Dry"}


def test_a_fire_pump_s_equivalents_are_checked_as_fire_pumps(client):
    page = client.get(address(select(client, fire_pump="1", flow_m3h="40"), "pumps/1/"))
    found = client.get(unescape(re.search(f'"({PATH}.*?)#', page.text)[1])).context["found"]
    assert {pump.fire.passes for pump in (found.original, *found.equivalents)} == {True}


def test_the_selections_margins_and_motor_rules_hold_for_its_equivalents(client):
    typed = {"npsha_m": "9", "npsh_margin_m": "2", "motor_basis": "whole_curve"}
    page = client.get(address(select(client, reserve_rule="api-610", **typed), "pumps/1/"))
    found = client.get(unescape(re.search(f'"({PATH}.*?)#', page.text)[1])).context["found"]
    assert found.equivalents
    for pump in (found.original, *found.equivalents):
        assert pump.npsh.required_m == pytest.approx(pump.npsh.npshr_m + 2)
        assert (pump.motor.rule_reserve_pct, pump.motor.worst.code) == (25, "whole_curve")


def test_no_equivalent_is_marked_least_energy_where_the_original_uses_less(client):
    def rival(name, efficiency):
        curve = [[0, 0], [45, efficiency * 0.9375], [90, efficiency * 0.75]]
        impellers = [similar_impeller(200, efficiency_pct=curve)]
        return family(name, manufacturer=name, impellers=impellers, pump_type="borehole")

    save_families([rival("Best", 80), rival("Fair", 70), rival("Poor", 60)])

    def marked(original):
        found = client.get(PATH, {"pump.family_id": Family.objects.get(name=original).pk})
        return "Least energy" in text_of(found)

    assert (marked("Best"), marked("Poor")) == (False, True)
