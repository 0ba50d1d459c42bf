"""Find a sheet's selection tables among its titles and notes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, takewhile, zip_longest

from django.utils.translation import gettext as _

from catalog.importing.cells import text_of
from catalog.importing.drafts import Place, Reading
from catalog.importing.headers import read_header
from catalog.importing.layouts import TurnedSheet
from catalog.importing.selection_tables.axis import Axis, axis_labels, figure_of, read_axis
from catalog.importing.selection_tables.heading import (
    Block,
    Heading,
    all_labels,
    is_table_of_points,
    read_heading,
)
from catalog.importing.selection_tables.points import Unpivoter
from catalog.importing.selection_tables.sides import ROW_LABEL, Side, header_rows, read_sides
from catalog.importing.tables import CatalogTable, filled_rows, note_stray_figures, units_in
from catalog.importing.titles import Stated, caption, read_title
from service.spreadsheets import Cell, Worksheet

_MOST_ROWS = 20_000
_MOST_COLUMNS = 200
_SEARCHED_ROWS = 60
_HEADING_ROWS = 5
_STRAY_ROWS = 10


@dataclass
class _Printed:
    block: Block
    heading: Heading
    sides: list[Side]


def find_selection_tables(reading: Reading, sheet: Worksheet) -> list[CatalogTable] | None:
    """None if the sheet is of another layout; without those that had to be refused."""
    if len(sheet.rows) > _MOST_ROWS or max(map(len, sheet.rows), default=0) > _MOST_COLUMNS:
        return None
    blocks = list(_blocks(sheet))
    if not blocks:
        return [] if _has_broken_axis(reading, sheet) else None
    if is_table_of_points(blocks[0]) or not all_labels(blocks[0]):
        return None
    options = {"flow_m3h": reading.options.flow_unit, "head_m": reading.options.head_unit}
    found: list[_Printed] = []
    for block in blocks:
        heading = read_heading(block, [quantity for quantity, unit in options.items() if unit])
        sides = read_sides(reading, block)
        if found and block.axes[0].span.start == found[-1].block.axes[0].span.start:
            heading, sides = _continued(found[-1], block, heading, sides)
        if not found and all(side.field in (None, ROW_LABEL) for side in sides):
            return None
        if heading is None or is_table_of_points(block):
            _refuse_heading(reading, block)
            return []
        found.append(_Printed(block, heading, sides))
    return [] if _has_slipped(reading, blocks) else list(_tables(reading, sheet, found))


def find_turned_selection(reading: Reading, sheet: Worksheet) -> list[CatalogTable] | None:
    """The same with a pump a column, where the pumps' names show that they are no quantities."""
    if len(sheet.rows) > _MOST_COLUMNS or max(map(len, sheet.rows), default=0) > _MOST_COLUMNS:
        return None
    columns = [list(column) for column in zip_longest(*sheet.rows, fillvalue="")]
    turned = TurnedSheet(sheet.name, columns, sheet.delimiter if sheet.delimiter != "," else "")
    blocks = list(_blocks(turned))
    if len(blocks) != 1 or not (heading := read_heading(block := blocks[0])):
        return None
    sides = read_sides(reading, block)
    names = [side.column for side in sides if side.field in ("family", "diameter_mm")]
    texts = [str(block.cell(row, column)) for row in block.body for column in names]
    if not texts or not all(any(map(str.isdigit, text)) for text in texts):
        return None
    table = Unpivoter(reading, block, heading, sides).table()
    for row in sheet.rows[: block.axes[0].span.start]:
        table.stated |= read_title(row)[0]
    return [table]


def _blocks(sheet: Worksheet) -> Iterator[Block]:
    """Each row of figures, with the text above and below it and the pumps' rows that follow."""
    block: Block | None = None
    texts: list[int] = []
    for seen, (index, row) in enumerate(filled_rows(sheet)):
        along = block.axes[0].along(index, row) if block else None
        axis = read_axis(index, row)
        if block and along and not block.body and block.axes[0].is_repeated_by(along):
            block.axes.append(along)
        elif axis and (block is None or (block.body and _starts_anew(block, axis, texts))):
            if block:
                yield block
            above = [at for at in reversed(texts) if not _is_stray(sheet.rows[at])]
            block, texts = Block(sheet, [axis], above[:_HEADING_ROWS], [], []), []
        elif block and along and _is_a_pumps(block, along):
            block.body.append(index)
            texts = []
        elif block and not block.body:
            block.below.append(index)
        elif not block and (seen > _SEARCHED_ROWS or _count_figures(row) > 2):
            # Under a heading, such a row is another kind of table's. Over it, it is a stray.
            rows = (row, *(sheet.rows[at] for at in texts))
            if seen > _STRAY_ROWS or any(map(_has_headers, rows)):
                return
        else:
            texts.append(index)
    if block and block.body:
        block.footer = texts[:1]
        yield block


def _has_headers(row: list[Cell]) -> bool:
    return any(axis_labels(cell) or _heads_models(cell) for cell in row)


def _is_stray(row: list[Cell]) -> bool:
    """Mostly figures, which would otherwise be joined to the headers below them."""
    filled = [cell for cell in row if cell != ""]
    is_headed = _has_headers(row) or any(read_header(str(cell)) for cell in filled)
    return 2 * _count_figures(row) > len(filled) and not is_headed


def _count_figures(row: list[Cell]) -> int:
    return sum(figure_of(cell) is not None for cell in row)


def _is_a_pumps(block: Block, along: Axis) -> bool:
    """A row with figures under the top row's, or with a mistyped one."""
    cells = block.over_figures(along.row)
    return bool(along.figures) or any(
        str(cell)[:1].isdigit() and len(str(cell)) < 7 for cell in cells
    )


def _starts_anew(block: Block, axis: Axis, texts: list[int]) -> bool:
    """A pump's figures may be in order too, but they go the other way, and it has a name."""
    beside = [cell for cell in block.sheet.rows[axis.row][: axis.span.start] if cell != ""]
    if any(map(_heads_models, beside)):
        return True
    has_heading = any(
        sum(cell != "" for cell in block.sheet.rows[row]) > 1 or block.over_figures(row)
        for row in texts
    )
    if axis.is_rising != block.axes[0].is_rising:
        return has_heading and not beside
    return not beside or (has_heading and any(map(axis_labels, beside)))


def _continued(
    last: _Printed, block: Block, heading: Heading | None, sides: list[Side]
) -> tuple[Heading | None, list[Side]]:
    """A table often goes on under other figures, without repeating its headers."""
    quantity = last.heading.axes[0].quantity
    if not heading and not all_labels(block) and len(block.axes) == len(last.block.axes):
        heading = last.heading
    elif not heading and (own := read_heading(block, [last.heading.cells.quantity])):
        heading = (
            replace(own, cells=last.heading.cells) if own.axes[0].quantity == quantity else None
        )
    earlier = {side.column: side for side in last.sides}
    return heading, [side if side.header else earlier.get(side.column, side) for side in sides]


def _tables(reading: Reading, sheet: Worksheet, found: list[_Printed]) -> Iterator[CatalogTable]:
    """One for each stretch of pumps under the same titles."""
    pumps = {row for printed in found for row in printed.block.body}
    headers = {row for printed in found for row in header_rows(printed.block)}
    texts = [index for index, _row in filled_rows(sheet) if index not in pumps]
    units = units_in([sheet.rows[row] for row in texts if row not in headers])
    stated: Stated = read_title([sheet.name])[0]
    name, unread = "", iter(texts)
    text = next(unread, len(sheet.rows))
    for printed in found:
        body = printed.block.body
        while body:
            while text < body[0]:
                stated = stated | _stated_by(sheet.rows[text], text in headers)
                name = name if text in headers else _caption(sheet.rows[text]) or name
                text = next(unread, len(sheet.rows))
            stretch = list(takewhile(text.__gt__, body))
            body = body[len(stretch) :]
            block = replace(printed.block, body=stretch)
            table = Unpivoter(reading, block, printed.heading, printed.sides).table()
            if table.rows:
                yield replace(table, stated=stated, caption=name, title=name, units=units)
    axes, last = {axis.row for printed in found for axis in printed.block.axes}, max(pumps)
    for row in (row for row in texts if row < last and row not in axes):
        note_stray_figures(reading, sheet, row)
    for row in (row for row in texts if row > last):
        words = " ".join(filter(None, map(text_of, sheet.rows[row])))
        message = _("Text below the table was left out: “{text}”.").format(text=words[:60])
        reading.note("row_left_out", message, Place(sheet, row))


def _stated_by(row: list[Cell], is_header: bool) -> Stated:
    """Among headers, only a speed is a statement."""
    if not is_header:
        return read_title(row)[0]
    speeds = {read_title([cell])[0].get("speed_rpm") for cell in row} - {None}
    return {"speed_rpm": speeds.pop() or 0} if len(speeds) == 1 else {}


def _caption(row: list[Cell]) -> str:
    texts = list(filter(None, map(text_of, row)))
    return caption(texts[0]) if len(texts) == 1 and not axis_labels(texts[0]) else ""


def _has_broken_axis(reading: Reading, sheet: Worksheet) -> bool:
    """Whether the first figures stand beside or under headers as a top row's, but out of order."""
    rows = list(islice(filled_rows(sheet), _SEARCHED_ROWS))
    at = next((at for at, (_index, row) in enumerate(rows) if _count_figures(row) > 2), None)
    if at is None:
        return False
    index, row = rows[at]
    beside = list(takewhile(lambda cell: figure_of(cell) is None, row))
    if at and beside and not any(beside):
        beside = [cell for cell in rows[at - 1][1] if cell != ""]
    quantities = {label.quantity for cell in beside for label in axis_labels(cell)}
    if len(quantities) != 1 or not any(map(_heads_models, beside)):
        return False
    message = _("The figures that head a selection table's columns must all rise, or all fall.")
    reading.refuse("axis_unreadable", message, Place(sheet, index))
    return True


def _heads_models(cell: Cell) -> bool:
    meaning = read_header(str(cell))
    return meaning is not None and meaning.field in ("family", "name", "pump_type")


def _has_slipped(reading: Reading, blocks: list[Block]) -> bool:
    """Whether a row reaches past its headers, as a decimal comma among commas makes it."""
    slipped = [
        Place(block.sheet, row)
        for block in blocks
        for width in [max(len(block.sheet.rows[row]) for row in header_rows(block))]
        for row in block.body
        if block.sheet.delimiter == "," and _count_figures(block.sheet.rows[row][width:])
    ]
    for place in slipped:
        message = _(
            "This row has more cells than the header. Where commas separate the cells, "
            "a decimal comma or a comma in a name needs quotation marks."
        )
        reading.refuse("row_too_long", message, place)
    return bool(slipped)


def _refuse_heading(reading: Reading, block: Block) -> None:
    message = _(
        "This looks like a selection table, but it does not say which figures are flows and which "
        "are heads. Over this row's figures, write what they are, as in “Head (m)”; in a row under "
        "them, write what the cells are, as in “Flow (m³/h)”."
    )
    reading.refuse("axes_unknown", message, Place(block.sheet, block.axes[0].row))
