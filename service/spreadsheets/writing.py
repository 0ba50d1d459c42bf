"""CSV and XLSX in which users' text stays text."""

import csv
import io
import math
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

import xlsxwriter

from service.spreadsheets.sheet import FORMULA_START, MAX_ROWS, check_extent

XLSX_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
Rows = Iterable[Sequence[object]]


def write_csv(rows: Rows, delimiter: str = ",") -> bytes:
    """UTF-8 with the mark that Excel needs. Semicolons bring decimal commas with them.

    Text that would run as a formula gets a leading apostrophe, which `read_sheets` removes.
    """
    output = io.StringIO()
    decimal_mark = "," if delimiter == ";" else "."
    writer = csv.writer(output, delimiter=delimiter)
    writer.writerows([_csv_text(value, decimal_mark) for value in row] for row in rows)
    return output.getvalue().encode("utf-8-sig")


def _csv_text(value: object, decimal_mark: str) -> str:
    if _is_blank(value):
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float | Decimal):
        return str(value).removesuffix(".0").replace(".", decimal_mark)
    text = str(value)
    return f"'{text}" if FORMULA_START.match(text) else text


def _is_blank(value: object) -> bool:
    return value is None or value == "" or (isinstance(value, float) and not math.isfinite(value))


def write_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    """A workbook whose sheets each have a bold, frozen first row."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"constant_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True})
        # Keeps text as text even when someone edits the cell.
        quoted = workbook.add_format({"quote_prefix": True})
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            for row, values in enumerate(rows):
                # Past a sheet's last row, the writer would drop cells in silence.
                if row >= MAX_ROWS:
                    check_extent(row + 1)
                for column, value in enumerate(values):
                    if _is_blank(value):
                        continue
                    if isinstance(value, bool):
                        sheet.write_boolean(row, column, value)
                    elif isinstance(value, int | float | Decimal):
                        sheet.write_number(row, column, float(value))
                    elif row == 0:
                        sheet.set_column(column, column, min(max(len(str(value)) + 3, 12), 60))
                        sheet.write_string(row, column, str(value), bold)
                    else:
                        style = quoted if FORMULA_START.match(str(value)) else None
                        sheet.write_string(row, column, str(value), style)
    return output.getvalue()
