"""From a bill of materials to one PDF, typeset a few lines at a time to bound its memory."""

import io
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from django.utils import translation
from django.utils.translation import gettext as _
from pypdfium2 import PdfDocument

from catalog.index import current_index
from reports.blocks import Block
from reports.content.bill_datasheets import contents, line_datasheet
from reports.content.enquiry import cover, enquiry_item, quoted_lines
from reports.models import Letterhead
from reports.options import BATCH_KINDS, BatchReportOptions
from reports.render import identification, page_furniture
from reports.typesetting import typeset
from selection.models import Batch
from selection.schema.batch import Bill
from service.jobs import Progress
from service.version import VERSION

LINES_AT_A_TIME = {"datasheets": 4, "enquiry": 100}
Part = Callable[[], list[Block]]


def render_bill(batch: Batch, options: BatchReportOptions, progress: Progress) -> bytes:
    letterhead, made_at = Letterhead.current(), batch.finished_at or batch.created_at
    with translation.override(options.language), PdfDocument.new() as whole:
        title = str(BATCH_KINDS[options.kind])
        furniture = page_furniture(title, made_at, VERSION, options.for_a_line(), letterhead)
        furniture |= {"page_number": _("Page {page}"), "demo_note": _demo_note(batch.bill, options)}

        def append(blocks: list[Block]) -> None:
            document = furniture | {"blocks": blocks, "pages_before": len(whole)}
            with translation.override(options.language):
                # Joining the pages would drop their tags anyway.
                pdf = typeset(document, bytes(letterhead.logo), made_at, tagged=False)
            with PdfDocument(pdf) as run:
                whole.import_pages(run)

        opening, parts = _parts(batch, options)
        _one_behind(append, _in_runs(opening, parts, LINES_AT_A_TIME[options.kind], progress))
        whole.save(saved := io.BytesIO())
    return saved.getvalue()


def _one_behind(append: Callable[[list[Block]], None], runs: Iterator[list[Block]]) -> None:
    """Typst lets Python run, so it sets one run while the next is worked out."""
    with ThreadPoolExecutor(1) as typesetter:
        setting = typesetter.submit(append, next(runs))
        for blocks in runs:
            setting.result()
            setting = typesetter.submit(append, blocks)
        setting.result()


def _parts(batch: Batch, options: BatchReportOptions) -> tuple[list[Block], list[Part]]:
    """An enquiry goes without the batch's name, which is often a file's and may name a maker."""
    if options.kind == "enquiry":
        opening = identification(options.for_a_line(), batch.pk.hex[:8])
        items: list[Part] = [partial(enquiry_item, *each) for each in quoted_lines(batch)]
        return [*opening, *cover(batch)], items
    opening, index = identification(options.for_a_line(), batch.reference), current_index()
    lines = [line for line in batch.bill.lines if line.pump]
    items = [partial(line_datasheet, batch, line, options, index) for line in lines]
    return [*opening, *contents(batch.bill, options)], items


def _in_runs(
    opening: list[Block], parts: list[Part], size: int, progress: Progress
) -> Iterator[list[Block]]:
    blocks = list(opening)
    for done, part in enumerate(parts, 1):
        blocks += part()
        progress(100 * done / len(parts))
        if done % size == 0 or done == len(parts):
            yield blocks
            blocks = []


def _demo_note(bill: Bill, options: BatchReportOptions) -> str | None:
    shown = None if options.include_alternatives else 1
    if not any(pick.family.is_demo for line in bill.lines for pick in line.picks[:shown]):
        return None
    if options.kind == "enquiry":
        return _("DEMONSTRATION DATA: some motors were estimated from fictional pumps")
    return _("DEMONSTRATION DATA: pumps marked “demonstration” are fictional")
