"""The shapes in which JSON nests pumps, impellers and points, each flattened into rows."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from django.utils.translation import gettext as _

from catalog.audit.remarks import CURVE_FIELDS
from catalog.importing.cells import POINT_FIELDS, text_of
from catalog.importing.drafts import Place, Reading
from catalog.importing.headers import diameter_label, figures_within, read_header
from catalog.importing.mappings import meaning_of
from hydraulics.vocabulary import squeezed
from hydraulics.vocabulary.spelling import apart
from service.spreadsheets import Cell, SpreadsheetError, Worksheet

Row = dict[str, Any]
Rows = Iterator[tuple[str, Row]]
Series = dict[str, list[Any]]
FieldOf = Callable[[str], str | None]
_KEY_FIELDS = ("speed_rpm", "diameter_mm", "stages")
_BY = re.compile(r"^(?:.*[ _])?(?:by|per|por)[ _]", re.IGNORECASE)
_HEAD_CURVES = {"points", "pontos", "puntos", "curve", "curva", "pumpcurve", "curvabomba", "qh"}
_HEAD_CURVES |= {"curvepoints", "qhcurve", "curvaqh", "performance", "performancecurve"}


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


class Flattening:
    """Each innermost object or point, with the plain values of all the objects around it."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading

    def field(self, key: str) -> str | None:
        meaning = meaning_of(self.reading, key) if self.reading.mapped else read_header(key)
        return meaning.field if meaning else None

    def rows(self, node: Any, inherited: Row, path: str, shared: Series, parent: str = "") -> Rows:
        """`shared` are the lists of the objects around, and `parent` the key that holds `node`."""
        if isinstance(node, list):
            for index, item in enumerate(node):
                yield from self.rows(item, inherited, f"{path}[{index}]", shared, parent)
        elif isinstance(node, dict) and _is_keyed_by_name(node, self.field):
            yield from self._by_name(node, inherited, path, shared, parent)
        elif isinstance(node, dict):
            yield from self._object(node, inherited, path, shared, parent)

    def _by_name(self, node: Row, inherited: Row, path: str, shared: Series, parent: str) -> Rows:
        column = _column_of_keys(node, parent, self.field)
        for key, value in node.items():
            is_pairs = isinstance(value, list) and are_all(value, list)
            has_name = isinstance(value, dict) and {"name", "family"} & set(map(self.field, value))
            is_figure = self.field(column) in _KEY_FIELDS
            own = inherited if has_name and not is_figure else inherited | {column: key}
            inner = {"points": value} if is_pairs else value
            yield from self.rows(inner, own, f"{path}.{key}", shared)

    def _object(self, node: Row, inherited: Row, path: str, shared: Series, parent: str) -> Rows:
        own, nested, series = self._sorted(node, parent)
        row = inherited | own
        has_inner = any(map(has_lists, nested.values()))
        points = self._completed(series, shared) if series else series
        fields = set(map(self.field, points)) if points else set()
        # Flows alone, or heads alone, are for the objects within.
        if has_inner and len(fields) == 1 and fields <= {"flow_m3h", "head_m"}:
            points = {}
        for index, values in enumerate(zip(*self._of_one_length(points, path), strict=True)):
            yield f"{path}[{index}]", row | dict(values)
        for key, value in nested.items():
            if isinstance(value, list) and are_all(value, list):
                yield from _pairs(key, value, row, f"{path}.{key}")
            else:
                inner = _with_named_axes(key, _under_each_name(key, value, self.field))
                yield from self.rows(inner, row, f"{path}.{key}", shared | series, key)
        if not series and not has_inner:
            yield path, row

    def _sorted(self, node: Row, parent: str) -> tuple[Row, Row, Series]:
        """Its plain values, what is nested in it, and its lists of values."""
        own, flat, nested, series = {}, {}, {}, {}
        for key, value in node.items():
            if not isinstance(value, dict | list):
                own[_with_parent(parent, key)] = value
            elif isinstance(value, dict) and not has_lists(value):
                flat[key] = value
            elif not value:
                continue
            elif isinstance(value, dict) or has_lists(value) or not (field := self.field(key)):
                nested[key] = value
            elif field == "voltage":
                own[key] = "/".join(text_of(json_cell(each)) or "" for each in value)
            elif len(value) == 1 and field not in POINT_FIELDS:
                own[key] = value[0]
            else:
                series[key] = value
        for key, value in flat.items():
            if field_of(key) and "name" in value:
                own[key] = value["name"]
                continue
            for name, item in value.items():
                # A motor's `model` does not take the place of the pump's.
                inner = _inner_key(key, name)
                own[inner if own.get(inner, item) == item else f"{key} {name}"] = item
        return own, nested, series

    def _completed(self, series: Series, shared: Series) -> Series:
        """Curves with no flows take those of the object around, and flows alone its heads."""
        fields = set(map(self.field, series))
        if ("flow_m3h" in fields) != fields.isdisjoint(CURVE_FIELDS):
            return series
        wanted = "head_m" if "flow_m3h" in fields else "flow_m3h"
        return {key: each for key, each in shared.items() if self.field(key) == wanted} | series

    def _of_one_length(self, series: Series, path: str) -> list[list[tuple[str, Any]]]:
        """Nothing says which flows a shorter or longer list belongs to, so it is refused."""
        first = min(series, key=lambda key: self.field(key) != "flow_m3h", default="")
        lists = []
        for key, values in series.items():
            if len(values) == len(series[first]):
                lists.append([(key, value) for value in values])
                continue
            message = _(
                "“{key}” has {count} values and “{other}” has {other_count}, so they cannot be "
                "paired. Write null where a value is missing, give it an object of its own, or "
                "leave it out."
            ).format(
                key=json_cell(key[:60]),
                count=len(values),
                other=json_cell(first[:60]),
                other_count=len(series[first]),
            )
            place = Place(JsonSheet("", [], paths=[str(json_cell(f"{path}.{key}"))]), 0)
            self.reading.refuse("lists_unequal", message, place, "columns")
        return lists


def _column_of_keys(node: Row, parent: str, field: FieldOf) -> str:
    """What the keys of `"rpm": {"3500": …}` or of `"curves": {"3500 rpm": …}` are."""
    if all(map(diameter_label, node)):
        return "diameter"
    if all(figures_within(key).keys() == {"speed_rpm"} and key[0].isdigit() for key in node):
        return "speed"
    for name in (parent, _BY.sub("", apart(parent))):
        if field(name) in (*_KEY_FIELDS, "family"):
            return name
    if field(parent) in POINT_FIELDS:
        return "name" if all(any(map(str.isalpha, key)) for key in node) else "key"
    return parent if parent.endswith("s") else "key"


def _under_each_name(key: str, value: Any, field: FieldOf) -> Any:
    """`"heads": {"A": [70, 68], "B": [56, 54]}` gives each name an object with those heads."""
    if not isinstance(value, dict) or field(key) not in POINT_FIELDS or any(map(field, value)):
        return value
    is_lists = all(isinstance(each, list) and not has_lists(each) for each in value.values())
    return {name: {key: each} for name, each in value.items()} if is_lists else value


@lru_cache(maxsize=1_000)
def _with_parent(parent: str, key: str) -> str:
    """Within `impellers`, the key `mm` is a diameter, and `value` or `size` is too."""
    field = field_of(parent) if parent else None
    if field not in _KEY_FIELDS or field_of(key):
        return key
    return f"{parent} {key}" if field_of(f"{parent} {key}") == field else key


def _with_named_axes(key: str, points: Any) -> Any:
    """Under a quantity's key, `x` is the flow and `y` or `value` that quantity."""
    name = "head" if squeezed(key) in _HEAD_CURVES else key
    if field_of(name) not in CURVE_FIELDS or not (
        isinstance(points, list) and are_all(points, dict)
    ):
        return points
    axes = {"x": "flow", "y": name, "value": name, "valor": name}
    return [{axes.get(inner, inner): value for inner, value in p.items()} for p in points]


def _inner_key(outer: str, key: str) -> str:
    """A motor's power and the flow of a best point are not the curve's."""
    is_curves = field_of(key) in POINT_FIELDS or (key[:1].isdigit() and field_of(outer))
    is_apart = is_curves and field_of(outer) not in ("family", "diameter_mm")
    return f"{outer} {key}" if is_apart else _with_parent(outer, key)


def _is_keyed_by_name(node: Row, field: FieldOf) -> bool:
    """As in `"models": {"A": {…}, "B": {…}}`, whose keys are all that tells the curves apart."""
    return (
        all(
            isinstance(value, dict | list) and value and has_lists(value) for value in node.values()
        )
        and len(set(map(type, node.values()))) == 1
        and not any(map(field, node))
        and (len(node) > 1 or any(letter.isdigit() for letter in "".join(node)))
        and not {"impellers", "family_curves"} & node.keys()
    )


def field_of(key: str) -> str | None:
    meaning = read_header(key)
    return meaning.field if meaning else None


def has_lists(container: Row | list[Any]) -> bool:
    values = container.values() if isinstance(container, dict) else container
    return any(isinstance(value, dict | list) for value in values)


def _pairs(key: str, pairs: list[list[Any]], row: Row, path: str) -> Iterator[tuple[str, Row]]:
    """Points as [flow, value]. Bare `points` are heads, but for a family's NPSHr."""
    if squeezed(key) in _HEAD_CURVES:
        is_npshr = "family_curves" in path and row.get("efficiency_pct") is None
        key = "npshr" if is_npshr else "head"
    row = {name: value for name, value in row.items() if field_of(name) != "flow_m3h"}
    for index, pair in enumerate(pairs):
        if len(pair) != 2 and field_of(key) in CURVE_FIELDS:
            message = _("A point must be a flow and a value ({place}).")
            raise SpreadsheetError(message.format(place=f"{path.removeprefix('.')}[{index}]"))
        yield f"{path}[{index}]", row | dict(zip(("flow", key), pair, strict=False))


def are_all(values: list[Any], kind: type) -> bool:
    return all(isinstance(value, kind) for value in values)


def json_cell(value: Any) -> Cell:
    if isinstance(value, float):
        return value
    # Half a surrogate pair is valid JSON, but no database stores it.
    return "" if value is None else str(value).strip().encode(errors="replace").decode()
