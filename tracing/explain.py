"""Show each stage of reading a page: `python -m tracing.explain FILE PAGE FOLDER`.

For developers, and for files that they trust: the page is read in this process, with no guard.
"""

import argparse
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path

from PIL import Image, ImageDraw

from tracing.documents import Document
from tracing.doubts import DOUBTS, NOTES, UNUSED
from tracing.overlay import AXES, draw_overlay
from tracing.results import Page
from tracing.sheets import Sheet

_PENS = ("red", "green", "blue", "magenta", "darkorange", "teal", "black")


def explain(content: bytes, number: int, folder: Path) -> list[str]:
    """Writes a picture of the texts, the plots, the lines and the result. Returns what was read."""
    document, page = Document(content), Page(number)
    document.survey()
    sheet = document.sheet(page)
    folder.mkdir(parents=True, exist_ok=True)
    for place, stage in enumerate((_texts, _plots, _lines), 1):
        picture = Image.blend(sheet.picture, Image.new("RGB", sheet.picture.size, "white"), 0.6)
        stage(ImageDraw.Draw(picture), sheet)
        picture.save(folder / f"{place}-{stage.__name__.strip('_')}.png")
    document.interpret(page, sheet)
    (folder / "4-result.png").write_bytes(draw_overlay(page))
    return list(_told(page))


def _texts(draw: ImageDraw.ImageDraw, sheet: Sheet) -> None:
    for phrase in sheet.marks.phrases:
        draw.rectangle(phrase.box, outline="red")
        draw.text(phrase.box[::3], ascii(phrase.text)[1:-1], "red")


def _plots(draw: ImageDraw.ImageDraw, sheet: Sheet) -> None:
    for plot in sheet.plots:
        draw.rectangle(plot.box, outline=AXES, width=2)
        for scale in plot.scales:
            draw.rectangle(scale.box, outline="green")
            draw.text(scale.box[::3], f"{scale.name or '?'} {scale.unit}", "green")


def _lines(draw: ImageDraw.ImageDraw, sheet: Sheet) -> None:
    for line, pen in zip((*sheet.lines, *sheet.steep), cycle(_PENS)):
        draw.line(line.points.ravel().tolist(), pen, 3)


def _told(page: Page) -> Iterator[str]:
    for chart in page.charts:
        yield f"Chart {chart.family or '?'} at {chart.speed_rpm or '?'} rpm"
        for curve in (curve for panel in chart.panels for curve in panel.curves):
            doubts = (DOUBTS[doubt.code].format(**doubt.params) for doubt in curve.doubts)
            yield " ".join([f"  {curve.quantity} {curve.level or curve.label.text}", *doubts])
    yield from (NOTES[note.code].format(**note.params) for note in page.notes)
    for each in page.unused:
        x, y = each.points[0]
        yield f"Left out at {x:.0f}, {y:.0f}: {each.text or 'a line'}. {UNUSED[each.reason]}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("page", type=int)
    parser.add_argument("folder", type=Path)
    options = parser.parse_args()
    print(*explain(options.file.read_bytes(), options.page, options.folder), sep="\n")
