"""What a rule says of one curve, and how the same remark on several becomes one notice."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from catalog.records import FamilyCurveRecord, ImpellerRecord
from service.notices import Notice, Term

Part = ImpellerRecord | FamilyCurveRecord
CURVE_FIELDS = ("head_m", "efficiency_pct", "power_kw", "npshr_m")


@dataclass(frozen=True)
class Remark:
    code: str
    part: Part | None
    figures: dict[str, Any]
    # Among remarks of one code, the greatest is the one reported.
    severity: float = 0
    impossible: bool = False


def part_key(part: Part) -> tuple[float, int, Any]:
    """Speed and stages, which name a chart, then the diameter or the contour's efficiency."""
    last = part.diameter_mm if isinstance(part, ImpellerRecord) else part.efficiency_pct
    return part.speed_rpm, part.stages, last


def is_contour(part: Part) -> bool:
    return isinstance(part, FamilyCurveRecord) and part.efficiency_pct is not None


def part_name(part: Part) -> Term:
    params: dict[str, Any] = {"speed_rpm": part.speed_rpm, "stages": part.stages}
    if isinstance(part, ImpellerRecord):
        if part.diameter_mm is None:
            return Term(
                code="part_model" if part.stages == 1 else "part_staged_model", params=params
            )
        code = "part_impeller" if part.stages == 1 else "part_staged_impeller"
        return Term(code=code, params=params | {"diameter_mm": part.diameter_mm})
    if part.efficiency_pct is None:
        return Term(code="part_all_diameters", params=params)
    return Term(code="part_contour", params=params | {"efficiency_pct": part.efficiency_pct})


def quantity_name(quantity: str) -> Term:
    return Term(code=f"quantity_{quantity}")


def merged(remarks: Iterable[Remark]) -> list[Notice]:
    """One notice for each code: the worst case, and how many other curves share it."""
    by_code: dict[str, list[Remark]] = {}
    for remark in remarks:
        by_code.setdefault(remark.code, []).append(remark)
    notices = []
    for code, alike in by_code.items():
        worst = max(alike, key=lambda remark: remark.severity)
        params = dict(worst.figures)
        if worst.part:
            others = len(alike) - 1
            params["part"] = part_name(worst.part)
            params["others"] = Term(code="other_curves", params={"count": others}) if others else ""
        notices.append(Notice(code=code, params=params))
    return notices
