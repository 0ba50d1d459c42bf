"""System curves: a common line that feeds one reservoir or several."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.measured import MeasuredSystem
from hydraulics.pipes import Pipe

# Losses are near straight lines on log-log axes, so these tables err by under 0.01 %.
_FLOW_DECADES = np.arange(-9 * 64, 7 * 64 + 1) / 64
_HEAD_OFFSETS = np.geomspace(1e-9, 1e7, 16 * 150)


@dataclass(frozen=True)
class Resistance:
    """A loss k·Q^exponent, in m with Q in m³/s."""

    k: float
    exponent: float = 2.0

    def loss(self, flow: ArrayLike) -> Floats:
        """k·Q^exponent, in m, for Q ≥ 0 in m³/s."""
        return self.k * np.asarray(flow, dtype=float) ** self.exponent


Element = Pipe | Resistance | MeasuredSystem


def parallel_k(ks: Iterable[float]) -> float:
    """K = (ΣKᵢ^−½)^−2 of losses KᵢQ² side by side, all Kᵢ > 0 in one unit. In series they add.

    >>> round(parallel_k([0.015, 0.02]), 6)
    0.004308
    """
    return sum(k**-0.5 for k in ks) ** -2


@dataclass(frozen=True)
class Line:
    """Pipes and resistances in series. Pipes are read from a table, exact at `anchor_flow`.

    The table spans 10⁻⁹ to 10⁷ times that flow, which is in m³/s.
    """

    elements: tuple[Element, ...] = ()
    anchor_flow: float = 0.01

    def loss(self, flow: ArrayLike) -> Floats:
        """The sum of the elements' losses, in m, for Q ≥ 0 in m³/s."""
        if not any(isinstance(element, Pipe) for element in self.elements):
            return self._exact_loss(flow)
        return _on_log_axes(flow, *self._table)

    def flow(self, loss: ArrayLike) -> Floats:
        """The flow in m³/s that loses this head in m; both are negative when it runs backwards.

        The line must have some resistance.
        """
        return np.sign(loss) * _on_log_axes(np.abs(loss), *reversed(self._table))

    def _exact_loss(self, flow: ArrayLike) -> Floats:
        return sum((element.loss(flow) for element in self.elements), np.multiply(flow, 0.0))

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        flows = self.anchor_flow * 10**_FLOW_DECADES
        return np.log(flows), np.log(self._exact_loss(flows))


def _on_log_axes(x: ArrayLike, log_xs: Floats, log_ys: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.exp(np.interp(np.log(np.maximum(x, 0.0)), log_xs, log_ys, left=-np.inf))


@dataclass(frozen=True)
class Branch:
    """A `line` from the junction to a reservoir `static_head` m above the source."""

    static_head: float
    line: Line = Line()


@dataclass(frozen=True)
class Circuit:
    """H(Q) = loss of the common line + the head at which the branches together take Q.

    With more than one branch, each must have some resistance.

    `check_valves` stop a higher reservoir from draining into a lower one.
    """

    common: Line
    branches: tuple[Branch, ...]
    check_valves: bool = True

    @classmethod
    def parabola(cls, static_head: float, k: float) -> "Circuit":
        """H = Hg + kQ², with Hg in m and k in m/(m³/s)²."""
        return cls(Line((Resistance(k),)), (Branch(static_head),))

    @classmethod
    def measured(cls, system: MeasuredSystem) -> "Circuit":
        """The circuit whose H(Q) is that of measured points."""
        return cls(Line((system,)), (Branch(system.static_head),))

    @property
    def static_head(self) -> float:
        """H(0) in m: the lowest reservoir or, without check valves, where they balance."""
        if self.check_valves:
            return min(branch.static_head for branch in self.branches)
        return float(self.junction_head(0.0))

    def head(self, flow: ArrayLike) -> Floats:
        """H(Q) in m: what the pumps must give for a total flow Q ≥ 0 in m³/s."""
        return self.common.loss(flow) + self.junction_head(flow)

    def junction_head(self, flow: ArrayLike) -> Floats:
        """The head in m where the branches part: Hj = Hgᵢ + lossᵢ(Qᵢ), with ΣQᵢ = Q in m³/s."""
        if len(self.branches) == 1:
            return self.branches[0].static_head + self.branches[0].line.loss(flow)
        heads, _, totals = self._junction_table
        return np.interp(np.asarray(flow, dtype=float), totals, heads)

    def branch_flows(self, flow: float) -> list[float]:
        """Each branch's Qᵢ of a total, in m³/s; a negative one runs back from its reservoir."""
        if len(self.branches) == 1:
            return [flow]
        _, shares, totals = self._junction_table
        return [float(np.interp(flow, totals, share)) for share in shares]

    def alone(self, index: int) -> "Circuit":
        """The circuit with every branch shut but this one, counted from 0."""
        return replace(self, branches=(self.branches[index],))

    def raised(self, rise: float) -> "Circuit":
        """The circuit with every static head `rise` m greater."""
        moved = (replace(each, static_head=each.static_head + rise) for each in self.branches)
        return replace(self, branches=tuple(moved))

    @cached_property
    def _junction_table(self) -> tuple[Floats, Floats, Floats]:
        """Junction heads, each branch's flow at them, and their sum.

        A flow follows directly from the head, so nothing is iterated. The heads crowd around
        each reservoir's level, where its flow changes fastest.
        """
        levels = np.array([branch.static_head for branch in self.branches])
        below = np.empty(0) if self.check_valves else -_HEAD_OFFSETS
        heads = np.unique(levels[:, None] + np.concatenate([below, [0.0], _HEAD_OFFSETS]))
        shares = np.array([each.line.flow(heads - each.static_head) for each in self.branches])
        if self.check_valves:
            shares = np.maximum(shares, 0.0)
        return heads, shares, shares.sum(axis=0)
