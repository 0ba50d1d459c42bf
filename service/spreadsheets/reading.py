"""Any sheet file into rows. The content says what a file is, whatever its name."""

from service.spreadsheets.sheet import Worksheet, check_file_size
from service.spreadsheets.text import decode_text, read_delimited
from service.spreadsheets.workbooks import OLE_MARK, ZIP_MARK, read_workbook


def is_workbook(data: bytes | str) -> bool:
    return isinstance(data, bytes) and data.startswith((ZIP_MARK, OLE_MARK))


def read_sheets(data: bytes | str) -> list[Worksheet]:
    """The visible sheets of an XLSX, XLS or ODS file, or the one of CSV, TSV or pasted text."""
    check_file_size(len(data))
    if isinstance(data, bytes) and is_workbook(data):
        return read_workbook(data)
    return [read_delimited(decode_text(data))]
