"""A valve, a trim or a drive on the pump that is there, with its curves through the readings."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from catalog.index.index import is_trimmable
from catalog.index.offers import SLOWEST_RATIO
from catalog.schema import PumpCurve
from hydraulics import field_test
from hydraulics.curves import Curve
from hydraulics.flow_control import ControlledPump, Running
from hydraulics.head_curves import HeadCurve
from hydraulics.motor_service import full_load_drive_efficiency
from hydraulics.operating_point import diameter_for, min_useful_speed
from hydraulics.similarity import TRIM_LAWS, round_diameter_up
from hydraulics.units import CV, KW, M3H, MM, PERCENT
from selection.installed.need import saving_of
from selection.installed.published import Published, curve_of
from selection.schema.installed import (
    Adjustment,
    AgainstCatalogue,
    CurvePoint,
    InstalledPumpInput,
    Need,
)
from service.notices import Notice, Term, notice

Method = Literal["throttle", "trim", "speed"]
_USUAL_LOAD = 0.75
_LEAST_USUAL_DIAMETER = 0.8
# A share of head that no gauge would show.
_NO_SURPLUS = 0.002
# Within this share of the speed at which flow stops, a drive has little to control with.
_NEAR_STALLING = 1.05


@dataclass(frozen=True)
class Adjuster:
    given: InstalledPumpInput
    read: field_test.Readings
    need: Need
    published: Published | None
    against: AgainstCatalogue | None

    @property
    def duty(self) -> tuple[float, float]:
        return self.need.flow_m3h * M3H, self.need.head_m

    @property
    def rating(self) -> float:
        return (self.given.motor_rating_cv or 0) * CV or self.read.shaft_power / _USUAL_LOAD

    @cached_property
    def pump(self) -> ControlledPump:
        return self._worn(self.against.curve if self.against else None)

    def adjustments(self) -> list[Adjustment]:
        """A valve is listed only where less flow is needed: the others must beat it."""
        methods = {"throttle": self._throttled, "trim": self._trimmed, "speed": self._slowed}
        if self.need.flow_m3h >= self.given.flow_m3h:
            del methods["throttle"]
        if obstacle := self._obstacle():
            return [_barred(method, obstacle) for method in methods]
        return [adjust() for adjust in methods.values()]

    def _obstacle(self) -> str | None:
        if self.against and not self.against.head_ratio:
            return "no_curve_to_adjust"
        flow, head = self.duty
        surplus = float(self.pump.curve.head(flow)) / head - 1
        if surplus < -_NO_SURPLUS:
            return "cannot_reach_need"
        return "no_surplus_head" if surplus <= _NO_SURPLUS else None

    def _worn(self, curve: PumpCurve | None) -> ControlledPump:
        """A catalogue curve times the measured ratios; a typical one for what it does not give."""
        read, against = self.read, self.against
        head = field_test.typical_head_curve(read.flow, read.head)
        efficiency = field_test.typical_efficiency_curve(read.flow, read.efficiency)
        if curve and against and against.head_ratio:
            points = np.column_stack([curve.flow_m3h, curve.head_m])
            head = HeadCurve.from_points(points).scaled(M3H, against.head_ratio)
            if against.efficiency_ratio and (new := curve_of(curve, "efficiency_pct", PERCENT)):
                # Readings above the catalogue must not lift the rest of the curve past its best.
                best = max(new.values.max(), read.efficiency)
                efficiency = Curve(new.flows, np.fmin(new.values * against.efficiency_ratio, best))
        return ControlledPump(head, efficiency, read.liquid.density)

    def _throttled(self) -> Adjustment:
        return self._adjusted("throttle", self.pump, self.pump.throttled(*self.duty), self.duty[0])

    def _trimmed(self) -> Adjustment:
        law, least, diameter_mm = TRIM_LAWS["quadratic"], _LEAST_USUAL_DIAMETER, None
        if self.published:
            new = self.published.pump
            diameter_mm, smallest_mm = new.diameter_mm, new.impeller.smallest_permitted_mm
            if not (diameter_mm and smallest_mm and is_trimmable(self.published.record)):
                return _barred("trim", "cannot_be_trimmed")
            if cut := self._cut_as_published(self.published, diameter_mm):
                return cut
            # A fitted exponent of flow may be as low as 0, which gives no similar points.
            law = TRIM_LAWS["linear" if new.impeller.flow_exponent < 1.5 else "quadratic"]
            least = smallest_mm / diameter_mm
        flow, head = self.duty
        ratio = max(diameter_for(self.pump.curve, flow, head, law).ratio, least)
        cut_mm = None
        if diameter_mm and math.isfinite(ratio):
            cut_mm = round(float(round_diameter_up(np.array(ratio * diameter_mm * MM))) / MM, 1)
            ratio = cut_mm / diameter_mm
        if ratio >= 1:
            return _barred("trim", "no_smaller_impeller")
        return self._adjusted(
            "trim",
            self.pump,
            self.pump.trimmed(flow, head, ratio, law),
            flow / ratio**law.flow_exponent,
            ratio=ratio,
            diameter_mm=cut_mm,
            trim_exponents=(law.flow_exponent, law.head_exponent),
        )

    def _cut_as_published(self, published: Published, now_mm: float) -> Adjustment | None:
        """The maker's smaller impellers, where they have an efficiency, say more than any law."""
        against, (flow, head) = self.against, self.duty
        if not (against and against.head_ratio and against.efficiency_ratio):
            return None
        cut = published.cut_for(self.need.flow_m3h, head / against.head_ratio)
        if not (cut and cut.diameter_mm and cut.efficiency_pct):
            return None
        if cut.diameter_mm >= now_mm:
            return _barred("trim", "no_smaller_impeller")
        pump = self._worn(cut.curve)
        running = pump.throttled(flow, head * (1 - _NO_SURPLUS))
        size = {"ratio": cut.diameter_mm / now_mm, "diameter_mm": cut.diameter_mm}
        return self._adjusted("trim", pump, running, flow, **size)

    def _slowed(self) -> Adjustment:
        flow, head = self.duty
        slowest = SLOWEST_RATIO
        if self.published and self.published.record.min_speed_rpm:
            slowest = min(self.published.record.min_speed_rpm / self.published.pump.speed_rpm, 1)
        if flow / slowest < self.pump.curve.reach:  # At the least speed, a valve takes the rest.
            head = max(head, slowest**2 * float(self.pump.curve.head(flow / slowest)))
        running = self.pump.slowed(flow, head)
        ratio = running.speed_ratio
        speed = self.published.pump.speed_rpm * ratio if self.published else None
        return self._adjusted(
            "speed", self.pump, running, flow / ratio, ratio=ratio, speed_rpm=speed
        )

    def _adjusted(
        self, method: Method, pump: ControlledPump, running: Running, read_at: float, **size: Any
    ) -> Adjustment:
        if math.isnan(running.power):
            return _barred(method, "outside_known_curve")
        given = self.given
        motor, share = field_test.supply_efficiencies(running.power, self.read, self.rating)
        stated = given.drive_efficiency_pct
        full_load = stated * PERCENT if stated else float(full_load_drive_efficiency(self.rating))
        drive = full_load * share if method == "speed" else None
        input_kw = running.power / motor / (drive or 1) / KW
        outlays = {"throttle": [], "trim": [given.costs.trim], "speed": [given.costs.drive]}[method]
        return Adjustment(
            method=method,
            name=Term(code=f"adjust_by_{method}"),
            read=self._point(pump, read_at),
            head_m=running.head,
            efficiency_pct=running.efficiency / PERCENT,
            shaft_power_kw=running.power / KW,
            motor_efficiency_pct=motor / PERCENT,
            drive_efficiency_pct=drive and drive / PERCENT,
            input_power_kw=input_kw,
            saving=saving_of(given, self.need, input_kw, *outlays),
            warnings=self._warnings(method, running),
            **size,
        )

    def _point(self, pump: ControlledPump, flow: float) -> CurvePoint:
        head, efficiency = float(pump.curve.head(flow)), float(pump.efficiency(flow)) / PERCENT
        of_head = self.against and self.against.head_ratio
        of_efficiency = self.against and self.against.efficiency_ratio
        return CurvePoint(
            flow_m3h=flow / M3H,
            head_m=head,
            efficiency_pct=efficiency,
            catalogue_head_m=head / of_head if of_head else None,
            catalogue_efficiency_pct=efficiency / of_efficiency if of_efficiency else None,
        )

    def _warnings(self, method: Method, running: Running) -> list[Notice]:
        found, surplus = [], running.head - self.need.head_m
        least = self.published and self.published.pump.min_flow_m3h
        if least and self.need.flow_m3h < least * running.speed_ratio:
            found.append(notice("runs_below_minimum_flow", minimum_m3h=least * running.speed_ratio))
        if running.power > self.read.shaft_power and (
            not self.given.motor_rating_cv or running.power > self.rating
        ):
            found.append(notice("draws_more_than_today", power_cv=running.power / CV))
        if method == "speed" and self.given.static_head_m:
            stalls = min_useful_speed(self.pump.curve, self.given.static_head_m)
            if running.speed_ratio < stalls * _NEAR_STALLING:
                found.append(notice("drive_near_stalling", speed_pct=stalls / PERCENT))
        if method != "throttle" and surplus > 0.02 * self.need.head_m:
            found.append(notice("valve_takes_the_rest", head_m=surplus))
        return found


def _barred(method: str, code: str) -> Adjustment:
    return Adjustment(method=method, name=Term(code=f"adjust_by_{method}"), obstacle=notice(code))
