"""A file's pages, read in this process. Untrusted files go through `tracing.guard` instead."""

import io
import time
from contextlib import closing, suppress
from importlib import import_module

import numpy as np
import pypdfium2 as pdfium
from PIL import Image

from hydraulics.findings import Finding
from hydraulics.vocabulary.construction import construction_phrases
from tracing import sheets
from tracing.booklet import Booklet
from tracing.candidates import names
from tracing.charts import read_charts
from tracing.doubts import Refused, add_doubt
from tracing.extract import pictures
from tracing.extract.marks import Text
from tracing.extract.pdf_paths import TooManyPaths
from tracing.limits import Limits, has_ocr, is_pdf
from tracing.results import Page
from tracing.sheets import Sheet
from tracing.stages import infer_stages
from tracing.tables.comparing import compare
from tracing.tables.selection import find_tables


class Document:
    def __init__(self, content: bytes, limits: Limits | None = None, ocr: bool = True) -> None:
        self.limits = limits or Limits()
        self.booklet = Booklet()
        recognise = _recognise if ocr and has_ocr() else None
        has_layers = b"/OCProperties" in content
        self.means = sheets.Means(self.limits.paths, recognise, has_layers, self.booklet.units)
        self.pdf = _open_pdf(content) if is_pdf(content) else None
        if self.pdf is None:
            self.picture = pictures.opened(content, self.limits)
        self.count = 1 if self.pdf is None else len(self.pdf)

    def read(self, number: int) -> Page:
        page = Page(number)
        self.read_into(page)
        return page

    def read_into(self, page: Page) -> None:
        started = time.process_time()
        try:
            self.interpret(page, self.sheet(page))
        except TooManyPaths:
            add_doubt(page.notes, "too_many_paths", limit=self.limits.paths)
        if not (page.charts or page.tables or page.notes):
            add_doubt(page.notes, "no_chart")
        page.seconds = round(time.process_time() - started, 3)

    def sheet(self, page: Page) -> Sheet:
        """The page is given its picture at once, and again if that had to be turned."""
        if self.pdf is None:
            _keep(page, picture := self.picture)
            sheet = sheets.from_picture(picture, self.means)
        else:
            with closing(self.pdf[page.number - 1]) as drawn:
                _keep(page, picture := sheets.rendered(drawn))
                sheet = sheets.from_pdf(drawn, picture, self.means)
        if sheet.picture is not picture:
            _keep(page, sheet.picture)
        return sheet

    def interpret(self, page: Page, sheet: Sheet) -> None:
        marks = sheet.marks
        page.source = sheet.source
        if sheet.needs_ocr:
            add_doubt(page.notes, "needs_ocr")
        drawn_on = [plot.box for plot in sheet.plots if plot.scales[0].snapped]
        page.tables = find_tables(marks.phrases, drawn_on)
        page.charts = read_charts(page, sheet, self.booklet)
        if unread := [name for table in page.tables for name in table.unread]:
            add_doubt(page.notes, "unused_row", text=", ".join(unread)[:200])
        compare(page.tables, page.charts)
        if not (page.charts or page.tables):
            return
        text = "\n".join(phrase.text for phrase in names.statements(marks.phrases))
        page.maker = names.maker_in(text) or self.booklet.maker
        page.construction_phrases = construction_phrases(text) + self.booklet.construction
        page.frequency_hz = names.frequency_in(text) or self.booklet.frequency_hz
        page.speed_rpm = names.sole(names.speeds_in(text) or self.booklet.speeds)
        for chart in page.charts:
            if not any(curve.label.speed_rpm for curve in chart.panels[0].curves):
                chart.speed_rpm = chart.speed_rpm or page.speed_rpm
            infer_stages(chart, names.stages_in(names.statements(marks.phrases)))
        families = {chart.family for chart in page.charts}
        page.family = families.pop() if len(families) == 1 else ""

    def survey(self) -> None:
        """Take the whole file's text, for what a page leaves to another page to state."""
        if self.pdf is None or self.count == 1:
            return
        texts = []
        deadline = time.process_time() + 5
        for index in range(self.count):
            if time.process_time() > deadline:
                # Part of a file cannot show that it has only one speed.
                return
            with suppress(pdfium.PdfiumError), closing(self.pdf[index]) as page:
                texts.append(page.get_textpage().get_text_bounded()[:20_000])
        text = "\n".join(texts)
        self.booklet.maker, self.booklet.frequency_hz = (
            names.maker_in(text),
            names.frequency_in(text),
        )
        self.booklet.speeds = names.speeds_in(text)
        self.booklet.construction = construction_phrases(text)


def _open_pdf(content: bytes) -> pdfium.PdfDocument:
    try:
        return pdfium.PdfDocument(content)
    except pdfium.PdfiumError as error:
        locked = error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY)
        raise Refused(Finding("file_encrypted" if locked else "file_damaged")) from None


def _recognise(colours: np.ndarray) -> list[Text]:
    """OCR is an extra, and slow to load, so it is imported by the first page that needs it."""
    return import_module("tracing.extract.ocr").recognise(colours)


def _keep(page: Page, picture: Image.Image) -> None:
    output = io.BytesIO()
    picture.save(output, "JPEG", quality=82, subsampling=0, optimize=True)
    page.picture, page.media_type = output.getvalue(), "image/jpeg"
    page.width, page.height = picture.size
