"""Points as a test bench gives them: each at its own speed, and scattered where the curve drops."""

from collections import defaultdict
from itertools import pairwise
from statistics import median

from django.utils.translation import gettext as _

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.blocks import family_names, runs
from catalog.importing.columns import Values
from catalog.importing.drafts import Place, Reading
from catalog.importing.splits import Point, overlap
from catalog.importing.tables import CatalogTable
from catalog.names import name_key
from catalog.upkeep import DECIMALS
from service.numbers import format_number

# An induction motor slows by less than this between no load and full load.
_SLIP = 0.06
# How far from the test's speed the affinity laws are trusted to carry its points.
_MOST_CORRECTION = 0.2
_EXPONENTS = {"flow_m3h": 1, "head_m": 2, "npshr_m": 2, "power_kw": 3}
# As shares of a curve's largest flow: a meter's scatter, and the stretch where it may matter.
_SCATTER, _STEEP_END = 0.04, 0.08


def settle_test_points(reading: Reading, table: CatalogTable, values: Values) -> None:
    if "flow_m3h" not in values or "head_m" not in values:
        return
    speeds = sorted({speed for speed in values.get("speed_rpm", ()) if type(speed) is float})
    if any(faster < slower * (1 + _SLIP) for slower, faster in pairwise(speeds)):
        for rows in _pumps(values, ("stages", "diameter_mm")):
            for test in _at_like_speeds(values, rows):
                _bring_to_one_speed(reading, table, values, test)
    for rows in _pumps(values, ("speed_rpm", "stages", "diameter_mm")):
        _drop_scatter(reading, table, values, rows)


def _pumps(values: Values, fields: tuple[str, ...]) -> list[list[int]]:
    """The rows of each family that agree in these fields."""
    names = family_names(values) or [None] * len(values["flow_m3h"])
    columns = [values[field] for field in ("manufacturer", *fields) if field in values]
    found: dict[object, list[int]] = defaultdict(list)
    for (name, *others), span in runs(zip(names, *columns, strict=True)):
        found[name_key(name or ""), *others] += range(span.start, span.stop)
    return list(found.values())


def _at_like_speeds(values: Values, rows: list[int]) -> list[list[int]]:
    speeds = values["speed_rpm"]
    tests: list[list[int]] = []
    for row in sorted((r for r in rows if type(speeds[r]) is float), key=speeds.__getitem__):
        if not tests or speeds[row] > speeds[tests[-1][0]] * (1 + _SLIP):
            tests.append([])
        tests[-1].append(row)
    return tests


def _points(values: Values, rows: list[int]) -> dict[int, Point]:
    flows, heads = values["flow_m3h"], values["head_m"]
    return {
        row: (flows[row], heads[row])
        for row in rows
        if type(flows[row]) is float and type(heads[row]) is float
    }


def _bring_to_one_speed(
    reading: Reading, table: CatalogTable, values: Values, rows: list[int]
) -> None:
    speeds, points = values["speed_rpm"], _points(values, rows)
    by_speed = defaultdict(list)
    for row, point in points.items():
        by_speed[speeds[row]].append(point)
    repeats_flows = 4 * len({flow for flow, _head in points.values()}) <= 3 * len(points)
    whole = [curve for curve in by_speed.values() if len(curve) > 2]
    are_curves = overlap(whole) and 4 * sum(map(len, whole)) > 3 * len(points)
    if len(by_speed) < 2 or len(points) < 3 or repeats_flows or are_curves:
        return
    usual = median(speeds[row] for row in points)
    asked = table.stated.get("speed_rpm") or reading.options.speed_rpm
    is_near = asked and abs(float(asked) / usual - 1) <= _MOST_CORRECTION
    speed = float(asked if asked and is_near else round(usual))
    # One figure on every row, such as a motor's rating, is no measurement.
    measured = [
        f for f in _EXPONENTS if f in values and len({values[f][r] for r in rows} - {None}) > 1
    ]
    for row in rows:
        for field in measured:
            if type(value := values[field][row]) is float:
                exponent = _EXPONENTS[field]
                values[field][row] = round(value * (speed / speeds[row]) ** exponent, DECIMALS)
        speeds[row] = speed
    message = _(
        "Points measured from {lowest} to {highest} rpm were taken as one test, and brought to "
        "{speed} rpm by the affinity laws."
    ).format(
        lowest=format_number(min(by_speed), None),
        highest=format_number(max(by_speed), None),
        speed=format_number(speed, None),
    )
    reading.note("speed_corrected", message, Place(table.sheet, table.rows[min(rows)]), "speed_rpm")


def _drop_scatter(reading: Reading, table: CatalogTable, values: Values, rows: list[int]) -> None:
    """Where the head falls at nearly one flow, a reading may step back: a curve cannot."""
    points = _points(values, rows)
    last = max(points.values(), default=(0, 0))[0]
    end = [row for row, (flow, _head) in points.items() if flow >= (1 - _STEEP_END) * last]
    # Two heads at the very same flow are a slip of the pen, and are refused as one.
    is_repeat = len(end) == 2 and points[end[0]][0] == points[end[1]][0]
    if not 2 <= len(end) <= len(points) - 2 or is_repeat:
        return
    heads = [points[row][1] for row in end]
    falling = sorted(set(heads), reverse=True)
    is_in_order = heads in (falling, falling[::-1]) and end[-1] - end[0] < len(end)
    if not is_in_order and [points[row][0] for row in end] != sorted(points[r][0] for r in end):
        return
    reached, behind = 0.0, {}
    for row in sorted(end, key=lambda row: -points[row][1]):
        if points[row][0] <= reached:
            behind[row] = reached - points[row][0]
        reached = max(reached, points[row][0])
    before = min(head for flow, head in points.values() if flow < (1 - _STEEP_END) * last)
    # The whole stretch must fall far, and below the rest: else it is noise, or two curves.
    is_steep = falling[0] < before and falling[0] - falling[-1] > _STEEP_END * before
    if not is_steep or max(behind.values(), default=0) > _SCATTER * last:
        return
    for row in behind:
        message = _(
            "Where the curve falls steeply, the point of {flow} m³/h and {head} m steps back in "
            "flow, and was left out."
        ).format(flow=format_number(points[row][0], None), head=format_number(points[row][1], None))
        reading.note("point_left_out", message, Place(table.sheet, table.rows[row]))
        for field in values.keys() & CURVE_FIELDS:
            values[field][row] = None
