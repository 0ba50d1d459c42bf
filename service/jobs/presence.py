"""Which queues have a living worker, known through the database and so on every broker."""

import socket

from django.conf import settings
from django.db.models.functions import Now

from service.jobs.job import Lane
from service.jobs.recovery import ago
from service.models import WorkerPresence


def announce(pid: int, lanes: list[Lane]) -> None:
    for lane in lanes:
        WorkerPresence.objects.update_or_create(
            name=_name(pid), queue=lane.value, defaults={"seen_at": Now()}
        )


def withdraw(pid: int) -> None:
    WorkerPresence.objects.filter(name=_name(pid)).delete()


def unattended_lanes() -> list[Lane]:
    living = WorkerPresence.objects.filter(seen_at__gte=ago(_silence_seconds()))
    attended = set(living.values_list("queue", flat=True))
    return [lane for lane in Lane if lane.value not in attended]


def forget_silent() -> None:
    WorkerPresence.objects.filter(seen_at__lt=ago(_silence_seconds())).delete()


def _silence_seconds() -> float:
    return 2 * settings.RECALQUE_JOB_STALE_SECONDS


def _name(pid: int) -> str:
    return f"{socket.gethostname()}:{pid}"
