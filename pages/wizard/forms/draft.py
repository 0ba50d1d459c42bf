"""What has been typed so far. It travels in the page's address, so nothing is kept or lost."""

from collections import defaultdict
from functools import cached_property
from typing import Any

from django.core.exceptions import BadRequest
from django.http import QueryDict
from django.utils.translation import gettext as _

from catalog.models import Manufacturer, ReserveRule
from catalog.pipes import PipeCatalogue, pipe_catalogue
from selection.schema.installation import MAX_PIPES

MAX_ROWS = 400
MAX_NAME_LENGTH = 300
# A pipe costs five other rows. A few more than a request takes still get its own complaint.
_MAX_PIPE_ROWS = MAX_PIPES + 10
_PIPE_LISTS = ("pipes", "suction", "discharge")
# Inputs under this name travel with the form, but are no part of the request.
ASIDE = "aside"

Typed = dict[str, str | list[str]]


class TooLargeError(BadRequest):
    """More rows, or rows nested deeper, than a page can hold."""


class Draft:
    """Inputs by dotted name. A list's row exists if its own name does: `system.pipes.0=1`."""

    def __init__(self, data: QueryDict) -> None:
        self.data = data
        self.rows: dict[str, list[int]] = defaultdict(list)
        for name in data:
            path, _dot, last = name.rpartition(".")
            if last.isascii() and last.isdigit() and len(last) < 6:
                self.rows[path].append(int(last))
        pipes = sum(len(rows) for path, rows in self.rows.items() if path.endswith(_PIPE_LISTS))
        is_too_deep = any(len(name) > MAX_NAME_LENGTH for name in data)
        if self.size > MAX_ROWS or pipes > _MAX_PIPE_ROWS or is_too_deep:
            raise TooLargeError("too many rows for a form")

    @property
    def size(self) -> int:
        return sum(map(len, self.rows.values()))

    def next_row(self, path: str) -> str:
        return f"{path}.{max(self.rows.get(path, []), default=-1) + 1}"

    def under(self, *paths: str) -> Typed:
        """The inputs at or below these paths."""
        return {
            name: texts
            for name, texts in self.data.lists()
            if any(name in (path, f"{path}_unit") or name.startswith(f"{path}.") for path in paths)
        }

    def has(self, path: str) -> bool:
        return bool(self.under(path))

    def adding(self, typed: Typed) -> "Draft":
        data = self.data.copy()
        for name, text in typed.items():
            data.setlist(name, text if isinstance(text, list) else [text])
        return Draft(data)

    def without(self, *paths: str) -> "Draft":
        data = self.data.copy()
        for name in self.under(*paths):
            del data[name]
        return Draft(data)

    @classmethod
    def of(cls, typed: Typed) -> "Draft":
        return cls(QueryDict()).adding(typed)

    @cached_property
    def manufacturers(self) -> list[Manufacturer]:
        return list(Manufacturer.objects.filter(families__active=True).distinct())

    @cached_property
    def reserve_rules(self) -> list[ReserveRule]:
        return list(ReserveRule.objects.all())

    @cached_property
    def pipes(self) -> PipeCatalogue:
        return pipe_catalogue()

    @cached_property
    def fitting_options(self) -> list[tuple[str, str]]:
        """Made once, like the next, for what may be hundreds of rows."""
        known = sorted((each.name, code) for code, each in self.pipes.fittings.items())
        return [("", _("Choose, or describe it below")), *((code, name) for name, code in known)]

    @cached_property
    def material_options(self) -> list[tuple[str, Any]]:
        groups: list[tuple[str, Any]] = [("", _("Choose, or give the inner diameter below"))]
        for code, material in self.pipes.materials.items():
            sizes = [(f"{code}:{size.nominal_mm}", size) for size in material.sizes.all()]
            options = [(code, _("suggest a size")), *sizes]
            groups.append(
                (material.name, [(value, f"{material.name} · {size}") for value, size in options])
            )
        return groups
