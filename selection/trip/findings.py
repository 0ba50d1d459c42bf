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
from selection.duty.derating import derating_warnings
from selection.trip.case import Case
from service.notices import Notice, Term, notice

# Further than this factor from the table's specific speed, a pump is of another kind.
_FAR_SPECIFIC_SPEED = 2.0
# Those of a case's own remarks that withhold a pass.
_DOUBTFUL = ("slender_motor", "suction_surge_not_checked", "pipe_class_for_cold_liquid")


def breaches(case: Case, trip: Transient) -> list[Notice]:
    main, envelope = case.main, trip.envelope
    found = [each for each in _heat(case) if each.code == "pipe_too_hot"]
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
    pipes = enumerate(case.pipes, 1)
    if unrated := [str(n) for n, pipe in pipes if pipe.class_bar is None and not pipe.is_unfit]:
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
    found += [each for each in _heat(case) if each.code != "pipe_too_hot"]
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


def conditions(case: Case, trip: Transient, lighter: Transient | None) -> list[Notice]:
    """What the line was taken to have, beyond its pipes and pumps."""
    main, found = case.main, []
    trips = [trip, lighter] if lighter else [trip]
    if vessel := main.vessel:
        is_throttled = vessel.outflow_loss or vessel.inflow_loss
        found.append(
            notice(
                "requires_air_vessel",
                case="throttled" if is_throttled else None,
                air_m3=vessel.air,
                max_air_m3=max(float(each.air.max()) for each in trips),
                outflow_loss_m=vessel.outflow_loss,
                inflow_loss_m=vessel.inflow_loss,
            )
        )
    if main.pumps.flywheel:
        found.append(notice("requires_flywheel", inertia_kg_m2=main.pumps.flywheel))
    strict = replace(main, allowed_vacuum=0)
    if main.allowed_vacuum and any(limits.vacuum(strict, each.envelope) for each in trips):
        found.append(notice("requires_vacuum_rating", vacuum_m=main.allowed_vacuum))
    if any(each.code == "check_valve_assumed" for each in case.remarks):
        found.append(notice("requires_check_valve"))
    return found


def _heat(case: Case) -> list[Notice]:
    return derating_warnings((_name(n), pipe.derating) for n, pipe in enumerate(case.pipes))


def _name(index: int) -> Term:
    return Term(code="discharge_pipe", params={"number": index + 1})


def _laid_low(main: Main) -> Main:
    low = zip(main.stretches, main.low_levels[1:], strict=True)
    return replace(main, stretches=tuple(replace(each, end_level=level) for each, level in low))


def _where(breach: Breach) -> dict[str, Any]:
    return {
        "pipe": _name(breach.stretch),
        "distance_m": round(breach.at, 1),
        "from_m": round(breach.start, 1),
        "to_m": round(breach.end, 1),
    }
