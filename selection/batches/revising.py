"""Change a bill's duties, one line or the whole schedule, and keep what the buyer had decided."""

from collections.abc import Callable
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.index import CatalogIndex, current_index
from selection.batches.billing import bill_line, bill_of, with_model
from selection.batches.buying import line_of
from selection.batches.differences import (
    asks_for_another_pump,
    changed_fields,
    digest,
    matched,
    state_of,
)
from selection.batches.locking import ConflictError, changing, claim_line, require_unchanged
from selection.batches.tags import TagFinder
from selection.duty import resolve_duty
from selection.models import Batch, BatchChange, BatchLine, QuotedPump
from selection.schema.batch import Bill, BillLine, BillTotals, Schedule, ScheduleLine
from selection.schema.changes import BillChange, ChangeSummary, LineChange
from service import quotas
from service.schemas import InputError

MAX_LISTED_CHANGES = 50


@dataclass
class _Revised:
    """A line as the search answers it, and the rank that the buyer's choice now has."""

    first: BillLine
    rank: int = 1
    change: LineChange | None = None

    @property
    def chosen(self) -> BillLine:
        return self.first.with_choice(self.rank) if self.first.pump else self.first


def edit_line(
    batch: Batch, number: int, line: ScheduleLine, author: User, seen: int | None = None
) -> None:
    """Raises InputError for a duty that cannot be, and ConflictError. Then nothing changes."""
    index = current_index()
    with changing(batch):
        before, old = line_of(batch, number), batch.schedule.lines[number - 1]
        kept = claim_line(batch, number, seen)
        if line.duty is None:
            raise InputError(line.errors)
        resolve_duty(line.duty)
        line = _in_place_of(old, line)
        revised = _revised(number, line, old, before, index, _awards(batch).get(number))
        if not revised.change:
            return
        _carry(kept, revised, old, line, batch.version).save()
        schedule, first = batch.schedule, Bill.model_validate_json(batch.bill_json)
        chosen = list(batch.bill.lines)
        schedule.lines[number - 1], first.lines[number - 1] = line, revised.first
        chosen[number - 1] = revised.chosen
        summary = _summary([revised.change], batch.bill.lines, chosen)
        _record(batch, "edit", author, summary_json=summary.model_dump_json())
        _set_lines(batch, schedule, first.lines)
        batch.save(update_fields=["schedule_json", "bill_json"])
        _attach_quoted(batch, schedule)


def _in_place_of(old: ScheduleLine, line: ScheduleLine) -> ScheduleLine:
    """A duty with no tag keeps the line's, by which offers and revisions find it."""
    assert line.duty
    kept: dict[str, object] = {"place": old.place, "edited_from": old.edited_from or digest(old)}
    if old.tag not in ("", line.tag) and not line.duty.tag:
        kept |= {"tag": old.tag, "duty": line.duty.model_copy(update={"tag": old.tag})}
    if old.duty and (old.duty.quantity, old.duty.pumps) == (line.duty.quantity, line.duty.pumps):
        kept["quantity_basis"] = old.quantity_basis
    if old.place:  # A file's line says which of its cells the selection takes no account of.
        kept["left_out"] = [(name[:60], text[:60]) for name, text in line.duty.requirements.items()]
    return line.model_copy(update=kept)


def start_revision(batch: Batch, schedule: Schedule, author: User, seen: int | None = None) -> None:
    """Queue the batch again. Until that is done its bill stays stored as it was."""
    with changing(batch, even_failed=True):
        if not batch.bill_json:
            raise ConflictError(_("This batch has no bill to revise. Run it again first."))
        last = batch.changes.first()
        require_unchanged(last.version if last else 0, seen, _("the schedule"))
        if not batch.changes.filter(summary_json="").delete()[0]:  # One that failed.
            batch.revision += 1
        _record(
            batch, "revision", author, schedule_json=schedule.model_dump_json(exclude_unset=True)
        )
        batch.language = ""
        batch.submit()


def finish_revision(batch: Batch, change: BatchChange, progress: Callable[[float], None]) -> None:
    """The job's work. Nobody can change a bill while its batch runs."""
    schedule, index = Schedule.model_validate_json(change.schedule_json), current_index()
    old, billed, awards = batch.schedule.lines, batch.bill.lines, _awards(batch)
    pairs, rows = matched(old, schedule.lines), {row.number: row for row in batch.kept_lines.all()}
    schedule = _with_mends(schedule, old, pairs)
    revised, kept = [], []
    for number, line in enumerate(schedule.lines, 1):
        row = BatchLine(batch=batch, number=number)
        if was := pairs.get(number):
            each = _revised(number, line, old[was - 1], billed[was - 1], index, awards.get(was))
            if each.change and old[was - 1].edited_from and (each.change.fields or line.errors):
                each.change = each.change.model_copy(update={"replaces_edit": True})
            row = _carry(rows.get(was, row), each, old[was - 1], line, batch.version)
        else:
            first = bill_line(number, line, index)
            added = LineChange(tag=line.tag, line=number, change="added", after=state_of(first))
            each = _Revised(first, change=added)
        if each.change or was != number:
            row.version = batch.version
        row.pk, row.number = None, number
        revised.append(each)
        kept.append(row)
        progress(100 * number / len(schedule.lines))
    moved = {was: number for number, was in pairs.items()}
    changes = [each.change for each in revised if each.change]
    changes += [_removed(line, awards.get(line.line)) for line in billed if line.line not in moved]
    summary = _summary(changes, billed, [each.chosen for each in revised])
    _set_lines(batch, schedule, [each.first for each in revised])
    with batch.finishing():
        batch.kept_lines.all().delete()
        BatchLine.objects.bulk_create(kept)
        _renumber_quoted(batch, moved)
        _attach_quoted(batch, schedule)
        change.schedule_json, change.summary_json = "", summary.model_dump_json()
        change.save()
        quotas.resize(change)


def _with_mends(schedule: Schedule, old: list[ScheduleLine], pairs: dict[int, int]) -> Schedule:
    """A row that comes again with the very fault that was mended on the bill stays mended."""
    lines, tags = list(schedule.lines), []
    for number, was in sorted(pairs.items()):
        line, mended = lines[number - 1], old[was - 1]
        if line.errors and mended.edited_from == digest(line):
            lines[number - 1] = mended.model_copy(update={"place": line.place})
            tags.append(mended.tag or f"#{number}")
    if not tags:
        return schedule
    note = _("These rows still have their fault, and keep the correction made on the bill: {tags}.")
    notes = [*schedule.notes, note.format(tags=", ".join(tags))]
    return schedule.model_copy(update={"lines": lines, "notes": notes})


def _revised(
    number: int,
    line: ScheduleLine,
    old: ScheduleLine,
    before: BillLine,
    index: CatalogIndex,
    awarded_to: str | None,
) -> _Revised:
    """A line with the same duty, and a pump that is still on sale, is not searched again."""
    fields = changed_fields(old, line)
    is_same = not fields and all(
        getattr(old, name) == getattr(line, name) for name in ("errors", "draft", "installed")
    )
    if before.pump and is_same and not before.pump.withdrawal:
        moved = {"line": number, "place": line.place, "selection_id": None}
        return _Revised(before.with_choice(1).model_copy(update=moved), before.pump.rank)
    revised, choice = _Revised(bill_line(number, line, index)), None
    if before.pump and (before.first_answer or not asks_for_another_pump(old, line)):
        revised.first, rank = with_model(revised.first, line, before.pump, index)
        revised.rank = rank or 1
        choice = before.first_answer and ("kept" if rank else "lost")
    if is_same and state_of(before) == state_of(revised.chosen):
        return revised
    revised.change = LineChange(
        tag=line.tag,
        line=number,
        change="changed",
        fields=fields,
        before=state_of(before),
        after=state_of(revised.chosen),
        choice=choice,
        awarded_to=awarded_to,
    )
    return revised


def _carry(
    row: BatchLine, revised: _Revised, old: ScheduleLine, line: ScheduleLine, version: int
) -> BatchLine:
    row.rank = revised.rank
    if revised.change:
        row.selection = None
        if asks_for_another_pump(old, line):
            row.duty_version = version
    return row


def _removed(line: BillLine, awarded_to: str | None) -> LineChange:
    return LineChange(
        tag=line.tag,
        line=None,
        change="removed",
        before=state_of(line),
        choice="lost" if line.first_answer else None,
        awarded_to=awarded_to,
    )


def _summary(changes: list[LineChange], old: list[BillLine], new: list[BillLine]) -> ChangeSummary:
    return ChangeSummary(
        lines=changes,
        unchanged=len(new) - sum(change.line is not None for change in changes),
        subtotal_before=BillTotals.of(old).subtotal,
        subtotal_after=BillTotals.of(new).subtotal,
    )


def _record(batch: Batch, kind: str, author: User, **content: str) -> None:
    change = BatchChange(
        batch=batch,
        kind=kind,
        revision=batch.revision,
        version=batch.version,
        author=author.get_username(),
        created_at=timezone.now(),
        **content,
    )
    quotas.hold(change)
    change.save()


def _set_lines(batch: Batch, schedule: Schedule, lines: list[BillLine]) -> None:
    batch.line_count = len(lines)
    batch.schedule_json = schedule.model_dump_json(exclude_unset=True)
    batch.bill_json = bill_of(batch, schedule, lines).model_dump_json(exclude_computed_fields=True)


def _awards(batch: Batch) -> dict[int, str]:
    awarded = QuotedPump.of(batch).exclude(awarded_at=None)
    return {line: name for line, name in awarded.values_list("line", "quotation__supplier") if line}


def _renumber_quoted(batch: Batch, moved: dict[int, int]) -> None:
    """An offer for a line that is gone is kept, without its award."""
    pumps = list(QuotedPump.of(batch).exclude(line=None))
    for pump in pumps:
        pump.line = moved.get(pump.line or 0)
        if pump.line is None:
            pump.awarded_at = None
    QuotedPump.objects.bulk_update(pumps, ["line", "awarded_at"], batch_size=200)


def _attach_quoted(batch: Batch, schedule: Schedule) -> None:
    """Offers for a tag that the bill lacked, and now has. `#3` is no longer the same line."""
    finder = TagFinder(line.tag for line in schedule.lines)
    for pump in QuotedPump.of(batch).filter(line=None):
        tag = pump.row.quoted.tag
        if not tag.startswith("#") and (number := finder.find(tag)):
            pump.line, pump.version = number, batch.version
            pump.save(update_fields=["line", "version"])


def changes_of(batch: Batch) -> list[BillChange]:
    rows = batch.changes.exclude(summary_json="").defer("schedule_json")[:MAX_LISTED_CHANGES]
    return [row.described for row in rows]
