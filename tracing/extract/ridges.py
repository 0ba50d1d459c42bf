"""Where a picture has a thin line that is not its grid: the crests of the ink, column by column."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from hydraulics.arrays import Floats
from tracing.extract.marks import Text

_BLUR = 1.4
_STEEPEST = 5.0


@dataclass
class Crests:
    """Each array has a row for each point, and they are sorted by column."""

    x: np.ndarray
    y: Floats
    # NaN where lines cross, and on a dash too short to have one.
    angle: Floats
    strength: Floats
    # The red, green and blue that the ink takes from the ground.
    ink: Floats
    lettered: np.ndarray
    # By pixel, where text or a dark grid line could hide a curve.
    hidden: np.ndarray


def find_crests(colours: np.ndarray, texts: list[Text]) -> Crests:
    dark = 255 - colours.astype(np.float32)
    ground = np.quantile(dark[::4, ::4], 0.3, axis=(0, 1)).astype(np.float32)
    if ground.min() > 150:
        dark, ground = 255 - dark, 255 - ground
    dark = (dark - ground).clip(0)
    grid = _grid(dark)
    smooth = _ink(dark, grid)
    above, middle, below = smooth[:-2], smooth[1:-1], smooth[2:]
    bend = 2 * middle - above - below
    floor = max(14.0, 0.16 * float(np.quantile(smooth[::2, ::2], 0.997)))
    is_crest = (middle > floor) & (middle >= above) & (middle > below)
    x, row = np.nonzero(is_crest.T)
    y = row + 1 + (below - above)[row, x] / (2 * bend[row, x])
    angle, clarity = _headings(smooth, x, row + 1)
    is_clear = clarity > 0.55
    kept = (np.abs(angle) < np.arctan(_STEEPEST)) | ~is_clear
    angle[~is_clear] = np.nan
    x, y, row = x[kept], y[kept], row[kept] + 1
    lettered = _lettered(smooth.shape, texts)
    hidden = ndimage.maximum_filter(lettered, 13) | (grid.max(axis=2) > 3 * floor)
    return Crests(x, y, angle[kept], smooth[row, x], dark[row, x], lettered[row, x], hidden)


def _ink(dark: np.ndarray, grid: np.ndarray) -> np.ndarray:
    """Darkness beyond the grid's. Under a dark grid line, it is filled in from beside."""
    darkest = max(float(np.quantile(dark[::2, ::2].max(axis=2), 0.998)), 60)
    room = (1 - grid.max(axis=2) / darkest).clip(0.05)
    ink = ((dark - grid).max(axis=2).clip(0) / room.clip(0.6)).clip(0, darkest)
    # A curve in colour keeps its hue where it crosses a black grid line.
    ink = np.maximum(ink, np.ptp(dark, axis=2) - np.ptp(grid, axis=2))
    weight = room**2
    return ndimage.gaussian_filter(ink * weight, _BLUR) / ndimage.gaussian_filter(weight, _BLUR)


def _grid(dark: np.ndarray) -> np.ndarray:
    """What runs most of the way across or down, dashed or not, is the grid."""
    across = ndimage.maximum_filter1d(dark, 5, axis=1)[:, ::3]
    down = ndimage.maximum_filter1d(dark, 5, axis=0)[::3]
    rows, columns = np.quantile(across, 0.4, axis=1), np.quantile(down, 0.45, axis=0)
    # Straightening and compression smear a line a little to each side.
    rows, columns = (
        np.maximum(line, 0.6 * ndimage.maximum_filter1d(line, 3, axis=0))
        for line in (rows, columns)
    )
    return np.maximum(rows[:, None], columns[None])


def _headings(smooth: np.ndarray, x: np.ndarray, y: np.ndarray) -> tuple[Floats, Floats]:
    """The way that the ink runs at each point, by the structure tensor, and how clearly."""
    down, across = np.gradient(smooth)
    xx, yy, xy = (
        ndimage.uniform_filter(product, 9)[y, x]
        for product in (across * across, down * down, across * down)
    )
    return 0.5 * np.arctan2(-2 * xy, yy - xx), np.hypot(yy - xx, 2 * xy) / (xx + yy + 1e-6)


def _lettered(shape: tuple[int, ...], texts: list[Text]) -> np.ndarray:
    mask = np.zeros(shape, bool)
    for text in texts:
        left, top, right, bottom = map(int, text.box)
        rows = np.arange(max(top - 4, 0), min(bottom + 5, shape[0]))
        columns = np.arange(max(left - 4, 0), min(right + 5, shape[1]))
        pixels = np.stack(np.meshgrid(columns, rows), axis=-1).astype(float)
        along, below = text.offsets(pixels)
        inside = (np.abs(along) < text.length / 2 + 2) & (np.abs(below) < 0.58 * text.height)
        mask[np.ix_(rows, columns)] |= inside
    return mask
