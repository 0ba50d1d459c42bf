"""Headers that hold half of a point, as `Flow at 10 m` or `head_20_m3h` do."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.cells import is_blank
from catalog.importing.drafts import Reading
from catalog.importing.headers import Meaning, read_header
from catalog.importing.mappings import meaning_of
from catalog.importing.tables import CatalogTable
from hydraulics.vocabulary import read_unit
from hydraulics.vocabulary.spelling import apart
from service.spreadsheets import Cell, Worksheet
from service.spreadsheets.sheet import check_extent

# Not the 3 of `m3/h`. A key writes 2.5 as `2_5`.
_FIGURE = re.compile(r"(?<![\d.,])(?!(?<=[mM])[23](?!\d)|(?<=[hH])2[oO])\d+(?:[.,_]\d{1,2}(?!\d))?")
_LINK = re.compile(r"(?:@|(?<![^\W_])(?:at|a|à|para|for|com|con|h ?=|q ?=))[\s_]*$", re.IGNORECASE)
_OPENED = re.compile(r"[(\[](?=\s|$)")
_LONGEST = 100
_RATED = ("head_m", "efficiency_pct", "npshr_m")


class _HalfPoint(NamedTuple):
    """`Flow at 10 m` is the header `Flow`, and 10 under `head (m)`."""

    header: str
    figure: float
    figure_header: str


@dataclass
class _PointSheet(Worksheet):
    """One row for each point. Its places are those of the cells that gave them."""

    origin: Worksheet | None = None
    cells: list[tuple[int, int | None]] = field(default_factory=list)
    width: int = 0

    def row_number(self, row: int) -> int:
        return self.cells[row][0] + 1

    def place(self, row: int, column: int | None = None) -> str:
        assert self.origin
        at, own = self.cells[row]
        return self.origin.place(at, own if column is None or column >= self.width else column)


def with_a_row_a_point(reading: Reading, table: CatalogTable) -> CatalogTable:
    """The table as it is, unless it has no column of flows and its headers hold points."""
    if table.meanings is not None:
        return table
    meanings = [meaning_of(reading, header, at) for at, header in enumerate(table.headers)]
    halves = {
        at: half
        for at, header in enumerate(table.headers)
        if header and not _is_settled(meanings[at]) and (half := _half_point(apart(header)))
    }
    meanings = [None if at in halves else meaning for at, meaning in enumerate(meanings)]
    axes = {half.figure_header for half in halves.values()}
    has_flows = any(meaning and meaning.field == "flow_m3h" for meaning in meanings)
    if has_flows or len(halves) < 2 or len(axes) > 1:
        return table
    added = list(dict.fromkeys(half.header for half in halves.values()))
    headers = [None if at in halves else header for at, header in enumerate(table.headers)]
    width = len(headers)
    check_extent(len(table.rows) * len(halves), len(table.rows) * len(halves) * width)
    origin = table.sheet
    sheet = _PointSheet(origin.name, [[]], origin.delimiter, origin, [(table.header_row, None)])
    sheet.width = width
    for row in table.rows:
        cells: list[Cell] = [*origin.rows[row], *[""] * width][:width]
        stopped = set()
        for at, half in sorted(halves.items(), key=lambda item: item[1].figure):
            if is_blank(cells[at]) or half.header in stopped:
                continue
            # Only the first zero is a point: past it the pump delivers nothing.
            if half.figure and not str(cells[at]).strip("0.,"):
                stopped.add(half.header)
            point = [cells[at] if header == half.header else "" for header in added]
            sheet.rows.append([*cells, half.figure, *point])
            sheet.cells.append((row, at))
    # Beside such points a lone power is the motor's, and a lone head is no part of the curve.
    kept = [None if m and m.field in _RATED else m for m in meanings]
    return replace(
        table,
        sheet=sheet,
        header_row=0,
        headers=[*headers, *axes, *added],
        rows=list(range(1, len(sheet.rows))),
        meanings=[*kept, *(meaning_of(reading, header) for header in (*axes, *added))],
    )


def _is_settled(meaning: Meaning | None) -> bool:
    return meaning is not None and meaning.has_known_unit


def _half_point(header: str) -> _HalfPoint | None:
    for found in _FIGURE.finditer(header) if len(header) <= _LONGEST else ():
        before, after = _LINK.sub("", header[: found.start()]), header[found.end() :]
        ends = [end.end() for end in re.finditer(r"[^\W_]+\.?|'", after)]
        for end in reversed(ends):
            unit, name = read_unit(after[:end]), f"{before} {after[end:].lstrip(')]')}"
            meaning = read_header(name := " ".join(_OPENED.sub(" ", name).split()).strip("_ "))
            if not (unit and meaning and meaning.field in ("flow_m3h", *CURVE_FIELDS)):
                continue
            other = "head" if meaning.field == "flow_m3h" else "flow"
            if read_unit(unit, "head_m" if other == "head" else "flow_m3h"):
                figure = float(re.sub("[,_]", ".", found[0]))
                return _HalfPoint(name, figure, f"{other} ({unit})")
    return None
