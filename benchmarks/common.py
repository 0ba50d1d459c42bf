"""Start Django for a benchmark, and print its tables."""

import atexit
import os
import shutil
import tempfile
from collections.abc import Iterable, Sequence

import django


def start_django(*, scratch: bool) -> None:
    """On the user's own data or, with `scratch`, on an empty data folder that is then removed."""
    if scratch:
        folder = tempfile.mkdtemp(prefix="recalque-benchmark-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        os.environ.update(RECALQUE_DATA_DIR=folder, DATABASE_URL="", CELERY_BROKER_URL="")
    os.environ["DJANGO_SETTINGS_MODULE"] = "recalque.settings"
    django.setup()
    from service.startup import prepare

    prepare()


def print_table(title: str, heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    cells = [list(heading), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    print(f"\n{title}\n")
    for row in cells:
        print("|", " | ".join(map(str.ljust, row, widths)), "|", flush=True)
