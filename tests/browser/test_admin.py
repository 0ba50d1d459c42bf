"""A maintainer enters a pump by hand, mends a mistake, and goes back."""

import pytest
from playwright.sync_api import expect

from catalog.models import Impeller, Manufacturer
from catalog.store import save_families
from tests.catalog.admin.editing import FAMILIES, LARGEST, new_maintainer, offered
from tests.factories import family

SHEET = (
    "Vazão (L/s)\tAltura (m)\tRendimento (%)\r\n"
    "0\t62,5\t\r\n12,5\t55,47\t70,3\r\n16,67\t50\t75\r\n25\t34,38\t56,3\r\n"
)
PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  const options = { clipboardData, bubbles: true, cancelable: true };
  cell.dispatchEvent(new ClipboardEvent("paste", options));
}"""


@pytest.fixture
def maintainer(transactional_db):
    return new_maintainer("maria")


def test_a_family_is_entered_edited_and_restored(open_page, sign_in, check_page, maintainer):
    Manufacturer.objects.create(name="Acme")
    page = open_page(locale="pt-BR")
    sign_in(page, maintainer)
    page.goto(f"{FAMILIES}add/")
    page.select_option("[name=manufacturer]", label="Acme")
    page.fill("[name=name]", "X 50-200")
    page.click("[name=_save]")

    page.fill("[name=diameter_mm]", "200")
    page.fill("[name=speed_rpm]", "3500")
    page.get_by_label("Linha 1, Vazão").evaluate(PASTE, SHEET)
    expect(page.locator(".points-note")).to_contain_text("Vazão (L/s)")
    page.select_option("[name=flow_unit]", "L/s")
    expect(page.get_by_role("columnheader", name="Vazão (L/s)")).to_be_visible()
    page.get_by_label("Linha 3, Rendimento").fill("175")
    page.click("[name=_save]")
    expect(page.locator(".errorlist")).to_contain_text("175")
    check_page(page)
    page.get_by_label("Linha 3, Rendimento").fill("75")
    page.click("[name=_save]")
    expect(page.locator(".admin-chart svg:visible")).to_contain_text(["Ø200"])
    check_page(page)
    assert offered(flow=60, head=49.9)[0].efficiency_pct == pytest.approx(75, abs=0.1)

    page.get_by_role("link", name="200", exact=True).click()
    page.get_by_label("Linha 1, Altura").press("Enter")
    expect(page.get_by_label("Linha 2, Altura")).to_be_focused()
    page.get_by_role("button", name="Remover esta linha").first.click()
    page.fill("[name=note]", "Sem o ponto de vazão nula")
    page.click("[name=_save]")
    page.get_by_role("link", name="Histórico").click()
    expect(page.locator("tbody tr", has_text="Sem o ponto")).to_contain_text("maria")
    assert len(Impeller.objects.get().head_m) == 3
    check_page(page)
    page.get_by_role("button", name="Restaurar").first.click()
    expect(page.locator(".messagelist")).to_contain_text("restaurada")
    assert len(Impeller.objects.get().head_m) == 4


def test_the_list_coverage_and_grid_fit_a_phone(open_page, sign_in, check_page, maintainer):
    record = family(is_demo=True)
    save_families([record])
    page = open_page(phone=True)
    sign_in(page, maintainer)
    page.goto(FAMILIES)
    check_page(page)
    page.get_by_role("link", name="Coverage").click()
    check_page(page)
    page.get_by_role("link", name="Test Pumps A").click()
    check_page(page)
    page.goto(f"{FAMILIES}{record.id}/{LARGEST}")
    page.get_by_label("Row 1, Power").evaluate(PASTE, "1\t2\t3")
    expect(page.locator(".points-note")).to_contain_text("left out")
    check_page(page)
