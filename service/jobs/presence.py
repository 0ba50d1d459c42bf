"""Which queues have a living worker, known through the database and so on every broker."""

import socket

from django.conf import settings
from django.db.models.functions import Now

from service.jobs.job import Lane
from service.jobs.recovery import ago, recover_jobs_of
from service.models import WorkerPresence


def announce(pid: int, lanes: list[Lane]) -> None:
    for lane in lanes:
        WorkerPresence.objects.update_or_create(
            name=worker_name(pid), queue=lane.value, defaults={"seen_at": Now()}
        )


def withdraw(pid: int) -> None:
    """For a worker known to have ended: its job need not go stale before another takes it."""
    WorkerPresence.objects.filter(name=worker_name(pid)).delete()
    recover_jobs_of(worker_name(pid))


def is_present(pid: int) -> bool:
    return WorkerPresence.objects.filter(name=worker_name(pid)).exists()


def unattended_lanes() -> list[Lane]:
    living = WorkerPresence.objects.filter(seen_at__gte=ago(_silence_seconds()))
    attended = set(living.values_list("queue", flat=True))
    return [lane for lane in Lane if lane.value not in attended]


def forget_silent() -> None:
    WorkerPresence.objects.filter(seen_at__lt=ago(_silence_seconds())).delete()


def _silence_seconds() -> float:
    return 2 * settings.RECALQUE_JOB_STALE_SECONDS


def worker_name(pid: int) -> str:
    return f"{socket.gethostname()}:{pid}"
