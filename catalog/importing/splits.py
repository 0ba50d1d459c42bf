"""Notice points of several curves that nothing understood tells apart."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations, groupby, pairwise

Point = tuple[float, float]

# Shares of the highest head: a rise that no reading error explains, and a rounding.
_RISE = 0.02
_ROUNDING = 0.005
_MOST_GROUPS = 100


def zigzags(points: Iterable[Point]) -> bool:
    """Whether, by flow, the head climbs again after falling, or one flow has two heads."""
    ordered = sorted(set(points))
    top = max(head for _flow, head in ordered)
    highest = lowest = ordered[0][1]
    for (last_flow, last_head), (flow, head) in pairwise(ordered):
        if flow == last_flow and head - last_head > _ROUNDING * top:
            return True
        if highest - lowest > _RISE * top and head - lowest > _RISE * top:
            return True
        highest, lowest = (head, head) if head > highest else (highest, min(lowest, head))
    return False


def overlap(curves: Sequence[Sequence[Point]]) -> bool:
    """Whether two of them cover the same flows with points of their own."""
    return any(
        max(min(one)[0], min(other)[0]) < min(max(one)[0], max(other)[0])
        and not (set(one) <= set(other) or set(other) <= set(one))
        for one, other in combinations(curves[:_MOST_GROUPS], 2)
    )


def are_curves(labels: Sequence[Hashable], points: Sequence[Point]) -> bool:
    """Whether the labels sort the points into curves, rather than remark on those of one."""
    groups: dict[Hashable, list[Point]] = {}
    for label, point in zip(labels, points, strict=True):
        groups.setdefault(label, []).append(point)
    curves = [group for group in groups.values() if len(set(group)) > 1]
    if len(curves) < 2 or 4 * sum(map(len, curves)) < 3 * len(points):
        return False
    in_blocks = len(list(groupby(labels))) == len(groups)
    are_whole = None not in groups and all(len(group) > 2 for group in groups.values())
    if in_blocks and (are_whole or overlap(curves)):
        return True
    return zigzags(points) and not all(map(zigzags, curves))


def second_start(points: Sequence[Point]) -> int | None:
    """Where the flows start again, if the points are curves written one after the other."""
    rising = [one[0] < other[0] for one, other in pairwise(points)]
    usual = 2 * sum(rising) >= len(rising)
    starts = [index + 1 for index, step in enumerate(rising) if step != usual]
    runs = [points[start:stop] for start, stop in pairwise([0, *starts, len(points)])]
    are_whole = len(runs) > 1 and all(len(run) > 1 and not zigzags(run) for run in runs)
    return starts[0] if are_whole and overlap(runs) and zigzags(points) else None
