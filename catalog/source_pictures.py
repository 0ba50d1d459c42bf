"""A maker's page as it is stored with its axes, and shown with a family's curves over it."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

import tracing
from catalog.audit.remarks import is_contour, part_key
from catalog.models import SourcePage
from catalog.records import FamilyRecord, Points
from tracing.results import FIELD_OF, Box

# Around a chart's plots, as a share of their size, for its axes' numbers and its title.
_MARGIN = 0.16
_SHOWN = 24


def source_page(page: tracing.Page) -> SourcePage:
    """Unsaved. Its key is the same for the same picture and axes."""
    charts = [
        [
            {"box": panel.box, "x": asdict(panel.x), "y": asdict(panel.y)}
            | {"per_stage": any(curve.per_stage for curve in panel.curves)}
            for panel in chart.panels
        ]
        for chart in page.charts
    ]
    key = hashlib.sha256(page.picture + json.dumps(charts).encode()).hexdigest()[:32]
    size = {"width": page.width, "height": page.height}
    return SourcePage(key, picture=page.picture, media_type=page.media_type, charts=charts, **size)


@dataclass
class SourceFigure:
    """All that `catalog/source_figure.html` needs, with its numbers as SVG writes them."""

    key: str
    file: str
    page: int
    width: int
    height: int
    view_box: str
    lines: list[str]


def source_figures(record: FamilyRecord) -> list[SourceFigure]:
    """Each page, with the curves drawn over it as the catalogue now has them."""
    shown = record.source_pages[:_SHOWN]
    pages = SourcePage.objects.defer("picture").in_bulk([cited["key"] for cited in shown])
    figures = []
    for cited in shown:
        if (page := pages.get(cited["key"])) is None:
            continue
        panels = [] if cited["chart"] is None else page.charts[cited["chart"]]
        lines = [line for panel in panels for line in _lines(record, cited["impellers"], panel)]
        view = view_box([panel["box"] for panel in panels], page.width, page.height)
        where = (page.key, cited["file"], cited["page"])
        figures.append(SourceFigure(*where, page.width, page.height, view, lines))
    return figures


def _lines(record: FamilyRecord, impellers: list[list], panel: dict[str, Any]) -> Iterator[str]:
    x, y = tracing.Axis(**panel["x"]), tracing.Axis(**panel["y"])
    curves: list[tuple[Points, int]] = [
        (getattr(each, FIELD_OF[y.quantity]), each.stages if panel["per_stage"] else 1)
        for each in record.impellers
        if list(part_key(each)) in impellers
    ]
    if y.quantity == "npshr":
        charts = [impeller[:2] for impeller in impellers]
        shared = (each for each in record.family_curves if list(part_key(each)[:2]) in charts)
        curves += [(each.points, 1) for each in shared if not is_contour(each)]
    for points, stages in curves:
        flows, values = np.array(sorted(points), float).reshape(-1, 2).T
        with np.errstate(all="ignore"):
            pixels = np.column_stack([x.pixel(flows), y.pixel(values / stages)])
        if line := polyline(pixels[np.isfinite(pixels).all(axis=1)].tolist()):
            yield line


def polyline(points: Sequence[Sequence[float]]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def view_box(boxes: Sequence[Box], width: int, height: int) -> str:
    """The part of a picture that shows these plots; all of it if there are none."""
    if not boxes:
        return f"0 0 {width} {height}"
    start, end = np.min(boxes, axis=0)[:2], np.max(boxes, axis=0)[2:]
    margin = _MARGIN * np.min(end - start)
    start, end = np.maximum(start - margin, 0), np.minimum(end + margin, (width, height))
    return " ".join(f"{value:.0f}" for value in (*start, *np.maximum(end - start, 1)))


def picture_response(picture: bytes, media_type: str) -> HttpResponse:
    """The maker's property: no shared cache may keep it."""
    return HttpResponse(picture, media_type, headers={"Cache-Control": "private, max-age=86400"})


def family_picture(family_id: int, key: str) -> HttpResponse:
    page = get_object_or_404(SourcePage, families=family_id, pk=key)
    return picture_response(bytes(page.picture), page.media_type)
