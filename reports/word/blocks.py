"""One method for each class in `reports.blocks`, as `typst/blocks.typ` has one function."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from docx.shared import Mm
from docx.text.paragraph import Paragraph

from reports import blocks
from reports.typesetting import picture
from reports.word.equations import formula
from reports.word.markup import add_paragraph, add_picture, add_row, add_table, write
from service.charts.svg import text_width

_LABEL_MM = 43
_GUTTER_MM = 6
_CELL_MARGINS_MM = 3.4
_EM_MM = 3.0
_LEAST_TEXT_MM = 24
_UNBROKEN_ROWS = 8
_SHARES = {"w": 1, "W": 2, "R": 0.7}
_TINT = "EDF4F7"
_STATUS_STYLES = {"ok": "Passes", "warning": "Caution", "error": "Fails", "unknown": "Unchecked"}
_SEVERITY_LOOKS = {
    "critical": ("Fails", "FDECEB"),
    "caution": ("Caution", "FFF3DC"),
    "note": ("Unchecked", _TINT),
}


@dataclass
class Writer:
    """Adds blocks to `holder`: the document's body, or a cell."""

    holder: Any
    width_mm: float
    picture_mm: float
    is_single_page: bool = False

    def write_all(self, found: Sequence[blocks.Block]) -> None:
        for kind, run in groupby(found, type):
            if kind is blocks.Equation:
                self._equations(list(run))
            else:
                for block in run:
                    getattr(self, f"_{kind.__name__.lower()}")(block)

    def _add(self, style: str, text: str = "") -> Paragraph:
        return add_paragraph(self.holder, style, text)

    def _title(self, block: blocks.Title) -> None:
        self._add("Title", block.text)
        if block.detail:
            self._add("Subtitle", block.detail)

    def _heading(self, block: blocks.Heading) -> None:
        self._add(f"Heading{block.level}", block.text)

    def _paragraph(self, block: blocks.Paragraph) -> None:
        self._add("Note" if block.quiet else "BodyText", block.text)

    def _bullets(self, block: blocks.Bullets) -> None:
        for item in block.items:
            write(self._add("ListBullet"), item, "Caution" if block.alert else None)

    def _warnings(self, block: blocks.Warnings) -> None:
        widths = self._fitted("rw", [[name] for _severity, name in block.grades])
        table = add_table(self.holder, widths, "Plain")
        for (severity, name), message in zip(block.grades, block.items, strict=True):
            style, fill = _SEVERITY_LOOKS[severity]
            grade, words = add_row(table, fill)
            write(add_paragraph(grade, "Cell"), name, style)
            add_paragraph(words, "Cell", message)

    def _checks(self, block: blocks.Checks) -> None:
        rows = [(check.name, check.verdict, check.detail) for check in block.items]
        table = add_table(self.holder, self._fitted("rrw", rows), "Ruled")
        for check in block.items:
            name, verdict, detail = add_row(table)
            add_paragraph(name, "Label", check.name)
            write(add_paragraph(verdict, "Cell"), check.verdict, _STATUS_STYLES[check.status])
            add_paragraph(detail, "Cell", check.detail)

    def _figures(self, block: blocks.Figures) -> None:
        count = len(block.items)
        table = add_table(self.holder, [self.width_mm / count] * count, "Plain")
        for cell, (label, value, unit) in zip(add_row(table, _TINT), block.items, strict=True):
            add_paragraph(cell, "Label", label)
            write(write(add_paragraph(cell, "Cell"), value, "Headline"), f" {unit}")

    def _facts(self, block: blocks.Facts) -> None:
        labels = min(_LABEL_MM, 0.45 * self.width_mm)
        table = add_table(self.holder, [labels, self.width_mm - labels], "Ruled")
        for label, value in block.rows:
            left, right = add_row(table)
            add_paragraph(left, "Label", label)
            add_paragraph(right, "Cell", value)

    def _blanks(self, block: blocks.Blanks) -> None:
        self._facts(blocks.Facts([(label, "") for label in block.labels]))

    def _identification(self, block: blocks.Identification) -> None:
        for boxes in block.rows:
            shares = [min(max(len(value), 12), 90) for _label, value in boxes]
            widths = [self.width_mm * share / sum(shares) for share in shares]
            cells = add_row(add_table(self.holder, widths, "Boxed"))
            for cell, (label, value) in zip(cells, boxes, strict=True):
                add_paragraph(cell, "Label", label)
                add_paragraph(cell, "Cell", value)

    def _table(self, block: blocks.Table) -> None:
        widths = self._fitted(block.columns, [block.head, *block.rows])
        table = add_table(self.holder, widths, "Ruled")
        are_numbers = [kind in "rR" for kind in block.columns]
        head = add_row(table, align="bottom", marks=("w:cantSplit", "w:tblHeader"))
        for cell, label, is_number in zip(head, block.head, are_numbers, strict=True):
            add_paragraph(cell, "NumberHead" if is_number else "ColumnHead", label)
        for position, row in enumerate(block.rows):
            fill, style = (_TINT, "Strong") if position == block.highlight else (None, None)
            for cell, text, is_number in zip(add_row(table, fill), row, are_numbers, strict=True):
                line = write(add_paragraph(cell, "Number" if is_number else "Cell"), text, style)
                if position + 1 < len(block.rows) <= _UNBROKEN_ROWS:
                    line.paragraph_format.keep_with_next = True

    def _fitted(self, kinds: str, rows: Sequence[blocks.Row]) -> list[float]:
        """Each column's width, for the kinds that `blocks.Table` describes."""
        widths = {
            column: max((_width_mm(row[column]) for row in rows), default=0)
            for column, kind in enumerate(kinds)
            if kind == "r"
        }
        shares = {column: _SHARES[kind] for column, kind in enumerate(kinds) if kind != "r"}
        spare = max(self.width_mm - sum(widths.values()), _LEAST_TEXT_MM)
        widths |= {column: spare * each / sum(shares.values()) for column, each in shares.items()}
        scale = self.width_mm / sum(widths.values())
        return [widths[column] * scale for column in range(len(kinds))]

    def _equations(self, steps: Sequence[Any]) -> None:
        table = add_table(self.holder, [_LABEL_MM, self.width_mm - _LABEL_MM], "Ruled")
        for step in steps:
            label, working = add_row(table, align="center")
            add_paragraph(label, "Label", step.label)
            add_paragraph(working, "Formula")._p.append(formula(step))
            has_numbers = step.numbers and step.formula is not None
            line = add_paragraph(working, "Working", f"= {step.numbers} " if has_numbers else "")
            write(write(line, "=\xa0"), step.result, "Strong")
            if step.formula is None:
                write(line, f" {step.numbers}")

    def _chart(self, block: blocks.Chart) -> None:
        png = picture(block.svg, self.picture_mm)
        add_picture(self._add("Picture"), png, block.description, width=Mm(self.picture_mm))

    def _signature(self, block: blocks.Signature) -> None:
        """Never alone on a page, and with room to sign even at the top of one."""
        for above in self.holder.paragraphs[-1:]:
            above.paragraph_format.keep_with_next = True
        self._add("RoomToSign")
        self._add("Signature", "\n".join(block.lines))

    def _columns(self, block: blocks.Columns) -> None:
        """Side by side only to save a page, since Word's outline omits a heading in a cell."""
        count = len(block.columns)
        width = (self.width_mm - _GUTTER_MM * (count - 1)) / count
        if not self.is_single_page:
            for column in block.columns:
                replace(self, picture_mm=width).write_all(column)
            return
        widths = [*[width + _GUTTER_MM] * (count - 1), width]
        cells = add_row(add_table(self.holder, widths, "Layout"), marks=())
        for cell, column in zip(cells, block.columns, strict=True):
            Writer(cell, width, width, is_single_page=True).write_all(column)
            add_paragraph(cell, "Gap")  # A cell must end with a paragraph.

    def _together(self, block: blocks.Together) -> None:
        self.write_all(block.blocks)

    def _singlepage(self, block: blocks.SinglePage) -> None:
        if self.holder.paragraphs:
            self._add("Gap").paragraph_format.page_break_before = True
        replace(self, is_single_page=True).write_all(block.blocks)


def _width_mm(text: str) -> float:
    return max(text_width(line, _EM_MM) for line in text.split("\n")) + _CELL_MARGINS_MM
