"""The PDF of the pump-trip calculator. Like the calculation, it is made at once and not kept."""

from django.http import HttpResponse
from django.utils import formats, timezone, translation
from django.utils.cache import add_never_cache_headers
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from reports.content.calculation.pump_trip import pump_trip
from reports.models import Letterhead
from reports.options import ReportOptions
from reports.render import identification, page_furniture, signature
from reports.typesetting import typeset
from selection.schema.pump_trip import PumpTrip
from service.version import VERSION


def trip_pdf_response(trip: PumpTrip, options: ReportOptions) -> HttpResponse:
    letterhead, made_at = Letterhead.current(), timezone.localtime()
    with translation.override(options.language):
        title = _("Pump trip")
        start = _("The pumps trip from the duty that was stated for them.")
        blocks = [*identification(options, ""), *pump_trip(trip, False, start), signature(options)]
        document = page_furniture(title, made_at, VERSION, options, letterhead) | {
            "date": formats.date_format(made_at, pgettext("date format", "j F Y")),
            "demo_note": None,
            "blocks": blocks,
        }
        pdf = typeset(document, bytes(letterhead.logo), made_at)
    disposition = content_disposition_header(True, f"{slugify(title)}.pdf")
    response = HttpResponse(pdf, "application/pdf", headers={"Content-Disposition": disposition})
    add_never_cache_headers(response)
    return response
