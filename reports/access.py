"""Whoever may read a selection may read its reports, but those with prices are its team's."""

from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from reports.models import AssessmentReport, BatchReport, Report
from selection.access import owns, readable_selections, visible_snapshot
from selection.models import Selection, kept_for

LISTED = 30
AnyReport = Report | BatchReport | AssessmentReport


def reports_of(user: Any) -> list[QuerySet[Any]]:
    """Of selections, of bills and of installed pumps: all that the user may read and reissue."""
    return [
        Report.objects.filter(kept_for(user, "selection__")).defer("pdf"),
        BatchReport.objects.filter(kept_for(user, "batch__")).defer("pdf"),
        AssessmentReport.objects.filter(owner=user).defer("pdf"),
    ]


def report_of(user: Any, report_id: UUID) -> AnyReport:
    for reports in reports_of(user):
        if found := reports.filter(pk=report_id).first():
            return found
    raise Http404


def readable_reports(request: HttpRequest) -> QuerySet[Report]:
    allowed = Q(has_prices=False)
    if request.user.is_authenticated:
        allowed |= kept_for(request.user, "selection__")
    return Report.objects.filter(allowed, selection__in=readable_selections(request))


def readable_report(request: HttpRequest, report_id: UUID) -> Report:
    return get_object_or_404(readable_reports(request), pk=report_id)


def listing(request: HttpRequest, selection: Selection) -> dict[str, Any]:
    """The context of reports/list.html."""
    reports = list(readable_reports(request).filter(selection=selection).defer("pdf")[:LISTED])
    snapshot = visible_snapshot(request, selection)
    pumps = snapshot.candidates
    return {
        "selection": selection,
        "reports": [(report, report.ordered.chosen(snapshot)) for report in reports],
        "is_pending": not all(report.is_finished for report in reports),
        "may_order": owns(request, selection),
        "is_priced": any(pump.price is not None for pump in pumps),
        "has_others": len(pumps) > 1,
    }
