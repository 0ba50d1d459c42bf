"""Start `recalque select` quickly: a script may call it once for each of many duties."""

import gc
import os
import subprocess
import sys
from pathlib import Path

import django
from django.apps import apps
from django.db import DatabaseError, connection

_OWN_APPS = ("catalog", "reports", "selection", "service")


def set_up_lightly() -> None:
    """Set Django up with only what a selection needs.

    Those settings cannot migrate, so a database that needs it gets a run with the usual ones,
    which then ends this process.
    """
    usual = dict(os.environ)
    os.environ.update(
        DJANGO_SETTINGS_MODULE="recalque.terminal.settings",
        PYDANTIC_DISABLE_PLUGINS="true",  # Looking for them reads every installed package.
        RECALQUE_BUILD_SCHEMAS_LATE="1",
    )
    gc.disable()  # It would only walk the modules as they load.
    django.setup()
    if not _is_migrated():
        connection.close()
        start = f"import sys; sys.path[:] = {sys.path!r}; from recalque.cli import main; main()"
        sys.exit(subprocess.call([sys.executable, "-c", start, *sys.argv[1:]], env=usual))


def end_quickly() -> None:
    """Python would take a tenth of the whole run to unload its modules."""
    connection.close()
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)


def _is_migrated() -> bool:
    """By names alone, since loading the migrations is slow. Not so, if that cannot be told."""
    on_disk = {
        (app, file.stem)
        for app in _OWN_APPS
        for file in Path(apps.get_app_config(app).path).glob("migrations/[0-9]*.py")
    }
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT app, name FROM django_migrations")
            applied = {(app, name) for app, name in cursor.fetchall() if app in _OWN_APPS}
        seeded = apps.get_model("service.Deployment").objects.exclude(prepared_for="")
        return applied == on_disk and seeded.exists()
    except DatabaseError:
        return False
