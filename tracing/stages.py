"""Tell from the heads whether a figure in the models' names counts stages."""

import re

import numpy as np

from hydraulics.arrays import Floats
from tracing.results import Label

# Motor ratings and nominal heads also rise with the head, so the evidence must be close.
_FEWEST_COUNTS = 4
_PROPORTION = 0.04
_SHARE_IN_PROPORTION = 0.7
# In metres. Where a figure is worth less, it is a head or a rating.
_LEAST_STAGE_HEAD = 2.5


def count_stages(labels: list[Label], tops: Floats) -> None:
    """`tops` are the heads at the lowest flow. With no evidence, no label gets a count."""
    figures = [
        re.findall(r"(?<![\d.,])\d+(?![\d.,])", re.sub(r"\(.*", "", label.text)) for label in labels
    ]
    places = [p for p in (0, -1, 1, -2) if all(-len(f) <= p < len(f) for f in figures)]
    written = [np.array([int(found[place]) for found in figures]) for place in places]
    options = [each if (each % 10).any() else each // 10 for each in written]
    fits = [
        (misfit, counts)
        for counts in options
        if not _is_the_motor(counts, labels) and (misfit := _misfit(tops, counts)) is not None
    ]
    if not fits:
        return
    _, counts = min(fits, key=lambda fit: fit[0])
    expected = tops / np.median(tops / counts)
    for label, count, found, near in zip(labels, counts, figures, expected, strict=True):
        # `160/14` has the casing of 16 stages and the impellers of 14.
        fewer = int(found[-1]) if "/" in label.text else 0
        label.stages = fewer if abs(fewer / near - 1) < 0.12 else int(count)


def _is_the_motor(counts: np.ndarray, labels: list[Label]) -> bool:
    return all(
        label.motor_cv and count in (label.motor_cv, 10 * label.motor_cv)
        for count, label in zip(counts, labels, strict=True)
    )


def _misfit(tops: Floats, counts: np.ndarray) -> float | None:
    """How far the heads are from proportion to the counts, or None if they do not bear them out."""
    distinct = np.unique(counts)
    if len(distinct) < _FEWEST_COUNTS or distinct[0] < 1 or distinct[-1] < 1.5 * distinct[0]:
        return None
    # Of pumps with one count, the lower have reduced impellers.
    each = np.array([tops[counts == count].max() / count for count in distinct])
    if np.median(each) < _LEAST_STAGE_HEAD:
        return None
    off = np.abs(each / np.median(each) - 1)
    return float(off.mean()) if (off < _PROPORTION).mean() >= _SHARE_IN_PROPORTION else None
