"""Bring the database up to date before any command, web process or worker uses it."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils.translation import gettext as _
from filelock import FileLock

from service.models import Deployment
from service.version import VERSION

ADVISORY_LOCK = 0x7265_6361
OWN_APPS = {"catalog", "reports", "selection", "service"}


def prepare() -> None:
    with exclusively():
        if not _is_prepared():
            migrate()
    adopt_secret_key()


def migrate() -> None:
    """Migrate and seed. The digest goes last, so a start cut short between the two is redone."""
    call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
    done = {"prepared_for": _digest(MigrationLoader(None))}
    Deployment.objects.update_or_create(
        pk=1, defaults=done, create_defaults={**done, "secret_key": settings.GENERATED_SECRET}
    )


def adopt_secret_key() -> None:
    """Sign as every other process of the deployment does, unless the environment gives the key."""
    if not settings.GIVEN_SECRET:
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


def _is_prepared() -> bool:
    loader = MigrationLoader(connection)
    for app, name in loader.applied_migrations:
        if app in OWN_APPS and (app, name) not in loader.disk_migrations:
            refusal = _(
                "The database was written by a newer version of Recalque (migration {name} is "
                "unknown here). Upgrade Recalque, or restore a backup into an empty database."
            )
            raise ImproperlyConfigured(refusal.format(name=f"{app}.{name}"))
    migrated = all(node in loader.applied_migrations for node in loader.graph.leaf_nodes())
    return migrated and Deployment.objects.filter(prepared_for=_digest(loader)).exists()


def _digest(loader: MigrationLoader) -> str:
    return hashlib.sha256(repr((VERSION, loader.graph.leaf_nodes())).encode()).hexdigest()
