"""Selection tables: a row of flows over rows of heads, or a row of heads over rows of flows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median

import numpy as np

from hydraulics import vocabulary
from hydraulics.findings import Finding
from hydraulics.similarity import hydraulic_power
from hydraulics.units import KW, M3H
from tracing import parameters as p
from tracing.captions import is_a_measure, measure_of, read_title, size_of
from tracing.doubts import add_doubt
from tracing.extract.marks import Text, gap_between, holds, number_in, phrase_of, union
from tracing.labels import fraction_in
from tracing.results import Box, Point, Table
from tracing.tables.listed import listed_tables

_FEWEST_COLUMNS = 4
_BLANK = re.compile(r"[-–—*•.]+")
_WITH_UNIT = re.compile(r"([\d.,]+)([^\d.,]\S*)")

_METRIC = ("m3/h", "L/min", "L/s")
_IMPELLER = re.compile(r"imp(e?ll?e?r)?\.?", re.IGNORECASE)
_CROWDED = re.compile(r"\.\d{3}")
_SHUT_OFF = re.compile(
    r"sem vaz|sin caudal|shut.?off|\bH ?0\b|\bQ ?= ?0\b|\b(h|amt|altura|press[aã]o|head)\W*m[aá]x"
    r"|\bmax\w*\W*head",
    re.IGNORECASE,
)
# Of a row's highest head: no pump's curve is further from a parabola.
_ROUGH = 0.04
# A motor is neither much smaller than the water's power nor, unless tiny, many times larger.
_LOADS, _SMALL_MOTOR_KW = (0.2, 1.0), 4

Row = list[Text]


@dataclass
class _Entry:
    """A pump's row."""

    name: str
    named: Text
    row: Row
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
    outside = [text for text in phrases if not any(holds(box, text.x, text.y) for box in plots)]
    rows = _rows(outside)
    upright = [text for text in outside if text.is_upright]
    tables: list[Table] = []
    for index, row in enumerate(rows):
        if tables and row[0].y < tables[-1].box[3]:
            continue
        columns = _rising(row)
        if len(columns) >= _FEWEST_COLUMNS and (
            table := _table(rows, upright, *_exact(rows, index))
        ):
            tables.append(table)
    free = [row for row in rows if not any(t.box[1] <= row[0].y <= t.box[3] for t in tables)]
    return tables + listed_tables(free, phrases)


def _exact(rows: list[Row], index: int) -> tuple[int, Row]:
    """Of headings in several units, one over another, the metric: the rest are rounded from it."""
    first = _rising(rows[index])
    offers = []
    for place, row in enumerate(rows[index : index + 4], index):
        columns = _rising(row)
        before = [c for c in row if columns and c.x < columns[0].x][-1:]
        units = [read_title(cell.text).unit for cell in before]
        if len(columns) >= max(0.8 * len(first), _FEWEST_COLUMNS) and units and units[0] in _METRIC:
            offers.append((-len(columns), _METRIC.index(units[0]), place, columns))
    return min(offers, key=lambda offer: offer[:3])[2:] if offers else (index, first)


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
    if phrase.score and re.fullmatch(r"[\d. ]+", phrase.text) and _CROWDED.search(phrase.text):
        return [
            phrase.part(*found.span()) for found in re.finditer(r"\d{1,3}(?:\.\d)?", phrase.text)
        ]
    if all(map(_is_figure, phrase.words)):
        return phrase.words
    # The shut-off column's zero often shares a cell with the unit.
    zero = re.fullmatch(r"(.*[^\d.,\s]) ?0", phrase.text)
    if zero and (unit := read_title(zero[1]).unit) and measure_of(unit) == "flow":
        return [phrase.part(*zero.span(1)), phrase.part(len(phrase.text) - 1, len(phrase.text))]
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
            if goes_on and len(run) >= _FEWEST_COLUMNS:
                # A figure far past the last column is of whatever stands beside the table.
                goes_on = cell.x - run[-1].x < 2.5 * (run[-1].x - run[0].x) / (len(run) - 1)
            run = [*run, cell] if goes_on else [cell] if value is not None else []
            best = max(best, run, key=len)
    return best


def _table(rows: list[Row], upright: Row, index: int, columns: Row) -> Table | None:
    pitch = median(np.diff([column.x for column in columns]))
    height = columns[0].height
    body, nameless, unread = _body(rows[index:], columns, pitch)
    if not body:
        return None
    box = union([cell.box for entry in body for cell in (*columns, *entry.before, *entry.cells)])
    first = min(cell.y for cell in body[0].cells)
    end = max(cell.box[2] for entry in body for cell in entry.row if cell.x < box[2] + 3 * pitch)
    span = (box[0] - 2 * height, columns[0].y - 7 * height, end + pitch, first - height)
    cells = [cell for row in rows for cell in row] + upright
    heading = [cell for cell in cells if holds(span, cell.x, cell.y)]
    beside = [c for c in cells if holds((span[0], span[3], columns[0].x, box[3]), c.x, c.y)]
    units, is_guess = _units(columns, heading, beside)
    falling = [entry for entry in body if entry.falls]
    if units is None or len(falling) <= len(body) / 2:
        return None
    _describe(falling, [cell for cell in heading if cell.x < columns[0].x])
    if measure_of(units[0]) == "head":
        _add_shut_off(falling, heading, columns)
    table = Table(box, _cells(falling, *units), _pumps(falling, *units))
    table.unread = unread + [entry.name for entry in body if not entry.falls]
    if is_guess:
        add_doubt(table.doubts, "unit_guessed", quantity="head", unit=units[1])
    is_misheaded = (
        any(cell.score for cell in columns) and sum(map(_is_rough, falling)) > len(body) / 4
    )
    for entry in falling:
        scores = [cell.score for cell in (*entry.cells, entry.named) if cell.score is not None]
        if scores and (is_misheaded or min(scores) < p.LEGIBLE or _is_rough(entry)):
            table.doubts.append(Finding("table_unsure", {"row": entry.name}))
        elif _misfits_motor(entry, *units):
            table.doubts.append(Finding("odd_shape", {"row": entry.name}))
    # A name in a merged cell stands by one of its rows only.
    figures: dict[tuple[str, float | None], list[Point]] = {}
    for entry in falling:
        if (
            nameless
            or figures.setdefault((entry.name, entry.diameter), entry.points) != entry.points
        ):
            add_doubt(table.doubts, "label_unsure", label=entry.name)
    return table


def _add_shut_off(body: list[_Entry], heading: Row, columns: Row) -> None:
    """Where heads head the columns, the head at no flow has a column of its own."""
    for title in (cell for cell in heading if not columns[0].x < cell.x < columns[-1].x):
        stacked = [cell for cell in heading if abs(cell.x - title.x) < 1.5 * title.height]
        way = 1 if title.is_level else 0
        stacked.sort(key=lambda cell: cell.y if way else cell.x)
        caption = " ".join(cell.text for cell in stacked)
        if _SHUT_OFF.search(caption) and not re.search("suc", caption, re.IGNORECASE):
            cells = [_under(title, entry.row, 4 * title.height) for entry in body]
            tops = [(_figure(cell) or 0) if cell else 0 for cell in cells]
            ratios = [top / max(entry.points)[0] for top, entry in zip(tops, body, strict=True)]
            if all(1 <= ratio < 1.5 for ratio in ratios):
                for entry, top, ratio in zip(body, tops, ratios, strict=True):
                    entry.points += [(top, 0.0)] * (ratio > 1)
                return


def _is_rough(entry: _Entry) -> bool:
    """As a misread digit or a lost decimal mark makes a row."""
    x, y = np.array(sorted(entry.points)).T
    if len(x) < 4:
        return True
    misses = np.polynomial.Polynomial.fit(x, y, 2 + (len(x) > 6))(x) - y
    return bool(np.abs(misses).max() > _ROUGH * y.max() or (np.diff(y)[1:] > 0.01 * y.max()).any())


def _misfits_motor(entry: _Entry, unit: str, other: str) -> bool:
    """As a row does that is printed under the wrong flows."""
    if entry.motor is None:
        return False
    motor = entry.motor[0] * size_of(entry.motor[1])
    most = max(a * b for a, b in entry.points) * size_of(unit) * size_of(other)
    load = hydraulic_power(most * M3H, 1) / KW / motor
    return bool(load > _LOADS[1] or (load < _LOADS[0] and motor >= _SMALL_MOTOR_KW))


def _body(rows: list[Row], columns: Row, pitch: float) -> tuple[list[_Entry], bool, list[str]]:
    """The named rows under the first; whether some have no name; and those not understood."""
    body: list[_Entry] = []
    unread: list[str] = []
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
        before = [cell for cell in row if cell.box[2] < columns[0].x - pitch / 3]
        named = _name(before)
        if len(points) < 2 or not all(map(_is_figure, under.values())):
            if (
                named
                and body
                and len(under) > 1
                and abs(named.box[0] - body[-1].named.box[0]) < pitch
            ):
                unread.append(named.text)
                last = row
            continue
        entry = _Entry(
            named.text if named else "", named or row[0], row, before, list(under.values()), points
        )
        if entry.name:
            body.append(entry)
        elif entry.falls:
            nameless = True
        elif body:
            break
        last = row
    return body, nameless, unread


def _under(column: Text, row: Row, pitch: float) -> Text | None:
    nearest = min(row, key=lambda cell: abs(cell.x - column.x))
    return nearest if abs(nearest.x - column.x) < 0.5 * pitch else None


def _name(cells: Row) -> Text | None:
    """Of a single-phase and a three-phase name side by side, the second, which all rows have."""
    names = [
        cell
        for cell in cells[:2]
        if re.search(r"[^\W\d]{2}.*\d|^[A-Z].*\d|\d[^\W\d]{2}", cell.text)
        and not re.search(r"\d ?(Hz|V|mm|cv|hp|kW)\b", cell.text, re.IGNORECASE)
        and not is_a_measure(cell.text)
    ]
    return names[-1] if names else None


def _units(columns: Row, heading: Row, beside: Row) -> tuple[tuple[str, str] | None, bool]:
    """The units of the headings and of the figures under them, and whether that is a guess."""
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
        return None, False
    other = next((unit for _, unit in stated if measure_of(unit) != measure_of(own)), None)
    if other is None and own in _METRIC:
        return (own, "m"), True
    return ((own, other) if other else None), False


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
    diameters = [word for word in words if _is_diameter(word.text)]
    sizes = list(
        column(
            [
                word
                for word in diameters
                if vocabulary.names_impeller(word.text) or _IMPELLER.fullmatch(word.text)
            ]
        )
    )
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


def _is_diameter(caption: str) -> bool:
    return vocabulary.read_quantity(caption) == "diameter_mm" or bool(_IMPELLER.fullmatch(caption))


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
