"""Take from a table the rows that speak of pumps given elsewhere: prices, types, status.

A *list* is a table with no curves. Its rows are matched to pumps once the whole file is read
(`matching.py`), and one that cannot be used is left out without stopping the others.
"""

from typing import Any

from catalog.attributes import ATTRIBUTES, OF_FAMILY, OF_IMPELLER
from catalog.importing.blocks import family_names
from catalog.importing.cells import Special
from catalog.importing.columns import Values
from catalog.importing.drafts import ListedRow, Place, Reading
from catalog.importing.item_cells import is_list
from catalog.importing.tables import CatalogTable
from catalog.items import ITEM_FIELDS

_SUPPLY = ("voltage", "phases")
_KEY_FIELDS = ("speed_rpm", "stages", "diameter_mm")
_VARIANT_FIELDS = (*_KEY_FIELDS, *_SUPPLY, "factory_motor_cv")


def keep_unnamed(values: Values) -> None:
    """In a list, a blank model is the one above only on a row that says how it differs.

    Otherwise a spare part's price would become that pump's cheapest.
    """
    if not is_list(values) or not (names := values.get("family") or values.get("name")):
        return
    telling = [values[name] for name in _VARIANT_FIELDS if name in values]
    for row, name in enumerate(names):
        if name is None and all(column[row] is None for column in telling):
            names[row] = ""


def take_listed_rows(reading: Reading, table: CatalogTable, values: Values, family: str) -> bool:
    """Take a list whole, and say so. From a table of curves, take out the items' columns."""
    whole = is_list(values)
    if whole:
        taken = [name for name in values if name in OF_FAMILY or name in OF_IMPELLER]
    else:
        taken = [name for name in values if name in ITEM_FIELDS]
        is_sold = any(set(values[name]) != {None} for name in taken if name not in _SUPPLY)
        if not (is_sold or "is_demo" in values):
            # With nothing to order it by, a supply only describes the impeller's motor.
            taken = [name for name in taken if name not in _SUPPLY]
    if not taken:
        return whole
    nothing, options = [None] * len(table.rows), reading.options
    identities = zip(
        values.get("manufacturer", nothing),
        family_names(values) or nothing,
        *(values.get(name, nothing) for name in _KEY_FIELDS),
        strict=True,
    )
    cells = zip(*(values.pop(name) for name in taken), strict=True)
    seen, blank = set(), (None,) * len(taken)
    for row, identity, own in zip(table.rows, identities, cells, strict=True):
        if own == blank or (identity, own) in seen:
            continue
        seen.add((identity, own))
        place = Place(table.sheet, row)
        if Special.UNREADABLE in (*identity, *own):
            continue
        maker, name, speed, stages, diameter = identity
        listed = ListedRow(
            place,
            maker or options.manufacturer or "",
            name or family or options.family or "",
            speed or options.speed_rpm,
            int(stages) if stages else None if whole else 1,
            diameter if "diameter_mm" in values else options.diameter_mm,
            {
                n: _stored(n, value)
                for n, value in zip(taken, own, strict=True)
                if value is not None
            },
            is_beside_curves=not whole,
        )
        reading.listed.append(listed)
    return whole


def _stored(name: str, value: Any) -> Any:
    return ATTRIBUTES[name].stored(value) if name != "price" else value
