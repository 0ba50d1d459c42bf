"""The answer of the pump-trip calculator, which has a layout of its own."""

from dataclasses import dataclass

from django.urls import reverse

from pages.calculators.answers import Answer
from pages.wizard.forms.draft import Draft
from pages.wizard.trip_result import TripResult, protection_trials, trip_result
from selection.schema.pump_trip import PumpTrip
from service.charts import HALF_PAGE, ChartStyle


@dataclass(frozen=True, kw_only=True)
class TripAnswer(Answer):
    result: TripResult
    trip: PumpTrip


def pump_trip(given: object, found: PumpTrip) -> TripAnswer:
    result = trip_result(found, ChartStyle(width=HALF_PAGE, height=400))
    return TripAnswer((), result=result, trip=found)


def actions(path: str, draft: Draft, trip: PumpTrip) -> dict[str, object]:
    """Links to the same page with each protection that was found, and to its PDF."""
    typed = {name: str(text) for name, text in draft.data.items() if text}
    return {
        "trials": protection_trials(path, typed, trip),
        "pdf_link": reverse("calculators:trip_pdf", query=typed),
    }
