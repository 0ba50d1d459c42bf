"""A file with unknown headers, mended on the page: a schedule, then a catalogue."""

from playwright.sync_api import expect

from catalog.store import save_families
from selection.models import Batch
from service.jobs.runner import execute
from tests.factories import family

SCHEDULE = (
    "Repère;Serviço;Débit;Hauteur;Qtde;Reserva;Material\n"
    "P-101;Torre;16;50;3;2+1;AISI 316\nP-102A/B;Óleo BPF;15;48;;;\nP-103;;x;50;;;\n"
)


def send(page, label, content):
    file = {"name": "bombas.csv", "mimeType": "text/csv", "buffer": content.encode()}
    page.get_by_label(label, exact=True).set_input_files(file)


def test_a_buyer_says_what_a_schedule_s_columns_mean(
    open_page, sign_in, check_page, owner, monkeypatch
):
    save_families([family("Alfa")])
    monkeypatch.setattr(Batch, "wake_worker", lambda job: None)
    page = open_page(locale="pt-BR")
    sign_in(page, owner)
    page.goto("/batches/")
    send(page, "Lista de bombas", SCHEDULE)
    page.get_by_role("button", name="Selecionar as bombas").click()
    expect(page.get_by_role("main")).to_contain_text("Diga o que cada coluna significa")
    for header, meaning in (("Repère", "Tag"), ("Débit", "Vazão (L/s)"), ("Hauteur", "Altura (m)")):
        page.get_by_label(header).select_option(label=meaning)
    page.locator("button[name=preview]").click()
    expect(page.get_by_role("main")).to_contain_text("57,60")
    check_page(page)
    page.get_by_role("button", name="Selecionar as bombas").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    execute(Batch, Batch.objects.get().pk, watched=False)
    expect(page.locator("#line-1")).to_contain_text("3 = 1 serviço × (2 em operação + 1")
    expect(page.locator("#line-2")).to_contain_text("sugere um líquido diferente de água")
    page.get_by_role("link", name="Ver ou mudar como as colunas foram lidas").click()
    expect(page.get_by_label("Débit")).to_have_value("flow_m3h (L/s)")


def test_a_keeper_s_meanings_are_there_for_the_next_file(page, sign_in, owner):
    owner.is_staff = owner.is_superuser = True
    owner.save()
    sign_in(page, owner)

    def preview():
        page.goto("/admin/catalog/importjob/add/")
        send(page, "File", "Débit;Hauteur;Poids\n0;40;31\n5;36;31\n10;26;31\n")
        for label, value in (("Manufacturer", "M"), ("Family", "F"), ("Speed (rpm)", "1750")):
            page.get_by_label(label, exact=True).fill(value)
        page.locator("#content input[type=submit]").first.click()

    preview()
    page.get_by_label("Débit").select_option("flow (L/s)")
    page.get_by_label("Hauteur").select_option("head (m)")
    page.get_by_role("button", name="Preview again").click()
    expect(page.locator("#content")).to_contain_text("This is a preview")
    preview()
    expect(page.locator("body")).to_contain_text("as you last set them")
    expect(page.locator("#content")).to_contain_text("The column “Poids” was left out")
