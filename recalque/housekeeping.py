"""The chores that keep a deployment whole and bounded. Every server and worker does them."""

from datetime import timedelta

from django.conf import settings
from django.core.management import call_command
from django.db.models import QuerySet
from django.utils import timezone

from selection.models import Selection
from selection.teams import pass_on_abandoned
from service.api.cleanup import forget_expired
from service.jobs.broker import prune_consumed
from service.jobs.fair_queue import forget_idle_clients
from service.jobs.presence import forget_silent
from service.jobs.recovery import job_models, recover_jobs
from service.jobs.runner import heartbeat_seconds
from service.models import Holding, KeptFile
from service.periodic import repeat
from service.quotas import release_deleted
from service.startup import adopt_secret_key

RETENTION_SECONDS = 3600
PRUNING_SECONDS = 60
# Small transactions leave SQLite's write lock free for requests.
DELETE_BATCH = 100


def start_housekeeping() -> None:
    repeat(recover_jobs, heartbeat_seconds())
    repeat(adopt_secret_key, heartbeat_seconds())  # A restore brings its own.
    repeat(prune_consumed, PRUNING_SECONDS)
    repeat(apply_retention, RETENTION_SECONDS)


def apply_retention() -> None:
    now = timezone.now()
    anonymous_since = now - timedelta(days=settings.RECALQUE_KEEP_ANONYMOUS_DAYS)
    _delete(Selection.objects.filter(owner=None, created_at__lt=anonymous_since))
    files_since = now - timedelta(days=settings.RECALQUE_KEEP_FILES_DAYS)
    for model in job_models():
        if model.expires:
            _delete(model.ended_before(files_since))
    _delete(KeptFile.objects.filter(saved_at__lt=files_since))
    pass_on_abandoned()  # Of accounts that a script or a directory deactivated in bulk.
    call_command("clearsessions")
    forget_expired()
    forget_silent()
    forget_idle_clients()
    release_deleted(Holding.objects.all())


def _delete(rows: QuerySet) -> None:
    while batch := list(rows.values_list("pk", flat=True)[:DELETE_BATCH]):
        rows.filter(pk__in=batch).only("pk").delete()
