"""The arrays that a search reads."""

import copy
from bisect import bisect
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalog.diameters import published_mm
from catalog.index.compiling import Compiled
from catalog.index.reach import Reach, reach_of, series_bounds
from catalog.items import Item, load_items
from catalog.names import name_key
from catalog.records import FamilyRecord
from catalog.sets import SUBMERGED_TYPES, is_bound_to_motor
from hydraulics.arrays import Bools, Floats, Ints, end_to_end, starts_of
from hydraulics.impellers import ImpellerTable
from hydraulics.motors import MOTOR_SPEEDS, supply_of
from hydraulics.pumps import Pumps
from hydraulics.units import BAR, MM


class CatalogIndex:
    """`families` hold attributes only; their curves are in `table`.

    An *offer* is a series at one motor speed. Ties break by `family_order`, which is that of
    names, whatever order the families were stored or replaced in. Only those in `position_of` and
    `reach` are current: see `replacing`.
    """

    def __init__(self, families: Sequence[FamilyRecord], compiled: Compiled, revision: int = 0):
        self.revision = revision
        self.families = families
        self.table = ImpellerTable(compiled.impellers, compiled.knots)
        self.products = compiled.products
        self.voltages = compiled.voltages
        self.item_texts = compiled.items
        self.offers = compiled.offers
        self.offer_family: Ints = np.repeat(np.arange(len(families)), compiled.offer_counts)
        first_impeller = starts_of(compiled.impeller_counts)[self.offer_family]
        self.offer_series: Ints = self.table.series[first_impeller] + self.offers["series"]
        self.offer_largest: Ints = self.table.largest[self.table.series_first[self.offer_series]]

        speeds, of_offer = np.unique(
            self.table.rows["speed"][self.offer_largest], return_inverse=True
        )
        hertz = np.array([(supply_of(speed) or (0,))[0] for speed in speeds.tolist()], int)[
            of_offer
        ]
        self.offer_is_converted: Bools = self.offers["converted"].copy()
        is_foreign = (hertz > 0) & (hertz != self.offers["frequency"])
        self.offer_from_other_mains: Bools = self.offer_is_converted & is_foreign

        self.size = len(families)
        self.family_order: Ints = np.arange(len(families))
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
        self.is_demo: Bools = self._column("is_demo", bool)
        self.has_real_pumps = not self.is_demo.all()
        self.is_submerged: Bools = np.isin(self.pump_type, SUBMERGED_TYPES)
        self.offer_is_submerged: Bools = self.is_submerged[self.offer_family]
        self.offer_is_demo: Bools = self.is_demo[self.offer_family]
        self.is_bound_to_motor = np.array([is_bound_to_motor(each) for each in families], bool)
        self.trimmable = np.array([is_trimmable(family) for family in families], bool)
        has_diameter = np.isfinite(published_mm(self.table.diameter[self.offer_largest]))
        self.offer_trimmable: Bools = self.trimmable[self.offer_family] & has_diameter
        self.max_temperature = self._column("max_temperature_c", float)
        self.max_pressure = self._column("max_pressure_bar", float) * BAR
        bounds = series_bounds(self.table, self.products)
        self.reach = {frequency: self._reach(frequency, bounds) for frequency in MOTOR_SPEEDS}

    def replacing(self, gone: Collection[int], more: "CatalogIndex") -> "CatalogIndex":
        """A new index, without the families of these ids and with `more`, which is in name order.

        What is gone stays in the arrays, out of reach, so that the curves need not be copied.
        """
        new, count = copy.copy(self), len(self.families)
        new.revision, new.families = more.revision, [*self.families, *more.families]
        new.table, new.voltages = self.table.joined(more.table), [*self.voltages, *more.voltages]
        new.item_texts = [*self.item_texts, *more.item_texts]
        shifts = {
            "offer_family": count,
            "offer_series": len(self.table.series_first),
            "offer_largest": len(self.table.rows),
        }
        for name in vars(self).keys() - {"manufacturers", "manufacturer", "family_order"}:
            if isinstance(added := getattr(more, name), np.ndarray):
                added = added + shifts[name] if name in shifts else added
                setattr(new, name, end_to_end(getattr(self, name), added))

        new.position_of = dict(self.position_of)
        for family_id in gone:
            new.position_of.pop(family_id, None)
        new.position_of |= {key: count + at for key, at in more.position_of.items()}
        new.size = len(new.position_of)
        is_current = np.zeros(len(new.families), bool)
        is_current[np.fromiter(new.position_of.values(), np.intp)] = True
        new.reach = {
            frequency: reach.joined(
                more.reach[frequency], len(self.offers), is_current[new.offer_family]
            )
            for frequency, reach in self.reach.items()
        }
        new.has_real_pumps = not new.is_demo[is_current].all()
        new.family_order = self._order_with(more)
        makers = np.append(self.manufacturers, more.manufacturers)
        maker = np.append(self.manufacturer, more.manufacturer + len(self.manufacturers))
        new.manufacturers = np.unique(makers[np.unique(maker[is_current])])
        new.manufacturer = np.searchsorted(new.manufacturers, makers)[maker]
        return new

    def _order_with(self, more: "CatalogIndex") -> Ints:
        by_name = np.argsort(self.family_order)
        places = [
            bisect(
                by_name.tolist(), name_order(family), key=lambda at: name_order(self.families[at])
            )
            for family in more.families
        ]
        added = np.arange(len(more.families)) + len(self.families)
        return np.argsort(np.insert(by_name, np.array(places, np.intp), added))

    def _column(self, name: str, dtype: Any) -> NDArray[Any]:
        return np.array([getattr(family, name) for family in self.families], dtype)

    def _reach(self, frequency: int, bounds: dict[str, Floats]) -> Reach:
        offers = np.flatnonzero(self.offers["frequency"] == frequency)
        own = {name: values[self.offer_series[offers]] for name, values in bounds.items()}
        ratio = self.largest_pumps(offers).speed_ratio
        return reach_of(offers, self.offers[offers], self.offer_trimmable[offers], ratio, own)

    def items(self, row: int) -> list[Item]:
        """Those that the impeller in this row of the table is sold as."""
        if text := self.item_texts[row]:
            return load_items(text)
        price, phases = (self.products[name][row] for name in ("price", "phases"))
        if np.isnan(price):
            return []
        supply = {"voltage": self.voltages[row], "phases": int(phases) if phases > 0 else None}
        return [Item(price=Decimal(f"{price:.2f}"), **supply)]  # type: ignore[arg-type]

    def largest_pumps(self, offers: Ints) -> Pumps:
        """Each offer with its largest impeller, at its motor's speed."""
        largest = self.offer_largest[offers]
        ratio = self.offers["speed"][offers] / self.table.rows["speed"][largest]
        return Pumps(self.table, largest, self.table.diameter[largest], ratio)


def name_order(family: FamilyRecord) -> tuple[str, str]:
    return family.manufacturer, family.name


def is_trimmable(family: FamilyRecord) -> bool:
    return family.kind == "radial" and not family.published_diameters_only
