"""A curve's points as a grid. The field is tab-separated text, which `grid.js` shows as cells."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from catalog.audit.limits import MAX_POINTS
from catalog.records import Points
from service.forms import typed_number
from service.numbers import parse_number

_NO_VALUE = {"", "-", "–", "—"}
_SURE_DECIMAL = re.compile(r"\d*([.,])(\d{1,2}|\d{4,})|0([.,])\d+")
_MOST_ERRORS = 20


def _shown(value: float) -> float:
    return float(f"{value:.6g}")


def grid_text(curves: Sequence[Points]) -> str:
    """A column of flows and one for each curve. Several curves share rows, by rising flow."""
    rows: dict[tuple[float, int], list[str]] = {}
    for column, points in enumerate(curves, 1):
        repeats: Counter[float] = Counter()
        for flow, value in points:
            repeats[flow] += 1
            blank = [typed_number(_shown(flow))] + [""] * len(curves)
            rows.setdefault((flow, repeats[flow]), blank)[column] = typed_number(_shown(value))
    return "\n".join("\t".join(rows[key]) for key in (sorted(rows) if len(curves) > 1 else rows))


def with_stored_precision(typed: Points, stored: Points) -> Points:
    """The grid shows six figures; a point that was left alone keeps all of its own."""
    exact: dict[tuple[float, ...], Points] = {}
    for point in reversed(stored):
        exact.setdefault(tuple(map(_shown, point)), []).append(point)
    return [(exact.get(tuple(point)) or [point]).pop() for point in typed]


class GridField(forms.CharField):
    """Cleans to the points of each column after the first, which holds the flows.

    `unit_fields` names, by column, the form's field whose choice the heading shows.
    """

    def __init__(
        self, columns: Sequence[Any], unit_fields: dict[int, str] | None = None, **kwargs: Any
    ) -> None:
        super().__init__(strip=False, widget=forms.Textarea, **kwargs)
        self.columns, self.unit_fields = columns, unit_fields or {}

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        self.widget.attrs |= {
            "data-columns": json.dumps([str(name) for name in self.columns]),
            "data-unit-fields": json.dumps(self.unit_fields),
            "data-heading-note": _(
                "The heading was left out. Check its order and units against the columns:"
            ),
            "data-width-note": _(
                "Some pasted cells fell beyond the last column, and were left out."
            ),
            "data-row-word": _("Row"),
            "data-remove-word": _("Remove this row"),
            "data-clear-word": _("Clear all rows"),
            "spellcheck": "false",
        }
        return super().get_bound_field(form, field_name)

    def clean(self, value: Any) -> list[Points]:
        lines = super().clean(value).splitlines()
        most_rows = MAX_POINTS * (len(self.columns) - 1)
        if len(lines) > most_rows:
            raise forms.ValidationError(_("At most {limit} rows.").format(limit=most_rows))
        separator = "\t" if "\t" in value else ";"
        rows = [[cell.strip() for cell in line.split(separator)] for line in lines]
        marks = [_decimal_mark(rows, column) for column in range(len(self.columns))]
        curves: list[Points] = [[] for _name in self.columns[1:]]
        errors: list[str] = []
        for number, cells in enumerate(rows, 1):
            flow, *values = self._read_row(number, cells, marks, errors)
            for points, found in zip(curves, values, strict=True):
                if flow is not None and found is not None:
                    points.append([flow, found])
        if errors:
            raise forms.ValidationError(errors[:_MOST_ERRORS])
        if not any(curves):
            raise forms.ValidationError(self.error_messages["required"])
        return curves

    def _read_row(
        self, number: int, cells: list[str], marks: list[str | None], errors: list[str]
    ) -> list[float | None]:
        def blame(column: int, problem: object) -> None:
            wording = _("Row {row}, {column}: {problem}")
            errors.append(wording.format(row=number, column=self.columns[column], problem=problem))

        values: list[float | None] = [None] * len(self.columns)
        filled = {column: cell for column, cell in enumerate(cells) if cell not in _NO_VALUE}
        if filled and 0 not in filled:
            blame(0, _("This field is required."))
        for column, cell in filled.items():
            if column >= len(self.columns):
                blame(-1, _("There are more cells after this column."))
                break
            try:
                mark = marks[column]
                values[column] = parse_number(cell, mark if mark and mark in cell else None)
            except ValueError as problem:
                blame(column, problem)
        return values


def _decimal_mark(rows: list[list[str]], column: int) -> str | None:
    """The mark that a column's other cells use, by which `1,125` may be read as a decimal."""
    found = (_SURE_DECIMAL.fullmatch(row[column]) for row in rows if column < len(row))
    marks = {match[1] or match[3] for match in found if match}
    return marks.pop() if len(marks) == 1 else None
