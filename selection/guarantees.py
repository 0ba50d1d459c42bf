"""What an acceptance test starts from: the figures of a selected pump, or of an offered one."""

from catalog.motors import motor_range
from hydraulics.units import CST
from hydraulics.viscosity import needs_correction
from selection.models import Batch, QuotedPump
from selection.presenting.formatting import labelled_name
from selection.quotations.deviations import Comparison
from selection.quotations.wanted import wanted_lines
from selection.schema.acceptance import Guarantee, Guaranteed
from selection.schema.snapshot import Candidate, Snapshot
from service.notices import Notice, notice


def of_candidate(snapshot: Snapshot, pump: Candidate) -> Guaranteed:
    """One pump's figures, on its own curve at its share of the duty flow."""
    is_viscous = bool(needs_correction(snapshot.liquid.viscosity_cst * CST))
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
        guarantee_is_viscous=is_viscous,
        warnings=_warnings(is_viscous),
    )


def of_offer(batch: Batch, pump: QuotedPump) -> Guaranteed:
    """As the supplier stated them. What the offer leaves out is not filled in from the duty."""
    quoted = pump.row.quoted
    wanted = next((each for each in wanted_lines(batch) if each.line.line == pump.line), None)
    resolved = wanted.resolved if wanted else None
    is_viscous = bool(resolved and needs_correction(resolved.liquid.viscosity))
    figures = quoted.model_dump(include=set(Guarantee.model_fields))
    if wanted:  # One pump's, if it repeated the duty of the whole group.
        offer = Comparison(wanted, quoted, motor_range())
        figures |= {"flow_m3h": offer.flow_m3h, "head_m": offer.head_m}
    return Guaranteed(
        guarantee=_known(**figures),
        grade=wanted.duty.test_tolerance if wanted else None,
        reference=(wanted.tag if wanted else quoted.tag)[:200],
        pump=f"{quoted.manufacturer} {quoted.model}".strip()[:200],
        supplier=pump.quotation.supplier,
        guarantee_is_viscous=is_viscous,
        warnings=_warnings(is_viscous),
    )


def _known(**figures: float | None) -> dict[str, float]:
    return {name: value for name, value in figures.items() if value}


def _warnings(is_viscous: bool) -> list[Notice]:
    return [notice("guarantee_is_viscous")] if is_viscous else []
