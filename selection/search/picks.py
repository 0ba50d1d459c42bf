"""From the arrays of the few options shown to their headline figures."""

from functools import cached_property
from typing import Any

import numpy as np

from catalog.curves import summary_of
from catalog.diameters import published_mm
from hydraulics.similarity import hydraulic_power
from hydraulics.units import CV, KW, M3H, PERCENT
from selection.search.applications import fire_checks, well_fits, wet_wells
from selection.search.bands import Band
from selection.search.conditions import DUTY, WHOLE_CURVE
from selection.search.criteria import Fields, by_option, notices_for
from selection.search.items import of_item, shown_items
from selection.search.operation import Operation, worst_of
from selection.search.rejections import water_specific_speed
from selection.search.running_cost import drive_efficiency, motor_efficiency
from selection.search.score import score_terms, total_score
from selection.search.standing import reasons_to_rank_later
from selection.search.warnings import all_warnings, tolerance_warnings
from service.notices import gravest_first


class Shown:
    """The options that a result lists, in rank order."""

    def __init__(self, operation: Operation) -> None:
        self.options, self.operation = operation.options, operation
        self.terms = score_terms(self.operation)

    @cached_property
    def band(self) -> Band:
        return Band(self.operation)

    def picks(self) -> list[Fields]:
        operation, options, pumps = self.operation, self.options, self.options.pumps
        flow, at_duty = operation.flow[DUTY], operation.performance
        power = at_duty.power[DUTY]
        families = [summary_of(options.problem.index.families[row]) for row in options.family]
        drive = drive_efficiency(operation, power) if options.uses_drive else power * np.nan
        drawn = power / (motor_efficiency(operation, power) * (drive if options.uses_drive else 1))
        items = shown_items(options, operation.is_as_sold)
        sumps = wet_wells(operation)
        of_sumps = [sump.warnings if sump else [] for sump in sumps]
        verdicts, later = all_warnings(operation), reasons_to_rank_later(operation)
        if operation.request.test_tolerance:
            verdicts += tolerance_warnings(self.band)
        return by_option(
            rank=range(1, len(options) + 1),
            score=total_score(self.terms),
            family=families,
            diameter_mm=published_mm(pumps.diameter),
            speed_rpm=pumps.speed,
            stages=pumps.of_upper("stages"),
            poles=options.of_offer("poles"),
            speed_converted=later["speed_converted"],
            ranks_later=[
                [code for code, applies in later.items() if applies[row]]
                for row in range(len(options))
            ],
            uses_drive=[options.uses_drive] * len(options),
            group=self._groups(),
            flow_m3h=flow / M3H,
            head_m=at_duty.head[DUTY],
            efficiency_pct=at_duty.efficiency[DUTY] / PERCENT,
            hydraulic_power_kw=hydraulic_power(flow, at_duty.head[DUTY], pumps.liquid.density) / KW,
            shaft_power_kw=power / KW,
            shaft_power_cv=power / CV,
            input_power_kw=drawn / KW,
            kwh_per_m3=drawn * options.count / KW / (options.problem.duty.flow / M3H),
            npshr_m=operation.npshr[DUTY],
            npsh_margin_m=operation.npsha[DUTY] - operation.npshr[DUTY],
            bep_flow_pct=operation.bep_share[DUTY] / PERCENT,
            specific_speed=water_specific_speed(options),
            suction_specific_speed=operation.suction_specific_speed,
            min_flow_m3h=options.min_flow / M3H,
            min_flow_basis=options.min_flow_basis,
            shut_off_head_m=operation.shut_off_head / operation.in_series[DUTY],
            drive_efficiency_pct=drive / PERCENT,
            well=well_fits(operation),
            wet_well=sumps,
            fire=fire_checks(operation),
            motor=self._motors(),
            unit_price=money(operation.unit_price),
            price=money(operation.price),
            item=[each["item"] for each in items],
            other_items=[each["other_items"] for each in items],
            warnings=[
                gravest_first([*family.findings, *notices_for(verdicts, row), *of_sumps[row]])
                for row, family in enumerate(families)
            ],
        )

    def _groups(self) -> list[Fields]:
        count, pumps = self.options.count.astype(int), self.operation.request.pumps
        fewest = self.operation.fewest_running.astype(int)
        return by_option(
            count=count,
            standby=[pumps.standby] * len(count),
            arrangement=np.where(count > 1, pumps.arrangement, "single"),
            min_running=fewest if pumps.arrangement == "parallel" else count,
        )

    def _motors(self) -> list[Fields | None]:
        operation, rule, rating = self.operation, self.operation.by_rule, self.operation.motor
        at_points = operation.performance.motor_power
        peak, overloads = operation.curve_max_power, operation.overloads_on_curve
        at_duty = motor_efficiency(operation, operation.performance.power[DUTY])
        on_curve = operation.worst_power > np.fmax.reduce(at_points)
        voltages = zip(operation.has_factory_motor, of_item(self.options, "voltage"), strict=True)
        motors = by_option(
            rating_cv=rating / CV,
            rating_kw=operation.problem.motors.nameplates_of(rating) / KW,
            poles=self.options.of_offer("poles"),
            nominal_speed_rpm=self.options.of_offer("speed"),
            is_factory=operation.has_factory_motor,
            is_estimate=operation.is_bound_to_motor & ~operation.has_factory_motor,
            service_factor=np.where(operation.has_factory_motor, operation.service_factor, 1),
            service_factor_is_stated=operation.has_factory_motor
            & np.isfinite(self.options.of_product("service_factor")),
            voltage=[text or None if own else None for own, text in voltages],
            phases=np.where(operation.has_factory_motor, of_item(self.options, "phases"), np.nan),
            efficiency_pct=np.where(np.isnan(at_duty), operation.motor_efficiency, at_duty)
            / PERCENT,
            derating=operation.derating,
            worst=[
                WHOLE_CURVE if whole else name
                for whole, name in zip(on_curve, operation.names[worst_of(at_points)], strict=True)
            ],
            worst_power_kw=operation.worst_power / KW,
            sizing_power_kw=operation.sizing_power / KW,
            rule_reserve_pct=np.fmax(rule.reserve, 0 * operation.sizing_power) / PERCENT,
            rule_least_rating_cv=rule.least_rating / CV,
            required_cv=np.fmax(rule.required, operation.sizing_power) / CV,
            rule_rating_cv=rule.rating / CV,
            reserve_pct=(rating / operation.sizing_power - 1) / PERCENT,
            curve_max_power_kw=peak / KW,
            overloads_on_curve=verdict_or_none(
                np.where(overloads | operation.power_reaches_end, overloads, np.nan)
            ),
        )
        return [motor if motor["rating_cv"] else None for motor in motors]


def money(amounts: np.ndarray) -> list[Any]:
    """To the cent, however large; None for unknown."""
    return [None if np.isnan(amount) else amount for amount in amounts.round(2)]


def verdict_or_none(values: np.ndarray) -> list[bool | None]:
    return [None if np.isnan(value) else bool(value) for value in values]
