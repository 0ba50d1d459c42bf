"""From a bill of materials to one PDF, typeset a few lines at a time to bound its memory."""

import io
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from django.utils import translation
from django.utils.translation import gettext as _
from pypdfium2 import PdfDocument

from catalog.index import current_index
from reports.blocks import Block, with_tables_cut
from reports.content.bill_datasheets import contents, line_datasheet
from reports.content.enquiry import cover, enquiry_item
from reports.content.evaluation import line_evaluation, overview
from reports.models import Letterhead
from reports.options import BATCH_KINDS, BatchReportOptions
from reports.render import identification, page_furniture, printed_date, signature
from reports.typesetting import clear_cache, typeset
from selection.models import Batch
from selection.quotations.disclosure import as_sent
from selection.quotations.evaluation import evaluate
from selection.quotations.wanted import wanted_lines
from selection.schema.batch import Bill
from service.jobs import Progress
from service.version import VERSION

LINES_AT_A_TIME = {"datasheets": 4, "enquiry": 100, "evaluation": 30}
Part = Callable[[], list[Block]]
# Typst takes up to 0.4 MB for each row of a table that it is setting.
ROWS_AT_A_TIME = 200


def render_bill(batch: Batch, options: BatchReportOptions, progress: Progress) -> bytes:
    letterhead = Letterhead.current()
    made_at = max(filter(None, [batch.created_at, batch.finished_at, batch.changed_at]))
    with translation.override(options.language), PdfDocument.new() as whole:
        title = str(BATCH_KINDS[options.kind])
        furniture = page_furniture(title, made_at, VERSION, options.for_a_line(), letterhead)
        furniture |= {"page_number": _("Page {page}"), "demo_note": _demo_note(batch.bill, options)}
        if options.kind != "datasheets":
            furniture["date"] = printed_date(made_at)

        def append(blocks: list[Block]) -> None:
            document = furniture | {"blocks": blocks, "pages_before": len(whole)}
            with translation.override(options.language):
                # Joining the pages would drop their tags anyway.
                pdf = typeset(document, bytes(letterhead.logo), made_at, tagged=False)
            clear_cache()
            with PdfDocument(pdf) as run:
                whole.import_pages(run)

        opening, parts = _parts(batch, options)
        runs = _in_runs(opening, parts, LINES_AT_A_TIME[options.kind], progress)
        _one_behind(append, with_tables_cut(runs, ROWS_AT_A_TIME))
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
        wanted = as_sent(wanted_lines(batch), options.flagged_text)
        items: list[Part] = [partial(enquiry_item, each) for each in wanted]
        return [*opening, *cover(wanted)], items
    opening = identification(options.for_a_line(), batch.reference)
    if options.kind == "evaluation":
        found = evaluate(batch)
        items = [
            partial(line_evaluation, line, found.currency) for line in found.lines if line.offers
        ]
        return [*opening, *overview(found), signature(options.for_a_line())], items
    lines, index = [line for line in batch.bill.lines if line.pump], current_index()
    items = [partial(line_datasheet, batch, line, options, index) for line in lines]
    return [*opening, *contents(batch.bill, options)], items


def _in_runs(
    opening: list[Block], parts: list[Part], size: int, progress: Progress
) -> Iterator[list[Block]]:
    blocks = list(opening)
    if not parts:
        yield blocks
    for done, part in enumerate(parts, 1):
        blocks += part()
        progress(100 * done / len(parts))
        if done % size == 0 or done == len(parts):
            yield blocks
            blocks = []


def _demo_note(bill: Bill, options: BatchReportOptions) -> str | None:
    shown = None if options.include_alternatives else 1
    picks = (pick for line in bill.lines for pick in line.picks[:shown])
    if options.kind != "datasheets" or not any(pick.family.is_demo for pick in picks):
        return None
    return _("DEMONSTRATION DATA: pumps marked “demonstration” are fictional")
