"""Write a plan, with the record that lets it be undone."""

from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.utils.translation import gettext as _

from catalog.import_report import Missing
from catalog.importing.drafts import Reading
from catalog.importing.editions import retirements
from catalog.importing.options import ImportOptions
from catalog.importing.plan import Plan
from catalog.models import AppliedImport, ImportedFamily, Manufacturer, SourcePage
from catalog.removing import delete_families
from catalog.upkeep import Proposal, RefusedError, commit, content_of


@transaction.atomic
def save_plan(plan: Plan, name: str, user: Any, import_id: UUID | None = None) -> None:
    """Sets the plan's `import_id`, unless it changes nothing. Raises StaleEditError."""
    changed = plan.changed
    if not (changed or plan.withdrawn):
        return
    SourcePage.objects.bulk_create(plan.source_pages, batch_size=20, ignore_conflicts=True)
    revisions = commit(changed, user=user, note=_("Imported from {file}").format(file=name))
    created = sum(proposal.before is None for proposal in changed)
    earlier = AppliedImport.objects.filter(state=AppliedImport.State.STANDING, review=plan.review)
    revision_of = {}
    if plan.review:
        kept = ImportedFamily.objects.filter(applied__in=earlier)
        revision_of = dict(kept.values_list("family", "revision"))
        earlier.update(state=AppliedImport.State.REPLACED)
    revision_of |= {revision.family_id: revision.pk for revision in revisions}
    applied = AppliedImport.objects.create(
        id=import_id or uuid4(),
        name="".join(filter(str.isprintable, name))[-200:],
        user=user,
        user_name=user.get_username() if user else "",
        review=plan.review,
        created=created,
        updated=len(changed) - created,
    )
    entries = (_entry(plan, applied, each, revision_of) for each in (*plan.proposals, *plan.others))
    ImportedFamily.objects.bulk_create(
        (entry for entry in entries if entry.revision_id or entry.speeds), batch_size=500
    )
    delete_families((record.id for record in plan.withdrawn), with_empty_makers=True)
    misnamed = {each.current.manufacturer for each in plan.earlier.values() if each.was_created}
    Manufacturer.objects.filter(name__in=misnamed, families=None).delete()
    plan.import_id = applied.id


def _entry(
    plan: Plan, applied: AppliedImport, proposal: Proposal, revision_of: dict[int, Any]
) -> ImportedFamily:
    record, before = proposal.record, proposal.before
    pk = (before or record).id or 0
    if reverted := plan.earlier.get(pk):
        before = None if reverted.goes else reverted.record
    source, speeds = plan.origins.get((record.manufacturer, record.name), ("", []))
    return ImportedFamily(
        applied=applied,
        family_id=pk,
        source=source,
        speeds=speeds,
        revision_id=revision_of.get(pk),
        before=content_of(before) if before and revision_of.get(pk) else "",
    )


def retire_missing(missing: list[Missing], name: str, user: Any) -> int:
    """After an import, retire some of what it lacked; returns how many families changed.

    This can be undone by itself. Raises RefusedError or StaleEditError.
    """
    plan = Plan(Reading(ImportOptions(), lambda percent: None), [], others=retirements(missing))
    if problems := [refusal for proposal in plan.others for refusal in proposal.refusals]:
        raise RefusedError(problems)
    save_plan(plan, _("{file} (what it lacks)").format(file=name), user)
    return len(plan.changed)
