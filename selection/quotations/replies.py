"""Read a filled reply form. A fault in a row is that row's alone."""

import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import PurePath
from typing import Any, NamedTuple

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from catalog.importing.cells import is_blank, text_of
from hydraulics.vocabulary import squeezed
from hydraulics.vocabulary.spelling import spellings
from hydraulics.vocabulary.words import DITTO, FLAGS
from selection.batches.tags import TagFinder
from selection.models import Batch
from selection.quotations.columns import ASKED, COLUMNS, CONDITIONS, HEADINGS, OFFERED, TEXTS
from selection.quotations.deviations import is_yes
from selection.quotations.figures import FigureReader, decimal_mark_of, is_unit_of
from selection.quotations.wanted import WantedLine, wanted_lines
from selection.schema.batch import MAX_REQUIREMENT_LENGTH, MAX_REQUIREMENTS
from selection.schema.quotations import MAX_QUOTED_LINES, QuotedLine, Reply, ReplyRow, Terms
from service.numbers import format_number
from service.schemas import WHOLE_REQUEST, InputError
from service.spreadsheets import Cell, SpreadsheetError, Worksheet, read_sheets

MAX_REPLY_MB = 5
_SEARCHED_ROWS, _MOST_COLUMNS, _MOST_NOTES = 60, 500, 30
_UNIT = re.compile(r"(.*?)\s*[(\[（]([^()\[\]]*)[)\]）]\s*", re.DOTALL)
_DECLINED = spellings(
    {
        "declined": "decline,not quoted,no quote,no bid,no offer,não cotado,não cotada,não cotamos,"
        "sem cotação,sem oferta,declinado,declinamos,declina,não atendemos,não temos,não fornecemos"
    }
)
_TOTALS = {"total", "subtotal", "totalgeral", "grandtotal", "soma", "sum"}


class _Heading(NamedTuple):
    # A field of `QuotedLine`; or `asked`, `requirement` or `other`.
    field: str
    # A figure's unit; a requirement's name; or another column's header.
    detail: str = ""


@cache
def _spellings() -> dict[str, dict[str, str]]:
    """A form may come back in another language than the buyer's."""
    names: dict[str, dict[str, str]] = {"columns": {"tag": "tag"}, "headings": {}, "prefixes": {}}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            for name, column in COLUMNS.items():
                said = [name, str(column.label), *filter(None, column.also.split(","))]
                names["columns"] |= dict.fromkeys(map(squeezed, said), name)
            names["headings"] |= {squeezed(str(label)): name for name, label in HEADINGS.items()}
            names["prefixes"] |= {
                squeezed(str(ASKED)): "asked",
                squeezed(str(OFFERED)): "requirement",
            }
    return names


def _heading(cell: Cell) -> _Heading:
    text, names = (text_of(cell) or "")[:300].strip(), _spellings()
    prefix, colon, rest = text.partition(":")
    if colon and (kind := names["prefixes"].get(squeezed(prefix))):
        return _Heading(kind, rest.strip()[:200])
    if (found := _UNIT.fullmatch(text)) and squeezed(found[1]) in names["columns"]:
        return _Heading(names["columns"][squeezed(found[1])], found[2].strip())
    if squeezed(text) in names["columns"]:
        return _Heading(names["columns"][squeezed(text)])
    for start in (space.start() for space in re.finditer(r"[\s,_]", text)):  # As in `Flow, L/s`.
        name = names["columns"].get(squeezed(text[:start]))
        unit = text[start:].strip(" ,_")
        if name and is_unit_of(name, unit):
            return _Heading(name, unit)
    return _Heading("other", text[:60])


def read_reply(batch: Batch, content: bytes, supplier: str = "", filename: str = "") -> Reply:
    """`supplier` overrules the form's. Raises InputError if nothing in it is for this bill."""
    if len(content) > MAX_REPLY_MB * 2**20:
        raise _refusal(_("The file may have at most {size} MB.").format(size=MAX_REPLY_MB))
    try:
        sheets = read_sheets(content)
    except SpreadsheetError as error:
        raise _refusal(str(error)) from None
    finder = TagFinder(line.tag for line in batch.bill.lines)
    reading = _Reading({each.line.line: each for each in wanted_lines(batch)}, finder)
    if not sum(reading.take(sheet, batch.bill.currency) for sheet in sheets):
        problem = _("No row has the headers of the reply form, such as “Tag” and “Unit price”.")
        raise _refusal(problem)
    if not reading.rows:
        raise _refusal(_("No line of the form was filled in."))
    if not any(finder.find(row.quoted.tag) for row in reading.rows):
        wrong = (f"{row.place}: {no_such_tag(row.quoted.tag)}" for row in reading.rows[:10])
        raise InputError({"file": [_("No row is for this bill."), *wrong]})
    name = reading.above.pop("supplier", "")
    if not (name := supplier.strip() or name):
        name = PurePath(filename).stem[:200].strip() or _("Supplier")
        reading.notes.append(_("The form names no supplier, so the file's name stands for it."))
    notes = list(dict.fromkeys(reading.notes))[:_MOST_NOTES]
    return Reply(supplier=name, terms=Terms(**reading.above), rows=reading.rows, notes=notes)


def no_such_tag(tag: str) -> str:
    if not tag:
        return _("The tag is missing.")
    return _("The bill has no line with the tag “{tag}”.").format(tag=tag)


def _refusal(message: str) -> InputError:
    return InputError({"file": message})


def _text(cell: Cell, longest: int = 200) -> str:
    return (text_of(cell) or "").replace("\0", "")[:longest]


@dataclass
class _Reading:
    wanted: dict[int, WantedLine]
    finder: TagFinder
    above: dict[str, str] = field(default_factory=dict)
    rows: list[ReplyRow] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def take(self, sheet: Worksheet, currency: str) -> bool:
        """Whether the sheet has the form's table."""
        filled = [at for at, row in enumerate(sheet.rows) if any(cell != "" for cell in row)]
        for position, at in enumerate(filled[:_SEARCHED_ROWS]):
            cells = sheet.rows[at][:_MOST_COLUMNS]
            headings = list(map(_heading, cells))
            fields = [each.field for each in headings if each.field in ("tag", *COLUMNS)]
            if "tag" in fields and len(fields) > 1:
                self._require_once(sheet, at, headings)
                self._take_table(sheet, headings, filled[position + 1 :], currency)
                return True
            self._take_heading(cells)
        if sheet.name and filled:
            message = _("The sheet “{name}” has no table of the form, and was left out.")
            self.notes.append(message.format(name=sheet.name))
        return False

    def _take_heading(self, cells: list[Cell]) -> bool:
        """`Supplier`, with the answer in a cell to its right or after a colon."""
        first, *others = [text for text in map(_text, cells) if text] or [""]
        label, _colon, answer = first.partition(":")
        name = _spellings()["headings"].get(squeezed(label))
        if name and (answer := " ".join([answer, *others]).strip()):
            self.above[name] = answer[:200]
        return bool(name)

    def _require_once(self, sheet: Worksheet, row: int, headings: list[_Heading]) -> None:
        seen = set()
        for column, heading in enumerate(headings):
            if heading.field in seen and heading.field in ("tag", *COLUMNS):
                problem = _("“{header}” repeats another column. Leave one out.")
                header = _text(sheet.rows[row][column], 60)
                raise _refusal(f"{sheet.place(row, column)}: {problem.format(header=header)}")
            seen.add(heading.field)

    def _take_table(
        self, sheet: Worksheet, headings: list[_Heading], rows: list[int], currency: str
    ) -> None:
        if len(self.rows) + len(rows) > MAX_QUOTED_LINES:
            problem = _("An offer may have at most {most} lines.")
            raise _refusal(problem.format(most=format_number(MAX_QUOTED_LINES, 0)))
        if rows and (with_units := _with_units(headings, sheet.rows[rows[0]])):
            headings, rows = with_units, rows[1:]
        numeric = [at for at, each in enumerate(headings) if each.field in COLUMNS.keys() - TEXTS]
        cells = (sheet.rows[r][at] for r in rows for at in numeric if at < len(sheet.rows[r]))
        figures = FigureReader(currency, decimal_mark_of(cells))
        above: list[Cell] = []
        for at in rows:
            row = sheet.rows[at][:_MOST_COLUMNS]
            if self._take_heading(row) or list(map(_heading, row[:2])) == headings[:2]:
                continue
            above += [""] * (len(row) - len(above))
            row = [up if cell in DITTO else cell for cell, up in zip(row, above, strict=False)]
            above = list(row)
            padded = headings + [_Heading("other")] * (len(row) - len(headings))
            has_slipped = sheet.delimiter == "," and any(row[len(headings) :])
            pairs = list(zip(padded, row, strict=False))
            self._take_row(pairs, sheet.place(at), figures, has_slipped)

    def _take_row(
        self, pairs: list[tuple[_Heading, Cell]], place: str, figures: FigureReader, slipped: bool
    ) -> None:
        tag = next((_text(cell, 220) for each, cell in pairs if each.field == "tag"), "")
        answers = [(h, c) for h, c in pairs if h.field not in ("tag", "asked") and _says(h, c)]
        number = self.finder.find(tag)
        first = next((_text(cell, 40) for _heading, cell in pairs if cell != ""), "")
        if not number and squeezed(first) in _TOTALS:
            self.notes.append(_("A row of totals was left out ({place}).").format(place=place))
            return
        if _quotes_nothing(answers):
            said = [_text(cell) for _heading, cell in answers]
            if said or (tag and not number):
                text = " ".join(filter(None, [tag, *said]))[:300]
                self.notes.append(
                    _("{place} quotes no pump: “{text}”.").format(place=place, text=text)
                )
            return
        wanted = self.wanted.get(number or 0)
        values, errors = _values(answers, figures, wanted.density_kg_m3 if wanted else 1000)
        if slipped:
            errors[WHOLE_REQUEST] = [_("This row has more cells than the header.")]
        self.rows.append(_checked(values | {"tag": tag}, errors, place))


def _quotes_nothing(answers: list[tuple[_Heading, Cell]]) -> bool:
    """It has remarks alone, or declines in words and gives no figure."""
    if all(heading.field in ("remarks", "other") for heading, _cell in answers):
        return True
    figures = [cell for heading, cell in answers if heading.field in COLUMNS.keys() - TEXTS]
    has_figure = any(re.search(r"\d", _text(cell)) for cell in figures)
    return not has_figure and any(squeezed(_text(cell)) in _DECLINED for _heading, cell in answers)


def _with_units(headings: list[_Heading], below: list[Cell]) -> list[_Heading] | None:
    """If the row under the headers has units, and no figure."""
    pairs = list(zip(headings, [*below, *[""] * len(headings)], strict=False))
    figures = [(each, cell) for each, cell in pairs if each.field in COLUMNS and not is_blank(cell)]
    if any(isinstance(cell, float) or cell[:1].isdigit() for _each, cell in figures):
        return None
    if not any(is_unit_of(each.field, cell) for each, cell in figures):
        return None
    return [
        _Heading(each.field, str(cell).strip("()[] ")) if (each, cell) in figures else each
        for each, cell in pairs
    ]


def _says(heading: _Heading, cell: Cell) -> bool:
    """`No` is an answer, where elsewhere `n/a` or a dash is none."""
    return bool(_text(cell)) if heading.field in ("requirement", CONDITIONS) else not is_blank(cell)


def _values(
    answers: list[tuple[_Heading, Cell]], figures: FigureReader, density: float
) -> tuple[dict[str, Any], dict[str, list[str]]]:
    values: dict[str, Any] = {}
    requirements: dict[str, str] = {}
    errors, remarks = {}, []
    for (name, detail), cell in answers:
        text = _text(cell, MAX_REQUIREMENT_LENGTH)
        if name == "requirement" and len(requirements) < MAX_REQUIREMENTS:
            requirements[detail] = text
        elif name in ("remarks", "other", "requirement"):
            remarks.append(f"{detail}: {text}" if detail and name != "remarks" else text)
        elif name in TEXTS:
            values[name] = text[:200]
        elif name == CONDITIONS:
            values[name] = is_yes(text)
            remarks += [] if values[name] or squeezed(text) in FLAGS else [text]
        else:
            try:
                values[name] = figures.read(name, cell, detail, density)
            except ValueError as error:
                problem = str(error)
                errors[name] = [problem if text[:40] in problem else f"“{text[:40]}”: {problem}"]
    remark = "; ".join(remarks)[:MAX_REQUIREMENT_LENGTH]
    return values | {"requirements": requirements, "remarks": remark}, errors


def _checked(values: dict[str, Any], errors: dict[str, list[str]], place: str) -> ReplyRow:
    """A figure out of range is left out of the row, and quoted in its error."""
    try:
        quoted = QuotedLine.parse(values)
    except InputError as error:
        for name, messages in error.fields.items():
            wrong = values.pop(name.partition(".")[0], "")
            shown = format_number(wrong, None) if isinstance(wrong, int | float) else wrong
            errors[name] = [f"“{str(shown)[:40]}”: {' '.join(messages)}"]
        quoted = QuotedLine.parse(values)
    return ReplyRow(place=place, quoted=quoted, errors=errors)
