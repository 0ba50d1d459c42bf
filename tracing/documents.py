"""A file's pages, read in this process. Untrusted files go through `tracing.guard` instead."""

import io
import time
from functools import cached_property

import numpy as np
import pypdfium2 as pdfium
from PIL import Image

from hydraulics.findings import Finding
from tracing import facts, pictures
from tracing.charts import read_charts
from tracing.doubts import Refused, add_doubt
from tracing.joining import join
from tracing.limits import Limits, has_ocr, is_pdf
from tracing.marks import Marks, Stroke, gap_between
from tracing.pdf_paths import Drawing, TooManyPaths, to_pixels
from tracing.pdf_text import read_text
from tracing.plots import Plot, find_plots
from tracing.results import Page
from tracing.tables import compare, find_tables

# The longer side of a PDF page's picture: about 150 dots an inch on A4.
PAGE_PIXELS = 1800


class Document:
    def __init__(self, content: bytes, limits: Limits | None = None, ocr: bool = True) -> None:
        self.limits = limits or Limits()
        self.ocr = ocr and has_ocr()
        self.pdf = _open_pdf(content) if is_pdf(content) else None
        self.picture = None if is_pdf(content) else pictures.opened(content, self.limits)
        self.count = 1 if self.pdf is None else len(self.pdf)

    def read(self, number: int) -> Page:
        page = Page(number)
        self.read_into(page)
        return page

    def read_into(self, page: Page) -> None:
        started = time.process_time()
        if self.picture:
            self._read_picture(page, self.picture)
        else:
            try:
                self._read_pdf_page(page)
            except TooManyPaths:
                add_doubt(page.notes, "too_many_paths", limit=self.limits.paths)
        if not (page.charts or page.tables or page.notes):
            add_doubt(page.notes, "no_chart")
        page.seconds = round(time.process_time() - started, 3)

    def _read_picture(self, page: Page, picture: Image.Image) -> None:
        page.source = "picture"
        _keep(page, picture)
        add_doubt(page.notes, "needs_ocr")

    def _read_pdf_page(self, page: Page) -> None:
        assert self.pdf is not None
        sheet = self.pdf[page.number - 1]
        try:
            picture = sheet.render(PAGE_PIXELS / max(sheet.get_size())).to_pil().convert("RGB")
            _keep(page, picture)
            matrix = to_pixels(sheet, *picture.size)
            drawing = Drawing(self.limits.paths)
            marks = drawing.read(sheet, matrix, picture.size)
            marks.phrases = read_text(sheet, matrix, drawing, np.asarray(picture.convert("L")))
            plots = find_plots(marks)
            self._interpret(page, marks, plots, _drawn_lines(marks, plots))
        finally:
            sheet.close()

    def _interpret(self, page: Page, marks: Marks, plots: list[Plot], lines: list[Stroke]) -> None:
        page.charts = read_charts(plots, lines, marks, page.notes)
        page.tables = find_tables(marks.phrases, [plot.box for plot in plots])
        compare(page.tables, page.charts)
        if not (page.charts or page.tables):
            return
        text = "\n".join(phrase.text for phrase in marks.phrases)
        page.maker = facts.maker_in(text) or facts.maker_in(self._text)
        page.frequency_hz = facts.frequency_in(text) or facts.frequency_in(self._text)
        page.speed_rpm = facts.sole(facts.speeds_in(text) or facts.speeds_in(self._text))
        for chart in page.charts:
            if not any(curve.label.speed_rpm for curve in chart.panels[0].curves):
                chart.speed_rpm = chart.speed_rpm or page.speed_rpm
        families = {chart.family for chart in page.charts}
        page.family = families.pop() if len(families) == 1 else ""

    @cached_property
    def _text(self) -> str:
        """Of the whole file, for what a page leaves to another page to state."""
        if self.pdf is None:
            return ""
        texts = []
        deadline = time.process_time() + 3
        for index in range(self.count):
            if time.process_time() > deadline:
                # Part of a file cannot show that it has only one speed.
                return ""
            try:
                sheet = self.pdf[index]
                texts.append(sheet.get_textpage().get_text_bounded()[:20_000])
                sheet.close()
            except pdfium.PdfiumError:
                continue
        return "\n".join(texts)


def _open_pdf(content: bytes) -> pdfium.PdfDocument:
    try:
        return pdfium.PdfDocument(content)
    except pdfium.PdfiumError as error:
        locked = error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY)
        raise Refused(Finding("file_encrypted" if locked else "file_damaged")) from None


def _drawn_lines(marks: Marks, plots: list[Plot]) -> list[Stroke]:
    near = [
        stroke
        for stroke in marks.strokes
        if any(max(gap_between(stroke.box, plot.box)) < 150 for plot in plots)
    ]
    return join(near, marks.phrases)


def _keep(page: Page, picture: Image.Image) -> None:
    output = io.BytesIO()
    picture.save(output, "JPEG", quality=82, subsampling=0, optimize=True)
    page.picture, page.media_type = output.getvalue(), "image/jpeg"
    page.width, page.height = picture.size
