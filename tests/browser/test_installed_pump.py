import pytest
from playwright.sync_api import expect

from tests.reports.reading import text
from tests.selection.installed.cases import saved

TYPED = {
    "flow_m3h": "60",
    "suction_pressure_bar": "0",
    "discharge_pressure_bar": "45",
    "input_power_kw": "13,62",
    "motor_efficiency_pct": "90",
    "pump.diameter_mm": "200",
    "valve_loss_m": "9",
    "energy.hours_per_year": "4000",
    "energy.tariff_per_kwh": "0,5",
}


@pytest.mark.parametrize(
    ("locale", "phone", "fallen"), [("en-US", False, "15.0 points"), ("pt-BR", True, "15,0 pontos")]
)
def test_from_an_empty_form_to_a_replacement(open_page, check_page, locale, phone, fallen):
    page = open_page(locale=locale, phone=phone)
    saved()
    page.goto("/")
    page.click(".main-nav a[href='/calculators/installed-pump/']")
    check_page(page)
    page.select_option("[name='pump.family_id']", label="A")
    for name, typed in TYPED.items():
        page.fill(f"[name='{name}']", typed)
    page.keyboard.press("Enter")
    expect(page.locator("#problems")).to_contain_text("m.c.a.")

    page.select_option("[name=discharge_pressure_bar_unit]", "mca")
    page.click("#readings .button-primary")
    expect(page.locator("#assessment")).to_contain_text(fallen)
    expect(page.locator("#assessment svg:visible")).to_have_count(1)
    check_page(page)

    page.click(".installed-report .button-primary")
    with page.expect_download() as download:
        page.click("#report-status a")
    assert fallen in text(download.value.path().read_bytes())

    page.locator(".installed-open button").first.click()
    expect(page.locator("#pump-summary")).to_be_visible()
