import html
import re

import pytest
from django.utils.html import strip_tags

from catalog.models import Family
from pages.installed import forms
from selection.models import Selection
from tests.factories import similar_impeller
from tests.selection.installed.cases import saved

pytestmark = pytest.mark.django_db
PAGE = "/calculators/installed-pump/"
TYPED = {
    "flow_m3h": "60",
    "suction_pressure_bar": "0",
    "discharge_pressure_bar": "45",
    "discharge_pressure_bar_unit": "mca",
    "input_power_kw": "13,62",
    "motor_efficiency_pct": "90",
    "valve_loss_m": "9",
    "energy.hours_per_year": "4000",
    "energy.tariff_per_kwh": "0,5",
    "costs.installing": "1000",
}


def words(response):
    assert response.status_code == 200
    return " ".join(html.unescape(strip_tags(response.text.replace("<", " <"))).split())


def naming(pump):
    return {f"pump.{name}": value for name, value in pump.items()}


def test_the_page_opens_empty_and_answers_its_example_in_both_languages(client):
    assert "errorlist" not in client.get(PAGE).text
    assert "43.2 m Efficiency of the pump 58.1 %" in words(
        client.get(f"{PAGE}?example", follow=True)
    )
    portuguese = client.get(f"{PAGE}?example", follow=True, headers={"Accept-Language": "pt-BR"})
    assert "58,1 %" in words(portuguese)


def test_a_catalogue_pump_is_drawn_with_how_far_it_has_fallen(client):
    response = client.get(PAGE, TYPED | naming(saved()))
    assert "Head has fallen by 10.0 %" in words(response)
    assert "Efficiency has fallen by 15.0 points" in words(response)
    assert "Trimmed impeller 183.5 mm" in words(response)
    assert "<svg" in response.context["chart"]


def test_a_refusal_stands_beside_its_field_and_keeps_what_was_typed(client):
    response = client.get(PAGE, TYPED | {"discharge_pressure_bar_unit": "bar"})
    (problem,) = response.context["problems"]
    assert problem.anchor == "id_discharge_pressure_bar"
    assert "the gauges read in m.c.a." in problem.message
    assert 'value="13,62"' in response.text


def test_a_vacuum_may_be_typed_in_mercury(client):
    vacuum = {"suction_pressure_bar": "-150", "suction_pressure_bar_unit": "mmHg"}
    assert "Total head 47.0 m" in words(client.get(PAGE, TYPED | vacuum))


def test_prices_and_retired_families_are_for_those_signed_in(client, owner):
    saved(impellers=[similar_impeller(200, head=36, price=73_000)])
    retired = naming(saved("Old"))
    Family.objects.filter(name="Old").update(active=False)
    assert "74,000" not in words(client.get(PAGE, TYPED))
    refused = client.get(PAGE, TYPED | retired)
    assert [each.anchor for each in refused.context["problems"]] == ["id_pump.family_id"]
    assert "Old" not in words(refused)
    client.force_login(owner)
    assert {"74,000", "Old"} <= set(words(client.get(PAGE, TYPED | retired)).split())


def test_a_replacement_opens_as_a_selection_with_the_same_figures(client):
    saved()
    option, _cells, typed = client.get(PAGE, TYPED).context["replacements"][0]
    assert client.post("/", typed)["Location"].endswith("/pumps/1/")
    (pump,) = Selection.objects.get().snapshot.candidates
    assert (pump.diameter_mm, pump.input_power_kw) == (
        option.pump.diameter_mm,
        option.input_power_kw,
    )


def test_a_long_list_of_models_is_narrowed_by_name(client, monkeypatch):
    monkeypatch.setattr(forms, "MOST_LISTED", 1)
    chosen, _other, _wanted = saved("A"), saved("B"), saved("C 50")
    assert 'name="pump.find"' in client.get(PAGE).text
    listed = client.get(f"{PAGE}models/", naming(chosen) | {"pump.find": "test 50"})
    assert re.findall(r'<option value="\d+"[^>]*>(.*?)<', listed.text) == ["C 50", "A"]
