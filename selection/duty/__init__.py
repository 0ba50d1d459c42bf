"""From a request to the duty, the liquid and the system curve of every scenario."""

from selection.duty.resolve import resolve_duty
from selection.duty.scenario import ResolvedDuty, Scenario

__all__ = ["ResolvedDuty", "Scenario", "resolve_duty"]
