"""Warnings whose gravity depends on their figures. The ranking and the wording both ask here."""

from collections.abc import Mapping
from typing import Any

from service.notices import Severity

GRAVE_SHORTFALL_PCT = 20
# With less NPSH available than this, many pumps cavitate.
SCANT_NPSHA_M = 4


def severity_of_shortfall(params: Mapping[str, Any]) -> Severity:
    return "critical" if params["gap_pct"] > GRAVE_SHORTFALL_PCT else "caution"


def severity_of_unknown_npshr(params: Mapping[str, Any]) -> Severity:
    npsha = params.get("npsha_m")
    return "critical" if npsha is not None and npsha < SCANT_NPSHA_M else "caution"
