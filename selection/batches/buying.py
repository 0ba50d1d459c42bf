"""From a line of a bill to its full selection, and the buyer's choice among its pumps."""

import math
from collections.abc import Mapping

from django.db import transaction
from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.index import CatalogIndex
from selection.access import works_on
from selection.batches.locking import changing, claim_line, require_unchanged
from selection.models import Batch, BatchLine, Selection
from selection.schema.batch import BillLine
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Pick, Snapshot
from selection.search import search
from selection.store import store_selection
from service.notices import gravest_first, notice
from service.schemas import WHOLE_REQUEST, InputError

_FIGURES = ("diameter_mm", "speed_rpm", "head_m", "efficiency_pct", "shaft_power_kw", "npshr_m")


def line_of(batch: Batch, number: int) -> BillLine:
    if not 1 <= number <= len(batch.bill.lines):
        raise Http404
    return batch.bill.lines[number - 1]


def request_of(batch: Batch, line: BillLine) -> SelectionRequest:
    """Raises InputError for a line that has no duty."""
    duty = batch.schedule.lines[line.line - 1].duty
    if duty is None or line.status == "invalid":
        raise InputError({WHOLE_REQUEST: _("This line is invalid, so it has no selection.")})
    fields = {name: getattr(duty, name) for name in SelectionRequest.model_fields}
    reference = " · ".join(dict.fromkeys(filter(None, [line.tag, duty.reference])))
    fields["reference"] = reference[:200]
    return SelectionRequest.model_construct(**fields)


def is_same_pump(billed: Pick, found: Pick) -> bool:
    """In all that a buyer would order and check, but its price."""

    def build(pick: Pick) -> tuple[object, ...]:
        motor = pick.motor and round(pick.motor.rating_cv, 2)
        return pick.family.id, pick.stages, pick.poles, pick.group, motor

    pairs = [(getattr(billed, name), getattr(found, name)) for name in _FIGURES]
    return build(billed) == build(found) and all(
        old == new or (None not in (old, new) and math.isclose(old, new, rel_tol=1e-4))
        for old, new in pairs
    )


def search_line(
    batch: Batch, line: BillLine, index: CatalogIndex | None = None, limit: int | None = None
) -> Snapshot:
    """A bill keeps no curves, so this searches again, and says so if the answer has changed."""
    request = request_of(batch, line)
    snapshot = search(request.model_copy(update={"limit": limit or request.limit}), index=index)
    added = [warning for warning in line.warnings if warning.code == "column_left_out"]
    billed = sorted(line.picks, key=lambda pick: pick.rank)[: limit or request.limit]
    if len(billed) != len(snapshot.candidates) or not all(
        is_same_pump(old, new) and old.price == new.price
        for old, new in zip(billed, snapshot.candidates, strict=True)
    ):
        added.insert(0, notice("bill_outdated", line=line.line))
    return snapshot.model_copy(update={"warnings": gravest_first([*added, *snapshot.warnings])})


def opened_selection(line: BillLine) -> Selection | None:
    return Selection.objects.filter(pk=line.selection_id).first() if line.selection_id else None


def _within_reach(batch: Batch, opened: Selection | None) -> Selection | None:
    """It, if all who work on the bill may work on it."""
    if opened and batch.project_id:
        return opened if opened.project_id == batch.project_id else None
    return opened if opened and works_on(batch.owner, opened) else None


def open_line(batch: Batch, number: int) -> Selection:
    """The same selection each time, until it is deleted or moved out of reach.

    Raises InputError for a line that is invalid, or that today's catalogue makes so.
    """
    line = line_of(batch, number)
    if opened := _within_reach(batch, opened_selection(line)):
        return opened
    snapshot = search_line(batch, line)
    with transaction.atomic():
        rows = BatchLine.objects.select_for_update()
        kept = rows.get_or_create(batch=batch, number=number)[0]
        require_unchanged(kept.duty_version, batch.version, _("line {line}").format(line=number))
        selection = _within_reach(batch, kept.selection) or store_selection(
            snapshot, owner=batch.owner, project=batch.project
        )
        rows.filter(pk=kept.pk).update(selection=selection)
    del batch.bill
    return selection


def choose(batch: Batch, ranks: Mapping[int, int], seen: int | None = None) -> None:
    """Put the pump of each rank on the line of that number: all of them, or none."""
    with changing(batch):
        for number, rank in ranks.items():
            picks, kept = line_of(batch, number).picks, claim_line(batch, number, seen)
            if not picks:
                raise InputError({"rank": _("This line has no pump to choose from.")})
            if not 1 <= rank <= len(picks):
                message = _("Must be from {least} to {most}.").format(least=1, most=len(picks))
                raise InputError({"rank": message})
            if rank != picks[0].rank:
                kept.rank, kept.chosen_at = rank, timezone.now()
                kept.save()
