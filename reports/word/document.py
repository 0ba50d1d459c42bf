"""The page around the blocks: styles, letterhead and footer."""

import io
import re
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Mm, Pt

from reports.blocks import Block, SinglePage, row_count
from reports.word.blocks import Writer
from reports.word.markup import (
    add_field,
    add_paragraph,
    add_picture,
    add_row,
    add_table,
    printable,
    write,
)

_STYLES = Path(__file__).with_name("styles.xml")
_LOCALES = {"pt": "pt-BR", "en": "en-GB"}
_PAGE_FIELDS = {"{page}": "PAGE", "{pages}": "NUMPAGES"}
_TEXT_WIDTH_MM = 178
_TITLE_MM = 62
_LOGO_MM = 48
_LONGEST_PROPERTY = 255
_ROOMY_ROWS = 30


def word_document(report: dict[str, Any], logo: bytes, created_at: datetime) -> bytes:
    """Takes what `reports.typesetting.typeset` takes."""
    document = _blank(_LOCALES[report["language"]])
    _fit_single_pages(document.styles, report["blocks"])
    properties = document.core_properties
    properties.title = printable(report["document_title"])[:_LONGEST_PROPERTY]
    properties.author = printable(report["organisation"])[:_LONGEST_PROPERTY]
    properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = created_at.astimezone(UTC)
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin = Mm(18), Mm(210 - 18 - _TEXT_WIDTH_MM)
    page.top_margin, page.bottom_margin = Mm(24), Mm(16)
    page.header_distance = page.footer_distance = Mm(9)
    _letterhead(_emptied(page.header), report, logo)
    _footer(_emptied(page.footer), report)
    Writer(document._body, _TEXT_WIDTH_MM, _TEXT_WIDTH_MM).write_all(report["blocks"])
    if document.element.body[-2].tag == qn("w:tbl"):
        add_paragraph(document, "Gap")
    document.save(saved := io.BytesIO())
    return saved.getvalue()


def _blank(locale: str) -> Any:
    """python-docx's template with our styles, as a document of today's Word."""
    document = docx.Document()
    styles, ours = document.styles.element, parse_xml(_STYLES.read_bytes())
    styles.replace(styles.find(qn("w:docDefaults")), ours.find(qn("w:docDefaults")))
    styles.xpath("w:docDefaults//w:lang")[0].set(qn("w:val"), locale)
    for style in styles.findall(qn("w:style")):
        styles.remove(style)
    styles.extend(ours.findall(qn("w:style")))
    for mode in document.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")
    for alignment in document.settings.element.xpath("//m:defJc"):
        alignment.set(qn("m:val"), "left")
    for relations in (document.part.rels, document.part.package.rels):
        for key, relation in list(relations.items()):
            if relation.reltype.endswith(("/thumbnail", "/stylesWithEffects")):
                del relations[key]
    return document


def _fit_single_pages(styles: Any, blocks: list[Block]) -> None:
    """By their rows, since only the word processor can measure them."""
    rows = [sum(map(row_count, each.blocks)) for each in blocks if isinstance(each, SinglePage)]
    if rows:
        styles["Normal"].font.size = Pt(8.5 if max(rows) <= _ROOMY_ROWS else 7.5)
        spacing = styles["Cell"].paragraph_format
        spacing.space_before = spacing.space_after = Pt(0)


def _emptied(margin: Any) -> Any:
    margin._element.remove(margin.paragraphs[0]._p)
    return margin


def _letterhead(header: Any, report: dict[str, Any], logo: bytes) -> None:
    widths = [_LOGO_MM] if logo else []
    widths += [_TEXT_WIDTH_MM - _TITLE_MM - sum(widths), _TITLE_MM]
    *picture, name, title = add_row(add_table(header, widths, "Letterhead"), align="center")
    for cell in picture:
        height = Mm(report["logo_height_mm"])
        add_picture(add_paragraph(cell, "Header"), logo, report["organisation"], height=height)
    write(add_paragraph(name, "Header"), report["organisation"], "Strong")
    add_paragraph(title, "ReportName", report["title"])
    add_paragraph(title, "NumberHead", report["date"])
    if report["demo_note"]:
        add_paragraph(header, "Demonstration", report["demo_note"])
    add_paragraph(header, "Gap")


def _footer(footer: Any, report: dict[str, Any]) -> None:
    line = add_paragraph(footer, "Footer", report["footer"])
    line.add_run().add_tab()
    for part in re.split(r"(\{pages?\})", report["page_number"]):
        if part in _PAGE_FIELDS:
            add_field(line, _PAGE_FIELDS[part])
        else:
            write(line, part)
