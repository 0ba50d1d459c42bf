"""The answer of the pump-trip calculator, which has a layout of its own."""

from dataclasses import dataclass

from pages.calculators.answers import Answer
from pages.wizard.trip_result import TripResult, trip_result
from selection.schema.pump_trip import PumpTrip
from service.charts import HALF_PAGE, ChartStyle


@dataclass(frozen=True, kw_only=True)
class TripAnswer(Answer):
    result: TripResult


def pump_trip(given: object, found: PumpTrip) -> TripAnswer:
    return TripAnswer((), result=trip_result(found, ChartStyle(width=HALF_PAGE, height=400)))
