"""From family records to the search's arrays, and those arrays to and from bytes."""

import json
import struct
import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalog.diameters import STAND_IN, without_estimates
from catalog.efficiency import contours_of, efficiency_points
from catalog.index.offers import OFFER, offers_of
from catalog.items import ITEM_FIELDS, dump_items, items_of, set_items
from catalog.records import FamilyRecord, ImpellerRecord, Points
from catalog.sets import is_set
from hydraulics.arrays import Floats, Ints
from hydraulics.curves import knots
from hydraulics.envelopes import fit_envelopes
from hydraulics.impellers import IMPELLER, ImpellerTable, PublishedImpeller, flatten, locate_peaks
from hydraulics.motors import typical_service_factor
from hydraulics.scaling import fit_exponents
from hydraulics.uncertainty import measure_uncertainty
from hydraulics.units import CV, KW, M3H, MM, PERCENT

# Raise this with any change to what is compiled, or how: stored arrays are then rebuilt.
METHOD = 9
# With no limit from the maker, an impeller may be cut to this share of the largest.
DEFAULT_SMALLEST_SHARE = 0.8

# In SI, with NaN for unknown.
PRODUCT = np.dtype(
    [
        ("smallest", "<f8"),
        ("factory_motor", "<f8"),
        # The least of its items'.
        ("price", "<f8"),
        # The maker's, at the published speed.
        ("min_flow", "<f8"),
        # An import's guess at a diameter that is not published. A request may name the pump by it.
        ("estimated_diameter", "<f8"),
        ("phases", "<f8"),
        # The factory motor's, as its maker states it; and the typical one, for a set.
        ("service_factor", "<f8"),
        ("typical_service_factor", "<f8"),
        ("other_items", "<f8"),
    ]
)
_KNOT = np.dtype([("flow_value_slope", "<f8", 3)])
_PARTS = (IMPELLER, PRODUCT, OFFER, _KNOT)
_HEADER = struct.Struct("<4I")
_NOT_IN_ARRAYS = set(ITEM_FIELDS) - {"price", "voltage", "phases"}
_NO_CURVE = np.empty((0, 2))


@dataclass(frozen=True)
class Compiled:
    """Families end to end. `products` parallels `impellers`; an offer's series is its family's."""

    impellers: NDArray[Any]
    products: NDArray[Any]
    offers: NDArray[Any]
    knots: Floats
    impeller_counts: Ints
    offer_counts: Ints
    # Of each impeller's factory motor.
    voltages: Sequence[str] = ()
    # Each impeller's as JSON, which is read only when needed; blank if the arrays say it all.
    items: Sequence[str] = ()


def compile_families(families: Sequence[FamilyRecord]) -> Compiled:
    """Each family's arrays depend on that family alone; doing many at once is only quicker."""
    series, products, offers, impeller_counts, offer_counts = [], [], [], [], []
    voltages, items = [], []
    for stored in families:
        family = _with_cheapest_first(without_estimates(stored))
        grouped, with_motor = _series_of(family), is_set(family)
        estimates = {(each.stages, each.speed_rpm): each.diameter_mm for each in stored.impellers}
        for key, members in grouped.items():
            series.append([published for _, published in members])
            smallest = _smallest_diameter(family, [record for record, _ in members])
            products += [
                _product(record, smallest, estimates[key], with_motor) for record, _ in members
            ]
            voltages += [record.voltage for record, _ in members]
            items += [_items_text(record) for record, _ in members]
        own_offers = offers_of(family, list(grouped))
        offers += own_offers
        impeller_counts.append(sum(len(members) for members in grouped.values()))
        offer_counts.append(len(own_offers))

    rows, knot_table = flatten(series)
    if len(rows):
        table = ImpellerTable(rows, knot_table)
        locate_peaks(table)
        fit_envelopes(table)
        fit_exponents(table)
        measure_uncertainty(table, knot_table)
    return Compiled(
        rows,
        np.array(products, PRODUCT),
        np.array(offers, OFFER),
        knot_table,
        np.array(impeller_counts, np.intp),
        np.array(offer_counts, np.intp),
        voltages,
        items,
    )


def _with_cheapest_first(family: FamilyRecord) -> FamilyRecord:
    """The search's ceilings rely on this order, and `save_families` takes any."""
    if not any(each.other_items for each in family.impellers):
        return family
    impellers = list(map(copy, family.impellers))
    for impeller in impellers:
        set_items(impeller, items_of(impeller))
    return replace(family, impellers=impellers)


def _series_of(
    family: FamilyRecord,
) -> dict[tuple[int, float], list[tuple[ImpellerRecord, PublishedImpeller]]]:
    shared_npshr = {
        (curve.speed_rpm, curve.stages): _npshr_knots(curve.points)
        for curve in sorted(family.family_curves, key=lambda curve: curve.stages)
        if curve.efficiency_pct is None
    }
    # Only the first stage's inlet matters, so any stage count's NPSHr serves the others.
    by_speed = {speed: c for (speed, _), c in reversed(shared_npshr.items()) if len(c)}
    series, contours = defaultdict(list), contours_of(family)
    for record in sorted(family.impellers, key=lambda i: (i.stages, i.speed_rpm, _diameter(i))):
        head = _knots(record.head_m, 1)
        if not len(head):
            continue
        exact = shared_npshr.get((record.speed_rpm, record.stages), _NO_CURVE)
        sources = (_npshr_knots(record.npshr_m), exact, by_speed.get(record.speed_rpm, _NO_CURVE))
        curves = (
            head,
            _knots(efficiency_points(family, record, contours), PERCENT),
            _knots(record.power_kw, KW),
            next((curve for curve in sources if len(curve)), _NO_CURVE),
        )
        published = PublishedImpeller(_diameter(record), record.speed_rpm, record.stages, curves)
        series[record.stages, record.speed_rpm].append((record, published))
    return series


def _diameter(record: ImpellerRecord) -> float:
    return STAND_IN if record.diameter_mm is None else record.diameter_mm * MM


def _knots(points: Points, unit: float) -> Floats:
    if len(points) < 2:
        return _NO_CURVE
    table = knots(points)
    return table * (M3H, unit) if len(table) > 1 else _NO_CURVE


def _npshr_knots(points: Points) -> Floats:
    """Some catalogues write 0 for "no data"."""
    return _knots([point for point in points if point[1] > 0], 1)


def _smallest_diameter(family: FamilyRecord, series: list[ImpellerRecord]) -> float:
    least, largest = series[0].diameter_mm, series[-1].diameter_mm
    if least is None or largest is None:
        return STAND_IN
    return min(family.min_diameter_mm or min(least, DEFAULT_SMALLEST_SHARE * largest), largest) * MM


def _product(
    record: ImpellerRecord, smallest: float, stored_mm: float | None, of_a_set: bool
) -> tuple[float, ...]:
    motor = (record.factory_motor_cv or np.nan) * CV
    return (
        smallest,
        motor,
        float(record.price or np.nan),
        (record.min_flow_m3h or np.nan) * M3H,
        stored_mm * MM if stored_mm and record.diameter_mm is None else np.nan,
        record.phases or np.nan,
        record.service_factor or np.nan,
        typical_service_factor(motor) if of_a_set else 1,
        len(record.other_items),
    )


def _items_text(record: ImpellerRecord) -> str:
    is_plain = not record.other_items and all(
        getattr(record, name) in (None, "") for name in _NOT_IN_ARRAYS
    )
    return "" if is_plain else dump_items(items_of(record))


def pack(compiled: Compiled) -> list[bytes]:
    """One blob a family: the header, the arrays and, if it states any, its voltages and items."""
    impeller_ends = np.cumsum(compiled.impeller_counts)
    knots_before = np.append(0, np.cumsum(compiled.impellers["knot_counts"].sum(axis=1, dtype=int)))
    parts = zip(
        np.split(compiled.impellers, impeller_ends),
        np.split(compiled.products, impeller_ends),
        np.split(compiled.offers, np.cumsum(compiled.offer_counts)),
        np.split(compiled.knots.T.astype("<f8"), knots_before[impeller_ends]),
        strict=True,
    )
    blobs = [
        _HEADER.pack(*map(len, arrays)) + b"".join(array.tobytes() for array in arrays)
        for arrays in parts
    ]
    texts = [
        [*compiled.voltages[start:end], *compiled.items[start:end]]
        for start, end in pairwise([0, *impeller_ends])
    ]
    return [
        blob + json.dumps(own).encode() if any(own) else blob
        for blob, own in zip(blobs[:-1], texts, strict=True)
    ]


def unpack(blobs: Iterable[bytes]) -> Compiled:
    buffers, lengths = [bytearray() for _ in _PARTS], []
    voltages: list[str] = []
    items: list[str] = []
    for blob in blobs:
        lengths.append(_HEADER.unpack_from(blob))
        view, start = memoryview(blob), _HEADER.size
        for buffer, length, dtype in zip(buffers, lengths[-1], _PARTS, strict=True):
            buffer += view[start : (start := start + length * dtype.itemsize)]
        stated, count = bytes(view[start:]), lengths[-1][0]
        texts = json.loads(stated) if stated else [""] * (2 * count)
        voltages += map(sys.intern, texts[:count]) if stated else texts[:count]
        items += texts[count:]
    impellers, products, offers, knot_rows = map(np.frombuffer, buffers, _PARTS)
    counts = np.array(lengths, np.intp).reshape(-1, len(_PARTS))
    knot_table = knot_rows["flow_value_slope"].T
    return Compiled(
        impellers, products, offers, knot_table, counts[:, 0], counts[:, 2], voltages, items
    )
