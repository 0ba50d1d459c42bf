"""What a trip shows, as notices: limits passed, doubts that withhold a pass, and remarks."""

import math
from dataclasses import replace
from typing import Any

from hydraulics.surge import limits
from hydraulics.surge.limits import Breach
from hydraulics.surge.main import Main
from hydraulics.surge.suter import TABLE_SPECIFIC_SPEED
from hydraulics.surge.transient import Transient
from hydraulics.units import BAR, PERCENT
from selection.trip.case import Case
from service.notices import Notice, Term, notice

# Further than this factor from the table's specific speed, a pump is of another kind.
_FAR_SPECIFIC_SPEED = 2.0
# Those of a case's own remarks that withhold a pass.
_DOUBTFUL = ("slender_motor", "suction_surge_not_checked")


def breaches(case: Case, trip: Transient) -> list[Notice]:
    main, envelope, found = case.main, trip.envelope, []
    if parted := limits.separation(main, envelope):
        # One that only the assumed slope brings about is likely, but has not been shown.
        is_shown = limits.separation(_laid_low(main), envelope)
        code = "column_separation" if is_shown else "column_separation_likely"
        found.append(notice(code, time_s=trip.parted_at, **_where(parted)))
    elif sucked := limits.vacuum(main, envelope):
        found.append(notice("vacuum", vacuum_m=-sucked.pressure, **_where(sucked)))
    if burst := limits.over_class(main, envelope):
        found.append(
            notice(
                "pipe_pressure_exceeded",
                case="trip",
                pressure_bar=case.liquid.pressure(burst.pressure) / BAR,
                class_bar=case.pipes[burst.stretch].class_bar,
                **_where(burst),
            )
        )
    if crest := limits.vacuum(main, limits.steady(main)):
        found.append(notice("needs_air_valves", height_m=-crest.pressure, **_where(crest)))
    return found


def doubts(case: Case, trip: Transient, lighter: Transient | None) -> list[Notice]:
    """`lighter` is the trip with half the estimated inertia."""
    main, found = case.main, []
    trips = [trip, lighter] if lighter else [trip]
    if lighter and limits.holds(main, trip.envelope) and not limits.holds(main, lighter.envelope):
        found.append(notice("fails_with_half_inertia"))
    if any(pipe.end_level is None for pipe in case.pipes):
        found.append(notice("profile_assumed"))
    if unrated := [str(n) for n, pipe in enumerate(case.pipes, 1) if pipe.class_bar is None]:
        highest = case.liquid.pressure(
            max(t.envelope.greatest_pressures(main).max() for t in trips)
        )
        found.append(
            notice("pipe_class_not_checked", pipes=", ".join(unrated), pressure_bar=highest / BAR)
        )
    found += [each for each in case.remarks if each.code in _DOUBTFUL]
    if main.vessel and case.in_a_well:
        found.append(notice("vessel_down_the_well"))
    if math.isnan(main.vapor):
        found.append(notice("separation_not_checked"))
    if not all(each.finished for each in trips):
        found.append(notice("trip_not_finished", duration_s=float(trip.time[-1])))
    elif not all(each.reliable for each in trips):
        found.append(notice("trip_grid_coarse", error_pct=max(t.error for t in trips) / PERCENT))
    return found


def remarks(case: Case) -> list[Notice]:
    found = [each for each in case.remarks if each.code not in _DOUBTFUL]
    nq = case.rotor.specific_speed
    if case.rotor.inertia is None:
        found.append(notice("inertia_estimated", inertia_kg_m2=case.main.pumps.inertia))
    if any(pipe.wave_speed is None for pipe in case.pipes):
        found.append(notice("wave_speed_estimated"))
    if not 1 / _FAR_SPECIFIC_SPEED <= nq / TABLE_SPECIFIC_SPEED <= _FAR_SPECIFIC_SPEED:
        found.append(notice("unlike_reference_pump", specific_speed=nq))
    if case.main.vessel:
        found.append(notice("check_valve_slam"))
    return found


def _laid_low(main: Main) -> Main:
    low = zip(main.stretches, main.low_levels[1:], strict=True)
    return replace(main, stretches=tuple(replace(each, end_level=level) for each, level in low))


def _where(breach: Breach) -> dict[str, Any]:
    return {
        "pipe": Term(code="discharge_pipe", params={"number": breach.stretch + 1}),
        "distance_m": round(breach.at, 1),
        "from_m": round(breach.start, 1),
        "to_m": round(breach.end, 1),
    }
