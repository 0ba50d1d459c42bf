"""The order of the steps, and the assumptions behind them."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from reports.blocks import Block, Bullets, Checks, Columns, Paragraph, Steps, section
from reports.content import charts, checks, listings
from reports.content.calculation import applications, consequences, limits, line, station, suction
from reports.content.calculation.ageing import aged_pipes
from reports.content.calculation.demand import flow_from_demand
from reports.content.calculation.materials import pipes_and_fittings
from reports.content.calculation.motor import motor_choice
from reports.content.calculation.pump import curve_readings, pump_choice
from reports.content.calculation.pump_trip import pump_trip
from reports.content.calculation.system import system_curve
from reports.content.conditions import service_conditions
from reports.content.datasheet import headline
from reports.content.scenarios import operating_points
from reports.content.units import (
    conversions,
)
from reports.formulas import precise
from selection.presenting.formatting import flow_text, head_text
from selection.presenting.sketch import WITH_OUTLETS
from selection.presenting.trip_summary import verdict
from selection.schema.pump_trip import PumpTrip
from selection.schema.snapshot import Candidate, Snapshot

NamedSteps = list[tuple[str, Steps]]
_CHART_HEIGHT = 660


def calculation(
    snapshot: Snapshot,
    pump: Candidate,
    opening: list[Block],
    trip: PumpTrip | None = None,
    closing: Sequence[Block] = (),
) -> list[Block]:
    """In a reviewer's order: purpose and data, the result with its curves, then the steps."""
    verdicts = [*checks.checks(pump, snapshot).items, *([verdict(trip)] if trip else [])]
    return [
        *opening,
        *section(_("Purpose"), _purpose(snapshot)),
        *_data(snapshot, pump),
        *section(_("Result"), *headline(pump)),
        *section(_("Performance curves"), charts.curves(snapshot, pump, _CHART_HEIGHT), level=2),
        *section(_("Checks and warnings"), Checks(verdicts), checks.warnings(snapshot, pump)),
        *section(_("Operating points"), *operating_points(snapshot, pump, pump.scenarios)),
        *section(_("Notation"), _notation()),
        *_numbered(
            [*_first_steps(snapshot), *_steps(snapshot, pump), *_further_steps(snapshot, pump)]
        ),
        *(pump_trip(trip, pump.family.is_demo) if trip else []),
        *section(_("Curve uncertainty"), *consequences.uncertainty(snapshot, pump)),
        *section(_("Energy and cost"), *consequences.energy_and_cost(snapshot, pump)),
        *section(_("Assumptions"), Bullets(_assumptions(snapshot, pump, bool(trip)))),
        *checks.data_source(pump),
        *closing,
        *section(_("Annex: reading the published curves"), *curve_readings(pump)),
    ]


def calculation_without_pump(snapshot: Snapshot, opening: list[Block]) -> list[Block]:
    """The installation's own steps still say what a pump would have to do."""
    blocks = [*opening, *listings.no_pump_found(snapshot)]
    if design := snapshot.line_design:
        steps = _first_steps(snapshot) + line.head_steps(design, snapshot.liquid)
        steps.append((_("NPSH available"), line.npsh_available(design, snapshot.liquid)))
        notation = section(_("Notation"), _notation())
        blocks += [Columns([_installation(snapshot), notation])]
        blocks += [*pipes_and_fittings(snapshot, None), *_numbered(steps)]
    else:
        blocks += [*pipes_and_fittings(snapshot, None), *_numbered(_first_steps(snapshot))]
    return blocks


def _purpose(snapshot: Snapshot) -> Paragraph:
    text = _(
        "This report selects a pump and its motor to deliver {flow} at a total head of {head}, "
        "and checks them. It gives the data, the result, and then each step of the calculation."
    )
    duty = snapshot.duty
    return Paragraph(text.format(flow=flow_text(duty.flow_m3h, 2), head=head_text(duty.head_m, 2)))


def _data(snapshot: Snapshot, pump: Candidate) -> list[Block]:
    conditions, installation = service_conditions(snapshot), _installation(snapshot)
    facts = [Columns([conditions, installation])] if installation else conditions
    return [*facts, *pipes_and_fittings(snapshot, pump)]


def _installation(snapshot: Snapshot) -> list[Block]:
    given, design = snapshot.request.installation, snapshot.line_design
    if not (given and design and (sketch := charts.sketch(snapshot))):
        return []
    has_outlets = snapshot.request.application in WITH_OUTLETS
    return [*line.installation_facts(given, design, has_outlets), sketch]


def _first_steps(snapshot: Snapshot) -> NamedSteps:
    """Those that lead to the duty, where the request has them."""
    steps = [
        (_("Flow from demand"), flow_from_demand(snapshot)),
        (_("Economic diameter"), station.economic_diameter(snapshot)),
    ]
    return [(name, blocks) for name, blocks in steps if blocks]


def _steps(snapshot: Snapshot, pump: Candidate) -> NamedSteps:
    machine = [
        (_("Choice of the pump"), pump_choice(snapshot, pump)),
        (_("Power and motor"), motor_choice(snapshot, pump)),
    ]
    cavitation = (_("Cavitation check"), suction.cavitation(snapshot, pump))
    if not (design := snapshot.line_design):
        return [(_("Duty and system curve"), system_curve(snapshot, pump)), *machine, cavitation]
    return [
        *line.head_steps(design, snapshot.liquid),
        *machine,
        (_("NPSH available"), line.npsh_available(design, snapshot.liquid)),
        cavitation,
        (_("Maximum suction lift"), suction.highest_lift(design, pump)),
    ]


def _further_steps(snapshot: Snapshot, pump: Candidate) -> NamedSteps:
    """Those that only some selections have."""
    steps = [
        (_("New and aged pipe"), aged_pipes(snapshot)),
        (_("Pressure in the pipes"), limits.pipe_pressures(snapshot, pump)),
        (_("The pump in the well"), applications.borehole(snapshot, pump)),
        (_("Solids"), applications.solids(snapshot, pump)),
        (_("Wet well"), applications.wet_well(snapshot, pump)),
        (_("Fire curve"), applications.fire(snapshot, pump)),
        (_("The plan, year by year"), station.plan(snapshot, pump)),
    ]
    return [(name, blocks) for name, blocks in steps if blocks]


def _numbered(steps: NamedSteps) -> list[Block]:
    return [
        block
        for position, (name, blocks) in enumerate(steps, 1)
        for block in section(f"{position}. {name}", *blocks)
    ]


def _notation() -> Paragraph:
    text = _(
        "Each step shows its formula, the numbers put in and the result, to five significant "
        "digits. Q is a flow in m³/h and q the same in m³/s. Heads H, losses h, levels z, lengths "
        "L and pipe bores are in m, impellers in mm, pressures p in Pa and efficiencies η in %. "
        "The indices s, d, b and p stand for suction, discharge, a branch and each pump; log is to "
        "base 10."
    )
    return Paragraph(f"{text} {conversions()}".strip())


def _assumptions(snapshot: Snapshot, pump: Candidate, has_trip: bool) -> list[str]:
    flow = _("Flow is steady, and the liquid is Newtonian and free of gas. Surges are not checked.")
    if has_trip:
        flow = _(
            "Flow is steady, except in the pump trip. The liquid is Newtonian and free of gas."
        )
    found = [
        flow,
        _("Published curves are for cold water, and are never read beyond their ends."),
        _("The operating point is where the pump meets the system with no throttling."),
        _("The motor and NPSH are checked at the worst of the duty and every operating point."),
        _("Published NPSHr is taken to be the value for a 3 % drop in head."),
        _("Motor efficiencies are typical figures, not the manufacturer's."),
    ]
    if snapshot.request.motor_covers_curve:
        found.append(_("The motor is sized for the highest power on the whole curve."))
    if snapshot.request.liquid is None:
        density = precise(snapshot.liquid.density_kg_m3, "kg/m³")
        found.append(
            _("No liquid was stated, so it is cold water of {density}.").format(density=density)
        )
    if snapshot.line_design or snapshot.system_lines:
        found.append(_("Catalogue friction coefficients and fitting losses are typical figures."))
    if pump.speed_converted or pump.uses_drive:
        found.append(_("Speed follows the affinity laws; efficiency, Sarbu and Borza's formula."))
    if pump.group.count > 1:
        found.append(_("The pumps are identical and share the duty equally."))
    return [*found, _("Confirm the selection with the manufacturer before buying.")]
