"""Limits on requests' number and cost, counted in the database so as to hold across processes."""

import math
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django.conf import settings
from django.db import OperationalError, connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from service.clients import Client
from service.disk import is_disk_full
from service.models import RateWindow

# Requests that take less processor time than this are limited by their number alone.
COSTLY_SECONDS = 1
_LOCK_WAIT_MS = 1000
_TABLE = RateWindow._meta.db_table
# One statement, so that simultaneous requests cannot lose each other's count.
_COUNT = f"""
    INSERT INTO {_TABLE} (client, hits, ends_at) VALUES (%(client)s, %(hits)s, %(end)s)
    ON CONFLICT (client) DO UPDATE SET
        hits = CASE WHEN {_TABLE}.ends_at <= %(now)s THEN 0 ELSE {_TABLE}.hits END + %(hits)s,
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


@contextmanager
def counting_work(request: HttpRequest) -> Iterator[None]:
    """Charge a costly request's processor time to its client, whatever its route does."""
    started = time.thread_time()
    yield
    seconds = time.thread_time() - started
    if seconds >= COSTLY_SECONDS and (rate := _work_rate(request)):
        for key in _work_keys(request):
            _add(key, round(1000 * seconds), rate[1])


def seconds_to_rest(request: HttpRequest) -> int:
    """Past the limit on work, a client waits only on the routes where it was costly."""
    if not (rate := _work_rate(request)):
        return 0
    allowed, seconds = rate
    now = time.time()
    in_all, on_route = _work_keys(request)
    windows = RateWindow.objects.filter(ends_at__gt=now)
    spent = windows.filter(client=in_all, hits__gte=1000 * allowed).first()
    if spent and windows.filter(client=on_route).exists():
        return min(math.ceil(spent.ends_at - now), seconds)
    return 0


def _work_rate(request: HttpRequest) -> tuple[int, int] | None:
    return settings.RECALQUE_RATE_LIMITS.get(f"{Client.of(request).kind}_work")


def _work_keys(request: HttpRequest) -> tuple[str, str]:
    """For the milliseconds that the client has used in all, and on this request's route."""
    route = request.resolver_match.route if request.resolver_match else ""
    digest = zlib.crc32(f"{request.method} {route}".encode(errors="replace"))
    in_all = f"work:{Client.of(request)}"
    return in_all, f"{in_all}:{digest:08x}"


def refusal_page(request: HttpRequest, wait: int, why: str = "") -> HttpResponse:
    context = {"seconds": wait, "why": why}
    response = render(request, "service/rate_limited.html", context, status=429)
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
    hits, wait = _add(f"{kind}:{client}", 1, seconds)
    return wait if hits > allowed else 0


def _add(key: str, hits: int, seconds: int) -> tuple[int, int]:
    """The window's count and the seconds left of it. A full disk must not stop pages being read."""
    now = time.time()
    try:
        with _unless_locked(), connection.cursor() as cursor:
            cursor.execute(_COUNT, {"client": key, "hits": hits, "now": now, "end": now + seconds})
            [(total, ends_at)] = cursor.fetchall()
            return total, min(math.ceil(ends_at - now), seconds)
    except OperationalError as error:
        if not is_disk_full(error):
            raise
    return 0, 0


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
