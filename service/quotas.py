"""What each user and visitor may store and queue through requests. Commands have no quota.

A quota only refuses what is new, and never deletes. It is checked before a request's first write,
so the request that fills it is kept whole.
"""

import json
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.apps import apps
from django.conf import settings
from django.db.models import Exists, F, Model, OuterRef, QuerySet, Sum
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from service.clients import Client
from service.models import Holding
from service.numbers import format_number

# The least that anything counts for, so that the number of rows is bounded too.
SMALLEST_BYTES = 8 * 2**10
QUEUE_RETRY_SECONDS = 10


class QuotaError(Exception):
    """Its message is for the client. Pages and the API both answer it, wherever it is raised."""

    def __init__(self, code: str, message: str, wait: int = 0) -> None:
        super().__init__(message)
        self.code = code
        self.headers = {"Retry-After": str(wait)} if wait else {}


@dataclass
class _Visit:
    request: HttpRequest
    has_room: bool = False


_visit: ContextVar[_Visit | None] = ContextVar("visit", default=None)


@contextmanager
def charging(request: HttpRequest) -> Iterator[None]:
    """Whatever is stored or queued in this block is the request's client's."""
    before = _visit.set(_Visit(request))
    try:
        yield
    finally:
        _visit.reset(before)


def hold(row: Model) -> None:
    """Call before saving a new row whose key is a UUID. Deleting the row frees its room."""
    if client := _admitted():
        held = Holding(row.pk, kind=row._meta.label, client=str(client), size=_size(row))
        Holding.objects.bulk_create([held], ignore_conflicts=True)


def hold_for(lifetime: timedelta, size: int = 0) -> None:
    """For what is deleted after a known time."""
    if client := _admitted():
        Holding.objects.create(
            item=uuid.uuid4(),
            expires_at=timezone.now() + lifetime,
            client=str(client),
            size=max(size, SMALLEST_BYTES),
        )


def resize(row: Model, in_parts: int = 0) -> None:
    """For a job that now holds its result."""
    Holding.objects.filter(item=row.pk).update(size=_size(row) + in_parts)


def grow(row: Model, size: int) -> None:
    """For a part of a held row that is added, or changes size. Shrinking is never refused."""
    if size > 0:
        _admitted()
    Holding.objects.filter(item=row.pk).update(size=F("size") + size)


def hand_over(rows: QuerySet, user: Any) -> None:
    """If the user has no room they stay the address's, or signing out would be a way round."""
    client = Client("user", str(user.pk))
    if _has_room(client):
        Holding.objects.filter(item__in=rows.values("pk")).update(client=str(client))


def require_fewer(rows: QuerySet, most: int, refusal: str) -> None:
    """For what a page lists whole. `refusal` may hold `{most}`."""
    if _visit.get() and rows.count() >= most:
        raise QuotaError("storage_full", refusal.format(most=format_number(most, None)))


def require_place_in_queue(waiting: list[QuerySet]) -> None:
    """`waiting` has everyone's queued jobs, of each kind."""
    if not (visit := _visit.get()):
        return
    client = Client.of(visit.request)
    own = Exists(Holding.objects.filter(item=OuterRef("pk"), client=str(client)))
    most = settings.RECALQUE_QUEUED_JOBS[client.kind]
    if sum(jobs.filter(own).count() for jobs in waiting) >= most:
        refusal = _("You already have {most} jobs waiting. Try again when some have finished.")
        message = refusal.format(most=format_number(most, None))
        raise QuotaError("queue_full", message, QUEUE_RETRY_SECONDS)


def release_deleted(holdings: QuerySet[Holding]) -> None:
    """Done when room is short, and hourly: a signal would load every row that is deleted."""
    holdings.filter(expires_at__lt=timezone.now()).delete()
    for kind in list(holdings.exclude(kind="").values_list("kind", flat=True).distinct()):
        stored = apps.get_model(kind)._base_manager.filter(pk=OuterRef("item"))
        holdings.filter(~Exists(stored), kind=kind).delete()


def _admitted() -> Client | None:
    if not (visit := _visit.get()):
        return None
    client = Client.of(visit.request)
    visit.has_room = visit.has_room or _has_room(client)
    if visit.has_room:
        return client
    if client.kind == "user":
        refusal = _(
            "You have used your {size} MB of storage. Delete selections that you no longer need, "
            "or ask the administrator for more."
        )
    else:
        refusal = _(
            "Visitors at your address have used their {size} MB of storage. Sign in, or delete "
            "selections that you no longer need."
        )
    size = format_number(settings.RECALQUE_STORAGE_MB[client.kind], None)
    raise QuotaError("storage_full", refusal.format(size=size))


def _has_room(client: Client) -> bool:
    holdings = Holding.objects.filter(client=str(client))

    def is_within() -> bool:
        used = holdings.aggregate(used=Sum("size", default=0))["used"]
        return used < settings.RECALQUE_STORAGE_MB[client.kind] * 2**20

    if is_within():
        return True
    release_deleted(holdings)
    return is_within()


def _size(row: Model) -> int:
    return max(loaded_bytes(row), SMALLEST_BYTES)


def loaded_bytes(row: Model) -> int:
    loaded = (vars(row).get(field.attname) for field in row._meta.fields)
    size = 0
    for value in loaded:
        if isinstance(value, str | bytes | memoryview):
            size += len(value)
        elif isinstance(value, dict | list):
            size += len(json.dumps(value, default=str))
    return size
