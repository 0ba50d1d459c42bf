"""The words for the search's conditions, reasons and warnings."""

from django.utils.translation import gettext_lazy as _

from hydraulics.similarity import PREFERRED_FLOW_PCT
from selection.schema.requirements import PROMPTS
from service.notices import CriticalIf, register_constants, register_wordings

MAX_SUCTION_SPECIFIC_SPEED = 213
_GRAVE_SHORTFALL_PCT = 20
# With less NPSH available than this, many pumps cavitate.
_SCANT_NPSHA_M = 4

register_constants(
    region_from=PREFERRED_FLOW_PCT[0],
    region_to=PREFERRED_FLOW_PCT[1],
    most_nss=MAX_SUCTION_SPECIFIC_SPEED,
)
register_wordings({f"field_{name}": prompt.label for name, prompt in PROMPTS.items()})
# Conditions in which a pump is checked.
register_wordings(
    {
        "duty": _("duty point"),
        "one_stopped": _("one pump stopped"),
        "stopped": _("{stopped} pumps stopped"),
        "whole_curve": _("whole curve"),
    }
)
# Reasons for a rejection.
register_wordings(
    {
        "flow_beyond_curve": _(
            "The flow is {gap_m3h:.1f} m³/h beyond the published curve, which ends at "
            "{limit_m3h:.1f} m³/h."
        ),
        "flow_before_curve": _(
            "The flow is {gap_m3h:.1f} m³/h short of the published curve, which starts at "
            "{limit_m3h:.1f} m³/h. The pump is too large for it."
        ),
        "head_out_of_reach": _(
            "At {speed_rpm:d} rpm it gives {head_m:.2f} m, {gap_m:.2f} m ({gap_pct:.1f} %) short."
        ),
        "trim_limit": _(
            "Trimmed to its limit of {diameter_mm} mm it still gives {head_m:.2f} m, {gap_m:.2f} "
            "m ({gap_pct:.1f} %) too much."
        ),
        "speed_too_low": _(
            "At its lowest speed, {speed_rpm:d} rpm, it still gives {head_m:.2f} m, {gap_m:.2f} m"
            " ({gap_pct:.1f} %) too much."
        ),
        "speed_limit": _(
            "It would run at {speed_rpm:d} rpm, outside its limits of {slowest_rpm:d} to "
            "{fastest_rpm:d} rpm."
        ),
        "other_frequency": _(
            "It is sold with a {speed_rpm:d} rpm motor, which is not for {frequency_hz} Hz mains."
        ),
        "filter_manufacturer": _("Its manufacturer is not among those chosen."),
        "excluded_manufacturer": _("Its manufacturer was excluded."),
        "filter_poles": _("It needs a motor of {poles} poles, which the filter leaves out."),
        "filter_impeller_type": _("Its impeller is not known to be of the type chosen."),
        "closed_impeller_with_solids": _(
            "A closed impeller clogs with solids: use an open or semi-open one."
        ),
        "temperature_limit": _(
            "The liquid, at {temperature_c} °C, is above the pump's limit of {limit_c} °C."
        ),
        "pressure_limit": _(
            "The casing would reach {pressure_bar:.1f} bar, above its limit of {limit_bar} bar."
        ),
        "viscosity_outside_method": _(
            "Its curves cannot be corrected for {viscosity_cst:.0f} cSt (B = {b:.1f}, nq = "
            "{specific_speed:.0f}): the method needs a known BEP, B under 40, nq up to 60 and at "
            "most 4000 cSt."
        ),
        "runs_beyond_curve": _(
            "It would run beyond the published curve, which ends at {limit_m3h:.1f} m³/h "
            "({scenario}), where power and NPSH are unknown. Check the static head, or limit the "
            "flow."
        ),
        "runs_before_curve": _(
            "It would run at less than the first published flow, {limit_m3h:.1f} m³/h, or not at "
            "all ({scenario})."
        ),
        "no_flow": _("It cannot overcome the static head ({scenario})."),
        "below_minimum_flow": _(
            "It would run at {flow_m3h:.2f} m³/h ({scenario}), below the maker's minimum of "
            "{minimum_m3h:.2f} m³/h. The pump is too large for it."
        ),
        "below_minimum_flow.bep": _(
            "It would run at {flow_m3h:.2f} m³/h ({scenario}), below its minimum of "
            "{minimum_m3h:.2f} m³/h, which is {share_pct} % of its best-efficiency flow. The pump"
            " is too large for it."
        ),
        "below_minimum_flow.curve": _(
            "It would run at {flow_m3h:.2f} m³/h ({scenario}), below its minimum of "
            "{minimum_m3h:.2f} m³/h. With no best efficiency published, that is {share_pct} % of "
            "its flow of highest hydraulic power."
        ),
        "npsh_margin": _(
            "NPSH is {gap_m:.2f} m short ({scenario}): {npsha_m:.2f} m available against "
            "{required_m:.2f} m, which is NPSHr {npshr_m:.2f} m with its margin. Lower the pump "
            "or use a larger suction pipe."
        ),
        "npsh_margin.nearest": _(
            "NPSH is {gap_m:.2f} m short ({scenario}): {npsha_m:.2f} m available against "
            "{required_m:.2f} m, which is the nearest published NPSHr, {npshr_m:.2f} m, with its "
            "margin. Lower the pump or use a larger suction pipe."
        ),
        "npsh_margin.unpublished": _(
            "NPSH available, {npsha_m:.2f} m ({scenario}), does not exceed the safety margin of "
            "{required_m:.2f} m, whatever the pump requires. Lower the pump or use a larger "
            "suction pipe."
        ),
        "npsh_margin.vapor": _(
            "Whatever the vapour pressure, NPSH available is at most {npsha_m:.2f} m "
            "({scenario}), against {required_m:.2f} m needed. Lower the pump or use a larger "
            "suction pipe."
        ),
        "factory_motor_overloaded": _(
            "It would draw {power_cv:.2f} cv from its factory motor of {rating_cv} cv."
        ),
        "factory_motor_overloaded.service_factor": _(
            "It would draw {power_cv:.2f} cv from its factory motor of {rating_cv} cv, beyond "
            "even its service factor of {service_factor}."
        ),
        "factory_motor_overloaded.derated": _(
            "Its factory motor of {rating_cv} cv gives less at this speed, heat or altitude: it "
            "would need {power_cv:.2f} cv."
        ),
    },
    "critical",
)
# Warnings.
register_wordings(
    {
        "cannot_start": _(
            "Its shut-off head, {shut_off_m:.1f} m, is below the static head of {static_m:.1f} m:"
            " it cannot start against it."
        ),
        "cannot_start.first_point": _(
            "Its curve starts at {shut_off_m:.1f} m, below the static head of {static_m:.1f} m: "
            "it cannot start against it."
        ),
        "cannot_run_alone": _(
            "At least {min_running} pumps must run together. With fewer it cavitates ({scenario}): "
            "{npsha_m:.2f} m of NPSH available against {required_m:.2f} m needed."
        ),
        "cannot_run_alone.curve": _(
            "At least {min_running} pumps must run together. With fewer it runs beyond its curve, "
            "which ends at {limit_m3h:.1f} m³/h ({scenario})."
        ),
        "power_unknown": _("No motor was chosen: the power is unknown at a flow where it runs."),
        "no_motor_fits": _("No motor in the catalogue covers {power_cv:.0f} cv with its reserve."),
        "impeller_type_unknown": _(
            "The impeller type is not recorded: confirm that it handles solids."
        ),
        "npsh_doubtful": _(
            "It runs past the end of its NPSHr curve ({scenario}). If NPSHr goes on rising as the"
            " square of the flow, it cavitates: ask the maker."
        ),
        "casing_pressure_doubtful": _(
            "Shut-off head is not published. By the curve's slope, the casing may then reach "
            "{pressure_bar:.1f} bar, above its limit of {limit_bar} bar."
        ),
    },
    "critical",
)
register_wordings(
    {
        "short_of_duty": _(
            "It delivers {flow_m3h:.1f} m³/h, {gap_pct:.0f} % less than the duty flow ({scenario})."
        ),
    },
    CriticalIf("gap_pct", lambda gap: gap > _GRAVE_SHORTFALL_PCT),
)
register_wordings(
    {
        "npshr_unknown": _(
            "Cavitation was not checked: the maker publishes no NPSHr at a flow where it runs."
        ),
    },
    CriticalIf("npsha_m", lambda npsha: npsha < _SCANT_NPSHA_M),
)
register_wordings(
    {
        "outside_preferred_region": _(
            "It runs at {bep_flow_pct:.0f} % of its best-efficiency flow ({scenario}), outside "
            "the preferred {region_from} to {region_to} %."
        ),
        "runs_past_duty": _(
            "Unthrottled, it delivers {excess_pct:.0f} % more than the duty flow; holding the "
            "duty takes {throttled_m:.1f} m across a valve."
        ),
        "slowed_far": _(
            "The drive holds it at {share_pct:.0f} % of its speed: this set and its motor are made "
            "for a far larger duty."
        ),
        "needs_belt": _(
            "No motor turns at {speed_rpm:d} rpm on these mains: it needs a belt or a drive. "
            "Coupled directly, it would run faster and draw more."
        ),
        "drooping_curve": _(
            "The head curve droops towards shut-off: flow may be unstable there, above all in "
            "parallel."
        ),
        "series_needs_all_pumps": _(
            "With one pump stopped, the others deliver less than their published range, or nothing."
        ),
        "high_suction_specific_speed": _(
            "Its suction specific speed, {value:.0f}, is above {most_nss}: keep it close to best "
            "efficiency."
        ),
        "factory_motor_small_reserve": _(
            "The factory motor of {rating_cv} cv leaves a reserve of {reserve_pct:.1f} %; the "
            "reserve rule asks for {rule_cv} cv."
        ),
        "factory_motor_replaced": _(
            "The factory motor of {rating_cv} cv would be overloaded by {power_cv:.2f} cv: order "
            "the pump with a larger one."
        ),
        "overloads_on_curve": _(
            "Elsewhere on its curve it draws {power_cv:.1f} cv, which overloads the motor."
        ),
        "other_trim_law_overloads": _(
            "Under the other trim law this impeller would overload the motor: confirm the "
            "diameter with the maker."
        ),
        "temperature_not_checked": _(
            "The pump's temperature limit is not recorded: confirm it with the maker."
        ),
        "tolerance_overloads_motor": _("At an edge of the test tolerance the motor is overloaded."),
        "tolerance_breaks_npsh": _("At an edge of the test tolerance the NPSH margin is lost."),
        "empty_catalogue": _(
            "The catalogue has no active pump: import a manufacturer's curves first."
        ),
        "excess_head": _(
            "It gives {head_m:.2f} m, {gap_m:.2f} m ({gap_pct:.1f} %) more than the duty needs: a"
            " valve must take up the excess, or it delivers more flow."
        ),
        "pressure_not_checked": _(
            "The casing would reach {pressure_bar:.1f} bar, and its limit is not recorded: "
            "confirm it with the maker."
        ),
        "efficiency_unknown": _(
            "Efficiency and power are not published at this duty. It is offered with its factory "
            "motor of {rating_cv} cv, and scored as if it drew all of that."
        ),
        "motor_load_unknown": _(
            "Power is not published at every flow where it runs. It is offered with its factory "
            "motor of {rating_cv} cv."
        ),
        "power_curve_incomplete": _(
            "Power is not published to the end of the curve, so the motor may not cover all of it."
        ),
        "part_load_below_minimum": _(
            "At {flow_pct} % of the duty flow it runs below its minimum flow: it needs a bypass, "
            "or fewer pumps running."
        ),
        "motor_derating_extrapolated": _(
            "Above 50 °C or 3,000 m the motor's derating is extrapolated: confirm it with its "
            "maker."
        ),
    },
    "caution",
)
register_wordings(
    {
        "demo_data": _("Demonstration data: this pump does not exist."),
        "below_smallest_published": _(
            "The impeller is smaller than the smallest published, {smallest_mm} mm: its curves "
            "are estimated by a trim law."
        ),
        "speed_converted": _(
            "The curves are converted from {published_rpm:d} rpm by the affinity laws: confirm "
            "this speed with the maker."
        ),
        "efficiency_estimated": _("Efficiency is estimated from a larger impeller's curve."),
        "npshr_from_larger_impeller": _(
            "NPSHr is that of a larger impeller; a trimmed one may need more."
        ),
        "bep_not_published": _(
            "Efficiency peaks at an end of the published range, so the best efficiency point is "
            "uncertain."
        ),
        "viscosity_corrected": _(
            "Flow, head and efficiency are corrected for viscosity, after HI 9.6.7. NPSHr is the "
            "one with water, and may be higher."
        ),
        "published_power_higher": _(
            "The published power is {excess_pct:.0f} % above ρgQH/η; the motor was sized on the "
            "larger."
        ),
        "npsha_unknown": _("Cavitation was not checked: NPSH available is unknown."),
        "nothing_to_exclude": _("No pump was left out for “{name}”: the catalogue has none."),
        "motor_derated": _(
            "Here a motor gives {share_pct:.0f} % of its rating, for heat or altitude."
        ),
        "uses_service_factor": _(
            "It draws {power_cv:.2f} cv from its {rating_cv} cv motor, within the maker's service "
            "factor of {service_factor}."
        ),
        "uses_service_factor.typical": _(
            "It draws {power_cv:.2f} cv from its {rating_cv} cv motor, within the service factor "
            "of {service_factor} that is typical of such a set. Confirm it on the nameplate."
        ),
        "motor_estimated": _(
            "It comes with its maker's motor, which the catalogue does not state: {rating_cv} cv "
            "is an estimate by the reserve rule."
        ),
        "smaller_motor_covers_curve": _(
            "It draws at most {power_cv:.2f} cv anywhere on its curve, so a {rating_cv} cv motor "
            "would never be overloaded, though with less reserve than the rule asks."
        ),
        "smaller_market_motor": _(
            "A motor of {rating_cv} cv, which is sold but is not in the ABNT series, would do."
        ),
    },
    "note",
)
# Advice, where no pump fits.
register_wordings(
    {
        "try_parallel": _("{count} pumps in parallel would meet the duty, such as {pump}."),
        "try_series": _("{count} pumps in series would meet the duty, such as {pump}."),
        "try_speed": _("On a variable-speed drive, {pump} would meet the duty."),
        "try_without": _("{pump} would meet the duty without this filter: {filter}."),
        "needs_more_npsh": _(
            "With {gap_m:.2f} m more NPSH available, {pump} would meet the duty. Lower the pump, "
            "raise the source's level, or shorten the suction pipe and make it larger."
        ),
        "catalogue_reach": _(
            "At {flow_m3h:.1f} m³/h, the most that this catalogue gives is {head_m:.1f} m ({pump})."
        ),
        "catalogue_reach.flow": _(
            "At {head_m:.1f} m, the nearest that this catalogue comes is {flow_m3h:.1f} m³/h "
            "({pump})."
        ),
        "catalogue_reach.least": _(
            "The smallest pump in this catalogue that gives {head_m:.1f} m needs about "
            "{flow_m3h:.1f} m³/h or more ({pump}). Check the flow's unit, or pump more for fewer "
            "hours."
        ),
        "catalogue_reach.head": _(
            "No pump in this catalogue gives more than {head_m:.1f} m ({pump}), and none reaches "
            "this flow. Check the units."
        ),
        "catalogue_reach.within": _(
            "Some pumps in this catalogue reach this flow and head, but each fails a check."
        ),
        "no_pump_allowed": _(
            "No pump in this catalogue is recorded as being of the make, type and build that this "
            "duty asks for."
        ),
    },
    "note",
)
