import pytest
from playwright.sync_api import expect

from catalog.store import save_families
from tests.factories import family


@pytest.mark.parametrize("phone", [False, True])
def test_a_visitor_goes_from_a_tile_to_a_curves_analysis(open_page, check_page, phone):
    save_families([family(), family("B", flow=200)])
    page = open_page(locale="pt-BR", phone=phone)
    page.goto("/catalogue/")
    check_page(page)
    page.locator("#coverage").get_by_role("link", name="Test Pumps A").click()
    page.fill("[name=diameter_mm]", "190,5")
    page.get_by_role("button", name="Traçar a curva").click()
    # A list tolerates the moment before the style sheet hides the other width's chart.
    expect(page.locator("#curves svg:visible")).to_contain_text(["Ø190,5, 3500 rpm (calculada)"])
    check_page(page)
    with page.expect_download() as download:
        page.locator("#analysis a[download]").click()
    assert "diameter_mm;190,5" in download.value.path().read_text("utf-8-sig")


def test_a_chart_is_read_by_keyboard_and_by_pointer(page):
    record = family()
    save_families([record])
    page.goto(f"/catalogue/{record.id}/")
    chart, readout = page.locator("#curves svg:visible"), page.locator(".chart-readout")
    chart.press("Home")
    # At shut-off the heads are 62.5·(D/200)².
    expect(readout).to_contain_text("Ø20062.5")
    expect(readout).to_contain_text("Ø16040.0")
    chart.press("Escape")
    expect(readout).to_be_empty()
    chart.hover()
    expect(readout).to_contain_text("m³/h")
