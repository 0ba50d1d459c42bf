"""Values that no pump has, and records that are not well formed."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from catalog.attributes import ATTRIBUTES, DIAMETERS_MM, SPEEDS_RPM
from catalog.audit.remarks import CURVE_FIELDS, Part, is_contour, part_key, part_name, quantity_name
from catalog.items import MAX_ITEMS, Item, items_of
from catalog.models.pumps import Family, Impeller, attribute_fields
from catalog.records import FamilyRecord, ImpellerRecord, Points
from service.notices import Notice, notice

MAX_POINTS = 5_000
MAX_IMPELLERS = 1_000
# Of one speed and stage count, each of whose impellers is crossed with them all.
MAX_CONTOURS = 200
# Two values at one flow may differ by this share of the curve's highest, as tracing makes them.
REPEAT_TOLERANCE = 0.05

RANGES: dict[str, tuple[float, float]] = {
    "flow_m3h": (0, 1_000_000),
    "head_m": (0, 10_000),
    "efficiency_pct": (0, 100),
    "power_kw": (0, 1_000_000),
    "npshr_m": (0, 500),
    "speed_rpm": SPEEDS_RPM,
    "diameter_mm": DIAMETERS_MM,
    "stages": (1, 1_000),
    **{name: attribute.range for name, attribute in ATTRIBUTES.items() if attribute.range},
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f]")
_FIELDS = attribute_fields(Family) | attribute_fields(Impeller)
TEXT_LENGTHS = {"manufacturer": 100, "name": 100} | {
    name: field.max_length
    for name, field in _FIELDS.items()
    if field.max_length and not field.choices
}
# The values that a choice may have. Its default, which may be a blank, is one.
CHOICES = {
    name: list(dict.fromkeys([each.default, *map(each.stored, each.words.values())]))
    for name, each in ATTRIBUTES.items()
    if each.words
}


def out_of_range(quantity: str, value: float | Decimal) -> Notice | None:
    lowest, highest = RANGES[quantity]
    number = float(value)
    if lowest <= number <= highest:
        return None
    return notice(
        "value_negative" if number < 0 <= lowest else "value_out_of_range",
        quantity=quantity_name(quantity),
        value=number if math.isfinite(number) else None,
        lowest=lowest,
        highest=highest,
    )


def check(record: FamilyRecord) -> Iterator[Notice]:
    yield from _check_attributes(record)
    if len(record.impellers) > MAX_IMPELLERS:
        yield notice("too_many_impellers", limit=MAX_IMPELLERS)
        return
    contours = Counter(part_key(curve)[:2] for curve in record.family_curves if is_contour(curve))
    if max(contours.values(), default=0) > MAX_CONTOURS:
        yield notice("too_many_contours", limit=MAX_CONTOURS)
        return
    parts: list[Part] = [*record.impellers, *record.family_curves]
    if wrong := [found for part in parts for found in _check_numbers(part)]:
        yield from wrong
        return
    seen = Counter((type(part), part_key(part)) for part in parts if not is_contour(part))
    for part in parts:
        if seen.pop((type(part), part_key(part)), 0) > 1:
            yield notice("part_repeated", part=part_name(part))
        yield from _check_curves(part)
    sized = {part_key(each)[:2] for each in record.impellers if each.diameter_mm is not None}
    for impeller in record.impellers:
        if impeller.diameter_mm is None and part_key(impeller)[:2] in sized:
            yield notice("diameters_mixed", part=part_name(impeller))
        yield from _check_product(impeller)


def _check_product(impeller: ImpellerRecord) -> Iterator[Notice]:
    yield from _check_words(impeller)
    if impeller.other_items:
        yield from _check_items(impeller)
    # A minimum below the curve's first flow is no fault: many curves are drawn only in part.
    end = max((flow for flow, _ in impeller.head_m), default=math.inf)
    if impeller.min_flow_m3h and impeller.min_flow_m3h >= end:
        figures = {"flow_m3h": impeller.min_flow_m3h, "limit_m3h": end}
        yield notice("min_flow_beyond_curve", part=part_name(impeller), **figures)


def _check_items(impeller: ImpellerRecord) -> Iterator[Notice]:
    if len(impeller.other_items) >= MAX_ITEMS:
        yield notice("too_many_items", part=part_name(impeller), limit=MAX_ITEMS)
        return
    for item in impeller.other_items:
        yield from _check_words(item)
        yield from _check_numbers(item)
    labels = Counter(item.label.casefold() for item in items_of(impeller))
    if max(labels.values(), default=0) > 1:
        yield notice("items_alike", part=part_name(impeller))


def check_text(name: str, text: str, longest: int) -> Iterator[Notice]:
    if len(text) > longest:
        yield notice("text_too_long", quantity=quantity_name(name), limit=longest)
    elif _CONTROL.search(text):
        yield notice("text_not_plain", quantity=quantity_name(name))
    elif name in ("manufacturer", "name") and not text.strip():
        yield notice("text_missing", quantity=quantity_name(name))


def _check_words(holder: FamilyRecord | ImpellerRecord | Item) -> Iterator[Notice]:
    values = vars(holder)
    for name, longest in TEXT_LENGTHS.items():
        yield from check_text(name, values[name], longest) if name in values else ()
    for name, choices in CHOICES.items():
        if name in values and values[name] not in choices:
            allowed = ", ".join(map(str, filter(None, choices)))
            yield notice("choice_unknown", quantity=quantity_name(name), choices=allowed)


def _check_attributes(record: FamilyRecord) -> Iterator[Notice]:
    yield from _check_words(record)
    yield from _check_numbers(record)
    if record.min_speed_rpm and record.min_speed_rpm > (record.max_speed_rpm or math.inf):
        yield notice("speed_limits_reversed")
    largest = max(filter(None, (each.diameter_mm for each in record.impellers)), default=math.inf)
    if record.min_diameter_mm and record.min_diameter_mm > largest:
        yield notice("smallest_diameter_too_large")


def _check_numbers(holder: Any) -> Iterator[Notice]:
    for name, value in vars(holder).items():
        is_number = name in RANGES and value is not None and not isinstance(value, list)
        if is_number and (found := out_of_range(name, value)):
            yield found


def _check_curves(part: Part) -> Iterator[Notice]:
    if not isinstance(part, ImpellerRecord):
        yield from _check_points(part, "head_m" if is_contour(part) else "npshr_m", part.points)
        return
    for quantity in CURVE_FIELDS:
        yield from _check_points(part, quantity, getattr(part, quantity))
    if len({flow for flow, _ in part.head_m}) < 2 or not any(head for _, head in part.head_m):
        yield notice("head_curve_missing", part=part_name(part))


def _check_points(part: Part, quantity: str, points: Points) -> Iterator[Notice]:
    def refusal(code: str, named: str = quantity, **figures: Any) -> Notice:
        return notice(code, part=part_name(part), quantity=quantity_name(named), **figures)

    if len(points) > MAX_POINTS:
        yield refusal("too_many_points", limit=MAX_POINTS)
        return
    if not points:
        return
    flows, values = zip(*points, strict=True)
    for name, column in (("flow_m3h", flows), (quantity, values)):
        # A NaN hides from min and max, but not from the sum.
        for value in (min(column), max(column), sum(column) * 0):
            if found := out_of_range(name, value):
                figures = {key: found.params[key] for key in ("value", "lowest", "highest")}
                yield refusal("point_out_of_range", name, **figures)
                return
    if not is_contour(part) and (pair := conflicting_points(points)):
        first, second = (points[index] for index in pair)
        yield refusal("points_conflict", flow_m3h=first[0], first=first[1], second=second[1])


def conflicting_points(points: Points) -> tuple[int, int] | None:
    """The positions of the first two points that give one flow very different values."""
    if len({point[0] for point in points}) == len(points):
        return None
    tolerance = REPEAT_TOLERANCE * max(point[1] for point in points)
    first_at: dict[float, int] = {}
    for index, (flow, value) in enumerate(points):
        first = first_at.setdefault(flow, index)
        if abs(value - points[first][1]) > tolerance:
            return first, index
    return None
