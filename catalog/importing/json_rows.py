"""JSON, flat or nested, as the rows of one table."""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from django.utils.translation import gettext as _

from catalog.importing.digitizer_project import read_project
from catalog.importing.drafts import Reading
from catalog.importing.json_ledger import Ledger
from catalog.importing.json_shapes import (
    Flattening,
    JsonSheet,
    Row,
    are_all,
    field_of,
    has_lists,
    json_cell,
)
from catalog.importing.options import ImportOptions
from catalog.importing.tables import CatalogTable
from hydraulics.vocabulary.prose import is_about_units, without_unit_word
from service.spreadsheets import SpreadsheetError, Worksheet
from service.spreadsheets.sheet import check_fullness

_NOT_SPACE = re.compile(r"\S")
_AXES = {"x": "flow", "y": "head"}
_HEADER_KEYS = ("columns", "headers", "header", "fields", "colunas", "columnas", "cabecalho")
_ROW_KEYS = ("data", "rows", "values", "dados", "datos", "linhas", "filas", "valores")
_VALUE_KEYS = ("value", "values", "valor", "valores", "data")


def is_json(text: str) -> bool:
    """Comments are not JSON's, but what follows them tells which message the file should get."""
    start = "".join(re.sub(r"(?m)^\s*//.*", "", text[:1000]).split())
    return start.startswith(("{", "[{", "[[", "[]", "/*", "```json"))


def read_json(text: str, reading: Reading | None = None) -> CatalogTable | Worksheet:
    """A table; or, for a list of lists, a sheet in which to find one."""
    try:
        document = _load(text)
        if project := read_project(document):
            return project
        document = _with_header_row(document)
        if isinstance(document, list) and document and are_all(document, list):
            return Worksheet("", [[json_cell(value) for value in row] for row in document], ",")
        reading = reading or Reading(ImportOptions(), lambda percent: None)
        ledger = Ledger(document)
        table = _table(ledger.watching(Flattening(reading).rows(document, {}, "", {})))
        ledger.list_left_out(reading)
        return table
    except json.JSONDecodeError as error:
        message = _("This is not valid JSON (line {line}, column {column}).")
        raise SpreadsheetError(message.format(line=error.lineno, column=error.colno)) from None
    except RecursionError:
        raise SpreadsheetError(_("The JSON is nested too deeply.")) from None


def _with_header_row(document: Any) -> Any:
    """`{"columns": […], "data": [[…]]}`, as pandas and databases write it, as a list of rows."""
    if not isinstance(document, dict):
        return document
    parts = {key.lower(): value for key, value in document.items() if key != "index"}
    headers = next((parts.pop(key) for key in _HEADER_KEYS if key in parts), None)
    rows = next((parts.pop(key) for key in _ROW_KEYS if key in parts), None)
    if not (isinstance(headers, list) and isinstance(rows, list) and rows):
        return document
    if not (are_all(headers, str) and are_all(rows, list)):
        return document
    if any(isinstance(value, dict | list) for value in parts.values()):
        return document
    # Its other keys hold for every row.
    check_fullness(len(rows), len(parts) + len(headers), sum(map(len, rows)))
    return [[*parts, *headers], *([*parts.values(), *row] for row in rows)]


def _load(text: str) -> Any:
    """One document, or one on each line."""
    decoder = json.JSONDecoder(object_pairs_hook=_object, parse_int=float)
    documents, position = [], 0
    while found := _NOT_SPACE.search(text, position):
        document, position = decoder.raw_decode(text, found.start())
        documents.append(document)
    return documents[0] if len(documents) == 1 else documents


def _object(pairs: list[tuple[str, Any]]) -> Row:
    found: Row = {}
    for key, value in (flat for pair in pairs for flat in _with_flat_units(*pair)):
        if found.setdefault(key, value) is not value and found[key] != value:
            raise SpreadsheetError(_("The key “{key}” is given twice.").format(key=key[:40]))
    return found


def _with_flat_units(key: str, value: Any) -> Iterator[tuple[str, Any]]:
    """`"units": {"flow": "gpm"}` and `"flow": {"value": 5, "unit": "gpm"}` give a `flow unit`."""
    if not isinstance(value, dict | list) or not value:
        yield key, value
    elif _is_units_key(key) and not has_lists(value):
        if isinstance(value, list):
            yield key, ", ".join(map(str, value))
        else:
            yield from ((f"{_AXES.get(name, name)} unit", unit) for name, unit in value.items())
    elif (
        isinstance(value, dict) and field_of(key) and (units := list(filter(_is_units_key, value)))
    ):
        figures = [name for name in _VALUE_KEYS if name in value]
        yield (
            key,
            value[figures[0]] if figures else {k: v for k, v in value.items() if k != units[0]},
        )
        yield f"{key} unit", value[units[0]]
        others = value.keys() - {units[0], *figures[:1]} if figures else ()
        yield from ((f"{key} {name}", value[name]) for name in sorted(others))
    else:
        yield key, value


@lru_cache(maxsize=1_000)
def _is_units_key(key: str) -> bool:
    return len(key) < 20 and is_about_units(key) and not without_unit_word(key)


def _table(rows: Iterator[tuple[str, Row]]) -> CatalogTable:
    sheet = JsonSheet("", [], delimiter=",")
    columns: dict[str, None] = {}
    members = 0
    for path, row in rows:
        columns.update(dict.fromkeys(row))
        sheet.paths.append(path)
        sheet.rows.append([json_cell(row.get(key)) for key in columns])
        members += len(row)
        check_fullness(len(sheet.rows), len(columns), members)
    sheet.keys = [str(json_cell(key)) for key in columns]
    filled = [index for index, cells in enumerate(sheet.rows) if cells.count("") < len(cells)]
    return CatalogTable(sheet, -1, [*sheet.keys], filled)
