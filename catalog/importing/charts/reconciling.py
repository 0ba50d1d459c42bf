"""Contours and power each give a pump's efficiency. Where they differ, use one, and say which.

The catalogue takes efficiency from the contours, and from ρgQH/P at the flows that they do not
reach. Unless the two agree where they meet, that leaves a step, which can pass for the best
efficiency point.
"""

import numpy as np

from catalog.audit.power import TOLERANCE_AT_BEST, TOLERANCE_ELSEWHERE
from catalog.efficiency import efficiency_points
from catalog.importing.charts.items import Item, Pump, family_record
from catalog.importing.charts.reasons import reason
from hydraulics.arrays import Floats
from hydraulics.curves import Curve
from hydraulics.similarity import hydraulic_power
from hydraulics.units import KW, M3H

# In points of efficiency.
_STEP = 1.0
# Further apart than this, one of the two was misread, and a person must say which.
_MISREAD = 0.25
_FLOWS = 12


def reconcile(pumps: list[Pump]) -> None:
    """Of one family."""
    family = family_record(pumps)
    for pump in pumps:
        curves = pump.curves
        if "efficiency_pct" in curves or "power_kw" not in curves or not pump.usable_contours:
            continue
        if len(drawn := np.array(efficiency_points(family, pump.record()))) > 1:
            _reconcile(pump, drawn)


def _reconcile(pump: Pump, drawn: Floats) -> None:
    heads, powers = (Curve.through(pump.points(pump.curves[f])) for f in ("head_m", "power_kw"))
    first, last = max(heads.min_flow, powers.min_flow), min(heads.max_flow, powers.max_flow)

    def implied(flows: Floats) -> Floats:
        return 100 * hydraulic_power(flows * M3H, heads(flows)) / KW / powers(flows)

    shared = drawn[(drawn[:, 0] >= first) & (drawn[:, 0] <= last) & (drawn[:, 0] > 0)]
    if not len(shared):
        return
    ratios = shared[:, 1] / implied(shared[:, 0])
    at_best, worst = ratios[shared[:, 1].argmax()] - 1, np.abs(ratios - 1).max()
    flows = np.linspace(first, last, _FLOWS)
    if not abs(at_best) < _MISREAD:
        return
    percent = round(100 * max(abs(at_best), 0.01))
    # A little under the audit's tolerances, which it samples in its own way.
    if abs(at_best) < 0.9 * TOLERANCE_AT_BEST and worst < 0.9 * TOLERANCE_ELSEWHERE:
        steps = np.abs(shared[:, 1] - implied(shared[:, 0]))[[0, -1]]
        margin = (last - first) / _FLOWS / 2
        before, after = flows[flows < drawn[0, 0] - margin], flows[flows > drawn[-1, 0] + margin]
        if steps.max() > _STEP and len(before) + len(after):
            ends = [
                np.column_stack([f, implied(f) * r])
                for f, r in ((before, ratios[0]), (after, ratios[-1]))
            ]
            _give_efficiency(pump, np.vstack([ends[0], drawn, ends[1]]))
            pump.notes.append(reason("contours_carried_on"))
    elif at_best > 0:
        # The one that takes more power is the safer to size a motor by.
        _give_efficiency(pump, np.column_stack([flows, implied(flows)]))
        pump.notes.append(reason("power_preferred"))
    else:
        pump.curves["power_kw"].unused = reason("contours_preferred", percent=percent)


def _give_efficiency(pump: Pump, rows: Floats) -> None:
    item = Item(pump.head.page, pump.others["power_kw"].id, "efficiency", pump.head.name)
    item.points, item.source = rows.round(4).tolist(), pump.others["power_kw"]
    item.decision = item.source.decision
    pump.others["efficiency_pct"] = item
