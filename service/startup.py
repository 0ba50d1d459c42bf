"""Bring the database up to date before any command, web process or worker uses it."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from filelock import FileLock

from service.models import Deployment
from service.version import VERSION

ADVISORY_LOCK = 0x7265_6361
OWN_APPS = {"catalog", "reports", "selection", "service"}


def prepare() -> None:
    """Migrate and seed if that is still to do, and adopt the deployment's secret key."""
    with exclusively():
        loader = MigrationLoader(connection)
        _refuse_newer_data(loader)
        wanted = _schema_digest(loader)
        migrated = all(node in loader.applied_migrations for node in loader.graph.leaf_nodes())
        # The digest is written last, so a start cut short between migrating and seeding is redone.
        if not (migrated and Deployment.objects.filter(prepared_for=wanted).exists()):
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
            Deployment.objects.update_or_create(
                pk=1,
                defaults={"prepared_for": wanted},
                create_defaults={"prepared_for": wanted, "secret_key": settings.GENERATED_SECRET},
            )
    if settings.SECRET_KEY == settings.GENERATED_SECRET:
        settings.SECRET_KEY = Deployment.objects.get().secret_key


@contextmanager
def exclusively() -> Iterator[None]:
    """One process of the deployment at a time. The lock ends with its holder, however it dies."""
    if connection.vendor == "sqlite":
        with FileLock(settings.DATA_DIR / "prepare.lock"):
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [ADVISORY_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [ADVISORY_LOCK])


def _schema_digest(loader: MigrationLoader) -> str:
    described = repr((VERSION, loader.graph.leaf_nodes()))
    return hashlib.sha256(described.encode()).hexdigest()


def _refuse_newer_data(loader: MigrationLoader) -> None:
    for app, name in loader.applied_migrations:
        if app in OWN_APPS and (app, name) not in loader.disk_migrations:
            raise ImproperlyConfigured(
                f"The database was written by a newer version of Recalque (migration {app}.{name}"
                " is unknown here). Upgrade Recalque, or restore a backup into an empty database."
            )
