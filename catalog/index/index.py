"""The arrays that a search reads."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalog.diameters import published_mm
from catalog.index.compiling import Compiled
from catalog.names import name_key
from catalog.records import FamilyRecord
from hydraulics.arrays import Bools, Floats, Ints, starts_of
from hydraulics.impellers import HEAD, ImpellerTable
from hydraulics.motors import MOTOR_SPEEDS
from hydraulics.pumps import Pumps
from hydraulics.similarity import efficiency_at_speed
from hydraulics.units import BAR, MM

_MARGIN = 1.05


@dataclass(frozen=True)
class Reach:
    """For the offers on one mains frequency, bounds on what any permitted diameter gives.

    The four on flow and head are logarithms, in single precision because every search reads them
    whole. Those on efficiency are NaN where it is unknown.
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
        self.voltages = compiled.voltages
        self.offers = compiled.offers
        self.offer_family: Ints = np.repeat(np.arange(len(families)), compiled.offer_counts)
        first_impeller = starts_of(compiled.impeller_counts)[self.offer_family]
        self.offer_series: Ints = self.table.series[first_impeller] + self.offers["series"]
        self.offer_largest: Ints = self.table.largest[self.table.series_first[self.offer_series]]

        self.position_of = {family.id: position for position, family in enumerate(families)}
        self.manufacturers, self.manufacturer = np.unique(
            [name_key(family.manufacturer) for family in families], return_inverse=True
        )
        self.impeller_type = self._column("impeller_type", "U9")
        self.pump_type = self._column("pump_type", str)
        self.body_diameter = self._column("body_diameter_mm", float) * MM
        self.free_passage = self._column("free_passage_mm", float) * MM
        self.discharge_nozzle = self._column("discharge_nozzle_mm", float) * MM
        self.close_coupled = self._column("close_coupled", bool)
        self.trimmable = np.array([is_trimmable(family) for family in families], bool)
        has_diameter = np.isfinite(published_mm(self.table.diameter[self.offer_largest]))
        self.offer_trimmable: Bools = self.trimmable[self.offer_family] & has_diameter
        self.max_temperature = self._column("max_temperature_c", float)
        self.max_pressure = self._column("max_pressure_bar", float) * BAR
        bounds = self._series_bounds()
        self.reach = {frequency: self._reach(frequency, bounds) for frequency in MOTOR_SPEEDS}

    def _column(self, name: str, dtype: Any) -> NDArray[Any]:
        return np.array([getattr(family, name) for family in self.families], dtype)

    def _series_bounds(self) -> dict[str, Floats]:
        """Reach's bounds at the published speed, with room for scaling between and below curves."""
        table, rows = self.table, self.table.rows
        everyone = np.arange(len(rows))
        low, high = table.flow_range(everyone)
        last_head = np.minimum(table.at(everyone, HEAD, high), table.at(everyone, HEAD, low))
        below = np.where(rows["is_smallest"], self.products["smallest"], np.roll(table.diameter, 1))
        shrink = np.minimum(below / table.diameter, 1)
        flow_shrink = shrink ** np.maximum(rows["flow_exponent"], 2)
        head_shrink = shrink ** np.maximum(rows["head_exponent"], 2)
        flow_growth = np.where(everyone == table.largest, 1, 1 / np.roll(flow_shrink, -1))

        def least(values: Floats) -> Floats:
            return np.maximum(np.minimum.reduceat(values, table.series_first) / _MARGIN, 1e-12)

        def most(values: Floats) -> Floats:
            return np.maximum(np.maximum.reduceat(values, table.series_first) * _MARGIN, 1e-12)

        return {
            "min_flow": least(low * flow_shrink),
            "max_flow": most(high),
            "min_head": least(last_head * head_shrink),
            "max_head": most(rows["peak_head"]),
            "min_bep_flow": least(rows["bep_flow"] * flow_shrink),
            "max_bep_flow": most(rows["bep_flow"] * flow_growth),
            "max_efficiency": np.maximum.reduceat(rows["bep_efficiency"], table.series_first),
            "max_efficiency_per_flow": most(rows["efficiency_per_flow"] / flow_shrink),
        }

    def _reach(self, frequency: int, bounds: dict[str, Floats]) -> Reach:
        offers = np.flatnonzero(self.offers["frequency"] == frequency)
        ratio = self.largest_pumps(offers).speed_ratio
        own = {name: values[self.offer_series[offers]] for name, values in bounds.items()}
        half = own["max_efficiency"] / 2
        gain = np.maximum(efficiency_at_speed(half, ratio) / half, 1)
        return Reach(
            offers=offers,
            trimmable=self.offer_trimmable[offers],
            min_flow=np.log(own["min_flow"] * ratio, dtype=np.float32),
            max_flow=np.log(own["max_flow"] * ratio, dtype=np.float32),
            min_head=np.log(own["min_head"] * ratio**2, dtype=np.float32),
            max_head=np.log(own["max_head"] * ratio**2, dtype=np.float32),
            min_bep_flow=own["min_bep_flow"] * ratio,
            max_bep_flow=own["max_bep_flow"] * ratio,
            max_efficiency=efficiency_at_speed(own["max_efficiency"], ratio),
            max_efficiency_per_flow=own["max_efficiency_per_flow"] * gain / ratio,
        )

    def largest_pumps(self, offers: Ints) -> Pumps:
        """Each offer with its largest impeller, at its motor's speed."""
        largest = self.offer_largest[offers]
        ratio = self.offers["speed"][offers] / self.table.rows["speed"][largest]
        return Pumps(self.table, largest, self.table.diameter[largest], ratio)


def is_trimmable(family: FamilyRecord) -> bool:
    return family.kind == "radial" and not family.published_diameters_only
