"""Hold an offer's own figures to its line, by the search's rules, and to one another."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from hydraulics.motors import MotorRange, typical_service_factor
from hydraulics.units import CV, GRAVITY, KW, M3H, PERCENT
from hydraulics.viscosity import needs_correction
from hydraulics.vocabulary import plain, squeezed
from hydraulics.vocabulary.spelling import spellings
from selection.motor_site import MotorSite
from selection.quotations import notice_texts  # noqa: F401
from selection.quotations.columns import LEAD_TIME, PRICE
from selection.quotations.wanted import WantedLine
from selection.schema.quotations import QuotedLine
from selection.search.operation import WATER_FOR_SERVICE_FACTOR
from selection.search.options import MAX_EXCESS_HEAD
from service.notices import Notice, Term, notice

# A figure rounded to one decimal, or to three digits, is the duty's.
_ROUNDING, _ROUNDING_SHARE = 0.05, 0.005
_NEAR_DUTY = 0.02
_POWER_AGREES = 0.05
# The best efficiency, in %, that a pump of up to each flow in m³/h could plausibly claim.
_BEST_EFFICIENCY = {5: 72, 20: 82, 100: 88, 1000: 92, math.inf: 95}
_WORST_MOTOR_EFFICIENCY, _BEST_MOTOR_EFFICIENCY = 40, 98.5
_ESSENTIAL = (PRICE, "flow_m3h", "head_m", "efficiency_pct", "motor_cv", "npshr_m")
_YES = spellings(
    {
        "yes": "y,sim,s,si,ok,x,true,atende,atendido,conforme,de acordo,complies,compliant,"
        "confirmed,confirmado,as specified,conforme especificado,conforme solicitado"
    }
)


def is_yes(text: str) -> bool:
    return squeezed(text) in _YES or text.strip() in ("✓", "✔")


def meets(asked: str, offered: str) -> bool:
    """Only `yes`, the same words, or both. Whether anything else is as good, a person decides."""
    first, _space, rest = plain(offered).partition(" ")
    same = squeezed(asked) or asked.strip()
    if same == (squeezed(offered) or offered.strip()) or is_yes(offered):
        return True
    return is_yes(first) and squeezed(rest) == same


def _falls_short(stated: float, needed: float) -> bool:
    return stated < needed - min(_ROUNDING, _ROUNDING_SHARE * needed) - 1e-9


@dataclass(frozen=True)
class Comparison:
    """One quoted pump beside its line."""

    wanted: WantedLine
    quoted: QuotedLine
    motors: MotorRange
    # Sold with its motor, as far as is known.
    is_set: bool = False

    @cached_property
    def is_of_the_group(self) -> bool:
        """Whether it repeats the duty of all the running pumps, and its power does not belie it."""
        wanted, flow, head = self.wanted, self.quoted.flow_m3h, self.quoted.head_m
        if wanted.group.count == 1 or not (flow and head):
            return False
        in_series = wanted.group.arrangement == "series"
        share = head / wanted.total_head_m if in_series else flow / wanted.duty.flow_m3h
        whole = self._power_kw(flow, head)
        is_one_large = whole and (self.quoted.shaft_power_kw or 0) > 0.8 * whole
        return abs(share - 1) <= 5 * _NEAR_DUTY and not is_one_large

    @property
    def flow_m3h(self) -> float | None:
        """Of one pump, as is `head_m`."""
        is_shared = self.is_of_the_group and self.wanted.group.arrangement == "parallel"
        flow = self.quoted.flow_m3h
        return flow / self.wanted.group.count if flow and is_shared else flow

    @property
    def head_m(self) -> float | None:
        is_shared = self.is_of_the_group and self.wanted.group.arrangement == "series"
        head = self.quoted.head_m
        return head / self.wanted.group.count if head and is_shared else head

    def _power_kw(self, flow: float | None, head: float | None) -> float | None:
        if not (flow and head and (efficiency := self.quoted.efficiency_pct)):
            return None
        return self.wanted.density_kg_m3 * GRAVITY * flow * M3H * head / (efficiency * PERCENT) / KW

    @property
    def shaft_power_kw(self) -> float | None:
        """The larger of ρgQH/η and the power stated."""
        powers = [self._power_kw(self.flow_m3h, self.head_m), self.quoted.shaft_power_kw]
        return max(filter(None, powers), default=None)

    @property
    def input_power_kw(self) -> float | None:
        """At the duty flow and the offered head. Less head than the duty's saves nothing."""
        if not (self.head_m and self.quoted.motor_efficiency_pct):
            return None
        power = self._power_kw(self.wanted.flow_m3h, max(self.head_m, self.wanted.head_m))
        return power and power / (self.quoted.motor_efficiency_pct * PERCENT)

    def findings(self, *, has_energy_cost: bool, flagged: Mapping[str, str]) -> list[Notice]:
        """`flagged` says which requirements name a `maker` or a `price`."""
        return [
            *self._omissions(has_energy_cost),
            *self._duty(),
            *self._suction(),
            *self._motor(),
            *self._contradictions(),
            *self._requirements(flagged),
            *self._makers(),
        ]

    def _omissions(self, has_energy_cost: bool) -> Iterator[Notice]:
        essential = (*_ESSENTIAL, *["motor_efficiency_pct"] * has_energy_cost)
        for name in (*_ESSENTIAL, "motor_efficiency_pct", "model", LEAD_TIME):
            if getattr(self.quoted, name) in (None, ""):
                code = "figure_missing" if name in essential else "detail_missing"
                yield notice(code, field=name, figure=Term(code=f"quoted_{name}"))

    def _duty(self) -> Iterator[Notice]:
        wanted, flow, head = self.wanted, self.flow_m3h, self.head_m
        if self.is_of_the_group:
            yield notice("read_as_group", count=wanted.group.count)
        flows = {"flow_m3h": flow, "needed_m3h": round(wanted.flow_m3h, 3)}
        if flow and _falls_short(flow, wanted.flow_m3h):
            yield notice("flow_below_duty", **flows)
        elif flow and (above := flow / wanted.flow_m3h - 1) > _NEAR_DUTY:
            yield notice("flow_above_duty", gap_pct=round(above / PERCENT, 6), **flows)
        if not head:
            return
        gap = abs(head - wanted.head_m)
        heads = {"head_m": head, "gap_m": gap, "gap_pct": gap / wanted.head_m / PERCENT}
        if _falls_short(head, wanted.head_m):
            yield notice("head_out_of_reach", case="quoted", needed_m=wanted.head_m, **heads)
        elif gap > wanted.head_m:
            yield notice("head_far_above_duty", needed_m=wanted.head_m, **heads)
        elif gap > MAX_EXCESS_HEAD * wanted.head_m:
            yield notice("excess_head", **heads)

    def _suction(self) -> Iterator[Notice]:
        duty, npsha, npshr = self.wanted.duty, self.wanted.npsha_m, self.quoted.npshr_m
        if npsha is None:
            yield notice("npsha_unknown")
        elif npshr:
            required = max(npshr * duty.npsh_margin_ratio, npshr + duty.npsh_margin_m)
            if required > npsha + 1e-9:
                heads = {"npsha_m": npsha, "npshr_m": npshr, "required_m": required}
                yield notice("npsh_margin", case="quoted", gap_m=required - npsha, **heads)

    def _motor(self) -> Iterator[Notice]:
        if not ((rating := self.quoted.motor_cv) and self.shaft_power_kw):
            return
        duty, shaft = self.wanted.duty, self.shaft_power_kw * KW
        altitude = duty.installation.altitude_m if duty.installation else duty.altitude_m
        derating = MotorSite(altitude, duty.ambient_temperature_c, duty.motor_derating).derating
        power, factor = shaft / derating / CV, self._service_factor(rating)
        figures = {"power_cv": power, "rating_cv": round(rating, 2), "service_factor": factor}
        if derating < 1:
            yield notice("motor_derated", share_pct=derating / PERCENT)
        if power > rating * factor:
            yield notice(
                "factory_motor_overloaded", case="quoted", most_cv=rating * factor, **figures
            )
            return
        if power > rating:
            case = "" if self.quoted.service_factor else "typical"
            yield notice("uses_service_factor", case=case, **figures)
        required = float(self.motors.size([shaft], derating).required[0]) / CV
        if required > rating * (1 + 1e-6):
            reserve = {"reserve_pct": (rating / power - 1) / PERCENT, "required_cv": required}
            yield notice("factory_motor_small_reserve", case="quoted", **figures, **reserve)

    def _service_factor(self, rating_cv: float) -> float:
        if self.quoted.service_factor:
            return self.quoted.service_factor
        is_water = self.wanted.density_kg_m3 <= WATER_FOR_SERVICE_FACTOR and not self.is_viscous
        return typical_service_factor(rating_cv * CV) if self.is_set and is_water else 1

    @property
    def is_viscous(self) -> bool:
        resolved = self.wanted.resolved
        return bool(resolved and needs_correction(resolved.liquid.viscosity))

    def _contradictions(self) -> Iterator[Notice]:
        quoted, flow = self.quoted, self.flow_m3h
        power, stated = self._power_kw(flow, self.head_m), quoted.shaft_power_kw
        if power and stated and abs(stated - power) > max(_POWER_AGREES * power, _ROUNDING):
            yield notice("power_contradicts_efficiency", stated_kw=stated, power_kw=power)
        size = flow or self.wanted.flow_m3h
        best = next(most for up_to, most in _BEST_EFFICIENCY.items() if size <= up_to)
        if (quoted.efficiency_pct or 0) > best:
            yield notice("efficiency_too_good", efficiency_pct=quoted.efficiency_pct)
        if (of_motor := quoted.motor_efficiency_pct or 0) > _BEST_MOTOR_EFFICIENCY:
            yield notice("efficiency_too_good", case="motor", efficiency_pct=of_motor)
        elif 0 < of_motor < _WORST_MOTOR_EFFICIENCY:
            yield notice("motor_efficiency_too_low", efficiency_pct=of_motor)

    def _requirements(self, flagged: Mapping[str, str]) -> Iterator[Notice]:
        answers = {squeezed(name) or name: text for name, text in self.quoted.requirements.items()}
        for name, asked in self.wanted.duty.requirements.items():
            offered = answers.get(squeezed(name) or name, "").strip()
            if not asked.strip() or flagged.get(name) == "price":
                continue
            if not offered:  # One that names a maker may have been kept from the supplier.
                code = "preference_unanswered" if name in flagged else "requirement_unanswered"
                yield notice(code, name=name, asked=asked)
            elif not meets(asked, offered):
                yield notice("requirement_differs", name=name, asked=asked, offered=offered)
        if self.wanted.conditions and not self.quoted.meets_conditions:
            is_silent = self.quoted.meets_conditions is None
            yield notice("conditions_not_met", case="unanswered" if is_silent else "")

    def _makers(self) -> Iterator[Notice]:
        duty, quoted = self.wanted.duty, self.quoted
        words = f" {plain(quoted.manufacturer)} {plain(quoted.model)} "

        def is_among(names: list[str]) -> bool:
            return any(f" {plain(name)} " in words for name in names if plain(name))

        if is_among(duty.exclude_manufacturers):
            yield notice("excluded_manufacturer")
        elif duty.manufacturers and not is_among(duty.manufacturers):
            yield notice("other_manufacturer", names=", ".join(duty.manufacturers))
