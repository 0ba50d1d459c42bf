"""The words for an offer's deviations. `code.quoted` words a code of the search for an offer."""

from django.utils.translation import gettext_lazy as _

import selection.search.notice_texts  # noqa: F401
from selection.quotations.columns import COLUMNS
from service.notices import CriticalIf, register_wordings

# Further from the duty than this, an offer's figures say little of it.
FAR_FROM_DUTY_PCT = 10

register_wordings({f"quoted_{name}": column.label for name, column in COLUMNS.items()})
register_wordings(
    {
        "source_catalogue": _("the catalogue's curve"),
        "source_sheet": _("the supplier's curve sheet"),
    }
)
register_wordings(
    {
        "figure_missing": _("Not stated: {figure}."),
        "head_out_of_reach.quoted": _(
            "It gives {head_m:.2f} m, {gap_m:.2f} m ({gap_pct:.1f} %) short of {needed_m:.2f} m."
        ),
        "flow_below_duty": _(
            "It is quoted at {flow_m3h} m³/h, so nothing shows that it gives the head at "
            "{needed_m3h} m³/h."
        ),
        "npsh_margin.quoted": _(
            "NPSH is {gap_m:.2f} m short: {npsha_m:.2f} m available against {required_m:.2f} m, "
            "which is NPSHr {npshr_m:.2f} m with its margin."
        ),
        "factory_motor_overloaded.quoted": _(
            "By its own figures it needs {power_cv:.2f} cv, and its motor carries {most_cv:.2f} cv."
        ),
        "power_contradicts_efficiency": _(
            "It states {stated_kw:.2f} kW at the shaft, but its flow, head and efficiency make "
            "{power_kw:.2f} kW."
        ),
        "efficiency_too_good": _("No pump of this size reaches {efficiency_pct} % efficiency."),
        "efficiency_too_good.motor": _("No such motor reaches {efficiency_pct} % efficiency."),
        "motor_efficiency_too_low": _("A motor efficiency of {efficiency_pct} % is not credible."),
        "head_far_above_duty": _(
            "It is quoted at {head_m:.2f} m, over twice the {needed_m:.2f} m asked for. Check the "
            "figure and its unit."
        ),
        "price_too_low": _(
            "No such pump costs {price:.2f}. Check whether a thousands separator was taken for "
            "a decimal one."
        ),
        "contradicts_curve.head": _(
            "It states {stated:.2f} m, but {source} gives at most {curve:.2f} m at that flow."
        ),
        "contradicts_curve.flow": _("Its flow of {stated} m³/h lies outside {source}."),
        "contradicts_curve.efficiency": _(
            "It states {stated:.1f} % efficiency, but {source} gives {curve:.1f} %."
        ),
        "contradicts_curve.npshr": _(
            "It states an NPSHr of {stated:.2f} m, but {source} gives {curve:.2f} m."
        ),
        "contradicts_curve": _("Its figures do not agree with {source}."),
        "requirement_differs": _("{name}: “{asked}” was asked for, and the answer is “{offered}”."),
        "requirement_unanswered": _("{name}: “{asked}” was asked for, and there is no answer."),
        "conditions_not_met": _("It does not meet the line's conditions."),
        "conditions_not_met.unanswered": _("It does not say that it meets the line's conditions."),
    },
    "critical",
)
register_wordings(
    {
        "flow_above_duty": _(
            "It is quoted at {flow_m3h} m³/h, {gap_pct:.1f} % above the duty, where its efficiency "
            "may be another."
        )
    },
    CriticalIf("gap_pct", lambda gap: gap > FAR_FROM_DUTY_PCT),
)
register_wordings(
    {
        "detail_missing": _("Not stated: {figure}."),
        "factory_motor_small_reserve.quoted": _(
            "Its motor of {rating_cv} cv leaves a reserve of {reserve_pct:.1f} %; the reserve rule "
            "asks for at least {required_cv:.2f} cv."
        ),
        "efficiency_below_curve": _(
            "It states {stated:.1f} % efficiency, well below the {curve:.1f} % of {source}."
        ),
        "other_manufacturer": _("It is not known to be of {names}, as the schedule asks."),
        "preference_unanswered": _("{name}: the schedule has “{asked}”, and there is no answer."),
        "read_as_group": _(
            "Its flow and head are those of all {count} running pumps, and were shared among them. "
            "Confirm that its price and motor are one pump's."
        ),
        "price_far_from_others": _(
            "Its price is a factor of {times:.1f} from the nearest other offer's. Confirm both."
        ),
        "price_qualified": _(
            "Its remarks may change what the price covers. It was compared as the whole price "
            "of one pump."
        ),
        "duty_changed": _("The line has changed since this offer was made."),
        "offer_superseded": _("The supplier has sent a later offer for this line."),
    },
    "caution",
)
register_wordings(
    {
        "checked_against_curve": _("Checked against {source}: {figures}."),
        "curve_not_checked": _("No curve was checked: the catalogue does not have this model."),
        "curve_not_checked.size": _(
            "No curve was checked: the catalogue lacks this model's impeller, speed or frequency."
        ),
        "curve_not_checked.unread": _("Its curve sheet has not been read."),
        "curve_not_checked.unmatched": _(
            "Its curve sheet was not checked: no curve that was read with confidence is known to "
            "be of this model and impeller."
        ),
        "curve_not_checked.viscous": _(
            "Its curve sheet was not checked: it is for water, and this liquid is viscous."
        ),
        "profile_not_used": _("An offer has one point, so its energy is that of the full duty."),
    },
    "note",
)
