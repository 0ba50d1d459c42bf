import sqlite3
from contextlib import closing
from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone
from kombu import Connection

from recalque.housekeeping import apply_retention
from reports.models import Report
from selection.models import Selection
from service.jobs.broker import prune_consumed
from tests.service.selections import bare_selection


def days_ago(days):
    return timezone.now() - timedelta(days=days)


def test_anonymous_selections_go_after_thirty_days_with_their_reports(owner):
    old = bare_selection(created_at=days_ago(31))
    Report.objects.create(selection=old, status="done", finished_at=days_ago(1))
    kept = {
        bare_selection(created_at=days_ago(29)),
        bare_selection(created_at=days_ago(3000), owner=owner),
    }

    apply_retention()

    assert set(Selection.objects.all()) == kept
    assert not Report.objects.exists()


def test_generated_files_go_ninety_days_after_their_job_ends(owner):
    selection = bare_selection(owner=owner)

    def report(status, ended):
        fields = {"status": status, "created_at": days_ago(200), "finished_at": ended}
        return Report.objects.create(selection=selection, **fields)

    report("done", days_ago(91))
    report("failed", days_ago(91))
    kept = {report("done", days_ago(89)), report("queued", None)}

    apply_retention()

    assert set(Report.objects.all()) == kept
    assert Selection.objects.get() == selection


@pytest.mark.django_db
def test_expired_sessions_go():
    Session.objects.create(session_key="expired", expire_date=days_ago(1))
    Session.objects.create(session_key="current", expire_date=days_ago(-1))

    apply_retention()

    assert Session.objects.get().session_key == "current"


def test_the_embedded_broker_keeps_only_the_messages_still_to_deliver(settings, tmp_path):
    file = tmp_path / "broker.sqlite3"
    settings.CELERY_BROKER_URL = f"sqla+sqlite:///{file}"
    with Connection(settings.CELERY_BROKER_URL) as broker, broker.SimpleQueue("jobs") as queue:
        queue.put("delivered")
        queue.put("waiting")
        queue.get_nowait().ack()

        prune_consumed()

        with closing(sqlite3.connect(file)) as database:
            assert database.execute("SELECT COUNT(*) FROM kombu_message").fetchone() == (1,)
        assert queue.get_nowait().payload == "waiting"
