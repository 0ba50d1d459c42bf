"""Imports cut short, and imports under load."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.faults.conftest import HASTY
from tests.faults.harness import Client, catalogue_table

CLIENTS = 20


def catalogue(machine):
    tables = ("catalog_family", "catalog_impeller", "catalog_familyrevision")
    return [machine.sql(f"SELECT * FROM {table} ORDER BY id") for table in tables]


@pytest.mark.parametrize("stack", ["sqlite", "redis"])
def test_an_import_killed_with_the_whole_service_is_applied_wholly_and_once(
    stack, stocked_machine, token, gate
):
    machine = stocked_machine(stack, **HASTY)
    before = catalogue(machine)
    service = machine.serve()
    finish = gate("importjob.finish").close()
    job = Client(service, token).start_import(catalogue_table(50, head_m=55))
    finish.wait_for_worker()

    service.kill()

    assert catalogue(machine) == before
    assert machine.sql("SELECT status FROM catalog_importjob") == [("running",)]
    finish.open()
    assert Client(machine.serve(), token).outcome(job)["status"] == "done"
    # One revision from the stock and one from the import, for each family that it changed.
    assert [len(rows) for rows in catalogue(machine)] == [50, 150, 51]


def test_twenty_clients_select_and_get_reports_during_an_import_on_sqlite(
    stocked_machine, token, gate
):
    machine = stocked_machine("sqlite")
    service = machine.serve("--threads", CLIENTS + 2).wait_until_healthy()
    client = Client(service, token)
    finish = gate("importjob.finish").close()
    job = client.start_import(catalogue_table(300))

    def order_reports():
        # Each call asserts its status, so a 500 fails the test.
        return [pool.submit(client.order_report) for _ in range(CLIENTS)]

    with ThreadPoolExecutor(CLIENTS) as pool:
        orders = order_reports()
        finish.wait_for_worker()
        orders += order_reports()
        time.sleep(6)  # The import holds the write lock for longer than SQLite waits by default.
        finish.open()
        orders += order_reports()
    reports = [order.result() for order in orders]

    assert client.outcome(job)["status"] == "done"
    assert all(client.pdf(report) for report in reports)
    assert machine.count("reports_report WHERE status = 'done' AND attempts = 1") == len(reports)
    assert machine.count("catalog_family") == 300
    assert "locked" not in service.log
    assert "ERROR" not in service.log
