"""Read a supplier's curve sheet, and find on it the pump that was quoted."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

import tracing
from catalog.importing.charts.reasons import reason_for
from hydraulics.units import GRAVITY, KW, M3H, PERCENT, REFERENCE_DENSITY
from hydraulics.vocabulary import squeezed
from selection.schema.quotations import QuotedLine, SheetCurve
from service.jobs.job import JobError
from service.schemas import InputError

MAX_SHEET_MB, MAX_SHEET_PAGES = 10, 10
_MOST_POINTS = 60
_SAME_DIAMETER, _SAME_SPEED = 0.005, 0.04
# A traced line may stop this share of its flows short of where it is drawn to.
_END_SLACK = 0.02
# A supplier may state this much less head than the smallest impeller drawn.
_ROUNDED_HEAD = 0.03


class CurvePoint(NamedTuple):
    """A curve at the quoted flow. With no head, the curve does not reach that flow."""

    head_m: float | None
    efficiency_pct: float | None = None
    npshr_m: float | None = None


def check_sheet(content: bytes) -> None:
    if len(content) > MAX_SHEET_MB * 2**20:
        raise InputError(
            {"file": _("The file may have at most {size} MB.").format(size=MAX_SHEET_MB)}
        )
    if not tracing.is_chart_file(content):
        raise InputError({"file": _("A curve sheet must be a PDF or a picture.")})


def read_sheet(content: bytes, progress: Callable[[float], None]) -> list[SheetCurve]:
    """Only the curves that the chart reader has no doubt about."""
    curves: list[SheetCurve] = []
    try:
        count = tracing.count_pages(content) if b"%PDF-" in content[:1024] else 1
        if count > MAX_SHEET_PAGES:
            message = _("A curve sheet may have at most {most} pages. Attach this pump's alone.")
            raise JobError(message.format(most=MAX_SHEET_PAGES))
        for page in tracing.read_pages(content, list(range(1, count + 1))):
            for position, chart in enumerate(page.charts):
                curves += _curves_of(chart, 1000 * page.number + position, page)
            progress(100 * page.number / count)
    except tracing.Refused as refused:
        raise JobError(reason_for(refused.finding).message) from None
    return curves


def _curves_of(chart: tracing.Chart, number: int, page: tracing.Page) -> Iterator[SheetCurve]:
    for panel in chart.panels:
        for curve in panel.curves:
            is_own = not (curve.includes_motor or curve.per_stage or curve.quantity == "contour")
            if curve.doubts or not is_own or len(curve.points) < 2:
                continue
            rows = panel.values(curve)
            if not np.isfinite(rows).all():
                continue
            rows = rows[np.argsort(rows[:, 0])]
            kept = np.unique(np.linspace(0, len(rows) - 1, _MOST_POINTS).round().astype(int))
            yield SheetCurve(
                chart=number,
                family=_printable(chart.family or page.family),
                quantity=curve.quantity,
                label=_printable(curve.label.text),
                model=_printable(curve.label.model),
                diameter_mm=curve.label.diameter_mm,
                speed_rpm=curve.label.speed_rpm or chart.speed_rpm or page.speed_rpm,
                points=rows[kept].round(4).tolist(),
            )


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text))[:200]


def on_the_sheet(
    curves: list[SheetCurve], quoted: QuotedLine, flow: float, head: float
) -> CurvePoint | None:
    """None where it cannot be told which curve is the quoted pump's."""
    heads = _heads_of(curves, quoted)
    if not heads:
        return None
    points = [_point(each, curves, quoted, flow) for each in heads]
    sizes = [each.diameter_mm or math.nan for each in heads]
    if len(heads) == 1 and not heads[0].diameter_mm and (heads[0].model or not heads[0].label):
        return points[0]
    if np.isnan(sizes).any() or len(set(sizes)) < len(sizes):
        return None
    if not quoted.diameter_mm:  # It would be cut to the head that it states.
        return _cut_to(points, head)
    nearest = int(np.argmin(np.abs(np.array(sizes) - quoted.diameter_mm)))
    if math.isclose(sizes[nearest], quoted.diameter_mm, rel_tol=_SAME_DIAMETER):
        return points[nearest]
    order = np.argsort(sizes)
    return _between(
        [sizes[at] ** 2 for at in order], [points[at] for at in order], quoted.diameter_mm**2
    )


def _cut_to(points: list[CurvePoint], head: float) -> CurvePoint | None:
    reaching = sorted((each for each in points if each.head_m), key=lambda each: each.head_m or 0)
    heads = [each.head_m or 0 for each in reaching]
    if not reaching:
        return CurvePoint(None)
    if head < heads[0] * (1 - _ROUNDED_HEAD):
        return None
    return _between(heads, reaching, min(max(head, heads[0]), heads[-1]))


def _heads_of(curves: list[SheetCurve], quoted: QuotedLine) -> list[SheetCurve]:
    """Those of one chart: narrowed by the model's name and the speed, where the sheet has them."""
    heads, model = [each for each in curves if each.quantity == "head"], squeezed(quoted.model)
    names = {squeezed(name) for each in heads for name in (each.model, each.family)}
    named = max((name for name in names if name in model), key=len, default="")
    if named:
        heads = [each for each in heads if named in (squeezed(each.model), squeezed(each.family))]
    # A curve that names another model is not this pump's, though it be the only one read.
    heads = [each for each in heads if not each.model or squeezed(each.model) == named]
    if speed := quoted.speed_rpm:
        near = [each for each in heads if abs((each.speed_rpm or 0) / speed - 1) < _SAME_SPEED]
        heads = near or heads
    return heads if len({(each.chart, each.speed_rpm) for each in heads}) == 1 else []


def _point(
    head: SheetCurve, curves: list[SheetCurve], quoted: QuotedLine, flow: float
) -> CurvePoint:
    """By the affinity laws, if it is quoted at another speed than the sheet's."""
    ratio = quoted.speed_rpm / head.speed_rpm if quoted.speed_rpm and head.speed_rpm else 1

    def read(quantity: str) -> float | None:
        drawn = [each for each in curves if (each.chart, each.quantity) == (head.chart, quantity)]
        own = [each for each in drawn if each.label == head.label]
        own = own or [each for each in drawn if not each.label and quantity != "power"]
        return _at(own[0], flow / ratio) if len(own) == 1 else None

    metres, efficiency, npshr = _at(head, flow / ratio), read("efficiency"), read("npshr")
    if metres and not efficiency and (power := read("power")):
        efficiency = (
            REFERENCE_DENSITY * GRAVITY * flow / ratio * M3H * metres / (power * KW) / PERCENT
        )
    return CurvePoint(metres and metres * ratio**2, efficiency, npshr and npshr * ratio**2)


def _at(curve: SheetCurve, flow: float) -> float | None:
    flows, values = np.array(curve.points).T
    slack = _END_SLACK * flows[-1]
    is_covered = flows[0] - slack <= flow <= flows[-1] + slack
    return float(np.interp(flow, flows, values)) if is_covered else None


def _between(places: list[float], points: list[CurvePoint], place: float) -> CurvePoint | None:
    """Between the two neighbours, of which both must reach the flow. Never beyond the ends."""
    upper = int(np.searchsorted(places, place))
    if upper < len(places) and math.isclose(places[upper], place):
        return points[upper]
    if not 0 < upper < len(places) or not (points[upper - 1].head_m and points[upper].head_m):
        return None
    share = (place - places[upper - 1]) / (places[upper] - places[upper - 1])
    pairs = zip(points[upper - 1], points[upper], strict=True)
    return CurvePoint(
        *(low + share * (high - low) if low and high else None for low, high in pairs)
    )
