from django.http import HttpResponse
from django.utils.cache import add_never_cache_headers
from django.utils.http import content_disposition_header

from reports.models import AssessmentReport, BatchReport, Report

DOCX_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"


def pdf_response(report: Report | BatchReport | AssessmentReport) -> HttpResponse:
    return _attachment(bytes(report.pdf), "application/pdf", report.filename)


def docx_response(report: Report) -> HttpResponse:
    """For a finished report that is editable. Those of 1.1.0 and before were stored without it."""
    if not report.docx:
        from reports.render import compose_report  # Slow to import; seldom needed.

        report.docx = compose_report(report).docx()
        Report.objects.filter(pk=report.pk).update(docx=report.docx)
    name = report.filename.removesuffix(".pdf") + ".docx"
    return _attachment(bytes(report.docx), DOCX_CONTENT_TYPE, name)


def _attachment(content: bytes, content_type: str, filename: str) -> HttpResponse:
    response = HttpResponse(content, content_type=content_type)
    response["Content-Disposition"] = content_disposition_header(True, filename) or ""
    add_never_cache_headers(response)
    return response
