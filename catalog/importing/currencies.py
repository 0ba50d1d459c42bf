"""Prices are stored with no currency, and shown in the site's. So another must not pass unseen."""

import re
from functools import lru_cache

from django.conf import settings
from django.utils.translation import gettext as _

from catalog.importing.cells import Special
from catalog.importing.drafts import Place, Reading
from catalog.importing.tables import CatalogTable
from catalog.importing.vocabulary import squeezed

# A bare `$` is many countries' sign, and tells nothing.
_CURRENCIES = {
    sign: re.compile(rf"(?<![^\W\d_])(?:{names})(?![^\W\d_])", re.IGNORECASE)
    for sign, names in {
        "R$": r"r ?\$|brl|rea(?:is|l)",
        "US$": r"us? ?\$s?|usd|d[óo]lar(?:es)?|dollars?",
        "€": "€|eur|euros?",
        "£": "£|gbp",
        "AR$": r"ar ?\$|ars",
        "MX$": r"mx ?\$|mxn",
        "CL$": r"cl ?\$|clp",
        "CO$": r"co ?\$|cop",
    }.items()
}
_HEADERS = ("moeda", "moneda", "currency", "divisa")


def has_currency(text: str) -> bool:
    return "$" in text or _currency_of(text) is not None


@lru_cache(maxsize=2_000)
def _currency_of(text: str) -> str | None:
    return next((sign for sign, names in _CURRENCIES.items() if names.search(text[:100])), None)


def check_currencies(reading: Reading, table: CatalogTable, column: int, prices: list) -> None:
    """Among prices in several currencies, keep only the site's. Of one other currency, warn."""
    own = _currency_of(settings.RECALQUE_CURRENCY)
    told = [at for at, header in enumerate(table.headers) if squeezed(header or "") in _HEADERS]
    headed = _currency_of(table.headers[column] or "")
    found = {}
    for index, row in enumerate(table.rows):
        if prices[index] is not None:
            cells = table.sheet.rows[row]
            texts = (str(cells[at]) for at in (column, *told) if at < len(cells))
            found[index] = next(filter(None, map(_currency_of, texts)), headed)
    is_mixed = len(set(found.values()) - {None}) > 1
    for index, sign in found.items():
        if sign in (None, own) or prices[index] is Special.UNREADABLE:
            continue
        place = Place(table.sheet, table.rows[index], column)
        signs = {"other": sign, "own": settings.RECALQUE_CURRENCY}
        if is_mixed:
            message = _("This price is in {other}, and the catalogue's are in {own}. Convert it.")
            reading.skip("currency_differs", message.format(**signs), place)
            prices[index] = Special.UNREADABLE
        elif own or "$" not in settings.RECALQUE_CURRENCY:
            message = _(
                "These prices are in {other}, but will be shown and compared as {own}, since "
                "nothing is converted. Convert them first, unless that is what you mean."
            )
            reading.note("currency_differs", message.format(**signs), place)
