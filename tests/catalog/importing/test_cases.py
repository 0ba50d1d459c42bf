"""Files as people keep them, in tests/cases, through the command and back out of the export."""

import csv
import io
import json
import re
from pathlib import Path

import numpy as np
import pytest
from django.core.management import CommandError, call_command

from catalog.export import export_catalog
from catalog.models import Family
from tests.catalog.importing.samples import attempt, catalogue

pytestmark = pytest.mark.django_db

FOLDER = Path(__file__).parents[2] / "cases"
CASES = json.loads((FOLDER / "catalogues.json").read_text())


def is_the_curve(family, impeller, name, diameter, points):
    flows, heads = np.array(points).T
    own = np.array(impeller.head_m).T
    return (
        name in family.name
        and impeller.diameter_mm == diameter
        and np.allclose(own[0, [0, -1]], [flows.min(), flows.max()], atol=0.001)
        and np.allclose(np.interp(flows, *own), heads, atol=0.002)
    )


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["files"][0])
def test_a_file_gives_its_curves_or_names_what_is_unclear(case):
    arguments = [*(FOLDER / "catalogues" / name for name in case["files"]), *case["options"]]
    output = {"stdout": io.StringIO(), "stderr": io.StringIO()}
    if "refusal" in case:
        with pytest.raises(CommandError):
            call_command("import_catalog", *arguments, **output)
        assert case["refusal"] in output["stderr"].getvalue()
        assert catalogue() == []
        return
    call_command("import_catalog", *arguments, stdout=output["stdout"])
    found = [(family, impeller) for family in catalogue() for impeller in family.impellers]
    assert len(found) == len(case["curves"])
    for curve in case["curves"]:
        assert any(is_the_curve(*each, *curve) for each in found), curve
    export = export_catalog(Family.objects.all(), "csv").decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(export)))
    filled = {name for row in rows for name, cell in row.items() if cell}
    assert filled.isdisjoint(case.get("blank", ()))
    assert filled.issuperset(case.get("filled", ()))


def test_the_manual_s_examples_are_read_without_a_finding():
    manual = (FOLDER.parents[1] / "docs" / "catalogue-formats.md").read_text("utf-8")
    examples = re.findall(r"```csv\n(.*?)```", manual, re.DOTALL)
    reports = [attempt(text, manufacturer="M", speed_rpm=3500) for text in examples]
    assert [(report.created, report.flagged) for report in reports] == [
        (1, 0),
        (2, 0),
        (1, 0),
        (1, 0),
    ]


def test_the_manual_s_json_is_read_without_a_finding():
    manual = (FOLDER.parents[1] / "docs" / "catalogue-formats.md").read_text("utf-8")
    [example] = re.findall(r"```json\n(.*?)```", manual, re.DOTALL)
    report = attempt(example, manufacturer="M")
    assert (report.families[0].impellers, report.flagged) == (2, 0)
