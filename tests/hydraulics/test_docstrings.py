import doctest
import importlib
import inspect
import pkgutil

import pytest

import hydraulics

MODULES = [
    importlib.import_module(found.name)
    for found in pkgutil.iter_modules(hydraulics.__path__, "hydraulics.")
]
WITH_EXAMPLES = [module for module in MODULES if ">>>" in inspect.getsource(module)]


@pytest.mark.parametrize("module", WITH_EXAMPLES, ids=lambda module: module.__name__)
def test_the_examples_in_docstrings_hold(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted
    assert not outcome.failed
