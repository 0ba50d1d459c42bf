"""Tell what cannot be true of a family from what is merely doubtful."""

from dataclasses import dataclass

from catalog.audit import limits, power, shapes
from catalog.audit.remarks import Remark, merged
from catalog.audit.sampling import sample
from catalog.diameters import without_estimates
from catalog.records import FamilyRecord
from service.notices import Notice

__all__ = ["Audit", "audit"]


@dataclass(frozen=True)
class Audit:
    """A family with refusals must not be saved; its findings follow it into selections."""

    refusals: list[Notice]
    findings: list[Notice]


def audit(record: FamilyRecord) -> Audit:
    # The physical rules may assume well-formed, finite curves.
    if refusals := list(limits.check(record)):
        return Audit(refusals, [])
    record = without_estimates(record)
    pumps = sample(record)
    remarks: list[Remark] = [*shapes.check(record, pumps), *power.check(pumps)]
    return Audit(
        refusals=merged(remark for remark in remarks if remark.impossible),
        findings=merged(remark for remark in remarks if not remark.impossible),
    )
