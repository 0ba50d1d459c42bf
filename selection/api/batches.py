"""Submit a pump schedule, follow it, and fetch its bill of materials."""

from collections.abc import Callable
from datetime import datetime
from typing import Literal
from uuid import UUID

from django.contrib.auth.models import User
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from pydantic import Field
from rest_framework.request import Request

from selection.api.projects import NO_PROJECT, UnderProject
from selection.batches.billing import rename, start_batch
from selection.batches.buying import choose, open_line
from selection.batches.files import MEDIA_TYPES, FileFormat, bill_file, template_file
from selection.batches.lines import schedule_of
from selection.batches.sheets import MAX_FILE_MB, read_schedule
from selection.models import Batch
from selection.schema.batch import BatchRequest, Bill, LineChoice
from selection.schema.result import SelectionResult
from service.api.errors import ApiError, describe
from service.api.jobs import JobQuery, JobState, require_done, retry_failed
from service.api.operations import Endpoint
from service.api.paging import Page
from service.api.reading import ColumnMeanings, CsvQuery, Upload
from service.api.views import ApiView
from service.schemas import Input, InputError, Text


class ScheduleUpload(Upload):
    """CSV, TSV, XLSX, XLS or ODS, with headers as in `batches/template/`."""

    max_bytes = MAX_FILE_MB * 2**20

    columns: ColumnMeanings = Field(
        default_factory=dict,
        description="A JSON object from the file's headers, or positions such as `#3`, to known "
        'ones: `{"Débit": "flow (L/s)"}`. `requirements` keeps a column for the enquiry only, and '
        "an empty meaning leaves it out.",
    )


class BatchUpload(ScheduleUpload):
    """CSV, TSV, XLSX, XLS or ODS, with headers as in `batches/template/`."""

    reference: Text = Field("", description="Default: the file's name.")


class BatchQuery(JobQuery):
    reference: Text | None = None
    project: UUID | None = None


class BillQuery(CsvQuery):
    format: Literal["json", "csv", "xlsx"] = "json"


class TemplateQuery(CsvQuery):
    format: FileFormat = "xlsx"


class BatchState(JobState):
    reference: str
    line_count: int
    bill_url: str | None = Field(description="Null until the batch is done.")
    project_id: UUID | None = None
    revision: int = Field(1, description="1, and one more for each revised schedule.")
    version: int = Field(0, description="Rises with every change to its bill, offers or awards.")
    expires_at: datetime | None = Field(
        None, description="When it will be deleted. Null under a project, and while it runs."
    )


class BatchName(Input):
    reference: Text


class Seen(Input):
    version: int | None = Field(
        None,
        ge=0,
        description="The batch's `version` when you read it. If someone has since changed what "
        "this would change, the answer is 409 and nothing is done.",
    )


NOT_STATED = Seen()


def batch_state(batch: Batch) -> BatchState:
    is_done = batch.status == Batch.Status.DONE
    bill_url = reverse("api:batch-bill", args=[batch.pk]) if is_done else None
    return BatchState.of(batch, bill_url=bill_url)


class BatchList(ApiView):
    @Endpoint("list_batches", Page[BatchState], query=BatchQuery)
    def get(self, request: Request, query: BatchQuery) -> Page[BatchState]:
        """List your batches."""
        return Page[BatchState].of(request, query, Batch.owned_by(self.user), batch_state)

    @Endpoint(
        "create_batch",
        BatchState,
        202,
        query=UnderProject,
        body=BatchRequest,
        upload=BatchUpload,
        creates="api:batch",
        bulk=True,
        raises=["not_found"],
    )
    def post(
        self, request: Request, body: BatchRequest | BatchUpload, query: UnderProject = NO_PROJECT
    ) -> Callable[[], BatchState]:
        """Select pumps for up to 1,000 duties, sent as JSON or as a spreadsheet of up to 5 MB.

        An invalid duty does not refuse the batch: its line of the bill has the errors.
        """
        project = query.chosen(self.user)
        if isinstance(body, BatchUpload):
            schedule, reference = (
                read_schedule(body.file, body.columns),
                body.reference or body.filename,
            )
        else:
            schedule, reference = schedule_of(body), body.reference
        return lambda: batch_state(start_batch(schedule, reference, self.user, project))


class OneBatch(ApiView):
    @Endpoint("get_batch", BatchState)
    def get(self, request: Request, id: UUID) -> BatchState:
        """Read a batch's status and progress."""
        return batch_state(get_object_or_404(Batch.owned_by(self.user), pk=id))

    @Endpoint("rename_batch", BatchState, body=BatchName)
    def put(self, request: Request, id: UUID, body: BatchName) -> BatchState:
        """Rename a batch and its bill."""
        batch = get_object_or_404(Batch.owned_by(self.user), pk=id)
        rename(batch, body.reference)
        return batch_state(batch)

    @Endpoint("delete_batch", status=204)
    def delete(self, request: Request, id: UUID) -> None:
        """Delete a batch, with its offers and documents. Lines opened as selections stay."""
        get_object_or_404(Batch.owned_by(self.user), pk=id).delete()


class BatchBill(ApiView):
    @Endpoint(
        "get_bill", Bill, query=BillQuery, downloads=[*MEDIA_TYPES.values()], raises=["not_ready"]
    )
    def get(self, request: Request, id: UUID, query: BillQuery) -> Bill | HttpResponse:
        """Fetch the bill of materials of a batch that is done."""
        batch = finished_batch(self.user, id)
        if query.format == "json":
            return batch.bill
        return bill_file(batch.bill, query.format, query.separator, batch.schedule)


def finished_batch(user: User, batch_id: UUID) -> Batch:
    batch = get_object_or_404(Batch.owned_by(user), pk=batch_id)
    require_done(batch)
    return batch


class LineSelection(ApiView):
    @Endpoint("open_batch_line", SelectionResult, raises=["not_ready", "conflict"])
    def post(self, request: Request, id: UUID, n: int) -> SelectionResult:
        """Open a line, counted from 1, as a stored selection: the same one each time.

        It has the warning `bill_outdated` if its pumps are no longer those of the bill.
        """
        try:
            selection = open_line(finished_batch(self.user, id), n)
        except InputError as error:
            raise ApiError("conflict", describe(error)) from None
        return SelectionResult.of(selection.pk, selection.snapshot)


class LinePump(ApiView):
    @Endpoint(
        "choose_batch_pump", Bill, query=Seen, body=LineChoice, raises=["not_ready", "conflict"]
    )
    def post(
        self, request: Request, id: UUID, n: int, body: LineChoice, query: Seen = NOT_STATED
    ) -> Bill:
        """Put one of a line's alternatives on the bill, and get the bill as it then stands."""
        batch = finished_batch(self.user, id)
        choose(batch, {n: body.rank}, query.version)
        return batch.bill


class BatchRetry(ApiView):
    @Endpoint("retry_batch", BatchState, 202, bulk=True, raises=["conflict"])
    def post(self, request: Request, id: UUID) -> BatchState:
        """Run a failed batch again."""
        batch = get_object_or_404(Batch.owned_by(self.user), pk=id)
        retry_failed(batch)
        return batch_state(batch)


class BatchTemplate(ApiView):
    @Endpoint("download_batch_template", query=TemplateQuery, downloads=[*MEDIA_TYPES.values()])
    def get(self, request: Request, query: TemplateQuery) -> HttpResponse:
        """Download a pump schedule to start from."""
        return template_file(query.format, query.separator)
