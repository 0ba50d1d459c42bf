"""Headers as sellers write them, which mean something only in a table with no curves."""

import re
from functools import lru_cache
from typing import Any

from catalog.importing.headers import read_header
from catalog.importing.vocabulary import plain, squeezed
from hydraulics.vocabulary.supply import supply_in

DESCRIPTIONS = {"descricao", "description", "descripcion", "produto", "product", "producto"}
DESCRIPTIONS |= {"descricaoproduto", "productdescription", "descripcionproducto"}
DESCRIPTIONS |= {"descricaoitem", "itemdescription"}
_PRICE = re.compile(r"\b(?:precos?|precios?|prices?|valor(?:es)?|vlr?|pvp|rs|uss|brl|usd|eur)\b")
# These leave it the price of one pump. Any other word may make it a cost, a total or a part's.
_TERMS = re.compile(
    r"\b(?:(?:c|s|com|sem|con|sin|with|without|incl?|excl?|ex) )?"
    r"(?:ipi|icms|st|iva|vat|tax|impostos?)\b"
    r"|\b(?:a vista|20\d\d|unit|unitario|un|tabela|lista|list|venda|venta|sale|liquido|neto|net"
    r"|final|sugerido|publico|atual|novo|new|current|bomba|pump|reais)\b"
)


@lru_cache(maxsize=2_000)
def priced_supply(header: str) -> dict[str, Any] | None:
    """For `Valor` or `Preço trifásico c/ IPI`, the supply that it names; None for no price."""
    supply, rest = supply_in(header)
    words = plain(rest)
    is_price = _PRICE.search(words) and not _TERMS.sub("", _PRICE.sub("", words)).strip()
    return supply if is_price else None


def supply_alone(text: str) -> dict[str, Any]:
    """The supply of a text that says nothing else: `Trifásico`, `Motor mono 127 V`."""
    supply, rest = supply_in(text)
    return supply if squeezed(rest) in ("", "motor", "motores", "60hz", "50hz") else {}


def heads_a_price_list(headers: list[str]) -> bool:
    # With a figure, it is a title: `Modelo | X 50 | Preço | 4250`.
    if any(header[:1].isdigit() and not supply_in(header)[0] for header in headers):
        return False
    fields = {meaning.field for meaning in map(read_header, headers) if meaning}
    has_names = fields & {"family", "name", "sku"} or DESCRIPTIONS & set(map(squeezed, headers))
    return bool(has_names) and (
        any(priced_supply(header) is not None for header in headers)
        or sum(bool(supply_alone(header)) for header in headers) > 1
    )
