"""The steps of a line's design that precede the pump, with every intermediate value."""

import math
from collections.abc import Iterable
from itertools import chain

from hydraulics.arrays import known
from hydraulics.pipes import (
    DarcyWeisbach,
    FairWhippleHsiao,
    HazenWilliams,
    StatedFactor,
    reynolds_number,
    velocity,
    velocity_head,
)
from hydraulics.suction import needs_priming
from hydraulics.units import BAR, KPA, M3H, MM
from selection.duty.piping import LaidPipe, bresse_k
from selection.duty.plant import Plant
from selection.duty.scenario import Scenario
from selection.schema.installation import WallKind
from selection.schema.line_design import (
    BranchDesign,
    DiameterAdvice,
    DischargeDesign,
    LineDesign,
    NpshDesign,
    PipeDesign,
    SuctionDesign,
    WallAgeing,
)
from service.notices import Notice, notice


def design_line(plant: Plant, design: Scenario, flow: float) -> LineDesign:
    liquid = plant.piping.pumped.liquid
    suction = _suction(plant, flow)
    total_head = float(design.head(flow))
    return LineDesign(
        flow_m3h=flow / M3H,
        friction=plant.piping.friction,
        pipe_condition=plant.given.design_pipe,
        pump_level_m=plant.given.pump_level_m,
        diameters=_advice(plant, flow),
        discharge=_discharge(plant, design, flow, total_head - suction.head_m),
        suction=suction,
        static_head_m=design.static_head,
        total_head_m=total_head,
        npsh=NpshDesign(
            altitude_m=plant.given.altitude_m,
            atmosphere=plant.given.atmosphere,
            atmospheric_pressure_kpa=plant.atmosphere / KPA,
            atmospheric_head_m=liquid.head(plant.atmosphere),
            vapor_head_m=known(liquid.head(liquid.vapor_pressure)),
            npsha_m=known(design.npsha(flow)),
            atmospheric_head_is_stated=plant.given.atmospheric_head_m is not None,
            vapor_head_is_stated=plant.given.vapor_head_m is not None,
        ),
    )


def line_warnings(line: LineDesign) -> list[Notice]:
    suction = line.suction.pipes
    discharge = line.discharge.pipes + [p for each in line.discharge.branches for p in each.pipes]
    found = []
    for code, pipes, limit in (
        ("suction_velocity_high", suction, line.diameters.max_suction_velocity_m_s),
        ("discharge_velocity_high", discharge, line.diameters.max_discharge_velocity_m_s),
    ):
        if (fastest := max((pipe.velocity_m_s for pipe in pipes), default=0)) > limit:
            found.append(notice(code, velocity_m_s=fastest, limit_m_s=limit))
    if not suction:
        found.append(notice("no_suction_pipe"))
    if needs_priming(line.suction.lift_m, line.suction.pressure_head_m):
        found.append(notice("suction_needs_priming", lift_m=line.suction.lift_m))
    if line.npsh.npsha_m is None:
        found.append(notice("vapor_pressure_unknown"))
    elif line.npsh.npsha_m <= 0:
        found.append(notice("no_npsh_available", npsha_m=line.npsh.npsha_m))
    return found


def _advice(plant: Plant, flow: float) -> DiameterAdvice:
    def most_in_one(pipes: Iterable[LaidPipe]) -> float:
        return flow / M3H / min((pipe.new.count for pipe in pipes), default=1)

    sizing, discharge = plant.given.sizing, chain(plant.discharge, *plant.branches)
    return DiameterAdvice.of(
        bresse_k(sizing), sizing, most_in_one(discharge), most_in_one(plant.suction)
    )


def _suction(plant: Plant, flow: float) -> SuctionDesign:
    pipes = [_pipe(plant, laid, flow) for laid in plant.suction]
    lift = plant.given.pump_level_m - plant.given.source.level_m
    pressure_head = plant.piping.pumped.liquid.head(plant.source_pressure)
    loss = sum(pipe.loss_m for pipe in pipes)
    return SuctionDesign(
        pipes=pipes,
        level_m=plant.given.source.level_m,
        lift_m=lift,
        pressure_kpa=plant.source_pressure / KPA,
        pressure_head_m=pressure_head,
        loss_m=loss,
        head_m=lift - pressure_head + loss,
    )


def _discharge(plant: Plant, design: Scenario, flow: float, head: float) -> DischargeDesign:
    pipes = [_pipe(plant, laid, flow) for laid in plant.discharge]
    loss = sum(pipe.loss_m for pipe in pipes)
    shares = design.circuit.branch_flows(flow)
    return DischargeDesign(
        pipes=pipes,
        loss_m=loss,
        branches=[_branch(plant, index, share) for index, share in enumerate(shares)],
        check_valves=plant.given.check_valves,
        junction_head_m=head - loss,
        head_m=head,
    )


def _branch(plant: Plant, index: int, flow: float) -> BranchDesign:
    reservoir = plant.given.reservoirs[index]
    pipes = [_pipe(plant, laid, flow) for laid in plant.branches[index]]
    rise = reservoir.level_m - plant.given.pump_level_m
    pressure_head = plant.piping.pumped.liquid.head(reservoir.pressure_bar * BAR)
    loss = math.copysign(sum(pipe.loss_m for pipe in pipes), flow)
    return BranchDesign(
        name=reservoir.name,
        pipes=pipes,
        flow_m3h=flow / M3H,
        level_m=reservoir.level_m,
        rise_m=rise,
        pressure_kpa=reservoir.pressure_bar * BAR / KPA,
        pressure_head_m=pressure_head,
        loss_m=loss,
        head_m=rise + pressure_head + loss,
    )


def _pipe(plant: Plant, laid: LaidPipe, total_flow: float) -> PipeDesign:
    return pipe_design(laid, total_flow, plant.designed_aged, plant.piping.pumped.liquid.viscosity)


def pipe_design(laid: LaidPipe, total_flow: float, aged: bool, viscosity: float) -> PipeDesign:
    pipe, material = laid.when(aged), laid.material
    wall, flow = pipe.friction, abs(total_flow) / pipe.count
    unit_loss = float(wall.unit_loss(flow, pipe.bore))
    kinetic = float(velocity_head(flow, pipe.bore))
    c = roughness = factor = None
    kind: WallKind | None = None
    if isinstance(wall, DarcyWeisbach):
        roughness, factor = wall.roughness / MM, wall.factor(flow, pipe.bore) if flow else None
    elif isinstance(wall, HazenWilliams):
        c = wall.c
    elif isinstance(wall, StatedFactor):
        factor = wall.f
    elif isinstance(wall, FairWhippleHsiao):
        kind = "rough" if wall.is_rough else "smooth"
    return PipeDesign(
        code=material.code if material else None,
        name_en=material.name_en if material else "",
        name_pt=material.name_pt if material else "",
        nominal_mm=laid.size.nominal_mm if laid.size else None,
        size_suggested=not (laid.given.nominal_mm or laid.given.inner_diameter_mm),
        inner_diameter_mm=round(pipe.bore / MM, 9),
        length_m=laid.given.length_m,
        parallel_count=pipe.count,
        fittings=laid.fittings,
        equivalent_length_m=pipe.length - laid.given.length_m,
        total_length_m=pipe.length,
        k_total=pipe.k,
        flow_m3h=total_flow / pipe.count / M3H,
        velocity_m_s=velocity(flow, pipe.bore),
        velocity_head_m=kinetic,
        reynolds=reynolds_number(flow, pipe.bore, viscosity),
        hazen_williams_c=c,
        roughness_mm=roughness,
        friction_factor=factor,
        unit_loss_m_per_m=unit_loss,
        friction_loss_m=unit_loss * pipe.length,
        k_loss_m=pipe.k * kinetic,
        loss_m=float(pipe.loss(abs(total_flow))),
        per_pump=laid.given.per_pump,
        pressure_class_bar=laid.pressure_class_bar,
        end_level_m=laid.given.end_level_m,
        derating=laid.derating,
        stated_friction_factor=laid.given.friction_factor,
        wall=kind,
        ageing=_ageing(laid),
    )


def _ageing(laid: LaidPipe) -> WallAgeing | None:
    match laid.new.friction, laid.aged.friction:
        case HazenWilliams(c=new), HazenWilliams(c=aged) if aged != new:
            return WallAgeing(coefficient="hazen_williams_c", new=new, aged=aged)
        case DarcyWeisbach(roughness=new), DarcyWeisbach(roughness=aged) if aged != new:
            return WallAgeing(coefficient="roughness_mm", new=new / MM, aged=aged / MM)
    return None
