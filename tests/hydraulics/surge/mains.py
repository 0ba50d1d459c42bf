"""Mains for the tests, and the reference cases."""

import math
from dataclasses import replace

from hydraulics.surge.main import AirVessel, Main, PumpSet, Stretch

G = 9.80665
VESSEL = AirVessel(0.5, 1.2, 6.63, 14.25)


def main(
    inertia=1.6, pipes=((1000, 350, 1000, 0.02),), flow_m3h=360, head=60, efficiency=0.8, **more
):
    """A level line at 1750 rpm. Each pipe is (length, bore in mm, wave speed, Darcy's factor)."""
    flow, stretches = flow_m3h / 3600, []
    for length, bore_mm, wave_speed, factor in pipes:
        area = math.pi * (bore_mm / 2000) ** 2
        loss = factor * length / (bore_mm / 1000) * (flow / area) ** 2 / (2 * G)
        stretches.append(Stretch(length, area, wave_speed, loss))
    pumps = PumpSet(flow, head, 1750, 1000 * G * flow * head / efficiency, inertia)
    return Main(pumps, flow, tuple(stretches), head - sum(s.loss for s in stretches), **more)


def laid(line, levels=None, ratings=None):
    """The same main with a level for the end of each pipe, and a rating for each."""
    levels = levels or [0] * len(line.stretches)
    ratings = ratings or [math.nan] * len(levels)
    each = zip(line.stretches, levels, ratings, strict=True)
    return replace(line, stretches=tuple(replace(s, end_level=z, rating=r) for s, z, r in each))


# Highest and lowest head at the pump, then half-way, on which separate programs agree to 0.2 m.
REFERENCE = {
    "light": (main(1.6), (108.3, 0.9, 82.8, 7.3)),
    "twice the inertia": (main(3.2), (102.6, 8.1, 86.0, 19.0)),
    "five times": (main(8), (93.2, 20.2, 78.5, 34.9)),
    "ten times": (main(16), (84.2, 29.3, 72.6, 41.1)),
    "air vessel": (main(1.6, vessel=VESSEL), (84.8, 31.3, 72.2, 40.0)),
    "plastic": (main(0.25, [(2000, 204.2, 400, 0.017)], 108, 45, 0.72), (70.0, 0.7, 68.3, 2.5)),
}
