"""Hold what was read against the physics. What cannot be reconciled with it is a doubt."""

from collections import Counter
from itertools import compress, pairwise

import numpy as np

from hydraulics.arrays import Floats
from tracing import parameters as p
from tracing.doubts import add_doubt
from tracing.evidence import power_ratio
from tracing.labels import is_a_sum
from tracing.results import Chart, Curve, Panel
from tracing.stages import count_stages

# Makers' own panels differ by a few per cent.
_POWER_TOLERANCE = 0.07
# Of a trimmed impeller's head, from the square law.
_AFFINITY_TOLERANCE = 0.13
# Heads that differ by less than this share are within a line's width of each other.
_SAME_HEAD = 0.005

_LABELLING = ("label_unsure", "out_of_order", "several_pumps")

Rows = dict[int, Floats]


def check_chart(chart: Chart, says_motor_included: bool) -> None:
    rows = {id(curve): panel.values(curve) for panel in chart.panels for curve in panel.curves}
    heads = [curve for curve in chart.panels[0].curves if curve.quantity == "head"]
    _find_stages(heads, rows)
    for field, power in (("diameter_mm", 2), ("speed_rpm", 2), ("stages", 1)):
        _check_order(heads, rows, field, power)
    # Where many labels are in doubt, the others may have slipped by one.
    unsure = sum(any(d.code in ("no_label", *_LABELLING) for d in c.doubts) for c in heads)
    for curve in heads if unsure >= max(len(heads) / 2, 2) else ():
        if not curve.doubts:
            add_doubt(curve.doubts, "label_unsure", label=curve.label.text)
    efficiencies = [c for panel in chart.panels for c in panel.curves if c.quantity == "efficiency"]
    efficiencies.sort(key=lambda curve: curve.includes_motor)
    for panel in chart.panels:
        if panel.y.quantity == "power":
            _check_power(panel, heads, efficiencies, rows, says_motor_included)
    for panel in chart.panels[1:]:
        for curve in panel.curves:
            # A label is in doubt if it is so on the head curve.
            for head in heads:
                is_unsure = any(doubt.code in _LABELLING for doubt in head.doubts)
                if head.label is curve.label and is_unsure:
                    add_doubt(curve.doubts, "label_unsure", label=curve.label.text, as_head=1)


def _at(rows: Floats, flows: Floats | float) -> Floats:
    return np.asarray(np.interp(flows, rows[:, 0], rows[:, 1]))


def _low_flow_heads(heads: list[Curve], rows: Rows) -> Floats:
    flow = max(rows[id(curve)][0, 0] for curve in heads)
    return np.array([_at(rows[id(curve)], flow) for curve in heads])


def _find_stages(heads: list[Curve], rows: Rows) -> None:
    named = [c for c in heads if c.label.model and not (c.label.stages or is_a_sum(c.label))]
    if named:
        count_stages([curve.label for curve in named], _low_flow_heads(named, rows))


def _lead(upper: Floats, lower: Floats) -> Floats:
    """The share by which one head is above another, along the flows that both cover."""
    first, last = max(upper[0, 0], lower[0, 0]), min(upper[-1, 0], lower[-1, 0])
    flows = first + max(last - first, 0) * np.linspace(0, 0.8, 9)
    return _at(upper, flows) / np.maximum(_at(lower, flows), 1e-9) - 1


def _check_order(heads: list[Curve], rows: Rows, field: str, power: int) -> None:
    """Head grows with stages, and with the square of diameter and of speed."""
    sized = [curve for curve in heads if getattr(curve.label, field)]
    # Of impellers that are cut in different ways, only those cut alike can be compared.
    cuts = Counter(curve.label.cut for curve in sized)
    sized = [curve for curve in sized if curve.label.cut == max(cuts, key=cuts.__getitem__)]
    sizes = np.array([getattr(curve.label, field) for curve in sized], float)
    if len(set(sizes)) < 2 or (field != "stages" and len({c.label.model for c in sized}) > 1):
        return
    tops = _low_flow_heads(sized, rows)
    each = tops / sizes**power
    # A stage with a reduced impeller gives about two thirds of the head.
    tolerance = np.full(len(sized), 0.4 if field == "stages" else _AFFINITY_TOLERANCE)
    if field == "diameter_mm":
        # A deep trim loses more than the square law says.
        tolerance += 0.9 * np.abs(np.log(sizes / np.median(sizes)))
    wrong = np.abs(each / np.median(each) - 1) > tolerance
    if len(sized) == 2:
        wrong[:] = abs(each[0] / each[1] - 1) > tolerance[0]
    too_close = np.zeros(len(sized), bool)
    for low, high in pairwise(np.lexsort((tops, sizes))):
        if tops[low] > tops[high]:
            wrong[[low, high]] = True
        if field != "stages" and sizes[low] < sizes[high]:
            # Close lines may be in order where they start, and change places further on.
            lead = _lead(rows[id(sized[high])], rows[id(sized[low])])
            wrong[[low, high]] |= lead.min() < -_SAME_HEAD
            too_close[[low, high]] |= np.median(lead) < _SAME_HEAD
    # With few left that agree, it may be those that are wrong.
    if wrong.any() and (~wrong).sum() < max(4, 2 * wrong.sum()):
        wrong[:] = True
    for curve, is_wrong in zip(sized, wrong, strict=True):
        if is_wrong:
            add_doubt(curve.doubts, "out_of_order")
    for curve in compress(sized, too_close & ~wrong):
        add_doubt(curve.doubts, "label_unsure", label=curve.label.text)


def _check_power(
    panel: Panel, heads: list[Curve], efficiencies: list[Curve], rows: Rows, motor_noted: bool
) -> None:
    def efficiency_of(head: Curve) -> Curve | None:
        own = [c for c in efficiencies if c.label is head.label]
        shared = [c for c in efficiencies if not c.label.text and len(efficiencies) == 1]
        return next(iter(own + shared), None)

    def ratio(curve: Curve, head: Curve) -> float | None:
        efficiency = efficiency_of(head)
        known = rows[id(efficiency)] if efficiency else None
        return power_ratio(rows[id(curve)], rows[id(head)], known)

    staged = [head for head in heads if head.label.stages and efficiency_of(head)]
    for curve in [curve for curve in panel.curves if not curve.label.text and len(heads) > 1]:
        each = [r * (h.label.stages or 1) for h in staged if (r := ratio(curve, h))]
        # Pumps with a reduced impeller among their stages give more, and are passed over.
        if each and abs(np.quantile(each, 0.2) - 1) < _POWER_TOLERANCE:
            curve.per_stage = True
            curve.doubts = [doubt for doubt in curve.doubts if doubt.code != "no_label"]
        else:
            add_doubt(curve.doubts, "no_label")
    if stage_curves := [curve for curve in panel.curves if curve.per_stage]:
        # Any others are of a stage with a reduced impeller.
        panel.curves = [c for c in panel.curves if c.label.text] + stage_curves[:1]
    for curve in panel.curves:
        head = next((head for head in heads if head.label is curve.label), None)
        found = ratio(curve, head) if head else None
        if head is None or found is None:
            continue
        efficiency = efficiency_of(head)
        is_gross = curve.includes_motor and not (efficiency and efficiency.includes_motor)
        if efficiency is None:
            if not p.PLAUSIBLE_EFFICIENCY[0] < 1 / found < p.PLAUSIBLE_EFFICIENCY[1]:
                add_doubt(curve.doubts, "odd_shape")
            curve.includes_motor |= motor_noted
        elif (is_gross or motor_noted) and p.MOTOR_LOSSES[0] < found < p.MOTOR_LOSSES[1]:
            curve.includes_motor = True
        elif abs(found - 1) > _POWER_TOLERANCE:
            percent = round(100 * abs(found - 1))
            add_doubt(curve.doubts, "power_disagrees", percent=percent)
            # Which of the two is wrong is unknown, unless the power is far from any efficiency.
            if 0.6 < found < 1.6:
                add_doubt(efficiency.doubts, "power_disagrees", percent=percent)
    # What a note says of the power holds for all its curves.
    if motor_noted and any(curve.includes_motor for curve in panel.curves):
        for curve in panel.curves:
            curve.includes_motor = True
