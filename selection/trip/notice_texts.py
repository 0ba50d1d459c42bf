"""The words for what a pump trip shows."""

from django.utils.translation import gettext_lazy as _

from service.notices import register_wordings

register_wordings(
    {
        "column_separation": _(
            "Column separation: the pressure falls to the vapour's between {from_m:.0f} and "
            "{to_m:.0f} m from the pumps, first {time_s:.1f} s after the trip, and is lowest at "
            "{distance_m:.0f} m. Later figures are not to be trusted: the real peak may be higher."
        ),
        "column_separation_likely": _(
            "Column separation on the profile assumed: the pressure falls to the vapour's between "
            "{from_m:.0f} and {to_m:.0f} m from the pumps, first {time_s:.1f} s after the trip. "
            "Later figures are not to be trusted: the real peak may be higher."
        ),
        "vacuum": _(
            "Vacuum between {from_m:.0f} and {to_m:.0f} m from the pumps. It reaches "
            "{vacuum_m:.1f} m below the atmosphere at {distance_m:.0f} m, in {pipe}."
        ),
        "pipe_pressure_exceeded.trip": _(
            "Class exceeded between {from_m:.0f} and {to_m:.0f} m from the pumps. At "
            "{distance_m:.0f} m, {pipe} holds {pressure_bar:.1f} bar, above its class of "
            "{class_bar} bar."
        ),
        "needs_air_valves": _(
            "At {distance_m:.0f} m the line stands {height_m:.1f} m above the reservoir's head, "
            "so it is under vacuum even at rest. It needs air valves, which are not modelled: "
            "these figures hold only for a sealed line."
        ),
        "fails_with_half_inertia": _(
            "With half the estimated inertia the line fails. Ask the makers of the pump and the "
            "motor for the real figures."
        ),
    },
    "critical",
)
register_wordings(
    {
        "profile_assumed": _(
            "Not every pipe has an end level. Vacuum is checked on an even slope to the reservoir, "
            "and the class with the pipe lying low. A high point would be worse: give the levels."
        ),
        "pipe_class_not_checked": _(
            "The class is not checked where it is unknown (pipes: {pipes}). The highest pressure "
            "in the line is {pressure_bar:.1f} bar."
        ),
        "separation_not_checked": _(
            "With no vapour pressure, column separation is checked only against a perfect vacuum."
        ),
        "trip_not_finished": _(
            "The surge had not run its course after {duration_s:.0f} s, when the work limit was "
            "reached: the extremes may be worse."
        ),
        "trip_grid_coarse": _(
            "The surge is too sharp for the finest grid: the extremes may be out by "
            "{error_pct:.1f} % of the highest head."
        ),
        "unlike_reference_pump": _(
            "The specific speed is {specific_speed:.0f}, far from the 25 of the reference pump "
            "that stands in for curves not published. Ask the maker for four-quadrant curves."
        ),
        "check_valve_slam": _(
            "An air vessel reverses the flow at the pumps very quickly. Check-valve slam is not "
            "modelled: choose a valve that shuts fast."
        ),
        "check_valve_assumed": _(
            "No check valve is listed in the discharge. The figures assume one at the pumps."
        ),
        "suction_surge_not_checked": _(
            "The suction line is {length_m:.0f} m long, and its own surge is not checked."
        ),
        "slender_motor": _(
            "A submerged motor is slender, and may have well under half the estimated inertia. "
            "Give the maker's figure."
        ),
        "vessel_down_the_well": _(
            "The vessel is modelled at the pump. One at the wellhead would leave the riser "
            "unprotected, and its air would expand further: take this size only as a guide."
        ),
        "protection_unconfirmed": _(
            "These sizes meet only the limits that could be checked: see the warnings."
        ),
        "torque_from_motor": _(
            "No efficiency is published, so the pump is taken to load its motor fully: "
            "an efficiency of {efficiency_pct:.0f} %."
        ),
        "nothing_protects": _(
            "No air vessel or flywheel can help: the line is outside its limits in steady flow, "
            "or at rest."
        ),
        "no_air_vessel_passes": _("No air vessel passes, with up to {largest} m³ of air."),
        "no_air_vessel_passes.unsettled": _("No air vessel was found within the work limit."),
        "no_flywheel_passes": _(
            "No flywheel passes, up to {largest} kg·m², which would take a minute to start."
        ),
        "no_flywheel_passes.unsettled": _("No flywheel was found within the work limit."),
        "pump_takes_no_flywheel": _("A close-coupled or submerged pump cannot take a flywheel."),
    },
    "caution",
)
register_wordings(
    {
        "inertia_estimated": _(
            "The inertia of pump and motor, {inertia_kg_m2:.3f} kg·m², is an estimate (Thorley) "
            "that can be out by a factor of two. The case of half as much is shown too."
        ),
        "wave_speed_estimated": _(
            "Wave speeds are estimated from each material's typical wall and modulus (Korteweg)."
        ),
        "reference_pump_used": _("Head and torque follow a reference radial pump (nq 25)."),
        "own_curves_joined": _(
            "Head and torque follow this pump's curves, and a reference radial pump (nq 25) "
            "beyond their ends."
        ),
        "own_head_joined": _(
            "Head follows this pump's curve. Torque, and head beyond the curve's ends, follow a "
            "reference radial pump (nq 25)."
        ),
        "air_vessel_passes": _(
            "The smallest air vessel that passes holds {air_m3} m³ of air while pumping. The "
            "air expands to {max_air_m3:.3f} m³, so the vessel itself must be larger than that."
        ),
        "flywheel_passes": _(
            "The smallest flywheel that passes has {inertia_kg_m2} kg·m², on each pump. The motor "
            "must be able to start it: about {run_up_s:.1f} s at the pump's rated torque."
        ),
        "smaller_protection_may_pass": _("The work limit was reached: a smaller size may pass."),
        "protection_for_half_inertia": _("These sizes pass with half the estimated inertia too."),
    },
    "note",
)
# The conditions of a pass.
register_wordings(
    {
        "requires_air_vessel": _(
            "It requires an air vessel at the pumps, larger than {max_air_m3:.3f} m³, with "
            "{air_m3} m³ of air while pumping."
        ),
        "requires_air_vessel.throttled": _(
            "It requires an air vessel at the pumps, larger than {max_air_m3:.3f} m³, with "
            "{air_m3} m³ of air while pumping and a connection that loses {outflow_loss_m} m "
            "outwards and {inflow_loss_m} m inwards."
        ),
        "requires_flywheel": _("It requires a flywheel of {inertia_kg_m2} kg·m² on each pump."),
        "requires_vacuum_rating": _(
            "It requires pipes and joints that bear a vacuum of {vacuum_m} m."
        ),
        "requires_check_valve": _("It requires a check valve at the pumps, and none is listed."),
    },
    "caution",
)
