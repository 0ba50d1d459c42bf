"""A catalogue, and requests that between them reach every step of the reports."""

from dataclasses import replace
from decimal import Decimal

from catalog.records import ImpellerRecord
from tests.factories import family, similar_impeller


def altered(record, **fields):
    return replace(record, impellers=[replace(each, **fields) for each in record.impellers])


IN_A_WELL = {"manufacturer": "Deep", "pump_type": "borehole", "body_diameter_mm": 100}
FOR_SEWAGE = {"manufacturer": "Foul", "pump_type": "submersible", "free_passage_mm": 76}


def catalogue():
    staged = similar_impeller(150, largest=150, flow=20, head=135, stages=3)
    coupled = family("Mono", diameters=(110,), flow=8, head=21, manufacturer="Coupled")
    heads = [[2, 29], [4, 27], [6, 23], [8, 17]]
    tabulated = ImpellerRecord(speed_rpm=3500, diameter_mm=None, head_m=heads, factory_motor_cv=1.5)
    return [
        altered(family("Alfa", source="Catalogue 12, page 4"), price=Decimal("8765.43")),
        altered(family("Beta", flow=36, head=58), price=Decimal("7654.32")),
        family("Gama", flow=45, head=30, diameters=(190, 200)),
        family("Delta", flow=2.5, head=14, diameters=(90, 100)),
        family("Multi", impellers=[staged], family_curves=[]),
        altered(replace(coupled, close_coupled=True), factory_motor_cv=1),
        altered(family("Bare", manufacturer="Sparse", family_curves=[]), efficiency_pct=[]),
        family("Poço", flow=10, head=75, diameters=(95,), **IN_A_WELL),
        family("Lodo", flow=300, head=18, diameters=(240,), **FOR_SEWAGE),
        family("Table", manufacturer="Tabular", impellers=[tabulated], family_curves=[]),
    ]


LINE = {
    "altitude_m": 500,
    "pump_level_m": 100,
    "source": {"level_m": 96},
    "suction": [
        {
            "length_m": 10,
            "inner_diameter_mm": 97.8,
            "hazen_williams_c": 150,
            "fittings": [
                {"name": "Foot valve", "equivalent_length_m": 18.3},
                {"name": "Long bend", "equivalent_length_m": 2.1},
                {"name": "Reducer", "equivalent_length_m": 0.4},
            ],
        }
    ],
    "discharge": [
        {
            "length_m": 300,
            "inner_diameter_mm": 75.6,
            "hazen_williams_c": 150,
            "fittings": [
                {"name": "Check valve", "equivalent_length_m": 6.4},
                {"name": "Gate valve", "equivalent_length_m": 0.7},
                {"name": "Long bend", "equivalent_length_m": 2.1, "count": 3},
            ],
        }
    ],
    "reservoirs": [{"level_m": 134}],
}
ENERGY = {
    "hours_per_year": 6000,
    "tariff_per_kwh": 0.82,
    "maintenance_per_year": 1500,
    "load_profile": [{"flow_pct": 100, "time_pct": 60}, {"flow_pct": 75, "time_pct": 40}],
}


def pipe(length, *codes, **fields):
    return {
        "length_m": length,
        "material": "pvc",
        "fittings": [{"code": c} for c in codes],
        **fields,
    }


CASES = {
    "plain": {"flow_m3h": 50, "head_m": 42, "npsha_m": 6, "static_head_m": 20},
    "line": {"flow_m3h": 30, "installation": LINE, "energy": ENERGY},
    "reservoirs": {
        "flow_m3h": 90,
        "liquid": {"temperature_c": 60},
        "pumps": {"min_count": 2, "standby": 1},
        "test_tolerance": "2B",
        "installation": {
            "altitude_m": 3600,
            "pump_level_m": 1000.25,
            "source": {"level_m": 1006.5, "min_level_m": 1006, "pressure_bar": 0.3},
            "suction": [pipe(6, "gate-valve"), pipe(3, "bend-90", parallel_count=2)],
            "discharge": [pipe(250, "check-valve", "bend-90")],
            "reservoirs": [
                {"name": "Norte", "level_m": 1040, "pipes": [pipe(400, nominal_mm=100)]},
                {"level_m": 1038, "pressure_bar": 0.25, "pipes": [pipe(450, nominal_mm=100)]},
            ],
            "fitting_method": "k",
            "sizing": {"hours_per_day": 16},
        },
    },
    "backflow": {
        "flow_m3h": 40,
        "installation": {
            "atmosphere": "textbook",
            "altitude_m": 900,
            "check_valves": False,
            "check_each_branch": False,
            "source": {"level_m": 2},
            "reservoirs": [
                {"level_m": 30, "pipes": [pipe(400, nominal_mm=100)]},
                {"level_m": 40, "pipes": [pipe(300, nominal_mm=50), pipe(20, nominal_mm=75)]},
            ],
        },
    },
    "oil": {
        "flow_m3h": 40,
        "liquid": {"density_kg_m3": 900, "viscosity_cst": 120, "vapor_pressure_kpa": 1},
        "installation": {
            "source": {"level_m": 3},
            "suction": [pipe(5, "gate-valve")],
            "discharge": [pipe(80, "bend-90")],
            "reservoirs": [{"level_m": 25}],
        },
    },
    "drive": {
        "flow_m3h": 45,
        "head_m": 34,
        "static_head_m": 15,
        "control": "speed",
        "energy": ENERGY,
    },
    "series": {"flow_m3h": 50, "head_m": 84, "pumps": {"min_count": 2, "arrangement": "series"}},
    "trimmed": {
        "flow_m3h": 36,
        "head_m": 23,
        "trim_law": "quadratic",
        "motor_basis": "whole_curve",
    },
    "small": {"flow_m3h": 2, "head_m": 9, "frequency_hz": 50},
    "published": {
        "flow_m3h": 45,
        "head_m": 44,
        "static_head_m": 38,
        "published_diameters_only": True,
    },
    "converted": {"flow_m3h": 28, "head_m": 11, "poles": 4, "reserve_rule": "azevedo-netto"},
    "multistage": {
        "flow_m3h": 18,
        "head_m": 130,
        "npsha_m": 8,
        "min_static_head_m": 0,
        "static_head_m": 20,
        "max_static_head_m": 40,
    },
    "factory_motor": {"flow_m3h": 8, "head_m": 20, "npsha_m": 7, "manufacturers": ["Coupled"]},
    "little_published": {"flow_m3h": 55, "head_m": 48, "npsha_m": 7, "manufacturers": ["Sparse"]},
    "resistances": {
        "flow_m3h": 50,
        "system": {
            "static_head_m": 20,
            "k": 0.002,
            "series": [{"k": 0.001}],
            "parallel": [{"k": 0.015}, {"series": [{"k": 0.02}, {"k": 0.01}]}],
        },
    },
    "branches": {
        "flow_m3h": 50,
        "system": {
            "k": 0.002,
            "branches": [{"static_head_m": 30, "k": 0.015}, {"static_head_m": 34, "k": 0.02}],
        },
    },
    "measured": {"flow_m3h": 50, "system": {"points": [[0, 20], [30, 28], [70, 62]]}},
    "table": {"flow_m3h": 5, "head_m": 23, "manufacturers": ["Tabular"], "energy": ENERGY},
    "station": {
        "flow_m3h": 80,
        "pumps": {"min_count": 2, "standby": 1},
        "ambient_temperature_c": 45,
        "motor_list": "market",
        "control": "speed",
        "energy": ENERGY
        | {"load_profile": [{"flow_pct": 100, "time_pct": 70}, {"flow_pct": 50, "time_pct": 30}]},
        "installation": {
            "altitude_m": 2000,
            "source": {"level_m": -1},
            "suction": [LINE["suction"][0] | {"per_pump": True}],
            "discharge": [
                {
                    "length_m": 1500,
                    "inner_diameter_mm": 150,
                    "hazen_williams_c": 140,
                    "pressure_class_bar": 6,
                }
            ],
            "reservoirs": [{"level_m": 28}],
        },
    },
    "borehole": {
        "flow_m3h": 10,
        "application": "borehole",
        "well": {
            "casing_mm": 150,
            "static_level_m": 48,
            "dynamic_level_m": 55,
            "setting_depth_m": 66,
        },
        "installation": {
            "discharge": [{"material": "steel", "nominal_mm": 50}],
            "reservoirs": [{"level_m": 4, "pressure_bar": 1}],
        },
    },
    "sewage": {
        "flow_m3h": 300,
        "application": "sewage",
        "liquid": {"solids_mm": 50},
        "wet_well": {
            "starts_per_hour": 10,
            "inflow_m3h": 90,
            "plan_area_m2": 6,
            "inlet_diameter_mm": 250,
        },
        "installation": {
            "pump_level_m": -5,
            "source": {"level_m": -3.6},
            "discharge": [{"length_m": 420, "material": "pvc-defofo", "nominal_mm": 250}],
            "reservoirs": [{"level_m": 10}],
        },
    },
    "planned": {
        "demand": {"kind": "water-supply", "people": 10_000, "litres_per_person_day": 150}
        | {"hours_per_day": 18},
        "pumps": {"min_count": 2},
        "installation": {
            "source": {"level_m": 2, "min_level_m": 1, "max_level_m": 3},
            "discharge": [
                {
                    "length_m": 900,
                    "material": "pvc-defofo",
                    "fittings": [{"k": 3}, {"code": "exit"}],
                }
            ],
            "reservoirs": [{"level_m": 38}],
        },
        "plan": [{"year": 2026, "flow_m3h": 45}, {"year": 2036, "flow_m3h": 80}],
        "energy": {
            "hours_per_year": 6000,
            "tariff_per_kwh": 0.7,
            "load_profile": [{"flow_pct": 100, "time_pct": 70}, {"flow_pct": 60, "time_pct": 30}],
        },
        "economic_diameter": {
            "sizes": [{"nominal_mm": dn, "cost_per_m": 1.4 * dn} for dn in (100, 150, 200, 250)]
        },
    },
    "basin": {
        "demand": {"kind": "sewage", "people": 5000, "litres_per_person_day": 150}
        | {"sewer_length_km": 8, "infiltration_l_s_km": 0.2},
        "flow_m3h": 52,
        "head_m": 42,
    },
    "crop": {
        "demand": {"kind": "irrigation", "area_ha": 12, "depth_mm_day": 6, "efficiency_pct": 80}
        | {"hours_per_day": 15},
        "head_m": 40,
    },
    "textbook": {
        "flow_m3h": 30,
        "installation": LINE
        | {
            "friction": "fair-whipple-hsiao",
            "atmospheric_head_m": 9.5,
            "vapor_head_m": 0.25,
            "suction": [{"length_m": 8, "inner_diameter_mm": 100, "friction_factor": 0.025}],
            "discharge": [
                {"length_m": 10, "material": "steel", "nominal_mm": 80},
                {"length_m": 200, "material": "pvc", "nominal_mm": 75},
            ],
        },
    },
    "fire": {"flow_m3h": 50, "head_m": 48, "npsha_m": 9, "application": "fire", "fire_pump": True},
    "nothing": {"flow_m3h": 50, "head_m": 4000},
    "nothing_on_a_line": {
        "flow_m3h": 30,
        "installation": LINE | {"reservoirs": [{"level_m": 5000}]},
    },
}
