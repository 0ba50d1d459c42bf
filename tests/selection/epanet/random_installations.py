"""Requests that cover every way to describe pipes, reservoirs, liquids and pump groups."""

import math

MATERIALS = ["pvc", "steel-sch40", "ductile-iron", "hdpe"]
FITTINGS = ["bend-90", "elbow-90", "gate-valve", "check-valve", "tee-branch", "exit"]


def random_request(random):
    flow = math.exp(random.uniform(math.log(8), math.log(500)))
    source, static = random.uniform(0, 900), random.uniform(5, 50)
    count = random.choice([1, 1, 2, 3, 5])
    reservoirs = [
        {
            "level_m": source + static * random.uniform(0.4, 1.6),
            "pressure_bar": random.choice([0, 0, 0, 0.3]),
            "pipes": _line(random, flow / count, 300) if count > 1 else [],
        }
        for _ in range(count)
    ]
    liquid = random.choice(
        [
            None,
            None,
            {"temperature_c": random.uniform(5, 70)},
            {"density_kg_m3": random.uniform(780, 1200), "viscosity_cst": random.uniform(0.5, 6)},
        ]
    )
    return {
        "flow_m3h": flow,
        "liquid": liquid,
        "control": random.choice(["trim", "trim", "speed"]),
        "pumps": {
            "min_count": random.choice([1, 1, 2, 3]),
            "arrangement": random.choice(["parallel", "parallel", "parallel", "series"]),
            "standby": random.choice([0, 1]),
            "check_one_stopped": False,
        },
        "limit": 1,
        "installation": {
            "altitude_m": source,
            "pump_level_m": source + random.uniform(-6, 1),
            "source": {"level_m": source, "pressure_bar": random.choice([0, 0, 0.2])},
            "suction": _line(random, 2 * flow, 8),
            "discharge": _line(random, flow, 400),
            "reservoirs": reservoirs,
            "check_valves": random.random() < 0.6,
            "friction": random.choice([None, "darcy-weisbach"]),
            "fitting_method": random.choice(["equivalent_length", "k"]),
            "design_pipe": random.choice(["new", "aged"]),
            "check_each_branch": False,
        },
    }


def _line(random, flow, length):
    return [_pipe(random, flow, length) for _ in range(random.randint(1, 3))]


def _pipe(random, flow, length):
    twins = random.choice([1, 1, 1, 2])
    velocity = random.uniform(0.8, 2)
    return {
        "length_m": length * random.uniform(0.1, 1),
        "material": random.choice(MATERIALS),
        "inner_diameter_mm": 1000 * math.sqrt(flow / twins / 900 / math.pi / velocity),
        "parallel_count": twins,
        "fittings": [
            {"code": code, "count": random.randint(1, 3)}
            for code in random.sample(FITTINGS, random.randint(0, 3))
        ],
    }
