"""The usual slips in taking a pump's readings, and which would explain an odd efficiency."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from hydraulics.field_test import Readings, usual_efficiencies
from hydraulics.units import BAR, CV, FLOW_UNITS, GRAVITY, KPA, KW, M3H, PSI

_MCA = 1000 * GRAVITY
# kW for each ampere: three phases at 380 V, with a power factor of 0.85.
_KW_PER_AMPERE = math.sqrt(3) * 0.380 * 0.85
# What to multiply a reading by to undo each slip. `a_as_b` is a figure in a, entered as b.
_POWER = {
    "kw_as_cv": KW / CV,
    "cv_as_kw": CV / KW,
    "current_as_power": _KW_PER_AMPERE,
    "one_phase": 3,
    "w_as_kw": 1 / KW,
}
_PRESSURE = {
    "mca_as_bar": _MCA / BAR,
    "psi_as_bar": PSI / BAR,
    "kpa_as_bar": KPA / BAR,
    "bar_as_mca": BAR / _MCA,
    "bar_as_psi": BAR / PSI,
}
_FLOW = {
    "ls_as_m3h": FLOW_UNITS["L/s"] / M3H,
    "m3h_as_ls": M3H / FLOW_UNITS["L/s"],
    "lmin_as_m3h": FLOW_UNITS["L/min"] / M3H,
    "gpm_as_m3h": FLOW_UNITS["gpm"] / M3H,
}
_RARER = ("lmin_as_m3h", "gpm_as_m3h", "absolute_discharge")
Reading = Literal["input_power", "discharge_pressure", "suction_pressure", "flow"]


@dataclass(frozen=True)
class Slip:
    """The `reading` at fault, and the pump's `efficiency` once the slip is undone."""

    code: str
    reading: Reading
    efficiency: float


def likely_slips(read: Readings, atmosphere: float, expected: float = math.nan) -> list[Slip]:
    """The single slips that, undone, give a usual efficiency; the nearest to `expected` first.

    `atmosphere` is in Pa. `expected` is the catalogue's η. By default it is 80 % of the usual most,
    which is rough, so the rarer slips then count as 10 points further from it.

    >>> from hydraulics.liquids import COLD_WATER
    >>> in_psi = Readings(COLD_WATER, 100 * M3H, 0, 60 * BAR, 22e3, 0.92)
    >>> [slip.code for slip in likely_slips(in_psi, 101_325)]
    ['psi_as_bar', 'mca_as_bar', 'lmin_as_m3h']
    """
    found = []
    for code, reading, mended in _mended(read, atmosphere):
        least, most = usual_efficiencies(mended.flow)
        if least <= mended.efficiency <= most and mended.suction_pressure > -atmosphere:
            remoteness = abs(mended.efficiency - (expected if expected > 0 else 0.8 * most))
            remoteness += 0.1 * (code in _RARER and not expected > 0)
            found.append((remoteness, Slip(code, reading, mended.efficiency)))
    return [slip for _, slip in sorted(found, key=lambda pair: pair[0])]


def _mended(read: Readings, atmosphere: float) -> Iterator[tuple[str, Reading, Readings]]:
    suction, discharge = read.suction_pressure, read.discharge_pressure
    for code, factor in _POWER.items():
        yield code, "input_power", replace(read, input_power=read.input_power * factor)
    for code, factor in _FLOW.items():
        yield code, "flow", replace(read, flow=read.flow * factor)
    for code, factor in _PRESSURE.items():
        # A vacuum that the slip would put past the absolute one was read in its own unit.
        inlet = suction * factor if suction * factor > -atmosphere else suction
        both = replace(read, suction_pressure=inlet, discharge_pressure=discharge * factor)
        yield code, "discharge_pressure", both
    if suction:
        code = "vacuum_as_pressure" if suction > 0 else "pressure_as_vacuum"
        yield code, "suction_pressure", replace(read, suction_pressure=-suction)
    if suction > 0:
        gauge = replace(read, suction_pressure=suction - atmosphere)
        yield "absolute_suction", "suction_pressure", gauge
    gauge = replace(read, discharge_pressure=discharge - atmosphere)
    yield "absolute_discharge", "discharge_pressure", gauge
    if discharge < suction:
        swapped = replace(read, suction_pressure=discharge, discharge_pressure=suction)
        yield "gauges_swapped", "discharge_pressure", swapped
