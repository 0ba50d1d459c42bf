"""Each application, from the first page to a PDF, as a newcomer goes through it."""

import pytest
from playwright.sync_api import expect

from catalog.demo.generator import demo_families
from catalog.store import save_families
from tests.browser.test_wizard import Reader

READERS = [("en-US", False), ("pt-BR", True)]


@pytest.fixture(autouse=True)
def catalogue(transactional_db):
    save_families(demo_families())


def choose(reader, application):
    reader.press(application, "link")
    expect(reader.page.locator(".purposes [aria-current]")).to_have_text(reader.words(application))
    reader.page.wait_for_load_state()


@pytest.mark.parametrize(("locale", "phone"), READERS, ids=["en-desktop", "pt-phone"])
def test_from_a_blank_borehole_to_a_datasheet(open_page, check_page, locale, phone):
    page = open_page(locale, phone)
    reader = Reader(page, locale)
    page.goto("/installation/")
    reader.box("Flow").fill("10")
    choose(reader, "Borehole")
    reader.press("Next step")
    reader.box("Inner diameter of the casing").fill("150")
    reader.box("Dynamic level").fill("55")
    reader.box("Setting depth").fill("66")
    reader.box("Material and size").select_option("steel:50")
    expect(page.locator("#totals .sketch")).to_contain_text(reader.figure("66.00"))
    check_page(page)
    reader.press("Next step")
    reader.box("Material and size").select_option("pvc:50")
    reader.box("Length").fill("120")
    reader.box("Liquid level").fill("12")
    expect(page.locator("#totals .facts")).to_contain_text(reader.figure("67.00"))
    reader.press("Find pumps")
    expect(page.locator(".ranking")).to_contain_text(reader.words("Clearance in the casing"))
    check_page(page)
    page.locator(".ranking .name a").first.click()
    expect(page.locator("#application-title")).to_have_text(reader.words("Borehole"))
    check_page(page)
    reader.press("Issue the datasheet")
    assert "Iara" in reader.downloaded_pdf()


def test_each_example_finds_a_pump(open_page, check_page):
    page = open_page(phone=True)
    reader = Reader(page, "en-US")
    for application in ("Sewage and drainage", "Fire", "Irrigation", "Building supply"):
        page.goto("/")
        choose(reader, application)
        reader.press("Fill in an example", "link")
        expect(reader.box("Flow")).not_to_be_empty()
        check_page(page)
        reader.press("Find pumps")
        expect(page.locator(".duty-line")).to_contain_text(application)
        expect(page.locator(".ranking .is-first")).to_be_visible()


def test_nothing_typed_is_lost_between_applications_and_ways_in(page):
    reader = Reader(page, "en-US")
    page.goto("/?application=borehole&altitude_m=1500")
    reader.box("Total head").fill("80")
    reader.box("Dynamic level").fill("55")
    choose(reader, "Fire")
    expect(reader.box("Dynamic level")).to_have_count(0)
    reader.press("Size my installation", "link")
    expect(page.locator("[name='installation.altitude_m']")).to_have_value("1500")
    page.reload()
    reader.press("I know flow and head", "link")
    expect(reader.box("Total head")).to_have_value("80")
    choose(reader, "Borehole")
    expect(reader.box("Dynamic level")).to_have_value("55")
    expect(page.locator("[name=fire_pump]")).to_have_count(0)


def test_the_first_page_leads_through_signing_in_to_the_import(page, admin_user):
    page.goto("/")
    page.get_by_role("link", name="Import a maker's catalogue").click()
    page.fill("[name=username]", admin_user.username)
    page.fill("[name=password]", "password")
    page.press("[name=password]", "Enter")
    page.wait_for_url("**/importjob/add/")
    expect(page.locator("input[type=file]")).to_be_attached()
