import base64

import pytest
from playwright.sync_api import expect

from tests.catalog.importing.charts import sheets
from tests.catalog.importing.charts.sheets import at, chart, curve, head, pixel, read_as
from tests.catalog.importing.samples import catalogue

PASTE = """data => {
    const clipboardData = new DataTransfer();
    const bytes = Uint8Array.from(atob(data), letter => letter.charCodeAt(0));
    clipboardData.items.add(new File([bytes], "image.png", {type: "image/png"}));
    document.body.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
}"""
ON_SCREEN = """(svg, [x, y]) => {
    const point = new DOMPoint(x, y).matrixTransform(svg.getScreenCTM());
    return [point.x, point.y];
}"""


@pytest.fixture
def paste(page, owner, sign_in, monkeypatch):
    owner.is_staff = owner.is_superuser = True
    owner.save()
    sign_in(page, owner)

    def send(sheet):
        read_as(monkeypatch, sheet)
        page.goto("/admin/catalog/importjob/add/")
        page.evaluate(PASTE, base64.b64encode(sheet.picture).decode())
        expect(page.get_by_alt_text("The picture to be read")).to_be_visible()
        page.keyboard.press("Enter")
        expect(page.locator("#picture")).to_be_visible()
        page.wait_for_load_state()

    return send


def on_screen(page, point):
    return page.locator("#picture").evaluate(ON_SCREEN, point)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def finish(page):
    page.get_by_label("Manufacturer").fill("Bombas Sul")
    press(page, "Import what is ready")
    expect(page.locator(".import-verdict")).to_contain_text("are in the catalogue")
    return catalogue()[0]


def test_a_screenshot_that_gave_nothing_is_calibrated_and_traced(page, paste, check_page):
    paste(sheets.page(drawn=[curve("head")]))
    press(page, "Add a chart, by four clicks")
    check_page(page)
    for tick, value in ([100, 400], "0"), ([600, 400], "100"), ([100, 400], "0"), ([100, 80], "80"):
        page.mouse.click(*on_screen(page, tick))
        page.keyboard.type(value)
    page.keyboard.press("Enter")
    press(page, "Add a curve")
    for flow in (0, 40, 80):
        x, y = on_screen(page, pixel("head", flow, head(flow)))
        page.mouse.click(x, y + 1)
    expect(page.get_by_label("Label")).to_be_focused()
    page.keyboard.type("200")
    page.get_by_label("Family").fill("BS 50")
    page.get_by_label("Speed (rpm)").fill("3500")
    family = finish(page)
    assert (family.name, family.impellers[0].diameter_mm) == ("BS 50", 200)
    assert at(family.impellers[0].head_m, 50) == pytest.approx(62, rel=0.01)
    assert family.source.startswith("screenshot-")


def test_points_are_moved_by_mouse_and_keys_and_it_all_survives_a_reload(page, paste, check_page):
    doubtful = curve("head", "Ø180", 180, doubt=("line_unsure",))
    paste(sheets.page(chart(curve("head", "Ø200"), doubtful)))
    page.mouse.click(*on_screen(page, pixel("head", 25, head(25))))
    expect(page.locator("#handles path")).to_have_count(9)
    check_page(page)
    page.mouse.move(*on_screen(page, pixel("head", 40, head(40))))
    page.mouse.down()
    with page.expect_response("**/correct/"):
        page.mouse.move(*on_screen(page, pixel("head", 40, 68)), steps=3)
        page.mouse.up()
    expect(page.locator("#saving")).to_have_text("Saved")
    with page.expect_response("**/correct/"):
        page.get_by_role("button", name="Point 1").press("Shift+ArrowUp")
    press(page, "Accept the doubtful curves")
    expect(page.locator("#marks .ready")).to_have_count(2)

    page.reload()
    small, large = finish(page).impellers
    assert small.diameter_mm == 180
    heads = [at(large.head_m, flow) for flow in (0, 40, 60)]
    assert heads == pytest.approx([74.5, 68, head(60)], abs=0.3)
    page.goto(f"/catalogue/{catalogue()[0].id}/")
    expect(page.locator(".source-figure polyline")).to_have_count(2)
    check_page(page)


def test_enter_accepts_each_best_answer(page, paste, check_page):
    guessed = ("unit_guessed", {"quantity": "head", "unit": "m"})
    unsure = ("label_unsure", {"label": "Ø180"})
    paste(
        sheets.page(
            chart(curve("head", "Ø200", doubt=guessed), curve("head", "Ø180", 180, doubt=unsure))
        )
    )
    page.get_by_role("link", name="Answer the questions: 2").click()
    expect(page.get_by_label("Unit")).to_be_focused()
    check_page(page)
    page.keyboard.press("Enter")
    expect(page.get_by_label("Labels")).to_have_value("Ø200; Ø180")
    expect(page.get_by_label("Labels")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#marks .ready")).to_have_count(2)
    assert [each.diameter_mm for each in finish(page).impellers] == [180, 200]
