"""However late scripts and answers arrive, the figures shown belong to the values shown."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from catalog.store import save_families
from selection.models import Selection
from tests.browser.steps import search
from tests.factories import family

CALCULATOR = "/calculators/operating-point/"


def hold_next(page, pattern):
    """A list that receives the next matching request, which waits to be continued."""
    held = []
    page.route(pattern, lambda route: held.append(route), times=1)
    return held


@contextmanager
def before_its_scripts(page, address):
    """Open a page and hold htmx back, which holds the deferred scripts that follow it."""
    held = hold_next(page, "**/htmx*.js")
    page.goto(address, wait_until="commit")
    page.wait_for_function("() => document.readyState === 'interactive'")
    yield
    assert page.evaluate("() => window.htmx") is None
    (route,) = held
    route.continue_()
    page.wait_for_load_state()


@pytest.fixture
def results_address(page):
    """The family's 200 mm impeller gives 60 m³/h on this system, and 57 m³/h at 3325 rpm."""
    save_families([family()])
    search(page)
    return page.url


def test_the_slider_reaches_its_box_and_the_figures(page, results_address):
    with before_its_scripts(page, f"{results_address}pumps/1/"):
        page.get_by_label("Slide the impeller diameter").press("End")
    expect(page.locator("[name=diameter_mm]")).to_have_value("200")
    expect(page.locator("[data-figure=operating-flow]")).to_contain_text("60.0")


def test_a_diameter_typed_after_sliding_wins(page, results_address):
    slider = page.get_by_label("Slide the impeller diameter")
    with before_its_scripts(page, f"{results_address}pumps/1/"):
        page.fill("[name=diameter_mm]", "190")
        slider.press("Home")
        page.fill("[name=diameter_mm]", "200")
        page.get_by_label("Speed (rpm)").fill("3325")
    expect(page.locator("[data-figure=operating-flow]")).to_contain_text("57.0")
    expect(slider).to_have_value("200")


def test_the_running_totals_take_in_what_was_typed(page):
    with before_its_scripts(page, "/system/"):
        page.get_by_label("Flow", exact=True).fill("54")
        page.get_by_label("Static head", exact=True).fill("20")
        page.fill("[name='system.k']", "0,01")
    expect(page.locator("[data-total=head]")).to_contain_text("49.16")  # 20 + 0.01 × 54²


def type_pump_and_system(page):
    """They meet at √(64 / 0.04) = 40 m³/h and 36 + 0.035 × 40² = 92 m."""
    page.fill("[name='pumps.0.coefficients']", "100; 0; -0.005")
    page.fill("[name='system.static_head_m']", "36")
    page.fill("[name='system.k']", "0.035")


def test_a_calculator_answers_what_was_typed(page):
    with before_its_scripts(page, CALCULATOR):
        type_pump_and_system(page)
    expect(page.locator("#answer")).to_contain_text("92.0")


def test_boxes_about_to_be_replaced_take_no_typing(page):
    page.goto(CALCULATOR)
    held = hold_next(page, f"**{CALCULATOR}")
    box = page.locator("[name='system.k']")
    with page.expect_request(f"**{CALCULATOR}"):
        page.get_by_role("button", name="Add a different pump").click()
    box.press("7")
    expect(box).to_have_value("")
    held[0].continue_()
    expect(page.locator("[name='pumps.1.coefficients']")).to_be_visible()
    box.press("7")
    expect(box).to_have_value("7")


def test_an_answer_on_its_way_is_dropped_with_the_row_that_it_counted(page):
    page.goto(CALCULATOR)
    page.get_by_role("button", name="Add a different pump").click()
    page.fill("[name='pumps.1.coefficients']", "100; 0; -0.005")
    type_pump_and_system(page)
    expect(page.locator("#answer")).to_contain_text("97.7")  # 36 + 0.035 × 64 / 0.03625
    hold_next(page, f"**{CALCULATOR}")
    with page.expect_request(f"**{CALCULATOR}"):
        page.fill("[name='pumps.1.coefficients']", "100; 0; -0.006")
    with page.expect_event("requestfailed"):
        page.locator(".row-remove[value='pumps.1']").click()
    expect(page.locator("#answer")).to_contain_text("92.0")


def test_deleting_asks_first(page, results_address):
    questions = []
    page.on("dialog", lambda dialog: (questions.append(dialog.message), dialog.dismiss()))
    with before_its_scripts(page, results_address):
        page.get_by_role("button", name="Delete").click()
        assert questions == ["Delete this selection and its reports?"]
    assert Selection.objects.count() == 1


def test_a_failed_update_is_owned_up_to_until_one_succeeds(page, page_problems, results_address):
    page.goto(f"{results_address}pumps/1/")
    warning = page.get_by_text("its figures may be out of date")
    page.route("**/pumps/1/?*", lambda route: route.abort(), times=1)
    page.fill("[name=diameter_mm]", "190")
    expect(warning).to_be_visible()
    page.fill("[name=diameter_mm]", "200")
    expect(page.locator("[data-figure=operating-flow]")).to_contain_text("60.0")
    expect(warning).to_be_hidden()
    page_problems[:] = [problem for problem in page_problems if not problem.startswith("console:")]
