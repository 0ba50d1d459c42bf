"""Energy and money over the load profile, and the three ways to hold a pump to it."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hydraulics.arrays import Bools, Floats
from hydraulics.energy import present_value_factor
from hydraulics.motor_service import (
    drive_efficiency_share,
    full_load_drive_efficiency,
    motor_efficiency_at,
)
from hydraulics.sizing import HEAD_SLACK, size_speed
from hydraulics.units import KW, PERCENT
from selection.schema.request import EnergyInput
from selection.search.conditions import DUTY
from selection.search.operation import Operation
from selection.search.options import Options
from selection.search.rejections import is_below_minimum


def motor_efficiency(operation: Operation, shaft_power: Floats) -> Floats:
    """Of the operation's motor, when one pump draws this. Its last axis is the options."""
    load = shaft_power / operation.motor
    return motor_efficiency_at(load, operation.motor_efficiency, operation.motor)


def drive_efficiency(operation: Operation, shaft_power: Floats) -> Floats:
    """Of a drive for that motor, likewise."""
    energy = operation.request.energy
    stated = energy.drive_efficiency_pct if energy else None
    full_load = stated * PERCENT if stated else full_load_drive_efficiency(operation.motor)
    return full_load * drive_efficiency_share(shaft_power / operation.motor, operation.motor)


def supply_efficiency(
    operation: Operation, options: Options, shaft_power: Floats | None = None
) -> Floats:
    """Of the motor and, where these options have one, the drive. By default at the duty."""
    power = operation.performance.power[DUTY] if shaft_power is None else shaft_power
    drive = drive_efficiency(operation, power) if options.uses_drive else 1
    return motor_efficiency(operation, power) * drive


def input_power(operation: Operation) -> Floats:
    """One pump's, at the duty flow."""
    return operation.performance.power[DUTY] / supply_efficiency(operation, operation.options)


class _Step(NamedTuple):
    """One load met with one number of pumps. Powers are of them all, and NaN if they fall short."""

    running: Floats
    speed: Floats
    shaft_power: Floats
    input_power: Floats
    is_below_minimum: Bools
    # 0 if it passes the checks, 1 if it only delivers, 2 if it does not.
    fault: Floats


class RunningCost:
    """Each step of a profile takes the number of pumps that passes the checks and draws least.

    They are slowed to it if they have a drive, else throttled. With no profile, all of them run.
    `held_as` controls the same pumps another way. Arrays are steps × options, or one an option.
    """

    def __init__(
        self, operation: Operation, terms: EnergyInput, held_as: Options | None = None
    ) -> None:
        self.operation, self.terms, self.options = operation, terms, held_as or operation.options
        profile = [(step.flow_pct, step.time_pct) for step in terms.load_profile] or [(100, 100)]
        flow_share, time_share = np.array(profile).T * PERCENT
        self.flow: Floats = flow_share * operation.problem.duty.flow
        self.hours: Floats = time_share * terms.hours_per_year
        steps = np.array([self._best_step(flow) for flow in self.flow]).transpose(1, 0, 2)
        self.running, self.speed, self.shaft_power, self._input_power, below, _ = steps
        self.is_below_minimum: Bools = below > 0

    def _best_step(self, total_flow: float) -> Floats:
        operation, options = self.operation, self.options
        best = np.array(self._step(total_flow, 0, np.ones(len(options), bool)), float)
        if not self.terms.load_profile or operation.request.pumps.arrangement == "series":
            return best
        most = options.pumps.flow_range[1]
        for stopped in range(1, operation.request.pumps.counts[-1]):
            running = options.count - stopped
            may_run = (running >= operation.fewest_running) & (total_flow <= running * most * 1.05)
            if not may_run.any():
                break
            held, tried = _Step(*best), self._step(total_flow, stopped, may_run)
            # Where no power is known, the fewest that deliver run.
            draws_more = np.where(
                np.isnan(held.input_power + tried.input_power),
                (tried.shaft_power > held.shaft_power)
                | np.isnan(tried.shaft_power) & np.isfinite(held.shaft_power),
                tried.input_power > held.input_power,
            )
            is_level = (tried.fault == held.fault) & (tried.fault < 2)
            best = np.where((tried.fault < held.fault) | is_level & ~draws_more, tried, best)
        return best

    def _step(self, total_flow: float, stopped: int, wanted: Bools) -> _Step:
        operation, problem = self.operation, self.options.problem
        options = self.options if wanted.all() else self.options.take(np.flatnonzero(wanted))
        scenario, total = problem.duty.scenarios_with(stopped)[0], np.array([total_flow])
        in_parallel, in_series = problem.shares(options.count - stopped)
        flow, needed, pumps = (
            total_flow / in_parallel,
            scenario.head(total) / in_series,
            options.pumps,
        )
        if options.uses_drive:
            # Never faster than at the duty, for which speed every other check was made.
            limits = np.minimum(options.drive_limits[0], pumps.speed), pumps.speed
            pumps = size_speed(pumps, flow, np.maximum(needed, 1e-3), limits).pumps
        performance = pumps.performance(flow)
        delivers = performance.head >= needed * (1 - HEAD_SLACK)
        is_below = is_below_minimum(flow, options.min_flow * pumps.speed / options.pumps.speed)
        fails = is_below
        if stopped:
            npsh_needed = problem.npsh_required(np.fmax(pumps.npshr(flow)[1], 0))
            torque = np.minimum(pumps.speed / options.of_offer("speed"), 1)
            capacity = (operation.motor_capacity * operation.derating)[wanted] * torque
            overloads = performance.motor_power > capacity
            fails = fails | overloads | (npsh_needed > scenario.npsha_at_most(total))

        def of_all(values: np.ndarray, otherwise: float = np.nan) -> Floats:
            spread = np.full(len(wanted), otherwise)
            spread[wanted] = values
            return spread

        running = self.options.count - stopped
        each = of_all(np.where(delivers, performance.power, np.nan))
        drawn = each / supply_efficiency(operation, self.options, each)
        return _Step(
            running,
            of_all(pumps.speed),
            each * running,
            drawn * running,
            of_all(is_below, 0) > 0,
            of_all(np.where(delivers, fails, 2), 2),
        )

    @property
    def input_power(self) -> Floats:
        return self._input_power

    @cached_property
    def kwh_per_year(self) -> Floats:
        return (self.hours[:, None] * self.input_power).sum(axis=0) / KW

    @property
    def cost_per_year(self) -> Floats:
        return self.kwh_per_year * (self.terms.tariff_per_kwh or np.nan)

    @property
    def present_value_factor(self) -> float:
        return present_value_factor(self.terms.years, self.terms.discount_rate_pct * PERCENT)

    @property
    def life_cycle_cost(self) -> Floats:
        yearly = self.cost_per_year + (self.terms.maintenance_per_year or 0)
        return self.operation.price + self.present_value_factor * yearly


def control_methods(options: Options) -> dict[str, Options]:
    """The published impeller that each option is cut from: throttled, trimmed, or on a drive."""
    table = options.pumps.table
    stock = replace(options, uses_drive=False).with_pumps(
        diameter=table.diameter[options.pumps.upper],
        speed_ratio=options.of_offer("speed") / options.pumps.of_upper("speed"),
    )
    return {"throttle": stock, "trim": stock.by_diameter(), "speed": stock.by_speed()}
