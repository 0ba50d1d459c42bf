"""Brokers and databases that are down, or come back empty."""

import pytest

from tests.faults.conftest import HASTY
from tests.faults.harness import Client
from tests.faults.servers import wait_for


@pytest.mark.parametrize("stack", ["redis", "rabbitmq"])
def test_a_job_accepted_while_the_broker_is_down_is_done_when_it_returns(
    stack, request, stocked_machine, token
):
    service = stocked_machine(stack, **HASTY).serve().wait_until_healthy()
    client, broker = Client(service, token), request.getfixturevalue(stack)
    assert client.pdf(client.order_report())

    broker.stop()
    job = client.order_report()

    health = service.health()
    assert (health.status_code, health.json()["broker"]) == (503, "down")
    assert client.status(job) == "queued"
    broker.start()
    assert client.pdf(job)
    service.wait_until_healthy()
    assert "Traceback" not in service.log


def test_a_job_survives_redis_restarting_empty(stocked_machine, token, redis):
    machine = stocked_machine("redis", **HASTY)
    client = Client(machine.serve("--only=web"), token)
    job = client.order_report()

    redis.stop()
    redis.start()
    machine.serve("--only=workers")

    assert client.pdf(job)


def test_a_job_survives_damage_to_the_embedded_brokers_file(stocked_machine, token):
    machine = stocked_machine("sqlite", **HASTY)
    web = machine.serve("--only=web")
    job = Client(web, token).order_report()

    web.kill()
    for file in machine.data.glob("broker.sqlite3*"):
        file.write_bytes(b"damaged" * 1000)

    assert Client(machine.serve(), token).pdf(job)


def test_a_job_that_no_worker_takes_fails_with_the_reason(stocked_machine, token):
    machine = stocked_machine("sqlite", **HASTY, RECALQUE_JOB_WAIT_SECONDS="1")
    service = machine.serve("--only=web")
    client = Client(service, token)

    outcome = client.outcome(client.order_report())

    assert outcome["status"] == "failed"
    assert outcome["error"].startswith("No worker took this job in time.")
    assert service.health().json() == {
        "status": "degraded",
        "database": "ok",
        "broker": "ok",
        "worker": "down",
    }


def test_a_job_running_when_postgresql_restarts_is_done_and_no_password_is_logged(
    stocked_machine, token, gate, postgresql
):
    service = stocked_machine("redis", **HASTY).serve()
    client = Client(service, token)
    start = gate("report.start").close()
    job = client.order_report()
    start.wait_for_worker()

    postgresql.stop()
    try:
        assert service.health().json()["database"] == "down"
        start.open()
        wait_for(lambda: "lost the database" in service.log, "the job to miss its database")
    finally:
        postgresql.start()

    service.wait_until_healthy()
    assert client.pdf(job)
    assert "database-password" not in service.log
    assert token not in service.log
