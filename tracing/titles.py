"""Give each scale the unit and quantity that the words around it state."""

import math
import re
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from hydraulics import vocabulary
from tracing.marks import Marks, Text, gap_between, phrase_of
from tracing.results import FIELD_OF, units_of
from tracing.scales import Scale

# These two are drawn like the pump's own, but count the motor's losses too.
WITH_MOTOR = {"input_power_kw": "power", "overall_efficiency_pct": "efficiency"}
_NAMES = {field: name for name, field in FIELD_OF.items()} | {name: name for name in WITH_MOTOR}
# Makers round 1 m of water to 10 kPa, and take hp for cv.
AGREEMENT = 0.035
_FAR = 9.0
# OCR takes the small 3 of m³ for almost anything, and the l of litres for a 1 or an I.
_MISREADINGS = (
    (r"\bm[^a-zA-Z3/]? ?/ ?(?=h)|\bm[²2?'\"*°]/|\bm[²³][½7%l]?(?=h)", "m3/"),
    (r"(?<![\w.])[1I|]?/(min|s|sec|seg)\b", r" l/\1"),
    (r"\bev\b", "cv"),
)


class Title(NamedTuple):
    name: str | None
    unit: str | None


def measure_of(unit: str) -> str:
    """The quantity that a unit alone suggests."""
    return next(name for name in FIELD_OF if unit in units_of(name))


def size_of(unit: str) -> float:
    return units_of(measure_of(unit))[unit]


@lru_cache(maxsize=4000)
def read_title(text: str) -> Title:
    """From the longest stretches of its words that the vocabulary knows."""
    for misread, meant in _MISREADINGS:
        text = re.sub(misread, meant, text)
    words = re.findall(r"[^\s()\[\]{},;:|]+", text)
    name = unit = None
    if len(words) > 10:
        return Title(None, None)
    for count in range(len(words), 0, -1):
        for start in range(len(words) - count + 1):
            part = " ".join(words[start : start + count])
            label = vocabulary.read_label(part)
            # A lone letter among other words is too often something else.
            is_stray = len(part) == 1 and len(words) > 4
            if label is None or label.quantity not in _NAMES or is_stray:
                continue
            if label.is_named and name is None and part not in ("p", "P"):
                name = _NAMES[label.quantity]
            if label.factor and unit is None:
                unit = label.unit
    return Title(name if unit is None or _fits(name, unit) else None, unit)


def _fits(name: str | None, unit: str) -> bool:
    return name is not None and unit in units_of(WITH_MOTOR.get(name, name))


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
        if not _states_a_figure(text.text) and any(_reach(s, text) < _FAR for s in scales)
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
        if scale.unit is None or _fits(title.name, scale.unit)
        if not _is_anothers(text, scale, scales)
    ]
    for reach, index, text, name in sorted(offers, key=lambda offer: offer[:2]):
        scale = scales[index]
        if reach < _FAR - 2 and text not in owned and scale.name in (None, name):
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
        if (measure_of(unit) == "flow") != scale.upright and (reach := _reach(scale, text)) < _FAR
        if not _is_anothers(text, scale, scales)
    ]
    gains = np.zeros((len(scales), len(units)))
    for row, column, scale, unit, reach in offers:
        confirmed = any(
            other is not scale
            and size_of(unit) != size_of(other_unit)
            and difference(scale, unit, other, other_unit) < AGREEMENT
            for _, _, other, other_unit, _ in offers
        )
        gains[row, column] = (_FAR - reach) ** 2 / _FAR + 8 * confirmed + 3 * scale.snapped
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
