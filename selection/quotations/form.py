"""The spreadsheet that goes out with the enquiry, for a supplier to fill in."""

import io
from typing import Any, NamedTuple

import xlsxwriter
from django.http import HttpResponse
from django.utils.translation import gettext as _

from selection.models import Batch
from selection.presenting.formatting import amount
from selection.quotations.columns import (
    ASKED,
    COLUMNS,
    CONDITIONS,
    HEADINGS,
    OFFERED,
    PRICE,
    header_of,
)
from selection.quotations.disclosure import as_sent
from selection.quotations.wanted import WantedLine, wanted_lines
from selection.schema.quotations import FlaggedText
from service.api.operations import download
from service.spreadsheets import XLSX_CONTENT_TYPE

_LETTERS_A_LINE, _LINE_HEIGHT, _MOST_LINES = 26, 15, 27
# Beyond these, a schedule's requirements are for the supplier to add as columns.
_MOST_REQUIREMENTS = 200


class _Column(NamedTuple):
    header: str
    width: int
    # The buyer's cells; or, for a supplier's column, whether each line wants an answer.
    cells: list[Any]
    is_answer: bool = False


def reply_form(batch: Batch, flagged_text: FlaggedText = "print") -> HttpResponse:
    columns = _columns(as_sent(wanted_lines(batch), flagged_text), batch.bill.currency)
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        _draw(workbook, columns, batch)
    name = _("reply-form") + f"-{batch.pk.hex[:8]}.xlsx"
    return download(output.getvalue(), XLSX_CONTENT_TYPE, name)


def _columns(wanted: list[WantedLine], currency: str) -> list[_Column]:
    def asked(label: str, width: int, cells: list[Any]) -> _Column:
        return _Column(f"{ASKED}: {label}", width, cells)

    def answer(field: str, lines: list[Any] | None = None) -> _Column:
        width = {"model": 22, "manufacturer": 16, "remarks": 40, PRICE: 14}.get(field, 12)
        return _Column(header_of(field, currency), width, lines or [True] * len(wanted), True)

    columns = [
        _Column("Tag", 24, [each.tag for each in wanted]),
        asked(_("Service"), 26, [_service(each) for each in wanted]),
        asked(_("Quantity"), 12, [each.quantity for each in wanted]),
        asked(header_of("flow_m3h", ""), 12, [round(each.flow_m3h, 3) for each in wanted]),
        asked(header_of("head_m", ""), 12, [round(each.head_m, 2) for each in wanted]),
        asked("NPSHa (m)", 10, [each.npsha_m and round(each.npsha_m, 2) for each in wanted]),
        *(answer(field) for field in COLUMNS if field not in (CONDITIONS, "remarks")),
    ]
    if any(conditions := ["; ".join(each.conditions) for each in wanted]):
        columns += [asked(_("Conditions"), 26, conditions), answer(CONDITIONS, conditions)]
    names = dict.fromkeys(name for each in wanted for name in each.duty.requirements)
    for name in list(names)[:_MOST_REQUIREMENTS]:
        texts = [each.duty.requirements.get(name) for each in wanted]
        columns += [asked(name, 26, texts), _Column(f"{OFFERED}: {name}", 18, texts, True)]
    return [*columns, answer("remarks")]


def _service(wanted: WantedLine) -> str:
    degrees = wanted.duty.liquid.temperature_c if wanted.duty.liquid else None
    liquid = [wanted.liquid_name, "" if degrees is None else amount(degrees, "°C", None)]
    return " · ".join(filter(None, [wanted.reference, ", ".join(filter(None, liquid))]))


def _draw(workbook: xlsxwriter.Workbook, columns: list[_Column], batch: Batch) -> None:
    box = {"border": 1, "border_color": "#B8C2CC", "text_wrap": True, "valign": "top"}
    given, bold = workbook.add_format(box), workbook.add_format({"bold": True})
    # Keeps text as text even when someone edits the cell.
    given_text = workbook.add_format(box | {"quote_prefix": True})
    blank = workbook.add_format(box | {"bg_color": "#FFF9DB"})
    heads = [
        workbook.add_format(box | {"bold": True, "bg_color": fill})
        for fill in ("#E3EAF0", "#FFE99A")
    ]
    sheet = workbook.add_worksheet(_("Offer"))
    title = f"{_('Request for quotation')} {batch.pk.hex[:8]}"
    sheet.write_string(0, 0, title, workbook.add_format({"bold": True, "font_size": 14}))
    instructions = [
        _("Fill in the yellow cells, with the figures of one pump at the flow asked for."),
        _("Leave blank a line that you do not quote. For an alternative, repeat the line's tag."),
        _("Answer each requirement with “yes”, or with what you offer in its place."),
    ]
    for row, label in enumerate(HEADINGS.values(), 1):
        sheet.write_string(row, 0, str(label), bold)
        sheet.write_blank(row, 1, None, blank)
    top = len(HEADINGS) + len(instructions) + 2
    for row, text in enumerate(instructions, len(HEADINGS) + 2):
        sheet.write_string(row, 0, text)
    sheet.set_row(top, 4 * _LINE_HEIGHT)
    for at, column in enumerate(columns):
        sheet.set_column(at, at, column.width)
        sheet.write_string(top, at, column.header, heads[column.is_answer])
        for row, cell in enumerate(column.cells, top + 1):
            if column.is_answer or cell in (None, ""):
                sheet.write_blank(row, at, None, blank if cell else given)
            elif isinstance(cell, str):
                sheet.write_string(row, at, cell, given_text)
            else:
                sheet.write_number(row, at, cell, given)
    for row, cells in enumerate(zip(*(each.cells for each in columns), strict=True), top + 1):
        longest = max(len(cell) for cell in cells if isinstance(cell, str))
        sheet.set_row(row, _LINE_HEIGHT * min(1 + longest // _LETTERS_A_LINE, _MOST_LINES))
    sheet.freeze_panes(0, 1)
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.repeat_columns(0)
    sheet.repeat_rows(top)
