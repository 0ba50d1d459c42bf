"""The curves of many pumps at once, each at any diameter and speed.

A pump is read from its *sources*: the published impeller that it is or is cut from, or the two that
it lies between. Flows are in m³/s, with axes (…, pump), and results have the same axes.
"""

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
# Makers end a pump's curves at about the same flow, but seldom at exactly the same.
_NEARLY_TO_THE_END = 0.9


@dataclass(frozen=True)
class Performance(Columns):
    """`head` in m, `efficiency` as a fraction, and two shaft powers in W; NaN where unknown.

    `power` is ρgQH/η; `motor_power` is the larger of that and the published power.
    """

    head: Floats
    efficiency: Floats
    power: Floats
    motor_power: Floats


@dataclass(frozen=True)
class Sources(Columns):
    """The published curves behind each pump. Axes are (source, pump), with one source or two.

    `impellers` are rows of the table, the smaller first, and each pump's `weight` adds up to 1,
    linear in diameter. With s the speed ratio and Dᵢ the source's diameter, `flow_factor` is s
    (D/Dᵢ)ᵃ and `head_factor` s² (D/Dᵢ)ᵇ, each times its tolerance scale.
    """

    impellers: Ints
    weight: Floats
    flow_factor: Floats
    head_factor: Floats

    def blend(self, values: Floats) -> Floats:
        """Σ weight × value, from axes (…, source, pump) to (…, pump)."""
        if len(self.impellers) == 1:
            return values[..., 0, :]
        weighted = self.weight * values
        return weighted[..., 0, :] + weighted[..., 1, :]


@dataclass(frozen=True)
class Pumps(Columns):
    """Arrays have one entry a pump; flows may have further leading axes.

    `upper` is the row in `table` of the smallest published impeller no smaller than `diameter`, in
    m, and `speed_ratio` is over its published speed. `trim_law` overrides each series' own. The two
    scales multiply flow and head, to move a curve to the edge of a tolerance band.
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
        """The same pumps with these uncut impellers, one row number for each."""
        return replace(self, upper=impellers, diameter=self.table.diameter[impellers])

    def of_upper(self, column: str) -> np.ndarray:
        """A column of IMPELLER, for each pump's `upper` impeller."""
        return self.table.rows[column][self.upper]

    @cached_property
    def is_published(self) -> Bools:
        """At a published diameter, so neither blended nor trimmed."""
        return self.diameter >= self.table.diameter[self.upper] - SAME_DIAMETER

    @cached_property
    def is_trimmed(self) -> Bools:
        """Below the smallest published diameter."""
        return self.of_upper("is_smallest") & ~self.is_published

    @property
    def speed(self) -> Floats:
        """In rpm."""
        return self.of_upper("speed") * self.speed_ratio

    @cached_property
    def exponents(self) -> tuple[Floats, Floats]:
        """The a and b of Q ∝ Dᵃ and H ∝ Dᵇ."""
        flow, head = self.of_upper("flow_exponent"), self.of_upper("head_exponent")
        if self.trim_law:
            flow = np.where(self.is_trimmed, self.trim_law.flow_exponent, flow)
            head = np.where(self.is_trimmed, self.trim_law.head_exponent, head)
        return flow, head

    @cached_property
    def sources(self) -> Sources:
        """The impellers to read and how to scale them: one each if all the pumps are published."""
        flow_factor = self.speed_ratio * self.flow_scale
        head_factor = self.speed_ratio**2 * self.head_scale
        if np.count_nonzero(self.is_published) == len(self.upper):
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
        """Whether a yes-or-no column of IMPELLER holds for either of a pump's sources."""
        return np.logical_or.reduce(self.table.rows[column][self.sources.impellers])

    @cached_property
    def water_bep(self) -> tuple[Floats, Floats]:
        """Flow in m³/s and head in m at the best efficiency point with water; NaN if unknown."""
        return (
            self._blended("bep_flow", self.sources.flow_factor),
            self._blended("bep_head", self.sources.head_factor),
        )

    @property
    def is_viscous(self) -> bool:
        """Whether the liquid is thick enough, at 4.3 cSt or more, to correct the curves for it."""
        return viscosity.needs_correction(self.liquid.viscosity)

    @cached_property
    def viscosity_parameter(self) -> Floats:
        """B; NaN with no BEP, and the pump then keeps its water curves for solvers to work on."""
        flow, head = self.water_bep
        per_stage = head / self.of_upper("stages")
        return viscosity.viscosity_parameter(self.liquid.viscosity, flow, per_stage, self.speed)

    @cached_property
    def viscous_flow_factor(self) -> Floats:
        """C_Q: the flow with this liquid over that with water. 1 if there is no correction."""
        if not self.is_viscous:
            return np.ones(len(self.upper))
        return viscosity.flow_factor(np.minimum(np.fmax(self.viscosity_parameter, 0), 1e3))

    def viscous_head_factor(self, flow: Floats) -> Floats | float:
        """C_H = 1 − (1 − C_Q)(Q/Q_BEP)^0.75, and not under 0. 1 if there is no correction."""
        if not self.is_viscous:
            return 1.0
        share = np.fmax(flow / self.bep_flow, 0)
        return np.maximum(viscosity.head_factor(self.viscous_flow_factor, share), 0)

    @cached_property
    def bep_flow(self) -> Floats:
        """The best efficiency flow with this liquid, C_Q times that with water, in m³/s."""
        return self.water_bep[0] * self.viscous_flow_factor

    @cached_property
    def flow_factor(self) -> Floats:
        """The pump's flow over the flow at which each source is read. Axes are (source, pump)."""
        factor = self.sources.flow_factor
        return factor * self.viscous_flow_factor if self.is_viscous else factor

    @cached_property
    def flow_range(self) -> tuple[Floats, Floats]:
        """The first and last flow, in m³/s, at which every source's head curve is published."""
        low, high = self.table.flow_range(self.sources.impellers)
        return (low * self.flow_factor).max(axis=0), (high * self.flow_factor).min(axis=0)

    def covers(self, flow: Floats) -> Bools:
        """Whether each flow is within `flow_range`, but for rounding."""
        low, high = self.flow_range
        return (flow >= low - RANGE_SLACK * high) & (flow <= high * (1 + RANGE_SLACK))

    def source_flows(self, flow: Floats) -> Floats:
        """Where to read each source, Q/`flow_factor`, in m³/s. Axes are (…, source, pump)."""
        return flow[..., None, :] / self.flow_factor

    def solver_head(self, flow: Floats) -> Floats:
        """`head` inside the range. Level before it and as 1/Q² past it, to steer solvers back."""
        curves = self.table.curve(self.sources.impellers, HEAD)
        read_at = self.source_flows(flow)
        end = self.table.curves.max_flow[curves]
        heads = self.table.curves.held(curves, read_at) * (end / np.maximum(read_at, end)) ** 2
        head = self.sources.blend(heads * self.sources.head_factor)
        return head * self.viscous_head_factor(flow) if self.is_viscous else head

    def head(self, flow: Floats) -> Floats:
        """H = C_H Σ weight × head factor × Hᵢ(Q/flow factor), in m; NaN outside `flow_range`."""
        return np.where(self.covers(flow), self.solver_head(flow), np.nan)

    @cached_property
    def trim_loss(self) -> Floats:
        """The efficiency lost below the smallest published diameter D₁: 0.2 (1 − D/D₁)."""
        cut = 1 - self.diameter / self.table.diameter[self.upper]
        return np.where(self.is_trimmed, TRIM_EFFICIENCY_LOSS * cut, 0.0)

    @property
    def peak_head(self) -> Floats:
        """The sources' highest heads, blended, in m with water: no viscous liquid exceeds it."""
        return self._blended("peak_head", self.sources.head_factor)

    @property
    def head_bound(self) -> Floats:
        """In m: no less than the head at any flow down to none, published or not."""
        return self._blended("head_bound", self.sources.head_factor)

    @cached_property
    def reference_flow(self) -> Floats:
        """In m³/s: `bep_flow` or, where that is not shown, the flow of highest hydraulic power."""
        return self._blended("reference_flow", self.sources.flow_factor) * self.viscous_flow_factor

    def performance(self, flow: Floats) -> Performance:
        """Head, efficiency and shaft power with this liquid; NaN outside `flow_range`.

        The blended efficiency is corrected for trim, speed and viscosity, in that order. Under a
        tenth of the best, where ρgQH/η tends to 0/0, the published power is scaled and used.
        """
        sources, viscous_factor = self.sources, self.viscous_head_factor(flow)
        heads, efficiencies, published_power = self.table.read(
            sources.impellers, self.source_flows(flow)
        )
        head = sources.blend(heads * sources.head_factor) * viscous_factor
        read, best = sources.blend(efficiencies), self._blended("bep_efficiency")
        kept = self._efficiency_kept(np.fmax(read, _FADE_BELOW * best))
        outside = np.isnan(head)
        efficiency = np.where(outside, np.nan, read * kept)

        usable = (efficiency > 0) & (flow > 0) & (head > 0)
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
        """NPSHr in m, and the least it can be: off its curve, the nearest published value.

        It is read at Q/(s C_Q) and multiplied by `npshr_factor`. Trimming moves the curve to no
        other flow, and never lowers it. Both are NaN for a pump with no NPSHr curve.
        """
        speed_ratio = self.speed_ratio
        read_at = flow / (speed_ratio * self.viscous_flow_factor)
        curves, table = self.table.curve(self.sources.impellers, NPSHR), self.table.curves
        values = table.held(curves, read_at[..., None, :])
        held = np.fmax(self.sources.blend(values), values[..., -1, :]) * npshr_factor(speed_ratio)
        # The smaller impeller of a blend may need more where its own curve stops short.
        smaller_reach = _NEARLY_TO_THE_END * self.table.flow_range(self.sources.impellers[0])[1]
        stops_short = table.max_flow[curves[0]] < np.minimum(read_at, smaller_reach)
        known = table.covers(curves[-1], read_at) & ~(stops_short & (curves[0] != curves[-1]))
        return np.where(known, held, np.nan), np.where(np.isnan(flow), np.nan, held)

    def last_npshr_flow(self) -> Floats:
        """The flow in m³/s at which the first of the sources' NPSHr curves ends; NaN with none."""
        ends = self.table.curves.max_flow[self.table.curve(self.sources.impellers, NPSHR)]
        return np.fmin.reduce(ends) * self.speed_ratio * self.viscous_flow_factor
