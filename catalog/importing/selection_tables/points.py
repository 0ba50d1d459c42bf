"""A selection table as a table of points, one a row, which is then read like any other."""

from collections import defaultdict
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.cells import POINT_FIELDS, is_blank, text_of
from catalog.importing.drafts import Place, Reading
from catalog.importing.headers import Meaning, read_header
from catalog.importing.selection_tables.axis import Axis, figure_of
from catalog.importing.selection_tables.heading import Block, Heading
from catalog.importing.selection_tables.sides import ROW_LABEL, Side, is_by_phase
from catalog.importing.tables import CatalogTable
from catalog.importing.vocabulary import DITTO, SIZES, UNITS, squeezed, unit_symbol
from hydraulics.vocabulary import Label
from service.spreadsheets import Cell, Worksheet

_IDENTITY = ("manufacturer", "series", "family", "name", "speed_rpm", "stages", "diameter_mm")
# A head at no flow lies between these multiples of the highest in its row.
_SHUTOFF_RANGE = (0.95, 3)
_NAMES = {"flow_m3h": "Q", "head_m": "H", "efficiency_pct": "η", "power_kw": "P", "npshr_m": "NPSH"}

# A cell's value, with its row and column in the file.
Placed = tuple[Cell, int, int]
Point = dict[int, Placed]


@dataclass
class PointSheet(Worksheet):
    """Its places are those of the cells that it was made from."""

    source: Worksheet = field(default_factory=lambda: Worksheet("", []))
    origins: list[dict[int, tuple[int, int]]] = field(default_factory=list)
    source_rows: list[int] = field(default_factory=list)

    def row_number(self, row: int) -> int:
        return self.source.row_number(self.source_rows[row])

    def place(self, row: int, column: int | None = None) -> str:
        origin = self.origins[row].get(column) if column is not None else None
        return self.source.place(*origin or (self.source_rows[row],))


@dataclass
class _Pump:
    row: int
    cells: Point
    points: list[Point]


class Unpivoter:
    def __init__(self, reading: Reading, block: Block, heading: Heading, sides: list[Side]) -> None:
        self.reading, self.block, self.heading = reading, block, heading
        self.labels = [side.column for side in sides if side.field == ROW_LABEL]
        self.shutoff = next((side for side in sides if side.field == "shutoff_head_m"), None)
        # Of a single-phase and a three-phase name, the last: more pumps have one.
        self.names = [s for s in sides if s.field == "family" and is_by_phase(s)]
        apart = [self.shutoff, *self.names[:-1]]
        self.sides = [side for side in sides if side.field != ROW_LABEL and side not in apart]
        self.meanings = [side.meaning for side in self.sides]
        self.headers = [side.header or f"#{side.column + 1}" for side in self.sides]
        self.axes = [
            (axis, self._column(label))
            for position, (axis, label) in enumerate(zip(block.axes, heading.axes, strict=True))
            if label.factor or not position
        ]
        self.cell_column = self._column(heading.cells)

    def _column(self, label: Label | Meaning) -> int:
        """Where the values of one quantity in one unit go."""
        quantity = label.quantity if isinstance(label, Label) else label.field
        is_known = label.unit in SIZES[quantity]
        meaning = Meaning(quantity, UNITS[squeezed(label.unit or "")] if is_known else label.unit)
        if meaning not in self.meanings:
            unit = f" ({unit_symbol(meaning.unit)})" if meaning.unit not in (None, "?") else ""
            self.meanings.append(meaning)
            self.headers.append(_NAMES[quantity] + unit)
        return self.meanings.index(meaning)

    def table(self) -> CatalogTable:
        pumps = self._pumps()
        self._name_by_motor(pumps)
        sheet = PointSheet(self.block.sheet.name, [], self.block.sheet.delimiter, self.block.sheet)
        top = self.block.axes[0]
        headers: Point = {i: ("", top.row, side.column) for i, side in enumerate(self.sides)}
        rows = [(p.row, p.cells | point) for p in pumps for point in p.points]
        for row, point in [(top.row, headers), *rows]:
            sheet.rows.append([point[i][0] if i in point else "" for i in range(len(self.headers))])
            sheet.origins.append({index: placed[1:] for index, placed in point.items()})
            sheet.source_rows.append(row)
        indexes = list(range(1, len(sheet.rows)))
        return CatalogTable(sheet, 0, [*self.headers], indexes, meanings=self.meanings)

    def _pumps(self) -> list[_Pump]:
        pumps: list[_Pump] = []
        cells: Point = {}
        for row in self.block.body:
            column = self._column_of(row)
            is_heads = column is not None and self._field(column) == self.heading.cells.quantity
            was, cells = cells, self._side_cells(row, cells)
            if column is None and _values(was) != _values(cells):
                message = _("Say what this pump's figures are, as in “H (m)”, or remove its row.")
                place = Place(self.block.sheet, row, self.labels[-1])
                self.reading.refuse("row_unknown", message, place)
            elif column is None:
                self._note_row(row)
            elif self._field(column) == self.heading.axes[0].quantity:
                self.axes = [(self.axes[0][0].along(row, self.block.sheet.rows[row]), column)]
            elif not is_heads:
                pumps.append(_Pump(row, cells, self._points(row, column)))
            # A pump's row in a second unit adds nothing.
            elif column == self.cell_column or _values(was) != _values(cells):
                points = self._curve(row, column)
                if len(points) > 1:
                    pumps.append(_Pump(row, cells, points))
                else:
                    self._note_row(row)
        return pumps

    def _field(self, column: int) -> str | None:
        meaning = self.meanings[column]
        return meaning.field if meaning else None

    def _column_of(self, row: int) -> int | None:
        """By the row's own label, if it has one; None if that is not of a curve."""
        texts = [text for c in self.labels if (text := text_of(self.block.cell(row, c)))]
        if not texts:
            return self.cell_column
        meaning = read_header(" ".join(texts))
        if meaning is None or meaning.field not in POINT_FIELDS:
            return None
        if meaning.field == self.heading.cells.quantity and meaning.unit is None:
            return self.cell_column
        if meaning.field == self.heading.axes[0].quantity and meaning.unit is None:
            return self.axes[0][1]
        needs_flows = meaning.field in CURVE_FIELDS[1:] and self.heading.cells.quantity != "head_m"
        return None if needs_flows else self._column(meaning)

    def _side_cells(self, row: int, above: Point) -> Point:
        """A row without a name is of the model above and, if nothing sets it apart, of its pump."""
        cells: Point = {}
        for index, side in enumerate(self.sides):
            columns = [s.column for s in self.names[::-1]] if side in self.names else [side.column]
            found = ((self.block.cell(row, column), row, column) for column in columns)
            if placed := next((each for each in found if not is_blank(each[0])), None):
                cells[index] = above.get(index, placed) if placed[0] in DITTO else placed
        if not any(self._field(index) in (*_IDENTITY, "factory_motor_cv") for index in cells):
            return above | cells
        names = {i: cell for i, cell in above.items() if self._field(i) in _IDENTITY[:4]}
        return names | cells

    def _points(self, row: int, column: int) -> list[Point]:
        points = []
        for at in self.block.axes[0].span:
            cell = self.block.cell(row, at)
            if is_blank(cell):
                continue
            if at not in self.axes[0][0].figures:
                message = _("This column has values but no figure at its top.")
                place = Place(self.block.sheet, self.axes[0][0].row, at)
                self.reading.refuse("axis_unreadable", message, place)
                continue
            if isinstance(cell, str) and not any(map(str.isdigit, cell)):
                message = _("Words among the figures, such as “{text}”, were read as no value.")
                place = Place(self.block.sheet, row, at)
                self.reading.note("words_left_out", message.format(text=cell[:40]), place)
                continue
            figure = figure_of(cell)
            point: Point = {column: (figure.cell if figure and not figure.own else cell, row, at)}
            points.append(point | dict(filter(None, (_top(*axis, at) for axis in self.axes))))
        return points

    def _curve(self, row: int, column: int) -> list[Point]:
        """From no flow onwards, with one head a flow."""
        points = self._points(row, column)
        is_by_flow = self.heading.cells.quantity == "head_m"
        flows, heads = (self.axes[0][1], column) if is_by_flow else (column, self.axes[0][1])
        if self.axes[0][0].is_rising != is_by_flow:
            points.reverse()
        # Zeros fill the columns that a pump does not reach; only the nearest is on its curve.
        while len(points) > 1 and _value(points[1][flows]) == 0:
            del points[0]
        while len(points) > 1 and _value(points[-2][heads]) == 0:
            del points[-1]
        if shutoff := self._shutoff(row, points, flows, heads):
            has_own = _value(points[0][flows]) == 0
            points = points if has_own and is_by_flow else [shutoff, *points[has_own:]]
        # Rounding gives one flow at several heads; the pump is published to reach the highest.
        return [
            point
            for index, point in enumerate(points)
            if not index or point[flows][0] != points[index - 1][flows][0]
        ]

    def _shutoff(self, row: int, points: list[Point], flows: int, heads: int) -> Point | None:
        if not (self.shutoff and self.shutoff.meaning and points):
            return None
        at, meaning = self.shutoff.column, self.meanings[heads]
        cell = self.block.cell(row, at)
        # `37/53` under `m/psi`.
        figure = figure_of(cell.partition("/")[0] if isinstance(cell, str) else cell)
        if figure is None or meaning is None:
            if not is_blank(cell):
                self._note_shutoff(self.shutoff, row)
            return None
        sizes = SIZES["head_m"]
        written = figure.own.unit if figure.own else self.shutoff.meaning.unit
        unit = read_header((written or "").partition("/")[0]) if written not in sizes else None
        known = unit.unit if unit else written or meaning.unit
        running = [_value(point[heads]) or 0 for point in points if _value(point[flows])]
        highest = max(running, default=0) * sizes.get(meaning.unit or known or "", 1)
        lowest, most = (highest * share for share in _SHUTOFF_RANGE)
        if lowest <= figure.value * sizes.get(known or "", 1) <= most:
            column = self._column(Meaning("head_m", known))
            return {flows: (0.0, row, at), column: (figure.cell, row, at)}
        self._note_shutoff(self.shutoff, row)
        return None

    def _note_shutoff(self, side: Side, row: int) -> None:
        message = _(
            "Where “{header}” does not fit a row's heads, it was not taken as the shut-off."
        )
        place = Place(self.block.sheet, row, side.column)
        self.reading.note("cell_left_out", message.format(header=side.header[:60]), place)

    def _name_by_motor(self, pumps: list[_Pump]) -> None:
        """One model's rows that differ only in their motors are different pumps."""
        fields = [side.field for side in self.sides]
        if "family" not in fields or "factory_motor_cv" not in fields:
            return
        name, motor = (
            len(fields) - 1 - fields[::-1].index("family"),
            fields.index("factory_motor_cv"),
        )
        alike: dict[tuple[Cell, ...], list[_Pump]] = defaultdict(list)
        for pump in pumps:
            if name in pump.cells and motor in pump.cells:
                own = (placed[0] for i, placed in pump.cells.items() if fields[i] in _IDENTITY)
                alike[tuple(own)].append(pump)
        unit = self.meanings[motor]
        symbol = (unit and unit.unit) or self.reading.options.power_unit or ""
        for group in alike.values():
            for pump in group if len({pump.cells[motor][0] for pump in group}) > 1 else ():
                (model, *origin), rating = pump.cells[name], text_of(pump.cells[motor][0]) or ""
                has_unit = rating[-1:].isalpha()
                full = f"{text_of(model)} {rating} {'' if has_unit else symbol}".strip()
                pump.cells = pump.cells | {name: (full, origin[0], origin[1])}

    def _note_row(self, row: int) -> None:
        text = " ".join(filter(None, map(text_of, self.block.sheet.rows[row])))
        message = _("A row that gives no curve was left out: “{text}”.").format(text=text[:60])
        self.reading.note("row_left_out", message, Place(self.block.sheet, row))


def _top(axis: Axis, column: int, at: int) -> tuple[int, Placed] | None:
    return (column, (axis.figures[at].cell, axis.row, at)) if at in axis.figures else None


def _value(placed: Placed) -> float | None:
    figure = figure_of(placed[0])
    return figure.value if figure else None


def _values(cells: Point) -> dict[int, Cell]:
    return {index: placed[0] for index, placed in cells.items()}
