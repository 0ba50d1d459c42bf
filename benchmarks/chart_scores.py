"""Hold what an import takes from makers' pages against readings of those pages.

Django must have been started. A pump counts only as the import hands it to the catalogue.
"""

import re
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass

import numpy as np

from catalog.efficiency import efficiency_points
from catalog.importing.charts.items import HELD, Pump, family_record
from catalog.importing.charts.judging import Verdict, judge
from catalog.importing.charts.pages import ReviewedPage
from catalog.importing.options import ImportOptions
from hydraulics.curves import Curve
from tracing import Page

Row = dict[str, str]
RIGHT, RIGHT_IN_A_TABLE, WRONG = 0.015, 0.03, 0.05
# A reading may stand this share past the end of the line that was read.
_PAST_THE_END = 0.015
_A_DIAMETER = re.compile(r"[Øøφ⌀D]?[ =]?[\d.,/½¼¾ ]+ ?(mm|in|\"D?)?")


@dataclass
class Range:
    """Pages of one maker, which come in whole or do not."""

    name: str
    # Of file names, under the reference folder.
    patterns: tuple[str, ...]
    family: str
    # How many head curves each page has, in order, as hexadecimal digits: model-labelled.
    heads: str
    # Families whose page draws no power for the smallest impeller, with their speed.
    short_of_power: tuple[tuple[str, float], ...] = ()


RANGES = (
    Range(
        "FB",
        ("charts-study/fb-fbcn-curves-3500.pdf",),
        r"FBCN \d+-\d+(\.\d|[A-Z])?",
        "647867546677566765764555445",
    ),
    Range(
        "Higra",
        ("charts-bulk/higra/*.pdf", "charts-study/higra*.pdf", "charts/higra*.pdf"),
        r"[MR]\d-\d{3}( ?B)?",
        "4656656655455499444556A43554335543575",
    ),
    Range(
        "Imbil",
        ("charts-bulk/imbil/*.png",),
        r"INI \d+-\d+B?",
        "666646554566545",
        (("INI 40-125", 3500),),
    ),
)


@dataclass
class Outcome:
    reading: Row
    # As a share of the reading; None if no pump of that name has that quantity at that flow.
    error: float | None = None
    # Whether the curve through the reading was imported as another pump's.
    is_misnamed: bool = False

    @property
    def is_right(self) -> bool:
        allowed = RIGHT_IN_A_TABLE if self.reading["source"] == "table" else RIGHT
        return self.error is not None and abs(self.error) <= allowed

    @property
    def is_wrong(self) -> bool:
        return self.is_misnamed or abs(self.error or 0) > WRONG


def imported(page: Page, speed_rpm: float | None, *, accepting: bool) -> Verdict:
    """With the options that a user must give: the maker, and what the page does not state."""
    is_named = any(chart.family for chart in page.charts)
    options = ImportOptions(
        manufacturer="Maker",
        family=None if is_named else "Pump",
        speed_rpm=speed_rpm or 2900,
        accept_doubtful=accepting,
    )
    return judge([ReviewedPage(deepcopy(page))], options)


def outcomes(readings: list[Row], page: Page, *, accepting: bool) -> list[Outcome]:
    # Where nobody noted the speed, the user is taken to know it.
    speeds = [float(speed)] if (speed := readings[0]["speed_rpm"]) else [2900.0, 3500.0]
    verdicts = (imported(page, speed, accepting=accepting) for speed in speeds)
    verdict = max(verdicts, key=lambda verdict: len(verdict.pumps))
    return [_outcome(reading, verdict.pumps) for reading in readings]


def _outcome(reading: Row, pumps: list[Pump]) -> Outcome:
    errors = {pump: _error(reading, pump, pumps) for pump in pumps}
    named = [pump for pump in pumps if _is_named(pump, reading)]
    if own := [error for pump in named if (error := errors[pump]) is not None]:
        return Outcome(reading, min(own, key=abs))
    is_head = reading["quantity"] == "head_m" and not named
    others = [abs(error) for error in errors.values() if error is not None]
    return Outcome(reading, None, is_head and min(others, default=1) < RIGHT / 2)


def _error(reading: Row, pump: Pump, pumps: list[Pump]) -> float | None:
    flow, field = float(reading["flow_m3h"]), reading["quantity"]
    points = _points(pump, field, pumps)
    slack = _PAST_THE_END * points[-1][0] if points else 0
    if len(points) < 2 or not points[0][0] - slack <= flow <= points[-1][0] + slack:
        return None
    value = float(Curve.through(points)(np.clip(flow, points[0][0], points[-1][0])))
    stages = pump.stages if "per stage" in reading.get("note", "") else 1
    return value / stages / float(reading["value"]) - 1


def _points(pump: Pump, field: str, pumps: list[Pump]) -> list[list[float]]:
    if field != "efficiency_pct":
        return getattr(pump.record(), field)
    family = family_record([other for other in pumps if other.family == pump.family])
    return efficiency_points(family, pump.record())


def _parts(name: str) -> list[str]:
    """Words and figures, whatever stands between them."""
    name = re.sub(r"\(.*?\)", " ", name).casefold().replace(",", ".")
    return [part.lstrip("0") or "0" for part in re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+", name)]


def _is_named(pump: Pump, reading: Row) -> bool:
    name, speed = reading["curve"], float(reading["speed_rpm"] or 0)
    if speed and abs(pump.speed_rpm / speed - 1) > 0.02:
        return False
    if name == "(all)" or re.search("family curve|per stage", reading.get("note", "")):
        return True
    if reading["diameter_mm"] and _A_DIAMETER.fullmatch(name):
        return abs((pump.diameter_mm or 0) - float(reading["diameter_mm"])) < 0.6
    return any(_agree(_parts(name), _parts(ours)) for ours in _names(pump))


def _names(pump: Pump) -> Iterator[str]:
    yield pump.family
    yield pump.family.partition("/")[0]
    if not pump.is_model:
        yield f"{pump.family} {pump.head.name.partition(' ')[2]}"


def _agree(printed: list[str], ours: list[str]) -> bool:
    """Ours may start with its series, and go on with letters, as a variant's code does."""
    return any(
        ours[start : start + len(printed)] == printed
        and all(map(str.isalpha, ours[start + len(printed) :]))
        for start in range(len(ours))
    )


def shortfall(page: Page, makers: Range, heads: int, *, accepting: bool) -> str:
    """Why a page did not come in whole; nothing if it did."""
    verdict = imported(page, None, accepting=accepting)
    pumps = verdict.pumps
    if held := {doubt.code for i in verdict.items if i.state == HELD for doubt in i.doubts}:
        return "held: " + ", ".join(sorted(held))
    if len(pumps) != heads or not all(pump.diameter_mm for pump in pumps):
        return f"{sum(bool(pump.diameter_mm) for pump in pumps)} of {heads} impellers"
    if not all(re.fullmatch(makers.family + r"( \(.*\))?", pump.family) for pump in pumps):
        return f"named {pumps[0].family}"
    if not any("npshr_m" in pump.curves for pump in pumps):
        return "no NPSHr"
    powers = heads - ((pumps[0].family, pumps[0].speed_rpm) in makers.short_of_power)
    if sum("power_kw" in pump.others for pump in pumps) < powers and not _has_motors_power(verdict):
        return "power missing"
    if not all(pump.contours or "efficiency_pct" in pump.curves for pump in pumps):
        return "efficiency missing"
    return ""


def _has_motors_power(verdict: Verdict) -> bool:
    """Power that includes the motor is read, and rightly left out."""
    return any(item.quantity == "power" and item.unused for item in verdict.items)
