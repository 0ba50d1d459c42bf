"""Names of scenarios, and remarks on systems and installations."""

from django.utils.translation import gettext_lazy as _

from service.notices import register_wordings

# Names.
register_wordings(
    {
        "design": _("design condition"),
        "new_pipe": _("new pipe"),
        "aged_pipe": _("aged pipe"),
        "lowest_head": _("lowest static head"),
        "highest_head": _("highest static head"),
        "highest_head_aged": _("highest static head, aged pipe"),
        "lowest_levels": _("lowest levels"),
        "lowest_levels_aged": _("lowest levels, aged pipe"),
        "branch_alone": _("branch {branch} alone"),
        "branch_highest": _("branch {branch} alone, highest static head"),
        "branch_highest_aged": _("branch {branch} alone, highest static head, aged pipe"),
        "suction_pipe": _("suction pipe {number}"),
        "discharge_pipe": _("discharge pipe {number}"),
        "branch_pipe": _("pipe {number} of branch {branch}"),
    }
)
register_wordings(
    {
        "liquid_in_doubt": _(
            "“{text}” suggests a liquid other than water, but the pump was selected for water. "
            "Give the liquid's density and viscosity or, if it is water, name it so."
        ),
        "liquid_in_doubt.solids": _(
            "“{text}” suggests a liquid with solids, but the pump was selected for a clean one. "
            "Say whether it has solids, and their size."
        ),
        "liquid_in_doubt.basin": _(
            "The demand is of a sewage basin, but the pump was selected for a clean liquid. "
            "Say whether it has solids, and their size."
        ),
        "no_npsh_available": _(
            "NPSH available is {npsha_m:.2f} m: the liquid boils before it reaches any pump. "
            "Lower the pump or widen the suction."
        ),
        "no_size_holds_pressure": _(
            "Every size compared is over its pressure class at the duty. Price a stronger pipe."
        ),
        "pipe_too_hot": _(
            "At {temperature_c} °C, {pipe} and any other of its material are unfit: that plastic "
            "has no pressure class above {limit_c} °C. Use another material."
        ),
        "pipe_pressure_exceeded": _(
            "At the duty, {pipe} holds {pressure_bar:.1f} bar, above its class of {class_bar} "
            "bar. Use a higher class there."
        ),
        "pipe_pressure_exceeded.shut_off": _(
            "With the outlet shut, {pipe} would hold {pressure_bar:.1f} bar, above its class of "
            "{class_bar} bar. Use a higher class there, or a relief valve."
        ),
        "pipe_pressure_exceeded.estimated": _(
            "Shut-off head is not published. By the curve's slope, {pipe} may then hold "
            "{pressure_bar:.1f} bar, above its class of {class_bar} bar."
        ),
    },
    "critical",
)
register_wordings(
    {
        "branch_flows_back": _(
            "Branch {branch} flows backwards, draining {flow_m3h:.2f} m³/h from its reservoir."
        ),
        "branch_gets_no_flow": _(
            "Branch {branch} gets no flow while the others are open: its reservoir is too high."
        ),
        "suction_velocity_high": _(
            "The suction velocity, {velocity_m_s:.2f} m/s, is above the limit of {limit_m_s} m/s."
        ),
        "discharge_velocity_high": _(
            "The discharge velocity, {velocity_m_s:.2f} m/s, is above the limit of {limit_m_s} m/s."
        ),
        "pipe_class_for_cold_liquid": _(
            "The liquid's temperature was not given, so plastic pipe has its class for 20 °C. "
            "It holds less when warm: give the temperature."
        ),
        "no_suction_pipe": _("No suction pipe was given: NPSH available counts no suction loss."),
        "vapor_pressure_unknown": _("With no vapour pressure, NPSH available is unknown."),
        "hazen_williams_slow_flow": _(
            "Flow in a pipe is not turbulent, as Hazen-Williams assumes: use Darcy-Weisbach."
        ),
        "fair_whipple_hsiao_range": _(
            "Fair-Whipple-Hsiao is for cold water in turbulent flow, in pipes up to DN 100: "
            "use Darcy-Weisbach here."
        ),
        "pipe_taken_as_smooth": _(
            "A pipe with no material was taken as smooth, like plastic or copper. "
            "If it is steel or iron, say that its wall is rough."
        ),
        "flow_below_demand": _(
            "The flow, {flow_m3h:.2f} m³/h, is less than the {demand_m3h:.2f} m³/h that the "
            "demand needs."
        ),
        "best_size_velocity": _(
            "The economic size runs at {velocity_m_s:.2f} m/s, outside the limits of velocity."
        ),
        "system_fit_misses": _(
            "The measured heads do not rise steadily, and the curve fitted to them misses one by "
            "{error_m:.2f} m: check the points."
        ),
    },
    "caution",
)
register_wordings(
    {
        "suction_needs_priming": _(
            "The pump stands {lift_m:.2f} m above the liquid: it must be primed."
        ),
        "pipe_class_derated": _(
            "At {temperature_c} °C, {pipe} and any like it keep {share_pct:.0f} % of their class: "
            "{class_bar:.2f} bar instead of {cold_class_bar}."
        ),
        "transitional_flow": _(
            "Flow in a pipe is between laminar and turbulent (Re 2000 to 4000): "
            "its loss is uncertain."
        ),
        "hazen_williams_hot_water": _(
            "Hazen-Williams was made for cold water: Darcy-Weisbach is more accurate here."
        ),
        "hazen_williams_small_bore": _(
            "Hazen-Williams may understate the loss in bores under 50 mm: "
            "Darcy-Weisbach is more accurate here."
        ),
        "cheaper_size_over_class": _(
            "The bore of {bore_mm:.1f} mm would cost less, but is over its pressure class."
        ),
        "best_size_at_end": _(
            "The economic size is the smallest or the largest of those compared: "
            "price the next one too."
        ),
        "system_extrapolated": _(
            "The system was measured from {from_m3h} to {to_m3h} m³/h: "
            "at this flow its head is extrapolated."
        ),
    },
    "note",
)
