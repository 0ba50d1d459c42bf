"""The optional section on a power failure."""

from django.utils.translation import gettext as _

from reports.blocks import Block, Bullets, Chart, Checks, Facts, Paragraph, Table, section
from reports.content.checks import graded
from reports.formulas import equation
from reports.typesetting import FONT_FAMILY
from selection.presenting import trip_summary
from selection.presenting.trip_charts import envelope_chart, history_chart
from selection.schema.pump_trip import PumpTrip
from service.charts import ChartStyle


def pump_trip(trip: PumpTrip, is_demo: bool, start: str = "") -> list[Block]:
    style = ChartStyle(font_family=FONT_FAMILY, interactive=False, height=340)
    alerts = [each for each in trip.warnings if each.severity != "note"]
    notes = [each.message for each in trip.warnings if each.severity == "note"]
    protection = [each.message for each in trip.protection]
    head, rows = trip_summary.extremes_table(trip)
    start = start or _("The pumps trip from their operating point in the design condition.")
    return [
        *section(
            _("Pump trip"),
            Checks([trip_summary.verdict(trip)]),
            graded(alerts),
            Table(head, rows, "w" + "R" * (len(head) - 1)),
            Paragraph(" ".join(trip_summary.extremes_notes(trip)), quiet=True),
        ),
        *section(_("Protection"), Bullets(protection) if protection else None, level=2),
        *section(_("Check by hand"), *_by_hand(trip), level=2),
        *section(_("Inputs of the trip"), Facts(trip_summary.inputs(trip)), *_pipes(trip), level=2),
        *section(
            _("Envelope of heads"),
            Chart(envelope_chart(trip, is_demo=is_demo, style=style), _("Envelope of heads")),
            Chart(
                history_chart(trip, is_demo=is_demo, style=style), _("Head and speed against time")
            ),
            level=2,
        ),
        *section(
            _("Assumptions of the trip"),
            Bullets([start, *trip_summary.assumptions(trip), *notes]),
            level=2,
        ),
    ]


def _by_hand(trip: PumpTrip) -> list[Block | None]:
    found = trip.joukowsky
    return [
        equation(
            _("Joukowsky's surge, for an instant stop"),
            "ΔH = a * v / g",
            found.surge_m,
            "m",
            a=found.wave_speed_m_s,
            v=found.velocity_m_s,
        ),
        Facts(trip_summary.hand_check(trip)[1:]),
        Paragraph(
            _(
                "The wave speed a and velocity v are those of the pipe that a wave takes longest "
                "to cross. The computed fall nears Joukowsky's where the run-down is much shorter "
                "than the wave's return. It is less where the source feeds the line through the "
                "pumps, or a vessel does; friction and changes of bore can make it more."
            ),
            quiet=True,
        ),
    ]


def _pipes(trip: PumpTrip) -> list[Block]:
    head, rows = trip_summary.pipes_table(trip)
    labels = [f"{name}\n{unit}".strip() for name, unit in head]
    notes = [Paragraph(note, quiet=True) for note in trip_summary.pipes_notes(trip)]
    return [Table(labels, rows, "wRRRRRR"), *notes]
