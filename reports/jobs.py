"""What a worker does with a report."""

from reports.assessing import render_assessment
from reports.bills import render_bill
from reports.models import AssessmentReport, BatchReport, Report
from reports.render import compose_report
from service.jobs import Progress, work_of


@work_of(Report)
def render_report(report: Report, progress: Progress) -> None:
    document = compose_report(report)
    report.pdf = document.pdf()
    if report.is_editable:
        report.docx = document.docx()


@work_of(BatchReport)
def render_batch_report(report: BatchReport, progress: Progress) -> None:
    report.pdf = render_bill(report.batch, report.ordered, progress)


@work_of(AssessmentReport)
def render_assessment_report(report: AssessmentReport, progress: Progress) -> None:
    report.pdf = render_assessment(report)
