"""WebPlotDigitizer's CSV: a row of series' names, a row of `X,Y`, then columns of points."""

import re
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from catalog.audit.limits import out_of_range
from catalog.audit.remarks import CURVE_FIELDS
from catalog.import_report import ColumnReading
from catalog.importing.cells import CellReader, Column, Grid, Special, text_of
from catalog.importing.digitizer_project import ProjectSheet
from catalog.importing.drafts import CurveDraft, Draft, Place, Reading
from catalog.importing.figures import figures_in
from catalog.importing.headers import Meaning, read_header
from catalog.importing.mappings import mapping_of
from catalog.importing.tables import units_in
from catalog.importing.titles import read_title
from catalog.importing.units import with_units
from catalog.importing.vocabulary import ALL_DIAMETERS
from service.spreadsheets import Cell, Worksheet

_SEARCHED_ROWS = 20
_AXES = ("X", "x", "Y", "y")
_NUMBER = r"\d{1,5}(?:[.,]\d{1,2})?"
_CONTOUR = re.compile(rf"(?:all[_ ](\d{{1,3}})[_ ])?({_NUMBER}) ?%", re.IGNORECASE)
_AGAINST = re.compile(r"[ _]+(?:x|×|vs\.?|versus)[ _]+|x[ _]?(?=flow$)", re.IGNORECASE)
_SIZE = re.compile(
    rf"(?<![^\W_])(?:[dø] ?)?({_NUMBER}|{'|'.join(ALL_DIAMETERS)})(?: ?mm)?"
    r"(?:[_x ](\d{1,2}))?(?![^\W_])",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class SeriesName:
    meaning: Meaning
    stages: int
    diameter_mm: float | None = None
    contour_pct: float | None = None
    speed_rpm: float | None = None
    flow_unit: str | None = None
    # Without a diameter: for all of them, or else of a pump that has none.
    is_for_all: bool = True


def find_axes_row(sheet: Worksheet) -> int | None:
    for index, row in enumerate(sheet.rows[:_SEARCHED_ROWS]):
        labels = "".join(str(cell).upper() if cell in _AXES else " " for cell in row)
        if index and re.fullmatch(r" *(XY *)+| *(YX *)+", labels):
            return None if _has_own_headers(sheet.rows[index + 1 : index + 2]) else index
    return None


def _has_own_headers(below: list[list[Cell]]) -> bool:
    """X and Y may only mark, for a spreadsheet's chart, the columns of an ordinary table."""
    meanings = (read_header(cell) for row in below for cell in row if isinstance(cell, str))
    return any(meaning and meaning.is_named for meaning in meanings)


def read_digitizer(reading: Reading, sheet: Worksheet, axes_row: int) -> None:
    filled = [index for index, row in enumerate(sheet.rows) if any(cell != "" for cell in row)]
    names_row = max((index for index in filled if index < axes_row), default=axes_row)
    rows = [index for index in filled if index > axes_row]
    titles = [sheet.rows[index] for index in filled if index < names_row]
    stated = {name: value for row in titles for name, value in read_title(row)[0].items()}
    manufacturer, family = (
        str(stated.get(field) or reading.supplied(field) or "?")
        for field in ("manufacturer", "family")
    )
    draft = reading.draft(manufacturer, family, Place(sheet, names_row))

    labels = [str(cell).upper() for cell in sheet.rows[axes_row]]
    xs, ys = ([i for i, label in enumerate(labels) if label == axis] for axis in "XY")
    texts = _whole_names(sheet.rows[names_row]) if sheet.delimiter == "," else sheet.rows[names_row]
    names, columns = [], []
    for x, y in zip(xs, ys, strict=True):
        text = "".join(text_of(cell) or "" for cell in texts[x : x + 1])
        if mapping_of(reading, text) == "":
            _list_series(reading, text, None)
            continue
        name = _read_name(reading, text, Place(sheet, names_row, x))
        _list_series(reading, text, name)
        if name is None:
            draft.is_broken = True
            continue
        speed = name.speed_rpm or stated.get("speed_rpm") or reading.supplied("speed_rpm")
        draft.is_broken |= speed is None
        names.append(replace(name, speed_rpm=float(speed or 0)))
        columns += [
            Column(x, "flow_m3h", name.flow_unit, "X"),
            Column(y, name.meaning.field, name.meaning.unit, text),
        ]
    grid = Grid(sheet, rows, len(labels))
    if (settled := with_units(reading, grid, columns, units_in(titles), names_row)) is None:
        draft.is_broken = True
        return
    reader = CellReader(reading, grid, settled)
    for name, flows, values in zip(names, settled[::2], settled[1::2], strict=True):
        _add_points(reader, draft, name, flows, values)


def _whole_names(row: list[Cell]) -> list[Cell]:
    """The program does not quote `Altura 190,5 mm`, which its comma then cuts in two."""
    names: list[Cell] = []
    for cell in row:
        is_cut = len(names) % 2 == 1 and str(names[-1])[-1:].isdigit() and str(cell)[:1].isdigit()
        if is_cut:
            names[-1] = f"{names[-1]},{cell}"
        else:
            names.append(cell)
    return names


def _list_series(reading: Reading, text: str, name: SeriesName | None) -> None:
    """So that the admin offers to say what it is."""
    if name is None or mapping_of(reading, text) is not None:
        field = name.meaning.field if name else None
        listed = ColumnReading(header=text[:200], field=field, unit=None, samples=[])
        reading.columns.setdefault(text, listed)


def _read_name(reading: Reading, text: str, place: Place) -> SeriesName | None:
    """`177_1_headxflow`, `all_1_npshxflow`, `Altura 177 mm`, or `60%` for a contour."""
    mapped = mapping_of(reading, text)
    sheet, column = place.sheet, place.column or 0
    axes = sheet.axes[column // 2] if isinstance(sheet, ProjectSheet) else ""
    spellings = [f"{text} {mapped}", mapped] if mapped else [text, f"{text} {axes}"]
    name = next(filter(None, (_name_of(reading, each[:100]) for each in spellings)), None)
    if name is None:
        message = _(
            "The series “{name}” is not understood. Name it by diameter, stages and quantity, as "
            "in 177_1_head, 177_1_eff, 177_1_power or all_1_npsh, or 60% for a contour."
        )
        reading.refuse("series_unknown", message.format(name=text[:60]), place, "columns")
    elif wrong := out_of_range("stages", name.stages):
        reading.refuse(wrong.code, wrong.message, place)
        return None
    return name


def _name_of(reading: Reading, text: str) -> SeriesName | None:
    figures, rest = figures_in(text) if "_" not in text else ({}, text)
    sides = _AGAINST.split(rest, maxsplit=1)
    flow_unit = None
    for side in sides if len(sides) > 1 else ():
        if (flows := read_header(side)) and flows.field == "flow_m3h":
            rest, flow_unit = sides[1 - sides.index(side)], flows.unit
    stages, speed = int(figures.get("stages", 1)), figures.get("speed_rpm")
    if contour := _CONTOUR.fullmatch(rest):
        level = float(contour[2].replace(",", "."))
        return SeriesName(Meaning("head_m"), int(contour[1] or stages), None, level, speed)
    size = None if "diameter_mm" in figures or read_header(rest) else _SIZE.search(rest)
    meaning = read_header(_SIZE.sub(" ", rest, count=1) if size else rest)
    if not (meaning and meaning.field in CURVE_FIELDS and meaning.degree is None):
        return None
    is_for_all = meaning.field == "npshr_m"
    diameter = figures.get("diameter_mm") or (None if is_for_all else reading.options.diameter_mm)
    if size and size[1][0].isdigit():
        diameter = float(size[1].replace(",", "."))
    elif size and not is_for_all:
        return None
    stages = int(size[2] or stages) if size else stages
    return SeriesName(meaning, stages, diameter, None, speed, flow_unit, is_for_all)


def _series(draft: Draft, name: SeriesName) -> CurveDraft:
    chart = name.speed_rpm or 0, name.stages
    if name.diameter_mm is None and name.is_for_all:
        return draft.family_curve((*chart, name.contour_pct))
    return draft.series((*chart, name.diameter_mm), name.meaning.field)


def _add_points(
    reader: CellReader, draft: Draft, name: SeriesName, flows: Column, values: Column
) -> None:
    points = []
    for row, *point in zip(reader.rows, reader.values(flows), reader.values(values), strict=True):
        place = Place(reader.sheet, row, flows.index)
        if point == [None, None]:
            continue
        if None in point:
            reader.reading.refuse("point_incomplete", _("This point lacks its X or its Y."), place)
        if None in point or Special.UNREADABLE in point:
            draft.is_broken = True
        else:
            points.append((point[0], point[1], place))
    if points:
        # Points are traced in any order, so only their series' names tell two curves apart.
        _series(draft, name).extend(sorted(points, key=lambda point: point[0]), values.header)
