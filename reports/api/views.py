"""Order reports, follow them and download them."""

from collections.abc import Callable
from typing import Literal
from uuid import UUID

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import get_language
from pydantic import Field
from rest_framework.request import Request

from reports.downloads import pdf_response
from reports.models import Report
from reports.options import ReportOptions
from reports.ordering import order_report
from selection.api.selections import own_selection
from service.api.jobs import JobQuery, JobState, require_done, retry_failed
from service.api.operations import Operation
from service.api.paging import Page
from service.api.views import ApiView


class ReportOrder(ReportOptions):
    language: Literal["pt-br", "en"] = Field(
        default_factory=get_language,  # type: ignore[arg-type]
        description="Default: the request's `Accept-Language`, else `pt-br`.",
    )


class ReportQuery(JobQuery):
    lookups = {"kind": "options__kind"}

    selection_id: UUID | None = None
    kind: Literal["datasheet", "calculation", "comparison"] | None = None
    language: Literal["pt-br", "en"] | None = None


class ReportState(JobState):
    selection_id: UUID
    language: str
    kind: str
    options: ReportOptions
    pdf_url: str | None = Field(description="Null until the report is done.")


def _state(report: Report) -> ReportState:
    is_done = report.status == Report.Status.DONE
    pdf_url = reverse("api:report-pdf", args=[report.pk]) if is_done else None
    return ReportState.of(report, options=report.ordered, pdf_url=pdf_url)


def _own_reports(user: User) -> QuerySet[Report]:
    return Report.objects.filter(selection__owner=user).defer("pdf")


class SelectionReports(ApiView):
    @Operation("order_report", ReportState, 202, body=ReportOrder, creates="api:report")
    def post(self, request: Request, id: UUID, body: ReportOrder) -> Callable[[], ReportState]:
        """Order a PDF of a selection.

        The body is optional; without one, it is the datasheet of the first candidate.
        """
        return lambda: _state(order_report(own_selection(self.user, id), body, self.user))


class ReportList(ApiView):
    @Operation("list_reports", Page[ReportState], query=ReportQuery)
    def get(self, request: Request, query: ReportQuery) -> Page[ReportState]:
        """List your reports."""
        return Page[ReportState].of(request, query, _own_reports(self.user), _state)


class OneReport(ApiView):
    @Operation("get_report", ReportState)
    def get(self, request: Request, id: UUID) -> ReportState:
        """Read a report's status."""
        return _state(get_object_or_404(_own_reports(self.user), pk=id))


class ReportPdf(ApiView):
    @Operation("download_report", downloads=["application/pdf"], raises=["not_ready"])
    def get(self, request: Request, id: UUID) -> HttpResponse:
        """Download a report that is done."""
        report = get_object_or_404(_own_reports(self.user), pk=id)
        require_done(report)
        return pdf_response(report)


class ReportRetry(ApiView):
    @Operation("retry_report", ReportState, 202, raises=["conflict"])
    def post(self, request: Request, id: UUID) -> ReportState:
        """Run a failed report again."""
        report = get_object_or_404(_own_reports(self.user), pk=id)
        retry_failed(report)
        return _state(report)
