"""What an XLS file hides, strikes out and shows as percentages, from its BIFF8 records."""

import struct
from collections.abc import Iterator

from service.spreadsheets.appearance import Appearance, is_percentage_format

_BOF, _EOF, _SHEET, _FORMAT, _STYLE = 0x809, 0x0A, 0x85, 0x41E, 0xE0
_ROW, _COLUMNS, _NUMBERS = 0x208, 0x7D, 0xBD
# A plain number, a packed one and a formula: each begins with its row, column and style.
_NUMBER_CELLS = (0x203, 0x27E, 0x06)
_TEXT_CELLS, _FONT, _STRUCK = (0xFD, 0x204), 0x31, 0x08
_BIFF8 = b"\x00\x06"
_HIDDEN_ROW, _HIDDEN_COLUMN = 0x20, 0x01


def xls_appearances(data: bytes) -> dict[int, Appearance]:
    """By the position of each sheet. Empty for the formats before Excel 97."""
    stream = _workbook_stream(data)
    if stream[4:6] != _BIFF8:
        return {}
    starts, formats, styles, fonts, styles_fonts = [], {}, [], [], []
    for kind, body in _records(stream, 0):
        if kind == _SHEET:
            starts.append(int.from_bytes(body[:4], "little"))
        elif kind == _FORMAT:
            code = body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")
            formats[int.from_bytes(body[:2], "little")] = code
        elif kind == _FONT:
            fonts.append(body[2] & _STRUCK)
        elif kind == _STYLE:
            styles_fonts.append(int.from_bytes(body[:2], "little"))
            styles.append(int.from_bytes(body[2:4], "little"))
    shares = {at for at, n in enumerate(styles) if is_percentage_format(n, formats.get(n, ""))}
    # No font has the number 4.
    lined = {at + (at > 3) for at, is_struck in enumerate(fonts) if is_struck}
    struck = {at for at, font in enumerate(styles_fonts) if font in lined}
    found = {start: _appearance(stream, start, shares, struck) for start in set(starts)}
    return {position: found[start] for position, start in enumerate(starts)}


def _appearance(stream: bytes, start: int, shares: set[int], struck: set[int]) -> Appearance:
    found = Appearance()
    for kind, body in _records(stream, start):
        if kind == _ROW and body[12] & _HIDDEN_ROW:
            row = int.from_bytes(body[:2], "little")
            found.hidden_rows.append(range(row, row + 1))
        elif kind == _COLUMNS and body[8] & _HIDDEN_COLUMN:
            first, last = struct.unpack_from("<HH", body)
            found.hidden_columns.append(range(first, last + 1))
        elif (shares or struck) and kind in (*_NUMBER_CELLS, _NUMBERS, *_TEXT_CELLS):
            row, first = struct.unpack_from("<HH", body)
            offsets = range(4, len(body) - 2, 6) if kind == _NUMBERS else [4]
            for column, offset in enumerate(offsets, first):
                [style] = struct.unpack_from("<H", body, offset)
                cell = range(row, row + 1), range(column, column + 1)
                found.percentages += [cell] if style in shares else []
                found.struck += [cell] if style in struck else []
    return found


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the part that starts here, without the charts that it embeds."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_stream(data: bytes) -> bytes:
    """An XLS file is a small file system, whose table gives each sector the next of its chain."""
    size = 1 << int.from_bytes(data[30:32], "little")
    directory, _, least, mini_table, _, more, _ = struct.unpack_from("<7I", data, 48)
    sectors = data[size:]
    listed = _numbers(data[76:512])
    while more * size < len(sectors) and len(listed) * size < len(sectors):
        *others, more = _numbers(sectors[more * size : (more + 1) * size])
        listed += others
    listed = listed[: len(sectors) // size // (size // 4) + 1]
    table = _numbers(b"".join(sectors[at * size : (at + 1) * size] for at in listed))
    entries = _chain(sectors, size, table, directory)
    for at in range(0, len(entries), 128):
        if entries[at : at + 18].lower() == "workbook\0".encode("utf-16-le"):
            start, length = struct.unpack_from("<II", entries, at + 116)
            if length >= least:
                return _chain(sectors, size, table, start)[:length]
            small = _chain(sectors, size, table, struct.unpack_from("<I", entries, 116)[0])
            return _chain(small, 64, _numbers(_chain(sectors, size, table, mini_table)), start)
    return b""


def _numbers(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))


def _chain(sectors: bytes, size: int, table: list[int], at: int) -> bytes:
    parts: dict[int, bytes] = {}
    while at < len(table) and at not in parts:
        parts[at] = sectors[at * size : (at + 1) * size]
        at = table[at]
    return b"".join(parts.values())
