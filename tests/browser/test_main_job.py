"""The main job with nothing stood in for: `recalque serve`, its workers, and a browser."""

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.faults.conftest import machines


@pytest.mark.quick
def test_a_newcomer_goes_from_an_empty_folder_to_a_datasheet(browser, tmp_path):
    with machines(tmp_path) as new_machine, browser.new_context(locale="pt-BR") as context:
        page = context.new_page()
        page.goto(new_machine().serve().url)
        page.fill("[name=flow_m3h]", "50")
        page.fill("[name=head_m]", "58")
        page.keyboard.press("Enter")
        page.locator("tbody a[href*='/pumps/']").first.click()
        expect(page.locator("#pump-summary")).to_be_visible()
        page.get_by_role("button", name="Emitir a folha de dados").first.click()
        with page.expect_download() as download:
            page.get_by_role("link", name="Baixar PDF").first.click()
        first_page = PdfReader(download.value.path()).pages[0].extract_text()

    assert "50,0" in first_page
    assert "58,0" in first_page
    assert "DADOS DE DEMONSTRAÇÃO" in first_page
