"""From a stored selection to a PDF or a DOCX."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils import formats, timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from reports.blocks import Block, Identification, Paragraph, Signature, known, section
from reports.content.calculation.consequences import score
from reports.content.calculation.report import calculation, calculation_without_pump
from reports.content.comparison import comparison
from reports.content.datasheet import alternatives, datasheet
from reports.content.listings import NEAR_MISSES, no_pump_found
from reports.logos import printed_height_mm
from reports.models import Letterhead, Report
from reports.options import KINDS, ReportOptions
from reports.typesetting import typeset
from selection.schema.snapshot import Candidate, Snapshot
from selection.trip import candidate_trip
from service.display_units import override_units


@dataclass(frozen=True)
class Document:
    """A report's content. Both of its files are made from this, so they say the same."""

    content: dict[str, Any]
    logo: bytes
    made_at: datetime
    language: str

    def pdf(self) -> bytes:
        with translation.override(self.language):
            return typeset(self.content, self.logo, self.made_at)

    def docx(self) -> bytes:
        from reports.word.document import word_document  # Slow to import.

        return word_document(self.content, self.logo, self.made_at)


def render_pdf(snapshot: Snapshot, options: ReportOptions | None = None) -> bytes:
    """The report, under the current letterhead. Raises InputError for a rank that is not there."""
    return compose(snapshot, options or ReportOptions()).pdf()


def compose_report(report: Report) -> Document:
    snapshot = report.selection.current_snapshot
    return compose(snapshot if report.has_prices else snapshot.without_prices(), report.ordered)


def compose(snapshot: Snapshot, options: ReportOptions) -> Document:
    if not options.include_prices:
        snapshot = snapshot.without_prices()
    pump, snapshot = options.chosen(snapshot), options.narrowed(snapshot)
    letterhead = Letterhead.current()
    with translation.override(options.language), override_units(options.units.of(snapshot.liquid)):
        title, made_at = str(KINDS[options.kind]), snapshot.created_at
        furniture = page_furniture(title, made_at, snapshot.software_version, options, letterhead)
        content = furniture | {
            "demo_note": _demo_note(snapshot, pump, options.kind),
            "blocks": _content(snapshot, pump, options),
        }
    return Document(content, bytes(letterhead.logo), made_at, options.language)


def _content(snapshot: Snapshot, pump: Candidate | None, options: ReportOptions) -> list[Block]:
    opening = identification(options, snapshot.request.reference)
    if options.kind == "calculation":
        return _calculation(snapshot, pump, options, opening)
    if not pump:
        return [*opening, *no_pump_found(snapshot)]
    if options.kind == "comparison":
        return comparison(snapshot, pump, opening, score(pump, snapshot))
    return datasheet(snapshot, pump, opening)


def _calculation(
    snapshot: Snapshot, pump: Candidate | None, options: ReportOptions, opening: list[Block]
) -> list[Block]:
    opening = [*opening, *section(_("Introduction"), *_paragraphs(options.introduction))]
    closing = [*section(_("Conclusions"), *_paragraphs(options.conclusions)), signature(options)]
    if not pump:
        return [*calculation_without_pump(snapshot, opening), *closing]
    trip = candidate_trip(snapshot, pump, options.pump_trip) if options.pump_trip else None
    return calculation(snapshot, pump, opening, trip, closing)


def _paragraphs(typed: str) -> list[Block]:
    return [Paragraph(line.strip()) for line in typed.splitlines() if line.strip()]


def signature(options: ReportOptions) -> Signature:
    registers = " · ".join(map(" ".join, known(("CREA", options.crea), ("ART", options.art))))
    lines = [options.engineer, _("Responsible engineer"), registers]
    return Signature([line for line in lines if line])


def identification(options: ReportOptions, reference: str) -> list[Block]:
    job = known(
        (_("Project"), options.project),
        (_("Client"), options.client),
        (_("Tag"), options.tag),
        (_("Revision"), options.revision),
    )
    responsibility = known(
        (_("Responsible engineer"), options.engineer),
        ("CREA", options.crea),
        ("ART", options.art),
        (_("Reference"), reference),
    )
    rows = [job + responsibility] if len(job + responsibility) <= 4 else [job, responsibility]
    return [Identification(rows)] if rows[0] else []


def printed_date(moment: datetime) -> str:
    local = timezone.localtime(moment, timezone.get_default_timezone())
    return formats.date_format(local, pgettext("date format", "j F Y"))


def page_furniture(
    title: str, made_at: datetime, version: str, options: ReportOptions, letterhead: Letterhead
) -> dict[str, Any]:
    revision = options.revision and f"{_('Revision')} {options.revision}"
    return {
        "title": title,
        "document_title": " · ".join(filter(None, [title, options.project, options.tag])),
        "language": options.language[:2],
        "organisation": letterhead.name or "Recalque",
        "logo_height_mm": printed_height_mm(bytes(letterhead.logo)) if letterhead.logo else None,
        "date": _("Selection of {date}").format(date=printed_date(made_at)),
        "footer": " · ".join(filter(None, [f"Recalque {version}", options.tag, revision])),
        "page_number": _("Page {page} of {pages}"),
    }


def _demo_note(snapshot: Snapshot, pump: Candidate | None, kind: str) -> str | None:
    """For every page of a report that names a fictional pump, and for no other."""
    if pump is None or kind == "comparison":
        named = [each.family for each in snapshot.candidates]
        named += [miss.family for miss in snapshot.rejected[:NEAR_MISSES]]
    elif pump.family.is_demo:
        return _("DEMONSTRATION DATA: a fictional pump, not for design or purchase")
    else:
        others = alternatives(snapshot, pump) if kind == "datasheet" else []
        named = [other.family for other in others]
    if any(family.is_demo for family in named):
        return _("DEMONSTRATION DATA: pumps marked “demonstration” are fictional")
    return None
