"""Seeded duties, spread over what the generated catalogues serve."""

import math
from random import Random
from typing import Any

_ENERGY = {"hours_per_year": 4000, "tariff_per_kwh": 0.8}
_OIL = {"density_kg_m3": 900, "viscosity_cst": 120}
KINDS: dict[str, dict[str, Any]] = {
    "with a drive": {"control": "speed"},
    "with a viscous liquid": {"liquid": _OIL},
    "with both": {"control": "speed", "liquid": _OIL},
    "by price": {"rank_by": "price"},
    "by energy": {"rank_by": "energy", "energy": _ENERGY},
    "by life-cycle cost": {"rank_by": "life_cycle_cost", "energy": _ENERGY},
}


def random_duties(count: int, seed: int = 7) -> list[dict[str, float]]:
    random = Random(seed)

    def spread(low: float, high: float) -> float:
        return round(math.exp(random.uniform(math.log(low), math.log(high))), 1)

    return [
        {
            "flow_m3h": spread(5, 500),
            "head_m": (head := spread(10, 100)),
            "static_head_m": round(head * random.uniform(0, 0.8), 1),
            "npsha_m": round(random.uniform(5, 10), 1),
        }
        for _ in range(count)
    ]
