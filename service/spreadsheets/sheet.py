"""A sheet of cells, and the limits on what is read."""

import re
from dataclasses import dataclass, field

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from service.numbers import format_number

MEGABYTE = 2**20
MAX_FILE_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_ROWS = 1_000_000
MAX_CELLS = 30_000_000

# Trimmed text, "" if empty, or a workbook's own number.
Cell = str | float

# Text that a spreadsheet would run, or that already looks guarded by an apostrophe.
FORMULA_START = re.compile(r"'*(\s*[=+\-@＝＋－＠]|[\t\r\n])")


class Percentage(str):
    """A workbook's number as its cell shows it: `90%` for 0.9. Its point is no user's habit."""

    @classmethod
    def of(cls, share: float) -> "Percentage":
        figures = f"{100 * share:.10g}"
        # With three decimals it could be taken for thousands.
        return cls(f"{figures}0%" if figures[-4:-3] == "." else f"{figures}%")


class SpreadsheetError(ValueError):
    """A file that cannot be read, with the cause worded for users."""


@dataclass
class Worksheet:
    """Rows as they stand in the file, empty ones included, and not all of one length."""

    name: str
    rows: list[list[Cell]]
    # Empty for a workbook's sheet.
    delimiter: str = ""
    # Emptied in `rows`. A row keeps its first cell, and a column its cells by row.
    hidden_rows: dict[int, Cell] = field(default_factory=dict, kw_only=True)
    hidden_columns: dict[int, dict[int, Cell]] = field(default_factory=dict, kw_only=True)
    # Emptied in `rows` too: by row and column, a cell that is struck out, or a whole row's first.
    struck: dict[tuple[int, int | None], Cell] = field(default_factory=dict, kw_only=True)

    def row_number(self, row: int) -> int:
        """As the file counts its rows."""
        return row + 1

    def place(self, row: int, column: int | None = None) -> str:
        """Where a user finds `rows[row][column]`."""
        place = _("row {row}").format(row=row + 1)
        if column is not None:
            place = _("row {row}, column {column}").format(
                row=row + 1, column=xl_col_to_name(column)
            )
        return f"{self.name}, {place}" if self.name else place


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise SpreadsheetError(
            _("The file is larger than the limit of {limit} MB.").format(
                limit=MAX_FILE_BYTES // MEGABYTE
            )
        )


def check_extent(rows: int, cells: int = 0) -> None:
    if rows > MAX_ROWS:
        raise SpreadsheetError(
            _("The file has more than the limit of {limit} rows.").format(
                limit=format_number(MAX_ROWS, 0)
            )
        )
    if cells > MAX_CELLS:
        raise SpreadsheetError(
            _(
                "The file spans more than the limit of {limit} cells. "
                "Delete any stray cells far from the table."
            ).format(limit=format_number(MAX_CELLS, 0))
        )


def check_fullness(rows: int, columns: int, cells: int) -> None:
    """For a table about to be laid out whole, of which the file has written only `cells`."""
    check_extent(rows, rows * columns)
    if rows * columns > 1_000_000 + 50 * cells:
        message = _(
            "The table has {columns} columns, nearly all of them empty. "
            "Delete any stray cells far from the table."
        )
        raise SpreadsheetError(message.format(columns=format_number(columns, 0)))
