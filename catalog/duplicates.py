"""Find manufacturers and families that were entered under two names, and merge them."""

from collections import defaultdict
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from pydantic import Field

from catalog.attributes import OF_FAMILY, OF_IMPELLER
from catalog.audit.remarks import CURVE_FIELDS, part_key
from catalog.changes import describe_changes
from catalog.items import ITEM_FIELDS, items_of, set_items
from catalog.models import CatalogState, Family, ImportedFamily, Manufacturer
from catalog.models.revisions import POINT_CHANGES
from catalog.names import loose_key, maker_key
from catalog.records import FamilyRecord
from catalog.removing import delete_families
from catalog.sources import link_pages
from catalog.store import load_families
from catalog.upkeep import Proposal, RefusedError, commit, demo_refusal, propose
from service.numbers import UNKNOWN
from service.schemas import Output

_FILLED = [*CURVE_FIELDS, *(name for name in OF_IMPELLER if name not in ITEM_FIELDS)]
# The changes that take something away from a family, or give it another value.
_LOSSES = ("attribute_changed", "part_attribute_changed", "item_changed")


class Named(Output):
    id: int
    name: str


class Duplicates(Output):
    """Manufacturers, or one manufacturer's families, that may be one."""

    manufacturer: str | None = Field(description="Of the families; null for manufacturers.")
    members: list[Named]


def find_duplicates() -> list[Duplicates]:
    groups: dict[tuple[str | None, Any], list[Named]] = defaultdict(list)
    for pk, name, is_demo in Manufacturer.objects.values_list("pk", "name", "is_demo"):
        groups[None, (maker_key(name), is_demo)].append(Named(id=pk, name=name))
    for pk, maker, name in Family.objects.values_list("pk", "manufacturer__name", "name"):
        groups[maker, loose_key(name)].append(Named(id=pk, name=name))
    return [
        Duplicates(manufacturer=maker, members=members)
        for (maker, _key), members in groups.items()
        if len(members) > 1
    ]


@dataclass
class Merger:
    """What merging would do. The audit's refusals are in its proposals."""

    proposals: list[Proposal] = field(default_factory=list)
    # Each family that goes, by id, with the one that takes it in.
    absorbed: dict[Any, Any] = field(default_factory=dict)
    emptied: list[Manufacturer] = field(default_factory=list)
    # In words: the values that only those had, and that differ from the kept ones.
    losses: list[str] = field(default_factory=list)
    note: str = ""

    def join(self, kept: FamilyRecord, others: Sequence[FamilyRecord], maker: Manufacturer) -> None:
        record = replace(deepcopy(kept), manufacturer=maker.name)
        for other in others:
            _take_in(record, deepcopy(other))
            self.absorbed[other.id] = kept.id
        proposal = propose(record, kept)
        mixed = (demo_refusal(each, maker.is_demo) for each in (kept, *others))
        proposal.refusals += filter(None, mixed)
        self.proposals.append(proposal)
        for other in others:
            renamed = replace(record, manufacturer=other.manufacturer, name=other.name)
            self.losses += [
                f"{other.name}: {change.message}"
                for change in describe_changes(other, renamed)
                if (change.code in _LOSSES and change.params["before"] != UNKNOWN)
                or (change.code in POINT_CHANGES and change.params.get("removed") != 0)
            ]

    def check(self) -> "Merger":
        if problems := [refusal for each in self.proposals for refusal in each.refusals]:
            raise RefusedError(problems)
        return self

    @transaction.atomic
    def save(self, user: Any = None) -> None:
        """Raises StaleEditError if a kept family was changed meanwhile."""
        CatalogState.touch()
        for gone, kept in self.absorbed.items():
            # The next edition still knows its source, but undoing no longer reaches it.
            ImportedFamily.objects.filter(family=gone).update(family=kept, revision=None, before="")
        link_pages([each.record for each in self.proposals])
        delete_families(self.absorbed)
        commit([each for each in self.proposals if each.changes], user=user, note=self.note)
        for maker in self.emptied:
            maker.delete()


def plan_merger(kept: Family | Manufacturer, others: Sequence[Any]) -> Merger:
    """`others` are of the same model. Raises RefusedError if the audit refuses the result."""
    others = [each for each in others if each != kept]
    merger = Merger(note=_("Merged with {names}").format(names=", ".join(map(str, others))))
    if isinstance(kept, Family):
        [record] = load_families(Family.objects.filter(pk=kept.pk))
        rest = load_families(Family.objects.filter(pk__in=[each.pk for each in others]))
        merger.join(record, rest, kept.manufacturer)
        return merger.check()
    merger.emptied = others
    arriving: dict[str, list[FamilyRecord]] = defaultdict(list)
    for record in load_families(Family.objects.filter(manufacturer__in=others)):
        arriving[loose_key(record.name)].append(record)
    own = dict(kept.families.values_list("name", "pk"))
    by_key = {loose_key(name): pk for name, pk in own.items()}
    for key, records in arriving.items():
        pk = next((own[each.name] for each in records if each.name in own), by_key.get(key, 0))
        first, *rest = (load_families(kept.families.filter(pk=pk)) if pk else []) + records
        merger.join(first, rest, kept)
    return merger.check()


def _take_in(record: FamilyRecord, other: FamilyRecord) -> None:
    for name, attribute in OF_FAMILY.items():
        if name != "active" and getattr(record, name) == attribute.default:
            setattr(record, name, getattr(other, name))
    own = {part_key(each): each for each in record.impellers}
    added = []
    for impeller in other.impellers:
        if (kept := own.get(part_key(impeller))) is None:
            record.impellers.append(impeller)
            added.append(list(part_key(impeller)))
            continue
        for name in _FILLED:
            setattr(kept, name, getattr(kept, name) or getattr(impeller, name))
        items = {item.label.casefold(): item for item in items_of(impeller)}
        for item in items_of(kept):
            key = item.label.casefold()
            items[key] = replace(items.get(key, item), **item.stated())
        set_items(kept, items.values())
    shared = set(map(part_key, record.family_curves))
    record.family_curves += [each for each in other.family_curves if part_key(each) not in shared]
    record.findings += other.findings  # For its estimated diameters.
    record.source_pages += [
        cited | {"impellers": rest}
        for cited in other.source_pages
        if (rest := [key for key in cited["impellers"] if key in added])
    ]
