"""Simple shapes that each impeller's curves stay within, so that a search can judge it unread.

With x = Q/Q_BEP and k = H/Q², which names the affinity parabola through a point of the curve:

    η ≤ η_BEP (1 − efficiency_fall (x − 1)²) + EFFICIENCY_SLACK
    |ln(k/k_BEP)| ≤ parabola_slope |ln x|
    NPSHr ≥ npshr_floor + npshr_rise Q², wherever it is published
"""

import numpy as np

from hydraulics.impellers import NPSHR, ImpellerTable
from hydraulics.similarity import hydraulic_power

# The curves are sampled, and may rise a little between samples.
EFFICIENCY_SLACK = 0.005
_ROOM = 1.05
_SAMPLES = np.linspace(0.01, 1, 34)[:, None]


def fit_envelopes(table: ImpellerTable) -> None:
    """Fill in each impeller's three shapes, its least head up to the BEP, and its highest power.

    `locate_peaks` comes first. With no BEP they are NaN; with efficiency missing at some flows,
    it is given no fall.
    """
    rows, everyone = table.rows, np.arange(len(table.rows))
    low, high = table.flow_range(everyone)
    flows = low + _SAMPLES * (high - low)
    head, efficiency, power = table.read(everyone, flows)
    share, best = flows / rows["bep_flow"], rows["bep_efficiency"]
    with np.errstate(divide="ignore", invalid="ignore"):
        fall = (best + EFFICIENCY_SLACK / 2 - efficiency) / (best * (share - 1) ** 2)
        parabolas = np.log(np.maximum(head, 1e-9) / rows["bep_head"] / share**2)
        slope = np.abs(parabolas / np.log(share))
        drawn = hydraulic_power(flows, head) / np.where(efficiency > best / 10, efficiency, np.nan)
    rows["efficiency_fall"] = np.fmax(fall.min(axis=0), 0)
    rows["parabola_slope"] = _ROOM * np.fmax.reduce(np.where(np.isinf(slope), np.nan, slope))
    left = np.fmin.reduce(np.where(share < 1, head, np.nan))
    rows["least_left_head"] = np.fmin(left, rows["bep_head"]) * 0.995
    rows["peak_power"] = np.fmax.reduce(np.fmax(drawn, power))

    curves = table.curve(everyone, NPSHR)
    low, high = table.curves.min_flow[curves], table.curves.max_flow[curves]
    flows = low + np.vstack([[0], _SAMPLES]) * (high - low)
    npshr = table.curves.held(curves, flows) / _ROOM
    rows["npshr_floor"] = 0.8 * npshr.min(axis=0)
    rows["npshr_rise"] = ((npshr - rows["npshr_floor"]) / np.maximum(flows, 1e-9) ** 2).min(axis=0)
