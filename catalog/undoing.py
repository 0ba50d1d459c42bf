"""Take an import out of the catalogue, and keep what was changed after it."""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass, field, fields
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from catalog.attributes import OF_FAMILY
from catalog.audit.remarks import part_key
from catalog.changes import paired_items
from catalog.items import ITEM_FIELDS, NO_ITEM, Item, items_of, set_items
from catalog.models import AppliedImport, CatalogState, Family, ImportedFamily
from catalog.models.revisions import RECORD_JSON
from catalog.records import FamilyCurveRecord, FamilyRecord, ImpellerRecord
from catalog.removing import delete_families
from catalog.store import load_families
from catalog.upkeep import Proposal, commit, propose

_OWN_FIELDS = [
    each.name for each in fields(ImpellerRecord) if each.name not in (*ITEM_FIELDS, "other_items")
]


class UndoError(Exception):
    """Nothing was changed. The message is for users."""


@dataclass(frozen=True)
class Reverted:
    """A stored family, and what it would be without an import."""

    current: FamilyRecord
    record: FamilyRecord
    was_created: bool

    @property
    def goes(self) -> bool:
        return self.was_created and not self.record.impellers


@dataclass
class Undoing:
    restored: list[Proposal] = field(default_factory=list)
    removed: list[FamilyRecord] = field(default_factory=list)


def plan_undo(applied: AppliedImport) -> Undoing:
    """What undoing would do. Raises UndoError if it cannot be done."""
    if applied.state != AppliedImport.State.STANDING:
        raise UndoError(_("This import is no longer in the catalogue."))
    shaped = applied.entries.exclude(revision=None).exclude(speeds=[])
    later = ImportedFamily.objects.exclude(speeds=[]).filter(
        family__in=shaped.values("family"),
        applied__state=AppliedImport.State.STANDING,
        applied__created_at__gt=applied.created_at,
    )
    for entry in later.exclude(revision=None).order_by("-applied__created_at")[:1]:
        message = _(
            "A later import, of {file}, changed the curves of {family}. Undo that one first."
        )
        raise UndoError(message.format(file=entry.applied.name, family=entry.family))
    undoing = Undoing()
    for each in reverted_families(applied.entries.all()).values():
        if each.goes:
            undoing.removed.append(each.current)
            continue
        proposal = propose(each.record, each.current)
        if proposal.refusals:
            message = _("Without this import, later changes to {family} cannot stand. {reason}")
            reason = proposal.refusals[0].message
            raise UndoError(message.format(family=each.current.name, reason=reason))
        if proposal.changes:
            undoing.restored.append(proposal)
    return undoing


@transaction.atomic
def undo_import(applied: AppliedImport, user: Any = None) -> Undoing:
    """All of it or, raising UndoError, nothing."""
    CatalogState.touch()  # Writers queue on this row.
    applied.refresh_from_db()
    undoing = plan_undo(applied)
    note = _("Undid the import of {file}").format(file=applied.name)
    commit(undoing.restored, user=user, note=note)
    delete_families((record.id for record in undoing.removed), with_empty_makers=True)
    applied.state = AppliedImport.State.UNDONE
    applied.save(update_fields=["state"])
    return undoing


def reverted_families(entries: QuerySet[ImportedFamily]) -> dict[int, Reverted]:
    """By id, the families that these entries, of one import, changed."""
    entries = entries.exclude(revision=None)
    stored = {
        r.id: r for r in load_families(Family.objects.filter(pk__in=entries.values("family")))
    }
    found = {}
    for pk, *texts in entries.values_list("family", "before", "revision__content").iterator():
        before, after = (RECORD_JSON.validate_json(text) if text else None for text in texts)
        record = _without(stored[pk], before or FamilyRecord("", ""), after)
        found[pk] = Reverted(stored[pk], record, was_created=before is None)
    return found


def _without(current: FamilyRecord, before: FamilyRecord, after: Any) -> FamilyRecord:
    """`current`, less the step from `before` to `after`. What has changed again since stays."""
    record = deepcopy(current)
    _revert(record, before, after, [*OF_FAMILY, "source_pages"])
    record.findings += before.findings  # For its estimated diameters.
    old, new, now = ({part_key(i): i for i in r.impellers} for r in (before, after, record))
    for key in old.keys() & new.keys() & now.keys():
        _revert(now[key], old[key], new[key], _OWN_FIELDS)
        set_items(now[key], _items_without(*(items_of(each[key]) for each in (now, old, new))))
    record.impellers = [each for key, each in now.items() if key in old or key not in new]
    record.impellers += [each for key, each in old.items() if key not in new and key not in now]
    had, got, has = (_shared_curves(r.family_curves) for r in (before, after, record))
    record.family_curves = [
        curve
        for key in has | had
        for curve in (had if has.get(key) == got.get(key) else has).get(key, [])
    ]
    return record


def _revert(holder: Any, before: Any, after: Any, names: Iterable[str]) -> None:
    for name in names:
        if getattr(holder, name) == getattr(after, name):
            setattr(holder, name, getattr(before, name))


def _items_without(now: list[Item], old: list[Item], new: list[Item]) -> list[Item]:
    if set(now) == set(new):
        return old
    labels = {item.label for item in now}
    pairs = paired_items(old, new)
    earlier = {after: before for before, after in pairs}
    dropped = [before for before, after in pairs if after == NO_ITEM and before.label not in labels]
    return [earlier.get(item, item) for item in now] + dropped


def _shared_curves(curves: list[FamilyCurveRecord]) -> dict[Any, list[FamilyCurveRecord]]:
    grouped: dict[Any, list[FamilyCurveRecord]] = {}
    for curve in curves:
        grouped.setdefault(part_key(curve), []).append(curve)
    return grouped
