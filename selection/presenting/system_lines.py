"""The system curves and the NPSH available, on the panels of a selection's chart."""

from dataclasses import replace
from itertools import cycle

import numpy as np
from django.utils.translation import gettext as _

from catalog.charts.pump_panels import (
    PumpPanels,
)
from selection.schema.snapshot import Candidate, OperatingPoint, Snapshot, SystemCurve
from service.charts.parts import Line, Panel, floats
from service.charts.style import (
    DASHES,
    ORANGE,
)

_OTHER_SYSTEM = "#e0b08c"
_SAME_NPSH_M = 0.05


def system_line(system: SystemCurve) -> Line:
    return Line(ORANGE, floats(system.flow_m3h), floats(system.head_m), 1.7, in_range=False)


def add_systems(
    panels: PumpPanels,
    snapshot: Snapshot,
    scenarios: dict[str, OperatingPoint],
    candidate: Candidate | None = None,
) -> None:
    """Given no scenarios, the design system alone."""
    drawn = snapshot.systems if scenarios else snapshot.systems[:1]
    systems = [each for each in drawn if not _has_pumps_stopped(each)]
    permitted = [point.scenario for point in candidate.scenarios] if candidate else []
    drawn = [
        each
        for each in drawn
        if each.scenario in permitted or "stopped" not in each.scenario.params
    ]
    stopped = [
        _within_reach(each, candidate) for each in drawn if candidate and _has_pumps_stopped(each)
    ]
    dashes = cycle(DASHES[1:])
    shared = shared_legend(candidate, scenarios) if candidate else ""
    for system in [*systems, *stopped]:
        line = system_line(system)
        letter = next((key for key, at in scenarios.items() if at.scenario == system.scenario), "")
        name = f"{letter}: {system.scenario.message}" if letter else _("System")
        if system is systems[0]:
            line = replace(line, label=letter or name, legend=name, readout=name)
        elif letter:
            line = replace(line, label=letter, legend=shared or name, readout=name)
            line.width, line.dash = 1.2, DASHES[1] if shared else next(dashes)
        elif shared:
            continue
        else:
            line = replace(line, colour=_OTHER_SYSTEM, width=0.8, legend=_("Other scenarios"))
        panels.head.add(line)
        _hold_in_range(panels.head, 0, system.head_m[0])
    _add_available_npsh(panels.npsh, systems, snapshot.duty.flow_m3h)
    one_stopped = [each for each in stopped if each.scenario.code.endswith("one_stopped")]
    if candidate and one_stopped:
        _add_stopped_npsh(panels.npsh, one_stopped, candidate)


def shared_legend(candidate: Candidate, scenarios: dict[str, OperatingPoint]) -> str:
    """A group's chart has entries enough, so several scenarios share one. Else it is empty."""
    others = list(scenarios)[1:]
    if candidate.group.count == 1 or len(others) < 2:
        return ""
    return _("{letters}: scenarios, as in the table").format(letters=", ".join(others))


def _has_pumps_stopped(system: SystemCurve) -> bool:
    """Such a curve exists only where each pump has a pipe to itself."""
    return system.scenario.code.endswith("stopped")


def _within_reach(system: SystemCurve, candidate: Candidate) -> SystemCurve:
    """Cut where the pumps left running end, since their pipes never carry more."""
    stopped = int(system.scenario.params.get("stopped") or 1)
    reach = candidate.curve.flow_m3h[-1] * max(candidate.group.count - stopped, 1)
    end = int(np.searchsorted(system.flow_m3h, reach)) + 1
    fields = ("flow_m3h", "head_m", "npsha_m")
    return system.model_copy(update={name: getattr(system, name)[:end] for name in fields})


def _add_stopped_npsh(panel: Panel, systems: list[SystemCurve], candidate: Candidate) -> None:
    """The lowest of them, judged at the flow that the pumps left running had at the duty."""
    flow = candidate.flow_m3h * max(candidate.group.count - 1, 1)
    there = floats([np.interp(flow, each.flow_m3h, floats(each.npsha_m)) for each in systems])
    lowest = int(np.nan_to_num(there, nan=np.inf).argmin())
    name = _("NPSHa, one pump stopped")
    line = replace(system_line(systems[lowest]), y=floats(systems[lowest].npsha_m))
    panel.add(replace(line, width=1.2, dash="1 3", legend=name, readout=name))
    _hold_in_range(panel, flow, there[lowest])


def _add_available_npsh(panel: Panel, systems: list[SystemCurve], flow: float) -> None:
    """The design scenario's, and the lowest if that is less."""
    at_duty = [float(np.interp(flow, each.flow_m3h, floats(each.npsha_m))) for each in systems]
    lowest = int(np.nan_to_num(at_duty, nan=np.inf).argmin())
    looks = {0: (_("NPSHa"), "")}
    if at_duty[lowest] < at_duty[0] - _SAME_NPSH_M:
        looks[lowest] = (_("Lowest NPSHa"), DASHES[1])
    for index, (name, dash) in looks.items():
        line = replace(system_line(systems[index]), y=floats(systems[index].npsha_m))
        panel.add(replace(line, dash=dash, label=name, readout=name))
        _hold_in_range(panel, flow, at_duty[index])


def _hold_in_range(panel: Panel, x: float, y: float) -> None:
    """A line of a single point draws nothing, but makes the axes reach it."""
    panel.add(Line(ORANGE, floats([x]), floats([y])))
