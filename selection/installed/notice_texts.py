"""What an installed pump's assessment says."""

from django.utils.translation import gettext_lazy as _

from service.notices import register_wordings

# Names.
register_wordings(
    {
        "adjust_by_throttle": _("Throttling valve"),
        "adjust_by_trim": _("Trimmed impeller"),
        "adjust_by_speed": _("Variable-speed drive"),
        "slip_kw_as_cv": _("the power is in kW, and was entered as cv"),
        "slip_cv_as_kw": _("the power is in cv, and was entered as kW"),
        "slip_current_as_power": _("the current, in A at 380 V, was entered as the power"),
        "slip_one_phase": _("the power is that of one phase of the three"),
        "slip_w_as_kw": _("the power is in W, and was entered as kW"),
        "slip_mca_as_bar": _("the gauges read in m.c.a., and were entered as bar"),
        "slip_psi_as_bar": _("the gauges read in psi, and were entered as bar"),
        "slip_kpa_as_bar": _("the gauges read in kPa, and were entered as bar"),
        "slip_bar_as_mca": _("the gauges read in bar or kgf/cm², and were entered as m.c.a."),
        "slip_bar_as_psi": _("the gauges read in bar or kgf/cm², and were entered as psi"),
        "slip_ls_as_m3h": _("the flow is in L/s, and was entered as m³/h"),
        "slip_m3h_as_ls": _("the flow is in m³/h, and was entered as L/s"),
        "slip_lmin_as_m3h": _("the flow is in L/min, and was entered as m³/h"),
        "slip_gpm_as_m3h": _("the flow is in gpm, and was entered as m³/h"),
        "slip_vacuum_as_pressure": _("the suction reading is a vacuum, and lacks its minus sign"),
        "slip_pressure_as_vacuum": _("the suction reading is no vacuum, and has a minus sign"),
        "slip_absolute_suction": _("the suction pressure is absolute, not gauge"),
        "slip_absolute_discharge": _("the discharge pressure is absolute, not gauge"),
        "slip_gauges_swapped": _("the two pressures were swapped"),
    }
)
register_wordings(
    {
        "boils_at_the_gauge": _(
            "At this suction pressure the liquid boils: the pump cavitates, or the reading or "
            "the temperature is wrong."
        ),
        "measured_cavitation": _(
            "The pump cavitates: the suction gauge shows an NPSH of {npsha_m:.2f} m, and it needs "
            "{npshr_m:.2f} m. That lowers head and efficiency, so mend the suction first."
        ),
        "runs_below_minimum_flow": _(
            "This flow is below the pump's minimum, {minimum_m3h:.1f} m³/h."
        ),
        "motor_past_its_rating": _(
            "The motor would be giving {power_cv:.1f} cv, well past its rating: it is overloaded, "
            "or the power was misread."
        ),
    },
    "critical",
)
register_wordings(
    {
        "efficiency_unusually_low": _(
            "This efficiency is unusually low. The pump is badly worn or far from its best point, "
            "or a reading is wrong: check them before you trust the savings."
        ),
        "efficiency_unusually_high": _(
            "This efficiency is higher than such a pump is likely to have: check the readings."
        ),
        "possible_slip": _(
            "Possible cause: {slip}. The efficiency would be {efficiency_pct:.0f} %."
        ),
        "measured_off_curve": _(
            "The measured flow is off the published curve, which runs from {first_m3h:.1f} to "
            "{last_m3h:.1f} m³/h, so nothing is compared. Check the flow, the model and the speed."
        ),
        "below_its_curve": _(
            "The pump is below its curve by more than gauges and test tolerances explain. "
            "Look for worn rings, a worn or blocked impeller, or air in the suction."
        ),
        "not_this_curve": _(
            "The head is {gap_pct:.0f} % below the curve, more than wear usually takes. Check the "
            "impeller's diameter, the speed and the direction of rotation."
        ),
        "not_this_curve.above": _(
            "The head is {gap_pct:.0f} % above the curve. Check the impeller's diameter, the speed "
            "and the gauges."
        ),
        "typical_curve": _(
            "The figures for keeping this pump are estimates, from a typical curve through the "
            "measured point. Confirm them on the maker's curve, with the smallest impeller allowed."
        ),
        "typical_curve.efficiency": _(
            "The figures for keeping this pump are estimates, from a typical efficiency curve "
            "that is at its best at the measured point."
        ),
        "static_head_not_given": _(
            "With no static head, the head needed is taken not to fall with the flow. Give it: "
            "the less of the head is static, the more a drive or a trim saves."
        ),
        "npsha_at_more_flow": _(
            "At more flow the NPSH available will be less than was measured: check the suction."
        ),
        "suction_not_checked": _(
            "With no vapour pressure, the replacements were not checked for cavitation."
        ),
        "draws_more_than_today": _(
            "The shaft would take {power_cv:.1f} cv, more than today: check the motor."
        ),
        "drive_near_stalling": _(
            "The static head stops the flow at {speed_pct:.0f} % of today's speed, "
            "so the drive has little range to control with."
        ),
        "no_replacement": _("No pump in the catalogue fits the duty needed."),
    },
    "caution",
)
register_wordings(
    {
        "on_its_curve": _("The pump is on its curve, as nearly as field readings can tell."),
        "no_efficiency_to_compare": _(
            "The maker publishes no efficiency at this flow, so only the head is compared."
        ),
        "bores_not_given": _(
            "With no bores, the two pipes are taken to be alike. A narrower discharge pipe would "
            "add to the head and the efficiency."
        ),
        "npsha_at_sea_level": _(
            "Replacements are checked with the NPSH that the suction gauge shows at sea level, "
            "{npsha_m:.1f} m. Give the altitude: each 1,000 m takes about 1.2 m from it."
        ),
        "savings_for_same_hours": _(
            "Savings are for the same running hours, so they count the flow that is not needed. "
            "If the pump fills a tank, it would run for longer and save less."
        ),
        "savings_for_same_volume": _("Savings are for pumping the same volume as today."),
        "valve_takes_the_rest": _("At this limit, a valve must still take {head_m:.1f} m."),
        "no_surplus_head": _("Nothing to gain: the pump gives no more head than is needed."),
        "cannot_reach_need": _("As it is, the pump does not reach the duty needed."),
        "no_curve_to_adjust": _("Unknown: the measured point is off the published curve."),
        "outside_known_curve": _(
            "Unknown: the pump would run outside the known part of its curve."
        ),
        "cannot_be_trimmed": _("This model's impeller is not made to be trimmed."),
        "no_smaller_impeller": _("No smaller impeller that the maker permits meets the duty."),
    },
    "note",
)
