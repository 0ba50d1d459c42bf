"""The charts of a pump trip, for pages and reports."""

from collections.abc import Sequence

import numpy as np
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from hydraulics.arrays import Floats
from selection.schema.pump_trip import PumpTrip
from service.charts.figure import draw
from service.charts.parts import Area, Axis, Band, Line, Panel, floats
from service.charts.style import (
    BLUE,
    DEFAULT_STYLE,
    FAINT,
    GREEN,
    INK,
    ORANGE,
    PURPLE,
    RED,
    ChartStyle,
)

# A class this many times the envelope's own height above it would flatten the envelope.
_FAR_ABOVE = 1.5


def envelope_chart(
    trip: PumpTrip, *, is_demo: bool = False, style: ChartStyle = DEFAULT_STYLE
) -> SafeString:
    """The highest and lowest heads over the profile, between the class and the vapour line."""
    x, high, low, steady, level = _columns(
        trip.envelope, "distance_m", "max_head_m", "min_head_m", "steady_head_m", "level_m"
    )
    panel = Panel(Axis(_("Piezometric head"), "m", "H", from_zero=False), weight=3.1)

    def add(name: str, colour: str, at: Floats, y: Floats, width: float, dash: str = "") -> None:
        panel.add(Line(colour, at, y, width, dash, legend=name, readout=name))

    is_assumed = any(pipe.end_level_assumed for pipe in trip.pipes)
    add(_("Pipe, slope assumed") if is_assumed else _("Pipe"), INK, x, level, 2.6)
    add(_("Steady flow"), FAINT, x, steady, 1.4)
    add(_("Highest"), ORANGE, x, high, 2.2)
    add(_("Lowest"), BLUE, x, low, 2.2)
    if trip.half_inertia:
        at, *edges = _columns(trip.half_inertia.envelope, "distance_m", "max_head_m", "min_head_m")
        for edge in edges:
            panel.add(Line(GREEN, at, edge, 1.2, "2 3.5", legend=_("With half the inertia")))
    if trip.vapor_pressure_m is not None:
        add(_("Vapour pressure"), PURPLE, x, level + trip.vapor_pressure_m, 1.4, "10 3 2 3")
    if trip.class_lines:
        # The gaps keep each pipe's class apart from the next one's.
        at = floats([end for line in trip.class_lines for end in (*line.distance_m, None)])
        limit = floats([end for line in trip.class_lines for end in (*line.head_m, None)])
        if np.nanmin(limit) - high.max() < _FAR_ABOVE * (high.max() - min(low.min(), level.min())):
            add(_("Pipe class"), RED, at, limit, 1.4, "8 4")
        else:
            panel.note = _("the class is far above")
    if (low < level - 0.1).any():
        outline = np.concatenate([level, np.minimum(low, level)[::-1]])
        panel.areas.append(Area(RED, np.concatenate([x, x[::-1]]), outline, legend=_("Vacuum")))
    if trip.separation_time_s is not None:
        panel.note = _("the column parts")
    if is_demo and style.narrow:
        panel.note = ""  # The demonstration mark stands where it would.
    along = Axis(_("Distance from the pumps"), "m", "x")
    return draw([panel], along, title=_("Envelope of heads"), style=style, is_demo=is_demo)


def history_chart(
    trip: PumpTrip, *, is_demo: bool = False, style: ChartStyle = DEFAULT_STYLE
) -> SafeString:
    """Head and speed at the pumps, shaded from the moment that the column parts."""
    time, head, speed = _columns(trip.history, "time_s", "head_m", "speed_rpm")
    heads = Panel(Axis(_("Head at the pumps"), "m", "H"), weight=1.9)
    heads.add(Line(BLUE, time, head, 1.8, readout=_("Head")))
    speeds = Panel(Axis(_("Speed"), "rpm", "n"), weight=1)
    speeds.add(Line(GREEN, time, speed, 1.8, readout=_("Speed")))
    band = None
    if trip.separation_time_s is not None:
        band = Band(RED, trip.separation_time_s, time[-1], _("After separation: not to be trusted"))
    return draw(
        [heads, speeds],
        Axis(_("Time after the trip"), "s", "t"),
        title=_("Head and speed against time"),
        style=style,
        band=band,
        is_demo=is_demo,
    )


def _columns(rows: Sequence[object], *names: str) -> list[Floats]:
    return [floats([getattr(row, name) for row in rows]) for name in names]
