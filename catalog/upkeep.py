"""The way in for users' data: audit it, refuse the impossible, save it and keep a revision.

The slow part, `propose`, needs no transaction; `commit` is short, and checks that nobody
changed the families meanwhile.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any, cast

from django.contrib.auth.models import AbstractBaseUser
from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.audit import audit
from catalog.audit.remarks import CURVE_FIELDS
from catalog.changes import describe_changes
from catalog.diameters import estimated_diameters as estimated_diameters
from catalog.items import items_of, set_items
from catalog.models import CatalogState, Family, FamilyRevision, Manufacturer
from catalog.models.revisions import RECORD_JSON
from catalog.names import loose_key
from catalog.records import FamilyRecord
from catalog.sources import link_pages
from catalog.store import load_families, save_families
from service.notices import Notice, notice

# Figures are kept to this many decimals, which any file holds exactly.
DECIMALS = 6
_CHUNK = 500


class RefusedError(ValueError):
    """Data that cannot be true; nothing was saved."""

    def __init__(self, problems: list[Notice]) -> None:
        self.problems = problems
        super().__init__(" ".join(problem.message for problem in problems))


class StaleEditError(Exception):
    """Someone else changed the family first; nothing was saved."""

    def __init__(self) -> None:
        super().__init__(_("Someone else changed this family meanwhile. Nothing was saved."))


@dataclass
class Proposal:
    """An audited family, beside the stored one that it would replace."""

    record: FamilyRecord
    before: FamilyRecord | None
    changes: list[Notice]
    refusals: list[Notice] = field(default_factory=list)
    content: str = ""

    @property
    def findings(self) -> list[Notice]:
        return [Notice.model_validate(finding) for finding in self.record.findings]


def propose(record: FamilyRecord, before: FamilyRecord | None) -> Proposal:
    """Audit `record` and set its findings. Touches no database."""
    _drop_unknown_npshr(record)
    for impeller in record.impellers:
        if impeller.other_items:
            set_items(impeller, items_of(impeller))
    result = audit(record)
    if result.refusals:
        return Proposal(record, before, [], result.refusals)
    findings = [stored_form(finding) for finding in result.findings]
    record.findings = findings + _standing_estimates(record, before)
    return Proposal(record, before, describe_changes(before, record), content=content_of(record))


def _drop_unknown_npshr(record: FamilyRecord) -> None:
    """Catalogues write 0 where they have no NPSHr."""
    for impeller in record.impellers:
        impeller.npshr_m = [point for point in impeller.npshr_m if point[1] != 0]
    for curve in record.family_curves:
        if curve.efficiency_pct is None:
            curve.points = [point for point in curve.points if point[1] != 0]
    record.family_curves = [curve for curve in record.family_curves if curve.points]


def _standing_estimates(record: FamilyRecord, before: FamilyRecord | None) -> list[dict[str, Any]]:
    """The one finding that the curves cannot show lasts until the diameter is corrected."""
    estimated = estimated_diameters(record) | (estimated_diameters(before) if before else set())
    standing = estimated & {impeller.diameter_mm for impeller in record.impellers}
    return [stored_form(notice("diameter_estimated", diameter_mm=mm)) for mm in sorted(standing)]


def stored_form(found: Notice) -> dict[str, Any]:
    """Code and figures without the words, which depend on the reader's language."""
    return found.model_dump(exclude_computed_fields=True)


def content_of(record: FamilyRecord) -> str:
    return RECORD_JSON.dump_json(record, exclude={"id", "stamp"}, warnings=False).decode()


def demo_refusal(record: FamilyRecord, manufacturer_is_demo: bool | None) -> Notice | None:
    """Real and invented pumps never share a manufacturer, whose label covers all of its own."""
    if manufacturer_is_demo in (None, record.is_demo):
        return None
    code = "manufacturer_is_demo" if manufacturer_is_demo else "manufacturer_is_real"
    return notice(code, manufacturer=record.manufacturer)


@transaction.atomic
def commit(
    proposals: Sequence[Proposal], *, user: AbstractBaseUser | None = None, note: str = ""
) -> list[FamilyRevision]:
    """Save every proposal or, raising StaleEditError, none."""
    # Writers queue on this row, so what is checked below stays true until the end.
    CatalogState.touch()
    revisions: list[FamilyRevision] = []
    remaining = iter(proposals)
    while chunk := list(islice(remaining, _CHUNK)):
        _check_unchanged(chunk)
        _keep_unrecorded([proposal.before for proposal in chunk if proposal.before])
        for proposal in chunk:
            _rename(proposal)
        save_families([proposal.record for proposal in chunk])
        link_pages([proposal.record for proposal in chunk])
        revisions += FamilyRevision.objects.bulk_create(
            FamilyRevision(
                family_id=proposal.record.id,
                user_id=user.pk if user else None,
                user_name=user.get_username() if user else "",
                note=note[:300],
                changes=[stored_form(change) for change in proposal.changes],
                content=proposal.content,
                stamp=cast(int, proposal.record.stamp),
            )
            for proposal in chunk
        )
    return revisions


def _check_unchanged(proposals: list[Proposal]) -> None:
    expected: dict[Any, Any] = {p.before.id: p.before.stamp for p in proposals if p.before}
    if dict(Family.objects.filter(pk__in=expected).values_list("id", "stamp")) != expected:
        raise StaleEditError
    wanted = {(p.record.manufacturer, p.record.name): p.before and p.before.id for p in proposals}
    same_name = Family.objects.filter(name__in=[name for _, name in wanted])
    for manufacturer, name, pk in same_name.values_list("manufacturer__name", "name", "id"):
        if wanted.get((manufacturer, name), pk) != pk:
            raise StaleEditError


def _keep_unrecorded(records: list[FamilyRecord]) -> None:
    """Give a state that no revision holds, such as a demo family's first, a way back too."""
    recorded = FamilyRevision.objects.filter(family=OuterRef("pk"), stamp=OuterRef("stamp"))
    families = Family.objects.filter(~Exists(recorded), pk__in=[r.id for r in records])
    unrecorded = set(families.values_list("id", flat=True))
    FamilyRevision.objects.bulk_create(
        FamilyRevision(
            family_id=record.id,
            changes=[stored_form(notice("family_as_found"))],
            content=content_of(record),
            stamp=cast(int, record.stamp),
        )
        for record in records
        if record.id in unrecorded
    )


def _rename(proposal: Proposal) -> None:
    before, record = proposal.before, proposal.record
    if before and (before.manufacturer, before.name) != (record.manufacturer, record.name):
        maker, _created = Manufacturer.objects.get_or_create(
            name=record.manufacturer, defaults={"is_demo": record.is_demo}
        )
        Family.objects.filter(pk=cast(int, before.id)).update(manufacturer=maker, name=record.name)


def save_family(
    record: FamilyRecord,
    *,
    user: AbstractBaseUser | None = None,
    expected_stamp: int | None = None,
    note: str = "",
) -> FamilyRevision | None:
    """Create a family or, given `record.id`, wholly replace it; None if nothing differs.

    Sets the record's id, stamp and findings. `expected_stamp` is the stamp that the editor saw.
    """
    before = (
        next(iter(load_families(Family.objects.filter(pk=record.id))), None) if record.id else None
    )
    if record.id and (before is None or expected_stamp not in (None, before.stamp)):
        raise StaleEditError
    round_figures(record)
    proposal = propose(record, before)
    if problems := proposal.refusals + (
        _name_refusals(record) or near_name_refusals(record, before)
    ):
        raise RefusedError(problems)
    if not proposal.changes:
        return None
    return commit([proposal], user=user, note=note)[0]


def round_figures(record: FamilyRecord) -> None:
    """As an import does, so that an exported family comes back unchanged."""
    for holder in (record, *record.impellers, *record.family_curves):
        for name, value in vars(holder).items():
            if isinstance(value, float):
                setattr(holder, name, round(value, DECIMALS))
            elif isinstance(value, list) and name in (*CURVE_FIELDS, "points"):
                setattr(holder, name, [[round(x, DECIMALS) for x in point] for point in value])


def _name_refusals(record: FamilyRecord) -> list[Notice]:
    maker = Manufacturer.objects.filter(name=record.manufacturer).first()
    if maker is None:
        return []
    if maker.families.filter(name=record.name).exclude(pk=record.id or 0).exists():
        return [notice("family_name_taken", manufacturer=maker.name, name=record.name)]
    refusal = demo_refusal(record, maker.is_demo)
    return [refusal] if refusal else []


def near_name_refusals(record: FamilyRecord, before: FamilyRecord | None) -> list[Notice]:
    """A new name may not be another's but for its case, spaces or punctuation."""
    if before and (before.manufacturer, before.name) == (record.manufacturer, record.name):
        return []
    others = Family.objects.filter(manufacturer__name=record.manufacturer).exclude(
        pk=record.id or 0
    )
    key = loose_key(record.name)
    return [
        notice("family_name_taken", manufacturer=record.manufacturer, name=name)
        for name in others.values_list("name", flat=True)
        if name != record.name and loose_key(name) == key
    ]


def restore_revision(
    revision: FamilyRevision,
    *,
    user: AbstractBaseUser | None = None,
    expected_stamp: int | None = None,
) -> FamilyRevision | None:
    """Bring back a revision's data as a new revision. The family keeps its manufacturer."""
    maker = Manufacturer.objects.get(families=revision.family_id)
    record = replace(
        revision.record, id=revision.family_id, manufacturer=maker.name, is_demo=maker.is_demo
    )
    note = _("Restored the revision of {date:%Y-%m-%d %H:%M}").format(
        date=timezone.localtime(revision.created_at)
    )
    return save_family(record, user=user, expected_stamp=expected_stamp, note=note)
