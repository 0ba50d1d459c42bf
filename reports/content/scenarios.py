"""Where a pump runs in each scenario, and which scenarios matter most."""

from django.utils.translation import gettext as _

from reports.blocks import Block, Paragraph, Table
from selection.presenting.formatting import in_cv, number, point_status, scenario_letters
from selection.schema.snapshot import Candidate, OperatingPoint, Snapshot, SystemCurve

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
    head = [
        _("Scenario"),
        _("Pumps"),
        _("Static head") + "\n(m)",
        _("Flow") + "\n(m³/h)",
        _("Head") + "\n(m)",
        _("Efficiency") + "\n(%)",
        _("Shaft power") + "\n(cv)",
        "Q/Q_BEP\n(%)",
        "NPSHr\n(m)",
        _("NPSHa") + "\n(m)",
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
    name = point.scenario.message
    letter = scenario_letters(pump).get(name)
    name = (f"{letter}: " if letter else "") + name[:1].upper() + name[1:]
    if status := point_status(point):
        name += f": {status}"
    if point in pump.barred_scenarios:
        name += "\n" + _("It must not run like this")
    if len(point.branch_flows_m3h) > 1 and "branch" not in point.scenario.params:
        flows = "; ".join(number(flow) for flow in point.branch_flows_m3h)
        name += "\n" + _("Branches: {flows} m³/h").format(flows=flows)
    return [
        name,
        str(point.pumps_running),
        number(system_of(point, snapshot).static_head_m, 2),
        number(point.flow_m3h, 2),
        number(point.head_m, 2),
        number(point.efficiency_pct),
        number(in_cv(point.shaft_power_kw), 2),
        number(point.bep_flow_pct, 0),
        number(point.npshr_m, 2),
        number(point.npsha_m, 2),
    ]
