"""A seller's list as it is laid out: the columns and rows that are no part of the catalogue."""

from collections import Counter, defaultdict
from dataclasses import replace

from django.utils.translation import gettext as _

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.cells import POINT_FIELDS, text_of
from catalog.importing.drafts import Place, Reading
from catalog.importing.headers import Meaning
from catalog.importing.price_headers import DESCRIPTIONS
from catalog.importing.tables import NAME_FIELDS, CatalogTable
from catalog.importing.vocabulary import SUMMARIES, squeezed
from service.spreadsheets import Cell


def as_price_list(table: CatalogTable, meanings: list[Meaning | None]) -> list[Meaning | None]:
    """Beside prices and with no curves, a power is the motor's and a flow is only a headline."""
    fields = [meaning.field if meaning else None for meaning in meanings]
    is_whole = table.meanings is None and (None not in table.headers or table.settled)
    has_terms = any(meaning and meaning.degree is not None for meaning in meanings)
    if "price" not in fields or not is_whole or has_terms or has_curve_rows(table, meanings):
        return meanings
    settled = [
        replace(meaning, field="factory_motor_cv")
        if meaning and meaning.field == "power_kw"
        else None
        if meaning and meaning.field in POINT_FIELDS
        else meaning
        for meaning in meanings
    ]
    if set(fields).isdisjoint(NAME_FIELDS[1:]):
        for index, header in enumerate(table.headers):
            if squeezed(header or "") in DESCRIPTIONS and not meanings[index]:
                return [*settled[:index], Meaning("family"), *settled[index + 1 :]]
    return settled


def has_curve_rows(table: CatalogTable, meanings: list[Meaning | None]) -> bool:
    """Whether some pump has figures at more than one flow."""
    fields = [meaning.field if meaning else None for meaning in meanings]
    if "flow_m3h" not in fields or set(fields).isdisjoint(CURVE_FIELDS):
        return False
    flow, names = fields.index("flow_m3h"), [i for i, f in enumerate(fields) if f in NAME_FIELDS]
    flows: dict[tuple[Cell, ...], set[Cell]] = defaultdict(set)
    pump: tuple[Cell, ...] = ()
    for cells in map(table.sheet.rows.__getitem__, table.rows):
        pump = tuple(filter(None, (cells[at] for at in names if at < len(cells)))) or pump
        flows[pump].update(cell for cell in cells[flow : flow + 1] if cell != "")
        if len(flows[pump]) > 1:
            return True
    return False


def list_rows(reading: Reading, table: CatalogTable, fields: list[str | None]) -> list[int]:
    """Without headings, notes and totals, and the rows whose cells have slipped."""
    cells, kept = table.sheet.rows, []
    models = {index for index, field in enumerate(fields) if field in ("family", "name")}
    is_split = table.sheet.delimiter == ","
    usual = Counter(len(cells[row]) for row in table.rows).most_common(1)
    width = len(table.headers)
    # A delimiter at the end of every row is harmless.
    if usual and usual[0][0] == width + 1 and not any(any(cells[r][width:]) for r in table.rows):
        width += 1
    for row in table.rows:
        filled = {index: cell for index, cell in enumerate(cells[row]) if cell != ""}
        first, place = text_of(next(iter(filled.values()), "")) or "", Place(table.sheet, row)
        is_alone = len(set(filled.values())) == 1 and isinstance(cells[row][min(filled)], str)
        if squeezed(first) in SUMMARIES or (is_alone and not filled.keys() <= models):
            message = _("A heading, a note or a total was left out: “{text}”.")
            reading.note("row_left_out", message.format(text=first[:60]), place)
        elif is_split and len(cells[row]) > width:
            message = _(
                "This row has more cells than the header. Where commas separate the cells, "
                "a decimal comma or a comma in a name needs quotation marks."
            )
            reading.skip("row_too_long", message, place)
        else:
            kept.append(row)
    return kept
