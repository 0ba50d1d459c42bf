"""Find the jobs that a dead worker or a lost message left behind. Any process may do it."""

import logging
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.db.models.expressions import CombinedExpression
from django.db.models.functions import Now
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from service.jobs.job import Job, Status, job_models
from service.jobs.sending import enqueue

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 3
# Only the head of each queue is sent again, so a backlog does not flood the broker with repeats.
RESEND_BATCH = 20
WORKER_DIED = _("The worker stopped every time it tried this job. Try again later.")
NEVER_STARTED = _("No worker took this job in time. Try again, or tell the administrator.")


def ago(seconds: float) -> CombinedExpression:
    """By the database's clock, the only one that all machines share."""
    return Now() - timedelta(seconds=seconds)


def recover_jobs() -> None:
    stale_s = settings.RECALQUE_JOB_STALE_SECONDS
    for model in job_models():
        jobs = model._base_manager.order_by("queued_at")
        _take_back(jobs.filter(touched_at__lt=ago(stale_s)))

        queued = jobs.filter(status=Status.QUEUED)
        _fail(queued.filter(queued_at__lt=ago(settings.RECALQUE_JOB_WAIT_SECONDS)), NEVER_STARTED)
        head = list(queued.values_list("pk", flat=True)[:RESEND_BATCH])
        _resend(queued.filter(pk__in=head, touched_at__lt=ago(stale_s / 2)))


def recover_jobs_of(worker: str) -> None:
    for model in job_models():
        _take_back(model._base_manager.filter(worker=worker))


def _take_back(jobs: QuerySet[Job]) -> None:
    abandoned = jobs.filter(status=Status.RUNNING)
    _fail(abandoned.filter(attempts__gte=MAX_ATTEMPTS), WORKER_DIED)
    _requeue(abandoned.filter(attempts__lt=MAX_ATTEMPTS))


def _fail(jobs: QuerySet[Job], reason: Any) -> None:
    for pk, language in jobs.values_list("pk", "language"):
        with translation.override(language):
            if jobs.filter(pk=pk).update(status=Status.FAILED, error=reason, finished_at=Now()):
                logger.warning("%s %s failed: %s", jobs.model._meta.label, pk, reason)


def _requeue(jobs: QuerySet[Job]) -> None:
    label = jobs.model._meta.label
    for pk in jobs.values_list("pk", flat=True):
        if jobs.filter(pk=pk).update(
            status=Status.QUEUED, claim=None, progress=0, queued_at=Now(), touched_at=Now()
        ):
            logger.warning("%s %s lost its worker and is queued again", label, pk)
            enqueue(label, str(pk), jobs.model.lane.value)


def _resend(jobs: QuerySet[Job]) -> None:
    for pk in jobs.values_list("pk", flat=True):
        if not enqueue(jobs.model._meta.label, str(pk), jobs.model.lane.value):
            return
        jobs.filter(pk=pk).update(touched_at=Now())
