"""What "Fill in an example" types, for each way in and each application."""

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

_WELL = {"casing_mm": 150, "static_level_m": 42, "dynamic_level_m": 55, "setting_depth_m": 66}
_BOREHOLE = {"flow_m3h": 10, "well": _WELL}
_SEWAGE = {
    "flow_m3h": 90,
    "liquid": {"solids": True, "solids_mm": 50},
    "wet_well": {"starts_per_hour": 10, "inflow_m3h": 45, "plan_area_m2": 3},
}
_CHECK_VALVE = [{"code": "check-valve"}]
_FOOT_VALVE = [{"code": "foot-valve"}]

# By application, then by way in. The first serves the ways that have none.
APPLICATION_EXAMPLES: dict[str, dict[str, dict[str, Any]]] = {
    "borehole": {
        "installation": _BOREHOLE
        | {
            "installation": {
                "discharge": [
                    {"material": "steel", "nominal_mm": 50, "fittings": _CHECK_VALVE},
                    {"length_m": 120, "material": "pvc", "nominal_mm": 50},
                ],
                "reservoirs": [{"level_m": 12}],
            }
        },
        "start": _BOREHOLE | {"head_m": 80},
    },
    "sewage": {
        "installation": _SEWAGE
        | {
            "installation": {
                "pump_level_m": -5.2,
                "source": {"level_m": -3.6, "min_level_m": -4, "max_level_m": -3.2},
                "discharge": [
                    {
                        "length_m": 420,
                        "material": "pvc-defofo",
                        "nominal_mm": 150,
                        "fittings": _CHECK_VALVE,
                    }
                ],
                "reservoirs": [{"level_m": 11}],
            }
        },
        "start": _SEWAGE | {"head_m": 19, "static_head_m": 14.6},
    },
    "fire": {"start": {"flow_m3h": 60, "head_m": 70, "npsha_m": 9, "fire_pump": True}},
    "irrigation": {
        "installation": {
            "flow_m3h": 25,
            "installation": {
                "source": {"level_m": -2},
                "suction": [
                    {"length_m": 6, "material": "pvc-irrigation-40", "fittings": _FOOT_VALVE}
                ],
                "discharge": [{"length_m": 380, "material": "pvc-irrigation-80", "nominal_mm": 75}],
                "reservoirs": [{"level_m": 8, "pressure_bar": 3}],
            },
        }
    },
    "building": {
        "installation": {
            "flow_m3h": 12,
            "installation": {
                "source": {"level_m": 1.5, "min_level_m": 0.3},
                "suction": [
                    {"length_m": 3, "material": "pvc", "fittings": [{"code": "gate-valve"}]}
                ],
                "discharge": [
                    {
                        "length_m": 45,
                        "material": "pvc",
                        "fittings": [*_CHECK_VALVE, {"code": "bend-90", "count": 4}],
                    }
                ],
                "reservoirs": [{"level_m": 27, "pressure_bar": 1}],
            },
        }
    },
}


def example_for(way: str, application: str | None) -> tuple[str, dict[str, Any]]:
    """The way in that states the example, and its request."""
    if not (by_way := APPLICATION_EXAMPLES.get(application or "")):
        return way, EXAMPLES[way]
    way = way if way in by_way else next(iter(by_way))
    return way, by_way[way] | {"application": application}
