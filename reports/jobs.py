"""What a worker does with a report."""

from reports.models import Report
from reports.render import render_pdf
from service.jobs import Progress, work_of


@work_of(Report)
def render_report(report: Report, progress: Progress) -> None:
    snapshot = report.selection.snapshot
    report.pdf = render_pdf(
        snapshot if report.has_prices else snapshot.without_prices(), report.ordered
    )
