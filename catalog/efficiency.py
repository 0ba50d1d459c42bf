"""An impeller's efficiency points, however the maker publishes them."""

from collections import defaultdict

import numpy as np

from catalog.records import FamilyRecord, ImpellerRecord, Points
from hydraulics.arrays import Floats
from hydraulics.contours import efficiency_along
from hydraulics.curves import Curve

# By speed and stage count, then by efficiency.
Contours = dict[tuple[float, int], dict[float, Floats]]


def contours_of(record: FamilyRecord) -> Contours:
    charts: dict[tuple[float, int], dict[float, Points]] = defaultdict(lambda: defaultdict(list))
    for curve in record.family_curves:
        if curve.efficiency_pct is not None:
            charts[curve.speed_rpm, curve.stages][curve.efficiency_pct] += curve.points
    return {
        chart: {level: np.array(points, float) for level, points in levels.items()}
        for chart, levels in charts.items()
    }


def efficiency_points(
    record: FamilyRecord, impeller: ImpellerRecord, contours: Contours | None = None
) -> Points:
    """Its own, or else where the contours of its speed and stage count cross its head curve.

    For several impellers, pass `contours_of(record)`, so that they are converted only once.
    """
    if impeller.efficiency_pct:
        return impeller.efficiency_pct
    charts = contours_of(record) if contours is None else contours
    levels = charts.get((impeller.speed_rpm, impeller.stages))
    if not levels or len({flow for flow, _ in impeller.head_m}) < 2:
        return []
    return efficiency_along(Curve.through(impeller.head_m), levels).tolist()
