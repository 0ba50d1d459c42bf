"""How well and how fast real catalogue pages are read: `python -m benchmarks.tracing`.

Needs the `ocr` extra, and RECALQUE_REFERENCE_DATA naming a folder whose `charts/` holds the files,
`files.csv` and `readings.csv`. `--drawn` needs no files.
"""

import argparse
import csv
import io
import os
import re
import threading
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import numpy as np
import psutil
from PIL import Image

from benchmarks.common import print_table, start_django
from hydraulics.contours import efficiency_along
from hydraulics.curves import Curve as FittedCurve
from tracing import Chart, Curve, Page, Panel, read_pages, retrace
from tracing.documents import Document
from tracing.labels import name_key
from tracing.results import FIELD_OF

Row = dict[str, str]
_QUANTITIES = {field: name for name, field in FIELD_OF.items()}
# A person's click misses the line by up to this many pixels.
_CLICK_MISS = 3


@dataclass
class Outcome:
    reading: Row
    # As a share of the reading; None if no curve with that label was read at that flow.
    error: float | None = None
    doubts: tuple[str, ...] = ()
    clicked: float | None = None

    @property
    def group(self) -> str:
        if self.reading["quantity"] != "head_m":
            return "other" if self.reading["file"].endswith(".pdf") else "other in pictures"
        return "pdf" if self.reading["file"].endswith(".pdf") else "picture"

    @property
    def is_right(self) -> bool:
        allowed = 0.03 if self.reading["source"] == "table" else 0.015
        return self.error is not None and abs(self.error) <= allowed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", help="only the files whose names start so")
    parser.add_argument("--readings-only", action="store_true", help="skip pages with no reading")
    parser.add_argument(
        "--drawn", type=int, metavar="N", help="read N seeded charts of each kind instead"
    )
    options = parser.parse_args()
    if options.drawn:
        return _print_drawn(options.drawn)
    folder = Path(os.environ["RECALQUE_REFERENCE_DATA"], "charts")
    readings = _rows(folder / "readings.csv")
    files = [
        f for f in _rows(folder / "files.csv") if f["file"].startswith((*options.files,) or "")
    ]
    pages: dict[tuple[str, int], Page] = {}
    peaks = {}
    for name in (file["file"] for file in files):
        wanted = {int(row["page"]) for row in readings if row["file"] == name}
        with _PeakMemory() as memory:
            content = (folder / name).read_bytes()
            for page in read_pages(content, wanted if options.readings_only else None):
                pages[name, page.number] = page
        peaks[name] = memory.megabytes
    outcomes = [
        judge(row, page) for row in readings if (page := pages.get((row["file"], int(row["page"]))))
    ]
    _print_misses(outcomes)
    _print_aims(outcomes, pages, peaks)
    _print_pages(files, pages)


def _rows(path: Path) -> list[Row]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def judge(reading: Row, page: Page, clicking: bool = True) -> Outcome:
    flow, expected = float(reading["flow_m3h"]), float(reading["value"])
    outcome = Outcome(reading)
    for rows, doubts in _candidates(reading, page):
        if rows[0, 0] * 0.99 <= flow <= rows[-1, 0] * 1.01:
            outcome.error = float(np.interp(flow, *rows.T)) / expected - 1
            outcome.doubts = tuple(doubts)
            break
    if clicking and _is_clickable(outcome):
        outcome.clicked = _clicked(reading, page)
    return outcome


def _candidates(reading: Row, page: Page) -> Iterator[tuple[np.ndarray, list[str]]]:
    """What was read under the reading's label, as (flow, value) rows with their doubts."""
    quantity = _QUANTITIES[reading["quantity"]]
    for table in page.tables if reading["source"] == "table" else ():
        for name, points in table.pumps.items():
            if name_key(reading["curve"]) in (name_key(name), name_key(name.partition("/")[0])):
                yield np.array(points), [doubt.code for doubt in table.doubts]
    for chart in page.charts:
        for panel in chart.panels:
            for curve in panel.curves:
                if not _is_labelled(curve, chart, reading):
                    continue
                doubts = [doubt.code for doubt in curve.doubts]
                if curve.quantity == quantity:
                    yield panel.values(curve), doubts
                elif (curve.quantity, quantity) == ("head", "efficiency"):
                    yield from _from_contours(panel, curve, doubts)


def _from_contours(
    panel: Panel, head: Curve, doubts: list[str]
) -> Iterator[tuple[np.ndarray, list[str]]]:
    contours = defaultdict(list)
    for curve in panel.curves:
        if curve.level:
            contours[curve.level] += panel.values(curve).tolist()
            doubts = doubts + [doubt.code for doubt in curve.doubts]
    if contours and len(
        rows := efficiency_along(FittedCurve.through(panel.values(head)), contours)
    ):
        yield rows, doubts


def _is_labelled(curve: Curve, chart: Chart, reading: Row) -> bool:
    label, name = curve.label, reading["curve"]
    if label.speed_rpm:
        return label.speed_rpm == float(reading["speed_rpm"] or 0) and name.startswith(chart.family)
    if not label.text:
        is_for_all = name == "(all)" or re.search("family curve|per stage", reading["note"])
        return bool(is_for_all) and curve.per_stage == ("per stage" in reading["note"])
    if reading["diameter_mm"]:
        return abs((label.diameter_mm or 0) - float(reading["diameter_mm"])) < 0.3
    wanted = (name_key(re.sub(r"\(.*", "", name)), name_key(f"{chart.family} {name}"))
    return name_key(label.model) in wanted


def _clicked(reading: Row, page: Page) -> float | None:
    """The error after three clicks, at the ends and the middle of the line through the reading.

    The clicks are simulated: on the line that was followed there, whatever its label, each missing
    by a seeded few pixels. Where no line was followed, the reading counts as missed.
    """
    flow, expected = float(reading["flow_m3h"]), float(reading["value"])
    lines = [
        (abs(np.interp(flow, *rows.T) / expected - 1), panel, curve)
        for panel in (chart.panels[0] for chart in page.charts)
        for curve in panel.curves
        if curve.quantity == "head" and (rows := panel.values(curve))[0, 0] <= flow <= rows[-1, 0]
    ]
    off, panel, curve = min(lines, key=lambda line: line[0], default=(1, None, None))
    if off > 0.03 or panel is None or curve is None:
        return None
    clicks = np.array(curve.points)[[0, len(curve.points) // 2, -1]]
    clicks += np.random.default_rng(int(expected * 100)).uniform(-_CLICK_MISS, _CLICK_MISS, (3, 2))
    size = Image.open(io.BytesIO(page.picture)).size
    traced = Curve("head", retrace(page.picture, clicks.clip(0, size).tolist()))
    return float(np.interp(flow, *panel.values(traced).T)) / expected - 1


class _PeakMemory:
    """Of the child that reads."""

    def __enter__(self) -> "_PeakMemory":
        self.megabytes, self._done = 0.0, threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()

    def _watch(self) -> None:
        while not self._done.wait(0.05):
            try:
                used = sum(child.memory_info().rss for child in psutil.Process().children(True))
            except psutil.Error:
                continue
            self.megabytes = max(self.megabytes, used / 2**20)


def _percent(error: float | None) -> str:
    return "not read" if error is None else f"{100 * error:+.1f} %"


def _print_misses(outcomes: list[Outcome]) -> None:
    rows = [
        (
            *(o.reading[name] for name in ("file", "page", "curve", "quantity", "flow_m3h")),
            _percent(o.error),
            " ".join(o.doubts),
            _percent(o.clicked) if _is_clickable(o) else "",
        )
        for o in outcomes
        if not o.is_right or o.doubts or (_is_clickable(o) and not _is_clicked_right(o))
    ]
    heading = ("File", "Page", "Curve", "Quantity", "m³/h", "Error", "Doubts", "Three clicks")
    print_table("Readings missed or held for review", heading, rows)


def _is_clickable(outcome: Outcome) -> bool:
    return outcome.reading["quantity"] == "head_m" and outcome.reading["source"] != "table"


def _is_clicked_right(outcome: Outcome) -> bool:
    return outcome.clicked is not None and abs(outcome.clicked) <= 0.01


def _share(flags: list[bool]) -> str:
    return f"{sum(flags)} of {len(flags)} ({100 * sum(flags) / max(len(flags), 1):.0f} %)"


def _print_aims(
    outcomes: list[Outcome], pages: dict[tuple[str, int], Page], peaks: dict[str, float]
) -> None:
    rows = []
    for group, title, aim in (
        ("pdf", "Head readings in PDFs", "90 %"),
        ("picture", "Head readings in pictures", "70 %"),
        ("other", "Efficiency, power and NPSHr in PDFs", "80 %"),
    ):
        ours = [outcome for outcome in outcomes if outcome.group == group]
        sure = _share([o.is_right and not o.doubts for o in ours])
        rows.append((title, aim, f"{_share([o.is_right for o in ours])}; with no doubt, {sure}"))
    clicked = [_is_clicked_right(outcome) for outcome in outcomes if _is_clickable(outcome)]
    rows.append(("Three clicks, within 1 %", "98 %", _share(clicked)))
    wrong = sum(not o.doubts and abs(o.error or 0) > 0.05 for o in outcomes)
    rows.append(("With no doubt, and over 5 % out", "none", str(wrong)))
    for title, aim, is_vector in (("vector page", "1 s", True), ("page with OCR", "10 s", False)):
        times = {key: p.seconds for key, p in pages.items() if (p.source == "vector") == is_vector}
        if times:
            name, number = slowest = max(times, key=times.__getitem__)
            figures = f"median of {len(times)}, {median(times.values()):.2f} s; "
            figures += f"most, {times[slowest]:.2f} s ({name}, page {number})"
            rows.append((f"Processor time, {title}", f"under {aim}", figures))
    longest = max(peaks, key=lambda name: sum(file == name for file, _ in pages))
    memory = f"{peaks[longest]:.0f} MB for the longest file; {max(peaks.values()):.0f} MB at most"
    rows.append(("Memory", "under 1.5 GB", memory))
    print_table(
        "Readings within 1.5 % (3 % of a table), rightly labelled", ("", "Aim", "Measured"), rows
    )


def _print_drawn(count: int) -> None:
    """With seeds that neither the tests nor the tuning used."""
    start_django(scratch=True)
    from benchmarks.drawn_charts import degraded, drawn_chart, errors

    rows = []
    for kind in ("vector", "outlined", "picture"):
        heads, others, drawn_heads = [], [], 0
        for seed in range(2000, 2000 + count):
            chart = drawn_chart(seed, outlined=kind == "outlined")
            content = degraded(chart.pdf, seed) if kind == "picture" else chart.pdf
            found = errors(chart, Document(content).read(1))
            heads += [(error, sure) for quantity, error, sure in found if quantity == "head"]
            others += [(error, sure) for quantity, error, sure in found if quantity != "head"]
            drawn_heads += len(chart.pumps)
        right = [sure for error, sure in heads if error < 0.015]
        wrong = [error > 0.05 for error, sure in heads + others if sure]
        rows.append((kind, drawn_heads, len(right), sum(right), f"{sum(wrong)} of {len(wrong)}"))
    heading = ("", "Head curves", "Within 1.5 %", "And no doubt", "Any with no doubt, over 5 % out")
    print_table(f"{count} drawn charts of each kind", heading, rows)


def _numbers(listed: str) -> set[int]:
    """`3, 19-63 odd`."""
    return {
        number
        for first, last, kind in re.findall(r"(\d+)(?:-(\d+))? ?(odd|even)?", listed)
        for number in range(int(first), int(last or first) + 1, 2 if kind else 1)
    }


def _print_pages(files: list[Row], pages: dict[tuple[str, int], Page]) -> None:
    rows = []
    for file in files:
        own = {number: page for (name, number), page in pages.items() if name == file["file"]}
        charted = _numbers(file["curve_pages"]) & own.keys()
        heads = [c for number in charted for c in own[number].curves if c.quantity == "head"]
        given = sum(bool(own[number].curves or own[number].tables) for number in charted)
        strays = [
            f"{number}{'' if all(curve.doubts for curve in page.curves) else ' (no doubt)'}"
            for number, page in own.items()
            if number not in charted and page.curves
        ]
        sure = sum(not curve.doubts for curve in heads)
        rows.append(
            (file["file"], f"{given} of {len(charted)}", len(heads), sure, ", ".join(strays))
        )
    heading = (
        "File",
        "Curve pages read",
        "Head curves",
        "With no doubt",
        "Other pages with curves",
    )
    print_table("By file", heading, rows)


if __name__ == "__main__":
    main()
