"""What a buyer orders. An impeller may be sold as several items, which differ in motor or material.

An impeller's own `price`, `voltage` and so on are those of its first item, and `other_items` has
the rest. Only `items_of` and `set_items` need to know that.
"""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from math import inf
from typing import Any

MAX_ITEMS = 100
_NUMBER = r"\d+(?:[.,]\d+)?"
# The commas of a list such as `220,380,440`. That of `4,160` groups thousands.
_LIST_COMMA = re.compile(r"(?<=\d{3}),(?=\d{3})")


@dataclass(frozen=True)
class Item:
    """`catalog.attributes` declares each field's headers and range."""

    sku: str = ""
    price: Decimal | None = None
    price_date: date | None = None
    voltage: str = ""
    phases: int | None = None
    material: str = ""
    stock: int | None = None
    lead_time_days: int | None = None

    @property
    def label(self) -> str:
        """Its code, or else what tells it from its impeller's other items."""
        phases = f"{self.phases}~" if self.phases else ""
        return self.sku or " ".join(filter(None, [self.voltage, phases, self.material]))

    def stated(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value not in (None, "")}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Item":
        readers: dict[str, Any] = {"price": Decimal, "price_date": date.fromisoformat}
        return cls(**stored | {n: read(stored[n]) for n, read in readers.items() if n in stored})


ITEM_FIELDS = tuple(field.name for field in fields(Item))
NO_ITEM = Item()


def items_of(impeller: Any) -> list[Item]:
    first = Item(*(getattr(impeller, name) for name in ITEM_FIELDS))
    return [item for item in (first, *impeller.other_items) if item != NO_ITEM]


def set_items(impeller: Any, items: Iterable[Item]) -> None:
    """The cheapest goes first, so that the impeller's `price` is the least that it costs."""
    first, *others = sorted(set(items) - {NO_ITEM}, key=_buying_order) or [NO_ITEM]
    vars(impeller).update(vars(first), other_items=others)


def _buying_order(item: Item) -> tuple[Any, ...]:
    wait = inf if item.lead_time_days is None else item.lead_time_days
    return item.price or inf, not item.stock, wait, item.label, repr(item)


def dump_items(items: Iterable[Item]) -> str:
    return json.dumps([item.stated() for item in items], default=str)


def load_items(text: str) -> list[Item]:
    return [Item.from_json(each) for each in json.loads(text)]


def for_supply(items: Sequence[Item], volts: float | None, phases: int | None) -> list[Item]:
    """Cheapest first: those known to suit, then those that may, then those that do not."""

    def order(item: Item) -> tuple[Any, ...]:
        answers = supply_answers(item, volts, phases)
        return answers.count(False), answers.count(None), *_buying_order(item)

    return sorted(items, key=order)


def supply_answers(item: Item, volts: float | None, phases: int | None) -> list[bool | None]:
    """For each that is asked, whether the item has it; None if the catalogue does not say."""
    answers = [takes_voltage(item.voltage, volts) if item.voltage else None] if volts else []
    return answers + ([item.phases == phases if item.phases else None] if phases else [])


def takes_voltage(text: str, volts: float) -> bool:
    """Whether "220/380 V" lists it, or a narrow range such as "220-240 V" holds it."""
    scale = 1000 if "kv" in text.lower() else 1
    text = _LIST_COMMA.sub("/", text)

    def value(digits: str) -> float:
        is_grouped = scale == 1 and re.fullmatch(r"\d+[.,]\d{3}", digits)
        return round(float(re.sub("[.,]", "" if is_grouped else ".", digits)) * scale, 6)

    spans = [map(value, ends) for ends in re.findall(rf"({_NUMBER})\s*[-–~]\s*({_NUMBER})", text)]
    in_span = any(low <= volts <= high <= 1.15 * low for low, high in spans)
    return in_span or volts in map(value, re.findall(_NUMBER, text))
