"""What a new edition lacks: impellers of its families, and families of the same source."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from math import isclose
from typing import Any

from catalog.audit.remarks import part_key, part_name
from catalog.import_report import Missing
from catalog.importing.drafts import Draft
from catalog.models import AppliedImport, Family, ImportedFamily
from catalog.names import name_key
from catalog.records import FamilyRecord
from catalog.sources import citation
from catalog.store import load_families
from catalog.upkeep import Proposal, propose

# One edition prints 3500 rpm, and the next 3450.
SAME_SPEED = 0.045


def speeds_of(draft: Draft) -> list[float]:
    """Those at which the file gives it head curves."""
    return sorted({key[0] for key, part in draft.impellers.items() if "head_m" in part.series})


def _meet(speeds: Iterable[float], others: Iterable[float]) -> bool:
    return any(isclose(one, other, rel_tol=SAME_SPEED) for one in speeds for other in others)


def _sources(source: str, pages: list[dict[str, Any]]) -> set[str]:
    """A family's data source without its page numbers; failing that, the files that it cites."""
    words = name_key(source.replace(citation(pages), "").strip(" ;"))
    return {words} if words else {name_key(cited["file"]) for cited in pages}


class Edition:
    """Is shown each of a file's families, and then knows what the file lacks.

    A family is of the file's source if it has the data source of one of the file's families, or
    if an earlier import brought the two together.
    """

    def __init__(self, makers: Iterable[str], stated_source: str | None) -> None:
        self.stated = {name_key(stated_source)} if stated_source else set()
        self.held: set[int] = set()
        self.sources: dict[str, set[str]] = defaultdict(set)
        self.earlier_imports: set[tuple[Any, str]] = set()
        self.entries: dict[int, list[tuple[tuple[Any, str], list[float]]]] = defaultdict(list)
        entries = ImportedFamily.objects.exclude(speeds=[]).filter(
            applied__state=AppliedImport.State.STANDING, family__manufacturer__name__in=set(makers)
        )
        for pk, *origin, speeds in entries.values_list("family", "applied", "source", "speeds"):
            self.entries[pk].append((tuple(origin), speeds))  # type: ignore[arg-type]

    def add(
        self, draft: Draft, record: FamilyRecord, before: FamilyRecord | None
    ) -> Missing | None:
        """Returns the impellers of `record` that the file lacks, if any."""
        if before and before.id:
            self.held.add(before.id)
        if not (speeds := speeds_of(draft)):
            return None
        sources = self.sources[draft.manufacturer]
        sources |= self.stated | _sources(draft.attributes.get("source", ""), draft.source_pages)
        if not (before and before.id):
            return None
        earlier = [entry for entry in self.entries[before.id] if _meet(speeds, entry[1])]
        if earlier or not self.entries[before.id]:
            sources |= self._sources_of(before.id, before.source, before.source_pages)
        self.earlier_imports.update(origin for origin, _speeds in earlier)
        # Another speed may have a booklet of its own, unless it came with these before.
        speeds += [speed for _origin, others in earlier for speed in others]
        lacked = [
            part_name(each)
            for each in record.impellers
            if _meet([each.speed_rpm], speeds)
            and part_key(each) not in draft.impellers
            and (each.speed_rpm, each.stages, None) not in draft.impellers
        ]
        names = {"manufacturer": record.manufacturer, "name": record.name}
        return Missing(id=before.id, **names, impellers=lacked) if lacked else None

    def _sources_of(self, pk: int, source: str, pages: list[dict[str, Any]]) -> set[str]:
        """Families of which nothing is known count as one source."""
        return _sources(source, pages) or (set() if self.entries[pk] else {""})

    def missing_families(self) -> list[Missing]:
        families = Family.objects.filter(active=True, manufacturer__name__in=self.sources)
        columns = ("id", "manufacturer__name", "name", "source", "source_pages")
        return [
            Missing(id=pk, manufacturer=maker, name=name, impellers=None)
            for pk, maker, name, source, pages in families.values_list(*columns)
            if pk not in self.held
            and (
                self._sources_of(pk, source, pages) & self.sources[maker]
                or any(origin in self.earlier_imports for origin, _speeds in self.entries[pk])
            )
        ]


def without_missing(record: FamilyRecord, missing: Missing) -> FamilyRecord:
    """A family is retired by making it inactive, and an impeller by leaving it to the history."""
    if missing.impellers is None:
        return replace(record, active=False)
    kept = [each for each in record.impellers if part_name(each) not in missing.impellers]
    emptied = {each.speed_rpm for each in record.impellers} - {each.speed_rpm for each in kept}
    curves = [curve for curve in record.family_curves if curve.speed_rpm not in emptied]
    return replace(record, impellers=kept, family_curves=curves)


def retirements(missing: list[Missing]) -> list[Proposal]:
    """For the families as they are stored now."""
    by_id: dict[Any, Missing] = {each.id: each for each in missing}
    stored = load_families(Family.objects.filter(pk__in=by_id)) if by_id else []
    return [propose(without_missing(record, by_id[record.id]), record) for record in stored]
