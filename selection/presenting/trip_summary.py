"""A pump trip in the same words and figures on a page and in a report."""

from django.utils.translation import gettext as _

from selection.presenting.checklist import Check
from selection.presenting.formatting import amount, number, speed
from selection.presenting.pipe_class import class_figure
from selection.schema.pump_trip import Extremes, PumpTrip

Pair = tuple[str, str]


def verdict(trip: PumpTrip) -> Check:
    name, codes = _("Pump trip"), {warning.code for warning in trip.warnings}
    conditions = [each.message for each in trip.conditions]
    if trip.verdict == "passes":
        detail = _("Within the class, with no vacuum and no column separation.")
        if trip.allowed_vacuum_m:
            detail = _("Within the class and the vacuum allowed, with no column separation.")
        outcome = _("Conditional pass") if conditions else _("Passes")
        return Check(name, "ok", outcome, " ".join([*conditions, detail]))
    if trip.verdict == "unconfirmed":
        detail = _("It is within the limits that were checked, but see the warnings.")
        return Check(name, "warning", _("Not confirmed"), " ".join([detail, *conditions]))
    failures = {
        "column_separation": _("column separation"),
        "column_separation_likely": _("column separation on the profile assumed"),
        "pipe_too_hot": _("too hot for the pipe"),
        "vacuum": _("vacuum"),
        "pipe_pressure_exceeded": _("class exceeded"),
        "needs_air_valves": _("needs air valves"),
    }
    detail = "; ".join(words for code, words in failures.items() if code in codes)
    return Check(name, "error", _("Fails"), f"{detail[0].upper()}{detail[1:]}.")


def extremes_table(trip: PumpTrip) -> tuple[list[str], list[list[str]]]:
    """A column for the trip, and one for that with half the inertia where it is an estimate."""
    cases: dict[str, Extremes] = {_("Result"): trip}
    if trip.half_inertia:
        cases = {_("Estimated inertia"): trip, _("Half as much"): trip.half_inertia}
    figures = (
        (_("Highest head at the pumps"), "max_head_m", "m"),
        (_("Lowest head at the pumps"), "min_head_m", "m"),
        (_("Highest pressure in the line"), "max_pressure_bar", "bar"),
        (_("Lowest pressure in the line"), "min_pressure_m", "m"),
    )
    rows = [
        [label, *(amount(getattr(case, name), unit) + _mark(case) for case in cases.values())]
        for label, name, unit in figures
    ]
    return [_("Extreme"), *cases], rows


def extremes_notes(trip: PumpTrip) -> list[str]:
    notes = [_("Heads and levels are from the source's surface. Pressures are gauge.")]
    if any(_mark(case) for case in (trip, trip.half_inertia) if case):
        notes.append(_("† As if the column had held. It parts, so these are not the real figures."))
    return notes


def _mark(case: Extremes) -> str:
    return "" if case.separation_time_s is None else "\xa0†"


def hand_check(trip: PumpTrip) -> list[Pair]:
    """Joukowsky's surge beside the computed ones."""
    return [
        (_("Joukowsky's surge, a·v ÷ g"), amount(trip.joukowsky.surge_m, "m")),
        (_("Computed fall at the pumps"), amount(trip.steady_head_m - trip.min_head_m, "m")),
        (
            _("Computed rise over the reservoir"),
            amount(trip.max_head_m - trip.reservoir_head_m, "m") + _mark(trip),
        ),
        (_("Wave's return time, 2L ÷ a"), amount(trip.joukowsky.return_time_s, "s", 2)),
        (_("Run-down time, I·ω ÷ T"), amount(trip.pump.run_down_time_s, "s", 2)),
    ]


def inputs(trip: PumpTrip) -> list[Pair]:
    pump, inertia = trip.pump, amount(trip.pump.inertia_kg_m2, "kg·m²", 3)
    rows = [
        (_("Flow in the line"), amount(trip.flow_m3h, "m³/h")),
        (_("Steady head at the pumps"), amount(trip.steady_head_m, "m")),
        (_("Reservoir's head"), amount(trip.reservoir_head_m, "m")),
        (_("Pumps that trip"), f"{pump.count} × {speed(pump.speed_rpm)}"),
        (_("Rated shaft power"), amount(pump.shaft_power_kw, "kW")),
        (
            _("Inertia of pump and motor"),
            _("{value} (estimated)").format(value=inertia) if pump.inertia_estimated else inertia,
        ),
    ]
    if pump.flywheel_kg_m2:
        rows.append((_("Flywheel"), amount(pump.flywheel_kg_m2, "kg·m²", None)))
    if vessel := trip.air_vessel:
        swing = f"{number(vessel.min_air_m3, 3)}–{amount(vessel.max_air_m3, 'm³', 3)}"
        losses = f"{number(vessel.outflow_loss_m, 2)}; {amount(vessel.inflow_loss_m, 'm', 2)}"
        rows += [
            (_("Air in the vessel, while pumping"), amount(vessel.air_m3, "m³", 3)),
            (_("Air in the vessel, after the trip"), swing),
            (_("Polytropic exponent"), number(vessel.polytropic, None)),
            (_("Vessel's losses, out and in"), losses),
        ]
    if trip.allowed_vacuum_m:
        rows.append((_("Vacuum allowed"), amount(trip.allowed_vacuum_m, "m")))
    return rows


def pipes_table(trip: PumpTrip) -> tuple[list[tuple[str, str]], list[list[str]]]:
    """Its head has a name and a unit for each column."""
    head = [
        (_("Pipe"), ""),
        (_("Length"), "m"),
        (_("Bore"), "mm"),
        (_("Velocity"), "m/s"),
        (_("Wave speed"), "m/s"),
        (_("End level"), "m"),
        (_("Class"), "bar"),
    ]
    rows = [
        [
            str(position),
            number(pipe.length_m),
            (f"{pipe.parallel_count} × " if pipe.parallel_count > 1 else "")
            + number(pipe.inner_diameter_mm),
            number(pipe.velocity_m_s, 2),
            f"{pipe.wave_speed_m_s:.0f}{'*' if pipe.wave_speed_estimated else ''}",
            number(pipe.end_level_m) + ("*" if pipe.end_level_assumed else ""),
            class_figure(pipe.pressure_class_bar, pipe.derating),
        ]
        for position, pipe in enumerate(trip.pipes, 1)
    ]
    return head, rows


def pipes_notes(trip: PumpTrip) -> list[str]:
    is_marked = any(pipe.wave_speed_estimated or pipe.end_level_assumed for pipe in trip.pipes)
    return [_("* Estimated or assumed.")] if is_marked else []


def assumptions(trip: PumpTrip) -> list[str]:
    grid = trip.grid
    return [
        _(
            "All the pumps lose power at once, and run down on their inertia. A check valve at "
            "the pumps shuts the moment that the flow would reverse."
        ),
        _(
            "Method of characteristics with steady friction: {reaches} reaches, steps of {step}, "
            "for {duration}. The grid's error is about {error} of the highest head."
        ).format(
            reaches=grid.reaches,
            step=amount(grid.step_s, "s", 3),
            duration=amount(grid.duration_s, "s"),
            error=amount(max(grid.error_pct, 0.1), "%"),
        ),
        _("Each pipe is straight between its ends, and the reservoir's level does not change."),
        _(
            "Not modelled: branches, air valves, check-valve slam, and what follows column "
            "separation."
        ),
    ]
