"""A full disk, as each database reports it. tests/faults has a server whose writes really fail."""

import errno
import math
import shutil
import sqlite3
from types import SimpleNamespace

import psycopg
import pytest
from django.db import connection

from reports.models import Report
from service import disk
from service.jobs import runner
from service.jobs.broker import prepare_broker
from tests.api.conftest import DUTY, Api
from tests.service.selections import bare_selection

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _forgotten_afterwards(monkeypatch):
    monkeypatch.setattr(disk, "_failed_at", -math.inf)


def fill_a_database():
    if connection.vendor != "sqlite":
        raise psycopg.errors.DiskFull
    database = sqlite3.connect(":memory:")
    try:
        database.executescript("PRAGMA max_page_count = 1; CREATE TABLE full (a)")
    finally:
        database.close()


def no_writes(execute, sql, *others):
    if sql.split()[0] in ("INSERT", "UPDATE", "DELETE"):
        with connection.wrap_database_errors:
            fill_a_database()
    return execute(sql, *others)


@pytest.mark.django_db(transaction=True)
def test_pages_are_read_and_writes_are_told_why_not(client, owner, settings):
    settings.RECALQUE_RATE_LIMITS = dict.fromkeys(("user", "visitor"), (100, 60))
    prepare_broker()
    api = Api(owner)
    with connection.execute_wrapper(no_writes):
        assert (client.get("/").status_code, api.get("selections/").status_code) == (200, 200)
        page, call = client.post("/", DUTY), api.post("selections/", DUTY)

    assert (page.status_code, "disk is full" in page.text) == (507, True)
    assert (call.status_code, call.json()["code"]) == (507, "disk_full")
    assert client.get("/healthz").json()["database"] == "full"


def test_the_health_check_knows_before_any_write_fails(client, monkeypatch):
    if connection.vendor == "sqlite":
        monkeypatch.setattr(shutil, "disk_usage", lambda folder: SimpleNamespace(free=4096))
    else:
        disk.is_disk_full(psycopg.errors.DiskFull())
    answer = client.get("/healthz")

    assert (answer.status_code, answer.json()["database"]) == (503, "full")


def test_a_job_says_that_the_disk_was_full(monkeypatch):
    def run(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Report, "run", run)
    report = Report.objects.create(selection=bare_selection(), language="en")
    runner.execute(Report, str(report.pk), watched=False)
    report.refresh_from_db()

    assert (report.status, "disk was full" in report.error) == ("failed", True)
