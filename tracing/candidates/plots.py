"""Pair the scales into plots: one quantity against flow, with second scales as a check."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import permutations

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.findings import Finding
from tracing import parameters as p
from tracing.candidates.scales import Scale, find_scales
from tracing.candidates.titles import difference, give_titles
from tracing.captions import WITH_MOTOR, measure_of, read_title, size_of
from tracing.doubts import add_doubt
from tracing.extract.marks import Marks, Text, gap_between, holds
from tracing.results import Axis, Box, Panel, units_of

_USUAL_UNITS: dict[str, tuple[str, ...]] = {
    "flow": ("m3/h", "L/s", "L/min", "gpm", "Imp gpm", "m3/min"),
    "head": ("m", "ft", "psi", "kPa", "bar", "MPa"),
    "power": ("kW", "cv"),
    "efficiency": (),
}
# Two scales in one of these ratios can hardly be in other units.
_USUAL_PAIRS = (("m", "ft"), ("m3/h", "gpm"), ("m3/h", "L/s"), ("m3/h", "L/min"), ("L/min", "gpm"))
_MULTIPLIER = re.compile(r"(?<!\d)(?<!\d )[x×] ?1[.,]?0+[²³23]?\b|\b10+[²³23]? ?[x×](?! ?\d)")


@dataclass(eq=False)
class Offer:
    """One way to read an axis."""

    axis: Axis
    cost: float = 0.0


@dataclass(eq=False)
class Measure:
    """An axis of one plot or several, with each way to read it, the likeliest first."""

    offers: list[Offer]
    # To raise unless one way wins clearly.
    doubt: Finding | None = None


@dataclass(eq=False)
class Plot:
    """A panel in the making."""

    panel: Panel
    scales: list[Scale]
    across: Measure
    up: Measure
    # The grid that it is drawn on, which it may share with others.
    frame: Box
    # Of its axes, and so of all its curves.
    doubts: list[Finding] = field(default_factory=list)
    is_named: bool = True
    includes_motor: bool = False

    @property
    def quantity(self) -> str:
        return self.panel.y.quantity

    @property
    def box(self) -> Box:
        return self.panel.box

    def rename(self, quantity: str) -> None:
        for offer in self.up.offers:
            offer.axis.quantity = quantity

    @property
    def numbered(self) -> Box:
        """As far up and down as its numbers go, and half a step more."""
        top, bottom = self.scales[0].ends
        slack = self.scales[0].step / 2
        return self.box[0], top - slack, self.box[2], bottom + slack

    @property
    def text_height(self) -> float:
        return self.scales[0].height

    @property
    def axis_words(self) -> set[Text]:
        texts = [text for scale in self.scales for text in (*scale.ticks, *scale.titles)]
        return {word for text in texts for word in text.words or [text]}


def find_plots(marks: Marks, usual: Counter[str] | None = None) -> list[Plot]:
    """`usual` counts the units that the file's other charts state."""
    scales = find_scales(marks)
    give_titles(scales, marks)
    usual = (usual or Counter()) + Counter(
        s.unit for s in scales if s.unit and s.name and s.snapped
    )
    guessed = _complete_units(scales, usual)
    flows = [scale for scale in scales if scale.unit and not scale.upright]
    # A short column of a table can look like a scale, but stands on no ticks.
    uprights = [s for s in scales if s.unit and s.upright and (s.snapped or _is_spread(s))]
    placed = {scale: flow for scale in uprights if (flow := _nearest_flow(scale, scales))}
    groups = _agreeing(sorted(placed, key=lambda s: _distance(s, placed[s])[0]), placed)
    plots = []
    shared: dict[Scale, Measure] = {}
    for group in groups:
        rivals = _agreeing(_flows_by(group, placed[group[0]], flows, groups), {})
        plot = _plot(group, rivals[0], scales, marks)
        for chosen, measure in ((group, plot.up), (rivals[0], plot.across)):
            axis = measure.offers[0].axis
            if not chosen[0].snapped and len(chosen) < 2:
                add_doubt(plot.doubts, "axis_unsure", quantity=axis.quantity)
            if _is_multiplied(chosen, marks):
                add_doubt(plot.doubts, "unit_guessed", quantity=axis.quantity, unit=axis.unit)
            elif guessed.issuperset(chosen):
                _offer_units(measure, usual)
            elif any(_is_unexplained(scale, chosen) for scale in scales):
                _offer_units(measure, Counter())
        if len(rivals) > 1 and len(rivals[0]) == len(rivals[1]):
            _offer_rival(plot.across, rivals[0][0], rivals[1][0])
        plot.across = shared.setdefault(rivals[0][0], plot.across)
        plots.append(plot)
    return without_rivals(plots)


def _offer_units(measure: Measure, usual: Counter[str]) -> None:
    axis = measure.offers[0].axis
    units = _USUAL_UNITS[measure_of(axis.unit)][: 4 if axis.quantity == "flow" else 2]
    known = [unit for unit in units_of(axis.quantity) if usual[unit]]
    is_settled = known == [axis.unit] and usual[axis.unit] > 1
    cost = p.BOOKLET_UNIT if is_settled else p.UNUSUAL_UNIT
    measure.offers += [Offer(replace(axis, unit=unit), cost) for unit in units if unit != axis.unit]
    measure.doubt = Finding("unit_guessed", {"quantity": axis.quantity, "unit": axis.unit})


def _offer_rival(measure: Measure, own: Scale, rival: Scale) -> None:
    quantity = measure.offers[0].axis.quantity
    cost = p.RIVAL_SCALE + p.OFF_THE_GRID * (own.on_grid and not rival.on_grid)
    measure.offers.append(Offer(rival.axis(quantity, rival.unit or ""), cost))
    units = {"unit": own.unit or "", "other_unit": rival.unit or ""}
    measure.doubt = Finding("scales_disagree", {"quantity": quantity, **units})


def _is_spread(scale: Scale) -> bool:
    return scale.ends[1] - scale.ends[0] > 9 * scale.height


def _complete_units(scales: list[Scale], usual: Counter[str]) -> set[Scale]:
    """A scale whose unit was not read takes the one that agrees with a scale beside it.

    Returns those that had to be guessed.
    """
    for scale in scales:
        scale.unit = "%" if scale.name == "efficiency" else scale.unit
    bare = [scale for scale in scales if not scale.unit and (scale.snapped or scale.name)]
    for scale in bare:
        offers = [
            (difference(scale, unit, other, other.unit or ""), unit, other)
            for other in scales
            if other.unit and other not in bare and _are_neighbours(scale, other)
            if not _are_parted(scale, other, scales)
            for unit in _USUAL_UNITS[measure_of(other.unit)]
            if scale.name is None or unit in units_of(WITH_MOTOR.get(scale.name, scale.name))
        ]
        apart, unit, _ = min(offers, key=lambda offer: offer[0], default=(1, "", None))
        if apart < p.SCALES_AGREE:
            scale.unit = unit
    for one, other in permutations(bare, 2):
        for unit, other_unit in _USUAL_PAIRS if _are_neighbours(one, other) else ():
            is_open = not (one.unit or other.unit) and (unit == "m") == one.upright
            if is_open and difference(one, unit, other, other_unit) < p.SCALES_AGREE / 3:
                one.unit, other.unit = unit, other_unit
    for scale in bare:
        # A lower panel numbers the same flows again, on a grid of its own width.
        twins = [s for s in scales if s.unit and s not in bare and _repeats(scale, s, scales)]
        scale.unit = scale.unit or (twins[0].unit if twins else None)
    guessed = {scale for scale in bare if scale.name and not scale.unit}
    for scale in guessed:
        name = WITH_MOTOR.get(scale.name or "", scale.name)
        scale.unit = max(units_of(name or ""), key=usual.__getitem__)
    return guessed


def _are_neighbours(one: Scale, other: Scale) -> bool:
    """Side by side, or on two sides of one plot."""
    run = max(one.ends[1] - one.ends[0], other.ends[1] - other.ends[0])
    is_near = max(gap_between(one.box, other.box)) < (5 if one.upright else 1.5) * run
    shared = min(one.ends[1], other.ends[1]) - max(one.ends[0], other.ends[0])
    is_alike = one.upright == other.upright and len({one.name, other.name} - {None}) < 2
    return is_alike and is_near and shared > 0.45 * run


def _repeats(scale: Scale, flow: Scale, scales: list[Scale]) -> bool:
    is_alike = (
        not scale.upright and _are_neighbours(scale, flow) and not _are_parted(scale, flow, scales)
    )
    is_apart = gap_between(scale.box, flow.box)[1] > 8 * scale.height
    return is_alike and is_apart and 0.75 < scale.values[-1] / flow.values[-1] < 1.3


def _are_parted(one: Scale, other: Scale, scales: list[Scale]) -> bool:
    """Flow scales of two charts, one over the other: two head scales lie between or beside them."""
    top, bottom = sorted((one.box[1], other.box[1]))
    heads = [
        s for s in scales if s.upright and s.name == "head" and _distance(s, one)[0] < one.step
    ]
    tops = {round(s.ends[1] / (3 * s.height)) for s in heads if top < s.ends[1] + 6 * s.height}
    tops -= {round(s.ends[1] / (3 * s.height)) for s in heads if s.ends[0] > bottom + 6 * s.height}
    return not one.upright and bool(tops) and max(tops) - min(tops) > 3


def _is_unexplained(scale: Scale, group: list[Scale]) -> bool:
    """A full scale right beside these, which no unit makes agree: so theirs may be its unit."""
    return (
        not scale.unit
        and scale.snapped
        and len(scale.ticks) > 4
        and not scale.is_inside
        and len(group) == 1
        and _are_neighbours(scale, group[0])
        and max(gap_between(scale.box, group[0].box)) < 5 * scale.height
    )


def _is_multiplied(group: list[Scale], marks: Marks) -> bool:
    """`× 100` by a scale, with no scale in another unit to show that it does not apply."""
    return len({scale.unit for scale in group}) == 1 and any(
        _MULTIPLIER.search(phrase.text)
        and max(gap_between(phrase.box, scale.box)) < 7 * scale.height
        for phrase in marks.phrases
        for scale in group
    )


def _distance(upright: Scale, flow: Scale) -> tuple[float, float]:
    """How far the upright scale is beside the flow scale's run, and above or below it."""
    left, right = flow.ends
    return gap_between(upright.box, (left, flow.box[1], right, flow.box[3]))


def _nearest_flow(upright: Scale, scales: list[Scale]) -> Scale | None:
    """None for a plot against something else, such as temperature, whose own scale is nearer."""
    near = {
        scale: sum(_distance(upright, scale))
        for scale in scales
        if not scale.upright and (scale.unit or scale.snapped)
        if _distance(upright, scale)[0] < 14 * upright.height + 2.5 * scale.step
    }
    flow = min((scale for scale in near if scale.unit), key=near.__getitem__, default=None)
    return flow if flow and near[flow] < min(near.values()) + 7 * upright.height else None


def _share_a_run(one: Scale, other: Scale) -> bool:
    shared = min(one.ends[1], other.ends[1]) - max(one.ends[0], other.ends[0])
    return shared > 0.5 * min(one.ends[1] - one.ends[0], other.ends[1] - other.ends[0])


def _agreeing(scales: list[Scale], flow_of: dict[Scale, Scale]) -> list[list[Scale]]:
    """Groups that measure the same, the largest first, each led by its first trusted scale."""
    groups: list[list[Scale]] = []
    # "hp" is often printed for cv, and 10 kPa for a metre.
    loose = ("hp", "kPa", "MPa", "bar", "psi", "kgf/cm2")
    for scale in sorted(scales, key=lambda s: (not s.snapped, s.unit in loose, _trust(s))):
        for group in groups:
            first = group[0]
            if (
                difference(scale, scale.unit or "", first, first.unit or "") < p.SCALES_AGREE
                and (not flow_of or _share_a_run(flow_of[scale], flow_of[first]))
                and len({member.name for member in (scale, *group)} - {None}) < 2
            ):
                group.append(scale)
                break
        else:
            groups.append([scale])
    return sorted(groups, key=lambda group: -len({size_of(scale.unit or "") for scale in group}))


def _trust(scale: Scale) -> tuple[bool, bool]:
    """The grid is drawn for one scale, whose numbers are round; the others are added by eye."""
    return not scale.on_grid, scale.unit in ("ft", "gpm", "Imp gpm")


def _flows_by(
    group: list[Scale], nearest: Scale, flows: list[Scale], groups: list[list[Scale]]
) -> list[Scale]:
    """The flow scales that belong to this plot, and those elsewhere that agree with the nearest."""

    def gap(scales: list[Scale], flow: Scale) -> float:
        return min(sum(_distance(scale, flow)) for scale in scales)

    return [
        flow
        for flow in sorted(flows, key=lambda flow: gap(group, flow))
        if difference(flow, flow.unit or "", nearest, nearest.unit or "") < p.SCALES_AGREE / 4
        or (
            _share_a_run(flow, nearest)
            and min(_distance(scale, flow)[1] for scale in group) < 12 * flow.height
            and gap(group, flow) <= min(gap(other, flow) for other in groups) + flow.height
        )
    ]


def _plot(group: list[Scale], flows: list[Scale], scales: list[Scale], marks: Marks) -> Plot:
    upright, flow = group[0], flows[0]
    box = _box(group, flows, scales, marks)
    name = next((scale.name for scale in group if scale.name), None)
    quantity = WITH_MOTOR.get(name or "", name) or measure_of(upright.unit or "")
    if name is None and quantity == "head":
        inside = [phrase for phrase in marks.phrases if holds(box, phrase.x, phrase.y, 20)]
        is_low = upright.values[-1] * size_of(upright.unit or "") <= 20
        is_taken = any(
            other.name == "npshr" and other.unit and _is_as_tall(other, upright) for other in scales
        )
        if (
            is_low
            and not is_taken
            and any(read_title(phrase.text).name == "npshr" for phrase in inside)
        ):
            quantity = "npshr"
    panel = Panel(
        box, flow.axis("flow", flow.unit or ""), upright.axis(quantity, upright.unit or "")
    )
    if quantity in ("npshr", "efficiency") and panel.y.values[1] >= 1000:
        # `2,000` has three decimals here.
        panel.y.values = panel.y.values[0] / 1000, panel.y.values[1] / 1000
    measures = Measure([Offer(panel.x)]), Measure([Offer(panel.y)])
    top, bottom = upright.side
    slack = 3 * upright.height
    frame = (
        box[0],
        top if top < box[1] - slack else box[1],
        box[2],
        bottom if bottom > box[3] + slack else box[3],
    )
    return Plot(panel, [*group, *flows], *measures, frame, [], name is not None, name in WITH_MOTOR)


def _is_as_tall(one: Scale, other: Scale) -> bool:
    shared = min(one.ends[1], other.ends[1]) - max(one.ends[0], other.ends[0])
    return one.upright and shared > 0.7 * max(np.ptp(one.ends), np.ptp(other.ends))


def _box(group: list[Scale], flows: list[Scale], scales: list[Scale], marks: Marks) -> Box:
    """The grid or frame often runs on past the last number."""
    upright, flow = group[0], flows[0]
    left, right = min(s.ends[0] for s in flows), max(s.ends[1] for s in flows)
    top, bottom = min(s.ends[0] for s in group), max(s.ends[1] for s in group)
    left, right = _extended(marks.level_rules, (top, bottom), (left, right), 3.2 * flow.step)
    most = 2.2 * upright.step if len(upright.ticks) > 2 else 0
    high, low = _extended(marks.upright_rules, (left, right), (top, bottom), most)
    # On a grid shared by stacked plots, the next scale in the column ends this one.
    for other in scales:
        if other.upright and other.unit and gap_between(other.box, upright.box)[0] == 0:
            if other.ends[1] < top:
                high = max(high, min(top, other.ends[1] + 1))
            elif other.ends[0] > bottom:
                low = min(low, max(bottom, other.ends[0] - 1))
    return round(left, 1), round(high, 1), round(right, 1), round(low, 1)


def _extended(
    rules: Floats, among: tuple[float, float], run: tuple[float, float], most: float
) -> tuple[float, float]:
    low, high = run
    covered = np.minimum(rules[:, 2], high) - np.maximum(rules[:, 1], low)
    beside = (rules[:, 0] > among[0] - most / 2) & (rules[:, 0] < among[1] + most / 2)
    long = rules[beside & (covered > 0.6 * (high - low))]
    if not len(long):
        return low - most / 3, high + most / 3
    start, end = np.quantile(long[:, 1], 0.3), np.quantile(long[:, 2], 0.7)
    return float(np.clip(start, low - most, low)), float(np.clip(end, high, high + most))


def without_rivals(plots: list[Plot]) -> list[Plot]:
    """Two scales of one quantity on one plot must agree, unless two more outvote the odd one."""
    kept: list[Plot] = []
    for plot in plots:
        rival = next((other for other in kept if _are_rivals(plot, other)), None)
        if rival is None:
            kept.append(plot)
        elif (plot.is_named and not rival.is_named) or _votes(rival) <= _votes(plot):
            _offer_rival(rival.up, rival.scales[0], plot.scales[0])
            rival.scales[1:1] = [scale for scale in plot.scales if scale.upright]
    return sorted(kept, key=lambda plot: (plot.box[1], plot.box[0]))


def _votes(plot: Plot) -> int:
    return sum(scale.upright for scale in plot.scales)


def _are_rivals(one: Plot, other: Plot) -> bool:
    return (
        (one.quantity, one.includes_motor) == (other.quantity, other.includes_motor)
        and _share_a_run(one.scales[0], other.scales[0])
        and _share_a_run(one.scales[-1], other.scales[-1])
    )
