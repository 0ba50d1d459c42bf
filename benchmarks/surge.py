"""Check the pump-trip calculator against its reference cases, and time it."""

import argparse
import os
import platform
import time
from typing import Any

import numpy as np

from benchmarks.common import print_table, start_django

PUMP = {"flow_m3h": 360, "head_m": 60, "speed_rpm": 1750, "efficiency_pct": 80}
PIPE = {"length_m": 1000, "inner_diameter_mm": 350, "wave_speed_m_s": 1000, "friction_factor": 0.02}
VESSEL = {"air_m3": 0.5, "polytropic": 1.2, "outflow_loss_m": 6.63, "inflow_loss_m": 14.25}
SMALL_PUMP = {"flow_m3h": 108, "head_m": 45, "efficiency_pct": 72}
PLASTIC = {
    "length_m": 2000,
    "inner_diameter_mm": 204.2,
    "wave_speed_m_s": 400,
    "friction_factor": 0.017,
}
RISING = {"length_m": 5000, "end_level_m": 35, "pressure_class_bar": 10}


def line(inertia: float | None, *pipes: dict, pump: dict | None = None, **more: Any) -> dict:
    return {
        "pump": PUMP | {"inertia_kg_m2": inertia} | (pump or {}),
        "pipes": [PIPE | pipe for pipe in pipes or [{}]],
        "find_protection": False,
    } | more


# Highest and lowest head at the pump, then half-way.
REFERENCE = {
    "1 km, I = 1.6": (line(1.6), (108.3, 0.9, 82.8, 7.3)),
    "1 km, I = 3.2": (line(3.2), (102.6, 8.1, 86.0, 19.0)),
    "1 km, I = 8": (line(8), (93.2, 20.2, 78.5, 34.9)),
    "1 km, I = 16": (line(16), (84.2, 29.3, 72.6, 41.1)),
    "1 km, air vessel": (line(1.6, air_vessel=VESSEL), (84.8, 31.3, 72.2, 40.0)),
    "2 km of plastic": (line(0.25, PLASTIC, pump=SMALL_PUMP), (70.0, 0.7, 68.3, 2.5)),
}
TIMED = {
    "5 km": line(1.6, RISING),
    "5 km, inertia estimated (two cases)": line(None, RISING),
    "5 km of plastic": line(0.25, PLASTIC | RISING | {"end_level_m": 20}, pump=SMALL_PUMP),
    "5 km, air vessel": line(1.6, RISING, air_vessel=VESSEL),
    "5 km, with both searches": line(1.6, RISING, find_protection=True),
    "5 km, inertia estimated, with both searches": line(None, RISING, find_protection=True),
    "1 m beside 50 km, inertia estimated, with both searches": line(
        None,
        {"length_m": 1, "end_level_m": 0},
        RISING | {"length_m": 50_000, "inner_diameter_mm": 600},
        find_protection=True,
    ),
}


def main() -> None:
    argparse.ArgumentParser(prog="python -m benchmarks.surge", description=__doc__).parse_args()
    start_django(scratch=True)
    from selection.calculators import CALCULATORS

    calculate = CALCULATORS["pump-trip"].calculate
    print_table(
        "Highest and lowest head at the pump and half-way, in m",
        ["Case", "Reference", "Found", "Worst difference"],
        [_compared(name, calculate(body), wanted) for name, (body, wanted) in REFERENCE.items()],
    )
    print_table(
        f"CPU seconds, best of 3, on {os.cpu_count()} cores ({platform.machine()})",
        ["Line", "Seconds"],
        [
            [name, f"{min(_seconds(calculate, body) for _ in range(3)):.2f}"]
            for name, body in TIMED.items()
        ],
    )


def _compared(name: str, trip: Any, wanted: tuple[float, ...]) -> list[str]:
    x, high, low = np.array([(p.distance_m, p.max_head_m, p.min_head_m) for p in trip.envelope]).T
    found = np.array([high[0], low[0], np.interp(x[-1] / 2, x, high), np.interp(x[-1] / 2, x, low)])
    figures = [", ".join(f"{head:.1f}" for head in heads) for heads in (wanted, found)]
    return [name, *figures, f"{np.abs(found - wanted).max():.2f}"]


def _seconds(calculate: Any, body: dict) -> float:
    start = time.process_time()
    calculate(body)
    return time.process_time() - start


if __name__ == "__main__":
    main()
