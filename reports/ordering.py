"""The one way to order a report, for pages and the API alike."""

from collections.abc import Iterable
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from reports.models import AssessmentReport, BatchReport, Report
from reports.options import AssessmentOptions, BatchReportOptions, ReportOptions
from selection.access import works_on
from selection.models import Batch, Selection
from selection.quotations.wanted import wanted_lines
from selection.schema.acceptance import Acceptance, AcceptanceInput
from selection.schema.installed import Assessment, InstalledPumpInput
from service.schemas import InputError

Options = TypeVar("Options", ReportOptions, BatchReportOptions)
# What names the job, and so does not follow a selection or a bill to another project.
_OF_THE_JOB = {"project", "client", "art"}


def usual_identification(kept: Selection | Batch, names: Iterable[str]) -> dict[str, Any]:
    """As its last report was identified, but with the project and client of where it now is."""
    last, carried = kept.reports.defer("pdf").first(), set(names)
    if last and kept.moved_at and last.created_at < kept.moved_at:
        carried -= _OF_THE_JOB
    return (last.ordered.model_dump(include=carried) if last else {}) | _job_of(kept)


def _job_of(kept: Selection | Batch) -> dict[str, str]:
    return {"project": kept.project.name, "client": kept.project.client} if kept.project else {}


def _identified(options: Options, kept: Selection | Batch) -> Options:
    """What the order states stands, even a blank."""
    job = _job_of(kept)
    return options.model_copy(
        update={name: job[name] for name in job.keys() - options.model_fields_set}
    )


def order_report(selection: Selection, options: ReportOptions, owner: Any = None) -> Report:
    """Queue the report. Raises InputError for a rank that the selection does not have."""
    snapshot, options = selection.snapshot, _identified(options, selection)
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
    totals, options = batch.bill.totals, _identified(options, batch)
    if options.kind == "enquiry":
        if not wanted_lines(batch):
            raise InputError({"kind": _("The bill has no valid line.")})
        options = options.model_copy(
            update={"include_prices": False, "include_alternatives": False}
        )
    elif options.kind == "evaluation":
        if not batch.quotations.exists():
            raise InputError({"kind": _("The bill has no offer to evaluate.")})
        options = options.model_copy(update={"include_prices": True, "include_alternatives": False})
    elif not totals.selected:
        raise InputError({"kind": _("No line of the bill has a pump.")})
    fields = {"owner": batch.owner, "language": options.language, "options": options.model_dump()}
    return BatchReport(batch=batch, **fields).submit()


def order_assessment_report(
    given: InstalledPumpInput | AcceptanceInput,
    found: Assessment | Acceptance,
    options: AssessmentOptions,
    **fields: Any,
) -> AssessmentReport:
    """Queue it. `fields` say whose it is, and may give its language."""
    return AssessmentReport(
        **fields,
        options=options.model_dump(),
        request_json=given.model_dump_json(),
        assessment_json=found.model_dump_json(exclude_computed_fields=True),
    ).submit()
