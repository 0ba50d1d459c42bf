"""The arrays that a search reads."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalog.index.compiling import Compiled
from catalog.records import FamilyRecord
from hydraulics.arrays import Bools, Floats, Ints, starts_of
from hydraulics.impellers import HEAD, ImpellerTable
from hydraulics.motors import MOTOR_SPEEDS
from hydraulics.pumps import Pumps
from hydraulics.units import BAR


@dataclass(frozen=True)
class Reach:
    """For the offers on one mains frequency, log bounds on what any permitted diameter gives."""

    offers: Ints
    trimmable: Bools
    min_flow: Floats
    max_flow: Floats
    min_head: Floats
    max_head: Floats


class CatalogIndex:
    """`families` hold attributes only; their curves are in `table`.

    An *offer* is a series at one motor speed. Families are in name order, so that ties break the
    same way whatever order they were stored in.
    """

    def __init__(self, families: Sequence[FamilyRecord], compiled: Compiled, revision: int = 0):
        self.revision = revision
        self.families = families
        self.table = ImpellerTable(compiled.impellers, compiled.knots)
        self.products = compiled.products
        self.offers = compiled.offers
        self.offer_family: Ints = np.repeat(np.arange(len(families)), compiled.offer_counts)
        first_impeller = starts_of(compiled.impeller_counts)[self.offer_family]
        self.offer_series: Ints = self.table.series[first_impeller] + self.offers["series"]
        self.offer_largest: Ints = self.table.largest[self.table.series_first[self.offer_series]]

        self.position_of = {family.id: position for position, family in enumerate(families)}
        self.manufacturers, self.manufacturer = np.unique(
            [family.manufacturer.casefold() for family in families], return_inverse=True
        )
        self.impeller_type = self._column("impeller_type", "U9")
        self.close_coupled = self._column("close_coupled", bool)
        self.trimmable = np.array([is_trimmable(family) for family in families], bool)
        self.max_temperature = self._column("max_temperature_c", float)
        self.max_pressure = self._column("max_pressure_bar", float) * BAR
        bounds = self._series_bounds()
        self.reach = {frequency: self._reach(frequency, bounds) for frequency in MOTOR_SPEEDS}

    def _column(self, name: str, dtype: Any) -> NDArray[Any]:
        return np.array([getattr(family, name) for family in self.families], dtype)

    def _series_bounds(self) -> Floats:
        """Least and most flow and head, with room for scaling between and below the curves."""
        table = self.table
        if not len(table.rows):
            return np.empty((4, 0))
        everyone = np.arange(len(table.rows))
        low, high = table.flow_range(everyone)
        last_head = np.minimum(table.at(everyone, HEAD, high), table.at(everyone, HEAD, low))
        below = np.where(
            table.rows["is_smallest"], self.products["smallest"], np.roll(table.diameter, 1)
        )
        shrink = np.minimum(below / table.diameter, 1)
        flow_shrink = shrink ** np.maximum(table.rows["flow_exponent"], 2)
        head_shrink = shrink ** np.maximum(table.rows["head_exponent"], 2)
        margin = 1.05
        bounds = [
            np.minimum.reduceat(low * flow_shrink, table.series_first) / margin,
            np.maximum.reduceat(high, table.series_first) * margin,
            np.minimum.reduceat(last_head * head_shrink, table.series_first) / margin,
            np.maximum.reduceat(table.rows["peak_head"], table.series_first) * margin,
        ]
        return np.log(np.maximum(bounds, 1e-12))

    def _reach(self, frequency: int, bounds: Floats) -> Reach:
        offers = np.flatnonzero(self.offers["frequency"] == frequency)
        speed = np.log(self.largest_pumps(offers).speed_ratio)
        scaled = bounds[:, self.offer_series[offers]] + np.outer([1, 1, 2, 2], speed)
        return Reach(
            offers, self.trimmable[self.offer_family[offers]], *np.ascontiguousarray(scaled)
        )

    def largest_pumps(self, offers: Ints) -> Pumps:
        """Each offer with its largest impeller, at its motor's speed."""
        largest = self.offer_largest[offers]
        ratio = self.offers["speed"][offers] / self.table.rows["speed"][largest]
        return Pumps(self.table, largest, self.table.diameter[largest], ratio)


def is_trimmable(family: FamilyRecord) -> bool:
    return family.kind == "radial" and not family.published_diameters_only
