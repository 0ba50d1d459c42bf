"""What every calculator is made of."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from hydraulics.arrays import Floats
from hydraulics.units import M3H
from service.notices import Term
from service.schemas import Input, Output

PLOT_POINTS = 41


@dataclass(frozen=True)
class Calculator:
    """`title` and `description` are lazily translated; `run` may raise InputError."""

    title: Any
    description: Any
    input: type[Input]
    output: type[Output]
    run: Callable[[Any], Output]
    example: dict[str, Any]

    def calculate(self, data: object) -> Output:
        return self.run(self.input.parse(data))


class PlotCurve(Output):
    name: Term
    points: list[tuple[float, float]] = Field(description="[flow_m3h, head_m]")


def plot(
    code: str, head: Callable[[ArrayLike], Floats], low: float, high: float, **params: Any
) -> PlotCurve:
    """A head curve between two flows in SI, named by the wording of `code`."""
    flows = np.linspace(low, high, PLOT_POINTS)
    points = zip((flows / M3H).tolist(), head(flows).round(9).tolist(), strict=True)
    return PlotCurve(name=Term(code=code, params=params), points=list(points))
