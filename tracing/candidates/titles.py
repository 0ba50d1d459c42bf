"""Give each scale the unit and quantity that the words around it state."""

import math
import re
from itertools import groupby

import numpy as np
from scipy.optimize import linear_sum_assignment

from tracing import parameters as p
from tracing.candidates.scales import Scale
from tracing.captions import can_measure, measure_of, read_title, size_of
from tracing.extract.marks import Marks, Text, gap_between, phrase_of


def difference(one: Scale, unit: str, other: Scale, other_unit: str) -> float:
    """How far two scales differ where both run, as a share of their values; else infinity."""
    low, high = max(one.ends[0], other.ends[0]), min(one.ends[1], other.ends[1])
    shorter = min(one.ends[1] - one.ends[0], other.ends[1] - other.ends[0])
    if one.upright != other.upright or high - low < 0.5 * shorter:
        return math.inf
    if measure_of(unit) != measure_of(other_unit):
        return math.inf
    pixels = np.array([low, high])
    ours, theirs = one.printed(pixels) * size_of(unit), other.printed(pixels) * size_of(other_unit)
    slack = max(_rounding(one) * size_of(unit), _rounding(other) * size_of(other_unit))
    most = max(ours.max(), theirs.max(), 1e-9)
    return float(max(np.abs(ours - theirs).max() - min(slack, 0.04 * most), 0) / most)


def _rounding(scale: Scale) -> float:
    """A second scale may be the first one's ticks converted and rounded, or be set by eye."""
    if scale.log:
        return 0
    step = float(np.median(np.diff(scale.values)))
    is_converted = (scale.values % 1 == 0).all() and step % 5 != 0 and step not in (1, 2, 4)
    return max(0.5 * is_converted, 1.5 / abs(scale.slope))


def give_titles(scales: list[Scale], marks: Marks) -> None:
    ticks = {tick for scale in scales for tick in scale.ticks}
    texts = [
        title
        for phrase in marks.phrases
        if phrase not in ticks
        for is_tick, words in groupby(phrase.words, ticks.__contains__)
        if not is_tick
        for title in _apart(list(words))
    ]
    near = {
        text: read_title(text.text)
        for text in texts
        if not _states_a_figure(text.text) and any(_reach(s, text) < p.TITLE_REACH for s in scales)
    }
    _give_units(scales, {text: title.unit for text, title in near.items() if title.unit})
    for scale in scales:
        if sum(tick.text.endswith("%") for tick in scale.ticks) > len(scale.ticks) / 2:
            scale.unit, scale.titles = "%", []
    owned = {title for scale in scales for title in scale.titles}
    for scale in scales:
        scale.name = near[scale.titles[0]].name if scale.titles else None
    offers = [
        (_name_reach(scale, text), index, text, title.name)
        for text, title in near.items()
        for index, scale in enumerate(scales)
        if title.name and text not in owned and (title.name == "flow") != scale.upright
        if scale.unit is None or can_measure(title.name, scale.unit)
        if not _is_anothers(text, scale, scales)
    ]
    for reach, index, text, name in sorted(offers, key=lambda offer: offer[:2]):
        scale = scales[index]
        if reach < p.TITLE_REACH - 2 and text not in owned and scale.name in (None, name):
            scale.name = name
            scale.titles.append(text)
            owned.add(text)


def _apart(words: list[Text]) -> list[Text]:
    """`[m] [ft]` heads two scales."""
    units = [read_title(word.text).unit for word in words]
    if len(words) == 2 and None not in units and units[0] != units[1] and words[0].is_level:
        return [phrase_of([word]) for word in words]
    return [phrase_of(words)]


def _states_a_figure(text: str) -> bool:
    """`7.5 kW` and `60 %` label lines, not axes."""
    return bool(re.search(r"(?:^|[\s(=])\d+(?:[.,/]\d+)?\s?(?:[A-Za-z%]|$)", text)) and not (
        re.search(r"m ?3 ?/", text)
    )


def _give_units(scales: list[Scale], units: dict[Text, str]) -> None:
    """Each title goes to one scale: the nearest, unless another makes two scales agree."""
    offers = [
        (row, column, scale, unit, reach)
        for row, scale in enumerate(scales)
        for column, (text, unit) in enumerate(units.items())
        if (measure_of(unit) == "flow") != scale.upright
        and (reach := _reach(scale, text)) < p.TITLE_REACH
        if not _is_anothers(text, scale, scales)
    ]
    gains = np.zeros((len(scales), len(units)))
    for row, column, scale, unit, reach in offers:
        confirmed = any(
            other is not scale
            and size_of(unit) != size_of(other_unit)
            and difference(scale, unit, other, other_unit) < p.SCALES_AGREE
            for _, _, other, other_unit, _ in offers
        )
        gains[row, column] = (
            (p.TITLE_REACH - reach) ** 2 / p.TITLE_REACH + 8 * confirmed + 3 * scale.snapped
        )
    texts = list(units)
    for row, column in zip(*linear_sum_assignment(gains, maximize=True), strict=True):
        if gains[row, column]:
            scales[row].unit, scales[row].titles = units[texts[column]], [texts[column]]


def _is_anothers(text: Text, scale: Scale, scales: list[Scale]) -> bool:
    """A title written up the page, past this scale's end but alongside another scale."""
    return (
        text.is_upright
        and gap_between(scale.box, text.box)[1] > 0
        and any(
            other.upright and other.ends[0] < text.y < other.ends[1] and _reach(other, text) < 6
            for other in scales
        )
    )


def _reach(scale: Scale, text: Text) -> float:
    """How far a text is from where the scale's title could be, in heights of a digit."""
    height = max(scale.height, min(text.height, 1.5 * scale.height))
    across, down = gap_between(scale.box, text.box)
    aside, beyond = (across, down) if scale.upright else (down, across)
    # A title past the end may leave room for a number or two that are not printed.
    beyond = max(beyond - 2 * scale.step, min(beyond / 3, 2.5 * height))
    # A short scale's title may head its column at the top of the frame.
    if scale.upright and not across and text.y < scale.box[1] and text.is_level:
        is_framed = scale.side[0] - 3 * height < text.y < scale.side[0] + 4 * height
        beyond = min(beyond, 3 * height) if is_framed else beyond
    if not scale.upright:
        return math.inf if text.is_upright else (1.5 * aside + beyond) / height
    if text.is_upright:
        return (aside + beyond) / height
    off_line = abs(text.x - (scale.box[0] + scale.box[2]) / 2)
    return (1.5 * aside + 0.3 * off_line + beyond) / height


def _name_reach(scale: Scale, text: Text) -> float:
    """A name is most often written right by its unit."""
    beside = [sum(gap_between(text.box, title.box)) / scale.height for title in scale.titles]
    return min([_reach(scale, text) + 1.5, *(1.5 * gap for gap in beside)])
