"""Selection tables: a row of flows over rows of heads, or a row of heads over rows of flows."""

import re
from statistics import median

import numpy as np

from tracing.doubts import add_doubt
from tracing.labels import fraction_in, name_key
from tracing.marks import Text, gap_between, holds, number_in, phrase_of, union
from tracing.results import Box, Chart, Point, Table
from tracing.titles import measure_of, read_title, size_of

_FEWEST_COLUMNS = 4
_BLANK = re.compile(r"[-–—*•.]+")
_WITH_UNIT = re.compile(r"([\d.,]+)([^\d.,]\S*)")
# Tables are rounded, and charts drawn by eye.
_CONTRADICTION = 0.07

Row = list[Text]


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
    body: list[tuple[Row, list[Text | None]]] = []
    last = index
    for below in range(index + 1, len(rows)):
        row = rows[below]
        if row[0].y - rows[last][0].y > (5 if body else 9) * height:
            break
        cells = [_under(column, row, pitch) for column in columns]
        before = [cell for cell in row if cell.box[2] < columns[0].x - pitch / 3]
        is_filled = sum(bool(cell and number_in(cell.text) is not None) for cell in cells) >= 2
        if is_filled and _name(before) and all(map(_is_figure, filter(None, cells))):
            body.append((before, cells))
            last = below
        elif body and len(_rising(row)) >= _FEWEST_COLUMNS and not _name(before):
            break
    if not body:
        return None
    first = min(cell.y for cell in body[0][1] if cell)
    left = min(before[0].box[0] for before, _ in body) - 2 * height
    span = (left, columns[0].y - 5.5 * height, columns[-1].x + pitch, first - height)
    heading = [cell for row in rows for cell in row if holds(span, cell.x, cell.y)]
    beside = [cell for row in rows[index : last + 1] for cell in row if cell.y > span[3]]
    units = _units(columns, heading, [cell for cell in beside if left < cell.x < columns[0].x])
    if units is None:
        return None
    pumps = _pumps(columns, body, *units)
    if not pumps:
        return None
    every = [*columns, *(cell for before, cells in body for cell in (*before, *cells) if cell)]
    table = Table(
        union([cell.box for cell in every]), _cells(columns, body, heading, *units), pumps
    )
    if any(cell.score is not None for cell in every):
        add_doubt(table.doubts, "table_unsure")
    return table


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


def _pumps(
    columns: Row, body: list[tuple[Row, list[Text | None]]], unit: str, other: str
) -> dict[str, list[Point]]:
    pumps = {}
    for before, cells in body:
        points = [
            ((_figure(column) or 0) * size_of(unit), value * size_of(other))
            for column, cell in zip(columns, cells, strict=True)
            if cell and (value := _figure(cell)) is not None
        ]
        points = sorted((a, b) if measure_of(unit) == "flow" else (b, a) for a, b in points)
        if points[-1][1] < points[0][1]:
            pumps[_name(before)] = [(round(flow, 4), round(head, 4)) for flow, head in points]
    return pumps if len(pumps) > len({_name(before) for before, _ in body}) / 2 else {}


def _cells(
    columns: Row, body: list[tuple[Row, list[Text | None]]], heading: Row, unit: str, other: str
) -> list[list[str]]:
    """Printed headings spread over merged cells, so the figures are given again, a point a row."""
    motor = _motor_column(body, heading, columns[0].x)
    titles = [f"{measure_of(each).title()} ({each})" for each in (unit, other)]
    rows = [["Model", *titles, *([f"Motor ({motor[1]})"] if motor else [])]]
    for before, cells in body:
        rating = _under(motor[0], before, 4 * motor[0].height) if motor else None
        extra = [f"{fraction_in(rating.text) or '':.4}" if rating else ""] if motor else []
        rows += [
            [_name(before), f"{_figure(column):g}", f"{value:g}", *extra]
            for column, cell in zip(columns, cells, strict=True)
            if cell and (value := _figure(cell)) is not None
        ]
    return rows


def _motor_column(
    body: list[tuple[Row, list[Text | None]]], heading: Row, right: float
) -> tuple[Text, str] | None:
    words = [word for cell in heading for word in cell.words or [cell] if word.x < right]
    for wanted in ("cv", "hp", "kW"):
        for word in words:
            is_heading = read_title(word.text).unit == wanted and _figure(word) is None
            if is_heading and all(_under(word, before, 4 * word.height) for before, _ in body):
                return word, wanted
    return None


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
