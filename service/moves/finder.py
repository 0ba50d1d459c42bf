"""The import hook that reads the table of moves."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from service.moves.table import MOVES

_LOST_NAMES = {old.partition(":")[0] for old in MOVES if ":" in old}


def new_module_name(old: str) -> str | None:
    """By its own entry, or else by that of the nearest package around it."""
    package = old
    while package and package not in MOVES:
        package = package.rpartition(".")[0]
    return MOVES[package] + old.removeprefix(package) if package else None


class MovesFinder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if (new := new_module_name(name)) and (spec := find_spec(new)):
            return ModuleSpec(name, _Alias(new), origin=spec.origin)
        if name in _LOST_NAMES and (spec := PathFinder.find_spec(name, path)):
            spec.loader = _Forwarding(name, str(spec.origin))
            return spec
        return None


class _Alias(Loader):
    """Both names give one module, so that classes, caches and patches are shared."""

    def __init__(self, new: str) -> None:
        self.new = new

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self.new)


class _Forwarding(SourceFileLoader):
    """Loads a module that some names have left, and fetches those when they are asked for."""

    def exec_module(self, module: ModuleType) -> None:
        def moved(name: str) -> Any:
            if new := MOVES.get(f"{self.name}:{name}"):
                return resolve_name(new)
            raise AttributeError(f"module {self.name!r} has no attribute {name!r}")

        vars(module)["__getattr__"] = moved
        super().exec_module(module)
