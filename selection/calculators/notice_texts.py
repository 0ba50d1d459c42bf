"""The calculators' remarks, and the names of their curves."""

from django.utils.translation import gettext_lazy as _

from service.notices import register_wordings

# Names.
register_wordings(
    {
        "curve_pump": _("Pump"),
        "curve_pump_number": _("Pump {number}"),
        "curve_together": _("Pumps together"),
        "curve_system": _("System"),
        "curve_new_speed": _("At the new speed"),
        "curve_trimmed": _("Trimmed impeller"),
        "curve_equation": _("Equation"),
        "control_by_throttle": _("Throttling valve"),
        "control_by_trim": _("Trimmed impeller"),
        "control_by_speed": _("Speed control"),
    }
)
register_wordings(
    {
        "no_intersection": _(
            "The curves do not meet: the system is above the pump at every flow "
            "(static head {static_head_m:.2f} m, highest pump head {highest_head_m:.2f} m)."
        ),
        "two_intersections": _(
            "The curves meet twice, and this is the stable point, at the higher flow. "
            "The pump cannot start against that head and reach it from rest."
        ),
        "past_zero_head": _(
            "The curves do not meet: the system takes more flow than a pump can give, "
            "far beyond the published curve."
        ),
        "parallel_pumps_unstable": _(
            "There is no steady point: near {head_m:.2f} m, the top of its curve, "
            "a pump would cut in and out."
        ),
        "pump_shut_in": _(
            "Pump {pump} delivers nothing and would overheat: its shut-off head, "
            "{shutoff_head_m:.2f} m, is below the common head."
        ),
        "pump_cannot_join": _(
            "Pump {pump} cannot start against the common head: "
            "its shut-off head is {shutoff_head_m:.2f} m."
        ),
        "flow_cannot_be_held": _(
            "This flow is on the rising part of the curve, and speed alone cannot hold it: "
            "the pump would stop delivering, or run on to {settles_m3h:.2f} m³/h."
        ),
        "no_speed_fits": _("No speed brings this curve to that flow and head."),
        "needs_larger_impeller": _(
            "The duty is above the curve, and no trim reaches it: "
            "it needs an impeller of about {diameter_mm:.1f} mm."
        ),
        "no_listed_motor_fits": _("No motor in the catalogue is large enough."),
        "pump_cavitates": _(
            "The pump cavitates. For the safety margin, lower it by {lower_m:.2f} m."
        ),
        "short_of_npsh_margin": _(
            "NPSH available is short of the safety margin: lower the pump by {lower_m:.2f} m."
        ),
        "liquid_boils_in_tank": _("At this temperature and pressure the water boils in the tank."),
        "viscosity_method_exceeded": _(
            "Outside the method, which needs B under 40, at most 4000 cSt and nq up to 60."
        ),
    },
    "critical",
)
register_wordings(
    {
        "on_rising_curve": _(
            "The point is on the rising part of the pump's curve, where flow may be unstable."
        ),
        "beyond_published_curve": _(
            "The point is beyond the published curve, which ends at {last_flow_m3h:.2f} m³/h: "
            "flow and head are extrapolated."
        ),
        "before_published_curve": _(
            "The point is before the published curve, which starts at {first_flow_m3h:.2f} m³/h: "
            "flow and head are extrapolated."
        ),
        "own_pipes_share_equally": _(
            "Each pump's own pipe is taken to carry an equal share of the flow. Where the pumps "
            "are unlike, the stronger loses more in its pipe, and has less NPSH, than is shown."
        ),
        "pump_curve_not_corrected": _(
            "The pump's curve is used as given: correct it for this viscosity first."
        ),
        "faster_than_curve": _(
            "This is {excess_pct:.1f} % faster than the curve given: "
            "check the pump's maximum speed, the motor and NPSH."
        ),
        "trim_past_usual_limit": _(
            "A cut of {trim_pct:.1f} % is past the usual limit of 20 %: ask the manufacturer."
        ),
        "cavitation_not_checked": _("Cavitation was not checked: NPSH is unknown."),
    },
    "caution",
)
register_wordings(
    {
        "flows_by_gravity": _("The system carries this flow with no pump."),
        "control_out_of_reach": _(
            "{method}: the pump cannot meet every flow within its published curves."
        ),
    },
    "note",
)

register_wordings(
    {
        "test_misses_guarantee": _(
            "The points cover {first_m3h:.1f} to {last_m3h:.1f} m³/h at the guaranteed speed, and "
            "the curve is not extended. To decide, measure from {least_m3h:.1f} to "
            "{most_m3h:.1f} m³/h."
        ),
        "test_efficiency_unread": _(
            "The efficiency cannot be judged: it needs points with their shaft power on both sides "
            "of where the line from the origin through the guarantee meets the curve."
        ),
    },
    "critical",
)
register_wordings(
    {
        "test_speed_far": _(
            "Point {point:d} was measured at {speed_pct:.0f} % of the guaranteed speed. Outside 80 "
            "to 120 % the affinity laws are less sure, above all for efficiency."
        ),
        "test_few_points": _("Only {count:d} different flows were measured; 5 or more are usual."),
        "test_no_point_near": _(
            "No point lies within 10 % of the guaranteed flow, so the verdict rests on the curve "
            "drawn between points. Measure one nearer."
        ),
        "test_head_rises": _(
            "The head rises with the flow from point {lower:d} to point {upper:d}: check both."
        ),
        "guarantee_is_viscous": _(
            "These figures are for a viscous liquid. For a test on water, put in their place the "
            "supplier's guarantee for water."
        ),
    },
    "caution",
)
register_wordings(
    {
        "test_efficiency_not_guaranteed": _(
            "No efficiency is guaranteed, so only flow and head are judged."
        ),
        "test_tolerances_agreed": _("Agreed tolerances stand in place of grade {grade}'s."),
    },
    "note",
)
