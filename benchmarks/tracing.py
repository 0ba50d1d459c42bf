"""How well and how fast makers' pages reach the catalogue: `python -m benchmarks.tracing`.

Needs the `ocr` extra, and RECALQUE_REFERENCE_DATA naming a folder that holds `charts`,
`charts-study`, `charts-blind` and `charts-bulk`. Of the blind set, only totals are printed.
`--drawn` needs no files.
"""

import argparse
import csv
import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import median

from benchmarks.common import print_table, start_django
from tracing import Page, read_pages
from tracing.documents import Document

Row = dict[str, str]
# A file's pages, all of them or those numbered.
Reader = Callable[[Path, set[int] | None], Iterable[Page]]
SEEN, BLIND = ("charts", "charts-study"), ("charts-blind",)
_COLUMNS = ("", "No help", "With the best guesses accepted")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="of seen, blind and whole; by default, all")
    parser.add_argument(
        "--drawn", type=int, metavar="N", help="read N seeded charts of each kind instead"
    )
    options = parser.parse_args()
    start_django(scratch=True)
    if options.drawn:
        return _print_drawn(options.drawn)
    root = Path(os.environ["RECALQUE_REFERENCE_DATA"])
    run(root, options.parts, lambda path, numbers: read_pages(path.read_bytes(), numbers))


def run(root: Path, parts: list[str], read: Reader) -> None:
    times: dict[bool, list[float]] = defaultdict(list)

    def timed(path: Path, numbers: set[int] | None) -> Iterable[Page]:
        for page in read(path, numbers):
            times[page.source == "vector"].append(page.seconds)
            yield page

    rows = []
    if not parts or "seen" in parts:
        rows += _readings("Study and first sets", [root / name for name in SEEN], timed, True)
        rows += _strays([root / name for name in SEEN], timed)
    if not parts or "blind" in parts:
        rows += _readings("Blind set", [root / name for name in BLIND], timed, False)
    if not parts or "whole" in parts:
        rows += _whole_pages(root, timed)
    for is_vector, seconds in times.items():
        figures = f"median of {len(seconds)}, {median(seconds):.2f} s; most, {max(seconds):.2f} s"
        rows.append(("A vector page" if is_vector else "A page with OCR", figures, ""))
    print_table("Through to the catalogue, rightly named", _COLUMNS, rows)


def _rows(path: Path) -> list[Row]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _share(flags: list[bool]) -> str:
    return f"{sum(flags)} of {len(flags)} ({100 * sum(flags) / max(len(flags), 1):.0f} %)"


def _readings(
    title: str, folders: list[Path], read: Reader, lists_misses: bool
) -> list[tuple[str, ...]]:
    from benchmarks.chart_scores import Outcome, outcomes

    files: dict[Path, dict[int, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for folder in folders:
        for reading in _rows(folder / "readings.csv"):
            files[folder / reading["file"]][int(reading["page"])].append(reading)
    alone: list[Outcome] = []
    helped: list[Outcome] = []
    for path, readings in files.items():
        for page in read(path, set(readings)):
            alone += outcomes(readings[page.number], page, accepting=False)
            helped += outcomes(readings[page.number], page, accepting=True)

    def told(outcome: Outcome) -> str:
        if outcome.error is None:
            return "misnamed" if outcome.is_misnamed else "not imported"
        return f"{100 * outcome.error:+.1f} %"

    if lists_misses:
        names = ("file", "page", "curve", "quantity", "flow_m3h")
        misses = [
            (*(one.reading[name] for name in names), told(one), told(other))
            for one, other in zip(alone, helped, strict=True)
            if not (one.is_right and other.is_right)
        ]
        print_table("Readings missed", (*names, *_COLUMNS[1:]), misses)
    rows = [
        (
            f"{title}: {kind}",
            *(
                _share([o.is_right for o in found if o.reading["file"].endswith(".pdf") == is_pdf])
                for found in (alone, helped)
            ),
        )
        for kind, is_pdf in (("PDFs", True), ("pictures", False))
    ]
    wrong = (str(sum(outcome.is_wrong for outcome in found)) for found in (alone, helped))
    return [*rows, (f"{title}: over 5 % out, or misnamed", *wrong)]


def _numbers(listed: str) -> set[int]:
    """`3, 19-63 odd`."""
    return {
        number
        for first, last, kind in re.findall(r"(\d+)(?:-(\d+))? ?(odd|even)?", listed)
        for number in range(int(first), int(last or first) + 1, 2 if kind else 1)
    }


def _strays(folders: list[Path], read: Reader) -> list[tuple[str, ...]]:
    """Pages that only look as if they had pump curves."""
    from benchmarks.chart_scores import imported

    pages = [
        (file["file"], page)
        for folder in folders
        for file in _rows(folder / "files.csv")
        if (numbers := _numbers(file["no_curve_pages"]))
        for page in read(folder / file["file"], numbers)
    ]
    counts = []
    for accepting in (False, True):
        strays = [
            f"{name} p{page.number}"
            for name, page in pages
            if any(p.chart is not None for p in imported(page, None, accepting=accepting).pumps)
        ]
        counts.append(f"{len(strays)} of {len(pages)} {', '.join(strays)}")
    return [("Pages with no pump curve that gave one", *counts)]


def _whole_pages(root: Path, read: Reader) -> list[tuple[str, ...]]:
    from benchmarks.chart_scores import RANGES, shortfall

    rows, misses = [], []
    for makers in RANGES:
        paths = [path for pattern in makers.patterns for path in sorted(root.glob(pattern))]
        pages = [(path.name, page) for path in paths for page in read(path, None)]
        found = [
            (
                name,
                page.number,
                *(shortfall(page, makers, int(n, 16), accepting=a) for a in (False, True)),
            )
            for (name, page), n in zip(pages, makers.heads, strict=True)
        ]
        misses += [row for row in found if row[2] or row[3]]
        counts = (f"{sum(not row[place] for row in found)} of {len(found)}" for place in (2, 3))
        rows.append((f"Pages whole: {makers.name}", *counts))
    print_table("Pages not whole", ("file", "page", *_COLUMNS[1:]), misses)
    return rows


def _print_drawn(count: int) -> None:
    """With seeds that neither the tests nor the tuning used."""
    from benchmarks.drawn_charts import degraded, drawn_chart, errors

    rows = []
    for kind in ("vector", "outlined", "picture"):
        heads, others, drawn_heads = [], [], 0
        for seed in range(3000, 3000 + count):
            chart = drawn_chart(
                seed, outlined=kind == "outlined", **{"paper": 1} if kind == "picture" else {}
            )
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


if __name__ == "__main__":
    main()
