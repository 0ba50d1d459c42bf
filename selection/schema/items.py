"""What a buyer orders, as results carry it."""

from datetime import date

from pydantic import Field

from service.schemas import Output

_HIDDEN_FROM_VISITORS = ("price", "price_date", "stock", "lead_time_days")
_OF_THE_MOTOR = ("voltage", "phases", "suits")


class PumpItem(Output):
    """A catalogue item of the published impeller that the pump is, or is cut from."""

    sku: str | None = Field(None, description="The code to order it by.")
    price: float | None = Field(None, description="Of one.")
    price_date: date | None = None
    voltage: str | None = None
    phases: int | None = None
    material: str | None = None
    stock: int | None = Field(None, description="Units on hand when the selection was made.")
    lead_time_days: int | None = None
    suits: bool | None = Field(
        True, description="The request's voltage and phases. Null if the catalogue does not say."
    )

    @property
    def says_more_than_price(self) -> bool:
        return bool(self.model_dump(exclude_none=True).keys() - {"price", *_OF_THE_MOTOR})

    def without_terms(self) -> "PumpItem":
        """As a visitor may see it."""
        return self.model_copy(update=dict.fromkeys(_HIDDEN_FROM_VISITORS))

    @property
    def has_terms(self) -> bool:
        return any(getattr(self, name) is not None for name in _HIDDEN_FROM_VISITORS)


def item_fields(items: list[PumpItem], with_prices: bool) -> dict[str, object]:
    """A pick's `item` and `other_items`, given all of them with the bought one first."""
    if not with_prices:
        items = [item.without_terms() for item in items]
    # A lone supply is only the motor's, and nothing to order by.
    if len(items) == 1 and not (items[0].price or items[0].says_more_than_price):
        items = []
    return {"item": items[0] if items else None, "other_items": items[1:]}
