"""The motor speeds at which a family is offered."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import IntEnum

import numpy as np

from catalog.records import FamilyRecord
from catalog.sets import is_set
from hydraulics.motors import MOTOR_SPEEDS, supply_of

# Affinity laws are trusted down to this share of a published speed.
SLOWEST_RATIO = 0.5

OFFER = np.dtype(
    [
        ("series", "<i4"),
        ("frequency", "u1"),
        ("poles", "u1"),
        ("barrier", "u1"),
        ("converted", "?"),
        ("speed", "<f8"),
        ("slowest", "<f8"),
        ("fastest", "<f8"),
    ]
)
Offer = tuple[int, int, int, int, bool, float, float, float]


class Barrier(IntEnum):
    """Why an offer can only be a near miss. A drive gets past the first, by slowing it down."""

    NONE = 0
    SPEED_LIMIT = 1
    OTHER_FREQUENCY = 2


def speed_limits(family: FamilyRecord, published: float) -> tuple[float, float]:
    """The speeds to which a curve at the `published` speed may be converted."""
    fastest = family.max_speed_rpm or max(impeller.speed_rpm for impeller in family.impellers)
    return family.min_speed_rpm or published * SLOWEST_RATIO, fastest


def with_top_speed(family: FamilyRecord) -> FamilyRecord:
    """With its highest speed stated, so that `speed_limits` need not read every impeller."""
    fastest = max((impeller.speed_rpm for impeller in family.impellers), default=None)
    return replace(family, max_speed_rpm=family.max_speed_rpm or fastest)


def nearest_speed(published: Sequence[float], speed: float) -> float:
    return min(published, key=lambda candidate: abs(math.log(candidate / speed)))


def offers_of(family: FamilyRecord, series: Sequence[tuple[int, float]]) -> list[Offer]:
    """Rows of OFFER for a family whose series have these (stages, speed), in this order."""
    offers = []
    by_stages: dict[int, dict[float, int]] = defaultdict(dict)
    for number, (stages, speed) in enumerate(series):
        by_stages[stages][speed] = number
    family, with_motor = with_top_speed(family), is_set(family)
    for _stages, numbers in sorted(by_stages.items()):
        for frequency in MOTOR_SPEEDS:
            ways = _motor_speeds(family, list(numbers), frequency, with_motor)
            for source, speed, poles, barrier in ways:
                slowest, fastest = speed_limits(family, source)
                if not family.min_speed_rpm:
                    slowest = min(slowest, speed)
                if barrier == Barrier.NONE and not slowest <= speed <= fastest:
                    barrier = Barrier.SPEED_LIMIT
                row = (numbers[source], frequency, poles, int(barrier), speed != source)
                offers.append((*row, speed, slowest, fastest))
    return offers


def _motor_speeds(
    family: FamilyRecord, published: list[float], frequency: int, with_motor: bool
) -> Iterator[tuple[float, float, int, Barrier]]:
    """Published speed, motor speed, poles and barrier of each way to run on these mains."""
    supplies = {speed: supply for speed in published if (supply := supply_of(speed))}
    native = {speed: poles for speed, (hertz, poles) in supplies.items() if hertz == frequency}
    for speed, poles in native.items():
        yield speed, speed, poles, Barrier.NONE
    if with_motor:
        for speed, (_, poles) in supplies.items() if not native else ():
            yield speed, speed, poles, Barrier.OTHER_FREQUENCY
        return
    for poles, speed in MOTOR_SPEEDS[frequency].items():
        source = nearest_speed(published, speed)
        source_hertz, source_poles = supplies.get(source, (0, 0))
        # 1750 rpm counts as half of 3550: the two motors differ only in their slip.
        is_half = (source_hertz, source_poles * 2) == (frequency, poles)
        too_slow = speed < source * SLOWEST_RATIO and not is_half
        far_too_fast = speed > speed_limits(family, source)[1] and poles != source_poles
        if not (poles in native.values() or too_slow or far_too_fast):
            yield source, speed, poles, Barrier.NONE
