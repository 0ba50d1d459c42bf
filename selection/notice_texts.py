"""The words for the reasons and warnings of boreholes, sewage, fire pumps and retired pumps."""

from django.utils.translation import gettext_lazy as _

from service.notices import register_wordings

register_wordings(
    {
        "filter_pump_type": _("It is not known to be of a type chosen."),
        "filter_pump_type.suction": _(
            "It works under water, and this line has a suction pipe or a lift."
        ),
        "filter_pump_type.well": _("It is not known to be a pump for wells."),
        "filter_phases": _("Its motor is not known to have the phases chosen."),
        "filter_voltage": _("Its factory motor is not known to take {voltage_v:d} V."),
        "too_wide_for_well": _(
            "It is {body_mm} mm wide, and does not enter a casing of {casing_mm} mm."
        ),
        "free_passage": _(
            "Its free passage, {passage_mm} mm, is smaller than solids of {solids_mm} mm."
        ),
        "free_passage.nozzle": _(
            "Its outlet, {passage_mm} mm, is smaller than solids of {solids_mm} mm."
        ),
        "fire_curve": _(
            "At the overload flow, {flow_m3h:.1f} m³/h, it gives {head_m:.1f} m; a fire pump "
            "needs {limit_m:.1f} m."
        ),
        "fire_curve.shut_off": _(
            "Its shut-off head, {head_m:.1f} m, is above a fire pump's limit of {limit_m:.1f} m."
        ),
        "fire_curve.npsh": _(
            "At the overload flow, {flow_m3h:.1f} m³/h, NPSH available is {npsha_m:.2f} m against"
            " {required_m:.2f} m needed."
        ),
        "fire_curve.no_shut_off": _(
            "A fire pump's curve must show its shut-off head, and this one does not."
        ),
        "fire_curve.no_overload": _(
            "Its curve ends before a fire pump's overload flow, {flow_m3h:.1f} m³/h."
        ),
        "fire_curve.no_npshr": _(
            "NPSHr is not published at a fire pump's overload flow, {flow_m3h:.1f} m³/h."
        ),
        "fire_curve.no_power": _(
            "A fire pump's motor must cover the whole curve, and power is not published for all "
            "of it."
        ),
        "body_diameter_unknown": _("Its width is not recorded: confirm that it enters the casing."),
        "free_passage_unknown": _(
            "Its free passage is not recorded: confirm that the solids pass."
        ),
    },
    "critical",
)
register_wordings(
    {
        "works_submerged": _("It works under water, in a well or a pit, and nowhere else."),
        "tight_in_well": _(
            "It has only {clearance_mm:.1f} mm to spare in the casing, and may jam."
        ),
        "poor_motor_cooling": _(
            "Water passes its motor at {velocity_m_s:.2f} m/s, under the {limit_m_s} m/s that "
            "cool it: fit a flow sleeve."
        ),
        "velocity_too_low": _(
            "The velocity in the main, {velocity_m_s:.2f} m/s, is under {limit_m_s} m/s: solids "
            "will settle. Use a smaller pipe."
        ),
        "long_detention": _(
            "Sewage stays {minutes:.0f} min in the wet well, over the {limit} min after which it "
            "turns septic."
        ),
        "low_submergence": _(
            "At the lowest level its inlet is {depth_m:.2f} m deep, and needs {needed_m:.2f} m to"
            " draw no air."
        ),
        "wet_well_overflows": _(
            "The inflow is not less than the {flow_m3h:.1f} m³/h pumped: the wet well never "
            "empties."
        ),
    },
    "caution",
)
register_wordings(
    {
        "dead_volume_unknown": _(
            "The detention time counts the useful volume alone: give the plan area and the inlet "
            "for the rest."
        ),
    },
    "note",
)
register_wordings(
    {
        "pump_removed": _(
            "{pump} is no longer in the catalogue: it was deleted after this selection."
        ),
        "pump_retired": _("{pump} was retired from the catalogue after this selection."),
        "impeller_retired": _(
            "This impeller of {pump} was retired from the catalogue after this selection."
        ),
    }
)
