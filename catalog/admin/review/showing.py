"""A judged page, as the review shows it. Pixels are text, so that no locale alters them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

import tracing
from catalog.admin.review.forms import CELL_SEPARATOR
from catalog.import_report import ImportMessage, LeftOut
from catalog.importing.charts.drafting import grouped, page_notes
from catalog.importing.charts.items import HELD, READY, UNUSED, Item
from catalog.importing.charts.judging import Verdict
from catalog.importing.charts.pages import DROPPED, ReviewedPage, curve_id, table_id
from catalog.importing.charts.reasons import QUANTITY_NAMES, code_of
from catalog.importing.options import ImportOptions
from catalog.source_pictures import polyline, view_box
from hydraulics.vocabulary.units import unit_symbol
from service.forms import typed_number
from service.numbers import format_number
from tracing.overlay import label_places

STATES = {
    READY: pgettext_lazy("curve", "ready"),
    HELD: pgettext_lazy("curve", "doubtful"),
    UNUSED: pgettext_lazy("curve", "not used"),
    DROPPED: pgettext_lazy("curve", "dropped"),
}
OTHER_QUANTITIES = ("efficiency", "power", "npshr")
_NO_TROUBLE = ("no_chart", "no_curves", "coverage_chart")
_SAMPLES = 5
# About the size of a label on the screen, as a share of the page.
_LETTERS = 0.022
_REASONS_A_CARD = 3


@dataclass
class Tally:
    ready: int
    held: int

    @classmethod
    def of(cls, items: Iterable[Item]) -> "Tally":
        states = Counter(item.state for item in items)
        return cls(states[READY], states[HELD])


@dataclass
class Card:
    """A page among the others."""

    page: tracing.Page
    tally: Tally
    families: str
    reasons: list[str]
    marks: list[dict[str, Any]]

    @property
    def is_empty(self) -> bool:
        return not (self.page.charts or self.page.tables)

    @property
    def order(self) -> tuple[bool, bool, int]:
        return not self.tally.held, not self.tally.ready, self.page.number


def cards(pages: list[ReviewedPage], verdict: Verdict) -> list[Card]:
    """Doubtful pages first."""
    found = []
    for reviewed in pages:
        page, items = reviewed.page, verdict.on_page(reviewed.page.number)
        doubts = {n.code: n for item in items if item.state == HELD for n in item.reasons}
        reasons = [notice.message for notice in (*doubts.values(), *page_notes(reviewed))]
        families = ", ".join(dict.fromkeys(filter(None, (chart.family for chart in page.charts))))
        drawn = marks(reviewed, items)
        found.append(Card(page, Tally.of(items), families, reasons[:_REASONS_A_CARD], drawn))
    return sorted(found, key=lambda card: card.order)


def troubles(pages: list[ReviewedPage]) -> list[ImportMessage]:
    """Why some pages were not read at all, as against those that hold no curves."""
    return grouped(
        [
            LeftOut(
                page=each.page.number, curve=None, code=n.code, message=n.message, is_doubtful=False
            )
            for each in pages
            for n in page_notes(each)
            if code_of(n) not in _NO_TROUBLE and not code_of(n).startswith("unused_")
        ]
    )


def _table_state(rows: list[Item]) -> str:
    states = {row.state for row in rows}
    return next((state for state in (DROPPED, HELD, READY) if state in states), UNUSED)


def marks(reviewed: ReviewedPage, items: list[Item]) -> list[dict[str, Any]]:
    """A line for each curve, and a frame for each table."""
    by_id = {item.id: item for item in items}
    drawn: list[dict[str, Any]] = []
    places = label_places(reviewed.page, max(reviewed.page.width, reviewed.page.height) * _LETTERS)
    for (id, _chart, _panel, curve), (x, y) in zip(reviewed.curves(), places, strict=True):
        mark = {"id": id, "state": by_id[id].state, "points": polyline(curve.points)}
        mark |= {"kind": curve.quantity, "name": by_id[id].name}
        if curve.points and (text := curve.label.text or curve.level):
            text = text if isinstance(text, str) else f"{format_number(text, None)} %"
            mark |= {"text": text[:30], "x": f"{x:.0f}", "y": f"{y:.0f}"}
        drawn.append(mark)
    for index, table in enumerate(reviewed.page.tables):
        left, top, right, bottom = table.box
        corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        state = _table_state([item for item in items if item.id == table_id(index)])
        frame = {"id": table_id(index), "state": state, "points": polyline(corners)}
        drawn.append(frame | {"kind": "table", "name": _("Table")})
    return drawn


def editor(reviewed: ReviewedPage, verdict: Verdict, options: ImportOptions) -> dict[str, Any]:
    page = reviewed.page
    items = verdict.on_page(page.number)
    by_id = {item.id: item for item in items}
    boxes = [panel.box for chart in page.charts for panel in chart.panels]
    boxes += [table.box for table in page.tables]
    return {
        "page": page,
        "notes": page_notes(reviewed),
        "tally": Tally.of(items),
        "view_box": view_box(boxes, page.width, page.height),
        "marks": marks(reviewed, items),
        "unused": [polyline(each.points) for each in page.unused if each.reason in tracing.NOTES],
        "ticks": [t for chart in page.charts for panel in chart.panels for t in _ticks(panel)],
        "charts": [_chart(i, chart, by_id, options) for i, chart in enumerate(page.charts)],
        "tables": [_table(page, index, items) for index in range(len(page.tables))],
        "acceptable": " ".join(dict.fromkeys(item.id for item in items if _is_acceptable(item))),
        "droppable": " ".join(id for id, item in by_id.items() if item.state != DROPPED),
        "flow_units": _measures(["flow"]),
        "measures": _measures(["head", *OTHER_QUANTITIES]),
    }


def _is_acceptable(item: Item) -> bool:
    return item.state == HELD and not item.needs_correction


def _typed(value: float | None) -> str:
    return "" if value is None else typed_number(float(f"{round(value, 6):.5g}"))


def _ticks(panel: tracing.Panel) -> list[dict[str, str]]:
    left, _top, _right, bottom = panel.box
    ticks = []
    for axis in (panel.x, panel.y):
        for pixel, value in zip(axis.pixels, axis.values, strict=True):
            x, y = (pixel, bottom) if axis is panel.x else (left, pixel)
            text = f"{_typed(value)} {unit_symbol(axis.unit)}"
            side = "across" if axis is panel.x else "up"
            ticks.append({"x": f"{x:.1f}", "y": f"{y:.1f}", "text": text, "side": side})
    return ticks


def _measures(quantities: Iterable[str]) -> list[dict[str, Any]]:
    return [
        {
            "quantity": quantity,
            "name": capfirst(QUANTITY_NAMES[quantity]),
            "units": [(unit, unit_symbol(unit)) for unit in tracing.units_of(quantity)],
        }
        for quantity in quantities
    ]


def _chart(
    index: int, chart: tracing.Chart, items: dict[str, Item], options: ImportOptions
) -> dict[str, Any]:
    heads = [curve for curve in chart.panels[0].curves if curve.quantity == "head"]
    codes = {
        notice.code
        for id, item in items.items()
        if id.startswith(f"{index}-")
        for notice in item.reasons
    }
    return {
        "index": index,
        "family": chart.family,
        "speed": _typed(chart.speed_rpm),
        "given_family": options.family or "",
        "given_speed": _typed(options.speed_rpm),
        "wants_family": "chart_family_missing" in codes,
        "wants_speed": "chart_speed_missing" in codes,
        "labels": list(dict.fromkeys(filter(None, (curve.label.text for curve in heads)))),
        "panels": [_panel(index, p, panel, items) for p, panel in enumerate(chart.panels)],
    }


def _panel(chart: int, index: int, panel: tracing.Panel, items: dict[str, Item]) -> dict[str, Any]:
    curves = [
        _curve(items[curve_id(chart, index, n)], curve, panel)
        for n, curve in enumerate(panel.curves)
    ]
    return {
        "index": index,
        "id": f"{chart}-{index}",
        "quantity": panel.y.quantity,
        "name": capfirst(QUANTITY_NAMES[panel.y.quantity]),
        "units": f"{unit_symbol(panel.y.unit)} × {unit_symbol(panel.x.unit)}",
        "axes": [
            _axis(panel.x, ["flow"]),
            _axis(panel.y, OTHER_QUANTITIES if index else ["head"]),
        ],
        "curves": curves,
    }


def _axis(axis: tracing.Axis, quantities: Iterable[str]) -> dict[str, Any]:
    return {
        "side": "x" if axis.quantity == "flow" else "y",
        "name": capfirst(QUANTITY_NAMES[axis.quantity]),
        "measure": f"{axis.quantity} {axis.unit}",
        "measures": _measures(quantities),
        "first": _typed(axis.values[0]),
        "last": _typed(axis.values[1]),
        "log": axis.log,
    }


def _curve(item: Item, curve: tracing.Curve, panel: tracing.Panel) -> dict[str, Any]:
    return {
        "item": item,
        "curve": curve,
        "state_name": STATES[item.state],
        "is_acceptable": _is_acceptable(item),
        "meaning": _meaning(curve.label),
        "level": _typed(curve.level),
        "samples": _samples(item, panel),
    }


def _meaning(label: tracing.Label) -> str:
    parts = [
        label.model,
        label.diameter_mm and f"Ø {format_number(label.diameter_mm, None)} mm",
        label.speed_rpm and f"{label.speed_rpm:.0f} rpm",
        label.motor_cv and f"{format_number(label.motor_cv, None)} cv",
    ]
    return " · ".join(part for part in parts if isinstance(part, str) and part)


def _samples(item: Item, panel: tracing.Panel) -> list[tuple[str, list[str]]]:
    """A few of its points in the chart's own units, to hold against the picture."""
    if not item.points:
        return []
    chosen = np.linspace(0, len(item.points) - 1, _SAMPLES).round().astype(int)
    rows = []
    for axis, column in zip((panel.x, panel.y), np.array(item.points)[chosen].T, strict=True):
        printed = column / tracing.units_of(axis.quantity)[axis.unit]
        decimals = 0 if printed.max() >= 500 else 1 if printed.max() >= 10 else 2
        rows.append((unit_symbol(axis.unit), [format_number(v, decimals) for v in printed]))
    return rows


def _table(page: tracing.Page, index: int, items: list[Item]) -> dict[str, Any]:
    rows = [item for item in items if item.id == table_id(index)]
    state = _table_state(rows)
    cells = page.tables[index].rows
    return {
        "index": index,
        "id": table_id(index),
        "state": state,
        "state_name": STATES[state],
        "is_acceptable": any(map(_is_acceptable, rows)),
        "doubts": list({n.code: n for r in rows if r.state == HELD for n in r.reasons}.values()),
        "rows": [(row, STATES[row.state]) for row in rows if row.name and row.quantity == "head"],
        "speed": _typed(page.speed_rpm),
        "text": "\n".join(
            f"{CELL_SEPARATOR} ".join(cell.replace(CELL_SEPARATOR, " ") for cell in row)
            for row in cells
        ),
    }
