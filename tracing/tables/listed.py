"""Tables with a column of flows beside a column of heads, and a few rows for each pump."""

import re
from itertools import pairwise

import numpy as np

from hydraulics import vocabulary
from hydraulics.findings import Finding
from hydraulics.similarity import hydraulic_power
from hydraulics.units import KW, M3H
from tracing import parameters as p
from tracing.candidates.names import designation_in
from tracing.captions import measure_of, read_title, size_of
from tracing.doubts import add_doubt
from tracing.extract.marks import Text, number_in, union
from tracing.labels import SETTING
from tracing.results import Table, units_of

Row = list[Text]
_FEWEST_POINTS = 3
# In heights of a figure: how far captions stand over their columns, and rows from each other.
_CAPTIONS, _ROWS_APART = 8, 4
_HEADINGS = {
    "flow": "Flow (m3/h)",
    "head": "Head (m)",
    "efficiency": "Efficiency (%)",
    "power": "Power (kW)",
    "npshr": "NPSHr (m)",
}
_MOTOR = re.compile(r"motor|rated|nominal", re.IGNORECASE)


def listed_tables(rows: list[Row], phrases: list[Text]) -> list[Table]:
    blocks: list[list[Row]] = []
    for row in rows:
        if sum(number_in(cell.text) is not None for cell in row) >= 2:
            if not blocks or row[0].y - blocks[-1][-1][0].y > _ROWS_APART * row[0].height:
                blocks.append([])
            blocks[-1].append(row)
    found = (_table(block, phrases) for block in blocks if len(block) >= _FEWEST_POINTS)
    return [table for table in found if table]


def _table(block: list[Row], phrases: list[Text]) -> Table | None:
    height = block[0][0].height
    top, bottom = block[0][0].y - height, block[-1][0].y + height
    words = [word for phrase in phrases for word in phrase.words]
    captions = [word for word in words if top - _CAPTIONS * height < word.y < top]
    columns, guessed = _columns(block, captions)
    if not {"flow", "head"} <= columns.keys():
        return None
    runs: list[list[int]] = [[0]]
    flows, heads = columns["flow"], columns["head"]
    for before, row in pairwise(range(len(block))):
        if not (flows[row] > flows[before] and heads[row] < 1.05 * heads[before]):
            runs.append([])
        runs[-1].append(row)
    if any(len(run) < _FEWEST_POINTS for run in runs):
        return None
    cells = [cell for row in block for cell in row]
    box = union([cell.box for cell in cells])
    beside = [text for text in phrases if top < text.y < bottom]
    above = [text for text in phrases if top - 2 * _CAPTIONS * height < text.y < top]
    title = next(
        filter(None, (designation_in(t.text) for t in sorted(above, key=lambda t: -t.y))), ""
    )
    table = Table(box, [["Model", *map(_HEADINGS.__getitem__, columns)]])
    for run in runs:
        name = _name(beside, block[run[0]][0].y - height, block[run[-1]][0].y + height, title)
        if not name or name in table.pumps:
            return None
        table.pumps[name] = [(flows[row], heads[row]) for row in run]
        table.rows += [[name, *(f"{each[row]:.6g}" for each in columns.values())] for row in run]
        is_read = all((cell.score or 1) >= p.LEGIBLE for row in run for cell in block[row])
        fits = _fits(columns, run)
        if not (fits or (is_read and fits is None and cells[0].score is None)):
            code = "table_unsure" if cells[0].score else "odd_shape"
            table.doubts.append(Finding(code, {"row": name}))
    if guessed and not _fits(columns, list(range(len(block)))):
        add_doubt(
            table.doubts, "unit_guessed", quantity=guessed[0], unit=next(iter(units_of(guessed[0])))
        )
    return table


def _columns(block: list[Row], captions: list[Text]) -> tuple[dict[str, list[float]], list[str]]:
    """Each quantity's figures in m³/h, m, % or kW; and those whose unit was not read."""
    columns: dict[str, list[float]] = {}
    guessed = []
    for first in min(block, key=len):
        cells = [min(row, key=lambda cell: abs(cell.x - first.x)) for row in block]
        values = [number_in(cell.text) for cell in cells]
        if None in values or any(abs(cell.x - first.x) > 2 * first.height for cell in cells):
            continue
        over = [w for w in captions if abs(w.x - first.x) < w.length / 2 + 2 * first.height]
        titles = [
            read_title(word.text) for word in sorted(over, key=lambda word: abs(word.x - first.x))
        ]
        unit = next((title.unit for title in titles if title.unit), None)
        name = next((title.name for title in titles if title.name), unit and measure_of(unit))
        caption = " ".join(word.text for word in over if abs(word.x - first.x) < 3 * first.height)
        is_other = _MOTOR.search(caption) or vocabulary.read_quantity(caption) == "speed_rpm"
        if name not in _HEADINGS or name in columns or is_other:
            continue
        if unit not in units_of(name):
            unit = next(iter(units_of(name)))
            guessed += [name] * (name != "efficiency")
        columns[name] = [(value or 0) * size_of(unit) for value in values]
    return columns, guessed


def _fits(columns: dict[str, list[float]], rows: list[int]) -> bool | None:
    """Whether P = ρgQH/η, which vouches for every figure and unit; None if it cannot be told."""
    if not {"power", "efficiency"} <= columns.keys():
        return None
    flow, head, share, power = (np.array(columns[n])[rows] for n in list(_HEADINGS)[:4])
    water = hydraulic_power(flow * M3H, head) / KW
    return bool((np.abs(power * share / 100 - water) <= 1.5 * p.POWER_SPREAD * water).all())


def _name(beside: list[Text], top: float, bottom: float, title: str) -> str:
    """From a cell that spans the pump's rows, or else from the table's title."""
    own = sorted((text for text in beside if top < text.y < bottom), key=lambda text: text.x)
    for text in own[:2]:
        if SETTING.fullmatch(text.text) and title:
            return f"{title} {text.text}"
        if designation_in(text.text):
            return text.text
    return title
