"""Every module can be read, and is tested, by itself."""

import ast
import doctest
import importlib
import inspect
import pkgutil
from pathlib import Path

import pytest

import hydraulics

MODULES = [
    importlib.import_module(found.name)
    for found in pkgutil.iter_modules(hydraulics.__path__, "hydraulics.")
    if not found.ispkg
]
WITH_EXAMPLES = [module for module in MODULES if ">>>" in inspect.getsource(module)]


@pytest.mark.parametrize("module", WITH_EXAMPLES, ids=lambda module: module.__name__)
def test_the_examples_in_docstrings_hold(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted
    assert not outcome.failed


def undocumented(node, name):
    """The public names at and under a module or a class that have no docstring."""
    if not ast.get_docstring(node):
        yield name
    for child in () if isinstance(node, ast.FunctionDef) else node.body:
        if isinstance(child, ast.FunctionDef | ast.ClassDef) and not child.name.startswith("_"):
            yield from undocumented(child, f"{name}.{child.name}")


def test_every_public_function_class_method_and_property_has_a_docstring():
    trees = {module.__name__: ast.parse(inspect.getsource(module)) for module in MODULES}
    assert [found for name, tree in trees.items() for found in undocumented(tree, name)] == []


def test_every_module_has_a_test_file_of_its_own():
    wanted = {f"test_{Path(module.__file__).name}" for module in MODULES}
    assert wanted - {path.name for path in Path(__file__).parent.iterdir()} == set()
