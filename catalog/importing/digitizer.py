"""WebPlotDigitizer's CSV: a row of series' names, a row of `X,Y`, then columns of points."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from catalog.audit.limits import out_of_range
from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.cells import CellReader, Column, Grid, Special, text_of
from catalog.importing.columns import assumed_unit
from catalog.importing.drafts import Draft, Place, Reading, Series
from catalog.importing.headers import Meaning, read_header
from catalog.importing.vocabulary import ALL_DIAMETERS
from service.spreadsheets import Sheet

_SEARCHED_ROWS = 20
_AXES = ("X", "x", "Y", "y")
_NUMBER = r"\d{1,5}(?:[.,]\d{1,2})?"
_CONTOUR = re.compile(rf"(?:all[_ ](\d{{1,3}})[_ ])?({_NUMBER}) ?%", re.IGNORECASE)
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


def find_axes_row(sheet: Sheet) -> int | None:
    for index, row in enumerate(sheet.rows[:_SEARCHED_ROWS]):
        labels = "".join(str(cell).upper() if cell in _AXES else " " for cell in row)
        if index and re.fullmatch(r" *(XY *)+| *(YX *)+", labels):
            return index
    return None


def read_digitizer(reading: Reading, sheet: Sheet, axes_row: int) -> None:
    filled = [index for index, row in enumerate(sheet.rows) if any(cell != "" for cell in row)]
    names_row = max((index for index in filled if index < axes_row), default=axes_row)
    rows = [index for index in filled if index > axes_row]
    manufacturer, family = reading.supplied("manufacturer"), reading.supplied("family")
    draft = reading.draft(manufacturer or "?", family or "?", Place(sheet, names_row))
    speed = reading.supplied("speed_rpm")
    draft.is_broken |= speed is None

    found = []
    labels = [str(cell).upper() for cell in sheet.rows[axes_row]]
    xs, ys = ([i for i, label in enumerate(labels) if label == axis] for axis in "XY")
    for x, y in zip(xs, ys, strict=True):
        place = Place(sheet, names_row, x)
        text = "".join(text_of(cell) or "" for cell in sheet.rows[names_row][x : x + 1])
        if name := _read_name(reading, text, place):
            field = name.meaning.field
            flows = Column(x, "flow_m3h", assumed_unit(reading, "flow_m3h"))
            values = Column(y, field, name.meaning.unit or assumed_unit(reading, field))
            found.append((name, flows, values))
        else:
            draft.is_broken = True
    grid = Grid(sheet, rows, len(sheet.rows[axes_row]))
    reader = CellReader(reading, grid, [column for _name, *pair in found for column in pair])
    for name, flows, values in found:
        _add_points(reader, draft, name, speed or 0, flows, values)


def _read_name(reading: Reading, text: str, place: Place) -> SeriesName | None:
    """`177_1_headxflow`, `all_1_npshxflow`, `Altura 177 mm`, or `60%` for a contour."""
    name = None
    bare = re.sub(r"x[ _]?flow$", "", text[:100], flags=re.IGNORECASE)
    size = _SIZE.search(bare)
    meaning = read_header(_SIZE.sub(" ", bare, count=1))
    if contour := _CONTOUR.fullmatch(bare):
        level = float(contour[2].replace(",", "."))
        name = SeriesName(Meaning("head_m"), int(contour[1] or 1), contour_pct=level)
    elif meaning and meaning.field in CURVE_FIELDS and meaning.has_known_unit:
        stages = int(size[2] or 1) if size else 1
        if size and size[1][0].isdigit():
            name = SeriesName(meaning, stages, float(size[1].replace(",", ".")))
        elif meaning.field == "npshr_m":
            name = SeriesName(meaning, stages)
        elif not size and reading.options.diameter_mm:
            name = SeriesName(meaning, stages, reading.options.diameter_mm)
    if name is None:
        message = _(
            "The series “{name}” is not understood. Name it by diameter, stages and quantity, as "
            "in 177_1_head, 177_1_eff, 177_1_power or all_1_npsh, or 60% for a contour."
        )
        reading.refuse("series_unknown", message.format(name=text[:60]), place)
    elif wrong := out_of_range("stages", name.stages):
        reading.refuse(wrong.code, wrong.message, place)
        return None
    return name


def _series(draft: Draft, name: SeriesName, speed: float) -> Series:
    if name.diameter_mm is None:
        return draft.family_curve((speed, name.stages, name.contour_pct))
    return draft.series((speed, name.stages, name.diameter_mm), name.meaning.field)


def _add_points(
    reader: CellReader, draft: Draft, name: SeriesName, speed: float, flows: Column, values: Column
) -> None:
    for row, *point in zip(reader.rows, reader.values(flows), reader.values(values), strict=True):
        place = Place(reader.sheet, row, flows.index)
        if point == [None, None]:
            continue
        if None in point:
            reader.reading.refuse("point_incomplete", _("This point lacks its X or its Y."), place)
        if None in point or Special.UNREADABLE in point:
            draft.is_broken = True
        else:
            _series(draft, name, speed).add(point[0], point[1], place)
