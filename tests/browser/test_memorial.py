import pytest
from playwright.sync_api import expect

from catalog.store import save_families
from reports.models import Report
from selection.schema.request import SelectionRequest
from selection.store import create_selection
from service.jobs.runner import execute
from tests.reports.cases import CASES, catalogue
from tests.reports.reading import docx_text


@pytest.mark.parametrize("phone", [False, True])
def test_an_engineer_issues_a_memorial_and_then_its_revision(
    open_page, sign_in, check_page, owner, monkeypatch, phone
):
    save_families(catalogue())
    selection = create_selection(SelectionRequest.parse(CASES["line"]), owner=owner)
    monkeypatch.setattr(Report, "wake_worker", lambda job: None)
    page = open_page(locale="pt-BR", phone=phone)
    sign_in(page, owner)
    page.goto(f"/selections/{selection.pk}/reports/")
    page.select_option("[name=kind]", "calculation")
    page.select_option("[name=flow_unit]", "L/s")
    page.check("[name=with_trip]")
    page.locator("form.card summary").first.click()
    page.fill("[name='pump_trip.wave_speed_m_s']", "400")
    page.locator("form.card details details summary").first.click()
    page.fill("[name='pump_trip.allowed_vacuum_m']", "2,5")
    page.get_by_text("Introdução e conclusões").click()
    page.get_by_label("Introdução").fill("A zona <norte>.\nE a sul.")
    page.get_by_role("button", name="Emitir").click()
    expect(page.locator(".report-list > li")).to_have_count(1)
    first = Report.objects.get()
    execute(Report, first.pk, watched=False)
    with page.expect_download() as download:
        page.get_by_role("link", name="Baixar DOCX").click()
    written = docx_text(download.value.path().read_bytes())
    assert "A zona <norte>. E a sul." in written
    assert "8,33\xa0L/s" in written

    page.get_by_role("link", name="Reemitir").click()
    check_page(page)
    page.fill("[name=revision]", "B")
    page.get_by_role("button", name="Emitir").click()
    expect(page.locator(".report-list > li")).to_have_count(2)
    assert Report.objects.first().options == first.options | {"revision": "B"}
