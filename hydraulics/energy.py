"""What running a pump costs over the years."""


def present_value_factor(years: int, rate: float) -> float:
    """Today's worth of 1 paid at the end of each year: (1 − (1 + i)^−n)/i, `rate` i a fraction.

    For n whole `years` and i > −1; it is n where i = 0.

    >>> round(present_value_factor(10, 0.08), 4)
    6.7101
    """
    return sum((1 + rate) ** -year for year in range(1, years + 1))
