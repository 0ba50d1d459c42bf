"""A pump's figures for its application, each with its limit, as pages and the terminal say them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from selection.presenting.formatting import amount, flow_text, length_text
from selection.schema.applications import FireCheck, Well, WellFit, WetWell, WetWellSizing
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Candidate

# Writes a flow in m³/h in the reader's unit.
AsFlow = Callable[[float], str]


@dataclass(frozen=True)
class Figure:
    """A list gives only the `is_main` ones. Whether they pass is for `checklist` to say."""

    name: str
    value: str
    basis: str = ""
    is_main: bool = False


def _in_m3h(flow_m3h: float) -> str:
    return flow_text(flow_m3h)


def application_figures(
    pump: Candidate, request: SelectionRequest, as_flow: AsFlow = _in_m3h
) -> list[Figure]:
    found: list[Figure] = []
    if pump.well and request.well:
        found += _well(pump, pump.well, request.well, as_flow)
    if request.liquid and request.liquid.solids_mm:
        found.append(_passage(pump.family.free_passage_mm, request.liquid.solids_mm))
    if pump.wet_well and request.wet_well:
        found += _wet_well(pump.wet_well, request.wet_well, as_flow)
    if pump.fire:
        found += _fire(pump.fire, as_flow)
    return found


def application_line(pump: Candidate, request: SelectionRequest, as_flow: AsFlow = _in_m3h) -> str:
    main = [each for each in application_figures(pump, request, as_flow) if each.is_main]
    return " · ".join(f"{each.name}: {each.value}" for each in main)


def _at_least(limit: str) -> str:
    return _("at least {limit}").format(limit=limit)


def _at_most(limit: str) -> str:
    return _("at most {limit}").format(limit=limit)


def _well(pump: Candidate, fit: WellFit, well: Well, as_flow: AsFlow) -> Iterator[Figure]:
    sizes = _("a pump of {body} in a casing of {casing}").format(
        body=amount(pump.family.body_diameter_mm, "mm", None),
        casing=amount(well.casing_mm, "mm", None),
    )
    yield Figure(
        _("Clearance in the casing"),
        amount(fit.clearance_mm, "mm"),
        f"{sizes}; {_at_least(amount(well.min_clearance_mm, 'mm', None))}",
        is_main=True,
    )
    least = well.min_cooling_velocity_m_s
    flow = _("at its least flow, {flow}").format(flow=as_flow(fit.cooling_flow_m3h))
    yield Figure(
        _("Velocity past the motor"),
        amount(fit.cooling_velocity_m_s, "m/s", 2),
        f"{flow}; {_at_least(amount(least, 'm/s', None))}",
        is_main=True,
    )
    if fit.submergence_m is not None:
        yield Figure(_("Depth below the dynamic level"), length_text(fit.submergence_m))


def _passage(passage_mm: float | None, solids_mm: float) -> Figure:
    return Figure(
        _("Free passage"),
        amount(passage_mm, "mm", None),
        _at_least(amount(solids_mm, "mm", None)),
        is_main=True,
    )


def _wet_well(sizing: WetWellSizing, asked: WetWell, as_flow: AsFlow) -> Iterator[Figure]:
    flow, cycle = as_flow(sizing.pump_flow_m3h), amount(sizing.shortest_cycle_min, "min")
    yield Figure(
        _("Useful volume of the wet well"),
        amount(sizing.useful_volume_m3, "m³", 2),
        f"Q·T/4; Q = {flow}; T = {cycle}",
        is_main=True,
    )
    if sizing.useful_depth_m is not None:
        yield Figure(_("Between the start and stop levels"), length_text(sizing.useful_depth_m))
    inlet, speed = amount(sizing.inlet_diameter_mm, "mm"), sizing.inlet_velocity_m_s
    yield Figure(
        _("Least submergence of the inlet"),
        length_text(sizing.submergence_m),
        f"D = {inlet}; v = {amount(speed, 'm/s', 2)}",
    )
    if sizing.cycle_min is not None:
        yield Figure(_("Cycle at the average inflow"), amount(sizing.cycle_min, "min"))
    if sizing.detention_min is not None:
        yield Figure(
            _("Detention time"),
            amount(sizing.detention_min, "min"),
            _at_most(amount(asked.max_detention_min, "min", None)),
        )


def _fire(fire: FireCheck, as_flow: AsFlow) -> Iterator[Figure]:
    def head(value: float | None) -> str:
        if value is None:
            return _("not published")
        return f"{amount(value, 'm')} ({amount(100 * value / fire.rated_head_m, '%', 0)})"

    rated = f"{as_flow(fire.rated_flow_m3h)} · {amount(fire.rated_head_m, 'm')}"
    overload = as_flow(fire.overload_flow_m3h)
    yield Figure(_("Rated point"), rated)
    yield Figure(
        _("Shut-off head"),
        head(fire.shut_off_head_m),
        _at_most(head(fire.max_shut_off_head_m)),
        is_main=True,
    )
    yield Figure(
        _("Head at {flow}").format(flow=overload),
        head(fire.overload_head_m),
        _at_least(head(fire.min_overload_head_m)),
        is_main=True,
    )
    yield Figure(
        _("NPSH available at {flow}").format(flow=overload),
        length_text(fire.overload_npsha_m),
        _at_least(length_text(fire.overload_npsh_required_m)),
    )
