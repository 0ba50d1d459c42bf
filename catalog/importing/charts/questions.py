"""What holds a file's curves back, as a short queue of questions, each with our best answer."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import tracing
from catalog.importing.charts import corrections
from catalog.importing.charts.items import HELD, Item
from catalog.importing.charts.judging import Verdict
from catalog.importing.charts.pages import DROPPED, SEEN, ReviewedPage, table_id
from catalog.importing.charts.reasons import code_of
from service.notices import Notice, Term

# In the order in which they are asked: an answer to one often settles those after it.
UNIT, FAMILY, SPEED, LABELS, STAGES, OWNER, CURVES = KINDS = (
    "unit",
    "family",
    "speed",
    "labels",
    "stages",
    "owner",
    "curves",
)
LABEL_SEPARATOR = ";"
_OF_LABEL = (
    "no_label",
    "label_unsure",
    "label_repeated",
    "label_unknown",
    "out_of_order",
    "several_pumps",
    "diameter_missing",
    "whose_curve",
)
_KIND_OF = {
    "unit_guessed": UNIT,
    "family_missing": FAMILY,
    "speed_missing": SPEED,
    "stages_unsure": STAGES,
}
# Doubts of a booklet's habits, which have one answer on all its pages.
_HABITS = ("unit_guessed", "speed_missing", "scales_disagree", "axis_unsure", "range_chart")


@dataclass
class Question:
    reviewed: ReviewedPage
    kind: str
    # None for a table.
    chart: int | None
    reason: Notice
    items: list[Item] = field(default_factory=list)
    # The same question on other charts.
    alike: list["Question"] = field(default_factory=list)

    @property
    def ids(self) -> list[str]:
        return list(dict.fromkeys(item.id for item in self.items))

    @property
    def key(self) -> str:
        return f"{self.reviewed.page.number}.{self.kind}.{self.ids[0]}.{self.reason.code}"

    @property
    def is_acceptable(self) -> bool:
        """Whether it has an answer other than to leave the curves out."""
        return self.kind != CURVES or not all(item.needs_correction for item in self.items)

    @property
    def quantity(self) -> str:
        """Of the axis whose unit is asked for."""
        term = self.reason.params["quantity"]
        return term.code.rpartition("_")[2] if isinstance(term, Term) else ""

    @property
    def heads(self) -> dict[str, tracing.Curve]:
        """Its chart's head curves that were not dropped, from the top down."""
        heads = [
            (id, curve)
            for id, _chart, _panel, curve in self.reviewed.curves()
            if id.startswith(f"{self.chart}-") and curve.quantity == "head" and curve.points
            if self.reviewed.decisions.get(id) != DROPPED
        ]
        return dict(sorted(heads, key=lambda pair: pair[1].points[0][1]))

    @property
    def best_answer(self) -> str:
        if self.kind == LABELS:
            return f"{LABEL_SEPARATOR} ".join(head.label.text for head in self.heads.values())
        if self.kind in (FAMILY, SPEED, CURVES):
            return ""
        _chart, panel, curve = corrections.curve_at(self.reviewed, self.ids[0])
        if self.kind == UNIT:
            return panel.x.unit if self.quantity == "flow" else panel.y.unit
        return str(curve.label.stages or 1) if self.kind == STAGES else curve.label.text

    def answer(self, value: str | float | None) -> None:
        """Raises `CorrectionError` for an answer that does not fit."""
        reviewed, chart = self.reviewed, self.chart
        if self.kind == SPEED and chart is None:
            reviewed.page.speed_rpm = float(value or 0)
        elif self.kind == CURVES or chart is None:
            corrections.accept_doubt(reviewed, self.ids, code_of(self.reason))
        elif self.kind == UNIT:
            corrections.set_unit(reviewed, self.ids, self.quantity, str(value))
        elif self.kind in (FAMILY, SPEED):
            drawn = corrections.chart_at(reviewed, chart)
            family = str(value) if self.kind == FAMILY else drawn.family
            speed = float(value or 0) if self.kind == SPEED else drawn.speed_rpm
            corrections.describe_chart(reviewed, chart, family, speed)
        elif self.kind == LABELS:
            corrections.label_heads(reviewed, list(self.heads), str(value).split(LABEL_SEPARATOR))
        elif self.kind == STAGES:
            for id, head in self.heads.items():
                corrections.label_head(reviewed, id, head.label.text, int(value or 1))
        else:
            corrections.set_owner(reviewed, self.ids[0], str(value or ""))

    def leave_out(self) -> None:
        if self.chart is None and any(d.params.get("row") for d in self.table.doubts):
            # The table's other rows stand.
            self.reviewed.decisions[self.ids[0]] = SEEN
        else:
            corrections.decide(self.reviewed, self.ids, DROPPED)

    @property
    def table(self) -> tracing.Table:
        tables = self.reviewed.page.tables
        return next(table for i, table in enumerate(tables) if table_id(i) == self.ids[0])


def questions_in(pages: list[ReviewedPage], verdict: Verdict) -> list[Question]:
    queue: list[Question] = []
    habits: dict[str, Question] = {}
    for reviewed in pages:
        for question in _on_page(reviewed, verdict.on_page(reviewed.page.number)):
            is_habit = code_of(question.reason) in _HABITS
            first = habits.setdefault(question.reason.message, question) if is_habit else question
            (queue if first is question else first.alike).append(question)
    return queue


def _on_page(reviewed: ReviewedPage, items: list[Item]) -> list[Question]:
    found: dict[tuple[object, ...], Question] = {}
    for item in items:
        if item.state == HELD and item.decision != SEEN:
            for group, question in _of_item(reviewed, item):
                asked = found.setdefault(group, question)
                asked.items += [item] * (item not in asked.items)
    relabelled = {question.chart for question in found.values() if question.kind == LABELS}
    return sorted(
        (q for q in found.values() if not (q.kind == OWNER and q.chart in relabelled)),
        key=lambda question: (
            question.chart is None,
            question.chart or 0,
            KINDS.index(question.kind),
        ),
    )


def _of_item(reviewed: ReviewedPage, item: Item) -> Iterator[tuple[tuple[object, ...], Question]]:
    chart = None if item.id.startswith("t") else int(item.id.partition("-")[0])
    for reason in item.doubts:
        code = code_of(reason)
        kind = _KIND_OF.get(code, CURVES)
        if code in _OF_LABEL and item.quantity != "contour":
            kind = LABELS if item.quantity == "head" else OWNER
        if chart is None and kind != SPEED:
            kind = CURVES
        parts = {UNIT: reason.message, OWNER: item.id, CURVES: (code, chart is None and item.id)}
        yield (chart, kind, parts.get(kind)), Question(reviewed, kind, chart, reason)
