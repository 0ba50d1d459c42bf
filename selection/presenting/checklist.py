"""Whether a pump passes each check, in the same words on a page and in a report.

The search decided each of them. This only reads its warnings and rejections, and adds the figures.
"""

from dataclasses import dataclass
from typing import Literal

from django.utils.translation import gettext as _

from hydraulics.pipes import velocity
from hydraulics.similarity import PREFERRED_FLOW_PCT
from hydraulics.units import M3H, MM
from selection.presenting.formatting import (
    amount,
    flow_text,
    head_text,
    in_cv,
    length_text,
    number,
    rating_cv,
    shut_off_head,
    tolerance,
)
from selection.schema.line_design import LineDesign
from selection.schema.snapshot import Candidate, MotorChoice, OperatingPoint, PipePressure, Snapshot
from selection.search.rejections import is_below_minimum
from service.display_units import active_units


@dataclass(frozen=True)
class Check:
    name: str
    status: Literal["ok", "warning", "error", "unknown"]
    verdict: str
    detail: str


def all_checks(pump: Candidate, snapshot: Snapshot | None = None) -> list[Check]:
    """The free passage is checked only given the snapshot, which has the size of the solids."""
    pipes = [pipe_class(pump)] if pump.pipe_pressures else []
    machine = [cavitation(pump), motor_load(pump), minimum_flow(pump), preferred_region(pump)]
    sewage = solids(pump, snapshot) if snapshot else []
    applied = [*borehole(pump), *sewage, *wet_well(pump), *fire(pump)]
    return [*machine, *_fewest_running(pump), *pipes, *applied, curve_uncertainty(pump)]


def _verdict(name: str, holds: bool | None, detail: str) -> Check:
    if holds is None:
        return Check(name, "unknown", _("Not checked"), detail)
    if holds:
        return Check(name, "ok", _("Passes"), detail)
    return Check(name, "warning", _("Attention"), detail)


def _failure(name: str, detail: str) -> Check:
    return Check(name, "error", _("Fails"), detail)


def cavitation(pump: Candidate) -> Check:
    npsh, name = pump.npsh, _("Cavitation")
    if npsh.status == "not_checked":
        if npsh.required_m is None:
            return _verdict(name, None, _("NPSHr is not published at this flow."))
        if npsh.npsha_m is not None:
            return _verdict(name, None, _("NPSH is not known in every case."))
        detail = _("NPSH available was not given; the installation must provide {required}.")
        required = max(npsh.required_m, (pump.fire and pump.fire.overload_npsh_required_m) or 0)
        return _verdict(name, None, detail.format(required=length_text(required)))
    if npsh.npsha_m is None:
        detail = _("Whatever the vapour pressure, too little NPSH is available ({case}).")
    elif npsh.required_m is None:
        detail = _(
            "{available} available (worst case: {case}). NPSHr is not published at this flow, but "
            "this does not cover even the safety margin over the nearest value published, if any."
        )
    else:
        detail = _("{available} available, {required} needed with the margin (worst case: {case}).")
    detail = detail.format(
        available=length_text(npsh.npsha_m),
        required=length_text(npsh.required_m),
        case=npsh.worst.message,
    )
    if npsh.status != "ok":
        return _failure(name, detail)
    return _if_enough_run(pump, _verdict(name, True, detail))


def _if_enough_run(pump: Candidate, check: Check) -> Check:
    """A pass that holds only while enough pumps run says so, in its verdict too."""
    if not _warns(pump, "cannot_run_alone"):
        return check
    count = pump.group.min_running
    detail = _("This holds only with {count} or more pumps running.").format(count=count)
    verdict = _("Passes with {count} or more").format(count=count)
    verdict = verdict if check.status == "ok" else check.verdict
    return Check(check.name, check.status, verdict, f"{check.detail} {detail}")


def _fewest_running(pump: Candidate) -> list[Check]:
    found = [each.message for each in pump.warnings if each.code == "cannot_run_alone"]
    return [_failure(_("Fewer pumps running"), message) for message in found]


def _rating(motor: MotorChoice) -> str:
    unit = active_units().motor
    return f"{rating_cv(motor) if unit == 'cv' else number(motor.rating_kw, None)} {unit}"


def _load(power_kw: float) -> str:
    """In the unit of the rating that it is set against."""
    unit = active_units().motor
    return amount(in_cv(power_kw) if unit == "cv" else power_kw, unit, 2)


def motor_load(pump: Candidate) -> Check:
    motor, name = pump.motor, _("Motor load")
    if motor is None:
        return _verdict(name, None, _("No motor was chosen: see the warnings."))
    if motor.sizing_power_kw is None or motor.worst_power_kw is None or motor.reserve_pct is None:
        detail = _("Power is not published: the {rating} motor is the maker's choice.")
        return _verdict(name, None, detail.format(rating=_rating(motor)))
    if motor.is_estimate and pump.speed_rpm < motor.nominal_speed_rpm:
        detail = _("At its full speed, {power} on a {rating} motor (worst case: {case}).")
    elif motor.derating < 1:
        detail = _("With derating, equal to {power} on a {rating} motor (worst case: {case}).")
    elif motor.sizing_power_kw > motor.worst_power_kw * 1.001:
        detail = _("Torque equal to {power} on a {rating} motor (worst case: {case}).")
    else:
        detail = _("{power} on a {rating} motor (worst case: {case}).")
    detail = detail.format(
        power=_load(motor.sizing_power_kw),
        rating=_rating(motor),
        case=motor.worst.message,
    )
    if _is_rejected(pump, "factory_motor_overloaded"):
        return _failure(name, detail)
    if _warns(pump, "uses_service_factor"):
        text = _("That is within its service factor of {factor}.")
        detail += " " + text.format(factor=number(motor.service_factor, None))
    if _warns(pump, "factory_motor_small_reserve"):
        detail += " " + _("Its reserve is less than the rule asks.")
    if _warns(pump, "overloads_on_curve"):
        detail += " " + _("It overloads further along the curve.")
    if motor.is_estimate:
        detail += " " + _("The maker's own motor is not recorded: this one is an estimate.")
    holds = not _warns(
        pump, "uses_service_factor", "factory_motor_small_reserve", "overloads_on_curve"
    )
    return _if_enough_run(pump, _verdict(name, holds, detail))


def least_flow(pump: Candidate) -> tuple[float, str]:
    """One pump's, with the case in which it occurs. A series with one stopped need not deliver."""
    in_series = pump.group.arrangement == "series"
    flows = [
        (point.pump_flow_m3h, point.scenario.message)
        for point in pump.scenarios
        if point.pump_flow_m3h is not None
        and not (in_series and point.pumps_running < pump.group.count)
    ]
    return min([(pump.flow_m3h, _("duty point")), *flows], key=lambda found: found[0])


def minimum_flow(pump: Candidate) -> Check:
    name, minimum = _("Minimum flow"), pump.min_flow_m3h
    if not minimum:
        return _verdict(name, None, _("This selection has no minimum flow for the pump."))
    flow, case = least_flow(pump)
    if pump.min_flow_basis == "maker":
        detail = _("Its least flow is {flow} ({case}); the maker's minimum is {minimum}.")
    else:
        detail = _("Its least flow is {flow} ({case}); the minimum adopted is {minimum}.")
    detail = detail.format(flow=flow_text(flow), case=case, minimum=flow_text(minimum))
    if is_below_minimum(flow, minimum):
        return _failure(name, detail)
    doubts = []
    if any(
        point.status != "beyond_curve" and (point.pump_flow_m3h or 0) < flow
        for point in pump.scenarios
    ):
        doubts.append(_("In another case it may run below that, or deliver nothing."))
    if _warns(pump, "part_load_below_minimum"):
        doubts.append(_("At part load it runs below that."))
    return _verdict(name, not doubts, " ".join([detail, *doubts]))


def pipe_class(pump: Candidate) -> Check:
    """By the pipe nearest its class. One of unknown class under pressure bars a pass."""
    name = _("Pipe class")
    for pipe in pump.pipe_pressures:
        if pipe.derating and pipe.derating.is_unfit:
            text = _("The material of {pipe} has no class above {temperature}.")
            hottest = amount(pipe.derating.max_temperature_c, "°C", None)
            return _failure(name, text.format(pipe=pipe.pipe.message, temperature=hottest))
    rated = [pipe for pipe in pump.pipe_pressures if pipe.class_bar]
    unrated = [pipe for pipe in pump.pipe_pressures if not pipe.class_bar and pipe.shut_off_bar > 0]
    parts = []
    if rated:
        worst = max(rated, key=lambda pipe: pipe.shut_off_bar / (pipe.class_bar or 1))
        text = _("Up to {pressure} in {pipe}, whose class is {limit}.")
        if shut_off_head(pump) is None:
            text = _("{pressure} in {pipe} where the published curve starts; its class is {limit}.")
        parts.append(_pipe_text(text, worst))
    if is_doubtful := any(pipe.status == "not_checked" for pipe in rated):
        parts.append(_("Shut-off head is not published, and may exceed a pipe's class."))
    if unrated:
        highest = max(unrated, key=lambda pipe: pipe.shut_off_bar)
        parts.append(_pipe_text(_("The class of {pipe} is unknown; it holds {pressure}."), highest))
    detail = " ".join(parts) or _("No pipe's class is known.")
    if any(pipe.status == "fails" for pipe in rated):
        return _failure(name, detail)
    return _verdict(name, False if is_doubtful else (bool(rated) and not unrated) or None, detail)


def _pipe_text(text: str, pipe: PipePressure) -> str:
    pressure, limit = amount(pipe.shut_off_bar, "bar"), amount(pipe.class_bar, "bar", None)
    if pipe.derating:
        limit = _("{figure} at {temperature}").format(
            figure=amount(pipe.class_bar, "bar", 2),
            temperature=amount(pipe.derating.temperature_c, "°C", None),
        )
    return text.format(pipe=pipe.pipe.message, pressure=pressure, limit=limit)


def preferred_region(pump: Candidate) -> Check:
    name = _("Preferred region")
    shares = [pump.bep_flow_pct, *(point.bep_flow_pct for point in pump.scenarios)]
    known = [share for share in shares if share is not None]
    if not known:
        return _verdict(name, None, _("The best efficiency point is not known."))
    low, high = PREFERRED_FLOW_PCT
    span = "–".join(dict.fromkeys(number(share, 0) for share in (min(known), max(known))))
    detail = _("Runs at {span} % of the best efficiency flow; {low}–{high} % is preferred.")
    detail = detail.format(span=span, low=low, high=high)
    if len(known) < len(shares):
        return _verdict(name, False, detail + " " + _("A scenario lies off the published curve."))
    return _verdict(name, not _warns(pump, "outside_preferred_region"), detail)


def curve_uncertainty(pump: Candidate) -> Check:
    band, name = pump.uncertainty, _("Curve uncertainty")
    if not (band.band_flow_pct or band.band_head_pct):
        return Check(name, "unknown", _("Note"), _("Published curve, with no test tolerance."))
    least, most = band.low.flow_m3h, band.high.flow_m3h
    if least is None or most is None:
        detail = _("With {tolerance}, it may run off the published curve.")
    else:
        detail = _("With {tolerance}, it delivers {low} to {high}.")
    decimals = 2 if least and most and most - least < 1 else 1
    detail = detail.format(
        tolerance=tolerance(band),
        low=flow_text(least, decimals),
        high=flow_text(most, decimals),
    )
    edges = (band.low, band.high)
    risks = {
        _("The motor may overload."): [edge.motor_holds for edge in edges],
        _("The NPSH margin may not hold."): [edge.npsh_holds for edge in edges],
    }
    # An impeller cut to the duty always falls short at the low edge of its own estimate.
    if band.band_flow_pct:
        risks[_("The duty flow may not be reached.")] = [edge.flow_holds for edge in edges]
    doubts = [doubt for doubt, holds in risks.items() if False in holds]
    if doubts or None in (least, most):
        return _verdict(name, False, " ".join([detail, *doubts]))
    return Check(name, "unknown", _("Note"), detail)


def _warns(pump: Candidate, *codes: str) -> bool:
    return any(warning.code in codes for warning in pump.warnings)


def _is_rejected(pump: Candidate, *codes: str) -> bool:
    return any(reason.code in codes for reason in pump.rejected_for)


def borehole(pump: Candidate) -> list[Check]:
    if not (fit := pump.well):
        return []
    name = _("Fit in the well")
    if fit.clearance_mm is None:
        return [_verdict(name, None, _("The pump's width is not recorded, nor its cooling known."))]
    if _is_rejected(pump, "too_wide_for_well"):
        return [_failure(name, _("The pump is no narrower than the casing."))]
    detail = _("The casing is {spare} wider than the pump.")
    detail = detail.format(spare=amount(fit.clearance_mm, "mm", None))
    found = [_verdict(name, not _warns(pump, "tight_in_well"), detail)]
    if pump.family.pump_type != "vertical-turbine":
        detail = _("Water passes the motor at {velocity}, if it enters the well from below.")
        detail = detail.format(velocity=amount(fit.cooling_velocity_m_s, "m/s", 2))
        found.append(_verdict(_("Motor cooling"), not _warns(pump, "poor_motor_cooling"), detail))
    return found


def solids(pump: Candidate, snapshot: Snapshot) -> list[Check]:
    found, size, passage = [], snapshot.liquid.solids_mm, pump.family.free_passage_mm
    if size:
        name = _("Free passage")
        if passage is None:
            detail = _("Not recorded; the solids are of up to {size}.")
        else:
            detail = _("{passage}, for solids of up to {size}.")
        detail = detail.format(passage=amount(passage, "mm", None), size=amount(size, "mm", None))
        is_blocked = _is_rejected(pump, "free_passage")
        holds = None if passage is None else True
        found.append(_failure(name, detail) if is_blocked else _verdict(name, holds, detail))
    return [*found, *_scouring(pump, snapshot)] if snapshot.liquid.solids else found


def _scouring(pump: Candidate, snapshot: Snapshot) -> list[Check]:
    """At the duty, and where the pumps deliver least, as when one of them runs alone."""
    line, site = snapshot.line_design, snapshot.request.installation
    if not (line and site):
        return []
    branches = [pipe for branch in line.discharge.branches for pipe in branch.pipes]
    if not (speeds := [abs(pipe.velocity_m_s) for pipe in [*line.discharge.pipes, *branches]]):
        return []
    least = site.sizing.min_velocity_m_s
    detail = _("{velocity} in the slowest discharge pipe; solids settle under {least}.")
    detail = detail.format(velocity=amount(min(speeds), "m/s", 2), least=amount(least, "m/s", 2))
    settles = any(warning.code == "velocity_too_low" for warning in snapshot.warnings)
    running = [
        (speed, point.scenario.message)
        for point in pump.scenarios
        for speed in _discharge_velocities(line, pump, point)
    ]
    slowest, case = min(running, default=(min(speeds), ""))
    if round(slowest, 2) < round(min(speeds), 2):
        falls = _("It falls to {velocity} ({case}).")
        detail += " " + falls.format(velocity=amount(slowest, "m/s", 2), case=case)
        settles = settles or slowest < least
    return [_verdict(_("Scouring velocity"), not settles, detail)]


def _discharge_velocities(line: LineDesign, pump: Candidate, point: OperatingPoint) -> list[float]:
    """Of the pipes in which something flows at this point."""
    total, branches = point.flow_m3h or 0, line.discharge.branches
    lines = [(line.discharge.pipes, total)]
    lines += zip([each.pipes for each in branches], point.branch_flows_m3h or [total], strict=False)
    in_use = point.pumps_running / pump.group.count if pump.group.arrangement == "parallel" else 1
    return [
        velocity(abs(flow) * M3H, pipe.inner_diameter_mm * MM)
        / (pipe.parallel_count * (in_use if pipe.per_pump else 1))
        for pipes, flow in lines
        for pipe in pipes
        if flow
    ]


def wet_well(pump: Candidate) -> list[Check]:
    if not (sizing := pump.wet_well):
        return []
    parts = [_("Needs {volume} of useful volume.")]
    if sizing.submergence_m is not None:
        parts.append(_("The inlet needs {depth} of submergence."))
    if sizing.detention_min is not None:
        parts.append(_("The sewage stays {time}."))
    else:
        parts.append(_("Without the inflow, detention is unknown."))
    detail = " ".join(parts).format(
        volume=amount(sizing.useful_volume_m3, "m³", 2),
        depth=length_text(sizing.submergence_m),
        time=amount(sizing.detention_min, "min"),
    )
    is_doubtful = any(each.code != "dead_volume_unknown" for each in sizing.warnings)
    is_known = None not in (sizing.detention_min, sizing.dead_volume_m3)
    return [_verdict(_("Wet well"), False if is_doubtful else is_known or None, detail)]


def fire(pump: Candidate) -> list[Check]:
    """A point that is not published cannot pass."""
    if not (points := pump.fire):
        return []
    detail = _(
        "After NFPA 20: {shut_off} at shut-off (at most {most}); {head} at {flow} (at least "
        "{least})."
    ).format(
        shut_off=head_text(points.shut_off_head_m),
        most=head_text(points.max_shut_off_head_m),
        head=head_text(points.overload_head_m),
        flow=flow_text(points.overload_flow_m3h),
        least=head_text(points.min_overload_head_m),
    )
    name = _("Fire curve")
    found = [_verdict(name, True, detail) if points.passes else _failure(name, detail)]
    name = _("NPSH at overload")
    available, needed = points.overload_npsha_m, points.overload_npsh_required_m
    if needed is None:
        return [*found, _verdict(name, None, _("NPSHr is not published at this flow."))]
    if available is None:
        detail = _("NPSH available was not given; the installation must provide {required}.")
        return [*found, _verdict(name, None, detail.format(required=length_text(needed)))]
    detail = _("{available} available, {required} needed with the margin.").format(
        available=length_text(available), required=length_text(needed)
    )
    cases = [
        reason.params.get("case") for reason in pump.rejected_for if reason.code == "fire_curve"
    ]
    return [*found, _failure(name, detail) if "npsh" in cases else _verdict(name, True, detail)]
