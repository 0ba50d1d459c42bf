"""Verdicts, warnings and data source of one pump."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from catalog.schema import FamilySummary
from reports.blocks import Block, Checks, Paragraph, Warnings, section
from selection.presenting.checklist import all_checks
from selection.presenting.first_checks import verdicts
from selection.presenting.formatting import family_name
from selection.schema.snapshot import Candidate, Snapshot
from service.notices import Notice, gravest_first


def checks(pump: Candidate, snapshot: Snapshot | None = None) -> Checks:
    """Without the snapshot, only the four of 1.0.0."""
    return Checks(all_checks(pump, snapshot) if snapshot else verdicts(pump))


def distinct(notices: Iterable[Notice]) -> list[Notice]:
    """The gravest first, without the remark on demonstration data, which every page carries."""
    found = {each.message: each for each in notices if each.code != "demo_data"}
    return gravest_first(found.values())


def messages(notices: Iterable[Notice]) -> list[str]:
    return [each.message for each in distinct(notices)]


def graded(notices: Iterable[Notice]) -> Warnings | None:
    found = distinct(notices)
    grades = [(each.severity, each.severity_name) for each in found]
    return Warnings([each.message for each in found], grades=grades) if found else None


def warnings(snapshot: Snapshot, pump: Candidate | None) -> Warnings | None:
    return graded([*snapshot.warnings, *(pump.warnings if pump else [])])


def source_of(family: FamilySummary) -> str:
    return family.source or (_("demonstration data") if family.is_demo else _("source not stated"))


def data_source(pump: Candidate) -> list[Block]:
    text = f"{family_name(pump.family)}: {source_of(pump.family)}"
    return section(_("Data source"), Paragraph(text))
