import pytest

from catalog.models import Family
from selection.models import Selection
from tests.pages.wizard.pages import (
    DUTY,
    PORTUGUESE,
    address,
    filled_in,
    problems,
    select,
    text_of,
)


def test_flow_and_head_are_enough_for_a_ranked_list(client):
    response = client.post("/", DUTY, follow=True)
    assert "Pumps for 54.0 m³/h at 40.5 m" in text_of(response)
    assert "Test Pumps Exact Ø 180 mm · 3500 rpm 75.0 10.80 15" in text_of(response)


@pytest.mark.parametrize(
    ("typed", "unit", "flow"),
    [("27,5", "m3/h", 27.5), ("27.5", "m3/h", 27.5), ("15", "L/s", 54), ("900", "L/min", 54),
     ("440,29", "gpm", 100), ("1.000,5", "L/min", 60.03)],
)  # fmt: skip
def test_a_flow_is_read_in_any_unit_with_either_mark(client, typed, unit, flow):
    made = select(client, flow_m3h=typed, flow_m3h_unit=unit)
    assert made.flow_m3h == pytest.approx(flow, rel=1e-4)


@pytest.mark.parametrize(
    ("typed", "unit", "head"),
    [("40", "mca", 40), ("4", "bar", 40.789), ("400", "kPa", 40.789), ("50", "psi", 35.153),
     ("100", "ft", 30.48), ("4", "kgf/cm2", 40)],
)  # fmt: skip
def test_a_head_is_read_in_any_unit(client, typed, unit, head):
    assert select(client, head_m=typed, head_m_unit=unit).head_m == pytest.approx(head, rel=1e-4)


@pytest.mark.parametrize(("unit", "head"), [("m", 4), ("mca", 5), ("bar", 50.986)])
def test_a_pressure_becomes_head_by_the_liquids_own_density(client, unit, head):
    oil = {"liquid.density_kg_m3": "800", "liquid.viscosity_cst": "2"}
    made = select(client, head_m="4", head_m_unit=unit, **oil)
    assert made.head_m == pytest.approx(head, rel=1e-4)


@pytest.mark.parametrize("typed", ["1.750", "1,750"])
@pytest.mark.parametrize(
    ("headers", "word"), [({}, "ambiguous"), (PORTUGUESE, "ambíguo")], ids=["en", "pt"]
)
def test_a_number_that_reads_two_ways_is_questioned(client, typed, headers, word):
    response = client.post("/", DUTY | {"flow_m3h": typed}, headers=headers)
    [message] = problems(response).values()
    assert word in message
    assert "1750" in message
    assert not Selection.objects.exists()


@pytest.mark.parametrize(
    ("typed", "place", "message"),
    [
        ({"flow_m3h": ""}, "Flow", "This field is required."),
        ({"flow_m3h": "much"}, "Flow", "“much” is not a number."),
        ({"flow_m3h": "-3", "flow_m3h_unit": "L/s"}, "Flow", "Must be at least 0.001 m³/h."),
        ({"flow_m3h_unit": "buckets"}, "Flow", "Choose a unit from the list."),
        ({"static_head_m": "41"}, "Static head", "Must not exceed the total head."),
        ({"limit": "2.5"}, "Pumps to list", "Must be a whole number."),
        ({"energy.years": "9"}, "Energy › Running hours a year", "This field is required."),
        (
            {"liquid.density_kg_m3": "900"},
            "Liquid › Kinematic viscosity",
            "Required for a liquid other than water.",
        ),
    ],
)
def test_a_mistake_is_named_and_all_that_was_typed_stays(client, typed, place, message):
    sent = DUTY | {"reference": "P-7", "npsha_m": "20,50", "npsha_m_unit": "ft"} | typed
    response = client.post("/", sent)
    assert problems(response) == {place: message}
    kept = filled_in(response)
    assert {name: kept[name] for name in sent if sent[name] != "buckets"}.items() <= sent.items()


def test_the_address_fills_the_form_without_complaint(client):
    response = client.get("/", {"flow_m3h": "1.750", "head_m_unit": "bar", "poles": "4"})
    kept = filled_in(response)
    assert (kept["flow_m3h"], kept["head_m_unit"], kept["poles"]) == ("1.750", "bar", "4")
    assert "ambiguous" not in response.text


def test_results_and_the_next_blank_form_follow_the_units_typed(client):
    made = select(client, flow_m3h="15", flow_m3h_unit="L/s")
    assert "Pumps for 15.00 L/s at 40.5 m" in text_of(client.get(address(made)))
    assert filled_in(client.get("/"))["flow_m3h_unit"] == "L/s"


def test_a_number_in_the_address_never_takes_the_last_unit_used(client):
    select(client, flow_m3h="15", flow_m3h_unit="L/s")
    assert filled_in(client.get("/?flow_m3h=54"))["flow_m3h_unit"] == "m3/h"


def test_changing_a_selection_shows_it_in_the_units_it_was_typed_in(client):
    made = select(client, flow_m3h="240", flow_m3h_unit="gpm", head_m="58", head_m_unit="psi")
    kept = filled_in(client.get(address(made, "edit/")))
    assert (kept["flow_m3h"], kept["flow_m3h_unit"]) == ("240", "gpm")
    assert (kept["head_m"], kept["head_m_unit"]) == ("58", "psi")


@pytest.mark.parametrize("path", ["/", "/installation/", "/system/"])
@pytest.mark.parametrize("headers", [{}, PORTUGUESE], ids=["en", "pt"])
def test_each_example_can_be_sent_as_it_stands(client, path, headers):
    typed = filled_in(client.get(f"{path}?example", headers=headers))
    assert client.post(path, typed, headers=headers, follow=True).context["selection"].head_m > 50


def test_a_named_pump_is_checked_alone_and_opens_on_its_own_page(client):
    named = {"pump.family_id": Family.objects.get(name="Wide").pk}
    assert "Checking one pump only Other Pumps Wide" in text_of(client.get("/", named))
    response = client.post("/", DUTY | named, follow=True)
    assert response.context["pump"].family.name == "Wide"
    assert response.request["PATH_INFO"].endswith("/pumps/1/")


def test_a_named_pump_that_is_gone_is_reported(client):
    response = client.post("/", DUTY | {"pump.family_id": "999999"})
    assert problems(response) == {"Pump": "There is no such family in the catalogue."}


def test_markup_in_a_tag_stays_text(client):
    made = select(client, reference="<b>P&1</b>")
    for path in ("/", address(made), address(made, "edit/")):
        assert "<b>P" not in client.get(path).text
        assert "&lt;b&gt;P&amp;1" in client.get(path).text


@pytest.mark.parametrize("typed", ["", "0", "-1", "1e400", "1e30", "nan", "\0", "1", "x:y", "٣"])
@pytest.mark.slow
def test_no_text_in_any_box_breaks_a_form(client, typed):
    for path in ("/", "/installation/", "/system/"):
        every_box = dict.fromkeys(filled_in(client.get(f"{path}?example")), typed)
        units = {name: "" for name in every_box if name.endswith("_unit")}
        assert client.post(path, every_box | units).status_code in (200, 302)
