"""A worker loads no page, and must still word every notice of a stored answer."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_every_notice_of_an_answer_is_registered_once_django_is_set_up(tmp_path):
    registering = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for path in (ROOT / "selection").rglob("*.py")
        if "\nregister_wordings(" in path.read_text(encoding="utf-8")
    }
    script = "import django, sys; django.setup(); print(*sys.modules)"
    fresh = {"DJANGO_SETTINGS_MODULE": "recalque.settings", "RECALQUE_DATA_DIR": str(tmp_path)}
    loaded = subprocess.check_output(
        [sys.executable, "-c", script], cwd=ROOT, env=os.environ | fresh, text=True
    )
    assert "selection.calculators.notice_texts" in registering
    assert registering - set(loaded.split()) == set()
