"""Read, merge and audit a file without writing anything."""

from collections.abc import Callable
from dataclasses import replace
from uuid import UUID

import numpy as np
from django.utils.translation import gettext as _

from catalog.audit import limits
from catalog.audit.power import power_ratios
from catalog.audit.sampling import sample
from catalog.import_report import Suggestion
from catalog.importing.charts.drafting import ChartReading
from catalog.importing.charts.pages import ChartFile
from catalog.importing.drafts import Draft, Reading
from catalog.importing.editions import Edition, retirements, speeds_of, without_missing
from catalog.importing.formats import read_file
from catalog.importing.matching import Matcher, use_stored_manufacturers
from catalog.importing.merging import merge
from catalog.importing.name_clashes import rename_if_taken
from catalog.importing.options import ImportOptions
from catalog.importing.plan import Plan as Plan
from catalog.importing.pricing import apply_rows
from catalog.importing.replacing import EarlierImport
from catalog.importing.suggesting import suggest
from catalog.models import Family
from catalog.records import FamilyRecord
from catalog.store import load_families
from catalog.upkeep import Proposal, demo_refusal, propose
from hydraulics.units import KW, POWER_UNITS
from hydraulics.vocabulary.construction import construction_phrases

_CHUNK = 500
_UNIT_FIT = 0.1
_FAMILIES_FOR_UNIT = 50
_SIGNS_OF_OTHER_UNITS = {"head_implausible", "power_mismatch", "power_below_hydraulic"}


def plan_import(
    data: bytes | str,
    name: str,
    options: ImportOptions,
    progress: Callable[[float], None],
    charts: ChartFile | None = None,
    review: UUID | None = None,
) -> Plan:
    """What importing the file would change. `charts` is its pages, if it is a PDF or a picture.

    `review` is the job that holds those pages: this import replaces an earlier one of them.
    `progress` stops short of 100, to leave room for saving.
    """
    if charts is None:
        reading = Reading(options, progress)
        read_file(reading, data, name)
        return _plan(reading, name)
    traced = ChartReading(options, progress)
    traced.read(charts, name)
    for reviewed in charts.pages:
        traced.construction_phrases += reviewed.page.construction_phrases
    plan = _plan(traced, name, review)
    traced.refuse_if_empty(len(plan.proposals))
    return plan


def _plan(reading: Reading, name: str, review: UUID | None = None) -> Plan:
    drafts = list(reading.drafts.values())
    reading.drafts.clear()
    demo = use_stored_manufacturers(reading, drafts)
    for draft in drafts:
        if draft.other_name and not reading.options.replace:
            rename_if_taken(reading, draft, name)
    matcher, earlier = Matcher(reading, drafts), EarlierImport(review)
    drafts = matcher.in_file_order()
    stored = earlier.follow_renames(
        drafts, [matcher.ids.get((d.manufacturer, d.name)) for d in drafts]
    )
    edition = Edition((d.manufacturer for d in drafts if d.impellers), reading.options.source)
    plan = Plan(reading, [], review=review, earlier=earlier.families)
    plan.retires_missing = _may_retire(reading, drafts)
    unitless, unstated = [], []
    for start in range(0, len(drafts), _CHUNK):
        chunk, ids = drafts[start : start + _CHUNK], stored[start : start + _CHUNK]
        befores = {r.id: r for r in load_families(Family.objects.filter(pk__in=filter(None, ids)))}
        for draft, family_id in zip(chunk, ids, strict=True):
            before = befores.get(family_id)
            record = merge(reading, draft, earlier.base(draft, before))
            earlier.keep_products(record, before)
            is_used = not draft.is_broken and apply_rows(reading, draft.listed, record)
            if draft.is_only_listed and not is_used:
                continue
            if "pump_type" not in draft.attributes and not draft.is_only_listed:
                unstated.append(record)
            if lacked := edition.add(draft, record, before):
                plan.missing.append(lacked)
                record = without_missing(record, lacked) if plan.retires_missing else record
            if draft.is_broken:
                continue
            if reading.power_lacks_unit:
                unitless.append(record)
                continue
            proposal = propose(record, before)
            if reading.may_be_in_us_units and _suggests_other_units(proposal):
                _ask_units(reading)
                continue
            mixed = demo_refusal(record, demo.setdefault(record.manufacturer, record.is_demo))
            label = "".join(filter(str.isprintable, record.name[:100]))
            for refusal in [*proposal.refusals, *filter(None, [mixed])]:
                message = f"{label}: {refusal.message}".removeprefix("?: ")
                reject = reading.skip if draft.is_only_listed else reading.refuse
                reject(refusal.code, message, draft.place)
            if not (proposal.refusals or mixed):
                plan.proposals.append(proposal)
                _note_origin(plan, draft, record)
        reading.progress(40 + 40 * (start + len(chunk)) / len(drafts))
    if reading.power_lacks_unit:
        _ask_power_unit(reading, unitless[:_FAMILIES_FOR_UNIT])
    _settle_the_rest(plan, edition)
    _refuse_unused_list(plan)
    plan.suggestion = _suggestion(reading, drafts, unstated, name)
    return plan


def _may_retire(reading: Reading, drafts: list[Draft]) -> bool:
    """Only where asked, and where the file is sure to have been read whole."""
    if not reading.options.retire_missing:
        return False
    is_traced = isinstance(reading, ChartReading)
    left_out = reading.left_out if isinstance(reading, ChartReading) else []
    if (is_traced and reading.options.pages) or any(each.is_doubtful for each in left_out):
        message = _(
            "Nothing was retired, since pages or curves of this file were left out and may hold "
            "what seems to be missing. Review them, or choose what to retire in the admin."
        )
    elif not any(map(speeds_of, drafts)):
        message = _("Nothing was retired, since only a file of curves is a new edition.")
    else:
        return True
    reading.note("nothing_retired", message, option="retire_missing")
    return False


def _note_origin(plan: Plan, draft: Draft, record: FamilyRecord) -> None:
    # An export gathers families from everywhere, and so tells nothing of where they come from.
    if draft.is_exported or not (speeds := speeds_of(draft)):
        return
    source = draft.attributes.get("source") or plan.reading.options.source or ""
    plan.origins[record.manufacturer, record.name] = source, speeds
    if not record.active and "active" not in draft.attributes:
        message = _("{name} is retired, and stays so. Make it active to offer it again.")
        plan.reading.note("stays_retired", message.format(name=record.name))


def _settle_the_rest(plan: Plan, edition: Edition) -> None:
    """The stored families that are not in the file: an earlier import's, and those it lacks."""
    options = plan.reading.options
    for pk, reverted in plan.earlier.items():
        if pk in edition.held:
            continue
        edition.held.add(pk)
        if reverted.goes:
            plan.withdrawn.append(reverted.current)
        else:
            active = reverted.record.active and not plan.retires_missing
            plan.others.append(propose(replace(reverted.record, active=active), reverted.current))
    if options.family and not options.retire_missing:
        plan.missing = []  # One pump's file is no edition.
        return
    plan.missing += (lacked := edition.missing_families())
    plan.others += retirements(lacked) if plan.retires_missing else []
    for proposal in plan.others:
        for refusal in proposal.refusals:
            plan.reading.refuse(refusal.code, f"{proposal.record.name}: {refusal.message}")


def _refuse_unused_list(plan: Plan) -> None:
    """Where no row could be applied, the reasons for skipping them are the file's problems."""
    reading = plan.reading
    if reading.skipped and not (plan.proposals or plan.is_refused):
        reading.problems.update(dict.fromkeys(reading.skipped))
        reading.problem_count = reading.skipped_count


def _suggestion(
    reading: Reading, drafts: list[Draft], unstated: list[FamilyRecord], name: str
) -> Suggestion | None:
    """None if every family has a type. `unstated` are those whose file gives none."""
    # A chart that gave no family may give some once it is reviewed.
    awaits_review = isinstance(reading, ChartReading) and not drafts
    if reading.options.pump_type or (all(r.pump_type for r in unstated) and not awaits_review):
        return None
    found = suggest(unstated, [*construction_phrases(name), *reading.construction_phrases])
    is_stated = drafts and all("close_coupled" in draft.attributes for draft in drafts)
    if is_stated or reading.options.close_coupled is not None:
        return found.model_copy(update={"close_coupled": None, "close_coupled_reason": None})
    return found


def _suggests_other_units(proposal: Proposal) -> bool:
    found = (*proposal.refusals, *proposal.findings)
    return any(remark.code in _SIGNS_OF_OTHER_UNITS for remark in found)


def _ask_units(reading: Reading) -> None:
    """Ask for the units of a file that has inches or hp, and whose curves fail as m³/h and m."""
    message = _(
        "Flow and head state no unit, and as m³/h and m they do not fit the file's inches or hp. "
        "Say which units they are in."
    )
    for option in ("flow_unit", "head_unit"):
        reading.refuse("unit_unknown", message, option=option)


def _ask_power_unit(reading: Reading, records: list[FamilyRecord]) -> None:
    """Ask for it, naming the unit that fits the efficiencies. `records` take the powers as kW."""
    ratios = [
        ratio
        for record in records
        if not any(limits.check(record))
        for pump in sample(record)
        for ratio in power_ratios(pump)[:1]
    ]
    message = _("The file does not state the unit of power: kW, cv or hp.")
    if ratios:
        errors = {u: abs(np.median(ratios) * size / KW - 1) for u, size in POWER_UNITS.items()}
        unit = min(errors, key=lambda unit: errors[unit])
        if errors[unit] > _UNIT_FIT:
            message = _(
                "The file does not state the unit of power, and none fits the efficiencies."
            )
        else:
            message = _(
                "The file does not state the unit of power. The efficiencies fit {unit}."
            ).format(unit=unit)
    reading.refuse("power_unit_needed", message, option="power_unit")
