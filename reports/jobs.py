"""What a worker does with a report."""

from reports.assessing import render_assessment
from reports.bills import render_bill
from reports.models import AssessmentReport, BatchReport, Report
from reports.render import compose_report
from service.jobs import Progress, work_of
from service.memory import give_back


@work_of(Report)
def render_report(report: Report, progress: Progress) -> None:
    document = compose_report(report)
    report.pdf = document.pdf()
    if report.is_editable:
        report.docx = document.docx()


@work_of(BatchReport)
def render_batch_report(report: BatchReport, progress: Progress) -> None:
    report.pdf = render_bill(report.batch, report.ordered, progress)
    # Storing the PDF copies it twice, so first let go of the bill: 90 MB for 1,000 lines.
    report.refresh_from_db(fields=["batch"])
    give_back()


@work_of(AssessmentReport)
def render_assessment_report(report: AssessmentReport, progress: Progress) -> None:
    report.pdf = render_assessment(report)
