"""Follow a line on a page's picture through a few clicks. Needs no OCR."""

import io
from collections.abc import Sequence

import numpy as np
import scipy
from PIL import Image

from hydraulics.arrays import Floats
from tracing.extract.marks import resampled
from tracing.results import Point

_STEP = 3.0
_MISS = 6
_POINTS = 40
# How the line's distance from the guide may change from one step to the next, in half pixels.
_DRIFTS = np.arange(-4, 5)


def retrace(picture: bytes, clicks: Sequence[Point], in_order: bool = False) -> list[Point]:
    """The line through clicks near its two ends and anywhere between, from left to right.

    Each click may miss by a few pixels, and more clicks hold the line more tightly. Where no line
    shows, the result is a smooth curve through the clicks. Raises ValueError for unusable clicks.
    With `in_order` it follows the clicks as they are given, as a contour that turns back needs.
    """
    image = Image.open(io.BytesIO(picture), formats=("PNG", "JPEG")).convert("RGB")
    points = np.array(clicks if in_order else sorted(clicks), float).reshape(-1, 2)
    if not 2 <= len(points) <= 50 or not ((points >= 0) & (points <= image.size)).all():
        raise ValueError("From 2 to 50 clicks are needed, all on the picture")
    steps = np.hypot(*np.diff(points, axis=0).T) if in_order else np.diff(points[:, 0])
    if steps.min() < 1 or steps.sum() < 20:
        raise ValueError("The clicks must stand apart from left to right")
    ink = _ink(np.asarray(image), points)
    line = _through(points, np.concatenate([[0], steps.cumsum()]))
    # A contour has others close beside it.
    reach = 12 if in_order else float(np.clip(0.07 * np.hypot(*np.ptp(points, axis=0)), 12, 70))
    # The first pass mends the guide's shape, and the second the detail.
    for width, stiffness in ((reach, 0.5), (8, 0.8)):
        line = _followed(ink, line, points, width, stiffness)
    if not in_order:
        line = line[np.concatenate([[True], np.diff(np.maximum.accumulate(line[:, 0])) > 0])]
    length = np.hypot(*np.diff(line, axis=0).T).sum()
    return [(x, y) for x, y in resampled(line, length / (_POINTS - 0.5)).round(2).tolist()]


def _through(points: Floats, along: Floats) -> Floats:
    """A parabola through three clicks, as a pump's curve nearly is."""
    curve = scipy.interpolate.CubicSpline(along, points)
    return resampled(curve(np.linspace(0, along[-1], 200)), _STEP)


def _ink(colours: np.ndarray, points: Floats) -> Floats:
    """Darkness, less that of the grid: of whatever runs right across or down the clicked region."""
    dark = 255 - colours.astype(np.float32)
    beside = max(90 - np.ptp(points[:, 0]) / 2, 0)
    left, top = np.maximum(points.min(0) - (beside, 90), 0).astype(int)
    right, bottom = np.add(points.max(0), (beside + 1, 90)).astype(int)
    rows = np.quantile(dark[:, left:right:3], 0.3, axis=1)[:, None]
    columns = np.quantile(dark[top:bottom:2], 0.3, axis=0)[None]
    # Some of the grid is left, as a curve that runs along a grid line is hidden in it.
    ink = (dark - 0.85 * np.maximum(rows, columns)).max(axis=2).clip(0)
    ink = scipy.ndimage.gaussian_filter(ink, 0.9)
    return ink / max(np.quantile(ink[top:bottom, left:right], 0.99), 40)


def _followed(ink: Floats, guide: Floats, clicks: Floats, reach: float, stiffness: float) -> Floats:
    """The darkest smooth path beside a guide, by dynamic programming on offset and its drift."""
    heading = np.gradient(guide, axis=0)
    normal = heading[:, ::-1] * (-1, 1) / np.hypot(*heading.T)[:, None]
    offsets = np.arange(-reach, reach + 0.1, 0.5)
    places = guide[:, None] + normal[:, None] * offsets[:, None]
    seen = scipy.ndimage.map_coordinates(ink, [places[..., 1] - 0.5, places[..., 0] - 0.5], order=1)
    # A line is darker than what lies to both sides of it, and a block of text is not.
    ridge = seen - 0.7 * scipy.ndimage.grey_opening(seen, size=(1, 21))
    gain = np.tanh(1.3 * ridge) - 0.08 * (offsets / reach) ** 2
    for click in clicks:
        step = np.hypot(*(guide - click).T).argmin()
        miss = np.abs(offsets - (click - guide[step]) @ normal[step])
        gain[step] -= 0.4 * miss**2 + 1000 * (miss > _MISS)
    chosen = offsets[_best_path(gain, stiffness)]
    steps = np.arange(len(guide), dtype=float)
    if len(guide) > 5:
        chosen = scipy.interpolate.make_smoothing_spline(steps, chosen, lam=150.0)(steps)
    return resampled(guide + normal * chosen[:, None], _STEP)


def _best_path(gain: Floats, stiffness: float) -> list[int]:
    count, width = gain.shape
    turning = stiffness * 0.35 * (_DRIFTS[:, None] - _DRIFTS) ** 2 + 0.02 * _DRIFTS[:, None] ** 2
    source = np.arange(width) - _DRIFTS[:, None]
    outside = np.where((source < 0) | (source >= width), -np.inf, 0)
    source = source.clip(0, width - 1)
    score = np.tile(gain[0], (len(_DRIFTS), 1))
    came = np.zeros((count, len(_DRIFTS), width), np.int8)
    for step in range(1, count):
        options = score[:, source].transpose(1, 0, 2) - turning[:, :, None]
        came[step] = options.argmax(1)
        score = options.max(1) + outside + gain[step]
    drift, place = (int(index) for index in np.unravel_index(score.argmax(), score.shape))
    path = [place]
    for step in range(count - 1, 0, -1):
        drift, place = int(came[step, drift, place]), int(source[drift, place])
        path.append(place)
    return path[::-1]
