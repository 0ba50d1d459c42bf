"""The trip of a selected pump in its installation, from the stored snapshot."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _

from catalog.pipes import pipe_catalogue
from hydraulics.liquids import Liquid
from hydraulics.similarity import hydraulic_power
from hydraulics.surge.suter import joined
from hydraulics.units import CST, KPA, KW, M3H, MM, PERCENT
from selection.duty.derating import class_derating
from selection.duty.liquid import DEFAULT_TEMPERATURE_C
from selection.schema.applications import SUBMERGED_TYPES
from selection.schema.line_design import LineDesign, LiquidProperties, PipeDesign
from selection.schema.pump_trip import PumpTrip, TripOptions
from selection.schema.snapshot import Candidate, Snapshot
from selection.trip.case import BRANCHED, CHECK_VALVE, Case, LinePipe, Rotor
from selection.trip.check import check_trip
from selection.trip.walls import has_known_wall
from service.notices import Notice, notice
from service.schemas import InputError

# A longer suction line, in m, has a surge of its own.
_SHORT_SUCTION = 50.0


def candidate_trip(
    snapshot: Snapshot, pump: Candidate, options: TripOptions | None = None
) -> PumpTrip:
    """At the design operating point. Raises InputError, saying why, where it cannot be checked."""
    return check_trip(candidate_case(snapshot, pump, options or TripOptions()))


def candidate_case(snapshot: Snapshot, pump: Candidate, options: TripOptions) -> Case:
    """Raises all that `candidate_trip` would, without running it."""
    design, point, stated = _unbranched(snapshot), pump.operating_point, snapshot.liquid
    if point.status != "ok" or not point.flow_m3h or not point.head_m:
        problem = _("This pump has no operating point on its published curve to trip from.")
        raise InputError({"rank": problem})
    vapor = math.nan if stated.vapor_pressure_kpa is None else stated.vapor_pressure_kpa
    liquid = Liquid(stated.density_kg_m3, stated.viscosity_cst * CST, vapor * KPA)
    rotor, remarks = _rotor(pump, options, liquid.density)
    suction, reservoir = design.suction, design.discharge.branches[0]
    surface = reservoir.level_m - suction.level_m
    # The losses are stored at the duty flow. Where the pump runs, each keeps its share of the sum.
    friction = point.head_m - (surface + reservoir.pressure_head_m - suction.pressure_head_m)
    scale = max(friction, 0) / (suction.loss_m + design.discharge.loss_m + reservoir.loss_m)
    as_cold = [each for each in snapshot.warnings if each.code == "pipe_class_for_cold_liquid"]
    case = Case(
        rotor,
        _pipes(design, scale, options, stated),
        point.flow_m3h * M3H,
        point.head_m,
        liquid,
        stated.is_water,
        design.npsh.atmospheric_pressure_kpa * KPA,
        options,
        pump_level=design.pump_level_m - suction.level_m,
        source_head=suction.pressure_head_m,
        suction_loss=suction.loss_m * scale,
        surface_level=surface,
        takes_flywheel=not pump.family.close_coupled
        and pump.family.pump_type not in SUBMERGED_TYPES,
        in_a_well=pump.family.pump_type == "borehole",
        remarks=[*remarks, *_line_remarks(design), *as_cold],
        path="installation",
    )
    try:
        case.require_modelled()
    except InputError as error:
        ((path, reasons),) = error.fields.items()
        # The options have one wave speed, where the calculator has one a pipe.
        blamed = "wave_speed_m_s" if path.endswith(".wave_speed_m_s") else path
        raise InputError({blamed: reasons}) from None
    return case


def _unbranched(snapshot: Snapshot) -> LineDesign:
    if not (design := snapshot.line_design):
        problem = _("A pump trip needs the pipes and levels: describe the installation.")
        raise InputError({"installation": problem})
    if len(design.discharge.branches) > 1:
        raise InputError({"installation.reservoirs": str(BRANCHED)})
    return design


def _pipes(
    design: LineDesign, scale: float, options: TripOptions, liquid: LiquidProperties
) -> list[LinePipe]:
    lines = {
        "installation.discharge": design.discharge.pipes,
        "installation.reservoirs.0.pipes": design.discharge.branches[0].pipes,
    }
    datum = design.suction.level_m
    pipes = [
        LinePipe(
            f"{path}.{index}",
            pipe.code,
            pipe.length_m,
            pipe.inner_diameter_mm * MM,
            pipe.parallel_count,
            pipe.loss_m * scale,
            None,
            None if pipe.end_level_m is None else pipe.end_level_m - datum,
            pipe.pressure_class_bar,
            _has_check_valve(pipe),
            pipe.derating,
        )
        for path, line in lines.items()
        for index, pipe in enumerate(_derated(line, liquid))
    ]
    unknown = [pipe for pipe in pipes if not (liquid.is_water and has_known_wall(pipe.material))]
    return [
        replace(pipe, wave_speed=options.wave_speed_m_s) if pipe in (unknown or pipes) else pipe
        for pipe in pipes
    ]


def _derated(line: list[PipeDesign], liquid: LiquidProperties) -> Iterator[PipeDesign]:
    """Selections stored by 1.1.0 have the cold class at any temperature."""
    catalogue = pipe_catalogue()
    for pipe in line:
        found = None
        if not pipe.derating and (liquid.temperature_c or 0) > DEFAULT_TEMPERATURE_C:
            cold = pipe.pressure_class_bar
            found = class_derating(catalogue, pipe.code, cold, liquid.temperature_c)
        changes = {"derating": found, "pressure_class_bar": found.class_bar} if found else {}
        yield pipe.model_copy(update=changes)


def _has_check_valve(pipe: PipeDesign) -> bool:
    return any(fitting.code == CHECK_VALVE for fitting in pipe.fittings)


def _line_remarks(design: LineDesign) -> list[Notice]:
    found = []
    discharge = design.discharge.pipes + design.discharge.branches[0].pipes
    if not any(_has_check_valve(pipe) for pipe in discharge):
        found.append(notice("check_valve_assumed"))
    if (length := sum(pipe.length_m for pipe in design.suction.pipes)) > _SHORT_SUCTION:
        found.append(notice("suction_surge_not_checked", length_m=length))
    return found


def _rotor(pump: Candidate, options: TripOptions, density: float) -> tuple[Rotor, list[Notice]]:
    """Rated at its best efficiency point or, with none published, where it runs."""
    curve, point, remarks = pump.curve, pump.operating_point, []
    flow = (curve.bep_flow_m3h or point.pump_flow_m3h or math.nan) * M3H
    head = curve.bep_head_m or point.pump_head_m or math.nan
    useful = hydraulic_power(flow, head, density)
    published = curve.bep_efficiency_pct or point.efficiency_pct
    if published and options.efficiency_pct:
        raise InputError({"efficiency_pct": _("Leave this out: the maker publishes it.")})
    if known := published or options.efficiency_pct:
        efficiency = known * PERCENT
    elif pump.motor and pump.motor.rating_kw * KW > useful:
        # A fully loaded motor: the most torque that the pump can take, and the fastest run-down.
        efficiency = useful / (pump.motor.rating_kw * KW)
        remarks.append(notice("torque_from_motor", efficiency_pct=efficiency / PERCENT))
    else:
        problem = _("Give the pump's efficiency: with none published, its torque is not known.")
        raise InputError({"efficiency_pct": problem})
    flows, heads, efficiencies, powers = (
        np.array(column, dtype=float)
        for column in (curve.flow_m3h, curve.head_m, curve.efficiency_pct, curve.shaft_power_kw)
    )
    q, h = flows * M3H / flow, heads / head
    # At one speed torque goes as power: ρgQH/η or, where that is 0/0, the published one.
    m = q * h * efficiency / np.where((efficiencies > 0) & (q > 0), efficiencies * PERCENT, np.nan)
    m = np.where(np.isnan(m), powers * KW * efficiency / useful, m)
    remarks.append(notice("own_curves_joined" if np.isfinite(m).sum() > 1 else "own_head_joined"))
    if pump.family.pump_type in SUBMERGED_TYPES and not options.inertia_kg_m2:
        remarks.append(notice("slender_motor"))
    rotor = Rotor(
        flow,
        head,
        pump.speed_rpm,
        efficiency,
        options.inertia_kg_m2,
        pump.group.count,
        "series" if pump.group.arrangement == "series" else "parallel",
        pump.stages,
        (pump.motor.rating_kw * KW, pump.motor.nominal_speed_rpm) if pump.motor else None,
        joined(q, h, m),
    )
    return rotor, remarks
