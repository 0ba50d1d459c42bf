"""A program written against a release still finds every name, and can call it as it did."""

import gzip
import json
import pickle
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from service.moves.table import MOVES
from tests.faults.harness import ROOT
from tests.frozen.names import broken_calls, look_up, parameters

RELEASES = sorted(Path(__file__).parent.glob("*/names.json.gz"))


def losses(release):
    for module, names in json.loads(gzip.decompress(release.read_bytes())).items():
        found = import_module(module)
        for name, then in names.items():
            try:
                now = parameters(look_up(found, name))
            except AttributeError:
                yield f"{module}:{name} is gone"
                continue
            if then is not None and now is not None:
                yield from (f"{module}:{name} {why}" for why in broken_calls(then, now))


@pytest.mark.parametrize("release", RELEASES, ids=lambda file: file.parent.name)
def test_every_released_name_imports_and_takes_its_old_arguments(release):
    assert list(losses(release)) == []


def test_changed_parameters_are_noticed():
    def then(flow, head=1, *, speed=2): ...
    def longer(flow, head=1, stages=1, *, speed=2, poles=2): ...
    def changed(head, flow, *, poles): ...

    assert list(broken_calls(parameters(then), parameters(longer))) == []
    assert sorted(broken_calls(parameters(then), parameters(changed))) == [
        "no longer takes speed",
        "now needs head",
        "now needs poles",
        "took ['flow', 'head'] in order, and takes ['head', 'flow']",
    ]


def test_an_old_name_is_the_same_module_and_not_a_copy():
    from selection.wizard.forms import parts

    from selection import wording

    assert wording is import_module("selection.formatting")
    assert parts is import_module("pages.wizard.forms.parts")
    assert parts.__spec__.name == "pages.wizard.forms.parts"
    assert pickle.loads(b"cselection.wizard.forms.parts\nPart\n.") is parts.Part


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ModuleNotFoundError, match=r"selection\.wizard\.nothing"):
        import_module("selection.wizard.nothing")
    with pytest.raises(AttributeError, match="nothing"):
        _ = import_module("catalog.charts").nothing


def test_no_file_is_left_at_an_old_address():
    old = [ROOT / name.replace(".", "/") for name in MOVES if ":" not in name]

    assert [p for p in old if p.with_suffix(".py").exists() or any(p.rglob("*.py"))] == []


@pytest.mark.parametrize("package", ["catalog", "recalque", "reports", "selection", "service"])
def test_any_package_imported_first_makes_old_names_work(package):
    code = f"import sys, {package}; sys.exit('service.moves' not in sys.modules)"

    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
