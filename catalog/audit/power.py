"""Does published power agree with ρgQH/η, and if not, would a wrong unit explain it?"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from django.utils.translation import gettext_lazy as _

from catalog.audit.remarks import Remark
from catalog.audit.sampling import Polyline, Pump
from hydraulics.arrays import Floats
from hydraulics.similarity import hydraulic_power
from hydraulics.units import BAR, CV, FLOW_UNITS, FOOT, GRAVITY, KW, M3H, MM, PSI, head_in_metres
from service.notices import Term, register_wordings

TOLERANCE_AT_BEST = 0.08
TOLERANCE_ELSEWHERE = 0.20
MIX_UP_TOLERANCE = 0.04
PLAUSIBLE_BEST_EFFICIENCY_PCT = (10, 94)
_USUAL_BEST_PCT = (30, 90)

# Published over calculated power, when the figures are really in the first unit named.
MIX_UPS = {
    ("power_kw", "cv/hp", "kW"): KW / CV,
    ("power_kw", "kW", "cv/hp"): CV / KW,
    ("power_kw", "W", "kW"): KW,
    ("flow_m3h", "L/s", "m³/h"): FLOW_UNITS["L/s"] / M3H,
    ("flow_m3h", "m³/h", "L/s"): M3H / FLOW_UNITS["L/s"],
    ("flow_m3h", "L/min", "m³/h"): FLOW_UNITS["L/min"] / M3H,
    ("flow_m3h", "gpm", "m³/h"): FLOW_UNITS["gpm"] / M3H,
    ("flow_m3h", "m³/s", "m³/h"): 1 / M3H,
    ("head_m", "ft", "m"): FOOT,
    ("head_m", "m", "ft"): 1 / FOOT,
    ("head_m", "bar", "m"): head_in_metres(1, "bar"),
    ("head_m", "psi", "m"): head_in_metres(PSI / BAR, "bar"),
}
# Below this share of u²/2g at its tip, an impeller's head may be in bar.
_FAR_TOO_LOW = 0.25

register_wordings(
    {
        "mix_up_power_tenfold": _(" Power ten times too large would explain it."),
        "mix_up_power_tenth": _(" Power ten times too small would explain it."),
        "power_a_tenth": _(
            "{part}: power ten times too small, as from a slipped decimal mark, would explain "
            "this.{others}"
        ),
    }
)


def check(pumps: list[Pump]) -> Iterator[Remark]:
    for pump in pumps:
        yield from _check_best_efficiency(pump)
        powers = [power for _flow, power in pump.impeller.power_kw]
        if len(powers) > 2 and len(set(powers)) == 1:
            yield Remark("power_constant", pump.impeller, {})
    mismatches = [remark for pump in pumps for remark in _check_agreement(pump)]
    # Among errors of many sizes, one will match a unit by chance.
    causes = [remark.figures["cause"] for remark in mismatches]
    if any(cause != causes[0] for cause in causes):
        mismatches = [replace(each, figures=each.figures | {"cause": ""}) for each in mismatches]
    yield from mismatches


def _implied_efficiency(pump: Pump, power: Polyline, flows: Floats) -> Floats:
    """In %; NaN where head or power is not published, or the power is 0."""
    shaft = power(flows)
    useful = hydraulic_power(flows * M3H, pump.head(flows)) / KW
    return 100 * useful / np.where(shaft > 0, shaft, np.nan)


def power_ratios(pump: Pump) -> Floats:
    """Published power over ρgQH/η, at the best efficiency first; empty if not all are known.

    It is read at the flows of the sparsest curve, and away from shut-off and run-out, where
    small errors in efficiency or head make large ratios.
    """
    if not (pump.efficiency and pump.power):
        return np.empty(0)
    lines = (pump.efficiency, pump.power, pump.head)
    for line in sorted(lines, key=lambda line: len(line.flows)):
        flows = line.knot_flows
        stated = pump.efficiency(flows)
        implied = _implied_efficiency(pump, pump.power, flows)
        usable = (stated > pump.efficiency.values.max() / 2) & (implied > 0)
        usable &= pump.head(flows) > pump.head.values.max() / 4
        if usable.any():
            return (stated[usable] / implied[usable])[np.argsort(-stated[usable])]
    return np.empty(0)


def _check_agreement(pump: Pump) -> Iterator[Remark]:
    ratios = power_ratios(pump).tolist()
    if not ratios:
        return
    worst = ratios[0]
    if abs(worst - 1) <= TOLERANCE_AT_BEST:
        worst = max(ratios, key=lambda ratio: abs(ratio - 1))
        if abs(worst - 1) <= TOLERANCE_ELSEWHERE:
            return
    cause = _mix_up(ratios, pump)
    figures = {"ratio_pct": round(100 * worst, 1), "cause": cause}
    yield Remark("power_mismatch", pump.impeller, figures, abs(math.log(worst)))


def _mix_up(ratios: list[float], pump: Pump) -> Term | str:
    """A wrong unit gives the same ratio all along the curve."""
    middle = float(np.median(ratios))
    if any(abs(ratio / middle - 1) > 3 * MIX_UP_TOLERANCE for ratio in ratios):
        return ""
    causes = {
        factor: Term(code=f"mix_up_{quantity}", params={"real": real, "taken": taken})
        for (quantity, real, taken), factor in MIX_UPS.items()
    }
    # A bar is 10.2 m, so only the impeller's size can tell that slip from a decimal mark's.
    if not _has_too_little_head(pump):
        del causes[MIX_UPS["head_m", "bar", "m"]]
        causes[10] = Term(code="mix_up_power_tenfold")
    causes[0.1] = Term(code="mix_up_power_tenth")
    if (stages := pump.impeller.stages) > 1:
        causes[1 / stages] = Term(code="mix_up_power_per_stage")
        causes[stages] = Term(code="mix_up_head_per_stage")
    factor = min(causes, key=lambda factor: abs(middle / factor - 1))
    return causes[factor] if abs(middle / factor - 1) <= MIX_UP_TOLERANCE else ""


def _has_too_little_head(pump: Pump) -> bool:
    impeller = pump.impeller
    tip_speed = math.pi * (impeller.diameter_mm or 0) * MM * impeller.speed_rpm / 60
    usual = impeller.stages * tip_speed**2 / (2 * GRAVITY)
    return bool(pump.head.values.max() < _FAR_TOO_LOW * usual)


def best_implied_efficiency(pump: Pump) -> float | None:
    """The highest ρgQH/P at the published powers, in %."""
    if pump.power is None:
        return None
    implied = _implied_efficiency(pump, pump.power, pump.power.knot_flows)
    known = implied[implied > 0]
    return float(known.max()) if len(known) else None


def _check_best_efficiency(pump: Pump) -> Iterator[Remark]:
    best = float(pump.efficiency.values.max()) if pump.efficiency else None
    if not pump.impeller.efficiency_pct and (implied := best_implied_efficiency(pump)):
        if implied > 100 and best is None:
            figures = {"efficiency_pct": round(implied, 1)}
            yield Remark("power_below_hydraulic", pump.impeller, figures, implied, impossible=True)
            if _USUAL_BEST_PCT[0] <= implied / 10 <= _USUAL_BEST_PCT[1]:
                yield Remark("power_a_tenth", pump.impeller, {}, implied, impossible=True)
            return
        best = best or implied
    lowest, highest = PLAUSIBLE_BEST_EFFICIENCY_PCT
    if best is not None and not lowest <= best <= highest:
        figures = {"efficiency_pct": round(best, 1)}
        yield Remark("efficiency_implausible", pump.impeller, figures, abs(best - 50))
