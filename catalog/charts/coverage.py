"""The mosaic of a manufacturer's families on logarithmic axes of flow and head."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from django.db.models import QuerySet
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from catalog.charts.pump_panels import speed_label
from catalog.models import Family, Manufacturer
from catalog.records import FamilyRecord, ImpellerRecord
from catalog.store import load_families
from hydraulics.arrays import Floats
from hydraulics.similarity import PREFERRED_REGION
from service.charts.figure import draw
from service.charts.parts import Area, Panel
from service.charts.style import DEFAULT_STYLE, PALETTE, WHOLE_PAGE, ChartStyle, responsive

Link = Callable[[FamilyRecord], str]
MOST_TILES = 400
# Motors of one pole count slip differently: 3450 and 3540 rpm belong on one chart.
_SAME_SPEED = 0.06
_EDGE = np.linspace(0, 1, 7)
# "N" of "N 50-205", and "BC22" of "BC22-RF2".
_SERIES_NAME = re.compile(r"[^\W\d_]*(?:\d{1,2}(?=-))?")


def coverage_chart(
    records: Sequence[FamilyRecord],
    speed_rpm: float,
    *,
    title: str,
    link: Link | None = None,
    style: ChartStyle = DEFAULT_STYLE,
) -> SafeString:
    """A tile for each family: the preferred region of its published curves near this speed."""
    panel = Panel(replace(style.head_axis(), log=True), weight=5.4)
    colours: dict[str, str] = {}
    for record in records:
        outline = _tile(record, speed_rpm)
        if outline is None:
            continue
        series = _SERIES_NAME.findall(record.name)[0]
        colour = colours.setdefault(series, PALETTE[len(colours) % len(PALETTE)])
        panel.areas.append(
            Area(
                colour,
                outline[:, 0],
                outline[:, 1],
                tile=True,
                label=record.name,
                tooltip=f"{record.manufacturer} {record.name}",
                link=link(record) if link else "",
            )
        )
    # As in makers' charts, a smaller pump lies over the trimmed end of a larger one.
    panel.areas.sort(key=lambda area: -area.y.max() * area.x.max() ** 0.3)
    is_demo = any(record.is_demo for record in records)
    flow_axis = replace(style.flow_axis(), log=True)
    return draw([panel], flow_axis, title=title, style=style, is_demo=is_demo)


def coverage_charts(
    manufacturer: Manufacturer,
    among: QuerySet[Family] | None = None,
    *,
    link: Link | None = None,
    style: ChartStyle = DEFAULT_STYLE,
) -> list[tuple[str, SafeString]]:
    """For a page, a caption and a chart of the active families at each speed, fastest first.

    There are none for more than `MOST_TILES` families, which nobody could tell apart.
    """
    families = (Family.objects.all() if among is None else among).filter(
        manufacturer=manufacturer, active=True
    )
    records = load_families(families) if families.count() <= MOST_TILES else []
    speeds = {impeller.speed_rpm for record in records for impeller in record.impellers}
    groups: dict[float, list[float]] = defaultdict(list)
    for speed in sorted(speeds, reverse=True):
        groups[next((top for top in groups if _near(speed, top)), speed)].append(speed)
    charts, style = [], replace(style, width=WHOLE_PAGE)
    for top, group in groups.items():
        caption = speed_label(*group)
        title = _("Coverage of {manufacturer} at {speed}").format(
            manufacturer=manufacturer.name, speed=caption
        )
        chart = responsive(coverage_chart, records, top, title=title, link=link, style=style)
        charts.append((caption, chart))
    return charts


def _near(speed: float, other: float) -> bool:
    return abs(speed - other) <= _SAME_SPEED * other


def _tile(record: FamilyRecord, speed_rpm: float) -> Floats | None:
    impellers = [i for i in record.impellers if _near(i.speed_rpm, speed_rpm) and i.head_m]
    if not impellers:
        return None
    impellers.sort(key=lambda impeller: max(head for _, head in impeller.head_m))
    outline = np.vstack([_preferred_part(impellers[-1]), _preferred_part(impellers[0])[::-1]])
    outline = outline[(outline > 0).all(axis=1)]
    return outline if len(outline) else None


def _preferred_part(impeller: ImpellerRecord) -> Floats:
    """Read straight from the points, which is close enough here and quick for thousands."""
    flows, heads = np.array(sorted(impeller.head_m), dtype=float).T
    best = _best_flow(impeller, flows, heads)
    # With no efficiency known, the whole curve but its start: a log axis has no zero.
    wanted = np.multiply(PREFERRED_REGION, best) if best else flows[-1] * np.array([0.25, 1])
    start, end = np.clip(wanted, flows[0], flows[-1])
    edge = start + _EDGE * (end - start)
    return np.column_stack([edge, np.interp(edge, flows, heads)])


def _best_flow(impeller: ImpellerRecord, flows: Floats, heads: Floats) -> float | None:
    if impeller.efficiency_pct:
        return max(impeller.efficiency_pct, key=lambda point: point[1])[0]
    if impeller.power_kw:
        power = np.interp(flows, *np.array(sorted(impeller.power_kw), dtype=float).T)
        return float(flows[(flows * heads / np.where(power > 0, power, np.inf)).argmax()])
    return None
