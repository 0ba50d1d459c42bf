"""Delimited text: find its encoding and its delimiter."""

import codecs
import csv
import io
import re
from collections import Counter

from django.utils.translation import gettext as _

from service.spreadsheets.other_files import refuse_other_file, refuse_sewer_model
from service.spreadsheets.sheet import (
    FORMULA_START,
    Cell,
    SpreadsheetError,
    Worksheet,
    check_extent,
)

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_DECLARED_DELIMITER = re.compile(r'"?sep=([^"\n])"?[ \t,;]*\n', re.IGNORECASE)
# In order of preference: a comma may be a decimal mark, the others never are.
_DELIMITERS = "\t;|,"
_SAMPLE_ROWS = 200
_QUOTED = re.compile(r'(?:^|(?<=[\t;|,])) *"(?:[^"]|"")*+" *(?=[\t;|,]|$)', re.MULTILINE)
_SPACED_NUMBERS = re.compile(r"^ *(?:\S+ +)?[-+]?[\d.,]*\d(?: +[-+]?[\d.,]*\d)+ *$", re.MULTILINE)
_WORD_AND_UNIT = re.compile(r"\S+(?: [(\[][^()\[\]]*[)\]])?")
_STRAY_CONTROLS = 10


def decode_text(data: bytes | str) -> str:
    """UTF-8, UTF-16, UTF-32 or else Windows-1252, with every line ending as a line feed."""
    try:
        text = data if isinstance(data, str) else _decoded(data)
    except UnicodeDecodeError:
        raise _not_text() from None
    # Old Windows programs end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL.search(text):
        if len(_CONTROL.findall(text[:1000])) > _STRAY_CONTROLS:
            raise _not_text()
        message = _("Line {line} holds a control character (code {code}). Remove it.")
        line = text.count("\n", 0, control.start()) + 1
        raise SpreadsheetError(message.format(line=line, code=ord(control[0])))
    refuse_sewer_model(text)
    return text


def _not_text() -> SpreadsheetError:
    return SpreadsheetError(
        _(
            "This is neither a spreadsheet nor text in UTF-8, UTF-16 or Windows-1252. "
            "Save it as XLSX or CSV."
        )
    )


def _decoded(data: bytes) -> str:
    refuse_other_file(data)
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    start = data[:400]
    if start.count(0) > len(start) / 4:
        return data.decode(
            "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
        )
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        # Windows-1252 text is next to never valid UTF-8 by chance, so much of that means a mixture.
        letters = data.decode("utf-8", "ignore")
        invalid = len(data) - len(letters.encode())
        if len(letters) - len(letters.encode("ascii", "ignore")) < invalid:
            return data.decode("cp1252")
        message = _("The file is in UTF-8, but line {line} is not. Retype its accented letters.")
        raise SpreadsheetError(message.format(line=data.count(b"\n", 0, error.start) + 1)) from None


def read_delimited(text: str) -> Worksheet:
    check_extent(text.count("\n"))
    if declared := _DECLARED_DELIMITER.match(text):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        sample = _QUOTED.sub("x", text[:100_000])
        if _is_spaced(sample):
            return Worksheet("", [_spaced_cells(line) for line in text.split("\n")], " ")
        delimiter = max(_DELIMITERS, key=lambda mark: _regularity(sample, mark))
    check_extent(0, text.count(delimiter))
    sheet = Worksheet("", [], delimiter)
    guarded = "'" in text
    try:
        for row in csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True):
            cells: list[Cell] = list(map(_unguarded if guarded else str.strip, row))
            sheet.rows.append(cells)
    except csv.Error:
        raise _open_quote(sheet, len(sheet.rows)) from None
    if text.count('"') % 2 and any("\n" in str(cell) for cell in sheet.rows[-1]):
        raise _open_quote(sheet, len(sheet.rows) - 1)
    return sheet


def _open_quote(sheet: Worksheet, row: int) -> SpreadsheetError:
    return SpreadsheetError(
        _("A quotation mark is never closed, or a cell is too long ({place}).").format(
            place=sheet.place(row)
        )
    )


def _unguarded(cell: str) -> str:
    """Undo the apostrophe with which `write_csv` keeps text from running as a formula."""
    cell = cell.strip()
    return cell[1:] if cell.startswith("'") and FORMULA_START.match(cell) else cell


def _is_spaced(sample: str) -> bool:
    """Columns of numbers with only spaces between them."""
    lines = [line for line in sample.split("\n", _SAMPLE_ROWS)[:_SAMPLE_ROWS] if line.strip()]
    numbers = [line for line in lines if len(line) < 300 and _SPACED_NUMBERS.fullmatch(line)]
    has_delimiter = any(re.search(r"[\t;|]|\D,|,\D|,\d+,", line) for line in numbers)
    return 2 * len(numbers) > len(lines) and not has_delimiter


def _spaced_cells(line: str) -> list[Cell]:
    """A header's words stay together where wider gaps set the columns apart."""
    wide = re.split(r" {2,}", line.strip())
    if len(wide) > 1 and not _SPACED_NUMBERS.fullmatch(line[:300]):
        return [*wide]
    return [*_WORD_AND_UNIT.findall(line.lstrip("# "))]


def _regularity(sample: str, delimiter: str) -> float:
    """How many rows the delimiter splits, counting most those that it splits alike."""
    lines = sample.split("\n", _SAMPLE_ROWS)[:_SAMPLE_ROWS]
    # A long file's sample may end in the middle of a row.
    whole = lines[:-1] if len(sample) > 99_000 and len(lines) > 1 else lines
    counts = [line.count(delimiter) for line in whole if line.strip()]
    widths = Counter(filter(None, counts))
    score = widths.total() + max(widths.values(), default=0) / 2
    # Headers and rows split alike: a mark that only stands within a column's text does not do that.
    if len(set(counts)) == 1 and counts[0] > (delimiter == ","):
        score *= 2
    return score * 0.6 if delimiter == "," else score
