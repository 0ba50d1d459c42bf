"""What an acceptance test starts from: the figures of a selected pump."""

from hydraulics.units import CST
from hydraulics.viscosity import needs_correction
from selection.presenting.formatting import labelled_name
from selection.schema.acceptance import Guaranteed
from selection.schema.snapshot import Candidate, Snapshot
from service.notices import Notice, notice


def of_candidate(snapshot: Snapshot, pump: Candidate) -> Guaranteed:
    """One pump's figures, on its own curve at its share of the duty flow."""
    return Guaranteed(
        guarantee=_known(
            flow_m3h=float(f"{pump.flow_m3h:.6g}"),
            head_m=round(pump.head_m, 2),
            speed_rpm=round(pump.speed_rpm),
            efficiency_pct=pump.efficiency_pct and round(pump.efficiency_pct, 1),
        ),
        grade=snapshot.request.test_tolerance,
        reference=snapshot.request.reference,
        pump=labelled_name(pump.family)[:200],
        warnings=_if_viscous(snapshot.liquid.viscosity_cst),
    )


def _known(**figures: float | None) -> dict[str, float]:
    return {name: value for name, value in figures.items() if value}


def _if_viscous(viscosity_cst: float) -> list[Notice]:
    return [notice("guarantee_is_viscous")] if needs_correction(viscosity_cst * CST) else []
