"""Read, merge and audit a file without writing anything."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from catalog.audit import limits
from catalog.audit.power import power_ratios
from catalog.audit.sampling import sample
from catalog.import_report import MAX_LISTED, FamilyOutcome, ImportReport, Suggestion
from catalog.importing.charts.drafting import ChartReading
from catalog.importing.charts.pages import ChartFile
from catalog.importing.drafts import Draft, Reading
from catalog.importing.formats import read_file
from catalog.importing.merging import merge
from catalog.importing.name_clashes import rename_if_taken
from catalog.importing.options import ImportOptions
from catalog.importing.suggesting import suggest
from catalog.models import Family, Manufacturer, SourcePage
from catalog.names import name_key
from catalog.records import FamilyRecord
from catalog.store import load_families
from catalog.upkeep import Proposal, demo_refusal, propose
from hydraulics.units import KW, POWER_UNITS
from hydraulics.vocabulary.construction import construction_phrases

_CHUNK = 500
_UNIT_FIT = 0.1
_FAMILIES_FOR_UNIT = 50
_SIGNS_OF_OTHER_UNITS = {"head_implausible", "power_mismatch", "power_below_hydraulic"}


@dataclass
class Plan:
    reading: Reading
    proposals: list[Proposal]
    suggestion: Suggestion | None = None

    @property
    def is_refused(self) -> bool:
        return self.reading.problem_count > 0

    @property
    def changed(self) -> list[Proposal]:
        return [proposal for proposal in self.proposals if proposal.changes]

    @property
    def source_pages(self) -> list[SourcePage]:
        """The pictures that the changed families cite, to be saved with them."""
        read = self.reading.source_pages if isinstance(self.reading, ChartReading) else {}
        cited = {each["key"] for proposal in self.changed for each in proposal.record.source_pages}
        return [page for key, page in read.items() if key in cited]

    @property
    def basis(self) -> str:
        """A hash of the stored versions of the file's families, to tell that a preview is stale."""
        stamps = [proposal.before and proposal.before.stamp for proposal in self.proposals]
        return hashlib.sha256(repr(stamps).encode()).hexdigest()

    def most_telling(self) -> list[Proposal]:
        return sorted(self.proposals, key=lambda p: (not p.record.findings, not p.changes))

    def report(self, *, applied: bool = False) -> ImportReport:
        reading, changed = self.reading, self.changed
        created = sum(proposal.before is None for proposal in changed)
        left_out = reading.left_out if isinstance(reading, ChartReading) else []
        read = ImportReport(
            left_out_count=len(left_out),
            left_out=sorted(left_out, key=lambda each: (not each.is_doubtful, each.page))[
                :MAX_LISTED
            ],
            problem_count=reading.problem_count,
            problems=sorted(reading.problems, key=lambda problem: problem.row or 0),
            notes=list(reading.notes.values()),
            columns=list(reading.columns.values())[:MAX_LISTED],
            suggestion=self.suggestion,
        )
        if self.is_refused:
            return read
        return read.model_copy(
            update={
                "applied": applied,
                "created": created,
                "updated": len(changed) - created,
                "unchanged": len(self.proposals) - len(changed),
                "flagged": sum(bool(proposal.record.findings) for proposal in self.proposals),
                "families": [_outcome(proposal) for proposal in self.most_telling()[:MAX_LISTED]],
            }
        )


def _outcome(proposal: Proposal) -> FamilyOutcome:
    record, before = proposal.record, proposal.before
    return FamilyOutcome(
        id=before.id if before else record.id,
        manufacturer=record.manufacturer,
        name=record.name,
        is_demo=record.is_demo,
        action="created" if before is None else "updated" if proposal.changes else "unchanged",
        impellers=len(record.impellers),
        changes=proposal.changes,
        findings=proposal.findings,
    )


def plan_import(
    data: bytes | str,
    name: str,
    options: ImportOptions,
    progress: Callable[[float], None],
    charts: ChartFile | None = None,
) -> Plan:
    """What importing the file would change. `charts` is its pages, if it is a PDF or a picture.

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
    plan = _plan(traced, name)
    traced.refuse_if_empty(len(plan.proposals))
    return plan


def _plan(reading: Reading, name: str) -> Plan:
    drafts = list(reading.drafts.values())
    reading.drafts.clear()
    demo = _use_stored_manufacturers(drafts)
    for draft in drafts:
        if draft.other_name and not reading.options.replace:
            rename_if_taken(reading, draft, name)
    stored = _stored_ids(drafts)
    proposals, unitless, unstated = [], [], []
    for start in range(0, len(drafts), _CHUNK):
        chunk = drafts[start : start + _CHUNK]
        ids = [
            stored.get((d.manufacturer, d.name)) or stored.get((d.manufacturer, name_key(d.name)))
            for d in chunk
        ]
        befores = {r.id: r for r in load_families(Family.objects.filter(pk__in=filter(None, ids)))}
        for draft, family_id in zip(chunk, ids, strict=True):
            before = befores.get(family_id)
            record = merge(reading, draft, before)
            if "pump_type" not in draft.attributes:
                unstated.append(record)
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
                reading.refuse(refusal.code, message, draft.place)
            if not (proposal.refusals or mixed):
                proposals.append(proposal)
        reading.progress(40 + 40 * (start + len(chunk)) / len(drafts))
    if reading.power_lacks_unit:
        _ask_power_unit(reading, unitless[:_FAMILIES_FOR_UNIT])
    return Plan(reading, proposals, _suggestion(reading, drafts, unstated, name))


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


def _use_stored_manufacturers(drafts: list[Draft]) -> dict[str, bool]:
    """Spell each manufacturer as the catalogue does; return which are demonstration data."""
    demo = dict(Manufacturer.objects.values_list("name", "is_demo"))
    spellings = {name_key(name): name for name in demo}
    for draft in drafts:
        if draft.manufacturer not in demo:
            key = name_key(draft.manufacturer)
            draft.manufacturer = spellings.setdefault(key, draft.manufacturer)
    return demo


def _stored_ids(drafts: list[Draft]) -> dict[tuple[str, str], int]:
    """By manufacturer and name, both as spelt and as `name_key` gives it."""
    makers = {draft.manufacturer for draft in drafts}
    rows = Family.objects.order_by().values_list("manufacturer__name", "name", "id")
    exact = {(maker, name): pk for maker, name, pk in rows if maker in makers}
    return {(maker, name_key(name)): pk for (maker, name), pk in exact.items()} | exact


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
