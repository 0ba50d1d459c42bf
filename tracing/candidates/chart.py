"""Gather, for each chart of a page, all that could be part of it."""

import math
import re
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from typing import Any

import numpy as np

from tracing import parameters as p
from tracing.candidates import lines as shapes
from tracing.candidates.labels import Name, apart, mended, series_in
from tracing.candidates.plots import Plot, without_rivals
from tracing.candidates.pointing import Pointing
from tracing.captions import WITH_MOTOR, read_title
from tracing.extract.marks import (
    Marks,
    Stroke,
    Text,
    gap_between,
    holds,
    phrase_of,
    resampled,
    union,
)
from tracing.labels import name_key
from tracing.results import Box

_MOTOR_INCLUDED = re.compile(
    r"(inclu|consider)\w+ .{0,30}(motor efficiency|(rendimi?ento|efici.ncia) d[eo]l? motor)", re.I
)


@dataclass(eq=False)
class Candidates:
    # The head's first.
    plots: list[Plot]
    # For each line, what it costs as a curve of each plot that could have it.
    homes: dict[Stroke, dict[Plot, float]]
    # The lines that can be no curve, and the texts that are no scale's.
    loose: list[Stroke]
    texts: list[Text]
    texts_by: dict[Plot, list[Text]] = field(default_factory=dict)
    pointing: dict[Plot, Pointing] = field(default_factory=dict)
    series: list[list[Name]] = field(default_factory=list)
    # Lines that are called the motor's.
    with_motor: set[Stroke] = field(default_factory=set)
    says_motor_included: bool = False
    # The highest figure on the head plot that could be an efficiency.
    best_efficiency: float | None = None
    speed_rpm: float | None = None

    def __post_init__(self) -> None:
        self.mentions = cache(self._mentions)
        self.distance = cache(self._distance)
        self.nearest = cache(self._nearest)
        self.is_repeated = cache(self._is_repeated)

    @property
    def box(self) -> Box:
        return union([plot.box for plot in self.plots])

    def options(self) -> dict[Any, list[Any]]:
        """What `solve` chooses among: each axis's reading, and each line's plot or none."""
        options: dict[Any, list[Any]] = {
            measure: list(measure.offers)
            for plot in self.plots
            for measure in (plot.across, plot.up)
        }
        # The least likely lines are the first to be tried elsewhere.
        for line, homes in sorted(
            self.homes.items(),
            key=lambda item: (-round(min(item[1].values())), shapes.width_of(item[0])),
        ):
            options[line] = sorted([*homes, None], key=lambda plot: homes[plot] if plot else -1)
        return options

    def _distance(self, name: Name, head: Stroke) -> float:
        main = self.plots[0]
        texts = [text for text in name.texts if text in self.texts_by[main]]
        return min([p.LABEL_REACH, *(self.pointing[main].distance(t, head) for t in texts)])

    def _nearest(self, text: Text, but: Plot | None = None) -> float:
        """How far it is from any line, or from any that cannot be that plot's."""
        distances = [
            self.pointing[plot].distance(text, line)
            for plot in self.plots
            if text in self.texts_by[plot]
            for line in self.pointing[plot].lines
            if but not in self.homes[line]
        ]
        return min(distances, default=math.inf)

    def _is_repeated(self, name: Name) -> bool:
        """Whether it is a pump's wherever it stands: another panel or a legend says so."""
        return self._is_listed(name) or (
            name.cost <= p.KINDS["speed"]
            and any(
                self.pointing[plot].distance(text, line) < p.LABEL_REACH
                for plot in self.plots[1:]
                for text in name.texts
                if text in self.texts_by[plot]
                for line in self.pointing[plot].lines
            )
        )

    def _is_listed(self, name: Name) -> bool:
        main, rivals = self.plots[0], next(series for series in self.series if name in series)
        return (
            name.is_ranked
            and name.kind != "motor"
            and any(
                abs(text.box[2] - other.box[2]) < text.height
                and abs(text.y - other.y) < 3 * text.height
                for text in name.texts
                if holds(main.box, text.x, text.y) and self.nearest(text) > p.LABEL_REACH / 2
                for rival in rivals
                for other in rival.texts
                if rival is not name
            )
        )

    def _mentions(self, name: Name, plot: Plot) -> list[tuple[Text, float]]:
        """The texts by a plot that give this name, whole or in short, each with its cost."""
        rivals = next(series for series in self.series if name in series)
        found = []
        for text in self.texts_by[plot]:
            if text in name.texts:
                found.append((text, 0.0))
            elif all(text not in other.texts for other in rivals if other.cost <= name.cost):
                meant = [other for other in rivals if _is_short_for(mended(text), other)]
                found += [(text, p.PARTIAL_LABEL)] * (meant == [name])
        return found


def _is_short_for(written: str, name: Name) -> bool:
    short, whole = name_key(written), name_key(name.label.text)
    has_figure = len(short) > 1 and re.search(r"\d", short)
    is_part = whole.endswith(f"-{short}") or whole.startswith(f"{short}-")
    return bool(has_figure and (is_part or re.fullmatch(rf"{re.escape(whole)}(-[a-z]+)+", short)))


def free_texts(plots: list[Plot], marks: Marks) -> list[Text]:
    taken = {word for plot in plots for word in plot.axis_words}
    return [
        phrase if len(run := list(words)) == len(phrase.words) else phrase_of(run)
        for phrase in marks.phrases
        for is_taken, words in groupby(phrase.words, taken.__contains__)
        if not is_taken
    ]


def find_charts(
    plots: list[Plot], strokes: list[Stroke], texts: list[Text], marks: Marks
) -> list[Candidates]:
    strokes = [line for line in strokes if not (line.traced and _is_lettering(line, texts))]
    functions = {drawn: shapes.as_function(drawn) for drawn in strokes}
    loose = [drawn for drawn, line in functions.items() if line is None]
    lines = shapes.continued([line for line in functions.values() if line])
    lines = shapes.bridged(lines, texts)
    columns = _columns(_with_npshr_named(plots, lines))
    plots = [plot for column in columns for plot in column]
    homes = {line: shapes.homes_of(line, plots) for line in lines}
    charts = []
    for column in columns:
        own = [line for line in lines if homes[line] and _likeliest(homes[line]) in column]
        own = sorted(own, key=shapes.width_of, reverse=True)[: p.MOST_LINES]
        offered = {line: {k: v for k, v in homes[line].items() if k in column} for line in own}
        rest = [line for line in (*loose, *lines) if line not in offered]
        charts.append(_described(Candidates(column, offered, rest, texts), plots, marks))
    return charts


def _is_lettering(line: Stroke, texts: list[Text]) -> bool:
    """In a picture, a row of letters can be followed as a line is."""
    points = resampled(line.points, line.length / 15)
    for text in texts:
        if gap_between(text.box, line.box) == (0, 0) and line.length < 2 * text.length:
            along, below = text.offsets(points)
            if ((np.abs(along) < 0.6 * text.length) & (np.abs(below) < text.height)).mean() > 0.7:
                return True
    return False


def _likeliest(homes: dict[Plot, float]) -> Plot:
    return min(homes, key=homes.__getitem__)


def _described(found: Candidates, plots: list[Plot], marks: Marks) -> Candidates:
    pieces = [piece for text in found.texts for piece in apart(text)]
    pointers = [line for line in (*found.loose, *found.homes) if line.length < 250]
    for plot in found.plots:
        lines = [line for line, homes in found.homes.items() if plot in homes]
        others = [line for line in pointers if line not in lines or line.length < 120]
        found.pointing[plot] = Pointing(lines, others, marks.colours)
        reach = (9 if plot is found.plots[0] else 5) * plot.text_height
        near = [t for t in pieces if _away(t, plot) < reach and not _is_anothers(t, plot, plots)]
        found.texts_by[plot] = sorted(near, key=lambda text: _away(text, plot))[: p.MOST_TEXTS]
        _weigh_captions(found, plot)
    texts = list({text: None for near in found.texts_by.values() for text in near})
    found.series = series_in(texts, marks.phrases, found.plots[0].box)
    found.says_motor_included = any(_MOTOR_INCLUDED.search(text.text) for text in found.texts)
    return found


def _away(text: Text, plot: Plot) -> float:
    return max(gap_between(text.box, plot.box))


def _is_anothers(text: Text, plot: Plot, plots: list[Plot]) -> bool:
    return _away(text, plot) > 2 * text.height and any(
        holds(other.box, text.x, text.y) for other in plots
    )


def _weigh_captions(found: Candidates, plot: Plot) -> None:
    """`P2`, `η` or `Q-H` says which quantity the nearest line that could have it is of."""
    pointing = found.pointing[plot]
    for text in found.texts_by[plot] if pointing.lines else ():
        name = read_title(re.sub(r"^Q ?[-–/]? ?(?=[HPNη])", "", text.text)).name
        name = "power" if re.fullmatch(r"(Q ?[-–/] ?)?P", text.text) else name
        if name and WITH_MOTOR.get(name, name) == plot.quantity:
            line = min(pointing.lines, key=lambda line: pointing.distance(text, line))
            if (distance := pointing.distance(text, line)) < p.LABEL_REACH:
                found.homes[line][plot] += p.NAMED_LINE * (1 - distance / p.LABEL_REACH)
                found.with_motor.update([line] * (name in WITH_MOTOR))


def _with_npshr_named(plots: list[Plot], lines: list[Stroke]) -> list[Plot]:
    """A low plot in metres, by a head plot, is of NPSHr if its lines are more like that."""
    heads = [plot for plot in plots if plot.quantity == "head"]
    for plot in heads:
        if not plot.is_named and any(_is_over(other, plot, 1.0) for other in heads):
            costs = []
            for quantity in ("head", "npshr"):
                plot.rename(quantity)
                costs.append(sum(min([0, *shapes.homes_of(n, [plot]).values()]) for n in lines))
            plot.rename("npshr" if costs[1] < costs[0] else "head")
    return without_rivals(sorted(plots, key=lambda plot: not plot.is_named))


def _is_over(one: Plot, other: Plot, times: float) -> bool:
    """In line with the other, and so many times as tall."""
    return _in_line(one, other) and one.box[3] - one.box[1] > times * (other.box[3] - other.box[1])


def _in_line(one: Plot, other: Plot) -> bool:
    shared = min(one.box[2], other.box[2]) - max(one.box[0], other.box[0])
    return shared > 0.6 * (one.box[2] - one.box[0])


def _columns(plots: list[Plot]) -> list[list[Plot]]:
    """Each head plot, with the other plots above or below it."""
    heads = [plot for plot in plots if plot.quantity == "head"]
    # A low head plot that shares a taller one's flows shows one stage of the same pumps.
    columns = {
        plot: [plot]
        for plot in heads
        if not any(
            _is_over(other, plot, 1.8) and other.panel.x.agrees(plot.panel.x) for other in heads
        )
    }
    for plot in plots:
        over = [head for head in columns if _in_line(head, plot)]
        if plot.quantity != "head" and (over := over or list(columns)[: len(columns) == 1]):
            # Other panels nearly always stand under their head panel.
            nearest = min(
                over,
                key=lambda head: (
                    head.box[1] > plot.box[3] - 5,
                    gap_between(head.box, plot.box)[1],
                ),
            )
            columns[nearest].append(plot)
    return list(columns.values())
