"""A fire pump's three points, after NFPA 20. What is not published cannot pass."""

from collections.abc import Iterator

import numpy as np

from hydraulics.arrays import Bools
from hydraulics.units import M3H, PERCENT
from selection.search.conditions import DUTY
from selection.search.criteria import Verdict
from selection.search.operation import Operation

# As a near miss, a curve that stops short ranks with a pump 30 % short of head.
_UNPUBLISHED = 0.3


class FireCurve:
    """Arrays have one entry an option, and are one pump's."""

    def __init__(self, operation: Operation) -> None:
        options, pumps, limits = operation.options, operation.pumps, operation.request.fire_limits
        self.operation = operation
        self.shut_off = np.where(operation.shows_shut_off, pumps.peak_head, np.nan)
        self.most_at_shut_off = options.head * limits.max_shut_off_head_pct * PERCENT
        self.flow = options.flow * limits.overload_flow_pct * PERCENT
        self.head = pumps.head(self.flow)
        self.least_head = options.head * limits.min_overload_head_pct * PERCENT
        self.npshr = pumps.npshr(self.flow)[0]
        self.npsh_required = operation.problem.npsh_required(self.npshr)
        total = self.flow * operation.in_parallel[DUTY]
        scenarios = operation.problem.duty.scenarios
        self.npsha = np.min([scenario.npsha(total) for scenario in scenarios], axis=0)

    def verdicts(self, examined: Bools | bool = True) -> Iterator[Verdict]:
        operation, reaches = self.operation, np.isfinite(self.head)
        flow = {"flow_m3h": self.flow / M3H}
        high = self.shut_off / self.most_at_shut_off - 1
        low = 1 - self.head / self.least_head
        dry = 1 - self.npsha / self.npsh_required
        unpowered = np.isnan(operation.worst_power) | ~operation.power_reaches_end
        faults: dict[str, tuple] = {
            "": (low > 1e-9, flow | {"head_m": self.head, "limit_m": self.least_head}, low),
            "shut_off": (
                high > 1e-9,
                {"head_m": self.shut_off, "limit_m": self.most_at_shut_off},
                high,
            ),
            "npsh": (
                reaches & (dry > 1e-9),
                flow | {"npsha_m": self.npsha, "required_m": self.npsh_required},
                dry * _UNPUBLISHED,
            ),
            "no_shut_off": (np.isnan(self.shut_off), {}, _UNPUBLISHED),
            "no_overload": (~reaches, flow, _UNPUBLISHED),
            "no_npshr": (
                reaches & np.isnan(self.npshr) & np.isfinite(self.npsha),
                flow,
                _UNPUBLISHED,
            ),
            "no_power": (reaches & unpowered, {}, _UNPUBLISHED),
        }
        for case, (applies, figures, distance) in faults.items():
            yield Verdict("fire_curve", applies & examined, figures | {"case": case}, distance)
