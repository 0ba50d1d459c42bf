"""Energy and money over the load profile, and the three ways to hold a pump to it."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.energy import present_value_factor
from hydraulics.motor_service import (
    drive_efficiency_share,
    full_load_drive_efficiency,
    motor_efficiency_at,
)
from hydraulics.sizing import HEAD_SLACK, size_speed
from hydraulics.units import KW, PERCENT
from selection.schema.request import EnergyInput
from selection.search.operation import DUTY, Operation
from selection.search.options import Options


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


class RunningCost:
    """All the pumps run at every step: slowed to it if they have a drive, else throttled.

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
        steps = [self._step(self.options, flow) for flow in self.flow]
        self.speed, self.shaft_power = np.array(steps).transpose(1, 0, 2)

    @staticmethod
    def _step(options: Options, total_flow: float) -> tuple[Floats, Floats]:
        in_parallel, in_series = options.problem.shares(options.count)
        flow = total_flow / in_parallel
        needed = options.problem.duty.scenarios[0].head(np.array([total_flow])) / in_series
        pumps = options.pumps
        if options.uses_drive:
            pumps = size_speed(pumps, flow, np.maximum(needed, 1e-3), options.drive_limits).pumps
        performance = pumps.performance(flow)
        delivers = performance.head >= needed * (1 - HEAD_SLACK)
        return pumps.speed, np.where(delivers, performance.power * options.count, np.nan)

    @cached_property
    def input_power(self) -> Floats:
        each = self.shaft_power / self.options.count
        return self.shaft_power / supply_efficiency(self.operation, self.options, each)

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
