"""What differs between two versions of a family, in words that a maintainer can check."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any, cast

import numpy as np

from catalog.attributes import OF_FAMILY
from catalog.audit.remarks import Part, is_contour, part_key, part_name, quantity_name
from catalog.items import ITEM_FIELDS, NO_ITEM, Item, items_of
from catalog.models.revisions import POINT_CHANGES
from catalog.records import FamilyCurveRecord, FamilyRecord, ImpellerRecord, Points
from service.notices import Notice, Term, notice
from service.numbers import UNKNOWN

_QUOTED_POINTS = 3
# A price that moves by more than this share of itself is flagged.
PRICE_JUMP = Decimal("0.5")
# Near zero a change in % says nothing, so curves are compared above this share of their highest.
_COMPARED_ABOVE = 0.2
# In points of %: a change that varies by less is the same all along; and so for a curve's end.
_EVEN_PCT, _SAME_END_PCT = 0.5, 2
_ENDS = ("least_pct", "most_pct")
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


def largest_move(changes: list[Notice]) -> float | None:
    """In %, of any curve among these changes: 0 if it is not known, and None if none changed."""
    moved = [each.params for each in changes if each.code in POINT_CHANGES]
    sizes = (abs(cast(float, params.get(end, 0))) for params in moved for end in _ENDS)
    return max(sizes, default=None)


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
        if old == new or name in (*ITEM_FIELDS, "other_items"):
            continue
        if name == "points":
            name = "npshr_m" if after.efficiency_pct is None else "head_m"
        named = {"part": part_name(after), "quantity": quantity_name(name)}
        if not isinstance(new, list):
            yield notice("part_attribute_changed", **named, **_shown(old, new))
        elif _as_set(old) != _as_set(new):
            added, removed = _as_set(new) - _as_set(old), _as_set(old) - _as_set(new)
            found = _point_changes(named, sorted(added), sorted(removed))
            is_whole = found[0].code == "points_changed" or len(added) == len(new)
            # A contour may turn back, so its heads compare only at the very same flows.
            is_comparable = not is_contour(after) or [q for q, _h in old] == [q for q, _h in new]
            moved = is_whole and is_comparable and _curve_changes(named, old, new)
            yield from moved or found
    if isinstance(before, ImpellerRecord) and isinstance(after, ImpellerRecord):
        yield from _item_changes(part_name(after), items_of(before), items_of(after))


def _curve_changes(named: dict[str, Term], old: Points, new: Points) -> list[Notice]:
    """By how much the curve moved over the flows that both have; empty if they share none."""
    from scipy.interpolate import PchipInterpolator  # Slow to import, and seldom needed.

    curves = [
        np.array(sorted({point[0]: point[1] for point in points}.items())).T
        for points in (old, new)
    ]
    if min(curve.size for curve in curves) < 4:
        return []
    flows = curves[0][0]
    if np.array_equal(flows, curves[1][0]):
        was, now = curves[0][1], curves[1][1]
    else:
        flows = np.linspace(max(c[0, 0] for c in curves), min(c[0, -1] for c in curves), 21)
        was, now = (PchipInterpolator(*curve)(flows) for curve in curves)
    compared = was > _COMPARED_ABOVE * curves[0][1].max()
    if flows[0] >= flows[-1] or not compared.any():
        return []
    pct = 100 * (now[compared] / was[compared] - 1)
    figures = {"change_pct": pct.mean(), "least_pct": pct.min(), "most_pct": pct.max()}
    changes = [
        notice(
            "points_changed",
            **named,
            case="scaled" if np.ptp(pct) < _EVEN_PCT else "moved",
            added=len(_as_set(new) - _as_set(old)),
            removed=len(_as_set(old) - _as_set(new)),
            **{name: round(float(value), 2) for name, value in figures.items()},
        )
    ]
    old_end, new_end = (float(curve[0, -1]) for curve in curves)
    if 100 * abs(new_end - old_end) > _SAME_END_PCT * old_end:
        changes.append(notice("range_changed", **named, before=old_end, after=new_end))
    return changes


def paired_items(old: list[Item], new: list[Item]) -> list[tuple[Item, Item]]:
    """Each item before and after, with NO_ITEM for the side that lacks it."""
    gone = {item.label: item for item in old}
    pairs = [(gone.pop(item.label, NO_ITEM), item) for item in new]
    added = [at for at, (before, _after) in enumerate(pairs) if before is NO_ITEM]
    # An item that had no code is the one that has gained a code, or has been corrected.
    if len(old) == len(gone) == 1 and added and not old[0].sku:
        pairs[added[0]] = gone.popitem()[1], pairs[added[0]][1]
    return pairs + [(item, NO_ITEM) for item in gone.values()]


def _item_changes(part: Term, old: list[Item], new: list[Item]) -> Iterator[Notice]:
    is_alone = max(len(old), len(new)) == 1 and len({item.sku for item in old + new} - {""}) < 2
    pairs = [((old or [NO_ITEM])[0], (new or [NO_ITEM])[0])] if is_alone else paired_items(old, new)
    for before, after in pairs:
        label = after.label or before.label or UNKNOWN
        if NO_ITEM in (before, after) and not is_alone:
            code = "item_added" if before == NO_ITEM else "item_removed"
            yield notice(code, part=part, item=label, price=_shown(None, after.price)["after"])
            continue
        for name in ITEM_FIELDS:
            if (was := getattr(before, name)) != (now := getattr(after, name)):
                figures = {"part": part, "quantity": quantity_name(name), **_shown(was, now)}
                if is_alone:
                    yield notice("part_attribute_changed", **figures)
                else:
                    yield notice("item_changed", item=label, **figures)
        if before.price and after.price and abs(after.price / before.price - 1) > PRICE_JUMP:
            item = f", {after.label}" if after.sku or not is_alone else ""
            yield notice("price_jump", part=part, item=item, **_shown(before.price, after.price))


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
        if isinstance(value, date):
            return value.isoformat()
        return float(value) if isinstance(value, Decimal) else value

    return {"before": shown(before), "after": shown(after)}
