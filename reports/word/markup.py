"""Paragraphs and tables. Text enters only as an element's text, so nothing typed is markup."""

import io
import re
from collections.abc import Sequence
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm
from docx.table import Table, _Cell
from docx.text.paragraph import Paragraph

from reports.typesetting import spelled_out, tidied

_NOT_XML = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")
_INDEX = re.compile(r"(?<=Q/Q)_(BEP)")


def element(tag: str, *children: Any, **attributes: object) -> Any:
    """For what python-docx has no call for. Attributes take the tag's prefix."""
    prefix = tag.partition(":")[0]
    made = OxmlElement(tag, {qn(f"{prefix}:{key}"): str(each) for key, each in attributes.items()})
    made.extend(children)
    return made


def printable(text: str) -> str:
    return _NOT_XML.sub(lambda letters: spelled_out(letters[0]), tidied(text))


def write(paragraph: Paragraph, text: str, style: str | None = None) -> Paragraph:
    """`style` is the id of a character style in styles.xml."""
    for position, part in enumerate(_INDEX.split(printable(text))):
        if part:
            run = paragraph.add_run(part)
            if style:
                run._r.style = style
            if position % 2:
                run.font.subscript = True
    return paragraph


def add_paragraph(holder: Any, style: str, text: str = "") -> Paragraph:
    """By the style's id: python-docx searches every style for a name, each time."""
    paragraph = holder.add_paragraph()
    paragraph._p.style = style
    return write(paragraph, text)


def add_table(holder: Any, widths_mm: Sequence[float], style: str) -> Table:
    """With no rows yet, and a gap after a table above, which Word would join it to."""
    parent = holder._element
    above = parent.xpath("./*[not(self::w:sectPr)][last()][self::w:tbl]")
    if above:
        add_paragraph(holder, "Gap")
    widths = [Mm(width).twips for width in widths_mm]
    properties = element(
        "w:tblPr",
        element("w:tblStyle", val=style),
        element("w:tblW", w=sum(widths), type="dxa"),
        element("w:tblLayout", type="fixed"),
    )
    grid = element("w:tblGrid", *(element("w:gridCol", w=width) for width in widths))
    parent._insert_tbl(table := element("w:tbl", properties, grid))
    return Table(table, holder)


def add_row(
    table: Table,
    fill: str | None = None,
    align: str = "top",
    marks: Sequence[str] = ("w:cantSplit",),
) -> list[_Cell]:
    """Its cells are empty, and each needs a paragraph."""
    row = element("w:tr", element("w:trPr", *map(element, marks)))
    for column in table._tbl.tblGrid:
        shade = [element("w:shd", val="clear", color="auto", fill=fill)] if fill else []
        width = element("w:tcW", w=column.get(qn("w:w")), type="dxa")
        row.append(
            element("w:tc", element("w:tcPr", width, *shade, element("w:vAlign", val=align)))
        )
    table._tbl.append(row)
    return [_Cell(cell, table) for cell in row.tc_lst]


def add_picture(paragraph: Paragraph, png: bytes, description: str, **size: Mm) -> None:
    inline = paragraph.add_run().add_picture(io.BytesIO(png), **size)._inline
    inline.docPr.set("descr", printable(description))
    inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))


def add_field(paragraph: Paragraph, code: str) -> None:
    """One that the word processor keeps up to date, such as PAGE."""
    instruction = element("w:instrText")
    instruction.text = code
    begin, end = (element("w:fldChar", fldCharType=kind) for kind in ("begin", "end"))
    for part in (begin, instruction, end):
        paragraph.add_run()._r.append(part)
