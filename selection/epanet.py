"""A selected pump in its installation, as an EPANET input file."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _

from hydraulics.circuits import Branch, Circuit, Element, Line
from hydraulics.epanet import Network, Station, write_inp
from hydraulics.liquids import Liquid
from hydraulics.measured import MeasuredSystem
from hydraulics.pipes import (
    DarcyWeisbach,
    FairWhippleHsiao,
    HazenWilliams,
    Pipe,
    StatedFactor,
    Wall,
)
from hydraulics.units import CST, M3H, MM
from selection.duty import resolve_duty
from selection.schema.installation import PipeInput
from selection.schema.line_design import LineDesign, PipeDesign
from selection.schema.snapshot import Candidate, Snapshot
from service.numbers import format_number
from service.schemas import InputError

Described = Sequence[PipeDesign | PipeInput]


def epanet_input(snapshot: Snapshot, candidate: Candidate) -> str:
    """The design scenario with every duty pump running, as plain ASCII."""
    liquid = Liquid(snapshot.liquid.density_kg_m3, snapshot.liquid.viscosity_cst * CST, math.nan)
    flow = (candidate.operating_point.flow_m3h or snapshot.duty.flow_m3h) * M3H
    if snapshot.line_design:
        network, note = _laid_out(snapshot.line_design, _station(candidate), liquid, flow)
    else:
        circuit, note = _stated_circuit(snapshot)
        network = Network(_station(candidate), Line(), circuit, liquid, flow)
        if snapshot.request.system:
            network = _with_own_pipes(network, [], snapshot.request.system.pipes)
    family = candidate.family
    size = f"{candidate.diameter_mm:g} mm, " if candidate.diameter_mm else ""
    title = [
        f"Recalque {snapshot.software_version} {snapshot.request.reference}",
        f"{family.manufacturer} {family.name}",
        f"{size}{candidate.speed_rpm:g} rpm",
    ]
    return write_inp(network, title, [note, *_notes(network, candidate)])


def _station(candidate: Candidate) -> Station:
    curve, group = candidate.curve, candidate.group
    in_series = group.count if group.arrangement == "series" else 1
    return Station(
        flows=np.array(curve.flow_m3h) * M3H,
        heads=np.array(curve.head_m),
        efficiencies=np.array(curve.efficiency_pct, dtype=float),
        in_parallel=group.count // in_series,
        in_series=in_series,
        standby=group.standby,
    )


def _laid_out(
    design: LineDesign, station: Station, liquid: Liquid, flow: float
) -> tuple[Network, str]:
    def line(pipes: list[PipeDesign]) -> Line:
        return Line(tuple(_pipe(pipe, liquid) for pipe in pipes))

    source_head = design.suction.level_m + design.suction.pressure_head_m
    branches = tuple(
        Branch(branch.level_m + branch.pressure_head_m - source_head, line(branch.pipes))
        for branch in design.discharge.branches
    )
    discharge = Circuit(line(design.discharge.pipes), branches, design.discharge.check_valves)
    suction = line(design.suction.pipes)
    note = _(
        "Lengths include the fittings' equivalent lengths, and reservoir heads their pressures. "
        "Every junction is at the pump's level: enter the real profile before reading pressures."
    )
    network = Network(station, suction, discharge, liquid, flow, source_head, design.pump_level_m)
    return _with_own_pipes(network, design.suction.pipes, design.discharge.pipes), note


def _with_own_pipes(network: Network, suction: Described, discharge: Described) -> Network:
    """Move beside each pump the pipes that it has to itself, so that they stop when it does."""
    count = network.station.in_parallel

    def parted(line: Line, described: Described) -> tuple[Line, Line]:
        shared: list[Element] = []
        own: list[Element] = []
        # Resistances, which nothing describes, come before the pipes.
        flags = [False] * len(line.elements) + [each.per_pump for each in described]
        for element, is_own in zip(reversed(line.elements), reversed(flags), strict=False):
            if is_own and isinstance(element, Pipe) and count > 1:
                own.append(replace(element, count=element.count // count))
            else:
                shared.append(element)
        return Line(tuple(shared[::-1]), line.anchor_flow), Line(tuple(own[::-1]))

    shared_suction, own_suction = parted(network.suction, suction)
    common, own_discharge = parted(network.discharge.common, discharge)
    if not own_suction.elements + own_discharge.elements:
        return network
    return replace(
        network,
        suction=shared_suction,
        discharge=replace(network.discharge, common=common),
        own_suction=own_suction,
        own_discharge=own_discharge,
    )


def _pipe(pipe: PipeDesign, liquid: Liquid) -> Pipe:
    wall: Wall
    if pipe.stated_friction_factor:
        wall = StatedFactor(pipe.stated_friction_factor)
    elif pipe.wall:
        wall = FairWhippleHsiao(pipe.wall == "rough")
    elif pipe.hazen_williams_c:
        wall = HazenWilliams(pipe.hazen_williams_c)
    else:
        wall = DarcyWeisbach((pipe.roughness_mm or 0) * MM, liquid.viscosity)
    bore = pipe.inner_diameter_mm * MM
    return Pipe(pipe.total_length_m, bore, wall, pipe.k_total, pipe.parallel_count)


def _stated_circuit(snapshot: Snapshot) -> tuple[Circuit, str]:
    """The request's own circuit, unless a catalogue pipe that it names has changed since."""
    with suppress(InputError):
        duty = resolve_duty(snapshot.request)
        if math.isclose(duty.head, snapshot.duty.head_m, rel_tol=1e-6):
            note = _("Heads count from the source. A loss given as a curve is a link of no length.")
            return duty.scenarios[0].circuit, note
    stored = snapshot.systems[0]
    points = np.column_stack([np.array(stored.flow_m3h) * M3H, stored.head_m])
    note = _("The pipe catalogue has changed since: the system is given by its stored curve.")
    return Circuit.measured(MeasuredSystem.through(points)), note


def _notes(network: Network, candidate: Candidate) -> list[str]:
    notes = []
    if candidate.family.is_demo:
        notes.append(_("Demonstration data: this is not a real pump."))
    if (flow := candidate.operating_point.flow_m3h) is not None:
        notes.append(_("Recalque finds {flow} m³/h.").format(flow=format_number(flow, 2)))
    station = network.station
    if (top := station.falling_curve[0, 0]) > station.flows[0]:
        note = _("The curve droops. EPANET needs falling heads, so it was cut below {flow} m³/h.")
        notes.append(note.format(flow=format_number(top / M3H, 2)))
    if network.uses_darcy:
        notes.append(
            _(
                "Roughness (or K, from Re 2000 to 4000) is adjusted so that EPANET's friction "
                "formula gives Colebrook's loss at the operating flow."
            )
        )
    if network.has_foreign_formula:
        notes.append(
            _(
                "EPANET has neither a fixed friction factor nor Fair-Whipple-Hsiao. Those pipes "
                "have the C, or the K, that gives the same loss at the operating flow."
            )
        )
    notes.append(_("EPANET extends a pump's curve past its ends: results there are not published."))
    return notes
