"""The one way to order a report, for pages and the API alike."""

from typing import Any

from django.utils.translation import gettext as _

from reports.models import AssessmentReport, BatchReport, Report
from reports.options import AssessmentOptions, BatchReportOptions, ReportOptions
from selection.access import works_on
from selection.models import Batch, Selection
from selection.schema.installed import Assessment, InstalledPumpInput
from service.schemas import InputError


def order_report(selection: Selection, options: ReportOptions, owner: Any = None) -> Report:
    """Queue the report. Raises InputError for a rank that the selection does not have."""
    snapshot = selection.snapshot
    options.chosen(snapshot)
    may_see_prices = owner is not None and works_on(owner, selection)
    is_priced = any(pump.price is not None for pump in snapshot.candidates)
    report = Report(
        selection=selection,
        owner=owner,
        language=options.language,
        options=options.model_dump(),
        has_prices=options.include_prices and may_see_prices and is_priced,
    )
    return report.submit()


def order_batch_report(batch: Batch, options: BatchReportOptions) -> BatchReport:
    """Queue it, for a batch that is done. Raises InputError if it would have no line."""
    totals = batch.bill.totals
    if options.kind == "enquiry":
        if not totals.selected + totals.no_pump:
            raise InputError({"kind": _("The bill has no valid line.")})
        options = options.model_copy(
            update={"include_prices": False, "include_alternatives": False}
        )
    elif not totals.selected:
        raise InputError({"kind": _("No line of the bill has a pump.")})
    fields = {"owner": batch.owner, "language": options.language, "options": options.model_dump()}
    return BatchReport(batch=batch, **fields).submit()


def order_assessment_report(
    given: InstalledPumpInput, found: Assessment, options: AssessmentOptions, **fields: Any
) -> AssessmentReport:
    """Queue it. `fields` say whose it is, and may give its language."""
    return AssessmentReport(
        **fields,
        options=options.model_dump(),
        request_json=given.model_dump_json(),
        assessment_json=found.model_dump_json(exclude_computed_fields=True),
    ).submit()
