"""Which item of each option is bought: the cheapest that suits the request's supply."""

import numpy as np

from catalog.items import Item, for_supply, supply_answers
from hydraulics.arrays import Bools
from selection.schema.items import PumpItem, item_fields
from selection.search.criteria import Fields
from selection.search.options import Options, SearchContext


def _in_buying_order(problem: SearchContext, row: int) -> list[Item]:
    request, items = problem.request, problem.index.items(row)
    return for_supply(items, request.voltage_v, request.phases) if len(items) > 1 else items


def of_item(options: Options, name: str) -> np.ndarray:
    """The bought item's `price`, `phases` or `voltage`; NaN or blank where it states none.

    The index holds the first item's, which is the answer unless a supply asks for another. No item
    costs less than that one, so the search's ceilings hold whichever is bought.
    """
    problem, rows = options.problem, options.pumps.upper
    values: np.ndarray
    if name == "voltage":
        values = np.array([problem.index.voltages[row] for row in rows], object)
    else:
        values = options.of_product(name)
    if problem.request.voltage_v or problem.request.phases:
        for at in np.flatnonzero(options.of_product("other_items")):
            if (row := int(rows[at])) not in problem.bought_items:
                problem.bought_items[row] = _in_buying_order(problem, row)[0]
            values[at] = getattr(problem.bought_items[row], name) or (
                "" if name == "voltage" else np.nan
            )
    return values


def shown_items(options: Options, as_sold: Bools) -> list[Fields]:
    """Each option's `item` and `other_items`; none where the pump is not `as_sold`."""
    problem, request, index = options.problem, options.problem.request, options.problem.index

    def shown(item: Item) -> PumpItem:
        answers = supply_answers(item, request.voltage_v, request.phases)
        suits = False if False in answers else None if None in answers else True
        return PumpItem(**item.stated(), suits=suits)

    def fields(row: int, sold: bool, price: float) -> Fields:
        if not (sold and (index.item_texts[row] or (problem.with_prices and price > 0))):
            return {"item": None, "other_items": []}
        return item_fields(list(map(shown, _in_buying_order(problem, row))), problem.with_prices)

    rows, prices = options.pumps.upper.tolist(), options.of_product("price").tolist()
    return list(map(fields, rows, as_sold.tolist(), prices))
