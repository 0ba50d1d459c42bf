"""JSON, flat or nested, as the rows of one table."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import zip_longest
from typing import Any

from django.utils.translation import gettext as _

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.digitizer_project import read_project
from catalog.importing.headers import diameter_label, read_header
from catalog.importing.tables import CatalogTable
from hydraulics.vocabulary import squeezed
from hydraulics.vocabulary.prose import is_about_units, without_unit_word
from service.spreadsheets import Cell, SpreadsheetError, Worksheet
from service.spreadsheets.sheet import check_fullness

Row = dict[str, Any]
_NOT_SPACE = re.compile(r"\S")
_HEAD_CURVES = {"points", "pontos", "puntos", "curve", "curva", "pumpcurve", "curvabomba", "qh"}
_HEAD_CURVES |= {"curvepoints", "qhcurve", "curvaqh", "performance", "performancecurve"}
_AXES = {"x": "flow", "y": "head"}
_VALUE_KEYS = ("value", "values", "valor", "valores", "data")


@dataclass
class JsonSheet(Worksheet):
    """Its places are paths, such as `families[0].impellers[2].head_m`."""

    paths: list[str] = field(default_factory=list)
    keys: list[str] = field(default_factory=list)

    def place(self, row: int, column: int | None = None) -> str:
        path = self.paths[row] if row >= 0 else ""
        if column is not None:
            path = f"{path}.{self.keys[column]}"
        return path.removeprefix(".") or "JSON"


def is_json(text: str) -> bool:
    """Comments are not JSON's, but what follows them tells which message the file should get."""
    start = "".join(re.sub(r"(?m)^\s*//.*", "", text[:1000]).split())
    return start.startswith(("{", "[{", "[[", "[]", "/*", "```json"))


def read_json(text: str) -> CatalogTable | Worksheet:
    """A table; or, for a list of lists, a sheet in which to find one."""
    try:
        document = _load(text)
        if project := read_project(document):
            return project
        if isinstance(document, list) and document and _all(document, list):
            return Worksheet("", [[_cell(value) for value in row] for row in document], ",")
        return _table(_rows(document, {}, ""))
    except json.JSONDecodeError as error:
        message = _("This is not valid JSON (line {line}, column {column}).")
        raise SpreadsheetError(message.format(line=error.lineno, column=error.colno)) from None
    except RecursionError:
        raise SpreadsheetError(_("The JSON is nested too deeply.")) from None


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
    elif _is_units_key(key) and not _has_lists(value):
        if isinstance(value, list):
            yield key, ", ".join(map(str, value))
        else:
            yield from ((f"{_AXES.get(name, name)} unit", unit) for name, unit in value.items())
    elif isinstance(value, dict) and _field(key) and (units := list(filter(_is_units_key, value))):
        figures = [name for name in _VALUE_KEYS if name in value]
        yield (
            key,
            value[figures[0]] if figures else {k: v for k, v in value.items() if k != units[0]},
        )
        yield f"{key} unit", value[units[0]]
    else:
        yield key, value


@lru_cache(maxsize=1_000)
def _is_units_key(key: str) -> bool:
    return len(key) < 20 and is_about_units(key) and not without_unit_word(key)


def _all(values: list[Any], kind: type) -> bool:
    return all(isinstance(value, kind) for value in values)


def _cell(value: Any) -> Cell:
    if isinstance(value, float):
        return value
    # Half a surrogate pair is valid JSON, but no database stores it.
    return "" if value is None else str(value).strip().encode(errors="replace").decode()


def _rows(node: Any, inherited: Row, path: str) -> Iterator[tuple[str, Row]]:
    """Each innermost object or point, with the plain values of all the objects around it."""
    if isinstance(node, list):
        for index, item in enumerate(node):
            yield from _rows(item, inherited, f"{path}[{index}]")
        return
    if not isinstance(node, dict):
        return
    if _is_keyed_by_name(node):
        parent = path.rpartition(".")[2]
        column = parent if parent.endswith("s") else "key"
        column = "diameter" if all(map(diameter_label, node)) else column
        for key, value in node.items():
            is_pairs = isinstance(value, list) and _all(value, list)
            has_name = isinstance(value, dict) and {"name", "family"} & set(map(_field, value))
            own = inherited if has_name else inherited | {column: key}
            yield from _rows({"points": value} if is_pairs else value, own, f"{path}.{key}")
        return
    row, nested, series = dict(inherited), {}, {}
    for key, value in node.items():
        if isinstance(value, dict) and _field(key) and "name" in value and not _has_lists(value):
            row[key] = value["name"]
        elif isinstance(value, dict) and not _has_lists(value):
            row |= {_inner_key(key, name): item for name, item in value.items()}
        elif not isinstance(value, dict | list):
            row[key] = value
        elif _field(key) and isinstance(value, list) and not _has_lists(value):
            series[key] = value
        elif value:
            nested[key] = value
    series = {key: values for key, values in series.items() if values}
    for index, values in enumerate(zip_longest(*series.values())):
        yield f"{path}[{index}]", row | dict(zip(series, values, strict=True))
    for key, value in nested.items():
        if isinstance(value, list) and _all(value, list):
            yield from _pairs(key, value, row, f"{path}.{key}")
        else:
            yield from _rows(_with_named_axes(key, value), row, f"{path}.{key}")
    if not series and not any(_has_lists(value) for value in nested.values()):
        yield path, row


def _with_named_axes(key: str, points: Any) -> Any:
    """Under a quantity's key, `x` is the flow and `y` or `value` that quantity."""
    name = "head" if squeezed(key) in _HEAD_CURVES else key
    if _field(name) not in CURVE_FIELDS or not (isinstance(points, list) and _all(points, dict)):
        return points
    axes = {"x": "flow", "y": name, "value": name, "valor": name}
    return [{axes.get(inner, inner): value for inner, value in p.items()} for p in points]


def _inner_key(outer: str, key: str) -> str:
    """A motor's power and the flow of a best point are not the curve's."""
    is_curves = _field(key) in ("flow_m3h", *CURVE_FIELDS)
    return f"{outer} {key}" if is_curves and _field(outer) not in ("family", "diameter_mm") else key


def _is_keyed_by_name(node: Row) -> bool:
    """As in `"models": {"A": {…}, "B": {…}}`, whose keys are all that tells the curves apart."""
    return (
        all(
            isinstance(value, dict | list) and value and _has_lists(value)
            for value in node.values()
        )
        and len(set(map(type, node.values()))) == 1
        and not any(map(_field, node))
        and (len(node) > 1 or any(letter.isdigit() for letter in "".join(node)))
        and not {"impellers", "family_curves"} & node.keys()
    )


def _field(key: str) -> str | None:
    meaning = read_header(key)
    return meaning.field if meaning else None


def _has_lists(container: Row | list[Any]) -> bool:
    values = container.values() if isinstance(container, dict) else container
    return any(isinstance(value, dict | list) for value in values)


def _pairs(key: str, pairs: list[list[Any]], row: Row, path: str) -> Iterator[tuple[str, Row]]:
    """Points as [flow, value]. Bare `points` are heads, but for a family's NPSHr."""
    if squeezed(key) in _HEAD_CURVES:
        is_npshr = "family_curves" in path and row.get("efficiency_pct") is None
        key = "npshr" if is_npshr else "head"
    row = {name: value for name, value in row.items() if _field(name) != "flow_m3h"}
    for index, pair in enumerate(pairs):
        if len(pair) != 2 and _field(key) in CURVE_FIELDS:
            message = _("A point must be a flow and a value ({place}).")
            raise SpreadsheetError(message.format(place=f"{path.removeprefix('.')}[{index}]"))
        yield f"{path}[{index}]", row | dict(zip(("flow", key), pair, strict=False))


def _table(rows: Iterator[tuple[str, Row]]) -> CatalogTable:
    sheet = JsonSheet("", [], delimiter=",")
    columns: dict[str, None] = {}
    members = 0
    for path, row in rows:
        columns.update(dict.fromkeys(row))
        sheet.paths.append(path)
        sheet.rows.append([_cell(row.get(key)) for key in columns])
        members += len(row)
        check_fullness(len(sheet.rows), len(columns), members)
    sheet.keys = [str(_cell(key)) for key in columns]
    filled = [index for index, cells in enumerate(sheet.rows) if cells.count("") < len(cells)]
    return CatalogTable(sheet, -1, [*sheet.keys], filled)
