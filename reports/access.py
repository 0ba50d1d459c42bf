"""Whoever may read a selection may read its reports, but those with prices are its owner's."""

from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from reports.models import Report
from selection.access import owns, readable_selections, visible_snapshot
from selection.models import Selection

LISTED = 30


def readable_reports(request: HttpRequest) -> QuerySet[Report]:
    allowed = Q(has_prices=False)
    if request.user.is_authenticated:
        allowed |= Q(selection__owner=request.user)
    return Report.objects.filter(allowed, selection__in=readable_selections(request))


def readable_report(request: HttpRequest, report_id: UUID) -> Report:
    return get_object_or_404(readable_reports(request), pk=report_id)


def listing(request: HttpRequest, selection: Selection) -> dict[str, Any]:
    """The context of reports/list.html."""
    reports = list(readable_reports(request).filter(selection=selection).defer("pdf")[:LISTED])
    pumps = visible_snapshot(request, selection).candidates
    return {
        "selection": selection,
        "reports": [(report, report.ordered.chosen(selection.snapshot)) for report in reports],
        "is_pending": not all(report.is_finished for report in reports),
        "may_order": owns(request, selection),
        "is_priced": any(pump.price is not None for pump in pumps),
        "has_others": len(pumps) > 1,
    }
