"""Run one job: claim it, keep its heartbeat, hold it to its time limit, record how it ended."""

import faulthandler
import logging
import os
import threading
import time
import uuid
from contextlib import nullcontext, suppress

from django.conf import settings
from django.db import DatabaseError, InterfaceError, OperationalError, connection
from django.db.models import F
from django.db.models.functions import Now
from django.utils import translation
from django.utils.translation import gettext as _

from service.disk import is_disk_full
from service.jobs.fair_queue import next_job
from service.jobs.job import ClaimLost, Job, JobError, Lane, Status
from service.jobs.presence import worker_name

logger = logging.getLogger(__name__)

PROGRESS_SECONDS = 0.25
KILL_GRACE_SECONDS = 10


def heartbeat_seconds() -> float:
    return settings.RECALQUE_JOB_STALE_SECONDS / 6


def execute_next(lane: Lane) -> None:
    """Run the job whose turn it is. Each job sends a message, so each gets its run."""
    while turn := next_job(lane):
        if job := _claim(*turn):  # Unless another worker was quicker.
            return _attend(job, watched=True)


def execute(model: type[Job], job_id: str, *, watched: bool) -> None:
    """Harmless if the job is not queued."""
    if job := _claim(model, job_id):
        _attend(job, watched=watched)


def _attend(job: Job, *, watched: bool) -> None:
    watch = Watch(job)
    with translation.override(job.language), watch if watched else nullcontext():
        _run(job, watch)


def _claim(model: type[Job], job_id: str) -> Job | None:
    claim = uuid.uuid4()
    row = model._base_manager.filter(pk=job_id)
    row.filter(status=Status.QUEUED).update(
        status=Status.RUNNING,
        claim=claim,
        worker=worker_name(os.getpid()),
        attempts=F("attempts") + 1,
        started_at=Now(),
        touched_at=Now(),
    )
    return row.filter(claim=claim).first()


def _run(job: Job, watch: "Watch") -> None:
    name = f"{job._meta.label} {job.pk}"
    started = time.monotonic()
    try:
        job.run(watch.report)
        if job.status != Status.DONE:
            with job.finishing():
                pass
    except ClaimLost:
        logger.warning("%s is no longer this worker's; its result was dropped", name)
    except JobError as error:
        job.fail(str(error), **job.result_values())
        logger.info("%s failed", name)
    except Exception as error:
        # A row that is left as it is goes stale, and the job is tried again.
        if is_disk_full(error):
            with suppress(OperationalError):
                job.fail(_("The server's disk was full. Try again once it has room."))
        elif isinstance(error, InterfaceError | OperationalError):
            logger.warning("%s lost the database: %s", name, error)
        else:
            logger.exception("%s failed", name)
            job.fail(_("An unexpected error stopped this job. The server's log has the details."))
    else:
        logger.info("%s done in %.2f s", name, time.monotonic() - started)


class Watch:
    """A thread beside the job, which writes its progress and heartbeat and ends it if it hangs.

    It has a connection of its own, so progress shows even while the job is in a transaction.
    """

    def __init__(self, job: Job) -> None:
        self.job = job
        self.percent = 0
        self.ended = threading.Event()

    def report(self, percent: float) -> None:
        self.percent = int(min(max(percent, 0), 99))

    def __enter__(self) -> None:
        # For a hang that lets no Python thread run. The row then goes stale and is recovered.
        last_resort = self.job.lane.time_limit_s + KILL_GRACE_SECONDS
        faulthandler.dump_traceback_later(last_resort, exit=True, file=2)
        threading.Thread(target=self._watch, name="job-watch", daemon=True).start()

    def __exit__(self, *_: object) -> None:
        faulthandler.cancel_dump_traceback_later()
        self.ended.set()

    def _watch(self) -> None:
        started = beat = time.monotonic()
        written = 0
        while not self.ended.wait(PROGRESS_SECONDS):
            now = time.monotonic()
            try:
                if now - started > self.job.lane.time_limit_s:
                    self._give_up()
                elif self.percent != written or now - beat > heartbeat_seconds():
                    written, beat = self.percent, now
                    self.job.update_claimed(progress=written, touched_at=Now())
            except (DatabaseError, InterfaceError) as error:
                logger.warning("The heartbeat of job %s failed: %s", self.job.pk, error)
                connection.close()
        connection.close()

    def _give_up(self) -> None:
        """Python cannot stop a thread, so the process ends; its parent starts another."""
        with translation.override(self.job.language):
            reason = _("This job was stopped because it took more than {seconds} seconds.")
        self.job.fail(reason.format(seconds=round(self.job.lane.time_limit_s)))
        logger.error("Job %s passed its time limit; this worker ends", self.job.pk)
        os._exit(1)
