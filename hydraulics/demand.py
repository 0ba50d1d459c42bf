"""The flow that a station must pump, from what it serves. Volumes are in m³ and flows in m³/s."""

HOUR = 3600.0
DAY = 24 * HOUR


def pumping_flow(daily_volume: float, hours_per_day: float) -> float:
    """Q = V/t, in m³/s, to deliver `daily_volume` m³ in so many hours.

    >>> round(pumping_flow(900, 18) * HOUR, 6)
    50.0
    """
    return daily_volume / (hours_per_day * HOUR)


def irrigation_volume(area: float, depth: float, efficiency: float) -> float:
    """V = A·d/η, in m³ a day: `area` in m², net `depth` in m a day, `efficiency` a fraction."""
    return area * depth / efficiency


def sewage_flow(daily_volume: float, peak_factor: float, infiltration: float) -> float:
    """Q = K·V/86400 + infiltration, in m³/s, of `daily_volume` m³ returned to the sewers.

    The peak factor K is K1·K2 for the greatest flow, and 1 for the average.
    """
    return peak_factor * daily_volume / DAY + infiltration
