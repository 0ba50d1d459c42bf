"""All that an import would write, and its report."""

import hashlib
from dataclasses import dataclass, field
from uuid import UUID

from catalog.import_report import (
    MAX_LISTED,
    FamilyOutcome,
    ImportMessage,
    ImportReport,
    Missing,
    Suggestion,
)
from catalog.importing.charts.drafting import ChartReading
from catalog.importing.drafts import Reading
from catalog.models import SourcePage
from catalog.records import FamilyRecord
from catalog.undoing import Reverted
from catalog.upkeep import Proposal


@dataclass
class Plan:
    reading: Reading
    # For the file's families.
    proposals: list[Proposal]
    suggestion: Suggestion | None = None
    # For the families that it retires, or gives back their state before an earlier import.
    others: list[Proposal] = field(default_factory=list)
    withdrawn: list[FamilyRecord] = field(default_factory=list)
    missing: list[Missing] = field(default_factory=list)
    retires_missing: bool = False
    # By manufacturer and name: the data source that the file states, and its curves' speeds.
    origins: dict[tuple[str, str], tuple[str, list[float]]] = field(default_factory=dict)
    review: UUID | None = None
    # By id, the families of that review's earlier import.
    earlier: dict[int, Reverted] = field(default_factory=dict)
    # Once it is saved.
    import_id: UUID | None = None

    @property
    def is_refused(self) -> bool:
        return self.reading.problem_count > 0

    @property
    def changed(self) -> list[Proposal]:
        return [proposal for proposal in (*self.proposals, *self.others) if proposal.changes]

    @property
    def source_pages(self) -> list[SourcePage]:
        """The pictures that the changed families cite, to be saved with them."""
        read = self.reading.source_pages if isinstance(self.reading, ChartReading) else {}
        cited = {each["key"] for proposal in self.changed for each in proposal.record.source_pages}
        return [page for key, page in read.items() if key in cited]

    @property
    def basis(self) -> str:
        """A hash of the stored versions of the file's families, to tell that a preview is stale."""
        stamps = [proposal.before and proposal.before.stamp for proposal in self.proposals]
        return hashlib.sha256(repr(stamps).encode()).hexdigest()

    def most_telling(self) -> list[Proposal]:
        return sorted(self.proposals, key=lambda p: (not p.record.findings, not p.changes))

    def report(self, *, applied: bool = False) -> ImportReport:
        reading, changed = self.reading, self.changed
        created = sum(proposal.before is None for proposal in changed)
        left_out = reading.left_out if isinstance(reading, ChartReading) else []
        read = ImportReport(
            left_out_count=len(left_out),
            left_out=sorted(left_out, key=lambda each: (not each.is_doubtful, each.page))[
                :MAX_LISTED
            ],
            problem_count=reading.problem_count,
            problems=sorted(reading.problems, key=lambda problem: problem.row or 0),
            notes=list(reading.notes.values()),
            columns=list(reading.columns.values())[:MAX_LISTED],
            suggestion=self.suggestion,
            skipped_count=reading.skipped_count,
            skipped=sorted(reading.skipped, key=lambda skipped: skipped.row or 0),
        )
        if self.is_refused:
            return read
        jumps = [
            ImportMessage(code=change.code, message=change.message, place=proposal.record.full_name)
            for proposal in changed
            for change in proposal.changes
            if change.code == "price_jump"
        ]
        listed = [*self.most_telling(), *(each for each in self.others if each.changes)]
        return read.model_copy(
            update={
                "applied": applied,
                "created": created,
                "updated": len(changed) - created,
                "unchanged": sum(not proposal.changes for proposal in self.proposals),
                "flagged": sum(bool(proposal.record.findings) for proposal in self.proposals),
                "families": [_outcome(proposal) for proposal in listed[:MAX_LISTED]],
                "price_jump_count": len(jumps),
                "price_jumps": jumps[:MAX_LISTED],
                "missing_count": len(self.missing),
                "missing": self.missing[:MAX_LISTED],
                "retires_missing": self.retires_missing,
                "withdrawn": [record.full_name for record in self.withdrawn[:MAX_LISTED]],
                "import_id": self.import_id,
            }
        )


def _outcome(proposal: Proposal) -> FamilyOutcome:
    record, before = proposal.record, proposal.before
    return FamilyOutcome(
        id=before.id if before else record.id,
        manufacturer=record.manufacturer,
        name=record.name,
        is_demo=record.is_demo,
        action="created" if before is None else "updated" if proposal.changes else "unchanged",
        impellers=len(record.impellers),
        changes=proposal.changes,
        findings=proposal.findings,
    )
