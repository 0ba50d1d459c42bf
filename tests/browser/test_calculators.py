import pytest
from playwright.sync_api import expect

# Between them these hold every kind of field, chart and table.
RICHEST = ["operating-point", "line-design", "flow-control"]


@pytest.mark.parametrize(("locale", "phone"), [("en-US", False), ("pt-BR", True)])
def test_the_calculators_are_accessible_and_fit_the_window(open_page, check_page, locale, phone):
    page = open_page(locale=locale, phone=phone)
    page.goto("/calculators/")
    check_page(page)
    for name in RICHEST:
        page.goto(f"/calculators/{name}/?example")
        expect(page.locator("#answer .stats")).to_be_visible()
        check_page(page)


def test_the_answer_follows_the_typing_and_survives_a_reload(open_page):
    page = open_page(locale="pt-BR")
    page.goto("/calculators/")
    page.get_by_role("link", name="Ponto de operação").click()
    answer = page.locator("#answer")
    page.get_by_label("Ou a equação").fill("104; -0,08; -0,005")
    page.fill("[name='system.static_head_m']", "40")
    page.fill("[name='system.k']", "0,035")
    expect(answer).to_contain_text("39,01")

    page.get_by_role("button", name="Adicionar uma bomba diferente").click()
    page.fill("[name='pumps.1.coefficients']", "104; -0,08; -0,005")
    expect(answer).to_contain_text("41,47")
    page.reload()
    expect(answer).to_contain_text("41,47")

    page.fill("[name='system.k']", "-1")
    expect(answer).not_to_contain_text("41,47")
    page.get_by_role("button", name="Calcular").click()
    expect(page.locator("[name='system.k']")).to_have_attribute("aria-invalid", "true")
    page.fill("[name='system.k']", "0,035")
    page.press("[name='system.k']", "Enter")
    expect(page.locator("#answer-title")).to_be_focused()
    expect(answer).to_contain_text("41,47")
