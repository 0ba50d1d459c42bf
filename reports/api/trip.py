"""The pump-trip calculator's answer as a PDF."""

from typing import Literal

from django.http import HttpResponse
from pydantic import Field
from rest_framework.request import Request

from reports.options import Code, ReportOptions
from selection.calculators.pump_trip import PumpTripInput, trip_pumps
from service.api.operations import Endpoint
from service.api.views import ApiView
from service.schemas import Input, InputError, Text


class TripPdfOrder(Input):
    trip: PumpTripInput = Field(description="As the `pump-trip` calculator takes it.")
    language: Literal["pt-br", "en"] = "pt-br"
    project: Text = ""
    client: Text = ""
    engineer: Text = Field("", description="The responsible engineer.")
    crea: Code = ""
    art: Code = ""


class TripPdf(ApiView):
    @Endpoint("download_pump_trip", body=TripPdfOrder, downloads=["application/pdf"])
    def post(self, request: Request, body: TripPdfOrder) -> HttpResponse:
        """Work out a pump trip, and answer with its PDF. Nothing is stored."""
        from reports.trip_calculator import trip_pdf_response  # Slow to import; seldom needed.

        try:
            trip = trip_pumps(body.trip)
        except InputError as error:
            raise error.under("trip") from None
        return trip_pdf_response(trip, ReportOptions.parse(body.model_dump(exclude={"trip"})))
