"""Doubts about an offer's price: a slipped separator, or a remark that changes what it buys."""

import re
from collections.abc import Iterator, Sequence

from hydraulics.vocabulary import plain
from selection.schema.quotations import QuotedLine
from service.notices import Notice, notice

# In any currency. `3.900` typed in a spreadsheet set to English becomes 3.9.
_LEAST_PRICE, _LEAST_PRICE_A_CV = 20, 5
_FAR_APART = 5
_PARTS = (
    r"(?:motor|base|baseplate|acoplamento|coupling|selo|seal|frete|freight|impostos?|tax|taxes"
    r"|ipi|icms|vat)"
)
_QUALIFIES = re.compile(
    rf"\b(?:(?:sem|s|sin|without|no|mais|plus|exceto|except) (?:o |a |os |the )?{_PARTS}"
    r"|(?:nao|not|no) (?:esta |estao )?inclu\w+|exclu(?:i|em|s[oa]s?|id[oa]s?|de[sd]?|ding)"
    r"|a parte|eixo livre|bare shaft"
    r"|(?:preco|precos|valor|price|precio)(?: \w+){0,3} "
    r"(?:total|lote|lot|par|pair|ambas|both|todas|all|duas|two|tres|three|[2-9] (?:bombas|pumps))"
    r"|total price)\b"
)


def price_doubts(quoted: QuotedLine, others: Sequence[float]) -> Iterator[Notice]:
    """`others` are the unit prices of the line's other offers."""
    if not (price := quoted.unit_price):
        return
    if is_too_low(quoted):
        yield notice("price_too_low", price=price)
    elif others:
        times = min(max(price / other, other / price) for other in others)
        if times > _FAR_APART:
            yield notice("price_far_from_others", times=times)
    if _QUALIFIES.search(plain(quoted.remarks)):
        yield notice("price_qualified")


def is_too_low(quoted: QuotedLine) -> bool:
    return (quoted.unit_price or 0) < max(_LEAST_PRICE, _LEAST_PRICE_A_CV * (quoted.motor_cv or 0))
