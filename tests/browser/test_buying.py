from decimal import Decimal

import pytest
from playwright.sync_api import expect

from catalog.store import save_families
from reports.models import BatchReport
from selection.models import Batch
from service.jobs.runner import execute
from tests.factories import family
from tests.reports.cases import altered
from tests.reports.reading import text

SCHEDULE = (
    "Tag;Serviço;Vazão (m³/h);Altura (m);Qtde;pH\n"
    "P-101;Torre;50;42;2;\nP-102;Filtro;36;45;1;4\nP-103;;60;500;1;\n"
)


@pytest.mark.parametrize("phone", [False, True])
def test_a_buyer_goes_from_a_schedule_to_an_enquiry(
    open_page, sign_in, check_page, owner, monkeypatch, phone
):
    beta = family("Beta", flow=36, head=58, manufacturer="Rival")
    save_families(
        [altered(family("Alfa"), price=Decimal(9000)), altered(beta, price=Decimal(7000))]
    )
    for model in (Batch, BatchReport):
        monkeypatch.setattr(model, "wake_worker", lambda job: None)
    page = open_page(locale="pt-BR", phone=phone)
    sign_in(page, owner)
    page.goto("/batches/")
    file = {"name": "bombas.csv", "mimeType": "text/csv", "buffer": SCHEDULE.encode()}
    page.get_by_label("Lista de bombas").set_input_files(file)
    page.get_by_role("button", name="Selecionar as bombas").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    execute(Batch, Batch.objects.get().pk, watched=False)

    line, total = page.locator("#line-1"), page.locator(".bill-sum")
    expect(line).to_contain_text("R$ 4.000 a menos na compra")
    expect(total).to_contain_text("R$ 25.000,00")
    line.get_by_text("Alternativas").click()
    check_page(page)
    assert page.locator(".table-scroll").evaluate("box => box.scrollWidth <= box.clientWidth")
    line.get_by_role("button", name="Incluir na lista").click()
    expect(line).to_contain_text("sua escolha")
    expect(total).to_contain_text("R$ 21.000,00")

    line.get_by_role("button", name="Abrir a seleção").click()
    expect(page.get_by_role("main")).to_contain_text("na qual consta: Rival Beta")
    page.get_by_role("link", name="Voltar à lista de materiais").click()
    page.get_by_role("button", name="Emitir o pedido de cotação").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    check_page(page)
    execute(BatchReport, BatchReport.objects.get().pk, watched=False)
    with page.expect_download() as download:
        page.get_by_role("link", name="Baixar PDF").click()
    printed = text(download.value.path().read_bytes())
    assert "1. P-101 · Torre Quantidade 2" in printed
    assert "Rival" not in printed
