"""Where a pump runs in each scenario, and which scenarios matter most."""

from django.utils.translation import gettext as _

from reports.blocks import Block, Paragraph, Table
from reports.content.units import (
    figure,
    power_figure,
)
from selection.presenting.formatting import (
    number,
    point_status,
    scenario_letters,
)
from selection.schema.snapshot import Candidate, OperatingPoint, Snapshot, SystemCurve
from service.display_units import active_units

_FEW = 5


def governing(pump: Candidate) -> list[OperatingPoint]:
    """All of a few scenarios. Of many: the design, the extremes of flow, and the worst cases."""
    if len(pump.scenarios) <= _FEW:
        return pump.scenarios
    by_flow = sorted(pump.scenarios, key=lambda point: point.pump_flow_m3h or 0)
    names = [point.scenario for point in (pump.operating_point, by_flow[0], by_flow[-1])]
    names += [pump.npsh.worst, *([pump.motor.worst] if pump.motor else [])]
    return [point for point in pump.scenarios if point.scenario in names]


def system_of(point: OperatingPoint, snapshot: Snapshot) -> SystemCurve:
    """A stopped pump leaves the system as it is, unless it has a pipe to itself."""
    if own := next((each for each in snapshot.systems if each.scenario == point.scenario), None):
        return own
    name = point.scenario_with_all_running
    return next(system for system in snapshot.systems if system.scenario == name)


def operating_points(
    snapshot: Snapshot, pump: Candidate, points: list[OperatingPoint]
) -> list[Block]:
    units = active_units()
    head = [
        _("Scenario"),
        _("Pumps"),
        _("Static head") + f"\n({units.head})",
        _("Flow") + f"\n({units.flow})",
        _("Head") + f"\n({units.head})",
        _("Efficiency") + "\n(%)",
        _("Shaft power") + f"\n({units.power})",
        "Q/Q_BEP\n(%)",
        f"NPSHr\n({units.length})",
        _("NPSHa") + f"\n({units.length})",
    ]
    notes = []
    if pump.group.count > 1:
        notes.append(_("Flow and head are the group's; efficiency, power and NPSH are one pump's."))
    if len(points) < len(pump.scenarios):
        note = _("These govern among the {count} scenarios that the calculation report lists.")
        notes.append(note.format(count=len(pump.scenarios)))
    shown = [*points, *pump.barred_scenarios]
    table = Table(head, [_row(point, snapshot, pump) for point in shown], "wrrrrrrrrr")
    return [table, Paragraph(" ".join(notes), quiet=True)] if notes else [table]


def _row(point: OperatingPoint, snapshot: Snapshot, pump: Candidate) -> list[str]:
    name, units = point.scenario.message, active_units()
    letter = scenario_letters(pump).get(name)
    name = (f"{letter}: " if letter else "") + name[:1].upper() + name[1:]
    if status := point_status(point):
        name += f": {status}"
    if point in pump.barred_scenarios:
        name += "\n" + _("It must not run like this")
    if len(point.branch_flows_m3h) > 1 and "branch" not in point.scenario.params:
        flows = "; ".join(figure(flow, units.flow, 1) for flow in point.branch_flows_m3h)
        name += "\n" + _("Branches: {flows} {unit}").format(flows=flows, unit=units.flow)
    return [
        name,
        str(point.pumps_running),
        figure(system_of(point, snapshot).static_head_m, units.head),
        figure(point.flow_m3h, units.flow),
        figure(point.head_m, units.head),
        number(point.efficiency_pct),
        power_figure(point.shaft_power_kw),
        number(point.bep_flow_pct, 0),
        figure(point.npshr_m, units.length),
        figure(point.npsha_m, units.length),
    ]
