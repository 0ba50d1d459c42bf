"""Tell stages from the heads: by a figure in the models' names, or by the impeller's tip speed."""

import math
import re

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.units import GRAVITY, MM
from tracing import parameters as p
from tracing.doubts import add_doubt
from tracing.results import Chart, Label

# Motor ratings and nominal heads also rise with the head, so the evidence must be close.
_FEWEST_COUNTS = 4
_PROPORTION = 0.04
_SHARE_IN_PROPORTION = 0.7
# In metres. Where a figure is worth less, it is a head or a rating.
_LEAST_STAGE_HEAD = 2.5


def count_stages(labels: list[Label], tops: Floats) -> None:
    """`tops` are the heads at the lowest flow. With no evidence, no label gets a count."""
    figures = [
        re.findall(r"(?<![\d.,])\d+(?![\d.,])", re.sub(r"[(*].*", "", label.text))
        for label in labels
    ]
    places = [n for n in (0, -1, 1, -2, 2) if all(-len(f) <= n < len(f) for f in figures)]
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


def stage_head_share(head: float, diameter_mm: float | None, speed_rpm: float) -> float | None:
    """A head at low flow over u²/2g at the impeller's tip: a little over 1 for each stage."""
    tip_speed = math.pi * (diameter_mm or 0) * MM * speed_rpm / 60
    return head / (tip_speed**2 / (2 * GRAVITY)) if tip_speed else None


def stages_by_tip_speed(share: float, hints: set[int]) -> tuple[int, bool]:
    """The count, and whether it is sure. `hints` are figures in the name or the title block."""
    low, high = p.STAGE_HEAD
    possible = set(range(math.ceil(share / high), math.floor(share / low) + 1))
    likely = possible & hints or possible or {max(round(share / p.USUAL_STAGE_HEAD), 1)}
    count = min(likely, key=lambda count: abs(math.log(share / count / p.USUAL_STAGE_HEAD)))
    return count, count == 1 or (len(likely) == 1 and bool(possible & hints))


def infer_stages(chart: Chart, stated: int | None) -> None:
    """For a chart of impellers whose labels count no stages. `stated` is the title block's."""
    panel = chart.panels[0]
    heads = [curve for curve in panel.curves if curve.quantity == "head"]
    if not heads or any(curve.label.stages or curve.label.model for curve in heads):
        return
    label, top = heads[0].label, panel.values(heads[0])[:, 1].max()
    share = stage_head_share(top, label.diameter_mm, label.speed_rpm or chart.speed_rpm or 0)
    if share is None:
        count, is_sure = (stated or 1) if len(heads) == 1 else 1, True
    else:
        hints = {stated} if stated else set(map(int, re.findall(r"\d+", chart.family)))
        count, is_sure = stages_by_tip_speed(share, hints)
    for curve in heads if count > 1 else ():
        curve.label.stages, curve.label.stages_inferred = count, count != stated
        if not is_sure:
            add_doubt(curve.doubts, "stages_unsure", stages=count)
