import pytest
from django.contrib.auth.models import User
from playwright.sync_api import expect

from catalog.store import save_families
from tests.factories import family
from tests.reports.reading import text

POINTS = (
    "20\t52\t3500\t7\n40\t47\t3500\t7,5\n55\t40\t3500\t8,1\n70\t31\t3500\t8,6\n80\t24\t3500\t8,8"
)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


@pytest.mark.parametrize("phone", [False, True])
def test_two_colleagues_share_a_project_up_to_the_test_and_an_outsider_sees_nothing(
    open_page, sign_in, check_page, owner, stranger, phone
):
    save_families([family("Alfa")])
    colleague = User.objects.create_user("colleague", password="colleague-password")
    first, second, third = (open_page(locale="pt-BR", phone=phone) for _ in range(3))
    for page, user in ((first, owner), (second, colleague), (third, stranger)):
        page.on("dialog", lambda dialog: dialog.accept())
        sign_in(page, user)

    first.goto("/projects/")
    first.fill("[name=name]", "Adutora Norte")
    first.fill("[name=client]", "Prefeitura A")
    press(first, "Criar o projeto")
    first.get_by_label("Nome de usuário do colega").fill("colleague")
    press(first, "Adicionar à equipe")
    expect(first.locator("#team")).to_contain_text("colleague")
    project = first.url

    second.goto("/projects/")
    second.get_by_role("link", name="Adutora Norte").click()
    second.get_by_role("link", name="Enviar uma lista").click()
    file = {"name": "a.csv", "mimeType": "text/csv", "buffer": b"Tag;Q (m3/h);H (m)\nP-1;54;40\n"}
    second.locator("[name=file]").set_input_files(file)
    press(second, "Selecionar as bombas")
    expect(second.locator(".crumbs")).to_contain_text("Adutora Norte")
    second.goto(project)
    second.get_by_role("link", name="Nova seleção").click()
    second.fill("[name=flow_m3h]", "54")
    second.fill("[name=head_m]", "40,5")
    second.press("[name=head_m]", "Enter")
    expect(second.locator(".crumbs")).to_contain_text("Adutora Norte")
    selection = second.url

    first.reload()
    check_page(first)
    first.goto(f"{selection}pumps/1/")
    first.get_by_role("link", name="Ensaio de aceitação").click()
    expect(first.locator("[name='guarantee.flow_m3h']")).to_have_value("54")
    first.fill("[name=points]", POINTS)
    expect(first.locator("#answer")).to_contain_text("Aprovada")
    press(first, "Emitir o PDF para assinar")
    with first.expect_download() as download:
        first.get_by_role("link", name="Baixar PDF").click()
    assert "Prefeitura A" in text(download.value.path().read_bytes())
    check_page(first)
    first.fill("[name='guarantee.head_m']", "50")
    expect(first.locator("#answer")).to_contain_text("Reprovada")
    expect(first.get_by_role("link", name="Baixar PDF")).to_have_count(0)

    assert [third.request.get(url).status for url in (project, selection)] == [404, 404]
    first.goto(project)
    press(first, "Transferir o projeto")
    second.goto(project)
    expect(first.get_by_role("button", name="Sair do projeto")).to_be_visible()
    press(second, "Remover")
    expect(second.locator("#team")).not_to_contain_text("owner")
    assert [first.request.get(url).status for url in (project, selection)] == [404, 404]
