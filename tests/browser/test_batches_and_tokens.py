import openpyxl
import pytest
from playwright.sync_api import expect

from catalog.store import save_families
from selection.models import Batch
from service.jobs.runner import execute
from tests.factories import family

SCHEDULE = "Tag;Vazão (m³/h);Altura (m);Qtde\nP-101;60;50;2\nP-102;muita;50;1\nP-103;60;500;1\n"


@pytest.mark.parametrize("phone", [False, True])
def test_a_schedule_is_uploaded_followed_and_its_bill_downloaded(
    open_page, sign_in, check_page, owner, monkeypatch, tmp_path, phone
):
    save_families([family("A"), family("B", flow=90, head=60, is_demo=True, manufacturer="Demo")])
    monkeypatch.setattr(Batch, "wake_worker", lambda batch: None)
    page = open_page(locale="pt-BR", phone=phone)
    sign_in(page, owner)
    page.locator(".main-nav a[href='/batches/']").click()
    file = {"name": "bombas.csv", "mimeType": "text/csv", "buffer": SCHEDULE.encode("cp1252")}
    page.get_by_label("Lista de bombas").set_input_files(file)
    check_page(page)
    page.get_by_role("button", name="Selecionar as bombas").click()

    expect(page.get_by_role("progressbar")).to_be_visible()
    execute(Batch, Batch.objects.get().pk, watched=False)
    expect(page.get_by_role("row", name="P-101")).to_contain_text("Test Pumps A")
    expect(page.locator(".bill")).to_contain_text("Vazão (m³/h): “muita”")
    expect(page.get_by_role("row", name="P-103")).to_contain_text("nenhuma bomba atende")
    check_page(page)

    with page.expect_download() as download:
        page.get_by_role("link", name="Baixar a lista (XLSX)").click()
    download.value.save_as(saved := tmp_path / download.value.suggested_filename)
    headers, first, *_ = openpyxl.load_workbook(saved)["Lista de materiais"].values
    line = dict(zip(headers, first, strict=True))
    assert (line["Tag"], line["Rotor (mm)"], line["Quantidade"]) == ("P-101", 200, 2)


def test_a_token_is_created_used_in_the_api_browser_and_revoked(page, sign_in, check_page, owner):
    sign_in(page, owner)
    page.goto("/tokens/")
    page.get_by_label("What it is for").fill("Purchasing")
    page.get_by_role("button", name="Create a token").click()
    header = f"Token {page.locator('#secret').input_value()}"
    check_page(page)

    page.get_by_role("link", name="Browse the API").click()
    page.get_by_role("button", name="Authorize").click()
    page.locator(".auth-container input").fill(header)
    page.locator(".auth-container .authorize").click()
    page.locator(".auth-container .btn-done").click()
    motors = page.locator("[id$='list_motors']")
    motors.get_by_text("List the commercial motor ratings").click()
    motors.get_by_role("button", name="Execute").click()
    expect(motors.locator(".live-responses-table")).to_contain_text('"rating_cv"')

    page.goto("/tokens/")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Revoke").click()
    expect(page.get_by_text("You have no tokens.")).to_be_visible()
    assert page.request.get("/api/v1/motors/", headers={"Authorization": header}).status == 401
