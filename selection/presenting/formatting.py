"""Figures and names as pages and reports word them."""

from itertools import chain, product
from string import ascii_uppercase
from typing import Protocol

from django.utils import formats
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.models import Family
from catalog.records import ImpellerRecord
from catalog.schema import FamilySummary
from hydraulics.units import CV, KW
from selection.schema.highlights import Highlight
from selection.schema.items import PumpItem
from selection.schema.line_design import LineDesign, PipeDesign
from selection.schema.snapshot import (
    Candidate,
    Group,
    MotorChoice,
    OperatingPoint,
    Pick,
    Snapshot,
    Uncertainty,
)
from service.display_units import Unit, active_units
from service.numbers import UNKNOWN, format_number


class Rated(Protocol):
    """A selection's motor, or the calculator's."""

    @property
    def rating_cv(self) -> float | None: ...
    @property
    def rating_kw(self) -> float | None: ...


def number(value: float | None, decimals: int | None = 1) -> str:
    """Small values keep two significant digits, so that none reads as zero."""
    while value and decimals and decimals < 6 and abs(value) < 10 ** (1 - decimals):
        decimals += 1
    return format_number(value, decimals).replace("-", "−")


def amount(value: float | None, unit: str, decimals: int | None = 1) -> str:
    return UNKNOWN if value is None else f"{number(value, decimals)}\xa0{unit}"


def in_unit(value: float | None, unit: Unit, decimals: int | None = 1) -> str:
    """A figure of the API's in the reader's unit."""
    return amount(value and value / unit.size, str(unit), unit.decimals_for(decimals))


def flow_text(flow_m3h: float | None, decimals: int | None = 1) -> str:
    return in_unit(flow_m3h, active_units().flow, decimals)


def head_text(head_m: float | None, decimals: int | None = 1) -> str:
    return in_unit(head_m, active_units().head, decimals)


def length_text(length_m: float | None, decimals: int | None = 2) -> str:
    return in_unit(length_m, active_units().length, decimals)


def speed(rpm: float | None, unit: str = "rpm") -> str:
    """With no thousands mark, which the other language would read as a decimal one."""
    return UNKNOWN if rpm is None else f"{rpm:.0f}\xa0{unit}".strip()


def money(value: float | None, snapshot: Snapshot) -> str:
    return UNKNOWN if value is None else f"{snapshot.currency}\xa0{format_number(value, 2)}"


def price_of_energy(rate: float | None, currency: str) -> str:
    if rate is None:
        return UNKNOWN
    return f"{currency}\xa0{number(rate, 2 if round(rate, 2) == rate else None)}/kWh"


def round_money(value: float | None, currency: str) -> str:
    """For estimates and differences: cents only where the sum is small."""
    if value is None:
        return UNKNOWN
    return f"{currency}\xa0{format_number(value, 0 if abs(value) >= 1000 else 2)}"


def in_cv(power_kw: float | None) -> float | None:
    return None if power_kw is None else power_kw * KW / CV


def power(power_kw: float | None) -> str:
    if power_kw is None:
        return UNKNOWN
    return f"{amount(in_cv(power_kw), 'cv', 2)} ({amount(power_kw, 'kW', 2)})"


def rating_cv(motor: Rated | None) -> str:
    size = motor.rating_cv if motor else None
    return format_number(size and round(size, 2), None)


def rating(motor: Rated | None) -> str:
    if motor is None or motor.rating_cv is None:
        return UNKNOWN
    return f"{rating_cv(motor)}\xa0cv ({amount(motor.rating_kw, 'kW', None)})"


def friction_name(line: LineDesign) -> str:
    formula, stated = line.friction.title(), [pipe.stated_friction_factor for pipe in line.pipes]
    if all(stated):
        return _("{formula}, with f as stated").format(formula=formula)
    if any(stated):
        return _("{formula}, except where f is stated").format(formula=formula)
    return formula


def family_name(family: FamilySummary) -> str:
    return f"{family.manufacturer} {family.name}"


def labelled_name(family: FamilySummary) -> str:
    name = family_name(family)
    return _("{name} (demonstration)").format(name=name) if family.is_demo else name


def grouping(pump: Pick) -> str:
    return group_name(pump.group)


def group_name(group: Group) -> str:
    running = {
        "single": _("1 pump"),
        "parallel": _("{count} pumps in parallel"),
        "series": _("{count} pumps in series"),
    }[group.arrangement].format(count=group.count)
    if group.standby:
        return _("{running} + {count} standby").format(running=running, count=group.standby)
    return running


def stages(count: int) -> str:
    return ngettext("{count} stage", "{count} stages", count).format(count=count)


def configuration(pump: Pick) -> str:
    impeller = _("{diameter} impeller").format(diameter=amount(pump.diameter_mm, "mm", None))
    turning = speed(pump.speed_rpm)
    if pump.uses_drive:
        turning = _("{speed} on a drive").format(speed=turning)
    parts = [turning, stages(pump.stages), grouping(pump)]
    return " · ".join([impeller, *parts] if pump.diameter_mm else parts)


def short_name(pump: Candidate) -> str:
    """Enough to tell apart two candidates of one family."""
    name = labelled_name(pump.family)
    if pump.uses_drive:
        name += ", " + _("{count} poles").format(count=pump.poles)
    if pump.stages > 1:
        name += f", {stages(pump.stages)}"
    return f"{name}, {grouping(pump)}" if pump.group.count > 1 else name


def diameter(diameter_mm: float | None) -> str:
    return amount(diameter_mm, "mm", None) if diameter_mm else _("not published")


def shut_off_head(pump: Candidate) -> float | None:
    """One pump's. A selection stored without the figure still has it on its curve."""
    starts_at_zero = pump.curve.flow_m3h[0] == 0
    return pump.shut_off_head_m or (pump.curve.head_m[0] if starts_at_zero else None)


def reasons_to_rank_later(pump: Pick) -> list[str]:
    """In a few words each, for its row in a list."""
    names = {
        "speed_converted": _("Speed not published"),
        "works_submerged": _("Only under water"),
        "excess_head": _("Far too much head"),
    }
    return [names[code] for code in pump.ranks_later]


def motor_origin(motor: MotorChoice) -> str:
    """Nothing for a motor that is bought apart."""
    if motor.is_estimate:
        return _("estimate of the factory motor")
    return _("factory motor") if motor.is_factory else ""


def service_factor(motor: MotorChoice) -> str:
    if motor.service_factor == 1:
        return ""
    basis = _("stated by the maker") if motor.service_factor_is_stated else _("typical")
    return f"{number(motor.service_factor, None)} ({basis})"


def highlight_name(mark: Highlight) -> str:
    return {"cheapest": _("Lowest price"), "least_power": _("Least energy")}[mark.kind]


def price_change(change: float, currency: str) -> str:
    text = _("{amount} more to buy") if change > 0 else _("{amount} less to buy")
    return text.format(amount=round_money(abs(change), currency))


def highlight_changes(mark: Highlight, currency: str) -> str:
    """Against the first pump listed; in power where energy has no price."""
    price, yearly, drawn = mark.price_change, mark.cost_per_year_change, mark.input_power_change_kw
    parts = [price_change(price, currency)] if price else []
    if yearly:
        more, less = _("{amount} more a year in energy"), _("{amount} less a year in energy")
        parts.append(
            (more if yearly > 0 else less).format(amount=round_money(abs(yearly), currency))
        )
    elif drawn:
        text = _("draws {amount} more") if drawn > 0 else _("draws {amount} less")
        parts.append(text.format(amount=amount(abs(drawn), "kW", 2)))
    return "; ".join(parts)


def supply(motor: MotorChoice | ImpellerRecord | PumpItem) -> str:
    """A factory motor's phases and voltage, as far as they are stated."""
    phases = {1: _("single-phase"), 3: _("three-phase")}.get(motor.phases or 0)
    return ", ".join(filter(None, [phases, motor.voltage]))


def construction(family: FamilySummary) -> str:
    parts = [str(Family.PumpType(family.pump_type).label)] if family.pump_type else []
    parts.append(str(Family.Kind(family.kind).label))
    if family.impeller_type:
        kind = Family.ImpellerType(family.impeller_type).label
        parts.append(_("{kind} impeller").format(kind=kind))
    if family.close_coupled:
        parts.append(_("close-coupled"))
    return ", ".join(parts)


def curve_origin(pump: Candidate) -> str:
    if pump.diameter_mm is None:
        return _("published for this model, which is not trimmed")
    return {
        "published": _("published diameter"),
        "interpolated": _("between published diameters"),
        "trimmed": _("trimmed below the smallest published"),
    }[pump.impeller.method]


def scenario_letters(candidate: Candidate) -> dict[str, str]:
    """Each scenario's letter, by its message: the same on every page, chart and report.

    A scenario that stands alone has none.
    """
    names = dict.fromkeys(point.scenario.message for point in candidate.scenarios)
    letters = chain(ascii_uppercase, map("".join, product(ascii_uppercase, repeat=2)))
    return dict(zip(names, letters, strict=False)) if len(names) > 1 else {}


def point_status(point: OperatingPoint) -> str:
    return {
        "ok": "",
        "no_flow": _("no flow"),
        "beyond_curve": _("beyond the published curve"),
        "before_curve": _("before the published curve"),
    }[point.status]


def pipe_size(pipe: PipeDesign) -> str:
    size = (
        f"DN {pipe.nominal_mm}" if pipe.nominal_mm else amount(pipe.inner_diameter_mm, "mm", None)
    )
    return f"{pipe.name or _('Pipe')} {size}"


def pipe_name(pipe: PipeDesign) -> str:
    name = pipe_size(pipe)
    if pipe.per_pump:
        return _("{pipe}, for each pump").format(pipe=name)
    if pipe.parallel_count > 1:
        return _("{pipe}, {count} in parallel").format(pipe=name, count=pipe.parallel_count)
    return name


def tolerance(band: Uncertainty, sign: str = "±") -> str:
    sizes = {"H": band.band_head_pct, "Q": band.band_flow_pct}
    return "; ".join(f"{name} {sign}{amount(size, '%')}" for name, size in sizes.items() if size)


def liquid_name(name: str, is_water: bool) -> str:
    """A name sets no property, so it must not hide that water's were used."""
    from hydraulics.vocabulary import liquids  # Slow to import.

    if not name:
        return _("water") if is_water else _("other than water")
    if is_water and not liquids.is_water(name):
        return _("{name} (taken as water)").format(name=name)
    return name


def item_summary(item: PumpItem, currency: str, with_terms: bool = True) -> str:
    """On one line, with whatever the reader may see of its terms."""
    price = f"{currency}\xa0{number(item.price, 2)}" if item.price else ""
    parts = [item.sku, supply(item), item.material, price, item_terms(item) if with_terms else ""]
    return " · ".join(filter(None, parts))


def item_terms(item: PumpItem) -> str:
    """Its price's date, stock and lead time, as far as they are known."""
    parts = []
    if item.price_date:
        day = formats.date_format(item.price_date, "SHORT_DATE_FORMAT")
        parts.append(_("price of {date}").format(date=day))
    if item.stock is not None:
        parts.append(_("in stock: {count}").format(count=number(item.stock, 0)))
    if item.lead_time_days is not None:
        parts.append(_("lead time: {days} d").format(days=item.lead_time_days))
    return " · ".join(parts)
