"""A bill's reply form, suppliers' offers, their evaluation and the awards."""

from collections.abc import Callable
from typing import Literal
from uuid import UUID

from django.contrib.auth.models import User
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from pydantic import Field
from rest_framework.request import Request

from selection import guarantees
from selection.api.batches import Seen, finished_batch
from selection.batches.files import MEDIA_TYPES
from selection.models import Batch, Quotation
from selection.quotations import awards, records
from selection.quotations.disclosure import Disclosure, disclosures
from selection.quotations.evaluation import evaluate, set_cost_basis
from selection.quotations.form import reply_form
from selection.quotations.presenting import evaluation_file
from selection.quotations.replies import MAX_REPLY_MB, read_reply
from selection.quotations.sheets import MAX_SHEET_MB
from selection.quotations.wanted import wanted_lines
from selection.schema.acceptance import Guaranteed
from selection.schema.quotations import (
    AwardRequest,
    CostBasis,
    Evaluation,
    FlaggedText,
    QuotationRequest,
    Quotations,
    QuotationState,
    QuotedLine,
)
from service.api.operations import Endpoint
from service.api.reading import CsvQuery, Upload
from service.api.views import ApiView
from service.schemas import Input, Output, Text

_CHANGES = ["not_ready", "conflict"]


class ReplyFormQuery(Input):
    flagged_text: FlaggedText = Field("print", description="As for the enquiry.")


class ReplyUpload(Upload):
    """The reply form, filled in: XLSX, XLS, ODS or CSV."""

    max_bytes = MAX_REPLY_MB * 2**20

    supplier: Text = Field("", description="Default: the form's, else the file's name.")


class SheetUpload(Upload):
    """A PDF of up to 10 pages, or a picture."""

    max_bytes = MAX_SHEET_MB * 2**20


class EvaluationQuery(CsvQuery):
    format: Literal["json", "csv", "xlsx"] = "json"


class EnquiryCheck(Output):
    warnings: list[Disclosure] = Field(description="Free text that names a maker or a price.")
    left_out: list[int] = Field(description="Lines that have no valid duty.")


class Enquiry(ApiView):
    @Endpoint("check_enquiry", EnquiryCheck, raises=["not_ready"])
    def get(self, request: Request, id: UUID) -> EnquiryCheck:
        """See what the enquiry and its reply form would give away, or leave out."""
        batch = finished_batch(self.user, id)
        wanted = wanted_lines(batch)
        missing = {line.line for line in batch.bill.lines} - {each.line.line for each in wanted}
        return EnquiryCheck(warnings=disclosures(wanted), left_out=sorted(missing))


class ReplyForm(ApiView):
    @Endpoint(
        "download_reply_form",
        query=ReplyFormQuery,
        downloads=[MEDIA_TYPES["xlsx"]],
        raises=["not_ready"],
    )
    def get(self, request: Request, id: UUID, query: ReplyFormQuery) -> HttpResponse:
        """Download the spreadsheet that a supplier fills in."""
        return reply_form(finished_batch(self.user, id), query.flagged_text)


class QuotationList(ApiView):
    @Endpoint("list_offers", Quotations, raises=["not_ready"])
    def get(self, request: Request, id: UUID) -> Quotations:
        """List the offers that a bill has had, the oldest first."""
        return Quotations(offers=records.summaries_of(finished_batch(self.user, id)))

    @Endpoint(
        "add_offer",
        QuotationState,
        201,
        body=QuotationRequest,
        upload=ReplyUpload,
        creates="api:offer",
        raises=_CHANGES,
    )
    def post(
        self, request: Request, id: UUID, body: QuotationRequest | ReplyUpload
    ) -> Callable[[], QuotationState]:
        """Add a supplier's offer, as the filled reply form or as JSON.

        A faulty row of a file is kept, listed in `errors`, and left out until it is mended. Where
        the supplier had quoted a line before, this offer supersedes that.
        """
        batch, file = finished_batch(self.user, id), ("", b"")
        if isinstance(body, ReplyUpload):
            reply = read_reply(batch, body.file, body.supplier, body.filename)
            file = body.filename, body.file
        else:
            reply = records.reply_of(batch, body)
        return lambda: records.state_of(batch, records.add_quotation(batch, reply, *file))


def _own_quotation(user: User, quotation_id: UUID) -> tuple[Batch, Quotation]:
    quotation = get_object_or_404(Quotation.open_to(user), pk=quotation_id)
    return finished_batch(user, quotation.batch_id), quotation


class OneQuotation(ApiView):
    @Endpoint("get_offer", QuotationState, raises=["not_ready"])
    def get(self, request: Request, id: UUID) -> QuotationState:
        """Read an offer, line by line."""
        return records.state_of(*_own_quotation(self.user, id))

    @Endpoint("delete_offer", status=204, raises=_CHANGES)
    def delete(self, request: Request, id: UUID) -> None:
        """Delete an offer of which no line is awarded."""
        records.delete_quotation(*_own_quotation(self.user, id))


class QuotationGuarantee(ApiView):
    @Endpoint("get_offer_guarantee", Guaranteed, raises=["not_ready"])
    def get(self, request: Request, id: UUID, n: int) -> Guaranteed:
        """Read an offered pump's figures as `calculators/acceptance-test/` takes them."""
        batch, quotation = _own_quotation(self.user, id)
        return guarantees.of_offer(batch, records.pump_of(quotation, n))


class QuotationLine(ApiView):
    @Endpoint("mend_offer_line", QuotationState, query=Seen, body=QuotedLine, raises=_CHANGES)
    def put(
        self, request: Request, id: UUID, n: int, query: Seen, body: QuotedLine
    ) -> QuotationState:
        """Put these figures in place of those of an offer's line, counted from 1."""
        batch, quotation = _own_quotation(self.user, id)
        records.mend(batch, quotation, n, body, query.version)
        return records.state_of(batch, quotation)


class QuotationSheet(ApiView):
    @Endpoint(
        "attach_curve_sheet", QuotationState, 202, upload=SheetUpload, bulk=True, raises=_CHANGES
    )
    def post(self, request: Request, id: UUID, n: int, body: SheetUpload) -> QuotationState:
        """Attach the supplier's curve sheet to an offer's line.

        Once read, the evaluation holds the line to it. It does not enter the catalogue.
        """
        batch, quotation = _own_quotation(self.user, id)
        records.attach_sheet(batch, quotation, n, body.filename, body.file, self.user)
        return records.state_of(batch, quotation)


class BatchEvaluation(ApiView):
    @Endpoint(
        "get_evaluation",
        Evaluation,
        query=EvaluationQuery,
        downloads=[*MEDIA_TYPES.values()],
        raises=["not_ready"],
    )
    def get(self, request: Request, id: UUID, query: EvaluationQuery) -> Evaluation | HttpResponse:
        """Compare each line's offers, the best first."""
        batch = finished_batch(self.user, id)
        if query.format == "json":
            return evaluate(batch)
        return evaluation_file(batch, evaluate(batch), query.format, query.separator)


class BatchCostBasis(ApiView):
    @Endpoint("set_cost_basis", Evaluation, query=Seen, body=CostBasis, raises=_CHANGES)
    def put(self, request: Request, id: UUID, query: Seen, body: CostBasis) -> Evaluation:
        """Say how energy is priced in the evaluation, where a line's duty does not."""
        batch = finished_batch(self.user, id)
        set_cost_basis(batch, body, query.version)
        return evaluate(batch)


class Awards(ApiView):
    @Endpoint("award_offers", Evaluation, query=Seen, body=AwardRequest, raises=_CHANGES)
    def post(self, request: Request, id: UUID, query: Seen, body: AwardRequest) -> Evaluation:
        """Award one line, or all that are open, and get the evaluation as it then stands."""
        batch = finished_batch(self.user, id)
        awards.award(batch, body, self.user, query.version)
        return evaluate(batch)


class LineAward(ApiView):
    @Endpoint("withdraw_award", status=204, query=Seen, raises=_CHANGES)
    def delete(self, request: Request, id: UUID, n: int, query: Seen) -> None:
        """Withdraw the award of a bill's line, if it has one."""
        awards.withdraw(finished_batch(self.user, id), n, query.version)
