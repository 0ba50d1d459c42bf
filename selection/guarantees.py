"""What an acceptance test starts from: the figures of a selected pump."""

from selection.calculators.acceptance import guaranteed
from selection.presenting.formatting import labelled_name
from selection.schema.acceptance import Guaranteed
from selection.schema.snapshot import Candidate, Snapshot


def of_candidate(snapshot: Snapshot, pump: Candidate) -> Guaranteed:
    """One pump's figures, on its own curve at its share of the duty flow."""
    return guaranteed(
        {"reference": snapshot.request.reference, "pump": labelled_name(pump.family)},
        snapshot.liquid.viscosity_cst,
        flow_m3h=float(f"{pump.flow_m3h:.6g}"),
        head_m=round(pump.head_m, 2),
        speed_rpm=round(pump.speed_rpm),
        efficiency_pct=pump.efficiency_pct and round(pump.efficiency_pct, 1),
    )
