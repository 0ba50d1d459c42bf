"""From what a station serves to its flow."""

import math

from django.utils.translation import gettext as _

from reports.blocks import Facts, Paragraph, Steps
from reports.formulas import equation, precise
from selection.presenting.station import DEMAND_KINDS, DEMAND_LABELS, in_both_units
from selection.schema.demand import DemandFlow
from selection.schema.snapshot import Snapshot

_SYMBOLS = {
    "people": "P",
    "litres_per_person_day": "c",
    "return_coefficient": "C",
    "k1": "K_1",
    "k2": "K_2",
    "sewer_length_km": "L",
    "infiltration_l_s_km": "i",
    "area_ha": "A",
    "depth_mm_day": "y",
    "efficiency_pct": "η",
    "hours_per_day": "t",
}
_VOLUMES = {
    "water-supply": "V = K_1 * P * c / 1000",
    "building": "V = P * c / 1000",
    "sewage": "V = C * P * c / 1000",
    "irrigation": "V = 10 * A * y / (η / 100)",
}


def flow_from_demand(snapshot: Snapshot) -> Steps:
    if not (found := snapshot.demand):
        return []
    rows = [(_("What it serves"), str(DEMAND_KINDS[found.kind]))]
    for name, value in found.figures.items():
        label, unit = DEMAND_LABELS[name]
        symbol = _SYMBOLS[name].replace("_", "")
        rows.append(
            (str(label) if name in ("k1", "k2") else f"{label}, {symbol}", precise(value, unit))
        )
    values = {_SYMBOLS[name]: value for name, value in found.figures.items()}
    volume = found.daily_volume_m3
    closing = _("The design flow is {flow}.")
    if not math.isclose(snapshot.duty.flow_m3h, found.flow_m3h, rel_tol=1e-6):
        closing = _("The flow adopted for the design is {flow}.")
    return [
        Facts(rows),
        equation(_("Volume a day"), _VOLUMES[found.kind], volume, "m³", **values),
        *_flow(found, values | {"V": volume}),
        Paragraph(closing.format(flow=in_both_units(snapshot.duty.flow_m3h))),
    ]


def _flow(found: DemandFlow, values: dict[str, float]) -> Steps:
    if found.kind != "sewage":
        return [equation(_("Flow to pump"), "Q = V / t", found.flow_m3h, "m³/h", **values)]
    leaks = found.infiltration_m3h or 0
    values, added = values | {"Q_inf": leaks}, " + Q_inf" if leaks else ""
    average, peak = f"Q_m = V / 24{added}", f"Q = K_1 * K_2 * V / 24{added}"
    return [
        equation(_("Infiltration"), "Q_inf = 3.6 * i * L", leaks or None, "m³/h", **values),
        equation(_("Average inflow"), average, found.average_flow_m3h, "m³/h", **values),
        equation(_("Peak flow"), peak, found.flow_m3h, "m³/h", **values),
    ]
