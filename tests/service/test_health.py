from datetime import timedelta

import pytest
from django.utils import timezone

from service.jobs import Lane
from service.jobs.broker import prepare_broker
from service.jobs.presence import announce
from service.models import WorkerPresence


@pytest.fixture(autouse=True)
def broker(db):
    prepare_broker()


def test_health_needs_no_login_and_answers_under_any_host_name(client, settings):
    settings.RECALQUE_REQUIRE_LOGIN = True
    announce(1, list(Lane))

    response = client.get("/healthz", headers={"Host": "10.1.2.3"})

    assert response.status_code == 200
    assert response.json() == {"status": "ok", "database": "ok", "broker": "ok", "worker": "ok"}


def test_a_lane_whose_worker_has_gone_silent_is_unhealthy(client):
    announce(1, list(Lane))
    long_ago = timezone.now() - timedelta(seconds=70)
    WorkerPresence.objects.filter(queue=Lane.LONG.value).update(seen_at=long_ago)

    response = client.get("/healthz")

    assert (response.status_code, response.json()["worker"]) == (503, "down")
