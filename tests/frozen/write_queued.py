"""Add to this version's frozen data a job of each kind, queued and not yet run.

python -m tests.frozen.write_queued
"""

import gzip
import os
import socket
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import django

from service.version import VERSION

FROZEN = Path(__file__).parent / VERSION
TABLE = "flow_m3h,head_m,efficiency_pct\n0,30,0\n10,29,50\n20,26,70\n30,20,62\n"


def queue_jobs():
    from catalog.importing import ImportOptions, start_import
    from reports.options import ReportOptions
    from reports.ordering import order_report
    from selection.batches.billing import start_batch
    from selection.batches.lines import schedule_of
    from selection.models import Selection
    from selection.schema.batch import BatchRequest
    from service.jobs.broker import prepare_broker

    prepare_broker()
    selection = Selection.objects.get(reference="B-102")
    owner = selection.owner
    order_report(selection, ReportOptions.parse({"tag": "Queued"}), owner)
    duties = BatchRequest.parse({"duties": [{"tag": "Q-1", "flow_m3h": 55, "head_m": 42}]})
    start_batch(schedule_of(duties), "Queued", owner)
    named = {"manufacturer": "Bombas Fictícias", "family": "Queued"}
    options = ImportOptions.parse(named | {"speed_rpm": 3500, "diameter_mm": 125})
    start_import(TABLE, "queued.csv", options, user=owner)


def write(data):
    database = gzip.decompress((FROZEN / "recalque.sqlite3.gz").read_bytes())
    (data / "recalque.sqlite3").write_bytes(database)
    os.environ.update(DJANGO_SETTINGS_MODULE="recalque.settings", RECALQUE_DATA_DIR=str(data))
    os.environ.update(DATABASE_URL="", CELERY_BROKER_URL="")
    socket.gethostname = lambda: "frozen"  # A message names its sender.
    django.setup()
    queue_jobs()
    (FROZEN / "queued").mkdir(exist_ok=True)
    for name in ("recalque.sqlite3", "broker.sqlite3"):
        with closing(sqlite3.connect(data / name)) as source:
            source.execute("VACUUM INTO ?", [str(data / f"copy-{name}")])
        packed = gzip.compress((data / f"copy-{name}").read_bytes(), mtime=0)
        (FROZEN / "queued" / f"{name}.gz").write_bytes(packed)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder))
