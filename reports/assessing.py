"""From a stored assessment of an installed pump to its PDF."""

from django.utils import formats, timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from reports.content.installed.report import assessment
from reports.models import AssessmentReport, Letterhead
from reports.render import identification, page_furniture, signature
from reports.typesetting import typeset
from service.version import VERSION


def render_assessment(report: AssessmentReport) -> bytes:
    given, found, options = report.given, report.found, report.ordered
    letterhead = Letterhead.current()
    named = [each.pump.family for each in found.replacements]
    named += [found.catalogue.family] if found.catalogue else []
    made_at = timezone.localtime(report.created_at, timezone.get_default_timezone())
    with translation.override(report.language):
        opening = identification(options, given.reference)
        demo_note = _("DEMONSTRATION DATA: pumps marked “demonstration” are fictional")
        document = page_furniture(str(report), made_at, VERSION, options, letterhead) | {
            "date": formats.date_format(made_at, pgettext("date format", "j F Y")),
            "demo_note": demo_note if any(family.is_demo for family in named) else None,
            "blocks": [*assessment(given, found, opening), signature(options)],
        }
        return typeset(document, bytes(letterhead.logo), report.created_at)
