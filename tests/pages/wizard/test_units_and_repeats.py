import re

import pytest
from knox.models import AuthToken

from catalog.demo import demo_families
from catalog.store import save_families
from selection.models import Selection
from tests.pages.wizard.pages import address, select, text_of

US = {"flow_m3h": "237.7548", "flow_m3h_unit": "gpm", "head_m": "132.8740", "head_m_unit": "ft"}


def test_checks_and_near_misses_are_in_the_readers_units(client):
    """Weak gives 36.66 m where 40.5 are needed; Exact needs 3 m and a margin of 0.6."""
    made = select(client, npsha_m="30", npsha_m_unit="ft", **US)
    assert "it gives 120.28 ft, 12.59 ft (9.5 %) short." in text_of(client.get(address(made)))
    page = text_of(client.get(address(made, "pumps/1/")))
    assert "30.00 ft available" in page
    assert re.findall(r".{40}m³/h", page.partition("Apply")[2]) == []


def test_the_api_stays_in_its_own_units_after_such_a_page(client):
    made = select(client, **US)
    client.get(address(made))
    assert "36.66 m" in made.snapshot.rejected[0].reasons[0].message


def test_levels_typed_in_feet_give_heads_in_feet(client):
    system = {"system.static_head_m": "100", "system.static_head_m_unit": "ft", "system.k": "0.003"}
    client.post("/system/", {"flow_m3h": "238", "flow_m3h_unit": "gpm"} | system)
    assert client.session["display_units"] == {"flow": "gpm", "head": "ft"}


def test_units_chosen_in_the_menu_outlast_a_change_of_duty(client):
    made = select(client)
    client.post("/units/", {"flow": "gpm", "head": "ft"})
    client.get(address(made, "edit/"))
    assert "gpm at" in text_of(client.get(address(select(client, flow_m3h="50"))))


@pytest.mark.parametrize(("language", "typed"), [("pt-BR", "6.000"), ("en", "6,000")])
def test_thousands_are_read_where_only_they_are_plausible(client, language, typed):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = language
    money = {"energy.maintenance_per_year": f"1{typed[1:]}".replace("1", "15")}
    made = select(client, **{"energy.hours_per_year": typed}, **money)
    energy = made.snapshot.request.energy
    assert (energy.hours_per_year, energy.maintenance_per_year) == (6000, 15000)
    assert re.search(f"“{typed}” .* 6000 h", text_of(client.get(address(made))))


def test_a_flow_that_reads_two_ways_is_still_refused(client):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "pt-BR"
    assert client.post("/", {"flow_m3h": "1.750", "head_m": "40"}).status_code == 200


@pytest.mark.parametrize(("tariff", "is_queried"), [("0.8", False), ("80", True), ("0.0008", True)])
def test_an_implausible_tariff_is_queried(client, tariff, is_queried):
    made = select(client, **{"energy.hours_per_year": "4000", "energy.tariff_per_kwh": tariff})
    assert ("Is the tariff really" in text_of(client.get(address(made)))) is is_queried


def test_a_form_sent_twice_makes_one_selection_and_a_new_form_another(client):
    sent = {"flow_m3h": "54", "head_m": "40", "csrfmiddlewaretoken": "first page"}
    assert client.post("/", sent)["Location"] == client.post("/", sent)["Location"]
    client.post("/", sent | {"csrfmiddlewaretoken": "second page"})
    assert Selection.objects.count() == 2


def test_reloading_the_page_of_a_new_token_makes_no_second(as_owner):
    sent = {"name": "ERP", "days": "30", "csrfmiddlewaretoken": "page"}
    as_owner.post("/tokens/", sent)
    assert "made already" in text_of(as_owner.post("/tokens/", sent, follow=True))
    assert AuthToken.objects.count() == 1


def test_keep_it_saves_the_boxes_and_not_the_trial_before(client):
    page = address(select(client), "pumps/1/")
    kept = client.post(f"{page}?diameter_mm=185", {"diameter_mm": "190"}, follow=True)
    assert kept.context["pump"].diameter_mm == 190


def test_a_what_if_keeps_the_poles_of_the_build_that_was_opened(client):
    made = select(client, control="speed", flow_m3h="40", head_m="22")
    opened = next(pump for pump in made.snapshot.candidates if pump.family.name == "Exact")
    page = address(made, f"pumps/{opened.rank}/")
    tried = client.get(page, {"speed_rpm": "2080"}).context["pump"]
    assert (opened.poles, tried.poles, tried.speed_rpm) == (2, 2, 2080)


def test_fictional_pumps_follow_all_the_real_ones(client):
    save_families(demo_families())
    found = select(client, limit="20").snapshot.candidates
    fictional = [pump.family.is_demo for pump in found]
    assert fictional == sorted(fictional)
    assert (fictional[0], fictional[-1]) == (False, True)
