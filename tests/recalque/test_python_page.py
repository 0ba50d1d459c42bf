"""docs/python.md names what exists, and its examples print what it shows."""

import doctest
import os
import re
from pkgutil import resolve_name
from unittest import mock

from catalog.demo import load_demo
from recalque.translations import ROOT

PAGE = ROOT / "docs" / "python.md"


def test_the_examples_run(db):
    load_demo()

    with mock.patch.dict(os.environ):
        failed, attempted = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")

    assert (failed, attempted) == (0, PAGE.read_text("utf-8").count(">>> "))


def test_every_name_in_its_tables_exists():
    names = re.findall(r"^\| `([\w.]+)` \|", PAGE.read_text("utf-8"), re.MULTILINE)

    assert len([resolve_name(name) for name in names]) > 10
