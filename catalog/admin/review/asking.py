"""A question as the review asks it: its words, its box, and its part of the page."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

import tracing
from catalog.admin.guarded import SpeedField
from catalog.admin.review import showing
from catalog.audit.limits import RANGES, out_of_range
from catalog.importing.charts import questions as kinds
from catalog.importing.charts.judging import Verdict
from catalog.importing.charts.pages import table_id
from catalog.importing.charts.questions import Question
from catalog.importing.charts.reasons import QUANTITY_NAMES
from catalog.source_pictures import view_box
from hydraulics.vocabulary.units import unit_symbol
from tracing.extract.marks import union

_WORDS = {
    kinds.UNIT: _("In which unit is the {quantity} axis?"),
    kinds.FAMILY: _("What is this family called?"),
    kinds.SPEED: _("At what speed do these pumps run?"),
    kinds.LABELS: _("What are the head curves' labels, from the top down?"),
    kinds.STAGES: _("How many stages do these pumps have?"),
    kinds.OWNER: _("Which pump is the marked curve of?"),
    kinds.CURVES: _("Does what is marked match the page?"),
}


class AnswerForm(forms.Form):
    def __init__(self, question: Question, data: Any = None) -> None:
        super().__init__(data, initial={"answer": question.best_answer, "everywhere": True})
        if box := _box(question):
            box.widget.attrs |= {"autofocus": True, "autocomplete": "off"}
            self.fields["answer"] = box
        if question.alike:
            label = gettext("Give the same answer for the other charts that ask this: {count}")
            self.fields["everywhere"] = forms.BooleanField(
                label=label.format(count=len(question.alike)), required=False
            )


def _box(question: Question) -> forms.Field | None:
    if question.kind == kinds.UNIT:
        units = [(unit, unit_symbol(unit)) for unit in tracing.units_of(question.quantity)]
        return forms.ChoiceField(label=_("Unit"), choices=units)
    if question.kind == kinds.OWNER:
        labels = filter(None, dict.fromkeys(head.label.text for head in question.heads.values()))
        owners = [("", _("all the chart's pumps")), *((label, label) for label in labels)]
        return forms.ChoiceField(label=_("Belongs to"), choices=owners, required=False)
    if question.kind == kinds.LABELS:
        return forms.CharField(
            label=_("Labels"),
            max_length=4000,
            help_text=_("Put a semicolon between them, and a dash for a line that is no pump's."),
        )
    if question.kind == kinds.SPEED:
        return SpeedField(label=_("Speed (rpm)"), validators=[_in_range])
    if question.kind == kinds.STAGES:
        return forms.IntegerField(
            label=_("Stages"), min_value=1, max_value=int(RANGES["stages"][1])
        )
    return (
        forms.CharField(label=_("Family"), max_length=100)
        if question.kind == kinds.FAMILY
        else None
    )


def _in_range(speed: float) -> None:
    if wrong := out_of_range("speed_rpm", speed):
        raise forms.ValidationError(wrong.message)


def shown(question: Question, verdict: Verdict) -> dict[str, Any]:
    reviewed, page = question.reviewed, question.reviewed.page
    heads = list(question.heads) if question.kind == kinds.LABELS else []
    marks = showing.marks(reviewed, verdict.on_page(page.number))
    marks = [mark for mark in marks if mark["id"] in (heads or question.ids)]
    for mark in marks:
        mark["state"] = "held" if mark["id"] in question.ids else "ready"
        if heads:
            x, y = question.heads[mark["id"]].points[len(question.heads[mark["id"]].points) // 5]
            mark |= {"text": str(heads.index(mark["id"]) + 1), "x": f"{x:.0f}", "y": f"{y:.0f}"}
    quantity = QUANTITY_NAMES[question.quantity] if question.kind == kinds.UNIT else ""
    return {
        "page": page,
        "words": _WORDS[question.kind].format(quantity=quantity),
        "names": ", ".join(dict.fromkeys(item.name for item in question.items)),
        "marks": marks if question.kind not in (kinds.FAMILY, kinds.SPEED) else [],
        "view_box": _crop(question),
        "rows": _rows(question),
    }


def _crop(question: Question) -> str:
    """The plot or table concerned, with its scales; the whole page for what a heading states."""
    page = question.reviewed.page
    boxes = [table.box for i, table in enumerate(page.tables) if table_id(i) in question.ids]
    boxes += [panel.box for id, _, panel, _ in question.reviewed.curves() if id in question.ids]
    if question.kind == kinds.UNIT and question.chart is not None:
        boxes = [panel.box for panel in page.charts[question.chart].panels]
    if question.kind in (kinds.FAMILY, kinds.SPEED):
        return view_box([], page.width, page.height)
    left, top, right, bottom = union(boxes)
    margin = 0.06 * (right - left)
    return view_box([(left - margin, top, right + margin, bottom)], page.width, page.height)


def _rows(question: Question) -> list[list[str]]:
    """A table's figures that are asked about, to hold against the print."""
    if question.chart is not None or question.kind != kinds.CURVES:
        return []
    rows = question.table.rows
    names = {item.name for item in question.items}
    values: dict[str, list[str]] = {}
    for name, first, second, *_rest in (
        row for row in rows[1:] if len(row) > 2 and row[0] in names
    ):
        values.setdefault(name, []).append(f"{first}: {second}")
    return [[name, "; ".join(points)] for name, points in values.items()]
