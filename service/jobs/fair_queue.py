"""Pick the next job, one client after another, so that a long queue delays no other client."""

from datetime import timedelta

from django.db.models import OuterRef, Subquery
from django.db.models.functions import Now
from django.utils import timezone

from service.clients import Client
from service.jobs.job import Job, Lane, Status, job_models
from service.models import Holding, Turn

_REMEMBERED = timedelta(days=1)


def next_job(lane: Lane) -> tuple[type[Job], str] | None:
    """The oldest job of the client who was served longest ago; None if none is queued."""
    oldest: dict[str, tuple[type[Job], str]] = {}
    for _queued_at, client, model, job_id in sorted(_queued(lane), key=lambda job: job[0]):
        oldest.setdefault(client, (model, job_id))
    if not oldest:
        return None
    turns = Turn.objects.filter(queue=lane.value, client__in=oldest).order_by("taken_at")
    served = list(turns.values_list("client", flat=True))
    client = next(iter([client for client in oldest if client not in served] + served))
    Turn.objects.bulk_create(
        [Turn(client=client, queue=lane.value, taken_at=Now())],
        update_conflicts=True,
        unique_fields=["client", "queue"],
        update_fields=["taken_at"],
    )
    return oldest[client]


def forget_idle_clients() -> None:
    Turn.objects.filter(taken_at__lt=timezone.now() - _REMEMBERED).delete()


def _queued(lane: Lane) -> list[tuple]:
    """A job that no request queued, or an earlier version did, is its owner's."""
    holder = Subquery(Holding.objects.filter(item=OuterRef("pk")).values("client"))
    return [
        (queued_at, client or str(Client("user", str(owner))), model, str(pk))
        for model in job_models()
        if model.lane is lane
        for pk, queued_at, owner, client in model._base_manager.filter(status=Status.QUEUED)
        .order_by()
        .values_list("pk", "queued_at", "owner", holder)
    ]
