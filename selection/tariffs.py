"""A tariff typed per MWh or in cents would make every cost wrong, and look right."""

from django.conf import settings
from django.utils.translation import gettext_lazy as _

from service.measures import PLAUSIBLE_TARIFF
from service.notices import Notice, notice, register_wordings

_CURRENCIES_KNOWN = ("R$", "BRL", "$", "US$", "USD", "€", "EUR")

register_wordings(
    {
        "tariff_in_doubt": _(
            "Is the tariff really {currency} {tariff} a kWh? It must not be per MWh, or in cents. "
            "Every energy cost here rests on it."
        )
    }
)


def tariff_warnings(tariff: float | None) -> list[Notice]:
    currency, (least, most) = settings.RECALQUE_CURRENCY, PLAUSIBLE_TARIFF
    if not tariff or currency not in _CURRENCIES_KNOWN or least <= tariff <= most:
        return []
    return [notice("tariff_in_doubt", currency=currency, tariff=tariff)]
