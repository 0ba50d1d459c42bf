"""The broker: a SQLite file in the data folder, or Redis or RabbitMQ by URL."""

import logging
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import unquote

from celery import current_app
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock

from service.jobs.job import Lane

logger = logging.getLogger(__name__)

EMBEDDED_PREFIX = "sqla+sqlite:///"
POLL_SECONDS = {Lane.QUICK: 0.1, Lane.LONG: 0.5}


def is_embedded() -> bool:
    return settings.CELERY_BROKER_URL.startswith(EMBEDDED_PREFIX)


def prepare_broker() -> None:
    """Create the embedded broker's tables and queues, which collide if two processes try."""
    if not is_embedded():
        return
    with FileLock(settings.DATA_DIR / "broker.lock"):
        _replace_if_damaged()
        _execute("PRAGMA journal_mode=WAL")
        with current_app.connection_for_write() as connection:
            for lane in Lane:
                connection.default_channel.queue_declare(lane.value)


def poll_briskly(lanes: list[Lane]) -> None:
    if is_embedded():
        from kombu.transport.sqlalchemy import Transport  # Slow to import, and seldom needed.

        # On the class, because as a transport option it would reach SQLAlchemy and raise.
        Transport.polling_interval = min(POLL_SECONDS[lane] for lane in lanes)


def reach_broker() -> None:
    """Raises the transport's own error if the broker does not answer."""
    if is_embedded():
        _execute("SELECT 1 FROM kombu_message LIMIT 1")
        return
    with current_app.connection_for_write() as connection:
        connection.ensure_connection(max_retries=0)
        connection.channel().close()


def prune_consumed() -> None:
    """The embedded broker only hides a delivered message."""
    if is_embedded():
        _execute("DELETE FROM kombu_message WHERE NOT visible")


def _replace_if_damaged() -> None:
    """Nothing is lost with it: queued jobs are sent again."""
    try:
        is_sound = _execute("PRAGMA quick_check") == [("ok",)]
    except sqlite3.OperationalError as error:
        raise ImproperlyConfigured(f"Cannot use the broker's file {_path()}: {error}.") from None
    except sqlite3.DatabaseError:
        is_sound = False
    if not is_sound:
        logger.warning("The broker's file is damaged, and is set aside as %s.damaged", _path())
        Path(_path()).replace(f"{_path()}.damaged")
        for suffix in ("-wal", "-shm"):
            Path(_path() + suffix).unlink(missing_ok=True)


def _path() -> str:
    escaped = settings.CELERY_BROKER_URL.removeprefix(EMBEDDED_PREFIX)
    return unquote(escaped, errors="surrogateescape")


def _execute(statement: str) -> list[tuple]:
    with closing(sqlite3.connect(_path(), timeout=30, isolation_level=None)) as database:
        return database.execute(statement).fetchall()
