"""Rate limits, counted in the database so that they hold across processes."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django.conf import settings
from django.db import OperationalError, connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from service.clients import Client
from service.models import RateWindow

_LOCK_WAIT_MS = 1000
_TABLE = RateWindow._meta.db_table
# One statement, so that simultaneous requests cannot lose each other's count.
_COUNT = f"""
    INSERT INTO {_TABLE} (client, hits, ends_at) VALUES (%(client)s, 1, %(end)s)
    ON CONFLICT (client) DO UPDATE SET
        hits = CASE WHEN {_TABLE}.ends_at <= %(now)s THEN 1 ELSE {_TABLE}.hits + 1 END,
        ends_at = CASE WHEN {_TABLE}.ends_at <= %(now)s THEN %(end)s ELSE {_TABLE}.ends_at END
    RETURNING hits, ends_at
"""


def seconds_to_wait(request: HttpRequest, *, bulk: bool = False) -> int:
    """0 if this request is within the limits, else the seconds until one would be.

    The request is counted once, however often this is asked.
    """
    client = Client.of(request)
    wait = _count_once(request, client.kind, client.name)
    return wait or (_count_once(request, "bulk", client.name) if bulk else 0)


def seconds_to_sign_in(request: HttpRequest) -> int:
    return _count_once(request, "sign_in", Client.of(request).name)


def refusal_page(request: HttpRequest, wait: int) -> HttpResponse:
    response = render(request, "service/rate_limited.html", {"seconds": wait}, status=429)
    response["Retry-After"] = str(wait)
    return response


def rate_limited(view: Callable[..., Any]) -> Callable[..., Any]:
    """Answer 429 past the limit. Only a view served without `service.gate` needs it."""

    @wraps(view)
    def limited(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if wait := seconds_to_wait(request):
            return refusal_page(request, wait)
        return view(request, *args, **kwargs)

    return limited


def _count_once(request: HttpRequest, kind: str, client: str) -> int:
    waits = request.META.setdefault("recalque.waits", {})  # DRF's request shares its META.
    if kind not in waits:
        waits[kind] = _count(kind, client)
    return waits[kind]


def _count(kind: str, client: str) -> int:
    if not (rate := settings.RECALQUE_RATE_LIMITS.get(kind)):
        return 0
    allowed, seconds = rate
    now = time.time()
    with _unless_locked(), connection.cursor() as cursor:
        cursor.execute(_COUNT, {"client": f"{kind}:{client}", "now": now, "end": now + seconds})
        [(hits, ends_at)] = cursor.fetchall()
        if hits > allowed:
            return min(math.ceil(ends_at - now), seconds)
    return 0


@contextmanager
def _unless_locked() -> Iterator[None]:
    """A large import holds SQLite's one write lock: go uncounted rather than wait for its end."""
    if connection.vendor != "sqlite":
        yield
        return
    connection.ensure_connection()
    sqlite = connection.connection
    [(usual_wait,)] = sqlite.execute("PRAGMA busy_timeout")
    sqlite.execute(f"PRAGMA busy_timeout = {_LOCK_WAIT_MS}")
    try:
        yield
    except OperationalError as error:
        if "locked" not in str(error):
            raise
    finally:
        sqlite.execute(f"PRAGMA busy_timeout = {usual_wait}")
