"""Whether a pump passes each check, in the same words on a page and in a report."""

from dataclasses import dataclass
from typing import Literal

from django.utils.translation import gettext as _

from selection.formatting import amount, in_cv, number, rating_cv, tolerance
from selection.schema.snapshot import Candidate, PipePressure

PREFERRED_FLOW_PCT = (70, 120)
_ROUNDING = 1e-5


@dataclass(frozen=True)
class Check:
    name: str
    status: Literal["ok", "warning", "error", "unknown"]
    verdict: str
    detail: str


def verdicts(pump: Candidate) -> list[Check]:
    pipes = [pipe_class(pump)] if pump.pipe_pressures else []
    machine = [cavitation(pump), motor_load(pump), minimum_flow(pump), _region(pump)]
    return [*machine, *pipes, _tolerance(pump)]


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
        return _verdict(name, None, detail.format(required=amount(npsh.required_m, "m", 2)))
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
        available=amount(npsh.npsha_m, "m", 2),
        required=amount(npsh.required_m, "m", 2),
        case=npsh.worst.message,
    )
    return _verdict(name, True, detail) if npsh.status == "ok" else _failure(name, detail)


def motor_load(pump: Candidate) -> Check:
    motor, name = pump.motor, _("Motor load")
    if motor is None:
        return _verdict(name, None, _("No motor was chosen: see the warnings."))
    if motor.sizing_power_kw is None or motor.worst_power_kw is None or motor.reserve_pct is None:
        detail = _("Power is not published: the {rating} cv motor is the maker's choice.")
        return _verdict(name, None, detail.format(rating=rating_cv(motor)))
    if motor.derating < 1:
        detail = _("With derating, equal to {power} on a {rating} cv motor (worst case: {case}).")
    elif motor.sizing_power_kw > motor.worst_power_kw * 1.001:
        detail = _("Torque equal to {power} on a {rating} cv motor (worst case: {case}).")
    else:
        detail = _("{power} on a {rating} cv motor (worst case: {case}).")
    detail = detail.format(
        power=amount(in_cv(motor.sizing_power_kw), "cv", 2),
        rating=rating_cv(motor),
        case=motor.worst.message,
    )
    if motor.reserve_pct < 0:
        return _failure(name, detail)
    if motor.overloads_on_curve:
        detail += " " + _("It overloads further along the curve.")
    follows_rule = motor.rule_rating_cv is not None and motor.rating_cv >= motor.rule_rating_cv
    if not follows_rule:
        detail += " " + _("Its reserve is less than the rule asks.")
    return _verdict(name, follows_rule and not motor.overloads_on_curve, detail)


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
    detail = detail.format(flow=amount(flow, "m³/h"), case=case, minimum=amount(minimum, "m³/h"))
    if flow < minimum * (1 - _ROUNDING):
        return _failure(name, detail)
    doubts = []
    if any(
        point.status in ("no_flow", "before_curve") or (point.pump_flow_m3h or minimum) < minimum
        for point in pump.scenarios
    ):
        doubts.append(_("In another case it may run below that, or deliver nothing."))
    if any(warning.code == "part_load_below_minimum" for warning in pump.warnings):
        doubts.append(_("At part load it runs below that."))
    return _verdict(name, not doubts, " ".join([detail, *doubts]))


def pipe_class(pump: Candidate) -> Check:
    """By the pipe nearest its class. One of unknown class under pressure bars a pass."""
    name = _("Pipe class")
    rated = [pipe for pipe in pump.pipe_pressures if pipe.class_bar]
    unrated = [pipe for pipe in pump.pipe_pressures if not pipe.class_bar and pipe.shut_off_bar > 0]
    parts = []
    if rated:
        worst = max(rated, key=lambda pipe: pipe.shut_off_bar / (pipe.class_bar or 1))
        text = _("Up to {pressure} in {pipe}, whose class is {limit}.")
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
    return text.format(pipe=pipe.pipe.message, pressure=pressure, limit=limit)


def _region(pump: Candidate) -> Check:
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
    return _verdict(name, low <= min(known) and max(known) <= high, detail)


def _tolerance(pump: Candidate) -> Check:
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
        low=amount(least, "m³/h", decimals),
        high=amount(most, "m³/h", decimals),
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
