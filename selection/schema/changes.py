"""What an edit or a revision changed on a bill."""

from datetime import datetime
from typing import Any, Literal

from pydantic import Field

from service.schemas import Output


class FieldChange(Output):
    field: str = Field(description="A duty's, as a dotted path.")
    before: Any
    after: Any


class LineState(Output):
    status: Literal["selected", "no_pump", "invalid"]
    pump: str | None
    quantity: int | None
    price: float | None


class LineChange(Output):
    tag: str
    line: int | None = Field(description="Null for one that was removed.")
    change: Literal["added", "changed", "removed"]
    fields: list[FieldChange] = []
    before: LineState | None = None
    after: LineState | None = None
    choice: Literal["kept", "lost"] | None = Field(None, description="If a buyer had made one.")
    replaces_edit: bool = Field(False, description="A revision overwrote an edit of this line.")
    awarded_to: str | None = Field(None, description="The supplier, if the line had an award.")


class ChangeSummary(Output):
    lines: list[LineChange] = []
    unchanged: int = Field(0, description="How many lines stayed as they were.")
    subtotal_before: float | None = None
    subtotal_after: float | None = None


class BillChange(ChangeSummary):
    kind: Literal["edit", "revision"]
    revision: int
    author: str
    created_at: datetime


class BillChanges(Output):
    changes: list[BillChange] = Field(description="The latest first.")
