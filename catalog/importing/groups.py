"""Columns that repeat: under several titles, for several impellers, or as `Q1, H1, Q2, H2`."""

import re
from itertools import pairwise

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.cells import POINT_FIELDS, text_of
from catalog.importing.figures import Figures
from catalog.importing.headers import Meaning, read_header
from service.spreadsheets import Cell

Headers = list[str | None]

_MOST_CURVES = 100
_NUMBERED = re.compile(r"(\D+?)[ _]?(\d{1,2})(?![^\W_])(\D*|\W*m[3³].*)")


def titled_groups(headers: list[str], over: list[Cell]) -> list[tuple[str, Headers]]:
    """Each title with the columns under it and those before the first, if the groups are alike."""
    titles = {index: text for index, cell in enumerate(over) if (text := text_of(cell))}
    spans = [range(start, stop) for start, stop in pairwise([*titles, len(headers)])]
    kinds = {tuple(filter(None, headers[span.start : span.stop])) for span in spans}
    if len(spans) < 2 or len(kinds) > 1 or not _is_a_curve(kinds.pop()):
        return []
    return [
        (title, [h if i in span or i < spans[0].start else None for i, h in enumerate(headers)])
        for title, span in zip(titles.values(), spans, strict=True)
    ]


def marked_curves(
    headers: list[str], meanings: list[Meaning | None], figures: list[Figures]
) -> list[tuple[Figures, Headers]]:
    """With headers such as `Head 177 mm` or `Head 1750 rpm`, each curve's figures and columns."""
    fields = [meaning.field if meaning else None for meaning in meanings]
    marks = [
        tuple(item for item in found.items() if item[0] not in fields and field in POINT_FIELDS)
        for field, found in zip(fields, figures, strict=True)
    ]
    curves = list(dict.fromkeys(filter(None, marks)))
    if not 0 < len(curves) <= _MOST_CURVES:
        return []
    if len(curves) == 1 and "diameter_mm" not in dict(curves[0]):
        return [(dict(curves[0]), [*headers])]
    # An unmarked curve is for all diameters; beside just one impeller, only an NPSHr is.
    is_one = len(curves) == 1 and fields[marks.index(curves[0])] in ("flow_m3h", "head_m")
    for_all = ("npshr_m",) if is_one else CURVE_FIELDS
    owners = [
        mark or (() if field in for_all else None)
        for mark, field in zip(marks, fields, strict=True)
    ]
    found: list[tuple[Figures, Headers]] = []
    for curve in [*curves, *([()] if () in owners else [])]:
        is_kept = (
            owner == curve or (owner is None and (bool(curve) or field not in CURVE_FIELDS))
            for field, owner in zip(fields, owners, strict=True)
        )
        found.append(
            (dict(curve), [h if so else None for h, so in zip(headers, is_kept, strict=True)])
        )
    return found


def numbered_points(headers: list[str]) -> list[Headers]:
    """For each point of a row, its columns without their number, and the unnumbered ones."""
    numbered = {
        index: (found[2], f"{found[1]} {found[3]}".strip())
        for index, header in enumerate(headers)
        if (found := _NUMBERED.fullmatch(header)) and _is_a_points(f"{found[1]} {found[3]}")
    }
    names: dict[str, list[str]] = {}
    for number, name in numbered.values():
        names.setdefault(number, []).append(name)
    # With two points, `P1` and `P2` would be a motor's input and output.
    if len(names) < 3 or not all(_is_a_curve(tuple(each)) for each in names.values()):
        return []
    return [
        [
            header if i not in numbered else numbered[i][1] if numbered[i][0] == number else None
            for i, header in enumerate(headers)
        ]
        for number in names
    ]


def _is_a_points(header: str) -> bool:
    meaning = read_header(header)
    return bool(meaning and meaning.is_named and meaning.field in ("flow_m3h", *CURVE_FIELDS))


def _is_a_curve(headers: tuple[str, ...]) -> bool:
    fields = {meaning.field for meaning in map(read_header, headers) if meaning}
    return "flow_m3h" in fields and not fields.isdisjoint(CURVE_FIELDS)
