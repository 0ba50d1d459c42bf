"""Bounds on what each offer can do with any permitted diameter, for screening a search."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hydraulics.arrays import Bools, Floats, Ints
from hydraulics.impellers import HEAD, ImpellerTable
from hydraulics.similarity import efficiency_at_speed, npshr_factor

_MARGIN = 1.05


def _none() -> Floats:
    return np.empty(0)


@dataclass(frozen=True)
class Reach:
    """For the offers on one mains frequency, bounds on what any permitted diameter gives.

    The four on flow and head are logarithms, in single precision because every search reads them
    whole. Those that follow from efficiency are NaN where it is unknown. All are at the offer's
    speed, but for the published efficiency and the shapes of `hydraulics.envelopes`.
    """

    offers: Ints
    trimmable: Bools
    min_flow: Floats
    max_flow: Floats
    min_head: Floats
    max_head: Floats
    min_bep_flow: Floats
    max_bep_flow: Floats
    max_efficiency: Floats
    max_efficiency_per_flow: Floats
    speed: Floats = field(default_factory=_none)
    speed_ratio: Floats = field(default_factory=_none)
    slowest: Floats = field(default_factory=_none)
    fastest: Floats = field(default_factory=_none)
    max_published_efficiency: Floats = field(default_factory=_none)
    min_efficiency_fall: Floats = field(default_factory=_none)
    min_bep_parabola: Floats = field(default_factory=_none)
    max_bep_parabola: Floats = field(default_factory=_none)
    max_parabola_slope: Floats = field(default_factory=_none)
    min_left_head: Floats = field(default_factory=_none)
    npshr_floor: Floats = field(default_factory=_none)
    npshr_rise: Floats = field(default_factory=_none)
    most_power: Floats = field(default_factory=_none)
    largest_factory_motor: Floats = field(default_factory=_none)
    least_price: Floats = field(default_factory=_none)

    def joined(self, more: "Reach", shift: int, is_current: Bools) -> "Reach":
        """With `more`, whose offers' numbers are `shift` higher, and only the offers that last."""
        more = replace(more, offers=more.offers + shift)
        kept = is_current[np.append(self.offers, more.offers)]
        return Reach(
            **{name: np.append(own, getattr(more, name))[kept] for name, own in vars(self).items()}
        )

    def positions(self, offers: Ints) -> Ints:
        """Of these offers, which must be on this frequency."""
        return np.searchsorted(self.offers, offers)


def series_bounds(table: ImpellerTable, products: NDArray[Any]) -> dict[str, Floats]:
    """At the published speed, with room for scaling between and below the curves."""
    rows, first = table.rows, table.series_first
    everyone = np.arange(len(rows))
    low, high = table.flow_range(everyone)
    last_head = np.minimum(table.at(everyone, HEAD, high), table.at(everyone, HEAD, low))
    below = np.where(rows["is_smallest"], products["smallest"], np.roll(table.diameter, 1))
    shrink = np.minimum(below / table.diameter, 1)
    flow_shrink = shrink ** np.maximum(rows["flow_exponent"], 2)
    head_shrink = shrink ** np.maximum(rows["head_exponent"], 2)
    flow_growth = np.where(everyone == table.largest, 1, 1 / np.roll(flow_shrink, -1))
    with np.errstate(divide="ignore"):  # A traced efficiency may peak at no flow, or no head.
        parabola = np.log(rows["bep_head"] / rows["bep_flow"] ** 2)

    def least(values: Floats) -> Floats:
        return np.maximum(np.minimum.reduceat(values, first) / _MARGIN, 1e-12)

    def most(values: Floats) -> Floats:
        return np.maximum(np.maximum.reduceat(values, first) * _MARGIN, 1e-12)

    return {
        "min_flow": least(low * flow_shrink),
        "max_flow": most(high),
        "min_head": least(last_head * head_shrink),
        "max_head": most(rows["peak_head"]),
        "min_bep_flow": least(rows["bep_flow"] * flow_shrink),
        "max_bep_flow": most(rows["bep_flow"] * flow_growth),
        "max_efficiency_per_flow": most(rows["efficiency_per_flow"] / flow_shrink),
        "min_left_head": least(rows["least_left_head"] * head_shrink),
        "most_power": most(rows["peak_power"]),
        "max_published_efficiency": np.maximum.reduceat(rows["bep_efficiency"], first),
        "min_efficiency_fall": np.minimum.reduceat(rows["efficiency_fall"], first),
        "min_bep_parabola": np.minimum.reduceat(parabola, first),
        "max_bep_parabola": np.maximum.reduceat(parabola, first),
        "max_parabola_slope": np.maximum.reduceat(rows["parabola_slope"], first),
        "npshr_floor": np.fmin.reduceat(rows["npshr_floor"], first),
        "npshr_rise": np.fmin.reduceat(rows["npshr_rise"], first),
        "largest_factory_motor": np.fmax.reduceat(products["factory_motor"], first),
        "least_price": np.fmin.reduceat(products["price"], first),
    }


def reach_of(
    numbers: Ints, offers: NDArray[Any], trimmable: Bools, ratio: Floats, own: dict[str, Floats]
) -> Reach:
    """For the `offers` of these `numbers`, at `ratio` times the speed of their series' bounds."""
    best = own["max_published_efficiency"]
    gain = np.maximum(efficiency_at_speed(best / 2, ratio) / (best / 2), 1)
    at_speed: dict[str, Any] = {
        "min_flow": np.log(own["min_flow"] * ratio, dtype=np.float32),
        "max_flow": np.log(own["max_flow"] * ratio, dtype=np.float32),
        "min_head": np.log(own["min_head"] * ratio**2, dtype=np.float32),
        "max_head": np.log(own["max_head"] * ratio**2, dtype=np.float32),
        "min_bep_flow": own["min_bep_flow"] * ratio,
        "max_bep_flow": own["max_bep_flow"] * ratio,
        "max_efficiency": efficiency_at_speed(best, ratio),
        "max_efficiency_per_flow": own["max_efficiency_per_flow"] * gain / ratio,
        "min_left_head": own["min_left_head"] * ratio**2,
        "npshr_floor": own["npshr_floor"] * npshr_factor(ratio),
        "npshr_rise": own["npshr_rise"] * npshr_factor(ratio) / ratio**2,
        "most_power": own["most_power"] * ratio**3,
    }
    at_speed |= {name: offers[name].copy() for name in ("speed", "slowest", "fastest")}
    return Reach(numbers, trimmable, speed_ratio=ratio, **(own | at_speed))
