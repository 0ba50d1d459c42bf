"""Limits on a workbook's cells and memory, by its size: a few bytes can claim a million rows."""

import marshal
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import python_calamine
from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from service.numbers import format_number
from service.spreadsheets import unpacking
from service.spreadsheets.sheet import MEGABYTE, SpreadsheetError, check_extent

_WINDOWS_FLAGS = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # Or a service would flash a console.


@dataclass(frozen=True)
class WorkbookLimits:
    """Real workbooks take a byte or more for a cell, and unpack to under 100 times their size."""

    file_bytes: int

    @property
    def unpacked_bytes(self) -> int:
        return 20 * MEGABYTE + 300 * self.file_bytes

    def check_span(self, rows: int, columns: int) -> None:
        """Refuse a sheet whose last row and column enclose too many cells."""
        check_extent(rows, rows * columns)
        if rows * columns > 5_000_000 + 4 * self.file_bytes:
            message = _(
                "A sheet reaches row {row} and column {column}, far beyond what it holds. "
                "Delete any stray cells far from the table."
            )
            column = xl_col_to_name(columns - 1)
            raise SpreadsheetError(message.format(row=format_number(rows, 0), column=column))

    def unpack(self, data: bytes) -> list[tuple]:
        """What `unpacking.unpack` gives, from a process that can take no more than is allowed."""
        memory = 256 * MEGABYTE + 200 * self.file_bytes
        filled_cells = 100_000 + 10 * self.file_bytes
        arguments = map(str, (memory, filled_cells, self.unpacked_bytes))
        library = str(Path(python_calamine.__file__).parents[1])
        try:
            child = subprocess.run(
                [sys.executable, "-P", "-S", unpacking.__file__, *arguments],
                input=data,
                capture_output=True,
                env=os.environ | {"PYTHONPATH": library, "RUST_BACKTRACE": "0"},
                timeout=60 + 20 * self.file_bytes / MEGABYTE,
                creationflags=_WINDOWS_FLAGS,
            )
        except subprocess.TimeoutExpired:
            raise _too_large() from None
        if child.returncode == 1:  # Python's own failure, which is not the file's fault.
            raise RuntimeError(child.stderr.decode(errors="replace"))
        answer = "too_large" if child.returncode else marshal.loads(child.stdout)
        if answer == "password":
            raise SpreadsheetError(_("The workbook has a password. Save it without one."))
        if isinstance(answer, str):
            raise _too_large() if answer == "too_large" else damaged()
        return answer


def damaged() -> SpreadsheetError:
    return SpreadsheetError(_("The file is damaged, or is not an XLSX, XLS or ODS workbook."))


def _too_large() -> SpreadsheetError:
    return SpreadsheetError(
        _(
            "The workbook claims far more cells or text than a file of its size holds. Delete "
            "stray cells and repeated rows, or save it as CSV."
        )
    )
