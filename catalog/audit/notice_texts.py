"""The words of the audit's refusals and findings, and of a revision's changes."""

from django.utils.translation import gettext_lazy as _

from catalog.models.pumps import Family, Impeller, attribute_fields
from service.notices import register_wordings

QUANTITIES = {
    "manufacturer": _("manufacturer"),
    "name": _("family"),
    "speed_rpm": _("speed (rpm)"),
    "diameter_mm": _("diameter (mm)"),
    "stages": _("stages"),
    "flow_m3h": _("flow (m³/h)"),
    "head_m": _("head (m)"),
    "efficiency_pct": _("efficiency (%)"),
    "power_kw": _("power (kW)"),
    "npshr_m": _("NPSHr (m)"),
    **{name: field.verbose_name for name, field in attribute_fields(Impeller).items()},
    **{name: field.verbose_name for name, field in attribute_fields(Family).items()},
    "diameter_estimated": _("estimated diameter"),
    "is_demo": _("demonstration data"),
}

register_wordings({f"quantity_{name}": label for name, label in QUANTITIES.items()})
register_wordings(
    {
        "part_impeller": _("{diameter_mm} mm at {speed_rpm:d} rpm"),
        "part_staged_impeller": _("{diameter_mm} mm × {stages:d} stages at {speed_rpm:d} rpm"),
        "part_model": _("curve at {speed_rpm:d} rpm"),
        "part_staged_model": _("{stages:d} stages at {speed_rpm:d} rpm"),
        "part_all_diameters": _("all diameters at {speed_rpm:d} rpm"),
        "part_contour": _("contour of {efficiency_pct} % at {speed_rpm:d} rpm"),
        "other_curves": _(" Other curves with the same problem: {count:d}."),
        # Refusals
        "value_negative": _("The value for {quantity} cannot be negative, and is {value}."),
        "value_out_of_range": _(
            "The value for {quantity} must be from {lowest} to {highest}, and is {value}."
        ),
        "point_out_of_range": _(
            "{part}: every value for {quantity} must be from {lowest} to {highest}, "
            "and one is {value}."
        ),
        "points_conflict": _(
            "{part}: at {flow_m3h} m³/h, {quantity} is both {first} and {second}. "
            "Are these different impellers?"
        ),
        "head_curve_missing": _("{part}: a head curve needs points at two flows or more."),
        "too_many_points": _("{part}: the curve of {quantity} has more than {limit} points."),
        "too_many_impellers": _("A family may have at most {limit} impellers."),
        "too_many_contours": _(
            "A family may have at most {limit} efficiency contours at one speed and stage count."
        ),
        "too_many_items": _("{part}: an impeller may have at most {limit} items."),
        "items_alike": _(
            "{part}: two items cannot be told apart. Give each its own code, supply or material."
        ),
        "part_repeated": _("{part}: given more than once."),
        "diameters_mixed": _(
            "{part}: this curve has no diameter, and another of the same speed and stages has one. "
            "Give each its diameter, or make the one without a family of its own."
        ),
        "min_flow_beyond_curve": _(
            "{part}: the minimum flow, {flow_m3h} m³/h, must be below the end of the head curve, "
            "{limit_m3h} m³/h."
        ),
        "text_missing": _("A name is needed for: {quantity}."),
        "text_too_long": _("The text for {quantity} must have at most {limit} characters."),
        "text_not_plain": _("The text for {quantity} holds a control character. Remove it."),
        "choice_unknown": _("The value for {quantity} must be one of: {choices}."),
        "speed_limits_reversed": _("The lowest speed is above the highest."),
        "smallest_diameter_too_large": _("The smallest diameter is above every published one."),
        "smaller_impeller_far_above": _(
            "{part}: the head is up to {excess_m:.1f} m above that of the larger, {larger_mm} mm "
            "impeller, which cannot be. Check diameters and heads.{others}"
        ),
        "power_below_hydraulic": _(
            "{part}: the power is less than the water receives, an efficiency of "
            "{efficiency_pct:.0f} %. Check the units of power, flow and head.{others}"
        ),
        "family_name_taken": _("{manufacturer} already has a family named {name}."),
        "manufacturer_is_demo": _(
            "{manufacturer} is a demonstration manufacturer, and this family is not marked as "
            "demonstration data. Give real data under another manufacturer's name."
        ),
        "manufacturer_is_real": _(
            "Demonstration data cannot be put under {manufacturer}, which holds real data."
        ),
        # Findings
        "power_mismatch": _(
            "Doubtful catalogue data, {part}: the published power is {ratio_pct:.0f} % of "
            "ρgQH/η.{cause}{others}"
        ),
        "mix_up_power_kw": _(" Power in {real} taken for {taken} would explain it."),
        "mix_up_flow_m3h": _(" Flow in {real} taken for {taken} would explain it."),
        "mix_up_head_m": _(" Head in {real} taken for {taken} would explain it."),
        "mix_up_power_per_stage": _(" Power given per stage would explain it."),
        "mix_up_head_per_stage": _(" Head given per stage would explain it."),
        "power_constant": _(
            "Doubtful catalogue data, {part}: the power is the same at every flow, so it may be "
            "the motor's rating and not what the pump draws.{others}"
        ),
        "efficiency_implausible": _(
            "Doubtful catalogue data, {part}: a best efficiency of {efficiency_pct:.1f} % is "
            "unlikely.{others}"
        ),
        "head_implausible": _(
            "Doubtful catalogue data, {part}: the head reaches {head_m:.1f} m, where this diameter "
            "and speed usually give {lowest_m:.1f} to {highest_m:.1f} m.{others}"
        ),
        "flow_implausible": _(
            "Doubtful catalogue data, {part}: {flow_m3h:.1f} m³/h is too much for this diameter "
            "and speed.{others}"
        ),
        "head_rising": _("Doubtful catalogue data, {part}: the head rises with the flow.{others}"),
        # Only in findings that were stored by 1.0.
        "curve_overshoots": _(
            "Doubtful catalogue data, {part}: the parabola through the three points rises to "
            "{head_m:.1f} m, above all of them. A fourth point would mend it.{others}"
        ),
        "curves_cross": _(
            "Doubtful catalogue data, {part}: at {flow_m3h:.1f} m³/h the head is {excess_m:.1f} m "
            "above that of the larger, {larger_mm} mm impeller.{others}"
        ),
        "outlier": _(
            "Doubtful catalogue data, {part}: the curve of {quantity} has a point out of line at "
            "or next to {flow_m3h:.1f} m³/h.{others}"
        ),
        "single_point": _(
            "Incomplete catalogue data, {part}: {quantity} is given at one flow only, which makes "
            "no curve.{others}"
        ),
        "contour_unused": _(
            "Incomplete catalogue data, {part}: no impeller has this speed and number of "
            "stages.{others}"
        ),
        "curve_assumed": _(
            "Doubtful catalogue data, {part}: the head curve has the shape that EPANET assumes "
            "from a single point, and may not be the maker's.{others}"
        ),
        "no_curves": _("This family has no impellers, so it is never selected."),
        "diameter_estimated": _(
            "The source gives no impeller diameter: {diameter_mm} mm is an estimate from head and "
            "speed, and must not be used in an order."
        ),
        # Changes
        "family_created": _("New family; impellers: {count:d}."),
        "family_as_found": _("As it stood before the next change."),
        "attribute_changed": _("{quantity}: {before} → {after}"),
        "source_pages_changed": _("The picture of the maker's page changed."),
        "part_added": _("{part}: added"),
        "part_removed": _("{part}: removed"),
        "part_attribute_changed": _("{part}, {quantity}: {before} → {after}"),
        "point_changed": _("{part}, {quantity} at {flow_m3h} m³/h: {before} → {after}"),
        "points_changed": _("{part}, {quantity}: points added {added:d}, removed {removed:d}"),
        "points_changed.moved": _(
            "{part}, {quantity}: {change_pct:+.1f} % on average, from {least_pct:+.1f} % to "
            "{most_pct:+.1f} %"
        ),
        "points_changed.scaled": _("{part}, {quantity}: {change_pct:+.1f} % all along the curve"),
        "range_changed": _(
            "{part}, {quantity}: the curve ends at {after} m³/h, and ended at {before} m³/h"
        ),
        "item_added": _("{part}: item {item} added, price {price}"),
        "item_removed": _("{part}: item {item} removed"),
        "item_changed": _("{part}, item {item}, {quantity}: {before} → {after}"),
        "price_jump": _("{part}{item}: the price moves by more than half, {before} → {after}."),
        "value_true": _("yes"),
        "value_false": _("no"),
    }
)
