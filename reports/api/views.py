"""Order reports, follow them and download them."""

from collections.abc import Callable
from typing import Any, Literal
from uuid import UUID

from django.db.models import F, QuerySet, UUIDField, Value
from django.db.models.functions import Cast
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from pydantic import Field
from rest_framework.request import Request

from reports.access import AnyReport, report_of, reports_of
from reports.downloads import DOCX_CONTENT_TYPE, docx_response, pdf_response
from reports.models import AssessmentReport, BatchReport, Report
from reports.options import AcceptanceOptions, AssessmentOptions, BatchReportOptions, ReportOptions
from reports.ordering import order_assessment_report, order_batch_report, order_report
from selection.api.batches import finished_batch
from selection.api.selections import own_selection
from selection.calculators.acceptance import judge_test
from selection.installed import assess
from selection.quotations.disclosure import Disclosure, disclosures
from selection.quotations.wanted import wanted_lines
from selection.schema.acceptance import AcceptanceInput
from selection.schema.installed import InstalledPumpInput
from service.api.errors import ApiError
from service.api.jobs import JobQuery, JobState, require_done, retry_failed
from service.api.operations import Endpoint
from service.api.paging import Page
from service.api.views import ApiView
from service.schemas import InputError

_LISTED = ("id", "status", "progress", "error", "created_at", "finished_at", "language", "options")


def _language() -> Any:
    return Field(
        default_factory=get_language,
        description="Default: the request's `Accept-Language`, else `pt-br`.",
    )


class ReportOrder(ReportOptions):
    language: Literal["pt-br", "en"] = _language()


class BatchReportOrder(BatchReportOptions):
    language: Literal["pt-br", "en"] = _language()


class AssessmentOrder(AssessmentOptions):
    installed: InstalledPumpInput = Field(description="As the calculator takes it.")
    language: Literal["pt-br", "en"] = _language()


class AcceptanceOrder(AcceptanceOptions):
    test: AcceptanceInput = Field(description="As the calculator takes it.")
    language: Literal["pt-br", "en"] = _language()


class ReportQuery(JobQuery):
    lookups = {"kind": "options__kind", "selection_id": "of_selection", "batch_id": "of_batch"}

    selection_id: UUID | None = None
    kind: (
        Literal[
            "datasheet",
            "calculation",
            "comparison",
            "datasheets",
            "enquiry",
            "assessment",
            "acceptance-test",
            "evaluation",
        ]
        | None
    ) = None
    language: Literal["pt-br", "en"] | None = None
    batch_id: UUID | None = None


class _ReportsOfEveryKind(ReportQuery):
    """Filters each table, which cannot be done once they are joined."""

    owner_id: int = Field(exclude=True)

    def apply(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        nothing = Cast(Value(None), UUIDField())
        single = rows.annotate(of_selection=F("selection_id"), of_batch=nothing)
        whole, assessed = reports_of(self.owner_id)[1:]
        whole = whole.annotate(of_selection=nothing, of_batch=F("batch_id"))
        assessed = assessed.annotate(of_selection=nothing, of_batch=nothing)
        first, *others = (
            ReportQuery.apply(self, each).order_by().values(*_LISTED, "of_selection", "of_batch")
            for each in (single, whole, assessed)
        )
        return first.union(*others, all=True).order_by(self.ordering, "id")


class ReportState(JobState):
    selection_id: UUID | None = Field(
        description="Null in the report of a batch, an installed pump or a test."
    )
    language: str
    kind: str
    options: ReportOptions | BatchReportOptions | AssessmentOptions | AcceptanceOptions
    pdf_url: str | None = Field(description="Null until the report is done.")
    batch_id: UUID | None = None
    docx_url: str | None = Field(None, description="Only of a datasheet or calculation report.")
    warnings: list[Disclosure] = Field(
        [], description="In the answer to an enquiry's order: the makers and prices that it prints."
    )


def _options(report: AnyReport) -> ReportOptions | BatchReportOptions | AssessmentOptions:
    if not isinstance(report, AssessmentReport):
        return report.ordered
    return (AcceptanceOptions if report.is_of_test else AssessmentOptions).parse(report.options)


def _state(report: AnyReport) -> ReportState:
    is_done = report.status == Report.Status.DONE
    options = _options(report)
    has_docx = is_done and isinstance(report, Report) and report.is_editable
    return ReportState.of(
        report,
        kind=options.kind,
        warnings=[],
        options=options,
        pdf_url=reverse("api:report-pdf", args=[report.pk]) if is_done else None,
        docx_url=reverse("api:report-docx", args=[report.pk]) if has_docx else None,
        selection_id=getattr(report, "selection_id", None),
        batch_id=getattr(report, "batch_id", None),
    )


def _listed_state(row: Any) -> ReportState:
    fields = {name: row[name] for name in _LISTED}
    if row["of_batch"]:
        return _state(BatchReport(batch_id=row["of_batch"], **fields))
    if row["of_selection"]:
        return _state(Report(selection_id=row["of_selection"], **fields))
    return _state(AssessmentReport(**fields))


class AssessmentReports(ApiView):
    @Endpoint(
        "order_assessment_report", ReportState, 202, body=AssessmentOrder, creates="api:report"
    )
    def post(self, request: Request, body: AssessmentOrder) -> Callable[[], ReportState]:
        """Order the PDF of an installed pump's assessment."""
        try:
            found = assess(body.installed)
        except InputError as error:
            raise error.under("installed") from None
        options = AssessmentOptions.parse(body.model_dump(exclude={"installed", "language"}))
        whose = {"owner": self.user, "language": body.language}
        return lambda: _state(order_assessment_report(body.installed, found, options, **whose))


class AcceptanceReports(ApiView):
    @Endpoint(
        "order_acceptance_report", ReportState, 202, body=AcceptanceOrder, creates="api:report"
    )
    def post(self, request: Request, body: AcceptanceOrder) -> Callable[[], ReportState]:
        """Order the PDF of an acceptance test, for both parties to sign."""
        try:
            found = judge_test(body.test)
        except InputError as error:
            raise error.under("test") from None
        options = AcceptanceOptions.parse(body.model_dump(exclude={"test", "language"}))
        whose = {"owner": self.user, "language": body.language}
        return lambda: _state(order_assessment_report(body.test, found, options, **whose))


class BatchReports(ApiView):
    @Endpoint(
        "order_batch_report",
        ReportState,
        202,
        body=BatchReportOrder,
        creates="api:report",
        bulk=True,
        raises=["not_ready"],
    )
    def post(self, request: Request, id: UUID, body: BatchReportOrder) -> Callable[[], ReportState]:
        """Order one PDF for a whole bill: `datasheets`, an `enquiry` or an `evaluation`."""
        batch = finished_batch(self.user, id)
        prints_all = body.kind == "enquiry" and body.flagged_text == "print"
        found = {"warnings": disclosures(wanted_lines(batch)) if prints_all else []}
        return lambda: _state(order_batch_report(batch, body)).model_copy(update=found)


class SelectionReports(ApiView):
    @Endpoint("order_report", ReportState, 202, body=ReportOrder, creates="api:report")
    def post(self, request: Request, id: UUID, body: ReportOrder) -> Callable[[], ReportState]:
        """Order a PDF of a selection.

        The body is optional; without one, it is the datasheet of the first candidate.
        """
        return lambda: _state(order_report(own_selection(self.user, id), body, self.user))


class ReportList(ApiView):
    @Endpoint("list_reports", Page[ReportState], query=ReportQuery)
    def get(self, request: Request, query: ReportQuery) -> Page[ReportState]:
        """List your reports."""
        query = _ReportsOfEveryKind(**dict(query), owner_id=self.user.pk)
        return Page[ReportState].of(request, query, reports_of(self.user)[0], _listed_state)


class OneReport(ApiView):
    @Endpoint("get_report", ReportState)
    def get(self, request: Request, id: UUID) -> ReportState:
        """Read a report's status."""
        return _state(report_of(self.user, id))


class ReportPdf(ApiView):
    @Endpoint("download_report", downloads=["application/pdf"], raises=["not_ready"])
    def get(self, request: Request, id: UUID) -> HttpResponse:
        """Download a report that is done."""
        report = report_of(self.user, id)
        require_done(report)
        return pdf_response(report)


class ReportDocx(ApiView):
    @Endpoint("download_report_docx", downloads=[DOCX_CONTENT_TYPE], raises=["not_ready"])
    def get(self, request: Request, id: UUID) -> HttpResponse:
        """Download a datasheet or calculation report that is done, as an editable document."""
        report = report_of(self.user, id)
        if not (isinstance(report, Report) and report.is_editable):
            raise ApiError("not_found", _("Only a datasheet or calculation report comes as DOCX."))
        require_done(report)
        return docx_response(report)


class ReportRetry(ApiView):
    @Endpoint("retry_report", ReportState, 202, raises=["conflict"])
    def post(self, request: Request, id: UUID) -> ReportState:
        """Run a failed report again."""
        report = report_of(self.user, id)
        retry_failed(report)
        return _state(report)
