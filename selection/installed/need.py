"""The duty that the process needs, and what meeting it with less power would save."""

import math

from django.utils.translation import gettext as _

from hydraulics.arrays import known
from hydraulics.field_test import system_head
from hydraulics.units import PERCENT
from selection.schema.installed import InstalledPumpInput, Need, Replacement, Saving
from selection.schema.quantities import MAX_HEAD, MIN_HEAD
from selection.schema.snapshot import Pick
from service.notices import Notice, notice
from service.numbers import format_number
from service.schemas import InputError

_HOURS_IN_A_YEAR = 8784


def need_of(given: InstalledPumpInput, measured_head: float) -> Need:
    flow, static = given.needed_flow_m3h or given.flow_m3h, given.static_head_m
    head = given.needed_head_m or measured_head - (given.valve_loss_m or 0)
    if head < MIN_HEAD:
        problem = _("Must be less than the measured head, {head} m.")
        raise InputError({"valve_loss_m": problem.format(head=format_number(measured_head, 2))})
    if static is not None and static > round(head, 9):
        problem = _("Must not exceed the head that the system takes, {head} m.")
        raise InputError({"static_head_m": problem.format(head=format_number(head, 2))})
    basis = "given" if given.needed_head_m else "measured"
    if basis == "measured" and flow != given.flow_m3h:
        if static is not None:
            basis, head = "system", system_head(flow, given.flow_m3h, head, static)
        elif flow > given.flow_m3h:
            problem = _("Required for more flow than was measured, unless you give the head.")
            raise InputError({"static_head_m": problem})
    if not MIN_HEAD <= head <= MAX_HEAD:
        problem = _("At this flow the system would take {head} m, which is no duty for a pump.")
        raise InputError({"needed_flow_m3h": problem.format(head=format_number(head, 2))})
    # More flow for the same hours would be more work, and no saving could be told from it.
    same_volume = given.same_volume or flow > given.flow_m3h
    time_ratio = given.flow_m3h / flow if same_volume else 1.0
    hours = given.energy and given.energy.hours_per_year * time_ratio
    if hours and hours > _HOURS_IN_A_YEAR:
        problem = _("At this flow, today's volume would take {hours} h: more than a year has.")
        raise InputError({"needed_flow_m3h": problem.format(hours=format_number(hours, 0))})
    return Need(
        flow_m3h=flow,
        head_m=head,
        head_basis=basis,
        same_volume=same_volume,
        time_ratio=time_ratio,
        hours_per_year=hours,
    )


def warnings(given: InstalledPumpInput, need: Need) -> list[Notice]:
    if need.flow_m3h == given.flow_m3h:
        return []
    found = [notice("savings_for_same_volume" if need.same_volume else "savings_for_same_hours")]
    if need.head_basis == "measured":
        found.append(notice("static_head_not_given"))
    if need.flow_m3h > given.flow_m3h:
        found.append(notice("npsha_at_more_flow"))
    return found


def replacement_of(given: InstalledPumpInput, need: Need, pump: Pick) -> Replacement:
    """Its price includes any standby pumps."""
    price = pump.price
    if price is None and given.costs.replacement is not None:
        price = (pump.group.count + pump.group.standby) * given.costs.replacement
    saving = saving_of(given, need, pump.input_power_kw, price, given.costs.installing)
    return Replacement(pump=pump, price=price, saving=saving)


def saving_of(
    given: InstalledPumpInput, need: Need, input_power_kw: float | None, *outlays: float | None
) -> Saving:
    """Of drawing this power at the needed duty. The investment is known only if every outlay is."""
    power, energy = input_power_kw or math.nan, given.energy
    hours = energy.hours_per_year if energy else math.nan
    saved_kw = given.input_power_kw - power * need.time_ratio
    saved = saved_kw * hours * ((energy and energy.tariff_per_kwh) or math.nan)
    investment = sum(math.nan if each is None else each for each in outlays or [None])
    return Saving(
        kwh_per_m3=known(power / need.flow_m3h),
        kwh_per_year=known(power * need.time_ratio * hours),
        saved_pct=known(saved_kw / given.input_power_kw / PERCENT),
        saved_kwh_per_year=known(saved_kw * hours),
        saved_per_year=known(saved),
        investment=known(investment),
        payback_years=known(investment / saved) if saved > 0 else None,
    )
