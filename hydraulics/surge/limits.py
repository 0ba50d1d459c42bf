"""An envelope of heads against what the pipes can bear. Distances and heads are in m."""

from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.surge.main import Main

# A line that ends at its reservoir's surface has no pressure to spare there, so some slack is due.
VACUUM_TOLERANCE = 0.1


@dataclass(frozen=True)
class Envelope:
    """The highest and lowest head at each distance, which include the ends of every stretch."""

    distance: Floats
    highest: Floats
    lowest: Floats

    def least_pressures(self, main: Main) -> Floats:
        """Gauge, at each distance."""
        return self.lowest - np.interp(self.distance, main.distances, main.levels)

    def greatest_pressures(self, main: Main) -> Floats:
        """Gauge, at each distance, with the pipe low wherever its level is unknown."""
        return self.highest - np.interp(self.distance, main.distances, main.low_levels)


@dataclass(frozen=True)
class Breach:
    """A limit is passed between `start` and `end`, though perhaps not all the way.

    It is worst `at` a distance, in `stretch` (from 0), where the gauge pressure is `pressure`.
    """

    start: float
    end: float
    at: float
    stretch: int
    pressure: float


def over_class(main: Main, envelope: Envelope) -> Breach | None:
    """Where the highest pressure is above a known rating. A joint has the lower of its two."""
    ratings = np.array([each.rating for each in main.stretches])
    before, after = (_stretch_at(main, envelope.distance, side) for side in (False, True))
    weaker = np.where(np.isnan(ratings[before]) | (ratings[after] < ratings[before]), after, before)
    pressure = envelope.greatest_pressures(main)
    excess = np.nan_to_num(pressure - ratings[weaker], nan=-np.inf)
    return _breach(envelope.distance, excess, weaker, pressure)


def vacuum(main: Main, envelope: Envelope) -> Breach | None:
    """Where the lowest pressure is further below the atmosphere's than is allowed."""
    return _below(main, envelope, -main.allowed_vacuum - VACUUM_TOLERANCE)


def separation(main: Main, envelope: Envelope) -> Breach | None:
    """Where the lowest pressure reaches the vapour's, so that the column parts."""
    return _below(main, envelope, parting_pressure(main))


def parting_pressure(main: Main) -> float:
    """The vapour's pressure as a gauge reads it. If unknown, a perfect vacuum: none holds that."""
    return float(np.nan_to_num(main.vapor)) - main.atmosphere


def holds(main: Main, envelope: Envelope) -> bool:
    """Whether no known limit is passed."""
    return not any(limit(main, envelope) for limit in (vacuum, over_class, separation))


def steady(main: Main) -> Envelope:
    """The envelope of a main that runs, and then rests, with no surge between."""
    return Envelope(
        main.distances, main.steady_heads, np.full_like(main.levels, main.reservoir_head)
    )


def _below(main: Main, envelope: Envelope, least: float) -> Breach | None:
    pressure = envelope.least_pressures(main)
    stretch = _stretch_at(main, envelope.distance, after=False)
    return _breach(envelope.distance, least - pressure, stretch, pressure)


def _stretch_at(main: Main, distance: Floats, after: bool) -> np.ndarray:
    return np.searchsorted(main.distances[1:-1], distance, "right" if after else "left")


def _breach(
    distance: Floats, excess: Floats, stretch: np.ndarray, pressure: Floats
) -> Breach | None:
    passed = np.flatnonzero(excess > 0)
    if not len(passed):
        return None

    def edge(inside: int, outside: int) -> float:
        if not 0 <= outside < len(distance):
            return float(distance[inside])
        share = excess[inside] / (excess[inside] - excess[outside])
        return float(distance[inside] + share * (distance[outside] - distance[inside]))

    first, last, worst = int(passed[0]), int(passed[-1]), excess.argmax()
    return Breach(
        edge(first, first - 1),
        edge(last, last + 1),
        float(distance[worst]),
        int(stretch[worst]),
        float(pressure[worst]),
    )
