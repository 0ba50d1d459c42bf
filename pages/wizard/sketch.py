"""Where the sketch draws the source, the pump and the reservoirs: in order, not to scale."""

from collections.abc import Sequence
from dataclasses import dataclass

from pages.wizard.forms.parts import Part
from selection.schema.installation import Installation

MOST_RESERVOIRS_DRAWN = 3
_TOP, _BOTTOM = 38, 168
_TANK_DEPTH, _OUTLET = 26, 24
_RIGHTMOST, _SPACING = 308, 66


@dataclass(frozen=True)
class Spot:
    """Something at a level: `y` is a tank's liquid surface, or the pump's axis."""

    level_m: float | None
    closed: bool
    x: int
    y: int

    @property
    def floor(self) -> int:
        return self.y + _TANK_DEPTH


@dataclass(frozen=True)
class Sketch:
    source: Spot
    pump: Spot
    reservoirs: list[Spot]
    reservoirs_left_out: int

    @property
    def tanks(self) -> list[Spot]:
        return [self.source, *self.reservoirs]

    @property
    def main_y(self) -> int:
        """The discharge line runs below every reservoir, level with the pump's outlet if it can."""
        return max(self.pump.y - _OUTLET, *(tank.floor + 10 for tank in self.reservoirs))

    @property
    def is_flooded(self) -> bool:
        return self.source.y <= self.pump.y


Surface = tuple[float | None, bool]


def sketch_of(installation: Installation) -> Sketch:
    source = installation.source
    return _laid_out(
        (source.level_m, bool(source.pressure_bar or source.saturated)),
        installation.pump_level_m,
        [(each.level_m, bool(each.pressure_bar)) for each in installation.reservoirs],
    )


def sketch_of_draft(installation: Part) -> Sketch:
    return _laid_out(
        _typed_surface(installation.parts["source"]),
        _typed(installation, "pump_level_m") or 0,
        [_typed_surface(each) for each in installation.rows["reservoirs"].parts] or [(None, False)],
    )


def _typed(part: Part, name: str) -> float | None:
    typed = None if name in part.errors else part.cleaned_data.get(name)
    return typed.in_base() if typed else None


def _typed_surface(tank: Part) -> Surface:
    closed = bool(_typed(tank, "pressure_bar") or tank.cleaned_data.get("saturated"))
    return _typed(tank, "level_m"), closed


def _laid_out(source: Surface, pump_level: float, reservoirs: Sequence[Surface]) -> Sketch:
    drawn = reservoirs[:MOST_RESERVOIRS_DRAWN]
    source_level = pump_level - 1 if source[0] is None else source[0]
    levels = [pump_level + 1 if level is None else level for level, _closed in drawn]
    order = sorted({source_level, pump_level, *levels})

    def height(level: float) -> int:
        share = order.index(level) / (len(order) - 1) if len(order) > 1 else 0.5
        return round(_BOTTOM - share * (_BOTTOM - _TOP))

    first = _RIGHTMOST - _SPACING * (len(drawn) - 1)
    return Sketch(
        source=Spot(*source, x=6, y=height(source_level)),
        pump=Spot(pump_level, False, x=104, y=height(pump_level)),
        reservoirs=[
            Spot(*surface, x=first + _SPACING * place, y=height(level))
            for place, (surface, level) in enumerate(zip(drawn, levels, strict=True))
        ],
        reservoirs_left_out=len(reservoirs) - len(drawn),
    )
