"""Seeded duties, spread over what the generated catalogues serve."""

import math
from random import Random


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
