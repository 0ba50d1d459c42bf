"""From a blank form to a downloaded PDF, as a person does it."""

import pytest
from django.utils import translation
from playwright.sync_api import expect
from pypdf import PdfReader

from catalog.store import save_families
from tests.browser.steps import search
from tests.factories import family


@pytest.fixture(autouse=True)
def catalogue(transactional_db):
    """Exact is best at 54 m³/h and 40.5 m, and Lifter near the example installation's duty."""
    others = [family(f"Wide {flow}", flow=flow, manufacturer="Other") for flow in (70, 80, 90, 99)]
    lifter = family("Lifter", flow=33, head=62, is_demo=True, manufacturer="Demo")
    save_families([family("Exact"), family("Weak", head=35), lifter, *others])


class Reader:
    """Finds controls by the words that a reader of the page's language sees."""

    def __init__(self, page, locale):
        self.page, self.is_portuguese = page, locale == "pt-BR"

    def words(self, english):
        with translation.override("pt-br" if self.is_portuguese else "en"):
            return translation.gettext(english)

    def figure(self, text):
        return text.replace(".", ",") if self.is_portuguese else text

    def box(self, label):
        found = self.page.get_by_label(self.words(label), exact=True)
        return found.locator("visible=true")

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=self.words(name)).first.click()

    def downloaded_pdf(self):
        with self.page.expect_download() as download:
            self.press("Download PDF", "link")
        pages = PdfReader(download.value.path()).pages
        return " ".join(" ".join(page.extract_text() for page in pages).split())


@pytest.mark.parametrize(
    ("locale", "phone"), [("en-US", False), ("pt-BR", True)], ids=["en-desktop", "pt-phone"]
)
def test_from_flow_and_head_to_a_datasheet(open_page, check_page, locale, phone):
    page = open_page(locale, phone)
    reader = Reader(page, locale)
    page.goto("/")
    check_page(page)
    reader.box("Flow").fill("15")
    page.select_option("[name=flow_m3h_unit]", "L/s")
    reader.box("Total head").fill("40,5")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_contain_text(reader.figure("15.00"))
    check_page(page)

    page.get_by_role("link", name="Test Pumps Exact").click()
    expect(page.locator("#pump-summary")).to_contain_text(reader.figure("10.80"))
    check_page(page)
    reader.press("Issue the datasheet")
    text = reader.downloaded_pdf()
    assert ("Folha de dados" if reader.is_portuguese else "Datasheet").lower() in text.lower()
    assert "Exact" in text
    assert reader.figure("10.80") in text


@pytest.mark.parametrize(
    ("locale", "phone"), [("pt-BR", False), ("en-US", True)], ids=["pt-desktop", "en-phone"]
)
def test_from_an_installation_to_a_calculation_report(open_page, check_page, locale, phone):
    """A textbook line, whose 51.13 m are typed in here box by box."""
    page = open_page(locale, phone)
    reader = Reader(page, locale)

    def type_pipe(length, fittings):
        reader.box("Material and size").select_option("pvc-pba")
        reader.box("Length").fill(length)
        reader.press("Add a fitting")
        reader.box("Equivalent length").fill(fittings)

    page.goto("/")
    reader.press("Size my installation", "link")
    reader.box("Flow").fill("30")
    reader.box("Altitude of the site").fill("500")
    page.fill("[name='liquid.temperature_c']", "20")
    reader.press("Next step")
    reader.box("Liquid level").fill("96")
    reader.box("Level of the pump").fill("100")
    type_pipe("10", "20,8")
    expect(page.locator("[data-total=npsha]")).to_contain_text(reader.figure("5.15"))
    check_page(page)
    reader.press("Next step")
    type_pipe("300", "13.4")
    reader.box("Liquid level").fill("134")
    expect(page.locator("[data-total=head]")).to_contain_text(reader.figure("51.13"))
    expect(page.locator("[data-total=head]")).to_be_in_viewport()
    reader.press("Find pumps")
    expect(page.locator("h1")).to_contain_text(reader.figure("51.1"))
    check_page(page)

    reader.press("More reports and options", "link")
    page.select_option("[name=kind]", "calculation")
    check_page(page)
    reader.press("Issue the report")
    text = reader.downloaded_pdf()
    title = "Memorial de cálculo" if reader.is_portuguese else "Calculation report"
    assert title.lower() in text.lower()
    assert reader.figure("51.13") in text


def test_reload_back_an_error_and_the_other_language_lose_nothing(page, check_page):
    length = page.locator("[name='installation.discharge.0.length_m']")
    unit = page.locator("[name='installation.discharge.0.length_m_unit']")

    def nothing_is_lost(typed):
        expect(length).to_have_value(typed)
        expect(unit).to_have_value("ft")
        expect(page.locator("[name='installation.check_aged_pipe'][value='1']")).not_to_be_checked()

    page.goto("/installation/")
    page.get_by_role("link", name="Fill in an example").click()
    page.get_by_role("button", name="Preferences").click()
    page.get_by_text("Losses, pipe sizes and scenarios").click()
    page.get_by_label("Also check with aged pipe").uncheck()
    page.get_by_role("button", name="Previous step").click()
    length.fill("1.000")
    unit.select_option("ft")
    page.reload()
    expect(length).to_be_visible()
    nothing_is_lost("1.000")
    page.go_back()
    expect(page.get_by_role("heading", name="Preferences")).to_be_visible()
    nothing_is_lost("1.000")

    page.get_by_role("button", name="Find pumps").click()
    expect(page.locator("#problems")).to_contain_text("ambiguous")
    check_page(page)
    page.locator("#problems a").click()
    expect(length).to_be_focused()
    page.reload()
    nothing_is_lost("1.000")

    length.fill("1000")
    page.get_by_role("button", name="Português").click()
    expect(page.locator("html")).to_have_attribute("lang", "pt-br")
    nothing_is_lost("1000")
    page.get_by_role("button", name="Buscar bombas").click()
    page.wait_for_url("**/selections/**")
    page.go_back()
    nothing_is_lost("1000")


def test_the_flow_goes_along_to_another_way_in(page, check_page):
    page.goto("/")
    page.get_by_label("Flow", exact=True).fill("15")
    page.select_option("[name=flow_m3h_unit]", "L/s")
    page.get_by_role("link", name="I have the system curve").click()
    page.get_by_label("Static head", exact=True).fill("20")
    page.fill("[name='system.k']", "0,01")
    expect(page.locator("[data-total=head]")).to_contain_text("49.16")  # 20 + 0.01 × 54²
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    check_page(page)


def test_a_what_if_shows_at_once_and_survives_a_reload(page, check_page):
    search(page)
    page.get_by_role("link", name="Test Pumps Exact").click()
    flow = page.locator("[data-figure=operating-flow]")
    page.get_by_label("Slide the impeller diameter").press("End")
    expect(flow).to_contain_text("60.0")
    page.get_by_label("Speed (rpm)").fill("3325")
    expect(flow).to_contain_text("57.0")
    expect(page.get_by_label("Speed (rpm)")).to_be_focused()
    chart = page.locator("#pump-chart svg:visible")
    chart.scroll_into_view_if_needed()
    # Scrolling hides the read-out, and its event comes with the next frame.
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    chart.hover()
    expect(page.locator(".chart-readout")).to_contain_text("m³/h")

    page.get_by_label("Speed (rpm)").fill("fast")
    expect(page.locator("#what-if-state")).to_contain_text("is not a number")
    expect(flow).to_have_text("—")
    page.get_by_label("Speed (rpm)").fill("3325")
    expect(flow).to_contain_text("57.0")
    page.reload()
    expect(flow).to_contain_text("57.0")
    check_page(page)
    page.get_by_text("Export", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="EPANET model").click()
    assert download.value.suggested_filename.endswith("200mm-3325rpm.inp")
    page.get_by_role("button", name="Keep it").click()
    expect(page.get_by_role("button", name="Issue the datasheet")).to_be_visible()


def test_four_pumps_are_ticked_and_compared_by_keyboard(page, check_page):
    search(page)
    boxes = page.locator("#comparing [name=rank]")
    for place in range(4):
        boxes.nth(place).press("Space")
    expect(boxes.nth(4)).to_be_disabled()
    page.get_by_role("button", name="Compare the ticked pumps").press("Enter")
    expect(page.locator(".comparison thead th")).to_have_count(4)
    check_page(page)
    page.locator(".comparison thead a").first.click()
    page.get_by_role("link", name="Other manufacturers' equivalents").click()
    check_page(page)
    page.get_by_role("button", name="See the curves").first.click()
    expect(page.locator("h1")).to_contain_text("Other Wide 70")


def test_a_selection_is_kept_under_a_project_and_shared(open_page, sign_in, check_page, owner):
    page, guest = open_page(phone=True), open_page()
    sign_in(page, owner)
    page.get_by_role("link", name="Projects").click()
    page.get_by_label("Name").fill("Water tower")
    page.get_by_role("button", name="Create the project").click()
    page.get_by_role("link", name="New selection").click()
    page.get_by_label("Flow", exact=True).fill("54")
    page.get_by_label("Total head", exact=True).fill("40.5")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Create a link").click()
    guest.goto(page.get_by_label("Link to share").input_value())
    expect(guest.get_by_text("Shared with you")).to_be_visible()
    check_page(page)
    page.get_by_role("link", name="Water tower").click()
    expect(page.locator(".selections")).to_contain_text("Shared by link")
    check_page(page)


def test_a_report_refused_for_a_full_quota_says_so(page, page_problems, settings):
    search(page)
    settings.RECALQUE_STORAGE_MB = dict.fromkeys(settings.RECALQUE_STORAGE_MB, 0.001)
    Reader(page, "en-US").press("Issue the datasheet")
    expect(page.locator("#request-failed")).to_contain_text("storage")
    # A list of waiting reports refreshes itself, which must not take the refusal away.
    refresh = {"target": "h1", "select": "h1", "swap": "outerHTML"}
    page.evaluate("how => htmx.ajax('GET', location.href, how)", refresh)
    expect(page.locator("#request-failed")).to_be_visible()
    page_problems[:] = [problem for problem in page_problems if "409" not in problem]
