"""`selection.verdicts` of 1.0.0, whose callers may count on its four checks and their order."""

from selection.presenting.checklist import (
    PREFERRED_FLOW_PCT,
    Check,
    cavitation,
    curve_uncertainty,
    motor_load,
    preferred_region,
)
from selection.schema.snapshot import Candidate

__all__ = ["PREFERRED_FLOW_PCT", "Check", "cavitation", "motor_load", "verdicts"]


def verdicts(pump: Candidate) -> list[Check]:
    return [cavitation(pump), motor_load(pump), preferred_region(pump), curve_uncertainty(pump)]
