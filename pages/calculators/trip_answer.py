"""A pump trip, laid out for people."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from pages.calculators.answers import Answer, Table, heading
from selection import trip_summary
from selection.checklist import Check
from selection.schema.pump_trip import PumpTrip
from selection.trip_charts import envelope_chart, history_chart
from service.charts import responsive
from service.charts.style import HALF_PAGE, ChartStyle
from service.notices import Notice


@dataclass(frozen=True, kw_only=True)
class TripAnswer(Answer):
    """`headline` is the check by hand, and `details` are the inputs."""

    verdict: Check
    protection: Sequence[Notice]
    notes: Sequence[str]
    charts: Sequence[SafeString]
    extremes: Table
    pipes: Table


def pump_trip(given: object, found: PumpTrip) -> TripAnswer:
    return trip_answer(found, ChartStyle(width=HALF_PAGE, height=400))


def trip_answer(trip: PumpTrip, style: ChartStyle, is_demo: bool = False) -> TripAnswer:
    pipe_head, pipe_rows = trip_summary.pipes_table(trip)
    labels = [heading(name, unit) if unit else name for name, unit in pipe_head]
    notes = [each.message for each in trip.warnings if each.severity == "note"]
    return TripAnswer(
        trip_summary.hand_check(trip),
        trip_summary.inputs(trip),
        [each for each in trip.warnings if each.severity != "note"],
        verdict=trip_summary.verdict(trip),
        protection=trip.protection,
        notes=[*notes, *trip_summary.assumptions(trip)],
        charts=[
            responsive(chart, trip, is_demo=is_demo, style=style)
            for chart in (envelope_chart, history_chart)
        ],
        extremes=Table(
            _("Extremes"), *trip_summary.extremes_table(trip), trip_summary.extremes_notes(trip)
        ),
        pipes=Table(_("Pipes"), labels, pipe_rows, trip_summary.pipes_notes(trip)),
    )
