from playwright.sync_api import expect


def test_the_language_switch_returns_to_the_same_page(page, check_page):
    page.goto("/accounts/login/?next=/somewhere/")
    page.get_by_role("button", name="Português").click()
    expect(page.locator("html")).to_have_attribute("lang", "pt-br")
    assert page.url.endswith("/accounts/login/?next=/somewhere/")
    check_page(page)
