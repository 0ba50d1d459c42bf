"""From a stored assessment of an installed pump, or acceptance test, to its PDF."""

from django.utils import formats, timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from reports.blocks import Block
from reports.content.acceptance import acceptance_record
from reports.content.installed.report import assessment
from reports.models import AssessmentReport, Letterhead
from reports.render import identification, page_furniture, signature
from reports.typesetting import typeset
from selection.schema.acceptance import Acceptance, AcceptanceInput
from service.version import VERSION


def render_assessment(report: AssessmentReport) -> bytes:
    letterhead = Letterhead.current()
    made_at = timezone.localtime(report.created_at, timezone.get_default_timezone())
    with translation.override(report.language):
        blocks, is_demo = _of_test(report) if report.is_of_test else _of_installed_pump(report)
        demo_note = _("DEMONSTRATION DATA: pumps marked “demonstration” are fictional")
        document = page_furniture(str(report), made_at, VERSION, report.ordered, letterhead) | {
            "date": formats.date_format(made_at, pgettext("date format", "j F Y")),
            "demo_note": demo_note if is_demo else None,
            "blocks": blocks,
        }
        return typeset(document, bytes(letterhead.logo), report.created_at)


def _of_installed_pump(report: AssessmentReport) -> tuple[list[Block], bool]:
    """Its blocks, and whether they name a fictional pump."""
    given, found, options = report.given, report.found, report.ordered
    named = [each.pump.family for each in found.replacements]
    named += [found.catalogue.family] if found.catalogue else []
    blocks = assessment(given, found, identification(options, given.reference))
    return [*blocks, signature(options)], any(family.is_demo for family in named)


def _of_test(report: AssessmentReport) -> tuple[list[Block], bool]:
    given = AcceptanceInput.model_validate_json(report.request_json)
    found, options = Acceptance.model_validate_json(report.assessment_json), report.ordered
    opening = identification(options, given.reference)
    return acceptance_record(given, found, opening, signature(options)), False
