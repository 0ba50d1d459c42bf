"""Workers that die, hang or are told twice."""

import io
import os
import signal

import pytest
from pypdf import PdfReader

from tests.faults.conftest import STALE_SECONDS
from tests.faults.harness import Client, catalogue_table, is_alive
from tests.faults.servers import wait_for

STACKS = ["sqlite", "redis"]
SEND_AGAIN = "from reports.models import Report; [Report.objects.get().wake_worker() for _ in 'ab']"


@pytest.mark.parametrize("stack", STACKS)
def test_a_report_whose_worker_is_killed_is_done_once_by_the_next(
    stack, stocked_machine, token, gate
):
    machine = stocked_machine(stack)
    client = Client(machine.serve(), token)
    finish = gate("report.finish").close()
    job = client.order_report()

    os.kill(finish.wait_for_worker(), signal.SIGKILL)
    finish.open()

    first_page = PdfReader(io.BytesIO(client.pdf(job))).pages[0].extract_text()
    assert "Test Pumps" in first_page
    assert len(set(finish.visitors)) == 2
    assert machine.sql("SELECT status, attempts FROM reports_report") == [("done", 2)]
    client.service.wait_until_healthy()


@pytest.mark.parametrize("stack", STACKS)
def test_a_task_delivered_again_while_running_and_when_done_runs_once(
    stack, stocked_machine, token, gate
):
    machine = stocked_machine(stack)
    client = Client(machine.serve(), token)
    machine.serve("--only=workers")
    wait_for(lambda: machine.count("service_workerpresence") == 4, "an idle second worker")
    start = gate("report.start").close()
    job = client.order_report()
    start.wait_for_worker()

    machine.run("shell", "-c", SEND_AGAIN)
    start.open()
    pdf = client.pdf(job)
    machine.run("shell", "-c", SEND_AGAIN)
    client.pdf(client.order_report())  # Queued behind the repeats.

    assert len(start.visitors) == 2
    assert client.pdf(job) == pdf
    assert machine.sql("SELECT attempts FROM reports_report") == [(1,), (1,)]


def test_a_render_that_raises_fails_readably_and_the_worker_goes_on(stocked_machine, token, gate):
    client = Client(stocked_machine("sqlite").serve(), token)
    start = gate("report.start").close("raise")

    outcome = client.outcome(client.order_report())
    start.open()

    assert outcome["status"] == "failed"
    assert outcome["error"].startswith("An unexpected error stopped this job.")
    assert "broken at the gate" in client.service.log
    assert client.pdf(client.order_report())
    assert len(set(start.visitors)) == 1


def test_a_render_that_hangs_fails_at_its_time_limit_and_frees_the_queue(
    stocked_machine, token, gate
):
    # Longer than a silent job is given, so the heartbeat is tested too.
    limit = STALE_SECONDS + 3
    machine = stocked_machine("sqlite", RECALQUE_QUICK_JOB_SECONDS=str(limit))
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
    client = Client(stocked_machine("sqlite", RECALQUE_QUICK_JOB_SECONDS="6").serve(), token)
    start = gate("report.start").close("freeze")
    job = client.order_report()
    frozen = start.wait_for_worker()

    wait_for(lambda: client.status(job) == "queued", "the silent job to be queued again")
    start.open()

    assert client.pdf(job)
    assert not is_alive(frozen)


def test_a_job_that_kills_every_worker_fails_after_three_attempts(stocked_machine, token, gate):
    client = Client(stocked_machine("sqlite").serve(), token)
    start = gate("report.start").close("die")

    outcome = client.outcome(client.order_report())

    assert outcome["status"] == "failed"
    assert outcome["error"].startswith("The worker stopped every time")
    assert len(start.visitors) == 3


def test_a_long_import_does_not_hold_up_a_report(stocked_machine, token, gate):
    client = Client(stocked_machine("sqlite").serve(), token)
    start = gate("importjob.start").close()
    long_import = client.start_import(catalogue_table(3))
    start.wait_for_worker()

    assert client.pdf(client.order_report())
    assert client.status(long_import) == "running"
