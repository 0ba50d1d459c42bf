"""Read tables as people save or paste them, and write tables that are safe to open."""

from service.spreadsheets.appearance import hidden_notes
from service.spreadsheets.reading import is_workbook, read_sheets
from service.spreadsheets.sheet import (
    MAX_FILE_BYTES,
    MAX_ROWS,
    Cell,
    Percentage,
    SpreadsheetError,
    Worksheet,
    check_file_size,
)
from service.spreadsheets.text import decode_text
from service.spreadsheets.writing import XLSX_CONTENT_TYPE, write_csv, write_xlsx

__all__ = [
    "MAX_FILE_BYTES",
    "MAX_ROWS",
    "XLSX_CONTENT_TYPE",
    "Cell",
    "Percentage",
    "SpreadsheetError",
    "Worksheet",
    "check_file_size",
    "decode_text",
    "hidden_notes",
    "is_workbook",
    "read_sheets",
    "write_csv",
    "write_xlsx",
]
