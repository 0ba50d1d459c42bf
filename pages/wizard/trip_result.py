"""A pump trip, laid out for people: on a selected pump's page, and on the calculator's."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from selection.presenting import trip_summary
from selection.presenting.checklist import Check
from selection.presenting.trip_charts import envelope_chart, history_chart
from selection.schema.pump_trip import PumpTrip
from service.charts import ChartStyle, responsive
from service.forms import typed_number
from service.notices import Notice


@dataclass(frozen=True)
class TripResult:
    verdict: Check
    warnings: Sequence[Notice]
    protection: Sequence[Notice]
    charts: Sequence[SafeString]
    extremes: dict[str, Any]
    by_hand: Sequence[trip_summary.Pair]
    inputs: Sequence[trip_summary.Pair]
    pipes: dict[str, Any]
    notes: Sequence[str]


def trip_result(trip: PumpTrip, style: ChartStyle, is_demo: bool = False) -> TripResult:
    pipe_head, pipe_rows = trip_summary.pipes_table(trip)
    labels = [f"{name} ({unit})" if unit else name for name, unit in pipe_head]
    notes = [each.message for each in trip.warnings if each.severity == "note"]
    return TripResult(
        trip_summary.verdict(trip),
        [each for each in trip.warnings if each.severity != "note"],
        trip.protection,
        [
            responsive(chart, trip, is_demo=is_demo, style=style)
            for chart in (envelope_chart, history_chart)
        ],
        _table(
            _("Extremes"), *trip_summary.extremes_table(trip), trip_summary.extremes_notes(trip)
        ),
        trip_summary.hand_check(trip),
        trip_summary.inputs(trip),
        _table(_("Pipes"), labels, pipe_rows, trip_summary.pipes_notes(trip)),
        [*notes, *trip_summary.assumptions(trip)],
    )


def _table(
    caption: str, head: list[str], rows: list[list[str]], notes: list[str]
) -> dict[str, Any]:
    return {"caption": caption, "head": head, "rows": rows, "notes": notes}


def protection_trials(
    path: str, typed: dict[str, str], trip: PumpTrip, prefix: str = ""
) -> list[tuple[str, str]]:
    """A label and a link for this page with each protection that was found."""
    vessel = trip.smallest_air_vessel
    found = (
        (_("Try this air vessel"), "air_vessel.air_m3", vessel.air_m3 if vessel else None),
        (_("Try this flywheel"), "flywheel_kg_m2", trip.smallest_flywheel_kg_m2),
    )
    return [
        (label, f"{path}?{urlencode(typed | {prefix + name: typed_number(size)})}")
        for label, name, size in found
        if size
    ]
