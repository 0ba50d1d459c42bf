from django.http import HttpResponse
from django.utils.cache import add_never_cache_headers
from django.utils.http import content_disposition_header

from reports.models import AssessmentReport, BatchReport, Report


def pdf_response(report: Report | BatchReport | AssessmentReport) -> HttpResponse:
    response = HttpResponse(bytes(report.pdf), content_type="application/pdf")
    response["Content-Disposition"] = content_disposition_header(True, report.filename) or ""
    add_never_cache_headers(response)
    return response
