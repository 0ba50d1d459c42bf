"""A seller's table as one table for each supply, which its columns, headings or sheet may name."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from django.utils.translation import gettext as _

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.cells import POINT_FIELDS, is_blank, text_of
from catalog.importing.columns import list_as_headed
from catalog.importing.currencies import has_currency
from catalog.importing.drafts import Place, Reading
from catalog.importing.headers import Meaning, read_header
from catalog.importing.list_tables import has_curve_rows
from catalog.importing.mappings import mapping_of, meaning_of
from catalog.importing.price_headers import heads_a_price_list, priced_supply, supply_alone
from catalog.importing.tables import CatalogTable, meanings_of
from catalog.importing.vocabulary import CHOICES, plain, squeezed
from hydraulics.vocabulary.supply import supply_in
from service.spreadsheets import Cell

# As the pairs of `supply_in`, so that it can be a key.
Supply = tuple[tuple[str, Any], ...]
# One such column cannot hold for the items of two supplies.
_OF_ONE_ITEM = ("sku", "stock")
_BY_CELLS = {"pump_type": ("tipo", "type"), "active": ("status", "estado")}
_SAMPLED_ROWS = 50
_RANGE = re.compile(r"(?:linha|linea|line|series?|familia|family|range)\b")


def by_supply(reading: Reading, table: CatalogTable) -> list[CatalogTable]:
    """A table with curves stays as it is. None is left of one that had to be refused."""
    if table.meanings is not None or None in table.headers or not _is_a_list(reading, table):
        return [table]
    table = _with_tiers(table)
    table.settled = dict(_by_cells(reading, table))
    columns = _columns_by_supply(reading, table)
    if columns is None:
        return []
    tables = [_of_supply(reading, table, supply, columns) for supply in columns] or [table]
    return [part for each in tables for part in _under_headings(each) if part.rows]


def _is_a_list(reading: Reading, table: CatalogTable) -> bool:
    """Beside prices, one flow and head for each pump are only its headline."""
    meanings = meanings_of(reading, table)
    fields = {meaning.field for meaning in meanings if meaning}
    if "is_demo" in fields or any(each and each.degree is not None for each in meanings):
        return False
    if "flow_m3h" not in fields:
        return "price" in fields or not _names_quantities(table)
    is_priced = heads_a_price_list([header or "" for header in table.headers])
    return is_priced and not fields.isdisjoint(CURVE_FIELDS) and not has_curve_rows(table, meanings)


def _names_quantities(table: CatalogTable) -> bool:
    """Beside cells such as `Altura` and `Vazão`, a `Valor` is no price."""
    rows = (table.sheet.rows[row] for row in table.rows[:_SAMPLED_ROWS])
    found = (read_header(cell) for row in rows for cell in row if isinstance(cell, str))
    return any(each and each.is_named and each.field in POINT_FIELDS for each in found)


def _cells(table: CatalogTable, column: int) -> list[Cell]:
    cells = (cell for row in table.rows for cell in table.sheet.rows[row][column : column + 1])
    return [cell for cell in cells if not is_blank(cell)]


def _with_tiers(table: CatalogTable) -> CatalogTable:
    """Join `Monofásico` to the `Preço` that it stands over, or under."""
    headers = [header or "" for header in table.headers]
    over, under = (
        [text_of(cell) or "" for cell in row]
        for row in (table.over, table.sheet.rows[table.rows[0]] if table.rows else [])
    )
    if sum(bool(supply_alone(text)) for text in over) > 1:
        return replace(table, headers=_joined(over, headers), over=[])
    own = [below for above, below in zip_longest(headers, under) if below and below != above]
    if len(own) > 1 and all(map(supply_alone, own)):
        return replace(table, headers=_joined(headers, under), rows=table.rows[1:])
    if sum(bool(supply_alone(text)) for text in headers) > 1 and any(
        priced_supply(text) is not None for text in over
    ):
        return replace(table, headers=_joined(over, headers), over=[])
    return table


def _joined(upper: list[str], lower: list[str]) -> list[str | None]:
    joined: list[str | None] = []
    group = ""
    for top, own in zip_longest(upper, lower, fillvalue=""):
        group = top or group
        if not own or own == top:
            joined.append(top)
            group = ""
        else:
            is_tier = supply_alone(group) or supply_alone(own)
            joined.append(f"{group} {own}".strip() if is_tier else own)
    return joined


def _by_cells(reading: Reading, table: CatalogTable) -> Iterator[tuple[int, Meaning | None]]:
    """`Tipo` or `Alimentação` is whatever its cells are: supplies, types of pump or statuses."""
    fields = [meaning.field if meaning else None for meaning in meanings_of(reading, table)]
    for index, header in enumerate(table.headers):
        is_free = fields[index] in (None, "factory_motor_cv")
        if not header or not is_free or mapping_of(reading, header, index) is not None:
            continue
        texts = set(map(str, _cells(table, index)))
        if texts and all(map(supply_alone, texts)):
            has_volts = any("voltage" in supply_alone(text) for text in texts)
            if (field := "voltage" if has_volts else "phases") not in fields:
                yield index, Meaning(field)
        for field, names in _BY_CELLS.items():
            is_headed = squeezed(header) in names and field not in fields
            if is_headed and any(squeezed(text) in CHOICES[field] for text in texts):
                yield index, Meaning(field)


def _columns_by_supply(
    reading: Reading, table: CatalogTable
) -> dict[Supply, dict[int, Meaning]] | None:
    """Each supply's price, code and so on. None if it is not clear which column is the price."""
    found: dict[Supply, dict[int, Meaning]] = defaultdict(dict)
    sure: dict[Supply, list[int]] = defaultdict(list)
    likely: dict[Supply, list[int]] = defaultdict(list)
    for index, header in enumerate(text or "" for text in table.headers):
        stated, rest = supply_in(header)
        supply, mapped = tuple(stated.items()), mapping_of(reading, header, index)
        meaning = meaning_of(reading, rest if stated and mapped is None else header, index)
        if meaning and meaning.field == "price":
            sure[supply].append(index)
        elif meaning and stated and meaning.field in (*_OF_ONE_ITEM, "lead_time_days", "voltage"):
            found[supply][index] = meaning
        elif mapped is None and (cells := _cells(table, index)):
            is_money = supply_alone(header) and any(has_currency(str(cell)) for cell in cells)
            likely[supply] += [index] if is_money or priced_supply(header) is not None else []
    prices = {supply: indexes for supply, indexes in (likely | sure).items() if indexes}
    if () in sure or len(prices) > 1:
        prices = {supply: at for supply, at in prices.items() if (supply == ()) == (() in sure)}
    for supply, indexes in prices.items():
        if len(indexes) > 1 and supply not in sure:
            _ask_which_price(reading, table, indexes)
            return None
        if supply not in sure:
            message = _("The column “{header}” was read as the price.")
            text = message.format(header=table.column_name(indexes[0]))
            reading.note("price_column", text, option="columns")
        found[supply] |= dict.fromkeys(indexes, Meaning("price"))
    return {supply: found[supply] for supply in prices}


def _ask_which_price(reading: Reading, table: CatalogTable, indexes: list[int]) -> None:
    list_as_headed(reading, table)
    message = _("Several columns may be the price: {headers}. Say which one is.").format(
        headers=", ".join(f"“{table.column_name(index)}”" for index in indexes[:10])
    )
    reading.refuse("columns_missing", message, Place(table.sheet, table.header_row), "columns")


def _of_supply(
    reading: Reading,
    table: CatalogTable,
    supply: Supply,
    columns: dict[Supply, dict[int, Meaning]],
) -> CatalogTable:
    own, meanings = columns[supply], meanings_of(reading, table)
    if len(columns) == 1:
        return replace(table, settled=table.settled | own, stated=table.stated | dict(supply))
    others = {index for each in columns.values() for index in each} - own.keys()
    has_names = any(each and each.field in ("family", "name") for each in meanings)
    shared = {
        index: None
        for index, each in enumerate(meanings)
        if each and each.field in _OF_ONE_ITEM and (has_names or each.field != "sku")
    }
    # A dash under one supply says that the pump is not sold so.
    rows = [
        row
        for row in table.rows
        if not all(is_blank(c) for at in own for c in table.sheet.rows[row][at : at + 1])
    ]
    return replace(
        table,
        headers=[None if index in others else text for index, text in enumerate(table.headers)],
        rows=rows,
        settled=table.settled | shared | own,
        stated=table.stated | dict(supply),
    )


def _under_headings(table: CatalogTable) -> Iterator[CatalogTable]:
    """`Trifásicas 220/380 V`, as a sheet's name, a title or a row of its own, holds below it."""
    above = _heading_supply(table.sheet.name) | _heading_supply(table.title)
    part = replace(table, rows=[], stated=above | table.stated)
    for row in table.rows:
        texts = {cell for cell in table.sheet.rows[row] if cell != ""}
        text = texts.pop() if len(texts) == 1 else None
        if isinstance(text, str) and _is_heading(text):
            yield part
            supply = _heading_supply(text)
            stated = (supply or _heading_supply(table.sheet.name)) | table.stated
            part = replace(table, rows=[] if supply else [row], stated=stated)
        else:
            part.rows.append(row)
    yield part


def _is_heading(text: str) -> bool:
    """As against a model that has no price."""
    rest = re.sub(r"\b(?:[56]0 ?hz|20\d\d)\b", "", plain(supply_in(text)[1]))
    return bool(_RANGE.match(rest)) or not any(map(str.isdigit, rest))


def _heading_supply(text: str) -> dict[str, Any]:
    return supply_in(text)[0] if _is_heading(text) else {}
