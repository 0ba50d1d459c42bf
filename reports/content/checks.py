"""Verdicts, warnings and data source of one pump."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from catalog.schema import FamilySummary
from reports.blocks import Block, Bullets, Checks, Paragraph, section
from selection.checklist import verdicts
from selection.formatting import family_name
from selection.schema.snapshot import Candidate, Snapshot
from service.notices import Notice


def checks(pump: Candidate) -> Checks:
    return Checks(verdicts(pump))


def messages(notices: Iterable[Notice]) -> list[str]:
    """Without the remark on demonstration data, which every page carries."""
    return list(dict.fromkeys(each.message for each in notices if each.code != "demo_data"))


def warnings(snapshot: Snapshot, pump: Candidate | None) -> Bullets | None:
    found = messages([*snapshot.warnings, *(pump.warnings if pump else [])])
    return Bullets(found, alert=True) if found else None


def source_of(family: FamilySummary) -> str:
    return family.source or (_("demonstration data") if family.is_demo else _("source not stated"))


def data_source(pump: Candidate) -> list[Block]:
    text = f"{family_name(pump.family)}: {source_of(pump.family)}"
    return section(_("Data source"), Paragraph(text))
