"""Tables of pumps with exact parabolas for curves, so that expected values follow by hand.

With r = D/0.2 m and x = Q/(0.02 rᵃ): H = 50 rᵇ (1.25 − 0.25x²), η = 0.75 (2x − x²) and, for any
diameter, NPSHr = 2 + (Q/0.02)².
"""

import numpy as np

from hydraulics.impellers import ImpellerTable, PublishedImpeller, flatten, locate_peaks
from hydraulics.pumps import Pumps
from hydraulics.scaling import fit_exponents

SHARES = np.array([0, 0.75, 1.5])
NO_CURVE = np.empty((0, 2))


def impeller(diameter, a=1, b=2, **curves):
    ratio = diameter / 0.2
    flows = 0.02 * ratio**a * SHARES
    usual = {
        "head": np.column_stack([flows, 50 * ratio**b * (1.25 - 0.25 * SHARES**2)]),
        "efficiency": np.column_stack([flows, 0.75 * (2 * SHARES - SHARES**2)]),
        "power": NO_CURVE,
        "npshr": np.column_stack([0.02 * SHARES, 2 + SHARES**2]),
    }
    knots = tuple(np.array(curve, dtype=float) for curve in (usual | curves).values())
    return PublishedImpeller(diameter, 3500, 1, knots)


def similar(diameters=(0.16, 0.18, 0.2), a=1, b=2):
    return [impeller(diameter, a, b) for diameter in diameters]


def fitted(*series):
    """A table with its peaks and exponents, and the knots that it was made from."""
    rows, knots = flatten(series)
    table = ImpellerTable(rows, knots)
    locate_peaks(table)
    fit_exponents(table)
    return table, knots


def pumps(diameters, speed_ratio=1.0, table=None, **fields):
    """Pumps cut from a table of one series."""
    table, diameters = table or fitted(similar())[0], np.array(diameters)
    upper = np.searchsorted(table.diameter, diameters)
    return Pumps(table, upper, diameters, np.full(len(upper), speed_ratio), **fields)
