"""What an import did, would do, or why it was refused."""

from typing import Literal
from uuid import UUID

from django.utils.translation import gettext as _
from pydantic import ConfigDict, Field

from service.notices import Notice, Term
from service.schemas import Output

MAX_LISTED = 1_000


class ImportMessage(Output):
    """A reason for refusing a file, or a note on how it was read."""

    model_config = ConfigDict(title="Problem")  # As the OpenAPI document has always named it.

    code: str
    message: str
    place: str | None = Field(None, description="Sheet, row and column, or a path in JSON.")
    row: int | None = None
    option: str | None = Field(None, description="The option that would settle it.")

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class SkippedRow(ImportMessage):
    """A row of a list that was not applied. It does not stop the others."""

    model_config = ConfigDict(title="SkippedRow")

    likeliest: str | None = Field(None, description="The pump that it most probably means.")


class Missing(Output):
    """A family of the same source that the file lacks, or some impellers of one that it has."""

    id: int
    manufacturer: str
    name: str
    impellers: list[Term] | None = Field(description="Null for the whole family.")

    @property
    def description(self) -> str:
        parts = "; ".join(each.message for each in self.impellers or ())
        return f"{self.manufacturer} {self.name}: {parts or _('the whole family')}"


class LeftOut(Output):
    """A page of a PDF or a picture that gave nothing, or a curve on it that is not imported."""

    page: int
    curve: str | None = Field(description="Null for the page as a whole.")
    code: str
    message: str
    is_doubtful: bool = Field(description="Whether a review could still bring it in.")
    option: str | None = Field(None, description="The option that would settle it.")


class ColumnReading(Output):
    header: str
    field: str | None = Field(description="Null if the column was left out.")
    unit: str | None
    samples: list[str]


class FamilyOutcome(Output):
    id: int | None = Field(description="Null for a family that is not saved yet.")
    manufacturer: str
    name: str
    is_demo: bool
    action: Literal["created", "updated", "unchanged"]
    impellers: int
    changes: list[Notice]
    findings: list[Notice]


class Suggestion(Output):
    """What the file suggests for the options of these names. It is never applied unasked."""

    untyped_families: int = Field(description="How many are left with no pump type.")
    pump_type: str | None
    pump_type_reason: str | None
    close_coupled: bool | None = Field(description="Whether they are sold with their motor.")
    close_coupled_reason: str | None


class ImportReport(Output):
    """With any problem, nothing is written. Each list holds at most its first 1,000 entries."""

    applied: bool = Field(False, description="False for a dry run and for a refused file.")
    created: int = 0
    updated: int = 0
    unchanged: int = 0
    flagged: int = Field(0, description="Families with findings; they are listed first.")
    problem_count: int = 0
    problems: list[ImportMessage] = []
    notes: list[ImportMessage] = []
    columns: list[ColumnReading] = []
    families: list[FamilyOutcome] = []
    left_out_count: int = 0
    left_out: list[LeftOut] = Field([], description="Of a PDF or a picture; doubts come first.")
    suggestion: Suggestion | None = Field(None, description="Null if there is nothing to ask.")
    skipped_count: int = 0
    skipped: list[SkippedRow] = Field([], description="Rows of a list that were not applied.")
    price_jump_count: int = 0
    price_jumps: list[ImportMessage] = Field([], description="Prices that move by more than half.")
    missing_count: int = 0
    missing: list[Missing] = Field([], description="What `retire_missing` retires.")
    retires_missing: bool = False
    withdrawn: list[str] = Field(
        [], description="Families that an earlier import of this review put in, and that go."
    )
    import_id: UUID | None = Field(None, description="To undo it by. Null if nothing changed.")

    @property
    def family_count(self) -> int:
        return self.created + self.updated + self.unchanged
