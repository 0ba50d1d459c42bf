import ast
import doctest
import importlib
import inspect
import pkgutil
from pathlib import Path

import pytest

from hydraulics import surge
from tests.hydraulics.test_docstrings import undocumented


@pytest.mark.parametrize("name", [found.name for found in pkgutil.iter_modules(surge.__path__)])
def test_a_module_is_documented_with_true_examples_and_has_a_test_file(name):
    module = importlib.import_module(f"hydraulics.surge.{name}")
    assert list(undocumented(ast.parse(inspect.getsource(module)), name)) == []
    assert not doctest.testmod(module).failed
    assert Path(__file__).with_name(f"test_{name}.py").exists()
