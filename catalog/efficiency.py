"""An impeller's efficiency points, however the maker publishes them."""

from catalog.records import FamilyRecord, ImpellerRecord, Points
from hydraulics.contours import efficiency_along
from hydraulics.curves import Curve


def efficiency_points(record: FamilyRecord, impeller: ImpellerRecord) -> Points:
    """Its own, or else where the contours of its speed and stage count cross its head curve."""
    if impeller.efficiency_pct:
        return impeller.efficiency_pct
    contours: dict[float, Points] = {}
    for curve in record.family_curves:
        same_chart = (curve.speed_rpm, curve.stages) == (impeller.speed_rpm, impeller.stages)
        if same_chart and curve.efficiency_pct is not None:
            contours.setdefault(curve.efficiency_pct, []).extend(curve.points)
    if not contours or len({flow for flow, _ in impeller.head_m}) < 2:
        return []
    return efficiency_along(Curve.through(impeller.head_m), contours).tolist()
