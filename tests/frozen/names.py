"""The public names of a release, with their parameters, and how today's differ from them."""

import ast
import inspect
from importlib import import_module
from pathlib import Path

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
# These start a server or a worker's hooks, and are tried in processes of their own.
NOT_IMPORTED_HERE = {"recalque.wsgi", "recalque.worker"}


def public_names(root, packages):
    """By module, then by name (`Class.member` for members): its parameters, if it has any."""
    names = {}
    for file in sorted(file for package in packages for file in Path(root, package).rglob("*.py")):
        module = ".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        if module not in NOT_IMPORTED_HERE and "migrations" not in file.parts:
            found = import_module(module)
            defined = [
                *_defined(ast.parse(file.read_text("utf-8"))),
                *vars(found).get("__all__", ()),
            ]
            names[module] = {name: parameters(look_up(found, name)) for name in defined}
    return names


def _defined(scope, prefix=""):
    for node in scope.body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            if not node.name.startswith("_") and node.name != "Meta":
                yield prefix + node.name
                if isinstance(node, ast.ClassDef):
                    yield from _defined(node, f"{prefix}{node.name}.")
        elif not prefix and isinstance(node, ast.Assign | ast.AnnAssign):
            targets = getattr(node, "targets", None) or [node.target]
            for name in (each for target in targets for each in ast.walk(target)):
                if isinstance(name, ast.Name) and not name.id.startswith("_"):
                    yield name.id


def look_up(module, name):
    found = module
    for part in name.split("."):
        found = getattr(found, part)
    return found


def parameters(thing):
    """Each as [name, kind, whether it is required]. Only of what this project defines."""
    if not (inspect.isfunction(thing) or inspect.ismethod(thing) or _has_own_fields(thing)):
        return None
    return [
        [each.name, each.kind.name, each.default is each.empty and "VAR" not in each.kind.name]
        for each in inspect.signature(thing).parameters.values()
    ]


def _has_own_fields(thing):
    declared = ("__dataclass_fields__", "__pydantic_fields__", "_fields", "__init__")
    return inspect.isclass(thing) and any(name in vars(thing) for name in declared)


def broken_calls(then, now):
    """Why a call written for the parameters `then` might fail with those `now`."""
    old, new = ([name for name, kind, _ in each if kind in POSITIONAL] for each in (then, now))
    if new[: len(old)] != old:
        yield f"took {old} in order, and takes {new}"
    for name in {name for name, *_ in then} - {name for name, *_ in now}:
        yield f"no longer takes {name}"
    needed = [{name for name, _, required in each if required} for each in (then, now)]
    for name in needed[1] - needed[0]:
        yield f"now needs {name}"
