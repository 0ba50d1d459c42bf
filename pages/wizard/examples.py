"""What "Fill in an example" types, for each way in."""

from typing import Any

EXAMPLES: dict[str, dict[str, Any]] = {
    "start": {"flow_m3h": 50, "head_m": 58},
    "system": {"flow_m3h": 50, "system": {"static_head_m": 30, "k": 0.01}},
    "installation": {
        "flow_m3h": 30,
        "liquid": {"temperature_c": 20},
        "installation": {
            "altitude_m": 500,
            "pump_level_m": 100,
            "source": {"level_m": 96},
            "suction": [
                {
                    "material": "pvc-pba",
                    "length_m": 10,
                    "fittings": [
                        {"code": "foot-valve", "equivalent_length_m": 18.3},
                        {"code": "bend-90", "equivalent_length_m": 2.1},
                        {"code": "reducer", "equivalent_length_m": 0.4},
                    ],
                }
            ],
            "discharge": [
                {
                    "material": "pvc-pba",
                    "length_m": 300,
                    "fittings": [
                        {"code": "check-valve", "equivalent_length_m": 6.4},
                        {"code": "gate-valve", "equivalent_length_m": 0.7},
                        {"code": "bend-90", "equivalent_length_m": 2.1, "count": 3},
                    ],
                }
            ],
            "reservoirs": [{"level_m": 134}],
        },
        "energy": {"hours_per_year": 4000, "tariff_per_kwh": 0.85},
    },
}
