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
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model
from django.utils.translation import gettext as _

from service.backup.format import FORMAT, BackupError, columns, tables
from service.startup import exclusively, migrate

DAMAGE = (EOFError, LookupError, TypeError, ValueError, ValidationError, IntegrityError, zlib.error)


def restore_backup(path: Path) -> int:
    """Returns the rows restored."""
    try:
        with gzip.open(path, "rt", encoding="ascii") as text:
            header = _header(text)
            rows = _count_rows(text)  # A damaged file is refused before the service is held up.
            text.seek(0)
            next(text)
            _restore(header, map(json.loads, text))
    except (gzip.BadGzipFile, *DAMAGE) as error:
        refusal = _("{path} is damaged or is not a Recalque backup ({cause}). Nothing was changed.")
        raise BackupError(refusal.format(path=path, cause=error)) from None
    except OSError as error:
        refusal = _("Cannot read {path}: {cause}.")
        raise BackupError(refusal.format(path=path, cause=error.strerror or error)) from None
    return rows


def _header(text: Iterator[str]) -> dict[str, Any]:
    header = json.loads(next(text, "null"))
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise ValueError(_("it has no backup's header"))
    known = MigrationLoader(None).graph.nodes
    if unknown := [
        f"{app}.{name}" for app, name in header["migrations"] if (app, name) not in known
    ]:
        refusal = _(
            "The backup is from Recalque {version}, with migrations unknown here ({names}). "
            "Upgrade Recalque first. Nothing was changed."
        )
        raise BackupError(refusal.format(version=header["version"], names=", ".join(unknown)))
    return header


def _count_rows(text: Iterator[str]) -> int:
    """Reading to the end also makes gzip verify its checksum."""
    rows, last = 0, "null"
    for last in text:
        rows += last.startswith("[")
    if json.loads(last) != {"rows": rows}:
        raise ValueError(_("rows are missing"))
    return rows


def _restore(header: dict[str, Any], lines: Iterator[Any]) -> None:
    # SQLite changes a schema only with foreign keys off, which it cannot do in a transaction.
    with exclusively(), connection.constraint_checks_disabled(), transaction.atomic():
        models = _rebuild_tables(header)
        _fill(models, lines)
        connection.check_constraints()
        _execute(connection.ops.sequence_reset_sql(no_style(), list(models.values())))
        migrate()


def _rebuild_tables(header: dict[str, Any]) -> dict[str, type[Model]]:
    drop = connection.SchemaEditorClass.sql_delete_table
    existing: list[Any] = [*tables(apps).values(), MigrationRecorder.Migration]
    for model in existing:
        _execute([drop % {"table": _table(model)}])
    targets = [(app, name) for app, name in header["migrations"]]
    models = tables(MigrationExecutor(connection).migrate(targets).apps)
    _execute([f"DELETE FROM {_table(model)}" for model in models.values()])
    if connection.vendor == "postgresql":  # Adding a foreign key makes it immediate.
        _execute(["SET CONSTRAINTS ALL DEFERRED"])
    return models


def _fill(models: dict[str, type[Model]], lines: Iterator[Any]) -> None:
    insert = None
    for line in lines:
        if isinstance(line, list) and insert:
            insert(line)
        elif "rows" not in line:
            insert = _inserter(models[line["table"]], line["columns"])


def _inserter(model: type[Model], names: list[str]) -> Callable[[list[Any]], None]:
    """Plain SQL, since saving a model would stamp it with today's date."""
    if names != columns(model):
        raise ValueError(_("{table} has other columns").format(table=model._meta.label))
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
            name = f"{model._meta.label} {row[fields.index(model._meta.pk)]}"
            refusal = _("This database refuses {row}: {cause}. Nothing was changed.")
            raise BackupError(refusal.format(row=name, cause=error)) from None

    return insert


def _table(model: type[Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _execute(statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
