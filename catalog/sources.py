"""The pages that a family was read from: which they are, and how they are cited.

A record's `source_pages` has an entry for each chart or table, with the `key` of its `SourcePage`,
its `file` and `page`, its `chart`'s place on that page, and the `impellers` that it gave.
"""

from collections.abc import Sequence
from typing import Any

from catalog.audit.limits import TEXT_LENGTHS
from catalog.audit.remarks import part_key
from catalog.models import SourcePage
from catalog.records import FamilyRecord

Cited = dict[str, Any]


def link_pages(records: Sequence[FamilyRecord]) -> None:
    """A family holds on to every page that it ever cited, since a revision may bring one back."""
    pairs = {(cited["key"], record.id) for record in records for cited in record.source_pages}
    if not pairs:
        return
    stored = set(SourcePage.objects.filter(pk__in={key for key, _ in pairs}).values_list("pk"))
    link = SourcePage.families.through
    links = [link(sourcepage_id=key, family_id=id) for key, id in pairs if (key,) in stored]
    link.objects.bulk_create(links, ignore_conflicts=True)


def cite_pages(
    record: FamilyRecord, before: FamilyRecord | None, added: list[Cited], stated: str | None
) -> None:
    """After an import: cite its pages, and the earlier ones whose head curves still stand.

    The citation ends the family's `source`, after its own words or else those `stated` now.
    """
    earlier = before.source_pages if before else []
    if not (earlier or added):
        return
    heads = {part_key(each): each.head_m for each in (before.impellers if before else ())}
    standing = [
        list(part_key(each))
        for each in record.impellers
        if heads.get(part_key(each)) == each.head_m
    ]
    replaced = [impeller for cited in added for impeller in cited["impellers"]]
    kept = [
        cited | {"impellers": rest}
        for cited in earlier
        if (
            rest := [
                each for each in cited["impellers"] if each in standing and each not in replaced
            ]
        )
    ]
    record.source_pages = sorted([*kept, *added], key=lambda cited: (cited["file"], cited["page"]))
    if not added and kept == earlier:
        return
    own_words = record.source.replace(citation(earlier), "").strip(" ;") or stated or ""
    cited_text = citation(record.source_pages)
    room = max(TEXT_LENGTHS["source"] - len(cited_text) - 2, 0)
    record.source = "; ".join(filter(None, [own_words[:room], cited_text]))


def citation(pages: list[Cited]) -> str:
    """`booklet.pdf, p. 3, 5`, which reads alike in both languages."""
    files: dict[str, dict[str, None]] = {}
    for cited in pages:
        files.setdefault(cited["file"], {})[str(cited["page"])] = None
    text = "; ".join(f"{file}, p. {', '.join(numbers)}" for file, numbers in files.items())
    longest = TEXT_LENGTHS["source"]
    return text if len(text) <= longest else text[: longest - 1] + "…"
