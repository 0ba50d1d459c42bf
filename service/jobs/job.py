"""The job row and its transitions, each one a conditional update."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from enum import StrEnum
from functools import partial
from typing import Any, ClassVar, Self

from django.apps import apps
from django.conf import settings
from django.db import models, transaction
from django.db.models.functions import Now
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _

from service import quotas
from service.jobs.sending import enqueue
from service.jobs.work import Progress, find_work
from service.nul import without_nul


class JobError(Exception):
    """Fails the job; the message is shown to its owner."""


class ClaimLost(Exception):
    """The job was failed, deleted or given to another worker while this one ran it."""


class Lane(StrEnum):
    """A queue with workers of its own, so that a long import never holds up a report."""

    QUICK = "recalque.quick"
    LONG = "recalque.long"

    @property
    def time_limit_s(self) -> float:
        if self is Lane.QUICK:
            return settings.RECALQUE_QUICK_JOB_SECONDS
        return settings.RECALQUE_LONG_JOB_SECONDS


class Status(models.TextChoices):
    QUEUED = "queued", _("queued")
    RUNNING = "running", _("running")
    DONE = "done", _("done")
    FAILED = "failed", _("failed")


def owner_field(on_delete: Any) -> Any:
    return models.ForeignKey(
        settings.AUTH_USER_MODEL,
        on_delete,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("owner"),
    )


class Job(models.Model):
    Status = Status
    lane: ClassVar[Lane] = Lane.LONG
    # Whether retention deletes the row, with the files it holds, some time after it ends.
    expires: ClassVar[bool] = True

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = owner_field(models.CASCADE)
    status = models.CharField(
        _("status"), max_length=10, choices=Status, default=Status.QUEUED, db_index=True
    )
    progress = models.PositiveSmallIntegerField(_("progress"), default=0)
    error = models.TextField(_("error"), blank=True)
    language = models.CharField(_("language"), max_length=10, blank=True)
    created_at = models.DateTimeField(_("created at"), default=timezone.now, editable=False)
    started_at = models.DateTimeField(null=True, editable=False)
    finished_at = models.DateTimeField(null=True, editable=False)
    attempts = models.PositiveSmallIntegerField(default=0, editable=False)
    claim = models.UUIDField(null=True, editable=False)
    worker = models.CharField(max_length=300, blank=True, editable=False)
    queued_at = models.DateTimeField(default=timezone.now, editable=False)
    # The last sign of life: the message sent while queued, the worker's heartbeat while running.
    touched_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        abstract = True
        ordering = ["-created_at", "id"]

    def run(self, progress: Progress) -> None:
        """Do the work and set the result's fields on `self`; raise JobError to fail.

        `progress` takes 0 to 100. A run may be cut short and repeated, so write other rows only
        inside `finishing()`.
        """
        find_work(type(self))(self, progress)

    @property
    def is_finished(self) -> bool:
        return self.status in (Status.DONE, Status.FAILED)

    @classmethod
    def ended_before(cls, moment: datetime) -> models.QuerySet[Any]:
        """The rows that retention may delete."""
        ended = cls._base_manager.filter(status__in=[Status.DONE, Status.FAILED])
        return ended.filter(finished_at__lt=moment)

    def submit(self) -> Self:
        """Save as queued and wake a worker after commit. Also runs a finished job again.

        In a request, raises QuotaError if its client has stored or queued too much.
        """
        self.language = self.language or translation.get_language() or settings.LANGUAGE_CODE
        for name, value in _freshly_queued().items():
            setattr(self, name, value)
        with transaction.atomic():
            self._admit()
            self.save()
        self.wake_worker()
        return self

    def retry(self) -> bool:
        """Queue a failed job again; False, and nothing done, if it has not failed."""
        failed = self._row().filter(status=Status.FAILED)
        with transaction.atomic():
            if failed.exists():
                self._admit()
            retried = failed.update(**_freshly_queued())
        self.refresh_from_db()
        if retried:
            self.wake_worker()
        return bool(retried)

    def wake_worker(self) -> None:
        transaction.on_commit(partial(enqueue, self._meta.label, str(self.pk), self.lane.value))

    @contextmanager
    def finishing(self) -> Iterator[None]:
        """For the end of `run`: the block's writes, the result and `done` commit together.

        Keep it short, since on SQLite it holds the only write lock.
        """
        with transaction.atomic():
            if not self.update_claimed(touched_at=Now()):
                raise ClaimLost
            yield
            outcome = {"status": Status.DONE, "progress": 100, "finished_at": timezone.now()}
            self.update_claimed(**self.result_values(), **outcome)
            quotas.resize(self, self.bytes_in_parts())
        self.status = Status.DONE

    def fail(self, reason: str, **results: Any) -> None:
        self.update_claimed(
            status=Status.FAILED, error=reason, finished_at=timezone.now(), **results
        )

    def result_values(self) -> dict[str, Any]:
        """The subclass's own fields, but for those never loaded."""
        skipped = {field.attname for field in Job._meta.fields} | self.get_deferred_fields()
        names = (field.attname for field in self._meta.fields)
        return {name: getattr(self, name) for name in names if name not in skipped}

    def bytes_in_parts(self) -> int:
        """What it keeps in other rows, which are deleted with it and count towards its quota."""
        return 0

    def update_claimed(self, **values: Any) -> bool:
        """Update the row only while the claim that this instance holds still stands."""
        claimed = self._row().filter(status=Status.RUNNING, claim=self.claim)
        return bool(claimed.update(**without_nul(values)))  # A reason may quote a user's file.

    def _admit(self) -> None:
        waiting = [model._base_manager.filter(status=Status.QUEUED) for model in job_models()]
        quotas.require_place_in_queue(waiting)
        quotas.hold(self)

    def _row(self) -> models.QuerySet[Self]:
        return type(self)._base_manager.filter(pk=self.pk)


def job_models() -> list[type[Job]]:
    return [model for model in apps.get_models() if issubclass(model, Job)]


def _freshly_queued() -> dict[str, Any]:
    now = timezone.now()
    return {
        "status": Status.QUEUED,
        "progress": 0,
        "error": "",
        "attempts": 0,
        "claim": None,
        "started_at": None,
        "finished_at": None,
        "queued_at": now,
        "touched_at": now,
    }
