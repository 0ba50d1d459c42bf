"""From a page's plots and lines to its charts: which line is which curve, and of which pump."""

import re
from collections import defaultdict
from itertools import groupby

import numpy as np

from hydraulics.arrays import Floats
from tracing import facts, shapes
from tracing.checks import check_chart
from tracing.contours import find_contours
from tracing.doubts import add_doubt
from tracing.marks import Marks, Stroke, Text, gap_between, holds, phrase_of, resampled, union
from tracing.naming import Drawn, head_pairs, name_heads, name_like_heads, name_lone_head
from tracing.pairing import pair_up
from tracing.plots import Plot
from tracing.results import Box, Chart, Curve, Page
from tracing.titles import WITH_MOTOR, read_title

_MOTOR_INCLUDED = re.compile(
    r"(inclu|consider)\w+ .{0,30}(motor efficiency|(rendimi?ento|efici.ncia) d[eo]l? motor)", re.I
)
_POINTS = 40
# Pixels across, about 5 cm of a page: a smaller plot is a sketch.
_SMALLEST = 300


def read_charts(page: Page, plots: list[Plot], lines: list[Stroke], marks: Marks) -> list[Chart]:
    """`page` has its tables already, and is given a note for a chart that yields nothing."""
    texts = [
        text
        for text in _free_texts(plots, marks)
        if not any(holds(table.box, text.x, text.y) for table in page.tables)
    ]
    sorted_lines, unsure, others = _sort_lines(plots, lines, texts)
    columns = _columns(plots, sorted_lines, texts)
    if _is_a_lesson(plots, others, texts):
        return []
    charts = []
    for column in columns:
        reader = _ChartReader(column, sorted_lines, unsure, others, texts, marks)
        rivals = [union([plot.box for plot in other]) for other in columns if other is not column]
        if column[0].box[2] - column[0].box[0] < _SMALLEST:
            continue
        chart = reader.read(rivals)
        if shapes.is_coverage(sorted_lines[column[0]], others, column[0], reader.closely_labelled):
            add_doubt(page.notes, "coverage_chart")
            continue
        if not reader.heads:
            add_doubt(page.notes, "no_curves")
        charts.append(chart)
    return charts


def _is_a_lesson(plots: list[Plot], others: list[Stroke], texts: list[Text]) -> bool:
    """Whether sentences all round point into the chart, to teach how such charts are read."""

    def is_plotted(point: Floats) -> bool:
        return any(holds(plot.box, point[0], point[1]) for plot in plots)

    prose = [text for text in texts if len(re.findall(r"\b[a-z]{2,}", text.text)) > 2]
    arrows = [
        line
        for line in others
        for tail, tip in (line.points[[0, -1]], line.points[[-1, 0]])
        if is_plotted(tip) and not is_plotted(tail)
        if any(holds(text.box, tail[0], tail[1], 3 * text.height) for text in prose)
    ]
    return len(arrows) >= 3


def _free_texts(plots: list[Plot], marks: Marks) -> list[Text]:
    taken = {word for plot in plots for word in plot.axis_words}
    return [
        phrase if len(run := list(words)) == len(phrase.words) else phrase_of(run)
        for phrase in marks.phrases
        for is_taken, words in groupby(phrase.words, taken.__contains__)
        if not is_taken
    ]


def _texts_by(plot: Plot, texts: list[Text], margin: float = 5) -> list[Text]:
    return [t for t in texts if max(gap_between(t.box, plot.box)) < margin * plot.text_height]


def _sort_lines(
    plots: list[Plot], lines: list[Stroke], texts: list[Text]
) -> tuple[dict[Plot, list[Stroke]], set[Stroke], list[Stroke]]:
    """Each plot's curves; those that could be another plot's; and the lines that are no curves."""
    homes: dict[Stroke, list[Plot]] = {}
    functions = {drawn: shapes.as_function(drawn) for drawn in lines}
    others = [drawn for drawn, line in functions.items() if line is None]
    for line in shapes.continued([line for line in functions.values() if line]):
        around = [
            plot
            for plot in plots
            if shapes.width_of(line) > 0.12 * (plot.box[2] - plot.box[0])
            and line.box[3] - line.box[1] > 1.5
            and shapes.share_inside(line, plot.box) > 0.85
            and shapes.could_be(line, plot)
        ]
        if around:
            homes[line] = around
        else:
            others.append(line)
    shared = [line for line, around in homes.items() if len(around) > 1]
    names = {
        text: WITH_MOTOR.get(name, name)
        for text in texts
        if any(holds(plot.box, text.x, text.y, 3 * text.height) for plot in plots)
        and (name := "head" if text.text[:2] == "QH" else read_title(text.text).name)
    }
    named = pair_up(list(homes), list(names), others) if shared else {}
    sorted_lines: dict[Plot, list[Stroke]] = defaultdict(list)
    unsure = set()
    for line, around in homes.items():
        if line in named:
            around = [p for p in around if p.quantity == names[named[line].text]] or around
        if len(around) > 1:
            around = _likeliest(line, around)
        if len(around) > 1:
            unsure.add(line)
        sorted_lines[around[0]].append(line)
    for plot in plots:
        if plot.quantity == "head":
            kept = shapes.without_crossers(sorted_lines[plot])
            others += [line for line in sorted_lines[plot] if line not in kept]
            sorted_lines[plot] = kept
    return sorted_lines, unsure, others


def _likeliest(line: Stroke, around: list[Plot]) -> list[Plot]:
    """Efficiency rises from nothing and turns down; only head falls all the way."""

    def is_typical(plot: Plot) -> bool:
        values = shapes.profile(line, plot)
        peak = int(values.argmax())
        if plot.quantity == "efficiency":
            return 5 <= peak < 20 and values[0] < 0.8 * values[peak] and values[peak] > 20
        if plot.quantity == "head":
            return peak <= 8
        return peak >= 19

    return [plot for plot in around if is_typical(plot)] or around


def _columns(
    plots: list[Plot], lines: dict[Plot, list[Stroke]], texts: list[Text]
) -> list[list[Plot]]:
    """Each head plot, with the other plots above or below it."""
    heads = [plot for plot in plots if plot.quantity == "head"]
    heads = [plot for plot in heads if not _is_minor(plot, heads, lines, texts)]
    columns = {plot: [plot] for plot in heads}
    for plot in plots:
        over = [head for head in heads if _in_line(head, plot)]
        if plot.quantity != "head" and over:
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


def _in_line(one: Plot, other: Plot) -> bool:
    shared = min(one.box[2], other.box[2]) - max(one.box[0], other.box[0])
    return shared > 0.6 * (one.box[2] - one.box[0])


def _is_minor(
    plot: Plot, heads: list[Plot], lines: dict[Plot, list[Stroke]], texts: list[Text]
) -> bool:
    """A low plot under a much taller one, with a stage's head or with no head curve at all."""
    height = plot.box[3] - plot.box[1]
    if not any(_in_line(o, plot) and o.box[3] - o.box[1] > 1.8 * height for o in heads):
        return False
    return not lines[plot] or any(text.text[:2] == "QH" for text in _texts_by(plot, texts, 1))


class _ChartReader:
    def __init__(
        self,
        column: list[Plot],
        lines: dict[Plot, list[Stroke]],
        unsure: set[Stroke],
        others: list[Stroke],
        texts: list[Text],
        marks: Marks,
    ) -> None:
        self.column, self.lines, self.unsure = column, lines, unsure
        self.others, self.texts, self.marks = others, texts, marks
        self.heads: Drawn = {}
        self.closely_labelled = 0

    def read(self, rivals: list[Box]) -> Chart:
        main = self.column[0]
        lines = self.lines[main]
        pointers = [line for line in self.others if line.length < 250]
        pairs = head_pairs(lines, _texts_by(main, self.texts, 9), pointers)
        self.closely_labelled = sum(pair.distance < 1.5 for pair in pairs.values())
        labels = {pair.text for pair in pairs.values()}
        written = {text.text for text in labels}
        plotted = {text for plot in self.column for text in _texts_by(plot, self.texts, 1)}
        rest = [
            t for t in self.texts if t not in labels and not (t in plotted and t.text in written)
        ]
        own = [text for text in rest if not any(holds(box, text.x, text.y) for box in rivals)]
        # A text on the plot in the same form as the labels is one, whose curve was not found.
        forms = {_form(text) for text in labels}
        own = [text for text in own if not (text in plotted and _form(text) in forms)]
        family = facts.family_by(main.box, own)
        # What has no label and is much shorter than the curves that have is no pump's.
        shortest = min((shapes.width_of(line) for line in pairs), default=0)
        widest = max(map(shapes.width_of, lines), default=0)
        least = max(0.6 * shortest, 0.3 * widest)
        kept = [line for line in lines if line in pairs or shapes.width_of(line) > least]
        if not main.is_named and sum(_sags(line, main) for line in kept) > len(kept) / 2:
            kept = []
        self.heads = self._curves(main, kept)
        name_heads(self.heads, pairs, family, self.marks.phrases, main.box)
        if len(self.heads) == 1 and not rivals:
            name_lone_head(main.panel.curves[0], rest)
        loose = [*self.others, *(line for line in lines if line not in self.heads)]
        main.panel.curves += find_contours(main, self.heads, loose, rest, self.marks)
        for plot in self.column[1:] if self.heads else ():
            drawn = self._curves(plot, self.lines[plot])
            texts = [text for text in _texts_by(plot, self.texts) if text not in labels]
            name_like_heads(drawn, self.heads, texts, pointers, family)
        speed = facts.speed_by(union([plot.box for plot in self.column]), rest, rivals)
        if any(curve.label.speed_rpm for curve in self.heads.values()):
            speed = None
        family = family or facts.shared_start([c.label.model for c in self.heads.values()])
        panels = [
            plot.panel
            for plot in self.column
            if plot is main or plot.scales[0].snapped or plot.panel.curves
        ]
        chart = Chart(panels, family, speed)
        check_chart(chart, any(_MOTOR_INCLUDED.search(text.text) for text in self.texts))
        for plot in self.column:
            for curve in plot.panel.curves:
                curve.doubts += plot.doubts
        return chart

    def _curves(self, plot: Plot, lines: list[Stroke]) -> Drawn:
        drawn = {}
        for line in sorted(lines, key=lambda line: line.points[0, 1]):
            points = resampled(line.points, line.length / (_POINTS - 0.5)).round(2)
            curve = Curve(plot.quantity, [(x, y) for x, y in points.tolist()])
            curve.includes_motor = plot.includes_motor
            if line in self.unsure:
                add_doubt(curve.doubts, "quantity_unsure")
            is_tangled = line.traced and any(
                other is not line and shapes.touch(line, other) for other in lines
            )
            if line.kinked or line.bridged > 0.45 or is_tangled:
                add_doubt(curve.doubts, "line_unsure")
            if plot.quantity == "head" and _wavers(line, plot):
                add_doubt(curve.doubts, "odd_shape")
            drawn[line] = curve
        plot.panel.curves = list(drawn.values())
        return drawn


def _form(text: Text) -> str:
    return re.sub(r"[\d.,]+", "9", text.text)


def _sags(line: Stroke, plot: Plot) -> bool:
    """As an ejector's lift does, and no centrifugal pump's head."""
    return shapes.bulge(shapes.profile(line, plot)) < -0.06


def _wavers(line: Stroke, plot: Plot) -> bool:
    values = shapes.profile(line, plot)
    falling = values[values.argmax() :]
    rise = (falling - np.minimum.accumulate(falling)).max()
    steps = -np.diff(values)
    levels_out = line.traced and steps[-2:].mean() < 0.4 * steps.max()
    return bool(rise > 0.02 * values.max() or levels_out) or _sags(line, plot)
