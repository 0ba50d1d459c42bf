"""A server that cannot write, and a backup that is killed."""

import signal

import psutil
import requests

from tests.faults.harness import DUTY, Client
from tests.faults.servers import wait_for


def test_with_no_room_it_reads_refuses_writes_and_recovers(stocked_machine, token):
    service = stocked_machine("sqlite").serve("--no-demo").wait_until_healthy()
    buyer = Client(service, token)
    kept = f"selections/{buyer.select()['id']}/"
    server = psutil.Process(service.process.pid)
    usual = server.rlimit(psutil.RLIMIT_FSIZE)

    server.rlimit(psutil.RLIMIT_FSIZE, (0, usual[1]))
    assert requests.get(service.url).ok
    buyer.get(kept)
    assert buyer.call("POST", "selections/", 507, json=DUTY).json()["code"] == "disk_full"
    assert service.health().json()["database"] == "full"

    server.rlimit(psutil.RLIMIT_FSIZE, usual)
    buyer.select()


def test_a_backup_that_is_ended_leaves_nothing_that_outlasts_the_next(stocked_machine):
    machine = stocked_machine("sqlite")
    machine.sql("INSERT INTO reports_letterhead VALUES (1, '', randomblob(30000000))")
    folder = machine.folder / "backups"
    folder.mkdir()

    for ending, left in [(signal.SIGKILL, 1), (signal.SIGKILL, 1), (signal.SIGTERM, 0)]:
        earlier = set(folder.rglob("*.gz"))
        with machine.start("backup", folder) as backup:
            wait_for(lambda seen=earlier: set(folder.rglob("*.gz")) - seen, "the backup to begin")
            backup.send_signal(ending)
        assert len(list(folder.iterdir())) == left
