"""What a worker does with a report."""

from reports.assessing import render_assessment
from reports.bills import render_bill
from reports.models import AssessmentReport, BatchReport, Report
from reports.render import render_pdf
from service.jobs import Progress, work_of


@work_of(Report)
def render_report(report: Report, progress: Progress) -> None:
    snapshot = report.selection.snapshot
    report.pdf = render_pdf(
        snapshot if report.has_prices else snapshot.without_prices(), report.ordered
    )


@work_of(BatchReport)
def render_batch_report(report: BatchReport, progress: Progress) -> None:
    report.pdf = render_bill(report.batch, report.ordered, progress)


@work_of(AssessmentReport)
def render_assessment_report(report: AssessmentReport, progress: Progress) -> None:
    report.pdf = render_assessment(report)
