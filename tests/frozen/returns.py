"""What a release's public functions return, and how today's answers differ.

Two things are kept: each one's declared type and, where it can be called with a pump or a family,
the outline of its answer. The outline shows an item that was added to a list, which no type does.
"""

import dataclasses
import gzip
import inspect
import json
import types
import typing
from contextlib import suppress
from copy import deepcopy
from importlib import import_module
from pkgutil import resolve_name

from django.utils import translation
from pydantic import BaseModel

from tests.frozen.names import look_up

ANY = "typing:Any"
# Below this depth lies another function's answer, or a document whose layout may change.
DEPTH = 3


def read(file):
    return json.loads(gzip.decompress(file.read_bytes()))


def released_functions(folder):
    """Each function, method and property of the release's names, by `module:name`."""
    for module, names in read(folder / "names.json.gz").items():
        for name in names:
            with suppress(AttributeError):  # `test_names` reports it.
                found = look_up(import_module(module), name)
                found = getattr(found, "fget", None) or getattr(found, "func", found)
                if inspect.isroutine(found := inspect.unwrap(found)):
                    yield f"{module}:{name}", found


def declared_type(function):
    """The alternatives that it may return, each as [class, *arguments]; None if not declared."""
    with suppress(NameError, KeyError, TypeError):
        return _alternatives(typing.get_type_hints(function)["return"])


def _alternatives(hint):
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType):
        return [each for argument in arguments for each in _alternatives(argument)]
    if origin is typing.Literal:
        return _alternatives(type(arguments[0]))
    kind = type(None) if hint is None else origin or hint
    if generic := getattr(kind, "__pydantic_generic_metadata__", {}).get("origin"):
        kind, arguments = generic, kind.__pydantic_generic_metadata__["args"]
    if not inspect.isclass(kind):
        return [[ANY]]
    arguments = () if "numpy" in kind.__module__ else arguments
    module = "types" if kind is type(None) else kind.__module__
    return [[f"{module}:{kind.__qualname__}", *map(_alternatives, arguments)]]


def fits(now, then):
    """Whether code that handles every alternative of `then` handles every one of `now`."""
    return all(any(_is_kind_of(new, old) for old in then) for new in now)


def _is_kind_of(new, old):
    if old[0] == ANY:
        return True
    new_class, old_class = resolve_name(new[0]), resolve_name(old[0])
    if old_class not in new_class.__mro__ and not issubclass(new_class, old_class):
        return False
    return len(old) == 1 or (len(new) == len(old) and all(map(fits, new[1:], old[1:])))


def sample_arguments(folder):
    """For each selection that the release stored, the values to pass, by their class's name."""
    from catalog.records import FamilyRecord, ImpellerRecord
    from selection.schema.snapshot import Snapshot

    curves = {"head_m": [[0, 60], [30, 56], [60, 44]], "efficiency_pct": [[30, 62], [60, 70]]}
    record = FamilyRecord("Sul", "A", [ImpellerRecord(3500, 200, **curves)], id=1)
    expected = read(folder / "expected.json.gz")
    for route in expected["selections"]:
        answer = expected["answers"][route]
        snapshot = Snapshot.model_validate(answer.get("snapshot", answer))
        values = [record, record.impellers[0], snapshot]
        for holder in (snapshot, *snapshot.candidates[:1]):
            values += [holder, *(value for _name, value in holder if isinstance(value, BaseModel))]
        yield {type(value).__name__: value for value in values}


def needed_classes(function):
    """The class name of each required parameter."""
    parameters = inspect.signature(function).parameters.values()
    required = [each.annotation for each in parameters if each.default is each.empty]
    return [getattr(each, "__name__", str(each)) for each in required]


def answer_outline(function, classes, values):
    with translation.override("en"):
        return outline(function(*(deepcopy(values[name]) for name in classes)))


def outline(value, depth=DEPTH):
    """Its lists' lengths, its keys and fields, and its items' names. No figures or prose."""
    if inspect.isgenerator(value):
        value = list(value)
    if isinstance(value, list | tuple):
        return [outline(each, depth - 1) for each in value] if depth else None
    if dataclasses.is_dataclass(value) or isinstance(value, BaseModel):
        value = {name: each for name, each in vars(value).items() if name[0] != "_"}
    if not (isinstance(value, dict) and depth):
        return None
    return {
        str(name): each if name == "name" and isinstance(each, str) else outline(each, depth - 1)
        for name, each in value.items()
    }


def differences(then, now, place=""):
    """Where an outline breaks a caller of the old one. A key or a field may be added."""
    if isinstance(then, dict) and isinstance(now, dict):
        for name, old in then.items():
            if name in now:
                yield from differences(old, now[name], f"{place}.{name}")
            else:
                yield f"{place}.{name} is gone"
    elif isinstance(then, list) and isinstance(now, list):
        if len(then) != len(now):
            yield f"{place} had {len(then)} items, and has {len(now)}"
        else:
            for index, pair in enumerate(zip(then, now, strict=True)):
                yield from differences(*pair, f"{place}[{index}]")
    elif then is not None and then != now:
        yield f"{place} was {then!r:.40}, and is {now!r:.40}"


def write_returns(folder):
    """Run it with the release's own code, once the folder has its names and expected answers."""
    samples, found = list(sample_arguments(folder)), {}
    for name, function in released_functions(folder):
        found[name] = entry = {"type": declared_type(function)}
        if "." in name.partition(":")[2] or not inspect.isfunction(function):
            continue
        classes = needed_classes(function)
        for index, values in enumerate(samples if classes else ()):
            # It may need other values, or a database, or not apply to this selection.
            with suppress(Exception):
                if (shape := answer_outline(function, classes, values)) is not None:
                    entry.setdefault("answers", []).append([index, classes, shape])
    content = json.dumps(found, sort_keys=True).encode()
    (folder / "returns.json.gz").write_bytes(gzip.compress(content, mtime=0))
