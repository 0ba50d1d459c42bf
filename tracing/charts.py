"""From a page's candidates to its charts: solve each, then say what was chosen and how surely."""

import re
from dataclasses import replace

import numpy as np

from hydraulics.arrays import Floats
from tracing import parameters as p
from tracing.accounting import account_for, note_unused
from tracing.booklet import Booklet
from tracing.candidates import lines as shapes
from tracing.candidates import names
from tracing.candidates.chart import Candidates, find_charts, free_texts
from tracing.candidates.contours import figures_in, find_efficiencies
from tracing.candidates.labels import Name
from tracing.candidates.plots import Plot
from tracing.checks import check_chart
from tracing.doubts import add_doubt
from tracing.evidence import Evidence, Reading
from tracing.extract.marks import Stroke, Text, holds, resampled
from tracing.labels import is_a_sum, read_label
from tracing.questions import doubt_axes, doubt_head_labels, doubt_line, doubt_owners
from tracing.results import Chart, Curve, Label, Page, Panel
from tracing.sheets import Sheet
from tracing.solve import solve

_POINTS = 40


def read_charts(page: Page, sheet: Sheet, booklet: Booklet) -> list[Chart]:
    """`page` has its tables already, and is told what gave nothing."""
    texts = [
        text
        for text in free_texts(sheet.plots, sheet.marks)
        if not any(holds(table.box, text.x, text.y) for table in page.tables)
    ]
    if _is_a_lesson(sheet.plots, sheet.lines, texts):
        return []
    found = find_charts(sheet.plots, sheet.lines, texts, sheet.marks)
    stated = names.statements(texts)
    solved = []
    for offered in found:
        main, rivals = offered.plots[0], [other.box for other in found if other is not offered]
        offered.speed_rpm = names.speed_by(offered.box, stated, rivals)
        levels = [figure.level for figure in figures_in(main, texts)]
        offered.best_efficiency = max(levels) if len(set(levels)) > 3 else None
        if main.box[2] - main.box[0] > p.SMALLEST_PLOT * main.text_height:
            solved.append(_Solved(offered))
    # What is written as the labels are, on a plot, names a curve and not the family.
    labels = {(text.x, text.y) for each in solved for text in each.label_texts}
    rest = [text for text in stated if (text.x, text.y) not in labels]
    boxes = [each.found.plots[0].box for each in solved]
    charts = []
    for each, family in zip(
        solved, names.families_of(boxes, rest, booklet.name_places), strict=True
    ):
        if each.is_coverage or (each.is_tiled and page.tables):
            add_doubt(page.notes, "coverage_chart")
            continue
        charts.append(each.chart(family, rest if len(solved) == 1 else [], sheet, page))
        if not each.reading.heads:
            add_doubt(page.notes, "no_curves")
        elif family.text:
            booklet.name_places.append((family.text.x, family.text.y))
        for measure in {m for plot in each.found.plots for m in (plot.across, plot.up)}:
            booklet.units.update([measure.offers[0].axis.unit] * (not measure.doubt))
    note_unused(page)
    return charts


def _is_a_lesson(plots: list[Plot], lines: list[Stroke], texts: list[Text]) -> bool:
    """Whether sentences all round point into the chart, to teach how such charts are read."""

    def is_plotted(point: Floats) -> bool:
        return any(holds(plot.box, point[0], point[1]) for plot in plots)

    prose = [text for text in texts if len(re.findall(r"\b[a-z]{2,}", text.text)) > 2]
    arrows = [
        line
        for line in lines
        for tail, tip in (line.points[[0, -1]], line.points[[-1, 0]])
        if is_plotted(tip) and not is_plotted(tail) and not line.traced
        if any(holds(text.box, tail[0], tail[1], 3 * text.height) for text in prose)
    ]
    return len(arrows) >= 3


class _Solved:
    def __init__(self, found: Candidates) -> None:
        self.found, self.main = found, found.plots[0]
        self.evidence = Evidence(found)
        self.solution = solve(found.options(), self.evidence.cost)
        self.reading: Reading = self.evidence.read(self.solution.chosen)
        self.is_tiled = shapes.is_tiled(self.reading.heads, self.main)

    @property
    def label_texts(self) -> list[Text]:
        naming = self.reading.naming
        if len(naming.heads) == 1 and naming.kind == "model":
            return []
        alike = naming.series.names if naming.series else []
        return [
            text
            for name in alike
            for text in name.texts
            if (name in naming.names.values() and self.found.nearest(text) < p.LABEL_REACH)
            or (
                name.cost < p.LONE_FORM
                and any(holds(n.box, text.x, text.y) for n in self.found.plots)
            )
        ]

    @property
    def is_coverage(self) -> bool:
        """Its tiles have their names in their middles, and not along their top edges."""
        naming = self.reading.naming
        close = sum(naming.distance(row) < 2 for row in naming.pairs)
        return self.is_tiled and close < len(naming.heads) / 2

    def chart(self, family: names.Family, stated: list[Text], sheet: Sheet, page: Page) -> Chart:
        reading, chosen = self.reading, self.solution.chosen
        if not self.main.is_named and sum(map(self._sags, reading.heads)) > len(reading.heads) / 2:
            self.reading = reading = self.evidence.read(chosen | dict.fromkeys(self.found.homes))
        panels = {
            plot: Panel(plot.box, replace(chosen[plot.across].axis), chosen[plot.up].axis)
            for plot in self.found.plots
        }
        for plot, panel in panels.items():
            lines = reading.lines[plot] if reading.heads else []
            panel.curves = [self._curve(line, plot) for line in lines]
        heads = list(panels[self.main].curves)
        self._label_heads(heads, family.name, names.diameter_in(stated))
        for plot in reading.owners if heads else ():
            self._label_others(plot, panels[plot].curves, heads)
        labels = set(self.label_texts)
        unclaimed = [line for line in self.found.homes if chosen[line] is None]
        efficiencies = find_efficiencies(
            self.main,
            reading.heads,
            [*self.found.loose, *unclaimed, *sheet.steep],
            [text for text in self.found.texts if text not in labels],
            sheet.marks,
        )
        panels[self.main].curves += efficiencies.curves
        page.unused += account_for(self.found, reading, efficiencies)
        chart = Chart(
            [
                panel
                for plot, panel in panels.items()
                if plot is self.main or plot.scales[0].snapped or panel.curves
            ],
            family.name or names.shared_start([curve.label.model for curve in heads]),
            None if any(curve.label.speed_rpm for curve in heads) else self.found.speed_rpm,
            family.is_guess or not family.name,
            **names.nozzles_in(stated),
        )
        check_chart(chart, self.found.says_motor_included)
        for plot, panel in panels.items():
            if self.evidence.has_other_flows(plot, chosen):
                add_doubt(plot.doubts, "unit_guessed", quantity="flow", unit=panel.x.unit)
            doubt_axes(plot, panel.curves, self.solution)
        return chart

    def _sags(self, line: Stroke) -> bool:
        """As an ejector's lift does, and no centrifugal pump's head."""
        return shapes.bulge(shapes.profile(line, self.main)) < -0.06

    def _curve(self, line: Stroke, plot: Plot) -> Curve:
        points = resampled(line.points, line.length / (_POINTS - 0.5)).round(2)
        curve = Curve(plot.quantity, [(x, y) for x, y in points.tolist()])
        called = self.found.with_motor & set(self.reading.lines[plot])
        curve.includes_motor = line in called or (plot.includes_motor and not called)
        doubt_line(curve, line, plot, self.reading, self.solution)
        if plot is self.main and self.is_tiled and self.reading.naming.kind == "model":
            add_doubt(curve.doubts, "range_chart")
        return curve

    def _label_heads(self, heads: list[Curve], family: str, diameter: str) -> None:
        naming = self.reading.naming
        dashed = sum(name.label.text.startswith("-") for name in naming.names.values())
        for row, name in naming.names.items():
            label = heads[row].label = _in_full(name, family, dashed >= len(naming.pairs) / 2)
            if name.kind == "count" and all(map(naming.is_in_proportion, naming.pairs)):
                label.stages = int(label.text)
            if is_a_sum(label):
                add_doubt(heads[row].doubts, "several_pumps", label=label.text)
        for row, name in naming.diameters().items():
            heads[row].label.diameter_mm = heads[row].label.diameter_mm or name.label.diameter_mm
        # A chart of one impeller often states its diameter in the heading instead.
        if diameter and (len(heads) == 1 or naming.kind in ("speed", "setting")):
            for label in (curve.label for curve in heads if not curve.label.diameter_mm):
                label.diameter_mm = read_label(diameter).diameter_mm
                label.text = label.text or diameter * (len(heads) == 1)
        doubt_head_labels(heads, self.reading, self.found)

    def _label_others(self, plot: Plot, curves: list[Curve], heads: list[Curve]) -> None:
        owners = self.reading.owners[plot]
        for row, column in owners.items():
            curves[row].label = heads[column].label
            curves[row].is_labelled = self.evidence.is_labelled(plot, row, self.reading)
        if len(heads) == 1 and len(curves) == 2 and plot.quantity != "npshr":
            # A printout has the pump's own beside the whole set's: less power, more efficiency.
            rows = [
                self.evidence.rows(line, plot, self.reading) for line in self.reading.lines[plot]
            ]
            upper = int(np.argmax([each[:, 1].max() for each in rows]))
            gross = upper if plot.quantity == "power" else 1 - upper
            for row, curve in enumerate(curves):
                curve.label, curve.includes_motor = heads[0].label, row == gross
        elif len(heads) == 1 == len(curves):
            curves[0].label = heads[0].label
        else:
            doubt_owners(plot, curves, heads, self.reading, self.evidence)


def _in_full(name: Name, family: str, is_dashed: bool) -> Label:
    label = replace(name.label)
    # A dash that few of the labels have is the curve itself, read by OCR.
    if name.texts[0].score is not None and not is_dashed and name.kind != "setting":
        label.text, label.model = label.text.lstrip("-"), label.model.lstrip("-")
    if label.model:
        label.model = read_label(label.model, family).model or f"{family} {label.model}".strip()
    elif name.kind == "motor":
        label.model = f"{family} {label.text}".strip()
    return label
