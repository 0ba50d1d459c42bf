"""The forms of a bill's pages. tests/browser/test_offers.py clicks through them."""

from django import forms

from tests.api.conftest import LINE_DUTY
from tests.buying.conftest import DUTY, QUOTED


def drawn(buyer, route):
    """What the page's form sends if it is left alone."""
    page = buyer.client.get(f"/{buyer.at(route)}")
    sent = {"version": page.context.get("version", "")}
    for box in page.context["form"]:
        value = box.value()
        if value in (None, "") and type(box.field) is forms.TypedChoiceField:
            value = box.field.choices[0][0]
        if value is not None and value is not False:
            sent[box.name] = list(filter(None, value)) if isinstance(value, list) else value
    return sent


def save(buyer, route, sent):
    return buyer.client.post(f"/{buyer.at(route)}", sent)


def test_only_the_boxes_that_were_changed_are_written_into_the_duty(buyer):
    duty = LINE_DUTY | {"tag": "P-1", "flow_m3h": 60.123456789012345, "npsh_margin_m": 1}
    duty |= {"requirements": {"Note: a": "one\ntwo"}, "pump_types": ["", "end-suction"]}
    sent = drawn(buyer.start(duty), "lines/1/")
    assert save(buyer, "lines/1/", sent | {"quantity": "3"}).status_code == 302
    assert buyer.read("lines/1/")["duty"] == duty | {"quantity": 3}
    sent = drawn(buyer, "lines/1/") | {"head_m": "45,5"}
    assert "follows from the system" in save(buyer, "lines/1/", sent).text
    save(buyer, "lines/1/", sent | {"dropped": "installation"})
    assert buyer.read("bill/")["lines"][0]["head_m"] == 45.5


def test_a_line_of_any_shape_can_be_mended(buyer):
    odd = {"flow_m3h": "much", "poles": 3, "liquid": 5, "colour": [1], "manufacturers": 7}
    buyer.start(odd | {"requirements": [1], "pump_types": 3}, 5)
    for n in (1, 2):
        sent = drawn(buyer, f"lines/{n}/") | {"flow_m3h": "50", "head_m": "42", "poles": ""}
        sent |= {"manufacturers": "", "requirements": "", "pump_types": []}
        save(buyer, f"lines/{n}/", sent | {"dropped": ["liquid", "colour"] if n == 1 else []})
    assert buyer.read("bill/")["totals"]["selected"] == 2


def test_the_second_to_save_a_line_is_shown_both_changes_and_loses_neither(buyer):
    sent = drawn(buyer.start(DUTY), "lines/1/")
    save(buyer, "lines/1/", sent | {"head_m": "41"})
    refused = save(buyer, "lines/1/", sent | {"quantity": "2"})
    form = refused.context["form"]
    assert (refused.status_code, form["head_m"].value(), form["quantity"].value()) == (
        409,
        "41",
        "2",
    )
    again = {"head_m": "41", "quantity": "2", "drawn": form["drawn"].value()}
    save(buyer, "lines/1/", sent | again | {"version": refused.context["version"]})
    assert buyer.read("lines/1/")["duty"] == DUTY | {"head_m": 41, "quantity": 2}


def test_an_offer_is_typed_in_and_a_wrong_figure_stays_in_its_box(buyer):
    buyer.start(DUTY | {"requirements": {"Seal": "mechanical"}})
    sent = QUOTED | {"supplier": "<b>A</b>", "npshr_m": "3,5", "requirement-0": "yes"}
    refused = save(buyer, "lines/1/offer/", sent | {"efficiency_pct": "178"})
    assert list(refused.context["form"].errors) == ["efficiency_pct"]
    save(buyer, "lines/1/offer/", sent)
    [offer] = buyer.offers()
    assert (offer["deviations"], round(offer["evaluated_cost"], -1)) == ([], 431_430)
    assert "<b>A" not in buyer.client.get(f"/{buyer.at('offers/')}").text
