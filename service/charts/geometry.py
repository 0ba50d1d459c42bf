"""Lines in pixels: cutting them at a plot's edges, and finding room for their labels."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hydraulics.arrays import Floats

_CELL = 2


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


def clipped(points: Floats, box: Box) -> list[Floats]:
    """The runs of a polyline that are known and inside the box (Liang and Barsky's method)."""
    origin, step = points[:-1], np.diff(points, axis=0)
    # The slack keeps a line that lies along an edge.
    corners = np.array([[box.left, box.top], [box.right, box.bottom]]) + np.array([[-0.01], [0.01]])
    with np.errstate(divide="ignore", invalid="ignore"):
        crossings = (corners[:, None] - origin) / step
        enter = np.maximum(crossings.min(axis=0).max(axis=1), 0)
        leave = np.minimum(crossings.max(axis=0).min(axis=1), 1)
    kept = np.flatnonzero(enter < leave)
    breaks = np.flatnonzero((np.diff(kept) > 1) | (leave[kept[:-1]] < 1)) + 1
    return [
        np.vstack(
            [
                origin[run[0]] + enter[run[0]] * step[run[0]],
                origin[run] + leave[run, None] * step[run],
            ]
        )
        for run in np.split(kept, breaks)
        if len(run)
    ]


def evenly_along(run: Floats, spacing: float) -> Floats:
    distance = np.concatenate([[0], np.hypot(*np.diff(run, axis=0).T).cumsum()])
    stops = np.linspace(0, distance[-1], int(distance[-1] / spacing) + 2)
    return np.column_stack([np.interp(stops, distance, values) for values in run.T])


def inside(points: Floats, polygon: Floats) -> np.ndarray:
    """By counting the edges that a ray from each point crosses."""
    (x, y), (x1, y1), (x2, y2) = points.T[..., None], polygon.T, np.roll(polygon, 1, axis=0).T
    with np.errstate(divide="ignore", invalid="ignore"):
        crosses = ((y1 > y) != (y2 > y)) & (x < x1 + (y - y1) / (y2 - y1) * (x2 - x1))
    return crosses.sum(axis=1) % 2 == 1


def visible_part(polygon: Floats, covers: Iterable[Floats]) -> Floats:
    """Points spread over what shows of a polygon under others, or over all of it if none does."""
    low, high = polygon.min(axis=0), polygon.max(axis=0)
    grid = np.stack(np.meshgrid(*np.linspace(low, high, 24).T), axis=-1).reshape(-1, 2)
    whole = shown = grid[inside(grid, polygon)]
    for cover in covers:
        if len(shown) and (cover.min(axis=0) < high).all() and (cover.max(axis=0) > low).all():
            shown = shown[~inside(shown, cover)]
    return next(points for points in (shown, whole, polygon) if len(points))


class Room:
    """What is free in a plot. A label may cover lines if it must, but never a label or a marker."""

    def __init__(self, box: Box) -> None:
        self.box = box
        shape = (int((box.bottom - box.top) / _CELL) + 2, int((box.right - box.left) / _CELL) + 2)
        self._ink = np.zeros(shape)
        self._taken = np.zeros(shape, dtype=bool)

    def add_line(self, run: Floats, weight: float) -> None:
        columns, rows = ((evenly_along(run, _CELL) - self.box[:2]) / _CELL).astype(int).T
        self._ink[rows, columns] += weight

    def take(self, box: Box) -> None:
        self._taken[self._cells(box)] = True

    def ink_under(self, box: Box) -> float:
        return float(self._ink[self._cells(box)].sum())

    def claim(self, choices: Iterable[Box]) -> Box | None:
        """Take the choice that hides least, earlier ones being preferred."""
        best, least = None, np.inf
        for position, box in enumerate(choices):
            if 1.5 * position >= least:
                break
            cells = self._cells(box)
            if self._holds(box) and not self._taken[cells].any():
                cost = 1.5 * position + self._ink[cells].sum()
                if cost < least:
                    best, least = box, cost
        if best:
            self.take(best)
        return best

    def _holds(self, box: Box) -> bool:
        left, top, right, bottom = self.box
        return left <= box.left and top <= box.top and box.right <= right and box.bottom <= bottom

    def _cells(self, box: Box) -> tuple[slice, slice]:
        left, top, right, bottom = (
            max(0, int((edge - self.box[side % 2]) / _CELL)) for side, edge in enumerate(box)
        )
        return slice(top, bottom + 1), slice(left, right + 1)


def beside(x: float, y: float, width: float, height: float, gap: float, sides: str) -> list[Box]:
    """Boxes round a spot, one for each compass point in `sides`, such as "e ne n"."""
    boxes = []
    for side in sides.split():
        across, down = ("e" in side) - ("w" in side), ("s" in side) - ("n" in side)
        reach = gap * (0.7 if across and down else 1)
        left = x + across * (reach + width / 2) - width / 2
        top = y + down * (reach + height / 2) - height / 2
        boxes.append(Box(left, top, left + width, top + height))
    return boxes
