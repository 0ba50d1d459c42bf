"""A file's pages as they were read and reviewed, in memory and in an import's rows."""

import json
import time
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

import tracing
from catalog.importing.charts.reasons import reason_for
from catalog.importing.options import ImportOptions
from catalog.models import ImportJob, ImportPage
from hydraulics.findings import Finding
from service import quotas
from service.jobs import Progress
from service.jobs.job import ClaimLost
from service.notices import Notice
from tracing.limits import is_pdf

ACCEPTED, DROPPED = "accepted", "dropped"
# Of a table whose doubtful rows a reviewer chose to leave out.
SEEN = "seen"
# Reading is nearly all of the work.
READING_PERCENT = 85
# Of a job's time limit: what was read by then is kept.
_READING_SHARE = 0.8


@dataclass
class ReviewedPage:
    page: tracing.Page
    # ACCEPTED or DROPPED, by `curve_id` or `table_id`. A review only appends, so these last.
    decisions: dict[str, str] = field(default_factory=dict)

    @classmethod
    def from_json(cls, data: dict[str, Any], picture: bytes = b"") -> "ReviewedPage":
        return cls(tracing.from_json(data["page"], picture), dict(data["decisions"]))

    def to_json(self) -> dict[str, Any]:
        return {"page": tracing.to_json(self.page), "decisions": self.decisions}

    def curves(self) -> Iterator[tuple[str, tracing.Chart, tracing.Panel, tracing.Curve]]:
        for c, chart in enumerate(self.page.charts):
            for p, panel in enumerate(chart.panels):
                for n, curve in enumerate(panel.curves):
                    yield curve_id(c, p, n), chart, panel, curve


def curve_id(chart: int, panel: int, curve: int) -> str:
    return f"{chart}-{panel}-{curve}"


def table_id(table: int) -> str:
    return f"t{table}"


@dataclass
class ChartFile:
    pages: list[ReviewedPage] = field(default_factory=list)
    # Why none of it could be read.
    refusal: Notice | None = None


def read_chart_file(data: bytes, options: ImportOptions, progress: Progress) -> ChartFile:
    pages = []
    try:
        numbers = _numbers(data, options)
        for page in _read(data, numbers):
            pages.append(ReviewedPage(page))
            progress(READING_PERCENT * len(pages) / len(numbers))
    except tracing.Refused as refused:
        return ChartFile(refusal=reason_for(refused.finding))
    return ChartFile(pages)


def read_into_job(job: ImportJob, options: ImportOptions, progress: Progress) -> ChartFile:
    """Each page is stored as soon as it is read, and a run that is repeated goes on from there."""
    data = bytes(job.content)
    deadline = time.monotonic() + _READING_SHARE * job.lane.time_limit_s
    try:
        numbers = _numbers(data, options)
        job.page_count = len(numbers)
        job.update_claimed(page_count=job.page_count)
        waiting = sorted(set(numbers) - set(job.pages.values_list("number", flat=True)))
        with closing(_read(data, list(waiting))) as pages:
            for page in pages:
                _store(job, page)
                waiting.remove(page.number)
                progress(READING_PERCENT * (1 - len(waiting) / len(numbers)))
                if time.monotonic() > deadline:
                    break
    except tracing.Refused as refused:
        job.page_count = 0
        return ChartFile(refusal=reason_for(refused.finding))
    for number in waiting:
        _store(job, tracing.Page(number, notes=[Finding("out_of_time")]))
    return ChartFile(stored_pages(job, with_pictures=True))


def _read(data: bytes, numbers: list[int]) -> Generator[tracing.Page, None, None]:
    """A file that stops opening part of the way through keeps the pages that were read."""
    done = 0
    try:
        for page in tracing.read_pages(data, numbers):
            done += 1
            yield _storable(page)
    except tracing.Refused:
        if not done:
            raise
        yield from (tracing.Page(n, notes=[Finding("page_damaged")]) for n in numbers[done:])


def _storable(page: tracing.Page) -> tracing.Page:
    """Databases refuse some of the characters, and figures, that a damaged page can give."""
    data = _printable(tracing.to_json(page))
    try:
        json.dumps(data, allow_nan=False)
    except ValueError:
        picture = (page.picture, page.media_type, page.width, page.height)
        return tracing.Page(page.number, *picture, notes=[Finding("page_damaged")])
    return tracing.from_json(data, page.picture)


def _printable(value: Any) -> Any:
    if isinstance(value, str):
        return "".join(letter if letter.isprintable() else " " for letter in value)
    if isinstance(value, dict):
        return {_printable(name): _printable(each) for name, each in value.items()}
    return [_printable(each) for each in value] if isinstance(value, list | tuple) else value


def _numbers(data: bytes, options: ImportOptions) -> list[int]:
    return options.page_numbers or list(
        range(1, (tracing.count_pages(data) if is_pdf(data) else 1) + 1)
    )


def _store(job: ImportJob, page: tracing.Page) -> None:
    if not job.update_claimed(page_count=job.page_count):
        raise ClaimLost
    row = ImportPage(
        job=job, number=page.number, picture=page.picture, reading=ReviewedPage(page).to_json()
    )
    ImportPage.objects.bulk_create([row], ignore_conflicts=True)
    quotas.grow(job, quotas.loaded_bytes(row))  # Now, since the job may never finish.


def stored_pages(job: ImportJob, *, with_pictures: bool = False) -> list[ReviewedPage]:
    if not with_pictures:
        return [ReviewedPage.from_json(row) for row in job.pages.values_list("reading", flat=True)]
    rows = job.pages.values_list("reading", "picture")
    return [ReviewedPage.from_json(reading, bytes(picture)) for reading, picture in rows]
