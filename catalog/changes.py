"""What differs between two versions of a family, in words that a maintainer can check."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from catalog.attributes import OF_FAMILY
from catalog.audit.remarks import Part, part_key, part_name, quantity_name
from catalog.records import FamilyCurveRecord, FamilyRecord, Points
from service.notices import Notice, Term, notice
from service.numbers import UNKNOWN

_QUOTED_POINTS = 3
_ATTRIBUTES = ["manufacturer", "name", "is_demo", *OF_FAMILY]


def describe_changes(before: FamilyRecord | None, after: FamilyRecord) -> list[Notice]:
    """Empty if they differ in nothing but the order of their parts and points."""
    if before is None:
        return [notice("family_created", count=len(after.impellers))]
    changes = [
        notice("attribute_changed", quantity=quantity_name(name), **_shown(old, new))
        for name in _ATTRIBUTES
        if (old := getattr(before, name)) != (new := getattr(after, name))
    ]
    if before.source == after.source and before.source_pages != after.source_pages:
        changes.append(notice("source_pages_changed"))
    old_parts, new_parts = _parts(before), _parts(after)
    for key, part in new_parts.items():
        if key not in old_parts:
            changes.append(notice("part_added", part=part_name(part)))
        elif part != old_parts[key]:
            changes += _part_changes(old_parts[key], part)
    gone = (part for key, part in old_parts.items() if key not in new_parts)
    return changes + [notice("part_removed", part=part_name(part)) for part in gone]


def _parts(record: FamilyRecord) -> dict[Any, Part]:
    parts: dict[Any, Part] = {("impeller", part_key(part)): part for part in record.impellers}
    # A contour may be stored as several branches.
    curves: dict[Any, FamilyCurveRecord] = {}
    for curve in record.family_curves:
        key = part_key(curve)
        curves.setdefault(key, FamilyCurveRecord(*key)).points.extend(curve.points)
    return parts | curves


def _part_changes(before: Part, after: Part) -> Iterator[Notice]:
    for name, new in vars(after).items():
        old = getattr(before, name)
        if old == new:
            continue
        if name == "points":
            name = "npshr_m" if after.efficiency_pct is None else "head_m"
        named = {"part": part_name(after), "quantity": quantity_name(name)}
        if not isinstance(new, list):
            yield notice("part_attribute_changed", **named, **_shown(old, new))
        elif _as_set(old) != _as_set(new):
            added, removed = _as_set(new) - _as_set(old), _as_set(old) - _as_set(new)
            yield from _point_changes(named, sorted(added), sorted(removed))


def _point_changes(named: dict[str, Term], added: list[Any], removed: list[Any]) -> list[Notice]:
    """A few corrected values are quoted; anything more is counted."""
    same_flows = [flow for flow, _ in added] == [flow for flow, _ in removed]
    if not same_flows or len(added) > _QUOTED_POINTS:
        return [notice("points_changed", **named, added=len(added), removed=len(removed))]
    return [
        notice("point_changed", **named, flow_m3h=flow, before=before, after=after)
        for (flow, before), (_, after) in zip(removed, added, strict=True)
    ]


def _as_set(points: Points) -> set[tuple[float, ...]]:
    return set(map(tuple, points))


def _shown(before: object, after: object) -> dict[str, Any]:
    def shown(value: object) -> object:
        if isinstance(value, bool):
            return Term(code="value_true" if value else "value_false")
        if value is None or value == "":
            return UNKNOWN
        return float(value) if isinstance(value, Decimal) else value

    return {"before": shown(before), "after": shown(after)}
