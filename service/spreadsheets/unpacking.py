"""A script, run in a process of its own: a workbook on standard input, its filled rows on output.

Calamine allots memory for whatever a file claims, and aborts its process if that fails. This
imports nothing of the project, so that it starts in a few hundredths of a second.
"""

import io
import marshal
import sys

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

# Past this many columns a row is cut after its last cell, since a stray one widens them all.
_WIDE = 256


def unpack(data: bytes, most_filled: int) -> list[tuple]:
    """For each visible sheet: position, name, height, width, rows by index, and merged ranges."""
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
        for position, about in enumerate(workbook.sheets_metadata):
            if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
                continue
            sheet = workbook.get_sheet_by_name(about.name)
            height, width = (last + 1 for last in sheet.end or (-1, -1))
            rows, filled = _rows(sheet, height, width, most_filled) if height else ({}, 0)
            most_filled -= filled
            merged = sheet.merged_cell_ranges or []
            sheets.append((position, about.name, height, width, rows, merged))
    return sheets


def _rows(sheet: CalamineSheet, height: int, width: int, most: int) -> tuple[dict[int, list], int]:
    rows = {}
    filled = seen = 0
    for seen, row in enumerate(sheet.iter_rows(), 1):
        if not (count := len(row) - row.count("")):
            continue
        if (filled := filled + count) > most:
            raise MemoryError
        before = [""] * (width - len(row))
        while width > _WIDE and row[-1] == "":
            row.pop()
        rows[seen] = [*before, *map(_cell, row)]
    # Counted from the end, since calamine may skip empty rows at the start.
    return {height - 1 - seen + number: row for number, row in rows.items()}, filled


def _cell(value: object) -> str | float:
    if type(value) is float:
        return value
    return float(value) if type(value) is int else str(value).strip()


def main(memory: int, most_filled: int, most_bytes: int) -> None:
    if sys.platform == "linux":  # Only it enforces this.
        import resource

        most, _hard = resource.getrlimit(resource.RLIMIT_DATA)
        most = memory if most == resource.RLIM_INFINITY else min(memory, most)
        resource.setrlimit(resource.RLIMIT_DATA, (most, most))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        answer = marshal.dumps(unpack(sys.stdin.buffer.read(), most_filled))
        if len(answer) > most_bytes:
            raise MemoryError
    except MemoryError:
        answer = marshal.dumps("too_large")
    except PasswordError:
        answer = marshal.dumps("password")
    except BaseException:  # A panic in calamine, which damaged files can cause, is no Exception.
        answer = marshal.dumps("damaged")
    sys.stdout.buffer.write(answer)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
