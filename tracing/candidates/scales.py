"""Rows and columns of numbers that grow evenly, each set on the ticks or grid beside it."""

import math
import re
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from hydraulics.arrays import Floats
from tracing.extract.marks import Marks, Text, gap_between, number_in, union
from tracing.results import Axis, Box, Point

_MOST_NUMBERS = 3000
_LONGEST_LINE = 120
# A legend of these grows as evenly as a scale does.
_A_LABEL = re.compile(r"[Øø⌀∅φ] ?[\d.,]+( mm)?|[\d.,]+ (mm|rpm|V|Hz)")


@dataclass(eq=False)
class Scale:
    # Up the page, as heads are; otherwise across it, as flows are.
    upright: bool
    ticks: list[Text]
    values: Floats
    log: bool
    # pixel = start + slope × value, or × its logarithm.
    start: float = 0.0
    slope: float = 1.0
    snapped: bool = False
    on_grid: bool = False
    bends: list[Point] = field(default_factory=list)
    # The grid runs through it, as it does through a column of labels.
    is_inside: bool = False
    # Where the line that it stands along starts and ends.
    side: tuple[float, float] = (math.inf, -math.inf)
    # From its titles. A unit alone leaves the quantity unnamed: metres may be an NPSHr.
    unit: str | None = None
    name: str | None = None
    titles: list[Text] = field(default_factory=list)

    @cached_property
    def box(self) -> Box:
        return union([tick.box for tick in self.ticks])

    @cached_property
    def height(self) -> float:
        return float(np.median([tick.height for tick in self.ticks]))

    @property
    def even(self) -> Floats:
        return np.log(self.values) if self.log else self.values

    @cached_property
    def ends(self) -> tuple[float, float]:
        """Its first and last pixels on the page."""
        pixels = self.start + self.slope * self.even
        return float(pixels.min()), float(pixels.max())

    @cached_property
    def step(self) -> float:
        return abs(self.slope) * float(np.median(np.diff(self.even)))

    def printed(self, pixels: Floats) -> Floats:
        even = (pixels - self.start) / self.slope
        return np.exp(even) if self.log else even

    def axis(self, quantity: str, unit: str) -> Axis:
        first, last = (self.start + self.slope * self.even[[0, -1]]).round(2).tolist()
        values = float(self.values[0]), float(self.values[-1])
        return Axis(quantity, unit, (first, last), values, self.log, self.bends)


def find_scales(marks: Marks) -> list[Scale]:
    numbers = [
        word
        for phrase in marks.phrases
        if not _A_LABEL.fullmatch(phrase.text)
        for word in ([phrase] if _is_spaced_thousands(phrase) else phrase.words)
        if number_in(word.figure) is not None
        if word.is_level or word.is_upright or (word.score and len(word.text) == 1)
    ]
    if len(numbers) > _MOST_NUMBERS:
        return []
    found = [
        run
        for upright in (False, True)
        for line in _lines(numbers, upright)
        for run in _runs(line, upright)
    ]
    scales: list[Scale] = []
    taken: set[Text] = set()
    for scale in sorted(found, key=lambda scale: (-len(scale.ticks), scale.log)):
        # Two scales may share the zero at their corner.
        own = [tick for tick, value in zip(scale.ticks, scale.values, strict=True) if value]
        if taken.isdisjoint(own):
            _calibrate(scale, marks.level_rules if scale.upright else marks.upright_rules)
            if scale.snapped or not scale.log or len(own) > 5:
                taken.update(own)
                scales.append(scale)
    spare = [number for number in numbers if all(number not in s.ticks for s in scales)]
    scales += _of_two_numbers(spare, scales, marks)
    for scale in scales:
        scale.side = _side(scale, marks.upright_rules if scale.upright else marks.level_rules)
    return scales


def _side(scale: Scale, rules: Floats) -> tuple[float, float]:
    low, high = scale.box[::2] if scale.upright else scale.box[1::2]
    away = np.maximum(rules[:, 0] - high, low - rules[:, 0])
    covered = np.minimum(rules[:, 2], scale.ends[1]) - np.maximum(rules[:, 1], scale.ends[0])
    beside = (away < 4 * scale.height) & (covered > 0.8 * np.ptp(scale.ends))
    if not beside.any():
        return scale.ends
    _, start, end = rules[beside][away[beside].argmin()].tolist()
    return min(start, scale.ends[0]), max(end, scale.ends[1])


def _of_two_numbers(numbers: list[Text], scales: list[Scale], marks: Marks) -> list[Scale]:
    """A low panel may number only the ends of its frame, in the column of a fuller scale."""
    found: list[Scale] = []
    for guide in (scale for scale in scales if scale.upright and scale.snapped):
        column = [n for n in numbers if gap_between(n.box, guide.box)[0] == 0]
        for upper, lower in pairwise(sorted(column, key=lambda number: number.y)):
            values = np.array([number_in(tick.figure) or 0.0 for tick in (lower, upper)])
            scale = Scale(True, [lower, upper], values, False)
            is_new = all(gap_between(scale.box, s.box) != (0, 0) for s in (*scales, *found))
            if values[1] > values[0] and lower.y - upper.y > 3 * scale.height and is_new:
                found += [scale] * _set_on_frame(scale, marks)
    return found


def _set_on_frame(scale: Scale, marks: Marks) -> bool:
    """Whether a frame ends at both its numbers, which are often set a little inside it.

    Any other two may be what OCR made of a fuller scale, and nothing would show a misreading.
    """
    rules = marks.level_rules
    near = np.maximum(rules[:, 1] - scale.box[2], scale.box[0] - rules[:, 2]) < 3 * scale.height
    long = rules[near & (rules[:, 2] - rules[:, 1] > 12 * scale.height), 0]
    lower, upper = (long[np.abs(long - tick.y) < scale.height] for tick in scale.ticks)
    if not (len(lower) and len(upper)):
        return False
    scale.start, scale.slope = _line_through(scale.values, np.array([lower.max(), upper.min()]))
    scale.snapped = scale.on_grid = True
    past = np.subtract(_side(scale, marks.upright_rules), scale.ends)
    return bool(np.abs(past).max() < 1.5 * scale.height)


def _is_spaced_thousands(phrase: Text) -> bool:
    return len(phrase.words) == 2 and len(phrase.words[0].text) < 3 and phrase.text[-2:] == "00"


def _lines(numbers: list[Text], upright: bool) -> list[list[Text]]:
    """Numbers of one size, lined up by their middles or by either side, in the order of growth."""
    boxes = np.array([number.box for number in numbers]).reshape(-1, 4)
    heights = np.array([number.height for number in numbers])
    low, high = (boxes[:, 0], boxes[:, 2]) if upright else (boxes[:, 1], boxes[:, 3])
    guides = np.array([low, high, (low + high) / 2])
    # OCR cannot tell the height of a lone 1.
    is_slim = np.array([number.score is not None and number.text == "1" for number in numbers])
    lines = set()
    for index, height in enumerate(heights):
        lined_up = np.abs(guides - guides[:, [index]]).min(0) < (0.7 if upright else 0.5) * height
        alike = np.abs(np.log(heights / height)) < np.where(is_slim | is_slim[index], 0.9, 0.45)
        lines.add(tuple(np.flatnonzero(lined_up & alike).tolist()))
    return [
        sorted((numbers[index] for index in line), key=lambda tick: -tick.y if upright else tick.x)
        for line in sorted(lines)
        if 3 <= len(line) <= _LONGEST_LINE
    ]


def _runs(line: list[Text], upright: bool) -> list[Scale]:
    places = [-tick.y if upright else tick.x for tick in line]
    readings = {
        tuple(number_in(tick.figure, thousands) or 0.0 for tick in line): None
        for thousands in (True, False)
    }
    scales = []
    for values in readings:
        for log in (False, True):
            even = [math.log(v) if v else math.nan for v in values] if log else list(values)
            seen: set[tuple[int, int]] = set()
            for first in range(len(line) - 1):
                for second in range(first + 1, min(first + 3, len(line))):
                    if (first, second) in seen or not even[second] > even[first]:
                        continue
                    run = _grown([first, second], places, even, line[first].height)
                    seen.update(pairwise(run))
                    run = _trimmed(run, places)
                    run = run if log else _without_odd_ends(run, values)
                    chosen = np.array([values[index] for index in run])
                    if len(run) > 2 + log and _is_regular(chosen, log):
                        scales.append(Scale(upright, [line[i] for i in run], chosen, log))
    return scales


def _grown(run: list[int], places: list[float], even: list[float], height: float) -> list[int]:
    """Add the numbers that stand where the run predicts; a misprint is passed over."""
    if places[run[1]] - places[run[0]] < height:
        return run
    for index in (*range(run[1] + 1, len(places)), *range(run[0] - 1, -1, -1)):
        span = places[run[-1]] - places[run[0]]
        step = span / (len(run) - 1)
        end = run[-1] if index > run[-1] else run[0]
        away = places[index] - places[end]
        expected = (even[index] - even[end]) * span / (even[run[-1]] - even[run[0]])
        allowed = min(max(0.75 * height, 0.06 * step), 0.35 * step)
        if 0.8 * height < abs(away) < 4.3 * step and abs(away - expected) < min(
            allowed, abs(away) / 2
        ):
            run.insert(len(run) if index > end else 0, index)
    return run


def _trimmed(run: list[int], places: list[float]) -> list[int]:
    """A number far past either end is more likely the next scale's, and fits by chance."""
    while len(run) > 3:
        steps = np.diff([places[index] for index in run])
        if steps[-1] > 1.6 * steps[:-1].max() or (
            run[-1] - run[-2] > 1 and steps[-1] > 1.6 * steps[-2]
        ):
            run = run[:-1]
        elif steps[0] > 1.9 * steps[1:].max():
            run = run[1:]
        else:
            break
    return run


def _without_odd_ends(run: list[int], values: tuple[float, ...]) -> list[int]:
    """Where all other steps are equal, a different one at the foot is to the next panel's top."""
    steps = np.diff([values[index] for index in run])
    if len(steps) > 3 and np.ptp(steps[1:]) < 1e-9 and 0.01 < steps[0] / steps[1] % 1 < 0.99:
        return run if values[run[0]] == 0 else run[1:]
    return run


def _is_regular(values: Floats, log: bool) -> bool:
    if log:
        leading = values / 10 ** np.floor(np.log10(values))
        is_round = np.isin(leading.round(3), (1.2, 1.4, 1.5, 1.6, 1.8, 2.5, 3.5, *range(1, 11)))
        return bool(values[-1] > 2.4 * values[0] and is_round.all())
    steps = np.diff(values)
    if len(steps) == 2:
        return bool(abs(steps[0] / steps[1] - 1) < 0.13)
    multiples = steps / np.sort(steps)[(len(steps) - 1) // 4]
    return bool((np.abs(multiples - multiples.round()) < 0.13).mean() > 0.7)


def _calibrate(scale: Scale, rules: Floats) -> None:
    """Numbers are set by eye, so the lines that they stand by are trusted over them."""
    even = scale.even
    middles = np.array([tick.y if scale.upright else tick.x for tick in scale.ticks])
    scale.start, scale.slope = _line_through(even, middles)
    span = float(np.ptp(middles))
    expected = scale.start + scale.slope * even
    snapped = np.array([_rule_at(rules, place, scale) for place in expected])
    good = np.isfinite(snapped)
    needed = max(3, 0.6 * len(even))
    if good.sum() >= needed:
        start, slope = _line_through(even[good], snapped[good])
        good &= np.abs(snapped - start - slope * even) < max(1.5, 0.008 * span)
    if good.sum() < needed:
        return
    scale.snapped = True
    lengths = (np.abs(rules[:, 0] - snapped[good, None]) < 1.5) @ (rules[:, 2] - rules[:, 1])
    low, high = scale.box[::2] if scale.upright else scale.box[1::2]
    is_beside = (rules[:, 0] > middles.min()) & (rules[:, 0] < middles.max())
    scale.is_inside = bool((is_beside & (rules[:, 1] < low) & (rules[:, 2] > high)).sum() > 1)
    scale.on_grid = bool((lengths > 12 * scale.height).mean() > 0.7)
    scale.slope, scale.start = np.polyfit(even[good], snapped[good], 1).tolist()
    fitted = scale.start + scale.slope * even[good]
    if np.abs(fitted - snapped[good]).max() > max(0.8, 0.003 * span):
        pairs = np.column_stack([snapped[good], fitted]).round(2).tolist()
        scale.bends = sorted((at, to) for at, to in pairs)


def _line_through(even: Floats, pixels: Floats) -> tuple[float, float]:
    """By Theil and Sen's medians, which a few strays do not move."""
    first, second = np.triu_indices(len(even), 1)
    slope = float(np.median((pixels[second] - pixels[first]) / (even[second] - even[first])))
    return float(np.median(pixels - slope * even)), slope


def _rule_at(rules: Floats, place: float, scale: Scale) -> float:
    """The nearest line, preferring one that reaches out to the number as a tick does."""
    low, high = scale.box[::2] if scale.upright else scale.box[1::2]
    off = np.abs(rules[:, 0] - place)
    short = np.maximum(np.maximum(rules[:, 1] - high, low - rules[:, 2]), 0)
    near = (off < min(0.7 * scale.height, 0.3 * scale.step)) & (short < 3 * scale.height)
    return float(rules[near][(off + 0.5 * short)[near].argmin(), 0]) if near.any() else math.nan
