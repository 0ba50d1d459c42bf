"""Carry an import out, at once or as a job."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django.utils.translation import gettext as _

from catalog.changes import largest_move
from catalog.import_report import ImportReport
from catalog.importing.charts.pages import ChartFile, read_chart_file, read_into_job, stored_pages
from catalog.importing.options import ImportOptions
from catalog.importing.planning import Plan, plan_import
from catalog.importing.saving import save_plan
from catalog.index import compile_pending
from catalog.models import ImportJob
from catalog.models.revisions import RECORD_JSON
from catalog.records import FamilyRecord
from catalog.upkeep import Proposal, StaleEditError
from service.jobs import JobError, Progress
from tracing import is_chart_file

PREVIEWED_FAMILIES = 6
COMPARED_FAMILIES = 12
# A family edited while the file is being read makes the import start again.
_ATTEMPTS = 3
_LARGE_FILE_BYTES = 1_000_000


@contextmanager
def _collector_paused(size: int) -> Iterator[None]:
    """A large file makes millions of lists and no cycles; searching them doubles the time."""
    if size < _LARGE_FILE_BYTES or not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def import_file(
    data: bytes | str,
    name: str,
    options: ImportOptions,
    *,
    user: Any = None,
    dry_run: bool = False,
    progress: Progress = lambda percent: None,
    on_charts: Callable[[ChartFile], None] = lambda charts: None,
) -> ImportReport:
    """Import a file's bytes or pasted text. A report with problems means nothing was written.

    `on_charts` is given the pages of a PDF or a picture, before anything is written.
    """
    charts = None
    if isinstance(data, bytes) and is_chart_file(data):
        on_charts(charts := read_chart_file(data, options, progress))
    for _attempt in range(_ATTEMPTS):
        with _collector_paused(len(data)), suppress(StaleEditError):
            plan = plan_import(data, name, options, progress, charts)
            if dry_run or plan.is_refused:
                return plan.report()
            save_plan(plan, name, user)
            progress(90)
            compile_pending(proposal.record for proposal in plan.changed)
            return plan.report(applied=True)
    plan.reading.refuse("catalogue_changed", _changed_meanwhile())
    return plan.report()


def _changed_meanwhile() -> str:
    return _("Someone changed these families meanwhile, so nothing was imported. Try again.")


def start_import(
    data: bytes | str,
    name: str,
    options: ImportOptions,
    *,
    user: Any = None,
    dry_run: bool = False,
    basis: str = "",
) -> ImportJob:
    """Queue the import. Given a preview's `basis`, it fails if that preview no longer holds."""
    return ImportJob(
        owner=user,
        name="".join(filter(str.isprintable, name))[-200:],
        content=data.encode(errors="replace") if isinstance(data, str) else data,
        options=options.model_dump(exclude_defaults=True),
        dry_run=dry_run,
        basis=basis,
    ).submit()


def apply_preview(
    preview: ImportJob, user: Any, answers: dict[str, Any] | None = None
) -> ImportJob:
    """Queue the import that a preview showed. Its pages are taken as reviewed, not read again.

    `answers` are `PreviewAnswers` that were given after seeing the preview.
    """
    return ImportJob(
        owner=user,
        name=preview.name,
        content=b"" if preview.page_count else preview.content,
        options=preview.options | (answers or {}),
        basis=preview.basis,
        review=preview if preview.page_count else None,
    ).submit()


def _stored(report: ImportReport) -> dict[str, Any]:
    return report.model_dump(mode="json", exclude_computed_fields=True)


def _has_new_curves(proposal: Proposal) -> bool:
    drawn = ("family_created", "part_added")
    return bool(proposal.record.findings) or any(each.code in drawn for each in proposal.changes)


def _previews(plan: Plan) -> list[dict[str, Any]]:
    """Records to draw: those whose curves move most, each with its `before`; then some others."""

    def dumped(record: FamilyRecord | None) -> dict[str, Any]:
        return RECORD_JSON.dump_python(record, mode="json")

    moves = [(largest_move(each.changes), each) for each in plan.most_telling()]
    moved = sorted(
        (pair for pair in moves if pair[0] is not None), key=lambda pair: -(pair[0] or 0)
    )
    traced = [each for pct, each in moves if pct is None and _has_new_curves(each)]
    return [
        dumped(each.record) | {"before": dumped(each.before)}
        for _pct, each in moved[:COMPARED_FAMILIES]
    ] + [dumped(each.record) for each in traced[:PREVIEWED_FAMILIES]]


def run_job(job: ImportJob, progress: Progress) -> None:
    with _collector_paused(len(job.content)):
        _run_job(job, progress)


def _run_job(job: ImportJob, progress: Progress) -> None:
    data, options, charts = bytes(job.content), ImportOptions.parse(job.options), None
    if job.review:
        charts = ChartFile(stored_pages(job.review, with_pictures=True))
    elif is_chart_file(data):
        charts = read_into_job(job, options, progress)
    plan = plan_import(data, job.name, options, progress, charts, job.review_id)
    job.report = _stored(plan.report())
    if plan.is_refused:
        count = plan.reading.problem_count
        raise JobError(
            _("Nothing was imported. Problems found: {count}. The first: {problem}").format(
                count=count, problem=plan.report().problems[0]
            )
        )
    if job.dry_run:
        job.basis = plan.basis
        job.previews = _previews(plan)
        return
    try:
        if plan.changed and job.basis not in ("", plan.basis):
            raise StaleEditError
        job.previews = [each for each in _previews(plan) if "before" in each]
        with job.finishing():
            save_plan(plan, job.name, job.owner, job.pk)
            job.report = _stored(plan.report(applied=True))
    except StaleEditError:
        raise JobError(_changed_meanwhile()) from None
    compile_pending(proposal.record for proposal in plan.changed)
