"""Selection tables: a row of flows over rows of heads, or a row of heads over rows of flows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median

import numpy as np

from hydraulics import vocabulary
from tracing.captions import measure_of, read_title, size_of
from tracing.doubts import add_doubt
from tracing.extract.marks import Text, gap_between, holds, number_in, phrase_of, union
from tracing.labels import fraction_in, name_key
from tracing.results import Box, Chart, Point, Table

_FEWEST_COLUMNS = 4
_BLANK = re.compile(r"[-–—*•.]+")
_WITH_UNIT = re.compile(r"([\d.,]+)([^\d.,]\S*)")
# Tables are rounded, and charts drawn by eye.
_CONTRADICTION = 0.07

Row = list[Text]


@dataclass
class _Entry:
    """A pump's row."""

    name: str
    before: Row
    cells: Row
    # The figure that heads a column, and the one in this row.
    points: list[Point]
    diameter: float | None = None
    motor: tuple[float, str] | None = None

    @property
    def falls(self) -> bool:
        return max(self.points)[1] < min(self.points)[1]


def find_tables(phrases: list[Text], plots: list[Box]) -> list[Table]:
    rows = _rows([p for p in phrases if not any(holds(box, p.x, p.y) for box in plots)])
    tables: list[Table] = []
    for index, row in enumerate(rows):
        if tables and row[0].y < tables[-1].box[3]:
            continue
        columns = _rising(row)
        if len(columns) >= _FEWEST_COLUMNS and (table := _table(rows, index, columns)):
            tables.append(table)
    return tables


def _rows(phrases: list[Text]) -> list[Row]:
    cells = [cell for phrase in phrases if phrase.is_level for cell in _split(phrase)]
    rows: list[Row] = []
    # Figures set the rows, as the words of a merged cell may stand between two.
    for cell in sorted(cells, key=lambda cell: (not _is_figure(cell), cell.y)):
        row = min(rows, key=lambda row: abs(cell.y - row[0].y), default=None)
        if row and abs(cell.y - row[0].y) < 0.8 * cell.height:
            row.append(cell)
        else:
            rows.append([cell])
    rows.sort(key=lambda row: row[0].y)
    return [sorted(row, key=lambda cell: cell.x) for row in rows]


def _split(phrase: Text) -> Row:
    """Cells set close together run into one phrase; a gap wider than a space parts them."""
    if all(map(_is_figure, phrase.words)):
        return phrase.words
    cells = [phrase.words[:1]]
    for word in phrase.words[1:]:
        is_rating = _is_figure(word) or re.fullmatch(r"\d/\d", word.text)
        if is_rating and word.box[0] - cells[-1][-1].box[2] > 0.55 * word.height:
            cells.append([])
        cells[-1].append(word)
    return [phrase_of(words) for words in cells]


def _is_figure(cell: Text) -> bool:
    return _figure(cell) is not None or bool(_BLANK.fullmatch(cell.text))


def _figure(cell: Text) -> float | None:
    found = _WITH_UNIT.fullmatch(cell.text)
    return number_in(found[1] if found and read_title(found[2]).unit else cell.text)


def _rising(row: Row) -> Row:
    """The longest run of neighbouring cells whose figures only rise, or only fall."""
    best: Row = []
    for way in (1, -1):
        run: Row = []
        for cell in row:
            value, last = _figure(cell), _figure(run[-1]) if run else None
            goes_on = value is not None and last is not None and way * (value - last) > 0
            run = [*run, cell] if goes_on else [cell] if value is not None else []
            best = max(best, run, key=len)
    return best


def _table(rows: list[Row], index: int, columns: Row) -> Table | None:
    pitch = median(np.diff([column.x for column in columns]))
    height = columns[0].height
    body, nameless = _body(rows[index:], columns, pitch)
    if not body:
        return None
    box = union([cell.box for entry in body for cell in (*columns, *entry.before, *entry.cells)])
    first = min(cell.y for cell in body[0].cells)
    span = (box[0] - 2 * height, columns[0].y - 5.5 * height, box[2] + pitch, first - height)
    cells = [cell for row in rows for cell in row]
    heading = [cell for cell in cells if holds(span, cell.x, cell.y)]
    beside = [c for c in cells if holds((span[0], span[3], columns[0].x, box[3]), c.x, c.y)]
    units = _units(columns, heading, beside)
    falling = [entry for entry in body if entry.falls]
    if units is None or len(falling) <= len(body) / 2:
        return None
    _describe(falling, [cell for cell in heading if cell.x < columns[0].x])
    table = Table(box, _cells(falling, *units), _pumps(falling, *units))
    if any(cell.score is not None for entry in body for cell in entry.cells):
        add_doubt(table.doubts, "table_unsure")
    # A name in a merged cell stands by one of its rows only.
    figures: dict[tuple[str, float | None], list[Point]] = {}
    for entry in falling:
        if (
            nameless
            or figures.setdefault((entry.name, entry.diameter), entry.points) != entry.points
        ):
            add_doubt(table.doubts, "label_unsure", label=entry.name)
    return table


def _body(rows: list[Row], columns: Row, pitch: float) -> tuple[list[_Entry], bool]:
    """The named rows of figures under the first row, and whether some among them have no name."""
    body: list[_Entry] = []
    last, nameless = rows[0], False
    for row in rows[1:]:
        if row[0].y - last[0].y > (7 if body else 9) * columns[0].height:
            break
        under = {column: cell for column in columns if (cell := _under(column, row, pitch))}
        points = [
            (_figure(column) or 0, value)
            for column, cell in under.items()
            if (value := _figure(cell)) is not None
        ]
        if len(points) < 2 or not all(map(_is_figure, under.values())):
            continue
        before = [cell for cell in row if cell.box[2] < columns[0].x - pitch / 3]
        entry = _Entry(_name(before), before, list(under.values()), points)
        if entry.name:
            body.append(entry)
        elif entry.falls:
            nameless = True
        elif body:
            break
        last = row
    return body, nameless


def _under(column: Text, row: Row, pitch: float) -> Text | None:
    nearest = min(row, key=lambda cell: abs(cell.x - column.x))
    return nearest if abs(nearest.x - column.x) < 0.5 * pitch else None


def _name(cells: Row) -> str:
    """Of a single-phase and a three-phase name side by side, the second, which all rows have."""
    names = [
        cell.text
        for cell in cells[:2]
        if re.search(r"[^\W\d]{2}.*\d|^[A-Z].*\d|\d[^\W\d]{2}", cell.text)
        and not re.search(r"\d ?(Hz|V|mm|cv|hp|kW)\b", cell.text, re.IGNORECASE)
        and not read_title(cell.text).unit
    ]
    return names[-1] if names else ""


def _units(columns: Row, heading: Row, beside: Row) -> tuple[str, str] | None:
    """The unit of the figures that head the columns, and that of the figures under them."""
    stated = [
        (cell, unit)
        for cell in (*heading, *beside)
        if _figure(cell) is None
        and (unit := read_title(cell.text).unit)
        and measure_of(unit) in ("flow", "head")
        and (cell.box[2] > columns[0].x - 9 * cell.height)
    ]

    def away(cell: Text) -> float:
        across, down = gap_between(cell.box, union([column.box for column in columns]))
        return 0.1 * across + down * (2 if cell.y > columns[0].y else 1)

    stated.sort(key=lambda item: away(item[0]))
    suffix = _WITH_UNIT.fullmatch(columns[-1].text)
    own = read_title(suffix[2]).unit if suffix else stated[0][1] if stated else None
    if own is None or measure_of(own) not in ("flow", "head"):
        return None
    other = next((unit for _, unit in stated if measure_of(unit) != measure_of(own)), None)
    return (own, other) if other else None


def _describe(body: list[_Entry], heading: Row) -> None:
    """Add each pump's motor and impeller, which may be all that tells two rows of a model apart."""
    words = [word for cell in heading for word in cell.words or [cell] if _figure(word) is None]

    def column(titles: Row) -> Iterator[tuple[_Entry, float]]:
        for title in titles:
            cells = [_under(title, entry.before, 5 * title.height) for entry in body]
            values = [fraction_in(cell.text) if cell else None for cell in cells]
            if all(values):
                yield from ((entry, value or 0) for entry, value in zip(body, values, strict=True))
                return

    for unit in ("kW", "hp", "cv"):
        for entry, value in column([w for w in words if read_title(w.text).unit == unit]):
            entry.motor = value, unit
    diameters = [word for word in words if vocabulary.read_quantity(word.text) == "diameter_mm"]
    sizes = list(column([word for word in diameters if vocabulary.names_impeller(word.text)]))
    if not sizes:
        # A bare diameter may be a bore, unless it tells one model's rows apart.
        bare = list(column(diameters))
        if len({(entry.name, value) for entry, value in bare}) > len({e.name for e in body}):
            sizes = bare
    for entry, value in sizes:
        # A nozzle's diameter in inches is smaller than any impeller's in millimetres.
        entry.diameter = value if value >= 60 else None
    names = [(entry.name, entry.diameter) for entry in body]
    for entry in body:
        if entry.motor and names.count((entry.name, entry.diameter)) > 1:
            entry.name += " {:g} {}".format(*entry.motor)


def _pumps(body: list[_Entry], unit: str, other: str) -> dict[str, list[Point]]:
    pumps = {}
    for entry in body:
        rows = np.array(entry.points) * (size_of(unit), size_of(other))
        rows = rows[:, :: 1 if measure_of(unit) == "flow" else -1].round(4)
        name = f"{entry.name} Ø{entry.diameter:g}" if entry.diameter else entry.name
        pumps[name] = sorted((flow, head) for flow, head in rows.tolist())
    return pumps


def _cells(body: list[_Entry], unit: str, other: str) -> list[list[str]]:
    """Printed headings spread over merged cells, so the figures are given again, a point a row."""
    titles = [f"{measure_of(each).title()} ({each})" for each in (unit, other)]
    motor = body[0].motor
    has_diameter = all(entry.diameter for entry in body)
    rows = [["Model", *titles, *["Diameter (mm)"] * has_diameter]]
    rows[0] += [f"Motor ({motor[1]})"] if motor else []
    for entry in body:
        extra = [*[entry.diameter] * has_diameter, *(entry.motor or ())[:1]]
        rows += [[entry.name, *(f"{n:.6g}" for n in (*point, *extra))] for point in entry.points]
    return rows


def compare(tables: list[Table], charts: list[Chart]) -> None:
    """Where a table and a chart differ, nothing says which is right, so both are in doubt."""
    for chart in charts:
        panel = chart.panels[0]
        for curve in panel.curves:
            key = name_key(curve.label.model or chart.family)
            if curve.quantity != "head" or not key or curve.label.diameter_mm:
                continue
            for table in tables:
                for name, points in table.pumps.items():
                    # A table's name may go on with the voltage.
                    if key in (name_key(name), name_key(name.partition("/")[0])):
                        apart = _apart(np.array(points), panel.values(curve))
                        if apart > _CONTRADICTION:
                            for doubts in (curve.doubts, table.doubts):
                                percent = round(100 * apart)
                                add_doubt(doubts, "table_disagrees", label=name, percent=percent)


def _apart(printed: np.ndarray, drawn: np.ndarray) -> float:
    """The typical distance from the table's points to the curve, as a share of flow and head."""
    dense = np.linspace(drawn[0, 0], drawn[-1, 0], 200)
    curve = np.column_stack([dense, np.interp(dense, *drawn.T)])
    size = np.maximum(printed, 0.3 * printed.max(0))
    distances = np.hypot(*((printed[:, None] - curve) / size[:, None]).T).min(0)
    return float(np.median(distances))
