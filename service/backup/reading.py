"""Replace the database with a backup, in one transaction.

The tables are rebuilt as the backup's version had them, filled, and then migrated, so a backup
from any earlier version restores.
"""

import gzip
import json
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

from service.backup.format import FORMAT, BackupError, columns, tables
from service.startup import exclusively, migrate

DAMAGE = (EOFError, LookupError, TypeError, ValueError, ValidationError, IntegrityError, zlib.error)


def restore_backup(path: Path) -> int:
    """Returns the rows restored."""
    try:
        with gzip.open(path, "rt", encoding="ascii") as text:
            return _restore(json.loads(line) for line in text)
    except (gzip.BadGzipFile, *DAMAGE) as error:
        raise BackupError(
            f"{path} is damaged or is not a Recalque backup ({error}). Nothing was changed."
        ) from None
    except OSError as error:
        raise BackupError(f"Cannot read {path}: {error.strerror}.") from None


def _restore(lines: Iterator[Any]) -> int:
    header = next(lines, None)
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise ValueError("it has no backup's header")
    # SQLite changes a schema only with foreign keys off, which it cannot do in a transaction.
    with exclusively(), connection.constraint_checks_disabled(), transaction.atomic():
        models = _rebuild_tables(header)
        rows = _fill(models, lines)
        connection.check_constraints()
        _execute(connection.ops.sequence_reset_sql(no_style(), list(models.values())))
        migrate()
    return rows


def _rebuild_tables(header: dict[str, Any]) -> dict[str, type[Model]]:
    drop = connection.SchemaEditorClass.sql_delete_table
    for model in [*tables(apps).values(), MigrationRecorder.Migration]:
        _execute([drop % {"table": _table(model)}])
    executor = MigrationExecutor(connection)
    targets = [(app, name) for app, name in header["migrations"]]
    if unknown := [".".join(node) for node in targets if node not in executor.loader.graph.nodes]:
        raise BackupError(
            f"The backup is from Recalque {header['version']}, with migrations unknown here "
            f"({', '.join(unknown)}). Upgrade Recalque first. Nothing was changed."
        )
    models = tables(executor.migrate(targets).apps)
    _execute([f"DELETE FROM {_table(model)}" for model in models.values()])
    if connection.vendor == "postgresql":  # Adding a foreign key makes it immediate.
        _execute(["SET CONSTRAINTS ALL DEFERRED"])
    return models


def _fill(models: dict[str, type[Model]], lines: Iterator[Any]) -> int:
    rows, insert = 0, None
    for line in lines:
        if isinstance(line, list) and insert:
            insert(line)
            rows += 1
        elif "table" in line:
            insert = _inserter(models[line["table"]], line["columns"])
        # Reading past the last line is what makes gzip verify its checksum.
        elif line["rows"] == rows and next(lines, None) is None:
            return rows
        else:
            break
    raise ValueError("rows are missing")


def _inserter(model: type[Model], names: list[str]) -> Callable[[list[Any]], None]:
    """Plain SQL, since saving a model would stamp it with today's date."""
    if names != columns(model):
        raise ValueError(f"{model._meta.label} has other columns")
    fields = sorted(model._meta.local_fields, key=lambda field: field.attname)
    quoted = ", ".join(connection.ops.quote_name(str(field.column)) for field in fields)
    statement = f"INSERT INTO {_table(model)} ({quoted}) VALUES ({', '.join(['%s'] * len(fields))})"

    def insert(row: list[Any]) -> None:
        values = [
            field.get_db_prep_save(field.to_python(value), connection)
            for field, value in zip(fields, row, strict=True)
        ]
        try:
            with connection.cursor() as cursor:
                cursor.execute(statement, values)
        except DataError as error:
            key = row[fields.index(model._meta.pk)]
            raise BackupError(
                f"This database refuses {model._meta.label} {key}: {error}. Nothing was changed."
            ) from None

    return insert


def _table(model: type[Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _execute(statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
