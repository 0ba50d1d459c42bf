"""Pumps whose maker publishes no impeller diameter. Each is a model that is never trimmed."""

from collections import Counter
from dataclasses import replace

import numpy as np

from catalog.records import FamilyRecord
from hydraulics.arrays import Floats
from hydraulics.units import MM

# Their diameter in the index, in m. The physics reads only ratios of diameters, and no real one
# comes near this. Every diameter that leaves the index goes through `published_mm`.
STAND_IN = 100.0


def published_mm(diameters: Floats) -> Floats:
    """The index's diameters as they may be shown: NaN where the maker publishes none."""
    return np.where(diameters > STAND_IN / 2, np.nan, diameters / MM)


def estimated_diameters(record: FamilyRecord) -> set[float]:
    return {
        finding["params"]["diameter_mm"]
        for finding in record.findings
        if finding["code"] == "diameter_estimated"
    }


def without_estimates(record: FamilyRecord) -> FamilyRecord:
    """The family with no diameter where an import could only estimate one.

    An estimate among other diameters of its speed and stages stays, since it orders their curves.
    """
    if not (estimated := estimated_diameters(record)):
        return record
    sizes = Counter((each.speed_rpm, each.stages) for each in record.impellers)
    impellers = [
        replace(each, diameter_mm=None)
        if each.diameter_mm in estimated and sizes[each.speed_rpm, each.stages] == 1
        else each
        for each in record.impellers
    ]
    return replace(record, impellers=impellers)
