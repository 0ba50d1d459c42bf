"""Workers that die, hang or are told twice."""

import io
import os
import signal
from contextlib import ExitStack

import pytest
from pypdf import PdfReader

from tests.faults.conftest import HASTY, STALE_SECONDS, machines, running, stock
from tests.faults.harness import Client, Gate, catalogue_table, is_alive
from tests.faults.servers import Redis, wait_for

SEND_AGAIN = """
from reports.models import Report
for report in Report.objects.all():
    report.wake_worker()
"""


@pytest.fixture(scope="module", params=["sqlite", "redis"])
def shared_machine(request, stocked, tmp_path_factory):
    """Serving throughout, since it must outlive every one of these faults."""
    with ExitStack() as stack:
        urls = {}
        if request.param == "redis":
            urls["DATABASE_URL"] = request.getfixturevalue("postgresql").new_database()
            urls["CELERY_BROKER_URL"] = stack.enter_context(running(Redis())).url
        new_machine = stack.enter_context(machines(tmp_path_factory.mktemp(request.param)))
        machine = stock(new_machine(**urls), stocked)
        machine.serve()
        yield machine


@pytest.fixture
def buyer(shared_machine, token):
    return Client(shared_machine.services[0].wait_until_healthy(), token)


@pytest.fixture
def close_gate(shared_machine):
    with ExitStack() as closed:

        def close(name, order="hold"):
            gate = Gate(shared_machine.folder.parent, name).close(order)
            closed.callback(gate.open)
            return gate

        yield close


def test_a_report_whose_worker_is_killed_is_done_once_by_the_next(
    shared_machine, buyer, close_gate
):
    finish = close_gate("report.finish")
    job = buyer.order_report()

    os.kill(finish.wait_for_worker(), signal.SIGKILL)
    finish.open()

    first_page = PdfReader(io.BytesIO(buyer.pdf(job))).pages[0].extract_text()
    assert "Test Pumps" in first_page
    assert len(set(finish.visitors)) == shared_machine.attempts(job) == 2


def test_a_render_that_raises_fails_readably_and_the_worker_goes_on(buyer, close_gate):
    start = close_gate("report.start", "raise")

    outcome = buyer.outcome(buyer.order_report())
    start.open()

    assert outcome["status"] == "failed"
    assert outcome["error"].startswith("An unexpected error stopped this job.")
    assert "broken at the gate" in buyer.service.log
    assert buyer.pdf(buyer.order_report())
    assert len(set(start.visitors)) == 1


def test_a_job_that_kills_every_worker_fails_after_three_attempts(buyer, close_gate):
    start = close_gate("report.start", "die")

    outcome = buyer.outcome(buyer.order_report())

    assert outcome["status"] == "failed"
    assert outcome["error"].startswith("The worker stopped every time")
    assert len(start.visitors) == 3


def test_a_long_import_does_not_hold_up_a_report(buyer, close_gate):
    start = close_gate("importjob.start")
    long_import = buyer.start_import(catalogue_table(3))
    start.wait_for_worker()

    assert buyer.pdf(buyer.order_report())
    assert buyer.status(long_import) == "running"
    start.open()
    assert buyer.outcome(long_import)["status"] == "done"


def test_a_task_delivered_again_while_running_and_when_done_runs_once(
    shared_machine, buyer, close_gate
):
    start = close_gate("report.start")
    job = buyer.order_report()
    start.wait_for_worker()
    second_workers = shared_machine.serve("--only=workers")

    shared_machine.run("shell", "-c", SEND_AGAIN)
    behind_the_repeat = buyer.order_report()
    wait_for(lambda: buyer.status(behind_the_repeat) == "running", "the other worker to get there")
    start.open()
    pdf = buyer.pdf(job)
    shared_machine.run("shell", "-c", SEND_AGAIN)
    buyer.pdf(buyer.order_report())
    second_workers.stop()

    assert len(start.visitors) == 3
    assert buyer.pdf(job) == pdf
    assert shared_machine.attempts(job) == 1


def test_a_render_that_hangs_fails_at_its_time_limit_and_frees_the_queue(
    stocked_machine, token, gate
):
    # Longer than a silent job is given, so the heartbeat is tested too.
    limit = STALE_SECONDS + 2
    machine = stocked_machine("sqlite", **HASTY, RECALQUE_QUICK_JOB_SECONDS=str(limit))
    client = Client(machine.serve(), token)
    start = gate("report.start").close()

    outcome = client.outcome(client.order_report())

    assert outcome["status"] == "failed"
    assert outcome["error"] == f"This job was stopped because it took more than {limit} seconds."
    (hung,) = start.visitors
    wait_for(lambda: not is_alive(hung), "the hung worker to end")
    start.open()
    assert client.pdf(client.order_report())


def test_a_worker_frozen_in_native_code_is_ended_and_its_job_done_by_the_next(
    stocked_machine, token, gate
):
    client = Client(stocked_machine("sqlite", RECALQUE_QUICK_JOB_SECONDS="8").serve(), token)
    start = gate("report.start").close("freeze")
    job = client.order_report()

    frozen = start.wait_for_worker()
    start.open()

    assert client.pdf(job)
    assert not is_alive(frozen)
