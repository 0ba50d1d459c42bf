"""A station's demand, plan and pipe sizes, as pages, reports and the terminal all say them."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from selection.presenting.formatting import amount, number, pipe_size
from selection.schema.demand import DemandFlow
from selection.schema.economic_diameter import EconomicDiameter, SizeCost
from selection.schema.installation import LEAST_SCOURING_VELOCITY
from selection.schema.plan import PlanPoint, PlanRun, PlanWorking, PlanYear
from selection.schema.snapshot import Candidate, Snapshot
from service.display_units import Unit, active_units
from service.measures import FLOW
from service.numbers import UNKNOWN

DEMAND_KINDS = {
    "water-supply": gettext_lazy("A town's water supply"),
    "sewage": gettext_lazy("A sewage basin"),
    "building": gettext_lazy("A building"),
    "irrigation": gettext_lazy("An irrigated crop"),
}
# The label and the unit of each figure of a demand.
DEMAND_LABELS = {
    "people": (gettext_lazy("People served"), ""),
    "litres_per_person_day": (gettext_lazy("Daily use per person"), "L"),
    "return_coefficient": (gettext_lazy("Return coefficient"), ""),
    "k1": (gettext_lazy("Peak day factor K1"), ""),
    "k2": (gettext_lazy("Peak hour factor K2"), ""),
    "sewer_length_km": (gettext_lazy("Length of the sewers"), "km"),
    "infiltration_l_s_km": (gettext_lazy("Infiltration rate"), "L/s·km"),
    "area_ha": (gettext_lazy("Irrigated area"), "ha"),
    "depth_mm_day": (gettext_lazy("Net daily depth"), "mm"),
    "efficiency_pct": (gettext_lazy("Irrigation efficiency"), "%"),
    "hours_per_day": (gettext_lazy("Pumping per day"), "h"),
}
# A pump cut for the duty may fall short of it by a rounding.
_WHOLE_DAY = 24.005


@dataclass(frozen=True)
class StationTable:
    """`head` has each column's name and unit. The first `text_columns` are not figures."""

    head: list[tuple[str, str]]
    rows: list[list[str]]
    notes: list[str]
    text_columns: int = 1


def in_both_units(flow_m3h: float) -> str:
    return f"{amount(flow_m3h, 'm³/h', 2)} ({amount(flow_m3h / FLOW.size('L/s'), 'L/s', 2)})"


def demand_facts(found: DemandFlow) -> list[tuple[str, str]]:
    return [
        (str(DEMAND_LABELS[name][0]), amount(value, DEMAND_LABELS[name][1], None).strip())
        for name, value in found.figures.items()
        if value
    ]


def demand_line(found: DemandFlow) -> str:
    return f"{DEMAND_KINDS[found.kind]}: {in_both_units(found.flow_m3h)}"


def plan_years(pump: Candidate) -> list[PlanYear]:
    return [*pump.plan, pump.plan_working.end] if pump.plan_working else []


def year_name(year: PlanYear) -> str:
    return _("End of plan") if year.year is None else str(year.year)


def plan_table(snapshot: Snapshot, pump: Candidate) -> StationTable | None:
    """Each year at each level, and then the numbers of pumps that no year takes."""
    if not (working := pump.plan_working):
        return None
    years, units = plan_years(pump), active_units()
    head = [
        (_("Year"), ""),
        (_("Condition"), ""),
        (_("Needed"), str(units.flow)),
        (_("Pumps"), ""),
        (_("Flow"), str(units.flow)),
        (_("Head"), str(units.head)),
        (_("Velocity"), "m/s"),
        (_("Input power"), "kW"),
        (_("Running"), _("h/day")),
        (_("Energy"), _("kWh/day")),
    ]
    taken = {year.pumps_running for year in years}
    rows = [_plan_row(run, year) for year in years for run in year.levels]
    rows += [_plan_row(each, None) for each in working.points if each.pumps_running not in taken]
    notes = list(_plan_notes(snapshot, pump, working))
    if working.main_bore_mm is None:
        head, rows = head[:6] + head[7:], [row[:6] + row[7:] for row in rows]
    return StationTable(head, rows, notes, 2)


def _plan_row(point: PlanPoint, year: PlanYear | None) -> list[str]:
    units = active_units()
    run = point if isinstance(point, PlanRun) else None
    return [
        year_name(year) if year else UNKNOWN,
        str(capfirst(point.scenario.message)),
        _figure(year.flow_m3h if year else None, units.flow),
        str(point.pumps_running),
        _figure(point.flow_m3h, units.flow),
        _figure(point.head_m, units.head),
        number(point.velocity_m_s, 2),
        number(point.input_power_kw, 2),
        number(run.hours_per_day if run else None),
        number(run.kwh_per_day if run else None),
    ]


def _figure(value: float | None, unit: Unit) -> str:
    return number(value and value / unit.size, unit.decimals_for(1))


def _plan_notes(snapshot: Snapshot, pump: Candidate, working: PlanWorking) -> Iterator[str]:
    runs = [run for year in plan_years(pump) for run in year.levels]
    yield _(
        "Each earlier year takes the fewest pumps whose flow, with the valve open, reaches its "
        "own. They run {hours} h × that year's flow ÷ their flow."
    ).format(hours=number(working.day_hours, None))
    if snapshot.demand and snapshot.demand.kind == "sewage":
        yield _("Sewage flows are peaks, so these hours and energy are upper bounds.")
    if (fewest := working.points[0].pumps_running) > 1:
        yield _("Fewer than {count} of these pumps may not run together.").format(count=fewest)
    if snapshot.request.has_pipe_for_each_pump and fewest < pump.group.count:
        yield _(
            "The chart's system curves are for all the pumps: fewer lose more in their own pipes."
        )
    if pump.uses_drive:
        yield _("The drive is held at the duty's speed.")
    if working.main_bore_mm:
        bore = amount(working.main_bore_mm, "mm")
        yield _("The velocity is in the longest discharge pipe, of {bore}.").format(bore=bore)
    if any(not run.flow_m3h or (run.hours_per_day or 0) > _WHOLE_DAY for run in runs):
        yield _("Where they need over 24 h a day, or give no flow, those pumps do not keep up.")
    site = snapshot.request.installation
    least = site.sizing.min_velocity_m_s if site else LEAST_SCOURING_VELOCITY
    if snapshot.liquid.solids and any((run.velocity_m_s or least) < least for run in runs):
        limit = amount(least, "m/s", None)
        yield _("Where the velocity is under {limit}, solids may settle.").format(limit=limit)


def size_name(size: SizeCost) -> str:
    return pipe_size(size.pipes[0])


def size_remarks(size: SizeCost) -> list[str]:
    remarks = (
        (_("economic"), size.is_best),
        (pgettext("a pipe size", "adopted"), size.is_in_use),
        (_("over its class"), size.holds_pressure is False),
        (_("velocity out of limits"), not size.within_velocity_limits),
    )
    return [remark for remark, applies in remarks if applies]


def sizes_table(study: EconomicDiameter, currency: str) -> StationTable:
    head = [
        (_("Size"), ""),
        (_("Velocity"), "m/s"),
        (_("Head"), str(active_units().head)),
        (_("Pressure / class"), "bar"),
        (_("Pipe cost"), currency),
        (_("Energy, present value"), currency),
        (_("Present cost"), currency),
    ]
    rows = [
        [
            " · ".join([size_name(size), *size_remarks(size)]),
            number(size.velocity_m_s, 2),
            _figure(size.head_m, active_units().head),
            f"{number(size.pressure_bar)} / {number(size.pressure_class_bar)}",
            number(size.pipe_cost, 0),
            number(size.energy_present_value, 0),
            number(size.present_cost, 0),
        ]
        for size in study.sizes
    ]
    note = _(
        "For {length} of pipe, with pump and motor {efficiency} efficient together. "
        "The pressure is at the duty, with no surge."
    ).format(
        length=amount(study.length_m, "m", None),
        efficiency=amount(study.overall_efficiency_pct, "%", None),
    )
    return StationTable(head, rows, [note])
