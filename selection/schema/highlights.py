"""The cheapest and the least power-hungry of the sound pumps listed. The score decides neither."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from pydantic import Field

from service.schemas import Output


class Highlight(Output):
    """Changes are this pump's figure less that of the first on the list, for all its pumps."""

    kind: Literal["cheapest", "least_power"]
    rank: int
    price_change: float | None
    input_power_change_kw: float | None
    cost_per_year_change: float | None = Field(description="Of energy, given hours and a tariff.")


class Costs(NamedTuple):
    rank: int
    is_sound: bool
    price: float | None
    input_power_kw: float | None
    kwh_per_year: float | None
    cost_per_year: float | None
    # 0 for a real pump that can be ordered as published, and more for those that stand behind it.
    ranks_later: int = 0


def highlights_of(pumps: Sequence[Costs], original: Costs | None = None) -> Iterator[Highlight]:
    """A mark needs two sound pumps whose figure is known. Ties go to the better rank.

    It goes to no pump that ranks later, nor to one that the `original` to be replaced beats.
    """
    use = "kwh_per_year" if any(pump.kwh_per_year for pump in pumps) else "input_power_kw"
    for kind, figure in (("cheapest", "price"), ("least_power", use)):
        known = [pump for pump in pumps if pump.is_sound and getattr(pump, figure) is not None]
        if len(known) > 1:
            best = known[min((getattr(pump, figure), n) for n, pump in enumerate(known))[1]]
            to_beat = (original and getattr(original, figure)) or math.inf
            if best.ranks_later > pumps[0].ranks_later or to_beat <= getattr(best, figure):
                continue
            yield Highlight(
                kind=kind,
                rank=best.rank,
                price_change=_change(pumps[0].price, best.price, 2),
                input_power_change_kw=_change(pumps[0].input_power_kw, best.input_power_kw, 5),
                cost_per_year_change=_change(pumps[0].cost_per_year, best.cost_per_year, 2),
            )


def _change(old: float | None, new: float | None, decimals: int) -> float | None:
    return None if old is None or new is None else round(new - old, decimals)
