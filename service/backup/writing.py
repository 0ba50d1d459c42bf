"""Write a backup from one moment of a live database."""

import base64
import gzip
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.apps import apps
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone
from django.utils.translation import gettext as _

from service.backup.format import FORMAT, BackupError, columns, tables
from service.models import WorkerPresence
from service.version import VERSION
from tracing.scratch import scratch_folder

# Rows may hold whole files.
ROWS_IN_MEMORY = 20


def write_backup(path: Path) -> int:
    """The file appears whole or not at all, readable only by its owner. Returns the rows in it."""
    try:
        with scratch_folder(".backup-", path.parent) as folder:
            draft = folder / path.name
            draft.touch(mode=0o600)
            with draft.open("wb") as file:
                rows = _write(file)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        refusal = _("Cannot write {path}: {cause}.")
        raise BackupError(refusal.format(path=path, cause=error.strerror)) from None
    return rows


def _write(file: IO[bytes]) -> int:
    rows = 0
    with gzip.open(file, "wt", encoding="ascii", compresslevel=6) as text, _one_moment():

        def line(value: Any) -> None:
            text.write(json.dumps(value, default=_as_text, separators=(",", ":")) + "\n")

        migrations = MigrationLoader(connection).graph.leaf_nodes()
        line({"format": FORMAT, "version": VERSION, "at": timezone.now(), "migrations": migrations})
        for label, model in tables(apps).items():
            if model is WorkerPresence:
                continue
            line({"table": label, "columns": columns(model)})
            values = model._base_manager.order_by("pk").values_list(*columns(model))
            for row in values.iterator(ROWS_IN_MEMORY):
                line(row)
                rows += 1
        line({"rows": rows})
    return rows


@contextmanager
def _one_moment() -> Iterator[None]:
    """A reading transaction; `atomic` would take SQLite's write lock and stop the service."""
    sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED" if sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _as_text(value: Any) -> str:
    """Dates, decimals and UUIDs print in forms that their fields read back exactly."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)
