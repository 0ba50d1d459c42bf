"""Account for a JSON file's figures: those that reach no row are listed under their own key."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from catalog.import_report import ColumnReading
from catalog.importing.cells import text_of
from catalog.importing.drafts import Reading
from catalog.importing.json_shapes import Rows, field_of, json_cell

_SAMPLES = 3


class Ledger:
    """Follows the first figure under each path of keys, by identity, whatever shape it is in."""

    def __init__(self, document: Any) -> None:
        firsts: dict[tuple[str, ...], list[Any]] = {}
        for keys, values in _figures(document, ()):
            firsts.setdefault(keys, values)
        self.unseen = {id(values[0]): (keys, values) for keys, values in firsts.items() if keys}

    def watching(self, rows: Rows) -> Rows:
        for path, row in rows:
            for value in row.values() if self.unseen else ():
                self.unseen.pop(id(value), None)
            yield path, row

    def list_left_out(self, reading: Reading) -> None:
        for keys, values in self.unseen.values():
            # A list of voltages reaches its row as one text.
            if field_of(keys[-1]) == "voltage":
                continue
            key, path = (str(json_cell(text))[-200:] for text in (keys[-1], ".".join(keys)))
            samples = [(text_of(json_cell(value)) or "")[:30] for value in values]
            listed = ColumnReading(header=key, field=None, unit=None, samples=samples)
            reading.columns.setdefault(key, listed)
            message = _("The figures under “{key}” were left out.").format(key=path)
            reading.note("column_left_out", message, option="columns")


def _figures(node: Any, keys: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], list[Any]]]:
    if isinstance(node, dict):
        for key, value in node.items():
            yield from _figures(value, (*keys, key))
    elif isinstance(node, list):
        if figures := [each for each in node if _is_figure(each)][:_SAMPLES]:
            yield keys, figures
        for each in node:
            if isinstance(each, dict | list):
                yield from _figures(each, keys)
    elif _is_figure(node):
        yield keys, [node]


def _is_figure(value: Any) -> bool:
    return isinstance(value, float) or (isinstance(value, str) and value[:1].isdigit())
