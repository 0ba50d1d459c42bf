"""What a list says beside its pumps: each warning with its severity, and which cost least."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from selection.formatting import amount
from selection.schema.equivalents import Equivalents
from selection.schema.highlights import Highlight
from selection.schema.snapshot import Snapshot
from service.notices import Notice
from service.numbers import format_number


@dataclass(frozen=True)
class Mark:
    """`difference` is from the first on the list, and is empty for that pump."""

    rank: int
    names: list[str]
    difference: str

    def __str__(self) -> str:
        return f"{'; '.join(self.names)}. {self.difference}".strip()


def graded(notice: Notice) -> str:
    return f"{notice.severity_name}: {notice.message}"


def marks(listed: Snapshot | Equivalents, first: str = "#1") -> dict[int, Mark]:
    """By rank. `first` is what to call the first on the list."""
    names = {"cheapest": _("Cheapest"), "least_power": _("Uses least power")}
    found: dict[int, Mark] = {}
    for each in listed.highlights:
        changes = "; ".join(_changes(each, listed.currency))
        difference = changes and _("Against {first}: {changes}.").format(
            first=first, changes=changes
        )
        found.setdefault(each.rank, Mark(each.rank, [], difference)).names.append(names[each.kind])
    return found


def _changes(mark: Highlight, currency: str) -> Iterator[str]:
    def money(change: float) -> str:
        return f"{currency}\xa0{format_number(abs(change), 0 if abs(change) >= 10 else 2)}"

    if price := mark.price_change:
        words = _("{money} less to buy") if price < 0 else _("{money} more to buy")
        yield words.format(money=money(price))
    if cost := mark.cost_per_year_change:
        words = (
            _("{money} a year less in energy") if cost < 0 else _("{money} a year more in energy")
        )
        yield words.format(money=money(cost))
    elif power := mark.input_power_change_kw:
        words = _("draws {power} less") if power < 0 else _("draws {power} more")
        yield words.format(power=amount(abs(power), "kW", 2))
