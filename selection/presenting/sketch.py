"""The sketch of an installation, for pages and reports: levels in their order, not to scale."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from selection.presenting.formatting import length_text
from selection.schema.installation import Installation
from selection.schema.request import SelectionRequest
from service.charts.style import BLUE, DEFAULT_STYLE, INK, MUTED, ChartStyle
from service.charts.svg import element, text

MOST_RESERVOIRS_DRAWN = 3
# Applications that deliver to a tap or a sprinkler rather than to a tank.
WITH_OUTLETS = ("irrigation", "building")
_TOP, _BOTTOM, _GROUND = 38, 168, 74
_TANK_DEPTH, _OUTLET = 26, 24
_RIGHTMOST, _SPACING = 308, 66
WIDTH, HEIGHT = 372, 218
_LIQUID = "#bfe3f0"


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
    has_outlets: bool = False
    has_suction_pipe: bool = True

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
    return laid_out(
        (source.level_m, bool(source.pressure_bar or source.saturated)),
        installation.pump_level_m,
        [(each.level_m, bool(each.pressure_bar)) for each in installation.reservoirs],
    )


def laid_out(source: Surface, pump_level: float, reservoirs: Sequence[Surface]) -> Sketch:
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


def request_svg(request: SelectionRequest, style: ChartStyle = DEFAULT_STYLE) -> SafeString | None:
    """The sketch that suits its application; None if it states no levels."""
    well, site = request.well, request.installation
    if well and well.dynamic_level_m is not None:
        depths = well.static_level_m, well.dynamic_level_m, well.setting_depth_m
        return well_svg(*depths, [each.level_m for each in site.reservoirs] if site else [], style)
    if not site:
        return None
    sketch = replace(sketch_of(site), has_outlets=request.application in WITH_OUTLETS)
    is_submerged = request.application == "sewage" and not site.suction
    return sketch_svg(replace(sketch, has_suction_pipe=not is_submerged), style)


def well_svg(
    static_m: float | None,
    dynamic_m: float | None,
    setting_m: float | None,
    reservoir_levels_m: Sequence[float | None] = (),
    style: ChartStyle = DEFAULT_STYLE,
) -> SafeString:
    """Depths are below the wellhead. Of the reservoirs, the first is drawn."""
    return _framed([*_delivery(reservoir_levels_m), *_well(static_m, dynamic_m, setting_m)], style)


def installation_svg(installation: Installation, style: ChartStyle = DEFAULT_STYLE) -> SafeString:
    """Of the style, only the font is used."""
    return sketch_svg(sketch_of(installation), style)


def sketch_svg(sketch: Sketch, style: ChartStyle = DEFAULT_STYLE) -> SafeString:
    return _framed(_station(sketch), style)


def _framed(shapes: Iterable[str], style: ChartStyle) -> SafeString:
    drawing = element(
        "svg",
        "".join(shapes),
        xmlns="http://www.w3.org/2000/svg",
        class_="sketch",
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        role="img",
        aria_label=_("Sketch of the installation, not to scale"),
        fill="none",
        stroke_linejoin="round",
        font_family=style.font_family,
        font_size=12.5,
        font_weight=600,
    )
    return mark_safe(drawing)


def _station(sketch: Sketch) -> Iterator[str]:
    source, pump = sketch.source, sketch.pump
    is_submerged = not sketch.has_suction_pipe and source.y < pump.y
    if is_submerged:
        yield from _tank(source, 136, pump.y + 36 - source.y)
    for tank in sketch.reservoirs:
        route = f"M{pump.x} {pump.y}v-{_OUTLET}h60V{sketch.main_y}H{tank.x + 29}V{tank.floor}"
        yield _pipe(route, "discharge")
    for tank in sketch.reservoirs:
        yield from _outlet(tank) if sketch.has_outlets and tank.closed else _tank(tank)
    if not is_submerged:
        yield from _tank(source)
        start = f"M64 {source.y + 18}h14" if sketch.is_flooded else f"M57 {source.y + 17}v-29h21"
        yield _pipe(f"{start}V{pump.y}H{pump.x}", "suction")
    yield element("circle", cx=pump.x, cy=pump.y, r=13, fill=INK)
    yield element("path", d=f"M{pump.x} {pump.y - 8}l7 12h-14z", fill=_LIQUID)
    yield _label(_level(pump.level_m), pump.x - 14, pump.y + 29, "start")
    if sketch.reservoirs_left_out:
        yield _label(f"+{sketch.reservoirs_left_out}", 352, 214)


def _tank(tank: Spot, width: int = 58, depth: int = _TANK_DEPTH) -> Iterator[str]:
    x, y, lid = tank.x, tank.y, f"q{-width / 2} -12 {-width} 0" if tank.closed else ""
    yield element("rect", x=x, y=y, width=width, height=depth, fill=_LIQUID)
    yield element("path", d=f"M{x} {y}h{width}", stroke=BLUE, stroke_width=1.5)
    yield _wall(f"M{x} {y - 8}V{y + depth}h{width}V{y - 8}{lid}")
    yield _label(_level(tank.level_m), x + 28, y - 19)


def _outlet(spot: Spot) -> Iterator[str]:
    x, y = spot.x + 29, spot.y
    yield _pipe(f"M{x} {spot.floor}V{y}m-6 0h12", "discharge")
    spray = f"M{x - 3} {y - 5}q-12 -14 -24 6M{x + 3} {y - 5}q12 -14 24 6"
    yield element("path", d=spray, stroke=BLUE, stroke_width=1.5, stroke_dasharray="3 3")
    yield _label(_level(spot.level_m), x, y - 19)


def _well(static: float | None, dynamic: float | None, setting: float | None) -> Iterator[str]:
    yield element("rect", x=30, y=140, width=44, height=74, fill=_LIQUID)
    yield element("rect", x=30, y=108, width=44, height=32, fill=_LIQUID, fill_opacity=0.4)
    yield _wall(f"M4 {_GROUND}h26m0 -8V214h44V{_GROUND - 8}m0 8H298")
    yield _pipe(f"M52 168V{_GROUND - 16}", "suction")
    yield element("rect", x=42, y=166, width=20, height=42, rx=4, fill=INK)
    yield element("path", d="M52 172l6 11h-12z", fill=_LIQUID)
    wellhead = _("Wellhead")
    yield text(f"{wellhead}: 0", 104, _GROUND + 14, fill=MUTED, font_weight=400)
    depths = (
        (_("Static level"), static, 108),
        (_("Dynamic level"), dynamic, 140),
        (_("Setting depth"), setting, 186),
    )
    for name, depth, y in depths:
        start = 62 if y > 166 else 30
        yield element("path", d=f"M{start} {y}H98", stroke=MUTED, stroke_dasharray="3 3")
        yield _label(name if depth is None else f"{name}: {_level(depth)}", 104, y + 4, "start")


def _delivery(levels: Sequence[float | None]) -> Iterator[str]:
    start = f"M52 {_GROUND - 14}v-2"
    if not levels:
        yield _pipe(f"{start}H150", "discharge")
        return
    is_above = levels[0] is None or levels[0] > 0
    tank = Spot(levels[0], False, x=_RIGHTMOST, y=32 if is_above else _GROUND + 8)
    yield _pipe(f"{start}H290V{tank.y + 18}H{tank.x}", "discharge")
    yield from _tank(tank)
    if len(levels) > 1:
        yield _label(f"+{len(levels) - 1}", 352, 214)


def _wall(route: str) -> str:
    return element("path", d=route, stroke=MUTED, stroke_width=2)


def _pipe(route: str, side: str) -> str:
    """The class lets the form dim the side that is not being filled in."""
    return element("path", d=route, stroke=BLUE, stroke_width=4, class_=f"sketch-{side}")


def _level(level_m: float | None) -> str:
    return "?" if level_m is None else length_text(level_m)


def _label(words: str, x: float, y: float, anchor: str = "middle") -> str:
    return text(words, x, y, fill=INK, text_anchor=anchor)
