"""The wizard asks what the pump is for, and shows only what that needs."""

import re

import pytest
from django.utils import translation

from catalog.demo.generator import demo_families
from catalog.models import Manufacturer
from catalog.store import save_families
from pages.wizard.examples import APPLICATION_EXAMPLES
from pages.wizard.links import duty_query
from recalque.terminal.table import selection_text
from tests.factories import family
from tests.pages.wizard.pages import (
    DUTY,
    address,
    filled_in,
    problems,
    select,
    selection_at,
    text_of,
)

PATHS = {"start": "/", "installation": "/installation/"}
BOREHOLE = "/installation/?example&application=borehole"


def switched(client, path, typed, application):
    """The form after a click on another application."""
    query = {name: text for name, text in typed.items() if text and "csrf" not in name}
    query |= {"application": application, "from": typed.get("application", "")}
    return filled_in(client.get(path, query))


def sent(client, path, typed):
    return select(client, path, **typed).snapshot.request


@pytest.mark.slow
def test_each_example_finds_a_sound_demonstration_pump(client):
    save_families(demo_families())
    for application, ways in APPLICATION_EXAMPLES.items():
        for way in ways:
            typed = filled_in(client.get(PATHS[way], {"example": "", "application": application}))
            made = select(client, PATHS[way], **typed)
            assert made.snapshot.request.application == application
            assert any(pump.family.is_demo and pump.is_sound for pump in made.snapshot.candidates)
            assert not [each for each in made.snapshot.warnings if each.severity != "note"]


@pytest.mark.parametrize(
    ("application", "asked"),
    [
        ("", set()),
        ("borehole", {"well.casing_mm"}),
        ("sewage", {"wet_well.starts_per_hour"}),
        ("fire", {"fire_pump"}),
    ],
)
def test_an_application_adds_its_own_boxes_and_needs_only_flow_and_head(client, application, asked):
    blank = filled_in(client.get("/", {"application": application}))
    assert {"well.casing_mm", "wet_well.starts_per_hour", "fire_pump"} & set(blank) == asked
    request = sent(client, "/", blank | DUTY)
    assert request.fire_pump == (application == "fire")
    assert bool(request.liquid and request.liquid.solids) == (application == "sewage")
    assert ("borehole" in request.pump_types) == (application == "borehole")


def test_a_borehole_is_stated_by_its_depths_and_its_riser_follows_the_pump(client):
    typed = filled_in(client.get(BOREHOLE))
    assert "installation.source.level_m" not in typed
    made = select(client, "/installation/", **typed)
    assert made.snapshot.duty.static_head_m == 55 + 12
    assert "Dynamic level: 55.00\xa0m" in client.get(address(made)).text

    deeper = filled_in(client.get(address(made, "edit/"))) | {"well.setting_depth_m": "80"}
    site = sent(client, "/installation/", deeper).installation
    assert (site.pump_level_m, [pipe.length_m for pipe in site.discharge]) == (-80, [80, 120])
    again = selection_at(client.post(address(made, "rerun/")).url)
    assert again.snapshot.request == made.snapshot.request


@pytest.mark.parametrize(
    ("name", "text", "place"),
    [
        ("well.setting_depth_m", "50", "The well › Setting depth"),
        ("well.dynamic_level_m", "", "The well › Dynamic level"),
        ("installation.riser.length_m", "-1", "Riser (discharge pipe 1) › Length"),
        ("installation.discharge.0.length_m", "-1", "Discharge pipe 2 › Length"),
    ],
)
def test_a_mistake_in_a_borehole_is_shown_at_its_box(client, name, text, place):
    typed = filled_in(client.get(BOREHOLE)) | {name: text}
    assert list(problems(client.post("/installation/", typed))) == [place]


def test_what_one_application_asks_is_set_aside_in_another_and_comes_back(client):
    path, start = "/installation/", filled_in(client.get("/installation/?example"))
    general = sent(client, path, start)
    depths = {"well.casing_mm": "150", "well.dynamic_level_m": "20", "well.setting_depth_m": "30"}
    in_a_well = switched(client, path, start, "borehole") | depths
    in_a_well["installation.riser.material"] = "steel:80"
    borehole = sent(client, path, in_a_well)
    assert (borehole.installation.suction, borehole.installation.source.level_m) == ([], -20)

    typed = in_a_well
    for application in ("sewage", "fire", ""):
        typed = switched(client, path, typed, application)
    assert sent(client, path, typed) == general
    assert sent(client, path, switched(client, path, typed, "borehole")) == borehole


def test_an_installation_is_still_there_after_a_look_at_another_way_in(client):
    start = filled_in(client.get("/installation/?example"))
    back = filled_in(client.get("/installation/", filled_in(client.get("/", start))))
    assert back["installation.discharge.0.length_m"] == "300"


def test_the_wells_figures_are_on_the_pages_and_in_the_terminal(client):
    save_families([family("Slim", pump_type="borehole", body_diameter_mm=146)])
    made = select(client, application="borehole", **{"well.casing_mm": "150"})
    with translation.override("en"):
        assert "#1: Clearance in the casing: 4.0\xa0mm" in selection_text(made.snapshot)
    assert "Clearance in the casing: 4.0 mm" in text_of(client.get(address(made)))
    shown = text_of(client.get(address(made, "pumps/1/")))
    assert "at least 6 mm 4.0 mm" in shown
    assert "Fit in the well Attention" in shown


def test_only_a_borehole_pump_is_offered_as_the_equivalent_of_one(client):
    slim = {"pump_type": "borehole", "body_diameter_mm": 98}
    save_families([family("Slim", **slim), family("Twin", manufacturer="Other Pumps", **slim)])
    snapshot = select(client, application="borehole").snapshot
    original = next(pump for pump in snapshot.candidates if pump.family.name == "Slim")
    page = client.get(f"/equivalents/?{duty_query(original, snapshot)}")
    assert [pump.family.name for pump in page.context["found"].equivalents] == ["Twin"]
    assert '<input type="hidden" name="pump_types" value="borehole">' in page.text


def test_a_fire_pumps_page_gives_its_three_points(client):
    made = select(client, flow_m3h="48", head_m="54.5", fire_pump="1")
    rank = next(pump.rank for pump in made.snapshot.candidates if pump.family.name == "Exact")
    shown = text_of(client.get(address(made, f"pumps/{rank}/")))
    # H = 62.5 − 12.5(Q/60)², which is 44.5 m at 72 m³/h.
    assert "Shut-off head at most 76.3 m (140 %) 62.5 m (115 %)" in shown
    assert "Head at 72.0 m³/h at least 35.4 m (65 %) 44.5 m (82 %)" in shown


def test_with_only_demonstration_pumps_the_first_page_leads_to_the_import(client, as_owner):
    link = "/admin/catalog/importjob/add/"
    assert link not in client.get("/").text
    Manufacturer.objects.update(is_demo=True)
    assert link in client.get("/").text
    assert "sign in as an administrator" in text_of(client.get("/"))
    assert "Your account cannot import" in text_of(as_owner.get("/"))


@pytest.mark.parametrize(
    ("application", "name"), [("fire", "npsha_m"), ("sewage", "static_head_m")]
)
def test_what_an_application_rests_on_is_asked_once_and_before_the_options(
    client, application, name
):
    first, _fold, options = client.get("/", {"application": application}).text.partition(
        "fold more"
    )
    assert (first.count(f'name="{name}"'), options.count(f'name="{name}"')) == (1, 0)


def test_a_fire_pump_s_figures_are_in_the_unit_typed_and_ask_for_one_npsh(client):
    selection = select(client, fire_pump="1", flow_m3h="600", flow_m3h_unit="L/min")
    page = text_of(client.get(address(selection, "pumps/1/")))
    assert "Head at 900 L/min" in page
    needed = selection.snapshot.candidates[0].fire.overload_npsh_required_m
    assert set(re.findall(r"must provide ([\d.]+)", page)) == {f"{needed:.2f}"}


def test_the_results_say_how_much_of_the_static_head_is_the_outlet_s_pressure(client):
    typed = filled_in(client.get("/installation/?example&application=irrigation", follow=True))
    page = text_of(client.get(address(select(client, "/installation/", **typed))))
    # 8 + 2 m of level, and 300 kPa / (998.2 kg/m³ × g).
    assert "Static head 40.6 m Of which, pressure at the outlet 30.6 m" in page
