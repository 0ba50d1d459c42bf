"""The curves of many pumps at once, each at any diameter and speed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hydraulics import viscosity
from hydraulics.arrays import Bools, Columns, Floats, Ints
from hydraulics.curves import RANGE_SLACK
from hydraulics.impellers import HEAD, NPSHR, ImpellerTable
from hydraulics.liquids import COLD_WATER, Liquid
from hydraulics.similarity import (
    TRIM_EFFICIENCY_LOSS,
    TrimLaw,
    efficiency_at_speed,
    hydraulic_power,
    npshr_factor,
)
from hydraulics.units import REFERENCE_DENSITY

SAME_DIAMETER = 1e-9
# Shares of the best efficiency. Under the first, corrections fade towards shut-off, where taking
# off points would leave none; under the second, ρgQH/η is close to 0/0.
_FADE_BELOW = 0.5
_TOO_LOW_TO_DIVIDE = 0.1


@dataclass(frozen=True)
class Performance(Columns):
    """`power` is ρgQH/η; `motor_power` is the larger of that and the published power."""

    head: Floats
    efficiency: Floats
    power: Floats
    motor_power: Floats


@dataclass(frozen=True)
class Sources(Columns):
    """The published curves behind each pump: one row of these arrays, or two to blend."""

    impellers: Ints
    weight: Floats
    flow_factor: Floats
    head_factor: Floats

    def blend(self, values: Floats) -> Floats:
        if len(self.impellers) == 1:
            return values[..., 0, :]
        weighted = self.weight * values
        return weighted[..., 0, :] + weighted[..., 1, :]


@dataclass(frozen=True)
class Pumps(Columns):
    """Arrays have one entry a pump; flows may have further leading axes.

    `upper` is the smallest published impeller no smaller than `diameter`, and `speed_ratio` is
    over its published speed. The two scales move a curve to the edge of a tolerance band.
    """

    table: ImpellerTable
    upper: Ints
    diameter: Floats
    speed_ratio: Floats
    liquid: Liquid = COLD_WATER
    trim_law: TrimLaw | None = None
    flow_scale: Floats | float = 1.0
    head_scale: Floats | float = 1.0

    def as_published(self, impellers: Ints) -> "Pumps":
        return replace(self, upper=impellers, diameter=self.table.diameter[impellers])

    def of_upper(self, column: str) -> np.ndarray:
        return self.table.rows[column][self.upper]

    @cached_property
    def is_published(self) -> Bools:
        return self.diameter >= self.table.diameter[self.upper] - SAME_DIAMETER

    @cached_property
    def is_trimmed(self) -> Bools:
        """Below the smallest published diameter."""
        return self.of_upper("is_smallest") & ~self.is_published

    @property
    def speed(self) -> Floats:
        return self.of_upper("speed") * self.speed_ratio

    @cached_property
    def exponents(self) -> tuple[Floats, Floats]:
        """Of diameter, for flow and for head."""
        flow, head = self.of_upper("flow_exponent"), self.of_upper("head_exponent")
        if self.trim_law:
            flow = np.where(self.is_trimmed, self.trim_law.flow_exponent, flow)
            head = np.where(self.is_trimmed, self.trim_law.head_exponent, head)
        return flow, head

    @cached_property
    def sources(self) -> Sources:
        flow_factor = self.speed_ratio * self.flow_scale
        head_factor = self.speed_ratio**2 * self.head_scale
        if self.is_published.all():
            whole = np.ones((1, len(self.upper)))
            return Sources(self.upper[None], whole, flow_factor[None], head_factor[None])
        blended = ~(self.is_published | self.is_trimmed)
        impellers = np.array([self.upper - blended, self.upper])
        below, above = published = self.table.diameter[impellers]
        share = np.where(blended, self.diameter - below, 1) / np.where(blended, above - below, 1)
        size = np.log(self.diameter / published)
        return Sources(
            impellers,
            np.array([1 - share, share]),
            np.exp(self.exponents[0] * size) * flow_factor,
            np.exp(self.exponents[1] * size) * head_factor,
        )

    def _blended(self, column: str, factor: Floats | float = 1.0) -> Floats:
        return self.sources.blend(self.table.rows[column][self.sources.impellers] * factor)

    def any_source(self, column: str) -> Bools:
        return np.logical_or.reduce(self.table.rows[column][self.sources.impellers])

    @cached_property
    def water_bep(self) -> tuple[Floats, Floats]:
        """Flow and head."""
        return (
            self._blended("bep_flow", self.sources.flow_factor),
            self._blended("bep_head", self.sources.head_factor),
        )

    @property
    def is_viscous(self) -> bool:
        return viscosity.needs_correction(self.liquid.viscosity)

    @cached_property
    def viscosity_parameter(self) -> Floats:
        """B; NaN with no BEP, and the pump then keeps its water curves for solvers to work on."""
        flow, head = self.water_bep
        per_stage = head / self.of_upper("stages")
        return viscosity.viscosity_parameter(self.liquid.viscosity, flow, per_stage, self.speed)

    @cached_property
    def viscous_flow_factor(self) -> Floats:
        if not self.is_viscous:
            return np.ones(len(self.upper))
        return viscosity.flow_factor(np.fmin(np.nan_to_num(self.viscosity_parameter), 1e3))

    def viscous_head_factor(self, flow: Floats) -> Floats | float:
        if not self.is_viscous:
            return 1.0
        share = np.nan_to_num(flow / self.bep_flow)
        return np.maximum(viscosity.head_factor(self.viscous_flow_factor, share), 0)

    @cached_property
    def bep_flow(self) -> Floats:
        return self._blended("bep_flow", self.sources.flow_factor) * self.viscous_flow_factor

    @cached_property
    def flow_factor(self) -> Floats:
        """The pump's flow over the flow at which each source is read."""
        factor = self.sources.flow_factor
        return factor * self.viscous_flow_factor if self.is_viscous else factor

    @cached_property
    def flow_range(self) -> tuple[Floats, Floats]:
        """The flows at which every source is inside its published range."""
        low, high = self.table.flow_range(self.sources.impellers)
        return (low * self.flow_factor).max(axis=0), (high * self.flow_factor).min(axis=0)

    def covers(self, flow: Floats) -> Bools:
        low, high = self.flow_range
        return (flow >= low - RANGE_SLACK * high) & (flow <= high * (1 + RANGE_SLACK))

    def source_flows(self, flow: Floats) -> Floats:
        return flow[..., None, :] / self.flow_factor

    def solver_head(self, flow: Floats) -> Floats:
        """The head inside the range. Past its end it falls steeply, to steer solvers back."""
        curves = self.table.curve(self.sources.impellers, HEAD)
        read_at = self.source_flows(flow)
        end = self.table.curves.max_flow[curves]
        heads = self.table.curves.held(curves, read_at) * (end / np.maximum(read_at, end)) ** 2
        return self.sources.blend(heads * self.sources.head_factor) * self.viscous_head_factor(flow)

    def head(self, flow: Floats) -> Floats:
        return np.where(self.covers(flow), self.solver_head(flow), np.nan)

    @cached_property
    def trim_loss(self) -> Floats:
        cut = 1 - self.diameter / self.table.diameter[self.upper]
        return np.where(self.is_trimmed, TRIM_EFFICIENCY_LOSS * cut, 0.0)

    @property
    def peak_head(self) -> Floats:
        """With water, which no viscous liquid exceeds."""
        return self._blended("peak_head", self.sources.head_factor)

    def performance(self, flow: Floats) -> Performance:
        sources, viscous_factor = self.sources, self.viscous_head_factor(flow)
        heads, efficiencies, published_power = self.table.read(
            sources.impellers, self.source_flows(flow)
        )
        head = sources.blend(heads * sources.head_factor) * viscous_factor
        read, best = sources.blend(efficiencies), self._blended("bep_efficiency")
        kept = self._efficiency_kept(np.fmax(read, _FADE_BELOW * best))
        outside = np.isnan(head)
        efficiency = np.where(outside, np.nan, read * kept)

        usable = (efficiency > 0) & (flow > 0)
        power = hydraulic_power(flow, head, self.liquid.density) / np.where(
            usable, efficiency, np.nan
        )
        liquid_factor = viscous_factor * self.liquid.density / REFERENCE_DENSITY
        scaled = sources.blend(published_power * self.flow_factor * sources.head_factor)
        scaled = np.where(outside, np.nan, scaled * liquid_factor / kept)
        power = np.where(~(read >= _TOO_LOW_TO_DIVIDE * best) & (scaled > 0), scaled, power)
        return Performance(head, efficiency, power, np.fmax(power, scaled))

    def _efficiency_kept(self, efficiency: Floats) -> Floats:
        """The share of an efficiency left after trim, change of speed and viscosity."""
        corrected = efficiency_at_speed(efficiency - self.trim_loss, self.speed_ratio)
        if self.is_viscous:
            corrected = corrected * viscosity.efficiency_factor(self.viscosity_parameter)
        return np.where((corrected > 0) & (efficiency > 0), corrected, np.nan) / efficiency

    def npshr(self, flow: Floats) -> tuple[Floats, Floats]:
        """NPSHr, and the least it can be: past the end of its curve, the last published value.

        Trimming moves the curve to no other flow, and never lowers it.
        """
        speed_ratio = self.speed_ratio
        read_at = flow / (speed_ratio * self.viscous_flow_factor)
        curves, table = self.table.curve(self.sources.impellers, NPSHR), self.table.curves
        values = table.held(curves, read_at[..., None, :])
        held = np.fmax(self.sources.blend(values), values[..., -1, :]) * npshr_factor(speed_ratio)
        known = table.covers(curves[-1], read_at)
        least = np.where(known | (read_at > table.max_flow[curves[-1]]), held, np.nan)
        return np.where(known, held, np.nan), least
