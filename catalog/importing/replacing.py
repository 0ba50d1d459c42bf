"""Importing a review again: the second import takes the place of the first."""

from dataclasses import replace
from uuid import UUID

from catalog.audit.remarks import part_key
from catalog.importing.drafts import Draft
from catalog.items import items_of, set_items
from catalog.models import AppliedImport, ImportedFamily
from catalog.records import FamilyRecord, ImpellerRecord, Points
from catalog.undoing import Reverted, reverted_families


class EarlierImport:
    """The standing import of a review, if there is one, as the families that it changed."""

    def __init__(self, review: UUID | None) -> None:
        self.families: dict[int, Reverted] = {}
        if review:
            standing = {"applied__review": review, "applied__state": AppliedImport.State.STANDING}
            self.families = reverted_families(ImportedFamily.objects.filter(**standing))

    def follow_renames(self, drafts: list[Draft], ids: list[int | None]) -> list[int | None]:
        """`ids`, and for a new name the family that had the same curves under a wrong one.

        That family is then renamed, and so keeps its prices and its history.
        """
        spare = {pk: each for pk, each in self.families.items() if each.goes and pk not in ids}

        def renamed(draft: Draft) -> int | None:
            heads = [
                sorted(map(list, part.series["head_m"].values.items()))
                for part in draft.impellers.values()
                if "head_m" in part.series
            ]
            for pk, each in spare.items():
                if any(
                    _same_line(i.head_m, head) for i in each.current.impellers for head in heads
                ):
                    return spare.pop(pk).current.id
            return None

        return [pk or renamed(draft) for draft, pk in zip(drafts, ids, strict=True)]

    def base(self, draft: Draft, before: FamilyRecord | None) -> FamilyRecord | None:
        """What the file is laid over: the family without the earlier import."""
        if not (before and (reverted := self.families.get(before.id or 0))):
            return before
        return replace(reverted.record, manufacturer=draft.manufacturer, name=draft.name)

    def keep_products(self, record: FamilyRecord, before: FamilyRecord | None) -> None:
        """Give back to the impellers the prices and motors that they gained after that import."""
        if not (before and before.id in self.families):
            return
        now = {part_key(each) for each in record.impellers}
        stored = {part_key(each): each for each in before.impellers}
        corrected = [each for key, each in stored.items() if key not in now]
        for impeller in record.impellers:
            alike = (each for each in corrected if _same_line(each.head_m, impeller.head_m))
            if earlier := stored.get(part_key(impeller)) or next(alike, None):
                _fill_blanks(impeller, earlier)


def _same_line(one: Points, other: Points) -> bool:
    """But for a point or two that were moved, or put on an axis."""
    first, second = ({(round(q, 3), round(h, 3)) for q, h in line} for line in (one, other))
    return len(first & second) > max(len(first), len(second)) / 2


def _fill_blanks(impeller: ImpellerRecord, earlier: ImpellerRecord) -> None:
    set_items(impeller, items_of(impeller) or items_of(earlier))
    for name in ("factory_motor_cv", "service_factor", "min_flow_m3h"):
        setattr(impeller, name, getattr(impeller, name) or getattr(earlier, name))
