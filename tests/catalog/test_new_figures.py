"""A database of an earlier release gets today's pipes and motors, and keeps its edits."""

import gzip
import json
from pathlib import Path

import pytest
from django.core.management import call_command

from catalog.models import ClassFactor, Fitting, FittingLength, Motor, PipeMaterial
from service.startup import migrate

pytestmark = pytest.mark.django_db(transaction=True)

RELEASED = Path(__file__).parents[1] / "frozen" / "1.1.0" / "backup.jsonl.gz"
# By table: what picks a row, and what an administrator made of it.
EDITS = {
    "catalog.fitting": [
        ({"code": "elbow-90"}, {"length_diameters": 60}),
        ({"code": "exit"}, {"k": 1.1}),
        ({"code": "tee-run"}, {"code": "tee"}),
    ],
    "catalog.pipematerial": [({"code": "pvc"}, {"hazen_williams_c": 140})],
    "catalog.motor": [({"rating_cv": 0.25}, {"efficiency_2_poles_pct": 60})],
}


def edited(lines):
    table = {}
    for line in map(json.loads, lines):
        if isinstance(line, dict):
            table = line
        else:
            row = dict(zip(table["columns"], line, strict=True))
            for where, changes in EDITS.get(table["table"].lower(), []):
                row |= changes if where.items() <= row.items() else {}
        yield json.dumps(line if isinstance(line, dict) else list(row.values())) + "\n"


def figures():
    lengths = ("fitting__code", "size__material__code", "size__nominal_mm", "length_m")
    factors = ClassFactor.objects.values_list("material__code", "temperature_c", "factor")
    return set(factors), set(FittingLength.objects.values_list(*lengths))


def test_a_restored_backup_gets_what_a_new_database_has_but_for_its_edits(tmp_path):
    migrate()
    factors, lengths = figures()
    assert (len(factors), len(lengths)) == (7 * 6 + 7, 15 * 9)
    backup, lines = tmp_path / "backup.gz", gzip.decompress(RELEASED.read_bytes()).splitlines()
    backup.write_bytes(gzip.compress("".join(edited(lines)).encode(), 1))

    call_command("restore", backup, replace=True)

    assert figures() == (factors, {row for row in lengths if row[0] not in ("elbow-90", "tee-run")})
    assert Fitting.objects.get(code="elbow-90").length_diameters == 60
    assert Fitting.objects.get(code="exit").k == 1.1
    assert PipeMaterial.objects.get(code="pvc").hazen_williams_c == 140
    small = Motor.objects.filter(rating_cv__range=(0.2, 0.4))
    by_poles = small.values_list("efficiency_2_poles_pct", "efficiency_4_poles_pct")
    assert list(by_poles) == [(60, 69.5), (69.5, 73.4)]

    FittingLength.objects.all().delete()
    ClassFactor.objects.all().delete()
    migrate()
    assert figures() == (set(), set())
