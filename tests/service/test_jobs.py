"""The job row's transitions. tests/faults puts the same through real processes."""

import uuid
from datetime import timedelta

import pytest
from django.conf import settings
from django.contrib.auth.models import Group
from django.db import transaction
from django.utils import timezone, translation

from reports.models import Report
from service.jobs import JobError, Lane, Status, tasks
from service.jobs.presence import withdraw, worker_name
from service.jobs.recovery import RESEND_BATCH, recover_jobs
from service.jobs.runner import execute
from tests.service.selections import bare_selection

pytestmark = pytest.mark.django_db


@pytest.fixture
def work(monkeypatch):
    """Make `function(job)` the work of a report."""
    return lambda function: monkeypatch.setattr(Report, "run", lambda job, progress: function(job))


@pytest.fixture
def sent(monkeypatch):
    """The ids sent to the broker, which delivers none of them."""
    ids = []
    monkeypatch.setattr(tasks.run_job, "apply_async", lambda args, *_, **__: ids.append(args[1]))
    return ids


def new_job(**fields):
    return Report.objects.create(**{"selection": bare_selection(), "language": "en"} | fields)


def after_running(job):
    execute(Report, str(job.pk), watched=False)
    return Report.objects.get(pk=job.pk)


def after_recovery(job):
    recover_jobs()
    return Report.objects.get(pk=job.pk)


def seconds_ago(seconds):
    return timezone.now() - timedelta(seconds=seconds)


def test_every_lane_has_its_queue():
    assert set(settings.CELERY_TASK_QUEUES) == set(Lane)


def test_a_job_is_sent_only_once_its_transaction_commits(sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        kept = Report(selection=bare_selection()).submit()
        with transaction.atomic():
            Report(selection=bare_selection()).submit()
            transaction.set_rollback(True)
        assert sent == []

    assert sent == [str(kept.pk)]


def test_a_job_runs_in_the_language_it_was_submitted_in_and_keeps_its_result(work):
    work(lambda job: setattr(job, "pdf", translation.get_language().encode()))
    with translation.override("pt-br"):
        job = Report(selection=bare_selection()).submit()

    job = after_running(job)

    assert (job.status, job.progress, bytes(job.pdf)) == ("done", 100, b"pt-br")
    assert job.finished_at


def test_a_second_delivery_does_nothing(work):
    runs = []
    work(runs.append)
    job = after_running(new_job())

    assert after_running(job).finished_at == job.finished_at
    assert len(runs) == 1


def test_a_job_error_is_the_reason_and_undoes_the_finishing_block(work):
    def refuse(job):
        with job.finishing():
            Group.objects.create(name="half applied")
            raise JobError("Row 3 has no head.")

    work(refuse)
    job = after_running(new_job())

    assert (job.status, job.error) == ("failed", "Row 3 has no head.")
    assert not Group.objects.filter(name="half applied").exists()


def test_an_unexpected_error_is_logged_and_kept_from_the_user(work, caplog):
    work(lambda job: 1 / 0)

    job = after_running(new_job(language="pt-br"))

    assert job.status == "failed"
    assert job.error.startswith("Um erro inesperado")
    assert "ZeroDivisionError" in caplog.text


def test_a_worker_that_lost_its_claim_writes_nothing(work):
    def be_overtaken(job):
        Report.objects.update(claim=uuid.uuid4())
        job.pdf = b"late"
        with job.finishing():
            Group.objects.create(name="applied twice")

    work(be_overtaken)
    job = after_running(new_job())

    assert (job.status, bytes(job.pdf)) == ("running", b"")
    assert not Group.objects.filter(name="applied twice").exists()


def test_a_job_deleted_while_it_runs_stays_deleted(work):
    work(lambda job: Report.objects.all().delete())

    execute(Report, str(new_job().pk), watched=False)

    assert not Report.objects.exists()


@pytest.mark.parametrize("status", Status.values)
def test_only_a_failed_job_is_retried(status, sent, django_capture_on_commit_callbacks):
    job = new_job(status=status, attempts=3, error="why")

    with django_capture_on_commit_callbacks(execute=True):
        retried = job.retry()

    if status == "failed":
        assert (retried, job.status, job.attempts, job.error) == (True, "queued", 0, "")
        assert sent == [str(job.pk)]
    else:
        assert (retried, job.status, sent) == (False, status, [])


@pytest.mark.parametrize(
    ("silence", "attempts", "status"),
    [(20, 1, "running"), (20, 3, "running"), (40, 2, "queued"), (40, 3, "failed")],
)
def test_a_silent_job_is_queued_again_until_its_attempts_run_out(silence, attempts, status, sent):
    job = new_job(status="running", attempts=attempts, touched_at=seconds_ago(silence))

    assert after_recovery(job).status == status
    assert len(sent) == (status == "queued")


def test_the_job_of_a_worker_known_to_have_ended_is_queued_again_at_once(sent):
    orphan = new_job(status="running", attempts=1, worker=worker_name(41))
    new_job(status="running", attempts=1, worker=worker_name(42))
    new_job(status="done", attempts=1, worker=worker_name(41))

    withdraw(41)

    assert sent == [str(orphan.pk)]
    assert Report.objects.get(status="queued") == orphan


def test_a_job_that_waited_too_long_fails_in_its_own_language(sent):
    job = after_recovery(new_job(language="pt-br", queued_at=seconds_ago(7300)))

    assert job.status == "failed"
    assert job.error.startswith("Esta tarefa esperou demais na fila.")


def test_only_the_head_of_a_backlog_is_sent_again_and_not_at_every_sweep(sent):
    backlog = [
        new_job(queued_at=seconds_ago(100 - place), touched_at=seconds_ago(20))
        for place in range(RESEND_BATCH + 5)
    ]

    recover_jobs()
    recover_jobs()

    assert sent == [str(job.pk) for job in backlog[:RESEND_BATCH]]


def test_a_nul_in_the_reason_or_the_result_does_not_hide_it(work):
    def refuse(job):
        job.options = {"a\0": ["b\0"]}
        raise JobError("No column is named “a\0”.")

    work(refuse)
    job = after_running(new_job())

    assert (job.error, job.options) == ("No column is named “a\ufffd”.", {"a\ufffd": ["b\ufffd"]})
