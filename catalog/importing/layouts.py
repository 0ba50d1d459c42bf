"""Tables that are not plain columns: diameters side by side, and curves that run along rows."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.cells import POINT_FIELDS
from catalog.importing.headers import diameter_label, read_header, without_diameter
from catalog.importing.titles import Stated, read_title
from service.spreadsheets import Cell, Worksheet
from service.spreadsheets.sheet import check_extent

_MOST_TURNED_ROWS = 200


def diameter_row(row: list[Cell]) -> dict[int, float]:
    """By column, the diameters of a row such as `Rotor 180 mm | | Rotor 200 mm`."""
    sizes = {index: size for index, cell in enumerate(row) if (size := diameter_label(str(cell)))}
    return sizes if len(sizes) > 1 else {}


def under_diameters(headers: list[str], sizes: dict[int, float]) -> list[str]:
    """Each diameter heads a group of columns. Unless the groups are alike, nothing is assumed."""
    width = min(right - left for left, right in pairwise(sizes))
    groups = {tuple(filter(None, headers[start : start + width])) for start in sizes}
    if len(groups) > 1:
        return headers
    size_at = {start + step: size for start, size in sizes.items() for step in range(width)}
    return [
        f"{header} Ø{size_at[index]:g}" if header and index in size_at else header
        for index, header in enumerate(headers)
    ]


@dataclass
class TurnedSheet(Worksheet):
    """Its rows are the file's columns."""

    flow_row: int = 0

    def place(self, row: int, column: int | None = None) -> str:
        return super().place(self.flow_row if column is None else column, row)


def turned(sheet: Worksheet) -> Iterator[tuple[TurnedSheet, Stated]]:
    """Each block of rows that are curves, on its side, with what the titles above it state."""
    if len(sheet.rows) > _MOST_TURNED_ROWS:
        return
    stated: Stated = {}
    block: dict[int, str | None] = {}
    for index, row in enumerate(sheet.rows):
        meaning = read_header(without_diameter(str(next(filter(None, row), ""))))
        field = meaning.field if meaning else None
        title = {} if field in POINT_FIELDS else read_title(row)[0]
        if title and _has_curves(block):
            yield _on_its_side(sheet, block), stated
            block = {}
        if title and len(row) - row.count("") <= 2:
            stated = stated | title
        elif field or sum(cell != "" for cell in row) > 1:
            block[index] = field
    if _has_curves(block):
        yield _on_its_side(sheet, block), stated


def _has_curves(block: dict[int, str | None]) -> bool:
    return "flow_m3h" in block.values() and any(field in CURVE_FIELDS for field in block.values())


def _on_its_side(sheet: Worksheet, block: dict[int, str | None]) -> TurnedSheet:
    rows = [row if index in block else [] for index, row in enumerate(sheet.rows)]
    width = max(map(len, rows))
    check_extent(width, width * len(rows))
    columns = [list(column) for column in zip_longest(*rows, fillvalue="")]
    flow_row = next(index for index, field in block.items() if field == "flow_m3h")
    return TurnedSheet(sheet.name, columns, sheet.delimiter, flow_row)
