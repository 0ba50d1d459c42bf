"""Edit a bill's line, or take a revised schedule."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from pydantic import Field, SkipValidation, model_validator
from rest_framework.request import Request

from selection.api.batches import BatchState, ScheduleUpload, Seen, batch_state, finished_batch
from selection.batches.buying import line_of
from selection.batches.lines import checked_line
from selection.batches.revising import changes_of, edit_line, start_revision
from selection.batches.sheets import read_schedule
from selection.installed.replacing import with_measured_duty
from selection.models import Batch
from selection.schema.batch import (
    MAX_DUTIES,
    Bill,
    Schedule,
    ScheduledDuty,
    ScheduledReplacement,
)
from selection.schema.changes import BillChanges
from selection.schema.installed import InstalledPumpInput
from service.api.operations import Endpoint
from service.api.views import ApiView
from service.schemas import Input, Output
from service.strict_json import load_json


class RevisionRequest(Input):
    duties: list[SkipValidation[ScheduledDuty | ScheduledReplacement]] = Field(
        min_length=1, max_length=MAX_DUTIES, description="The whole schedule, as for a new batch."
    )


class LineEdit(ScheduledDuty):
    """A duty, as in a batch."""

    installed: SkipValidation[InstalledPumpInput | None] = Field(
        None, description="An installed pump's readings, in place of the head."
    )

    @model_validator(mode="before")
    @classmethod
    def _takes_the_measured_duty(cls, data: Any) -> Any:
        is_measured = isinstance(data, dict) and "installed" in data
        return with_measured_duty(data)[0] if is_measured else data


class LineDuty(Output):
    line: int
    tag: str
    version: int = Field(description="The batch's, to send back with an edit.")
    duty: dict[str, Any] = Field(
        description="The fields that were given; of an invalid line, those that could be read."
    )
    errors: dict[str, list[str]]


class OneLine(ApiView):
    @Endpoint("get_batch_line", LineDuty, raises=["not_ready"])
    def get(self, request: Request, id: UUID, n: int) -> LineDuty:
        """Read a line's duty, to edit it."""
        batch = finished_batch(self.user, id)
        line = line_of(batch, n)
        duty = batch.schedule.lines[n - 1].as_given
        return LineDuty(line=n, tag=line.tag, version=batch.version, duty=duty, errors=line.errors)

    @Endpoint(
        "edit_batch_line",
        Bill,
        query=Seen,
        body=LineEdit,
        raises=["not_ready", "conflict", "storage_full"],
    )
    def put(self, request: Request, id: UUID, n: int, query: Seen, body: LineEdit) -> Bill:
        """Put a duty in place of a line's, and get the bill as it then stands.

        The other lines stay as they are. With no `tag`, the line keeps its own.
        """
        batch = finished_batch(self.user, id)
        line = checked_line(load_json(request._request.body))
        edit_line(batch, n, line, self.user, query.version)
        return batch.bill


class Revisions(ApiView):
    @Endpoint("list_batch_changes", BillChanges)
    def get(self, request: Request, id: UUID) -> BillChanges:
        """List what the last 50 revisions and edits changed."""
        return BillChanges(changes=changes_of(get_object_or_404(Batch.owned_by(self.user), pk=id)))

    @Endpoint(
        "revise_batch",
        BatchState,
        202,
        query=Seen,
        body=RevisionRequest,
        upload=ScheduleUpload,
        creates="api:batch",
        bulk=True,
        raises=["conflict"],
    )
    def post(
        self, request: Request, id: UUID, query: Seen, body: RevisionRequest | ScheduleUpload
    ) -> Callable[[], BatchState]:
        """Take a revised schedule, matched to the bill by tag. The batch then runs again.

        Choices that still hold are kept, as are offers and awards. A tag that it lacks is removed.
        """
        batch = get_object_or_404(Batch.owned_by(self.user), pk=id)
        if isinstance(body, ScheduleUpload):
            schedule = read_schedule(body.file, body.columns)
        else:
            schedule = Schedule(lines=[checked_line(duty) for duty in body.duties])

        def start() -> BatchState:
            start_revision(batch, schedule, self.user, query.version)
            return batch_state(batch)

        return start
