"""A careless supplier's slips must not win a line unseen."""

import pytest

from tests.buying.conftest import DUTY, QUOTED, codes
from tests.buying.forms import cells_of
from tests.reports.reading import text


@pytest.mark.parametrize(
    ("slip", "code"),
    [
        ({"unit_price": 19.9}, "price_too_low"),
        ({"unit_price": 119.9}, "price_too_low"),
        ({"head_m": 131, "motor_cv": 75}, "head_far_above_duty"),
        ({"motor_efficiency_pct": 9.3}, "motor_efficiency_too_low"),
    ],
)
def test_a_figure_that_cannot_be_is_not_acceptable_and_casts_no_doubt_on_others(buyer, slip, code):
    buyer.start(DUTY).offer("Careless", **slip)
    buyer.offer("Careful")
    found = [(o["supplier"], o["acceptable"], codes(o["deviations"])) for o in buyer.offers()]
    assert found == [("Careful", True, []), ("Careless", False, [code])]


@pytest.mark.parametrize(
    ("prices", "doubted"),
    [((2000, 20000, 21000), [2000]), ((20000, 21000, 200000), [200000]), ((5000, 20000), [])],
)
def test_a_price_far_from_all_the_others_is_pointed_out(buyer, prices, doubted):
    buyer.start(DUTY).offer("A", *(QUOTED | {"unit_price": price} for price in prices))
    found = [o["price"] for o in buyer.offers() if codes(o["deviations"])]
    assert found == doubted


@pytest.mark.parametrize(
    ("remarks", "is_held"),
    [
        ("Preço para as 2 bombas", True),
        ("preço s/ motor", True),
        ("Sem base e acoplamento", True),
        ("IPI não incluso", True),
        ("Bare shaft pump", True),
        ("Price is for both", True),
        ("Com base e motor; frete incluso", False),
        ("Preço válido por 5 dias. Garantia de 2 anos, sem custo", False),
    ],
)
def test_a_price_that_its_remarks_qualify_is_awarded_only_by_itself(buyer, remarks, is_held):
    buyer.start(DUTY).offer(remarks=remarks)
    assert codes(buyer.offers()[0]["deviations"]) == ["price_qualified"] * is_held
    assert buyer.post(buyer.at("awards/")).status_code == (400 if is_held else 200)
    assert buyer.post(buyer.at("awards/"), {"tag": "P-101"}).status_code == 200


def test_a_groups_flow_is_shown_as_the_share_that_was_checked(buyer):
    buyer.start(DUTY | {"flow_m3h": 200, "pumps": {"min_count": 2}}).offer(flow_m3h=200)
    assert "Flow per pump (m³/h) 100.00 100.00" in text(buyer.pdf("evaluation"))
    sheet = cells_of(buyer.get(buyer.at("evaluation/?format=xlsx")).content)["Offers"]
    assert dict(zip(*sheet, strict=True))["Flow per pump (m³/h)"] == 100
    assert buyer.post(buyer.at("awards/")).status_code == 400


def test_the_evaluation_names_the_invalid_lines_that_it_lacks(buyer):
    buyer.start(DUTY, {"tag": "P-102", "flow_m3h": 5}).offer()
    assert "P-102: the bill's line is invalid" in text(buyer.pdf("evaluation"))
