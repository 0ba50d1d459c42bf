"""Steps that several browser tests take."""


def search(page):
    page.goto("/?flow_m3h=54&head_m=40.5")
    page.get_by_role("button", name="Find pumps").first.click()
    page.wait_for_url("**/selections/**")
