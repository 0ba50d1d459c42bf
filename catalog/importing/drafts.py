"""What the readers gather from a file, before it meets the catalogue."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from catalog.audit.limits import RANGES, REPEAT_TOLERANCE, out_of_range
from catalog.import_report import MAX_LISTED, ColumnReading, ImportMessage, SkippedRow
from catalog.importing.options import ImportOptions
from catalog.importing.splits import Point, overlap, second_start
from catalog.names import name_key, tidy_name
from catalog.records import Points
from catalog.upkeep import DECIMALS
from hydraulics.vocabulary.prose import StatedUnits
from service.numbers import format_number
from service.spreadsheets import Worksheet

# A traced point may fall this share of its curve's extent on the wrong side of an axis.
AXIS_SLACK = 0.01
# No pump peaks below this many percent, so such efficiencies are fractions.
FRACTION_LIMIT = 2

# Speed, stages, and a diameter or a contour's efficiency, as `part_key` gives them.
Key = tuple[float, int, float | None]


class Place(NamedTuple):
    sheet: Worksheet
    row: int
    column: int | None = None


@dataclass
class CurveDraft:
    """One curve's points by flow. Suspect ones go to `doubtful`, with their place in the file."""

    quantity: str
    values: dict[float, float] = field(default_factory=dict)
    doubtful: list[tuple[float, float, Place]] = field(default_factory=list)
    is_contour: bool = False
    # Of a table's head curve: its points as written, and the title over each stretch of them.
    written: list[Point] = field(default_factory=list)
    stretches: list[tuple[int, str, Place]] = field(default_factory=list)

    def add(self, flow: float, value: float, place: Place) -> None:
        is_plain = flow >= 0 and 0 <= value <= RANGES[self.quantity][1]
        if self.quantity == "efficiency_pct" and 1 < value < FRACTION_LIMIT:
            is_plain = False
        if not is_plain or self.values.setdefault(flow, value) != value:
            self.doubtful.append((flow, value, place))

    def extend(self, points: list[tuple[float, float, Place]], title: str) -> None:
        """Add points that stand together in the file, under one title."""
        for point in points:
            self.add(*point)
        if self.quantity == "head_m" and points and not self.is_contour:
            self.stretches.append((len(self.written), title, points[0][2]))
            self.written += [point[:2] for point in points]


@dataclass
class PartDraft:
    series: dict[str, CurveDraft] = field(default_factory=dict)
    attributes: dict[str, Any] = field(default_factory=dict)


@dataclass
class ListedRow:
    """A row of a price list, or an item beside its curves. What it does not state is blank."""

    place: Place
    manufacturer: str
    name: str
    speed_rpm: float | None
    stages: int | None
    # A size, None, or the mark for all diameters.
    diameter_mm: Any
    values: dict[str, Any]
    is_beside_curves: bool = False
    # Where it states poles or a frequency: the pump turns a little below one of these.
    synchronous_rpm: tuple[float, ...] = ()


@dataclass
class Draft:
    manufacturer: str
    name: str
    place: Place
    attributes: dict[str, Any] = field(default_factory=dict)
    # An impeller's diameter is None where none is published.
    impellers: dict[Key, PartDraft] = field(default_factory=dict)
    family_curves: dict[Key, CurveDraft] = field(default_factory=dict)
    default_source: str = ""
    # Has lost a value to a problem, so that auditing the rest would only mislead.
    is_broken: bool = False
    # Of a network's pump: the name to take if another network's already has this one.
    other_name: str = ""
    # From the catalogue's own export, whose figures stay as they are.
    is_exported: bool = False
    # The charts and tables that it was read from, as `catalog.sources` describes them.
    source_pages: list[dict[str, Any]] = field(default_factory=list)
    listed: list[ListedRow] = field(default_factory=list)

    @property
    def is_only_listed(self) -> bool:
        """A stored family of which the file has rows in a list, and no curves."""
        return bool(self.listed) and not (self.impellers or self.family_curves or self.attributes)

    def impeller(self, key: Key) -> PartDraft:
        return self.impellers.get(key) or self.impellers.setdefault(key, PartDraft())

    def series(self, key: Key, quantity: str) -> CurveDraft:
        series = self.impeller(key).series
        return series.get(quantity) or series.setdefault(quantity, CurveDraft(quantity))

    def family_curve(self, key: Key) -> CurveDraft:
        is_contour = key[2] is not None
        quantity = "head_m" if is_contour else "npshr_m"
        return self.family_curves.setdefault(key, CurveDraft(quantity, is_contour=is_contour))


class Reading:
    """The state of one file's import: the families read so far, its problems and its notes."""

    def __init__(self, options: ImportOptions, progress: Callable[[float], None]) -> None:
        self.options = options
        self.progress = progress
        self.mapped = {name_key(header): meaning for header, meaning in options.columns.items()}
        self.drafts: dict[tuple[str, str], Draft] = {}
        self.problems: dict[ImportMessage, None] = {}
        self.problem_count = 0
        self.notes: dict[str, ImportMessage] = {}
        self.columns: dict[str, ColumnReading] = {}
        self.power_lacks_unit = False
        # Inches or hp, beside flows and heads that state no unit.
        self.may_be_in_us_units = False
        # By a workbook's sheets of notes.
        self.stated_units = StatedUnits()
        # What its titles, notes and pages say of the type of pump.
        self.construction_phrases: list[str] = []
        self.listed: list[ListedRow] = []
        # The rows of a list that cannot be applied. They do not stop the others.
        self.skipped: list[SkippedRow] = []
        self.skipped_count = 0
        self.used_mappings: set[str] = set()
        self._wanted_options: set[str] = set()

    def draft(self, manufacturer: str, name: str, place: Place) -> Draft:
        key = (name_key(manufacturer), name_key(name))
        if key not in self.drafts:
            self.drafts[key] = Draft(tidy_name(manufacturer), tidy_name(name), place)
        return self.drafts[key]

    def refuse(
        self, code: str, message: str, place: Place | None = None, option: str | None = None
    ) -> None:
        if len(self.problems) >= MAX_LISTED:
            self.problem_count += 1
        # A column that several diameters share is read once for each.
        elif (problem := _problem(code, message, place, option)) not in self.problems:
            self.problem_count += 1
            self.problems[problem] = None

    def skip(
        self,
        code: str,
        message: str,
        place: Place,
        option: str | None = None,
        likeliest: str | None = None,
    ) -> None:
        self.skipped_count += 1
        if len(self.skipped) < MAX_LISTED:
            where = dict(_problem(code, message, place, option))
            self.skipped.append(SkippedRow(**where, likeliest=likeliest))

    def note(
        self, code: str, message: str, place: Place | None = None, option: str | None = None
    ) -> None:
        """Add a note on how the file was read, unless the same one is already there."""
        if message not in self.notes and len(self.notes) < MAX_LISTED:
            self.notes[message] = _problem(code, message, place, option)

    def supplied(self, option: str, place: Place | None = None) -> Any:
        """The value of an option that the file needs. If it is missing, refuse the file, once."""
        value = getattr(self.options, option)
        if isinstance(value, str):
            value = value.strip() or None
        if value is None and option not in self._wanted_options:
            self._wanted_options.add(option)
            message = {
                "manufacturer": _("The file does not state the manufacturer."),
                "family": _("The file does not state the family."),
                "speed_rpm": _("The file does not state the speed."),
                "diameter_mm": _("The file does not state the impeller's diameter."),
            }[option]
            self.refuse("option_needed", message, place, option)
        return value

    def points(self, draft: Draft, series: CurveDraft) -> Points:
        """Sorted, without repeats, in percent, and with a tracing's slips put on the axes."""
        if self._holds_several_curves(series):
            draft.is_broken = True
            return []
        top = max([*series.values.values(), *(value for _, value, _ in series.doubtful)])
        scale = 100 if series.quantity == "efficiency_pct" and top < FRACTION_LIMIT else 1
        last_flow = max([*series.values, *(flow for flow, _, _ in series.doubtful)])
        kept = set(series.values.items())
        for flow, value, place in series.doubtful:
            point = self._on_axis(flow, last_flow, place), self._on_axis(value, top, place)
            wrong = out_of_range("flow_m3h", point[0])
            if wrong := wrong or out_of_range(series.quantity, point[1] * scale):
                self.refuse(wrong.code, wrong.message, place)
                draft.is_broken = True
            elif self._conflicts(series, point, top, place):
                draft.is_broken = True
            kept.add(point)
        if scale == 100:
            kept = {(flow, round(value * scale, DECIMALS)) for flow, value in kept}
        # Zero stands for "not published" where no pump could have it.
        if series.quantity in ("npshr_m", "power_kw") or (top == 0 and series.quantity != "head_m"):
            kept = {point for point in kept if point[1]}
        return [list(point) for point in sorted(kept)]

    def _holds_several_curves(self, series: CurveDraft) -> bool:
        points, stretches = series.written, series.stretches
        titled: dict[str, list[Point]] = {}
        ends = pairwise([*(start for start, _title, _place in stretches), len(points)])
        for span, (_start, title, _place) in zip(ends, stretches, strict=True):
            titled.setdefault(title, []).extend(points[slice(*span)])
        if overlap(list(titled.values())):
            message = _(
                "The curves under “{first}” and “{second}” would become one, as nothing understood "
                "tells them apart. Title each with its own model, diameter, speed or stages, as in "
                "“Model: X 50” or “Impeller 177 mm”."
            )
            first, second, *_others = titled
            place = next(place for _start, title, place in stretches if title == second)
            self.refuse(
                "curves_merged", message.format(first=first[:60], second=second[:60]), place
            )
            return True
        if (start := second_start(points)) is None:
            return False
        message = _(
            "These rows hold more than one curve: the flow starts again at {flow} m³/h, with other "
            "heads. Give each curve its own model, diameter, speed or stages."
        ).format(flow=format_number(points[start][0], None))
        self.refuse("curves_merged", message, [p for at, _t, p in stretches if at <= start][-1])
        return True

    def _on_axis(self, value: float, extent: float, place: Place) -> float:
        if not -AXIS_SLACK * extent < value < 0:
            return value
        self.note("put_on_axis", _("Values a hair below zero were read as zero."), place)
        return 0.0

    def _conflicts(
        self, series: CurveDraft, point: tuple[float, float], top: float, place: Place
    ) -> bool:
        flow, value = point
        earlier = series.values.get(flow, value)
        if series.is_contour or abs(value - earlier) <= REPEAT_TOLERANCE * top:
            return False
        message = _(
            "At {flow} m³/h this curve has both {first} and {second}. If they belong to different "
            "impellers, state each one's diameter, speed and stages."
        ).format(
            flow=format_number(flow, None),
            first=format_number(earlier, None),
            second=format_number(value, None),
        )
        self.refuse("points_conflict", message, place)
        return True


def _problem(code: str, message: str, place: Place | None, option: str | None) -> ImportMessage:
    return ImportMessage(
        code=code,
        message=message,
        place=place.sheet.place(place.row, place.column) if place else None,
        row=place.sheet.row_number(place.row) if place else None,
        option=option,
    )
