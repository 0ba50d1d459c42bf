"""Run a case, judge it, and seek protection if it fails."""

import numpy as np

from hydraulics.arrays import known
from hydraulics.surge import limits
from hydraulics.surge.estimates import joukowsky_head
from hydraulics.surge.main import AirVessel, Main
from hydraulics.surge.protection import Protection, smallest_flywheel, smallest_vessel
from hydraulics.surge.transient import Transient, simulate
from hydraulics.units import BAR, KW, M3H, MM, PERCENT
from selection.schema.pump_trip import (
    ClassLine,
    EnvelopePoint,
    Extremes,
    Joukowsky,
    Moment,
    PumpTrip,
    TripGrid,
    TripPipe,
    TripPump,
    TripVessel,
)
from selection.trip import findings
from selection.trip.case import Case
from service.notices import Notice, gravest_first, notice

# A history is cut into this many spans, and keeps the highest and lowest head of each.
_HISTORY_SPANS = 200


def check_trip(case: Case) -> PumpTrip:
    case.require_modelled()
    main, lighter = case.main, case.with_half_inertia
    trip = simulate(main)
    lighter_trip = simulate(lighter) if lighter else None
    breaches = findings.breaches(case, trip)
    doubts = findings.doubts(case, trip, lighter_trip)
    needs_protection = breaches or (lighter_trip and not limits.holds(main, lighter_trip.envelope))
    vessel, flywheel, outcome = _protect(case) if needs_protection else (None, None, [])
    if (vessel or flywheel) and {each.code for each in doubts} - {"fails_with_half_inertia"}:
        outcome.append(notice("protection_unconfirmed"))
    return PumpTrip(
        **dict(_extremes(case, trip)),
        verdict="fails" if breaches else "unconfirmed" if doubts else "passes",
        warnings=gravest_first([*breaches, *doubts, *findings.remarks(case)]),
        conditions=[] if breaches else findings.conditions(case, trip, lighter_trip),
        protection=outcome,
        smallest_air_vessel=vessel,
        smallest_flywheel_kg_m2=flywheel,
        half_inertia=_extremes(case, lighter_trip) if lighter_trip else None,
        joukowsky=_joukowsky(case),
        flow_m3h=main.flow / M3H,
        steady_head_m=main.steady_heads[0],
        reservoir_head_m=main.reservoir_head,
        vapor_pressure_m=known(main.vapor - main.atmosphere),
        allowed_vacuum_m=main.allowed_vacuum,
        pump=_pump(case),
        pipes=_pipes(case),
        air_vessel=_vessel(main.vessel, main.vessel.air, trip) if main.vessel else None,
        class_lines=_class_lines(main),
        history=_history(main, trip),
        grid=TripGrid(
            reaches=trip.grid.reaches,
            step_s=trip.grid.step,
            duration_s=trip.time[-1],
            error_pct=trip.error / PERCENT,
        ),
    )


def _protect(case: Case) -> tuple[TripVessel | None, float | None, list[Notice]]:
    main = case.main
    if not case.protection.find_protection:
        return None, None, []
    if any(pipe.is_unfit for pipe in case.pipes) or not limits.holds(main, limits.steady(main)):
        return None, None, [notice("nothing_protects")]
    cases = [each for each in (case.with_half_inertia, main) if each]
    vessel, flywheel, air = None, None, smallest_vessel(cases)
    outcome = [_none_found("no_air_vessel_passes", air)]
    if air.transient:
        vessel = _vessel(main.vessel or AirVessel(air.size), air.size, air.transient)
        outcome = [notice("air_vessel_passes", air_m3=air.size, max_air_m3=vessel.max_air_m3)]
        outcome += [] if main.vessel else [notice("check_valve_slam")]
        outcome += [notice("vessel_down_the_well")] if case.in_a_well and not main.vessel else []
    searches = [air]
    if case.takes_flywheel:
        searches.append(wheel := smallest_flywheel(cases))
        if flywheel := known(wheel.size):
            run_up = (main.pumps.inertia + flywheel) * main.pumps.time_per_inertia
            outcome.append(notice("flywheel_passes", inertia_kg_m2=flywheel, run_up_s=run_up))
        else:
            outcome.append(_none_found("no_flywheel_passes", wheel))
    else:
        outcome.append(notice("pump_takes_no_flywheel"))
    if any(search.transient and not search.settled for search in searches):
        outcome.append(notice("smaller_protection_may_pass"))
    if case.with_half_inertia and (vessel or flywheel):
        outcome.append(notice("protection_for_half_inertia"))
    return vessel, flywheel, outcome


def _none_found(code: str, search: Protection) -> Notice:
    return notice(code, largest=search.largest, case=None if search.settled else "unsettled")


def _extremes(case: Case, trip: Transient) -> Extremes:
    main, envelope = case.main, trip.envelope
    columns = {
        "distance_m": envelope.distance,
        "max_head_m": envelope.highest,
        "min_head_m": envelope.lowest,
        "steady_head_m": np.interp(envelope.distance, main.distances, main.steady_heads),
        "level_m": np.interp(envelope.distance, main.distances, main.levels),
    }
    rows = np.column_stack(list(columns.values())).round(5).tolist()
    points = [EnvelopePoint(**dict(zip(columns, row, strict=True))) for row in rows]
    return Extremes(
        max_head_m=points[0].max_head_m,
        min_head_m=points[0].min_head_m,
        max_pressure_bar=case.liquid.pressure(envelope.greatest_pressures(main).max()) / BAR,
        min_pressure_m=envelope.least_pressures(main).min(),
        separation_time_s=known(trip.parted_at),
        envelope=points,
    )


def _joukowsky(case: Case) -> Joukowsky:
    longest = int(np.diff(case.main.travel_times).argmax())
    speed, velocity = case.main.stretches[longest].wave_speed, case.velocity_in(case.pipes[longest])
    return Joukowsky(
        wave_speed_m_s=speed,
        velocity_m_s=velocity,
        surge_m=joukowsky_head(speed, velocity),
        return_time_s=2 * case.main.travel_times[-1],
    )


def _pump(case: Case) -> TripPump:
    rotor, pumps = case.rotor, case.main.pumps
    return TripPump(
        count=rotor.count,
        arrangement=rotor.arrangement,
        flow_m3h=case.flow / rotor.in_parallel / M3H,
        head_m=case.head / rotor.in_series,
        speed_rpm=rotor.speed_rpm,
        efficiency_pct=rotor.efficiency / PERCENT,
        shaft_power_kw=pumps.shaft_power / KW,
        specific_speed=rotor.specific_speed,
        inertia_kg_m2=pumps.inertia,
        inertia_estimated=rotor.inertia is None,
        flywheel_kg_m2=pumps.flywheel,
        run_down_time_s=pumps.run_down_time,
    )


def _pipes(case: Case) -> list[TripPipe]:
    laid = zip(case.pipes, case.main.stretches, case.main.levels[1:], strict=True)
    return [
        TripPipe(
            length_m=pipe.length,
            inner_diameter_mm=round(pipe.bore / MM, 9),
            parallel_count=pipe.count,
            velocity_m_s=case.velocity_in(pipe),
            loss_m=pipe.loss,
            wave_speed_m_s=stretch.wave_speed,
            wave_speed_estimated=pipe.wave_speed is None,
            end_level_m=level,
            end_level_assumed=pipe.end_level is None,
            pressure_class_bar=pipe.class_bar,
            derating=pipe.derating,
        )
        for pipe, stretch, level in laid
    ]


def _vessel(connection: AirVessel, air: float, trip: Transient) -> TripVessel:
    return TripVessel(
        air_m3=air,
        polytropic=connection.polytropic,
        outflow_loss_m=connection.outflow_loss,
        inflow_loss_m=connection.inflow_loss,
        min_air_m3=trip.air.min(),
        max_air_m3=trip.air.max(),
    )


def _class_lines(main: Main) -> list[ClassLine]:
    return [
        ClassLine(
            distance_m=tuple(main.distances[index : index + 2]),
            head_m=tuple(main.low_levels[index : index + 2] + stretch.rating),
        )
        for index, stretch in enumerate(main.stretches)
        if known(stretch.rating)
    ]


def _history(main: Main, trip: Transient) -> list[Moment]:
    kept = {0, len(trip.head) - 1}
    for span in np.array_split(np.arange(len(trip.head)), min(_HISTORY_SPANS, len(trip.head))):
        kept |= {span[trip.head[span].argmin()], span[trip.head[span].argmax()]}
    columns = trip.time, trip.head, trip.speed * main.pumps.speed_rpm, trip.flow / M3H
    return [
        Moment(time_s=time, head_m=head, speed_rpm=speed, flow_m3h=flow)
        for time, head, speed, flow in np.column_stack(columns)[sorted(kept)].round(6).tolist()
    ]
